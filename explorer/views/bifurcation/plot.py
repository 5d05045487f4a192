"""λ, the count of eigenpairs, and each eigenvector's position, against ω. `diagram.js` fills them in."""

from typing import Any

import holoviews as hv
from bokeh.core.properties import value
from bokeh.layouts import column, row
from bokeh.models import BoxAnnotation, ColumnDataSource, NoOverlap, PanTool, WheelZoomTool

from explorer.kit.flat import add_cursor, add_marks, packed, rendered
from explorer.link.wire import Packed
from explorer.style.palette import INK
from explorer.style.themes import FONT, Theme


def figure(theme: Theme) -> Packed:
    values = _plot(theme, "values", "eigenvalue λ", xaxis=None)
    counts, positions = _plot(theme, "counts", "pairs", yticks=[1]), _plot(theme, "positions", "position of x")
    counts.update(x_range=values.x_range, sizing_mode="stretch_width", height=8 * theme.type_size)
    counts.line([], [], name="count", line_color=theme.text, line_width=1.8)
    values.add_layout(
        BoxAnnotation(name="window", fill_color=theme.soft, fill_alpha=0.1, line_alpha=0, level="underlay")
    )
    for plot in (values, positions):
        _add_strands(plot, theme)
    for plot in (values, counts):
        # Equal borders keep the two plots' ω axes in line.
        plot.min_border_left = round(4.4 * theme.type_size)
    return packed(
        row(column(values, counts, sizing_mode="stretch_both"), positions, sizing_mode="stretch_both")
    )


def _plot(theme: Theme, name: str, label: str, **options: Any) -> Any:
    plot = rendered(
        theme, [hv.Curve([], "omega", name)], xlabel="ω", ylabel=label, xlim=(0, 1), ylim=(0, 1), **options
    )
    add_cursor(plot, theme)
    dimensions: Any = "width" if name == "counts" else "both"
    zoom = WheelZoomTool(dimensions=dimensions)
    plot.update(name=name, tools=[PanTool(dimensions=dimensions), zoom], min_border_right=14, min_border_top=8)
    plot.toolbar.active_scroll = zoom
    for axis in plot.xaxis:
        axis.ticker.desired_num_ticks = 4
        axis.major_label_policy = NoOverlap(min_distance=theme.type_size // 2)
    return plot


def _add_strands(plot: Any, theme: Theme) -> None:
    def source(*columns: str) -> ColumnDataSource:
        return ColumnDataSource({name: [] for name in columns})

    lines = source("xs", "ys", "colour", "width", "casing", "alpha")
    look = {"source": lines, "line_alpha": "alpha", "line_join": "round"}
    plot.multi_line("xs", "ys", line_color=INK, line_width="casing", **look)
    plot.multi_line("xs", "ys", line_color="colour", line_width="width", name=f"{plot.name} lines", **look)
    if plot.name == "values":
        add_marks(plot, theme, "kinds", 0.7)
    events = source("x", "y", "marker", "text", "align", "right", "up")
    ink = {"fill_color": theme.card, "line_color": theme.text, "line_width": 1.4}
    size = 0.6 * theme.type_size
    plot.scatter("x", "y", marker="marker", size=size, source=events, name=f"{plot.name} events", **ink)
    font = {"text_font": value(FONT), "text_font_size": f"{theme.type_size}px", "text_color": theme.text}
    plot.text(
        "x",
        "y",
        text="text",
        text_align="align",
        x_offset="right",
        y_offset="up",
        text_baseline="middle",
        source=events,
        **font,
    )
    add_marks(plot, theme, f"{plot.name} marks", 1.1)
