"""What each letter of a polynomial stands for, as far as its head and its definitions say."""

from collections.abc import Mapping
from typing import NamedTuple

from solvers.basics.errors import InputError, quoted
from solvers.polynomials import variables
from solvers.polynomials.constants import Constant, Radius, read_constants, read_radius
from solvers.polynomials.names import AXES, is_name, plain_name
from solvers.polynomials.outline import Outline
from solvers.polynomials.tokens import Token, as_variable, scan
from solvers.polynomials.variables import Symbol, symbol

_MOST_NAMED_COORDINATES = 40


class Letters(NamedTuple):
    """The body's `tokens`, and the `symbols` in it that are no constants.

    The head has the arguments `declared`, and before any ";" those that are `listed`. If they are `named`,
    as in f(mx,my,mz), they are the coordinates in that order.
    """

    tokens: list[Token]
    symbols: list[Symbol]
    constants: Mapping[str, Constant]
    radius: Radius | None
    declared: list[Symbol]
    listed: list[Symbol]
    named: bool


def read_letters(parts: Outline, words: tuple[str, ...] = ()) -> Letters:
    """Each of the `words` is one symbol."""
    constants, radius, body = read_constants(parts), read_radius(parts), parts.bare[: parts.body.stop]
    variables.check_no_stray_part(body)
    names = [each for each in parts.listed if is_name(each) and not as_variable(each)]
    named = bool(names) and len(parts.listed) <= _MOST_NAMED_COORDINATES
    if named:
        tokens = scan(body, parts.body.start, [*constants, *names, *words])
        used, head = {token.letter for token in tokens}, set(map(plain_name, parts.listed))
        named = bool(used & set(map(plain_name, names)) - set(constants)) and not used & set(AXES) - head
    if not named:
        tokens = scan(body, parts.body.start, [*constants, *words])
    if len(tokens) == 1:
        raise InputError("The polynomial is empty. Type one such as x^3 + y^3 - 3xyz.")

    def arguments(texts: tuple[str, ...]) -> list[Symbol]:
        found = (
            symbol(token) if (token := as_variable(text)) else Symbol(plain_name(text))
            for text in texts
            if as_variable(text) or (named and text in names)
        )
        return [each for each in dict.fromkeys(found) if str(each) not in constants]

    every = dict.fromkeys(symbol(token) for token in tokens if token.letter)
    present = set(map(str, every))
    for each in parts.definitions:
        if plain_name(each.name) not in present:
            raise InputError(
                f"{quoted(each.name)} is defined, but the polynomial does not use it. "
                "Check its spelling, or remove it."
            )
    every |= dict.fromkeys(radius.coordinates if radius else ())
    symbols = [each for each in every if str(each) not in constants]
    if radius and not set(radius.coordinates) <= set(symbols):
        raise InputError("The radius is made of the coordinates' squares, but one of these is a constant.")
    return Letters(
        tokens, symbols, constants, radius, arguments(parts.arguments), arguments(parts.listed), named
    )


def radius_by_head(letters: Letters) -> Radius | None:
    """In "f(x,y,z) = … r^2 …", r is the radius if no other letter is left."""
    head = "".join(sorted(map(str, letters.listed)))
    if head in ("xyz", "XYZ") and {*letters.symbols} - {*letters.declared} == {Symbol("r")}:
        return Radius(Symbol("r"), tuple(sorted(letters.listed)))
    return None
