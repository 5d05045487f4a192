"""Functions on the sphere that explain the methods, and the local minima of f = ½‖g‖² that trap damped NCM."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solvers.analysis.sampling import cube_map
from solvers.analysis.slices import Span
from solvers.analysis.transforms import transformed
from solvers.basics import indexing
from solvers.basics.errors import InputError, quoted
from solvers.basics.storage import Array, entries
from solvers.methods.derivatives import in_stacks, matrix_derivative
from solvers.methods.local_model import LocalModel, model_size
from solvers.methods.sphere import distance_up_to_sign, normalize, random_points
from solvers.tensors.tensor import Tensor, normalized, scale

FIELDS = ("mu", "residual", "determinant")

# Below this ‖g‖/‖T‖, rounding could not tell a minimum of f from the flat approach to a degenerate pair.
_LEAST_RESIDUAL = 1e-11
# The descent has arrived when Newton's step is this short. Two ends this much further apart are two minima.
_ARRIVED, _SAME_POINT = 1e-9, 1e-6
# A curvature of f this small beside the largest is rounding: a valley with a level floor.
_LEVEL = 1e-11
# A run that stalled this close to a minimum of f, by Newton's step, stalled in it.
_IN_MINIMUM = 1e-4
_DESCENT_STEPS, _LONGEST_STEP = 60, 0.2
_FACE_CELLS, _RANDOM_STARTS = 128, 400
# The random starts of a large tensor are cut down to this much work a step.
_SEARCH_NUMBERS = 4_000_000


@dataclass(frozen=True, eq=False)
class SpuriousMinimum:
    """A local minimum of f that is no eigenvector: `value` is f there, and the singular value is A's."""

    point: Array
    value: float
    least_singular_value: float


def field(tensor: Tensor, points: ArrayLike, name: str, span: Span | None = None) -> Array:
    """μ, f = ½‖g‖² ("residual") or det H_p of T/‖T‖, at unit vectors. Leading axes are kept.

    If all of them lie in the slice `span`, μ there is that of a tensor with n = 3, which is far quicker.
    """
    from solvers.analysis.fields import fill_field, scratch_for

    if name not in FIELDS:
        raise InputError(f"There is no field {quoted(name)}. Choose from {', '.join(FIELDS)}.")
    array = np.asarray(points, np.float64)
    if array.shape[-1:] != (tensor.dimension,):
        raise InputError(f"A field of this tensor needs points of dimension {tensor.dimension}.")
    if span and name == "mu":
        within = transformed(tensor, np.transpose(span))
        return field(within, array @ np.transpose(span), name) * (scale(within) / scale(tensor))
    if tensor.dimension != 3:
        found = in_stacks(normalized(tensor), array.reshape(-1, tensor.dimension), _MEASURES[name])
        return found.reshape(array.shape[:-1])
    # Numba compiles a version for each layout, and another for read-only arrays: always give it the same.
    rows = np.ascontiguousarray(array.reshape(-1, 3)).view()
    rows.flags.writeable = False
    result = np.empty(len(rows))
    fill_field(
        *matrix_terms(tensor), tensor.order, FIELDS.index(name), rows, *scratch_for(tensor.order), result
    )
    return result.reshape(array.shape[:-1])


def matrix_terms(tensor: Tensor) -> tuple[Array, NDArray[np.int64]]:
    """M of T/‖T‖ for n = 3, as a polynomial: each term's weights in M's upper triangle, and its exponents."""
    coefficients = entries(tensor) / scale(tensor)
    for order in range(tensor.order, tensor.order - 2, -1):
        coefficients = coefficients[indexing.extensions(order, 3)]
    monomials = indexing.sorted_indices(tensor.order - 2, 3)
    upper = coefficients[:, *np.triu_indices(3)] * indexing.orderings(monomials)[:, None]
    return np.ascontiguousarray(upper), np.ascontiguousarray(indexing.exponents(monomials, 3))


def spurious_minima(tensor: Tensor) -> list[SpuriousMinimum]:
    """The isolated local minima of f with f > 0, lowest first. A search: a very shallow one can be missed."""
    unit = normalized(tensor)
    ends = _descend(unit, _seeds(unit))
    heights = in_stacks(unit, ends, _height)
    ends = ends[np.argsort(heights)][2 * np.sort(heights) > _LEAST_RESIDUAL**2]
    found = []
    while len(ends):
        point, ends = ends[0], ends[distance_up_to_sign(ends, ends[0]) > _SAME_POINT]
        at = LocalModel(unit, point)
        curvatures = np.linalg.eigvalsh(_slope_and_curvature(at)[1])
        if curvatures[0] > _LEVEL * max(curvatures[-1], float(_height(at))):
            found.append(
                SpuriousMinimum(
                    point * np.sign(point[np.abs(point) > _SAME_POINT][0]),
                    float(_height(at)) * tensor.norm * tensor.norm,
                    float(np.linalg.svdvals(at.jacobian)[-1]) * tensor.norm,
                )
            )
    return found


