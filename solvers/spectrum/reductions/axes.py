"""A tensor that every turn within a subspace V leaves alone, solved on a slice. For m ≥ 3.

μ then depends only on the length of x's part in V, and on the rest of x. So one line of V will do, and each
eigenvector of that slice sweeps out a sphere, unless it lies in V⊥. For n = 3, V⊥ is an axis of symmetry, the
slice is a meridian, and the spheres are rings.
"""

from dataclasses import dataclass

import numpy as np

from solvers.basics import indexing
from solvers.basics.storage import Array, entries
from solvers.methods.sphere import normalize, random_points
from solvers.spectrum.pairs.classify import describe, make_family, ordered_families
from solvers.spectrum.pairs.proximity import line_distance
from solvers.spectrum.pairs.results import Evidence, Family, Spectrum
from solvers.spectrum.pairs.subspaces import ARC_STEP, in_basis, subspace_family
from solvers.tensors.tensor import Tensor, from_unique, scale

_MOST_NUMBERS = 10_000_000
# A turn changes T by up to m times its noise. A symmetry that holds nearly so well is no accident either, as
# after an ill-conditioned inverse, but one that holds only to the second figure may be.
_SLACK, _ROUGHEST = 5, 0.005
_SAMPLES, _LEAST_SEGMENTS = 400, 32
# How well the slice's eigenvectors are placed: those with a multiplicity, and those that a search left vague.
_SHARP, _VAGUE = 1e-7, 0.02


@dataclass(frozen=True)
class Symmetry:
    """Orthonormal rows that span V and V⊥, and T on the slice, whose first coordinate is along V.

    `core` is a number if V is the whole space. `noise` is the slice's.
    """

    turning: Array
    fixed: Array
    core: Tensor | float
    noise: float


def find_symmetry(tensor: Tensor, noise: float) -> Symmetry | None:
    """A subspace V of two or more dimensions whose turns change T by no more than its noise."""
    order, dimension = tensor.order, tensor.dimension
    if len(entries(tensor)) * dimension**2 > _MOST_NUMBERS:
        return None
    rates, still = _turning_rates(tensor), min(_SLACK * order * noise, _ROUGHEST)
    first, second = np.triu_indices(dimension, 1)
    turns = _null_space(rates[:, first, second], still)
    if not len(turns):
        return None
    # A typical turn among these is fastest in a plane of one V, which holds all that can turn into that plane.
    spin = np.zeros((dimension, dimension))
    spin[first, second] = random_points(1, len(turns), seed=0)[0] @ turns
    turning = _null_space(rates @ np.linalg.svd(spin - spin.T)[2][0], still)
    if len(turning) < 2:
        return None
    fixed = np.linalg.svd(turning)[2][len(turning) :]
    noise = max(noise, float(np.linalg.norm(rates @ turning[0] @ turning[1])) / order)
    if not len(fixed):
        return Symmetry(turning, fixed, float(in_basis(tensor, turning[:1])[0]) * (1 - order % 2), noise)
    core = slice_along(tensor, np.concatenate([turning[:1], fixed]))
    return Symmetry(turning, fixed, core, noise * (scale(tensor) / scale(core)))


def slice_along(tensor: Tensor, basis: Array) -> Tensor:
    """T in these orthonormal rows, of which the first is in V and the others span V⊥."""
    values = in_basis(tensor, basis)
    # The slice is even along V, but for noise, which would tell the two sides of a ring apart.
    values[np.sum(indexing.sorted_indices(tensor.order, len(basis)) == 0, axis=1) % 2 == 1] = 0
    return from_unique(tensor.order, len(basis), values)


