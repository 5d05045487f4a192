"""`eigensphere basins`: the basins as a picture."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from explorer.cli.eig import find_eigenpairs
from explorer.cli.options import SourceCommand, chosen_method, method_options, source_options
from explorer.cli.output import check_writable, write_whole
from explorer.cli.source import read_source
from explorer.cli.terminal import progress_bar, say
from explorer.style.palette import hue
from solvers import Spectrum, Tensor
from solvers.analysis.sampling import Camera
from solvers.basics.errors import InputError, quoted
from solvers.methods.settings import Settings

ROW = ("mu", Settings("adaptive-hopm"), Settings("ncm"), Settings("oncm"))
ROW_SIZE, SINGLE_SIZE = 900, 1600


def _colours(tensor: Tensor, spectrum: Spectrum, panels: Sequence[Settings | str]) -> Sequence[str]:
    """On a slice, the clearest hues go to the largest basins."""
    from explorer.style.stable_colours import RANKING_CELLS, Ranking
    from solvers.analysis.basins import label_starts, summarize
    from solvers.analysis.slices import slice_through
    from solvers.analysis.windows import Cube

    slots = range(len(spectrum.pairs) + len(spectrum.families))
    if tensor.dimension <= 3:
        return [hue(slot) for slot in slots]
    cube = Cube(RANKING_CELLS, span=slice_through(spectrum, tensor.dimension))
    found = (
        label_starts(tensor, spectrum, cube.samples().points, each)
        for each in panels
        if not isinstance(each, str)
    )
    return Ranking().colours(slots, [summarize(each, len(slots), cube.areas).shares for each in found])


@click.command(cls=SourceCommand)
@click.argument("source")
@method_options("μ beside adaptive-hopm, ncm and oncm")
@click.option("-o", "--output", required=True, metavar="FILE", help="The PNG file to write.")
@source_options
def command(source: str, method: Any, step: str | None, output: str, **options: Any) -> None:
    """Draw which eigenpair each start reaches, as a PNG.

    For n = 2 the starts form a circle. For n > 3 they are a slice through the first three eigenvectors.
    """
    method = chosen_method(method, step)
    chosen = read_source(source, **options)
    path = Path(output)
    if path.suffix.lower() != ".png":
        raise InputError(f"The picture is a PNG, so {quoted(output, 120)} must end in .png.")
    check_writable(path)

    spectrum = find_eigenpairs(chosen.tensor)
    with progress_bar("Drawing") as report:
        from explorer.exports.pictures import render_png

        panels = ROW if method is None else [Settings(method)]
        picture = render_png(
            chosen.tensor,
            spectrum,
            panels,
            title=chosen.name,
            colours=_colours(chosen.tensor, spectrum, panels),
            camera=Camera(),
            size=ROW_SIZE if method is None else SINGLE_SIZE,
            progress=report,
        )
    write_whole(path, picture)
    for line in (chosen.heading, *chosen.notes, f"Wrote {path}"):
        say(line)
