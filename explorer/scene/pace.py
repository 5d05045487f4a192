"""How many samples a first picture can afford, judged by the time that the last ones took."""

import math
from collections import deque
from statistics import median

from solvers import Tensor
from solvers.basics.storage import entries
from solvers.methods.local_model import step_work

# Samples across a globe, and the seconds that a frame of a drag may take at that size. A coarse picture may
# take longer than a fine one, so that a slow machine or line gives up a little of both sharpness and rate.
_SIZES = {40: math.inf, 56: 0.07, 76: 0.055, 100: 0.045, 120: 0.034, 144: 0.033, 168: 0.032}
_SIZES |= dict.fromkeys((200, 240, 288, 344, 416, 500), 0.021)
_USUAL_SIZE, _USUAL_SECONDS = 168, 0.028
# A single change may take this many times as long as a frame of a drag.
_SINGLE_CHANGE = 3
# The unique entries of a cubic in three variables.
_USUAL_ENTRIES = 10
# A slice's first picture has about this many samples times `step_work`, within these bounds on its width.
_SLICE_WORK, _LEAST_SLICE, _MOST_SLICE = 3_500_000, 16, 120


class Pace:
    """About half of a frame's time does not depend on its size, so time is taken to grow with the width."""

    def __init__(self) -> None:
        # What the line and the browser added to the last frame, in seconds.
        self.lag = 0.0
        self._size = _USUAL_SIZE
        self._rates = deque([_USUAL_SECONDS / _USUAL_SIZE] * 3, maxlen=3)

    def size(self, tensor: Tensor, most: int, *, moving: bool, crowd: int) -> int:
        """`crowd` counts the visitors who are waiting for a first picture, this one included."""
        rate = median(self._rates) * _weight(tensor) * crowd / (1 if moving else _SINGLE_CHANGE)
        larger = next((size for size in _SIZES if size > self._size), self._size)
        affordable = max(size for size, seconds in _SIZES.items() if size <= larger and rate * size <= seconds)
        return min(affordable, most)

    def record(self, tensor: Tensor, size: int, seconds: float, *, crowd: int) -> None:
        self._size = size
        self._rates.append(max(seconds / crowd, self.lag) / size / _weight(tensor))


def slice_size(tensor: Tensor, most: int, crowd: int) -> int:
    """For n > 3 the search for pairs slows a drag anyway, so a first picture gets a fixed amount of work."""
    return min(max(round(math.sqrt(_SLICE_WORK / step_work(tensor) / crowd)), _LEAST_SLICE), most, _MOST_SLICE)


def _weight(tensor: Tensor) -> float:
    return math.sqrt(max(entries(tensor).size / _USUAL_ENTRIES, 1))
