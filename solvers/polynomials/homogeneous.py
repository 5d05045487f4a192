"""One reading of a polynomial: from its letters to a homogeneous form, or to a family T + ωS of them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from flint import fmpq

from solvers.basics import indexing
from solvers.basics.ambiguity import Ambiguity
from solvers.basics.errors import ChoiceNeeded, InputError, listed, quoted
from solvers.basics.indexing import Index
from solvers.basics.limits import MIN_ORDER, check_shape
from solvers.basics.rationals import as_fraction
from solvers.polynomials import variables
from solvers.polynomials.constants import Constant, Radius
from solvers.polynomials.expansion import (
    Named,
    Polynomial,
    Step,
    check_cost,
    check_degree,
    expand,
    in_general,
    nonlinear,
)
from solvers.polynomials.irrational import Rounder
from solvers.polynomials.letters import Letters, radius_by_head
from solvers.polynomials.outline import Outline
from solvers.polynomials.parser import ROOT_BITS, Parsed, parse
from solvers.polynomials.tokens import scan
from solvers.polynomials.typeset import typeset
from solvers.polynomials.variables import Symbol

_DEFAULT_ORDER = 3
# A term this much smaller than the largest may be only the error of rounded roots that cancel.
_SUSPECT = fmpq(1, 2 ** (ROOT_BITS // 2))

Entries = dict[Index, Fraction]


@dataclass(frozen=True)
class Form:
    """The `entries` of T, and if the text has a `parameter`, those of the `direction` S that it multiplies.

    `text` gives this reading outright, and `typeset` is its body for the eye. It `is_planar` if z was added to
    make n = 3. `lowest_degree` is that of its terms as they were written.
    """

    order: int
    dimension: int
    entries: Entries
    rounded: bool = False
    notes: tuple[str, ...] = ()
    parameter: str = ""
    direction: Entries = field(default_factory=dict)
    text: str = ""
    typeset: str = ""
    constants: tuple[Constant, ...] = ()
    is_planar: bool = False
    lowest_degree: int = MIN_ORDER
    ambiguity: Ambiguity | None = None

    def at(self, omega: float | Fraction | str | None) -> Entries:
        """The entries of T + ωS. A form with no parameter takes no ω."""
        if omega is None:
            if self.parameter:
                raise ParameterNeeded(self)
            return self.entries
        if not self.parameter:
            raise InputError("The polynomial has no parameter for omega to set. Leave omega out.")
        weight = as_fraction(omega, "omega")
        moved = {index: self.entries.get(index, 0) + weight * value for index, value in self.direction.items()}
        return self.entries | moved


class ParameterNeeded(ChoiceNeeded):
    """The `form` is a family, and is one tensor only once its parameter has a value."""

    def __init__(self, form: Form) -> None:
        self.form = form
        how = f", as no “{form.parameter} = …” gives it a value" if form.constants else ""
        super().__init__(f"The polynomial has the parameter {quoted(form.parameter)}{how}.", "omega")

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (self.form,)


class Choices(NamedTuple):
    """As `read_form` takes them."""

    dimension: int | None
    order: int | None
    homogenize: bool
    free: str


class Roles(NamedTuple):
    """Each coordinate's axis. Those in `linear` have no power, and those in `even` may be the radius."""

    axes: dict[Symbol, int]
    linear: set[Symbol]
    even: set[Symbol]


class _Expansion(NamedTuple):
    """In `terms`, each symbol goes by its place in `symbols`.

    A term that is 0 is kept only if other values of the constants would bring it back.
    """

    symbols: list[Symbol]
    terms: Polynomial
    written_order: int
    rounded: bool
    parsed: Parsed


class _OddRadius(InputError):
    """The radius is no polynomial. Only its square is."""


