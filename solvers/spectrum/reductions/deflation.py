"""A tensor whose fibres span only a subspace V, solved within V. For m ≥ 3.

Eigenvectors with λ ≠ 0 lie in V. Those with λ = 0 are the sums of anything in V⊥ and a multiple of one of
V's own with λ = 0, so they form a single pair or a single family.
"""

from dataclasses import dataclass

import numpy as np

from solvers.basics import indexing
from solvers.basics.storage import Array, entries, exact_entries
from solvers.methods.sphere import random_points
from solvers.spectrum.homotopy.macaulay import gradient_never_vanishes
from solvers.spectrum.pairs.classify import ROUNDING, ZERO_VALUE, describe, make_family, ordered_families
from solvers.spectrum.pairs.results import Evidence, Family, Spectrum
from solvers.spectrum.pairs.subspaces import in_basis, subspace_family
from solvers.spectrum.rounding.precision import is_graded
from solvers.tensors.tensor import Tensor, from_entries, from_unique, scale

# The Gram matrix shows at little cost that there is nothing to deflate, down to the square of this.
_PLAINLY_FULL = 1e-6
# Changing the basis is left undone if it would hold more numbers than this at once.
_MOST_NUMBERS = 30_000_000
# A certificate's polydiscs are smaller than this, so it also proves that a larger λ/‖T‖ is not 0.
_SURELY_NOT_ZERO = 1e-5
_SAMPLES = 400


@dataclass(frozen=True)
class Deflation:
    """Orthonormal rows that span V and V⊥, and T within V: a tensor, or a number if V is a line or less.

    `aligned` says that V⊥ is just the unused coordinates, so that nothing was rounded.
    """

    inside: Array
    outside: Array
    core: Tensor | float
    aligned: bool


def deflate(tensor: Tensor, noise: float) -> Deflation | None:
    order, dimension = tensor.order, tensor.dimension
    fibres = entries(tensor)[indexing.extensions(order, dimension)]
    sizes = np.maximum(fibres.max(axis=0), -fibres.min(axis=0))
    used = sizes > 0
    if not used.all():
        axes = np.eye(dimension)
        return Deflation(axes[used], axes[~used], _on_axes(tensor, np.flatnonzero(used)), aligned=True)

    if noise and not is_graded(tensor):
        sizes, negligible = np.full(dimension, sizes.max()), max(order * ROUNDING, 2 * noise)
    else:
        # Each coordinate is judged at its own scale, so that small entries are not mistaken for rounding.
        negligible = order * ROUNDING
    fibres /= sizes
    squares = np.linalg.eigvalsh(fibres.T @ fibres)
    if squares[0] > max(_PLAINLY_FULL, 2 * negligible) ** 2 * squares[-1]:
        return None
    triangle = np.linalg.qr(fibres, mode="r")
    singular_values = np.linalg.svd(triangle, compute_uv=False)
    rank = int(np.sum(singular_values > negligible * singular_values[0]))
    if rank == dimension or _numbers_held(order, dimension, rank) > _MOST_NUMBERS:
        return None
    basis = np.linalg.svd(triangle * (sizes / sizes.max()))[2]
    core = in_basis(tensor, basis[:rank])
    return Deflation(basis[:rank], basis[rank:], from_unique(order, rank, core) if rank > 1 else core[0], False)


