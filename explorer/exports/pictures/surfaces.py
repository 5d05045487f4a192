"""What covers a globe: a method's basins, or a field with contour lines. Painted some rows at a time."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from explorer.exports.pictures.cameras import CircleCamera, pixels_of, span_of
from explorer.style.field_scale import FieldScale, heights
from explorer.style.methods import globe_of
from explorer.style.palette import FIELD_RAMP, INK, contour_look, cycle_grey, lightened, paint_basins, rgb
from solvers.analysis.basins import Cycle, Summary, find_cycles, label_starts, summarize
from solvers.analysis.sampling import CELL_OFFSET, Camera
from solvers.analysis.windows import CLOSE_ZOOM, survey_window
from solvers.basics.storage import Array
from solvers.methods.settings import Settings
from solvers.spectrum.pairs.results import Spectrum
from solvers.tensors.tensor import Tensor

# Cells along a side of the cube map that gives the captions. A slice's runs are costly.
SURVEY_SIZE, _SLICE_SURVEY_SIZE = 128, 48

# A pixel whose colour differs this much from a neighbour's lies on a border, and gets these extra samples.
_BORDER_CONTRAST = 12
_EXTRA_SAMPLES = np.array([(0.13, 0.37), (0.38, -0.12), (-0.11, -0.38), (-0.37, 0.14)])
_LIGHT = np.array([-0.35, 0.45, 0.82])
_SHADOW = 0.26
_INK = rgb(INK).astype(np.float32)
_RAMP = np.column_stack(
    [
        np.interp(np.linspace(0, 1, 1024), np.linspace(0, 1, len(FIELD_RAMP)), channel)
        for channel in np.transpose([rgb(colour) for colour in FIELD_RAMP])
    ]
).astype(np.float32)

Colours = NDArray[np.float32]


@dataclass(frozen=True)
class BasinSurface:
    tensor: Tensor
    spectrum: Spectrum
    settings: Settings
    colours: Sequence[str]
    camera: Camera
    parallel: bool = True

    @cached_property
    def cycles(self) -> list[Cycle]:
        return find_cycles(self.tensor, self.settings)

    @cached_property
    def summary(self) -> Summary:
        """Of the whole sphere or slice, whatever part is in view."""
        span = span_of(self.camera)
        window = survey_window(_SLICE_SURVEY_SIZE if span else SURVEY_SIZE, self.tensor.dimension, span)
        starts, weights = window.samples().points, window.areas
        found = label_starts(self.tensor, self.spectrum, starts, self.settings, parallel=self.parallel)
        return summarize(found, len(self.spectrum.pairs) + len(self.spectrum.families), weights)

    def paint(self, size: int, rows: range) -> Colours:
        inside, points = pixels_of(self.camera, size, range(rows.start - 1, rows.stop + 1))
        image = np.zeros((*inside.shape, 3), np.float32)
        image[inside] = self._colours_at(points)[0]

        down = _differ(image[1:], image[:-1]) & inside[1:] & inside[:-1]
        image, inside, border = image[1:-1], inside[1:-1], down[1:] | down[:-1]
        across = _differ(image[:, 1:], image[:, :-1]) & inside[:, 1:] & inside[:, :-1]
        border[:, 1:] |= across
        border[:, :-1] |= across
        row, column = np.nonzero(border)
        if len(row):
            seen = []
            for right, below in _EXTRA_SAMPLES:
                position = _position(size, column + right, rows.start + row + below)
                colours, labels = self._colours_at(_view_points(self.camera, *position) @ self.camera.axes)
                image[row, column] += colours
                seen.append(labels)
            blends = image[row, column] / (1 + len(_EXTRA_SAMPLES))
            # Two basins in a pixel are a border. More are finely mixed.
            mixed = np.count_nonzero(np.diff(np.sort(seen, axis=0), axis=0), axis=0) >= 2
            image[row, column] = np.where(mixed[:, None], lightened(blends), blends)
        return image

    def _colours_at(self, points: Array) -> tuple[NDArray[np.uint8], NDArray[np.int16]]:
        """The colour of each point, and its label."""
        if not len(points):
            return np.empty((0, 3), np.uint8), np.empty(0, np.int16)
        found = label_starts(
            self.tensor, self.spectrum, points, self.settings, parallel=self.parallel, cycles=self.cycles
        )
        hues = self.colours[: len(self.spectrum.pairs) + len(self.spectrum.families)]
        colours = [*hues, *map(cycle_grey, range(len(self.cycles)))]
        painted = paint_basins(found.labels, found.steps, found.creeping, colours, globe_of(self.settings))
        return painted, found.labels


@dataclass(frozen=True)
class FieldSurface:
    tensor: Tensor
    spectrum: Spectrum
    name: str
    camera: Camera

    @cached_property
    def scale(self) -> FieldScale:
        if self.camera.zoom > CLOSE_ZOOM:
            in_view = pixels_of(self.camera, SURVEY_SIZE, range(SURVEY_SIZE))[1]
            return FieldScale.for_globe(self.tensor, self.name, self._heights(in_view), None)
        return FieldScale.for_sphere(self.tensor, self.name, self.spectrum, span_of(self.camera))

    def _heights(self, points: Array) -> Array:
        return heights(self.tensor, points, self.name, span_of(self.camera))

    def paint(self, size: int, rows: range) -> Colours:
        if self.scale.is_flat:
            return np.tile(ramp(np.array(0.5)), (len(rows), size, 1))
        inside, points = pixels_of(self.camera, size, range(rows.start - 1, rows.stop + 1))
        level = np.full(inside.shape, np.nan)
        if len(points):
            level[inside] = self._heights(points)
        # How much the level changes in a pixel turns a difference of levels into a distance on the page.
        slope = np.maximum(np.hypot(*np.gradient(level)), 1e-14 * (self.scale.high - self.scale.low))[1:-1]
        level, width, bold = level[1:-1], max(size / 700, 0.8), np.array(self.scale.bold)
        thin_ink, bold_ink, bold_width = contour_look(len(bold))
        ink = thin_ink * _line(_gaps(level, self.scale.contours()) / slope, width)
        if len(bold):
            ink = np.maximum(ink, bold_ink * _line(_gaps(level, bold) / slope, bold_width * width))
        image, ink = ramp(self.scale.positions(np.nan_to_num(level))), ink.astype(np.float32)
        return image + (_INK - image) * ink[..., None]


Surface = BasinSurface | FieldSurface


def ramp(positions: NDArray[np.floating]) -> Colours:
    return _RAMP[np.round(np.clip(positions, 0, 1) * (len(_RAMP) - 1)).astype(np.intp)]


def paint_globe(surface: Surface, size: int, rows: range, background: str) -> NDArray[np.uint8]:
    """Some rows of the globe, with a smooth edge. A sphere is softly lit."""
    across, up = _position(size, np.arange(size, dtype=np.float32), np.array(rows, np.float32)[:, None])
    camera, lit, radius = surface.camera, surface.paint(size, rows), np.hypot(across, up)
    if isinstance(camera, CircleCamera):
        margin = np.minimum(camera.outer - radius, radius - camera.inner)
    else:
        light = _view_points(camera, across, up) @ _LIGHT.astype(np.float32)
        lit, margin = lit * np.minimum(1.04 - _SHADOW * (1 - light), 1)[..., None], min(camera.zoom, 1) - radius
    cover = np.clip(margin * size / 2, 0, 1)[..., None]
    behind = rgb(background).astype(np.float32)
    return (behind + (lit - behind) * cover + 0.5).astype(np.uint8)


def _position(size: int, column: NDArray, row: NDArray) -> tuple[NDArray, NDArray]:
    return (column + CELL_OFFSET[0]) * 2 / size - 1, 1 - (row + CELL_OFFSET[1]) * 2 / size


def _view_points(camera: Camera, across: NDArray, up: NDArray) -> NDArray:
    """Right, up and depth of the sphere's point at each position of the picture."""
    across, up = np.broadcast_arrays(across / camera.zoom, up / camera.zoom)
    return np.stack([across, up, np.sqrt(np.maximum(1 - across * across - up * up, 0))], axis=-1)


def _differ(first: Colours, second: Colours) -> NDArray[np.bool_]:
    large = np.abs(first - second) > _BORDER_CONTRAST
    return large[..., 0] | large[..., 1] | large[..., 2]


def _gaps(values: Array, levels: Array) -> Array:
    """From each value to the nearest of some ascending levels."""
    return np.abs(values - levels[np.searchsorted((levels[:-1] + levels[1:]) / 2, values)])


def _line(distance: NDArray[np.floating], width: float) -> NDArray[np.floating]:
    return np.nan_to_num(np.clip(width / 2 + 0.5 - distance, 0, 1))
