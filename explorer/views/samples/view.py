"""Standing orders for pictures, and clicks on them. `kit/sampling.js` places the orders."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from explorer.compute.jobs import Job
from explorer.compute.threads import in_thread
from explorer.kit.view import Handlers, Message, View
from explorer.link.lines import Line
from explorer.link.wire import Packed
from explorer.scene.frame import Frame, shortest_start
from explorer.scene.sampler import Order, Picture, sample, sample_now
from solvers import solve
from solvers.analysis.swarm import positions_after
from solvers.analysis.windows import Window, window_from
from solvers.methods.settings import Settings

# While ω moves, a preview that is under way gets this long to finish.
_GRACE_SECONDS = 0.3
_MOST_RUN_STEPS = 200
_MOST_PREVIEW = 200


@dataclass
class _Standing:
    """`previewed` is the revision and the order that the last preview was for."""

    job: Job
    message: Message
    previewed: tuple[int, int] | None = None


def _paths(frame: Frame, starts: list[list[float]]) -> dict[str, list[np.ndarray]]:
    def path(start: list[float], globe: str) -> np.ndarray:
        settings = frame.settings[globe]
        limit = min(settings.max_steps or _MOST_RUN_STEPS, _MOST_RUN_STEPS)
        return solve(frame.tensor, start, **vars(replace(settings, max_steps=limit))).points

    return {globe: [path(start, globe) for start in starts] for globe in frame.settings}


def _dots(frame: Frame, window: Window, globes: list[str], step: int) -> dict[str, Any]:
    starts = window.samples().points

    def dots(settings: Settings) -> dict[str, Packed]:
        points, stages = positions_after(frame.tensor, starts, settings, step)
        arrays = {"starts": starts.astype("<f4"), "points": points.astype("<f4"), "stages": stages}
        return {name: Packed.of(values) for name, values in arrays.items()}

    return {globe: dots(settings) for globe, settings in frame.settings.items() if globe in globes}


class SamplesView(View):
    """Each order is filled again for every new frame, until the script replaces or withdraws it."""

    def connect(self) -> None:
        self._orders: dict[tuple[Line, str], _Standing] = {}
        self._revision = 0
        self.watch(self._refill_for_frame, scene=["frame"])
        self.watch(self._refill, state=["moving"])

    def handlers(self) -> Handlers:
        return {"sample": self.on_sample, "pick": self.on_pick}

    async def on_sample(self, message: Message) -> None:
        key = (message["line"], message["name"])
        if key not in self._orders:
            grace = _GRACE_SECONDS if message.get("preview") else 0
            self._orders[key] = _Standing(self.context.jobs.add(partial(self._fill, key), grace=grace), message)
        self._orders[key].message = message
        self._orders[key].job.request()

    async def on_pick(self, message: Message) -> None:
        """A click. Basin borders are fractal, so the start is the very sample whose colour was shown."""
        frame = self.scene.frame
        window = window_from(message["window"]) if "window" in message else None
        if window and window.dimension == frame.tensor.dimension:
            point = await in_thread("first", window.point_at, message["place"])
        else:
            point = np.array(message.get("point", ()), float)
        if len(point) == frame.tensor.dimension:
            start = await in_thread("first", shortest_start, frame, point)
            await self.choose({"start": start, "step": 0 if self.state.shows("step") else None})

    def _refill_for_frame(self) -> None:
        """A proof that confirms the list changes the frame, but no picture."""
        if self.scene.frame.revision != self._revision:
            self._revision = self.scene.frame.revision
            self._refill()

    def _refill(self) -> None:
        for (line, _), standing in self._orders.items():
            if standing.message.get("window") and line in self.link.lines:
                standing.job.request()

    async def _fill(self, key: tuple[Line, str]) -> None:
        standing, frame = self._orders[key], self.scene.frame
        message = standing.message
        if not (message.get("window") and frame and frame.drawn):
            return
        window, globes, statistics = window_from(message["window"]), message["globes"], "statistics" in message
        if window.dimension != frame.tensor.dimension:
            return  # The order was for an earlier tensor, and its script will replace it.
        order = Order(window, bool(message.get("exact")), message.get("step"), statistics, statistics)
        preview = window.resized(min(message.get("preview", 0), window.size, _MOST_PREVIEW))
        more = {"order": message["order"]}
        if "starts" in message:
            more["paths"] = await in_thread("first", _paths, frame, message["starts"])
        if "dots" in message:
            more["dots"] = await in_thread("first", _dots, frame, preview, globes, message["dots"])

        def send(picture: Picture) -> None:
            key[0].send(f"{key[1]}Picture", picture.as_data() | more)

        if preview.size and standing.previewed != (frame.revision, message["order"]):
            send((await sample_now(frame, (replace(order, window=preview), globes)))[0])
            standing.previewed = (frame.revision, message["order"])
        if preview != window and not self.state.moving:
            await self.scene.settled()
            send(await sample(frame, order, globes))
