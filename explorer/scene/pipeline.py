"""What follows from the state: eigenpairs, pictures and runs, computed off the event loop.

A change gives a first picture at once: the pixels in view, as many as the pace allows, and a small survey of
the whole sphere. When the user rests, all the pixels in view follow, and then a fine survey. The proof runs
beside all this, and nothing waits for it.
"""

import time
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any, ClassVar

import param

from explorer.compute.cache import CACHE
from explorer.compute.jobs import Jobs, all_finished
from explorer.compute.processes import Lane, in_process
from explorer.compute.threads import Pool, in_thread
from explorer.scene.frame import SAME_VECTOR, Frame, run_all
from explorer.scene.pace import Pace, slice_size
from explorer.scene.sampler import Order, Picture, sample, sample_now
from explorer.state.changes import given_span
from explorer.state.choices import METHOD_CHOICES, State
from explorer.state.subject import Subject
from explorer.style.stable_colours import RANKING_CELLS, ColourKeeper, Ranking
from solvers import Tensor
from solvers.analysis.basins.filling import is_slow
from solvers.analysis.windows import Scatter, survey_window
from solvers.basics.storage import entries
from solvers.spectrum.pairs.matching import same_list
from solvers.spectrum.search.restarts import quick_search
from solvers.tensors.tensor import fingerprint

# Costly work waits this long, so that the first picture is sent before it takes the cores.
_REST_SECONDS = 0.005
# The proof waits about as long as the sharp picture takes.
_PROOF_DELAY = 0.08
_GRACE_SECONDS = 0.3
# Cells along a side of the fine survey's cube map.
FINE_SIZE = 128
# A first survey's cells are this many times as wide as the first picture's samples. In a drag it gives only the
# shares, and only now and then. At any other time the globes may turn, and they show it while they do.
_DRAG_CELLS, _TURNING_CELLS, _DRAG_SURVEY_SECONDS = 7, 4, 0.3
# A resting globe has this many samples to a pixel of the screen. A first picture needs only one.
_OVERSAMPLING = 1.5
# A slice's survey gives the table no shares, and its runs are costly.
_FINE_SLICE_CELLS = 64
# The cells of a large tensor's first survey.
_LARGE_CELLS = 4
# For n > 3, the shares come from random starts: fewer for a large tensor, and none below the least.
_SHARE_STARTS, _LEAST_SHARE_STARTS, _SHARE_WORK = 4_000, 200, 2_000_000


def pool_for(tensor: Tensor) -> Pool:
    return "first" if tensor.dimension <= 3 else "slow"


def lane_for(tensor: Tensor) -> Lane:
    return "brief" if tensor.dimension <= 3 and tensor.order <= 6 else "long"


def _survey_order(frame: Frame, cells: int) -> Order:
    return Order(survey_window(cells, frame.tensor.dimension, frame.span), exact=True, summary=True)


