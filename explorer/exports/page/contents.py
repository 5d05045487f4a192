"""All that a live page carries: its tensors with their proved lists, its recordings and its lessons."""

import asyncio
from collections.abc import Callable, Iterator, Mapping
from dataclasses import astuple
from typing import Any

import param

from explorer.exports.page.frames import sampler_data
from explorer.exports.page.packing import Parts
from explorer.exports.page.programs import methods_data, programs_script, shape_of
from explorer.exports.page.recording import RECORDED_TABS, THEME, empty_figures, published, start_recording
from explorer.exports.page.slider import Slider
from explorer.exports.page.tensors import HUE_COUNT, applies, carried_tensor, family_of
from explorer.lessons import COURSES, Lesson, built_in
from explorer.scene.frame import OPENING_START
from explorer.state import changes
from explorer.state.address import write_choice
from explorer.state.choices import CHOICES, TABS, TENSOR_CHOICES, State
from explorer.style.palette import hue
from explorer.style.themes import THEMES
from explorer.views.controls.view import ControlsView
from explorer.views.history.view import GLANCES, KEPT
from explorer.views.lesson.view import LessonView, set_by
from solvers import InputError, Outcome
from solvers.analysis.run.endings import IN_BRIEF
from solvers.methods.formula import EXAMPLES
from solvers.tensors.presets import all_ones

# The browser computes all that these show.
_LIVE_TABS = ("trace", "map")


class Contents:
    """Refuses at once what it cannot carry. `gather` does the long work."""

    def __init__(self, opening: Mapping[str, Any], lesson: Lesson | None) -> None:
        self.lessons = _lessons(lesson, opening.get("course", ""))
        # For each built-in lesson, its name in `lessons`, which may lack it.
        self.courses = {course: "" if built_in(course) == lesson else course for course in COURSES}
        self.stops = {
            course: [
                _state(changes.reset_to(stop.values) | {"lesson": number, "course": course})
                for number, stop in enumerate(each.stops, 1)
            ]
            for course, each in self.lessons.items()
        }
        course = opening.get("course") if lesson and opening.get("course") in COURSES else ""
        self.opening = _state({**opening, "course": course, **({} if lesson else {"lesson": None})}, "The page")
        self.states = [
            self.opening,
            *(state for stops in self.stops.values() for state in stops),
            *self._linked(),
        ]
        self.sliders: dict[str, Slider] = {}
        for state in self.states:
            self.sliders.setdefault(family_of(state), Slider([])).states.append(state)
        self.examples = _examples([state.own for state in self.states if state.own])
        self.formulas = list(self.examples)
        # Plotly is twice as large as all else in a small file.
        shown = {state.tab for state in self.states}
        self.recorded = {
            name: tab for name, tab in RECORDED_TABS.items() if name in shown or not tab.needs_plotly
        }
        self.tabs = [name for name in TABS.values() if name in _LIVE_TABS or name in self.recorded]

    def _linked(self) -> Iterator[State]:
        """Where a stop's words lead when they are pressed, and the field that its control may ask for."""
        for course, lesson in self.lessons.items():
            for stop, state in zip(lesson.stops, self.stops[course], strict=True):
                settings = [phrase.settings for phrase in stop.phrases.values() if phrase.settings]
                if stop.control and stop.control.name == "field":
                    settings.append({"field": "residual"})
                for texts in settings:
                    own = {name: getattr(state, name) for name in CHOICES}
                    yield _state(own, then=changes.read_change(texts))

    async def gather(self, progress: Callable[[float], None]) -> tuple[dict[str, Any], Parts]:
        """What the page needs at once, and the parts that it opens on first use."""
        figures, recording = asyncio.create_task(empty_figures()), start_recording(self._tabs_to_record())
        tensors: list[dict[str, Any]] = []
        recordings: list[dict[str, Any]] = []
        shapes, parts = {}, Parts()
        for place, slider in enumerate(self.sliders.values()):
            has_residual = any(state is self.opening or state.field == "residual" for state in slider.states)
            tensor, frames = await carried_tensor(
                slider,
                has_residual,
                lambda share: progress((len(tensors) + share) / len(self.sliders)),
            )
            tensors.append(tensor)
            parts.add_message(f"tensor{place}", frames)
            for shown in (frame["tensor"] for frame in frames.values()):
                shapes[shown["shape"]] = all_ones(shown["order"], shown["dimension"])
            for state in filter(recording.__contains__, slider.states):
                recordings += [each | {"tensor": place} for each in await recording[state]]
        for shape, example in shapes.items():
            parts.add(f"programs{shape}", programs_script(example, self.formulas).encode())
        parts.add_message("figures", await figures)
        for tab in self.recorded:
            parts.add_message(tab, dict(enumerate(each for each in recordings if each["tab"] == tab)))
        parts.add_libraries(plotly=any({"step", "relief"} & each["topics"].keys() for each in recordings))
        methods = {shape: methods_data(tensor, self.formulas) for shape, tensor in shapes.items()}
        return self._essentials() | {"tensors": tensors, "methods": methods}, parts

    def _tabs_to_record(self) -> dict[State, list[str]]:
        """Each state's own tab and the cheap ones, and all tabs of the opening, with no repeats."""
        tabs: dict[State, list[str]] = {}
        seen = set()
        for family, slider in self.sliders.items():
            for name, tab in self.recorded.items():
                own_first = sorted(slider.states, key=lambda state: state.tab != name)
                for state in own_first if tab.follows else [slider.widest]:
                    case = (family, name, *(getattr(state, each) for each in tab.follows))
                    if case not in seen and (
                        state.tab == name or state is self.opening or not tab.needs_plotly
                    ):
                        seen.add(case)
                        tabs.setdefault(state, []).append(name)
        return tabs

    def _essentials(self) -> dict[str, Any]:
        setup = published(ControlsView, self.opening)["setup"]
        options = setup["options"] | {"tab": [each for each in TABS.items() if each[1] in self.tabs]}
        return {
            "setup": setup | {"app": "live", "live": True, "options": options},
            "sampler": sampler_data(),
            "themes": {
                name: dict(zip(astuple(THEMES[THEME]), astuple(theme), strict=True))
                for name, theme in THEMES.items()
            },
            "endings": {"brief": IN_BRIEF, "advice": {outcome: outcome.advice for outcome in Outcome}},
            "hues": [hue(slot) for slot in range(HUE_COUNT)],
            "rules": {name: _rule(name) for name in CHOICES},
            "history": {"kept": sorted(KEPT), "glances": sorted(GLANCES)},
            "follows": {name: tab.follows for name, tab in self.recorded.items()},
            "opening": self._texts(self.opening),
            "openingShape": shape_of(self.opening.subject.tensor),
            "openingStart": OPENING_START,
            "formulas": self.formulas,
            "examples": [(name, formula) for formula, name in self.examples.items()],
            "courses": self.courses,
            "lessons": {course: self._lesson_data(course) for course in self.lessons},
        }

    def _lesson_data(self, course: str) -> dict[str, Any]:
        topics = [published(LessonView, state, lesson=self.lessons[""]) for state in self.stops[course]]
        tour, families = topics[0]["tour"], list(self.sliders)
        stops = [
            {
                "choices": self._texts(state),
                "tensor": families.index(family_of(state)),
                "sets": set_by(stop),
                "card": each["lesson"],
            }
            for stop, state, each in zip(self.lessons[course].stops, self.stops[course], topics, strict=True)
        ]
        offered = [each for each in tour["offered"] if each[0] in self.lessons]
        return {"tour": tour | {"offered": offered}, "stops": stops}

    def _texts(self, state: State) -> dict[str, str]:
        # What was typed or uploaded before another tensor was chosen must not be published with it.
        values = {name: getattr(state if applies(name, state) else State, name) for name in CHOICES}
        tab = state.tab if state.tab in self.tabs else State.tab
        return {name: write_choice(name, value) for name, value in values.items()} | {"tab": tab}


