"""The moment tensors of a table of samples. The rows are taken a block at a time, so memory stays small."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solvers.basics import indexing
from solvers.basics.errors import InputError
from solvers.basics.limits import check_shape
from solvers.basics.storage import Array
from solvers.basics.wording import counted
from solvers.tensors.symmetry import DOUBLE_ROUNDING, real_array, relative_rounding, shape_text
from solvers.tensors.tensor import Tensor, from_unique

# A block's products should fit the processor's cache, yet have rows enough to keep a matrix product busy.
_BLOCK_NUMBERS, _MIN_BLOCK_ROWS = 100_000, 128
_WANTED = "a table with a sample in each row, and at least two columns"


def moment_tensor(samples: ArrayLike, order: int = 3, *, center: bool = False, whiten: bool = False) -> Tensor:
    """The mean of y ⊗ … ⊗ y over the samples y. So μ(x) is the mean of (x·y)ᵐ.

    Args:
        samples: a table with a sample in each row. Its n columns give the dimension.
        order: m, from 2 to 12.
        center: first subtract the samples' mean.
        whiten: then multiply each by K, the symmetric inverse square root of the mean of y yᵀ. With both
            options, μ is the skewness (m = 3) or the kurtosis (m = 4) along a direction of the whitened axes.

    >>> import solvers
    >>> solvers.moment_tensor([[1, 0], [1, 2]], 2).to_array().tolist()
    [[1.0, 1.0], [1.0, 2.0]]
    """
    table = real_array(samples, _WANTED)
    if table.ndim != 2 or table.shape[1] < 2 or not len(table):
        raise InputError(f"The samples have the shape {shape_text(table.shape)}. Give {_WANTED}.")
    order, dimension = check_shape(order, table.shape[1])
    # Centring uses up one sample, and whitening needs the rest to span the space.
    needed = bool(center) + (dimension if whiten else 1)
    if len(table) < needed:
        raise InputError(
            f"With {counted(len(table), 'row')} of {dimension:,} numbers, there are too few samples to "
            f"{'whiten' if whiten else 'centre'}. Give at least {needed:,}, with a sample in each row."
        )
    with np.errstate(over="ignore", invalid="ignore"):
        mean, sizes = _means_and_sizes(table)
        origin = mean if center else np.zeros(dimension)
        if not whiten and sizes.any() and abs(order * np.log10(sizes.max())) > 290:
            raise InputError(
                f"The samples' powers of {order} are outside the range of floating point. Change their unit."
            )
        whitening = _whitening(table, origin, sizes) if whiten else None
        return from_unique(order, dimension, _sum_of_powers(table, order, origin, whitening) / len(table))


def _blocks(table: NDArray, width: int) -> Iterator[Array]:
    """Copies of some rows at a time, with a sample in each *column*. Each sample will take `width` numbers."""
    rows = max(_BLOCK_NUMBERS // width, _MIN_BLOCK_ROWS)
    for start in range(0, len(table), rows):
        yield table[start : start + rows].T.astype(np.float64, order="C")


def _means_and_sizes(table: NDArray) -> tuple[Array, Array]:
    """Each column's mean, and its largest size."""
    total, sizes, done = np.zeros(table.shape[1]), np.zeros(table.shape[1]), 0
    for block in _blocks(table, table.shape[1]):
        sizes = np.maximum(sizes, np.abs(block).max(axis=1))
        if not np.isfinite(sizes).all():
            row, column = np.argwhere(~np.isfinite(block.T))[0]
            raise InputError(
                f"Sample {done + row + 1:,} is NaN or infinite in column {column + 1}. Remove it or fill it in."
            )
        total += block.sum(axis=1)
        done += block.shape[1]
    if not np.isfinite(total).all():
        raise InputError("The samples' sum is outside the range of floating point. Change their unit.")
    return total / len(table), sizes


def _whitening(table: NDArray, origin: Array, sizes: Array) -> Array:
    """K = C^(−1/2), for C the mean of y yᵀ.

    Forming C would square the condition number, so a running QR gives R with RᵀR = C. With R = UΣVᵀ, K is
    R⁻¹UVᵀ. That form whitens to full accuracy even where the columns' units differ by many powers of ten.
    """
    root: Any = np.zeros((0, len(origin)))
    for block in _blocks(table, len(origin)):
        root = np.linalg.qr(np.vstack([root, block.T - origin]), mode="r")
    root /= np.sqrt(len(table))
    _, spreads, combinations = np.linalg.svd(root / np.where(sizes, sizes, 1))
    if spreads[-1] <= max(relative_rounding(table.dtype), DOUBLE_ROUNDING):
        column = np.abs(combinations[-1]).argmax() + 1
        raise InputError(
            f"The samples' covariance is singular, so they cannot be whitened: column {column} is constant, "
            "or follows from the others. Remove that column."
        )
    left, _, right = np.linalg.svd(root)
    return np.linalg.solve(root, left @ right)


def _sum_of_powers(table: NDArray, order: int, origin: Array, whitening: Array | None) -> Array:
    """The unique entries of Σ y ⊗ … ⊗ y, by rank.

    A sorted index is a head, its first half, and a tail that starts no lower than the head ends. So for each
    value at which heads end, one matrix product of their monomials with those tails' gives entries, each once.
    """
    dimension, head_length = len(origin), order // 2
    tail_length = order - head_length
    ends = indexing.sorted_indices(head_length, dimension)[:, -1]
    heads = [np.flatnonzero(ends == end) for end in range(dimension)]
    tail_counts = np.array([indexing.entry_count(tail_length, dimension - end) for end in range(dimension)])
    sums = [np.zeros((len(rows), count)) for rows, count in zip(heads, tail_counts, strict=True)]
    for block in _blocks(table, tail_counts[0]):
        block -= origin[:, None]
        monomials = _monomials(block if whitening is None else whitening.T @ block, tail_length)
        for total, rows, count in zip(sums, heads, tail_counts, strict=True):
            total += monomials[head_length][rows] @ monomials[tail_length][-count:].T

    values = np.empty(indexing.entry_count(order, dimension))
    first_ranks = np.cumsum(tail_counts[ends]) - tail_counts[ends]
    for total, rows, count in zip(sums, heads, tail_counts, strict=True):
        values[first_ranks[rows, None] + np.arange(count)] = total
    return values


def _monomials(block: Array, degree: int) -> dict[int, Array]:
    """For each degree up to this one, the samples' monomials: a row for each sorted index, by rank."""
    dimension, found = len(block), {1: block}
    for lower in range(1, degree):
        found[lower + 1] = np.empty((indexing.entry_count(lower + 1, dimension), block.shape[1]))
        start = 0
        for first in range(dimension):
            count = indexing.entry_count(lower, dimension - first)
            np.multiply(block[first], found[lower][-count:], out=found[lower + 1][start : start + count])
            start += count
    return found
