"""A text cut once, for every grammar: the words above the data, and the data's lines.

document = {title | comment | declaration | factor} data
"""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from itertools import islice
from math import inf

from solvers.basics.errors import InputError, quoted
from solvers.basics.text import numbered_lines
from solvers.formats.tables import entries, titles
from solvers.formats.tables.labels import of_side, split
from solvers.formats.tables.lines import (
    BEFORE_ARRAY,
    MAKER,
    MAX_LENGTH,
    Line,
    cut,
    read_line,
    share_of_numbers,
    without_brackets,
)
from solvers.formats.tables.titles import Size

_MAX_TITLES = 5_000
# How much of a long text decides its grammar.
_SAMPLE_LINES, _SAMPLE_LENGTH = 50, 30_000
# A plain column of more lines than this is long too.
_MAX_COLUMN, _NO_COLUMN = 2_000, re.compile(r"[^-+.\deE\s]|\S[^\S\n]++\S")
NESTED = re.compile(rf"\s*+{BEFORE_ARRAY}\s*+(?=[\[{{(]\s*+(?:{MAKER})?[\[{{(](?![\d,\ ]++\):))", re.VERBOSE)
_CAPTION = re.compile(
    r"""
      (?:>+\ ?)? \w{0,30} [(\[] ((?=[\ ,\w]{0,60}:)[\ ,:\w]{3,60}) [)\]] \ ?[=:]?\ ?  # A(:,:,2) =
    | ,\ ,\ (\w[\w\ ,=]{0,60}) $                                                   # R's ", , 2"
    | (?!Out|In\b|Column) (?=[^\W\d]|.*:) (?:[^\W\d]\w{0,19}?\ ?(?:[a-z]\ ?=|[=(\[])?\ ?)??  # Slice 2:, T[0] =
      ((?<=[\ =(\[])[\dxyz](?:,\ ?[\dxyz]){1,9} | [\dxyz]\d?) (?:[)\]]|jkl?)? \ ?[=:]?\ ?(?=\[|$)
    """,
    re.VERBOSE,
)