def is_local_minimum(tensor: Tensor, point: Array) -> bool:
    """Whether f rises, or stays level, in every direction from about this point."""
    slope, curvature = _slope_and_curvature(LocalModel(normalized(tensor), point))
    curvatures, axes = np.linalg.eigh(curvature)
    # Along a level floor the curvature is only as small as the point is near to the floor.
    level = _IN_MINIMUM * curvatures[-1]
    if level <= 0 or curvatures[0] < -level:
        return False
    return bool(np.linalg.norm(slope @ axes / np.maximum(curvatures, level)) < _IN_MINIMUM)


def _height(at: LocalModel) -> Array:
    return 0.5 * np.sum(at.residual**2, axis=-1)


_MEASURES: dict[str, Callable[[LocalModel], Array]] = {
    "mu": lambda at: at.value,
    "residual": _height,
    "determinant": lambda at: np.linalg.det(at.projected_hessian),
}


def _slope_and_curvature(at: LocalModel) -> tuple[Array, Array]:
    """The gradient and Hessian of f on the sphere, in the tangent basis."""
    order, basis, hessian = at.tensor.order, at.tangent_basis, at.projected_hessian
    residual = basis.mT @ at.residual[..., None]
    curvature = (
        hessian @ hessian
        + (order - 1) * basis.mT @ matrix_derivative(at, at.residual) @ basis
        - (2 * order - 1) * residual @ residual.mT
        - (order - 1) * (residual.mT @ residual) * np.eye(hessian.shape[-1])
    )
    return (hessian @ residual)[..., 0], curvature


def _seeds(unit: Tensor) -> Array:
    """Random points and, on the 2-sphere, every cell of a fine grid that lies below its eight neighbours."""
    count = int(np.clip(_SEARCH_NUMBERS // model_size(unit), 1, _RANDOM_STARTS))
    scattered = random_points(count, unit.dimension, seed=0)
    if unit.dimension != 3:
        return scattered
    # f is even, so three faces of the cube are enough.
    cells = cube_map(_FACE_CELLS)[0].reshape(6, _FACE_CELLS, _FACE_CELLS, 3)[:3]
    heights = field(unit, cells, "residual")
    padded = np.pad(heights, ((0, 0), (1, 1), (1, 1)), constant_values=np.inf)
    lowest = heights > _LEAST_RESIDUAL**2
    for down, across in np.ndindex(3, 3):
        lowest &= heights <= padded[:, down : down + _FACE_CELLS, across : across + _FACE_CELLS]
    return np.concatenate([cells[lowest], scattered])


def _newton_step(at: LocalModel) -> Array:
    """Newton's step for f, with every curvature taken as positive so that it leads downhill."""
    slope, curvature = _slope_and_curvature(at)
    curvatures, axes = np.linalg.eigh(curvature)
    sizes = np.maximum(np.abs(curvatures), _LEAST_RESIDUAL**2)
    return -(at.tangent_basis @ axes @ (axes.mT @ slope[..., None] / sizes[..., None]))[..., 0]


def _descend(unit: Tensor, points: Array) -> Array:
    """Where damped Newton steps come to rest. Each point has its own longest step."""
    heights, reach = in_stacks(unit, points, _height), np.full(len(points), _LONGEST_STEP)
    ends = [points[:0]]
    for _ in range(_DESCENT_STEPS):
        steps = in_stacks(unit, points, _newton_step)
        lengths = np.linalg.norm(steps, axis=1)
        ends.append(normalize((points + steps)[lengths < _ARRIVED]))
        going = (lengths >= _ARRIVED) & (2 * heights > _LEAST_RESIDUAL**2)
        if not going.any():
            break
        points, heights, reach, steps, lengths = (
            array[going] for array in (points, heights, reach, steps, lengths)
        )
        taken = np.minimum(lengths, reach)
        trials = normalize(points + steps * (taken / lengths)[:, None])
        trial_heights = in_stacks(unit, trials, _height)
        # The last steps change f by less than its rounding, so they are taken on trust.
        better = (trial_heights < heights) | (lengths < _SAME_POINT)
        points, heights = np.where(better[:, None], trials, points), np.where(better, trial_heights, heights)
        reach = np.where(better, np.minimum(2 * reach, _LONGEST_STEP), taken / 4)
    return np.concatenate(ends)
