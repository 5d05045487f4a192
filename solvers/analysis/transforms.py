"""A tensor in other coordinates: rotated, whitened, or restricted to a subspace."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from math import lcm
from numbers import Rational

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solvers.basics import indexing
from solvers.basics.errors import InputError
from solvers.basics.limits import MAX_EXACT_ENTRIES, check_shape
from solvers.basics.rationals import is_short, simple_fraction
from solvers.basics.storage import entries, exact_entries
from solvers.spectrum.rounding.precision import as_coarse_as, fractions, is_plain
from solvers.tensors.symmetry import real_array, shape_text
from solvers.tensors.tensor import Tensor, from_entries, from_unique, require_tensor

# The most numbers to hold in one step of the contraction.
_STEP_NUMBERS = 2_000_000
# Products of Python's integers: a few seconds' work.
_MAX_EXACT_PRODUCTS = 20_000_000
# Every larger float is within rounding of a simple fraction, so that tells nothing.
_MAX_SNAPPED = 1000


def transformed(tensor: Tensor, matrix: ArrayLike) -> Tensor:
    """The tensor of x ↦ μ(Bx): a rotation, a whitening, or a restriction to a subspace.

    Args:
        tensor: of dimension n.
        matrix: B, which is n × k. The result has dimension k, and its axes are the columns of B.

    An exact tensor stays exact if B holds integers, `Fraction`s, or floats such as 0.6 that round simple
    fractions. Where that would take more than a few seconds, the result is in floating point.

    >>> import solvers
    >>> solvers.transformed(solvers.preset("tetrahedron"), [[1, 0], [1, 0], [0, 2]])
    Tensor(order=3, dimension=2, μ = 2x²y)
    """
    order, dimension = require_tensor(tensor).order, tensor.dimension
    wanted = f"a {dimension} × k matrix, with a column for each of k ≥ 2 new axes"
    floats = real_array(matrix, wanted).astype(np.float64)
    if floats.ndim != 2 or len(floats) != dimension or floats.shape[1] < 2:
        raise InputError(f"The matrix is {shape_text(floats.shape)}, which does not fit. Give {wanted}.")
    if not np.isfinite(floats).all():
        raise InputError("The matrix has an entry that is NaN or infinite. Entries must be finite.")
    _, columns = check_shape(order, floats.shape[1])
    if exact := _exactly(tensor, np.asarray(matrix, object)):
        return exact
    with np.errstate(over="ignore", invalid="ignore"):
        values = _contracted(entries(tensor)[None], np.zeros(1, int), order, floats)
    if not np.isfinite(values).all():
        raise InputError("The result is too large for floating point. Scale the tensor or the matrix down.")
    return as_coarse_as(from_unique(order, columns, values), entries(tensor))


def _contracted(rows: NDArray, lasts: NDArray, order: int, matrix: NDArray) -> NDArray:
    """The unique entries that follow from these partial results, by rank. No full array is made.

    Each row is T contracted with some columns of B, in rising order up to its one in `lasts`: a symmetric
    tensor of this `order`. One step contracts it with each column from that one on.
    """
    if order == 0:
        return rows[:, 0]
    extensions = indexing.extensions(order, len(matrix))
    if len(rows) > 1 and len(rows) * len(extensions) * max(matrix.shape) > _STEP_NUMBERS:
        halves = zip(np.array_split(rows, 2), np.array_split(lasts, 2), strict=True)
        return np.concatenate([_contracted(*half, order, matrix) for half in halves])
    products = (rows[:, extensions].reshape(-1, len(matrix)) @ matrix).reshape(len(rows), len(extensions), -1)
    parents, columns = np.nonzero(np.arange(matrix.shape[1]) >= lasts[:, None])
    return _contracted(products[parents, :, columns], columns, order - 1, matrix)


def _exactly(tensor: Tensor, matrix: NDArray) -> Tensor | None:
    """The result in fractions, if both inputs are exact and it is cheap enough."""
    order, (dimension, columns), count = tensor.order, matrix.shape, indexing.entry_count
    steps = sum(count(done, columns) * count(order - done - 1, dimension) for done in range(order))
    if steps * matrix.size > _MAX_EXACT_PRODUCTS or count(order, max(matrix.shape)) > MAX_EXACT_ENTRIES:
        return None
    weights = _whole_multiples(map(_fraction, matrix.flat))
    if weights is None or (exact_entries(tensor) is None and not is_plain(tensor)):
        return None
    if (values := _whole_multiples(fractions(tensor) or [None])) is None:
        return None
    numerators = _contracted(values[0][None], np.zeros(1, int), order, weights[0].reshape(matrix.shape))
    unit = Fraction(1, values[1] * weights[1] ** order)
    indices = map(tuple, indexing.sorted_indices(order, columns).tolist())
    return from_entries(order, columns, dict(zip(indices, numerators * unit, strict=True)))


def _fraction(value: float | Fraction) -> Fraction | None:
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    value = float(value)
    return simple_fraction(value) if abs(value) < _MAX_SNAPPED or value.is_integer() else None


def _whole_multiples(values: Iterable[Fraction | None]) -> tuple[NDArray, int] | None:
    """Integers and their common denominator, which multiply far faster than fractions do."""
    exact, denominator = [], 1
    for value in values:
        if value is None or not is_short(Fraction(denominator := lcm(denominator, value.denominator))):
            return None
        exact.append(value)
    return np.array([int(value * denominator) for value in exact], object), denominator
