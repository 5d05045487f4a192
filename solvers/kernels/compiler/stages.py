"""Straight-line arithmetic, cut into stages that the processor can overlap.

A step is one long chain of instructions that wait for each other, and a processor looks only a few dozen ahead.
So the arithmetic is recorded on a `Tape`, and written out a stage at a time, each for another vector of lanes.
What a later stage needs is carried in memory. The operations stay the same, so no bit changes.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import nullcontext
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

from solvers.kernels.compiler.lanes import Code, Lanes, Mask, Memory

# These cost nothing, or give a mask, which is costly to store. Every stage that needs one computes it again.
_REPEATED = "constant", "load", "fneg", "fcmp_ordered", "and_", "or_", "not_"


@dataclass(frozen=True, eq=False)
class _Operation:
    """A call of LLVM's builder, or an intrinsic, a constant or a load. Some operands are other operations."""

    name: str
    operands: tuple[Any, ...]
    stage: int
    position: int


class _Store(NamedTuple):
    memory: str
    place: int
    value: _Operation


class Tape:
    """Stands in for `Code` and for its builder. An operation is recorded once, and dropped if it is unused."""

    def __init__(self, fused: bool) -> None:
        self.fused, self.builder = fused, self
        self.stores: list[_Store] = []
        self._known: dict[tuple[Any, ...], _Operation] = {}
        self._count = 0
        # For each stage that some lanes can skip, a value that is 0 in those lanes.
        self._guards: list[_Operation | None] = [None]

    def __getattr__(self, name: str) -> Callable[..., _Operation]:
        return partial(self._record, name)

    def _record(self, name: str, *operands: Any) -> _Operation:
        self._count += 1
        operation = _Operation(name, operands, len(self._guards) - 1, self._count)
        return self._known.setdefault((name, *operands), operation)

    def value(self, name: str, *operands: Any) -> Lanes:
        return Lanes(self, self._record(name, *operands))  # type: ignore[arg-type]

    def lanes(self, value: Lanes | float) -> Lanes:
        return value if isinstance(value, Lanes) else self.value("constant", repr(float(value)))

    def intrinsic(self, name: str, *operands: Lanes) -> Lanes:
        return self.value("intrinsic", name, *(operand.raw for operand in operands))

    def cut(self) -> None:
        self._guards.append(self._guards[-1])

    def zero_unless(self, mask: Mask, compute: Callable[[], Lanes]) -> Lanes:
        needed, known = mask.choose(1, 0), dict(self._known)
        self._guards.append(needed.raw)
        value = compute()
        self._guards.append(None)
        self._known = known
        return (needed > 0).choose(value, 0)

    def stages(self) -> tuple[list[Stage], int]:
        """The stages that do anything, and how many values they carry."""
        places: dict[_Operation, int] = {}
        stages = []
        for number, guard in reversed(list(enumerate(self._guards))):
            stores = [store for store in self.stores if store.value.stage == number]
            stores += [_Store("carried", at, value) for value, at in places.items() if value.stage == number]
            if stores:
                own, earlier = _needs(number, [guard, *(store.value for store in stores)])
                loads = {value: places.setdefault(value, len(places)) for value in earlier}
                stages.append(Stage(guard, loads, own, stores))
        return stages[::-1], len(places)


def _needs(stage: int, results: Iterable[Any]) -> tuple[list[_Operation], list[_Operation]]:
    """The stage's own operations that lead to the results, and those of earlier stages that they use."""
    found, waiting = set(), list(results)
    while waiting:
        if isinstance(operation := waiting.pop(), _Operation) and operation not in found:
            found.add(operation)
            if operation.stage == stage or operation.name in _REPEATED:
                waiting += operation.operands
    ordered = sorted((each for each in found if each.name not in _REPEATED), key=lambda each: each.position)
    return [each for each in ordered if each.stage == stage], [each for each in ordered if each.stage < stage]


class Stage(NamedTuple):
    """`loads` gives the place of each value that it takes from an earlier stage."""

    guard: _Operation | None
    loads: dict[_Operation, int]
    operations: list[_Operation]
    stores: list[_Store]

    def write(self, code: Code, **memories: Memory) -> None:
        """With the memories that the tape names, and one named `carried`."""
        written: dict[_Operation, Any] = {}

        def raw(operand: Any) -> Any:
            if isinstance(operand, _Operation) and operand not in written:
                written[operand] = compute(operand)
            return written.get(operand, operand)

        def compute(operation: _Operation) -> Any:
            if operation in self.loads:
                return memories["carried"][self.loads[operation]].raw
            operands = [raw(operand) for operand in operation.operands]
            match operation.name:
                case "constant":
                    return code.lanes(float(operands[0])).raw
                case "load":
                    return memories[operands[0]][operands[1]].raw
                case "intrinsic":
                    return code.intrinsic(operands[0], *(Lanes(code, each) for each in operands[1:])).raw
            return getattr(code.builder, operation.name)(*operands)

        with code.if_any(Lanes(code, raw(self.guard)) > 0) if self.guard else nullcontext():
            for operation in self.operations:
                raw(operation)
            for memory, place, value in self.stores:
                memories[memory][place] = Lanes(code, raw(value))


@dataclass(frozen=True)
class TapedMemory:
    """Stands in for a `Memory`. A tape must not read a place that it writes."""

    tape: Tape
    name: str
    first: int = 0

    def after(self, place: int) -> TapedMemory:
        return TapedMemory(self.tape, self.name, self.first + place)

    def __getitem__(self, place: int) -> Lanes:
        return self.tape.value("load", self.name, self.first + place)

    def __setitem__(self, place: int, value: Lanes) -> None:
        self.tape.stores.append(_Store(self.name, self.first + place, value.raw))