def homogeneous_form(parts: Outline, letters: Letters, choices: Choices) -> tuple[Form, Roles]:
    _check(parts, letters, choices)
    radius = letters.radius or radius_by_head(letters)
    try:
        expansion = _expanded(parts.bare, letters, radius, choices.free)
    except _OddRadius:
        if letters.radius:
            raise
        radius, expansion = None, _expanded(parts.bare, letters, None, choices.free)
    symbols, terms = expansion.symbols, expansion.terms
    free = len(symbols) - 1 if choices.free else _parameter(terms, symbols, choices.homogenize)
    parameter = None if free is None else symbols[free]
    used = [each for each in symbols if each not in (parameter, radius and radius.letter)]
    declared = [each for each in letters.declared if each != parameter]
    if letters.named:
        axes, dimension = variables.named_coordinates(used, letters.listed, choices.dimension)
    else:
        axes, dimension = variables.coordinates(used, declared, choices.dimension)

    order, lowest = expansion.written_order if choices.order is None else choices.order, MIN_ORDER
    if terms:
        order, lowest = _order(terms, symbols, free, choices.homogenize)
        check_shape(order, dimension)
    else:
        check_degree(expansion.written_order, dimension)
    places = [axes.get(each, -1) for each in symbols]
    sides: tuple[Polynomial, Polynomial] = {}, {}
    for monomial, value in terms.items():
        if free is not None and monomial.count(free) > 1:
            raise InputError(f"The parameter {quoted(parameter)} has a power. It must enter linearly.")
        sides[free in monomial][tuple(sorted([places[each] for each in monomial if each != free]))] = value

    notes = variables.renaming_notes(axes, dimension)
    is_planar = choices.dimension is None and bool(axes) and max(axes.values()) < 2 and len(letters.listed) < 3
    if is_planar:
        notes += ("The text has no third coordinate, so z was added, and n = 3.",)
    if radius:
        squares = " + ".join(f"{each}²" for each in radius.coordinates[:12])
        notes += (f"{radius.letter} is the radius: {radius.letter}² = {squares}.",)
    if terms and lowest < order:
        sides = _raised(sides[0], order, dimension), _raised(sides[1], order, dimension)
        notes += (f"Terms of lower degree were raised to degree {order} with ‖x‖², which is 1 on the sphere.",)
    if rounded := expansion.rounded and bool(terms):
        notes += ("Roots and π were rounded to floating point.",)
    name = letters.constants[choices.free].name if choices.free else str(parameter or "")
    form = Form(
        order,
        dimension,
        _entries(sides[0]),
        rounded,
        notes,
        name,
        _entries(sides[1]),
        parts.text,
        typeset(letters.tokens),
        _described(letters.constants, expansion.parsed),
        is_planar,
        lowest,
    )
    return form, _roles(axes, expansion)


def _check(parts: Outline, letters: Letters, choices: Choices) -> None:
    declared = {*letters.constants, *(each.letter for each in letters.declared)}
    variables.check_no_words(parts.bare, letters.tokens, parts.name, declared)
    if not letters.named:
        variables.check_one_style(letters.symbols)
    if choices.dimension is None:
        constants = letters.constants
        variables.check_no_lost_exponent([each for each in letters.tokens if each.letter not in constants])


def _expanded(text: str, letters: Letters, radius: Radius | None, free: str) -> _Expansion:
    """The constant called `free` becomes the last symbol."""
    symbols = list(dict.fromkeys([*letters.symbols, *(radius.coordinates if radius else ())]))
    symbols += [Symbol(free)] if free else []
    spare = int(any(each.is_other for each in symbols))

    def parsed_with(rounder: Rounder) -> Parsed:
        meanings = {
            key: _constant_step(key, each, rounder) for key, each in letters.constants.items() if key != free
        }
        meanings |= {str(each): ("variable", number) for number, each in enumerate(symbols)}
        return parse(text, letters.tokens, meanings, rounder)

    def multiplied_out(steps: list[Step]) -> Polynomial:
        return _without_radius(expand(steps), symbols, radius) if radius else expand(steps)

    parsed = parsed_with(rounder := Rounder(ROOT_BITS))
    check_cost(parsed.steps, max(2, len(symbols) - spare), spare)
    terms = multiplied_out(parsed.steps)
    if rounder.rounded and min(sizes := list(map(abs, terms.values()))) < _SUSPECT * max(1, *sizes):
        # What is left of √2·√2 − 2 changes with the precision, and a true term does not.
        finer = multiplied_out(parsed_with(Rounder(2 * ROOT_BITS)).steps)
        terms = {key: value * (abs(value - terms[key]) < abs(value) / 2) for key, value in finer.items()}
    # The order must not drop as a constant passes through 0.
    general = multiplied_out(in_general(parsed.steps)) if letters.constants and not all(terms.values()) else {}
    is_kept = (lambda size: abs(size) > _SUSPECT) if rounder.rounded else bool
    kept = {key: value for key, value in terms.items() if value or is_kept(general.get(key, 0))}
    written = max((len(each) for each in terms if len(each) >= MIN_ORDER), default=_DEFAULT_ORDER)
    return _Expansion(symbols, kept, written, rounder.rounded, parsed)


def _constant_step(name: str, constant: Constant, rounder: Rounder) -> Step:
    value = expand(parse(constant.text, scan(constant.text), {}, rounder).steps)[()]
    return "constant", Named(value, frozenset([name]), is_plain=True)


def _described(constants: Mapping[str, Constant], parsed: Parsed) -> tuple[Constant, ...]:
    ways = dict.fromkeys(nonlinear(parsed.steps), "nonlinearly") | dict.fromkeys(parsed.exponents, "exponent")
    return tuple(each._replace(enters=ways.get(key, "linearly")) for key, each in constants.items())


def _roles(axes: dict[Symbol, int], expansion: _Expansion) -> Roles:
    others = {number: each for number, each in enumerate(expansion.symbols) if each.is_other}
    terms = expansion.terms if others else {}
    powered = {first for monomial in terms for first, second in pairwise(monomial) if first == second}
    radii = (number for number in powered if str(others.get(number)) in variables.RADII)
    even = {others[number] for number in radii if not any(each.count(number) % 2 for each in terms)}
    return Roles(axes, {each for number, each in others.items() if number not in powered}, even)


