"""The diagram as a whole: probe, follow, mark, count, and check the counts against the probes."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial

import numpy as np

from solvers.analysis.bifurcation import seeds
from solvers.analysis.bifurcation.alignment import align
from solvers.analysis.bifurcation.branches import SAME_ANGLE, SAME_VALUE, Piece, branches, pieces
from solvers.analysis.bifurcation.confirmation import confirmed_fraction
from solvers.analysis.bifurcation.marks import Mark
from solvers.analysis.bifurcation.pencil import Pencil
from solvers.analysis.bifurcation.results import Diagram, Event
from solvers.analysis.bifurcation.survey import Survey
from solvers.basics.ambiguity import warn_of
from solvers.basics.errors import InputError, quoted
from solvers.basics.rationals import as_fraction
from solvers.basics.storage import Array
from solvers.spectrum.complete import eigenpairs
from solvers.spectrum.pairs.classify import complex_count
from solvers.spectrum.pairs.results import Kind, Spectrum
from solvers.tensors.presets import all_ones, shifted_along
from solvers.tensors.tensor import Tensor, from_entries, require_tensor

MAX_DIMENSION, MAX_COMPLEX_PAIRS = 12, 600
# The narrowest window, in θ, within which events can still be told from its edges.
_NARROWEST = 1e-8
# A proof costs more with the order, so high orders are given fewer probes.
_PROBES = {2: 7, 3: 7, 4: 7, 5: 5, 6: 4, 7: 3}


def bifurcation(
    tensor: Tensor | str,
    along: Tensor | str | None = None,
    *,
    span: tuple[float, float],
    homogenize: bool = False,
    progress: Callable[[int, int], None] | None = None,
) -> Diagram:
    """The real eigenpairs of T + ωS for ω within `span`, with the folds and crossings at which they collide.

    S is `along`, a tensor or a polynomial. By default it is all ones, so that it adds ω (Σ xᵢ)^m to μ.
    Or `tensor` is the whole family: a polynomial with one letter that has no value and enters linearly, which
    takes the place of ω. `homogenize` is as in `Tensor.from_polynomial`. Calls `progress(done, total)`.

    >>> from solvers import bifurcation
    >>> diagram = bifurcation("a x^2 + k y^2 + 3z^2 + xy + yz; a = 1", span=(0, 4))
    >>> diagram.counts.tolist()
    [3]
    """
    if isinstance(tensor, str):
        from solvers.polynomials.form import read_family  # It loads python-flint, which is slow to import.

        if along is not None:
            raise InputError(
                "A polynomial moves with its own parameter. Leave along out, or give T as a Tensor."
            )
        form = read_family(tensor, homogenize)
        warn_of(form.ambiguity)
        tensor, along = (
            from_entries(form.order, form.dimension, each, rounded=form.rounded)
            for each in (form.entries, form.direction)
        )
    order, dimension = require_tensor(tensor).order, tensor.dimension
    try:
        low, high = () if isinstance(span, str | bytes) else span  # type: ignore[misc]
    except (TypeError, ValueError):
        raise InputError(
            f"The span must be the lowest and the highest ω, such as (0, 0.2), not {quoted(span)}."
        ) from None
    if isinstance(along, str):
        along = Tensor.from_polynomial(along, dimension=dimension, order=order, homogenize=homogenize)
    return diagram(tensor, all_ones(order, dimension) if along is None else along, low, high, progress=progress)


def diagram(
    base: Tensor,
    direction: Tensor,
    low: float,
    high: float,
    *,
    progress: Callable[[int, int], None] | None = None,
) -> Diagram:
    """The real eigenpairs of base + ω direction, for ω from `low` to `high`. Calls progress(done, total)."""
    low, high = float(as_fraction(low, "The lowest ω")), float(as_fraction(high, "The highest ω"))
    pencil = _checked_pencil(require_tensor(base), require_tensor(direction), low, high)
    window = pencil.angle(np.array([low, high]))
    survey = Survey(pencil, window)
    omegas = seeds.probe_omegas(pencil, low, high, _PROBES.get(base.order, 2))
    report = progress or (lambda done, total: None)
    probes = {}
    for done, omega in enumerate(omegas):
        report(done, len(omegas) + 1)
        probes[omega] = spectrum = eigenpairs(shifted_along(base, direction, omega))
        states = np.array([[*pair.vector, pencil.angle(float(omega))] for pair in spectrum.pairs])
        if spectrum.pairs:
            survey.follow_from(seeds.regular(pencil, states))
            survey.add_fixed(states[[pair.kind == Kind.DEGENERATE for pair in spectrum.pairs]])
    report(len(omegas), len(omegas) + 1)
    survey.follow_from(seeds.scattered(pencil, survey.walls))
    survey.switch_branches()
    align(survey, partial(_exact_angle, base, direction, pencil))

    parts = [
        piece
        for curve, marks in zip(survey.curves, survey.marks, strict=True)
        for piece in pieces(curve, [mark.position for mark in marks], window)
    ]
    marked = [mark for marks in survey.marks for mark in marks]
    events = _events(base, direction, pencil, marked, low, high)
    signs = np.sort([mark.state[-1] for mark in marked if mark.kind == "sign"])
    signs = signs[(np.diff(signs, prepend=-np.inf) > SAME_ANGLE) & (window[0] < signs) & (signs < window[1])]
    edges = np.unique([low, high, *(event.omega for event in events)])
    angles = pencil.angle(edges)
    counts = np.array([_count(parts, angle) for angle in (angles[:-1] + angles[1:]) / 2])
    doubt = _doubt(survey, parts, probes)
    checked = f"The branches agree with proved lists of eigenpairs at {len(probes)} values of ω."
    report(len(omegas) + 1, len(omegas) + 1)
    return Diagram(
        branches(pencil, parts, events, low, high),
        events,
        edges,
        counts,
        not doubt,
        doubt or checked,
        tuple(pencil.omega(signs).tolist()),
    )


def _checked_pencil(base: Tensor, direction: Tensor, low: float, high: float) -> Pencil:
    if not low < high:
        raise InputError(f"The range of ω from {low:g} to {high:g} is empty. Put the lower end first.")
    # This refuses an S of another shape, and a window at whose ends the entries would overflow.
    for end in (low, high):
        shifted_along(base, direction, end)
    if base.dimension > MAX_DIMENSION or complex_count(base.order, base.dimension) > MAX_COMPLEX_PAIRS:
        raise InputError(
            f"Order {base.order} with dimension {base.dimension} is past the diagram's limit of dimension "
            f"{MAX_DIMENSION} and {MAX_COMPLEX_PAIRS} complex eigenpairs. Use a smaller order or dimension."
        )
    pencil = Pencil(base, direction, max(abs(low), abs(high)))
    if pencil.angle(high) - pencil.angle(low) < _NARROWEST:
        raise InputError(f"The range of ω from {low!r} to {high!r} is too narrow to resolve. Widen it.")
    return pencil


def _exact_angle(base: Tensor, direction: Tensor, pencil: Pencil, state: Array, error: float) -> float | None:
    omega, beyond = pencil.omega(state[-1] + np.array([0, error])).tolist()
    exact = confirmed_fraction(base, direction, omega, state[:-1], abs(beyond - omega))
    return None if exact is None else float(pencil.angle(float(exact)))


def _count(parts: list[Piece], angle: Array | float) -> int:
    return sum(bool(piece.angles[0] <= angle < piece.angles[1]) for piece in parts)


def _events(
    base: Tensor, direction: Tensor, pencil: Pencil, marks: list[Mark], low: float, high: float
) -> list[Event]:
    """The collisions in the window by ascending ω, with those that would be drawn alike given once."""
    first, last = pencil.angle(low) - SAME_ANGLE, pencil.angle(high) + SAME_ANGLE
    marks = [mark for mark in marks if mark.kind != "sign" and first < mark.state[-1] < last]
    marks.sort(key=lambda mark: mark.state[-1])
    breaks = np.flatnonzero(np.diff([mark.state[-1] for mark in marks]) > SAME_ANGLE) + 1
    events = []
    for group in np.split(np.arange(len(marks)), breaks) if marks else []:
        states = np.array([marks[index].state for index in group])
        states[:, -1] = angle = np.median(states[:, -1])
        omega = float(pencil.omega(angle))
        values = pencil.eigenvalues(states)
        attempts = (confirmed_fraction(base, direction, omega, state[:-1]) for state in states[:3])
        exact = next((fraction for fraction in attempts if fraction is not None), None)
        omega = next((end for end in (low, high) if abs(pencil.angle(end) - angle) < SAME_ANGLE), omega)
        omega = omega if exact is None else min(max(float(exact), low), high)
        same = SAME_VALUE * pencil.size / np.cos(angle)
        here: list[Event] = []
        for index, value in zip(group, values.tolist(), strict=True):
            kind = marks[index].kind
            if not any(event.kind == kind and abs(event.value - value) < same for event in here):
                here.append(Event(omega, exact, value, "fold" if kind == "fold" else "crossing"))
        events += sorted(here, key=lambda event: -event.value)
    return events


def _doubt(survey: Survey, parts: list[Piece], probes: dict[Fraction, Spectrum]) -> str:
    """Why the diagram may lack something, or "" if every check passed."""
    if any(spectrum.families for spectrum in probes.values()):
        return "These tensors have infinitely many eigenvectors. Only isolated ones are drawn and counted."
    if any(pair.kind == Kind.DEGENERATE for spectrum in probes.values() for pair in spectrum.pairs):
        return "Some eigenvectors stay degenerate as ω moves, so branches and collisions may be missing."
    if survey.failures:
        return "A branch could not be followed through a degenerate point, so parts may be missing."
    for omega, spectrum in probes.items():
        if not spectrum.complete:
            return (
                f"The eigenpairs at ω = {float(omega):.4g} could not be proved complete, "
                "so branches may be missing."
            )
        if (count := _count(parts, survey.pencil.angle(float(omega)))) != len(spectrum.pairs):
            return (
                f"At ω = {float(omega):.4g} there are {len(spectrum.pairs)} eigenpairs, "
                f"but {count} were followed."
            )
    for crossing in survey.lone_crossings():
        omega_there = (
            round(float(survey.pencil.omega(crossing[-1]) / survey.pencil.unit), 12) * survey.pencil.unit
        )
        return (
            f"At ω = {omega_there + 0.0:.4g} a branch meets eigenvectors that are not drawn, "
            "most likely a continuum that exists only there."
        )
    return ""
