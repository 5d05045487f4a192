"""The words of a picture: headings, captions, colour bars and the legend."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil

import numpy as np
from matplotlib.artist import Artist
from matplotlib.patches import Rectangle

from explorer.exports.pictures import marks
from explorer.exports.pictures.cameras import span_of
from explorer.exports.pictures.sheet import Sheet
from explorer.exports.pictures.surfaces import BasinSurface, FieldSurface, Surface, ramp
from explorer.style.palette import CREEPING_TINT, FAILURE, FASTEST_TINT, SLOWEST_TINT, UNLIT, cycle_grey, rgb
from explorer.style.words import family_text, number, percent, shape_name
from solvers.analysis.slices import lies_in
from solvers.basics.wording import counted
from solvers.methods.formula import Formula
from solvers.methods.registry import method_of
from solvers.spectrum.pairs.results import Kind, kind_text

FIELD_TITLES = {"mu": "μ = T(x, …, x)", "residual": "f = ½‖g‖²", "determinant": "det Hₚ / ‖T‖²"}

# Past this many entries the legend drops to smaller type, and leaves each pair's kind to its shape.
_LONG_LEGEND = 24
# A slice's legend has at most this many pairs.
_SLICE_LEGEND = 60
_ROW, _SYMBOL, _GAP = 1.6, 1.7, 1.5  # in units of the type's size


@dataclass(frozen=True)
class Entry:
    """`symbol` is drawn around the origin, in units of the type's size."""

    symbol: Sequence[Artist]
    text: str


def heading(surface: Surface) -> str:
    if isinstance(surface, FieldSurface):
        is_other = surface.name == "determinant" and surface.tensor.dimension != 3
        return "det Hₚ of T / ‖T‖" if is_other else FIELD_TITLES[surface.name]
    settings = surface.settings
    if isinstance(settings.method, Formula):
        return f"Own: {settings.method.text}"
    title = method_of(settings).title
    if settings.method == "shifted-hopm" and settings.shift is not None:
        return f"{title}, α = {number(settings.shift)}"
    shifted = settings.method in ("shifted-hopm", "adaptive-hopm")
    return f"{title}, to minima" if shifted and settings.direction == "min" else title


def caption(surface: BasinSurface) -> list[str]:
    summary = surface.summary
    first = f"reaches {summary.reached} of {len(summary.shares)}"
    if summary.reached and np.isfinite(summary.median_steps):
        first += f" · median {counted(round(summary.median_steps), 'step')}"
    shares = ((summary.failed, "fail"), (float(summary.creeping_shares.sum()), "still creep"))
    return [first, " · ".join(f"{percent(share)} {what}" for share, what in shares if share > 0)]


def write_caption(sheet: Sheet, surface: Surface, centre: float, top: float, width: float, em: float) -> None:
    if isinstance(surface, BasinSurface):
        reach, failures = caption(surface)
        sheet.write(centre, top + 0.8 * em, reach, em, align="center")
        sheet.write(centre, top + 2.1 * em, failures, 0.9 * em, align="center", style="muted")
        return
    ticks, length = surface.scale.ticks(), round(0.86 * width)
    left, (first, last) = centre - length / 2, surface.scale.ends
    sheet.paste(
        left,
        top,
        0.75 * em,
        ramp(np.full(length, 0.5) if surface.scale.is_flat else np.linspace(first, last, length)),
    )
    longest = max(sheet.measure(text, em) for _, text in ticks)
    room = np.diff([place for place, _ in ticks]).min(initial=last - first) / (last - first) * length
    size = em * min(0.9, min(0.45 * width, 0.92 * room) / longest)
    for place, text in ticks:
        position = (place - first) / (last - first)
        half = sheet.measure(text, size) / 2
        x = np.clip(left + position * length, centre - width / 2 + half, centre + width / 2 - half)
        sheet.paste(left + position * (length - 1), top + 0.75 * em, 0.25 * em, _tick(sheet, em))
        sheet.write(x, top + 2.1 * em, text, size, align="center", style="muted")


def listed_pairs(surfaces: Sequence[Surface]) -> list[int]:
    """All the labels of pairs. Of a slice's many, only those of the pairs in it and of its largest basins."""
    pairs, span = surfaces[0].spectrum.pairs, span_of(surfaces[0].camera)
    if not span:
        return list(range(len(pairs)))
    sizes = np.array([np.inf if lies_in(span, pair.vector) else 0 for pair in pairs])
    for surface in surfaces:
        if isinstance(surface, BasinSurface):
            sizes += surface.summary.shares[: len(pairs)]
    return sorted(np.argsort(-sizes, kind="stable")[:_SLICE_LEGEND].tolist())