class Document:
    """The lines `above` the data are titles and comments. The data is `body`, and starts at line `start`.

    `lines` are all of the data's, or of a `long` text only the first. A `factor` multiplies every value.
    """

    def __init__(self, text: str, first_line: int = 1) -> None:
        self.text = text
        self.above: list[Line] = []
        self.size: Size | None = None
        self.factor: str | None = None
        self.body, self.start, self._notes = "", first_line, list[str]()
        found = filter(None, map(_CAPTION.match, map(str.strip, text[:MAX_LENGTH].split("\n"))))
        wordings = Counter(map(_wording, {match[0]: match for match in found}.values()))
        self._wordings = {wording for wording, count in wordings.items() if count > 1}
        counted = 0
        for match in re.finditer(r"[^\n]++", text):
            self.start, counted = self.start + text.count("\n", counted, match.start()), match.start()
            line = read_line(self.start, match[0].rstrip())
            if self.caption(line) or (line.text and NESTED.match(text, counted)):
                self.body = text[counted:]
            elif data := self._take(line):
                self.body = text[counted:] if data == line.text else data + text[match.end() :]
            if self.body:
                break
        self.body, notes = titles.without_unit(self.body)
        self._notes += notes
        is_long_column = self.body.count("\n") > _MAX_COLUMN and not _NO_COLUMN.search(self.body, 0, MAX_LENGTH)
        self.long = len(self.body) > MAX_LENGTH or is_long_column
        lines = islice(self.numbered(), _SAMPLE_LINES) if self.long else self.numbered()
        self.lines = [read_line(at, raw[:_SAMPLE_LENGTH] if self.long else raw) for at, raw in lines]
        self.nested = None if any(map(self.caption, self.lines[:1])) else NESTED.match(self.body)

    def caption(self, line: Line) -> re.Match[str] | None:
        """The slice's caption that opens the line. "k = 1" is a mere title, unless "k = 2" follows."""
        match = _CAPTION.match(line.raw.strip() if line.raw.lstrip().startswith(", , ") else line.text)
        return (
            match
            if match and (match[1] or (match[2] or "").isalnum() or _wording(match) in self._wordings)
            else None
        )

    def captions_in_comments(self) -> dict[int, str]:
        """Comments that count out of order, as "# T[2]" above "# T[0]", are captions. Each is by its line."""
        found = [(line.number, *split(line.comment)) for line in (*self.above, *self.lines) if line.comment]
        for usual, _ in Counter(wording for _, wording, runs in found if runs).most_common(1):
            series = {number: runs for number, wording, runs in found if runs and wording == usual}
            varying = [place for place in zip(*series.values(), strict=False) if len(set(place)) > 1]
            captions = list(map(",".join, zip(*varying, strict=True)))
            # Each must have rows of its own below it.
            starts = {bisect_left(self.rows, number, key=lambda row: row.number) for number in series}
            indices = of_side(captions) if len(starts - {len(self.rows)}) == len(series) else None
            if indices and len(indices) == (1 + max(map(max, indices))) ** len(indices[0]):
                in_order = sorted(indices), sorted(indices, key=lambda index: index[::-1])
                return {} if indices in in_order else dict(zip(series, captions, strict=True))
        return {}

    def numbered(self) -> Iterator[tuple[int, str]]:
        """Every line of the data that is not blank, as written."""
        return numbered_lines(self.body, self.start)

    @cached_property
    def rows(self) -> list[Line]:
        return [line for line in self.lines if line.text]

    @property
    def titles(self) -> list[Line]:
        return [line for line in self.above if line.text]

    @property
    def remarks(self) -> list[str]:
        """The words of the titles and comments."""
        said = [*(line.text for line in self.titles), *(line.comment for line in (*self.above, *self.lines))]
        return re.findall(r"\b(?!and\b)\w+", " ".join(said)[:20_000])

    def notes(self, header: Line | None = None) -> tuple[str, ...]:
        """What was made of the lines above the data. It refuses a title that may hold data itself."""
        first, below_header = "".join(line.text for line in self.rows[:1]), False
        for title in self.titles:
            titles.check_no_factor(title.number, title.text)
            if self.rows:
                titles.check_no_operation(title, self.rows[0])
            if title is not header and titles.resembles_row(title.text, first, below_header=below_header):
                raise no_row(title)
            below_header = below_header or title is header
        skipped = titles.left_out((title.number, title.text) for title in self.titles if title is not header)
        taken = [(header.number, header.text or header.comment)] if header else []
        return (*self._notes, *skipped, *titles.left_out(taken, "was taken as the header"))

    def empty_cell(self, *, only_if_unseen: bool = False) -> InputError | None:
        """A cell that one row leaves empty and another fills. It goes unseen if every row leaves as many."""
        lines = [line for line in self.rows[:2000] if share_of_numbers(line.cells) > 1 / 2]
        text = "".join(line.raw for line in lines)
        mark = next((mark for mark in "\t;," if mark in text and not set(text) & set('="[{(')), "\0")
        cells = (enumerate(line.raw.split(mark)[:999]) for line in lines)
        rows = [{at for at, cell in row if cell.strip()[:1] not in "#"} for row in cells]
        if only_if_unseen and (len(rows) < 3 or len(set(map(len, rows))) > 1):
            return None
        used = set[int]().union(*rows)
        for line, row in zip(lines, rows, strict=True):
            # A row of commas that is merely short has no empty cell, nor has one that numbers the columns.
            end = inf if mark in ("\t", line.raw[-1]) else max(row, default=0)
            if (empty := min(used - row, default=inf)) < end and not (line is lines[0] and of_side(line.cells)):
                return InputError(
                    f"Line {line.number} has an empty cell in column {empty + 1}. Fill in every cell, even "
                    "with a 0 or with an index that repeats the one above."
                )
        return None

    def _take(self, line: Line) -> str:
        """What is left of the line as data."""
        if declared := titles.declaration(line, "\n".join(title.text for title in self.above[-9:])):
            self.size, rest = declared
            if not self.size.sides:
                self._notes += titles.left_out([(line.number, line.text.removesuffix(rest))], "gives no size")
            return rest
        if self.factor is None and (factor := titles.factor(line.text)):
            self.factor = factor
            self._notes.append(f"Every value was multiplied by {factor}, from line {line.number}.")
        elif line.text and _is_data(line.text):
            return line.text
        elif line.text or line.comment:
            if line.text and len(self.above) >= _MAX_TITLES and len(self.titles) >= _MAX_TITLES:
                raise InputError(f"No entries were found in the first {_MAX_TITLES:,} lines. Remove the words.")
            if not line.text and len(self.above) >= _MAX_TITLES and not self.above[-1].text:
                self.above.pop()
            self.size = self.size or titles.mentioned_size(line)
            self.above.append(line)
        return ""


def _wording(caption: re.Match[str]) -> str:
    return caption[0][: caption.start(caption.lastindex or 0)]


def _is_data(text: str) -> bool:
    if entries.is_entry(text) or not titles.is_title(text):
        return True
    _, rows = without_brackets(text)
    return rows != [text] and share_of_numbers(cut(" ".join(rows))[:1]) > 0


def no_row(line: Line) -> InputError:
    return InputError(
        f"Line {line.number}: {quoted(line.text)} is not an index and a value. "
        "Write a row as “1,1,2,0.5” or “a112 = 0.5”, and start a comment with #."
    )
