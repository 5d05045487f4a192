"""Piezoelectric strain constants d, and the longitudinal coefficient that they give in each direction."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import product

from solvers.formats.measured.elasticity import VOIGT, form_of
from solvers.tensors.tensor import Tensor

# The monomial that each number multiplies, by the array's shape. In a matrix, q = (x², y², z², yz, xz, xy) has
# no 2s, because d's shear columns hold them.
MONOMIALS: dict[tuple[int, ...], list[tuple[int, ...]]] = {
    (3, 6): [(axis, *pair) for axis in range(3) for pair in VOIGT],
    (6, 3): [(axis, *pair) for pair in VOIGT for axis in range(3)],
    (3, 3, 3): list(product(range(3), repeat=3)),
}


def tensor(values: Sequence[Fraction], shape: Sequence[int], *, rounded: bool) -> Tensor:
    """μ = Σ d[i, J] xᵢ q[J], from the array's values in turn."""
    return form_of(3, zip(MONOMIALS[tuple(shape)], values, strict=True), rounded=rounded)
