"""What the plots share. Hue is the pair, shape is the kind, and dash is the method."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import holoviews as hv
import numpy as np

from explorer.style.methods import DASHES, globe_of
from explorer.style.themes import THEMES
from solvers import Kind
from solvers.basics.storage import Array
from solvers.methods.registry import method_of
from solvers.methods.settings import Settings

# A position, a kind, a colour, and a name to show on pointing.
Mark = tuple[float, float, Kind, str, str]

THEME = THEMES["light"]
MARKERS = {
    Kind.MAXIMUM: "triangle",
    Kind.MINIMUM: "inverted_triangle",
    Kind.SADDLE: "diamond",
    Kind.DEGENERATE: "circle",
}
CHART: dict[str, Any] = {"frame": (560, 340), "show_grid": True, "legend_position": "bottom"}
# A responsive plot in a page of no set height would otherwise have none.
_LEAST_HEIGHT = 300
_SIDES = ("width", "height")

# Bokeh's name for each of the methods' dashes.
_DASH_NAMES = {(): "solid", (1, 2): "dotted", (4, 2): "dashed", (4, 2, 1, 2): "dashdot", (8, 2): "dotdash"}


def styled(element: Any, **options: Any) -> Any:
    return element.opts(backend="bokeh", **options)


def figure(layers: Sequence[Any], frame: tuple[int, int], hooks: Sequence[Any] = (), **options: Any) -> Any:
    """The layers hold the options, since an overlay's own are lost when it is multiplied by another.

    `frame` is the size in pixels where the user asks for none.
    """
    spacing = 0 if options.get("legend_position") == "right" else 14
    options["hooks"] = [partial(_finish, spacing), partial(_size_by_default, frame), *hooks]
    for layer in layers:
        known = hv.Store.registry["bokeh"][type(layer)].param
        styled(layer, **{name: value for name, value in options.items() if name in known})
    return styled(hv.Overlay(list(layers)), hooks=[_size_as_asked])


def _finish(spacing: int, plot: Any, element: Any) -> None:
    # WebGL's lines are rougher. And a map that is lined up with a chart's axis loses its far side.
    plot.state.update(output_backend="canvas", frame_align=False)
    plot.state.toolbar.autohide = True
    for legend in plot.state.legend:
        # The first layer of all places the legend, so the spacing is its choice too.
        if legend.border_line_color:
            legend.update(border_line_color=None, margin=0, padding=4, spacing=spacing)


def _size_by_default(frame: tuple[int, int], plot: Any, element: Any) -> None:
    """As an option, a default size would overrule the user's `width`, `aspect` or `responsive`.

    So it is given afterwards, to a figure that still has the size that HoloViews gives to any.
    """
    drawn, usual = plot.state, {side: type(plot).param[side].default for side in _SIDES}
    if drawn.sizing_mode not in ("fixed", None):
        drawn.min_height = drawn.min_height or (None if drawn.height else _LEAST_HEIGHT)
    elif all(getattr(drawn, side) in (usual[side], None) for side in _SIDES):
        for side, length in zip(_SIDES, frame, strict=True):
            if getattr(drawn, side):
                drawn.update(sizing_mode=None, **{side: None, f"frame_{side}": length})


def _size_as_asked(plot: Any, element: Any) -> None:
    """A layer cannot tell HoloViews' usual size from the same size that the user asked for. The overlay can."""
    asked = plot.lookup_options(element, "plot").options
    for side in _SIDES:
        if asked.get(side) == type(plot).param[side].default and not asked.keys() & {f"frame_{side}", "aspect"}:
            plot.state.update(**{side: asked[side], f"frame_{side}": None})


def dash(settings: Settings) -> str:
    return _DASH_NAMES[DASHES[globe_of(settings)]]


def method_name(settings: Settings) -> str:
    """Fit to begin a title, but a function keeps its own spelling."""
    method = method_of(settings)
    return (
        method.title
        if method.title.isidentifier() and method.is_own
        else method.title[0].upper() + method.title[1:]
    )


def joined(lines: Sequence[Array]) -> Array:
    """Polylines as one, with NaN where it breaks."""
    gap = np.full((1, 2), np.nan)
    return np.concatenate([gap, *(part for line in lines for part in (line, gap))])


def _shape(kind: Kind) -> dict[str, Any]:
    return {"marker": MARKERS[kind], "size": 15 if kind == Kind.SADDLE else 11}


def key_entry(label: str, kind: Kind, colour: str, axes: list[Any]) -> Any:
    """A layer that shows only in the legend."""
    return styled(hv.Points([(np.nan, np.nan)], axes, label=label), color=colour, **_shape(kind))


def kind_marks(marks: Sequence[Mark], axes: list[Any], *, keyed: bool = True) -> list[Any]:
    """For each kind, its markers, and if `keyed` an entry for the legend in a colour of no pair's."""
    layers = []
    for kind in MARKERS:
        if rows := [(*mark[:2], *mark[3:]) for mark in marks if mark[2] == kind]:
            ink = {"fill_color": "colour", "line_color": THEME.card, "line_width": 1.3}
            points = hv.Points(rows, axes, ["colour", "pair"])
            layers.append(styled(points, hover_tooltips=["pair"], show_legend=False, **_shape(kind), **ink))
            layers += [key_entry(str(kind), kind, THEME.soft, axes)] * keyed
    return layers
