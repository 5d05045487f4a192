"""One turn of `solvers.methods.loop` on a vector of lanes, in stages. Lengths are squared."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from math import inf
from typing import Any, TypeAlias

from solvers.kernels import costs, layout
from solvers.kernels.compiler.lanes import Index, Lanes, Mask, Memory
from solvers.kernels.compiler.stages import Stage, Tape, TapedMemory
from solvers.kernels.frames import Frame
from solvers.kernels.lowering import lower
from solvers.kernels.space import Space
from solvers.kernels.space3 import Space3
from solvers.kernels.subroutines import lower_to_calls
from solvers.methods import stopping
from solvers.methods.damped_ncm import DAMPING_GROWTH, FIRST_DAMPING
from solvers.methods.program import Program
from solvers.methods.recipes import Recipe

# From a program's inputs to its results.
Lowering: TypeAlias = Callable[[dict[str, Any]], list[Any]]


@dataclass(frozen=True)
class Block:
    """The state of one vector of lanes, and its position. `flag` asks the driver to look at some of them."""

    frame: Frame
    position: Index
    rows: Memory
    flag: Callable[[Mask], None]


def stages(step: Recipe, frame: Frame) -> list[Callable[[Block], None]]:
    """Propose the next point, normalise it, and take it. For n = 3 the proposal is cut into stages too."""
    last: list[Callable[[Block], None]] = [invert_size, partial(take, step)]
    if not frame.shape.unrolled or costs.is_long(step.program, unrolled=True):
        return [lambda block: propose(step, frame.space, block.rows, _lowering(step.program, frame)), *last]

    tape = Tape(frame.code.fused)
    space = Space3(tape, frame.shape.order, TapedMemory(tape, "coefficients"))
    propose(step, space, TapedMemory(tape, "rows"), partial(lower, step.program, space))
    parts, count = tape.stages()
    room = frame.workspace.reserve(lambda n: count * (layout.LANE_COUNT // frame.shape.width))

    def write(part: Stage, block: Block) -> None:
        carried, coefficients = room.after(block.position * count), Memory(frame.code, frame.coefficients)
        part.write(frame.code, rows=block.rows, coefficients=coefficients, carried=carried)

    return [*(partial(write, part) for part in parts), *last]


def _lowering(program: Program, frame: Frame) -> Lowering:
    if costs.is_long(program, frame.shape.unrolled):
        return partial(lower_to_calls, program, frame)
    return partial(lower, program, frame.space)


def _inputs(space: Space, rows: Any) -> dict[str, Any]:
    places = {"shift": layout.SHIFT, "damping": layout.DAMPING, "unit": layout.UNIT}
    point = space.vector(rows.after(layout.POINT).__getitem__)
    return {name: rows[row] for name, row in places.items()} | {"point": point}


def _proposed(space: Space, rows: Any) -> Any:
    return rows.after(space.size + layout.POINT)


def measure(program: Program, block: Block) -> None:
    rows, frame = block.rows, block.frame
    rows[layout.VALUE], rows[layout.RESIDUAL] = _lowering(program, frame)(_inputs(frame.space, rows))


def propose(step: Recipe, space: Space, rows: Any, lowering: Lowering) -> None:
    moved, squared_residual, *gains = lowering(_inputs(space, rows))
    if not step.is_power:
        rows[layout.SQUARED_RESIDUAL] = squared_residual
    if step.is_trial:
        (rows[layout.GAIN],) = gains
    for i in space.indices():
        _proposed(space, rows)[i] = moved[i]
    rows[layout.SIZE] = space.dot(moved, moved)


def invert_size(block: Block) -> None:
    block.rows[layout.RECIPROCAL] = 1 / block.rows[layout.SIZE].sqrt()


def take(step: Recipe, block: Block) -> None:
    """Move to the proposed point where that is sound, and flag the lanes that may have ended."""
    space, rows = block.frame.space, block.rows
    current, size = rows.after(layout.POINT), rows[layout.SIZE]
    old, new = space.vector(current.__getitem__), space.scaled(_proposed(space, rows), rows[layout.RECIPROCAL])
    change = space.vector(lambda i: new[i] - old[i])
    length = space.dot(change, change)
    if step.may_flip:
        flipped = space.vector(lambda i: new[i] + old[i])
        length = length.at_most(space.dot(flipped, flipped))
    short = length < rows[layout.SQUARED_TOLERANCE]

    # For a short power step this is ‖g‖², since the part of v + αx across x is g.
    residual = size * length if step.is_power else rows[layout.SQUARED_RESIDUAL]
    sound = (residual > stopping.rounding_residual(space.order) ** 2) | (length < rows[layout.LENGTH])
    shortest, longest = step.lengths
    sound &= size > shortest**2
    if longest < inf:
        sound &= size < longest**2

    def settle(point: Callable[[Any], Lanes], length: Lanes, count: Lanes | float, ended: Mask) -> None:
        countdown = rows[layout.COUNTDOWN] - count
        ended |= countdown <= 0
        if step.may_cycle:
            ended |= abs(abs(new[0]) - rows[layout.LANDMARK]) < rows[layout.TOLERANCE]
        block.flag(ended)
        for i in space.indices():
            current[i] = point(i)
        rows[layout.LENGTH], rows[layout.COUNTDOWN] = length, countdown

    def settle_some(taken: Mask, length: Lanes) -> None:
        recorded = sound.choose(length, layout.NO_STEP)
        settle(lambda i: taken.choose(new[i], old[i]), recorded, taken.choose(1, 0), short | ~sound)

    if step.is_trial:
        taken = sound & (rows[layout.GAIN] > 0)
        rows[layout.DAMPING] = taken.choose(FIRST_DAMPING, DAMPING_GROWTH * rows[layout.DAMPING])
        settle_some(taken, (taken | short).choose(length, rows[layout.LENGTH]))
        return
    with space.code.builder.if_else((~sound).any(), likely=False) as (rarely, usually):
        with rarely:
            settle_some(sound, length)
        with usually:
            settle(new.__getitem__, length, 1, short)
