"""Stand-ins for numbers, vectors and matrices. Their operators do not compute: they record.

An operator is recorded only where it means what it means on NumPy arrays. Anything else is `Untraceable`.

The kernels see T / ‖T‖, while a step sees T in its own units. So each symbol has a `degree`, and stands for
its node's value times ‖T‖ to that power. ‖T‖ enters a program only where unlike degrees meet, as in v + 2x.
A step such as Newton's therefore compiles to the same code at every scale, and cannot overflow.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from numbers import Real
from operator import add, matmul, mul, sub, truediv
from typing import Any, NoReturn

import numpy as np

from solvers.methods.program import Kind, Node

NUMBER, VECTOR, MATRIX, CONDITION = Kind
# A longer step, such as a loop of many turns, would take longer to compile than most runs take.
_MOST_NODES = 3_000
# Past this, a degree is multiplied out, since a few squarings could make it astronomical.
_HIGHEST_DEGREE = 16
_PRODUCTS = {
    (VECTOR, VECTOR): ("dot", NUMBER),
    (MATRIX, VECTOR): ("apply", VECTOR),
    (MATRIX, MATRIX): ("compose", MATRIX),
}


class Untraceable(Exception):
    """The step needs real arrays. The message completes the words "because it"."""


class Recorder:
    """The nodes so far, each only once, and the first refusal, which the step itself may have caught."""

    def __init__(self) -> None:
        self.places: dict[Node, int] = {}
        self.refusal: Untraceable | None = None

    def refuse(self, reason: str) -> NoReturn:
        self.refusal = self.refusal or Untraceable(reason)
        raise self.refusal

    def record(self, operation: str, kind: Kind, degree: int, *operands: Symbol, constant: str = "") -> Symbol:
        if len(self.places) > _MOST_NODES:
            self.refuse(f"has more than {_MOST_NODES:,} operations")
        node = Node(operation, kind, tuple(operand.place for operand in operands), constant)
        symbol = Symbol(self, node, self.places.setdefault(node, len(self.places)), degree)
        return symbol if abs(degree) <= _HIGHEST_DEGREE else symbol.in_degree(0)

    def symbol(self, value: Any, *kinds: Kind) -> Symbol:
        """A symbol or a plain number as a symbol, which must be of one of the kinds, if any are named."""
        if isinstance(value, bool | np.bool_) and kinds == (CONDITION,):
            value = self.symbol(float(value)) > 0
        if isinstance(value, Real | np.bool_):
            value = self.record("constant", NUMBER, 0, constant=repr(float(value)))
        if not isinstance(value, Symbol) or value.recorder is not self:
            self.refuse(f"computes with a value of its own, of type {type(value).__name__}")
        if kinds and value.kind not in kinds:
            self.refuse(f"has a {value.kind} where a {kinds[0]} is expected")
        return value

    def alike(self, first: Any, second: Any, *kinds: Kind) -> tuple[Symbol, Symbol]:
        """Two symbols of one kind, brought to one degree."""
        first = self.symbol(first, *kinds)
        second = self.symbol(second, first.kind)
        degree = max((symbol.degree for symbol in (first, second) if not symbol.is_zero), default=0)
        return first.in_degree(degree), second.in_degree(degree)


def _in_place(operator: Callable[[Any, Any], Any]) -> Callable[[Symbol, Any], Symbol]:
    """As on NumPy: an array changes under all its names, and so does its transpose. A number is replaced."""

    def update(self: Symbol, other: Any) -> Symbol:
        result = operator(self, other)
        if self.kind not in (VECTOR, MATRIX):
            return result
        self.become(self.recorder.symbol(result, self.kind))
        if self.transpose is not None:
            self.transpose.become(result.T)
        return self

    return update


@dataclass(eq=False)
class Symbol:
    recorder: Recorder
    node: Node
    place: int
    degree: int
    transpose: Symbol | None = None

    # So that NumPy's numbers leave their operators to ours.
    __array_ufunc__ = None

    @property
    def kind(self) -> Kind:
        return self.node.kind

    @property
    def is_zero(self) -> bool:
        return self.node.constant in ("0.0", "-0.0")

    def copy(self) -> Symbol:
        return Symbol(self.recorder, self.node, self.place, self.degree)

    __copy__ = __pos__ = copy

    def become(self, other: Symbol) -> None:
        self.node, self.place, self.degree = other.node, other.place, other.degree

    def in_degree(self, degree: int) -> Symbol:
        """The same quantity, as a multiple of another power of ‖T‖."""
        value = Symbol(self.recorder, self.node, self.place, 0)
        if degree != self.degree and not self.is_zero:
            value = value * self.recorder.record("unit", NUMBER, 0) ** (degree - self.degree)
        return Symbol(self.recorder, value.node, value.place, degree)

    def _sum(self, operation: str, first: Any, second: Any) -> Symbol:
        first, second = self.recorder.alike(first, second, NUMBER, VECTOR, MATRIX)
        return self.recorder.record(operation, first.kind, first.degree, first, second)

    def __add__(self, other: Any) -> Symbol:
        return self._sum("add", self, other)

    def __radd__(self, other: Any) -> Symbol:
        # Python's `sum` begins with 0.
        is_start = isinstance(other, Real) and other == 0 and self.kind != CONDITION
        return self.copy() if is_start else self._sum("add", other, self)

    def __sub__(self, other: Any) -> Symbol:
        return self._sum("subtract", self, other)

    def __rsub__(self, other: Any) -> Symbol:
        return self._sum("subtract", other, self)

    def __neg__(self) -> Symbol:
        return self.recorder.symbol(self, NUMBER, VECTOR, MATRIX) * -1

    def __mul__(self, other: Any) -> Symbol:
        pair = [self.recorder.symbol(other), self]
        if self.kind == pair[0].kind == CONDITION or (
            self.kind == CONDITION and isinstance(other, bool | np.bool_)
        ):
            return self & other
        pair = [symbol.choose(1, 0) if symbol.kind == CONDITION else symbol for symbol in pair]
        factor, value = sorted(pair, key=lambda symbol: (symbol.kind != NUMBER, not symbol.node.constant))
        if factor.kind != NUMBER:
            self.recorder.refuse(f"multiplies a {self.kind} by a {other.kind} entry by entry, with * and not @")
        return self.recorder.record("scale", value.kind, factor.degree + value.degree, factor, value)

    __rmul__ = __mul__

    def __truediv__(self, other: Any) -> Symbol:
        divisor = self.recorder.symbol(other, NUMBER)
        if divisor.node.constant and not divisor.is_zero:
            return self * (1 / float(divisor.node.constant))
        return self * (1 / divisor) if self.kind != NUMBER else divisor.__rtruediv__(self)

    def __rtruediv__(self, other: Any) -> Symbol:
        top, bottom = self.recorder.symbol(other, NUMBER), self.recorder.symbol(self, NUMBER)
        return self.recorder.record("divide", NUMBER, top.degree - bottom.degree, top, bottom)

    def __pow__(self, exponent: Any) -> Symbol:
        base = self.recorder.symbol(self, NUMBER)
        if not isinstance(exponent, Real) or not abs(float(exponent)) <= _MOST_NODES or 2 * float(exponent) % 1:
            self.recorder.refuse("takes a power that is not a fixed multiple of ½")
        whole, half = divmod(abs(float(exponent)), 1)
        factors = [base] * int(whole) + ([base.sqrt()] if half else [])
        power = reduce(mul, factors) if factors else self.recorder.symbol(1)
        return 1 / power if exponent < 0 else power

    def __matmul__(self, other: Any) -> Symbol:
        first, second = (self.recorder.symbol(value, VECTOR, MATRIX) for value in (self, other))
        if (first.kind, second.kind) == (VECTOR, MATRIX):
            return second.T @ first
        return self.recorder.record(
            *_PRODUCTS[first.kind, second.kind], first.degree + second.degree, first, second
        )

    __iadd__, __isub__, __imul__, __itruediv__, __imatmul__ = map(_in_place, (add, sub, mul, truediv, matmul))

    @property
    def T(self) -> Symbol:
        if self.kind == MATRIX and self.transpose is None:
            self.transpose = self.recorder.record("transpose", MATRIX, self.degree, self)
            self.transpose.transpose = self
        return self if self.transpose is None else self.transpose

    def __abs__(self) -> Symbol:
        return self.recorder.record("abs", NUMBER, self.degree, self.recorder.symbol(self, NUMBER))

    def sqrt(self) -> Symbol:
        square = self.recorder.symbol(self, NUMBER).in_degree(self.degree - self.degree % 2)
        return self.recorder.record("sqrt", NUMBER, square.degree // 2, square)

    def _compare(self, operation: str, first: Any, second: Any) -> Symbol:
        return self.recorder.record(operation, CONDITION, 0, *self.recorder.alike(first, second, NUMBER))

    def __lt__(self, other: Any) -> Symbol:
        return self._compare("less", self, other)

    def __gt__(self, other: Any) -> Symbol:
        return self._compare("less", other, self)

    def __le__(self, other: Any) -> Symbol:
        return self._compare("at_most", self, other)

    def __ge__(self, other: Any) -> Symbol:
        return self._compare("at_most", other, self)

    def __and__(self, other: Any) -> Symbol:
        return self.recorder.record("both", CONDITION, 0, *self.recorder.alike(self, other, CONDITION))

    def __or__(self, other: Any) -> Symbol:
        return self.recorder.record("either", CONDITION, 0, *self.recorder.alike(self, other, CONDITION))

    def __xor__(self, other: Any) -> Symbol:
        return (self | other) & ~(self & other)

    __rand__, __ror__, __rxor__ = __and__, __or__, __xor__

    def __invert__(self) -> Symbol:
        return self.recorder.record("not", CONDITION, 0, self.recorder.symbol(self, CONDITION))

    def choose(self, yes: Any, no: Any) -> Symbol:
        condition, (yes, no) = self.recorder.symbol(self, CONDITION), self.recorder.alike(yes, no)
        if yes.kind == CONDITION:
            return condition & yes | ~condition & no
        return self.recorder.record("where", yes.kind, yes.degree, condition, yes, no)

    def __ne__(self, other: object) -> Any:
        if self.kind != CONDITION:
            self.recorder.refuse("tests values for equality")
        return self ^ other

    def __eq__(self, other: object) -> Any:
        return ~(self != other)

    def __bool__(self) -> NoReturn:
        self.recorder.refuse("branches on a value, with if, min or max in place of at.where")

    def __float__(self) -> NoReturn:
        self.recorder.refuse("needs a value as a Python number")

    def __array__(self, *arguments: Any, **options: Any) -> NoReturn:
        self.recorder.refuse("calls NumPy")

    def __getitem__(self, key: Any) -> NoReturn:
        self.recorder.refuse("picks out entries")
