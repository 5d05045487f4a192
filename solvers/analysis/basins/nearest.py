"""The compiled search for the pair or family that an end point belongs to."""

from typing import Any

import numpy as np

from solvers.kernels.compiler.jit import compiled


@compiled
def assign(
    vectors: Any,
    keys: Any,
    windows: Any,
    residuals: Any,
    targets: Any,
    samples: Any,
    labels: Any,
) -> None:
    """Label each vector by the nearest target whose key is within its window, and which is in reach; or −1.

    `targets` holds the catalogue's `TARGET` records, by ascending key. One with no samples is everywhere.
    """
    for row in range(len(vectors)):
        lowest, highest = keys[row] - windows[row], keys[row] + windows[row]
        first, last = 0, len(targets)
        while first < last:
            middle = (first + last) >> 1
            if targets[middle].key < lowest:
                first = middle + 1
            else:
                last = middle
        while last < len(targets) and targets[last].key <= highest:
            last += 1
        label, best = -1, np.inf
        for place in range(first, last):
            target = targets[place]
            reach = min(target.least_reach + target.reach_per_residual * residuals[row], target.most_reach)
            if target.first == target.end:
                label, best = target.label, 0.0
            for sample in range(target.first, target.end):
                minus = plus = 0.0
                for i in range(vectors.shape[1]):
                    mine, theirs = vectors[row, i], samples[sample, i]
                    minus += (mine - theirs) * (mine - theirs)
                    plus += (mine + theirs) * (mine + theirs)
                squared = minus if minus < plus else plus
                if squared < best and squared <= reach * reach:
                    label, best = target.label, squared
                    if last - first == 1:
                        break
        labels[row] = label
