"""The elastic constants that follow from a crystal's class, with z as the main axis.

A constant is named by its place in the Voigt matrix, as a number such as 12, with the lower digit first.
"""

from collections.abc import Collection, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq, fmpq_mat

from solvers.basics.errors import InputError, listed

PLACES = [10 * row + column for row in range(1, 7) for column in range(row, 7)]
# A sum of constants, as the factor of each.
Sum = Mapping[int, int | Fraction]


class Crystal(NamedTuple):
    """The constants that a handbook gives, and the sums that others equal in a stiffness. The rest are 0."""

    needed: tuple[int, ...]
    following: Mapping[int, Sum]
    optional: tuple[int, ...] = ()


_FOURFOLD: dict[int, Sum] = {22: {11: 1}, 23: {13: 1}, 55: {44: 1}}
_SIXFOLD: dict[int, Sum] = {**_FOURFOLD, 66: {11: Fraction(1, 2), 12: Fraction(-1, 2)}}
CLASSES = {
    "cubic": Crystal(
        (11, 12, 44), {22: {11: 1}, 33: {11: 1}, 13: {12: 1}, 23: {12: 1}, 55: {44: 1}, 66: {44: 1}}
    ),
    "hexagonal": Crystal((11, 12, 13, 33, 44), _SIXFOLD),
    "trigonal": Crystal(
        (11, 12, 13, 14, 33, 44), {**_SIXFOLD, 24: {14: -1}, 25: {15: -1}, 56: {14: 1}, 46: {15: -1}}, (15,)
    ),
    "tetragonal": Crystal((11, 12, 13, 33, 44, 66), {**_FOURFOLD, 26: {16: -1}}, (16,)),
    "orthorhombic": Crystal((11, 12, 13, 22, 23, 33, 44, 55, 66), {}),
}


class Constant(NamedTuple):
    """A given constant, and the decimal that it was `printed` as."""

    value: Fraction
    printed: Decimal


def describe(crystal: str, letter: str) -> str:
    """Such as "C11, C12 and C44"."""
    needed, _, optional = CLASSES[crystal]
    return _names(needed, letter) + (f", and perhaps {_names(optional, letter)}" if optional else "")


def filled(given: Mapping[int, Constant], crystal: str, letter: str, noise: float) -> dict[int, Fraction]:
    """All 21 constants of a stiffness (`letter` C) or a compliance (S), with the class's symmetry exactly.

    The handbook's constants stand as given, and any other can stand in for a missing one, as C66 can for C12.
    The rest must agree within their printed rounding, or within `noise` times the largest.
    """
    sums = _in_terms_of(given, crystal, letter)
    lacking = {place for terms in sums.values() for place in terms} - {*given, *CLASSES[crystal].optional}
    values = {
        place: sum(
            (factor * given[other].value for other, factor in terms.items() if other in given), Fraction()
        )
        for place, terms in sums.items()
    }
    floor = noise * float(max((abs(constant.value) for constant in given.values()), default=0))
    for place, constant in given.items():
        gap = abs(constant.value - values[place])
        if gap > floor and gap >= _allowance(place, sums[place], given):
            sources = f", from {_names(sums[place], letter)}" if sums[place] else ""
            raise InputError(
                f"{letter}{place} is {_text(constant.value)}, but in a {crystal} crystal with its main axis "
                f"along z it would be {_text(values[place])}{sources}. That is more than rounding. Check the "
                f"constant and the class, or give only {describe(crystal, letter)}.".replace("a or", "an or")
            )
    if lacking:
        raise InputError(
            f"The class {crystal} needs {describe(crystal, letter)}. Add {_names(sorted(lacking), letter)}, "
            "or choose another class."
        )
    return values


def _in_terms_of(given: Collection[int], crystal: str, letter: str) -> dict[int, Sum]:
    """Each constant as a sum of independent ones, which are given ones as far as those go."""
    needed, following, optional = CLASSES[crystal]
    free = (*needed, *optional)
    places = sorted(PLACES, key=lambda place: (place not in given, place not in free))
    # A column for each constant, in terms of the free ones. Reduced, it is in terms of the earliest columns.
    columns = fmpq_mat(len(free), len(places))
    for column, place in enumerate(places):
        for source, factor in ({place: 1} if place in free else following.get(place, {})).items():
            weight = factor * (Fraction(shear_factor(place), shear_factor(source)) if letter == "S" else 1)
            columns[free.index(source), column] = fmpq(weight.numerator, weight.denominator)
    rows = columns.rref()[0].tolist()
    pivots = [next(place for place, factor in zip(places, row, strict=True) if factor) for row in rows]
    return {
        place: {
            pivot: Fraction(str(row[column])) for pivot, row in zip(pivots, rows, strict=True) if row[column]
        }
        for column, place in enumerate(places)
    }


def shear_factor(place: int) -> int:
    """A Voigt compliance is the tensor's entry, doubled for each of its two indices that is a shear."""
    return 2 ** sum(index > 3 for index in divmod(place, 10))


def _allowance(place: int, terms: Sum, given: Mapping[int, Constant]) -> Fraction:
    """The gap that rounding cannot reach: half a unit in the constant's last place, and in its sources'."""
    finest = min(_last_place(each.printed.normalize()) for each in given.values() if each.value)
    related = [given[other].printed for other in (place, *terms)]
    digits = max(len(number.as_tuple().digits) for number in related)

    def unit(number: Decimal, is_source: bool) -> Fraction:
        last = _last_place(number)
        if not number or (last == 0 and finest >= 3):  # Zeros that measure nothing: 0, or 165000000000 Pa.
            last = finest
        elif last == 0 and is_source:  # Beside 200.01, 120 is 120.00 with its zeros dropped.
            last = min(0, max(number.adjusted() + 1 - digits, min(map(_last_place, related))))
        return Fraction(10) ** last

    carried = sum(abs(Fraction(factor)) * unit(given[other].printed, True) for other, factor in terms.items())
    return (unit(given[place].printed, False) + carried) / 2


def _last_place(number: Decimal) -> int:
    return int(number.as_tuple().exponent)


def _names(places: Collection[int], letter: str) -> str:
    return listed([f"{letter}{place}" for place in places], limit=len(PLACES))


def _text(value: Fraction) -> str:
    return f"{float(value):.15g}"
