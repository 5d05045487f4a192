"""A tensor and a method, made ready for the kernels. Every run in the project goes through here."""

from contextlib import suppress
from dataclasses import dataclass
from math import ceil
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solvers.basics.errors import InputError
from solvers.basics.storage import Array, entries
from solvers.kernels import costs
from solvers.kernels.layout import LANE_COUNT, OUTCOMES, POINT, TOLERANCE, VECTOR_COUNT
from solvers.kernels.threads import core_count
from solvers.methods import stopping
from solvers.methods.flow import FLOW
from solvers.methods.loop import walk
from solvers.methods.recipes import Recipe, measurement, recipe, warn_of_slowness
from solvers.methods.registry import method_of, step_limit
from solvers.methods.settings import Settings
from solvers.methods.shifted_hopm import LARGEST_SHIFT
from solvers.methods.sphere import random_points
from solvers.methods.stopping import Outcome
from solvers.methods.symbols import Untraceable
from solvers.tensors.tensor import Tensor, scale

# For n ≠ 3, several registers' worth of lanes share the cost of each loop and each look-up. Here is each width
# with the most floats that a lane may need at it: the first stays in the cache, and the second within 64 MB.
_LOOP_WIDTHS = (16, 4_000), (8, 1_000_000)
# A user's step can name any number of matrices. This many floats are 400 MB.
_LARGEST_OWN_WORKSPACE = 50_000_000
_CACHE_LINE = 64
# A chunk's results stay in the cache. It has so few multiplications that it ends within about half a second,
# even if no start settles, and then an interrupt or a cancellation is noticed.
_LARGEST_CHUNK, _CHUNK_WORK = 32_768, 2**32


@dataclass(frozen=True)
class Ends:
    """Where runs ended, a row a start. Values and residuals are those of T / ‖T‖."""

    vectors: Array
    values: Array
    residuals: Array
    steps: NDArray[np.int32]
    outcomes: NDArray[np.int8]

    @classmethod
    def empty(cls, count: int, dimension: int) -> "Ends":
        floats = np.empty((count, dimension)), np.empty(count), np.empty(count)
        return cls(*floats, np.empty(count, np.int32), np.empty(count, np.int8))


