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
from solvers.formats.tables import entries, placing
from solvers.formats.tables.document import Document
from solvers.formats.tables.gathering import gather, surplus_cell
from solvers.formats.tables.header import Header
from solvers.formats.tables.lines import Line
from solvers.formats.tables.listing import Listing, from_sparse_rows, from_unique_rows
from solvers.formats.tables.shaping import asking, in_conventions
from solvers.tensors.tensor import Tensor

NAME = "table"
_ROWS_AT_ONCE = 50_000
_ADD_HEADER = "If it is a table of entries, add a header that names each column, such as “i,j,k,value”."
_EXPONENTS = "The rows look like exponents or monomials with coefficients, not entries. Give μ as a polynomial."


def reach(document: Document, header: Header, options: Options) -> float:
    """The share of the lines that are rows. One of value 0, or one that only begins as a row, counts less."""
    shares = [_likeness(line, options.convention in conventions.FOR_BLOCKS) for line in document.rows[:200]]
    share, widths = sum(shares) / max(1, len(shares)), {len(line.cells) for line in document.rows[:4]}
    if set(shares) <= {0.4, 1} and share < 0.7 and widths == {6} and len(shares) in (1, 3) and not header.names:
        return 0  # Six numbers or 3 × 6, which mostly end in 0, are measured ones.
    return 1 if header.names_value or min(shares, default=0) > 1 / 3 else share


def _likeness(line: Line, of_constants: bool) -> float:
    _, found = entries.parse(line.text)
    index, is_assignment = found[0].label.axes if found else (), "=" in line.text
    if of_constants and not is_assignment and (len(index) != 2 or max(index) > 6):
        return 0
    if 2 <= len(index) <= MAX_ORDER and entry_count(len(index), max(*index, 1)) <= MAX_UNIQUE_ENTRIES:
        return 0.4 if is_zero(found[0].value) else 1
    return 1 / 3 if (found and len(line.cells) < 6) or is_assignment or surplus_cell(line) else 0


def read(document: Document, header: Header, options: Options) -> Reading:
    names = [name.lower() for name in header.names] or [""]
    if names[0] in ("monomial", "term"):
        raise InputError(_EXPONENTS)
    listing = gather(document, header)
    if options.suffix == ".tns":  # Only the extension tells FROSTT's rows from a table's.
        return from_sparse_rows(listing, options, "FROSTT")
    stated = options.convention in placing.IN_VOIGT_ORDER and placing.stated_order(document.remarks)
    if stated and stated != sorted(stated):
        raise InputError("A title or comment gives another order than Voigt's. Give the constants as a matrix.")
    order, first = listing.indices.shape[1], document.rows[0].cells
    is_bare = (
        len(names) != order + 1 and not header.names_indices and len(first) > order and is_number(first[0])
    )
    if is_bare:
        has_words = any(len(row.cells) == 2 and row.cells[0].isdigit() for row in document.rows[:200])
        if has_words and listing.indices.max() > 9:
            raise InputError(
                f"Line {listing.lines[0]} has more columns than others. Write a product as 2*sqrt(3)."
            )
        if doubt := not _may_be_exponents(listing) and _doubt(listing):
            raise InputError(f"From line {listing.lines[0]}, {doubt} {_ADD_HEADER}")
        note = f"Each row was taken as {order} indices and a value."
        listing = replace(listing, notes=(*listing.notes, note))
    try:
        reading = from_listing(listing, options, is_bare=is_bare)
    except ChoiceNeeded as choice:
        if choice.option == "symmetrize" and _may_be_exponents(listing):
            raise InputError(_EXPONENTS) from None
        raise
    if names[-1].startswith("coef") and _may_be_exponents(listing):
        raise InputError(_EXPONENTS)
    return reading


def from_listing(listing: Listing, options: Options, *, is_bare: bool = False) -> Reading:
    """Entries, or a crystal's constants, such as C11 and C44, if the convention says so."""
    constants = listing.constants()
    if constants and options.convention in (*conventions.FOR_MATRICES, conventions.PIEZO):
        reading = conventions.from_constants(list(zip(constants, listing.numbers.texts, strict=True)), options)
        return replace(reading, notes=(*listing.notes, *reading.notes))
    if options.convention in conventions.FOR_MATRICES and listing.indices.shape[1] == 4:
        raise InputError(
            f"Line {listing.lines[0]} has 4 indices, but the convention is for a 6 × 6 matrix. Give that, or "
            "constants in Voigt's notation, such as C12 for C1122."
        )
    reading = from_unique_rows(listing, options, NAME)
    is_settled = options.dimension or options.convention or not listing.names
    other = None if is_settled else _other_reading(listing, is_bare)
    return asking(reading, other[0], *other[1]) if other else reading


