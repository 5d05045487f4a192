"""Where on the sphere a picture takes its samples.

No grid here is aligned with the coordinate planes or their diagonals. A symmetric tensor's mirror planes
lie there, and from them the power methods do reach saddles, which a picture would then wrongly show.
"""

from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from solvers.basics.storage import Array
from solvers.methods.sphere import normalize, random_points, tangent_basis

# Where in its cell a sample lies, across and down: just off the centre, for the reason above.
CELL_OFFSET = (0.5137, 0.4709)
# For n = 2 the starts fill a ring, whose hole has this share of its radius.
RING_HOLE = 0.7


@dataclass(frozen=True)
class Camera:
    """An orthographic view from above a longitude and latitude, in degrees, with the z axis up."""

    longitude: float = 38.0
    latitude: float = 27.0
    zoom: float = 1.0

    @property
    def axes(self) -> Array:
        """Three rows: the directions to the right, upward, and toward the viewer."""
        around, above = np.radians([self.longitude, self.latitude])
        right = np.array([-np.sin(around), np.cos(around), 0.0])
        toward = np.array([np.cos(above) * np.cos(around), np.cos(above) * np.sin(around), np.sin(above)])
        return np.array([right, np.cross(toward, right), toward])

    def facing(self, point: Array) -> "Camera":
        longitude = np.degrees(np.arctan2(point[1], point[0]))
        latitude = np.degrees(np.arctan2(point[2], np.hypot(point[0], point[1])))
        return Camera(float(longitude), float(latitude), self.zoom)

    def project(self, points: Array) -> Array:
        """Right, up and depth of each point. The picture spans −1 to 1, and positive depth is visible."""
        return points @ self.axes.T * [self.zoom, self.zoom, 1]


def _pixel_places(size: int, rows: range) -> tuple[Array, Array]:
    across = ((np.arange(size) + CELL_OFFSET[0]) * 2 / size - 1)[None, :]
    return across, (1 - (np.arange(rows.start, rows.stop) + CELL_OFFSET[1]) * 2 / size)[:, None]


def disc_pixels(camera: Camera, size: int, rows: range) -> tuple[NDArray[np.bool_], Array]:
    """Which pixels, in some rows of a square picture, touch its inscribed disc, and their sphere points."""
    across, up = _pixel_places(size, rows)
    inside = across * across + up * up <= (1 + 2 / size) ** 2
    across = np.broadcast_to(across / camera.zoom, inside.shape)[inside]
    up = np.broadcast_to(up / camera.zoom, inside.shape)[inside]
    radius_squared = across * across + up * up
    # Pixels that the rim only grazes are pulled onto it, so that the edge can be smoothed.
    pull = 1 / np.sqrt(np.maximum(radius_squared, 1))
    across, up, depth = across * pull, up * pull, np.sqrt(np.maximum(1 - radius_squared, 0))
    points = np.empty((len(depth), camera.axes.shape[1]))
    # Element by element, not by a matrix product, so that a point's bits never depend on its neighbours.
    for axis, (right, upward, toward) in enumerate(camera.axes.T):
        points[:, axis] = across * right + up * upward + depth * toward
    return inside, points


def ring_pixels(
    size: int, rows: range, inner: float = RING_HOLE, outer: float = 1
) -> tuple[NDArray[np.bool_], Array]:
    """As `disc_pixels`, for n = 2: the pixels that touch a ring, and the unit vector at each one's angle."""
    across, up = np.broadcast_arrays(*_pixel_places(size, rows))
    radius = np.hypot(across, up)
    inside = (radius >= inner - 2 / size) & (radius <= outer + 2 / size)
    return inside, np.column_stack([across[inside], up[inside]]) / radius[inside, None]


# The cube's own axes, as rows: an arbitrary rotation. Short decimals would put cells on a mirror plane.
CUBE_AXES = np.linalg.qr(np.sin(np.arange(1, 10) ** 2).reshape(3, 3))[0]


@lru_cache(maxsize=24)
def cube_map(size: int) -> tuple[Array, Array]:
    """Points and their shares of the sphere's area, for six faces of size × size cells.

    In cube axes, face f has coordinate f % 3 equal to 1 for f < 3, and the next two, cyclically, run along
    its columns and rows. Faces 3 to 5 are the antipodes of faces 0 to 2.
    """
    steps = (np.arange(size) + 0.5) * 2 / size - 1
    across, down = (grid.ravel() for grid in np.meshgrid(steps, steps))
    face = np.column_stack([np.ones_like(across), across, down])
    half = normalize(np.concatenate([np.roll(face, axis, axis=1) for axis in range(3)]) @ CUBE_AXES)
    area = np.tile(np.linalg.norm(face, axis=1) ** -3, 6)
    points, weights = np.concatenate([half, -half]), area / area.sum()
    points.flags.writeable = weights.flags.writeable = False
    return points, weights


