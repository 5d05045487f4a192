"""Labelling a window's samples, and doing so from fewer starts for a power method.

Its runs are long, and near a bifurcation nearly all reach the step limit. The shifted methods' basins are
smooth, though, so a block of samples whose corners end alike, with no border near it, takes the result of its
first corner.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from solvers.analysis.basins.labelling import Labelled
from solvers.analysis.basins.statistics import Summary
from solvers.analysis.windows import Samples
from solvers.basics.storage import Array
from solvers.methods.settings import Settings

Mask = NDArray[np.bool_]

# The label of a sample that is not on the sphere.
OUTSIDE = -2
# The width of a block, in samples.
STRIDE = 4
_SLOW_STEPS = 60
# Step counts within this factor get shades that the eye cannot tell apart.
LIKE_STEPS = 1.12


def is_smooth(settings: Settings) -> bool:
    return settings.method in ("adaptive-hopm", "shifted-hopm")


def is_slow(settings: Settings, summary: Summary) -> bool:
    """Whether even the cube map, whose cells are large and give the shares, should be filled in."""
    return is_smooth(settings) and summary.median_steps > _SLOW_STEPS


class Grid:
    """The outcome at each sample, shaped as `samples.inside`. It is labelled in rounds:

        for starts in grid.rounds():
            grid.store(label_starts(tensor, spectrum, starts, settings))

    With `fill`, some samples are only `copied`. With `mirror`, the second half repeats the first.
    """

    def __init__(self, samples: Samples, *, fill: bool = False, mirror: bool = False) -> None:
        self.inside, self._points = samples
        self._fill, self._mirror = fill, mirror
        self.labels = np.full(self.inside.shape, OUTSIDE, np.int16)
        self.steps = np.zeros(self.inside.shape, np.int32)
        self.creeping, self.copied = np.zeros_like(self.inside), np.zeros_like(self.inside)

    def rounds(self) -> Iterator[Array]:
        """The starts of each round. `store` must have their outcomes before the next is asked for."""
        half = len(self.inside) // 2
        waiting = self.inside.copy()
        if self._mirror:
            waiting[half:] = False
        if self._fill:
            anchors = np.zeros_like(waiting)
            anchors[_ANCHORS] = waiting[_ANCHORS]
            yield self._starts(anchors)
            waiting &= ~anchors
            self.copied = self._enlarged(self._plain_blocks(anchors[_ANCHORS])) & waiting
            for values in (self.labels, self.steps, self.creeping):
                np.copyto(values, self._enlarged(values[_ANCHORS]), where=self.copied)
            waiting &= ~self.copied
        yield self._starts(waiting)
        for values in (self.labels, self.steps, self.creeping, self.copied) if self._mirror else ():
            values[half:] = values[:half]

    def store(self, *parts: Labelled) -> None:
        """The outcomes of the last round's starts, in one part or in several."""
        for name in ("labels", "steps", "creeping") if parts else ():
            getattr(self, name)[self._wanted] = np.concatenate([getattr(part, name) for part in parts])

    @property
    def found(self) -> Labelled:
        """A row for each sample that is inside."""
        return Labelled(self.labels[self.inside], self.steps[self.inside], self.creeping[self.inside])

    def _starts(self, wanted: Mask) -> Array:
        self._wanted, rows = wanted, wanted[self.inside]
        return self._points if rows.all() else self._points.compress(rows, axis=0)

    def _enlarged(self, anchors: np.ndarray) -> np.ndarray:
        _, rows, columns = self.inside.shape
        return anchors.repeat(STRIDE, axis=2).repeat(STRIDE, axis=1)[:, :rows, :columns]

    def _plain_blocks(self, known: Mask) -> Mask:
        """For each anchor, whether the block to its right and below it may be filled in."""
        whole, steps = _corners(known).all(axis=0), _corners(self.steps[_ANCHORS])
        kinds = _corners(2 * self.labels[_ANCHORS].astype(np.int32) + self.creeping[_ANCHORS])
        # A border may send a thin wedge between the corners of the next block, so blocks beside one are run.
        border, plain = np.zeros(np.add(known.shape, (0, 1, 1)), np.bool_), np.zeros_like(known)
        border[:, 1:-1, 1:-1] = whole & (kinds != kinds[0]).any(axis=0)
        near_border = _corners(_corners(border).max(axis=0)).max(axis=0)
        plain[:, :-1, :-1] = whole & ~near_border & (steps.max(axis=0) <= LIKE_STEPS * steps.min(axis=0))
        return plain


_ANCHORS = np.s_[:, ::STRIDE, ::STRIDE]


def _corners(grid: np.ndarray) -> np.ndarray:
    return np.array([grid[:, :-1, :-1], grid[:, :-1, 1:], grid[:, 1:, :-1], grid[:, 1:, 1:]])
