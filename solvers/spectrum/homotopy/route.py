"""Every complex eigenpair, by following those of a diagonal tensor as it turns into T. For m ≥ 3."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from solvers.basics.storage import Array
from solvers.methods.sphere import normalize
from solvers.spectrum.homotopy.certify import SEPARATION, Certifier, Complex, Enclosures, Mask
from solvers.spectrum.homotopy.paths import Paths
from solvers.spectrum.pairs.classify import complex_count, describe
from solvers.spectrum.pairs.proximity import close_pairs, first_of_each, line_distance
from solvers.spectrum.pairs.results import Evidence, Spectrum
from solvers.spectrum.pairs.subspaces import in_basis
from solvers.spectrum.rounding.caveats import UNCHECKED
from solvers.spectrum.rounding.precision import is_plain
from solvers.tensors.tensor import Tensor, from_unique

# How far predictions may stray: for every path, then for those that failed or ran into another.
_AIMS = (1e-3, 1e-5, 1e-7, 1e-9)
# If careful tracking does not mend them, the ends from further start tensors are pooled with the good ones.
_START_TENSORS = 3
# A careful path that gets this near to T, and still has no simple end, has a singular one.
_NEARLY_THERE = 1e-5
# One singular end settles the matter, so only this many paths are tried again at first.
_FIRST_RETRIES = 64
# Ends this nearly real are worth handing to a search. Those within the second, rounding may make real.
_NEARLY_REAL, _MAYBE_REAL = 0.1, 0.3
# The endgame costs about ten times as much as the path before it.
_MOST_GATHERED = 5000
# A singular end with no other this near is a point of a continuum.
_ALONE = 0.5
# Two endgames must agree. With few paths, this many are tried, as an unlucky start tensor can spoil one.
_ENDGAMES, _CHEAP_ENDGAME = 5, 400

# The distinct ends of all paths, and how many reach each.
Ends = tuple[Complex, NDArray[np.intp]]


@dataclass(frozen=True)
class Shortfall:
    """Why the homotopy settled nothing, and the real points near its ends.

    `crowded` says that rounding may change the real pairs. `stored` is the list for the entries as they
    stand, where only their rounding is in the way. `finite` says that there is surely no continuum.
    """

    reason: str
    hints: Array
    crowded: bool
    stored: Spectrum | None
    finite: bool


def homotopy_spectrum(tensor: Tensor, noise: float = 0.0) -> Spectrum | Shortfall:
    """The spectrum, in which pairs that only the entries' `noise` keeps apart count as one."""
    total = complex_count(tensor.order, tensor.dimension)
    certifier = Certifier(tensor)
    pool, stored = np.empty((0, tensor.dimension), complex), None
    for seed in range(_START_TENSORS):
        paths = Paths(tensor, seed)
        own, singular = _follow(paths, certifier)
        ends = certifier.enclose(np.concatenate([pool, own.vectors])) if len(pool) else own
        simple = np.flatnonzero(ends.simple)
        simple = simple[first_of_each(ends.vectors[simple], SEPARATION * ends.errors[simple])]
        pool = ends.vectors[simple]
        if len(pool) == total:
            ends = ends if len(ends.vectors) == total else certifier.enclose(pool)
            stored = _spectrum(tensor, ends)
        if singular or stored:
            break
    imaginary = np.linalg.norm(ends.vectors.imag, axis=1)
    crowded = bool(noise and np.any(ends.crowded(noise) & (imaginary < _MAYBE_REAL)))
    if stored and not crowded:
        return stored
    counted, finite = (_counted(tensor, paths, own, noise), False) if noise else _checked(tensor, paths, own)
    if counted:
        return counted
    if stored:
        reason = "rounding leaves some eigenpairs multiple, nearly so, or not isolated"
    else:
        doubt = "are multiple, or nearly so" if finite else "are multiple, nearly so, or not isolated"
        cause = doubt if singular else "could not be reached"
        reason = f"{total - len(pool):,} of the {total:,} complex eigenpairs {cause}"
    return Shortfall(reason, normalize(ends.vectors[imaginary < _NEARLY_REAL].real), crowded, stored, finite)


def _spectrum(tensor: Tensor, ends: Enclosures) -> Spectrum:
    """From as many distinct simple ends as a tensor can have, which leaves room for no other eigenpair."""
    vectors, total = normalize(ends.vectors[ends.real].real), len(ends.vectors)
    pairs = describe(tensor, vectors, [1] * len(vectors))
    if ends.prove_distinct():
        sentence = f"Proved complete: all {total:,} complex eigenpairs are enclosed by interval arithmetic."
        return Spectrum(pairs, (), Evidence.CERTIFIED, sentence)
    sentence = (
        f"All {total:,} complex eigenpairs were reached in floating point, but some too roughly for a proof."
    )
    return Spectrum(pairs, (), Evidence.COUNTED, sentence)


