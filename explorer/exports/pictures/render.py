"""A row of globes with a title, captions and a legend, laid out once and then drawn band by band."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import Any

import numpy as np
from numpy.typing import NDArray

from explorer.exports.pictures import legend, marks, png
from explorer.exports.pictures.cameras import camera_for, span_of
from explorer.exports.pictures.sheet import Sheet
from explorer.exports.pictures.surfaces import BasinSurface, FieldSurface, Surface, paint_globe
from explorer.kit.shapes import is_border
from explorer.style.methods import DASHES, globe_of, rounded_dash
from explorer.style.palette import OKABE_ITO
from explorer.style.themes import THEMES
from solvers import Trace
from solvers.analysis.flow.arcs import separatrices_of, with_antipodes
from solvers.analysis.landscape import FIELDS, spurious_minima
from solvers.analysis.sampling import Camera
from solvers.analysis.slices import Span, slice_through
from solvers.basics.errors import InputError, quoted, whole_number
from solvers.basics.limits import MAX_CONSTANTS
from solvers.methods.registry import check_settings
from solvers.methods.settings import Settings
from solvers.spectrum.pairs.results import Spectrum
from solvers.tensors.tensor import Tensor

MIN_SIZE, MAX_SIZE, MAX_PANELS = 32, 4096, 8
# A band holds about this many pixels of each globe. It bounds the memory, and the wait for a cancellation.
BAND_PIXELS = 200_000
# A smaller globe still gets this much room, for its caption.
_MIN_CELL = 300
# As a share of the globe's width.
_WIDEST_MARKER = 0.032


def render_png(
    tensor: Tensor,
    spectrum: Spectrum,
    panels: Sequence[Settings | str],
    *,
    title: str,
    colours: Sequence[str],
    camera: Camera,
    size: int,
    span: Span | None = None,
    traces: Mapping[Any, Trace] = MappingProxyType({}),
    only: int | None = None,
    lines: bool = False,
    dark: bool = False,
    progress: Callable[[float], None] | None = None,
    parallel: bool = True,
) -> bytes:
    """A globe `size` pixels wide for each panel: the basins for some settings, or a field by its name.

    `colours` has a hue for each pair, then for each family. `traces` are drawn on the globes of the methods
    that they are keyed by. `only` is the place in `colours` of the one basin that keeps its hue, and `lines`
    draws the separatrices on μ and over HOPM's basins. `progress` is called with the share done, and may raise
    to cancel. For n = 2 each globe is a circle. For n > 3 it is the slice `span`, or by default that of the
    first three eigenvectors.
    """
    _check(spectrum, panels, colours, camera, size)
    if only is not None and whole_number(only, "basin's label") not in range(
        len(spectrum.pairs) + len(spectrum.families)
    ):
        raise InputError(f"There is no basin with the label {only}.")
    hues = [colour if only in (None, label) else legend.UNLIT for label, colour in enumerate(colours)]
    power = next(
        (panel for panel in panels if not isinstance(panel, str) and globe_of(panel) == "hopm"), Settings()
    )
    dimension = tensor.dimension
    span = (span or slice_through(spectrum, dimension)) if dimension > 3 else None
    camera, field_camera = (camera_for(dimension, camera, span, is_field=each) for each in (False, True))
    arcs = with_antipodes(separatrices_of(tensor, spectrum), tensor.order) if lines and dimension == 3 else []
    borders, others = ([arc for arc in arcs if is_border(arc, power) == side] for side in (True, False))
    report = progress or (lambda share: None)
    surfaces: list[Surface] = [
        FieldSurface(tensor, spectrum, panel, field_camera)
        if isinstance(panel, str)
        else BasinSurface(tensor, spectrum, panel, hues, camera, parallel)
        for panel in panels
    ]
    cell = max(size, _MIN_CELL)
    # A row is shown smaller than a single globe, so its type is larger.
    em = cell * min(0.03 + 0.007 * len(surfaces), 0.052)
    gap = round(1.8 * em)
    sheet = Sheet(
        len(surfaces) * (cell + gap) + gap, min(BAND_PIXELS // size, 256), THEMES["dark" if dark else "light"]
    )
    lefts = [gap + index * (cell + gap) + (cell - size) // 2 for index in range(len(surfaces))]

    y = _write_title(sheet, title, camera, em)
    globe_top = round(y + 2.3 * em)
    crosses = _spurious_points(tensor, field_camera) if "residual" in panels and not span else np.empty((0, 2))
    unit = size * _WIDEST_MARKER if span else marker_width(size, spectrum)
    has_paths = has_lines = False
    for surface, left in zip(surfaces, lefts, strict=True):
        report(0.0)
        centre = left + size / 2
        name = sheet.fitted(legend.heading(surface), 1.1 * em, cell + em, bold=True)
        sheet.write(centre, y + 1.3 * em, name, 1.1 * em, align="center", style="bold")
        legend.write_caption(sheet, surface, centre, globe_top + size + 1.1 * em, cell, em)
        globe = globe_of(surface.settings) if isinstance(surface, BasinSurface) else surface.name
        artists = marks.separatrix_marks(others, camera, unit, border=False) if globe == "mu" else []
        artists += marks.separatrix_marks(borders, camera, unit, border=True) if globe in ("mu", "hopm") else []
        has_lines |= bool(artists)
        artists += marks.family_marks(tensor, spectrum, hues, camera, unit)
        if isinstance(surface, BasinSurface) and surface.settings.method in traces:
            dash = rounded_dash(DASHES[globe], 0.5 * unit / size)
            artists += marks.trace_marks(traces[surface.settings.method].points, camera, unit, dash)
            has_paths = True
        if isinstance(surface, BasinSurface):
            artists += marks.cycle_marks(surface.cycles, camera, unit)
        elif dimension == 2:
            artists += marks.height_marks(tensor, sheet.theme.soft, unit)
        artists += marks.pair_marks(spectrum, tensor.order, hues, surface.camera, unit)
        if isinstance(surface, FieldSurface) and surface.name == "residual":
            artists += marks.cross(crosses, unit)
        sheet.place(artists, centre, globe_top + size / 2, size / 2, unit + 2)

    y = legend.write_pairs(sheet, surfaces, colours, globe_top + size + 4.4 * em, em)
    hue = colours[only or 0] if colours else OKABE_ITO[0]
    y = legend.write_key(
        sheet,
        surfaces,
        hue,
        y + 0.6 * em,
        em,
        paths=has_paths,
        crosses=len(crosses) > 0,
        lines=has_lines,
        only=only is not None,
    )
    height = round(y + 0.8 * em)

    def bands() -> Iterator[NDArray[np.uint8]]:
        for top in range(0, height, sheet.band):
            pixels = sheet.blank_band()
            rows = range(max(top - globe_top, 0), min(top + sheet.band - globe_top, size))
            for index, (surface, left) in enumerate(zip(surfaces, lefts, strict=True)):
                report(float(np.clip((rows.start + len(rows) * index / len(surfaces)) / size, 0, 1)))
                if rows:
                    first = globe_top + rows.start - top
                    globe = paint_globe(surface, size, rows, sheet.theme.card)
                    pixels[first : first + len(rows), left : left + size] = globe
            sheet.draw_band(top)
            yield pixels[: height - top]

    picture = png.encode(sheet.width, height, bands())
    report(1.0)
    return picture


def marker_width(size: float, spectrum: Spectrum) -> float:
    """Markers shrink as they get crowded."""
    return size * float(np.clip(0.14 / np.sqrt(max(len(spectrum.pairs), 1)), 0.018, _WIDEST_MARKER))


def _write_title(sheet: Sheet, title: str, camera: Camera, em: float) -> float:
    y = 0.7 * em
    lines, room = list[str](), sheet.width - 2 * em
    # A title breaks before the values of constants, so that none of them is cut off.
    for part in re.split(r", (?=\S+ = )", title.strip(), maxsplit=MAX_CONSTANTS) if title.strip() else ():
        if lines and not sheet.fitted(f"{lines[-1]}, {part}", 1.3 * em, room).endswith("…"):
            part = f"{lines.pop()}, {part}"
        lines.append(part)
    for line in lines:
        sheet.write(sheet.width / 2, y + 1.3 * em, sheet.fitted(line, 1.3 * em, room), 1.3 * em, align="center")
        y += 2.1 * em
    if span := span_of(camera):
        line = f"A slice of the sphere in {len(span[0])} dimensions, and the eigenvectors in it"
        sheet.write(sheet.width / 2, y + 0.8 * em, line, 0.82 * em, align="center", style="muted")
        y += 1.4 * em
    if camera.zoom > 1.005:
        centre = ", ".join(f"{round(entry, 7) + 0.0:.7g}" for entry in camera.axes[2].tolist())
        zoom = f"{camera.zoom:,.0f}" if camera.zoom >= 100 else f"{camera.zoom:.3g}"
        line = sheet.fitted(f"{zoom}× around ({centre})".replace("-", "−"), 0.82 * em, room)
        sheet.write(sheet.width / 2, y + 0.8 * em, line, 0.82 * em, align="center", style="muted")
        y += 1.4 * em
    return y


def _spurious_points(tensor: Tensor, camera: Camera) -> NDArray[np.float64]:
    points = np.reshape([minimum.point for minimum in spurious_minima(tensor)], (-1, tensor.dimension))
    return marks.in_view(camera, np.concatenate([points, -points]))


def _check(
    spectrum: Spectrum,
    panels: Sequence[Settings | str],
    colours: Sequence[str],
    camera: Camera,
    size: int,
) -> None:
    if not MIN_SIZE <= whole_number(size, "size") <= MAX_SIZE:
        raise InputError(f"A globe of {size:,} pixels is past the limit. Use {MIN_SIZE} to {MAX_SIZE:,}.")
    if not 1 <= len(panels) <= MAX_PANELS:
        raise InputError(f"A picture holds 1 to {MAX_PANELS} globes, not {len(panels)}.")
    if len(colours) < len(spectrum.pairs) + len(spectrum.families):
        raise InputError("There are too few colours. Give one for each pair and each family.")
    if not (np.isfinite([camera.longitude, camera.latitude, camera.zoom]).all() and camera.zoom > 0):
        raise InputError("The view needs a finite longitude and latitude, and a positive zoom.")
    for panel in panels:
        if not isinstance(panel, str):
            check_settings(panel)
        elif panel not in FIELDS:
            raise InputError(f"There is no field {quoted(panel)}. Choose from {', '.join(FIELDS)}.")
