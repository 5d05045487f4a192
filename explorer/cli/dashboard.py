"""`eigensphere [SOURCE]`: the dashboard."""

from importlib import import_module
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlencode

import click

from explorer.cli import COMMANDS
from explorer.cli.options import SourceCommand, source_options
from explorer.cli.source import read_source
from explorer.cli.terminal import printing_warnings, warn


class _MainCommand(SourceCommand):
    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        super().format_epilog(ctx, formatter)
        commands = {name: import_module(f"explorer.cli.{name}").command for name in COMMANDS}
        with formatter.section("Commands, each with its own --help"):
            formatter.write_dl([(name, each.get_short_help_str(66)) for name, each in commands.items()])


@click.command(cls=_MainCommand)
@click.argument("source", required=False)
@click.option("--port", type=click.IntRange(0, 65535), metavar="N", help="The port to serve on.")
@click.option("--no-browser", is_flag=True, help="Print the address, and do not open it.")
@click.option(
    "--lesson",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="A lesson of your own, for the guided tour.",
)
@source_options
@click.version_option(package_name="eigensphere", message="eigensphere %(version)s")
def command(
    source: str | None, port: int | None, no_browser: bool, lesson: Path | None, **options: Any
) -> None:
    """See every real eigenvector of a symmetric tensor, and which method finds it.

    With no command, serves the dashboard to this computer alone, and opens it on SOURCE.
    """
    tensor, name, query = None, "", ""
    # The dashboard opens on T_ω, so its options need no SOURCE.
    if source is not None or any(value is not None and value is not False for value in options.values()):
        chosen = read_source("t-omega" if source is None else source, slider=True, **options)
        for note in chosen.notes and (chosen.heading, *chosen.notes):
            warn(note)
        tensor = None if chosen.address else chosen.tensor
        name, query = chosen.title, urlencode(chosen.address, quote_via=quote)

    from explorer.lessons import read_lesson
    from explorer.page.server import serve

    with printing_warnings():
        own = read_lesson(lesson) if lesson else None
    serve(tensor, name, query, own, port, not no_browser)
