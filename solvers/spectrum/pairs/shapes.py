"""What μ does around a degenerate pair or a family, where H_p alone cannot say.

The highest and the lowest μ are sought on small spheres about the point, which hold no other eigenvector. The
smallest sphere on which they stand clear of the noise decides.
"""

from dataclasses import replace

import numpy as np

from solvers.basics.progress import heartbeat
from solvers.basics.storage import Array
from solvers.methods.local_model import LocalModel, local_models, model_size
from solvers.methods.sphere import normalize, random_points, tangent_basis
from solvers.spectrum.pairs.classify import ROUNDING, take_readings
from solvers.spectrum.pairs.proximity import line_distance
from solvers.spectrum.pairs.results import Eigenpair, Family, Kind, Spectrum
from solvers.tensors.tensor import Tensor, normalized

_RADII = (0.002, 0.01, 0.05, 0.2, 0.4)
# A change of μ/‖T‖, and a curvature, that no error in placing a degenerate eigenvector explains.
_CLEAR_CHANGE, _CLEAR_CURVATURE = 1e-13, 1e-5
_RANDOM_STARTS, _MOST_STEPS = 6, 40
_FAMILY_SAMPLES, _FLAT_FAMILY_SAMPLES = 64, 8
# Neighbouring samples of a curve are nearer than this.
_CURVE_GAP = 0.06
# In multiplications. Past it, shapes are left undecided.
_MOST_WORK = 2e9


def with_shapes(tensor: Tensor, spectrum: Spectrum, noise: float) -> Spectrum:
    """The spectrum, with a shape for each pair and family that lacks one, where it can be decided."""
    if all(pair.shape for pair in spectrum.pairs) and not spectrum.families:
        return spectrum
    judge = _Judge(normalized(tensor), spectrum, noise)
    pairs = tuple(pair if pair.shape else replace(pair, shape=judge.pair(pair)) for pair in spectrum.pairs)
    families = tuple(
        replace(family, shape=family.shape or judge.family(family)) for family in spectrum.families
    )
    return replace(spectrum, pairs=pairs, families=families)


