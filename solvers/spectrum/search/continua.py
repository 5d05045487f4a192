"""Telling degenerate eigenvectors from points of a continuum, in floating point, and tracing the continuum.

Everything here is judgement from samples, never proof.
"""

import numpy as np
from numpy.typing import NDArray

from solvers.basics.storage import Array
from solvers.methods.sphere import random_points
from solvers.spectrum.pairs.classify import ROUNDING, make_family, take_readings
from solvers.spectrum.pairs.proximity import close_pairs, line_distance
from solvers.spectrum.pairs.results import Family
from solvers.spectrum.search.probes import ON_TARGET, on_target, probe, probe_slices
from solvers.tensors.tensor import Tensor, normalized, scale

_PROBES, _FLOOD_PROBES, _FRONTIER_BLOCK = 16, 8, 32
# Probes go this many blurs away.
_PROBE_BLURS, _WIDEST_BLUR = 3, 0.1
# A curve is traced with points at most this far apart, until it has this many.
_SPACING, _MOST_POINTS = 0.03, 6000
# A curve is followed for as long as ‖g‖ is within this many times what counts as 0. If ‖g‖ comes near to that,
# it is a ring that was really broken, and its pieces must not pass for several.
_LOOSE = 20
# This many slices pass by this many points.
_SLICES, _SLICE_CENTRES = 48, 12
# Around a very flat pair, ‖g‖ rises through this range at one of these distances. Off a small closed curve it
# leaps past it.
_FADING, _LADDER = (ON_TARGET, 100 * ON_TARGET), 0.01 * 1.25 ** np.arange(18)
# Along a continuum H_p is zero, up to how well a point of it is placed.
_FLAT = 1e-6


def blur(order: int, noise: float) -> float:
    """How far from a degenerate eigenvector Newton's method may stop: g can be as flat as distance^(m−1)."""
    return max(0.005, 2 * ROUNDING ** (1 / (order - 1)), min(noise ** (1 / (order - 1)), _WIDEST_BLUR))


def separate(unit: Tensor, ends: Array, most: int, noise: float) -> tuple[Array, Array]:
    """From ends at which H_p is singular: one point for each isolated eigenvector, and points of continua.

    Only the `most` largest clusters of ends are probed, with the highest, the lowest and the positive ones.
    """
    if not len(ends):
        return ends, ends
    centres, sizes = _clusters(_flattest_first(unit, ends), blur(unit.order, noise))
    # Every run to an isolated eigenvector joins one cluster, so the largest are the likeliest.
    largest = np.argsort(-sizes, kind="stable")[:most]
    values = take_readings(unit, centres).values
    values = np.abs(values) if unit.order % 2 else values
    positive = np.flatnonzero(np.abs(np.sign(centres.round(8)).sum(axis=1)) == unit.dimension)[:most]
    centres = centres[list(dict.fromkeys([*largest, values.argmax(), values.argmin(), *positive]))]
    if unit.dimension == 2:
        return centres, centres[:0]  # A circle has no smaller continuum, and a constant μ is not searched.
    distance, spread = _PROBE_BLURS * blur(unit.order, noise), np.zeros(len(centres), bool)
    # In a long list most are points of a continuum, which two probes expose.
    for count in (2, _PROBES) if len(centres) > _PROBES else (_PROBES,):
        rows = np.flatnonzero(~spread)
        spread[rows] = probe(unit, centres[rows], distance, count, noise)[1].min(axis=1) < on_target(noise)
    if unit.dimension > 3 and len(rows := np.flatnonzero(~spread)):
        # Probes at one distance may all slide to the flattest direction, past a curve that leaves in another.
        ends, residuals = probe_slices(unit, centres[rows], 2 * distance, _PROBES, 1, noise)
        gaps = line_distance(ends, centres[rows, None])
        spread[rows] = np.any(
            (residuals < on_target(noise)) & (distance < gaps) & (gaps < 3 * distance), axis=1
        )
    return _one_for_each(unit, centres[~spread], noise), centres[spread]


