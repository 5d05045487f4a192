"""The results that the views read. All are immutable, so threads and visitors can share them."""

from dataclasses import dataclass
from functools import cached_property
from hashlib import blake2b

import numpy as np

from explorer.state.subject import Subject
from explorer.style.field_scale import FieldScale
from explorer.style.palette import FAILURE
from solvers import Spectrum, Tensor, Trace, solve
from solvers.analysis.basins import label_starts, trace_label
from solvers.analysis.run.endings import explain
from solvers.analysis.run.steps import StepTable, step_table
from solvers.analysis.slices import Span, slice_at, slice_through
from solvers.analysis.windows import Window, globe_window
from solvers.basics.storage import Array
from solvers.methods.settings import Settings
from solvers.methods.sphere import distance_up_to_sign, normalize, random_points
from solvers.tensors.tensor import fingerprint

# From here, on the opening tensor, the Newton methods find a saddle that the power method slides past.
OPENING_START = (0.83, 0.55, 0.1)
# A search places a degenerate eigenvector only this well.
SAME_VECTOR = 1e-3
_START_DIGITS = (3, 4, 6, 9, 12)


@dataclass(frozen=True, eq=False)
class Frame:
    """One tensor under one set of options.

    `spectrum` is the best list known. Pictures are labelled by `legend`, which lists the same pairs: it stays
    the quick search's list when the proof confirms that, so that nothing need be drawn again. Frames of one
    `lineage` have grown from each other by moving ω or an eigenvector, and their colours mean the same pairs.
    For n > 3 the globes show the slice `span`. A large tensor's may not be `drawn` at all.
    """

    revision: int
    subject: Subject
    settings: dict[str, Settings]
    field: str
    spectrum: Spectrum
    legend: Spectrum
    colours: tuple[str, ...]
    proving: bool
    lineage: int = 0
    span: Span | None = None
    drawn: bool = True

    @property
    def tensor(self) -> Tensor:
        return self.subject.tensor

    @cached_property
    def key(self) -> tuple[bytes, bytes, int]:
        """Equal for frames whose labels mean the same."""
        pairs = blake2b(b"".join(pair.vector.tobytes() for pair in self.legend.pairs), digest_size=16)
        return fingerprint(self.tensor), pairs.digest(), len(self.legend.families)

    @property
    def label_count(self) -> int:
        return len(self.legend.pairs) + len(self.legend.families)

    @cached_property
    def field_scale(self) -> FieldScale:
        return FieldScale.for_sphere(self.tensor, self.field, self.legend, self.span)

    def window(self, size: int, view: tuple[float, ...]) -> Window:
        """The pixels of its globes."""
        return globe_window(size, self.tensor.dimension, view, self.span)

    def slice_for(self, point: tuple[float, ...] | None) -> Span:
        """The slice at the eigenvector nearest to `point`, or with none that of the first three listed."""
        label, pairs = self.nearest_label(point), self.legend.pairs
        if point is None or label is None:
            return slice_through(self.legend, self.tensor.dimension)
        points = (
            pairs[label].vector[None] if label < len(pairs) else self.legend.families[label - len(pairs)].points
        )
        nearest = points[np.abs(points @ np.divide(point, np.abs(point).max())).argmax()]
        return slice_at(self.tensor, nearest if nearest @ point >= 0 else -nearest)

    def nearest_pair(self, point: tuple[float, ...] | None, within: float = np.inf) -> int | None:
        if point is None or len(point) != self.tensor.dimension or not self.spectrum.pairs:
            return None
        vectors = np.array([pair.vector for pair in self.spectrum.pairs])
        gaps = distance_up_to_sign(vectors, normalize(np.divide(point, np.abs(point).max())))
        return int(np.argmin(gaps)) if gaps.min() <= within else None

    def nearest_label(self, point: tuple[float, ...] | None) -> int | None:
        """The pair or family that is nearest to `point`."""
        pairs, families = self.spectrum.pairs, self.spectrum.families
        sets = [pair.vector[None] for pair in pairs] + [family.points for family in families]
        if point is None or len(point) != self.tensor.dimension or not sets:
            return None
        picked = normalize(np.divide(point, np.abs(point).max()))
        return int(np.argmin([distance_up_to_sign(points, picked).min() for points in sets]))


@dataclass(frozen=True, eq=False)
class Run:
    """One method from the chosen start."""

    trace: Trace
    table: StepTable
    label: int
    creeping: bool
    explanation: str


@dataclass(frozen=True, eq=False)
class Runs:
    frame: Frame
    start: Array
    by_globe: dict[str, Run]
    brief: bool

    def colour(self, globe: str) -> str:
        label = self.by_globe[globe].label
        return self.frame.colours[label] if label >= 0 else FAILURE


def _opening_start(frame: Frame) -> tuple[float, ...]:
    """On a slice it is a point in view, whether that slice follows a pair or not."""
    dimension = frame.tensor.dimension
    if frame.span:
        return tuple(np.dot(OPENING_START, frame.span).round(4).tolist())
    return OPENING_START[:dimension] if dimension <= 3 else tuple(random_points(1, dimension, 0)[0].round(3))


def run_all(frame: Frame, chosen: tuple[float, ...] | None, brief: bool = False) -> Runs:
    """`brief` runs have their paths and ends, but no numbers or words, which cost more than the runs."""
    tensor, dimension = frame.tensor, frame.tensor.dimension
    if chosen is None or len(chosen) != dimension:
        chosen = _opening_start(frame)
    runs = {}
    for globe, settings in frame.settings.items():
        trace = solve(tensor, chosen, **vars(settings))
        label, creeping = trace_label(tensor, frame.legend, trace, settings)
        if brief:
            blank = np.full(len(trace.points), np.nan)
            table, explanation = StepTable(blank, blank, blank, blank, blank, blank, np.nan), ""
        else:
            table, explanation = step_table(tensor, trace, settings), explain(tensor, trace, settings)
        runs[globe] = Run(trace, table, label, creeping, explanation)
    return Runs(frame, np.array(chosen), runs, brief)


def shortest_start(frame: Frame, sample: Array) -> tuple[float, ...]:
    """`sample` in as few digits as leave every method's end and step count as they were drawn."""
    candidates = np.array([*(sample.round(digits) for digits in _START_DIGITS), sample])
    agree = np.ones(len(candidates), bool)
    for settings in frame.settings.values():
        found = label_starts(frame.tensor, frame.legend, candidates, settings, parallel=False)
        agree &= (found.labels == found.labels[-1]) & (found.steps == found.steps[-1])
    return tuple(candidates[np.argmax(agree)].tolist())
