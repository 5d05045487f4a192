"""Numbers printed as text: their values, whether they are exact, and how finely they were rounded."""

import math
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solvers.basics.errors import InputError, quoted
from solvers.basics.limits import MAX_EXACT_ENTRIES
from solvers.basics.rationals import fraction_text, is_short, parse_fraction
from solvers.basics.storage import Array
from solvers.polynomials.parser import read_constant
from solvers.tensors.symmetry import SINGLE_ROUNDING

# A longer decimal is a float that a program printed. Kept as a float, 0.3333333333333333 can still mean 1/3.
_MAX_TYPED_DIGITS = 14
# With fewer digits, a change in the last one is a different number, as between 0.4 and 0.5.
_MIN_ROUNDED_DIGITS = 4
# With this many digits, few numbers other than float32's pass for float32's.
_MIN_SINGLE_DIGITS = 8
_CHUNK = 50_000

_UNPLAIN = re.compile(r"[^-+.eE0-9]")
_PLAIN = re.compile(r"[-+]?[0-9]{1,30}(?:\.[0-9]{0,30})?(?:[eE][-+]?[0-9]{1,2})?")
_MAYBE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_NOT_FINITE = re.compile(r"[+-]?(?:nan|inf|infinity|∞|na|null|none)", re.IGNORECASE)
_COMPLEX = re.compile(r"\(?[-+.\deE ]*\d\.?\s*\*?[ijI]m?\)?|\([-+.\deE]+, ?[-+.\deE]+\)")
_OTHER_EXPONENT = re.compile(r"(?<=[\d.])(?:[dD]|\*\^| ?(?:[×x*·]|\\times) ?10\^)[{(]?([+-]?\d{1,3})[})]?$")
_PRECISION = re.compile(r"(?<=[\d.])`[\d.]*")  # Mathematica's
# Without one of these, "1-2" is more likely a date or a slip than a difference, and "(2)" an accountant's −2.
_FORMULA_MARK = re.compile(r"[√∛∜π^*·×¼-¾⅐-⅞]|\d//\d|\\[dtc]?frac|[sS]qrt|cbrt|[pP]i")
_MAX_FORMULA = 300


@dataclass(frozen=True, eq=False)
class Printed:
    """All the `values`, and the `texts` of the first few thousand, which stand for the file's style.

    They are `rounded` if any is a root or has π. `unit` is the last place that was printed, after a factor.
    """

    values: Array
    texts: list[str]
    rounded: bool = False
    unit: float = 0.0

    @cached_property
    def _decimals(self) -> list[Decimal]:
        pairs = zip(self.texts, self.values, strict=False)
        return [Decimal(text) for text, value in pairs if value and "/" not in text]

    def taken(self, positions: NDArray) -> "Printed":
        """The numbers at these positions."""
        texts = [self.texts[at] for at in positions[:MAX_EXACT_ENTRIES].tolist() if at < len(self.texts)]
        return replace(self, values=self.values[positions], texts=texts)

    def fractions(self) -> list[Fraction] | None:
        """The values exactly as written, unless they are a program's floats."""
        if self.rounded or len(self.values) > MAX_EXACT_ENTRIES:
            return None
        if not any("/" in text for text in self.texts):
            mantissas = (text.lower().partition("e")[0].replace(".", "").strip("+-0") for text in self.texts)
            if any(len(digits) > _MAX_TYPED_DIGITS for digits in mantissas):
                return None
        exact = [value for value in map(parse_fraction, self.texts) if value is not None]
        return exact if len(exact) == len(self.texts) else None

    def rounding(self, sizes: Array) -> Array:
        """How far apart two printings of one number may be, for numbers of each of these sizes."""
        shapes = [number.as_tuple() for number in self._decimals]
        digits = max((len(shape.digits) for shape in shapes), default=0)
        if digits < _MIN_ROUNDED_DIGITS:
            return np.full_like(sizes, 1.01 * self.unit)
        # One unit in the last place, for a fixed count of digits ("%g") or else of decimals ("%f").
        with np.errstate(divide="ignore"):
            unit = 10.0 ** (np.floor(np.log10(sizes)) + 1 - digits)
        if not any("e" in text or "E" in text for text in self.texts):
            decimals = max(-int(shape.exponent) for shape in shapes)
            unit = np.where(unit < 1, unit, 0)  # Whole numbers are exact.
            unit = np.maximum(unit, 10.0**-decimals if decimals >= _MIN_ROUNDED_DIGITS else 0)
        if digits >= _MIN_SINGLE_DIGITS and self._were_single():
            unit = np.maximum(unit, SINGLE_ROUNDING * np.abs(self.values).max())
        return 1.01 * np.maximum(unit, self.unit)  # The difference of two decimals is itself rounded.

    def _were_single(self) -> bool:
        """Whether the numbers are float32 values, printed in full."""
        if all(number == number.to_integral_value() for number in self._decimals):
            return False
        values = np.array(self._decimals, float)
        units = np.array([10.0 ** min(int(number.as_tuple().exponent), 300) for number in self._decimals])
        with np.errstate(over="ignore"):
            return bool(np.all(np.abs(values.astype(np.float32) - values) <= units / 2))


