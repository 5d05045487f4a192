"""The map of the whole sphere, which is computed again for whatever window it is zoomed to."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from explorer.compute.cache import CACHE
from explorer.compute.threads import in_thread
from explorer.kit.shapes import is_border
from explorer.kit.view import Handlers, Message, View
from explorer.scene.frame import Frame
from explorer.state import changes
from explorer.style import palette, words
from explorer.style.methods import NAMES
from explorer.views.globes.view import shortest_start
from explorer.views.map import window as atlas
from explorer.views.map.window import Window
from solvers.analysis.basins import Cycle, Labelled
from solvers.analysis.flow.arcs import Separatrix, separatrices_of, with_antipodes
from solvers.basics.storage import Array
from solvers.basics.wording import counted
from solvers.tensors.tensor import scale

_MOST_SAMPLES = 700_000
# Shares and entropy use one fixed grid, since the entropy depends on the size of its boxes.
_STATISTICS_COLUMNS = 400
# More of a wandering run than this would cover the map.
_MOST_STEPS = 60


class MapView(View):
    def connect(self) -> None:
        self._size: tuple[int, int] | None = None
        self._window: Window | None = None
        self._by_hand: tuple[float, ...] | None = None
        choices = ["method", "map_colour", "map_versus", "map_step", "map_view"]
        self._drawing = self.follow(self._draw, "map", state=choices, scene=["survey"])
        self.follow(
            self._draw_curves, "map", state=["method", "step", "lines"], scene=["runs", "frame"], patient=True
        )
        self.offer_figure("map")

    def handlers(self) -> Handlers:
        return {
            "map_size": self.on_map_size,
            "map_move": self.on_map_move,
            "map_look": self.on_map_look,
            "map_tap": self.on_map_tap,
        }

    async def on_map_size(self, message: Message) -> None:
        width, height = max(float(message["width"]), 10), max(float(message["height"]), 10)
        density = min(max(float(message["density"]), 1.5), math.sqrt(_MOST_SAMPLES / (width * height)))
        size = (max(round(width * density), 10), max(round(height * density), 10))
        if size != self._size:
            self._size, self._by_hand = size, None
            if self.scene.frame:
                self._drawing.request()

    async def on_map_move(self, message: Message) -> None:
        if self._size:
            window = Window.of(self.state.map_view, *self._size)
            across, up, factor = message["move"]
            self._look(window.x + across * window.width, window.y + up * window.width, window.width * factor)

    async def on_map_look(self, message: Message) -> None:
        """The user has panned or zoomed the figure itself."""
        self._look(*message["view"])
        self._by_hand = self.state.map_view

    def _look(self, x: float, y: float, width: float) -> None:
        narrowest, widest = changes.MAP_WIDTHS
        width = min(max(float(f"{width:.6g}"), narrowest), widest)
        digits = 5 - math.floor(math.log10(width))
        x, y = (round(min(max(float(value), -widest), widest), digits) for value in (x, y))
        changes.apply(self.state, {"map_view": (x, y, width)})

    async def on_map_tap(self, message: Message) -> None:
        sample = self._window and self._window.sample_near(*message["place"])
        if sample is not None and self.scene.frame.subject.has_globes:
            await self.choose({"start": await in_thread("first", shortest_start, self.scene.frame, sample)})

    async def _draw(self) -> None:
        frame = self.scene.frame
        if self._size is None or not frame.subject.has_globes or not self.scene.survey.final:
            return
        if not {self.state.method, self.state.map_versus} <= frame.settings.keys():
            return  # The frame that runs a newly chosen method is on its way.
        self.link.publish("mapBusy", True)
        window = Window.of(self.state.map_view, *self._size)
        disc = await in_thread("sharp", window.samples)
        step = None if self.state.map_colour == "steps" else self.state.map_step
        cycles = self._cycles() if self.state.map_colour == "pair" else ()
        found = await atlas.outcomes(frame, frame.settings[self.state.method], disc.points, step, cycles)
        colours, key = await self._colours(frame, disc.points, found, step)
        labels = await in_thread("sharp", atlas.labels, disc, found)
        picture = await in_thread("sharp", atlas.image, disc, colours)
        self._window = window
        if self._by_hand is not self.state.map_view:
            self._by_hand = None
        # A window that the user zoomed to is already in place, and their hand may have moved on since.
        place = {"bounds": window.bounds, "shape": disc.inside.shape, "inPlace": self._by_hand is not None}
        self.link.publish("map", {"picture": picture, "labels": labels, "marks": atlas.marks(frame), **place})
        self.link.publish("mapKey", {"key": key, "width": self._width_text(window)})
        self.link.publish("mapBusy", False)

        rows = max(round(_STATISTICS_COLUMNS * window.rows / window.columns), 5)
        grid, methods = replace(window, columns=_STATISTICS_COLUMNS, rows=rows), []
        for globe, settings in frame.settings.items():
            shares = await CACHE.get(
                ("map", frame.key, settings, grid), partial(atlas.statistics, frame, settings, grid)
            )
            methods.append(_method_line(frame, globe, *shares))
        self.link.publish("mapShares", methods)

    async def _draw_curves(self) -> None:
        """The families, the chosen method's run and, as on the globes, the separatrices over HOPM's basins."""
        state, frame, runs = self.state, self.scene.frame, self.scene.runs
        if not frame.subject.has_globes or state.method not in runs.by_globe:
            return
        arcs = []
        if state.lines and state.method == "hopm":
            arcs = await CACHE.in_thread(
                ("map lines", frame.key), "slow", separatrices_of, frame.tensor, frame.spectrum
            )
        steps = _MOST_STEPS if state.step is None else min(state.step, _MOST_STEPS)
        path = runs.by_globe[state.method].trace.points[: steps + 1]
        self.link.publish(
            "mapCurves", await in_thread("slow", _curves, frame, arcs, path) | {"method": state.method}
        )

    def _cycles(self) -> Sequence[Cycle]:
        layer = self.scene.survey.basins.get(self.state.method)
        return layer.cycles if layer else ()

    def _width_text(self, window: Window) -> str:
        if self.state.map_view is None:
            return "The whole sphere. Scroll to zoom."
        return f"{words.number(window.width, 2)} radians across"

    async def _colours(
        self, frame: Frame, starts: np.ndarray, found: Labelled, step: int | None
    ) -> tuple[np.ndarray, list[tuple[str, str]]]:
        """A colour for each start, and the key that explains the colours."""
        state = self.state
        mode, globe, versus = state.map_colour, state.method, state.map_versus
        if mode == "steps":
            colours, (fewest, most) = await in_thread("sharp", atlas.by_steps, found)
            ramp = f"linear-gradient(90deg, {', '.join(atlas.STEP_RAMP)})"
            return colours, [(ramp, f"{fewest} to {most} or more steps"), (palette.FAILURE, "failed")]
        if mode == "disagreement":
            other = await atlas.outcomes(frame, frame.settings[versus], starts, step)
            colours, share = await in_thread("sharp", atlas.by_disagreement, found, other)
            text = f"{NAMES[globe]} and {NAMES[versus]} differ: {words.percent(share)}"
            return colours, [(atlas.DISAGREE, text), (atlas.AGREE, "agree")]
        cycles = self._cycles() if step is None else ()
        greys = [(palette.cycle_grey(place), words.cycle_text(cycle)) for place, cycle in enumerate(cycles)]
        arguments = (
            found.labels,
            found.steps,
            found.creeping,
            [*frame.colours, *(grey for grey, _ in greys)],
            globe,
        )
        text = (
            "Darker took more steps."
            if step is None
            else f"The nearest eigenvector after {counted(step, 'step')}."
        )
        return await in_thread("sharp", palette.paint_basins, *arguments), [("", text), *greys[:4]]


def _curves(frame: Frame, arcs: list[Separatrix], path: Array) -> dict[str, Any]:
    families = zip(frame.spectrum.families, frame.colours[len(frame.spectrum.pairs) :], strict=True)
    arcs = with_antipodes(arcs, frame.tensor.order)
    return {
        "families": [atlas.curve(family.arcs) | {"colour": colour} for family, colour in families],
        "separatrices": atlas.curve(arc.points for arc in arcs if is_border(arc, frame.settings["hopm"])),
        "run": atlas.curve([path]),
    }


def _method_line(frame: Frame, globe: str, shares: list[float], entropy: float) -> dict[str, Any]:
    spectrum = frame.spectrum
    values = [pair.value for pair in spectrum.pairs] + [family.value for family in spectrum.families]
    names = [f"λ = {words.tidy(value, scale(frame.tensor))}" for value in values]
    parts = zip((*frame.colours, palette.FAILURE), shares, (*names, "failed"), strict=True)
    return {
        "name": NAMES[globe],
        "shares": [
            (colour, share, f"{name}: {words.percent(share)}", label if label < len(names) else None)
            for label, (colour, share, name) in enumerate(parts)
            if share
        ],
        "entropy": f"{entropy:.3f}",
    }
