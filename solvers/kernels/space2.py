"""n = 2: closed forms, for the JavaScript. The kernels use `SpaceN` there."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

from solvers.kernels.space import Entries, Matrix, Number, Solver, Space, Vector


class Space2(Space):
    """The `coefficients` are the m + 1 unique entries, by how many of their indices are the second."""

    size = 2

    def __init__(self, code: Any, order: int, coefficients: Any) -> None:
        self.code, self.order, self._coefficients = code, order, coefficients

    def indices(self) -> range:
        return range(2)

    def vector(self, entry: Callable[[Any], Number]) -> Vector:
        return [entry(0), entry(1)]

    def matrix(self, entry: Entries, diagonal: Number | None = None) -> Matrix:
        result = {(i, j): entry(i, j) for i in range(2) for j in range(2)}
        if diagonal is not None:
            result |= {(i, i): result[i, i] + diagonal for i in range(2)}
        return result

    def total(self, term: Callable[[Any], Number]) -> Number:
        return term(0) + term(1)

    def contract(self, point: Vector, along: Vector | None = None) -> Matrix:
        entries = self._coefficients
        for axis in range(self.order - 2):
            x, y = along if along and axis == self.order - 3 else point
            entries = [first * x + second * y for first, second in pairwise(entries)]
        return self.matrix(lambda i, j: entries[i + j])

    def solver(self, matrix: Matrix) -> Solver:
        """By Cramer's rule."""
        a, b, c, d = matrix[0, 0], matrix[0, 1], matrix[1, 0], matrix[1, 1]
        determinant = a * d - b * c
        return lambda right, share: self.scaled(
            [d * right[0] - b * right[1], a * right[1] - c * right[0]], share / determinant
        )

    def tangent_solver(self, point: Vector, entry: Entries, diagonal: Number, symmetric: bool) -> Solver:
        """The tangent is a line, so UᵀAU is a number."""
        tangent = [-point[1], point[0]]
        curvature = self.dot(tangent, self.apply(self.matrix(entry, diagonal), tangent))
        return lambda right, share: self.scaled(tangent, share * self.dot(tangent, right) / curvature)

    def least_eigenvalue(self, symmetric: Matrix) -> Number:
        a, b, d = symmetric[0, 0], symmetric[0, 1], symmetric[1, 1]
        return 0.5 * (a + d - ((a - d) * (a - d) + 4 * b * b).sqrt())

    def shortfall(self, symmetric: Matrix) -> Number:
        return (-self.least_eigenvalue(symmetric)).at_least(0)
