"""What a polynomial's text defines: its named constants, and a letter for the radius."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from solvers.basics.errors import InputError, listed, quoted
from solvers.basics.limits import MAX_CONSTANTS
from solvers.basics.rationals import as_fraction
from solvers.polynomials.names import AXES, is_name, plain_name
from solvers.polynomials.outline import NO_VALUE, Definition, Outline, no_number, outline
from solvers.polynomials.parser import read_constant
from solvers.polynomials.tokens import scan
from solvers.polynomials.variables import Symbol, symbol


class Constant(NamedTuple):
    """`name` and `text` are as written. The `value` is None if it is still to be given.

    It `enters` "linearly", "nonlinearly", or as an "exponent", where it must be a whole number.
    """

    name: str
    text: str
    value: Fraction | None
    rounded: bool = False
    enters: str = "linearly"


class Radius(NamedTuple):
    """The square of `letter` stands for the sum of the squares of `coordinates`."""

    letter: Symbol
    coordinates: tuple[Symbol, ...]


class ValuesNeeded(InputError):
    """The constants called `names` have no value. `example` is the text with values that can be read.

    `doubt` is what else may be wrong with the text, if those letters are no constants after all.
    """

    def __init__(self, names: Sequence[str], example: str, doubt: str = "") -> None:
        self.names, self.example, self.doubt = tuple(names), example, doubt
        self.values = {each.name: each.value for each in outline(example).definitions if each.name in names}
        subject, many = listed([quoted(name) for name in names], limit=MAX_CONSTANTS), len(names) > 1
        if doubt:
            clause = "are constants, give their values" if many else "is a constant, give its value"
            self.request = f"{doubt} If {subject} {clause}"
        elif many:
            self.request = f"The constants {subject} have no values yet. Give them"
        else:
            self.request = f"The constant {subject} has no value yet. Give it"
        super().__init__(f"{self.request} after the polynomial, as in {assignments(self.values)}.")

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (self.names, self.example, self.doubt)


def assignments(values: Mapping[str, str]) -> str:
    return quoted("".join(f"; {name} = {value}" for name, value in values.items()), 80)


def read_constants(parts: Outline) -> Mapping[str, Constant]:
    """By their plain names, in the order of their definitions."""
    constants, seen = {}, set()
    for each in parts.definitions:
        key = plain_name(each.name)
        if key in seen:
            raise InputError(f"{quoted(each.name)} is defined twice. Keep one of its values.")
        if set(key) <= set(AXES):
            raise InputError(
                f"The polynomial has {quoted(each.name + ' =')}, but x, y and z are the coordinates. "
                "Give μ alone, and another name to a constant."
            )
        if not is_name(each.name):
            raise InputError(f"{quoted(each.name)} has a meaning of its own. Give the constant another name.")
        seen.add(key)
        if not each.squared:
            constants[key] = _constant(parts, each)
    return constants


def _constant(parts: Outline, definition: Definition) -> Constant:
    if definition.value in (NO_VALUE, ""):
        return Constant(definition.name, NO_VALUE, None)
    if not (found := read_constant(definition.value)):
        raise no_number(parts, definition)
    return Constant(definition.name, definition.value, as_fraction(found[0], definition.name), found[1])


def read_radius(parts: Outline) -> Radius | None:
    """From "r^2 = x^2 + y^2 + z^2"."""
    squared = [each for each in parts.definitions if each.squared]
    if not squared:
        return None
    tokens, (letter, *rest) = scan(squared[0].value), scan(squared[0].name)
    coordinates = tuple(dict.fromkeys(symbol(token) for token in tokens if token.letter))
    shape = "".join("v" if token.letter else token.text for token in tokens if token.kind != "power")
    is_sum = shape.replace("{2}", "2") == "+".join(["v2"] * len(coordinates))
    if squared[1:] or rest[1:] or not coordinates or not is_sum or symbol(letter) in coordinates:
        raise InputError(
            f"The square of {quoted(squared[-1].name)} is defined. Only one letter can be defined so, as the "
            "radius: “r^2 = x^2 + y^2 + z^2”. Give a constant its own value, as in “a = sqrt(2)”."
        )
    return Radius(symbol(letter), coordinates)
