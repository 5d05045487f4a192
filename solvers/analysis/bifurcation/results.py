"""What `bifurcation` returns."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from solvers.basics.printing import Printable, Printout
from solvers.basics.storage import Array
from solvers.basics.wording import counted
from solvers.spectrum.pairs.results import Kind


@dataclass(frozen=True, eq=False, repr=False)
class Branch:
    """λ against ascending ω, with one kind throughout. `copies` eigenpairs share it, by symmetry.

    `vectors[copy, i]` is that copy's eigenvector at `omegas[i]`, with a sign that keeps its track unbroken.
    """

    omegas: Array
    values: Array
    kind: Kind
    copies: int
    vectors: Array

    def __repr__(self) -> str:
        span = f"ω from {self.omegas[0]:.6g} to {self.omegas[-1]:.6g}"
        return f"Branch({self.kind}, {span}, {counted(self.copies, 'copy', 'copies')})"


@dataclass(frozen=True)
class Event:
    """Eigenvectors collide: two vanish at a fold, and they pass through each other at a crossing.

    `exact` is ω as a fraction, where a simple one was confirmed.
    """

    omega: float
    exact: Fraction | None
    value: float
    kind: Literal["fold", "crossing"]


@dataclass(frozen=True, eq=False, repr=False)
class Diagram(Printable):
    """The real eigenpairs of T + ωS against ω: the result of `bifurcation`. It prints as a table.

    Attributes:
        branches: each has `omegas`, `values`, a `kind`, the number of `copies` that share it by symmetry, and
            `vectors[copy, i]`.
        events: each has an `omega`, a `kind` ("fold" or "crossing"), a `value`, and `exact`, which is ω as a
            `Fraction` where one was confirmed.
        counts, count_edges: counts[i] real pairs lie strictly between count_edges[i] and count_edges[i + 1].
        complete, explanation: whether the diagram passed its checks, and a sentence on how, or why not.
        flips: for odd m, each ω at which a λ passes through 0, so that the pair is listed by −x from there on.

    >>> import solvers
    >>> diagram = solvers.bifurcation(solvers.t_omega(0), span=(0.12, 0.13))
    >>> [int(count) for count in diagram.counts], diagram.complete
    ([7, 1], True)
    """

    branches: list[Branch]
    events: list[Event]
    count_edges: Array
    counts: NDArray[np.int64]
    complete: bool
    explanation: str
    flips: tuple[float, ...] = ()

    def _printout(self) -> Printout:
        rows = [
            (
                f"{event.omega:z.7g}",
                "" if event.exact is None else str(event.exact),
                event.kind,
                f"{event.value:#.7g}",
                self._change(event.omega),
            )
            for event in self.events
        ]
        title = (
            f"{counted(len(self.branches), 'branch', 'branches')} and {counted(len(self.events), 'event')} "
            f"for ω from {self.count_edges[0]:g} to {self.count_edges[-1]:g} "
            f"({'complete' if self.complete else 'incomplete'})"
        )
        return Printout(title, ("ω", "exactly", "event", "λ", "real pairs"), ">><>>", rows, self.explanation)

    def _change(self, omega: float) -> str:
        """The counts on either side."""
        edge = int(np.searchsorted(self.count_edges, omega))
        return " → ".join(map(str, self.counts[max(edge - 1, 0) : edge + 1]))
