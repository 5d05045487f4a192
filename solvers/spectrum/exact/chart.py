"""From exactly known eigenvectors to floats, which are rounded from balls that hold the true values."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import accumulate
from math import prod
from operator import getitem, mul

import numpy as np
from flint import arb, fmpq

from solvers.basics.storage import Array
from solvers.spectrum.exact.balls import with_enough_bits
from solvers.spectrum.exact.rational_form import RationalForm
from solvers.spectrum.pairs.classify import describe
from solvers.spectrum.pairs.results import Eigenpair
from solvers.tensors.tensor import Tensor

# A ball this narrow fixes the nearest float, or its neighbour.
_ACCURATE_BITS = 70


@dataclass(frozen=True)
class Chart:
    """μ in the coordinates u, where x is a multiple of `matrix` times (u, 1)."""

    form: RationalForm
    matrix: list[list[int]]

    def rounded(
        self, locate: Callable[[int], tuple[arb, ...]], is_zero: Callable[[], bool]
    ) -> tuple[Array, float]:
        """The unit vector and its μ, for the point that `locate` encloses. `is_zero` decides μ = 0 exactly."""
        zero: bool | None = None

        def attempt(bits: int) -> tuple[Array, float] | None:
            nonlocal zero
            local = (*locate(bits), arb(1))
            point: list[arb] = [
                sum(entry * part for entry, part in zip(row, local, strict=True)) for row in self.matrix
            ]
            length = arb(sum(part * part for part in point)).sqrt()
            point = [part / length for part in point]
            if not all(part.rad() < 2.0**-_ACCURATE_BITS for part in point):
                return None
            value = self._value(point)
            if value.contains(0) and zero is None:
                zero = is_zero()
            if not zero and value.rel_accuracy_bits() < _ACCURATE_BITS:
                return None
            return np.array(
                [0.0 if part.contains(0) else float(part) for part in point]
            ), 0.0 if zero else float(value)

        return with_enough_bits(attempt)

    def _value(self, point: list[arb]) -> arb:
        powers = [list(accumulate([part] * self.form.order, mul, initial=arb(1))) for part in point]
        total = sum(
            coefficient * prod(map(getitem, powers, exponents))
            for exponents, coefficient in self.form.coefficients.items()
        )
        return total * arb(fmpq(self.form.unit.numerator, self.form.unit.denominator))


def exact_pairs(
    tensor: Tensor, points: list[tuple[Array, float]], counts: list[int | None]
) -> tuple[Eigenpair, ...]:
    vectors = np.array([vector for vector, _ in points]).reshape(-1, tensor.dimension)
    values = [value for _, value in points]
    return describe(tensor, vectors, counts, singular=[count != 1 for count in counts], values=values)


def proof_sentence(form: RationalForm) -> str:
    sentence = "Proved complete by elimination in exact arithmetic"
    if form.snapped:
        return sentence + ", with the entries taken as the simple fractions that they round."
    return sentence + (", with each entry taken to its last bit." if form.rounded else ".")