class _Judge:
    def __init__(self, unit: Tensor, spectrum: Spectrum, noise: float) -> None:
        self._unit, self._families, self._work = unit, spectrum.families, 0.0
        self._vectors = np.array([pair.vector for pair in spectrum.pairs]).reshape(-1, unit.dimension)
        self._change, self._curvature = _CLEAR_CHANGE + 2 * noise, _CLEAR_CURVATURE + 10 * unit.order * noise

    def pair(self, pair: Eigenpair) -> Kind | None:
        # The index of a maximum or minimum is ±1, and an index has the parity of the multiplicity.
        if pair.multiplicity and pair.multiplicity % 2 == 0:
            return Kind.SADDLE
        curvatures = take_readings(self._unit, pair.vector[None]).curvatures[0]
        clear = self._unit.order * ROUNDING if pair.multiplicity == 1 else self._curvature
        if (curvatures[0] < -clear and curvatures[-1] > clear) or np.abs(curvatures).min() > clear:
            return _shape(curvatures[-1] > 0, curvatures[0] < 0)
        for radius in self._radii(pair.vector, pair):
            low, high = self._range(pair.vector, radius)
            if min(abs(low), abs(high)) > self._change:
                return _shape(high > 0, low < 0)
        return None

    def family(self, family: Family) -> Kind | None:
        across = self._unit.dimension - 1 - family.dimension
        if not across:
            return None
        points = family.points
        if self._unit.order % 2 and not family.value:
            # No sign is preferred here, and μ does the opposite at −x, so it matters whether x is joined to −x.
            points = _joined_to_first(points) if family.dimension == 1 else np.concatenate([points, -points])
        points = points[:: len(points) // _FAMILY_SAMPLES + 1]
        curvatures = take_readings(self._unit, points).curvatures
        rises, falls = curvatures.max() > self._curvature, curvatures.min() < -self._curvature
        flat = points[np.sum(np.abs(curvatures) > self._curvature, axis=1) < across]
        for point in flat[:: len(flat) // _FLAT_FAMILY_SAMPLES + 1]:
            # Along the family μ is level, so only the widest sphere can show that it nowhere rises or falls.
            for radius in [] if rises and falls else self._radii(point, family)[-1:]:
                low, high = self._range(point, radius)
                rises, falls = rises or high > self._change, falls or low < -self._change
        return _shape(rises, falls) if (rises and falls) or self._work < _MOST_WORK else None

    def _radii(self, point: Array, owner: Eigenpair | Family) -> list[float]:
        distances = line_distance(self._vectors, point)
        if isinstance(owner, Eigenpair):
            distances[distances.argmin()] = np.inf
        others = [line_distance(family.points, point) for family in self._families if family is not owner]
        room = min(np.concatenate([distances, *others]).min(initial=np.inf) / 2, _RADII[-1])
        return [*(radius for radius in _RADII if radius < room), room] if room > _RADII[0] / 100 else []

    def _range(self, centre: Array, radius: float) -> tuple[float, float]:
        """The least and the greatest change of μ at this distance, or just enough to show both signs."""
        unit, at = self._unit, LocalModel(self._unit, centre)
        if self._work >= _MOST_WORK:
            return 0.0, 0.0
        curvatures, axes = np.linalg.eigh(at.projected_hessian)
        flattest = axes.T[np.argsort(np.abs(curvatures))[:_RANDOM_STARTS]]
        flat = axes.T[np.abs(curvatures) <= max(self._curvature, np.abs(curvatures).min())]
        bearings = np.concatenate([flattest, random_points(_RANDOM_STARTS, len(flat), seed=0) @ flat])
        # Each bearing is taken both ways, and each of those both climbs and descends.
        points = normalize(centre + radius * np.concatenate([bearings, -bearings] * 2) @ at.tangent_basis.T)
        signs, low, high = np.repeat([1.0, -1.0], len(points) // 2), np.inf, -np.inf
        for _ in range(_MOST_STEPS):
            heartbeat()
            self._work += len(points) * (model_size(unit) + 10 * unit.dimension**3)
            models = list(local_models(unit, points))
            changes = np.concatenate([model.value for model in models]) - at.value
            low, high = min(low, changes.min()), max(high, changes.max())
            if unit.dimension == 2 or min(-low, high) > self._change:
                break
            parts = np.split(signs, np.cumsum([len(model.point) for model in models])[:-1])
            steps = [_step(model, centre, radius, part) for model, part in zip(models, parts, strict=True)]
            moved, gains = (np.concatenate(column) for column in zip(*steps, strict=True))
            going = gains > np.maximum(self._change, np.abs(changes)) / 100
            if not going.any():
                break
            points, signs = moved[going], signs[going]
        return float(low), float(high)


def _step(at: LocalModel, centre: Array, radius: float, signs: Array) -> tuple[Array, Array]:
    """Newton's step within the small sphere, turned uphill or downhill, and about what it changes μ by."""
    inward = normalize(centre @ at.tangent_basis)
    around = at.tangent_basis @ tangent_basis(inward)
    # The small sphere bends toward its centre, which adds the slope in that direction to each curvature.
    bend = np.einsum("ki,kij,kj->k", at.residual, at.tangent_basis, inward) / radius
    curvatures, axes = np.linalg.eigh(around.mT @ at.hessian @ around)
    slopes = (at.residual[:, None] @ around @ axes)[:, 0]
    lengths = slopes / (np.abs(curvatures + bend[:, None]) + 2 * np.abs(slopes) / radius + ROUNDING)
    target = at.point + signs[:, None] * (around @ axes @ lengths[:, :, None])[:, :, 0]
    bearings = normalize(target - np.outer(target @ centre, centre))
    return normalize(centre + radius * bearings), at.tensor.order * np.sum(lengths * slopes, axis=1)


def _joined_to_first(points: Array) -> Array:
    """Those of ±points that a curve on the sphere joins to the first."""
    left, parts = np.concatenate([points[1:], -points]), [points[:1]]
    while len(parts[-1]):
        near = np.any(left @ parts[-1].T > np.cos(_CURVE_GAP), axis=1)
        parts, left = [*parts, left[near]], left[~near]
    return np.concatenate(parts)


def _shape(rises: bool, falls: bool) -> Kind | None:
    if rises and falls:
        return Kind.SADDLE
    return Kind.MINIMUM if rises else Kind.MAXIMUM if falls else None
