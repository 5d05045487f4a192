"""The scalar half of a run: it fills the lanes with starts, and retires those that have ended.

With `sweep`, it must agree with `solvers.methods.loop.iterate`.
"""

from math import sqrt
from typing import Any

from llvmlite import ir
from numba import int64, uint64
from numba.extending import intrinsic

from solvers.kernels.compiler.jit import compiled
from solvers.kernels.frames import SIGNATURE
from solvers.kernels.layout import (
    CONVERGED,
    COUNTDOWN,
    CYCLE,
    DAMPING,
    LANDMARK,
    LANE_COUNT,
    LENGTH,
    POINT,
    RESIDUAL,
    SINGULAR,
    SQUARED_TOLERANCE,
    STALLED,
    STEP_LIMIT,
    VALUE,
)
from solvers.methods.damped_ncm import FIRST_DAMPING
from solvers.methods.stopping import CYCLE_CLOSENESS, LONGEST_CYCLE

_SQUARED_CLOSENESS = CYCLE_CLOSENESS**2
# Brings the square of any non-zero float within range. A power of two, so that it changes no digit.
_RESCALE = 2.0**600
_NOT_ZERO = ir.IntType(1)(1)


@intrinsic
def _call(typing: Any, address: Any, arrays: Any, size: Any, busy: Any) -> Any:
    """Call the vector function at an address, on a tuple of arrays."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        members = (builder.extract_value(values[1], position) for position in range(len(arrays)))
        pointers = [
            context.make_array(kind)(context, builder, member).data
            for kind, member in zip(arrays, members, strict=True)
        ]
        return builder.call(builder.inttoptr(values[0], SIGNATURE.as_pointer()), [*pointers, *values[2:]])

    return int64(int64, arrays, int64, int64), generate


@intrinsic
def _lowest_bit(typing: Any, mask: Any) -> Any:
    return int64(int64), lambda context, builder, signature, values: builder.cttz(values[0], _NOT_ZERO)


@intrinsic
def _highest_bit(typing: Any, mask: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.sub(values[0].type(63), builder.ctlz(values[0], _NOT_ZERO))

    return int64(int64), generate


@compiled
def normalize(axes: Any, starts: Any, vectors: Any) -> None:
    """A start with no direction becomes NaN."""
    size, extreme = len(axes), False
    assert starts.shape[1] == size
    assert vectors.shape[1] == size
    # With no branch in it, this loop is vectorised.
    for row in range(len(starts)):
        squared = 0.0
        for i in range(size):
            squared += starts[row, i] * starts[row, i]
        extreme |= (squared < 1e-200) | (squared > 1e200)
        norm = sqrt(squared)
        for i in range(size):
            vectors[row, i] = starts[row, i] / norm
    for row in range(len(starts) if extreme else 0):
        squared = 0.0
        for i in range(size):
            squared += starts[row, i] * starts[row, i]
        unit, squared = _RESCALE if squared < 1e-200 else 1 / _RESCALE if squared > 1e200 else 1.0, 0.0
        for i in range(size):
            squared += (starts[row, i] * unit) * (starts[row, i] * unit)
        for i in range(size):
            vectors[row, i] = starts[row, i] * unit / sqrt(squared)


@compiled
def drive(
    sweep: int,
    arrays: Any,
    axes: Any,
    limit: int,
    may_cycle: bool,
    owners: Any,
    alarms: Any,
    vectors: Any,
    steps: Any,
    outcomes: Any,
    path: Any,
) -> None:
    """Run every row of `vectors` to its end. If `path` has rows, it receives the points of the only start.

    While a start runs, its row holds the point that is remembered for finding cycles. For each lane, `owners`
    keeps that row, and `alarms` the step at which its countdown ends.
    """
    size, recording, state = len(axes), len(path) > 0, arrays[0]
    # The compiler learns the rows' lengths from this.
    assert state.shape[1] == LANE_COUNT
    assert vectors.shape[1] == size
    squared_tolerance = state[SQUARED_TOLERANCE, 0]
    pause = 1 if recording else LONGEST_CYCLE if may_cycle else limit
    first_pause = pause if pause < limit else limit
    if recording:
        for i in range(size):
            path[0, i] = vectors[0, i]
    loaded, busy, free = 0, 0, -1
    while True:
        while free and loaded < len(vectors):
            lane, row = uint64(_lowest_bit(free)), uint64(loaded)
            busy |= free & -free
            free &= free - 1
            for i in range(size):
                state[POINT + i, lane] = vectors[row, i]
            state[LANDMARK, lane] = abs(vectors[row, 0])
            state[LENGTH, lane], state[DAMPING, lane] = 0.0, FIRST_DAMPING
            state[COUNTDOWN, lane] = alarms[lane] = first_pause
            owners[lane] = loaded
            loaded += 1
        if not busy:
            return
        # With no starts left, the last runs are moved together, so that few vectors are swept.
        while busy & (busy + 1):
            hole, last = _lowest_bit(~busy), _highest_bit(busy)
            for i in range(POINT + size):
                state[i, hole] = state[i, last]
            owners[hole], alarms[hole] = owners[last], alarms[last]
            busy ^= (1 << hole) | (1 << last)
        flagged = _call(sweep, arrays, size, busy) if limit else busy  # with no steps, all stop at once
        while flagged:
            lane, bit = uint64(_lowest_bit(flagged)), flagged & -flagged
            flagged ^= bit
            row, alarm, length = uint64(owners[lane]), alarms[lane], state[LENGTH, lane]
            age = alarm - int64(state[COUNTDOWN, lane])
            if recording:
                for i in range(size):
                    path[age, i] = state[POINT + i, lane]
            if length < squared_tolerance:
                outcome = SINGULAR if length < 0 else STALLED
            else:
                minus = plus = 0.0
                for i in range(size):
                    now, then = state[POINT + i, lane], vectors[row, i]
                    minus += (now - then) * (now - then)
                    plus += (now + then) * (now + then)
                gap = minus if minus < plus else plus
                if may_cycle and gap < squared_tolerance and gap < _SQUARED_CLOSENESS * length:
                    outcome = CYCLE
                elif age == limit:
                    outcome = STEP_LIMIT
                else:
                    if age % LONGEST_CYCLE == 0:
                        for i in range(size):
                            vectors[row, i] = state[POINT + i, lane]
                        state[LANDMARK, lane] = abs(state[POINT, lane])
                    if age == alarm:
                        wait = pause if pause < limit - age else limit - age
                        state[COUNTDOWN, lane], alarms[lane] = wait, age + wait
                    continue
            steps[row], outcomes[row] = age, outcome
            for i in range(size):
                vectors[row, i] = state[POINT + i, lane]
            busy ^= bit
        free = ~busy


@compiled
def judge(
    measure: int,
    arrays: Any,
    axes: Any,
    accepted: float,
    rounding: float,
    unit: float,
    vectors: Any,
    values: Any,
    residuals: Any,
    outcomes: Any,
) -> None:
    """Find μ, times `unit`, and ‖g‖ at every end, and let ‖g‖ decide which have converged."""
    state, size = arrays[0], len(axes)
    assert state.shape[1] == LANE_COUNT
    assert vectors.shape[1] == size
    first = 0
    while first < len(vectors):
        left = len(vectors) - first
        filled, busy = (left, (1 << left) - 1) if left < LANE_COUNT else (LANE_COUNT, -1)
        for lane in range(filled):
            for i in range(size):
                state[POINT + i, lane] = vectors[uint64(first + lane), i]
        _call(measure, arrays, size, busy)
        for lane in range(filled):
            row = uint64(first + lane)
            residual, outcome = state[RESIDUAL, lane], outcomes[row]
            enough = accepted if (outcome == STALLED) | (outcome == SINGULAR) else rounding
            values[row], residuals[row] = unit * state[VALUE, lane], residual
            outcomes[row] = CONVERGED if residual <= enough else outcome
        first += filled
