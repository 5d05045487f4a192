"""`eigenpairs`: the choice of a route. Each route is imported only when taken, as some are slow to load.

Every route takes the entries' `noise`, which is 0 for exact entries, and answers for the tensor meant.
"""

from dataclasses import replace

import numpy as np

from solvers.basics.limits import MAX_TRACKED_PAIRS
from solvers.basics.progress import Progress, reporting
from solvers.spectrum.exact.matrix import matrix_spectrum
from solvers.spectrum.exact.rational_form import rational_form
from solvers.spectrum.homotopy.certify import Certifier
from solvers.spectrum.homotopy.macaulay import complex_eigenvectors
from solvers.spectrum.pairs.classify import complex_count
from solvers.spectrum.pairs.proximity import close_pairs
from solvers.spectrum.pairs.results import Evidence, Spectrum
from solvers.spectrum.pairs.shapes import with_shapes
from solvers.spectrum.reductions.isotropy import without_constant_part
from solvers.spectrum.reductions.route import reduced_spectrum
from solvers.spectrum.rounding.caveats import ADRIFT, CROWDED, REACH, with_caveat
from solvers.spectrum.rounding.precision import HALF, entry_noise, is_graded, is_weak_guess
from solvers.spectrum.search.circle import merged_on_circle
from solvers.spectrum.search.positive import with_positive_points
from solvers.spectrum.search.restarts import thorough_search
from solvers.tensors.tensor import Tensor, require_tensor

# Pairs lie well apart if no two come within twice this many radians.
_ROOM = 0.02
_PROOFS = (Evidence.EXACT, Evidence.CERTIFIED)


def eigenpairs(tensor: Tensor, *, progress: Progress | None = None) -> Spectrum:
    """Every real eigenpair of a tensor, with the evidence that the list is whole.

    For n = 2 and n = 3 the answer is exact. Otherwise every complex pair is tracked and certified, or counted
    with its multiplicity. Where that cannot be done, the result of a search comes back with `complete` false
    and an `explanation`. If rounding of the entries has broken a ring or split a multiple pair, the list is
    that of the tensor meant. `fragile` is set wherever such rounding could change it, and `caveat` says how.
    `progress(done, total)` is called now and then during long work, and starts over with each stage of it.

    >>> from solvers import eigenpairs, t_omega
    >>> [pair.multiplicity for pair in eigenpairs(t_omega("1/8")).pairs]
    [1, 2, 2, 2]
    """
    noise = entry_noise(require_tensor(tensor))
    with reporting(progress):
        spectrum, judged_at = _solve(tensor, noise), noise
        if stored := _despite_guess(tensor, noise, spectrum):
            spectrum, judged_at = stored, 0.0
        return with_caveat(with_shapes(tensor, with_positive_points(tensor, spectrum), judged_at), noise)


def _despite_guess(tensor: Tensor, noise: float, meant: Spectrum) -> Spectrum | None:
    """The proved list for the entries as they stand, where only a guess of float16 speaks against it."""
    if noise != HALF or meant.evidence in _PROOFS or (meant.complete and not is_weak_guess(tensor, noise)):
        return None
    if not meant.complete and complex_count(tensor.order, tensor.dimension) > MAX_TRACKED_PAIRS:
        return None
    stored = _solve(tensor, 0.0)
    vectors = np.array([pair.vector for pair in stored.pairs]).reshape(-1, tensor.dimension)
    apart = not len(close_pairs(vectors, np.full(len(vectors), _ROOM)))
    return replace(stored, caveat=CROWDED) if apart and stored.evidence in _PROOFS else None


def _solve(tensor: Tensor, noise: float) -> Spectrum:
    if tensor.dimension > 3:
        return _in_floating_point(tensor, noise)
    from solvers.spectrum.exact.route import exact_spectrum

    form = rational_form(tensor, noise)
    if not noise or _is_plainly_firm(tensor, noise):
        return exact_spectrum(tensor, form) or _in_floating_point(tensor, noise)
    if is_graded(tensor) and (stored := exact_spectrum(tensor, form)):
        return replace(stored, caveat=CROWDED)
    meant = _in_floating_point(tensor, noise)
    # The points into which rounding breaks a curve are slow to isolate, and of no use.
    stored = exact_spectrum(tensor, form, only_with_curve=bool(meant.families))
    if stored and any(pair.gamma * ADRIFT < REACH * noise * tensor.norm for pair in stored.pairs):
        meant = replace(meant, caveat=CROWDED)
    return merged_on_circle(tensor, _better(stored, meant), noise)


def _is_plainly_firm(tensor: Tensor, noise: float) -> bool:
    """Whether no two complex pairs are within the noise's reach of each other, by a quick test for n ≤ 3."""
    if tensor.order == 2:
        return False
    found = Certifier(tensor).enclose(complex_eigenvectors(tensor), find_real=False)
    return bool(found.simple.all() and not found.crowded(noise).any())


def _in_floating_point(tensor: Tensor, noise: float) -> Spectrum:
    if tensor.order == 2:
        return matrix_spectrum(tensor, noise)
    return reduced_spectrum(tensor, noise, _solve, prove=True) or _tracked(tensor, noise)


def _tracked(tensor: Tensor, noise: float) -> Spectrum:
    if complex_count(tensor.order, tensor.dimension) > MAX_TRACKED_PAIRS:
        reason = f"a tensor of this shape has more complex eigenpairs than the limit of {MAX_TRACKED_PAIRS:,}"
        return thorough_search(tensor, reason, None, noise)
    from solvers.spectrum.homotopy.route import homotopy_spectrum

    result = homotopy_spectrum(tensor, noise)
    if isinstance(result, Spectrum):
        return result
    found = without_constant_part(tensor, noise, _solve)
    if found is None:
        found = thorough_search(tensor, result.reason, result.hints, noise, finite=result.finite)
        found = replace(found, caveat=CROWDED) if result.crowded else found
    return _better(result.stored, found)


def _better(stored: Spectrum | None, meant: Spectrum) -> Spectrum:
    """The list for the entries as they stand, with its stronger evidence, unless rounding has changed it."""
    if stored is None:
        return meant
    if meant.complete:
        changed = (len(meant.pairs), len(meant.families)) != (len(stored.pairs), len(stored.families)) or (
            _multiple(meant) != _multiple(stored)
        )
    else:
        changed = bool(meant.families) and (not stored.families or len(meant.pairs) < len(stored.pairs))
    doubt = meant.caveat or CROWDED * bool(meant.families or (meant.complete and _multiple(meant)))
    return meant if changed else replace(stored, caveat=doubt)


def _multiple(spectrum: Spectrum) -> int:
    return sum(pair.multiplicity != 1 for pair in spectrum.pairs)
