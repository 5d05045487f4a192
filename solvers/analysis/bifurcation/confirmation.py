"""Whether a collision that was located in floating point happens exactly at a simple fraction."""

from fractions import Fraction
from typing import Any

import numpy as np

from solvers.basics.indexing import extensions, sorted_indices
from solvers.basics.rationals import simple_fraction
from solvers.basics.storage import Array, entries, exact_entries
from solvers.tensors.tensor import Tensor

_LARGEST_DENOMINATOR, _NEAR = 10_000, 1e-10
# Newton's method runs on multiples of 2^−_BITS, until the equations hold to _SOLVED. At a simple root, an
# inverse Jacobian past _SINGULAR would need a collision within about 10⁻²⁰ of the fraction.
_BITS, _SOLVED, _SINGULAR = 256, 1e-50, 1e20
_NEWTON_STEPS = 150
# A run that strays this far from the collision is on its way to some other root.
_STRAYED = 1e-2


def confirmed_fraction(
    base: Tensor, direction: Tensor, omega: float, point: Array, error: float = 0.0
) -> Fraction | None:
    """The simple fraction at ω ± `error`, if T + ωS has a singular eigenvector there, close to `point`."""
    candidate = Fraction(omega).limit_denominator(_LARGEST_DENOMINATOR)
    if abs(candidate - omega) > max(error, _NEAR * max(1, abs(omega))):
        return None
    values = [first + candidate * second for first, second in zip(_exact(base), _exact(direction), strict=True)]
    largest = max(map(abs, values))
    singular = not largest or _singular_root_near([value / largest for value in values], base.order, point)
    return candidate if singular else None


def _exact(tensor: Tensor) -> list[Fraction]:
    given = exact_entries(tensor)
    if given is None:
        return [simple_fraction(value) or Fraction(value) for value in entries(tensor).tolist()]
    indices = sorted_indices(tensor.order, tensor.dimension).tolist()
    return [given.get(tuple(index), Fraction(0)) for index in indices]


def _singular_root_near(values: list[Fraction], order: int, start: Array) -> bool:
    """Newton's method for T x^(m−1) = λx and start·x = 1, in about 75 digits."""
    from flint import fmpq, fmpq_mat

    def rational(value: Fraction | float) -> Any:
        return fmpq(*value.as_integer_ratio())

    def rounded(numbers: Any) -> Any:
        return np.array([fmpq((number * 2**_BITS).floor(), 2**_BITS) for number in numbers])

    dimension = len(start)
    tensor, chart = rounded(map(rational, values)), np.array([rational(value) for value in start.tolist()])
    point, value = chart, None
    for _ in range(_NEWTON_STEPS):
        contracted = tensor
        for length in range(order, 2, -1):
            contracted = rounded(contracted[extensions(length, dimension)] @ point)
        matrix = contracted[extensions(2, dimension)]
        image = matrix @ point
        value = rounded([point @ image])[0] if value is None else value
        errors = [*(image - point * value), chart @ point - 1]
        hessian = (order - 1) * matrix - np.diag([value] * dimension)
        jacobian = fmpq_mat([*np.column_stack([hessian, -point]).tolist(), [*chart, 0]])
        solved = max(abs(float(error)) for error in errors) < _SOLVED
        try:
            if solved:
                return max(map(abs, jacobian.inv().entries())) > rational(_SINGULAR)
            right = fmpq_mat(dimension + 1, 1, rounded(errors).tolist())
            *steps, value_step = jacobian.solve(right, algorithm="fflu").entries()
        except ZeroDivisionError:
            return solved
        point, value = rounded(point - np.array(steps)), rounded([value - value_step])[0]
        if max(map(abs, point - chart)) > rational(_STRAYED):
            return False
    return False
