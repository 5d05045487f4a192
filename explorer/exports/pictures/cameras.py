"""Cameras for the globes of any dimension, as in `kit/camera.js`."""

from dataclasses import astuple, dataclass

import numpy as np
from numpy.typing import NDArray

from explorer.style.palette import CIRCLE_RADIUS
from solvers.analysis.sampling import RING_HOLE, Camera, disc_pixels, ring_pixels
from solvers.analysis.slices import Span
from solvers.basics.storage import Array

# μ's band reaches this share of its circle's radius to each side.
HALF_BAND = 0.047


@dataclass(frozen=True)
class SliceCamera(Camera):
    """For n > 3. A point outside the slice shows as its shadow: the nearest point of the slice."""

    span: Span = ()

    @property
    def axes(self) -> Array:
        return super().axes @ np.array(self.span)

    def project(self, points: Array) -> Array:
        return shadows(self, points) * [self.zoom, self.zoom, 1]


@dataclass(frozen=True)
class CircleCamera(Camera):
    """For n = 2. The starts fill the ring between these shares of the picture's radius."""

    inner: float = RING_HOLE
    outer: float = 1.0

    @property
    def axes(self) -> Array:
        return np.eye(3, 2)

    def project(self, points: Array) -> Array:
        return points @ self.axes.T * (self.inner + self.outer) / 2


def camera_for(dimension: int, camera: Camera, span: Span | None, *, is_field: bool) -> Camera:
    """On the circle a field is a thin band, which leaves room for μ's curve."""
    if dimension == 2:
        band = {"inner": CIRCLE_RADIUS * (1 - HALF_BAND), "outer": CIRCLE_RADIUS * (1 + HALF_BAND)}
        return CircleCamera(**band) if is_field else CircleCamera()
    return SliceCamera(*astuple(camera), span=span) if span else camera  # type: ignore[misc]


def span_of(camera: Camera) -> Span | None:
    return camera.span if isinstance(camera, SliceCamera) else None


def shadows(camera: Camera, points: Array) -> Array:
    """Unit vectors along the camera's axes."""
    seen = points @ camera.axes.T
    if not span_of(camera):
        return seen
    lengths = np.linalg.norm(seen, axis=-1, keepdims=True)
    return np.where(lengths > 0, seen / np.maximum(lengths, np.finfo(float).tiny), (0, 0, 1))


def pixels_of(camera: Camera, size: int, rows: range) -> tuple[NDArray[np.bool_], Array]:
    if isinstance(camera, CircleCamera):
        return ring_pixels(size, rows, camera.inner, camera.outer)
    return disc_pixels(camera, size, rows)
