"""‖g‖ against the step, on a log axis. `residuals.js` fills in the runs."""

import holoviews as hv

from explorer.kit.flat import add_cursor, add_marks, add_method_lines, packed, rendered
from explorer.link.wire import Packed
from explorer.style.palette import INK
from explorer.style.themes import Theme


def figure(theme: Theme) -> Packed:
    axes = {"xlim": (0, 1), "ylim": (0.1, 1), "yticks": [1], "logy": True, "ylabel": "residual ‖g‖"}
    plot = rendered(theme, [hv.Curve([], "step", "residual")], (), **axes)
    plot.xaxis.ticker.min_interval = 1
    add_cursor(plot, theme)
    add_method_lines(plot, theme)
    plot.scatter([], [], name="dots", size=theme.type_size / 2.4, fill_color="white", line_color=INK)
    add_marks(plot, theme)
    return packed(plot)
