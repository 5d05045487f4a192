"""The sampler: from a window to a picture, with a layer for each globe. The live page has a twin.

A layer holds labels or heights, not colours, so that one serves every visitor. `kit/picture.js` unpacks it.
"""

import asyncio
from collections.abc import Awaitable, Callable, Collection, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from explorer.compute.cache import CACHE, SharedCache
from explorer.compute.threads import in_slices, in_thread
from explorer.link.wire import Packed
from explorer.scene.frame import Frame
from explorer.style import palette, words
from explorer.style.field_scale import FieldScale, heights
from solvers.analysis.basins import (
    FAILED,
    Cycle,
    Labelled,
    Summary,
    basin_entropy,
    find_cycles,
    nearest_after,
    sign_blind,
    summarize,
)
from solvers.analysis.basins.filling import STRIDE, Grid, is_smooth
from solvers.analysis.basins.labelling import labeller
from solvers.analysis.inspection.returns import FINE_TOLERANCE
from solvers.analysis.windows import Square, Window
from solvers.basics.storage import Array
from solvers.methods.registry import method_of
from solvers.methods.settings import Settings
from solvers.tensors.tensor import fingerprint

# The top two bits of a step count are flags.
_CREEPING_BIT, _COPIED_BIT = np.uint16(0x8000), np.uint16(0x4000)
_TOP_LEVEL = 0xFFFF
# There is no end to visitors' formulas, so their pictures have a small cache, and push no others out.
_OWN_CACHE = SharedCache(16_000_000)


@dataclass(frozen=True)
class Order:
    """What is wanted of a window.

    `exact` runs every start, where a power method's would be filled in. `step` labels by the pair nearest to
    that iterate. `summary` adds the shares, and `entropy` the basin entropy.
    """

    window: Window
    exact: bool = False
    step: int | None = None
    summary: bool = False
    entropy: bool = False


@dataclass(frozen=True)
class Basins:
    """One method's layer. The labels of `cycles` follow the families', and `summary` counts them as failed."""

    data: Packed
    cycles: tuple[Cycle, ...]
    summary: Summary | None
    entropy: float | None

    def as_data(self) -> dict[str, Any]:
        cycles = [
            {
                "points": cycle.points.round(6),
                "colour": palette.cycle_grey(place),
                "name": words.cycle_text(cycle),
            }
            for place, cycle in enumerate(self.cycles)
        ]
        shown = {"data": self.data, "stride": STRIDE, "cycles": cycles}
        if self.summary and self.entropy is not None:
            shown |= {"shares": [*self.summary.shares, self.summary.failed], "entropy": self.entropy}
        return shown


@dataclass(frozen=True)
class Heights:
    """A field's layer. Heights travel as fractions of their range, which interpolate smoothly. 0 is outside.

    They are sent as second differences, which compress to half the size.
    """

    data: Packed
    scale: FieldScale

    def as_data(self) -> dict[str, Any]:
        return {"data": self.data, "differences": 2, **self.scale.painting}


@dataclass(frozen=True, eq=False)
class Picture:
    frame: Frame
    window: Window
    basins: dict[str, Basins]
    field: Heights | None = None

    def as_data(self) -> dict[str, Any]:
        layers: dict[str, Basins | Heights] = {**self.basins, **({"field": self.field} if self.field else {})}
        shown = {globe: layer.as_data() for globe, layer in layers.items()}
        return {"revision": self.frame.revision, "window": self.window.as_data(), "layers": shown}


async def sample_now(frame: Frame, *wanted: tuple[Order, Collection[str]]) -> list[Picture]:
    """A picture for each order and its globes, ahead of all other work. So keep the windows small.

    It looks for no cycles, and caches nothing.
    """

    def picture(order: Order, globes: Collection[str]) -> Picture:
        basins = {globe: _whole(frame, order, globe) for globe in frame.settings if globe in globes}
        return Picture(frame, order.window, basins, _heights(frame, order.window) if "mu" in globes else None)

    # On one thread: most of this is short calls, and a second thread would cost more in waiting for the GIL.
    return await in_thread("first", lambda: [picture(*each) for each in wanted])


