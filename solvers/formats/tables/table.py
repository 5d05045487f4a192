"""The grammar of a table: a row an entry, where one ordering of an index stands for all."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solvers.basics import indexing
from solvers.basics.ambiguity import Alternative
from solvers.basics.errors import ChoiceNeeded, InputError, listed
from solvers.basics.indexing import entry_count
from solvers.basics.limits import MAX_ORDER, MAX_UNIQUE_ENTRIES
from solvers.basics.storage import entries as stored_entries
from solvers.formats.common import sizes
from solvers.formats.common.options import Options, Reading
from solvers.formats.common.printed import is_number, is_zero
from solvers.formats.measured import conventions
from solvers.formats.tables import entries
from solvers.formats.tables.document import Document
from solvers.formats.tables.gathering import gather, surplus_cell
from solvers.formats.tables.header import Header
from solvers.formats.tables.lines import Line
from solvers.formats.tables.listing import Listing, from_unique_rows
from solvers.formats.tables.shaping import asking, in_conventions
from solvers.tensors.tensor import Tensor

NAME = "table"
_ROWS_AT_ONCE = 50_000
_ADD_HEADER = "If it is a table of entries, add a header that names each column, such as “i,j,k,value”."
_EXPONENTS = "The rows look like exponents or monomials and their coefficients, not entries."


def reach(document: Document, header: Header, options: Options) -> float:
    """The share of the lines that are rows. One of value 0, or one that only begins as a row, counts less."""
    if header.names_value:
        return 1
    shares = [_likeness(line, options) for line in document.rows[:200]]
    return 1 if shares and min(shares) > 1 / 3 else sum(shares) / max(1, len(shares))


def _likeness(line: Line, options: Options) -> float:
    _, found = entries.parse(line.text)
    index = found[0].label.axes if found else ()
    if (
        options.convention in conventions.FOR_BLOCKS
        and (len(index) != 2 or max(index) > 6)
        and "=" not in line.text
    ):
        return 0
    if 2 <= len(index) <= MAX_ORDER and entry_count(len(index), max(*index, 1)) <= MAX_UNIQUE_ENTRIES:
        return 0.4 if is_zero(found[0].value) else 1
    return 1 / 3 if (found and len(line.cells) < 6) or "=" in line.text or surplus_cell(line) else 0


def read(document: Document, header: Header, options: Options) -> Reading:
    names = [name.lower() for name in header.names]
    if names[:1] in (["monomial"], ["term"]):
        raise InputError(f"{_EXPONENTS} Give μ as a polynomial.")
    listing = gather(document, header)
    order = listing.indices.shape[1]
    is_bare = len(names) != order + 1 and not header.names_indices
    if _may_be_exponents(listing):
        if "".join(names[-1:]).startswith("coef"):
            raise InputError(f"{_EXPONENTS} Give μ as a polynomial.")
        return _beside_exponents(listing, options)
    if not (is_bare and len(document.rows[0].cells) > order and is_number(document.rows[0].cells[0])):
        return from_listing(listing, options)
    _check_bare_rows(listing, options)
    note = f"Each row was taken as {order} indices and a value."
    reading = from_listing(replace(listing, notes=(*listing.notes, note)), options)
    # Whole numbers in a square, with indices as untidy as a matrix's entries.
    unused = listing.indices.max() - len(np.unique(listing.indices))
    is_untidy = unused > 1 or not (_is_sorted(listing) or listing.indices.all())
    is_square = len(listing.indices) == order + 1 and all(map(str.isdigit, listing.numbers.texts))
    if is_square and is_untidy and not (options.dimension or options.convention):
        text = str([list(map(int, row)) for row in np.column_stack([listing.indices, listing.numbers.values])])
        other = Alternative("that matrix", {"symmetrize": True}, text, "make it symmetric")
        return asking(reading, "The rows may also be a matrix that is not symmetric.", other)
    return reading


def _beside_exponents(listing: Listing, options: Options) -> Reading:
    try:
        reading = from_listing(listing, options)
    except ChoiceNeeded as choice:
        raise (
            InputError(f"{_EXPONENTS} Give μ as a polynomial.") if choice.option == "symmetrize" else choice
        ) from None
    # Entries leave no axis out, and their indices are sorted, or else orderings of one.
    uses_every_axis = len(np.unique(listing.indices)) == listing.indices.max() + 1
    is_one_entry = not np.ptp(np.sort(listing.indices), axis=0).any()
    if options.dimension or options.convention or (uses_every_axis and (is_one_entry or _is_sorted(listing))):
        return reading
    terms = (
        f"({text})" + "".join(f" x{axis}^{power}" for axis, power in enumerate(index, 1))
        for index, text in zip(listing.indices.tolist(), listing.numbers.texts, strict=False)
    )
    other = Alternative("exponents and coefficients", text=" + ".join(terms), advice="give μ as a polynomial")
    return asking(reading, "Every row's indices have the same sum, as a monomial's exponents do.", other)


def from_listing(listing: Listing, options: Options) -> Reading:
    """Entries, or a crystal's constants, such as C11 and C44, if the convention says so."""
    indices, names = listing.indices, sorted({name for name in listing.names if name})
    constants = []
    if indices.shape[1] == 2 and len(listing.names) == len(indices):
        pairs = (indices + int(indices.min() == 0)).tolist()
        constants = [f"{name}{row}{column}" for name, (row, column) in zip(listing.names, pairs, strict=True)]
    if constants and options.convention in (*conventions.FOR_MATRICES, conventions.PIEZO):
        reading = conventions.from_constants(list(zip(constants, listing.numbers.texts, strict=True)), options)
        return replace(reading, notes=(*listing.notes, *reading.notes))
    reading = from_unique_rows(listing, options, NAME)
    if options.dimension or options.convention:
        return reading
    is_whole_matrix = (
        reading.tensor.dimension <= 3 and np.sum(indices[:, 0] == indices[:, 1]) > indices.max() - 1
    )
    if (
        constants
        and indices.max() <= 6
        and not is_whole_matrix
        and (usual := conventions.for_labels([each.replace("e", "d") for each in constants]))
    ):
        problem = f"Names such as {constants[-1]} are those of a crystal's constants, in Voigt's notation."
        return asking(reading, problem, *in_conventions(usual))
    if len({name.lower() for name in names}) > 1 and len(listing.names) == len(listing.numbers.texts):
        apart = (
            Alternative(f"{name} alone", text=listing.text(name), advice="remove the others")
            for name in names[:4]
        )
        return asking(reading, f"The entries have different names, {listed(names)}.", *apart)
    return reading


