"""The views, by name. `views.js` lists their scripts under the same names.

A view is a folder. Beside its `view.py` may lie `NAME.html` and `NAME.css`.
"""

from explorer.exports.tab.view import ExportView
from explorer.kit.view import View
from explorer.link.bundle import PACKAGE
from explorer.state.choices import TABS
from explorer.views.bifurcation.view import BifurcationView
from explorer.views.controls.view import ControlsView
from explorer.views.drag.view import DragView
from explorer.views.entries.view import EntriesView
from explorer.views.gallery.view import GalleryView
from explorer.views.globes.view import GlobesView
from explorer.views.heading.view import HeadingView
from explorer.views.history.view import HistoryView
from explorer.views.inspector.view import InspectorView
from explorer.views.lesson.view import LessonView
from explorer.views.map.view import MapView
from explorer.views.omega.view import OmegaView
from explorer.views.relief.view import ReliefView
from explorer.views.samples.view import SamplesView
from explorer.views.source.view import SourceView
from explorer.views.step.view import StepView
from explorer.views.swarm.view import SwarmView
from explorer.views.table.view import TableView
from explorer.views.trace.view import TraceView

# The globes come late, since they measure themselves, and the swarm is drawn on them.
VIEWS: dict[str, type[View]] = {
    "controls": ControlsView,
    "history": HistoryView,
    "heading": HeadingView,
    "omega": OmegaView,
    "gallery": GalleryView,
    "source": SourceView,
    "table": TableView,
    "trace": TraceView,
    "step": StepView,
    "inspector": InspectorView,
    "map": MapView,
    "relief": ReliefView,
    "bifurcation": BifurcationView,
    "entries": EntriesView,
    "export": ExportView,
    "lesson": LessonView,
    "drag": DragView,
    "samples": SamplesView,
    "globes": GlobesView,
    "swarm": SwarmView,
}
# Those that can stand alone in another app.
PARTS = ("globes", "table", "omega", *TABS.values())


def files(suffix: str) -> dict[str, str]:
    """The path of each view's file of this kind, for the views that have one."""
    paths = {
        name: "/".join([*view.__module__.split(".")[1:-1], f"{name}.{suffix}"]) for name, view in VIEWS.items()
    }
    return {name: path for name, path in paths.items() if (PACKAGE / path).exists()}