class Runner:
    """Runs starts on the calling thread. Any number of threads may share one.

    With `flow`, a power method is replaced by long steps along the curve that it follows when slow.
    """

    def __init__(self, tensor: Tensor, settings: Settings, *, flow: bool = False) -> None:
        from solvers.kernels import driver, frames, space3, space_n, sweep
        from solvers.kernels.compiler import machine

        self._tensor, self._settings, method = tensor, settings, method_of(settings)
        order, dimension = tensor.order, tensor.dimension
        self._driver, self._dimension = driver, dimension
        try:
            self._recipe: Recipe | None = recipe(FLOW if flow else method, order)
        except Untraceable as reason:
            self._recipe = None
            _try_once(tensor, settings)
            warn_of_slowness(method, reason)
        self._sign, shift = orientation(tensor, settings)
        tolerance = float(settings.tolerance)
        self._bounds = stopping.accepted_residual(order, tolerance), stopping.rounding_residual(order)
        shortest = max(tolerance, stopping.SHORTEST_STEP)
        self._options = np.array([[shortest], [shortest * shortest], [shift], [1 / scale(tensor)]])
        unit_entries = entries(tensor) / (self._sign * scale(tensor))
        # A tuple's length is part of its type, so Numba unrolls the driver's loops for n = 3 alone.
        self._axes = (0, 1, 2) if dimension == 3 else np.arange(dimension)
        program = self._recipe.program if self._recipe else measurement(order)
        if dimension == 3:
            width, (ranks, weights) = machine.register_width(), space3.coefficient_layout(order)
            self._coefficients, self._table = _aligned(len(ranks) * width), np.empty(0, np.int32)
            self._coefficients.reshape(-1, width)[:] = (unit_entries[ranks] * weights)[:, None]
        else:
            width = _loop_width(costs.floats(program, dimension), method.is_own)
            self._coefficients, self._table = space_n.packed(unit_entries, order, dimension)
        shape = frames.Shape(order, dimension == 3, width)
        self._measure = sweep.kernel(measurement(order), shape)
        self._sweep = sweep.kernel(self._recipe, shape) if self._recipe else self._measure
        self._workspace = width * max(self._sweep.workspace(dimension), self._measure.workspace(dimension))
        self._spare: list[tuple[NDArray[Any], ...]] = []
        work = costs.multiplications(program, dimension) * min(step_limit(settings), method.max_steps)
        # With under four vectors of starts, the longest run would be alone in its vector for most of the time.
        self.largest_chunk = max(4 * width, min(_LARGEST_CHUNK, _CHUNK_WORK // work))

    def chunk(self, count: int) -> int:
        """How many starts to hand a thread at once: enough to keep its lanes full, and even among cores."""
        if not self._recipe:  # Threads would gain nothing, and the user's function may not expect them.
            return max(count, 1)
        cores = core_count()
        rounds = ceil(count / (cores * self.largest_chunk)) if count else 1
        if count >= 2 * cores * LANE_COUNT:
            rounds = max(2, rounds)
        return max(1, ceil(count / (cores * rounds)))

    def run(
        self,
        starts: NDArray[Any],
        limit: int,
        *,
        into: Ends | None = None,
        path: Array | None = None,
        unit: float = 1.0,
    ) -> Ends:
        """Take up to `limit` steps from each row. `path` receives the points of a single start's run.

        The values are multiplied by `unit`.
        """
        # One array type, whatever the caller has, so that Numba compiles once.
        starts = np.ascontiguousarray(starts, np.float64).view()
        starts = starts if starts.flags.aligned else starts.copy()
        starts.flags.writeable = False
        ends = into or Ends.empty(*starts.shape)
        path = np.empty((0, self._dimension)) if path is None else path
        arrays = self._arrays()
        self._driver.normalize(self._axes, starts, ends.vectors)
        if self._recipe:
            task = self._sweep.function.address, arrays, self._axes, limit, self._recipe.may_cycle
            owners, alarms = np.empty(LANE_COUNT, np.int64), np.empty(LANE_COUNT, np.int64)
            self._driver.drive(*task, owners, alarms, ends.vectors, ends.steps, ends.outcomes, path)
        else:
            for row in range(len(starts)):
                self._walk(ends, row, limit, path)
        return self._judged(arrays, ends, unit)

    def _walk(self, ends: Ends, row: int, limit: int, path: Array) -> None:
        """Go on from a row of `ends` in Python."""

        def visit(point: Array) -> None:
            ends.steps[row] += 1
            ends.vectors[row] = point
            if len(path):
                path[ends.steps[row]] = point

        ends.steps[row], path[:1] = 0, ends.vectors[row]
        reason = walk(self._tensor, ends.vectors[row].copy(), self._settings, limit, visit)
        ends.outcomes[row] = OUTCOMES.index(reason)

    def ends_at(self, vector: Array, steps: int, outcome: Outcome) -> Ends:
        """What `run` gave for a run that ended so."""
        ends = Ends.empty(1, self._dimension)
        ends.vectors[0], ends.steps[0], ends.outcomes[0] = vector, steps, OUTCOMES.index(outcome)
        return self._judged(self._arrays(), ends)

    def _arrays(self) -> tuple[NDArray[Any], ...]:
        """What a kernel works on. `_judged` hands it back, for the next run on any thread."""
        with suppress(IndexError):
            return self._spare.pop()
        state = _aligned((POINT + VECTOR_COUNT * self._dimension) * LANE_COUNT).reshape(-1, LANE_COUNT)
        state[TOLERANCE:POINT] = self._options
        return state, self._coefficients, self._table, _aligned(self._workspace)

    def _judged(self, arrays: tuple[NDArray[Any], ...], ends: Ends, unit: float = 1.0) -> Ends:
        results = ends.vectors, ends.values, ends.residuals, ends.outcomes
        task = self._measure.function.address, arrays, self._axes, *self._bounds, self._sign * unit
        self._driver.judge(*task, *results)
        self._spare.append(arrays)
        return ends


def orientation(tensor: Tensor, settings: Settings) -> tuple[int, float]:
    """The sign to give T, and the shift for ±T / ‖T‖."""
    method = method_of(settings)
    sign, shift = method.orientation(tensor, settings)
    # A directed method takes no fixed shift. For the flow, this one says that the way is always uphill.
    return sign, LARGEST_SHIFT if method.directed else min(shift / scale(tensor), LARGEST_SHIFT)


def _loop_width(floats: int, is_own: bool) -> int:
    if is_own and floats > _LARGEST_OWN_WORKSPACE:
        raise InputError("In this dimension the step's matrices would take over 400 MB. Use fewer of them.")
    return next((width for width, most in _LOOP_WIDTHS if floats <= most), 1)


def _try_once(tensor: Tensor, settings: Settings) -> None:
    """So that a mistake in a step function is raised as itself, with no warning about speed before it."""
    walk(tensor, random_points(1, tensor.dimension, 0)[0], settings, 1, lambda point: None)


def _aligned(count: int) -> Array:
    """Zeros that begin on a cache line."""
    spare = np.zeros(count + _CACHE_LINE // 8)
    skip = -spare.ctypes.data % _CACHE_LINE // 8
    return spare[skip : skip + count]
