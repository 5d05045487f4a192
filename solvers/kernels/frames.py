"""A vector function that is being written: its arguments, and the space that it computes in."""

from typing import Any, NamedTuple

from llvmlite import ir

from solvers.kernels.compiler import machine
from solvers.kernels.compiler.lanes import DOUBLE, INTEGER, Code, Index, Memory, Shared, Workspace
from solvers.kernels.space import Space
from solvers.kernels.space3 import Space3
from solvers.kernels.space_n import SpaceN

_FLOATS = DOUBLE.as_pointer()
# state, coefficients, table, workspace, n, the mask of busy lanes → the mask of lanes to look at
SIGNATURE = ir.FunctionType(INTEGER, [_FLOATS, _FLOATS, ir.IntType(32).as_pointer(), _FLOATS, INTEGER, INTEGER])


class Shape(NamedTuple):
    """What a kernel is specialised to. `unrolled` is for n = 3 alone, and `width` is the lanes in a vector."""

    order: int
    unrolled: bool
    width: int


class Frame:
    """For a function whose arguments begin as SIGNATURE's."""

    def __init__(self, function: Any, shape: Shape) -> None:
        self.function, self.shape = function, shape
        self.state, coefficients, table, work, size, self.busy = function.args[: len(SIGNATURE.args)]
        self.coefficients = coefficients
        code = self.code = Code(function, shape.width, machine.has_fma())
        self.workspace = Workspace(Memory(code, work), code.index(3) if shape.unrolled else Index(code, size))
        self.space: Space
        if shape.unrolled:
            self.space = Space3(code, shape.order, Memory(code, coefficients))
        else:
            self.space = SpaceN(code, shape.order, Shared(code, coefficients), table, self.workspace)

    def arguments(self, work: Memory) -> list[Any]:
        """Its own arguments, with another workspace."""
        state, coefficients, table, _, size, busy = self.function.args[: len(SIGNATURE.args)]
        return [state, coefficients, table, work.raw, size, busy]
