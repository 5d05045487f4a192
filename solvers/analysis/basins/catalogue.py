"""Matching end points to the pairs and families of a spectrum, by value and by nearness."""

import numpy as np
from numpy.typing import NDArray

from solvers.basics.errors import InputError
from solvers.basics.storage import Array
from solvers.kernels.layout import CONVERGED
from solvers.kernels.runs import Ends
from solvers.spectrum.pairs.results import Kind, Spectrum
from solvers.tensors.tensor import Tensor, scale

FAILED = -1

# μ is stationary at an eigenvector, so even a roughly known one has its value this exact, relative to ‖T‖.
_SAME_VALUE = 1e-9
# Eigenvectors this close that also share their value cannot be told apart by a search, or in a picture.
_SAME_VECTOR = 1e-3
# A simple pair is about ‖g‖ / γ from an end point. This allows for the terms of higher order.
_DISTANCE_MARGIN = 10.0
# A degenerate pair is reached only to about ε^(1/multiplicity), which is 0.05 for x¹² + y¹².
_FARTHEST = 0.25
_ANYWHERE = 2.0

# A pair or family. `key` is its value, as `_key` gives it, and its points are the samples from `first` up to
# `end`. An end belongs to it from as far as `least_reach` + `reach_per_residual` × ‖g‖, up to `most_reach`.
TARGET = np.dtype(
    [("key", float), ("label", np.int64), ("first", np.int64), ("end", np.int64)]
    + [(name, float) for name in ("least_reach", "reach_per_residual", "most_reach")]
)


class Catalogue:
    def __init__(self, tensor: Tensor, spectrum: Spectrum) -> None:
        if len(spectrum.pairs) + len(spectrum.families) > np.iinfo(np.int16).max:
            raise InputError("Basins can tell at most 32,767 eigenpairs apart. Use solve_many instead.")
        self.pairs = spectrum.pairs
        self._order, unit = tensor.order, scale(tensor)
        samples = [np.empty((0, tensor.dimension)), *(pair.vector[None] for pair in spectrum.pairs)]
        rows = []
        for label, pair in enumerate(spectrum.pairs):
            flat = pair.kind == Kind.DEGENERATE or not pair.gamma > 0
            reach = (_FARTHEST, 0.0) if flat else (_SAME_VECTOR, _DISTANCE_MARGIN * (unit / pair.gamma))
            rows.append((pair.value / unit, label, label, label + 1, *reach, _FARTHEST))
        used = len(rows)
        for family in spectrum.families:
            points = family.points[:0] if family.dimension == tensor.dimension - 1 else family.points
            # Only on the 2-sphere are a family's samples dense enough for distance to rule it out.
            near = _FARTHEST if tensor.dimension == 3 and family.arcs and not spectrum.complete else _ANYWHERE
            rows.append((family.value / unit, len(rows), used, used + len(points), near, 0.0, near))
            samples.append(points)
            used += len(points)
        targets = np.array(rows, TARGET)
        targets["key"] = self._key(targets["key"])
        self.targets = targets[np.argsort(targets["key"], kind="stable")]
        self.samples = np.ascontiguousarray(np.concatenate(samples), np.float64)

    def __len__(self) -> int:
        return len(self.targets)

    def _key(self, values: Array) -> Array:
        """What x and −x have in common."""
        return np.abs(values) if self._order % 2 else values

    def match(self, ends: Ends) -> NDArray[np.int16]:
        """The label of each end that has converged to something listed, and else FAILED."""
        windows = _SAME_VALUE + self._order * ends.residuals
        windows[ends.outcomes != CONVERGED] = -1.0
        return self._assign(ends, windows, self.targets)

    def nearest(self, ends: Ends) -> NDArray[np.int16]:
        """The nearest pair or family to each end, however far."""
        targets = self.targets.copy()
        targets["least_reach"] = targets["most_reach"] = _ANYWHERE
        return self._assign(ends, np.full(len(ends.values), np.inf), targets)

    def _assign(self, ends: Ends, windows: Array, targets: NDArray[np.void]) -> NDArray[np.int16]:
        from solvers.analysis.basins.nearest import assign

        labels, keys = np.empty(len(windows), np.int16), self._key(ends.values)
        assign(ends.vectors, keys, windows, ends.residuals, targets, self.samples, labels)
        return labels
