"""Every grammar is tried on a text. If none fits, the one that came furthest gives the message."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import islice

from solvers.basics.ambiguity import Alternative
from solvers.basics.errors import ChoiceNeeded, InputError
from solvers.basics.text import numbered_lines
from solvers.formats.common.options import Options, Reading
from solvers.formats.measured import conventions, harmonics
from solvers.formats.tables import block, entries, header, nested, placing, shaping, table
from solvers.formats.tables.block import Block
from solvers.formats.tables.document import Document
from solvers.formats.tables.header import Header
from solvers.formats.tables.lines import cut, fields, read_line, share_of_numbers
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
    | ^[^\s,;\[]*\^\S*+$                                                               # 9^9
    | ^(?: [-\d./]++\ ?[a-df-z]\w*+ | [-\d./\ ]*+(?:[a-z](?:_?\d++\ ?|[₀-₉]++\ ?|\ |$)){2,12} )$  # 2uv, u1 u2
    """,
    re.VERBOSE,
)
# How a row with a label begins: "x,1.5" or "x 1.5 2".
_LABELLED_ROW = re.compile(r"""(?!\d)(?:[\w"' ]*+[,;\t]|\w++ ++-?[\d.]++(?: |$))""")
_ZERO = re.compile(r"\W*+(?:\w.{0,20}=)?\s*+0\s*+")


class Attempt:
    """What one grammar makes of the text. `reach` is the share of it that the grammar accounts for."""

    def __init__(self, reach: float, read: Callable[[Options], Reading], options: Options) -> None:
        self.reach, self.read, self.error = reach, read, InputError()
        self.reading: Reading | None = None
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
    if options.convention in placing.IN_VOIGT_ORDER:
        placing.check_notation(document.remarks)
    if options.suffix in (".csv", ".tsv") and (error := document.empty_cell(only_if_unseen=True)):
        raise error
    names = header.find(document)
    reach = 0 if document.nested else table.reach(document, names, options)
    is_table = (document.long and reach > 0.7) or (names.names_value and len(names.names) > 2)
    blocks = block.candidates(document, options.convention, is_table=is_table)
    if document.nested and not blocks:
        attempts.append(lists := Attempt(_BRACKETS, partial(nested.read, document, document.nested), options))
        if lists.reading:
            return lists.reading

    arrays = {each: _try_block(each, options) for each in blocks}
    framed, array = _first_that_fits(arrays)
    if array and framed and not _may_be_a_table(framed, names):
        return array
    if not blocks or ((reach or array) and not any(each.has_words_on_both_sides for each in blocks)):
        attempts.append(rows := Attempt(reach, partial(table.read, document, names), options))
        if rows.reading:
            is_settled = (
                options.dimension or options.convention or names.names_indices or len(document.rows) == 1
            )
            return _beside_an_array(rows.reading, array) if array and not is_settled else rows.reading
    if array and framed and (framed.is_list or not (framed.first.side or len(framed.rows) == 1)):
        return array

    attempts += [each for each in reversed(arrays.values()) if not each.reading]
    furthest = max(attempts, key=lambda attempt: attempt.reach)
    if options.symmetrize:  # Blocks were tried as they stand.
        return furthest.read(options)
    raise (type(furthest.error) is InputError and document.empty_cell()) or furthest.error


def _try_block(array: Block, options: Options) -> Attempt:
    reach = _LABELS if array.is_labelled else _SOME_NUMBERS
    attempt = Attempt(reach, array.read, replace(options, symmetrize=False))
    if array.is_list or "not symmetric" in str(attempt.error):
        attempt.reach = max(reach, _A_SHAPE if min(array.layout, default=0) > 2 else _A_SMALL_SHAPE)
    attempt.reach *= share_of_numbers([cell.text for row in array.rows for cell in row[:5]]) ** 2
    return attempt


def _first_that_fits(arrays: dict[Block, Attempt]) -> tuple[Block, Reading] | tuple[None, None]:
    fits = [(each, attempt.reading) for each, attempt in arrays.items() if attempt.reading]
    if len({reading.tensor for each, reading in fits if not each.first.numbered}) > 1:
        raise InputError(
            "The commas may mark decimals or part the numbers. Put the array in nested brackets, and write "
            "decimals with a point."
        )
    return fits[0] if fits else (None, None)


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
    """Terms count for it, and lines of another kind against it. Constants below it count neither way.

    Where most lines begin as labelled rows do, it is tried, but any other grammar's message comes first.
    """
    lines = [read_line(*line) for line in islice(numbered_lines(text[:200_000]), 5_000)]
    lines = [line for line in lines if line.text][:200]
    if len(lines) == 1 and _ZERO.fullmatch(lines[0].text):
        return 1
    terms = others = 0
    for line in lines:
        has_columns = len(fields(line.text)) > 2 and not set(line.text) & set("=([{:*+²³⁴")
        is_row = "^" not in line.text and (has_columns or share_of_numbers(cut(line.text[:500])) > 1 / 2)
        if not is_row and _POLYNOMIAL.search(line.text) and not entries.is_entry(line.text):
            terms += 1 + line.text.count("+") + line.text.count(" - ")
        else:
            others += "=" not in line.text
    rows = sum("^" not in line.text and bool(_LABELLED_ROW.match(line.raw.strip())) for line in lines)
    return -1 if terms and rows > max(1, len(lines) / 2) else terms / max(1, terms + others)


def _beside_an_array(reading: Reading, array: Reading) -> Reading:
    if reading.ambiguity or array.tensor == reading.tensor:
        return reading
    label, text = f"the array, {shaping.described(array.tensor).label}", str(array.tensor.to_array().tolist())
    other = Alternative(label, text=text, advice="put the numbers in brackets")
    return shaping.asking(reading, "Each row is an index and a value, but the rows are also an array.", other)
