"""A method traced for one order: all that is needed to write its code."""

import traceback
import warnings
from dataclasses import dataclass
from functools import cache
from typing import Any

from solvers.methods.method import Method
from solvers.methods.program import Program
from solvers.methods.stopping import NEGLIGIBLE
from solvers.methods.symbols import NUMBER, VECTOR, Untraceable
from solvers.methods.tracing import TracedModel, trace

# Python notes here which warnings it has shown.
_shown: dict[Any, Any] = {}


class SlowStepWarning(UserWarning):
    """A step function cannot be compiled, and runs in Python."""


@dataclass(frozen=True)
class Recipe:
    """The program gives the next point, ‖g‖² and, for a trial, its gain. The flags spare needless code."""

    program: Program
    lengths: tuple[float, float]
    is_power: bool
    is_trial: bool
    may_flip: bool
    may_cycle: bool
    is_own: bool


def recipe(method: Method, order: int) -> Recipe:
    """Raises `Untraceable` for a step function that needs real arrays."""
    if not method.is_own:
        return _built_in(method, order)
    # A function is traced afresh for each use, because the variables that it reads may have changed.
    try:
        first, second = _traced(method, order), _traced(method, order)
    except Untraceable:
        raise
    except Exception as error:
        cause = "calls NumPy" if "ufunc" in str(error) else f"needs real arrays ({_plain(error)})"
        raise Untraceable(cause).with_traceback(error.__traceback__) from None
    if first != second:
        raise Untraceable("does not compute the same thing each time")
    return first


@cache
def measurement(order: int) -> Program:
    """μ and ‖g‖."""
    return trace(order, lambda at: (at.value, at.norm(at.residual)))


def warn_of_slowness(method: Method, reason: Untraceable) -> None:
    """The warning points at the line of the step where tracing ended."""
    code = getattr(method.rule, "__code__", None)
    file, line = (code.co_filename, code.co_firstlineno) if code else (method.title, 0)
    lines = [number for frame, number in traceback.walk_tb(reason.__traceback__) if frame.f_code is code]
    message = (
        f"This step cannot be compiled, because it {reason}. It will be called on NumPy arrays, a start at a "
        "time, which is thousands of times slower. For full speed use only + - * / @ and what `at` offers."
    )
    warnings.warn_explicit(message, SlowStepWarning, file, lines[-1] if lines else line, registry=_shown)


def _traced(method: Method, order: int) -> Recipe:
    def compute(at: TracedModel) -> list[Any]:
        recorder, gains, squared_residual = at.recorder, [], at.residual @ at.residual
        if method.takes == "damping":
            moved, *gains = method.apply(at, recorder.record("damping", NUMBER, 0))
        elif method.takes == "shift":
            moved = method.apply(at, recorder.record("shift", NUMBER, 1))
        else:
            moved = method.apply(at)
        return [recorder.symbol(moved, VECTOR), squared_residual, *gains]

    program = trace(order, compute)
    lengths = (NEGLIGIBLE, 1 / NEGLIGIBLE) if _is_newton_like(program) else method.lengths
    may_flip = not _adds_a_tangent(program) if method.is_own else method.is_power and not method.monotone
    is_trial = method.takes == "damping"
    return Recipe(program, lengths, method.is_power, is_trial, may_flip, not method.monotone, method.is_own)


_built_in = cache(_traced)


def _is_newton_like(program: Program) -> bool:
    """x plus a correction that comes from a solve. An enormous one is how a singular matrix shows itself."""
    node = program.nodes[program.results[0]]
    while node.operation in ("add", "subtract"):
        node = program.nodes[node.operands[0]]
    return node.operation == "point" and program.uses("solve", "tangent_solve") and not program.uses("unit")


def _adds_a_tangent(program: Program) -> bool:
    """x plus multiples of tangent solves, which can never point to −x."""
    tangents, points = set[int](), set[int]()
    for position, (operation, _, operands, _) in enumerate(program.nodes):
        is_sum = operation in ("add", "subtract") and operands[1] in tangents
        if operation == "point" or (is_sum and operands[0] in points):
            points.add(position)
        elif (
            operation == "tangent_solve"
            or (is_sum and operands[0] in tangents)
            or (operation == "scale" and operands[1] in tangents)
        ):
            tangents.add(position)
    return program.results[0] in points


def _plain(error: Exception) -> str:
    return str(error).replace("'Symbol'", "traced").replace("'TracedModel'", "traced")
