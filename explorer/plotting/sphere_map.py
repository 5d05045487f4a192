"""Hammer's equal-area map of the 2-sphere, as a ground for other layers."""

from typing import Any

import holoviews as hv
import numpy as np
from bokeh.models import Range1d

from explorer.plotting.look import THEME, joined, styled
from solvers.analysis.sampling import HAMMER_HEIGHT, HAMMER_WIDTH, along_great_circles, graticule, to_hammer
from solvers.basics.storage import Array

# Names of their own, so that no other plot in a layout has its axes linked to a map's.
AXES = ["map_x", "map_y"]
_MARGIN = 1.03
# The groups of the layers that hold a run's path, and of those that show only for one run alone.
RUN, CLOSE_UP = "Run", "Closeup"
# A close-up is this many times as large as its runs, and at least about 14° high.
_ROOM, _LEAST_REACH = 1.7, 0.12
_WHOLE = np.zeros(2), _MARGIN * HAMMER_HEIGHT


def window_on(path: Array) -> tuple[Array, float]:
    """The middle of the part of the map that holds a path with room for captions, and half its height."""
    low, high = np.nanmin(path, axis=0), np.nanmax(path, axis=0)
    reach = max(_ROOM * float(((high - low) / [4, 2]).max()), _LEAST_REACH)
    return ((low + high) / 2, reach) if reach < HAMMER_HEIGHT else _WHOLE


def _close_in(plot: Any, element: Any) -> None:
    """With no basins under them, runs fill the frame. This is called as each layer is added to the figure."""
    drawn = plot.state
    plot.handles["glyph_renderer"].name = element.group
    runs, pictures, details = (
        [renderer for renderer in drawn.renderers if renderer.name == group] for group in (RUN, "RGB", CLOSE_UP)
    )
    is_bare = not pictures
    paths = [renderer.data_source.data for renderer in runs]
    for renderer in details:
        renderer.visible = is_bare and len(paths) == 1
    is_closed_in = drawn.x_range.name == CLOSE_UP
    is_whole = [(axis.start, axis.end) for axis in (drawn.x_range, drawn.y_range)] == [MAP["xlim"], MAP["ylim"]]
    # Limits that the user has set stay.
    if is_closed_in or (paths and is_bare and is_whole):
        points = np.concatenate([np.column_stack([path["xs"][0], path["ys"][0]]) for path in paths])
        (x, y), reach = window_on(points) if is_bare else _WHOLE
        # New ranges, since the maps in a layout share theirs.
        drawn.x_range = Range1d(x - 2 * reach, x + 2 * reach, name=CLOSE_UP)
        drawn.y_range = Range1d(y - reach, y + reach)


MAP: dict[str, Any] = {
    "frame": (640, 320),
    "hooks": [_close_in],
    "xaxis": None,
    "yaxis": None,
    "show_frame": False,
    "xlim": (-_MARGIN * HAMMER_WIDTH, _MARGIN * HAMMER_WIDTH),
    "ylim": (-_MARGIN * HAMMER_HEIGHT, _MARGIN * HAMMER_HEIGHT),
}


def on_map(points: Array) -> Array:
    """The path through some points along great circles, broken where it crosses the map's rim."""
    path = along_great_circles(points, piece=0.01)
    crossings = np.flatnonzero((path[1:, 0] < 0) & ((path[1:, 1] < 0) != (path[:-1, 1] < 0))) + 1
    return joined(np.split(to_hammer(path), crossings))


def grid_lines(degrees: int = 30, group: str = "Grid") -> Any:
    """The rim, and the meridians and parallels that many degrees apart."""
    # From the rim to the rim, and not from the middle of the map.
    grid, every = to_hammer(graticule(91) * [-1, 1, 1]), degrees // 2
    lines = joined([*grid[every:-1:every], *grid.swapaxes(0, 1)[::every]])
    return styled(hv.Path([lines], AXES, group=group), color=THEME.soft, alpha=0.2, line_width=1)
