"""One run: its path on the map for n = 3, and otherwise how its steps shrink."""

from typing import Any

import holoviews as hv
import numpy as np

from explorer.plotting.look import CHART, THEME, dash, figure, method_name, styled
from explorer.plotting.sphere_map import AXES, CLOSE_UP, MAP, RUN, grid_lines, on_map, window_on
from explorer.style.words import coordinates, number
from solvers import Outcome, Trace
from solvers.analysis.sampling import to_hammer
from solvers.basics.storage import Array
from solvers.basics.wording import steps_text
from solvers.methods.settings import Settings
from solvers.methods.sphere import distance_up_to_sign
from solvers.methods.stopping import SHORTEST_STEP

_MOST_NUMBERED = 30


def plot_trace(trace: Trace) -> Any:
    settings = Settings(trace.method)
    label = f"{method_name(settings)}: {trace.outcome} after {steps_text(trace.steps)}"
    line = {"color": THEME.text, "line_dash": dash(settings), "line_width": 1.8, "show_legend": True}
    dots = {"fill_color": THEME.card, "line_color": THEME.text, "show_legend": False}
    steps = np.arange(len(trace.points))
    if len(trace.vector) != 3:
        # A step of length 0 has no place on a log scale.
        lengths = np.maximum(distance_up_to_sign(trace.points[1:], trace.points[:-1]), SHORTEST_STEP)
        curve = hv.Curve(
            (steps[1:], lengths), "step", hv.Dimension("length", label="length of the step"), label=label
        )
        layers = [styled(curve, **line), styled(hv.Scatter(curve, label=""), size=5, **dots)]
        return figure(layers, logy=True, **CHART)

    path, places = on_map(trace.points), np.column_stack([to_hammer(trace.points), steps])
    layers = [
        grid_lines(),
        grid_lines(10, CLOSE_UP),
        styled(hv.Path([path], AXES, group=RUN), color=THEME.card, line_width=4, alpha=0.85),
        styled(hv.Curve(path, *AXES, label=label), **line),
        styled(hv.Points(places, AXES, "step"), size=5, hover_tooltips=["step"], **dots),
        styled(hv.Points(places[:1, :2], AXES), size=11, marker="circle_dot", line_width=1.5, **dots),
        *_captions(trace, path),
    ]
    return figure(layers, legend_position="bottom", **MAP)


def _captions(trace: Trace, path: Array) -> list[Any]:
    """The run's figures in a corner, and names for those of its points that have room."""
    places, (middle, reach) = to_hammer(trace.points), window_on(path)
    names = {0: "start", len(places) - 1: "end"}
    for step, place in enumerate(places[:_MOST_NUMBERED]):
        if np.linalg.norm(places[list(names)] - place, axis=1).min() > 0.2 * reach:
            names[step] = str(step)
    rows = [(*_beside(places[step], path, reach), name) for step, name in names.items()]

    start, end = (", ".join(coordinates(point)) for point in (trace.points[0], trace.vector))
    letter = "λ" if trace.outcome == Outcome.CONVERGED else "μ"
    figures = f"start ({start})\nend ({end})\n{letter} = {number(trace.value)}"
    corner = [(*(middle + reach * np.array([-1.97, 0.97])), figures)]
    text = {"text_color": THEME.text, "text_font_size": "12px"}
    return [
        styled(hv.Labels(rows, AXES, "caption", group=CLOSE_UP), **text),
        styled(
            hv.Labels(corner, AXES, "caption", group=CLOSE_UP), text_align="left", text_baseline="top", **text
        ),
    ]


def _beside(place: Array, path: Array, reach: float) -> Array:
    """Of the spots around a place, the one that is furthest from the path."""
    angles = np.linspace(0, 2 * np.pi, 8, endpoint=False)
    spots = place + reach * np.column_stack([0.15 * np.cos(angles), 0.1 * np.sin(angles)])
    return spots[np.nanmin(np.linalg.norm(spots[:, None] - path, axis=-1), axis=1).argmax()]
