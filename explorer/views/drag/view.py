"""Dragging an eigenvector: the tensor becomes the nearest that has one there, and keeps those that are pinned.

The markers, and the gestures on them, are in views/globes.
"""

from dataclasses import dataclass

from explorer.compute.threads import in_thread
from explorer.kit.view import Handlers, Message, View
from explorer.scene.frame import SAME_VECTOR, Frame
from solvers import InputError, Tensor, with_eigenvectors
from solvers.basics.wording import counted

Vector = tuple[float, ...]

# A pin comes off once its eigenvector has moved this far, as it does with ω.
_PIN_SLACK = 1e-5


@dataclass
class _Drag:
    """Every move starts from `origin`, so that going back with the hand restores it. Slots are colours."""

    name: object
    origin: Tensor
    title: str
    slot: int
    pinned_slots: dict[Vector, int]
    is_chosen: bool
    is_pinned: bool


class DragView(View):
    def connect(self) -> None:
        self._pins: list[Vector] = []
        self._drag: _Drag | None = None
        self.watch(self._show_pins, scene=["frame"])

    def _pinned(self, frame: Frame) -> dict[int, Vector]:
        labels = {frame.nearest_pair(pin, _PIN_SLACK): pin for pin in self._pins}
        return {label: pin for label, pin in labels.items() if label is not None}

    def _show_pins(self) -> None:
        self.link.publish("pins", sorted(self._pinned(self.scene.frame)))

    async def _find(self, vector: list[float]) -> tuple[Frame, int]:
        await self.scene.drawn(self.scene.revision)
        frame = self.scene.frame
        label = frame.nearest_pair(tuple(vector), SAME_VECTOR) if frame.subject.space == "sphere" else None
        if label is None:
            raise InputError("That eigenvector has moved since it was drawn. Try again.")
        return frame, label

    def handlers(self) -> Handlers:
        return {"pin": self.on_pin, "move": self.on_move}

    async def on_pin(self, message: Message) -> None:
        """Pins that pair, or unpins it. With no vector, unpins all."""
        pinned = {}
        if message.get("vector"):
            frame, label = await self._find(message["vector"])
            pinned = self._pinned(frame)
            if pinned.pop(label, None) is None:
                pinned[label] = tuple(frame.spectrum.pairs[label].vector.tolist())
        self._pins = list(pinned.values())
        self._show_pins()

    async def _begin(self, message: Message) -> _Drag:
        frame, label = await self._find(message["from"])
        pinned = self._pinned(frame)
        is_pinned = pinned.pop(label, None) is not None
        return _Drag(
            (message["line"], message["drag"]),
            frame.tensor,
            frame.subject.title_once("reshaped"),
            self.scene.colour_slot(label),
            {pin: self.scene.colour_slot(other) for other, pin in pinned.items()},
            frame.nearest_label(self.state.pair) == label,
            is_pinned,
        )

    async def on_move(self, message: Message) -> None:
        """Each message names its `drag`, the eigenvector that it began `from`, and where that goes `to`."""
        drag, target = self._drag, tuple(map(float, message["to"]))
        if drag is None or drag.name != (message["line"], message["drag"]):
            drag = self._drag = await self._begin(message)
        tensor = await in_thread("first", _nearest, drag.origin, target, list(drag.pinned_slots))
        self.scene.carry(tensor, drag.pinned_slots | {target: drag.slot})
        if drag.is_pinned:
            # Where it began stays on the list, so that undoing the drag finds it pinned.
            self._pins = [*drag.pinned_slots, tuple(message["from"]), target]
        pair = tuple(round(number, 6) for number in target) if drag.is_chosen else self.state.pair
        note = "The nearest tensor that has an eigenvector where you put it."
        values = {"entries": tensor, "title": drag.title, "provenance": (note,)}
        # The view is named, or the globes would turn to face the pair.
        await self.choose(values | {"pair": pair, "view": self.state.view, "moving": True})


def _nearest(origin: Tensor, target: Vector, pins: list[Vector]) -> Tensor:
    try:
        return with_eigenvectors(origin, [*pins, target])
    except InputError:
        if not pins:
            raise
        raise InputError(
            f"No more eigenvectors fit. With {counted(len(pins), 'pair')} pinned, moving this one would "
            "leave μ constant on the sphere, so the tensor stays as it is. Unpin one."
        ) from None
