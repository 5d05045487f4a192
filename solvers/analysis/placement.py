"""The nearest tensor that has given eigenvectors.

"x is an eigenvector" says that T is orthogonal to sym(w ⊗ x ⊗ … ⊗ x) for every w across x. So the least change
is a sum of one such term for each x, and the w's solve a small system, whatever the size of T.
"""

from __future__ import annotations

from bisect import bisect_left

import numpy as np
from numpy.typing import ArrayLike

from solvers.analysis.arguments import unit_vectors
from solvers.basics.errors import InputError
from solvers.basics.indexing import sorted_indices
from solvers.basics.storage import Array, entries
from solvers.basics.wording import counted
from solvers.methods.derivatives import in_stacks
from solvers.methods.sphere import distance_up_to_sign, random_points, tangent_basis
from solvers.methods.stopping import rounding_residual
from solvers.tensors.tensor import Tensor, from_unique, normalized, require_tensor, scale

MAX_EQUATIONS = 3_000
# An eigenvalue of the Gram matrix this small, beside its largest, stands for a repeated equation.
_REPEATED = 1e-14
# Vectors close together make that matrix ill-conditioned, and each further pass wins back some digits.
_PASSES = 8
# The ‖g‖ that the result may have at a given vector, and the least that it must have somewhere else, over ‖T‖.
_FITS, _FEATURELESS = 1e-12, 1e-9
# Two vectors this close can fail for that reason alone.
_TOO_CLOSE = 1e-5
# The probes for that come from a seed that nobody would draw their own vectors from.
_PROBES, _PROBE_SEED = 8, 2_718_281_828


def with_eigenvectors(tensor: Tensor, vectors: ArrayLike) -> Tensor:
    """The nearest tensor, in the Frobenius norm, that has these eigenvectors. Their eigenvalues are left free.

    Args:
        tensor: the one to stay near.
        vectors: a row for each, of any length or sign. Too many would leave only a tensor of which every vector
            is an eigenvector. They are refused, and the error says how many fit.

    >>> import solvers
    >>> moved = solvers.with_eigenvectors(solvers.preset("cube"), [[4, 3, 0]])
    >>> solvers.solve(moved, [4, 3, 0]).vector.round(6).tolist()[:2]
    [0.8, 0.6]
    """
    points = unit_vectors(vectors, require_tensor(tensor).dimension)
    if len(points) * (tensor.dimension - 1) > MAX_EQUATIONS:
        most = MAX_EQUATIONS // (tensor.dimension - 1)
        raise InputError(f"That is past the limit of {counted(most, 'vector')} in this dimension. Give fewer.")
    unit = normalized(tensor)
    nearest = _projected(unit, points)
    if nearest is None:
        raise _too_many(unit, points)
    if nearest is unit:
        return tensor
    return from_unique(tensor.order, tensor.dimension, entries(nearest) * scale(tensor))


def _projected(unit: Tensor, points: Array) -> Tensor | None:
    """None if nothing is left of T but a constant μ, or if the vectors cannot all be met."""
    order, dimension = unit.order, unit.dimension
    residuals = _residuals(unit, points)
    if not len(points) or np.abs(residuals).max() <= rounding_residual(order):
        return unit
    bases = tangent_basis(points)
    sizes, axes = np.linalg.eigh(_gram(order, points, bases))
    kept = sizes > _REPEATED * sizes[-1]
    sizes, axes, nearest = sizes[kept], axes[:, kept], unit
    for _ in range(_PASSES):
        weights = axes @ (np.einsum("kia,ki->ka", bases, residuals).ravel() @ axes / sizes)
        across = np.einsum("kia,ka->ki", bases, weights.reshape(len(points), -1))
        nearest = from_unique(order, dimension, entries(nearest) - _terms(order, points, across))
        residuals = _residuals(nearest, points)
        if np.abs(residuals).max() <= rounding_residual(order) * nearest.norm:
            break
    elsewhere = _residuals(nearest, random_points(_PROBES, dimension, _PROBE_SEED))
    return nearest if np.abs(residuals).max() < _FITS and np.abs(elsewhere).max() > _FEATURELESS else None


def _residuals(tensor: Tensor, points: Array) -> Array:
    return in_stacks(tensor, points, lambda at: at.residual)


def _gram(order: int, points: Array, bases: Array) -> Array:
    """⟨sym(a ⊗ x ⊗ …), sym(b ⊗ y ⊗ …)⟩ = ((a·b)(x·y) + (m − 1)(a·y)(b·x)) (x·y)^(m−2) / m."""
    owners = np.repeat(points, bases.shape[2], axis=0)
    tangents = bases.mT.reshape(owners.shape)
    cosines, mixed = owners @ owners.T, tangents @ owners.T
    return (tangents @ tangents.T * cosines + (order - 1) * mixed * mixed.T) * cosines ** (order - 2) / order


def _terms(order: int, points: Array, across: Array) -> Array:
    """The unique entries of Σ sym(w ⊗ x ⊗ … ⊗ x), by the product rule."""
    indices = sorted_indices(order, points.shape[1])
    total = np.zeros(len(indices))
    for point, tangent in zip(points, across, strict=True):
        power, term = np.ones(len(indices)), np.zeros(len(indices))
        for axes in indices.T:
            power, term = power * point[axes], term * point[axes] + power * tangent[axes]
        total += term
    return total / order


def _too_many(unit: Tensor, points: Array) -> InputError:
    fit = bisect_left(range(1, len(points)), True, key=lambda count: _projected(unit, points[:count]) is None)
    nothing = "0" if unit.order % 2 else "a constant μ"
    if not fit:
        return InputError(
            f"The nearest tensor with that eigenvector has {nothing} on the whole sphere. Move it a little."
        )
    if distance_up_to_sign(points[:fit], points[fit]).min() < _TOO_CLOSE:
        return InputError(
            f"Vector {fit + 1} is all but the same as an earlier one. Drop it, or move them further apart."
        )
    return InputError(
        f"Only {fit} of these {len(points)} eigenvectors {'fits' if fit == 1 else 'fit'}. One more leaves only "
        f"{nothing}, of which every vector is an eigenvector. Give fewer."
    )
