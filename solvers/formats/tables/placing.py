"""Where each number of a block goes. A label that can be an index is obeyed, or the text is refused."""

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


def places(frames: list[Frame], convention: str | None) -> list[Place]:
    """A side with no labels is in order, or in a square it follows the other side."""
    found = list[Place]()
    for index, frame in zip(_slices(frames), frames, strict=True):
        height, width = len(frame.rows), len(frame.rows[0])
        rows, columns = (_indices(side, frames[0], convention) for side in (frame.side, frame.top))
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
    indices = labels.of_side(headings) if len(headings) > 1 else None
    if indices and len(indices[0]) > 1 and convention in (*harmonics.BASES, *conventions.MOMENTS):
        return None  # Only a count can order these.
    if indices and len(indices[0]) > 1 and convention in IN_VOIGT_ORDER and len(first.rows) > 1:
        indices = voigt_places(indices)
    looks_indexed = 2 * sum(bool(labels.split(each)[1]) for each in headings) > len(headings) > 1
    is_needed = convention in IN_VOIGT_ORDER or len(set(headings)) < len(headings)
    if looks_indexed and is_needed and not indices and convention not in conventions.MOMENTS:
        raise InputError(f"The labels {quoted(' '.join(headings), 60)} do not name each row or column once.")
    # Mere names follow those of the first slice's columns.
    if not indices and first.side and sorted(headings) == sorted(set(first.top)):
        return [(first.top.index(name),) for name in headings]
    return indices


def voigt_places(pairs: list[Index]) -> list[Index] | None:
    """The place in Voigt's order for each of xx, yy, …, if they are those six."""
    order = {pair[::step]: place for place, pair in enumerate(VOIGT) for step in (1, -1)}
    found = [order.get(pair, -1) for pair in pairs]
    return [(place,) for place in found] if sorted(found) == list(range(6)) else None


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
    if frame.top and frame.side and labels.of_side(frame.top) != labels.of_side(frame.side):
        return None
    may_be_padded = convention in conventions.FOR_MATRICES and {size, *map(len, rows)} == {6}
    # An upper triangle is a lower one, read from the end.
    for step in (1, -1):
        lower = [row[::step] for row in rows[::step]]
        is_padded = may_be_padded and all(is_zero(each.text) for i in range(6) for each in lower[i][i + 1 :])
        if is_padded or list(map(len, lower)) == list(range(1, size + 1)):
            return [[lower[max(i, j)][min(i, j)] for j in range(size)][::step] for i in range(size)][::step]
    return None
