"""n = 3: straight-line code with closed forms, specialised to the order."""

from collections.abc import Callable
from functools import cache, reduce
from operator import add
from typing import Any

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial
from numpy.typing import NDArray

from solvers.basics import indexing
from solvers.basics.storage import Array
from solvers.kernels.space import Entries, Matrix, Number, Solver, Space, Vector, times

_UPPER = [(0, 0), (0, 1), (0, 2), (1, 1), (1, 2), (2, 2)]
# These give λ_min to 10⁻¹¹ and to 10⁻¹⁴ of the eigenvalues' spread, or to 10⁻⁸ where it is repeated.
_SHIFT_DEGREE, _FULL_DEGREE = 11, 15


@cache
def coefficient_layout(order: int) -> tuple[NDArray[np.int64], Array]:
    """The ranks and weights that turn unique entries into M's six coefficients for each monomial."""
    monomials = indexing.sorted_indices(order - 2, 3)
    indices = [[*monomial, *pair] for monomial in monomials for pair in _UPPER]
    return indexing.ranks(indices, 3), np.repeat(indexing.orderings(monomials), len(_UPPER))


class Space3(Space):
    size = 3

    def __init__(self, code: Any, order: int, coefficients: Any) -> None:
        self.code, self.order, self._coefficients = code, order, coefficients

    def indices(self) -> range:
        return range(3)

    def vector(self, entry: Callable[[Any], Number]) -> Vector:
        return [entry(i) for i in range(3)]

    def matrix(self, entry: Entries, diagonal: Number | None = None) -> Matrix:
        result = {(i, j): entry(i, j) for i in range(3) for j in range(3)}
        if diagonal is not None:
            result |= {(i, i): result[i, i] + diagonal for i in range(3)}
        return result

    def total(self, term: Callable[[Any], Number]) -> Number:
        return term(0) + term(1) + term(2)

    def contract(self, point: Vector, along: Vector | None = None) -> Matrix:
        """With a, it is M's derivative along a, over m − 2."""

        @cache
        def monomial(index: tuple[int, ...]) -> Number:
            half = len(index) // 2
            return monomial(index[:half]) * monomial(index[half:]) if half else point[index[0]]

        @cache
        def derivative(index: tuple[int, ...]) -> Number:
            head, tail = index[: len(index) // 2], index[len(index) // 2 :]
            return (
                derivative(head) * monomial(tail) + monomial(head) * derivative(tail)
                if head
                else share[tail[0]]
            )

        share = [] if along is None else [times(1 / (self.order - 2), entry) for entry in along]
        sums: list[Number] = []
        for row, index in enumerate(indexing.sorted_indices(self.order - 2, 3).tolist()):
            terms = [self._coefficients[len(_UPPER) * row + column] for column in range(len(_UPPER))]
            if index:
                terms = [term * (derivative if share else monomial)(tuple(index)) for term in terms]
            sums = list(map(add, sums, terms)) if sums else terms
        return {key: entry for (i, j), entry in zip(_UPPER, sums, strict=True) for key in ((i, j), (j, i))}

    def solver(self, matrix: Matrix) -> Solver:
        """By Cramer's rule."""
        self.code.cut()
        first, second, third = ([matrix[i, j] for i in range(3)] for j in range(3))
        across = _cross(second, third)
        determinant = self.dot(first, across)

        def solve(right: Vector, share: float) -> Vector:
            mixed = _cross(first, right)
            numerators = self.dot(right, across), self.dot(third, mixed), -self.dot(second, mixed)
            return self._quotient(numerators, share, determinant)

        return solve

    def tangent_solver(self, point: Vector, entry: Entries, diagonal: Number, symmetric: bool) -> Solver:
        """C (b × x) / det(UᵀAU), where Cy = x × Aᵀy. That needs no basis.

        The determinant is xᵀ adj(A) x, which is the sum of C's principal minors. C is as small as UᵀAU, so
        little is lost near a degenerate pair. For a symmetric A it has no trace.
        """
        matrix = self.matrix(entry, diagonal)
        self.code.cut()
        rows = ([matrix[(j, i) if symmetric and j < i else (i, j)] for j in range(3)] for i in range(3))
        (a, d, g), (b, e, h), (c, f, k) = (_cross(point, row) for row in rows)
        k = -(a + e) if symmetric else k
        determinant = (a * e - b * d) + (k * (a + e) - c * g - f * h)
        turned = (a, b, c), (d, e, f), (g, h, k)

        def solve(right: Vector, share: float) -> Vector:
            numerators = self.product(lambda i, j: turned[i][j], _cross(right, point))
            return self._quotient(numerators, share, determinant)

        return solve

    def _quotient(self, numerators: Vector, share: float, determinant: Number) -> Vector:
        self.code.cut()
        factor = share / determinant
        return [factor * numerator for numerator in numerators]

    def least_eigenvalue(self, symmetric: Matrix) -> Number:
        return _least_eigenvalue(symmetric, _FULL_DEGREE)

    def shortfall(self, symmetric: Matrix) -> Number:
        a, b, c, d, e, f = (symmetric[key] for key in _UPPER)
        minor, mixed = a * d - b * b, a * e - b * c
        indefinite = ~((a > 0) & (minor > 0) & (minor * (a * f - c * c) > mixed * mixed))
        # The longest runs are near maxima where M is definite, and they skip the cubic altogether.
        return self.code.zero_unless(
            indefinite, lambda: (-_least_eigenvalue(symmetric, _SHIFT_DEGREE)).at_least(0)
        )


def _cross(first: Vector, second: Vector) -> Vector:
    return [first[i] * second[j] - first[j] * second[i] for i, j in ((1, 2), (2, 0), (0, 1))]


def _least_eigenvalue(symmetric: Matrix, degree: int) -> Number:
    """mean + 2pt, for the least root t of 4t³ − 3t = r. That root is a smooth function of √(1 − r)."""
    a, b, c, d, e, f = (symmetric[key] for key in _UPPER)
    mean = ((a + d + f) * (1 / 3)).rounded()
    a, d, f = a - mean, d - mean, f - mean
    minor = a * d - b * b
    variance = abs(f * f + c * c + e * e - minor) * (1 / 3)
    spread = variance.sqrt()
    determinant = f * minor + c * (b * e - c * d) + e * (b * c - a * e)
    spread.code.cut()
    gap = (1 - 0.5 * (determinant / (variance * spread))).at_least(0).at_most(2)
    spread.code.cut()
    even, odd = (
        reduce(lambda value, term: value * gap + term, _least_root(degree)[parity::2][::-1])
        for parity in (0, 1)
    )
    return mean + spread * (even + odd * gap.sqrt())


@cache
def _least_root(degree: int) -> list[Any]:
    """2t as a polynomial in s = √(1 − r)."""
    fit = Chebyshev.interpolate(lambda s: -2 * np.cos(np.arccos(s * s - 1) / 3), degree, [0, np.sqrt(2)])
    return fit.convert(kind=Polynomial).coef.tolist()
