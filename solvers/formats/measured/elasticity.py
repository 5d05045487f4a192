"""Elastic constants as a 6 × 6 Voigt matrix, and the quartic that they give in each direction."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import product

import numpy as np
from flint import fmpq, fmpq_mat

from solvers.basics import indexing
from solvers.basics.errors import InputError
from solvers.basics.indexing import Index
from solvers.basics.storage import exact_entries
from solvers.spectrum.rounding.precision import as_coarse_as, entry_noise
from solvers.tensors.tensor import Tensor, from_entries, normalized

SHAPE = (2, 6)
VOIGT = ((0, 0), (1, 1), (2, 2), (1, 2), (0, 2), (0, 1))


def tensor(matrix: Tensor, convention: str) -> Tensor:
    """μ = vᵀMv, where v = (x², y², z², 2yz, 2xz, 2xy) for a stiffness. A compliance has the 2s within it."""
    exact, floats = exact_entries(matrix), matrix.to_array()
    pairs = list(product(range(6), repeat=2))
    values = [
        Fraction(floats[pair]) if exact is None else exact.get(tuple(sorted(pair)), Fraction())
        for pair in pairs
    ]
    if convention == "young":
        values = _inverse(matrix, values)
    weights = (1, 1, 1, 2, 2, 2) if convention == "stiffness" else (1,) * 6
    terms = (
        (VOIGT[row] + VOIGT[column], value * weights[row] * weights[column])
        for (row, column), value in zip(pairs, values, strict=True)
    )
    quartic = form_of(4, terms, rounded=exact is None)
    return as_coarse_as(quartic, floats.ravel()) if entry_noise(matrix) else quartic


def form_of(order: int, terms: Iterable[tuple[Index, Fraction]], *, rounded: bool) -> Tensor:
    """The tensor in three dimensions whose μ is a sum of terms, each a monomial's axes and its coefficient."""
    totals: dict[Index, Fraction] = {}
    for axes, coefficient in terms:
        index = tuple(sorted(axes))
        totals[index] = totals.get(index, 0) + coefficient / int(indexing.orderings(np.array([index]))[0])
    return from_entries(order, 3, totals, rounded=rounded)


def is_stable(matrix: Tensor) -> bool:
    """Whether every strain costs energy, as it does in any real material."""
    return bool(np.linalg.eigvalsh(normalized(matrix).to_array())[0] > 0)


def _inverse(matrix: Tensor, values: list[Fraction]) -> list[Fraction]:
    if np.linalg.matrix_rank(normalized(matrix).to_array()) < 6:
        raise InputError("The stiffness matrix is singular, so it has no Young's modulus. Check its diagonal.")
    inverse = fmpq_mat(6, 6, [fmpq(value.numerator, value.denominator) for value in values]).inv()
    return [Fraction(int(value.p), int(value.q)) for value in inverse.entries()]
