"""The address, and the steps that Back, Forward and Ctrl+Z go through.

A step is all that one gesture changed, so a drag is one step. Its state is kept here, since an address cannot
hold a large tensor and a page inside another has no address. The browser keeps the steps' order.
"""

from secrets import token_hex
from typing import Any

from cachetools import LRUCache

from explorer.compute.threads import in_thread
from explorer.kit.view import Handlers, Message, View
from explorer.lessons import COURSES, lesson_for
from explorer.state import changes
from explorer.state.address import read_address, write_address
from explorer.state.choices import CHOICES
from solvers import InputError
from solvers.basics.storage import entries

MAX_STEPS = 200
# Undoing leaves these as they are.
KEPT = {"theme", "present"}
# These say only where the user is looking. They belong to a step, but make none.
GLANCES = {"view", "map_view", "step", "colours"}
_RECORDED = [name for name in (*CHOICES, "provenance") if name not in KEPT]


def _weight(step: dict[str, Any]) -> int:
    """A large tensor counts as many steps, which bounds the memory."""
    size = 0 if step["entries"] is None else entries(step["entries"]).nbytes
    return 1 + min(size // 200_000, MAX_STEPS // 4)


class HistoryView(View):
    def connect(self) -> None:
        self._steps: LRUCache[str, dict[str, Any]] = LRUCache(MAX_STEPS, _weight)
        self._place, self._gesture, self._arriving = token_hex(4), object(), False
        self.state.param.watch(self._changed, [*CHOICES, "provenance"])
        self.watch(self._note_colours, scene=["frame"])
        self._record()

    def on_connect(self) -> None:
        if not self.link.has_published("place"):
            self._show(is_new=False)

    def handlers(self) -> Handlers:
        return {"hello": self.on_hello, "open": self.on_open}

    async def on_hello(self, message: Message) -> None:
        if not self.context.embedded:
            await self._arrive(await self._read(message["address"], afresh=False), self._place)

    async def on_open(self, message: Message) -> None:
        """To a step that is remembered, or else to an address."""
        place = message.get("place") or ""
        if place in self._steps:
            await self._arrive(self._steps[place], place)
        elif self.context.embedded:
            raise InputError("That step is too long ago to go back to.")
        else:
            await self._arrive(await self._read(message["address"], afresh=True), token_hex(4))

    async def _read(self, address: str, *, afresh: bool) -> dict[str, Any]:
        """Unless `afresh`, an address that names no tensor applies to the one that the server opened on."""
        values = await in_thread("first", changes.read_change, read_address(address))
        lesson = lesson_for(values.get("course", ""), self.context.lesson)
        if values.get("course") in COURSES and not values.keys() & {
            "lesson",
            "tensor",
            "polynomial",
            "entries",
        }:
            values["lesson"] = 1
        stop = lesson.stop(values["lesson"]) if values.get("lesson") else None
        if values.keys() & {"tensor", "polynomial", "entries"}:
            return changes.reset_to(values)
        if stop:
            return changes.reset_to(stop.values | values)
        return changes.reset_to(values) if afresh else values

    async def _arrive(self, values: dict[str, Any], place: str) -> None:
        self._arriving = True
        try:
            await self.choose(values | {"moving": False})
        finally:
            self._arriving = False
        self._place, self._gesture = place, object()
        self._record()
        self._show(is_new=False)

    def _changed(self, *events: Any) -> None:
        if self._arriving:
            return
        is_step = any(_is_step(event) for event in events)
        if is_step and self.link.gesture != self._gesture:
            self._place, self._gesture = token_hex(4), self.link.gesture
            self._show(is_new=True)
        else:
            self._show_address()
        self._record()

    def _note_colours(self) -> None:
        """Pairs keep their colours as the tensor moves, so the address must say which they have."""
        frame = self.scene.frame
        if frame.revision == self.scene.revision:
            slots = tuple(map(self.scene.colour_slot, range(len(frame.colours))))
            self.state.param.update(colours=None if slots == tuple(range(len(slots))) else slots)

    def _record(self) -> None:
        self._steps[self._place] = {name: getattr(self.state, name) for name in _RECORDED}

    def _show(self, *, is_new: bool) -> None:
        self.link.publish("place", {"name": self._place, "isNew": is_new})
        self._show_address()

    def _show_address(self) -> None:
        if not self.context.embedded:
            query, fragment = write_address(self.state)
            self.link.publish("query", query)
            self.link.publish("fragment", fragment)


def _is_step(event: Any) -> bool:
    # Param takes any fraction or tensor that is set for a new one.
    return event.name not in GLANCES | KEPT and event.new != event.old
