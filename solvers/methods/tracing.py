"""Running a step on symbols, to learn what it computes. Nothing here knows what code will be written."""

from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from solvers.methods.program import Program, pruned
from solvers.methods.symbols import MATRIX, NUMBER, VECTOR, Recorder, Symbol


@dataclass(frozen=True, eq=False)
class TracedModel:
    """`LocalModel` on symbols, with the same meaning for each name."""

    recorder: Recorder
    order: int
    point: Symbol

    @cached_property
    def scale(self) -> Symbol:
        return replace(self.recorder.symbol(1), degree=1)

    @cached_property
    def identity(self) -> Symbol:
        return self.recorder.record("identity", MATRIX, 0)

    @cached_property
    def matrix(self) -> Symbol:
        return self.recorder.record("matrix", MATRIX, 1, self.point)

    @cached_property
    def image(self) -> Symbol:
        return self.matrix @ self.point

    @cached_property
    def value(self) -> Symbol:
        return self.point @ self.image

    @cached_property
    def residual(self) -> Symbol:
        return self.image - self.value * self.point

    @cached_property
    def hessian(self) -> Symbol:
        return (self.order - 1) * self.matrix - self.value * self.identity

    @cached_property
    def jacobian(self) -> Symbol:
        return self.hessian - self.order * self.outer(self.point, self.image)

    def contract(self, first: Any, second: Any) -> Symbol:
        first, second = self.recorder.symbol(first, VECTOR), self.recorder.symbol(second, VECTOR)
        if self.order == 2:
            return self.recorder.record("zero", VECTOR, 1 + first.degree + second.degree)
        return self.recorder.record("matrix_along", MATRIX, 1 + first.degree, self.point, first) @ second

    def moved_to(self, point: Any) -> "TracedModel":
        return replace(self, point=point / self.norm(point))

    def across(self, matrix: Any) -> Symbol:
        matrix = self.recorder.symbol(matrix, MATRIX)
        return self.recorder.record("across", MATRIX, matrix.degree, self.point, matrix)

    def tangent_solve(self, matrix: Any, right: Any) -> Symbol:
        return self._solution("tangent_solve", matrix, right, self.point)

    def solve(self, matrix: Any, right: Any) -> Symbol:
        return self._solution("solve", matrix, right)

    def _solution(self, operation: str, matrix: Any, right: Any, *point: Symbol) -> Symbol:
        matrix, right = self.recorder.symbol(matrix, MATRIX), self.recorder.symbol(right, VECTOR, MATRIX)
        return self.recorder.record(operation, right.kind, right.degree - matrix.degree, matrix, right, *point)

    def outer(self, first: Any, second: Any) -> Symbol:
        first, second = self.recorder.symbol(first, VECTOR), self.recorder.symbol(second, VECTOR)
        return self.recorder.record("outer", MATRIX, first.degree + second.degree, first, second)

    def norm(self, vector: Any) -> Symbol:
        return (self.recorder.symbol(vector, VECTOR) @ vector).sqrt()

    def least_eigenvalue(self, matrix: Any) -> Symbol:
        matrix = self.recorder.symbol(matrix, MATRIX)
        return self.recorder.record("least_eigenvalue", NUMBER, matrix.degree, matrix)

    def shortfall(self, matrix: Any) -> Symbol:
        matrix = self.recorder.symbol(matrix, MATRIX)
        return self.recorder.record("shortfall", NUMBER, matrix.degree, matrix)

    def sqrt(self, number: Any) -> Symbol:
        return self.recorder.symbol(number).sqrt()

    def where(self, condition: Any, yes: Any, no: Any) -> Any:
        if isinstance(condition, Symbol):
            return condition.choose(yes, no)
        return copy(yes if condition else no)


def trace(order: int, compute: Callable[[Any], Sequence[Any]]) -> Program:
    """The program for what `compute` gives from a model, each result up to a positive factor."""
    recorder = Recorder()
    results = compute(TracedModel(recorder, order, recorder.record("point", VECTOR, 0)))
    places = [recorder.symbol(result).place for result in results]
    if recorder.refusal:
        raise recorder.refusal
    return pruned(order, list(recorder.places), places)
