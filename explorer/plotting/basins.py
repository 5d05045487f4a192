"""Basins: a map for n = 3, steps against the start's angle for n = 2, and each pair's share beyond."""

from collections.abc import Callable
from typing import Any

import holoviews as hv
import numpy as np
from PIL import Image
from PIL.ImageFilter import GaussianBlur

from explorer.plotting.look import (
    CHART,
    THEME,
    Mark,
    figure,
    joined,
    key_entry,
    kind_marks,
    method_name,
    styled,
)
from explorer.plotting.sphere_map import AXES, MAP, grid_lines, on_map
from explorer.style.palette import FAILURE, hue, paint_basins
from explorer.style.words import percent, tidy
from solvers import Basins, Eigenpair, Family, Kind
from solvers.analysis.arguments import unit_vectors
from solvers.analysis.basins.labelling import label_starts
from solvers.analysis.sampling import (
    HAMMER_HEIGHT,
    HAMMER_WIDTH,
    cell_centres,
    even_points,
    from_hammer,
    nearest_samples,
    to_hammer,
)
from solvers.basics.storage import Array, entries
from solvers.methods.recipes import recipe
from solvers.methods.registry import method_of
from solvers.methods.symbols import Untraceable
from solvers.spectrum.pairs.classify import antipode_kind
from solvers.spectrum.pairs.results import kind_text
from solvers.tensors.tensor import scale

# Twice the frame's height, for a sharp screen.
_ROWS = 640
# The most that a picture's runs may cost, in steps times the tensor's entries. That is a second or two.
_WORK = 1e9
# As many as fit beside the frame.
_KEY_ENTRIES, _ENTRY_HEIGHT = 14, 20
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def plot_basins(found: Basins) -> Any:
    items = _items(found)
    colours = [hue(label) for label in range(len(items))]
    names = [
        f"λ{str(label).translate(_SUBSCRIPTS)} = {tidy(item.value, scale(found.tensor))}, "
        f"{kind_text(item)}, {percent(share) if share else '0%'}"
        for label, (item, share) in enumerate(zip(items, found.shares, strict=True))
    ]
    draw = {2: _circle, 3: _map}.get(found.starts.shape[1], _shares)
    title = f"{method_name(found.settings)} reaches {np.count_nonzero(found.shares)} of {len(items)}"
    if (found.labels < 0).any():
        title += f", and none from {percent(float(np.mean(found.labels < 0)))} of starts"
    layers, options = draw(found, colours, names)
    return figure(layers, title=title, **options)


def _items(found: Basins) -> list[Eigenpair | Family]:
    return [*found.spectrum.pairs, *found.spectrum.families]


def _key(found: Basins, colours: list[str], names: list[str], axes: list[Any]) -> list[Any]:
    """Each colour's λ, kind and share of the starts. Where there are too many, those of the largest basins."""
    items, largest = _items(found), np.argsort(-found.shares, kind="stable")
    listed = sorted(largest[: _KEY_ENTRIES - (len(items) > _KEY_ENTRIES)])
    key = [key_entry(names[label], _kind(items[label]), colours[label], axes) for label in listed]
    if more := len(items) - len(listed):
        key.append(key_entry(f"and {more} with smaller basins", Kind.DEGENERATE, THEME.card, axes))
    if (found.labels < 0).any():
        key.append(styled(key_entry("no eigenvector", Kind.DEGENERATE, FAILURE, axes), marker="square"))
    return key


def _with_key(layers: list[Any], options: dict[str, Any], key: list[Any]) -> tuple[list[Any], dict[str, Any]]:
    """The key stands to the right, halfway up."""
    offset = 12, max(options["frame"][1] - _ENTRY_HEIGHT * (len(key) + 1), 0) // 2
    return [*layers, *key], options | {"legend_position": "right", "legend_offset": offset}


def _kind(item: Eigenpair | Family) -> Kind:
    return item.kind if isinstance(item, Eigenpair) else Kind.DEGENERATE


def _pair_marks(
    found: Basins, colours: list[str], names: list[str], place: Callable[[Array], Array]
) -> list[Mark]:
    """Both x and −x, which for odd m have opposite kinds."""
    marks = []
    for pair, colour, name in zip(found.spectrum.pairs, colours, names, strict=False):
        for sign, kind in ((1, pair.kind), (-1, antipode_kind(pair.kind, found.tensor.order))):
            across, up = place(sign * pair.vector)
            marks.append((across, up, kind, colour, name))
    return marks


