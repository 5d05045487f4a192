"""The positive eigenvectors of a tensor with no negative entry, which are a hypergraph's centralities.

They may be saddles, which climbing misses, or lie on a continuum, where O–NCM divides by zero. So this is
damped Gauss–Newton on log v − log x, in log x. It cannot leave the positive points, and is nearly linear.
"""

from dataclasses import replace

import numpy as np

from solvers.basics.progress import heartbeat
from solvers.basics.storage import Array, entries
from solvers.methods.local_model import LocalModel, local_models, model_size
from solvers.methods.sphere import normalize
from solvers.spectrum.pairs.classify import ROUNDING, take_readings
from solvers.spectrum.pairs.proximity import line_distance
from solvers.spectrum.pairs.results import Spectrum
from solvers.tensors.tensor import Tensor, normalized, scale

_MOST_STEPS, _MOST_STARTS = 80, 400
# In log x: the longest step, and how far below the largest coordinate a run is taken to be heading for 0.
_LONGEST, _DEEPEST = 2.0, 25.0
_DAMPING = 0.1
_SETTLED = 1e-13
_FAMILY_WORK = 1e8


def has_no_negative_entry(tensor: Tensor) -> bool:
    return bool(entries(tensor).min() >= 0)


def positive_starts(unit: Tensor, work: float) -> Array:
    """The all-ones vector, and then as many random positive ones as the work allows."""
    count = int(min(_MOST_STARTS, work / (_MOST_STEPS * (model_size(unit) + 3 * unit.dimension**3)))) + 1
    logs = np.random.RandomState(0).standard_normal((count, unit.dimension))
    return normalize(np.exp(np.linspace(0, 1.5, count)[:, None] * logs))


def positive_eigenvectors(unit: Tensor, starts: Array) -> Array:
    """The ends of those runs that reach one, in the order of their starts."""
    points, errors, rows = starts.copy(), np.full(len(starts), np.inf), np.arange(len(starts))
    for _ in range(_MOST_STEPS):
        heartbeat()
        with np.errstate(all="ignore"):
            steps = [_step(at) for at in local_models(unit, points[rows])]
        moved, errors[rows] = (np.concatenate(column) for column in zip(*steps, strict=True))
        going = (errors[rows] > ROUNDING) & (moved.min(axis=1) > np.exp(-_DEEPEST))
        rows = rows[going]
        points[rows] = moved[going]
        if not len(rows):
            break
    return points[errors < _SETTLED]


def with_positive_points(tensor: Tensor, spectrum: Spectrum) -> Spectrum:
    """The spectrum, with a positive eigenvector as the first point of each family that is found to hold one."""
    if not spectrum.families or tensor.dimension <= 3 or not has_no_negative_entry(tensor):
        return spectrum
    unit, families = normalized(tensor), list(spectrum.families)
    points = positive_eigenvectors(unit, positive_starts(unit, _FAMILY_WORK))
    readings = take_readings(unit, points)
    firsts: dict[int, Array] = {}
    for point, value in zip(points, readings.values, strict=True):
        level = [k for k, family in enumerate(families) if abs(family.value / scale(tensor) - value) < _SETTLED]
        if level and not any(line_distance(pair.vector, point) < 1e-6 for pair in spectrum.pairs):
            firsts.setdefault(min(level, key=lambda k: line_distance(families[k].points, point).min()), point)
    for number, point in firsts.items():
        samples = np.concatenate([point[None], families[number].points])
        samples.flags.writeable = False
        families[number] = replace(families[number], points=samples)
    return replace(spectrum, families=tuple(families))


def _step(at: LocalModel) -> tuple[Array, Array]:
    """The next points, and how far the present ones are from solving the equations."""
    x, identity = at.point, np.eye(at.tensor.dimension)
    errors = np.log(at.image / x)
    jacobian = (at.tensor.order - 1) * at.matrix * x[:, None] / at.image[:, :, None] - identity
    # Their mean is log λ, which is free, and so is the length of x.
    errors -= errors.mean(axis=1, keepdims=True)
    jacobian -= jacobian.mean(axis=1, keepdims=True)
    sizes = np.abs(errors).max(axis=1)
    usable = np.isfinite(sizes)
    errors[~usable], jacobian[~usable] = 0, 0
    damping = _DAMPING * np.where(usable, np.minimum(sizes, 1), 1) ** 2 + ROUNDING * at.tensor.order**2 * len(
        identity
    )
    normal = jacobian.mT @ jacobian + damping[:, None, None] * identity + 1 / len(identity)
    step = np.linalg.solve(normal, -jacobian.mT @ errors[:, :, None])[:, :, 0]
    step /= np.maximum(1, np.abs(step).max(axis=1, keepdims=True) / _LONGEST)
    return np.where(usable[:, None], normalize(x * np.exp(step)), 0), np.where(usable, sizes, np.inf)
