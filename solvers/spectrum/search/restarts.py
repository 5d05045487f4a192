"""Eigenpairs from many starts: quick, and with no guarantee that none is missed."""

from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np

from solvers.basics.progress import report
from solvers.basics.storage import Array
from solvers.basics.wording import counted, number
from solvers.kernels.iterate import solve_many
from solvers.methods.local_model import model_size
from solvers.methods.sphere import random_points
from solvers.spectrum.exact.matrix import matrix_spectrum
from solvers.spectrum.pairs.classify import (
    ROUNDING,
    Readings,
    complex_count,
    describe,
    ordered_families,
    passes_index_check,
    take_readings,
)
from solvers.spectrum.pairs.proximity import close_pairs, first_of_each, line_distance, line_key, nudged
from solvers.spectrum.pairs.results import Evidence, Spectrum
from solvers.spectrum.pairs.shapes import with_shapes
from solvers.spectrum.reductions.isotropy import without_constant_part
from solvers.spectrum.reductions.route import reduced_spectrum
from solvers.spectrum.rounding.caveats import CROWDED, REACH, with_caveat
from solvers.spectrum.rounding.precision import entry_noise
from solvers.spectrum.search import continua
from solvers.spectrum.search.circle import search_circle
from solvers.spectrum.search.extremes import STEPS_PER_START, climb
from solvers.spectrum.search.positive import (
    has_no_negative_entry,
    positive_eigenvectors,
    positive_starts,
    with_positive_points,
)
from solvers.spectrum.search.probes import ON_TARGET, on_target
from solvers.tensors.tensor import Tensor, normalized, require_tensor

# Budgets in multiplications, not in seconds, so that a tensor always gives the same list.
_QUICK_WORK, _THOROUGH_WORK = 1e9, 1e10
# A typical run takes this many times m·n steps, and one step costs at least this much.
_STEP_FACTOR, _STEP_OVERHEAD = 2, 300
# The smallest basin of a typical tensor then still draws several starts.
_STARTS_PER_PAIR, _LEAST_STARTS = 24, 256
_QUICK_ROUNDS, _THOROUGH_ROUNDS = 3, 10
# How many clusters of degenerate ends are examined.
_QUICK_CLUSTERS, _THOROUGH_CLUSTERS = 32, 1000
# The quick search has enough probes to follow a few great circles where they are drawn, and else a few.
_DRAWING_PROBES, _QUICK_PROBES = 10_000, 1000
# The thorough search stops once this many rounds in a row have found nothing new.
_QUIET_ROUNDS = 3
# Above this dimension O–NCM from a random start just wanders, so it only polishes what the others find.
_WANDERING_DIMENSION, _POLISHING_STEPS = 40, 60
# Climbing needs no factorisation, and this many multiplications of it cost as much as one of Newton's.
_CLIMBING_RATE, _MOST_CLIMBS = 3, 8000
# Noise leaves the pairs into which it breaks a continuum with γ below this many times itself.
_NOISY_GAMMA = 30
# An end on target is sharp if its γ is above this, at any order.
_FLAT_GAMMA = 1e-4
# Ends whose keys agree to this many places are one. Rounding parts a few copies, which meet again later.
_KEY_PLACES = 12