def _lessons(usual: Lesson | None, course: str) -> dict[str, Lesson]:
    """By `course`, which is empty for the usual one. A built-in lesson brings the others."""
    if usual is None:
        return {}
    others = {name: built_in(name) for name in COURSES if built_in(name) != usual}
    is_built_in = len(others) < len(COURSES)
    return {"": usual} | {name: lesson for name, lesson in others.items() if is_built_in or name == course}


def _state(values: Mapping[str, Any], what: str = "", then: Mapping[str, Any] | None = None) -> State:
    state = State()
    changes.apply(state, values)
    changes.apply(state, then or {})
    if state.subject.tensor.dimension > 3:
        raise InputError(
            f"{what or f'Stop {state.lesson} of the lesson'} would show a tensor of dimension "
            f"{state.subject.tensor.dimension}, but a live page needs dimension 3 or 2. "
            "The dashboard shows any dimension."
        )
    return state


def _examples(own: list[str]) -> dict[str, str]:
    """The name of each formula to choose from. The dashboard's examples come with any of the page's own."""
    names = {formula: name for name, formula in EXAMPLES.items()} if own else {}
    return {formula: formula for formula in own} | names


def _rule(name: str) -> dict[str, Any]:
    """What choices.js checks a text against."""
    parameter = State.param[name]
    return {
        "kind": type(parameter).__name__,
        "label": parameter.label,
        "usual": write_choice(name, parameter.default),
        "options": list(getattr(parameter, "objects", ())),
        "bounds": parameter.bounds if isinstance(parameter, param.Number) else None,
        "namesTensor": name in TENSOR_CHOICES and name != "omega",
    }