def _checked(tensor: Tensor, paths: Paths, ends: Enclosures) -> tuple[Spectrum | None, bool]:
    """The spectrum of exact entries with multiple or close pairs, and whether there is surely no continuum.

    Floating point cannot tell a multiple pair from a cluster, and small entries can make clusters of any size.
    """
    from solvers.spectrum.exact.finite import MOST_COUNTED, finite_spectrum, multiplicities
    from solvers.spectrum.exact.rational_form import rational_form

    if len(ends.vectors) > MOST_COUNTED:
        counted = _counted(tensor, paths, ends, 0.0) if is_plain(tensor) else None
        return counted and replace(counted, caveat=UNCHECKED), False
    form = rational_form(tensor)
    if not (expected := multiplicities(form)):
        return None, False
    counted = _counted(tensor, paths, ends, 0.0, expected) if expected[-1] > 1 else None
    return counted or finite_spectrum(tensor, form), True


def _counted(
    tensor: Tensor, paths: Paths, ends: Enclosures, noise: float, expected: list[int] | None = None
) -> Spectrum | None:
    """The spectrum, if every path ends at an isolated pair, with the multiplicities `expected` of them."""
    from solvers.spectrum.homotopy.endgame import gather, same_end

    found: list[Ends] = []
    total, turn, turned = len(ends.vectors), np.eye(tensor.dimension), tensor
    # Paths may meet on a continuum too, but at a point that moves with the start tensor and the axes.
    for attempt in range(_ENDGAMES if total <= _CHEAP_ENDGAME else 3):
        if attempt:
            turn = np.linalg.qr(np.random.RandomState(attempt).standard_normal(turn.shape))[0]
            turned = from_unique(tensor.order, tensor.dimension, in_basis(tensor, turn))
            paths = Paths(turned, _START_TENSORS + attempt)
            ends = _follow(paths, Certifier(turned))[0]
        doubtful = ~ends.simple
        if doubtful.sum() <= _MOST_GATHERED:
            doubtful |= ends.crowded(noise)
        if not 1 < doubtful.sum() <= _MOST_GATHERED or _has_lone_singular_end(paths, ends, doubtful):
            return None
        if not (gathered := gather(paths, np.flatnonzero(doubtful), Certifier(turned), noise)):
            if not found and total > _CHEAP_ENDGAME:
                return None
            continue
        vectors = np.concatenate([ends.vectors[~doubtful], gathered[0].vectors]) @ turn
        counts = np.concatenate([np.ones(total - doubtful.sum(), np.intp), gathered[1]])
        if expected and sorted(counts.tolist()) != expected:
            return None
        if any(_agree((vectors, counts), other, same_end(noise)) for other in found):
            break
        found.append((vectors, counts))
    else:
        return None

    pivots = vectors[np.arange(len(vectors)), np.abs(vectors).argmax(axis=1), None]
    vectors = vectors * np.abs(pivots) / pivots
    real = np.linalg.norm(vectors.imag, axis=1) < same_end(noise)
    pairs = describe(tensor, normalize(vectors[real].real), counts[real].tolist(), noise=noise)
    sentence = (
        f"All {counts.sum():,} complex eigenpairs were reached in floating point, from two start tensors. "
        f"Paths that end together{', to within rounding,' * bool(noise)} count as one multiple pair."
        f"{' Exact arithmetic modulo a prime gives the same multiplicities.' * bool(expected)}"
    )
    return Spectrum(pairs, (), Evidence.COUNTED, sentence)


def _has_lone_singular_end(paths: Paths, ends: Enclosures, doubtful: Mask) -> bool:
    singular, others = np.flatnonzero(~ends.simple & (paths.stops < _NEARLY_THERE)), ends.vectors[doubtful]
    return any(
        np.sum(line_distance(others, ends.vectors[row]) < _ALONE) < 2 for row in singular[:_FIRST_RETRIES]
    )


def _agree(first: Ends, second: Ends, distance: float) -> bool:
    vectors, counts = (np.concatenate(column) for column in zip(first, second, strict=True))
    links = close_pairs(vectors, np.full(len(vectors), distance))
    paired = np.all(np.bincount(links.ravel(), minlength=len(vectors)) == 1)
    return bool(paired and np.all(counts[links[:, 0]] == counts[links[:, 1]]))


def _follow(paths: Paths, certifier: Certifier) -> tuple[Enclosures, bool]:
    """The ends of all paths, and whether one of them is singular."""
    paths.track(np.arange(len(paths.ends)), _AIMS[0])
    ends = certifier.enclose(paths.ends[:, :-1])
    for aim in _AIMS[1:]:
        failed = ~ends.simple
        simple = np.flatnonzero(~failed)
        collided = simple[np.unique(close_pairs(ends.vectors[simple], SEPARATION * ends.errors[simple]))]
        retries = np.flatnonzero(failed)[: _FIRST_RETRIES if aim == _AIMS[1] else None]
        if not len(retries) + len(collided):
            break
        paths.track(np.concatenate([retries, collided]), aim)
        ends = certifier.enclose(paths.ends[:, :-1])
        if np.any(~ends.simple[retries] & (paths.stops[retries] < _NEARLY_THERE)):
            return ends, True
    return ends, False
