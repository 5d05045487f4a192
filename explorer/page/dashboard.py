"""One dashboard. Data flows one way: state → scene → views, and back only by setting the state."""

import asyncio
import contextlib
from collections.abc import Callable, Coroutine, Mapping
from typing import Any
from weakref import WeakKeyDictionary

from explorer.compute.jobs import Jobs, guarded, running_loop
from explorer.kit.view import Context, Message
from explorer.lessons import Lesson, built_in
from explorer.link.component import own_the_document
from explorer.link.lines import Line, Link
from explorer.page.layout import Page, plan_for
from explorer.page.registry import VIEWS
from explorer.scene.pipeline import Scene
from explorer.state import changes
from explorer.state.choices import State
from explorer.views.source.view import SourceView
from solvers.polynomials.constants import ValuesNeeded

# A change that takes longer than this to draw no longer holds up the next.
_PATIENCE_SECONDS = 0.25


class Dashboard:
    """`opening` holds the choices for an empty address. One that is `embedded` leaves the address be.

    It lives on one event loop. From anywhere else, go through `call`.
    """

    def __init__(
        self, opening: Mapping[str, Any] | None = None, lesson: Lesson | None = None, *, embedded: bool = False
    ) -> None:
        self.state, self.link = State(), Link()
        changes.apply(self.state, opening or {})
        self.jobs = Jobs(lambda message: self.link.send("alert", message))
        self.scene = Scene(self.state, self.jobs)
        self._context = Context(self.state, self.scene, self.link, self.jobs, lesson or built_in(), embedded)
        self.views = [view(self._context) for view in VIEWS.values()]
        self._handlers = {kind: handler for view in self.views for kind, handler in view.handlers().items()}
        self._answered: WeakKeyDictionary[Line, tuple[int, int]] = WeakKeyDictionary()
        self._loop: asyncio.AbstractEventLoop | None = None
        self._turn = asyncio.Lock()
        self._tasks: set[asyncio.Task[None]] = set()

    def component(self, part: str = "", **layout: Any) -> Page:
        """A new Panel object that shows that view, or the whole page."""
        page = Page(plan=plan_for(part), **layout)
        page.listen(part, lambda message, line: self.call(lambda: self._spawn(self.receive(message, line))))
        return page

    def call(self, work: Callable[[], Any]) -> None:
        """Does `work` on the dashboard's event loop: at once if that is this one, or if it has none yet."""
        here = running_loop()
        if self._loop is None or not self._loop.is_running():
            self._loop = here
        if self._loop is None or self._loop is here:
            work()
        else:
            self._loop.call_soon_threadsafe(work)

    async def receive(self, message: Message, line: Line) -> None:
        """Handles the browser's messages one at a time, in their order."""
        await line.in_order(message.get("serial", 0))
        # A message costs about as much as a small picture, so each frame of a drag has only one.
        dragging = "number" in message and message.get("moving", self.state.moving)
        with line.holding() if dragging else contextlib.nullcontext():
            await self._answer(message, line)

    async def _answer(self, message: Message, line: Line) -> None:
        async with self._turn:
            joining = line not in self.link.lines
            if joining or "number" in message:
                self.link.mark_active(line)
            await guarded(self._handle(message | {"line": line}), self._context.show_error)
            if joining or message.get("kind") == "hello":
                self._on_connect(line)
            if joining:
                self._spawn(self._drop_when_closed(line))
        if "number" in message:
            await self._acknowledge(line, message["number"])

    async def _handle(self, message: Message) -> None:
        if "number" in message:
            self.link.gesture = (id(message["line"]), message.get("gesture", message["number"]))
            self.scene.pace.lag = message.get("lag", 0)
        if message["kind"] == "hello":
            await self._handlers["resize"](message)
        try:
            await self._handlers[message["kind"]](message)
        except ValuesNeeded as need:  # An address has a constant with no value.
            next(view for view in self.views if isinstance(view, SourceView)).ask_for_values(need)

    def _on_connect(self, line: Line) -> None:
        self._answered[line] = (0, 0)
        self.link.replay(line)
        self.state.parts = frozenset(each.part for each in self.link.lines)
        self.scene.redraw()
        for view in self.views:
            view.on_connect()

    async def _acknowledge(self, line: Line, number: int) -> None:
        """The browser holds its next change until this, so that a drag never outruns the pictures."""
        revision = self.scene.revision
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(_PATIENCE_SECONDS):
                await self.scene.drawn(revision)
        number, revision = self._answered[line] = max(self._answered[line], (number, revision))
        line.send("acknowledged", {"number": number, "revision": revision})

    async def _drop_when_closed(self, line: Line) -> None:
        await line.closed()
        self.link.lines.remove(line)
        self.state.parts = frozenset(each.part for each in self.link.lines)
        if not self.link.lines:
            self.jobs.cancel()

    def _spawn(self, work: Coroutine[Any, Any, None]) -> None:
        task = asyncio.ensure_future(work)
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)


def whole_page(opening: Mapping[str, Any] | None = None, lesson: Lesson | None = None) -> Page:
    """The dashboard as all of a visitor's page, with its state in the address."""
    own_the_document()
    return Dashboard(opening, lesson).component(
        sizing_mode="stretch_width", margin=0, styles={"height": "100%"}
    )
