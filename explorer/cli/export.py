"""`eigensphere export`: the live page, as one HTML file."""

from pathlib import Path
from typing import Any

import click

from explorer.cli.options import SourceCommand, chosen_method, source_options
from explorer.cli.output import check_writable, write_whole
from explorer.cli.source import Source, read_source
from explorer.cli.terminal import printing_warnings, progress_bar, say
from solvers.basics.errors import InputError, quoted


@click.command(cls=SourceCommand)
@click.argument("source", required=False)
@click.option("-o", "--output", required=True, metavar="FILE", help="The HTML file to write.")
@click.option(
    "--lesson",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="Carry a lesson of your own, with every stop's tensor.",
)
@click.option("--tour", is_flag=True, help="Carry the built-in tour.")
@click.option("--step", metavar="FORMULA", help='Add a globe for a method of your own, such as "v + 2x".')
@source_options
def command(
    source: str | None, output: str, lesson: Path | None, tour: bool, step: str | None, **options: Any
) -> None:
    """Write a live page: one HTML file that needs no server.

    The browser computes its basins. It opens on SOURCE, which must have dimension 3 or 2; with none, on the
    first stop of --lesson, or else on T_ω. A page past 20 MB is refused.
    """
    if lesson and tour:
        raise InputError("A page carries one lesson. Give --lesson or --tour, not both.")
    path = Path(output)
    if path.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"The page is HTML, so {quoted(output, 120)} must end in .html.")
    check_writable(path)
    # T_ω is the default, so its options need no SOURCE.
    named = source is not None or any(value is not None and value is not False for value in options.values())
    chosen = read_source("t-omega" if source is None else source, slider=True, **options)

    from explorer.exports.page.live import live_page
    from explorer.lessons import built_in, read_lesson
    from explorer.state import changes

    with printing_warnings():
        carried = read_lesson(lesson) if lesson else built_in() if tour else None
    opens_on_lesson = carried is not None and lesson is not None and not named
    opening = carried.stop(1).values | {"lesson": 1} if carried and opens_on_lesson else _choices(chosen)
    own = {} if step is None else _own(step, opening)
    with progress_bar("Proving eigenpairs") as report:
        page = live_page(changes.reset_to(opening | own), carried, report)
    write_whole(path, page)
    for line in () if opens_on_lesson else (chosen.heading, *chosen.notes):
        say(line)
    say(f"Wrote {path}, {len(page) / 1e6:.2f} MB")


def _choices(chosen: Source) -> dict[str, Any]:
    from explorer.state.changes import read_change

    return read_change(chosen.address) if chosen.address else {"entries": chosen.tensor, "title": chosen.title}


def _own(step: str, opening: dict[str, Any]) -> dict[str, Any]:
    chosen_method(None, step)  # An empty formula must be refused, not taken for none.
    globes = opening.get("globes")
    return {"own": step.strip(), "globes": globes and tuple(dict.fromkeys((*globes, "own")))}
