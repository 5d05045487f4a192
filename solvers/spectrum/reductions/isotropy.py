"""A nearly constant μ, solved without its constant part. That moves no eigenvector, but swamps the rest."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

import numpy as np

from solvers.basics import indexing
from solvers.basics.storage import entries
from solvers.spectrum.pairs.classify import describe
from solvers.spectrum.pairs.results import Evidence, Spectrum
from solvers.spectrum.rounding.caveats import CROWDED
from solvers.spectrum.rounding.precision import DOUBLE, HALF, exact_values, from_fractions
from solvers.tensors.tensor import Tensor, from_unique, scale

# μ is nearly constant if the rest is less than this share of ‖T‖.
_SLIGHT = 0.03


def without_constant_part(
    tensor: Tensor, noise: float, solve: Callable[[Tensor, float], Spectrum]
) -> Spectrum | None:
    """T's spectrum from that of the rest, which `solve` is given with its noise, if μ is nearly constant."""
    order, dimension = tensor.order, tensor.dimension
    if order % 2:
        return None
    indices = indexing.sorted_indices(order, dimension)
    # A term of (x·x)^(m/2) comes from each ordering of half its index.
    paired = np.all(indices[:, ::2] == indices[:, 1::2], axis=1)
    weights = np.zeros(len(indices))
    weights[paired] = indexing.orderings(indices[paired, ::2])
    constant = weights / indexing.orderings(indices)
    level = float(weights @ entries(tensor) / (weights @ constant))
    rest = from_unique(order, dimension, entries(tensor) - level * constant)
    share, known = rest.norm / scale(tensor), max(noise, DOUBLE)
    if share >= _SLIGHT:
        return None
    size = 1.0
    if noise:
        if share <= known:
            return None
        # A rest that is mostly noise has no continuum to recover, though every point is nearly an eigenvector.
        found = solve(rest, min(known / share, HALF))
        found = replace(found, caveat=CROWDED) if known / share > HALF else found
    else:
        values, counts = np.array(exact_values(tensor)), weights.astype(int).astype(object)
        shape = counts / np.array([Fraction(count) for count in indexing.orderings(indices).tolist()])
        values -= shape * (counts @ values / (counts @ shape))
        if not (largest := max(map(abs, values))):
            return None
        found, size = solve(from_fractions(order, dimension, (values / largest).tolist()), 0.0), float(largest)

    vectors = np.array([pair.vector for pair in found.pairs]).reshape(-1, dimension)
    multiplicities = [pair.multiplicity for pair in found.pairs]
    pairs = describe(tensor, vectors, multiplicities, singular=[count is None for count in multiplicities])
    families = tuple(replace(family, value=size * family.value + level) for family in found.families)
    if not found.complete:
        return replace(found, pairs=pairs, families=families)
    how = "in floating point, to within rounding" if noise else "on its own"
    sentence = f"μ is nearly constant, and the rest of it was solved {how}."
    return Spectrum(pairs, families, Evidence.COUNTED, sentence, found.caveat)
