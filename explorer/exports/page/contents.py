"""All that a live page carries: its tensors with their proved lists, its recordings and its lesson."""

import asyncio
import base64
import zlib
from collections.abc import Callable, Mapping
from dataclasses import astuple
from fractions import Fraction
from typing import Any

import param
from bokeh.util.paths import bokehjs_path

from explorer.compute.threads import in_thread
from explorer.exports.page.frames import frame_data, sampler_data
from explorer.exports.page.programs import methods_data
from explorer.exports.page.recording import RECORDED_TABS, THEME, empty_figures, published, start_recording
from explorer.exports.page.slider import Slider, events_of
from explorer.lessons import Lesson
from explorer.link.wire import encode
from explorer.scene.frame import OPENING_START
from explorer.state import changes
from explorer.state.address import ONLY_FOR, write_choice
from explorer.state.choices import CHOICES, FIELDS, TABS, TENSOR_CHOICES, State
from explorer.style.themes import THEMES
from explorer.views.bifurcation.strands import strands
from explorer.views.bifurcation.view import diagram_of, occupants_data
from explorer.views.controls.view import ControlsView
from explorer.views.history.view import GLANCES, KEPT
from explorer.views.lesson.view import LessonView
from explorer.views.source.view import SourceView
from solvers import InputError
from solvers.methods.formula import EXAMPLES

# What most mail servers allow an attachment.
MAX_BYTES = 20_000_000
# The browser computes all that these show.
_LIVE_TABS = ("trace", "map")


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(
            f"The page would be past the limit of {MAX_BYTES / 1e6:g} MB. Each tensor and each relief "
            "adds to it, so split the lesson into several."
        )