def sweep(tensor: Tensor, symmetry: Symmetry, core: Spectrum | None) -> Spectrum:
    """T's spectrum, from that of its slice if the slice is a tensor."""
    turning, fixed = symmetry.turning, symmetry.fixed
    opening = "To within rounding, μ" if symmetry.noise else "μ"
    if core is None:
        assert isinstance(symmetry.core, float)
        sentence = f"{opening} is constant on the sphere."
        return Spectrum((), (subspace_family(tensor, symmetry.core, turning),), Evidence.COUNTED, sentence)

    vectors = np.array([pair.vector for pair in core.pairs]).reshape(-1, len(fixed) + 1)
    blurs = np.array([_VAGUE if pair.multiplicity is None else _SHARP for pair in core.pairs])
    poles, counts, families = [], [], []
    for row, (pair, image) in enumerate(zip(core.pairs, _mirrored(vectors), strict=True)):
        value = pair.value if abs(pair.value) > symmetry.noise * scale(tensor) else 0.0
        # Of two mirror images one is enough. A pair that is its own lies in V or in V⊥.
        distances = line_distance(vectors, image)
        mirror = int(distances.argmin())
        is_found = distances[mirror] <= blurs[row] + blurs[mirror]
        if is_found and mirror < row:
            continue
        if not is_found or mirror > row:
            families.append(_swept(tensor, symmetry, value, pair.vector[None], 0))
        elif abs(pair.vector[0]) > 0.5:
            families.append(subspace_family(tensor, value, turning))
        else:
            poles.append(normalize(pair.vector[1:]) @ fixed)
            counts.append(1 if pair.multiplicity == 1 else None)
    for number, family in enumerate(core.families):
        if not any(_are_mirror_images(family, other) for other in core.families[:number]):
            families.append(_swept(tensor, symmetry, family.value, family.points, family.dimension))

    points = np.array(poles).reshape(-1, tensor.dimension)
    pairs = describe(tensor, points, counts, singular=[count is None for count in counts], noise=symmetry.noise)
    where = "about an axis" if tensor.dimension == 3 else f"within {len(turning)} of its directions"
    sentence = f"{opening} is unchanged by turns {where}, so it was solved on one slice."
    if core.complete:
        return Spectrum(pairs, ordered_families(families), Evidence.COUNTED, sentence, core.caveat)
    return Spectrum(
        pairs, ordered_families(families), core.evidence, f"{sentence} {core.explanation}", core.caveat
    )


def _turning_rates(tensor: Tensor) -> Array:
    """rates[:, i, j] is how T/‖T‖ changes under a turn in the plane of axes i and j, weighted as in ‖T‖."""
    order, dimension = tensor.order, tensor.dimension
    longer = indexing.extensions(order, dimension)
    powers = indexing.exponents(indexing.sorted_indices(order - 1, dimension), dimension) + 1
    # These are the entries of xᵢ ∂μ/∂xⱼ.
    rates = np.zeros((len(entries(tensor)), dimension, dimension))
    rates[longer, np.arange(dimension)] = (
        powers[:, :, None] * (entries(tensor) / scale(tensor))[longer][:, None]
    )
    weights = np.sqrt(indexing.orderings(indexing.sorted_indices(order, dimension)))
    return (rates - rates.mT) * weights[:, None, None]


def _null_space(matrix: Array, tolerance: float) -> Array:
    _, sizes, rows = np.linalg.svd(np.linalg.qr(matrix, mode="r"))
    return rows[sizes <= tolerance]


def _mirrored(points: Array) -> Array:
    return np.column_stack([-points[:, 0], points[:, 1:]])


def _are_mirror_images(first: Family, second: Family) -> bool:
    if first.dimension != second.dimension or not np.isclose(first.value, second.value, rtol=1e-9, atol=0):
        return False
    point = first.points[np.abs(first.points[:, 0]).argmax()][None]
    return bool(
        line_distance(second.points, _mirrored(point)).min() < line_distance(second.points, point).min()
    )


def _swept(tensor: Tensor, symmetry: Symmetry, value: float, points: Array, dimension: int) -> Family:
    """The family that these points of the slice, which have this dimension there, sweep out."""
    turning, radii, centres = symmetry.turning, points[:, :1], points[:, 1:] @ symmetry.fixed
    if dimension and np.abs(radii).max() < _VAGUE:
        return make_family(tensor, value, dimension, normalize(centres))
    dimension += len(turning) - 1
    if dimension == 1:
        angles = np.linspace(
            0, 2 * np.pi, max(_LEAST_SEGMENTS, int(2 * np.pi * abs(radii[0, 0]) / ARC_STEP) + 2)
        )
        ring = centres + radii * np.column_stack([np.cos(angles), np.sin(angles)]) @ turning
        return make_family(tensor, value, 1, ring[:-1], [ring])
    rows = np.arange(max(_SAMPLES, len(points))) % len(points)
    directions = random_points(len(rows), len(turning), seed=0) @ turning
    return make_family(tensor, value, dimension, centres[rows] + radii[rows] * directions)
