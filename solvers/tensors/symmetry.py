"""From a full array to unique entries, refusing arrays that are not symmetric tensors."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solvers.basics import indexing
from solvers.basics.errors import ChoiceNeeded, InputError, quoted
from solvers.basics.limits import check_entry_size, check_full_size, check_shape

# Entries that should be equal may come from sums taken in different orders, such as a rotation by einsum.
# Both are shares of the largest entry.
DOUBLE_ROUNDING = 1e-13
SINGLE_ROUNDING = 8 * 2.0**-23
_HALF_ROUNDING = 2.0**-10

Floats = NDArray[np.float64]


def shape_text(shape: Sequence[int]) -> str:
    return " × ".join(map(str, shape[:13])) + (" × …" if len(shape) > 13 else "") or "a single number"


def check_cubical(shape: Sequence[int]) -> tuple[int, int]:
    """The order and dimension of an array of this shape, if it can be a symmetric tensor."""
    if len(set(shape)) > 1:
        raise InputError(
            f"The array is {shape_text(shape)}, so it is not cubical. A symmetric tensor has equal sides."
        )
    return check_shape(len(shape), shape[0] if shape else 0)


def check_real(dtype: np.dtype) -> None:
    if dtype.kind not in "biuf":
        what = "complex numbers" if dtype.kind == "c" else "something other than numbers"
        raise InputError(f"The array holds {what}. A tensor needs real entries.")


def unique_entries(
    array: ArrayLike, *, symmetrize: bool, rounding: Callable[[Floats], Floats] | None = None
) -> tuple[int, int, Floats]:
    """The order, the dimension and the unique entries by rank.

    `rounding` gives the differences to forgive between entries of given sizes, beyond those of the dtype.
    """
    full = real_array(array)
    order, dimension = check_cubical(full.shape)
    check_full_size(order, dimension)
    with np.errstate(over="ignore", invalid="ignore"):
        values = full.astype(np.float64, order="C").ravel()
    if not np.isfinite(values).all():
        where = np.unravel_index(np.argmin(np.isfinite(values)), full.shape)
        raise InputError(f"Entry {indexing.index_name(where)} is NaN or infinite. Entries must be finite.")
    largest = float(np.abs(values).max())
    check_entry_size(largest)

    indices = indexing.sorted_indices(order, dimension)
    rank = indexing.full_ranks(order, dimension).ravel()
    first = full[tuple(indices.T)].astype(np.float64)
    deviation = values - first[rank]
    if not symmetrize:
        suspects = np.flatnonzero(np.abs(deviation) > relative_rounding(full.dtype) * largest)
        if suspects.size and rounding:
            sizes = np.maximum(np.abs(values[suspects]), np.abs(first[rank[suspects]]))
            suspects = suspects[np.abs(deviation[suspects]) > rounding(sizes)]
        if suspects.size:
            worst = suspects[np.argmax(np.abs(deviation[suspects]))]
            raise ChoiceNeeded(
                f"Entries {indexing.index_name(indices[rank[worst]])} = {float(first[rank[worst]])} and "
                f"{indexing.index_name(np.unravel_index(worst, full.shape))} = {float(values[worst])} differ, "
                "so the tensor is not symmetric.",
                "symmetrize",
            )
    # Averaging the deviations, not the values, leaves an exactly symmetric array unchanged to the last bit.
    means = first + np.bincount(rank, deviation) / indexing.orderings(indices)
    # A mean of float32 numbers is no finer than they are, and `eigenpairs` tells that from its digits.
    narrow = full.dtype.kind == "f" and full.dtype.itemsize < 8
    return order, dimension, means.astype(full.dtype).astype(np.float64) if narrow else means


def real_array(array: ArrayLike, wanted: str = "an n × … × n array") -> NDArray:
    """A caller's array of real numbers, in its own dtype and not copied. A refusal asks for `wanted`."""
    if np.ma.is_masked(array):
        raise InputError("The array has masked entries. Fill them in first.")
    ragged = InputError(f"The array is ragged or holds more than numbers. Give {wanted}.")
    try:
        full = np.asarray(array)
    except MemoryError:
        raise
    except Exception as error:  # Another library's array may fail in any way, as one on a GPU does.
        if isinstance(error, ValueError) and isinstance(array, list | tuple):
            raise ragged from None
        raise InputError(f"The array could not be read: {quoted(error, 200)}. Give a NumPy array.") from error
    if full.dtype == object:
        try:
            full = full.astype(np.float64)
        except (ValueError, TypeError, OverflowError):
            raise ragged from None
    check_real(full.dtype)
    return full


def relative_rounding(dtype: np.dtype) -> float:
    """What rounding in this format may leave, as a share of the largest entry."""
    if dtype.kind != "f":
        return 0.0
    return {2: _HALF_ROUNDING, 4: SINGLE_ROUNDING}.get(dtype.itemsize, DOUBLE_ROUNDING)
