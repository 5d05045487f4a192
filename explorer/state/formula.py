"""A polynomial with named constants, each on a slider. Its text is where their values are kept.

One constant is *varied*: it takes the place of ω, so that whatever sets ω rewrites that value in the text.
"""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from explorer.state.typed import Typed, typed
from solvers import InputError, Tensor
from solvers.basics.errors import listed, quoted
from solvers.basics.limits import MAX_ORDER, MIN_ORDER
from solvers.basics.rationals import fraction_text
from solvers.polynomials.constants import Constant, read_constants
from solvers.polynomials.names import plain_name
from solvers.polynomials.outline import outline
from solvers.tensors.presets import shifted_along
from solvers.tensors.tensor import scale

Window = tuple[Fraction, Fraction]

# A typed value that is this small a share of its slider's span gets a new span.
_SMALLEST_SHARE = Fraction(1, 100)
# A slider that must keep clear of 0 stops at this share of its far end.
_CLEAR_OF_ZERO = Fraction(1, 20)


class Slider(NamedTuple):
    """`enters` is as for a `Constant`. The `value` of a root is rounded."""

    name: str
    value: Fraction
    window: Window
    enters: str


@dataclass(frozen=True)
class Formula:
    """`pattern` is the `text` without its values. `dimension` is None unless it was chosen."""

    text: str
    pattern: str
    dimension: int | None
    sliders: tuple[Slider, ...]
    varied: int = 0

    @property
    def in_hand(self) -> Slider:
        return self.sliders[self.varied]

    def varying(self, name: str) -> "Formula":
        names = [each.name for each in self.sliders]
        for place, each in enumerate(names):
            if plain_name(each) == plain_name(name or names[0]):
                return replace(self, varied=place)
        raise InputError(
            f"There is no constant {quoted(name)} to vary. Choose {listed(names, 'or', limit=12)}."
        )

    def at(self, value: Fraction) -> "Formula":
        """With that value for the varied constant. One beyond its slider's ends gives all sliders new spans."""
        slider = self.in_hand
        if value == slider.value:
            return self
        text = with_value(self.text, slider.name, value)
        sliders = tuple(each._replace(value=value) if each is slider else each for each in self.sliders)
        if not slider.window[0] <= value <= slider.window[1]:
            sliders = _sliders(text, self.dimension)
        return replace(self, text=text, sliders=sliders)

    def read(self) -> tuple[Tensor, Typed]:
        """The tensor, and the family along the varied constant. Unless that is linear, it has no direction."""
        slider = self.in_hand
        if slider.enters != "linearly":
            whole = typed(self.text, self.dimension)
            return whole.base, whole
        family = _family(self.text, self.dimension, slider.name)
        assert family.direction is not None
        if read_constants(outline(self.text))[plain_name(slider.name)].rounded:
            return typed(self.text, self.dimension).base, family
        return shifted_along(family.base, family.direction, slider.value), family


def pattern_of(text: str) -> str:
    """What stays the same while the constants move."""
    parts = outline(text)
    return parts.with_values({each.name: "" for each in parts.definitions if not each.squared})


def read_formula(text: str, dimension: int | None, earlier: Formula | None) -> Formula:
    """Sliders keep the spans that they had in the `earlier` formula, as long as those suit the values."""
    pattern = pattern_of(text)
    if earlier and (earlier.pattern, earlier.dimension) == (pattern, dimension):
        values = map(_shown, read_constants(outline(text)).values())
        sliders = tuple(each._replace(value=value) for each, value in zip(earlier.sliders, values, strict=True))
        if text == earlier.text or _suit(sliders):
            return Formula(text, pattern, dimension, sliders)
    return Formula(text, pattern, dimension, _sliders(text, dimension))


def round_above(digits: float) -> Fraction:
    """The first of 1, 2, 5, 10, 20, … and 0.5, 0.2, … that is no less than 10 to the power `digits`."""
    digits = min(max(digits, -290), 290)
    lead = next(lead for lead in (1, 2, 5, 10) if lead >= 10 ** (digits % 1) - 1e-9)
    return lead * Fraction(10) ** math.floor(digits)


def with_value(text: str, name: str, value: Fraction) -> str:
    return outline(text).with_values({name: fraction_text(value)})


def _family(text: str, dimension: int | None, name: str) -> Typed:
    """It is read once for all values of that constant."""
    return typed(with_value(text, name, Fraction(1)), dimension, free=name)


def _shown(constant: Constant) -> Fraction:
    value = constant.value or Fraction(0)
    return Fraction(f"{float(value):.6g}") if constant.rounded else value


def _suit(sliders: tuple[Slider, ...]) -> bool:
    return all(each.window[0] <= each.value <= each.window[1] for each in sliders) and any(
        abs(each.value) >= _SMALLEST_SHARE * max(map(abs, each.window)) for each in sliders
    )


def _sliders(text: str, dimension: int | None) -> tuple[Slider, ...]:
    return tuple(
        Slider(each.name, _shown(each), _window(text, dimension, each), each.enters)
        for each in typed(text, dimension).constants
    )


def _window(text: str, dimension: int | None, constant: Constant) -> Window:
    """To twice the value, or to twice that at which the constant's terms rival the others, if that is more."""
    value = _shown(constant)
    if constant.enters == "exponent":
        return min(value, Fraction(MIN_ORDER)), max(value, Fraction(MAX_ORDER))
    sizes = [math.log10(abs(value))] if value else []
    if constant.enters == "linearly":
        family = _family(text, dimension, constant.name)
        if family.direction and family.direction.norm and family.base.norm:
            sizes.append(math.log10(scale(family.base)) - math.log10(scale(family.direction)))
    high = max(round_above(max(sizes) + math.log10(2)), abs(value)) if sizes else Fraction(1)
    if constant.enters != "linearly" and value:
        far = high if value > 0 else -high
        try:
            for probe in (Fraction(0), -far):
                typed(with_value(text, constant.name, probe), dimension)
        except InputError:  # It divides, or stands under a root.
            return min(far, far * _CLEAR_OF_ZERO), max(far, far * _CLEAR_OF_ZERO)
    return -high, high
