"""A step, with what the loop and the kernels must know about it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from solvers.basics.errors import InputError
from solvers.basics.storage import Array
from solvers.methods.damped_ncm import DAMPING_GROWTH, FIRST_DAMPING
from solvers.methods.local_model import LocalModel
from solvers.methods.settings import Settings
from solvers.methods.shifted_hopm import fixed_shift
from solvers.methods.stopping import NEGLIGIBLE, SHORTEST_STEP
from solvers.methods.symbols import Symbol
from solvers.tensors.tensor import Tensor

# The square of a shorter length, or of the reciprocal of a longer one, is out of a float's range.
_SHORTEST_LENGTH = 1e-153


@dataclass(frozen=True)
class Method:
    """`rule` is the step as it is written, a function of a local model and of the number that it `takes`.

    A rule that takes a damping is a trial, which gives a gain beside its point. A `monotone` method improves
    some quantity at every step, so it cannot cycle. A `directed` one seeks minima by running on −T.
    """

    title: str
    rule: Callable[..., Any]
    is_power: bool = False
    monotone: bool = False
    directed: bool = False
    takes: Literal["shift", "damping"] | None = None
    is_own: bool = False

    @property
    def max_steps(self) -> int:
        return 1000 if self.is_power or self.is_own else 200

    @property
    def lengths(self) -> tuple[float, float]:
        """A next point counts only if its length is between these, in units of ‖T‖ for a power method."""
        if self.is_own:
            return _SHORTEST_LENGTH, 1 / _SHORTEST_LENGTH
        return NEGLIGIBLE, np.inf if self.is_power else 1 / NEGLIGIBLE

    def orientation(self, tensor: Tensor, settings: Settings) -> tuple[int, float]:
        """Rules only climb. So: the sign to give T, and the fixed shift for ±T, which is not negative."""
        if self.takes == "shift":
            shift = fixed_shift(tensor, settings)
            return 1 if shift >= 0 else -1, abs(shift)
        return -1 if self.directed and settings.direction == "min" else 1, 0.0

    def apply(self, at: Any, *taken: Any) -> Any:
        """The rule, on a model of arrays or of symbols."""
        return self.rule(_Copying(at) if self.is_own else at, *taken)

    def step(self, at: LocalModel, settings: Settings) -> Array | None:
        """The next point before it is normalised, on NumPy arrays. None if no trial gains anything."""
        sign, shift = self.orientation(at.tensor, settings)
        at = at if sign > 0 else replace(at, sign=-at.sign)
        if self.takes != "damping":
            return _checked(self.apply(at, shift) if self.takes else self.apply(at), at)
        damping = FIRST_DAMPING
        while True:
            moved, gain = self.apply(at, damping)
            if gain > 0:
                return moved
            if not np.linalg.norm(moved - at.point) >= max(settings.tolerance, SHORTEST_STEP):
                return None
            damping *= DAMPING_GROWTH


@dataclass(frozen=True)
class _Copying:
    """A model that hands out copies of its arrays, so that a user's update in place never changes it."""

    _model: Any

    def __getattr__(self, name: str) -> Any:
        if name == "moved_to":
            return lambda point: _Copying(self._model.moved_to(point))
        value = getattr(self._model, name)
        return value.copy() if isinstance(value, np.ndarray | Symbol) else value


def _checked(result: Any, at: LocalModel) -> Array:
    moved = np.asarray(result)
    if moved.shape != at.point.shape or moved.dtype.kind not in "biuf":
        found = f"an array of {moved.dtype} with shape {moved.shape}" if moved.ndim else type(result).__name__
        wanted = f"a vector of {at.tensor.dimension} real numbers"
        raise InputError(f"The step gave {found}. It must return the next point, {wanted}.")
    return moved.astype(np.float64, copy=False)