def _without_radius(terms: Polynomial, symbols: list[Symbol], radius: Radius) -> Polynomial:
    letter, levels = symbols.index(radius.letter), dict[int, Polynomial]()
    for monomial, value in terms.items():
        half, odd = divmod(monomial.count(letter), 2)
        if odd and value:
            raise _OddRadius(
                f"The radius {quoted(radius.letter)} has an odd power. Use only even powers of it."
            )
        if not odd:
            levels.setdefault(half, {})[tuple(each for each in monomial if each != letter)] = value
    axes = [symbols.index(each) for each in radius.coordinates]
    return _times_squares(levels, axes, len(symbols) - 1, spare=1) if levels else {(): fmpq(0)}


def _parameter(terms: Polynomial, symbols: Sequence[Symbol], homogenize: bool) -> int | None:
    """The one letter that enters linearly, and without which the terms have one degree, or one parity."""
    degrees = set(map(len, terms))
    if len(degrees) <= 1:
        return None
    others = [number for number, each in enumerate(symbols) if each.is_other]
    # For each such letter, the pairs of its power and the degree of the rest.
    shapes = {
        number: {(each.count(number), len(each) - each.count(number)) for each in terms} for number in others
    }
    linear = [number for number in others if max(shapes[number])[0] == 1]
    evening = [number for number in others if len({rest for _, rest in shapes[number]}) == 1]
    fitting = [number for number in linear if number in evening]
    if not fitting and len({degree % 2 for degree in degrees}) > 1:
        fitting = [number for number in linear if len({rest % 2 for _, rest in shapes[number]}) == 1]
    if len(fitting) == 1:
        if symbols[fitting[0]].letter in "iIj":
            raise InputError(
                f"The polynomial has {quoted(symbols[fitting[0]])}, which may be the imaginary unit. "
                "A tensor needs real entries, and a parameter needs another letter."
            )
        return fitting[0]
    if evening and not fitting and not homogenize:
        raise InputError(f"The parameter {quoted(symbols[evening[0]])} has a power. It must enter linearly.")
    if fitting or (len(linear) > 1 and len({sum(at not in linear for at in each) for each in terms}) == 1):
        names = listed([quoted(symbols[number]) for number in fitting or linear])
        raise InputError(f"Only one letter can be a parameter, not {names}. Put numbers for all but one.")
    return None


def _order(terms: Polynomial, symbols: Sequence[Symbol], free: int | None, homogenize: bool) -> tuple[int, int]:
    """The highest degree, and the lowest."""
    examples: dict[int, Index] = {}
    for monomial in terms:
        examples.setdefault(len(monomial) - (free in monomial), monomial)

    def has(degree: int) -> str:
        powers = {symbols[number]: examples[degree].count(number) for number in examples[degree]}
        text = " ".join(str(base) if power == 1 else f"{base}^{power}" for base, power in powers.items())
        return f"{quoted(text or terms[examples[degree]])} has degree {degree}"

    first, *others = examples
    if unlike := [degree for degree in others if (degree - first) % 2]:
        raise InputError(
            f"The polynomial mixes degrees: {has(first)} and {has(unlike[0])}. With odd and even degrees "
            "together "
            "(mixed parity), μ(−x) is neither μ(x) nor −μ(x), so it is no tensor. Give every term the "
            "same degree."
        )
    if others and not homogenize:
        raise ChoiceNeeded(
            f"The polynomial mixes degrees: {has(first)} and {has(others[0])}. An exponent may have been lost.",
            "homogenize",
        )
    if max(examples) < MIN_ORDER:
        raise InputError(f"The polynomial has degree {first}, below the limit. Use a degree from 2 to 12.")
    check_degree(max(examples), 2)
    return max(examples), min(examples)


def _raised(terms: Polynomial, order: int, dimension: int) -> Polynomial:
    levels: dict[int, Polynomial] = {}
    for monomial, value in terms.items():
        levels.setdefault((order - len(monomial)) // 2, {})[monomial] = value
    return _times_squares(levels, range(dimension), dimension) if levels else terms


def _times_squares(
    levels: Mapping[int, Polynomial], axes: Sequence[int], dimension: int, spare: int = 0
) -> Polynomial:
    """The sum of levels[k] ‖x‖²ᵏ, by Horner's rule."""
    squares, steps = {(axis, axis): fmpq(1) for axis in axes}, list[Step]()
    for power in range(max(levels), -1, -1):
        if steps:
            steps += [("terms", squares), ("multiply", None)]
        if power in levels:
            steps += [("terms", levels[power]), ("add", None)] if steps else [("terms", levels[power])]
    check_cost(steps, dimension, spare)
    return expand(steps)


def _entries(terms: Polynomial) -> Entries:
    counts = indexing.orderings(np.array(list(terms))).tolist() if terms else []
    return {
        monomial: Fraction(int(value.p), int(value.q) * int(count))
        for (monomial, value), count in zip(terms.items(), counts, strict=True)
    }