def even_points(count: int, dimension: int) -> Array:
    """Points that stand for equal areas: evenly spaced for n = 2, a spiral for n = 3, and random beyond."""
    if dimension > 3:
        return random_points(count, dimension, seed=0)
    places = np.arange(count) + CELL_OFFSET[0]
    angles = 2 * np.pi * places * (1 / count if dimension == 2 else (np.sqrt(5) - 1) / 2)
    circle, heights = np.column_stack([np.cos(angles), np.sin(angles)]), 1 - 2 * places / count
    if dimension == 2:
        return circle
    return np.column_stack([circle * np.sqrt(1 - heights**2)[:, None], heights]) @ CUBE_AXES


def nearest_samples(samples: Array, points: Array) -> NDArray[np.intp]:
    """The nearest sample to each point, or −1 where that is far beside the samples' own spacing."""
    from scipy.spatial import KDTree

    tree = KDTree(samples)
    # The median of their distances to a tenth neighbour leaves no holes among random samples.
    spacing = np.median(tree.query(samples[:: len(samples) // 1000 + 1], [10])[0]) if len(samples) else 0
    distances, rows = tree.query(points, distance_upper_bound=min(max(1.5 * spacing, 0.01), 0.3))
    return np.where(np.isfinite(distances), rows, -1)


def cell_centres(span: tuple[float, float], count: int, axis: int) -> Array:
    return span[0] + (span[1] - span[0]) * (np.arange(count) + CELL_OFFSET[axis]) / count


def tangent_patch(centre: Array, radius: float, size: int, basis: Array | None = None) -> Array:
    """A square of the tangent plane, `radius` to each side, brought to the sphere: (size, size, n).

    Columns run along the first column of `basis`, and rows down the second.
    """
    basis = tangent_basis(centre) if basis is None else basis
    across = cell_centres((-radius, radius), size, 0)[None, :, None] * basis[:, 0]
    up = cell_centres((radius, -radius), size, 1)[:, None, None] * basis[:, 1]
    return normalize(centre + across + up)


HAMMER_WIDTH, HAMMER_HEIGHT = 2 * np.sqrt(2), np.sqrt(2)


def to_hammer(points: Array) -> Array:
    """Hammer's equal-area map: an ellipse with the half-axes above, centred on (1, 0, 0), with z up."""
    half = np.arctan2(points[..., 1], points[..., 0]) / 2
    girth = np.hypot(points[..., 0], points[..., 1])
    factor = np.sqrt(2 / (1 + girth * np.cos(half)))
    return np.stack([2 * factor * girth * np.sin(half), factor * points[..., 2]], axis=-1)


def from_hammer(across: Array, up: Array) -> tuple[NDArray[np.bool_], Array]:
    """Which map positions lie inside the ellipse, and their points of the sphere."""
    across, up = np.broadcast_arrays(across, up)
    inside = (across / HAMMER_WIDTH) ** 2 + (up / HAMMER_HEIGHT) ** 2 <= 1
    across, up = across[inside], up[inside]
    depth = np.sqrt(1 - (across / 4) ** 2 - (up / 2) ** 2)
    # These two are cos(latitude) times the cosine and sine of half the longitude.
    cosine, sine = 2 * depth * depth - 1, depth * across / 2
    girth = np.maximum(np.hypot(cosine, sine), np.finfo(float).tiny)
    return inside, np.column_stack(
        [(cosine * cosine - sine * sine) / girth, 2 * cosine * sine / girth, depth * up]
    )


def graticule(parallels: int) -> Array:
    """A grid of latitudes and longitudes, from pole to pole and closed around: (parallels, meridians, 3)."""
    down = np.linspace(0, np.pi, parallels)[:, None]
    around = np.linspace(0, 2 * np.pi, 2 * parallels - 1)
    return np.stack(
        np.broadcast_arrays(np.sin(down) * np.cos(around), np.sin(down) * np.sin(around), np.cos(down)), axis=-1
    )


def along_great_circles(points: Array, piece: float = 0.03) -> Array:
    """A path through the points, filled in along great circles in pieces of at most `piece` radians."""
    path = [points[:1]]
    for first, second in pairwise(points):
        along = second - (second @ first) * first
        sine = float(np.linalg.norm(along))
        # Opposite points have no single arc between them.
        if sine > 1e-9:
            length = np.arctan2(sine, second @ first)
            angles = np.linspace(0, length, int(length / piece) + 2)[1:-1, None]
            path.append(np.cos(angles) * first + np.sin(angles) * along / sine)
        path.append(second[None])
    return np.concatenate(path)
