"""What a tensor looks like from a point of the sphere: the quantities that every method is built from."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from math import comb
from typing import Any

import numpy as np

from solvers.basics.indexing import extensions
from solvers.basics.storage import Array, entries
from solvers.methods.sphere import normalize, tangent_basis
from solvers.tensors.tensor import Tensor, scale

# A stack of local models holds about this many numbers at a time.
_STACK_SIZE = 2_000_000


@dataclass(frozen=True, eq=False)
class LocalModel:
    """T, or −T if `sign` is −1, at a unit vector x. A step sees one point.

    The properties also take a modest stack of points: any leading axes of `point` are kept.
    """

    tensor: Tensor
    point: Array
    sign: int = 1

    @property
    def order(self) -> int:
        """m."""
        return self.tensor.order

    @property
    def scale(self) -> float:
        """‖T‖, or 1 for the zero tensor."""
        return scale(self.tensor)

    @property
    def identity(self) -> Array:
        return np.eye(self.tensor.dimension)

    @cached_property
    def matrix(self) -> Array:
        """M = T(I, I, x, …, x)."""
        return self.matrix_along(self.point)

    @cached_property
    def image(self) -> Array:
        """v = M x."""
        return _apply(self.matrix, self.point)

    @cached_property
    def value(self) -> Array:
        """μ = x·v."""
        return np.sum(self.point * self.image, axis=-1)

    @cached_property
    def residual(self) -> Array:
        """g = v − μx, which is zero just at eigenvectors."""
        return self.image - self.value[..., None] * self.point

    @cached_property
    def hessian(self) -> Array:
        """H = (m − 1) M − μI."""
        return (self.order - 1) * self.matrix - self.value[..., None, None] * self.identity

    @cached_property
    def tangent_basis(self) -> Array:
        """U, an orthonormal basis of x⊥."""
        return tangent_basis(self.point)

    @cached_property
    def projected_hessian(self) -> Array:
        """H_p = UᵀHU."""
        return self.tangent_basis.mT @ self.hessian @ self.tangent_basis

    @cached_property
    def jacobian(self) -> Array:
        """A = H − m x vᵀ, the Jacobian of g."""
        return self.hessian - self.order * self.outer(self.point, self.image)

    def matrix_along(self, vector: Array) -> Array:
        """T(I, I, a, x, …, x), contracting one axis at a time on the unique entries. For m = 2 it is T."""
        dimension = self.tensor.dimension
        values = entries(self.tensor)
        for order in range(self.order, 2, -1):
            values = _apply(values[..., extensions(order, dimension)], vector if order == 3 else self.point)
        return np.broadcast_to(
            self.sign * values[..., extensions(2, dimension)], (*self.point.shape, dimension)
        )

    def contract(self, first: Array, second: Array) -> Array:
        """T(I, a, b, x, …, x), and 0 for m = 2."""
        return _apply(self.matrix_along(first), second) if self.order > 2 else np.zeros(self.point.shape)

    def moved_to(self, point: Array) -> "LocalModel":
        """The model at another point, which need not be normalised."""
        return replace(self, point=normalize(point))

    def across(self, matrix: Array) -> Array:
        """PBP, where P = I − xxᵀ: what B does within the tangent plane."""
        projection = self.identity - self.outer(self.point, self.point)
        return projection @ matrix @ projection

    def tangent_solve(self, matrix: Array, right: Array) -> Array:
        """U (UᵀSU)⁻¹ Uᵀb."""
        basis = self.tangent_basis
        return basis @ self.solve(basis.T @ matrix @ basis, basis.T @ right)

    @staticmethod
    def solve(matrix: Array, right: Array) -> Array:
        """B⁻¹b."""
        return np.asarray(np.linalg.solve(matrix, right), np.float64)

    @staticmethod
    def outer(first: Array, second: Array) -> Array:
        """abᵀ."""
        return first[..., :, None] * second[..., None, :]

    @staticmethod
    def norm(vector: Array) -> Any:
        return np.linalg.norm(vector, axis=-1)

    @staticmethod
    def least_eigenvalue(matrix: Array) -> Any:
        """λ_min(S). A matrix that is not symmetric stands for its symmetric part."""
        return np.linalg.eigvalsh((matrix + matrix.mT) / 2).min(axis=-1)

    def shortfall(self, matrix: Array) -> Any:
        """max(0, −λ_min(S)), the least shift that makes S semidefinite. It compiles to less than λ_min does."""
        return np.maximum(0, -self.least_eigenvalue(matrix))

    @staticmethod
    def sqrt(number: Any) -> Any:
        return np.sqrt(number)

    @staticmethod
    def where(condition: Any, yes: Any, no: Any) -> Any:
        """`yes` if the condition holds, and otherwise `no`. Unlike `if`, it can be compiled."""
        return np.where(condition, yes, no)[()]


def model_size(tensor: Tensor) -> int:
    """About how many numbers one local model touches."""
    return tensor.dimension * comb(tensor.dimension + tensor.order - 1, tensor.order - 1)


def step_work(tensor: Tensor) -> int:
    """About how many multiplications a method's step takes: the local model's, and a factoring's."""
    return model_size(tensor) + tensor.dimension**3


def local_models(tensor: Tensor, points: Array) -> Iterable[LocalModel]:
    """Local models at any number of points, in stacks of bounded memory."""
    size = max(1, _STACK_SIZE // model_size(tensor))
    return (LocalModel(tensor, points[first : first + size]) for first in range(0, max(len(points), 1), size))


def _apply(matrix: Array, vector: Array) -> Array:
    return np.einsum("...ij,...j->...i", matrix, vector)
