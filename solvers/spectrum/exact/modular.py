"""Quick proofs that exact entries keep things apart. What is distinct modulo a prime is distinct."""

import numpy as np
from flint import nmod_mat

from solvers.basics import indexing
from solvers.spectrum.rounding.precision import exact_values
from solvers.tensors.tensor import Tensor

PRIME = 2**61 - 1
MOST_NUMBERS = 250_000


def has_simple_eigenvalues(matrix: Tensor) -> bool:
    """True only if no eigenvalue is repeated."""
    if (residues := _fibres(matrix)) is None:
        return False
    polynomial = residues.charpoly()
    return bool(polynomial.gcd(polynomial.derivative()).degree() == 0)


def least_rank(tensor: Tensor) -> int:
    """T's fibres span at least this many dimensions."""
    residues = _fibres(tensor)
    return 0 if residues is None else int(residues.rank())


def _fibres(tensor: Tensor) -> nmod_mat | None:
    places = indexing.extensions(tensor.order, tensor.dimension)
    if places.size > MOST_NUMBERS:
        return None
    ratios = [value.as_integer_ratio() for value in exact_values(tensor)]
    if any(bottom % PRIME == 0 for _, bottom in ratios):
        return None
    residues = np.array([top * pow(bottom, -1, PRIME) % PRIME for top, bottom in ratios])
    return nmod_mat(residues[places].tolist(), PRIME)
