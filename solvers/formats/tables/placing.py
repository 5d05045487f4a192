"""Where each number of a block goes. A label that can be an index is obeyed, or the text is refused."""

import re
from collections.abc import Sequence
from itertools import product

from solvers.basics.errors import InputError, quoted
from solvers.basics.indexing import Index
from solvers.formats.common.printed import is_zero
from solvers.formats.measured import conventions, harmonics
from solvers.formats.measured.elasticity import VOIGT
from solvers.formats.tables import labels
from solvers.formats.tables.frames import Cell, Frame

# The indices from 0 of a number's slice, its row and its column.
Place = tuple[Index, Index, Index]

IN_VOIGT_ORDER = (*conventions.FOR_MATRICES, conventions.PIEZO)
# Two axes at a label's end, but for a unit. ANSYS writes x for xx.
_PAIR = re.compile(
    r"([xyz]|[abc](?=[abc])|[0-3](?=\W?[0-3]))\W?([xyzabc0-3])?\W*+(?:(?<= \()\S+)?$", re.IGNORECASE
)


def places(frames: list[Frame], convention: str | None, remarks: list[str]) -> list[Place]:
    """A side with no labels is in order, or in a square it follows the other side."""
    found = list[Place]()
    for index, frame in zip(_slices(frames), frames, strict=True):
        height, width = len(frame.rows), len(frame.rows[0])
        rows, columns = (_indices(side, frames[0], convention) for side in (frame.side, frame.top))
        if convention in IN_VOIGT_ORDER and not (voigt_places(frame.side) or voigt_places(frame.top)):
            if stated := stated_order(remarks):
                rows, columns = stated if height == 6 else rows, stated if width == 6 else columns
        elif height == width and rows and columns and sorted(frame.side) != sorted(frame.top):
            # Beside real labels, the count that pandas puts there says nothing.
            count = list(map(str, range(height)))
            rows, columns = None if frame.side == count else rows, None if frame.top == count else columns
        if convention in conventions.MOMENTS:
            rows = None
        elif height == width:
            rows, columns = rows or columns, columns or rows
        found += product([index], rows or product(range(height)), columns or product(range(width)))
    return found


def _slices(frames: list[Frame]) -> list[Index]:
    captions, size = [frame.caption for frame in frames], len(frames[0].rows)
    if captions == [""]:
        return [()]
    lines: dict[str, int] = {}
    for frame in frames:
        if lines.setdefault(frame.caption, line := frame.rows[0][0].line.number) != line:
            raise InputError(f"Line {line}: the slice {quoted(frame.caption)} is given twice.")
    indices = labels.of_side(captions) or [()]
    is_whole = len(frames) == size ** len(indices[0]) > 1 and max(map(max, indices)) < size
    if not is_whole or any({len(frame.rows), *map(len, frame.rows)} != {size} for frame in frames):
        raise InputError(
            f"The numbers from line {min(lines.values())} on are not all the slices of an n × … × n array. "
            "Copy the whole array."
        )
    return indices


def _indices(headings: list[str], first: Frame, convention: str | None) -> list[Index] | None:
    if len(headings) < 2:
        return None
    indices, is_row = labels.of_side(headings), len(first.rows) == 1
    if convention in (*harmonics.BASES, *conventions.MOMENTS):  # Only a count can order these.
        return indices if indices and len(indices[0]) == 1 else None
    if convention in IN_VOIGT_ORDER and not is_row and not (indices and len(indices[0]) == 1):
        indices = voigt_places(headings) or (None if indices else labels.likely_order(headings))
    runs = ["".join(labels.split(each)[1]) for each in headings]
    is_needed = convention in IN_VOIGT_ORDER or len(set(headings)) < len(headings)
    are_words = is_row and 2 * sum(len(run) > 1 and not run.isdigit() for run in runs) > len(runs)
    if not indices and (are_words or (is_needed and 2 * sum(map(bool, runs)) > len(runs))):
        raise InputError(
            f"The labels {quoted(' '.join(headings), 60)} do not name each row or column of one tensor once. "
            "Give each its whole index, and remove any other row or column."
        )
    # Mere names follow those of the first slice's columns.
    if not indices and first.side and sorted(headings) == sorted(set(first.top)):
        order = {name: (place,) for place, name in enumerate(first.top)}
        return [order[name] for name in headings]
    return indices


def voigt_places(headings: Sequence[str]) -> list[Index] | None:
    """The place in Voigt's order for each of xx, yy, …, or 11, 22, …, if they are those six."""
    pairs = [(match[1] + (match[2] or match[1])).lower() for each in headings if (match := _PAIR.search(each))]
    axes = sorted(set("".join(pairs)))
    found = [tuple(sorted(map(axes.index, pair))) for pair in pairs]
    is_voigt = len(headings) == 6 and sorted(found) == sorted(VOIGT)
    return [(VOIGT.index(pair),) for pair in found] if is_voigt else None  # type: ignore[arg-type]


def stated_order(remarks: list[str]) -> list[Index] | None:
    """The order that the words of the titles and comments give: as six labels or numbers, or three of shear."""
    sixes = [remarks[at : at + 6] for at in range(len(remarks) - 5)]
    threes = (remarks[at : at + 3] for at in range(len(remarks) - 2))
    shears = (["xx", "yy", "zz", *words] for words in threes if set("".join(words).lower()) == set("xyz"))
    counts = (words for words in sixes if sorted(words) == list("123456") and words[:3] == list("123"))
    found = list(filter(None, map(voigt_places, sixes))) or list(filter(None, map(voigt_places, shears)))
    found = found or list(filter(None, map(labels.of_side, counts)))
    if any(order != found[0] for order in found):
        raise InputError("The titles and comments give two orders for the rows. Keep the one that holds.")
    return found[0] if found else None


def check_notation(remarks: list[str]) -> None:
    if {"mandel", "voigt"} & set(map(str.lower, remarks)) == {"mandel"}:
        raise InputError("A title or comment says Mandel, whose shear terms are scaled. Give Voigt's.")


def mirrored(frame: Frame, convention: str | None) -> list[list[Cell]] | None:
    """The whole matrix, if one triangle of it is printed. Elastic constants may be padded with zeros."""
    size, rows = len(frame.rows), frame.rows
    if (
        size < 3
        or frame.wrapped
        or frame.caption
        or convention in (*conventions.FOR_LISTS, *conventions.MOMENTS)
    ):
        return None
    top, side = (voigt_places(each) or labels.of_side(each) for each in (frame.top, frame.side))
    if top and side and top != side:
        return None
    may_be_padded = convention in conventions.FOR_MATRICES and {size, *map(len, rows)} == {6}
    # An upper triangle is a lower one, read from the end.
    for step in (1, -1):
        lower = [row[::step] for row in rows[::step]]
        is_padded = may_be_padded and all(is_zero(each.text) for i in range(6) for each in lower[i][i + 1 :])
        if is_padded or list(map(len, lower)) == list(range(1, size + 1)):
            return [[lower[max(i, j)][min(i, j)] for j in range(size)][::step] for i in range(size)][::step]
    return None
