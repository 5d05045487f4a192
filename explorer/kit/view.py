"""What all views share."""

import asyncio
from collections.abc import Awaitable, Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from explorer.compute.jobs import Job, Jobs
from explorer.compute.threads import in_thread
from explorer.kit.figures import flat_figure
from explorer.lessons import Lesson
from explorer.link.lines import Link
from explorer.link.messages import Message
from explorer.scene.pipeline import Scene
from explorer.state import changes
from explorer.state.choices import LOOK_CHOICES, State

Handlers = dict[str, Callable[[Message], Awaitable[None]]]

# The browser gets this long to paint the globes, before patient work takes the processor.
_PAINTING_SECONDS = 0.15
_SLOW_CHOICES = {"polynomial", "along", "entries", "dimension", "vary", "own"}


@dataclass(frozen=True)
class Context:
    state: State
    scene: Scene
    link: Link
    jobs: Jobs
    lesson: Lesson
    embedded: bool

    def show_error(self, message: str) -> None:
        self.link.send("alert", message)


class View:
    """A view reads the scene, publishes what its script needs, and answers that script's requests."""

    # For standing alone in another app: its height in pixels, and the views that go above it.
    height = 420
    under: tuple[str, ...] = ()

    def __init__(self, context: Context) -> None:
        self.context = context
        self.state, self.scene, self.link = context.state, context.scene, context.link
        self.connect()

    def connect(self) -> None:
        """Sets up what the view follows."""

    def on_connect(self) -> None:
        """Called when a browser has drawn the page and waits for data."""

    def handlers(self) -> Handlers:
        """The method that answers each kind of request. `link/messages.py` lists the kinds."""
        return {}

    def watch(self, react: Callable[[], None], *, state: Sequence[str] = (), scene: Sequence[str] = ()) -> None:
        for source, names in ((self.state, state), (self.scene, scene)):
            if names:
                source.param.watch(lambda *_: react(), list(names))

    def follow(
        self,
        work: Callable[[], Awaitable[None]],
        tab: str,
        *,
        state: Sequence[str] = (),
        scene: Sequence[str] = (),
        grace: float = 0,
        patient: bool = False,
    ) -> Job:
        """Runs `work` after each change of the named parameters, but only while `tab` is open.

        Work that is `patient` also waits until ω is at rest and the globes are sharp.
        """

        async def patiently() -> None:
            await self.after_globes()
            await work()

        job = self.context.jobs.add(patiently if patient else work, grace=grace)

        def react() -> None:
            if self.state.shows(tab) and self.scene.frame is not None and not (patient and self.state.moving):
                job.request()
            else:
                job.cancel()

        self.watch(react, state=["tab", "parts", *state, *["moving"] * patient], scene=scene)
        return job

    async def after_globes(self) -> None:
        await self.scene.settled()
        await asyncio.sleep(_PAINTING_SECONDS)

    def offer_figure(self, tab: str) -> None:
        """Sends that tab's HoloViews figure, empty and in the current theme, for the browser to fill in."""

        async def send() -> None:
            self.link.publish(f"{tab}Figure", await flat_figure(tab, self.state.look))

        self.follow(send, tab, state=LOOK_CHOICES, scene=["frame"], patient=True)

    async def choose(self, values: Mapping[str, Any]) -> None:
        """Changes the state, or raises InputError and leaves it as it was."""
        current = self.state.param.values()
        subject = self.state.subject
        if _SLOW_CHOICES & values.keys() or subject.tensor.dimension != 3 or subject.direction is None:
            change = await in_thread("first", changes.plan, current, values)
        else:
            change = changes.plan(current, values)
        self.state.param.update(change)