def _other_reading(listing: Listing, is_bare: bool) -> tuple[str, list[Alternative]] | None:
    """What else the rows are likely to be, and why. They are bare if they are only numbers, with no header."""
    indices, texts, names = listing.indices, listing.numbers.texts, sorted(set(listing.names) - {""})
    unused = indices.max() + 1 - indices.min() - len(np.unique(indices))
    is_sorted = (np.diff(indices) >= 0).all()
    # A piezoelectric e is like a d. A diffusion tensor D, or a small matrix with its diagonal, is neither.
    usual = conventions.for_labels([each.replace("e", "d") for each in listing.constants()])
    is_small = indices.max() <= 3 and (names == ["D"] or np.sum(np.diff(indices) == 0) >= indices.max())
    if usual and indices.max() <= 6 and not is_small:
        return "The names are those of a crystal's constants, in Voigt's notation.", in_conventions(usual)
    if len({name.lower() for name in names}) > 1:
        apart = [
            Alternative(f"{name}'s entries", {}, listing.text(name), "remove the others") for name in names
        ]
        return f"The entries have different names, {listed(names)}.", apart[:4]
    # Entries leave no axis out, and their indices are sorted, or else orderings of one.
    if _may_be_exponents(listing) and (unused or not (is_sorted or not np.ptp(np.sort(indices), axis=0).any())):
        monomials = ("".join(f" x{axis}^{power}" for axis, power in enumerate(row, 1)) for row in indices)
        text = " + ".join(f"({value}){monomial}" for value, monomial in zip(texts, monomials, strict=False))
        other = Alternative("exponents and coefficients", {}, text, "give μ as a polynomial")
        return "Every row's indices have the same sum, as a monomial's exponents do.", [other]
    is_square = len(indices) == indices.shape[1] + 1 and is_bare and all(map(str.isdigit, texts))
    if is_square and (unused > 1 or not (is_sorted or indices.all())):
        text = str([[*index, int(value)] for index, value in zip(indices.tolist(), texts, strict=True)])
        other = Alternative("a square, averaged", {"symmetrize": True}, text, "make it symmetric")
        return "The rows may also be a matrix that is not symmetric.", [other]
    return None


def _may_be_exponents(listing: Listing) -> bool:
    sums = listing.indices.sum(axis=1)
    return len(sums) > 1 and sums.min() == sums.max() >= 2 and not listing.indices.all()


def _doubt(listing: Listing) -> str:
    """Why bare numbers that pass for a table are more likely something else, if they are."""
    indices, texts, (count, order) = listing.indices, listing.numbers.texts, listing.indices.shape
    first, others = indices[:, 0], indices[:, 1:]
    is_untidy = 2 * np.count_nonzero(listing.numbers.values) < count or (np.diff(indices) < 0).any()
    repeats = count - len(np.unique(indices[:9], axis=0))
    if (order == 8 and count in (2, 3) and is_untidy) or (order == 2 and count in (8, 9) and repeats > 1):
        return (
            "this looks like an unfolded array that is cut short or not symmetric. Put it in nested brackets."
        )
    # Distinct numbers that run well past the other indices, or that alone start from 0.
    if count > 2 and order > 2 and len(np.unique(first)) == count:
        counts = first.min() <= 1 and np.ptp(first) == count - 1
        alone = first.min() == 0 and others.all() and (others[:, 0] == others[:, 1]).any()
        if (counts and (alone or first.max() > others.max() + 1)) or first.max() > 2 * others.max() + 2:
            return "the first column may number the rows. If so, remove it."
    if count > 1 and [*indices[0].tolist(), texts[0]] == [*range(order), str(order)]:
        return "the first row may number the columns. If so, remove it."
    if count > 1 and any(
        min(each) >= 111 and set(str(each)) <= set("[123, ]") for each in indices[:50].T.tolist()
    ):
        return "a column holds whole indices such as 112, beside further columns. Give one index in each row."
    split_decimals = not indices[:, -1].any() and indices[:, :-1].all() and count > 2
    if all(map(str.isdigit, texts)) and (split_decimals or any(text[0] == "0" != text for text in texts)):
        return "the last comma of a row may be a decimal comma. If so, write it as a point."
    return ""


def write(tensor: Tensor) -> bytes:
    """The non-zero unique entries, and the last even if it is 0, as the largest index gives the dimension."""
    ranks = np.flatnonzero(np.append((values := stored_entries(tensor))[:-1], 1))
    indices = indexing.sorted_indices(tensor.order, tensor.dimension)

    def lines(chosen: np.ndarray) -> Iterator[str]:
        for index, value in zip((indices[chosen] + 1).tolist(), values[chosen].tolist(), strict=True):
            yield f"{','.join(map(str, index))},{value!r}\n"

    sizes.check_sample(lines(ranks[sizes.sample(len(ranks))]), len(ranks))
    # As a comment, the header does not stop `numpy.loadtxt`.
    header = "# " + "".join(f"i{axis + 1}," for axis in range(tensor.order)) + "value\n"
    parts = (
        "".join(lines(ranks[start : start + _ROWS_AT_ONCE])) for start in range(0, len(ranks), _ROWS_AT_ONCE)
    )
    return (header + "".join(parts)).encode()
