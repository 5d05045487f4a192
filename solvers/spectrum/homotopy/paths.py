"""The paths from a random diagonal tensor, at s = 1, to T, at s = 0."""

from functools import partial
from itertools import product

import numpy as np
from numpy.typing import NDArray

from solvers.basics.progress import heartbeat, report
from solvers.basics.storage import Array, entries
from solvers.kernels.threads import core_count, run_chunks
from solvers.spectrum.homotopy.certify import Complex
from solvers.spectrum.homotopy.monomials import MatrixPolynomial
from solvers.spectrum.homotopy.tracker import track
from solvers.tensors.tensor import Tensor, scale

_CHUNK = 16
# Between reports, each core takes this many chunks, or fewer if the tensor has a large table of coefficients.
_CHUNKS_PER_REPORT, _LARGE_TABLE = 16, 4000


class Paths:
    """Rows (x, λ): where each path `starts`, and where it has got to. `stops` holds its last s."""

    def __init__(self, tensor: Tensor, seed: int) -> None:
        order, dimension = tensor.order, tensor.dimension
        diagonal = np.exp(2j * np.pi * np.random.RandomState(seed).random_sample(dimension))
        # With the same norm as the diagonal tensor, neither swamps the other for most of the way.
        matrix = MatrixPolynomial.of(order, dimension, entries(tensor) / scale(tensor) * np.sqrt(dimension))
        self._system = (
            matrix.coefficients,
            matrix.places.astype(np.uint32),
            matrix.recurrence().astype(np.uint32),
            diagonal,
            order,
        )
        self.starts = diagonal_eigenpairs(diagonal, order)
        self.ends, self.stops = self.starts.copy(), np.ones(len(self.starts))

    def track(self, rows: NDArray[np.intp], aim: float) -> None:
        self.ends[rows], self.stops[rows] = self.moved(self.starts[rows], 1, 0, aim)

    def moved(self, points: Complex, start: complex, goal: complex, aim: float) -> tuple[Complex, Array]:
        """Where these points go as s runs straight from `start` to `goal`, and the share of the way left."""
        ends, left = points.copy(), np.empty(len(points))

        def work(ends: Complex, left: Array, begin: int, end: int) -> None:
            track(self._system, ends[begin:end], left[begin:end], complex(start), complex(goal), aim)

        chunks = min(_CHUNKS_PER_REPORT, _CHUNKS_PER_REPORT * _LARGE_TABLE // self._system[0].size + 1)
        block = _CHUNK * chunks * core_count()
        for first in range(0, len(points), block):
            size = min(block, len(points) - first)
            run_chunks(partial(work, ends[first:], left[first:]), size, _CHUNK)
            if start == 1 and len(points) == len(self.starts):
                report(first + size, len(points))
            else:
                heartbeat()
        return ends, left


def diagonal_eigenpairs(diagonal: Complex, order: int) -> Complex:
    """Rows (x, 1): each xᵢ is 0 or solves dᵢ xᵢ^(m−2) = 1, and the first that is not 0 takes one fixed root."""
    dimension = len(diagonal)
    choices = [0, *np.exp(2j * np.pi * np.arange(order - 2) / (order - 2))]
    patterns = [
        (*[0] * first, 1, *rest)
        for first in range(dimension)
        for rest in product(choices, repeat=dimension - first - 1)
    ]
    return np.column_stack([np.array(patterns) * diagonal ** (-1 / (order - 2)), np.ones(len(patterns))])
