"""Running a method from one start or from many. Both use the same kernels, so they agree to the last bit."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solvers.basics.errors import InputError
from solvers.basics.limits import MAX_FULL_ENTRIES
from solvers.basics.storage import Array
from solvers.basics.wording import counted
from solvers.kernels.layout import CONVERGED, OUTCOMES, STEP_LIMIT
from solvers.kernels.runs import Ends, Runner
from solvers.kernels.threads import run_chunks
from solvers.methods.registry import check_settings, method_of, step_limit
from solvers.methods.settings import DEFAULT_TOLERANCE, Settings, Step
from solvers.methods.starts import checked_start, checked_starts, start_rows
from solvers.methods.stopping import Outcome
from solvers.tensors.tensor import Tensor, require_tensor, scale

__all__ = ["Batch", "Outcome", "Trace", "solve", "solve_many"]


@dataclass(frozen=True, eq=False, repr=False)
class Trace:
    """One run: the result of `solve`.

    Attributes:
        points: the normalised start, then a row for each step.
        vector, value: the last point, and μ there.
        steps: how many were taken.
        outcome: how it ended, as an `Outcome`.
        method: the method that was run.

    >>> import solvers
    >>> trace = solvers.solve(solvers.preset("cube"), [4, 0, 3], "hopm")
    >>> trace.points[0].round(6).tolist(), len(trace.points) == trace.steps + 1
    ([0.8, 0.0, 0.6], True)
    """

    points: Array
    vector: Array
    value: float
    steps: int
    outcome: Outcome
    method: Any  # as it was given: a name, or a `Step`

    def __repr__(self) -> str:
        shown = [f"{coordinate:.6g}" for coordinate in self.vector[:8]] + ["…"] * (len(self.vector) > 8)
        title = method_of(Settings(self.method)).title
        return (
            f"Trace({title}: {self.outcome} after {counted(self.steps, 'step')}, "
            f"value={self.value:.10g}, vector=[{', '.join(shown)}])"
        )


@dataclass(frozen=True, eq=False, repr=False)
class Batch:
    """Many runs: the result of `solve_many`. Each array has a row for each start.

    Attributes:
        vectors: where the runs ended.
        values: μ there.
        steps: how many each took.
        converged: whether each ended at an eigenvector.

    >>> import solvers
    >>> batch = solvers.solve_many(solvers.preset("cube"), [[9, 1, 1], [1, 1, 9]])
    >>> batch.vectors.shape, batch.converged.tolist()
    ((2, 3), [True, True])
    """

    vectors: Array
    values: Array
    steps: NDArray[np.int32]
    converged: NDArray[np.bool_]

    def __repr__(self) -> str:
        settled = self.steps[self.converged]
        median = f" in a median of {counted(float(np.median(settled)), 'step')}" if len(settled) else ""
        return f"Batch({counted(len(self.steps), 'start')}, {len(settled):,} converged{median})"


def solve(
    tensor: Tensor,
    start: ArrayLike,
    method: str | Step = "oncm",
    *,
    tolerance: float = DEFAULT_TOLERANCE,
    max_steps: int | None = None,
    shift: float | None = None,
    direction: str = "max",
) -> Trace:
    """Run a method from one start, keeping every point. The sign of the result is as the iteration left it.

    Args:
        tensor: a `Tensor`.
        start: n numbers, of any length but 0.
        method: "hopm", "shifted-hopm", "adaptive-hopm", "ncm", "oncm", "damped-ncm" or "chebyshev", or your
            own: a `formula_method`, or a function such as `lambda at: at.image + 2 * at.point`.
        tolerance: a run stops at a step shorter than this,
        max_steps: or after this many: by default 1,000 for HOPM and your own, and otherwise 200.
        shift: shifted HOPM's α, in the tensor's units. Its sign overrides `direction`.
        direction: "max" or "min", which shifted and adaptive HOPM seek. Other methods ignore this and `shift`.

    >>> import solvers
    >>> trace = solvers.solve(solvers.preset("kofidis-regalia"), [-1, 0, 0.2], "oncm")
    >>> trace.outcome == "converged", round(trace.value, 6)
    (True, 0.243341)
    """
    settings = Settings(method, tolerance, max_steps, shift, direction)
    check_settings(settings)
    starts = checked_start(start, require_tensor(tensor).dimension)
    runner, limit = Runner(tensor, settings), step_limit(settings)
    room = min(limit, MAX_FULL_ENTRIES // tensor.dimension)
    points = np.empty((min(room, method_of(settings).max_steps) + 1, tensor.dimension))
    ends = runner.run(starts, len(points) - 1, path=points)
    if len(points) <= limit and ends.steps[0] == len(points) - 1:
        # A long run is counted first, so that memory follows the steps taken and not the limit.
        ends = runner.run(starts, room)
        if room < limit and ends.outcomes[0] == STEP_LIMIT:
            raise InputError(
                f"The run has not settled after {room:,} steps, the limit for a trace. "
                "Lower max_steps, or use solve_many, which keeps only the end."
            )
        points = np.empty((ends.steps[0] + 1, tensor.dimension))
        runner.run(starts, room, path=points)
    steps, value = int(ends.steps[0]), float(ends.values[0] * scale(tensor))
    return Trace(points[: steps + 1].copy(), ends.vectors[0], value, steps, OUTCOMES[ends.outcomes[0]], method)


def solve_many(
    tensor: Tensor,
    starts: ArrayLike,
    method: str | Step = "oncm",
    *,
    tolerance: float = DEFAULT_TOLERANCE,
    max_steps: int | None = None,
    shift: float | None = None,
    direction: str = "max",
) -> Batch:
    """Run a method from many starts, on all cores. Each run agrees with that of `solve` to the last bit.

    Args:
        starts: a row of n numbers for each.
        tensor, method, tolerance, max_steps, shift, direction: as for `solve`.

    >>> import solvers
    >>> batch = solvers.solve_many(solvers.preset("cube"), [[9, 1, 1], [9, 8, 0], [9, 8, 8]])
    >>> batch.values.round(6).tolist()
    [1.0, 0.5, 0.333333]
    """
    settings = Settings(method, tolerance, max_steps, shift, direction)
    check_settings(settings)
    # Where runs are this short, a pass over the starts would be a tenth of the time. A bad one ends at once.
    brief = require_tensor(tensor).dimension == 3 and method in ("ncm", "oncm")
    rows = (start_rows if brief else checked_starts)(starts, tensor.dimension)
    runner, limit, count, unit = Runner(tensor, settings), step_limit(settings), len(rows), float(scale(tensor))
    batch = Batch(np.empty(rows.shape), np.empty(count), np.empty(count, np.int32), np.empty(count, np.bool_))

    def work(begin: int, end: int) -> None:
        part = slice(begin, end)
        residuals, outcomes = np.empty(end - begin), np.empty(end - begin, np.int8)
        ends = Ends(batch.vectors[part], batch.values[part], residuals, batch.steps[part], outcomes)
        runner.run(rows[part], limit, into=ends, unit=unit)
        if brief and not ends.steps.min() and np.isnan(residuals.max()):
            checked_starts(rows, tensor.dimension)
        np.equal(outcomes, CONVERGED, out=batch.converged[part])

    run_chunks(work, count, runner.chunk(count))
    return batch
