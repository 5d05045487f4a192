"""μ as typed or pasted. The text is parsed, never evaluated as code.

sum     = product {("+" | "-") product}
product = signed {("*" | "/") signed | power}
signed  = {"+" | "-"} power
power   = atom ["^" signed | superscript]
atom    = number | "π" | constant | variable | "(" sum ")" | "√" atom | "\\frac" atom atom
"""

from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq

from solvers.basics.errors import InputError, quoted
from solvers.basics.limits import MAX_BRACKET_DEPTH, MAX_DIGITS
from solvers.basics.rationals import parse_fraction
from solvers.polynomials.expansion import Named, Step, expand
from solvers.polynomials.irrational import Rounder
from solvers.polynomials.tokens import Token, place, scan
from solvers.polynomials.variables import symbol

# Nearly twice a float's 53, so that a coefficient made of several roots is still right to its last bit.
ROOT_BITS = 96
_CLOSERS = {"(": ")", "[": "]", "{": "}"}


class Parsed(NamedTuple):
    """The `steps` that expand the polynomial, and the constants that stand in one of its `exponents`."""

    steps: list[Step]
    exponents: set[str]


def parse(text: str, tokens: list[Token], meanings: Mapping[str, Step], rounder: Rounder) -> Parsed:
    """`meanings` has the step for each plain name: a variable with its number, or a constant with its value."""
    return _Parser(text, tokens, meanings, rounder).whole()


def read_constant(text: str) -> tuple[Fraction, bool] | None:
    """The value of a text such as "-sqrt(3)/2" and whether it was rounded, or None if it is no constant."""
    try:
        tokens = scan(text)
        if any(token.letter for token in tokens):
            return None
        value = expand(parse(text, tokens, {}, rounder := Rounder(ROOT_BITS)).steps)[()]
    except InputError:
        return None
    return Fraction(int(value.p), int(value.q)), rounder.rounded


