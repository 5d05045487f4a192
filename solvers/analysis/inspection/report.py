"""`inspect_pair`: one eigenpair's curvatures, and each method's verdict on it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from solvers.analysis.arguments import check_pairs, check_spectrum, unit_vectors
from solvers.analysis.basins import FAILED, trace_label
from solvers.analysis.inspection.facts import local_facts
from solvers.analysis.inspection.verdicts import Verdict, verdict
from solvers.basics.errors import InputError
from solvers.basics.printing import Printable, Printout, vector_text
from solvers.basics.storage import Array
from solvers.basics.wording import number, rate_text
from solvers.kernels.iterate import solve
from solvers.methods.registry import METHODS, check_settings, method_of
from solvers.methods.settings import Settings, Step
from solvers.methods.sphere import distance_up_to_sign
from solvers.methods.stopping import SHORTEST_STEP, Outcome
from solvers.spectrum.complete import eigenpairs
from solvers.spectrum.pairs.classify import complex_count, describe
from solvers.spectrum.pairs.results import Eigenpair, Evidence, Spectrum, kind_text
from solvers.tensors.tensor import Tensor, require_tensor

# A vector stands for an eigenvector within about 17° of it.
_NEAR = 0.3
# Up to this many complex pairs, finding them all takes a second or so. Past it, the pair is inspected alone.
_QUICK_PAIRS = 1_200
_MOST_CURVATURES = 8


@dataclass(frozen=True, eq=False, repr=False)
class Inspection(Printable):
    """μ's shape at an eigenpair, and who can reach it: the result of `inspect_pair`. It prints as a table.

    Attributes:
        pair: the `Eigenpair`.
        curvatures, directions: the projected Hessian's eigenvalues, ascending, and its eigenvectors as columns.
        verdicts: by the method's name. Each has `reaches` ("yes", "slowly", "no" or "no-guarantee"), a
            `reason`, and a `rate`, the factor on the error at each step. A method that is faster than linear
            has an `order`, and its `rate` is None.

    >>> import solvers
    >>> solvers.inspect_pair(solvers.preset("cube"), [1, 1, 0], methods=["oncm"]).curvatures.round(6).tolist()
    [-0.5, 1.0]
    """

    pair: Eigenpair
    curvatures: Array
    directions: Array
    verdicts: dict[str, Verdict]

    def _printout(self) -> Printout:
        shown = [number(value) for value in self.curvatures]
        if len(shown) > _MOST_CURVATURES:
            shown[_MOST_CURVATURES // 2 : -_MOST_CURVATURES // 2] = ["…"]
        title = (
            f"λ = {number(self.pair.value, 7)} at {vector_text(self.pair.vector)}: "
            f"a {kind_text(self.pair)}{' pair' * (self.pair.shape is None)}, with curvatures {', '.join(shown)}"
        )
        rows = [(name, each.reaches, _speed(each), each.reason) for name, each in self.verdicts.items()]
        return Printout(title, ("method", "reaches", "rate", "reason"), "<<<<", rows)


def _speed(found: Verdict) -> str:
    if found.order is not None:
        return f"order {found.order:.2g}"
    return "" if found.rate is None else rate_text(found.rate)


def inspect_pair(
    tensor: Tensor,
    pair: Eigenpair | ArrayLike,
    *,
    methods: Iterable[str | Step] | None = None,
    spectrum: Spectrum | None = None,
    shift: float | None = None,
    direction: str = "max",
) -> Inspection:
    """The shape of μ at an eigenpair, and whether each method can reach it.

    Args:
        pair: an `Eigenpair`, or a vector within about 17° of an eigenvector.
        methods: by default all that are built in. A step function's verdict is measured, and has its name.
        spectrum: the result of `eigenpairs`, to spare finding it again. Past 1,200 complex pairs, the pair is
            inspected without listing the others.
        tensor, shift, direction: as for `solve`.

    >>> import solvers
    >>> saddle = solvers.inspect_pair(solvers.preset("cube"), [1, 1, 0], methods=["hopm", "oncm"])
    >>> {name: str(verdict.reaches) for name, verdict in saddle.verdicts.items()}
    {'hopm': 'no', 'oncm': 'yes'}
    """
    given = pair.vector if isinstance(pair, Eigenpair) else pair
    vectors = unit_vectors(given, require_tensor(tensor).dimension)
    if len(vectors) != 1:
        raise InputError(f"Expected one eigenpair or one vector, not {len(vectors)}. Inspect them one by one.")
    if isinstance(pair, Eigenpair):
        check_pairs([pair], tensor)
    chosen = _named(METHODS if methods is None else methods, Settings(shift=shift, direction=direction))
    if spectrum is None:
        quick = complex_count(tensor.order, tensor.dimension) <= _QUICK_PAIRS
        spectrum = eigenpairs(tensor) if quick else Spectrum((), (), Evidence.SEARCHED, "")
    spectrum, label, found = _locate(tensor, check_spectrum(spectrum, tensor), vectors[0])
    facts = local_facts(tensor, found)
    verdicts = {name: verdict(tensor, spectrum, label, settings) for name, settings in chosen.items()}
    return Inspection(found, facts.curvatures, facts.directions, verdicts)


def _named(methods: Iterable[str | Step], options: Settings) -> dict[str, Settings]:
    named: dict[str, Settings] = {}
    for method in [methods] if isinstance(methods, str) or not isinstance(methods, Iterable) else methods:
        check_settings(settings := replace(options, method=method))
        name = method if isinstance(method, str) else method_of(settings).title
        named[f"{name} {len(named) + 1}" if name in named else name] = settings
    return named


def _locate(tensor: Tensor, spectrum: Spectrum, vector: Array) -> tuple[Spectrum, int, Eigenpair]:
    """The nearest eigenvector's label and pair, with a spectrum that lists it."""
    gaps = [float(distance_up_to_sign(pair.vector, vector)) for pair in spectrum.pairs]
    gap = min(gaps, default=np.inf)
    if spectrum.families or not spectrum.complete:
        # The damping keeps the run close by.
        settings = Settings("damped-ncm", SHORTEST_STEP)
        trace = solve(tensor, vector, **vars(settings))
        label = trace_label(tensor, spectrum, trace, settings)[0]
        nearer = distance_up_to_sign(trace.vector, vector) < min(gap, _NEAR)
        if trace.outcome == Outcome.CONVERGED and nearer and label not in range(len(gaps)):
            (pair,) = describe(tensor, trace.vector[None], [None], singular=[label != FAILED])
            if label != FAILED:
                return spectrum, label, replace(pair, shape=spectrum.families[label - len(gaps)].shape)
            return replace(spectrum, pairs=(pair, *spectrum.pairs)), 0, pair
    if gap > _NEAR:
        raise InputError(
            f"No eigenvector was found near {vector_text(vector)}. Give a pair from eigenpairs(tensor).pairs."
        )
    return spectrum, gaps.index(gap), spectrum.pairs[gaps.index(gap)]
