"""How many samples a first picture can afford, judged by the time that the last ones took."""

import math
from collections import deque
from statistics import median
from typing import NamedTuple

from solvers import Tensor
from solvers.basics.storage import entries
from solvers.methods.local_model import step_work


class Budget(NamedTuple):
    """The seconds that a frame of a drag may spend on `sampling`, and in `all` as the browser sees it."""

    sampling: float
    all: float


# By samples across a globe. Much of a frame's time does not depend on its size, so a coarse picture is allowed
# longer than a fine one: a slow machine or line gives up a little of both sharpness and rate.
_BUDGETS = {
    40: Budget(math.inf, math.inf),
    56: Budget(0.06, 0.14),
    76: Budget(0.045, 0.11),
    100: Budget(0.034, 0.08),
    120: Budget(0.018, 0.06),
    144: Budget(0.018, 0.057),
    168: Budget(0.018, 0.055),
    **dict.fromkeys((200, 240, 288, 344, 416, 500), Budget(0.011, 0.021)),
}
_USUAL_SIZE, _USUAL_SECONDS = 168, 0.012
# A single change may take this many times as long as a frame of a drag. Its sharp picture follows at once, so
# its first is kept small.
_SINGLE_CHANGE, _SINGLE_SIZE = 4, 120
# The unique entries of a cubic in three variables.
_USUAL_ENTRIES = 10
_FRAMES_KEPT = 5
# A slice's first picture has about this many samples times `step_work`, within these bounds on its width.
_SLICE_WORK, _LEAST_SLICE, _MOST_SLICE = 3_500_000, 16, 120


class Pace:
    """Times are kept for each sample across, and judged by the median of the last few frames."""

    def __init__(self) -> None:
        # The browser's time for the last frame, in seconds, or 0 if that kept up with the hand.
        self.lag = 0.0
        self._size = _USUAL_SIZE
        self._sampling = deque([_USUAL_SECONDS / _USUAL_SIZE] * 2, maxlen=_FRAMES_KEPT)
        self._lags = deque([0.0] * 2, maxlen=_FRAMES_KEPT)

    def size(self, tensor: Tensor, most: int, *, moving: bool, crowd: int) -> int:
        """`crowd` counts the visitors who are waiting for a first picture, this one included."""
        sampling = median(self._sampling) * _weight(tensor) * crowd / (1 if moving else _SINGLE_CHANGE)
        lag = median(self._lags) if moving else 0
        largest = (
            next((size for size in _BUDGETS if size > self._size and size >= _USUAL_SIZE), self._size)
            if moving
            else _SINGLE_SIZE
        )
        affordable = (
            size
            for size, budget in _BUDGETS.items()
            if size <= largest and sampling * size <= budget.sampling and lag * size <= budget.all
        )
        return min(max(affordable), most)

    def record(self, tensor: Tensor, size: int, seconds: float, *, crowd: int) -> None:
        """`seconds` were spent on sampling."""
        self._size = size
        self._sampling.append(seconds / crowd / size / _weight(tensor))
        self._lags.append(self.lag / size)


def slice_size(tensor: Tensor, most: int, crowd: int) -> int:
    """For n > 3 the search for pairs slows a drag anyway, so a first picture gets a fixed amount of work."""
    return min(max(round(math.sqrt(_SLICE_WORK / step_work(tensor) / crowd)), _LEAST_SLICE), most, _MOST_SLICE)


def _weight(tensor: Tensor) -> float:
    return math.sqrt(max(entries(tensor).size / _USUAL_ENTRIES, 1))