def _angle(points: Array) -> Array:
    return np.degrees(np.arctan2(points[..., 1], points[..., 0]))


def _map(found: Basins, colours: list[str], names: list[str]) -> tuple[list[Any], dict[str, Any]]:
    spectrum, marks = found.spectrum, _pair_marks(found, colours, names, to_hammer)
    curves = [
        styled(hv.Path([joined([on_map(arc) for arc in family.arcs])], AXES), color=ink, line_width=width)
        for family, colour in zip(spectrum.families, colours[len(spectrum.pairs) :], strict=True)
        for ink, width in ((THEME.card, 5), (colour, 2.5))
    ]
    layers = [_picture(found, colours), grid_lines(), *curves, *kind_marks(marks, AXES, keyed=False)]
    return _with_key(layers, MAP, _key(found, colours, names, AXES))


def _picture(found: Basins, colours: list[str]) -> Any:
    """Starts that were spread evenly stand for the whole sphere, so the method is run from each pixel.

    For other starts, and for a step too slow for that, a pixel has the colour of a start close by, or none.
    """
    count = len(found.starts)
    afresh = count > 0 and np.array_equal(found.starts, even_points(count, 3)) and _is_compiled(found)
    rows = _ROWS
    if afresh:
        affordable = _WORK / (entries(found.tensor).size * (1 + found.steps.mean()))
        rows = min(rows, max(int(np.sqrt(affordable / 2)), 100))
    across = cell_centres((-HAMMER_WIDTH, HAMMER_WIDTH), 2 * rows, 0)
    inside, points = from_hammer(across, cell_centres((HAMMER_HEIGHT, -HAMMER_HEIGHT), rows, 1)[:, None])
    runs = label_starts(found.tensor, found.spectrum, points, found.settings) if afresh else found
    # A method of the user's own has the wider range of shades, since it may be slow.
    shades = found.settings.method if isinstance(found.settings.method, str) else "hopm"
    painted = paint_basins(runs.labels, runs.steps, runs.creeping, colours, shades)
    table = np.vstack([np.column_stack([painted, np.full(len(painted), 255)]), np.zeros(4)]).astype(np.uint8)
    pixels = np.zeros((*inside.shape, 4), np.uint8)
    pixels[inside] = table[:-1] if afresh else table[nearest_samples(unit_vectors(found.starts, 3), points)]
    # Bokeh picks one pixel in four on an ordinary screen. Unblended, finely mixed basins would be speckled.
    blended = Image.fromarray(pixels).convert("RGBa").resize((2 * _ROWS, _ROWS)).filter(GaussianBlur(0.7))
    bounds = (-HAMMER_WIDTH, -HAMMER_HEIGHT, HAMMER_WIDTH, HAMMER_HEIGHT)
    return hv.RGB(np.array(blended.convert("RGBA")), AXES, list("RGBA"), bounds=bounds)


def _is_compiled(found: Basins) -> bool:
    try:
        recipe(method_of(found.settings), found.tensor.order)
    except Untraceable:
        return False
    return True


def _circle(found: Basins, colours: list[str], names: list[str]) -> tuple[list[Any], dict[str, Any]]:
    axes = [hv.Dimension("angle", label="angle of the start", unit="°"), "steps"]
    dots = hv.Points(
        (_angle(found.starts), found.steps, np.array([*colours, FAILURE])[found.labels]), axes, "colour"
    )
    marks = _pair_marks(found, colours, names, lambda vector: np.array([_angle(vector), 0]))
    layers = [styled(dots, color="colour", size=2.5, show_legend=False), *kind_marks(marks, axes, keyed=False)]
    options = CHART | {"xticks": list(range(-180, 181, 90))}
    return _with_key(layers, options, _key(found, colours, names, axes))


def _shares(found: Basins, colours: list[str], names: list[str]) -> tuple[list[Any], dict[str, Any]]:
    axes = [
        hv.Dimension("eigenvalue", label="the pair's eigenvalue λ"),
        hv.Dimension("share", label="share of starts", unit="%"),
    ]
    marks = [
        (item.value, 100 * share, item.shape or Kind.DEGENERATE, colour, name)
        for item, share, colour, name in zip(_items(found), found.shares, colours, names, strict=True)
    ]
    stems = hv.Path([joined([np.array([[value, 0], [value, share]]) for value, share, *_ in marks])], axes)
    layers = [styled(stems, color=THEME.soft, alpha=0.4), *kind_marks(marks, axes)]
    return layers, CHART | {"padding": 0.05}
