"""Starts near the highest maxima and the lowest minima, which Newton's method loses among the saddles."""

import numpy as np

from solvers.basics.progress import heartbeat
from solvers.basics.storage import Array
from solvers.kernels.iterate import solve_many
from solvers.methods.local_model import LocalModel
from solvers.tensors.tensor import Tensor

# How many steps each stage takes. Only the best of its ends, by this share, go on to the next.
_STAGES, _SHARE = (40, 160), 4
# A finalist's steps need eigenvalues, so there is one for about every n starts, up to this many.
_FINALISTS, _FINAL_STEPS = 8, 60
STEPS_PER_START = _STAGES[0] + _STAGES[1] // _SHARE


def climb(unit: Tensor, starts: Array) -> Array:
    """Points near maxima, and for even m near minima too: for odd m those are the maxima's antipodes."""
    # The shift that suits a typical point is far smaller, and so faster, than one that suits them all.
    shift = (unit.order - 1) * float(np.linalg.norm(LocalModel(unit, starts[0]).matrix, 2)) or 1.0
    ends = []
    for sign, direction in ((1, "max"), (-1, "min"))[: 2 - unit.order % 2]:
        points = starts
        for steps in _STAGES:
            heartbeat()
            batch = solve_many(unit, points, "shifted-hopm", max_steps=steps, shift=sign * shift)
            ranked = batch.vectors[np.argsort(-sign * batch.values)]
            points = ranked[: len(ranked) // _SHARE + 1]
        # That shift can be too small where μ is steepest, but the adaptive one always gains.
        finalists = ranked[: min(_FINALISTS, len(starts) // unit.dimension)]
        if len(finalists):
            batch = solve_many(unit, finalists, "adaptive-hopm", max_steps=_FINAL_STEPS, direction=direction)
            ends.append(batch.vectors)
        ends.append(ranked)
    return np.concatenate(ends)
