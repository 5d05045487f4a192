"""Writing out a program's operations in a space, whichever kind of code that space writes."""

import operator
from collections.abc import Callable
from typing import Any

from solvers.kernels.matrices import LazyMatrix, Outer
from solvers.kernels.space import Number, Solver, Space, Vector, times
from solvers.methods.program import Kind, Node, Program

_ARITHMETIC: dict[str, Callable[..., Any]] = {
    "add": operator.add,
    "subtract": operator.sub,
    "divide": operator.truediv,
    "abs": abs,
    "sqrt": lambda number: number.sqrt(),
    "less": operator.lt,
    "at_most": operator.le,
}
_LOGIC: dict[str, Callable[..., Any]] = {"both": operator.and_, "either": operator.or_, "not": operator.invert}


def lower(program: Program, space: Space, inputs: dict[str, Any]) -> list[Any]:
    """The program's results. `inputs` has the point, and whichever of shift, damping and unit it uses."""
    writer, values = Writer(space), list[Any]()
    for node in program.nodes:
        operands = [values[position] for position in node.operands]
        values.append(inputs[node.operation] if node.operation in inputs else writer.write(node, *operands))
    return [values[position] for position in program.results]


class Writer:
    """A number is a plain float for as long as it is constant."""

    def __init__(self, space: Space) -> None:
        self._space = space
        self._solvers: dict[tuple[object, ...], Solver] = {}

    def write(self, node: Node, *operands: Any) -> Any:
        space, operation = self._space, node.operation
        if operation == "constant":
            return float(node.constant)
        if operation in ("solve", "tangent_solve"):
            return self._solve(node, *operands)
        if operation in _LOGIC:
            return _LOGIC[operation](*operands)
        if node.kind == Kind.MATRIX:
            return self._matrix(operation, *operands)
        if node.kind == Kind.VECTOR:
            return self._vector(operation, *operands)
        match operation, operands:
            case "dot", _:
                return space.dot(*operands)
            case "scale", (factor, number):
                return times(factor, number)
            case "where", (condition, yes, no):
                return condition.choose(yes, no)
            case "least_eigenvalue" | "shortfall", (matrix,):
                matrix = matrix.symmetrized()
                written = matrix.written(1.0 if matrix.factor > 0 else -1.0)
                return times(abs(matrix.factor), getattr(space, operation)(written))
        return _ARITHMETIC[operation](*map(space.code.lanes, operands))

    def _vector(self, operation: str, *operands: Any) -> Vector:
        space = self._space
        match operation, operands:
            case "zero", _:
                return space.vector(lambda i: space.code.lanes(0))
            case "apply", (matrix, vector):
                return matrix.apply(vector)
            case "scale", (factor, vector):
                return space.vector(lambda i: times(factor, vector[i]))
            case "where", (condition, yes, no):
                return space.vector(lambda i: condition.choose(yes[i], no[i]))
        first, second = operands
        return space.vector(lambda i: _ARITHMETIC[operation](first[i], second[i]))

    def _matrix(self, operation: str, *operands: Any) -> LazyMatrix:
        space = self._space
        match operation, operands:
            case "identity", _:
                return LazyMatrix(space, None, True, diagonal=1.0)
            case "matrix" | "matrix_along", _:
                return LazyMatrix.of(space, space.contract(*operands), True)
            case "outer", (first, second):
                return LazyMatrix(space, Outer(first, second), first is second)
            case "scale", (factor, matrix):
                return matrix.scaled(factor)
            case "add", (first, second):
                return first.plus(second)
            case "subtract", (first, second):
                return first.plus(second.scaled(-1.0))
            case "transpose", (matrix,):
                return matrix.transposed()
            case "across", (point, matrix):
                return matrix.across(point)
            case "where", (condition, first, second):
                yes, no, symmetric = first.whole(), second.whole(), first.symmetric and second.symmetric
                return LazyMatrix.computed(space, lambda i, j: condition.choose(yes[i, j], no[i, j]), symmetric)
            case "compose", (first, second):
                left = first.written(1.0)
                right = left if second is first else second.written(1.0)

                def entry(i: Any, j: Any) -> Number:
                    return space.total(lambda k: left[i, k] * right[k, j])

                product = LazyMatrix.computed(space, entry, second is first and first.symmetric)
                return product.scaled(first.factor * second.factor)
        raise NotImplementedError(operation)

    def _solve(self, node: Node, matrix: LazyMatrix, right: Any, point: Vector | None = None) -> Any:
        """A matrix is factored once, however many vectors are solved for."""
        if (key := (node.operands[0], *node.operands[2:])) not in self._solvers:
            self._solvers[key] = matrix.solver(point)
        space, solve, share = self._space, self._solvers[key], 1 / matrix.factor
        if node.kind == Kind.VECTOR:
            return solve(right, share)
        whole, result = right.whole(), space.matrix(lambda i, j: space.code.lanes(0))
        for j in space.indices():
            column = solve(space.vector(lambda i, j=j: whole[i, j]), share)  # type: ignore[misc]
            for i in space.indices():
                result[i, j] = column[i]
        return LazyMatrix.of(space, result, symmetric=False)
