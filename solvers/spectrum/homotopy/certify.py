"""Krawczyk's test: a proof that a polydisc holds exactly one complex eigenpair.

The equations are F(x, λ) = M(x) x − λx = 0, with x's largest coordinate held at a real value. For a centre
z, any matrix Y and the polydisc B of radius r about z, if

    |Y F(z)| + |I − Y J(B)| r < r    in every row,

then B holds exactly one zero, and it is simple. Here that is evaluated in midpoint–radius arithmetic: the
midpoints are ordinary floats, and the radii add the standard bound on their rounding, which holds whatever
the order of summation and with or without fused operations.
"""

from dataclasses import dataclass
from math import frexp, ldexp
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solvers.basics.progress import heartbeat
from solvers.basics.storage import Array, entries
from solvers.spectrum.homotopy.monomials import MatrixPolynomial
from solvers.spectrum.pairs.classify import EPSILON, ROUNDING
from solvers.spectrum.pairs.proximity import close_pairs, line_distance
from solvers.spectrum.rounding.caveats import ADRIFT, REACH
from solvers.tensors.tensor import Tensor

Complex = NDArray[np.complex128]
Mask = NDArray[np.bool_]

# An entry that was given exactly differs from its float by half an ulp. This many roundings cover that,
# and the handful of single operations in each bound below.
_SPARE_ROUNDINGS = 32
# More than all underflow can add up to, for a tensor of norm about 1.
_UNDERFLOW = 1e-200
# Rounding leaves an end at a double root uncertain by √ε, and a simple end by far less.
_SIMPLE_ERROR = 1e-9
# Two ends are different once they are this many times their errors apart.
SEPARATION = 100
_STACK_SIZE = 1_000_000


@dataclass(frozen=True)
class Enclosures:
    """What is known about each of some approximate eigenpairs.

    `vectors` have unit length, and are real where `real` says so. Where `proved`, exactly one eigenvector lies
    within `radii` in every coordinate, and it is real just if the centre is. `errors` are mere estimates.
    `residuals` are shares of ‖T‖, and `sensitivities` say how far a change of T moves each, per such share.
    """

    vectors: Complex
    errors: Array
    radii: Array
    proved: Mask
    real: Mask
    residuals: Array
    sensitivities: Array

    @property
    def simple(self) -> Mask:
        return self.proved | (self.errors < _SIMPLE_ERROR)

    def crowded(self, noise: float) -> Mask:
        """Which rows may be one with another row, given their errors and a change of T by its noise."""
        reach = SEPARATION * self.errors + (REACH * noise * self.sensitivities if noise else 0)
        crowded = ~(reach < ADRIFT)
        placed, adrift = np.flatnonzero(~crowded), self.vectors[crowded]
        crowded[placed[close_pairs(self.vectors[placed], reach[placed])]] = True
        for row in placed[reach[placed] > ADRIFT / 100] if len(adrift) else ():
            crowded[row] |= line_distance(adrift, self.vectors[row]).min() < ADRIFT + reach[row]
        return crowded

    def prove_distinct(self) -> bool:
        """Whether every row is proved to hold an eigenvector that no other row holds."""
        dimension = self.vectors.shape[1]
        # The second term covers the rounding in `line_distance`, and in the vectors' lengths.
        reach = 2 * np.sqrt(dimension) * self.radii + 4 * dimension * ROUNDING
        return bool(self.proved.all()) and not len(close_pairs(self.vectors, reach))


