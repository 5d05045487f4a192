"""Order 2: the symmetric matrix problem, in floating point with rigorous error bounds."""

from dataclasses import replace

import numpy as np

from solvers.basics import indexing
from solvers.basics.storage import Array, entries
from solvers.spectrum.pairs.classify import DEGENERATE_GAMMA, EPSILON, ROUNDING, conventional_signs
from solvers.spectrum.pairs.results import Eigenpair, Evidence, Kind, Spectrum
from solvers.spectrum.pairs.subspaces import subspace_family
from solvers.spectrum.rounding.caveats import CROWDED, REACH, UNCHECKED
from solvers.tensors.tensor import Tensor, scale


def matrix_spectrum(tensor: Tensor, noise: float, *, prove: bool = True) -> Spectrum:
    """A pair for each simple eigenvalue, and a family for each repeated one.

    With `prove`, exact arithmetic decides whether close eigenvalues of exact entries are equal.
    """
    size, norm = tensor.dimension, scale(tensor)
    matrix = entries(tensor)[indexing.extensions(2, size)] / norm
    values, columns = np.linalg.eigh(matrix)
    gaps, blur = np.diff(values), noise * np.abs(values).max()
    groups = np.split(np.arange(size), np.flatnonzero(gaps > max(ROUNDING * np.sqrt(size), blur)) + 1)
    apart = _are_apart(matrix, values, columns, groups) and np.abs(entries(tensor)).max() > 1e-290

    evidence, caveat = Evidence.COUNTED, CROWDED * bool(gaps.min() < REACH * blur)
    explanation = (
        f"All {size} eigenvalues were found in floating point; those equal within rounding count as one."
    )
    levels = [(float(values[group].mean()), columns.T[group]) for group in groups]
    levels = [
        (value * norm if abs(value) > EPSILON + blur * (len(rows) > 1) else 0.0, rows) for value, rows in levels
    ]
    if apart and len(groups) == size:
        evidence, explanation = (
            Evidence.CERTIFIED,
            f"Proved complete: all {size} eigenvalues lie in disjoint intervals.",
        )
    elif prove and not noise:
        from solvers.spectrum.exact.eigenspaces import exact_levels
        from solvers.spectrum.exact.modular import has_simple_eigenvalues

        if exact := exact_levels(tensor, levels, apart):
            levels, evidence = exact, Evidence.EXACT
            explanation = "Proved complete, with close eigenvalues told from repeated ones in exact arithmetic."
        elif has_simple_eigenvalues(tensor):
            levels = [(value * norm, row[None]) for value, row in zip(values.tolist(), columns.T, strict=True)]
            explanation = f"All {size} eigenvalues are proved to differ, though some by less than rounding."
        elif len(groups) < size:
            caveat = UNCHECKED

    pairs, families = [], []
    distinct = np.array([value for value, _ in levels])
    steps = np.diff(distinct, prepend=-np.inf, append=np.inf)
    for place, (value, rows) in reversed(list(enumerate(levels))):
        # H_p's eigenvalues are the other eigenvalues, less this one.
        shape = Kind.MAXIMUM if place == len(levels) - 1 else Kind.SADDLE if place else Kind.MINIMUM
        rows = rows * conventional_signs(2, rows, values[: len(rows)])[:, None] + 0.0
        rows.flags.writeable = False
        if len(rows) > 1:
            families.append(
                replace(subspace_family(tensor, value, rows), shape=shape if len(levels) > 1 else None)
            )
        else:
            gamma = float(steps[place : place + 2].min())
            kind = shape if gamma / norm >= DEGENERATE_GAMMA else Kind.DEGENERATE
            pairs.append(Eigenpair(value, rows[0], kind, gamma, 1, shape))
    return Spectrum(tuple(pairs), tuple(families), evidence, explanation, caveat)


def _are_apart(matrix: Array, values: Array, columns: Array, groups: list[np.ndarray]) -> bool:
    """Whether each group surely holds an eigenvalue of its own: one lies within ‖Av − λv‖/‖v‖ of any λ."""
    firsts = [group[0] for group in groups]
    residuals = np.linalg.norm(matrix @ columns[:, firsts] - columns[:, firsts] * values[firsts], axis=0)
    # The second term bounds the rounding of the entries and of the product, as ‖A‖ = 1.
    radii = 2 * (residuals / np.linalg.norm(columns[:, firsts], axis=0) + (len(matrix) + 16) * EPSILON)
    return bool(np.all(np.diff(values[firsts]) > radii[1:] + radii[:-1]))
