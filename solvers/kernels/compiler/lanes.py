"""Arithmetic on SIMD lanes. Python operators on these values do not compute: they write LLVM code.

No fast-math flag is ever set, and products are fused into sums here and not by the optimiser. So a
lane's bits depend neither on its place, nor on its neighbours, nor on the vector's width.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from dataclasses import dataclass
from math import inf
from typing import Any

from llvmlite import ir

DOUBLE, INTEGER = ir.DoubleType(), ir.IntType(64)


class Code:
    """A function being written, whose values hold `width` lanes. `fused`: the processor has FMA."""

    def __init__(self, function: Any, width: int, fused: bool) -> None:
        self.builder = ir.IRBuilder(function.append_basic_block())
        self.width, self.fused = width, fused
        self.type = ir.VectorType(DOUBLE, width)
        self._pool = ir.GlobalVariable(
            function.module, ir.ArrayType(self.type, 0), f"{function.name}.constants"
        )
        self._constants: dict[str, int] = {}

    def lanes(self, value: Lanes | float) -> Lanes:
        if isinstance(value, Lanes):
            return value
        return self._pooled(float(value)) if value else Lanes(self, ir.Constant(self.type, None))

    def _pooled(self, number: float) -> Lanes:
        """Whole vectors in memory are free operands. Left to itself, LLVM spends two instructions on each."""
        position = self._constants.setdefault(repr(number), len(self._constants))
        return Memory(self, self.builder.bitcast(self._pool, DOUBLE.as_pointer()))[position]

    def spread(self, number: Any) -> Lanes:
        """One raw float in every lane."""
        word = ir.IntType(32)
        single = self.builder.insert_element(ir.Constant(self.type, ir.Undefined), number, word(0))
        first = ir.Constant(ir.VectorType(word, self.width), None)
        return Lanes(self, self.builder.shuffle_vector(single, single, first))

    def index(self, value: Index | int) -> Index:
        return value if isinstance(value, Index) else Index(self, INTEGER(value))

    def intrinsic(self, name: str, *operands: Lanes) -> Lanes:
        signature = ir.FunctionType(self.type, [self.type] * len(operands))
        function = self.builder.module.declare_intrinsic(f"llvm.{name}.v{self.width}f64", fnty=signature)
        return Lanes(self, self.builder.call(function, [operand.raw for operand in operands]))

    def variable(self, initial: Any) -> Any:
        """A slot for a raw value that changes in a loop or a branch."""
        with self.builder.goto_entry_block():
            slot = self.builder.alloca(initial.type)
        self.builder.store(initial, slot)
        return slot

    def cell(self, initial: Lanes | float) -> Memory:
        """One changing value, at position 0."""
        return Memory(self, self.builder.bitcast(self.variable(self.lanes(initial).raw), DOUBLE.as_pointer()))

    def loop(self, begin: Index | int, end: Index | int) -> Iterator[Index]:
        """`for i in code.loop(a, b)` writes its body once, as a loop of the compiled function."""
        builder = self.builder
        first, last, before = self.index(begin).raw, self.index(end).raw, builder.block
        body, after = builder.append_basic_block(), builder.append_basic_block()
        builder.cbranch(builder.icmp_signed("<", first, last), body, after)
        builder.position_at_end(body)
        counter = builder.phi(INTEGER)
        counter.add_incoming(first, before)
        yield Index(self, counter)
        following = builder.add(counter, INTEGER(1))
        counter.add_incoming(following, builder.block)
        builder.cbranch(builder.icmp_signed("<", following, last), body, after)
        builder.position_at_end(after)

    def if_any(self, mask: Mask) -> AbstractContextManager[Any]:
        return self.builder.if_then(mask.any())

    def zero_unless(self, mask: Mask, compute: Callable[[], Lanes]) -> Lanes:
        """For a value that is not negative. Its computation is skipped when no lane needs it."""
        # LLVM packs and unpacks a mask that crosses a branch, so a bound crosses in its place.
        result, bound = self.cell(0), mask.choose(inf, 0)
        with self.if_any(mask):
            result[0] = compute().at_most(bound)
        return result[0]

    def cut(self) -> None:
        """A good place for a `Tape` to begin a new stage: few values are live, and a long chain has ended."""

    def finish(self, result: Any = None) -> None:
        """Return from the function, and lay out its constants."""
        self.builder.ret_void() if result is None else self.builder.ret(result)
        rows = [[float(constant)] * self.width for constant in self._constants]
        self._pool.value_type = ir.ArrayType(self.type, len(rows))
        self._pool.initializer = self._pool.value_type(rows)


@dataclass(frozen=True)
class Index:
    """An integer, the same for all lanes."""

    code: Code
    raw: Any

    def __add__(self, other: Index | int) -> Index:
        return Index(self.code, self.code.builder.add(self.raw, self.code.index(other).raw))

    def __sub__(self, other: Index | int) -> Index:
        return Index(self.code, self.code.builder.sub(self.raw, self.code.index(other).raw))

    def __mul__(self, other: Index | int) -> Index:
        return Index(self.code, self.code.builder.mul(self.raw, self.code.index(other).raw))

    def __floordiv__(self, other: int) -> Index:
        return Index(self.code, self.code.builder.udiv(self.raw, INTEGER(other)))

    def as_lanes(self) -> Lanes:
        return self.code.spread(self.code.builder.sitofp(self.raw, DOUBLE))

    def at_most(self, bound: Index) -> Index:
        builder = self.code.builder
        return Index(
            self.code, builder.select(builder.icmp_signed("<", self.raw, bound.raw), self.raw, bound.raw)
        )

    __radd__, __rmul__ = __add__, __mul__


@dataclass(frozen=True)
class Mask:
    """A truth value in each lane."""

    code: Code
    raw: Any

    def __and__(self, other: Mask) -> Mask:
        return Mask(self.code, self.code.builder.and_(self.raw, other.raw))

    def __or__(self, other: Mask) -> Mask:
        return Mask(self.code, self.code.builder.or_(self.raw, other.raw))

    def __invert__(self) -> Mask:
        return Mask(self.code, self.code.builder.not_(self.raw))

    def choose(self, yes: Lanes | float, no: Lanes | float) -> Lanes:
        code = self.code
        return Lanes(code, code.builder.select(self.raw, code.lanes(yes).raw, code.lanes(no).raw))

    def any(self) -> Any:
        return self.code.builder.icmp_unsigned("!=", self.bits(), INTEGER(0))

    def bits(self) -> Any:
        builder = self.code.builder
        return builder.zext(builder.bitcast(self.raw, ir.IntType(self.code.width)), INTEGER)


@dataclass(frozen=True)
class Lanes:
    """A float in each lane. A product remembers its `factors`, so that a sum can absorb it."""

    code: Code
    raw: Any
    factors: tuple[Lanes, Lanes] | None = None

    def __add__(self, other: Lanes | float) -> Lanes:
        code, other = self.code, self.code.lanes(other)
        for product, addend in ((other, self), (self, other)):
            if product.factors and code.fused:
                return code.intrinsic("fma", *product.factors, addend)
        return Lanes(code, code.builder.fadd(self.raw, other.raw))

    def __neg__(self) -> Lanes:
        factors = self.factors and (-self.factors[0], self.factors[1])
        return Lanes(self.code, self.code.builder.fneg(self.raw), factors)

    def __sub__(self, other: Lanes | float) -> Lanes:
        return self + -other

    def __rsub__(self, other: float) -> Lanes:
        return -self + other

    def __mul__(self, other: Lanes | float) -> Lanes:
        other = self.code.lanes(other)
        return Lanes(self.code, self.code.builder.fmul(self.raw, other.raw), (self, other))

    __radd__, __rmul__ = __add__, __mul__

    def __truediv__(self, other: Lanes) -> Lanes:
        return Lanes(self.code, self.code.builder.fdiv(self.raw, other.raw))

    def __rtruediv__(self, other: float) -> Lanes:
        return self.code.lanes(other) / self

    def __abs__(self) -> Lanes:
        return self.code.intrinsic("fabs", self)

    def __lt__(self, other: Lanes | float) -> Mask:
        return self._compare("<", other)

    def __le__(self, other: Lanes | float) -> Mask:
        return self._compare("<=", other)

    def __gt__(self, other: Lanes | float) -> Mask:
        return self._compare(">", other)

    def _compare(self, relation: str, other: Lanes | float) -> Mask:
        """False where either side is NaN."""
        return Mask(self.code, self.code.builder.fcmp_ordered(relation, self.raw, self.code.lanes(other).raw))

    def rounded(self) -> Lanes:
        """The same value, which no sum will absorb."""
        return Lanes(self.code, self.raw)

    def sqrt(self) -> Lanes:
        return self.code.intrinsic("sqrt", self)

    def signed_as(self, other: Lanes) -> Lanes:
        return self.code.intrinsic("copysign", self, other)

    def at_least(self, bound: float) -> Lanes:
        """NaN becomes the bound."""
        return (self > bound).choose(self, bound)

    def at_most(self, bound: Lanes | float) -> Lanes:
        return (self < bound).choose(self, bound)


@dataclass(frozen=True)
class Memory:
    """An array of `Lanes`, `stride` floats apart (packed if 0). As a matrix it has rows of `columns`."""

    code: Code
    raw: Any
    stride: int = 0
    columns: Index | int = 0

    def after(self, position: Index | int, columns: Index | int = 0) -> Memory:
        offset = self.code.index(position * (self.stride or self.code.width))
        return Memory(self.code, self.code.builder.gep(self.raw, [offset.raw]), self.stride, columns)

    def _address(self, key: Any) -> Any:
        position = key[0] * self.columns + key[1] if isinstance(key, tuple) else key
        return self.code.builder.bitcast(self.after(position).raw, self.code.type.as_pointer())

    def __getitem__(self, key: Any) -> Lanes:
        return Lanes(self.code, self.code.builder.load(self._address(key), align=8))

    def __setitem__(self, key: Any, value: Lanes | float) -> None:
        self.code.builder.store(self.code.lanes(value).raw, self._address(key), align=8)


@dataclass(frozen=True)
class Shared:
    """An array of plain floats, each of which is read into all lanes."""

    code: Code
    raw: Any

    def __getitem__(self, position: Index | int) -> Lanes:
        code = self.code
        return code.spread(code.builder.load(code.builder.gep(self.raw, [code.index(position).raw])))


class Workspace:
    """Memory that is shared out in pieces, whose lengths depend on an n that is known only at run time."""

    def __init__(self, memory: Memory, size: Index) -> None:
        self._free, self.size = memory, size
        self._lengths: list[Callable[[Any], Any]] = []

    def reserve(self, length: Callable[..., Any]) -> Memory:
        """Room for length(n) values, in rows of n."""
        self._lengths.append(length)
        with self._free.code.builder.goto_entry_block():
            room, self._free = self._free.after(0, self.size), self._free.after(length(self.size))
        return room

    def measure(self) -> Callable[[Any], Any]:
        """How many values it takes in all, as a function of n that does not keep the code alive."""
        lengths = tuple(self._lengths)
        return lambda n: sum(length(n) for length in lengths)