class _Parser:
    """Recursive descent, writing the steps in postfix order."""

    def __init__(self, text: str, tokens: list[Token], meanings: Mapping[str, Step], rounder: Rounder) -> None:
        self._text, self._meanings, self._rounder = text, meanings, rounder
        self._tokens = iter(tokens)
        self._next = next(self._tokens)
        self._steps: list[Step] = []
        self._depths = {"brackets": 0, "powers": 0}
        self._exponents: set[str] = set()

    def whole(self) -> Parsed:
        self._sum()
        if self._next.kind != "end":
            raise self._unexpected("Remove it, or add its opening bracket.")
        return Parsed(self._steps, self._exponents)

    def _pop(self) -> Token:
        token, self._next = self._next, next(self._tokens)
        return token

    def _take(self, kind: str) -> Token | None:
        return self._pop() if self._next.kind == kind else None

    def _unexpected(self, remedy: str) -> InputError:
        if self._next.kind == "end":
            return InputError(f"The polynomial ends too soon. {remedy}")
        found = f"{quoted(self._next.text)} at {place(self._text, self._next.position)}"
        return InputError(f"The polynomial has an unexpected {found}. {remedy}")

    def _nested(self, what: str, rule: Callable[[], None]) -> None:
        self._depths[what] += 1
        if self._depths[what] > MAX_BRACKET_DEPTH:
            raise InputError(
                f"The polynomial's {what} are past the limit of {MAX_BRACKET_DEPTH} deep. Simplify it."
            )
        rule()
        self._depths[what] -= 1

    def _constant(self, rule: Callable[[], None]) -> Named | None:
        """The value of what `rule` reads, which leaves no step behind, or None if it has a variable."""
        start = len(self._steps)
        rule()
        return self._value_from(start)

    def _value_from(self, start: int) -> Named | None:
        steps = self._steps[start:]
        if any(operation == "variable" for operation, _ in steps):
            return None
        del self._steps[start:]
        if len(steps) == 1 and steps[0][0] == "number":
            return Named(steps[0][1], frozenset())
        names = (name for operation, argument in steps if operation == "constant" for name in argument.names)
        return Named(expand(steps)[()], frozenset(names))

    def _push(self, value: fmpq, source: Named) -> None:
        """A value that was computed from `source`, and so depends on the same constants, but not linearly."""
        self._steps.append(("constant", Named(value, source.names)) if source.names else ("number", value))

    def _sum(self) -> None:
        self._product()
        while self._next.kind == "sign":
            self._product()
            self._steps.append(("add", None))

    def _product(self) -> None:
        self._signed()
        while True:
            if self._take("times"):
                self._signed()
            elif self._take("over"):
                self._reciprocal(self._signed)
            elif self._next.kind in ("number", "raised"):
                # "(x+y)2" and "x 2" are more often a power that lost its superscript than a product.
                raise self._unexpected("Put ^, * or a sign before it.")
            elif self._next.kind in ("variable", "open", "frac", "root", "pi"):
                if self._next.starts_line:
                    raise self._unexpected("Join the lines with +, - or *.")
                self._power()
            else:
                return
            self._steps.append(("multiply", None))

    def _reciprocal(self, rule: Callable[[], None]) -> None:
        divisor = self._constant(rule)
        if divisor is None or not divisor.value:
            what = "a variable" if divisor is None else "zero"
            raise InputError(f"The polynomial divides by {what}. Divide only by non-zero numbers.")
        self._push(1 / divisor.value, divisor)

    def _signed(self) -> None:
        negative = False
        while sign := self._take("sign"):
            negative ^= sign.text == "-"
        self._power()
        if negative:
            self._steps += [("number", fmpq(-1)), ("multiply", None)]

    def _power(self) -> None:
        start = len(self._steps)
        self._atom()
        if raised := self._take("raised"):
            exponent: Named | None = Named(_number(raised), frozenset())
        elif self._take("power"):
            exponent = self._constant(lambda: self._nested("powers", self._signed))
        else:
            return
        base = self._value_from(start)
        if exponent is None or (base is None and exponent.value.q != 1):
            raise InputError("The polynomial has a power that is not a whole number. Use powers such as x^3.")
        power = ("power", int(exponent.value.p))
        if base is None:
            self._exponents |= exponent.names
            self._steps.append(power)
        else:
            root = (
                base.value if exponent.value.q == 1 else self._rounder.root(base.value, int(exponent.value.q))
            )
            self._push(expand([("number", root), power])[()], Named(root, base.names | exponent.names))

    def _atom(self) -> None:
        if number := self._take("number"):
            self._steps.append(("number", _number(number)))
        elif variable := self._take("variable"):
            self._steps.append(self._meanings[str(symbol(variable))])
        elif self._take("pi"):
            self._steps.append(("number", self._rounder.pi()))
        elif root := self._take("root"):
            self._root(int(root.text))
        elif self._take("frac"):
            self._argument()
            self._reciprocal(self._argument)
            self._steps.append(("multiply", None))
        else:
            self._bracket()

    def _argument(self) -> None:
        if self._next.kind == "open":
            self._bracket()
        else:
            self._nested("brackets", self._atom)

    def _root(self, degree: int) -> None:
        found = self._constant(self._argument)
        if found is None:
            raise InputError("The polynomial has a root of a variable. Take roots of numbers only.")
        sign = -1 if found.value < 0 and degree % 2 else 1
        self._push(sign * self._rounder.root(sign * found.value, degree), found)

    def _bracket(self) -> None:
        opener = self._take("open")
        if opener is None:
            raise self._unexpected("A number, a variable or a bracket must come there.")
        self._nested("brackets", self._sum)
        if self._next.text != _CLOSERS[opener.text]:
            raise self._unexpected(f"Close the bracket that opens at {place(self._text, opener.position)}.")
        self._pop()


def _number(token: Token) -> fmpq:
    if len(token.text) < 20 and token.text.isdigit():  # The usual case, several times faster.
        return fmpq(int(token.text))
    value = parse_fraction(token.text)
    if value is None:
        raise InputError(
            f"{quoted(token.text)} is past the limit of {MAX_DIGITS:,} digits. Use a smaller number."
        )
    return fmpq(value.numerator, value.denominator)
