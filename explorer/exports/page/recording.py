"""What the dashboard's views would publish, kept for a file to carry."""

from typing import Any

from explorer.compute.jobs import Jobs
from explorer.kit.view import Context, View
from explorer.lessons import Lesson
from explorer.link.lines import Link
from explorer.scene.pipeline import Scene
from explorer.state.choices import State


class _Recorder(Link):
    def __init__(self) -> None:
        super().__init__()
        self.topics: dict[str, Any] = {}

    def publish(self, topic: str, data: Any) -> None:
        self.topics[topic] = data


def published(view: type[View], state: State, *, lesson: Lesson | None = None) -> dict[str, Any]:
    """The topics that a view publishes at once, for this state."""
    link, jobs, shown = _Recorder(), Jobs(print), State()
    made = view(Context(shown, Scene(State(), jobs), link, jobs, lesson or Lesson(), False))
    shown.param.update({name: value for name, value in state.param.values().items() if name != "name"})
    made.on_connect()
    return link.topics
