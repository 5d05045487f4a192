"""How a field on the sphere maps to the colour ramp, and how its colour bar is labelled."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from explorer.style.palette import CONTOUR_COUNT
from solvers import Kind, Spectrum, Tensor
from solvers.analysis.landscape import field
from solvers.analysis.sampling import cube_map, even_points
from solvers.analysis.slices import Span, lies_in
from solvers.basics.storage import Array
from solvers.basics.wording import power_of_ten
from solvers.tensors.tensor import scale

RESIDUAL_DECADES = 6
# Cells along a side of the cube map that finds a field's span. μ's own extremes are at its eigenvectors.
_SPAN_CELLS = {"mu": 6, "residual": 42, "determinant": 42}
# μ's extremes on a slice need not be at eigenvectors, and its other fields are slow to compute.
_SLICE_CELLS, _CIRCLE_POINTS = 20, 720
# Fields are those of T/‖T‖, so one that varies by less than this is constant but for rounding.
_FLAT = 1e-14
# Each gap between eigenvalues gets about the same stretch of the ramp, unless it is less than this share of
# μ's range. So the colours change smoothly as two eigenvalues meet.
_NARROW_GAP = 0.004
# Eigenvalues closer than this share of the range count as one.
_SAME_HEIGHT = 1e-4
# Between the contours through saddles, thin ones divide the part of the ramp in use into about this many steps.
_THIN_STEPS = 20
# A colour bar is at least as long as this many characters of its labels.
_BAR_CHARACTERS = 24


def heights(tensor: Tensor, points: Array, name: str, span: Span | None = None) -> Array:
    """What the colour stands for: the field of T/‖T‖, and for the residual its logarithm."""
    values = field(tensor, points, name, span)
    return np.log10(np.maximum(values, 1e-300)) if name == "residual" else values


def extreme_heights(tensor: Tensor, spectrum: Spectrum, name: str) -> Array:
    """The heights at the eigenvectors, where μ has its extremes, which a grid would just miss."""
    vectors = np.reshape([pair.vector for pair in spectrum.pairs], (-1, tensor.dimension))
    return heights(
        tensor, np.concatenate([vectors, -vectors, *(each.points for each in spectrum.families)]), name
    )


@dataclass(frozen=True)
class FieldScale:
    """`low` and `high` are the least and the greatest height that the colours tell apart.

    `knots` pairs heights with their places on the ramp, and is empty where the whole ramp is spent evenly.
    `bold` holds the heights whose contours matter most.
    """

    name: str
    norm: float
    low: float
    high: float
    knots: tuple[tuple[float, float], ...] = ()
    bold: tuple[float, ...] = ()

    @classmethod
    def for_sphere(
        cls, tensor: Tensor, name: str, spectrum: Spectrum, span: Span | None = None
    ) -> "FieldScale":
        """The scale for the whole sphere, or for the whole of the slice `span`."""
        points = even_points(_CIRCLE_POINTS, 2) if tensor.dimension == 2 else cube_map(_SPAN_CELLS[name])[0]
        if span:
            points = cube_map(_SLICE_CELLS)[0] @ np.array(span)
            pairs = tuple(pair for pair in spectrum.pairs if lies_in(span, pair.vector))
            spectrum = replace(spectrum, pairs=pairs, families=())
        return cls.for_globe(tensor, name, heights(tensor, points, name, span), spectrum)

    @classmethod
    def for_globe(cls, tensor: Tensor, name: str, values: Array, spectrum: Spectrum | None) -> "FieldScale":
        """The scale for a picture of `values`. White is 0, and a field of one sign takes half of the ramp.

        With the `spectrum`, for the whole sphere, μ's colours are spent between its eigenvalues, and the
        contour through each saddle is bold.
        """
        critical = extreme_heights(tensor, spectrum, name) if spectrum else np.empty(0)
        even = cls.spanning(tensor, name, values, critical)
        if even.is_flat:
            return even
        if name == "determinant":
            return replace(even, bold=(0.0,))
        if name == "residual":
            return replace(even, knots=((even.low, 0.5), (even.high, 1.0)))
        passes = [pair.vector for pair in (spectrum.pairs if spectrum else ()) if pair.shape == Kind.SADDLE]
        points = np.reshape(passes, (-1, tensor.dimension))
        bold = _distinct(heights(tensor, np.concatenate([points, -points]), name), even.high - even.low)
        return replace(even, knots=_knots(even.low, even.high, critical), bold=tuple(bold.tolist()))

    @classmethod
    def spanning(cls, tensor: Tensor, name: str, *samples: Array) -> "FieldScale":
        values = np.concatenate([np.ravel(each) for each in samples])
        low, high = float(values.min()), float(values.max())
        if name == "residual":
            low = max(low, high - RESIDUAL_DECADES) if high > 2 * np.log10(_FLAT) else high
        elif name == "determinant":
            low, high = -max(-low, high), max(-low, high)
        if high - low <= _FLAT:
            low = high = (low + high) / 2
        return cls(name, scale(tensor), low, high)

    @property
    def is_flat(self) -> bool:
        return self.low == self.high

    @property
    def ends(self) -> tuple[float, float]:
        """The part of the ramp that is in use."""
        return (self.knots[0][1], self.knots[-1][1]) if self.knots else (0.0, 1.0)

    def fractions(self, values: Array) -> Array:
        """How far from `low` to `high` each height lies, from 0 to 1."""
        if self.is_flat:
            return np.full_like(values, 0.5)
        return np.clip((values - self.low) / (self.high - self.low), 0, 1)

    def positions(self, values: Array) -> Array:
        """Where on the ramp each height lies, from 0 to 1."""
        return np.interp(values, *np.transpose(self.knots)) if self.knots else self.fractions(values)

    def contours(self) -> Array:
        """The heights of all contour lines, in ascending order. The `bold` ones are among them."""
        if self.is_flat:
            return np.empty(0)
        if not self.knots:
            return np.linspace(self.low, self.high, CONTOUR_COUNT + 1)[1:-1]
        levels, places = np.transpose(self.knots)
        # Many saddles draw enough lines by themselves.
        step = (places[-1] - places[0]) / (_THIN_STEPS if len(self.bold) < 8 else _THIN_STEPS / 2)
        fixed = self.positions(np.array([self.low, *self.bold, self.high]))
        gaps = [(a, b, max(round((b - a) / step), 2)) for a, b in pairwise(fixed.tolist())]
        thin = [a + (b - a) * part / parts for a, b, parts in gaps for part in range(1, parts)]
        return np.sort([*np.interp(thin, places, levels), *self.bold])

    @cached_property
    def painting(self) -> dict[str, Any]:
        """What the browser's painter needs, with heights as `fractions`."""
        levels, places = np.transpose(self.knots) if self.knots else (np.empty(0), np.empty(0))
        shading = {
            "knots": np.column_stack([self.fractions(levels), places]).round(7).tolist() or [[0, 0], [1, 1]],
            "contours": self.fractions(self.contours()).round(7).tolist(),
            "bold": self.fractions(np.array(self.bold)).round(7).tolist(),
        }
        return {"ticks": self.ticks(), "shading": shading}

    def ticks(self) -> list[tuple[float, str]]:
        """Labels for a colour bar, by position. μ and the residual are in T's units."""
        low, high, factor = self.low, self.high, self.norm if self.name == "mu" else 1
        if self.is_flat:
            zero = self.name == "residual" or abs(low) <= _FLAT
            return [(0.5, f"{0 if zero else low * factor:.4g} everywhere".replace("-", "−"))]
        if self.name == "residual":
            low, high = (end + 2 * np.log10(self.norm) for end in (low, high))
            first, last = self.ends
            powers = range(int(np.ceil(low)), int(np.floor(high)) + 1)
            if len(powers) < 2:
                digits = _digits(10 ** (low - high), 1)
                return [(first, _from_logarithm(low, digits)), (last, _from_logarithm(high, digits))]
            return [
                (first + (last - first) * (power - low) / (high - low), power_of_ten(power))
                for power in powers[:: 1 + len(powers) // 5]
            ]
        character, digits = (self.ends[1] - self.ends[0]) / _BAR_CHARACTERS, _digits(low, high)
        values = [low, high, *[0.0] * (low < 0 < high), *self.bold, *(knot[0] for knot in self.knots)]
        shown: dict[float, str] = {}
        for value, position in zip(values, self.positions(np.array(values)).tolist(), strict=True):
            text = f"{value * factor * (abs(value) > _FLAT) + 0.0:.{digits}g}".replace("-", "−")
            if all(
                abs(position - taken) >= ((len(text) + len(other)) / 2 + 1) * character
                for taken, other in shown.items()
            ):
                shown[position] = text
        return sorted(shown.items())


def _distinct(levels: Array, span: float) -> Array:
    ordered = np.sort(levels)
    return ordered[np.diff(ordered, prepend=-np.inf) > _SAME_HEIGHT * span]


def _knots(low: float, high: float, critical: Array) -> tuple[tuple[float, float], ...]:
    """The height nearest to 0 takes the ramp's middle, and the side with more to show reaches its end."""
    span, middle = high - low, min(max(low, 0.0), high)
    fixed = np.unique([low, middle, high])
    others = _distinct(critical, span)
    levels = np.sort([*fixed, *others[np.abs(others[:, None] - fixed).min(axis=1) > _SAME_HEIGHT * span]])
    gaps = np.diff(levels) / span
    places = np.append(0, np.cumsum(gaps / (gaps + _NARROW_GAP)))
    places -= np.interp(middle, levels, places)
    if low < 0 < high and critical.size and np.abs(critical).min() > _SAME_HEIGHT * span:
        levels, places = _eased(levels, places)
    return tuple(zip(levels.tolist(), (0.5 + 0.5 * places / np.abs(places).max()).tolist(), strict=True))


def _eased(levels: Array, places: Array) -> tuple[Array, Array]:
    """μ is level at an eigenvector, so between 0 and an eigenvalue most colours go to the heights near that."""
    zero, parts = int(np.searchsorted(levels, 0)), np.array([0.25, 0.5, 0.75])
    beside = [zero - 1, zero + 1]
    more_levels, more_places = np.outer(levels[beside], 1 - parts**3), np.outer(places[beside], 1 - parts)
    return np.sort(np.append(levels, more_levels)), np.sort(np.append(places, more_places))


def _digits(low: float, high: float) -> int:
    """Enough significant digits to tell two ends apart."""
    return min(int(3.5 + np.log10(max(abs(low), abs(high)) / max(high - low, 1e-300))), 16)


def _from_logarithm(exponent: float, digits: int) -> str:
    """10^exponent as text. It may lie outside the range of floats."""
    power = int(np.floor(exponent))
    factor = f"{10 ** (exponent - power):.{digits}g}×"
    return factor + power_of_ten(power)
