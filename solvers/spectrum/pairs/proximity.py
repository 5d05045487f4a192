"""Which of many unit vectors, real or complex, stand for the same line."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from solvers.basics.progress import heartbeat
from solvers.basics.storage import Array
from solvers.methods.sphere import random_points


def line_distance(first: NDArray[Any], second: NDArray[Any]) -> Array:
    """The sine of the angle between the lines through unit vectors. It is a metric, and accurate when small."""
    overlap = np.sum(first * second.conj(), axis=-1, keepdims=True)
    return np.linalg.norm(first - overlap * second, axis=-1)


def line_key(points: NDArray[Any]) -> Array:
    """A number for each line, which changes by less than twice their distance from one line to another."""
    dimension = points.shape[1]
    # Irrational steps, so that no symmetry of a tensor gives two of its eigenvectors the same key.
    steps = np.arange(1, dimension + 1)
    direction = np.sqrt(steps + 0.3) * np.exp(2.4j * steps**1.5)
    return np.abs(np.sum(points * (direction / np.linalg.norm(direction)), axis=1))


def close_pairs(points: NDArray[Any], radii: Array) -> NDArray[np.intp]:
    """Every two rows whose balls of these radii meet, as rows (i, j) with i < j."""
    keys = line_key(points)
    by_key = np.argsort(keys - 2 * radii)
    low, high = (keys - 2 * radii)[by_key], (keys + 2 * radii)[by_key]
    found = [np.empty((0, 2), np.intp)]
    rows = np.arange(len(points))
    for offset in range(1, len(points)):
        rows = rows[rows + offset < len(points)]
        rows = rows[low[rows + offset] <= high[rows]]
        if not len(rows):
            break
        heartbeat()
        first, second = by_key[rows], by_key[rows + offset]
        meet = line_distance(points[first], points[second]) <= radii[first] + radii[second]
        found.append(np.sort(np.column_stack([first[meet], second[meet]]), axis=1))
    return np.concatenate(found)


def first_of_each(points: NDArray[Any], radii: Array) -> NDArray[np.bool_]:
    """Which rows meet no earlier row."""
    keep = np.ones(len(points), bool)
    keep[close_pairs(points, radii)[:, 1]] = False
    return keep


def nudged(points: Array, distances: Array, count: int, seed: int) -> Array:
    """`count` points about each, at its distance, in opposite twos: (points, count, n)."""
    half = random_points(len(points) * (count // 2), points.shape[1], seed)
    half = half.reshape(len(points), count // 2, points.shape[1])
    steps = np.concatenate([half, -half], axis=1)
    steps -= np.sum(steps * points[:, None], axis=2, keepdims=True) * points[:, None]
    moved = points[:, None] + distances[:, None, None] * steps / np.linalg.norm(steps, axis=2, keepdims=True)
    return moved / np.linalg.norm(moved, axis=2, keepdims=True)