def _one_for_each(unit: Tensor, points: Array, noise: float) -> Array:
    """Ends on either side of one eigenvector can be two blurs apart, and have the same value."""
    points = _flattest_first(unit, points)
    values = np.abs(take_readings(unit, points).values)
    first, second = close_pairs(points, np.full(len(points), blur(unit.order, noise))).T
    return np.delete(points, second[np.abs(values[first] - values[second]) < on_target(noise)], axis=0)


def families(
    tensor: Tensor, points: Array, budget: int, noise: float, finite: bool
) -> tuple[list[Family], Array]:
    """The continua through these points, and those of the points that prove to lie on none.

    Curves are followed; larger continua of one value count as one. If the eigenvectors are known to be
    `finite` in number, what looks like a continuum is one very flat pair.
    """
    found: list[Family] = []
    if not len(points):
        return found, points
    unit, strays = normalized(tensor), [points[:0]]
    values, loose = take_readings(unit, points).values, _LOOSE * on_target(noise)
    if tensor.order % 2:
        points, values = np.where(values[:, None] < -on_target(noise), -points, points), np.abs(values)
    by_value = np.argsort(values)
    levels = np.split(by_value, np.flatnonzero(np.diff(values[by_value]) > loose) + 1)
    for rows in levels:
        level = float(np.median(values[rows]))
        value = level * scale(tensor) if abs(level) > ROUNDING + noise else 0.0
        dimension = 1 if finite else _dimension(unit, points[rows], budget // len(levels), noise)
        cloud = _flood(unit, points[rows], budget // len(levels), loose / 2) if dimension == 1 else None
        if cloud is None and finite:
            strays.append(_flattest_first(unit, points[rows])[:1])
            continue
        if cloud is None:
            found.append(make_family(tensor, value, dimension, points[rows]))
            continue
        seeds, curves = points[np.sort(rows)], []
        for part, arcs in _components(cloud):
            own = np.abs(seeds @ part.T).max(axis=1) > np.cos(_SPACING)
            if finite or (own.any() and _is_flat_pair(unit, part, noise)):
                strays.append(_flattest_first(unit, seeds[own])[:1])
                seeds = seeds[~own]
            else:
                curves.append((part, arcs))
        if curves and np.quantile(take_readings(unit, cloud).residuals, 0.9) > loose / 4:
            strays.append(seeds)
        else:
            found += [make_family(tensor, value, 1, part, arcs) for part, arcs in curves]
    return found, np.concatenate(strays)


def clear_of(found: list[Family], tensor: Tensor, points: Array, noise: float) -> Array:
    """The points that lie on none of these families."""
    values = np.abs(take_readings(normalized(tensor), points).values)
    keep = np.ones(len(points), bool)
    for family in found:
        for row in np.flatnonzero(
            np.abs(values - abs(family.value) / scale(tensor)) < _LOOSE * on_target(noise)
        ):
            keep[row] &= line_distance(family.points, points[row]).min() > _SPACING
    return points[keep]


def _flattest_first(unit: Tensor, ends: Array) -> Array:
    """The flattest end of a cluster is the one nearest to its eigenvector."""
    readings = take_readings(unit, ends)
    return ends[np.lexsort((np.abs(readings.curvatures).prod(axis=1), readings.residuals > ROUNDING))]


def _is_flat_pair(unit: Tensor, cloud: Array, noise: float) -> bool:
    """Whether these points lie close together, in a valley of ‖g‖ that fades out as no curve does."""
    if line_distance(cloud, cloud[0]).max() > _LADDER[-1]:
        return False
    floors = probe(unit, np.tile(cloud[0], (len(_LADDER), 1)), _LADDER, _PROBES, noise)[1].min(axis=1)
    return bool(floors[-1] > on_target(noise) and np.any((floors > _FADING[0]) & (floors < _FADING[1])))


def _clusters(points: Array, radius: float) -> tuple[Array, NDArray[np.int_]]:
    """The first point of each cluster, and how many points it holds."""
    rows, left = np.arange(len(points)), points
    firsts: list[int] = []
    sizes = []
    while len(rows) and len(firsts) < _MOST_POINTS:
        far = np.abs(left @ left[0]) < np.cos(radius)
        firsts.append(rows[0])
        sizes.append(len(far) - np.count_nonzero(far))
        rows, left = rows[far], left[far]
    return points[firsts], np.array(sizes)


def _dimension(unit: Tensor, points: Array, budget: int, noise: float) -> int:
    """That of the largest continuum through these points, some of which may be where continua cross."""
    centres = _a_few(points)
    nullities = np.sum(np.abs(take_readings(unit, centres).curvatures) < _FLAT + 100 * noise, axis=1)
    # H_p can vanish along a smaller set, but only a constant μ has the whole sphere.
    if take_readings(unit, random_points(3, unit.dimension, seed=0)).residuals.max() < on_target(noise):
        return unit.dimension - 1
    nullities = np.clip(nullities, 1, max(1, unit.dimension - 2))
    low, high = 1, int(nullities.max())
    if _SLICES * high.bit_length() > budget:
        return int(np.sort(nullities)[(len(nullities) - 1) // 2])
    # Rounding thickens a flat set, which matters least to slices as far apart as the continuum's size allows.
    distance = max(line_distance(points, points[0]).max() / 2, _PROBE_BLURS * blur(unit.order, noise))
    while low < high:
        middle = (low + high + 1) // 2
        # A slice can come within rounding of a smaller set by chance. But where it truly meets a continuum,
        # many slices nearby do too.
        met = _met_by_slices(unit, centres, distance, middle, noise)
        confirmed = len(met) and len(_met_by_slices(unit, _a_few(met), distance, middle, noise)) > _SLICES / 4
        low, high = (middle, high) if confirmed else (low, middle - 1)
    return low


def _a_few(points: Array) -> Array:
    return points[np.linspace(0, len(points) - 1, _SLICE_CENTRES).astype(int)]


def _met_by_slices(unit: Tensor, centres: Array, distance: float, fixed: int, noise: float) -> Array:
    ends, residuals = probe_slices(unit, centres, distance, _SLICES // len(centres), fixed, noise)
    return ends[residuals < on_target(noise)]


def _flood(unit: Tensor, seeds: Array, budget: int, noise: float) -> Array | None:
    """Evenly spread points of the curves through the seeds, or None if they are too long to follow."""
    cloud = frontier = _clusters(seeds, _SPACING / 2)[0]
    count, behind = min(_FLOOD_PROBES, 2 * unit.dimension), None
    while len(frontier):
        budget -= count * len(frontier)
        if budget < 0 or len(cloud) > _MOST_POINTS:
            return None
        ends, residuals = probe(unit, frontier, _SPACING, count, noise, behind)
        fresh = [
            part[np.abs(part @ cloud.T).max(axis=1, initial=0) < np.cos(_SPACING / 2)]
            for part in np.array_split(ends[residuals < on_target(noise)], len(frontier) // _FRONTIER_BLOCK + 1)
        ]
        parents, frontier = frontier, _clusters(np.concatenate(fresh), _SPACING / 2)[0]
        behind = parents[np.abs(frontier @ parents.T).argmax(axis=1)]
        cloud = np.concatenate([cloud, frontier])
    return cloud


def _components(cloud: Array) -> list[tuple[Array, list[Array]]]:
    """The points and the short segments of each connected part of a curve."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    links = close_pairs(cloud, np.full(len(cloud), 0.8 * _SPACING))
    graph = coo_array((np.ones(len(links)), links.T), shape=(len(cloud),) * 2)
    count, labels = connected_components(graph, directed=False)
    first, second = cloud[links[:, 0]], cloud[links[:, 1]]
    segments = np.stack([first, np.sign(np.sum(first * second, axis=1, keepdims=True)) * second], axis=1)
    return [(cloud[labels == part], list(segments[labels[links[:, 0]] == part])) for part in range(count)]
