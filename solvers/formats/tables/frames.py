"""The grammar of a printed block of numbers, and of the labels around it.

block = slice {slice}
slice = [caption] [factor] group {group}     A(:,:,2) =    1.0e-03 *
group = [top] row {row}                      XX YY ZZ      Columns 4 through 6
row   = [side] number {number}               XX 328 69 69
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import chain, islice, product, takewhile
from typing import NamedTuple

from solvers.basics.errors import InputError, quoted
from solvers.formats.common.printed import is_number
from solvers.formats.tables import entries, labels, titles
from solvers.formats.tables.document import Document
from solvers.formats.tables.lines import Line, cut, fields, without_brackets

_COLUMNS = re.compile(r"Columns? ([0-9]{1,4})(?: (?:through|and|to) ([0-9]{1,4}))?:?")
# R's "[,2]" above a column, "[2,]" in front of a row, and "[8]" in front of the eighth number.
_R_LABEL = re.compile(r"\[,\d|\[\d+,?\]\s+[^\s\[]")
# The space in LaTeX's "2 \sqrt{3}".
_BEFORE_ROOT = re.compile(r"(?<=\S) (?=\\sqrt|\\pi)")


class Cell(NamedTuple):
    text: str
    line: Line
    factor: str | None


@dataclass
class Frame:
    """One slice: its rows of numbers, and the labels at their `side` and, from the `header`, at their `top`.

    It is `marked` if brackets or a caption show that it is an array, and `wrapped` if commas carry one list
    over its lines. `numbered` are those of its two sides whose labels are numbers.
    """

    caption: str = ""
    marked: bool = False
    wrapped: bool = False
    above: list[Line] = field(default_factory=list)
    rows: list[list[Cell]] = field(default_factory=list)
    side: list[str] = field(default_factory=list)
    top: list[str] = field(default_factory=list)
    header: Line | None = None
    numbered: tuple[list[str], ...] = ()


def scan(document: Document, *, decimal_commas: bool) -> list[Frame]:
    """The slices, with words in front of a row as its side. There are none if a line sets a single entry."""
    frames, factor, filled = [Frame(above=document.above[-20:])], document.factor, 0
    comments = document.captions_in_comments()
    frames += [Frame(comments[line.number], marked=True) for line in document.above if line.number in comments]
    for line in document.lines:
        text, frame = line.text, frames[-1]
        if caption := document.caption(line):
            frames.append(frame := Frame(caption[caption.lastindex or 0], marked=True))
            text, factor, filled = caption.string[caption.end() :], document.factor, 0
        elif line.number in comments:
            frames.append(frame := Frame(comments[line.number], marked=True))
            factor, filled = document.factor, 0
        is_bare = _R_LABEL.match(text) or entries.is_entry(text)
        in_front, rows = (None, [text]) if is_bare else without_brackets(text)
        frame.marked |= rows != [text] or bool(_R_LABEL.match(text) or _COLUMNS.fullmatch(text))
        frame.wrapped |= frame.marked and line.raw.endswith(",") and text[-1:] not in "]}"
        if not frame.rows and (number := titles.factor(text) or in_front):
            factor, rows = f"({factor})*({number})" if factor else number, rows if in_front else []
        for cells in filter(None, (cut(_BEFORE_ROOT.sub("", row), decimal_commas) for row in rows)):
            words = list(takewhile(lambda cell: not is_number(cell), cells))
            if _COLUMNS.fullmatch(text) or text.startswith("[,") or len(words) == len(cells) > 1:
                frame.above.append(line)
                filled = 0
                continue
            words = words if len(words) < len(cells) else []
            if filled == len(frame.rows):
                frame.rows.append([])
                frame.side.append(" ".join(words))
            if "=" in "".join(cells[-2:]) or frame.side[filled] != " ".join(words):
                return []
            frame.rows[filled] += [Cell(cell, line, factor) for cell in cells[len(words) :]]
            filled += 1
    return frames[1:] if len(frames) > 1 and not frames[0].rows else frames


def framings(frames: list[Frame]) -> Iterator[list[Frame]]:
    """Each way to find the labels. Numbers may be labels too: a first row, or some first columns."""
    for has_top, columns in product((True, False), (3, 2, 1, 0)):
        found = [framed for frame in frames if (framed := _framed(frame, has_top, columns))]
        if len(found) == len(frames) and _makes_sense(found[0]):
            yield found


def _framed(frame: Frame, has_top: bool, columns: int) -> Frame | None:
    if min(map(len, frame.rows[has_top:]), default=0) <= columns or (has_top and labels.of_side(frame.side)):
        return None
    rows = [row[columns:] for row in frame.rows[has_top:]]
    pairs = list(zip(frame.side, frame.rows, strict=True))[has_top:]
    side = [" ".join([words, *(cell.text for cell in row[:columns])]).strip() for words, row in pairs]
    width, first = max(map(len, rows)), frame.rows[0]
    top, header = [cell.text for cell in first], first[0].line
    if not has_top:
        top, header = _top(frame.above, first[0].line, width, len(cut(side[0])))
    top = top if len(top) > 1 or columns else []
    if len(top) != width and (has_top or columns > 1):
        return None
    top, numbered = top if len(top) == width else [], (top,) * has_top + (side,) * bool(columns)
    return replace(frame, rows=rows, side=side if any(side) else [], top=top, header=header, numbered=numbered)


def _top(above: list[Line], row: Line, width: int, corner: int) -> tuple[list[str], Line]:
    """The labels of the columns: those of their groups, or the line just above them."""
    later = sum(line.number > row.number for line in above)
    if later or (above and _COLUMNS.fullmatch(above[-1].text)):
        groups = above[-later - 1 :]
        return list(islice(chain.from_iterable(map(_group_labels, groups)), width + 1)), groups[0]
    names = list[str](), row
    for line in [line for line in above if line.text][-1:] + above[-1:]:
        text = line.text or line.comment
        for cells in (fields(text), cut(text), cut(text.strip("[]()> "))):
            surplus = len(cells) - width
            if surplus < 0 or (surplus and labels.of_side(cells)):
                continue  # A label is no corner.
            if surplus <= corner + 1 and labels.likely_order(cells[-width:]):
                return cells[-width:], line
            if surplus <= corner and line.text:
                names = cells[-width:], line
        if names[0]:
            break
    return names


def _group_labels(line: Line) -> Iterable[str]:
    match = _COLUMNS.fullmatch(line.text)
    return map(str, range(int(match[1]), int(match[2] or match[1]) + 1)) if match else line.cells


def _makes_sense(frame: Frame) -> bool:
    """Whether the numbers that were taken as labels can be that."""
    if not frame.numbered or (frame.top == frame.side and len(set(frame.top)) > 2):
        return True
    header = frame.header
    if header and header.raw[0] in " \t,;" and frame.top == header.cells and frame.top not in frame.numbered:
        return True  # The header leaves room for them.
    for side in frame.numbered:
        indices = labels.of_side(side) if "".join(side).replace(" ", "").isalnum() else None
        if not indices or not (len(frame.rows) == 1 or labels.is_complete(indices)):
            return False
    # Small tables have such numbers by chance.
    return bool(frame.top and frame.side) or min(map(len, frame.numbered)) > 2


def check_words(frame: Frame, start: int) -> None:
    """Among the numbers, words must be labels: of every column, or of every row."""
    stray = [
        (line, line.text)
        for line in frame.above
        if line.number >= start and not frame.top and line.text != "[,1]"
    ]
    is_lone = len(frame.rows) == 1 and not (frame.top or frame.side[:1] == ["[1]"])
    if is_lone or not all(any(map(str.isalnum, each)) for each in frame.side):
        stray += [(row[0].line, words) for row, words in zip(frame.rows, frame.side, strict=False) if words]
    if stray:
        raise InputError(
            f"Line {stray[0][0].number}: {quoted(stray[0][1])} is not a number, nor a label for each row or "
            "column. Write 0 for a zero, and start a comment with #."
        )
