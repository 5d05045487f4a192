"""A lesson's card. A stop sets the state; after that the student is free to change it."""

from dataclasses import asdict
from typing import Any

import numpy as np
import param

from explorer.kit.view import Handlers, Message, View
from explorer.lessons import COURSES, Lesson, Stop, built_in, lesson_for
from explorer.lessons.lesson import KEPT
from explorer.state import changes
from explorer.state.address import write_choice
from explorer.state.choices import TENSOR_CHOICES, State
from solvers import Tensor
from solvers.methods.registry import shift_at
from solvers.methods.settings import Settings

# A whole number with no more values than this gets a slider.
_MOST_NOTCHES = 100


def card_data(stop: Stop, tensor: Tensor) -> dict[str, Any]:
    """Each text is a list of plain pieces and phrases. `own` has the texts of some of the stop's choices."""

    def pieces(text: str) -> list[Any]:
        return [piece if isinstance(piece, str) else asdict(piece) for piece in stop.pieces(text)]

    parts = {name: pieces(stop.parts.get(name, "")) for name in ("try", "question", "answer")}
    choices = changes.reset_to(stop.values)
    return {
        "title": stop.title,
        "blocks": [{"formula": is_formula, "text": pieces(text)} for is_formula, text in stop.blocks],
        **parts,
        "liveTry": pieces(stop.parts["live-try"]) if "live-try" in stop.parts else parts["try"],
        "control": _control_data(stop, tensor),
        "own": {
            name: write_choice(name, choices[name]) for name in ("tensor", "polynomial", "omega", "panels")
        },
    }


def _control_data(stop: Stop, tensor: Tensor) -> dict[str, Any] | None:
    if stop.control is None:
        return None
    name, span = stop.control.name, stop.control.span
    parameter = State.param[name]
    is_whole = isinstance(parameter, param.Integer)
    automatic = None
    if name == "shift":
        automatic = shift_at(tensor, np.eye(tensor.dimension)[0], Settings("shifted-hopm"))
        span = span or _shift_span(automatic, stop.values.get("shift") or 0)
    elif span is None and is_whole and parameter.bounds[1] <= _MOST_NOTCHES:
        span = parameter.bounds
    kind = "slider" if span else "switch" if isinstance(parameter, param.Boolean) else "box"
    return {
        "name": name,
        "label": parameter.label.removeprefix("switch for "),
        "kind": "menu" if isinstance(parameter, param.Selector) else kind,
        "span": span,
        "isWhole": is_whole,
        "automatic": automatic,
    }


def _shift_span(safe: float, shift: float) -> tuple[float, float]:
    """From no shift to one that is sure to converge, or to twice the stop's own."""
    far = float(f"{max(safe, 2 * abs(shift)):.2g}") or 1.0
    return (-far, 0) if shift < 0 else (0, far)


class LessonView(View):
    def connect(self) -> None:
        self.watch(self.on_connect, state=["lesson", "course"])
        self.watch(self._note_settings, state=["lesson", "course", "subject"])

    def on_connect(self) -> None:
        state, lesson = self.state, self._lesson(self.state.course)
        titles = [stop.title for stop in lesson.stops]
        self.link.publish("tour", {"title": lesson.title, "titles": titles, **self._offer(lesson)})
        if state.lesson is not None:
            card = card_data(lesson.stop(state.lesson), state.subject.tensor)
            self.link.publish("lesson", {"number": state.lesson, **card})

    def handlers(self) -> Handlers:
        return {"visit": self.on_visit}

    async def on_visit(self, message: Message) -> None:
        course = message.get("course", self.state.course)
        stop = self._lesson(course).stop(message["stop"])
        # What the student typed or uploaded stays in the tensor menu.
        own = ("polynomial",) if stop.values.get("entries") else ("polynomial", "entries", "title")
        values = changes.reset_to(stop.values, *KEPT, *own)
        await self.choose(values | {"lesson": message["stop"], "course": course, "set_by_lesson": set_by(stop)})

    def _lesson(self, course: str) -> Lesson:
        return lesson_for(course, self.context.lesson)

    def _offer(self, current: Lesson) -> dict[str, Any]:
        """The lessons to choose from, each with its `course`. The page's usual one needs none."""
        usual = self.context.lesson
        lessons = {name: built_in(name) for name in COURSES if built_in(name) != usual} | {"": usual}
        course = next(name for name, lesson in lessons.items() if lesson == current)
        return {"offered": [[name, lesson.title] for name, lesson in lessons.items()], "course": course}

    def _note_settings(self) -> None:
        """A link or an undo may arrive at a stop too. Its tensor shows that the student has not left it."""
        state = self.state
        if state.lesson is None:
            return
        stop = self._lesson(state.course).stop(state.lesson)
        same_polynomial = stop.values.get("polynomial", state.polynomial) == state.polynomial
        if same_polynomial and changes.reset_to(stop.values)["tensor"] == state.tensor:
            state.set_by_lesson = set_by(stop)


def set_by(stop: Stop) -> tuple[str, ...]:
    """All that a stop, its words and its control may set, but for the tensor."""
    names = {*stop.values, *(name for phrase in stop.phrases.values() for name in phrase.settings)}
    names |= {stop.control.name} if stop.control else set()
    return tuple(sorted(names - set(TENSOR_CHOICES)))
