"""What is drawn over a globe: eigenvectors, families, paths and spurious minima.

Artists come in the picture's own coordinates, −1 to 1. `unit` is a marker's width in points.
"""

from collections.abc import Sequence

import numpy as np
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from numpy.typing import ArrayLike

from explorer.exports.pictures.cameras import HALF_BAND, CircleCamera, shadows, span_of
from explorer.kit.dashes import dashed
from explorer.kit.shapes import markers, outline
from explorer.style.palette import CIRCLE_RADIUS, CURVE_REACH, FIELD_RAMP, INK, cycle_grey
from solvers.analysis.basins import Cycle
from solvers.analysis.flow.arcs import Separatrix
from solvers.analysis.landscape import field
from solvers.analysis.sampling import Camera
from solvers.analysis.slices import lies_in
from solvers.basics.storage import Array
from solvers.kernels.iterate import solve_many
from solvers.methods.sphere import normalize
from solvers.spectrum.pairs.results import Kind, Spectrum
from solvers.tensors.tensor import Tensor

OUTLINE, RIM = INK, "#ffffff"
# Each kind's shape, and the width that gives all of them the same weight to the eye.
SHAPES = {
    Kind.MAXIMUM: ("^", 1.0),
    Kind.MINIMUM: ("v", 1.0),
    Kind.SADDLE: ("D", 0.76),
    Kind.DEGENERATE: ("o", 0.92),
}
# A chord this many radians long, at zoom 1, is within a pixel of its arc in the largest picture.
_CHORD = 0.03
# A family's segment of length h strays from it by about h². At zoom 1, this much is under a pixel.
_STRAY = 1e-3
# An iterate a right angle out of the slice has a halo this many markers wide. Only so many iterates get one.
_WIDEST_HALO, _MOST_HALOS = 3.2, 60
# Iterates that are closer than this would pile their halos up.
_HALO_GAP = 0.12


def marker(positions: ArrayLike, name: str, colour: str, unit: float) -> list[Line2D]:
    """`name` is as `shape_name` gives it."""
    kind, dotted = outline(name)
    (shape, weight), unit = SHAPES[kind], unit * (1.2 if dotted else 1)
    layers = ((OUTLINE, OUTLINE, 0.4), (RIM, RIM, 0.24), (colour, colour, 0))
    return [_points(positions, shape, unit * weight, face, edge, unit * rim) for face, edge, rim in layers] + [
        _points(positions, "o", 0.3 * unit, RIM, OUTLINE, 0.05 * unit)
    ] * dotted


def cross(positions: ArrayLike, unit: float) -> list[Line2D]:
    return [_points(positions, "X", unit * 1.15, RIM, OUTLINE, unit * 0.09)]


def stroke(positions: ArrayLike, colour: str, unit: float) -> list[Line2D]:
    """A family's curve."""
    return [
        _line(positions, ink, unit * width) for ink, width in ((OUTLINE, 0.56), (RIM, 0.44), (colour, 0.27))
    ]


def separatrix(positions: ArrayLike, unit: float, *, border: bool = True) -> list[Line2D]:
    """One that borders the power method's basins is white, and the others are thin and blue."""
    colour, width = (RIM, 0.15) if border else ("#9fe3ff", 0.08)
    return [_line(positions, OUTLINE, unit * (width + 0.1)), _line(positions, colour, unit * width)]


def path(curve: ArrayLike, iterates: ArrayLike, start: ArrayLike, unit: float) -> list[Line2D]:
    return [
        # Every casing goes under every fill, or the crowded steps of a slow run would merge into black.
        _line(curve, OUTLINE, unit * 0.3),
        _points(iterates, "o", unit * 0.46, OUTLINE, OUTLINE, 0),
        _line(curve, RIM, unit * 0.15),
        _points(iterates, "o", unit * 0.31, RIM, RIM, 0),
        _points(start, "o", unit * 0.85, RIM, OUTLINE, unit * 0.08),
        _points(start, "o", unit * 0.36, OUTLINE, OUTLINE, 0),
    ]


def family_marks(
    tensor: Tensor, spectrum: Spectrum, colours: Sequence[str], camera: Camera, unit: float
) -> list[Line2D]:
    layers = []
    for family, colour in zip(spectrum.families, colours[len(spectrum.pairs) :], strict=False):
        pieces = [great_circles(camera, _sharpened(tensor, camera, arc)) for arc in family.arcs]
        if pieces:
            layers.append(stroke(np.concatenate(pieces), colour, unit))
    return [artist for layer in zip(*layers, strict=True) for artist in layer]


def pair_marks(
    spectrum: Spectrum, order: int, colours: Sequence[str], camera: Camera, unit: float
) -> list[Line2D]:
    artists = []
    for label, point, shape, _, size in markers(spectrum, order):
        if _holds(camera, point) and len(position := in_view(camera, point[None])):
            artists += marker(position, shape, colours[label], size * unit)
    return artists


def separatrix_marks(arcs: Sequence[Separatrix], camera: Camera, unit: float, *, border: bool) -> list[Line2D]:
    pieces = [great_circles(camera, arc.points) for arc in arcs]
    return separatrix(np.concatenate(pieces), unit, border=border) if pieces else []


def cycle_marks(cycles: Sequence[Cycle], camera: Camera, unit: float) -> list[Line2D]:
    """The points that each cycle visits."""
    return [
        _points(
            in_view(camera, np.vstack([cycle.points, -cycle.points])),
            "o",
            0.7 * unit,
            cycle_grey(place),
            OUTLINE,
            0.14 * unit,
        )
        for place, cycle in enumerate(cycles)
        if all(_holds(camera, point) for point in cycle.points)
    ]