class DecimalMarks:
    """Takes a text's numbers in turn, and finds commas that may part thousands."""

    def __init__(self) -> None:
        # The first number of each kind, with its line.
        self.point: tuple[int, str] | None = None
        self._comma: tuple[int, str] | None = None
        self._is_sure = False

    def with_point(self, text: str, line: int, row: str) -> str:
        if "," in text and (text.count(",") > 1 or "." in text):
            return text
        if "," in text:
            self._comma = self._comma or (line, text)
            self._is_sure = self._is_sure or ";" in row or not _MAYBE_THOUSANDS.fullmatch(text)
        elif "." in text:
            self.point = self.point or (line, text)
        return text.replace(",", ".")

    def notes(self) -> list[str]:
        return ["Commas within numbers were read as decimal points."] * bool(self._comma)

    def doubt(self) -> str:
        """Why the commas may be no decimal marks, if there is a reason."""
        if not self._comma:
            return ""
        line, text = self._comma
        if self.point:
            point = f"line {self.point[0]} has a point in {quoted(self.point[1])}"
            return f"Line {line} has a comma in {quoted(text)}, but {point}."
        return (
            "" if self._is_sure else f"Line {line}: the comma in {quoted(text)} may mark decimals or thousands."
        )


def read_numbers(texts: Iterable[str], place: Callable[[int], str]) -> Printed:
    """Decimals, fractions and roots. `place` names where the number at a position stands, for a refusal."""
    stream, count, rounded = iter(texts), 0, False
    parts, first = [np.empty(0)], list[str]()
    while chunk := list(islice(stream, _CHUNK)):
        values = _plain_floats(chunk)
        if values is None:
            chunk, roundings = map(list, zip(*map(_plain, chunk), strict=True))
            rounded = rounded or any(roundings)
            values = np.array([_value(text, place, count + offset) for offset, text in enumerate(chunk)])
        first += chunk[: MAX_EXACT_ENTRIES - len(first)]
        parts.append(values)
        count += len(chunk)
    return Printed(np.concatenate(parts), [text.replace(" ", "") for text in first], rounded)


def from_floats(floats: list[Any]) -> Printed | None:
    """Numbers that another parser has read already, if they are all finite floats."""
    if set(map(type, floats)) != {float} or not np.isfinite(values := np.array(floats)).all():
        return None
    return Printed(values, list(map(repr, floats[:MAX_EXACT_ENTRIES])))


def is_number(text: str) -> bool:
    """Whether the text is meant as a number, though perhaps not as a finite or a real one."""
    if _PLAIN.fullmatch(text):
        return True
    plain, _ = _plain(text[:5000].replace(",", ".", 1))
    return parse_fraction(plain) is not None or bool(
        _NOT_FINITE.fullmatch(text) or _COMPLEX.fullmatch(text[:99])
    )


def is_zero(text: str) -> bool:
    return not text.lower().partition("e")[0].strip("-+0.,")


def is_formula(text: str) -> bool:
    return bool(_FORMULA_MARK.search(text))


def scaled(text: str, factor: str | None) -> str:
    """A number times a common factor, as text that `read_numbers` takes."""
    if factor is None or not is_number(text):
        return text
    (first, rough), (second, rougher) = _plain(text), _plain(factor)
    left, right = parse_fraction(first), parse_fraction(second)
    if left is None or right is None:
        return text if left is None else factor
    if rough or rougher or not is_short(left * right):
        return f"({text})*({factor})"
    return fraction_text(left * right)


def last_place(text: str, factor: str | None) -> float:
    """One unit in the last place of a number that was printed with a factor, if it looks rounded."""
    decimals = re.fullmatch(rf"[-+]?\d*\.(\d{{{_MIN_ROUNDED_DIGITS},}})", text) if factor else None
    size = parse_fraction(_plain(factor or "")[0]) if decimals else None
    return float(min(abs(size), 10**300) / 10 ** len(decimals[1])) if decimals and size else 0.0


def _plain(text: str) -> tuple[str, bool]:
    """The number as a decimal or a fraction, and whether that rounded it. Any other text stays as it is."""
    plain = _OTHER_EXPONENT.sub(r"e\1", _PRECISION.sub("", text) if "`" in text else text)
    if len(text) <= _MAX_FORMULA and is_formula(plain):
        return _evaluated(text)
    return plain, False


@lru_cache(maxsize=4096)
def _evaluated(text: str) -> tuple[str, bool]:
    value, rounded = read_constant(text) or (None, False)
    if value is None or not is_short(value):
        return text, False
    return (repr(float(value)) if rounded and 1e-300 < abs(value) < 1e300 else str(value)), rounded


def _plain_floats(chunk: list[str]) -> Array | None:
    """The usual case, at the speed of C."""
    # Python's float also takes underscores, words and other scripts' digits.
    if _UNPLAIN.search("".join(chunk)):
        return None
    try:
        values = np.fromiter(map(float, chunk), float, len(chunk))
    except ValueError:
        return None
    zeros = {chunk[position] for position in np.flatnonzero(values == 0)}
    return values if np.isfinite(values).all() and all(parse_fraction(text) == 0 for text in zeros) else None


def _value(text: str, place: Callable[[int], str], position: int) -> float:
    exact = parse_fraction(text)
    if exact is not None:
        try:
            value = float(exact)
        except OverflowError:
            value = math.inf
        if math.isfinite(value) and (value or not exact):
            return value
        fault = "is outside the range of floating point. Scale the tensor."
    elif _NOT_FINITE.fullmatch(text):
        fault = "is NaN, infinite or missing. Entries must be finite."
    elif _COMPLEX.fullmatch(text[:99]):
        fault = "is complex. A tensor needs real entries."
    else:
        fault = (
            "is not a number. Write one such as -2.5e-3, 1/8 or sqrt(2), with no unit or thousands separator."
        )
    raise InputError(f"{place(position)}: {quoted(text)} {fault}")
