"""`eigensphere eig`: all real eigenpairs, and how they are known to be all."""

from typing import Any

import click

from explorer.cli.options import SourceCommand, source_options
from explorer.cli.source import read_source
from explorer.cli.terminal import print_table, progress_bar, say, vector_text, warn
from explorer.style.words import count_text, evidence_text, family_text
from solvers.formats.measured.conventions import RECIPROCAL_MODULUS
from solvers.spectrum.pairs.results import Spectrum
from solvers.tensors.tensor import Tensor


@click.command(cls=SourceCommand)
@click.argument("source")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object, with every digit.")
@source_options
def command(source: str, as_json: bool, **options: Any) -> None:
    """List all real eigenpairs, and say how they are known to be all."""
    chosen = read_source(source, **options)
    spectrum = find_eigenpairs(chosen.tensor)
    if as_json:
        from solvers.formats.results import spectrum_json

        for note in chosen.notes:
            warn(note)
        print(spectrum_json(chosen.tensor, spectrum).rstrip())
        return
    for line in (chosen.heading, *chosen.notes):
        say(line)
    _print_tables(spectrum, with_modulus=chosen.convention in RECIPROCAL_MODULUS)
    say()
    doubt = "" if spectrum.complete else f", {evidence_text(spectrum, proving=False)}"
    doubt += ", within rounding" * (spectrum.fragile and spectrum.complete)
    say(f"{count_text(spectrum)}{doubt}. Evidence: {spectrum.evidence}.")
    say(spectrum.explanation)
    if spectrum.fragile:
        say(f"Fragile. {spectrum.caveat}")


def find_eigenpairs(tensor: Tensor) -> Spectrum:
    with progress_bar("Finding eigenpairs") as report:
        from solvers.spectrum.complete import eigenpairs

        return eigenpairs(tensor, progress=lambda done, total: report(done / max(total, 1)))


def _print_tables(spectrum: Spectrum, *, with_modulus: bool) -> None:
    value_headings = ("λ", "E = 1/λ") if with_modulus else ("λ",)

    def value_cells(value: float) -> tuple[str, ...]:
        return (f"{value:#.7g}" if value else "0", f"{1 / value:#.7g}" if value else "∞")[: len(value_headings)]

    if spectrum.pairs:
        say()
        headings = ("#", *value_headings, " x", "kind", "γ", "multiplicity", "shape")
        rows = [
            (
                str(number),
                *value_cells(pair.value),
                vector_text(pair.vector.tolist(), 6),
                str(pair.kind),
                f"{pair.gamma:#.3g}" if pair.gamma else "0",
                str(pair.multiplicity or "unknown"),
                str(pair.shape or "undecided"),
            )
            for number, pair in enumerate(spectrum.pairs, 1)
        ]
        # The shape only repeats the kind, unless a pair is degenerate.
        width = len(headings) - all(pair.shape == pair.kind for pair in spectrum.pairs)
        print_table(headings[:width], [row[:width] for row in rows], left=(" x", "kind", "shape"))
    if spectrum.families:
        say()
        families = [
            (
                str(number),
                *value_cells(family.value),
                vector_text(family.points[0].tolist(), 6),
                family_text(family, family.points.shape[1]),
                str(
                    family.shape or ("level" if family.dimension == family.points.shape[1] - 1 else "undecided")
                ),
            )
            for number, family in enumerate(spectrum.families, len(spectrum.pairs) + 1)
        ]
        left = (" one of its points", "family", "shape")
        print_table(("#", *value_headings, *left), families, left=left)
