"""Every grammar is tried on a text. If none fits, the one that came furthest gives the message."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import NoReturn

from solvers.basics.ambiguity import Alternative
from solvers.basics.errors import ChoiceNeeded, InputError
from solvers.basics.text import numbered_lines
from solvers.formats.common.options import Options, Reading
from solvers.formats.measured import conventions, harmonics
from solvers.formats.tables import block, entries, frostt, header, labels, nested, placing, shaping, table
from solvers.formats.tables.block import Block
from solvers.formats.tables.document import Document
from solvers.formats.tables.header import Header
from solvers.formats.tables.lines import cut, read_line, share_of_numbers
from solvers.polynomials.constants import ValuesNeeded
from solvers.polynomials.form import read_form
from solvers.tensors.tensor import from_entries

# How far an array has come, beside the share of a table's lines that are rows. Plain numbers say little.
_SOME_NUMBERS, _A_SMALL_SHAPE, _A_SHAPE, _LABELS, _BRACKETS = 0.3, 0.49, 0.7, 0.9, 0.99
_POLYNOMIAL = re.compile(
    r"""
      (?:(?<![A-Za-z])|(?<=\\cdot)) (?:[xyz]+|[XYZ]+) (?![A-Za-z])                     # x, xyz
    | (?<![A-Za-z])(?<!\d(?=[eEdD][-+]))[^\W\d]\w{0,9} (?:_?[(\[{]\d{1,9}[)\]}])? [)\]}\ ]{0,3}
      (?: [\^*·⋅²³⁴-⁹] | \\cdot | [-+]\ ?\d{0,9}\ ?[^\W\d]\w{0,3}\b )                  # u^2, a*b, u1 u2 - u3 u4
    | \w[(\[][a-z]_?,[a-z_,\ ]++[)\]]\ ?:?=[^a-z]*+[a-z]                             # f(u, v) = uv
    | ^(?: [-\d./]++\ ?[a-df-z]\w*+ | [-\d./\ ]*+(?:[a-z](?:_?\d++\ ?|[₀-₉]++\ ?|\ |$)){2,12} )$  # 2uv, u1 u2
    """,
    re.VERBOSE,
)
_ZERO = re.compile(r"\W*+(?:\w.{0,20}=)?\s*+0\s*+")


class Attempt:
    """What one grammar makes of the text. `reach` is the share of it that the grammar accounts for."""

    def __init__(self, reach: float, read: Callable[[Options], Reading], options: Options) -> None:
        self.reach, self.read = reach, read
        self.reading: Reading | None = None
        self.error = InputError()
        try:
            self.reading = read(options)
        except InputError as error:
            self.error = error


def read(text: str, options: Options) -> Reading:
    """Of the readings that fit, a polynomial comes first, then an array that is surely one, then a table."""
    attempts = []
    if reach := _polynomial_reach(text):
        attempts.append(formula := Attempt(reach, partial(_read_polynomial, text), options))
        # It may only need an answer, though a constant's line, as "C11 = 165", is also a table's row.
        if formula.reading or (isinstance(formula.error, ChoiceNeeded | ValuesNeeded) and "=" in text):
            return formula.reading or formula.read(options)

    document = Document(text)
    if options.suffix in (".csv", ".tsv") and (error := _empty_cell(document, only_if_unseen=True)):
        raise error
    names = header.find(document)
    reach = 0 if document.nested else table.reach(document, names, options)
    tried = list(_arrays(document, names, reach, options))
    array, framed = next(((each.reading, framed) for each, framed in tried if each.reading), (None, None))
    if array and not (framed and _may_be_a_table(framed, names)):
        return array
    is_framed = any(each and each.has_words_on_both_sides for _, each in tried)
    if ((reach or array) and not is_framed) or not tried:
        read_table = frostt.read if options.suffix == ".tns" else table.read
        attempts.append(rows := Attempt(reach, partial(read_table, document, names), options))
        if rows.reading:
            is_settled = options.dimension or names.names_indices
            return _beside_an_array(rows.reading, array) if array and not is_settled else rows.reading
    if array and framed and (framed.is_list or not (framed.first.side or len(framed.rows) == 1)):
        return array

    failed = [*attempts, *(each for each, _ in reversed(tried) if not each.reading)]
    furthest = max(failed, key=lambda attempt: attempt.reach)
    if options.symmetrize:  # Arrays were tried as they stand.
        return furthest.read(options)
    raise (type(furthest.error) is InputError and _empty_cell(document)) or furthest.error


def _arrays(
    document: Document, names: Header, table_reach: float, options: Options
) -> Iterator[tuple[Attempt, Block | None]]:
    """The attempts to read an array, each with its block unless brackets give the shape."""
    blocks, strict = list[Block](), replace(options, symmetrize=False)
    is_headed = names.names_value and len(names.names) > 2 and options.convention not in conventions.MOMENTS
    if not (document.long and (table_reach > 0.7 or document.nested)):
        try:
            blocks = [
                each
                for each in block.candidates(document, options.convention)
                if each.first.marked or not is_headed
            ]
        except InputError as error:
            yield Attempt(_SOME_NUMBERS, partial(_refuse, error), options), None
    if document.nested:
        is_ordered = options.convention in placing.IN_VOIGT_ORDER and placing.stated_order(document.remarks)
        blocks = [
            each
            for each in blocks
            if (is_ordered or (len(each.first.top) > 1 and labels.of_side(each.first.top)))
            and not each.first.numbered
        ]
        if not blocks:
            yield Attempt(_BRACKETS, partial(nested.read, document, document.nested), options), None
    plain = set()
    for each in blocks[: 1 if document.long else None]:
        attempt = Attempt(_LABELS if each.is_labelled else _SOME_NUMBERS, each.read, strict)
        if each.is_list or "not symmetric" in str(attempt.error):
            attempt.reach = max(attempt.reach, _A_SHAPE if min(each.layout, default=0) > 2 else _A_SMALL_SHAPE)
        attempt.reach *= share_of_numbers([cell.text for row in each.rows for cell in row[:5]]) ** 2
        plain |= {attempt.reading.tensor} if attempt.reading and not each.first.numbered else set()
        yield attempt, each
    if len(plain) > 1:
        raise InputError(
            f"Line {document.start}: the commas may mark decimals or part the numbers. Put the array in "
            "brackets, and write decimals with a point."
        )


def _refuse(error: InputError, options: Options) -> NoReturn:
    raise error


def _may_be_a_table(array: Block, names: Header) -> bool:
    """Whether a block that fits is yet a table, if that fits too."""
    if array.is_labelled or array.document.long or array.convention in conventions.MOMENTS:
        return False
    rows = [entries.parse(line.text)[1] for line in array.document.rows]
    if not all(rows) or (array.convention in harmonics.BASES and len(rows) == 1):
        return False
    if array.is_list or (len(names.names) > 2 and not names.is_comment):
        return True
    if array.first.numbered:
        return sum(array.layout) <= 8
    # Rows such as "1 1 1 2" and "1 2 2 5" happen to be a symmetric array, but are tidy as no array is.
    indices = {row[0].label.axes for row in rows}
    is_sorted = array.convention == conventions.PIEZO or all(list(each) == sorted(each) for each in indices)
    is_tidy = is_sorted and len(indices) == len(rows) and all(map(all, indices))
    return len(set(array.layout)) > 1 and (is_tidy or len(array.cells) <= 4)


def _read_polynomial(text: str, options: Options) -> Reading:
    form = read_form(text, dimension=options.dimension, homogenize=options.homogenize)
    return Reading(
        from_entries(form.order, form.dimension, form.at(options.omega), rounded=form.rounded),
        "polynomial",
        form.notes,
        polynomial=text.strip(),
        parameter=form.parameter,
        ambiguity=form.ambiguity,
        form=form,
    )


def _polynomial_reach(text: str) -> float:
    """Terms count for it, and lines of another kind against it. Constants below it count neither way."""
    lines = [read_line(*line) for line in islice(numbered_lines(text[:200_000]), 5_000)]
    lines = [line for line in lines if line.text][:200]
    if len(lines) == 1 and _ZERO.fullmatch(lines[0].text):
        return 1
    terms = others = 0
    for line in lines:
        is_numbers = "^" not in line.text and share_of_numbers(cut(line.text[:500])) > 1 / 2
        if not is_numbers and _POLYNOMIAL.search(line.text) and not entries.is_entry(line.text):
            terms += 1 + line.text.count("+") + line.text.count(" - ")
        else:
            others += "=" not in line.text
    return terms / max(1, terms + others)


def _beside_an_array(reading: Reading, array: Reading) -> Reading:
    if reading.ambiguity or array.tensor == reading.tensor or len(array.tensor.to_array().ravel()) <= 4:
        return reading
    label, text = f"the array, {shaping.described(array.tensor).label}", str(array.tensor.to_array().tolist())
    other = Alternative(label, text=text, advice="put the numbers in brackets")
    return shaping.asking(reading, "Each row is an index and a value, but the rows are also an array.", other)


def _empty_cell(document: Document, *, only_if_unseen: bool = False) -> InputError | None:
    """A cell that one row leaves empty and another fills. It goes unseen if every row leaves as many."""
    lines = [line for line in document.rows[:2000] if share_of_numbers(line.cells) > 1 / 2]
    text = "".join(line.raw for line in lines)
    mark = next((mark for mark in "\t;," if mark in text), None)
    if mark is None or set(text) & set('="[{('):
        return None
    rows = [
        {at for at, cell in enumerate(line.raw.split(mark)[:999]) if cell.strip()[:1] not in "#"}
        for line in lines
    ]
    used = set[int]().union(*rows)
    if only_if_unseen and (len(rows) < 3 or len(set(map(len, rows))) > 1):
        return None
    for line, row in zip(lines, rows, strict=True):
        if line is lines[0] and labels.of_side(line.cells):
            continue  # It may number the columns.
        # A short row has only lost its last separators.
        if empty := [
            at for at in used - row if at < max(row, default=0) or mark == "\t" or line.raw[-1] == mark
        ]:
            return InputError(
                f"Line {line.number} has an empty cell in column {min(empty) + 1}. Fill in every cell, even "
                "with a 0 or with an index that repeats the one above."
            )
    return None
