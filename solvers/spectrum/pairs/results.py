"""What `eigenpairs` returns."""

from dataclasses import dataclass
from enum import StrEnum

from solvers.basics.printing import Printable, Printout, vector_text
from solvers.basics.storage import Array
from solvers.basics.wording import counted


class Kind(StrEnum):
    """What μ does at an eigenvector, to second order. Each member equals its string.

    It is "maximum", "minimum" or "saddle", or "degenerate" where μ is flat in some direction.

    >>> import solvers
    >>> pairs = solvers.eigenpairs(solvers.preset("cube")).pairs
    >>> sum(pair.kind == solvers.Kind.SADDLE for pair in pairs)
    6
    """

    MAXIMUM = "maximum"
    MINIMUM = "minimum"
    SADDLE = "saddle"
    DEGENERATE = "degenerate"


_PLURALS = {Kind.MAXIMUM: "maxima", Kind.MINIMUM: "minima", Kind.SADDLE: "saddles"}


class Evidence(StrEnum):
    """How a `Spectrum` is known to be complete. Each member equals its string.

    "exact": proved in exact arithmetic. "certified": every complex pair was enclosed rigorously. "counted": all
    were accounted for, in floating point. "searched": the list may be incomplete.

    >>> import solvers
    >>> solvers.eigenpairs(solvers.preset("cube")).evidence == solvers.Evidence.EXACT == "exact"
    True
    """

    EXACT = "exact"
    CERTIFIED = "certified"
    COUNTED = "counted"
    SEARCHED = "searched"


@dataclass(frozen=True, eq=False, repr=False)
class Eigenpair:
    """An isolated real eigenpair: T xᵐ⁻¹ = λx, with ‖x‖ = 1.

    Attributes:
        value, vector: λ and x.
        kind: a `Kind`, from the projected Hessian.
        gamma: that Hessian's least |eigenvalue|. Newton's method is quadratic where it is positive.
        multiplicity: how many complex pairs meet here, or None where that is unknown.
        shape: what μ does around it, even where `kind` is degenerate: a maximum, a minimum, a saddle, or None
            where that is undecided.

    >>> import solvers
    >>> pair = solvers.eigenpairs(solvers.preset("matrix")).pairs[1]
    >>> round(pair.value, 6), pair.vector.round(6).tolist(), str(pair.kind)
    (2.0, [0.0, 1.0, 0.0], 'saddle')
    """

    value: float
    vector: Array
    kind: Kind
    gamma: float
    multiplicity: int | None
    shape: Kind | None = None

    def __post_init__(self) -> None:
        if self.kind != Kind.DEGENERATE:
            object.__setattr__(self, "shape", self.kind)

    def __repr__(self) -> str:
        return (
            f"Eigenpair(value={self.value:.7g}, vector={vector_text(self.vector)}, kind='{self.kind}', "
            f"gamma={self.gamma:.3g}, multiplicity={self.multiplicity})"
        )


@dataclass(frozen=True, eq=False, repr=False)
class Family:
    """One connected continuum of eigenvectors, with x and −x identified.

    Attributes:
        value: their eigenvalue.
        dimension: 1 for a curve, 2 for a surface, and so on.
        points: some of them, a row each.
        arcs: for a curve with n = 3, its polylines, ready to draw: both x and −x are there.
        shape: what μ does around `points`: a maximum for a ridge, a minimum for a valley, a saddle where it
            both rises and falls, and None where that is undecided or μ is constant.

    >>> import solvers
    >>> ring = solvers.eigenpairs(solvers.preset("rings")).families[0]
    >>> round(ring.value, 6), ring.dimension, str(ring.shape)
    (1.0, 1, 'maximum')
    """

    value: float
    dimension: int
    points: Array
    arcs: tuple[Array, ...] = ()
    shape: Kind | None = None

    def __repr__(self) -> str:
        return f"Family(value={self.value:.7g}, dimension={self.dimension}, {len(self.points):,} points)"


@dataclass(frozen=True, eq=False, repr=False)
class Spectrum(Printable):
    """The real eigenpairs of a tensor: the result of `eigenpairs`. It prints as a table.

    Attributes:
        pairs: each isolated `Eigenpair` once, by descending value, and equal values by descending vector. For
            odd m the sign makes λ positive. For even m, or λ = 0, it makes the first non-zero coordinate so.
        families: each continuum, as a `Family`.
        complete, evidence, explanation: whether that is all, the `Evidence`, and a sentence on it.
        fragile, caveat: whether rounding may change the list, and how. That is the entries' rounding, or for
            exact entries that of a computation which could not be checked.

    >>> from solvers import eigenpairs, t_omega
    >>> spectrum = eigenpairs(t_omega("1/8"))
    >>> len(spectrum.pairs), spectrum.complete, spectrum.caveat
    (4, True, '')
    """

    pairs: tuple[Eigenpair, ...]
    families: tuple[Family, ...]
    evidence: Evidence
    explanation: str
    caveat: str = ""

    @property
    def fragile(self) -> bool:
        """Whether rounding could change the count or a kind."""
        return bool(self.caveat)

    @property
    def complete(self) -> bool:
        return self.evidence != Evidence.SEARCHED

    def _printout(self) -> Printout:
        headings = ("", "λ", "x", "kind", "γ", "multiplicity")
        note = f"{self.explanation}\nFragile. {self.caveat}" if self.fragile else self.explanation
        return Printout(headline(self), headings, ">><<>>", _rows(self), note)


def headline(spectrum: Spectrum) -> str:
    """Such as "1 real eigenpair and 2 families (exact)"."""
    text = counted(len(spectrum.pairs), "real eigenpair")
    if spectrum.families:
        text += f" and {counted(len(spectrum.families), 'family', 'families')}"
    return f"{text} ({spectrum.evidence}{', fragile' * spectrum.fragile})"


def kind_text(item: Eigenpair | Family) -> str:
    """Such as "saddle", "degenerate maximum" or "family of minima"."""
    if isinstance(item, Family):
        return f"family of {_PLURALS[item.shape]}" if item.shape else "family"
    return f"{item.kind} {item.shape}" if item.shape and item.shape != item.kind else str(item.kind)


def _rows(spectrum: Spectrum) -> list[tuple[str, ...]]:
    rows: list[tuple[str, ...]] = [
        (
            str(number),
            f"{pair.value:#.7g}" if pair.value else "0",
            vector_text(pair.vector, " "),
            kind_text(pair),
            f"{pair.gamma:.3g}",
            str(pair.multiplicity or "unknown"),
        )
        for number, pair in enumerate(spectrum.pairs, 1)
    ]
    for family in spectrum.families:
        extent = "a curve" if family.dimension == 1 else f"a continuum of dimension {family.dimension}"
        rows.append(("", f"{family.value:#.7g}" if family.value else "0", extent, kind_text(family), "", ""))
    return rows
