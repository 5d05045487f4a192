"""Looking for eigenvectors beside a known one, under constraints that only a continuum can meet.

O–NCM cannot do this. It is thrown along a continuum, where it divides by zero, and it slides into the point
where two curves cross. So a probe takes damped Gauss–Newton steps on ‖g‖, in the directions left open to it.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from solvers.basics.progress import heartbeat
from solvers.basics.storage import Array
from solvers.methods.local_model import LocalModel, local_models
from solvers.methods.sphere import normalize, random_points
from solvers.spectrum.pairs.classify import ROUNDING, take_readings
from solvers.spectrum.pairs.proximity import nudged
from solvers.tensors.tensor import Tensor

# ‖g‖/‖T‖ at a point that counts as an eigenvector, and the spread of μ/‖T‖ that counts as one value.
ON_TARGET = 1e-13
# Damping keeps rounding from moving a probe along a continuum. Each direction is damped by its own part of g,
# since the steep sides of a flat valley would otherwise stop all motion along it.
_DAMPING = 2
# Where g is flat to high order, each step gains only a factor e.
_MOST_STEPS = 50
# A probe is given up once this many steps have each left more than this share of its least ‖g‖.
_PATIENCE, _PROGRESS = 3, 0.7

# Where the probes about each centre end, and ‖g‖ there. That is infinite where μ is not the centre's.
Ends = tuple[Array, Array]


def on_target(noise: float) -> float:
    return max(ON_TARGET, 2 * noise)


def probe(
    unit: Tensor, centres: Array, distance: float | Array, count: int, noise: float, behind: Array | None = None
) -> Ends:
    """`count` probes about each centre, held at this distance. They reach no eigenvector if it is isolated.

    To follow a curve, give a point of it `behind` each centre. The first probe then starts straight ahead.
    """
    distances = np.broadcast_to(distance, len(centres))
    anchors, lengths = np.repeat(centres, count, axis=0), np.repeat(distances, count)[:, None]

    def move(at: LocalModel, rows: NDArray[np.intp]) -> Array:
        anchor = anchors[rows]
        target = at.point + _step(at, anchor[:, :, None], lengths[rows])
        bearing = normalize(target - np.sum(target * anchor, axis=1, keepdims=True) * anchor)
        return normalize(anchor + lengths[rows] * bearing)

    starts = nudged(centres, distances, count, seed=len(centres))
    if behind is not None:
        cosines = np.sum(behind * centres, axis=1, keepdims=True)
        starts[:, 0] = normalize(
            centres + distances[:, None] * normalize(cosines * (cosines * centres - behind))
        )
    return _settle(unit, centres, starts, move, noise)


def probe_slices(unit: Tensor, centres: Array, distance: float, count: int, fixed: int, noise: float) -> Ends:
    """Probes that start at this distance, each with `fixed` random coordinates held at 0.

    Such a slice misses every continuum of dimension less than `fixed`.
    """
    starts = nudged(centres, np.full(len(centres), distance), count, seed=fixed)
    points = starts.reshape(-1, unit.dimension, 1)
    normals = random_points(len(points) * fixed, unit.dimension, seed=0).reshape(len(points), fixed, -1).mT
    normals = normals - points * (points.mT @ normals)

    def move(at: LocalModel, rows: NDArray[np.intp]) -> Array:
        return normalize(at.point + _step(at, normals[rows], distance))

    return _settle(unit, centres, starts, move, noise)


def _settle(
    unit: Tensor,
    centres: Array,
    starts: Array,
    move: Callable[[LocalModel, NDArray[np.intp]], Array],
    noise: float,
) -> Ends:
    points = starts.reshape(-1, unit.dimension)
    best, values = points.copy(), np.full(len(points), np.nan)
    least, setbacks, rows = np.full(len(points), np.inf), np.zeros(len(points)), np.arange(len(points))
    for _ in range(_MOST_STEPS):
        if not len(rows):
            break
        parts, done = [], 0
        for at in local_models(unit, points[rows]):
            heartbeat()
            parts.append(
                (move(at, rows[done : done + len(at.point)]), np.linalg.norm(at.residual, axis=1), at.value)
            )
            done += len(at.point)
        moved, sizes, heights = (np.concatenate(column) for column in zip(*parts, strict=True))
        setbacks[rows] += sizes > _PROGRESS * least[rows]
        gained = sizes < least[rows]
        better = rows[gained]
        best[better], least[better], values[better] = points[better], sizes[gained], heights[gained]
        points[rows] = moved
        rows = rows[(sizes > ROUNDING) & (setbacks[rows] < _PATIENCE)]
    shape = starts.shape[:2]
    offsets = np.abs(values - np.repeat(take_readings(unit, centres).values, shape[1]))
    least[~(offsets < np.maximum(on_target(noise), least))] = np.inf
    return best.reshape(starts.shape), least.reshape(shape)


def _step(at: LocalModel, normals: Array, longest: float | Array) -> Array:
    """Tangent steps at right angles to the columns of `normals`."""
    around = np.linalg.qr(at.tangent_basis.mT @ normals, mode="complete")[0][:, :, normals.shape[2] :]
    left, slopes, right = np.linalg.svd(at.projected_hessian @ around, full_matrices=False)
    parts = (at.residual[:, None] @ at.tangent_basis @ left)[:, 0]
    pull = parts * slopes / (slopes**2 + (_DAMPING * np.abs(parts) + ROUNDING) ** 2)
    step = -(pull[:, None] @ right @ around.mT @ at.tangent_basis.mT)[:, 0]
    return step / np.maximum(1, np.linalg.norm(step, axis=1, keepdims=True) / longest)
