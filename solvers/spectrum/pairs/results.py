"""What `eigenpairs` returns."""

from dataclasses import dataclass
from enum import StrEnum

from solvers.basics.printing import Printable, Printout, vector_text
from solvers.basics.storage import Array
from solvers.basics.wording import counted


class Kind(StrEnum):
    MAXIMUM = "maximum"
    MINIMUM = "minimum"
    SADDLE = "saddle"
    DEGENERATE = "degenerate"


_PLURALS = {Kind.MAXIMUM: "maxima", Kind.MINIMUM: "minima", Kind.SADDLE: "saddles"}


class Evidence(StrEnum):
    EXACT = "exact"
    CERTIFIED = "certified"
    COUNTED = "counted"
    SEARCHED = "searched"


@dataclass(frozen=True, eq=False, repr=False)
class Eigenpair:
    """An isolated real eigenpair. `gamma` is the least |eigenvalue| of the projected Hessian.

    `shape` is what μ does around it, even where `kind` is degenerate: a maximum, a minimum, a saddle, or None
    where that is undecided.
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
    """One connected continuum of eigenvectors, with x and −x identified, and sample `points` of it.

    For a curve on the 2-sphere, `arcs` holds it as polylines, ready to draw: both x and −x are there.
    `shape` is what μ does around `points`: a maximum for a ridge, a minimum for a valley, a saddle where it
    both rises and falls, and None where that is undecided or μ is constant.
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
    """The real eigenpairs of a tensor. `explanation` says how they are known, or what is not.

    `caveat` says what rounding may do to the list: that of the entries, or for exact entries that of a
    computation which could not be checked. It is empty if nothing.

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