class Certifier:
    def __init__(self, tensor: Tensor) -> None:
        # Scaling by a power of two is exact, and changes only λ.
        self._norm, exponent = frexp(tensor.norm or 1.0)
        self._matrix = MatrixPolynomial.of(tensor.order, tensor.dimension, np.ldexp(entries(tensor), -exponent))
        terms = len(self._matrix.coefficients)
        self._rounding = (terms + 4 * tensor.order + 4 * tensor.dimension + _SPARE_ROUNDINGS) * EPSILON
        # Subnormal entries are rounded absolutely, not relatively.
        self._floor = _UNDERFLOW + ldexp(float(tensor.dimension**tensor.order), -1073 - exponent)

    def enclose(self, vectors: Complex, *, find_real: bool = True) -> Enclosures:
        """Test the eigenpairs near these complex vectors. Without `find_real`, none is marked as real."""
        rows, pivots = np.arange(len(vectors)), np.abs(vectors).argmax(axis=1)
        centres = vectors / vectors[rows, pivots, None]
        centres /= np.linalg.norm(centres, axis=1, keepdims=True)
        centres[rows, pivots] = centres[rows, pivots].real
        errors, radii, proved, residuals, sensitivities = self._test(centres, pivots)
        measures = residuals / self._norm, sensitivities * self._norm
        if not find_real:
            return Enclosures(centres, errors, radii, proved, np.zeros_like(proved), *measures)

        # A polydisc that misses the real points holds a complex eigenvector. One with a real centre is its own
        # mirror image, so the only zero in it is real.
        real = np.abs(centres.imag).max(axis=1) <= np.where(proved, radii, 10 * errors)
        real &= proved | (errors < _SIMPLE_ERROR)
        centres[real] = centres[real].real / np.linalg.norm(centres[real].real, axis=1, keepdims=True)
        errors[real], radii[real], proved[real] = self._test(centres[real], pivots[real])[:3]
        proved &= real | (np.abs(centres.imag).max(axis=1) > radii)
        return Enclosures(centres, errors, radii, proved, real, *measures)

    def _test(self, centres: Complex, pivots: NDArray[np.intp]) -> tuple[Array, Array, Mask, Array, Array]:
        size = _STACK_SIZE // (len(self._matrix.coefficients) + 4 * self._matrix.dimension**2) + 1
        parts = []
        for first in range(0, max(len(centres), 1), size):
            heartbeat()
            with np.errstate(all="ignore"):
                parts.append(self._krawczyk(centres[first : first + size], pivots[first : first + size]))
        errors, radii, proved, residuals, sensitivities = (
            np.concatenate(column) for column in zip(*parts, strict=True)
        )
        errors = np.where(proved, np.minimum(errors, radii + EPSILON), errors)
        return np.where(np.isnan(errors), np.inf, errors), radii, proved, residuals, sensitivities

    def _krawczyk(self, x: Complex, pivots: NDArray[np.intp]) -> tuple[Array, Array, Mask, Array, Array]:
        (count, n), order, rounding = x.shape, self._matrix.order, self._rounding
        matrix, size = self._matrix.at(x), np.abs(x)
        image = _times(matrix, x)
        value = np.sum(x.conj() * image, axis=1, keepdims=True)
        residual = image - value * x
        at_centre = self._matrix.bound(size)
        residual_radius = rounding * (_times(at_centre, size) + np.abs(value) * size) + n * self._floor

        jacobian = np.zeros((count, n + 1, n + 1), complex)
        jacobian[:, :n, :n] = (order - 1) * matrix - value[:, :, None] * np.eye(n)
        jacobian[:, :n, n] = -x
        jacobian[np.arange(count), n, pivots] = 1
        # Y may be any matrix. Where there is no inverse the identity stands in, and the test fails.
        invertible = np.linalg.slogdet(jacobian)[1] > -600
        inverse = np.linalg.inv(np.where(invertible[:, None, None], jacobian, np.eye(n + 1)))
        inverse_size = np.abs(inverse)

        # The last equation holds exactly at the centre, so Y's last column meets a zero.
        newton = np.abs(_times(inverse[:, :, :n], residual))
        offset = newton + _times(inverse_size[:, :, :n], residual_radius + rounding * np.abs(residual))
        radius = 2 * offset.max(axis=1, keepdims=True) + _UNDERFLOW

        # Every term of M moves, over the polydisc, by no more than its positive counterpart grows.
        at_rim = self._matrix.bound(size + radius)
        matrix_radius = at_rim - at_centre + 4 * rounding * at_rim + self._floor
        # The row sums of J's radius: M's share, λ on the diagonal, and x in the last column.
        spread = (order - 1) * matrix_radius.sum(axis=2) + 2 * radius + rounding * np.abs(value)
        contraction = (
            np.abs(np.eye(n + 1) - inverse @ jacobian).sum(axis=2)
            + rounding * _times(inverse_size, np.abs(jacobian).sum(axis=2))
            + _times(inverse_size[:, :, :n], spread)
        )
        # The bounds are sums of positive floats, so 1% is far more than their own rounding.
        proved = np.all(1.01 * (offset + contraction * radius) < radius, axis=1)
        errors = newton.max(axis=1) + EPSILON * inverse_size.sum(axis=2).max(axis=1)
        sensitivities = np.where(invertible, np.linalg.norm(inverse_size[:, :n, :n], axis=(1, 2)), np.inf)
        residuals = np.linalg.norm(residual, axis=1)
        return np.where(invertible, errors, np.inf), radius[:, 0], proved, residuals, sensitivities


def _times(matrices: NDArray[Any], vectors: NDArray[Any]) -> NDArray[Any]:
    return np.einsum("kij,kj->ki", matrices, vectors)
