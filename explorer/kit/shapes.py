"""Where the eigenvectors' markers go, and which separatrices stand out, in any picture of the whole sphere."""

from collections.abc import Iterator
from typing import NamedTuple

from explorer.style.words import shape_name
from solvers import Eigenpair, Family, Kind, Spectrum
from solvers.analysis.flow.arcs import Separatrix
from solvers.basics.storage import Array
from solvers.methods.settings import Settings
from solvers.methods.sphere import distance_up_to_sign

_BEAD_GAP = 0.45
# A family's markers are this much smaller than a pair's.
_BEAD_SIZE = 0.62


class Marker(NamedTuple):
    """`shape` is as `shape_name` gives it, and `value` is μ there."""

    label: int
    point: Array
    shape: str
    value: float
    size: float


def beads(family: Family) -> list[Array]:
    """Points along a curve of eigenvectors, well apart, at which to mark its shape."""
    found, left = [], family.points
    while family.shape and family.arcs and len(left):
        found.append(left[0])
        left = left[distance_up_to_sign(left, left[0]) > _BEAD_GAP]
    return found


def markers(spectrum: Spectrum, order: int) -> Iterator[Marker]:
    """At x and −x of each pair, and along each family."""
    items: list[Eigenpair | Family] = [*spectrum.pairs, *spectrum.families]
    for label, item in enumerate(items):
        points, size = (beads(item), _BEAD_SIZE) if isinstance(item, Family) else ([item.vector], 1.0)
        for point in points:
            for sign in (1, -1):
                yield Marker(label, sign * point, shape_name(item, order, sign), sign**order * item.value, size)


def outline(shape: str) -> tuple[Kind, bool]:
    """The kind whose outline a shape has, and whether it holds the dot of a degenerate pair."""
    words = shape.split()
    return Kind(words[-1]), words[0] == "degenerate" and len(words) > 1


def is_border(arc: Separatrix, power: Settings) -> bool:
    """Whether a separatrix runs against the power method's way, and so lies between two of its basins."""
    return arc.rising == is_descending(power)


def is_descending(power: Settings) -> bool:
    return power.direction == "min" or (power.shift or 0) < 0
