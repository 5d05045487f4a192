"""What the dashboard's views publish, recorded for a file to carry. `server/replay.js` plays it back."""

import asyncio
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from explorer.compute.jobs import Jobs
from explorer.kit.figures import flat_figure
from explorer.kit.view import Context, View
from explorer.lessons import Lesson
from explorer.link.lines import Line, Link
from explorer.page.dashboard import Dashboard
from explorer.scene.pipeline import Scene
from explorer.state.choices import CHOICES, METHOD_CHOICES, State
from explorer.style.themes import THEMES

Topics = dict[str, Any]

# Figures are recorded in this theme, as its colours stand for nothing else. The browser swaps them.
THEME = "dark"
# In pixels. A HoloViews figure is small, and is recorded at each size. A Plotly figure has only one.
_FLAT_TYPE_SIZES, _SPACE_TYPE_SIZE = (12, 15, 18, 22), 14
_MOST_STEPS, _MOST_PAIRS = 12, 24
# A dashboard spends much of its time waiting for a worker process, or for a browser to paint.
_DASHBOARDS_AT_ONCE = 4


def _each_step(topics: Topics) -> Iterable[dict[str, str]]:
    for method, run in topics["runs"]["globes"].items():
        yield from ({"method": method, "step": str(step)} for step in range(min(run["steps"], _MOST_STEPS) + 1))


def _each_pair(topics: Topics) -> Iterable[dict[str, str]]:
    points = (row.get("vector") or row.get("sample") for row in topics["table"]["rows"][:_MOST_PAIRS])
    return ({"pair": point} for point in points if point)


@dataclass(frozen=True)
class RecordedTab:
    """A recording of its `topics` holds while the tensor and the choices that it `follows` stay as they were.

    `variations` gives the changes that a reader is likely to make there, which are recorded too.
    """

    topics: tuple[str, ...]
    follows: tuple[str, ...]
    variations: Callable[[Topics], Iterable[dict[str, str]]] = lambda topics: ()
    needs_plotly: bool = False


_BASINS = ("omega", *METHOD_CHOICES)
RECORDED_TABS = {
    "step": RecordedTab(("runs", "step", "stepKey"), (*_BASINS, "start", "method", "step"), _each_step, True),
    "inspector": RecordedTab(("inspector", "returns", "closeUp"), (*_BASINS, "pair"), _each_pair),
    "relief": RecordedTab(("relief", "reliefKey"), (*_BASINS, "start", "lines"), needs_plotly=True),
    "bifurcation": RecordedTab(("diagram", "strands", "tracks"), ()),
    "entries": RecordedTab(("entries",), ("omega",)),
}


class _Recorder(Line):
    """Takes the place of a browser, and keeps the latest data of each topic."""

    def __init__(self) -> None:
        super().__init__()
        self.topics: Topics = {}
        self.done = asyncio.Event()

    def send(self, topic: str, data: Any) -> None:
        self.topics[topic] = data

    async def closed(self) -> None:
        await self.done.wait()


def published(view: type[View], state: State, *, lesson: Lesson | None = None) -> Topics:
    """The topics that a view publishes at once, for this state."""
    link, jobs, shown, recorder = Link(), Jobs(print), State(), _Recorder()
    link.lines.append(recorder)
    made = view(Context(shown, Scene(State(), jobs), link, jobs, lesson or Lesson(), False))
    shown.param.update({name: value for name, value in state.param.values().items() if name != "name"})
    made.on_connect()
    return recorder.topics


async def empty_figures() -> Topics:
    """For each tab with a HoloViews figure, that figure at each size of type."""
    return {
        tab: {size: await flat_figure(tab, replace(THEMES[THEME], type_size=size)) for size in _FLAT_TYPE_SIZES}
        for tab in ("trace", "inspector", "bifurcation")
    }


def start_recording(tabs: Mapping[State, Sequence[str]]) -> dict[State, asyncio.Task[list[Topics]]]:
    """For each state, a task that gives the recordings of those tabs."""
    places = asyncio.Semaphore(_DASHBOARDS_AT_ONCE)

    async def in_turn(state: State) -> list[Topics]:
        async with places:
            return await _record(state, tabs[state])

    return {state: asyncio.create_task(in_turn(state)) for state in tabs}


async def _record(state: State, tabs: Sequence[str]) -> list[Topics]:
    """Opens a dashboard on `state`, and goes through its tabs as a visitor would."""
    choices = {name: getattr(state, name) for name in CHOICES}
    look = {"theme": THEME, "type_size": _SPACE_TYPE_SIZE, "lesson": None, "tab": tabs[0]}
    dashboard, recorder, recordings = Dashboard(choices | look, embedded=True), _Recorder(), []
    topics = recorder.topics

    async def request(kind: str, **fields: Any) -> None:
        await dashboard.receive({"kind": kind, **fields}, recorder)
        await dashboard.jobs.finished()

    await request("hello", address="", pixels=0)
    own = {name: topics["choices"][name] for name in ("method", "step", "pair", "view")}
    for name in tabs:
        tab = RECORDED_TABS[name]
        variations = tab.variations(topics) if name == state.tab or not tab.needs_plotly else ()
        for variation in ({}, *variations):
            await request("set", values={**own, "tab": name, **variation})
            # A view that has failed says so, and what it published before is not of this state.
            if topics.pop("alert", None) is None and topics.get(tab.topics[0]):
                texts = topics["choices"] | topics["texts"]
                recordings.append(
                    {
                        "tab": name,
                        "choices": {each: texts[each] for each in (*tab.follows, "omega", "globes", "method")},
                        "chosen": topics.get("chosen"),
                        "colours": topics["legend"]["colours"],
                        "topics": {topic: topics[topic] for topic in tab.topics if topic in topics},
                    }
                )
    recorder.done.set()
    return recordings
