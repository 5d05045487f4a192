"""How each globe's method is named and drawn. Hue is the pair and shape is the kind, so a method has a dash."""

from collections.abc import Sequence
from typing import NamedTuple

from solvers.methods.settings import Settings


class Globe(NamedTuple):
    """`dash` has the lengths of strokes and gaps, in line widths. A globe with a `menu` can run variants."""

    name: str
    dash: tuple[int, ...]
    note: str
    meaning: str
    menu: str = ""


GLOBES = {
    "hopm": Globe("HOPM", (1, 2), "power method,", "Higher-order power method", "Power method"),
    "ncm": Globe("NCM", (4, 2), "Newton,", "Newton correction method", "Newton method"),
    "oncm": Globe("O–NCM", (), "Newton, tangent step", "Orthogonal Newton correction method"),
    "chebyshev": Globe("Chebyshev", (4, 2, 1, 2), "cubic step", "O–NCM with a second correction, for order 3"),
    "own": Globe("Own", (8, 2), "your formula", "Your own formula"),
}
NAMES = {key: globe.name for key, globe in GLOBES.items()}
DASHES = {key: globe.dash for key, globe in GLOBES.items()}
# The methods that a globe's label names, as it does not open with them.
VARIANTS = ("hopm", "shifted-hopm", "damped-ncm")


def rounded_dash(dash: Sequence[int], width: float) -> list[float]:
    """The lengths for a line with round ends, which add to each stroke and take from each gap."""
    return [width * (length + (0.5 if place % 2 else -0.9)) for place, length in enumerate(dash)]


def globe_of(settings: Settings) -> str:
    """The globe that runs this method or its variant, such as "ncm" for damped NCM."""
    return settings.method.rpartition("-")[2] if isinstance(settings.method, str) else "own"
