"""`plot`: the library's results as plain HoloViews objects, which need no server."""

from typing import Any

import holoviews as hv

from explorer.plotting.basins import plot_basins
from explorer.plotting.diagram import plot_diagram
from explorer.plotting.trace import plot_trace
from solvers import Basins, Diagram, InputError, Trace

__all__ = ["plot"]


def plot(result: Basins | Trace | Diagram) -> Any:
    """A HoloViews object for the result of `basins`, `solve` or `bifurcation`, styled for Bokeh.

    For n = 3, basins and traces share an equal-area map, so `plot(basins) * plot(trace)` draws both. Size it as
    any other, with `.opts(width=…, height=…)` or `responsive=True`.

    Args:
        result: one of three. Hue is the pair, shape is the kind, and dash is the method.
            `Basins` are steps against the start's angle for n = 2, a map with a key for n = 3,
            and each pair's share against λ for n > 3. Evenly spread starts are run again at
            the map's own resolution. Other starts colour the pixels near them.
            A `Trace` is its path for n = 3, close up unless basins lie under it, and otherwise
            the length of each step.
            A `Diagram` is λ against ω.

    >>> import explorer, solvers
    >>> cube = solvers.preset("cube")
    >>> basins, trace = solvers.basins(cube, starts=500), solvers.solve(cube, [3, 2, 1])
    >>> type(explorer.plot(basins) * explorer.plot(trace)).__name__
    'Overlay'
    """
    _load_bokeh()
    if isinstance(result, Basins):
        return plot_basins(result)
    if isinstance(result, Trace):
        return plot_trace(result)
    if isinstance(result, Diagram):
        return plot_diagram(result)
    raise InputError(
        f"There is no plot for {type(result).__name__}. Give a result of basins, solve or bifurcation."
    )


def _load_bokeh() -> None:
    """A backend that the user has chosen stays the current one."""
    chosen = hv.Store.current_backend if hv.Store.current_backend in hv.Store.renderers else "bokeh"
    if "bokeh" not in hv.Store.renderers:
        hv.extension("bokeh")
    hv.Store.set_current_backend(chosen)