def write_pairs(
    sheet: Sheet, surfaces: Sequence[Surface], colours: Sequence[str], top: float, em: float
) -> float:
    """A grid with an entry for each listed pair and each family. Gives the row where it ends."""
    spectrum, listed = surfaces[0].spectrum, listed_pairs(surfaces)
    brief = len(spectrum.pairs) + len(spectrum.families) > _LONG_LEGEND
    size = 0.75 * em if brief else em
    entries = [
        Entry(
            marks.marker([0, 0], shape_name(pair), colour, 0.72 * size),
            f"λ = {number(pair.value)}" + ("" if brief else f"  {kind_text(pair)}"),
        )
        for pair, colour in ((spectrum.pairs[label], colours[label]) for label in listed)
    ]
    for family, colour in zip(spectrum.families, colours[len(spectrum.pairs) :], strict=False):
        curve = family.dimension == 1
        symbol = marks.stroke([[-0.4, 0], [0.4, 0]], colour, 0.8 * size) if curve else _swatch([rgb(colour)])
        text = kind_text(family) if family.shape else family_text(family, surfaces[0].tensor.dimension)
        entries.append(Entry(symbol, f"λ = {number(family.value)}  {text}"))
    if not entries:
        return top
    pitch = max(sheet.measure(entry.text, size) for entry in entries) + (_SYMBOL + _GAP) * size
    rows = ceil(len(entries) / max((sheet.width - em) // pitch, 1))
    columns = ceil(len(entries) / rows)
    left = (sheet.width - columns * pitch + _GAP * size) / 2
    for index, entry in enumerate(entries):
        row, column = divmod(index, columns)
        _write_entry(sheet, entry, left + column * pitch, top + row * _ROW * size, size, "plain")
    return top + rows * _ROW * size


def write_key(
    sheet: Sheet,
    surfaces: Sequence[Surface],
    hue: str,
    top: float,
    em: float,
    *,
    paths: bool,
    crosses: bool,
    lines: bool,
    only: bool,
) -> float:
    """Centred lines that explain each kind of mark and shade in the picture. Gives the row where they end."""
    size, base = 0.82 * em, rgb(hue)
    spectrum, odd = surfaces[0].spectrum, surfaces[0].tensor.order % 2
    kinds = {pair.shape or Kind.DEGENERATE for pair in spectrum.pairs}
    flips = bool(odd and kinds & {Kind.MAXIMUM, Kind.MINIMUM})
    kinds |= {Kind.MAXIMUM, Kind.MINIMUM} if flips else set()
    entries = [Entry(marks.marker([0, 0], kind, FAILURE, 0.7 * size), kind) for kind in Kind if kind in kinds]
    if any(pair.kind == Kind.DEGENERATE and pair.shape for pair in spectrum.pairs):
        entries.append(Entry([], "with a dot: degenerate"))
    if flips:
        entries.append(Entry([], "(a maximum at x is a minimum at −x)"))
    if any(isinstance(surface, BasinSurface) for surface in surfaces):
        shades = [_tinted(base, tint) for tint in np.linspace(FASTEST_TINT, SLOWEST_TINT, 4)]
        entries += [Entry(_swatch(shades), "darker: more steps"), Entry(_swatch([rgb(FAILURE)]), "failed")]
        entries.append(Entry(_swatch([_tinted(base, CREEPING_TINT)]), "pale: still creeping at the step limit"))
    if any(isinstance(surface, BasinSurface) and surface.cycles for surface in surfaces):
        entries.append(
            Entry(
                _swatch([rgb(cycle_grey(place)) for place in range(2)]), "falls into a cycle, between the dots"
            )
        )
    if paths:
        symbol = marks.path([[-0.3, 0], [0.55, 0]], [0.55, 0], [-0.3, 0], 0.8 * size)
        entries.append(Entry(symbol, "a start and its steps"))
    if paths and span_of(surfaces[0].camera):
        entries.append(Entry(marks.halo([0, 0], 1.1 * size), "wider: further out of the slice"))
    if unlisted := len(spectrum.pairs) - len(listed_pairs(surfaces)):
        entries.append(Entry([], f"Not listed: {counted(unlisted, 'pair')} with less of the slice."))
    if lines:
        entries.append(Entry(marks.separatrix([[-0.5, 0], [0.5, 0]], size), "separatrix, from a saddle"))
    if only:
        entries.append(Entry(_swatch([rgb(UNLIT)]), "other basins"))
    if any(
        isinstance(surface, FieldSurface) and surface.name == "mu" and surface.scale.bold
        for surface in surfaces
    ):
        entries.append(Entry([], "dark contour: through a saddle"))
    if crosses:
        entries.append(Entry(marks.cross([0, 0], 0.8 * size), "minimum of f that is no eigenvector"))
    if any(isinstance(surface, FieldSurface) and surface.name == "determinant" for surface in surfaces):
        entries.append(Entry([], "bold line: det Hₚ = 0"))
    if not spectrum.complete:
        entries.append(Entry([], "The list of pairs is not proved complete."))

    rows: list[list[tuple[Entry, float]]] = [[]]
    for entry in entries:
        width = sheet.measure(entry.text, size) + (_SYMBOL * bool(entry.symbol) + _GAP) * size
        if rows[-1] and sum(taken for _, taken in rows[-1]) + width > sheet.width - em:
            rows.append([])
        rows[-1].append((entry, width))
    for line in rows:
        x = (sheet.width - sum(width for _, width in line) + _GAP * size) / 2
        for entry, width in line:
            _write_entry(sheet, entry, x, top, size, "muted")
            x += width
        top += _ROW * size
    return top


def _write_entry(sheet: Sheet, entry: Entry, left: float, top: float, size: float, style: str) -> None:
    sheet.place(entry.symbol, left + 0.6 * size, top + 0.65 * size, size, size)
    sheet.write(left + _SYMBOL * size * bool(entry.symbol), top + size, entry.text, size, style=style)


def _swatch(colours: Sequence[np.ndarray]) -> list[Artist]:
    """Each stripe runs to the right edge, under the next, so that no seam shows."""
    lefts = np.linspace(-0.6, 0.6, len(colours), endpoint=False)
    return [
        Rectangle((left, -0.45), 0.6 - left, 0.9, facecolor=tuple(colour / 255), linewidth=0, snap=False)
        for left, colour in zip(lefts, colours, strict=True)
    ]


def _tinted(colour: np.ndarray, tint: float) -> np.ndarray:
    return colour + (255 - colour if tint > 0 else colour) * tint


def _tick(sheet: Sheet, em: float) -> np.ndarray:
    return np.tile(rgb(sheet.theme.soft), (max(round(em / 16), 1), 1))
