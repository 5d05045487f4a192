"""Even real spherical harmonics, listed by degree ℓ and then by m from −ℓ to ℓ, as one homogeneous form.

With the Condon–Shortley phase and m ≥ 0, rˡ Yₗᵐ = N (−1)ᵐ (x + iy)ᵐ rˡ⁻ᵐ Pₗ⁽ᵐ⁾(z / r), where Pₗ⁽ᵐ⁾ is the
m-th derivative of Legendre's polynomial. The real bases take its real and imaginary parts.
"""

from collections.abc import Iterator
from functools import cache
from math import comb, factorial, perm, pi, sqrt
from typing import Any, NamedTuple

import numpy as np
from flint import fmpz_mpoly_ctx
from numpy.typing import NDArray

from solvers.basics import indexing
from solvers.basics.limits import MAX_ORDER, check_entry_size
from solvers.spectrum.rounding.precision import as_coarse_as
from solvers.tensors.tensor import Tensor, from_unique

# The largest ℓ, by the count of coefficients.
DEGREES = {(degree + 1) * (degree + 2) // 2: degree for degree in range(2, MAX_ORDER + 1, 2)}


class Basis(NamedTuple):
    """How a real basis is made from the complex one."""

    cosine_sign: int  # of the m that take the real part
    orthonormal: bool = True  # each m ≠ 0 has the factor √2
    signed: bool = False  # m < 0 takes Yₗᵐ itself, whose real part is (−1)ᵐ times that of Yₗ⁻ᵐ


BASES = {
    "sh-mrtrix": Basis(1),
    "sh-dipy": Basis(-1),
    "sh-descoteaux07": Basis(-1, signed=True),
    "sh-tournier07-legacy": Basis(1, orthonormal=False),
}


def tensor(coefficients: NDArray, convention: str) -> Tensor:
    order, weights = DEGREES[len(coefficients)], np.asarray(coefficients, float)
    check_entry_size(float(np.abs(weights).max()))
    with np.errstate(invalid="ignore"):
        return as_coarse_as(from_unique(order, 3, weights @ _entries(order, BASES[convention])), weights)


@cache
def _entries(order: int, basis: Basis) -> NDArray:
    """A row for each harmonic: its unique entries, once raised to this order with x² + y² + z²."""
    indices = indexing.sorted_indices(order, 3)
    monomials = list(map(tuple, indexing.exponents(indices, 3).tolist()))
    rows = [[size * int(form[monomial]) for monomial in monomials] for size, form in _harmonics(order, basis)]
    return np.array(rows) / indexing.orderings(indices)


def _harmonics(order: int, basis: Basis) -> Iterator[tuple[float, Any]]:
    """Each as a factor and a form with whole coefficients."""
    x, y, z = fmpz_mpoly_ctx.get(("x", "y", "z"), "lex").gens()
    squares = x**2 + y**2 + z**2
    for degree in range(0, order + 1, 2):
        for signed in range(-degree, degree + 1):
            m = abs(signed)
            # The real part of (x + iy)ᵐ has the even powers of y, and the imaginary part the odd ones.
            around = sum(
                (-1) ** (k // 2) * comb(m, k) * x ** (m - k) * y**k
                for k in range(signed * basis.cosine_sign < 0, m + 1, 2)
            )
            legendre = sum(
                (-1) ** k * comb(degree, k) * comb(2 * degree - 2 * k, degree) * perm(degree - 2 * k, m)
                * z ** (degree - m - 2 * k) * squares ** (k + (order - degree) // 2)
                for k in range((degree - m) // 2 + 1)
            )  # fmt: skip
            norm = sqrt(
                (2 if m and basis.orthonormal else 1)
                * (2 * degree + 1)
                / (4 * pi)
                * factorial(degree - m)
                / factorial(degree + m)
            )
            phase = 1 if basis.signed and signed < 0 else (-1) ** m
            yield phase * norm / 2**degree, around * legendre