def inflate(tensor: Tensor, deflation: Deflation, core: Spectrum | None, noise: float) -> Spectrum:
    """T's spectrum, from that of its core if the core is a tensor. `noise` is the core's."""
    inside, outside = deflation.inside, deflation.outside
    evidence = core.evidence if core else Evidence.EXACT
    threshold = max(0 if evidence == Evidence.EXACT else ZERO_VALUE, noise) * scale(tensor)
    vectors: list[Array] = []
    values: list[float] = []
    counts: list[int | None] = []
    singular: list[bool] = []
    families: list[Family] = []
    # V's own eigenvectors with λ = 0, each lot with its dimension.
    zeros: list[tuple[Array, int]] = []

    if not isinstance(deflation.core, Tensor) and len(inside):
        vectors, values, counts, singular = [inside[0]], [deflation.core], [1], [False]
    for pair in core.pairs if core else ():
        if evidence == Evidence.CERTIFIED and abs(pair.value) < _SURELY_NOT_ZERO * scale(tensor):
            evidence = Evidence.COUNTED
        if abs(pair.value) <= threshold:
            zeros.append((pair.vector[None] @ inside, 0))
        else:
            vectors.append(pair.vector @ inside)
            values.append(pair.value)
            counts.append(pair.multiplicity)
            singular.append(pair.gamma == 0)
    for family in core.families if core else ():
        if abs(family.value) <= threshold:
            zeros.append((family.points @ inside, family.dimension))
        else:
            arcs = [arc @ inside for arc in family.arcs[::2]]
            families.append(make_family(tensor, family.value, family.dimension, family.points @ inside, arcs))

    if zeros:
        families.append(_join(tensor, zeros, outside))
    elif len(outside) > 1:
        families.append(subspace_family(tensor, 0.0, outside))
    else:
        # Unless a complex continuum passes through this pair, it takes all the paths that the core does not.
        isolated = isinstance(deflation.core, Tensor) and gradient_never_vanishes(deflation.core, noise)
        count = (tensor.order - 1) ** len(inside) if isolated or len(inside) == 1 else None
        vectors, values, counts, singular = (
            [*vectors, outside[0]],
            [*values, 0.0],
            [*counts, count],
            [*singular, True],
        )

    points = np.array(vectors).reshape(-1, tensor.dimension)
    pairs = describe(tensor, points, counts, singular=singular, values=values)
    if not deflation.aligned and noise and evidence != Evidence.SEARCHED:
        evidence = Evidence.COUNTED
    explanation = _explanation(deflation, core, evidence, deflation.aligned or not noise)
    return Spectrum(pairs, ordered_families(families), evidence, explanation, core.caveat if core else "")


def _explanation(deflation: Deflation, core: Spectrum | None, evidence: Evidence, is_exact: bool) -> str:
    rank, dimension = deflation.inside.shape
    if not rank:
        return "Every unit vector is an eigenvector of the zero tensor."
    opening = "μ" if is_exact else "To within rounding, μ"
    sentence = f"{opening} depends on only {rank} of its {dimension} directions"
    if core is None:
        return f"{sentence}, which gives every eigenvector in closed form."
    if evidence == Evidence.COUNTED:
        return f"{sentence}, and within those every complex eigenpair was reached in floating point."
    return f"{sentence}, and was solved within those. {core.explanation}"


def _join(tensor: Tensor, zeros: list[tuple[Array, int]], outside: Array) -> Family:
    """The unit vectors between V⊥ and V's own eigenvectors with λ = 0."""
    points = np.concatenate([points for points, _ in zeros])
    dimension = len(outside) + max(dimension for _, dimension in zeros)
    if dimension == 1:
        circles = [subspace_family(tensor, 0.0, np.array([outside[0], point])) for point in points]
        arcs = [arc for circle in circles for arc in circle.arcs[::2]]
        return make_family(tensor, 0.0, 1, np.concatenate([circle.points for circle in circles]), arcs)
    count = max(_SAMPLES, len(points))
    mixtures = random_points(count, len(outside) + 1, seed=0)
    samples = mixtures[:, :1] * points[np.arange(count) % len(points)] + mixtures[:, 1:] @ outside
    return make_family(tensor, 0.0, dimension, samples)


def _on_axes(tensor: Tensor, axes: np.ndarray) -> Tensor | float:
    if len(axes) < 2:
        return float(entries(tensor).sum())
    if (given := exact_entries(tensor)) is not None:
        place = {axis: number for number, axis in enumerate(axes.tolist())}
        renamed = {tuple(place[axis] for axis in index): value for index, value in given.items()}
        return from_entries(tensor.order, len(axes), renamed)
    indices = axes[indexing.sorted_indices(tensor.order, len(axes))]
    return from_unique(tensor.order, len(axes), entries(tensor)[indexing.ranks(indices, tensor.dimension)])


def _numbers_held(order: int, dimension: int, rank: int) -> int:
    return dimension * max(
        indexing.entry_count(done, rank) * indexing.entry_count(order - done - 1, dimension)
        for done in range(order)
    )
