"""Text, tables and progress bars, on any console or pipe. Nothing given here is ever read as markup."""

import codecs
import io
import os
import sys
import unicodedata
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

from solvers.basics.errors import InputWarning

# For consoles that lack these characters. Greek letters are spelt out, and accents dropped.
_STAND_INS = {
    "λ": "lambda", "−": "-", "–": "-", "—": "-", "“": '"', "”": '"', "’": "'", "‖": "||", "×": "x", "·": "*",
    "≤": "<=", "≥": ">=", "≠": "!=", "≈": "~", "±": "+-", "√": "sqrt", "½": "1/2", "→": "->", "⁻": "^-",
}  # fmt: skip
_SPELL_OUT = "eigensphere-spell-out"
# A longer vector would push the other columns off any screen.
MAX_SHOWN_COORDINATES = 10


def _stand_in(character: str) -> str:
    if character in _STAND_INS:
        return _STAND_INS[character]
    name = unicodedata.name(character, "")
    if name.startswith("GREEK"):
        return name.split()[-1].lower()
    return unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode() or "?"


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_stand_in, error.object[error.start : error.end])), error.end


codecs.register_error(_SPELL_OUT, _spell_out)


def replace_closed_streams() -> list[str]:
    """A stream is None after ">&-". Gives the names of those that were."""
    closed = [name for name in ("stdout", "stderr") if getattr(sys, name) is None]
    for name in closed:
        setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: PTH123, SIM115
    return closed


def tolerate_any_encoding() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_SPELL_OUT)


def _one_line(text: str) -> str:
    """Control characters in a file's name or content must not reach the terminal."""
    return " ".join("".join(char if char.isprintable() else " " for char in text).split())


def say(text: str = "") -> None:
    print(_one_line(text))


def warn(text: str) -> None:
    print(_one_line(text), file=sys.stderr)


@contextmanager
def printing_warnings() -> Iterator[None]:
    """Prints each warning that is given within as one line, without Python's file and source."""
    with warnings.catch_warnings(action="always", category=InputWarning):
        warnings.showwarning = lambda message, *place, **more: warn(f"Warning: {message}")
        yield


def vector_text(vector: Sequence[float], digits: int) -> str:
    shown = [f"{round(float(entry), digits) + 0.0: .{digits}f}" for entry in vector[:MAX_SHOWN_COORDINATES]]
    return " ".join(shown) + (" …" if len(vector) > MAX_SHOWN_COORDINATES else "")


def print_table(headings: Sequence[str], rows: Iterable[Sequence[str]], *, left: Sequence[str] = ()) -> None:
    """Columns are aligned to the right, but for those named in `left`. Numbers are never cut to fit."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    encoding = sys.stdout.encoding or "utf-8"

    def cell(text: str) -> Text:
        # Spelt out before the layout, so that the columns stay aligned.
        return Text(text.encode(encoding, _SPELL_OUT).decode(encoding))

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for heading in headings:
        table.add_column(cell(heading), justify="left" if heading in left else "right", no_wrap=True)
    for row in rows:
        table.add_row(*map(cell, row))
    console = Console(width=1000, highlight=False)
    with console.capture() as captured:
        console.print(table)
    print("\n".join(line.rstrip() for line in captured.get().splitlines()))


@contextmanager
def progress_bar(task: str) -> Iterator[Callable[[float], None]]:
    """Gives a function to call with the share done. Until its first call the bar only pulses."""
    if not sys.stderr.isatty():
        yield lambda share: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

    label = TextColumn("{task.description}", markup=False)
    columns = (label, BarColumn(), TaskProgressColumn(), TimeElapsedColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task_id = bar.add_task(task, total=None)
        yield lambda share: bar.update(task_id, total=1, completed=share)