def _is_sorted(listing: Listing) -> bool:
    return bool((np.diff(listing.indices) >= 0).all())


def _may_be_exponents(listing: Listing) -> bool:
    sums = listing.indices.sum(axis=1)
    return len(sums) > 1 and sums.min() == sums.max() >= 2 and not listing.indices.all()


def _check_bare_rows(listing: Listing, options: Options) -> None:
    """Refuse bare numbers that pass for a table, but are more likely something else."""
    indices, texts, line = listing.indices, listing.numbers.texts, listing.lines[0]
    count, order = indices.shape
    mostly_zero = 2 * np.count_nonzero(listing.numbers.values) < count
    if order == 5 and count in (1, 3) and mostly_zero:
        if count == 1:
            conventions.from_list(np.zeros(6), None, replace(options, convention=None))
        conventions.ask_about((3, 6))
    repeats = count - len(np.unique(indices[:9], axis=0))
    if (order == 8 and count in (2, 3) and (mostly_zero or not _is_sorted(listing))) or (
        order == 2 and count in (8, 9) and repeats > 1
    ):
        raise InputError(
            f"From line {line}, this looks like an unfolded array, but it is cut short or not symmetric. "
            f"Put it in nested brackets. {_ADD_HEADER}"
        )
    if _begins_with_row_numbers(indices):
        raise InputError(
            f"The first column, from line {line}, may number the rows. If so, remove it. {_ADD_HEADER}"
        )
    if count > 1 and [*indices[0].tolist(), texts[0]] == [*range(order), str(order)]:
        raise InputError(f"Line {line} may number the columns. If so, remove it. {_ADD_HEADER}")
    columns = (set("".join(map(str, column))) for column in indices[:50].T.tolist() if min(column) >= 111)
    if count > 1 and any(digits <= set("123") for digits in columns):
        raise InputError(
            f"From line {line}, a column holds whole indices such as 112, beside further columns. Give one "
            f"index and one value in each row. {_ADD_HEADER}"
        )
    split_decimals = not indices[:, -1].any() and indices[:, :-1].all() and count > 2
    if all(map(str.isdigit, texts)) and (split_decimals or any(text[0] == "0" != text for text in texts)):
        raise InputError(
            f"The last comma of a row may be a decimal comma. If so, write it as a point. {_ADD_HEADER}"
        )


def _begins_with_row_numbers(indices: np.ndarray) -> bool:
    """Distinct numbers that run well past the other indices, or that alone start from 0."""
    first, others = indices[:, 0], indices[:, 1:]
    if len(first) < 3 or others.shape[1] < 2 or len(np.unique(first)) < len(first):
        return False
    counts = first.min() <= 1 and np.ptp(first) == len(first) - 1
    if counts and first.min() == 0 and others.all() and (others[:, 0] == others[:, 1]).any():
        return True
    return bool(first.max() > others.max() + 1 and (counts or first.max() > 2 * others.max() + 2))


def write(tensor: Tensor) -> bytes:
    """The non-zero unique entries, and the last even if it is 0, as the largest index gives the dimension."""
    ranks = np.flatnonzero(np.append(stored_entries(tensor)[:-1], 1))
    indices = indexing.sorted_indices(tensor.order, tensor.dimension)

    def lines(chosen: np.ndarray) -> Iterator[str]:
        for index, value in zip(
            (indices[chosen] + 1).tolist(), stored_entries(tensor)[chosen].tolist(), strict=True
        ):
            yield f"{','.join(map(str, index))},{value!r}\n"

    sizes.check_sample(lines(ranks[sizes.sample(len(ranks))]), len(ranks))
    # As a comment, the header does not stop `numpy.loadtxt`.
    header = "# " + "".join(f"i{axis + 1}," for axis in range(tensor.order)) + "value\n"
    parts = (
        "".join(lines(ranks[start : start + _ROWS_AT_ONCE])) for start in range(0, len(ranks), _ROWS_AT_ONCE)
    )
    return (header + "".join(parts)).encode()
