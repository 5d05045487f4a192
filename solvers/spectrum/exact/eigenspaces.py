"""Eigenvalues of an exact matrix that floating point cannot tell apart, from its characteristic polynomial."""

from itertools import pairwise

import numpy as np
from flint import arb, arb_mat, fmpq, fmpq_mat, fmpz_mat

from solvers.basics import indexing
from solvers.basics.storage import Array, entries, exact_entries
from solvers.spectrum.exact.balls import with_enough_bits
from solvers.spectrum.exact.real_roots import RealRoot, TooHard, real_roots
from solvers.spectrum.rounding.precision import exact_values
from solvers.tensors.tensor import Tensor, scale

# Past this size, or this many bits in all, the exact work takes more than a few seconds.
_MOST_SIZE, _MOST_BITS = 100, 200_000
# Floating point gives an eigenvector to 10⁻¹⁰ once its eigenvalue is this share of ‖T‖ from the others.
_CLEAR_GAP = 1e-6
# Past this many multiplications, the lower of those keep LAPACK's vectors, which satisfy the equation to
# rounding but are mixed among close eigenvalues.
_MOST_SOLVING = 30_000_000
_ACCURATE_BITS = 64

# The distinct eigenvalues, ascending, each with orthonormal rows that span its eigenvectors.
Levels = list[tuple[float, Array]]
# Each root with its multiplicity.
Roots = list[tuple[RealRoot, int]]


def exact_levels(tensor: Tensor, found: Levels, apart: bool) -> Levels | None:
    """The true levels, if affordable. `apart` says that each level `found` holds an eigenvalue."""
    size = tensor.dimension
    if size > _MOST_SIZE:
        return None
    exact = exact_values(tensor)
    if exact_entries(tensor) is None and len(set(exact)) < len(np.unique(entries(tensor))):
        return None  # Unequal floats were taken for one fraction, and no proof is claimed for that.
    flat = [fmpq(*exact[rank].as_integer_ratio()) for rank in indexing.extensions(2, size).ravel()]
    whole, denominator = fmpq_mat(size, size, flat).numer_denom()
    if sum(entry.bit_length() for entry in whole.entries()) > _MOST_BITS:
        return None
    factors = whole.charpoly().factor_squarefree()[1]
    if apart and sum(factor.degree() for factor, _ in factors) == len(found):
        return found
    try:
        roots = [(root, count) for factor, count in factors for root in real_roots(factor)]
        roots, bits = with_enough_bits(lambda bits: _separated(roots, bits))
        values = np.array([float((root.low + root.high) / 2 / denominator) for root, _ in roots])
        gaps = np.diff(values, prepend=-np.inf, append=np.inf) / scale(tensor)
        vectors = np.split(
            np.concatenate([rows for _, rows in found]), np.cumsum([count for _, count in roots])
        )
        close = np.flatnonzero(np.minimum(gaps[:-1], gaps[1:]) < _CLEAR_GAP)
        for place in close[::-1][: _MOST_SOLVING // size**3]:
            root, count = roots[place]
            vectors[place] = _eigenvectors(whole, root, count, bits)
    except TooHard:
        return None
    values[[root.low <= 0 <= root.high for root, _ in roots]] = 0
    return list(zip(values.tolist(), vectors, strict=False))


def _separated(roots: Roots, bits: int) -> tuple[Roots, int] | None:
    """The roots in order, if at this precision each interval is tiny beside the gaps, and beside its root."""
    for root, _ in roots:
        root.refine(bits)
    roots = sorted(roots, key=lambda item: item[0].low)
    gaps = [above.low - below.high for (below, _), (above, _) in pairwise(roots)]
    sizes = [abs(root.low) for root, _ in roots if root.polynomial(0) or not root.low <= 0 <= root.high]
    return (roots, bits) if min(gaps + sizes, default=1) > fmpq(1, 1 << bits - _ACCURATE_BITS) else None


def _eigenvectors(matrix: fmpz_mat, root: RealRoot, count: int, known_bits: int) -> Array:
    """One step of inverse iteration, with a shift so near the root that one is enough."""
    size = matrix.nrows()
    starts = arb_mat(np.random.RandomState(0).standard_normal((size, count)).tolist())
    needed = known_bits + max(entry.bit_length() for entry in matrix.entries())

    def attempt(bits: int) -> Array | None:
        if bits < needed:
            return None
        shifted, shift = arb_mat(matrix), arb(root.high + fmpq(1, 1 << known_bits))
        for axis in range(size):
            shifted[axis, axis] -= shift
        solved = shifted.solve(starts, algorithm="approx").entries()
        largest = max(abs(entry.mid()) for entry in solved)
        return np.array([float(entry / largest) for entry in solved]).reshape(size, count)

    return np.linalg.qr(with_enough_bits(attempt))[0].T
