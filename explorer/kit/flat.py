"""What the HoloViews figures share. The browser finds their parts by name, and fills in or moves them."""

import json
from collections.abc import Sequence
from typing import Any

import holoviews as hv
import holoviews.plotting.bokeh
from bokeh.embed import json_item
from bokeh.models import ColumnDataSource, Span

from explorer.link.wire import Packed
from explorer.style.methods import DASHES, rounded_dash
from explorer.style.palette import INK
from explorer.style.themes import FONT, Theme

hv.Store.set_current_backend("bokeh")

# The casing of lines and markers, without which the paler hues are lost on white.
_PLAIN = {"toolbar": None, "show_grid": True, "show_legend": False, "title": "", "responsive": True}


def rendered(theme: Theme, layers: Sequence[Any], names: Sequence[str] = (), **options: Any) -> Any:
    """The Bokeh figure of some HoloViews elements, in the page's style, with `names` for their renderers."""
    overlay = hv.Overlay([layer.opts(default_tools=[]) for layer in layers])
    plot = hv.render(overlay.opts(**(_PLAIN | options), default_tools=[]))
    for renderer, name in zip(plot.renderers, names, strict=False):
        renderer.name = name
    _style(plot, theme)
    return plot


def add_cursor(plot: Any, theme: Theme) -> None:
    """A vertical line, hidden until the browser places it."""
    look = {"line_color": theme.soft, "line_width": 1.5}
    plot.add_layout(Span(name="cursor", dimension="height", location=0, visible=False, **look))


def add_method_lines(plot: Any, theme: Theme, *, one_pair: bool = False) -> None:
    """A cased line for each method, which `showMethodLines` fills in.

    Runs often coincide, hue and all. So the solid line is broad and lies beneath, and the others show on it.
    Where all are about `one_pair`, only the solid one needs its hue.
    """
    unit = theme.type_size / 12
    for globe, dash in sorted(DASHES.items(), key=lambda item: -sum(item[1][::2] or [100])):
        width = unit * (3.2 if dash else 7)
        layers = [("casing", INK, width + 1.4 * unit), ("hue", INK, width)]
        if one_pair and dash:
            layers = [("casing", theme.card, width + unit), ("plain", theme.text, 0.75 * width)]
        look = {"line_cap": "round", "line_join": "round"}
        lengths = [max(round(length), 1) for length in rounded_dash(dash, 3.2 * unit)]
        for layer, colour, breadth in layers:
            line = plot.line([], [], line_color=colour, line_width=breadth, line_dash=lengths, **look)
            line.update(name="method", tags=[globe, layer])


def add_marks(plot: Any, theme: Theme, name: str = "marks", size: float = 1, *, rim: bool = False) -> None:
    """Markers of eigenvectors, which `showMarks` fills in. A white `rim` sets them off from their basins."""
    source = ColumnDataSource(
        {column: [] for column in ("x", "y", "marker", "angle", "size", "colour", "alpha")}
    )
    look = {"marker": "marker", "size": "size", "fill_color": "colour", "alpha": "alpha", "line_join": "round"}
    for colour, width in [(INK, 4), ("white", 1.8)] if rim else [(theme.text, 1.2)]:
        renderer = plot.scatter(
            "x", "y", source=source, angle="angle", line_color=colour, line_width=width, **look
        )
    renderer.update(name=name, tags=[size * theme.type_size])


def packed(layout: Any) -> Packed:
    return Packed.of(json.dumps(json_item(layout)).encode())


def _style(plot: Any, theme: Theme) -> None:
    size = f"{theme.type_size}px"
    plot.update(background_fill_color=None, border_fill_color=None, outline_line_color=None, min_border=6)
    # WebGL's 32-bit floats are too coarse for a deep zoom, and its lines are rougher.
    plot.output_backend = "canvas"
    plot.grid.grid_line_color = theme.line
    for axis in plot.axis:
        axis.update(axis_line_color=theme.soft, major_tick_line_color=theme.soft, major_tick_in=0)
        axis.update(minor_tick_line_color=None, axis_label_text_font_style="normal", axis_label_standoff=2)
        for text in ("axis_label", "major_label"):
            look = {"font": FONT, "font_size": size, "color": theme.soft}
            axis.update(**{f"{text}_text_{name}": value for name, value in look.items()})
    for legend in plot.legend:
        legend.update(label_text_font=FONT, label_text_font_size=size, label_text_color=theme.text)
        legend.update(background_fill_color=None, border_line_color=None, padding=0, margin=2)
        legend.click_policy = "none"
