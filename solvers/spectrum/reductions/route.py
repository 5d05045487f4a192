"""A tensor's spectrum from that of a smaller one, where there is such a one."""

from collections.abc import Callable

from solvers.spectrum.pairs.results import Spectrum
from solvers.spectrum.reductions.axes import find_symmetry, sweep
from solvers.spectrum.reductions.deflation import deflate, inflate
from solvers.spectrum.rounding.precision import DOUBLE, is_graded, is_plain
from solvers.tensors.tensor import Tensor


def reduced_spectrum(
    tensor: Tensor, noise: float, solve: Callable[[Tensor, float], Spectrum], *, prove: bool = False
) -> Spectrum | None:
    """`solve` is given the smaller tensor and its noise. With `prove`, exact entries are checked exactly."""

    def solved(core: Tensor | float, core_noise: float) -> Spectrum | None:
        return solve(core, core_noise) if isinstance(core, Tensor) else None

    # A core in a computed basis is rounded, even if T is not.
    computed = max(noise, DOUBLE)
    deflation = deflate(tensor, noise)
    if deflation and (noise or deflation.aligned or _least_rank(tensor) <= len(deflation.inside)):
        if prove and not noise:
            from solvers.spectrum.reductions.checking import checked_deflation

            return checked_deflation(tensor, deflation, solve)
        core_noise = noise if deflation.aligned else computed
        return inflate(tensor, deflation, solved(deflation.core, core_noise), core_noise)
    symmetry = find_symmetry(tensor, computed)
    if symmetry and prove and not noise:
        from solvers.spectrum.reductions.checking import checked_symmetry

        return checked_symmetry(tensor, symmetry, solve)
    if symmetry and (not is_graded(tensor) if noise else is_plain(tensor)):
        return sweep(tensor, symmetry, solved(symmetry.core, symmetry.noise))
    return None


def _least_rank(tensor: Tensor) -> int:
    from solvers.spectrum.exact.modular import least_rank

    return least_rank(tensor)
