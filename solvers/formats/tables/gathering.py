"""The rows of a table or a sparse file, gathered into a listing."""

import re
from array import array
from collections.abc import Iterator
from itertools import islice

import numpy as np

from solvers.basics.errors import InputError, quoted
from solvers.basics.indexing import Index, entry_count
from solvers.basics.limits import MAX_FULL_ENTRIES, MAX_UNIQUE_ENTRIES, check_shape
from solvers.formats.common.printed import DecimalMarks, is_number, read_numbers, scaled
from solvers.formats.tables import entries, labels, titles
from solvers.formats.tables.document import Document, no_row
from solvers.formats.tables.entries import Entry
from solvers.formats.tables.header import Header, width
from solvers.formats.tables.lines import DIVIDERS, PADDING, Line, cut, read_line
from solvers.formats.tables.listing import Listing

ROW_NUMBERS = "The first column was taken to number the rows."
_BATCH = 500


def gather(document: Document, header: Header) -> Listing:
    if not document.rows:
        for title in document.titles:
            if wrapped := re.match(r"(.+?) ?[\[{<]+ ?-?[\d.]+[ ,|&]+-?\d", title.text[:999]):
                raise InputError(
                    f"Line {title.number}: {quoted(wrapped[1])} is no part of an array. Give the lists alone."
                )
        words = "".join(f", only words such as {quoted(title.text)}" for title in document.titles[-1:])
        raise InputError(
            f"No entries were found{words}. Give a polynomial, an array in nested brackets, or a row "
            "for each entry, such as “1,1,2,0.5” or “a112 = 0.5”."
        )
    return _Gatherer(document, header).listing()


