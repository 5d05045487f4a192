"""Random tensors. A seed gives the same tensor everywhere."""

from math import fsum, sqrt

import numpy as np

from solvers.basics.errors import InputError, listed, quoted, whole_number
from solvers.basics.indexing import entry_count, orderings, sorted_indices
from solvers.basics.limits import check_shape
from solvers.basics.storage import Array
from solvers.tensors.tensor import Tensor, from_unique

# Each kind, and what it shows.
KINDS = {
    "gaussian": "Independent unique entries, as in the paper's experiments.",
    "invariant": "A symmetrised array of independent entries, which favours no direction.",
    "low-rank": "A sum of powers of random unit vectors, as in latent-variable models.",
}

# Rounding to this grid hides the last-digit differences between platforms' logarithms.
_GRID = 2.0**-32
# The rank, and the rank times the unique entries: some ten seconds' work.
_MAX_RANK, _MAX_TERMS = 10_000, 500_000_000


def random_tensor(
    order: int, dimension: int = 3, *, seed: int, kind: str = "gaussian", rank: int | None = None
) -> Tensor:
    """A random tensor.

    Args:
        order, dimension: m and n.
        seed: a whole number. The draws are rounded to multiples of 2⁻³², so that a seed gives the same tensor
            on every machine.
        kind: "gaussian" draws the unique entries from N(0, 1). "invariant" is distributed as a full array of
            such draws, symmetrised, and favours no direction. "low-rank" sums powers of random unit vectors.
        rank: how many such vectors, by default n.

    >>> import solvers
    >>> solvers.random_tensor(2, 2, seed=0).to_array().round(2).tolist()
    [[-0.36, -0.42], [-0.42, 0.95]]
    """
    order, dimension = check_shape(order, dimension)
    seed = whole_number(seed, "seed")
    if not 0 <= seed < 2**64:
        raise InputError("The seed is out of range. Use a whole number from 0 to 2⁶⁴ − 1.")
    if not isinstance(kind, str) or kind not in KINDS:
        raise InputError(f"There is no kind {quoted(kind)}. Choose {listed(list(KINDS), 'or')}.")
    if kind == "low-rank":
        rank = dimension if rank is None else whole_number(rank, "rank")
        return from_unique(order, dimension, _sum_of_powers(order, dimension, rank, seed))
    if rank is not None:
        raise InputError(f"A tensor of kind {kind} takes no rank. Leave it out, or choose the kind low-rank.")
    values = _draws(entry_count(order, dimension), seed)
    if kind == "invariant":
        # Symmetrising takes the mean of one draw for each ordering of the index.
        values /= np.sqrt(orderings(sorted_indices(order, dimension)))
    return from_unique(order, dimension, values)


def _draws(count: int, seed: int) -> Array:
    # RandomState is the one NumPy generator whose stream is frozen.
    return np.round(np.random.RandomState(divmod(seed, 2**32)).standard_normal(count) / _GRID) * _GRID


def _sum_of_powers(order: int, dimension: int, rank: int, seed: int) -> Array:
    """Every sum and product is taken in a fixed order, so that the bits do not depend on the processor."""
    most = min(_MAX_RANK, _MAX_TERMS // entry_count(order, dimension))
    if not 1 <= rank <= most:
        raise InputError(f"The rank is out of range. For a tensor of this shape, use one from 1 to {most:,}.")
    total = np.zeros(entry_count(order, dimension))
    for vector in _draws(rank * dimension, seed).reshape(rank, dimension):
        unit, power = vector / sqrt(fsum(vector * vector)), np.ones_like(total)
        for axes in sorted_indices(order, dimension).T:
            power *= unit[axes]
        total += power
    return total
