"""Slices: 2-spheres of starts within the sphere of a tensor with n > 3.

A slice's *span* is three orthonormal vectors, as rows. They play the parts of the x, y and z axes.
"""

from collections.abc import Iterable
from itertools import chain

import numpy as np
from numpy.typing import ArrayLike

from solvers.basics.errors import InputError
from solvers.basics.storage import Array
from solvers.methods.local_model import LocalModel
from solvers.methods.sphere import normalize, random_points
from solvers.spectrum.pairs.results import Spectrum
from solvers.tensors.tensor import Tensor, normalized

Span = tuple[tuple[float, ...], ...]

# A unit vector this near to a slice lies in it. A search places a degenerate eigenvector only this well.
IN_SLICE = 1e-3
# Curvatures of T/‖T‖ that differ by less than this are one repeated curvature.
_SAME_CURVATURE = 1e-6


def spanned_by(vectors: ArrayLike) -> Span:
    """The slice that holds three vectors. Its x axis is the first, and its xy plane holds the second."""
    span = _first_independent(np.asarray(vectors, np.float64), 1e-8)
    if len(span) < 3:
        raise InputError(
            "The slice's three vectors lie in one plane, so they span no sphere. Change one of them."
        )
    return span


def slice_through(spectrum: Spectrum, dimension: int) -> Span:
    """The slice of the first three independent eigenvectors. Coordinate axes make up for any that lack."""
    pairs = (pair.vector for pair in spectrum.pairs)
    families = (point for family in spectrum.families for point in family.points)
    return _first_independent(chain(pairs, families, np.eye(dimension)), 10 * IN_SLICE)


def slice_at(tensor: Tensor, point: Array) -> Span:
    """The slice of a unit vector, and of the directions in which μ curves up most and down most there.

    Each direction is the part of a fixed vector that lies in H_p's eigenspace. So neither its sign nor the
    choice within a repeated curvature is left to rounding, and it moves smoothly with the tensor.
    """
    at = LocalModel(normalized(tensor), point)
    curvatures, axes = np.linalg.eigh(at.projected_hessian)
    directions, rows = at.tangent_basis @ axes, [point]
    for curvature, fixed in zip(curvatures[[-1, 0]], random_points(2, len(point), seed=1), strict=True):
        alike = directions[:, np.abs(curvatures - curvature) < _SAME_CURVATURE]
        rows.append(alike @ (alike.T @ fixed))
    return _first_independent([*rows, *directions.T], 1e-8)


def lies_in(span: Span, point: Array) -> bool:
    return bool(np.linalg.norm(point - np.dot(np.dot(span, point), span)) < IN_SLICE)


def _first_independent(vectors: Iterable[Array], least_sine: float) -> Span:
    """Gram–Schmidt, for up to three vectors. One that is this near to the span of the last is passed over."""
    rows: list[Array] = []
    for vector in filter(np.any, vectors):
        rest = normalize(vector / np.abs(vector).max())
        # The second pass takes out what rounding left in the first.
        for row in 2 * rows:
            rest = rest - (rest @ row) * row
        if np.linalg.norm(rest) > least_sine:
            rows.append(normalize(rest))
        if len(rows) == 3:
            break
    return tuple(tuple(row.tolist()) for row in rows)
