"""A block of bare numbers: a printed array, or a list that a convention reads. Else it may be a table."""

import re
from dataclasses import replace
from itertools import chain, islice

import numpy as np

from solvers.basics import indexing
from solvers.basics.errors import InputError, listed
from solvers.basics.indexing import Index
from solvers.basics.text import blocks
from solvers.formats.common.options import Options, Reading
from solvers.formats.common.printed import is_number, read_numbers, scaled
from solvers.formats.measured import conventions, harmonics, kurtosis
from solvers.formats.tables import nested, printout, rows, shaping
from solvers.formats.tables.cells import CELL, Grid, describe, possible_grids, voigt_matrix
from solvers.formats.tables.header import Header
from solvers.formats.tables.printout import Line, Printout

# Longer text is an array only if it is plain numbers, which are read at the speed of C.
_MAX_DECORATED = 300_000
_ROWS_TO_SNIFF = 50
_SEPARATOR = re.compile(r"[\s,;]")


def read(text: str, options: Options) -> Reading | None:
    """None if the text is better taken as something else."""
    if nest := nested.find(text):
        return _read_nested(nest, options)
    long = len(text) > _MAX_DECORATED
    found = printout.scan(text[: _MAX_DECORATED // 10].rpartition("\n")[0] or text[:1000] if long else text)
    if found is None or not _begins_with_numbers(found):
        return None
    reading = _read_long(text, found, options) if long else _read_short(found, options)
    if reading is None:
        return None
    found.preamble.close(found.lines[0].text)
    factors = (
        [f"The slices were multiplied by their factors, {listed(found.factors)}."] if found.factors else []
    )
    return replace(reading, notes=(*found.preamble.notes, *factors, *reading.notes))


def _read_nested(nest: nested.Nest, options: Options) -> Reading:
    shape, cells = nested.split(nest)
    shaping.check_nested(shape, options)
    factor = nest.preamble.factor
    numbers = read_numbers(
        (scaled(cell, factor) for cell in cells) if factor else cells,
        lambda at: f"Entry {indexing.index_name(np.unravel_index(at, shape))}",
    )
    reading = shaping.from_nested(numbers, shape, options, shaping.NAME)
    nest.preamble.close("")
    return replace(reading, notes=(*nest.preamble.notes, *reading.notes))


def _begins_with_numbers(found: Printout) -> bool:
    cells = [cell for line in found.lines[:3] for cell in CELL.findall(line.text[:1000])]
    return 3 * sum(
        is_number(cell) or bool(re.fullmatch(r"\([\d.]+\)|[\d.]+-", cell)) for cell in cells
    ) > 2 * len(cells) and not re.search(r"[xyzXYZ]", found.lines[0].text)


def _read_long(text: str, head: Printout, options: Options) -> Reading | None:
    entries = [rows.split_row(line.text) for line in head.lines[:_ROWS_TO_SNIFF]]
    filled = [row for row in entries if row and 2 <= len(row[0]) <= 12 and not _is_zero(row[1])]
    if (
        head.marked
        or head.preamble.factor
        or head.preamble.header.names_indices
        or 2 * len(filled) > len(entries)
    ):
        return None
    if nested.too_many_words(text):
        raise InputError("The array is past the limit of 20 million entries. Give only the unique entries.")
    first = head.lines[0]
    start = sum(len(line) + 1 for line in text[:_MAX_DECORATED].split("\n")[: first.number - 1])
    words = (block.replace(",", " ").replace(";", " ").split() for block in blocks(text, start, _SEPARATOR))
    try:
        numbers = read_numbers(chain.from_iterable(words), lambda at: f"Number {at + 1:,}")
    except InputError:
        if any(row and len(row[0]) >= 2 for row in entries):
            return None
        raise
    count, width = len(numbers.values), len(CELL.findall(first.text))
    layout = (count // width, width) if len(head.lines) > 1 else ()
    return shaping.first_symmetric(numbers, shaping.cubes(count, layout, options), options)


def _read_short(found: Printout, options: Options) -> Reading | None:
    lines = found.lines
    entries = [] if found.marked else [rows.split_row(line.text) for line in lines]
    table = [row for row in entries if row and len(row[0]) >= 2 and is_number(row[1])]
    grids = list(possible_grids(found, table))
    header = found.preamble.header
    if _heads_a_table(header, grids[-1], is_table=len(table) == len(lines)) or grids[-1].count == 1:
        return None
    if options.convention in conventions.FOR_MATRICES and not _lists_constants(table, lines):
        grids, table = [voigt_matrix(grids, found)], []
    readable = [grid for grid in grids if all(map(is_number, chain.from_iterable(grid.cells)))]
    for grid in readable:
        if _is_list(grid, table, found, options):
            numbers = grid.numbers()
            reading = conventions.from_list(
                numbers.values, numbers.fractions(), options, _named_indices(header.content)
            )
            return replace(reading, notes=reading.notes + grid.notes)
    if _is_plainly_a_table(table, lines, grids[-1]):
        return None
    candidates = [(grid, shapes) for grid in readable if (shapes := _shapes(grid, found, options))]
    readings = [
        replace(array, notes=array.notes + grid.notes)
        for grid, shapes in candidates
        if (array := shaping.first_symmetric(grid.numbers(), shapes, options))
    ]
    if len(readings) > 1:
        raise InputError(
            f"Line {lines[0].number}: the commas may mark decimals or part the numbers. Put the array in "
            "brackets, and write decimals with a point."
        )
    if readings:
        return readings[0]
    _check_not_piezoelectric(grids[-1], len(table) == len(lines))
    if len(table) == len(lines):
        _check_no_broken_unfolding(grids[-1], [index for index, _ in table])
    # A table seldom lists zeros, while an array is often full of them.
    filled = [row for row in table if not _is_zero(row[1])]
    if len(table) == len(lines) or 2 * len(filled) >= len(lines):
        return None
    for grid, shapes in candidates:
        if not grid.layout or shaping.is_unfolding(grid.layout) or any(found.slices):
            return shaping.as_shape(grid.numbers(), shapes[0], options)
    if filled or (len(lines) == 1 and not found.marked and not readable):
        return None
    grid = (readable or grids)[-1]
    grid.numbers()
    raise _no_shape(grid, found)


def _lists_constants(table: list[rows.Row], lines: list[Line]) -> bool:
    return 2 * sum(len(index) == 2 for index, _ in table) > len(lines)


def _is_zero(cell: str) -> bool:
    return not cell.lower().partition("e")[0].strip("-+0.,")


def _heads_a_table(header: Header, grid: Grid, *, is_table: bool) -> bool:
    if len(header.names) < 3 or len(grid.cells[0]) - len(header.names) not in (0, 1):
        return False
    if header.names_value:
        return True
    return (
        is_table
        and not header.is_comment
        and not header.counts_columns
        and (header.names_indices or len(header.names) == len(grid.cells[0]) < 14)
    )


def _is_list(grid: Grid, table: list[rows.Row], found: Printout, options: Options) -> bool:
    """Whether the numbers are one list, on however many lines, rather than a table or several lists."""
    if (
        grid.count not in conventions.COUNTS
        or any(found.slices)
        or _named_indices(" ".join(chain(*grid.cells)))
    ):
        return False
    count, width = grid.layout or (0, 0)
    told = options.convention in harmonics.BASES
    if found.wrapped or (count == 1 and len(found.lines) == 2):
        return True
    if (
        count > 1
        and width > 1
        and grid.count != kurtosis.COUNT
        and not (found.marked and len(set(map(id, grid.lines))) == 1)
    ):
        return told and width not in conventions.COUNTS and len(table) < count
    if width == 1:
        # "111,2" is a row of a table, and "1,25" a number.
        numbered = rows.ROW_NUMBERS in grid.notes or count < len(found.lines)
        return (
            numbered
            or 2 * len(table) <= count
            or all(re.fullmatch(r"-?\d(,\d+)?", row[0]) for row in grid.cells)
        )
    if count == 1:
        return told or not table or grid.count > 6 or _is_zero(table[0][1])
    return 2 * len(table) <= len(grid.cells) or (told and not grid.layout)


def _is_plainly_a_table(table: list[rows.Row], lines: list[Line], grid: Grid) -> bool:
    """Rows such as "1 1 1 2" and "1 2 2 5" happen to be a symmetric array, but are tidy as no array is."""
    if len(table) < len(lines):
        return False
    indices = [tuple(index) for index, _ in table]
    if len(lines) == 1:
        return grid.count <= 4 or (min(indices[0]) > 0 and list(indices[0]) == sorted(indices[0]))
    if len(indices[0]) + 1 == len(lines) == len(grid.cells[0]):
        return False
    tidy = all(min(index) > 0 and list(index) == sorted(index) for index in indices)
    return tidy and len(set(indices)) == len(indices)


def _shapes(grid: Grid, found: Printout, options: Options) -> list[tuple[int, ...]]:
    widths = list(map(len, grid.cells))
    # Rows of unequal length are one long row that was wrapped, or else an array that lost some numbers.
    if not grid.layout and (
        any(found.slices)
        or (not found.marked and len(set(widths[:-1])) > 1)
        or (widths[-1] > widths[0] > 0 and not found.marked)
    ):
        return []
    layout = grid.layout
    if len(found.slices) == 1 and (found.wrapped or not shaping.is_unfolding(layout)):
        layout = ()
    shapes = shaping.cubes(grid.count, layout, options)
    if any(found.slices):
        labels = {len(label) for label in found.slices}
        return [
            shape
            for shape in shapes
            if {shape[0] ** k for k in labels} == {len(found.slices)} and shape[0] == widths[0]
        ]
    size = found.preamble.size
    return sorted(shapes, key=lambda shape: size is None or shape != size.sides)


def _ends_in_zeros(grid: Grid) -> bool:
    return 2 * sum(_is_zero(row[-1]) for row in grid.cells) > len(grid.cells)


def _check_not_piezoelectric(grid: Grid, is_table: bool) -> None:
    if grid.layout == shaping.PIEZOELECTRIC_SHAPE and (_ends_in_zeros(grid) or not is_table):
        raise InputError(
            f"{shaping.PIEZOELECTRIC} If it is a table of entries, add a header such as “i,j,k,l,m,value”."
        )


def _check_no_broken_unfolding(grid: Grid, indices: list[list[int]]) -> None:
    """Whole numbers in the shape of a cubic's unfolding, or a row short of it, pass for a table too easily."""
    wide = grid.layout in ((2, 9), (3, 9)) and (
        _ends_in_zeros(grid) or any(each != sorted(each) for each in indices)
    )
    if wide or (grid.layout in ((8, 3), (9, 3)) and len(set(map(tuple, indices))) < len(indices) - 1):
        raise InputError(
            f"From line {grid.lines[0].number}, this looks like an unfolded array, but it is cut short or not "
            "symmetric. Put it in nested brackets, or if it is a table of entries, add a header."
        )


def _no_shape(grid: Grid, found: Printout) -> InputError:
    where = describe(grid, found)
    if any(found.slices):
        return InputError(f"{where} are not all the slices of an n × … × n array. Copy the whole array.")
    counts = listed(list(map(str, conventions.COUNTS)), "or")
    return InputError(
        f"{where} are no table of indices and values, no n × … × n array, and no list of {counts} harmonics or "
        "15 kurtosis numbers. Check that nothing is missing."
    )


def _named_indices(header: str) -> list[Index]:
    """The sorted indices that a header such as "Wxxxx, Wyyyy, …" names, if it names all 15."""
    named = [
        rows.index_word(cell) or rows.index_word(cell.lower()) or [] for cell in islice(rows.cells(header), 16)
    ]
    indices = [tuple(sorted(axis - 1 for axis in index)) for index in named]
    return indices if sorted(indices) == kurtosis.indices_of("lexicographic") else []