class _Gatherer:
    """Reads rows one by one, and refuses a shape past the limits at the first row that shows it."""

    def __init__(self, document: Document, header: Header) -> None:
        self.document, self.header = document, header
        self.indices, self.lines, self.names = array("h"), array("q"), list[str]()
        self.order, self.largest = 0, 2
        self.lead_ins, self.marks, self.row_numbers = list[tuple[int, str]](), DecimalMarks(), set[str]()
        self.counters, self.value_first = header.columns(document.rows[0])
        self.surplus = width(document.rows[0].text) - len(header.names)

    def listing(self) -> Listing:
        is_header = (
            len(self.header.names) > 1 and self.surplus in (0, 1) and "=" not in self.document.rows[0].text
        )
        notes = [*self.document.notes(self.header.line if is_header else None)]
        numbers = read_numbers(self._values(), lambda row: f"Line {self.lines[row]}")
        if doubt := self.marks.doubt():
            raise InputError(f"{doubt} Use one decimal mark, a point, and no thousands separator.")
        notes += titles.left_out(self.lead_ins, "was read without") + self.marks.notes()
        if self.counters:
            notes.append(ROW_NUMBERS)
        if self.value_first:
            notes.append(f"The {'next' if self.counters else 'first'} column was taken as the values.")
        indices = np.frombuffer(self.indices, np.int16).reshape(-1, self.order)
        lines = np.frombuffer(self.lines, np.int64)
        names = self.names if len(self.names) == len(numbers.texts) == len(lines) else []
        return Listing(indices, numbers, lines, tuple(notes), self.document.size, names)

    def _values(self) -> Iterator[str]:
        stream = self.document.numbered()
        while batch := list(islice(stream, _BATCH)):
            yield from self._plain_values(batch) or self._typed_values(batch)
            if len(self.lines) > MAX_FULL_ENTRIES:
                raise InputError("The file is past the limit of 20 million rows. List each entry once.")

    def _plain_values(self, batch: list[tuple[int, str]]) -> list[str] | None:
        """Many rows at once, if they are as programs write them and hold nothing new to check."""
        if not self.order or self.counters or self.value_first or self.document.factor:
            return None
        numbers, lines = zip(*batch, strict=True)
        text = "\n".join(lines) + "\n"
        mark = next((mark for mark in ",;\t" if mark in lines[0]), " ")
        row = f"[0-9]{{1,4}}+{mark}" * self.order + r"[-+.eE0-9]++\n"
        # An atomic group, because Python before 3.11.5 gets the possessive form (?:…)*+ wrong.
        if not re.fullmatch(f"(?>(?:{row})*)", text) or (not self.marks.point and "." in text):
            return None
        cells = text.replace(mark, " ").split()
        values = cells[self.order :: self.order + 1]
        del cells[self.order :: self.order + 1]
        indices = array("h", map(int, cells))
        if entry_count(self.order, max(indices)) > MAX_UNIQUE_ENTRIES:
            return None
        self.indices += indices
        self.lines.extend(numbers)
        return values

    def _typed_values(self, batch: list[tuple[int, str]]) -> Iterator[str]:
        for number, raw in batch:
            line = read_line(number, raw)
            for (name, index), value in self._entries(line):
                if len(index) != self.order or max(index) > self.largest:
                    self._check_index(number, index)
                self.indices.extend(index)
                self.lines.append(number)
                if not self.document.long:
                    self.names.append(name)
                yield scaled(self.marks.with_point(value, number, line.text), self.document.factor)

    def _entries(self, line: Line) -> list[Entry]:
        if not line.text or (self.header.names and self.header.line and line.text == self.header.line.text):
            return []
        lead_in, found = entries.parse(self._rearranged(line))
        has_words = any(map(str.isalnum, lead_in))
        if not found or (has_words and len(cut(lead_in)) > 1 and not titles.is_title(lead_in)):
            raise surplus_cell(line) or no_row(line)
        titles.check_no_factor(line.number, lead_in)
        if has_words:
            self.lead_ins.append((line.number, lead_in))
        return found

    def _rearranged(self, line: Line) -> str:
        """The row without the columns that number it, and with its value last."""
        text = line.text
        for _ in range(self.counters):
            number, text = _first_cell(text)
        # Where the header shows no place for row numbers, only their being distinct tells them from indices.
        if self.counters and self.surplus and not self.header.empty_corner:
            if number in self.row_numbers:
                raise InputError(
                    f"Line {line.number} has more columns than the header names, and the first does not "
                    "number the rows. Name every column."
                )
            self.row_numbers.add(number)
        return ";".join(_first_cell(text)[::-1]) if self.value_first else text

    def _check_index(self, number: int, index: Index) -> None:
        if self.order and len(index) != self.order:
            raise InputError(
                f"Line {number} has {len(index)} indices, but line {self.lines[0]} has {self.order}. "
                "Give every row the same number of indices, and a value."
            )
        if not self.order and self.document.long:
            # Sorted rows end with the largest index, so a long file past the limits need not be read through.
            _, last = entries.parse(self.document.body[-200:].rstrip().partition("\n")[2].rpartition("\n")[2])
            if last and len(last[0].label.axes) == len(index):
                check_shape(len(index), max(2, *last[0].label.axes))
        self.order, self.largest = len(index), max(self.largest, *index)
        try:
            check_shape(self.order, self.largest)
        except InputError as error:
            raise InputError(f"Line {number}: {error}") from None


def _first_cell(text: str) -> tuple[str, str]:
    """The first cell, and the others."""
    divider = next((mark for mark in DIVIDERS if mark in text), "")
    first = text.partition(divider)[0] if divider else "".join(cut(text, decimal_commas=" " in text)[:1])
    first = first if divider or first.count(",") < 2 or text.startswith('"') else cut(text)[0]
    return first, text[text.find(first) + len(first) :].removeprefix('"').lstrip(PADDING)


def surplus_cell(line: Line) -> InputError | None:
    """The refusal for a row that goes on after its value."""
    cells = cut(line.text[:999], decimal_commas=";" in line.text)[:30]
    for place, value in enumerate(cells[1:-1], 1):
        label = labels.of_entry(" ".join(cells[:place]))
        if label and len(label.axes) > 1 and is_number(value) and not labels.of_entry(f"1 {value}"):
            return InputError(
                f"Line {line.number}: {quoted(cells[place + 1])} follows the value {quoted(value)}. Give one "
                "index and one value in each row, with no further column."
            )
    return None
