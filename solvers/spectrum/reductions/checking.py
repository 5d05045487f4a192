"""Holding a reduction of exact entries to exact arithmetic.

Subspaces and symmetries are found in floating point, and the smaller tensor is rounded by its change of basis.
Either could hide pairs that lie close.
"""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

import numpy as np
from flint import fmpq, fmpq_mat, fmpz_mpoly_ctx

from solvers.basics import indexing
from solvers.basics.progress import heartbeat
from solvers.basics.storage import Array
from solvers.spectrum.exact.finite import MOST_COUNTED, Rows, finite_spectrum
from solvers.spectrum.exact.modular import MOST_NUMBERS
from solvers.spectrum.exact.rational_form import rational_form
from solvers.spectrum.pairs.classify import ZERO_VALUE, complex_count
from solvers.spectrum.pairs.results import Evidence, Spectrum
from solvers.spectrum.reductions.axes import Symmetry, slice_along, sweep
from solvers.spectrum.reductions.deflation import Deflation, inflate
from solvers.spectrum.rounding.caveats import UNCHECKED, with_caveat
from solvers.spectrum.rounding.precision import DOUBLE, exact_values, from_fractions
from solvers.tensors.tensor import Tensor

# The largest denominator that is sought in the matrix that projects onto a subspace of symmetry.
_LARGEST_DENOMINATOR = 10**6

Solve = Callable[[Tensor, float], Spectrum]


def checked_deflation(tensor: Tensor, deflation: Deflation, solve: Solve) -> Spectrum:
    """T's spectrum. The rank is taken to be checked, if the fibres are few enough for that."""
    places = indexing.extensions(tensor.order, tensor.dimension)
    noise, core = 0.0 if deflation.aligned else DOUBLE, None
    if isinstance(deflation.core, Tensor):
        core = solve(deflation.core, noise)
        # Whether λ is 0 or only small decides between a family and a pair.
        values = [pair.value for pair in core.pairs] + [
            family.value for family in core.families if family.value
        ]
        tiny = any(abs(value) <= ZERO_VALUE * tensor.norm for value in values)
        if _is_in_doubt(core, noise) or (tiny and (noise or core.evidence != Evidence.EXACT)):
            exact = None
            if deflation.aligned:
                exact = finite_spectrum(deflation.core, rational_form(deflation.core))
            elif (
                places.size <= MOST_NUMBERS
                and complex_count(tensor.order, len(deflation.inside)) <= MOST_COUNTED
            ):
                rational = np.array([fmpq(*value.as_integer_ratio()) for value in exact_values(tensor)])
                span = _row_space(fmpq_mat(rational[places].tolist()))
                exact = finite_spectrum(deflation.core, rational_form(tensor), span, deflation.inside)
            core, noise = (exact, 0.0) if exact else (replace(core, caveat=UNCHECKED), noise)
    found = inflate(tensor, deflation, core, noise)
    return found if deflation.aligned or places.size <= MOST_NUMBERS else replace(found, caveat=UNCHECKED)


def checked_symmetry(tensor: Tensor, symmetry: Symmetry, solve: Solve) -> Spectrum | None:
    """T's spectrum, or None unless the symmetry holds exactly, in a subspace that short fractions span."""
    rounded = [
        Fraction(entry).limit_denominator(_LARGEST_DENOMINATOR)
        for entry in (symmetry.turning.T @ symmetry.turning).flat
    ]
    projector = fmpq_mat(
        tensor.dimension, tensor.dimension, [fmpq(*entry.as_integer_ratio()) for entry in rounded]
    )
    if projector * projector != projector or not _is_unchanged_by_turns(
        tensor, turning := _row_space(projector)
    ):
        return None
    if not isinstance(symmetry.core, Tensor):
        return sweep(tensor, replace(symmetry, noise=0.0), None)

    span = turning[:1] + _row_space(projector**0 - projector)
    basis = _orthonormal(span)
    if np.count_nonzero(basis) == len(basis):
        indices = np.abs(basis).argmax(axis=1)[indexing.sorted_indices(tensor.order, len(basis))]
        values = np.array(exact_values(tensor))[indexing.ranks(indices, tensor.dimension)]
        core, noise = from_fractions(tensor.order, len(basis), values.tolist()), 0.0
    else:
        core, noise = slice_along(tensor, basis), symmetry.noise
    found = solve(core, noise)
    if _is_in_doubt(found, noise):
        exact = finite_spectrum(core, rational_form(tensor), span, basis)
        found, noise = (exact, 0.0) if exact else (replace(found, caveat=UNCHECKED), noise)
    return sweep(tensor, Symmetry(_orthonormal(turning), basis[1:], core, noise), found)


def _is_in_doubt(core: Spectrum, noise: float) -> bool:
    return bool(noise) and (not core.complete or with_caveat(core, noise).fragile)


def _is_unchanged_by_turns(tensor: Tensor, rows: Rows) -> bool:
    """The turns from the first row toward each other row generate all turns within their span."""
    ring = fmpz_mpoly_ctx.get(("x", tensor.dimension), "lex")
    mu = ring.from_dict(rational_form(tensor).coefficients)
    parts, slopes = [], []
    for row in rows:
        heartbeat()
        parts.append(sum(weight * ring.gen(axis) for axis, weight in enumerate(row) if weight))
        slopes.append(sum(weight * mu.derivative(axis) for axis, weight in enumerate(row) if weight))
    return all(parts[0] * slope == part * slopes[0] for part, slope in zip(parts, slopes, strict=True))


def _row_space(matrix: fmpq_mat) -> Rows:
    reduced, rank = matrix.rref()
    return [[int(entry) for entry in row] for row in reduced.numer_denom()[0].tolist()[:rank]]


def _orthonormal(rows: Rows) -> Array:
    """Gram and Schmidt's basis, whose first row is along the first of these."""
    columns, triangle = np.linalg.qr(
        np.array([[entry / max(map(abs, row)) for entry in row] for row in rows]).T
    )
    return (columns * np.sign(triangle.diagonal())).T