async def sample(frame: Frame, order: Order, globes: Collection[str]) -> Picture:
    """The work goes in slices, which give way to `sample_now` and end when this is cancelled. All share it."""
    layers: dict[str, Awaitable[Any]] = {
        globe: _cache_for(settings).get(
            ("basins", frame.key, settings, order), partial(_sliced, frame, order, globe)
        )
        for globe, settings in frame.settings.items()
        if globe in globes
    }
    if "mu" in globes:
        key = ("heights", frame.key, frame.field, order.window)
        layers["mu"] = CACHE.in_thread(key, "sharp", _heights, frame, order.window)
    found = dict(zip(layers, await asyncio.gather(*layers.values()), strict=True))
    field = found.pop("mu", None)
    return Picture(frame, order.window, found, field)


def _cache_for(settings: Settings) -> SharedCache:
    return CACHE if isinstance(settings.method, str) else _OWN_CACHE


def _whole(frame: Frame, order: Order, globe: str) -> Basins:
    grid, label = _prepare(frame, order, globe, ())
    for starts in grid.rounds():
        grid.store(label(starts))
    return _layer(frame, order, grid, ())


async def _sliced(frame: Frame, order: Order, globe: str) -> Basins:
    settings, cycles = frame.settings[globe], []
    if order.step is None:
        key = ("cycles", fingerprint(frame.tensor), settings)
        cycles = await _cache_for(settings).in_thread(key, "sharp", find_cycles, frame.tensor, settings)
    grid, label = await in_thread("sharp", _prepare, frame, order, globe, cycles)
    for starts in grid.rounds():
        grid.store(*await in_slices(label, starts))
    return await in_thread("sharp", _layer, frame, order, grid, cycles)


def _prepare(
    frame: Frame, order: Order, globe: str, cycles: Sequence[Cycle]
) -> tuple[Grid, Callable[[Array], Labelled]]:
    """An empty grid, and the function that labels its starts."""
    tensor, settings, window = frame.tensor, frame.settings[globe], order.window
    if isinstance(window, Square) and method_of(settings).is_power:
        # Close to a flat pair its steps are so short that the usual tolerance would stop it.
        settings = replace(settings, tolerance=FINE_TOLERANCE)

    by_end = labeller(tensor, frame.legend, settings, parallel=False, cycles=cycles)

    def label(starts: Array) -> Labelled:
        if order.step is None:
            return by_end(starts)
        labels = nearest_after(tensor, frame.legend, starts, settings, order.step, parallel=False)
        return Labelled(labels, np.zeros(len(labels), np.int32), np.zeros(len(labels), np.bool_))

    fill = is_smooth(settings) and not order.exact and order.step is None
    return Grid(window.samples(), fill=fill, mirror=window.is_mirrored and sign_blind(tensor, settings)), label


def _layer(frame: Frame, order: Order, grid: Grid, cycles: Sequence[Cycle]) -> Basins:
    """16 bits of steps and flags for each sample, and then 16 bits of label for each."""
    steps = grid.steps.astype("<u2") | grid.creeping * _CREEPING_BIT | grid.copied * _COPIED_BIT
    summary, count, areas = None, frame.label_count, order.window.areas
    if order.summary:
        found = grid.found
        summary = summarize(
            replace(found, labels=np.where(found.labels < count, found.labels, FAILED)), count, areas
        )
        cycles = [
            replace(cycle, share=float(np.average(found.labels == label, weights=areas)))
            for label, cycle in enumerate(cycles if len(found.labels) else (), count)
        ]
    entropy = basin_entropy(grid.labels[0], grid.inside[0]) if order.entropy else None
    return Basins(Packed.of(steps, grid.labels.astype("<i2")), tuple(cycles), summary, entropy)


def _heights(frame: Frame, window: Window) -> Heights:
    """A close window's colours span what is in view. A close-up shows μ, with its centre's contour bold."""
    tensor, name = frame.tensor, "mu" if isinstance(window, Square) else frame.field
    inside, points = window.samples()
    values = heights(tensor, points, name, window.subspace)
    scale = FieldScale.for_globe(tensor, name, values, None) if window.is_close else frame.field_scale
    if isinstance(window, Square):
        level = float(heights(tensor, np.array([window.centre]), name)[0])
        scale = replace(scale, bold=(level,) if scale.low < level < scale.high else ())
    levels = np.zeros(inside.shape, "<u2")
    levels[inside] = scale.fractions(values) * (_TOP_LEVEL - 1) + 1.5
    return Heights(Packed.of(np.diff(levels.ravel(), 2, prepend=np.zeros(2, "<u2"))), scale)
