"""The vector functions that the driver calls: a method's sweep over the lanes, and the final measurement."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

from llvmlite import ir

from solvers.kernels import layout, passes
from solvers.kernels.compiler import machine
from solvers.kernels.compiler.lanes import INTEGER, Index, Mask, Memory
from solvers.kernels.frames import SIGNATURE, Frame, Shape
from solvers.methods.program import Program
from solvers.methods.recipes import Recipe

# Each stage works this many vectors behind the one before it, by when what it needs is ready.
_LAG = 2
# A server's visitors can type any number of formulas, so only the latest kernels stay in memory.
_KERNELS_KEPT = 128


@dataclass(frozen=True)
class Kernel:
    """`workspace` gives the floats that it needs for each lane of a vector, from n."""

    function: machine.Loaded
    workspace: Callable[[int], int]


@lru_cache(_KERNELS_KEPT)
def kernel(task: Recipe | Program, shape: Shape) -> Kernel:
    """The compiled sweep for a recipe, or a measurement.

    Only built-in methods go to the disk, since there is no end to the others.
    """
    frame, stored = write(task, shape), isinstance(task, Program) or not task.is_own
    return Kernel(machine.load(frame.function, stored=stored), frame.workspace.measure())


def write(task: Recipe | Program, shape: Shape) -> Frame:
    frame = Frame(ir.Function(ir.Module(), SIGNATURE, "sweep"), shape)
    code, builder, busy, width = frame.code, frame.code.builder, frame.busy, shape.width
    flagged = code.variable(INTEGER(0))
    # The busy lanes are the lowest, with no gaps.
    vectors = (Index(code, builder.ctpop(busy)) + (width - 1)) // width

    def block(vector: Index) -> passes.Block:
        def flag(mask: Mask) -> None:
            builder.store(builder.or_(builder.load(flagged), builder.shl(mask.bits(), first)), flagged)

        first = (vector * width).raw
        rows = Memory(code, builder.gep(frame.state, [first]), layout.LANE_COUNT)
        return passes.Block(frame, vector, rows, flag)

    if isinstance(task, Program):
        for vector in code.loop(0, vectors):
            passes.measure(task, block(vector))
        code.finish(busy)
        return frame

    stages = passes.stages(task, frame)
    again, done = builder.append_basic_block(), builder.append_basic_block()
    builder.branch(again)
    builder.position_at_end(again)
    for turn in code.loop(0, vectors + _LAG * (len(stages) - 1)):
        for number, stage in enumerate(stages):
            vector = turn - _LAG * number
            with builder.if_then(builder.icmp_unsigned("<", vector.raw, vectors.raw), likely=True):
                stage(block(vector))
    result = builder.and_(builder.load(flagged), busy)
    builder.cbranch(builder.icmp_unsigned("==", result, INTEGER(0)), again, done)
    builder.position_at_end(done)
    code.finish(result)
    return frame
