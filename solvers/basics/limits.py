"""How large an input may be. Each limit is checked before the memory that it guards is allocated."""

from solvers.basics.errors import InputError, whole_number
from solvers.basics.indexing import entry_count

MIN_ORDER, MAX_ORDER = 2, 12
MAX_UNIQUE_ENTRIES = 5_000_000
MAX_FULL_ENTRIES = 20_000_000
MAX_FILE_BYTES = 200_000_000
MAX_UPLOAD_BYTES = 20_000_000
MAX_POLYNOMIAL_LENGTH = 100_000
MAX_BRACKET_DEPTH = 50
MAX_CONSTANTS = 12
MAX_TRACKED_PAIRS = 20_000
# What a polynomial may cost to expand, in products of two terms: a few seconds' work.
MAX_TERM_PRODUCTS = 2_000_000
# A numerator or denominator. This holds any float exactly, and stays within what Python will print.
MAX_DIGITS = 1_200
# Past this many entries no exact method applies, and fractions would only cost time.
MAX_EXACT_ENTRIES = 50_000
MAX_VARIABLES = 10_000


def check_shape(order: object, dimension: object) -> tuple[int, int]:
    """The order and dimension as plain integers, if a tensor of that shape is allowed."""
    m, n = whole_number(order, "order"), whole_number(dimension, "dimension")
    if not MIN_ORDER <= m <= MAX_ORDER:
        raise InputError(
            f"Order {_brief(m)} is outside the limit. Use an order from {MIN_ORDER} to {MAX_ORDER}."
        )
    if n < 2:
        raise InputError(f"Dimension {_brief(n)} is too small. Use a dimension of 2 or more.")
    if n > MAX_UNIQUE_ENTRIES or entry_count(m, n) > MAX_UNIQUE_ENTRIES:
        raise InputError(
            f"Order {m} with dimension {_brief(n)} is past the limit of 5 million unique entries. "
            "Use a smaller order or dimension."
        )
    return m, n


def check_full_size(order: int, dimension: int) -> None:
    if dimension**order > MAX_FULL_ENTRIES:
        raise InputError(
            f"The full array would have {dimension**order:,} entries, past the limit of 20 million. "
            "Use the .json format, which holds only the unique entries."
        )


def check_entry_size(largest: float) -> None:
    # Leaves room for ‖T‖, and so for every eigenvalue, below the largest float.
    if largest > 1e300:
        raise InputError("An entry is larger than 1e300, too large to compute with. Scale the tensor down.")


def check_file_size(size: int, *, lead: str = "The file is") -> None:
    if size > MAX_FILE_BYTES:
        remedy = "Save the tensor alone, as .json, which holds only the unique entries."
        raise InputError(f"{lead} larger than the limit of {MAX_FILE_BYTES / 1e6:g} MB. {remedy}")


def check_variable_count(count: int) -> None:
    if count > MAX_VARIABLES:
        raise InputError(
            "The file is past the limit of 10,000 variables. Save the tensor in a file of its own."
        )


def _brief(number: int) -> str:
    return str(number) if abs(number) < 10**15 else "beyond 10¹⁵"
