"""The counterpart of `lanes` for JavaScript: operators on these values write statements, for one start."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple


class _Statement(NamedTuple):
    """It is kept only if something reads `name`."""

    name: str
    text: str
    reads: tuple[str, ...]


class Script:
    """A block of statements being written. An expression is computed once, and not at all if it is unused."""

    def __init__(self) -> None:
        self._statements: list[_Statement] = []
        self._known: dict[str, Scalar] = {}

    def lanes(self, value: Scalar | float) -> Scalar:
        if isinstance(value, Scalar):
            return value
        text = repr(float(value)).replace("inf", "Infinity").replace("nan", "NaN")
        return Scalar(self, f"({text})" if text[0] == "-" else text)

    def value(self, pattern: str, *operands: Scalar | float) -> Scalar:
        reads = tuple(self.lanes(operand).name for operand in operands)
        if (text := pattern.format(*reads)) not in self._known:
            name = f"t{len(self._statements)}"
            self._statements.append(_Statement(name, f"const {name} = {text};", reads))
            self._known[text] = Scalar(self, name)
        return self._known[text]

    def zero_unless(self, condition: Scalar, compute: Callable[[], Scalar]) -> Scalar:
        name, known = f"t{len(self._statements)}", dict(self._known)
        self._statements.append(
            _Statement(name, f"let {name} = 0; if ({condition.name}) {{", (condition.name,))
        )
        result = compute()
        self._statements.append(_Statement(name, f"{name} = {result.name}; }}", (result.name,)))
        self._known = known
        return Scalar(self, name)

    def cut(self) -> None:
        """JavaScript is written in one stage."""

    def text(self, outputs: dict[str, Scalar]) -> str:
        """The statements that lead to assigning each output to its target."""
        needed = {value.name for value in outputs.values()}
        kept = []
        for statement in reversed(self._statements):
            if statement.name in needed:
                needed.update(statement.reads)
                kept.append(statement.text)
        return "\n".join([*reversed(kept), *(f"{target} = {value.name};" for target, value in outputs.items())])


def _operator(pattern: str) -> Callable[..., Scalar]:
    return lambda self, *others: self.code.value(pattern, self, *others)


@dataclass(frozen=True, eq=False)
class Scalar:
    """A number or a condition: a constant's name, or a literal."""

    code: Script
    name: str

    __add__ = __radd__ = _operator("{} + {}")
    __mul__ = __rmul__ = _operator("{} * {}")
    __sub__, __rsub__, __neg__ = _operator("{} - {}"), _operator("{1} - {0}"), _operator("-{}")
    __truediv__, __rtruediv__ = _operator("{} / {}"), _operator("{1} / {0}")
    __lt__, __le__, __gt__ = _operator("{} < {}"), _operator("{} <= {}"), _operator("{} > {}")
    __and__, __or__, __invert__ = _operator("{} && {}"), _operator("{} || {}"), _operator("!{}")
    __abs__, sqrt = _operator("Math.abs({})"), _operator("Math.sqrt({})")
    at_least, at_most = _operator("{0} > {1} ? {0} : {1}"), _operator("{0} < {1} ? {0} : {1}")
    choose = _operator("{} ? {} : {}")

    def rounded(self) -> Scalar:
        """JavaScript rounds every product."""
        return self