async def _random_survey(frame: Frame) -> Picture:
    count = min(_SHARE_STARTS, _SHARE_WORK // entries(frame.tensor).size)
    order = Order(Scatter(count, frame.tensor.dimension), exact=True, summary=True)
    return await sample(frame, order, frame.settings if count >= _LEAST_SHARE_STARTS else ())


class Scene(param.Parameterized):
    frame = param.Parameter()
    picture = param.Parameter(doc="The pixels in view, for the globes on show.")
    survey = param.Parameter(doc="All that the globes can show, with every method's shares of that.")
    shares = param.Parameter(doc="The same for the whole sphere, of which a slice is only a part.")
    runs = param.Parameter()
    progress = param.Parameter(None, doc="The share of the proof that is done, where that is known.")
    # The scenes of all visitors that are drawing a first picture.
    _crowd: ClassVar[set[int]] = set()

    def __init__(self, state: State, jobs: Jobs) -> None:
        super().__init__()
        self._state = state
        self.revision, self.pace = 0, Pace()
        self._surveyed, self._survey_due = 0, 0.0
        self._keeper, self._lineage, self._given = ColourKeeper(), 0, state.given_colours
        self._carried: tuple[Tensor | None, Mapping[tuple[float, ...], int]] = (None, {})
        self._unproved: Subject | None = None
        self._ranking = Ranking()
        self._drawing = jobs.add(self._draw_first, grace=_GRACE_SECONDS)
        self._tracing = jobs.add(self._trace, grace=_GRACE_SECONDS)
        self._refining = jobs.add(self._refine, delay=_REST_SECONDS)
        self._proving = jobs.add(self._prove, delay=_PROOF_DELAY)
        state.param.watch(self.redraw, ["subject", "given_colours", "field", "draw", *METHOD_CHOICES])
        state.param.watch(self._move_slice, ["slice", "pair"])
        state.param.watch(self._finish, ["view", "globe_pixels", "moving", "shown"])
        state.param.watch(lambda *_: self._tracing.request(), "start")

    def redraw(self, *events: Any) -> None:
        self.revision += 1
        self._refining.cancel()
        if self.frame and self.frame.subject is not self._state.subject:
            self._proving.cancel()
            self.progress = None
        self._drawing.request()

    def _move_slice(self, *events: Any) -> None:
        state = self._state
        moved = any(event.name == "slice" or not state.slice for event in events)
        if moved and state.subject.space == "slice" and state.draws:
            self.redraw()

    def colour_slot(self, label: int) -> int:
        return self._keeper.slot(label)

    def carry(self, tensor: Tensor, slots: Mapping[tuple[float, ...], int]) -> None:
        """Says that `tensor` continues the one on show, and which colour slots these eigenvectors have."""
        self._carried = (tensor, slots)

    @property
    def is_stopped(self) -> bool:
        """Whether the user has cancelled the proof of this tensor."""
        return self._unproved is self._state.subject

    def stop_proving(self) -> None:
        self._unproved = self._state.subject
        self._proving.cancel()
        if self.frame and self.frame.subject is self._unproved:
            self.param.update(frame=replace(self.frame, proving=False), progress=None)

    def resume_proving(self) -> None:
        self._unproved = None
        self.redraw()

    def _finish(self, *events: Any) -> None:
        """Begins the costly work, if the first picture is up to date and ω is at rest."""
        if self._state.moving or self.frame is None or self.frame.revision != self.revision:
            return
        self._refining.request()
        if self.runs.brief:
            self._tracing.request()
        if self.frame.proving and not self._proving.underway:
            self._proving.request()

    async def drawn(self, revision: int) -> None:
        """Returns once that revision, or a later one, has its first picture and its runs."""
        await self._drawing.finished(lambda: self.frame is not None and self.frame.revision >= revision)
        await self._tracing.finished()

    async def settled(self) -> None:
        """Returns once the globes are sharp. Other views wait for this, so as not to slow them."""
        await self._drawing.finished()
        await self._refining.finished()

    async def proved(self) -> None:
        """Returns once the list of eigenpairs is as good as it will get."""
        await all_finished([self._drawing, self._proving, self._tracing])

    async def _draw_first(self) -> None:
        state = self._state
        revision, subject, settings, field = self.revision, state.subject, state.settings, state.field
        tensor, start, (carried, slots) = subject.tensor, state.start, self._carried
        brief, given = state.moving and not state.shows("step"), state.given_colours
        drawn, numbers, pair = state.draws, state.slice, state.pair
        find = partial(in_thread, pool_for(tensor), quick_search, tensor)
        # The tensors of a drag seldom come again.
        search = await (find() if state.moving else CACHE.get(("search", fingerprint(tensor)), find))
        proof = CACHE.peek(("proof", fingerprint(tensor)))
        legend = search if proof is None or same_list(search, proof) else proof
        frame = Frame(revision, subject, settings, field, proof or search, legend, (), proof is None)
        if subject.space == "slice":
            span = given_span(numbers) or await in_thread("first", frame.slice_for, pair) if drawn else None
            frame = replace(frame, span=span, drawn=drawn)
        frame = self._coloured(frame, given, slots if subject.base is carried else None)
        runs = await in_thread(pool_for(tensor), run_all, frame, start, brief)
        pictures = await self._first_pictures(frame)
        if subject is self._unproved:
            frame = replace(frame, proving=False)
        if survey := pictures.get("survey"):
            pictures["shares"] = self._first_shares(survey)
            if frame.span:
                frame = self._ranked(frame, survey, (numbers, pair))
        self.param.update(frame=frame, runs=replace(runs, frame=frame), **pictures)
        if start != state.start:
            self._tracing.request()
        self._finish()

    async def _first_pictures(self, frame: Frame) -> dict[str, Picture | None]:
        """The new `picture`, and the `survey` unless a drag can do with the last one."""
        state, tensor, began = self._state, frame.tensor, time.perf_counter()
        if not frame.drawn:
            return {"picture": None, "survey": Picture(frame, Scatter(0, tensor.dimension), {})}
        self._crowd.add(id(self))
        try:
            crowd, most = len(self._crowd), max(round(state.globe_pixels / _OVERSAMPLING), 100)
            size = self.pace.size(tensor, most, moving=state.moving, crowd=crowd)
            is_drag = state.moving and not state.turning and self.survey is not None and not frame.span
            cells = size // (_DRAG_CELLS if is_drag else _TURNING_CELLS)
            if frame.span:
                size = slice_size(tensor, most, crowd)
                cells = _LARGE_CELLS if frame.subject.is_large else RANKING_CELLS
            wanted = {
                "picture": (Order(frame.window(size, state.view)), state.shown if state.globe_pixels else ())
            }
            if not is_drag or began > self._survey_due or self.survey.frame.colours != frame.colours:
                wanted["survey"] = (_survey_order(frame, cells), ("mu", *frame.settings))
                self._survey_due = began + _DRAG_SURVEY_SECONDS
            pictures = await sample_now(frame, *wanted.values())
        finally:
            self._crowd.discard(id(self))
        if not frame.span:
            self.pace.record(tensor, size, time.perf_counter() - began, crowd=crowd)
        return dict(zip(wanted, pictures, strict=True))

    def _first_shares(self, survey: Picture) -> Picture:
        """Another slice of the same tensor keeps the shares that are known."""
        frame, known = survey.frame, self.shares
        if not frame.span:
            return survey
        if known and (known.frame.key, known.frame.settings) == (frame.key, frame.settings):
            return replace(known, frame=frame)
        return Picture(frame, Scatter(0, frame.tensor.dimension), {})

    def _ranked(self, frame: Frame, survey: Picture, chosen: tuple[Any, Any]) -> Frame:
        """Hues go by the basins' sizes in the slice, with the chosen pair's first. A slider leaves them."""
        shares = [layer.summary.shares for layer in survey.basins.values() if layer.summary]
        slots = [self.colour_slot(label) for label in range(frame.label_count)]
        occasion = (frame.lineage, chosen, frame.subject.has_slider or frame.key)
        return replace(
            frame, colours=self._ranking.colours(slots, shares, frame.nearest_label(chosen[1]), occasion)
        )

    def _coloured(
        self,
        frame: Frame,
        given: tuple[Subject | None, tuple[int, ...]],
        slots: Mapping[tuple[float, ...], int] | None,
    ) -> Frame:
        fixed: dict[int, int] = {}
        if given[0] is frame.subject:
            # A link or a stop has the same colours whatever was on show before.
            self._keeper, fixed = ColourKeeper(), dict(enumerate(given[1]))
            self._given, self._lineage = given, self._lineage + (given is not self._given)
        elif self.frame and not frame.subject.continues(self.frame.subject):
            if slots is None:
                self._keeper, self._lineage = ColourKeeper(), self._lineage + 1
            labels = {frame.nearest_pair(vector, SAME_VECTOR): slot for vector, slot in (slots or {}).items()}
            fixed = {label: slot for label, slot in labels.items() if label is not None}
        return replace(frame, colours=self._keeper.colours(frame.legend, fixed), lineage=self._lineage)

    async def _refine(self) -> None:
        frame, state = self.frame, self._state
        if frame.drawn and state.globe_pixels:
            self.picture = await sample(frame, Order(frame.window(state.globe_pixels, state.view)), state.shown)
        if self._surveyed == frame.revision:
            return
        if frame.subject.space == "slice":
            self.shares = await _random_survey(frame)
        if frame.drawn:
            survey = await self._fine_survey(frame)
            self.param.update(survey=survey, shares=self.shares if frame.span else survey)
        self._surveyed = frame.revision

    async def _fine_survey(self, frame: Frame) -> Picture:
        """Every start is run, for exact shares, unless the first survey found a method slow."""
        order = _survey_order(frame, _FINE_SLICE_CELLS if frame.span else FINE_SIZE)
        slow = [
            globe
            for globe, layer in self.survey.basins.items()
            if is_slow(frame.settings[globe], layer.summary)
        ]
        filled = await sample(frame, replace(order, exact=False), slow)
        survey = await sample(frame, order, {"mu", *frame.settings} - {*slow})
        return replace(
            survey, basins={globe: (survey.basins | filled.basins)[globe] for globe in frame.settings}
        )

    async def _prove(self) -> None:
        tensor = self.frame.tensor

        def report(done: float, total: float) -> None:
            if self.frame.tensor is tensor and self.frame.proving:
                self.progress = round(done / max(total, 1), 2)

        compute = partial(in_process, lane_for(tensor), "solvers:eigenpairs", tensor, progress=report)
        try:
            proof = await CACHE.get(("proof", fingerprint(tensor)), compute)
        except Exception:
            self.frame = replace(self.frame, proving=False)
            raise
        await self._drawing.finished()
        if self.frame.tensor is not tensor or not self.frame.proving:
            return
        if same_list(self.frame.legend, proof):
            self.frame = replace(self.frame, spectrum=proof, proving=False)
        else:
            self.redraw()

    async def _trace(self) -> None:
        if frame := self.frame:
            runs = await in_thread(pool_for(frame.tensor), run_all, frame, self._state.start)
            if frame.revision == self.frame.revision:
                self.runs = runs
