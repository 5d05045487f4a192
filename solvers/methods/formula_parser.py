"""From a formula's text to a list of operations whose kinds have been checked."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from math import isfinite
from typing import NamedTuple

from solvers.basics.errors import quoted
from solvers.basics.limits import MAX_BRACKET_DEPTH
from solvers.methods import formula_names as names
from solvers.methods import formula_words as words
from solvers.methods.formula_statements import Statement, readings
from solvers.methods.formula_tokens import FormulaError, Token, fault, unexpected
from solvers.methods.formula_words import MATRIX, NUMBER, PROJECTED, ROW, VECTOR, Meaning, constant

MAX_LENGTH, MAX_OPERATIONS = 2_000, 200
_CLOSING = dict(zip("([{⟨|‖", ")]}⟩|‖", strict=True))
_OPERATORS = {"times": "*", "dot": "*", "matmul": "@", "over": "/", "under": "solve", "outer": "outer"}
_QUANTITIES = words.QUANTITIES | words.TEXTBOOK_QUANTITIES
_ENDING = "End with the next point, such as x - tangent_solve(H, g)."


class Operation(NamedTuple):
    """Its operands are the results of earlier operations, by position."""

    meaning: Meaning
    operands: tuple[int, ...]


class Doubt(NamedTuple):
    """`text[start:end]` was read as `taken`, and may have been meant as `other`. Either can replace it."""

    start: int
    end: int
    taken: str
    other: str

    def __str__(self) -> str:
        return (
            f"At character {self.start + 1:,}, the formula is read from left to right, "
            f"as {quoted(self.taken, 80)}. Write that, or {quoted(self.other, 80)}."
        )


class Parsed(NamedTuple):
    """`result` is the position of the operation that gives the next point."""

    operations: list[Operation]
    result: int
    doubts: list[Doubt]


class _Part(NamedTuple):
    """A piece of the text, and the operation that gives its value. B⁻¹ keeps B, so that B⁻¹b is a solve."""

    position: int
    kind: str
    start: int
    end: int
    inverse_of: "_Part | None" = None


def parse(text: str) -> Parsed:
    """By the first reading that makes sense. If none does, the fault is that of the one that came furthest."""
    if len(text) > MAX_LENGTH:
        message = f"The formula is past the limit of {MAX_LENGTH:,} characters. Shorten it."
        raise FormulaError(message, MAX_LENGTH, len(text))
    faults = []
    for statements in readings(text):
        parser = _Parser(text)
        try:
            return Parsed(parser.operations, parser.whole(statements), parser.doubts)
        except FormulaError as error:
            faults.append((len(parser.operations), error))
    raise max(faults, key=lambda found: found[0])[1]


class _Parser:
    """Recursive descent."""

    def __init__(self, text: str) -> None:
        self.operations: list[Operation] = []
        self.doubts: list[Doubt] = []
        self._text, self._count = text, 0
        self._waiting: list[Token] = []
        self._open: list[Token] = []
        self._locals: dict[str, _Part] = {}
        self._defined_later: set[str] = set()
        self._iterates: dict[str, Token] = {}

    def whole(self, statements: Sequence[Statement]) -> int:
        end = Token("end", "", len(self._text), len(self._text))
        if not statements:
            raise unexpected(end, _ENDING)
        *definitions, last = statements
        for position, statement in enumerate(definitions):
            if not statement.left:
                self._expression(statement.right)
                following = statements[position + 1]
                remedy = "Only the last part is the next point. Name the others, as in d = …;"
                raise unexpected((following.left or following.right)[0], remedy)
            later = {other.left[-1].text for other in definitions[position + 1 :] if other.left}
            self._defined_later = later - {statement.left[-1].text, "x"}
            self._define(statement)
        result, target = self._value(last), "".join(token.text for token in last.left)
        if not last.gives_next_point:
            raise unexpected(end, f"{quoted(target)} is not the next point. End with x ← …, or with its value.")
        if "before" in self._iterates and ("now" in self._iterates or not target or target.endswith("+1")):
            raise names.other_iterate(self._iterates["before"])
        if result.kind != VECTOR:
            remedy = "It must give the next point, a vector such as x - tangent_solve(H, g)."
            raise fault(f"The result is a {result.kind}", remedy, result.start, result.end)
        return result.position

    def _define(self, statement: Statement) -> None:
        """A name, as in d = …, or the unknown of a linear system, as in A d = …"""
        *factors, name = statement.left
        if name.kind != "word":
            raise unexpected(name, "Put a name before the =, as in d = …;")
        if name.text in words.FUNCTIONS:
            raise fault(
                f"{quoted(name.text)} has a meaning already", "Choose another name.", name.start, name.end
            )
        value = self._value(statement)
        if factors:
            value = self._apply("solve", self._expression([*factors, name._replace(kind="end")]), value)
        for spelling in ("mu", "μ") if name.text in ("mu", "μ") else (name.text,):
            self._locals[spelling] = value

    def _value(self, statement: Statement) -> _Part:
        value, (left, equals, _) = self._expression(statement.right), statement
        if equals and equals.text in ("+=", "-="):
            return self._apply(equals.text[0], self._expression([*left, equals._replace(kind="end")]), value)
        return value

    def _expression(self, tokens: Sequence[Token]) -> _Part:
        self._waiting = list(tokens[::-1])
        result = self._comparison()
        if self._next.kind != "end":
            remedies = {"close": "Add its opening bracket.", "equals": "Put ; between the parts."}
            raise self._unexpected(remedies.get(self._next.kind, "Remove it."))
        return result

    @property
    def _next(self) -> Token:
        return self._waiting[-1]

    def _take(self, *kinds: str) -> Token | None:
        return self._waiting.pop() if self._next.kind in kinds else None

    def _unexpected(self, remedy: str) -> FormulaError:
        return unexpected(self._next, remedy)

    def _add(self, meaning: Meaning, operands: tuple[_Part, ...], start: int, end: int) -> _Part:
        self._count += bool(operands)
        if self._count > MAX_OPERATIONS:
            raise fault(f"This is past the limit of {MAX_OPERATIONS} operations", "Simplify it.", start, end)
        self.operations.append(Operation(meaning, tuple(part.position for part in operands)))
        inverse_of = operands[0] if meaning in words.MEANINGS["inv"] else None
        return _Part(len(self.operations) - 1, meaning.gives, start, end, inverse_of)

    def _apply(self, name: str, *operands: _Part, span: tuple[int, int] | None = None) -> _Part:
        kinds = tuple(part.kind for part in operands)
        span = span or (min(part.start for part in operands), max(part.end for part in operands))
        if name in ("*", "@") and operands[0].inverse_of and kinds[1] in (VECTOR, MATRIX):
            return self._apply("solve", operands[0].inverse_of, operands[1], span=span)
        for meaning in words.MEANINGS[name]:
            if meaning.takes == kinds:
                return self._add(meaning, operands, *span)
        raise fault(*words.mismatch(name, kinds), *span)

    def _comparison(self) -> _Part:
        left = self._sum()
        return self._apply(relation.text, left, self._sum()) if (relation := self._take("relation")) else left

    def _sum(self) -> _Part:
        total = self._product()
        while sign := self._take("sign"):
            total = self._apply(sign.text, total, self._product())
        return total

    def _product(self) -> _Part:
        """From left to right. `slash` is the last operator if it divides, and `number` a leading factor."""
        product, slash, number = self._signed(), None, None
        while True:
            number = product if product.kind == NUMBER else number
            if token := self._take(*_OPERATORS):
                factor = self._divisor() if token.kind == "over" else self._signed()
                if token.kind == "dot" and product.kind == VECTOR and factor.kind in (VECTOR, MATRIX):
                    product = self._apply("transpose", product)
                if token.kind == "under" and number:
                    self._doubt((product.start, product.end), (number.end, factor.end))
                product = self._apply(_OPERATORS[token.kind], product, factor)
                slash = token if token.kind == "over" else None
            elif self._factor_follows():
                factor = self._power()
                # In "1/2 mu x" the space sets the fraction apart.
                is_fraction = re.search(r"\d\s*/\s*\d+\s+$", self._text[product.start : factor.start])
                if slash and factor.kind == NUMBER and not is_fraction:
                    self._doubt((product.start, product.end), (slash.end, factor.end))
                product, slash = self._apply("*", product, factor), None
            elif self._next.kind == "comma" and not self._open:
                raise self._unexpected("Write decimals with a point, as in 0.5.")
            elif self._next.kind == "number":
                # "mu 2" is more often a power that lost its superscript than a product.
                raise self._unexpected("Put ^, * or a sign before it.")
            else:
                return product

    def _factor_follows(self) -> bool:
        if self._next.kind == "word" and self._waiting[-2].kind == "equals":
            raise self._unexpected("Put ; before it.")
        if self._next.kind == "bar":
            return not self._open or self._open[-1].text != self._next.text
        return self._next.kind in ("word", "name", "contracted", "open", "root", "fraction")

    def _divisor(self) -> _Part:
        """Nothing is divided by a row, so in gᵀg / gᵀHg the divisor runs on until it is a number."""
        divisor = self._signed()
        while divisor.kind == ROW and (self._take("times", "matmul") or self._factor_follows()):
            divisor = self._apply("*", divisor, self._power())
        return divisor

    def _doubt(self, taken: tuple[int, int], other: tuple[int, int]) -> None:
        """A product in which `taken` is computed first, where `other` may have been meant to be."""
        text, start, end = self._text, taken[0], other[1]
        first, second = (
            text[start:begin] + re.sub(r"(?s)\S.*", r"(\g<0>)", text[begin:stop]) + text[stop:end]
            for begin, stop in (taken, other)
        )
        self.doubts.append(Doubt(start, end, first, second))

    def _signed(self) -> _Part:
        start, negative = self._next.start, self._signs()
        value = self._power()
        return self._apply("negate", value, span=(start, value.end)) if negative else value

    def _signs(self) -> bool:
        negative = False
        while sign := self._take("sign"):
            negative ^= sign.text == "-"
        return negative

    def _power(self) -> _Part:
        base = self._transposes(self._atom())
        mark = self._take("raised", "power")
        return self._transposes(self._raised(base, mark)) if mark else base

    def _transposes(self, part: _Part) -> _Part:
        while mark := self._take("transposed"):
            for name in ("inv", "transpose") if {"-", "⁻"} & set(mark.text) else ("transpose",):
                part = self._apply(name, part, span=(part.start, mark.end))
        return part

    def _raised(self, base: _Part, mark: Token) -> _Part:
        exponent, end = (float(mark.text), mark.end) if mark.kind == "raised" else self._exponent()
        span = base.start, end
        if base.kind in (MATRIX, PROJECTED) and exponent < 0:
            base, exponent = self._apply("inv", base, span=span), -exponent
        if base.kind != NUMBER and (base.kind != MATRIX or exponent < 1 or exponent % 1):
            remedy = "A matrix takes whole powers. For a squared length, write ‖a‖² or dot(a, a)."
            raise fault(f"A {base.kind} has no such power", remedy, *span)
        if 2 * exponent % 1:
            raise fault("This power is not a multiple of ½", "Use one such as 2, -1 or 1.5.", *span)
        power = self._apply("sqrt", base, span=span) if exponent % 1 else None
        # The limit on operations ends this loop, however large the exponent.
        for _ in range(int(min(abs(exponent), MAX_OPERATIONS + 2))):
            power = self._apply("*", power, base, span=span) if power else base
        one = self._add(constant(1), (), *span)
        result = self._apply("/", one, power, span=span) if power and exponent < 0 else power or one
        return result._replace(start=base.start, end=end)

    def _exponent(self) -> tuple[float, int]:
        """A number, which may have a sign, and within brackets a denominator. Also where it ends."""
        opening = self._take("open")
        sign, (value, end) = -1 if self._signs() else 1, self._number()
        if opening and self._take("over"):
            start, (divisor, end) = self._next.start, self._number()
            if not divisor:
                raise fault("An exponent is divided by 0", "Use a plain number.", start, end)
            value /= divisor
        return sign * value, self._close(opening) if opening else end

    def _number(self) -> tuple[float, int]:
        if not (token := self._take("number")):
            raise self._unexpected("An exponent must be a plain number.")
        if not isfinite(value := float(token.text)):
            raise fault("A number is too large", "Use one below 1e308.", token.start, token.end)
        return value, token.end

    def _atom(self) -> _Part:
        token = self._next
        if token.kind == "number":
            return self._add(constant(self._number()[0]), (), token.start, token.end)
        if token.kind in ("open", "bar"):
            parts, end = self._bracketed()
            if token.text == "⟨":
                return self._apply("dot", *parts, span=(token.start, end))
            if parts[1:]:
                remedy = "Write decimals with a point, as in 0.5, and a function's name before its brackets."
                raise fault("These brackets hold a list", remedy, token.start, end)
            # ||v|| is the size of the size of v, so double bars need no rule of their own.
            inside = self._apply("|", parts[0], span=(token.start, end)) if token.kind == "bar" else parts[0]
            return inside._replace(start=token.start, end=end)
        if self._take("root", "fraction"):
            with self._nested(token):
                parts = [self._atom()] if token.kind == "root" else [self._atom(), self._atom()]
            return self._apply(
                "sqrt" if token.kind == "root" else "/", *parts, span=(token.start, parts[-1].end)
            )
        if self._take("contracted"):
            return self._quantity(token)
        if self._take("word"):
            for name, iterate in reversed(names.split(token, self._locals)):
                self._note_iterate(name, iterate, token)
                self._waiting.append(name)
        if self._next.kind != "name":
            raise self._unexpected("A number, a name or a bracket must come here.")
        return self._named(self._waiting.pop())

    def _note_iterate(self, name: Token, iterate: str | None, word: Token) -> None:
        if iterate and word.text[-1] in self._locals and "^" in self._text[word.start : word.end]:
            raise fault("An exponent must be a plain number", "Write its value.", word.start, word.end)
        if iterate or name.text == "x":
            self._iterates.setdefault(iterate or "now", word)

    def _named(self, name: Token) -> _Part:
        if name.text in self._locals:
            return self._locals[name.text]._replace(start=name.start, end=name.end)
        if name.text in self._defined_later:
            raise fault(
                f"{quoted(name.text)} is used before it is defined", "Define it first.", name.start, name.end
            )
        if name.text in _QUANTITIES:
            return self._quantity(name)
        if self._next.kind != "open":
            remedy = "Write T(a, b). T x^(m-1) is v." if name.text == "T" else "Put brackets after it."
            raise fault(f"{name.text} is a function", remedy, name.start, name.end)
        if name.text in ("T", "tangent_solve"):
            self._check_point(name)
        arguments, end = self._bracketed()
        return self._apply(name.text, *arguments, span=(name.start, end))

    def _quantity(self, name: Token) -> _Part:
        if name.text not in ("m", "I"):
            self._check_point(name)
        return self._add(_QUANTITIES[name.text], (), name.start, name.end)

    def _check_point(self, name: Token) -> None:
        if "x" in self._locals:
            remedy = "It is known only at the step's first x. Give the new point another name."
            raise fault(f"{quoted(name.text)} is used after x has changed", remedy, name.start, name.end)

    @contextmanager
    def _nested(self, opening: Token) -> Iterator[None]:
        self._open.append(opening)
        if len(self._open) > MAX_BRACKET_DEPTH:
            problem = f"Brackets are past the limit of {MAX_BRACKET_DEPTH} deep"
            raise fault(problem, "Name a part, as in d = …;", opening.start, opening.end)
        yield
        self._open.pop()

    def _bracketed(self) -> tuple[list[_Part], int]:
        with self._nested(opening := self._waiting.pop()):
            parts = [self._comparison()]
            while self._take("comma"):
                parts.append(self._comparison())
        return parts, self._close(opening)

    def _close(self, opening: Token) -> int:
        wanted = _CLOSING[opening.text]
        if self._next.kind == "end":
            raise fault("A bracket is never closed", f"Add {wanted}.", opening.start, opening.end)
        if self._next.text != wanted:
            raise self._unexpected(f"Close the bracket with {wanted} first.")
        return self._waiting.pop().end
