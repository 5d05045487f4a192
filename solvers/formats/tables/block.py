"""From a framed block of numbers to a tensor."""

import re
from dataclasses import replace
from itertools import chain, product, takewhile
from math import prod

import numpy as np

from solvers.basics.ambiguity import Alternative, Ambiguity
from solvers.basics.errors import ChoiceNeeded, InputError, listed, quoted
from solvers.basics.text import blocks
from solvers.formats.common.options import Options, Reading
from solvers.formats.common.printed import DecimalMarks, Printed, is_number, last_place, read_numbers, scaled
from solvers.formats.measured import conventions, harmonics, kurtosis
from solvers.formats.tables import frames, labels, nested, placing, shaping, table
from solvers.formats.tables.document import Document
from solvers.formats.tables.frames import Frame
from solvers.formats.tables.listing import Listing
from solvers.formats.tables.placing import Place

_SEPARATOR = re.compile(r"[\s,;]")
_WITH_COMMA = re.compile(r"(?<!\d)\d++,\d++")


def candidates(document: Document, convention: str | None, *, is_table: bool) -> list["Block"]:
    """Every way to take the text as a block, with commas as decimal marks or not. Most labels come first."""
    of_samples, text = convention in conventions.MOMENTS, "\n".join(line.text for line in document.rows)
    if (is_table and not of_samples) or (document.long and document.nested):
        return []
    scans, has_decimals = [frames.scan(document, decimal_commas=False)], "." in text
    if "," in text and '",' not in text and (decimal := frames.scan(document, decimal_commas=True)):
        rows = [[cell.text for cell in row] for frame in decimal for row in frame.rows]
        commas, is_column = [cell for cell in chain(*rows) if "," in cell], set(map(len, rows)) == {1}
        if commas and all(is_number(cell) and cell.count(",") == 1 and "." not in cell for cell in commas):
            scans, has_decimals = [decimal, *scans * (is_column or decimal[0].marked)], not is_column
    found = [each for scan in scans if scan for each in frames.framings(scan)]
    if document.nested:  # Its brackets give the shape, unless there are labels.
        is_ordered = convention in placing.IN_VOIGT_ORDER and placing.stated_order(document.remarks)
        found = [each for each in found if not each[0].numbered]
        found = [each for each in found if is_ordered or each[0].caption or labels.likely_order(each[0].top)]
    if of_samples and not has_decimals:  # A first row 2, 1, 3 may well be a sample.
        found = [each for each in found if each[0].side or not each[0].numbered]
    found.sort(key=lambda each: -len(each[0].numbered))
    return [Block(document, each, convention) for each in found[: 1 if document.long else None]]


