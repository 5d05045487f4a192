"""How each globe's method is named and drawn. Hue is the pair and shape is the kind, so a method has a dash."""

from collections.abc import Sequence

from solvers.methods.settings import Settings

NAMES = {"hopm": "HOPM", "ncm": "NCM", "oncm": "O–NCM", "chebyshev": "Chebyshev", "own": "Own"}
VARIANTS = ("hopm", "shifted-hopm", "damped-ncm")

# The lengths of strokes and gaps, in line widths.
DASHES: dict[str, tuple[int, ...]] = {
    "hopm": (1, 2),
    "ncm": (4, 2),
    "oncm": (),
    "chebyshev": (4, 2, 1, 2),
    "own": (8, 2),
}


def rounded_dash(dash: Sequence[int], width: float) -> list[float]:
    """The lengths for a line with round ends, which add to each stroke and take from each gap."""
    return [width * (length + (0.5 if place % 2 else -0.9)) for place, length in enumerate(dash)]


def globe_of(settings: Settings) -> str:
    """The globe that runs this method or its variant, such as "ncm" for damped NCM."""
    return settings.method.rpartition("-")[2] if isinstance(settings.method, str) else "own"