class Contents:
    """Refuses at once what it cannot carry. `gather` does the long work."""

    def __init__(self, opening: Mapping[str, Any], lesson: Lesson | None) -> None:
        self.lesson = lesson
        self.stops = [
            _state(changes.reset_to(stop.values) | {"lesson": number}, f"Stop {number} of the lesson")
            for number, stop in enumerate(lesson.stops if lesson else (), 1)
        ]
        self.opening = _state({**opening, **({} if lesson else {"lesson": None})}, "The page")
        self.states = [self.opening, *self.stops]
        sliders: dict[str, Slider] = {}
        for state in self.states:
            sliders.setdefault(str(_identity(state)), Slider([])).states.append(state)
        self.sliders = list(sliders.values())
        self.examples = _examples([state.own for state in self.states if state.own])
        self.formulas = list(self.examples)
        # Plotly is three times as large as all else in a small file.
        shown = {state.tab for state in self.states}
        self.recorded = {
            name: tab for name, tab in RECORDED_TABS.items() if name in shown or not tab.needs_plotly
        }
        self.tabs = [name for name in TABS.values() if name in _LIVE_TABS or name in self.recorded]
        self._size = 0

    @property
    def orders(self) -> set[int]:
        return {slider.subject.tensor.order for slider in self.sliders}

    async def gather(self, progress: Callable[[float], None]) -> tuple[dict[str, Any], dict[str, str]]:
        """What the page needs at once, and by name the compressed parts that it opens on first use."""
        figures, recording = asyncio.create_task(empty_figures()), start_recording(self._tabs_to_record())
        tensors: list[dict[str, Any]] = []
        recordings: list[dict[str, Any]] = []
        for place, slider in enumerate(self.sliders):
            tensors.append(
                await self._tensor(slider, lambda share: progress((len(tensors) + share) / len(self.sliders)))
            )
            for state in filter(recording.__contains__, slider.states):
                recordings += [each | {"tensor": place} for each in await recording[state]]
        parts = {"figures": self._compressed(await figures)}
        for tab in self.recorded:
            parts[tab] = self._compressed(dict(enumerate(each for each in recordings if each["tab"] == tab)))
        return self._essentials() | {"tensors": tensors}, parts | self._libraries()

    def _tabs_to_record(self) -> dict[State, list[str]]:
        """Each state's own tab. Where no other state gives the same, also those that cost little."""
        tabs: dict[State, list[str]] = {}
        seen = set()
        for place, slider in enumerate(self.sliders):
            for name, tab in self.recorded.items():
                # The slider's diagram is that of its widest state.
                states = (
                    sorted(slider.states, key=lambda state: state.tab != name)
                    if tab.follows
                    else [slider.widest]
                )
                for state in states:
                    case = (place, name, *(getattr(state, each) for each in tab.follows))
                    is_wanted = state.tab == name or state is self.opening or not tab.needs_plotly
                    if is_wanted and case not in seen:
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
            "rules": {name: _rule(name) for name in CHOICES},
            "history": {"kept": sorted(KEPT), "glances": sorted(GLANCES)},
            "recorded": {
                name: {"topics": tab.topics, "follows": tab.follows} for name, tab in self.recorded.items()
            },
            "opening": self._texts(self.opening),
            "openingStart": OPENING_START,
            "formulas": self.formulas,
            "examples": [(name, formula) for formula, name in self.examples.items()],
            "tour": published(LessonView, self.opening, lesson=self.lesson)["tour"],
            "stops": [
                {
                    "choices": self._texts(state),
                    "card": published(LessonView, state, lesson=self.lesson)["lesson"],
                }
                for state in self.stops
            ],
        }

    async def _tensor(self, slider: Slider, progress: Callable[[float], None]) -> dict[str, Any]:
        state, subject = slider.states[0], slider.subject
        # The search for f's local minima costs more than a proof, so only some tensors offer that field.
        wanted = {each.field for each in slider.states}
        fields = [
            name for name in FIELDS.values() if name != "residual" or name in wanted or state is self.opening
        ]
        diagram = await diagram_of(slider.widest.subject)
        events, tracks, carried = events_of(diagram), strands(diagram), {}
        for share, frame in slider.frames(events):
            data = await in_thread("slow", frame_data, frame, fields)
            carried[frame.subject.omega] = data | {"occupants": occupants_data(frame, tracks)}
            progress(share)
        omegas = sorted(carried)
        return {
            "identity": _identity(state),
            "name": subject.name,
            "source": _source(state, slider.window[1]),
            "fields": fields,
            "facts": {
                name: text
                for name, text in published(ControlsView, state)["choices"].items()
                if name not in State.param
            },
            "methods": methods_data(subject.tensor, self.formulas),
            "letter": state.subject.parameter or "ω",
            "window": [float(end) for end in slider.window],
            "omegas": [[float(omega), write_choice("omega", omega)] for omega in omegas],
            "events": [[float(omega), write_choice("omega", omega)] for omega in events],
            "frames": self._compressed({place: carried[omega] for place, omega in enumerate(omegas)}),
        }

    def _libraries(self) -> dict[str, str]:
        sources = {"bokeh": (bokehjs_path() / "js" / "bokeh.min.js").read_bytes()}
        if any(tab.needs_plotly for tab in self.recorded.values()):
            from plotly.offline import get_plotlyjs

            sources["plotly"] = get_plotlyjs().encode()
        return {name: _deflated(source) for name, source in sources.items()}

    def _texts(self, state: State) -> dict[str, str]:
        # What was typed or uploaded before another tensor was chosen must not be published with it.
        values = {name: getattr(state if _applies(name, state) else State, name) for name in CHOICES}
        tab = state.tab if state.tab in self.tabs else State.tab
        return {name: write_choice(name, value) for name, value in values.items()} | {"tab": tab}

    def _compressed(self, message: Any) -> str:
        """A message's text and bulk, with a space between. A page that is too large is refused early."""
        text, bulk = encode(message)
        compressed = f"{_deflated(text.encode())} {_deflated(bulk)}"
        self._size += len(compressed)
        check_size(self._size)
        return compressed


def _deflated(data: bytes) -> str:
    return base64.b64encode(zlib.compress(data, 9)).decode()


def _state(values: Mapping[str, Any], what: str) -> State:
    state = State()
    changes.apply(state, values)
    if not state.subject.has_globes:
        raise InputError(
            f"{what} would show a tensor of dimension {state.subject.tensor.dimension}, but a live page draws "
            "globes, which need dimension 3. The dashboard shows any dimension."
        )
    return state


def _examples(own: list[str]) -> dict[str, str]:
    """The name of each formula to choose from. The dashboard's examples come with any of the page's own."""
    names = {formula: name for name, formula in EXAMPLES.items()} if own else {}
    return {formula: formula for formula in own} | names


def _applies(name: str, state: State) -> bool:
    return state.tensor in ONLY_FOR.get(name, {state.tensor})


def _identity(state: State) -> dict[str, str]:
    """The choices that name a state's tensor, whatever its ω."""
    return {
        name: write_choice(name, getattr(state, name))
        for name in TENSOR_CHOICES
        if name != "omega" and _applies(name, state)
    }


def _source(state: State, omega: Fraction) -> dict[str, Any]:
    """μ as the dashboard's sidebar writes it at this ω, which must not be 0 if it is to show S."""
    moved = _state({name: getattr(state, name) for name in TENSOR_CHOICES} | {"omega": omega}, "The page")
    return published(SourceView, moved)["source"] | {"notes": []}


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
