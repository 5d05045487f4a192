"""The rational tensor that the exact route solves."""

from dataclasses import dataclass
from fractions import Fraction
from math import gcd, lcm

from solvers.basics import indexing
from solvers.basics.storage import entries, exact_entries
from solvers.spectrum.rounding.precision import fractions
from solvers.tensors.tensor import Tensor


@dataclass(frozen=True)
class RationalForm:
    """μ as `unit` times a polynomial with integer `coefficients`, by exponents.

    `rounded` says that the entries are floats with no simple fractions behind them, taken bit for bit.
    `snapped` says that they are floats which were taken as the simple fractions next to them.
    """

    order: int
    dimension: int
    coefficients: dict[tuple[int, ...], int]
    unit: Fraction
    rounded: bool
    snapped: bool


def rational_form(tensor: Tensor, noise: float = 0.0) -> RationalForm:
    """Floats that are known to have `noise` are taken bit for bit."""
    indices = indexing.sorted_indices(tensor.order, tensor.dimension)
    counts = indexing.orderings(indices)
    bitwise = [Fraction(value) for value in entries(tensor).tolist()]
    simple = None if noise and exact_entries(tensor) is None else fractions(tensor)
    exact = simple or bitwise
    rounded, snapped = simple is None, exact_entries(tensor) is None and exact != bitwise

    terms = [value * int(count) for value, count in zip(exact, counts, strict=True)]
    unit = Fraction(gcd(*(term.numerator for term in terms)) or 1, lcm(*(term.denominator for term in terms)))
    powers = indexing.exponents(indices, tensor.dimension).tolist()
    coefficients = {tuple(power): int(term / unit) for power, term in zip(powers, terms, strict=True) if term}
    return RationalForm(tensor.order, tensor.dimension, coefficients, unit, rounded, snapped)