class Block:
    """The frames of all slices. Its `layout` is its two sides, or empty if the rows differ in length."""

    def __init__(self, document: Document, found: list[Frame], convention: str | None) -> None:
        self.printed, cells = found, list(chain(*found[0].rows))
        if (
            convention in conventions.FOR_MATRICES
            and len(cells) == 36
            and len(found[0].rows) != 6
            and len(found) == 1
        ):
            found = [replace(found[0], rows=[cells[at : at + 6] for at in range(0, 36, 6)], side=[], top=[])]
        whole = placing.mirrored(found[0], convention)
        self.frames = [replace(found[0], rows=whole)] if whole else found
        self.document, self.convention, self.first = document, convention, self.frames[0]
        self.notes = ["The rows were taken as one triangle of the matrix."] * bool(whole)
        self.notes += ["The first column was taken to name or number the rows."] * bool(self.first.side)
        self.rows = [row for frame in self.frames for row in frame.rows]
        self.cells, self.widths = list(chain(*self.rows)), list(map(len, self.rows))
        self.layout = (len(self.rows), self.widths[0]) if len(set(self.widths)) == 1 else ()

    @property
    def is_list(self) -> bool:
        """Whether the numbers are one list of measured ones, on however many lines."""
        is_told = self.convention in harmonics.BASES and self.widths[0] not in conventions.COUNTS
        is_run = not self.layout or 1 in self.layout or self.first.wrapped or len(self.cells) == kurtosis.COUNT
        return len(self.cells) in conventions.COUNTS and (is_run or is_told)

    @property
    def is_labelled(self) -> bool:
        """Whether brackets, captions or labels show that it is an array, and no table."""
        top, side, numbered = self.first.top, self.first.side, self.first.numbered
        indices = labels.of_side(top)
        # A first row of numbers alone must count from 0, or spell all the entries.
        has_top = indices and (
            side or not numbered or top[0] == "0" or (indices[0][1:] and labels.is_complete(indices))
        )
        return bool(
            self.first.marked or has_top or (side and all(side) and not numbered and self.widths[0] > 1)
        )

    @property
    def has_words_on_both_sides(self) -> bool:
        top, side = self.first.top, self.first.side
        return (
            not self.first.numbered
            and len(top) > 1
            and bool(top == side or (labels.of_side(top) and labels.of_side(side)))
        )

    def read(self, options: Options) -> Reading:
        for frame in self.printed:
            frames.check_words(frame, self.document.start)
        marks = DecimalMarks()
        texts = [(marks.with_point(text, line.number, line.text), factor) for text, line, factor in self.cells]
        numbers = read_numbers(
            (scaled(*pair) for pair in texts), lambda at: f"Line {self.cells[at].line.number}"
        )
        numbers = replace(numbers, unit=max(last_place(*pair) for pair in texts))
        notes = [
            *self.document.notes(self.first.header if self.first.top else None),
            *marks.notes(),
            *self.notes,
        ]
        if factors := sorted({factor for _, factor in texts if factor and factor != self.document.factor}):
            notes.append(f"The values were multiplied by {listed(factors)}, as printed in front of them.")
        places: list[Place] = [((), (0,), (0,))] * len(texts)
        if self.layout or self.first.caption:
            places = placing.places(self.frames, self.convention, self.document.remarks)
        if self.document.long:
            reading = self._streamed(places, options)
        elif (names := self._unusual_names()) and places == sorted(places):
            ranks = labels.likely_order(names) or []
            reading = self._as_printed(numbers, list(product([()], ranks, ranks)), names, options)
        elif self._keeps_its_order(places):
            reading = self._as_printed(numbers, places, self.first.top or self.first.side, options)
        else:
            reading = self._obeyed(numbers, places, options)
        ambiguity = self._other_marks(doubt) if (doubt := marks.doubt()) else reading.ambiguity
        return replace(reading, notes=(*notes, *reading.notes), ambiguity=ambiguity)

    def _other_marks(self, doubt: str) -> Ambiguity:
        commas = {digits for cell in self.cells for digits in _WITH_COMMA.findall(cell.text)}

        def marked(mark: str) -> str:
            return _WITH_COMMA.sub(
                lambda at: at[0].replace(",", mark) if at[0] in commas else at[0], self.document.text
            )

        thousands = marked("") if all(each[-4:-3] == "," for each in commas) else ""
        taken = Alternative("decimals", text=marked("."), advice="write decimals with a point")
        return Ambiguity(
            doubt, (taken, Alternative("thousands", text=thousands, advice="remove their separators"))
        )

    def _unusual_names(self) -> list[str]:
        """Names out of order that may be a matrix's axes: c, b, a above it, or z, y, x in a title."""
        size, words = len(self.rows), self.document.remarks[:200]
        if len(self.frames) > 1 or self.layout != (size, size) or self.convention in conventions.FOR_BLOCKS:
            return []
        if labels.likely_order(names := self.first.top or self.first.side):
            return [] if labels.of_side(names) else names
        runs = [words[at : at + size] for at in range(len(words) - size + 1) if size in (3, 4)]
        runs = [run for run in runs if sorted(map(str.lower, run)) == list("wxyz"[-size:])]
        orders = [labels.likely_order(run) or [] for run in runs]
        return runs[0] if runs and all(order != sorted(order) for order in orders) else []

    def _keeps_its_order(self, places: list[Place]) -> bool:
        """A matrix does that has the same names above and beside it, or names such as xy on one side."""
        top, side = self.first.top, self.first.side
        is_square = len(self.frames) == len(set(self.layout)) == 1
        is_named = (
            top == side != []
            or (_spells_entries(places) and not (top and side))
            or bool(placing.voigt_places(top or side))
        )
        return is_square and is_named and self.convention not in conventions.FOR_BLOCKS

    def _as_printed(
        self, numbers: Printed, places: list[Place], headings: list[str], options: Options
    ) -> Reading:
        reading = shaping.from_shaped(numbers, self.layout, replace(options, dimension=len(self.rows)))
        problem = f"The labels {quoted(' '.join(headings), 60)} may say where the numbers go."
        if options.dimension == len(self.rows):
            return reading
        if placing.voigt_places(headings):
            return shaping.asking(reading, problem, *shaping.in_conventions(conventions.FOR_MATRICES))
        if places == sorted(places) and not _spells_entries(places):
            return reading
        try:
            obeyed = self._obeyed(numbers, places, options)
        except InputError:
            return reading
        if options.dimension or obeyed.tensor == reading.tensor:
            return obeyed
        text, advice = str(obeyed.tensor.to_array().tolist()), "sort the rows and columns"
        other = Alternative("a matrix in the labels' order", text=text, advice=advice)
        return shaping.asking(
            reading, problem, other if obeyed.tensor.order == 2 else shaping.described(obeyed.tensor)
        )

    def _obeyed(self, numbers: Printed, places: list[Place], options: Options) -> Reading:
        order = sorted(range(len(places)), key=places.__getitem__)
        is_moved = order != sorted(order)
        try:
            if _spells_entries(places):
                reading = self._spelled(numbers, places, options)
            else:
                reading = self._in_turn(numbers.taken(np.array(order)), len(places[0][0]), options)
        except ChoiceNeeded as choice:
            if (
                choice.option != "symmetrize"
                or not is_moved
                or sorted(self.first.top) == sorted(self.first.side) != []
            ):
                raise
            # Averaging would mix up entries, if another side is out of order too.
            raise InputError(
                f"{choice.problem} Label both the rows and the columns alike, or sort them."
            ) from None
        return replace(reading, notes=("The labels gave the order of the numbers.",) * is_moved + reading.notes)

    def _spelled(self, numbers: Printed, places: list[Place], options: Options) -> Reading:
        """Each number is the entry that its labels spell. One row of them is a table on its side."""
        is_row = len(self.rows) == 1
        indices = [column if is_row else index + row + column for index, row, column in places]
        is_alike = len(set(map(len, indices))) == 1 and max(map(max, indices)) < 9999 and self.widths[0] > 1
        if not is_alike or not (is_row or labels.is_complete(indices)):
            raise self._refusal("are not all the entries that their labels call for. Give one whole tensor.")
        unique = [tuple(sorted(index)) for index in indices]
        if sorted(unique) == kurtosis.indices_of("lexicographic"):
            return conventions.from_list(numbers.values, numbers.fractions(), options, unique)
        names = (
            ["".join(takewhile(str.isalpha, labels.split(each)[0])) for each in self.first.top]
            if is_row
            else []
        )
        notes = () if labels.is_complete(indices) else ("Entries with no column are 0.",)
        lines = np.array([cell.line.number for cell in self.cells])
        return table.from_listing(
            Listing(np.array(indices, np.int16) + 1, numbers, lines, notes, None, names), options
        )

    def _in_turn(self, numbers: Printed, slice_order: int, options: Options) -> Reading:
        count, widths, size = len(self.cells), self.widths, self.document.size
        if size and not options.dimension and size.sides in shaping.cubes(count):
            options = replace(options, dimension=size.sides[0])
        if sorted(numbers.texts) == kurtosis.ORDERS["lexicographic"].split():
            raise self._refusal("are indices with no values. Give each its value.")
        # Rows of unequal length are one long row that was wrapped, or else an array that lost some numbers.
        is_wrapped = not self.layout and (self.first.marked or widths[:-1] == [max(widths)] * (len(widths) - 1))
        is_run = (is_wrapped or self.first.wrapped) and shaping.cubes(count)
        shape = (widths[0],) * (2 + slice_order) if slice_order else self.layout
        is_plain = self.convention not in conventions.FOR_BLOCKS
        if is_plain and (self.is_list or is_run):
            shape = (count,)
        elif is_plain and shape and not shaping.cubes(count, shape):
            # Full lines may be a wrapped row too, if that is symmetric as it stands.
            if found := shaping.symmetric_in(numbers, shaping.cubes(count), options):
                return found[0]
            conventions.ask_about(shape)
            shape = ()
        if shape:
            return shaping.from_shaped(numbers, shape, options)
        if count == 21 and self.convention in conventions.FOR_MATRICES:
            raise self._refusal("are a triangle in an order that differs by program. Give the 6 × 6 matrix.")
        raise self._refusal(
            "are no table of indices and values, and no whole array. Check that none is missing."
        )

    def _streamed(self, places: list[Place], options: Options) -> Reading:
        """A long text is plain numbers, which are read at the speed of C."""
        document, first, of_samples = self.document, self.first, self.convention in conventions.MOMENTS
        if nested.too_many_words(document.body):
            raise InputError(shaping.TOO_MANY)
        if first.marked or document.factor or places != sorted(places) or (first.side and not of_samples):
            raise InputError("Past 300,000 characters, give an array as plain numbers or in nested brackets.")
        has_top = bool(first.top) and first.header is document.rows[0]
        parts = blocks(document.body, document.body.find("\n") * has_top, _SEPARATOR)
        words = chain.from_iterable(part.replace(",", " ").replace(";", " ").split() for part in parts)
        numbers = read_numbers(words, lambda at: f"Number {at + 1:,}")
        count, width = len(numbers.values), self.widths[0] + bool(first.side)
        if of_samples and count == width * (sum(1 for _ in document.numbered()) - has_top):
            return conventions.from_array(numbers.values.reshape(-1, width)[:, bool(first.side) :], options)
        shape = (count // width, width) if len(self.rows) > 1 else (count,)
        if of_samples or prod(shape) != count:
            raise InputError(f"The {count:,} numbers do not fill rows of {width}. Check that none is missing.")
        return shaping.from_shaped(numbers, shape, options)

    def _refusal(self, fault: str) -> InputError:
        """It names the odd line out, if there is one."""
        usual = max(set(self.widths), key=self.widths.count)
        odd = [row for row in self.rows if len(row) != usual]
        if len(odd) == 1 < len(self.rows) - 1:
            where = f"Line {odd[0][0].line.number} has {len(odd[0])} numbers, and the others have {usual}"
            return InputError(f"{where}. Together they {fault}")
        return InputError(f"The {len(self.cells):,} numbers from line {self.cells[0].line.number} on {fault}")


def _spells_entries(places: list[Place]) -> bool:
    """Whether a label holds several indices, as xy does."""
    return max(map(len, places[0][1:])) > 1
