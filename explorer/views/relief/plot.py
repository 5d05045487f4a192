"""μ as a relief: the sphere, pushed out where μ is high."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import plotly.graph_objects as go

from explorer.kit.dashes import dashed
from explorer.kit.shapes import is_border, markers
from explorer.kit.space import glyphs, line, scene_figure, xyz
from explorer.link.wire import Packed
from explorer.scene.frame import Frame, Runs
from explorer.style import palette, words
from explorer.style.field_scale import FieldScale, heights
from explorer.style.methods import DASHES
from explorer.style.themes import Theme
from solvers.analysis.flow.arcs import separatrices_of, with_antipodes
from solvers.analysis.sampling import Camera, along_great_circles, graticule
from solvers.basics.storage import Array
from solvers.methods.registry import method_of
from solvers.tensors.tensor import scale

_LOWEST, _HIGHEST = 0.55, 1.0
# Lines and markers float a little, or the surface would swallow them.
_LIFT = 0.012
_PARALLELS = 91
_MOST_POINTS = 300
_DASH_UNIT = 0.018

# From points of the sphere, and a number of lifts, to points above the relief.
Raiser = Callable[[Array, float], Array]


def figure(frame: Frame, runs: Runs, camera: Camera, theme: Theme, lines: bool) -> Packed:
    """With `lines` it has the separatrices, which are the relief's ridges and valleys."""
    tensor, spectrum, weight = frame.tensor, frame.spectrum, theme.type_size / 12
    grid = graticule(_PARALLELS)
    values = heights(tensor, grid, "mu")
    ramp = FieldScale.for_globe(tensor, "mu", values, spectrum)

    def raised(points: Array, lifts: float) -> Array:
        radii = _LOWEST + (_HIGHEST - _LOWEST) * ramp.fractions(heights(tensor, points, "mu")) + lifts * _LIFT
        return points * radii[..., None]

    surface = raised(grid, 0)
    traces = [_surface(surface, ramp, values)]
    if ramp.bold:
        contours = np.concatenate([_contour(raised(grid, 0.25), values - level) for level in ramp.bold])
        traces.append(line(contours, palette.INK, palette.contour_look(len(ramp.bold))[2], "contours"))
    if lines:
        arcs = with_antipodes(separatrices_of(tensor, spectrum), tensor.order)
        for border, colour, width in ((True, "white", 4), (False, "#9fe3ff", 2)):
            chosen = [
                raised(arc.points, 0.5) for arc in arcs if is_border(arc, frame.settings["hopm"]) == border
            ]
            traces += [line(_joined(chosen), colour, width, "separatrices")] if chosen else []
    for family, colour in zip(spectrum.families, frame.colours[len(spectrum.pairs) :], strict=True):
        traces += [line(raised(arc, 1), colour, 8 * weight) for arc in family.arcs]
    traces += _paths(runs, raised, weight)
    traces += _markers(frame, raised, weight)
    return scene_figure(traces, theme, camera, 1.06 * surface[::3, ::3].reshape(-1, 3))


def _surface(points: Array, ramp: FieldScale, values: Array) -> Any:
    positions, labels = zip(*ramp.ticks(), strict=True)
    (first, last), stops = ramp.ends, np.linspace(0, 1, len(palette.FIELD_RAMP))
    channels = np.transpose([palette.rgb(colour) for colour in palette.FIELD_RAMP])
    colours = np.transpose([np.interp(np.linspace(first, last, 33), stops, each) for each in channels])
    return go.Surface(
        **xyz(points),
        surfacecolor=ramp.positions(values).astype(np.float32),
        colorscale=["rgb({:.0f}, {:.0f}, {:.0f})".format(*colour) for colour in colours],
        cmin=first,
        cmax=last,
        colorbar={
            "title": "μ",
            "tickvals": positions,
            "ticktext": labels,
            "thickness": 10,
            "len": 0.8,
            "outlinewidth": 0,
        },
        lighting={"ambient": 0.78, "diffuse": 0.42, "specular": 0.1, "roughness": 0.6},
        contours={axis: {"highlight": False} for axis in "xyz"},
        hoverinfo="skip",
    )


def _contour(points: Array, values: Array) -> Array:
    """Where `values` change sign on a grid of `points`: a segment in each cell's triangles, then a NaN."""
    nodes = np.dstack([points, values])
    corner, across, down, far = nodes[:-1, :-1], nodes[:-1, 1:], nodes[1:, :-1], nodes[1:, 1:]
    tails = np.array([np.stack([corner, side, far], axis=2) for side in (across, down)]).reshape(-1, 3, 4)
    tips = np.roll(tails, 1, axis=1)
    cut = (tails[..., 3] > 0) != (tips[..., 3] > 0)
    tails, tips = tails[cut], tips[cut]
    crossings = tails + (tips - tails) * tails[:, 3:] / (tails[:, 3:] - tips[:, 3:])
    return np.pad(crossings[:, :3].reshape(-1, 2, 3), ((0, 0), (0, 1), (0, 0)), constant_values=np.nan).reshape(
        -1, 3
    )


def _joined(paths: list[Array]) -> Array:
    return np.concatenate([part for path in paths for part in (path, np.full((1, 3), np.nan))])


def _paths(runs: Runs, raised: Raiser, weight: float) -> Iterator[Any]:
    """Each has the hue of the pair that it reaches. The solid one is broad and lowest, to hide none."""
    for globe, run in runs.by_globe.items():
        path = along_great_circles(run.trace.points[:_MOST_POINTS], piece=0.02)
        lifts, width = (1, 10) if globe == "oncm" else (2.4, 5)
        name = method_of(runs.frame.settings[globe]).title
        shown = dashed(raised(path, lifts), [_DASH_UNIT * length for length in DASHES[globe]])
        yield line(shown, "white", (width + 4) * weight)
        yield line(shown * 1.004, runs.colour(globe), width * weight, name)
    start = raised(runs.by_globe["oncm"].trace.points[:1], 3)
    ring = {"size": 6 * weight, "color": "white", "line": {"color": palette.INK, "width": 2}}
    yield go.Scatter3d(**xyz(start), mode="markers", marker=ring, name="start", hoverinfo="name")


def _markers(frame: Frame, raised: Raiser, weight: float) -> list[Any]:
    found = list(markers(frame.spectrum, frame.tensor.order))
    if not found:
        return []
    labels, points, shapes, values, sizes = zip(*found, strict=True)
    names = [
        f"μ = {words.tidy(value, scale(frame.tensor))}, {shape}"
        for value, shape in zip(values, shapes, strict=True)
    ]
    size = weight * (22 if len(frame.spectrum.pairs) <= 24 else 16)
    colours = [frame.colours[label] for label in labels]
    return glyphs(raised(np.array(points), 4.5), shapes, colours, size * np.array(sizes), names)
