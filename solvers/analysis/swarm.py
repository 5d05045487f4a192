"""Many runs at once, a step at a time."""

from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from solvers.basics.storage import Array
from solvers.kernels.layout import CONVERGED, OUTCOMES
from solvers.kernels.runs import Runner
from solvers.methods.registry import step_limit
from solvers.methods.settings import Settings
from solvers.methods.stopping import Outcome
from solvers.tensors.tensor import Tensor

_CYCLE = OUTCOMES.index(Outcome.CYCLE)
# A converging run that is this near to its end has arrived, as far as a picture can show.
ARRIVAL_DISTANCE = 0.004


class Stage(IntEnum):
    MOVING = 0
    ARRIVED = 1
    CYCLING = 2


def positions_after(
    tensor: Tensor, starts: Array, settings: Settings, k: int
) -> tuple[Array, NDArray[np.uint8]]:
    """Each start's k-th iterate, or its last if the run ends sooner, and its `Stage`.

    A run that is stopped because it has fallen into a cycle is taken on round it.
    """
    runner, limit = Runner(tensor, settings), step_limit(settings)
    k = min(k, limit)
    ends, now = runner.run(starts, limit), runner.run(starts, k)
    points, owed = now.vectors, np.where(now.outcomes == _CYCLE, k - now.steps, 0)
    for taken in range(owed.max(initial=0)):
        points[owed > taken] = runner.run(points[owed > taken], 1).vectors
    near = (ends.outcomes == CONVERGED) & (np.linalg.norm(points - ends.vectors, axis=1) < ARRIVAL_DISTANCE)
    stages = np.where((near | (k >= ends.steps)) & (k > 0), Stage.ARRIVED, Stage.MOVING).astype(np.uint8)
    stages[ends.outcomes == _CYCLE] = Stage.CYCLING
    return points, stages