@dataclass
class _Finds:
    """The distinct eigenvectors of T/‖T‖ found so far.

    At a *sharp* one, H_p is far enough from singular to be sure of a simple eigenvector there. The others
    are *blurred*: degenerate, or part of a continuum.
    """

    unit: Tensor
    noise: float
    sharp: Array = field(init=False)
    blurred: Array = field(init=False)
    readings: Readings = field(init=False)

    def __post_init__(self) -> None:
        self.sharp = self.blurred = np.empty((0, self.unit.dimension))
        self.readings = Readings(np.empty(0), np.empty(0), np.empty((0, self.unit.dimension - 1)))

    def run(self, starts: Array, max_steps: int | None = None) -> None:
        batch = solve_many(self.unit, starts, "oncm", max_steps=max_steps)
        self.add(batch.vectors[batch.converged])

    def seek(self, work: float) -> list[str]:
        """Find what users want first, which Newton's method seldom reaches. Says what was tried."""
        unit = self.unit
        cost = (2 - unit.order % 2) * STEPS_PER_START * (_STEP_OVERHEAD + model_size(unit)) / _CLIMBING_RATE
        count = int(np.clip(work / cost, 2, min(_MOST_CLIMBS, _first_count(unit))))
        ends = climb(unit, random_points(count, unit.dimension, seed=0))
        self.run(
            ends[first_of_each(ends, np.full(len(ends), continua.blur(unit.order, 0) / 5))], _POLISHING_STEPS
        )
        goal = (
            "the largest eigenvalue by climbing"
            if unit.order % 2
            else "the largest and least eigenvalues by climbing and descending"
        )
        tried = [f"{goal} from {counted(count, 'start')}"]
        if has_no_negative_entry(unit):
            starts = positive_starts(unit, work / 4)
            self.add(positive_eigenvectors(unit, starts))
            self.run(np.concatenate([starts[:1], climb(unit, starts)]), _POLISHING_STEPS)
            tried.append(f"positive eigenvectors from {counted(len(starts), 'positive start')}")
        return tried

    def add(self, ends: Array) -> None:
        points = np.concatenate([self.sharp, ends])
        points = points[np.sort(np.unique(line_key(points).round(_KEY_PLACES), return_index=True)[1])]
        readings = take_readings(self.unit, points)
        # Newton's method converges if its next step is well inside the room.
        room = _room(self.unit, readings.gammas)
        is_sharp = readings.residuals + ROUNDING / 4 < readings.gammas * room / 2
        is_sharp &= readings.gammas > _NOISY_GAMMA * self.noise
        rows = np.flatnonzero(is_sharp)
        rows = rows[first_of_each(points[rows], room[rows])]
        self.sharp, self.readings = points[rows], readings.at(rows)
        is_blurred = ~is_sharp & (readings.residuals < on_target(self.noise))
        self.blurred = np.concatenate([self.blurred, points[is_blurred]])

    @property
    def consistent(self) -> bool:
        return len(self.blurred) > 0 or passes_index_check(self.unit.order, self.readings.curvatures)

    def close_starts(self, most: int, seed: int) -> Array:
        """Starts beside the flattest pairs, where a bifurcation leaves others with tiny basins."""
        factors = np.array([0.1, 0.3, 1, 3])
        rows = np.argsort(self.readings.gammas)[: most // (8 * len(factors))]
        distances = np.outer(self.readings.gammas[rows], factors).ravel()
        centres = np.repeat(self.sharp[rows], len(factors), axis=0)
        return nudged(centres, distances, 8, seed).reshape(-1, self.unit.dimension)

    def _unexplained(self) -> Array:
        """The blurred finds, less those that are only a rough copy of a sharp one."""
        keep = np.ones(len(self.blurred), bool)
        gammas = self.readings.gammas
        reach = _room(self.unit, gammas) + ON_TARGET / gammas
        for row in np.flatnonzero(gammas < _FLAT_GAMMA + 2 * _NOISY_GAMMA * self.noise):
            keep &= line_distance(self.blurred, self.sharp[row]) > reach[row]
        return self.blurred[keep]

    def spectrum(
        self, tensor: Tensor, clusters: int, probes: int, explanation: str, finite: bool = False
    ) -> Spectrum:
        """The list, after sorting the blurred finds into pairs and families, within these two budgets."""
        isolated, others = continua.separate(self.unit, self._unexplained(), clusters, self.noise)
        families, strays = continua.families(tensor, others, probes, self.noise, finite)
        isolated = np.concatenate([isolated, strays])
        sharp = self.sharp
        if families:
            # Where curves cross, noise leaves pairs that pass for sharp.
            sharp = continua.clear_of(families, tensor, sharp, self.noise) if self.noise else sharp
            isolated = continua.clear_of(families, tensor, isolated, self.noise)
        vectors = np.concatenate([sharp, isolated])
        pairs = describe(
            tensor,
            vectors,
            [1] * len(sharp) + [None] * len(isolated),
            singular=[False] * len(sharp) + [True] * len(isolated),
            readings=take_readings(self.unit, vectors) if len(self.blurred) else self.readings,
        )
        crowded = self.noise and len(close_pairs(self.sharp, REACH * self.noise / self.readings.gammas))
        return Spectrum(
            pairs, ordered_families(families), Evidence.SEARCHED, explanation, CROWDED * bool(crowded)
        )


def quick_search(tensor: Tensor) -> Spectrum:
    """The pairs and families that a short search finds."""
    noise = entry_noise(require_tensor(tensor))
    spectrum = with_positive_points(tensor, _quick(tensor, noise))
    return with_caveat(with_shapes(tensor, spectrum, noise), noise)


def _quick(tensor: Tensor, noise: float) -> Spectrum:
    if tensor.order == 2:
        found = matrix_spectrum(tensor, noise, prove=False)
        return replace(found, evidence=Evidence.SEARCHED, explanation="Found in floating point.")
    explanation = "Found by a short search, so this list may be partial."
    if tensor.dimension == 2:
        return _reduced(tensor, noise, explanation) or search_circle(tensor, noise, explanation)
    finds = _Finds(normalized(tensor), noise)
    left = budget = _affordable_starts(tensor, _QUICK_WORK)
    count = _first_count(tensor)
    if count > budget:
        finds.seek(_QUICK_WORK / 4)
        left = 3 * budget // 4
    for attempt in range(_QUICK_ROUNDS if left and tensor.dimension <= _WANDERING_DIMENSION else 0):
        count = min(count, left)
        starts = _starts(count, tensor.dimension, attempt)
        finds.run(np.concatenate([starts, finds.close_starts(count, attempt)]) if attempt else starts)
        left, count = left - count, 3 * count
        if finds.consistent or not left:
            break
    # Most continua come from a subspace or a symmetry, which gives them far sooner than probes do.
    flat = len(finds.blurred) or not len(finds.sharp) or finds.readings.gammas.min() ** 2 < _NOISY_GAMMA * noise
    if flat and (reduced := _reduced(tensor, noise, explanation)):
        return reduced
    probes = _DRAWING_PROBES if tensor.dimension == 3 else min(budget // 2, _QUICK_PROBES)
    return finds.spectrum(tensor, min(_QUICK_CLUSTERS, budget // 20 + 1), probes, explanation)


def _reduced(tensor: Tensor, noise: float, explanation: str) -> Spectrum | None:
    found = reduced_spectrum(tensor, noise, _quick) or without_constant_part(tensor, noise, _quick)
    return found and replace(found, evidence=Evidence.SEARCHED, explanation=explanation)


def thorough_search(
    tensor: Tensor, reason: str, hints: Array | None, noise: float, *, finite: bool = False
) -> Spectrum:
    """Pairs and families from a long search, which also starts from `hints`.

    `reason` says why it is needed, and `finite` that there is known to be no continuum.
    """
    finds = _Finds(normalized(tensor), noise)
    budget = _affordable_starts(tensor, _THOROUGH_WORK)
    count = min(4 * _first_count(tensor), max(1, budget // _THOROUGH_ROUNDS))
    rounds = min(_THOROUGH_ROUNDS, budget) if tensor.dimension <= _WANDERING_DIMENSION else 0
    report(0, rounds + 1)
    if hints is not None and len(hints):
        finds.run(hints)
    tried, quiet, used = finds.seek(_THOROUGH_WORK), 0, 0
    report(1, rounds + 1)
    for attempt in range(rounds):
        known = len(finds.sharp)
        starts = random_points(count, tensor.dimension, attempt)
        starts = np.concatenate([starts, finds.close_starts(count // 4, attempt)])
        finds.run(starts)
        used += len(starts)
        quiet = quiet + 1 if len(finds.sharp) == known else 0
        report(attempt + 2, rounds + 1)
        if quiet >= _QUIET_ROUNDS and finds.consistent:
            break
    tried += [f"others by {counted(used, 'Newton restart')}"] * bool(used)

    total = complex_count(tensor.order, tensor.dimension)
    # A search that still finds new pairs when its work is spent has not seen them all.
    verdict = "is" if not finds.consistent else "may be" if quiet >= _QUIET_ROUNDS else "is most likely"
    paths = f"{total:,}" if total < 10**15 else number(total)
    explanation = (
        f"This list {verdict} partial. It is not proved complete, because {reason}. "
        f"A proof would follow {paths} paths, each to an end of its own. "
        f"The search looked for {'; '.join(tried)}."
    )
    explanation += "" if finds.consistent else " The index check shows that there are more."
    return finds.spectrum(tensor, min(_THOROUGH_CLUSTERS, budget // 100 + 1), budget // 2, explanation, finite)


def _room(unit: Tensor, gammas: Array) -> Array:
    """H_p changes by at most about m² per radian, so no other eigenvector lies this near to one with this γ."""
    return gammas / (4 * unit.order**2)


def _first_count(tensor: Tensor) -> int:
    return max(_LEAST_STARTS, _STARTS_PER_PAIR * complex_count(tensor.order, tensor.dimension))


def _affordable_starts(tensor: Tensor, work: float) -> int:
    step = _STEP_OVERHEAD + model_size(tensor) + tensor.dimension**3
    return max(1, int(work / (step * min(200, _STEP_FACTOR * tensor.order * tensor.dimension))))


@lru_cache(maxsize=16)
def _starts(count: int, dimension: int, seed: int) -> Array:
    return random_points(count, dimension, seed)