def trace_marks(points: Array, camera: Camera, unit: float, dash: Sequence[float] = ()) -> list[Line2D]:
    """`dash` has the lengths of strokes and gaps, in the picture's coordinates."""
    is_circle, halos = isinstance(camera, CircleCamera), []
    curve = dashed(in_view(camera, points) if is_circle else great_circles(camera, points), dash)
    last = np.zeros(points.shape[1])
    for point in points[:_MOST_HALOS]:
        if not _holds(camera, point) and np.linalg.norm(point - last) > _HALO_GAP / camera.zoom:
            last = point
            sine = np.sqrt(max(1 - np.sum((camera.axes @ point) ** 2), 0))
            halos += halo(in_view(camera, point[None]), unit * (0.46 + _WIDEST_HALO * sine))
    return halos + path(curve, in_view(camera, points), in_view(camera, points[:1]), unit)


def halo(positions: ArrayLike, width: float) -> list[Line2D]:
    return [_points(positions, "o", width, f"{RIM}38", f"{OUTLINE}99", max(width / 40, 0.8))]


def height_marks(tensor: Tensor, ink: str, unit: float) -> list[Line2D]:
    """For n = 2, μ as a curve: outside the circle where it is positive, and inside where it is negative."""
    angles = np.radians(np.arange(0, 360.1, 0.5))
    points = np.column_stack([np.cos(angles), np.sin(angles)])
    heights = field(tensor, points, "mu")
    radii = CIRCLE_RADIUS + (CURVE_REACH - CIRCLE_RADIUS) * heights / (np.abs(heights).max() or 1)
    curve, artists = points * radii[:, None], []
    for side, colour in ((1, FIELD_RAMP[6]), (-1, FIELD_RAMP[2])):
        edge = CIRCLE_RADIUS * (1 + side * HALF_BAND)
        spokes = np.stack([edge * points, curve, np.full_like(points, np.nan)], axis=1)
        artists.append(_line(spokes[::3][side * (radii[::3] - edge) > 0], f"{colour}90", 0.05 * unit))
    return [*artists, _line(curve, ink, 0.12 * unit)]


def _holds(camera: Camera, point: Array) -> bool:
    span = span_of(camera)
    return not span or lies_in(span, point)


def in_view(camera: Camera, points: Array) -> Array:
    """The positions of those points that can be seen."""
    projected = camera.project(points)
    return projected[(projected[:, 2] >= 0) & (np.hypot(*projected[:, :2].T) <= 1 + 1e-12), :2]


def great_circles(camera: Camera, points: Array) -> Array:
    """The visible parts of the arcs between successive points, as positions, with NaN where the line breaks.

    Each arc is cut to the view before it is sampled, so that it is as true at any zoom.
    """
    pieces, joined = [], False
    seen = shadows(camera, points)
    reach = min(1 / camera.zoom, 1)
    for first, second in zip(seen[:-1], seen[1:], strict=True):  # noqa: RUF007
        along = (second - first) - ((second - first) @ first) * first
        sine = np.linalg.norm(along)
        # Points that coincide need no arc, and opposite ones have no single arc between them.
        if sine < 1e-13:
            joined = joined and first @ second > 0
            continue
        along /= sine
        length = np.arctan2(sine, first @ second)
        miss = abs(first[0] * along[1] - first[1] * along[0])
        half = np.arcsin(np.sqrt((reach**2 - miss**2) / (1 - miss**2))) if miss < reach else 0
        nearest = np.arctan2(along[2], first[2])
        nearest += 2 * np.pi * (nearest < -np.pi / 2)
        begin, end = max(nearest - half, 0), min(nearest + half, length)
        if begin < end:
            angles = np.linspace(begin, end, 2 + int((end - begin) / (_CHORD * reach)))[:, None]
            if not (joined and begin == 0):
                pieces.append(np.full((1, 2), np.nan))
            pieces.append((np.cos(angles) * first + np.sin(angles) * along)[:, :2] * camera.zoom)
        joined = begin < end == length
    return np.concatenate(pieces) if pieces else np.empty((0, 2))


def _sharpened(tensor: Tensor, camera: Camera, arc: Array) -> Array:
    """A family's polyline, with further eigenvectors between its points where a close view needs them."""
    for _ in range(int(np.log2(max(camera.zoom, 1)))):
        lengths = np.linalg.norm(np.diff(arc, axis=0), axis=1)
        near = np.linalg.norm(arc[1:] - camera.axes[2], axis=1) < 2 * (lengths + 1 / camera.zoom)
        coarse = np.flatnonzero(near & (lengths**2 > _STRAY / camera.zoom))
        if not len(coarse):
            break
        middles = normalize(arc[coarse] + arc[coarse + 1])
        ends = solve_many(tensor, middles, "damped-ncm")
        on_curve = ends.converged & (np.linalg.norm(ends.vectors - middles, axis=1) < lengths[coarse] / 4)
        arc = np.insert(arc, coarse[on_curve] + 1, ends.vectors[on_curve], axis=0)
    return arc


def _points(positions: ArrayLike, shape: str, size: float, face: str, edge: str, rim: float) -> Line2D:
    across, up = np.reshape(positions, (-1, 2)).T
    style = MarkerStyle(shape, joinstyle="round")  # type: ignore[call-arg]
    return Line2D(across, up, ls="none", marker=style, ms=size, mfc=face, mec=edge, mew=rim, snap=False)


def _line(positions: ArrayLike, colour: str, width: float) -> Line2D:
    across, up = np.reshape(positions, (-1, 2)).T
    return Line2D(
        across, up, color=colour, lw=width, solid_capstyle="round", solid_joinstyle="round", snap=False
    )
