"""The tensor on screen, T + ω S, built from the user's choices."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache, partial
from threading import Lock
from typing import Any, NamedTuple

from cachetools import LRUCache, cached

from explorer.state.choices import SOURCES
from explorer.style.words import omega_text
from solvers import InputError, Tensor, preset, random_tensor, t_omega
from solvers.basics.storage import entries
from solvers.formats.tables.titles import comment_notes
from solvers.polynomials.form import read_form
from solvers.tensors.presets import all_ones, shifted_along
from solvers.tensors.tensor import from_entries, scale

# Where T_ω's eigenpairs collide for n = 3. The slider stops there exactly.
T_OMEGA_STOPS = (Fraction(1, 9), Fraction(1, 8))
T_OMEGA_WINDOW = (Fraction(-3, 20), Fraction(1, 4))
_NAMES = {source: name for name, source in SOURCES.items()}
_MAX_TITLE = 48
# A polynomial of mixed degrees carries the user's consent as a comment, which the box and the address keep.
_HOMOGENIZE = " # homogenize"
# A measured tensor's title ends with its convention, so that an address also restores what μ means.
_TITLE_CONVENTION = re.compile(r" \(([a-z\d-]+)\)$")


@dataclass(frozen=True, eq=False)
class Subject:
    """`tensor` is `base` + `omega` × `direction`. A tensor with no family has no direction.

    A polynomial's own `parameter` takes the place of ω. `notes` say how the polynomial was read.
    `convention` is the one in which `base` was measured, if any.
    """

    tensor: Tensor
    base: Tensor
    direction: Tensor | None
    omega: Fraction
    name: str
    is_t_omega: bool
    parameter: str = ""
    notes: tuple[str, ...] = ()
    convention: str = ""

    @property
    def title(self) -> str:
        if self.is_t_omega or self.parameter:
            return f"{self.name}, {self.parameter or 'ω'} = {omega_text(self.omega)}"
        return f"{self.name} + ωS, ω = {omega_text(self.omega)}" if self.omega else self.name

    @property
    def has_globes(self) -> bool:
        return self.tensor.dimension == 3

    @property
    def stops(self) -> tuple[Fraction, ...]:
        return T_OMEGA_STOPS if self.is_t_omega and self.has_globes else ()

    @property
    def window(self) -> tuple[Fraction, Fraction]:
        """The span of the ω slider: about where ωS rivals T, and doubled until it holds ω."""
        if self.is_t_omega or self.direction is None:
            low, high = T_OMEGA_WINDOW if self.has_globes else (Fraction(0), Fraction(1, 4))
            low, high = (low, high) if self.tensor.dimension < 5 else (low, Fraction(1, 10))
        else:
            digits = math.log10(scale(self.base)) - math.log10(scale(self.direction))
            digits = min(max(digits, -290), 290)
            lead = next(lead for lead in (1, 2, 5, 10) if lead >= 10 ** (digits % 1) - 1e-9)
            high = lead * Fraction(10) ** math.floor(digits)
            low = -high
        while not low <= self.omega <= high:
            low, high = 2 * low or -high, 2 * high
        return low, high


class Typed(NamedTuple):
    """A polynomial as T, or as T + ωS with ω under the name `parameter`."""

    base: Tensor
    direction: Tensor | None
    parameter: str
    notes: tuple[str, ...]


def with_convention(title: str, convention: str) -> str:
    return f"{title or 'Your tensor'} ({convention})" if convention else title


def homogenized(text: str) -> str:
    return text if is_homogenized(text) else text + _HOMOGENIZE


def is_homogenized(text: str) -> bool:
    return text.rstrip().endswith(_HOMOGENIZE)


@cached(LRUCache(64_000_000, getsizeof=lambda read: 2 * entries(read.base).nbytes + 200_000), lock=Lock())
def typed(text: str, dimension: int | None = None, order: int | None = None) -> Typed:
    """Cached, since every move of the ω slider builds the subject anew."""
    form = read_form(text, dimension=dimension, order=order, homogenize=is_homogenized(text))
    tensor = partial(from_entries, form.order, form.dimension, rounded=form.rounded)
    direction = tensor(form.direction) if form.parameter else None
    return Typed(tensor(form.entries), direction, form.parameter, (*form.notes, *comment_notes(text)))


# Each frame of a drag starts from these.
_all_ones = lru_cache(maxsize=32)(all_ones)
_cubes = lru_cache(maxsize=32)(partial(t_omega, 0))


def build_subject(choices: Mapping[str, Any]) -> Subject:
    named = _TITLE_CONVENTION.search(choices["title"]) if choices["tensor"] == "entries" else None
    subject = _family(choices)
    return replace(subject, convention=named[1]) if named else subject


def _family(choices: Mapping[str, Any]) -> Subject:
    source, omega = choices["tensor"], choices["omega"]
    base, name = _base(choices)
    _, direction, parameter, notes = (
        typed(choices["polynomial"]) if source == "polynomial" else Typed(base, None, "", ())
    )
    if direction is not None:
        if choices["along"]:
            raise InputError(f"This polynomial moves with its own parameter, {parameter}. Leave S empty.")
        return Subject(
            shifted_along(base, direction, omega), base, direction, omega, name, False, parameter, notes
        )
    if base.dimension != 3 and source != "t-omega":
        if omega:
            raise InputError(f"Only tensors of dimension 3 can move with ω, and this one has {base.dimension}.")
        return Subject(base, base, None, omega, name, False, notes=notes)
    is_t_omega = source == "t-omega" and not choices["along"]
    if choices["along"]:
        direction, _, letter, _ = typed(choices["along"], base.dimension, base.order)
        if letter:
            raise InputError(f"S cannot have a parameter of its own. Put a number for {letter}.")
        name = "Σxᵢ³" if source == "t-omega" else name
    else:
        direction = _all_ones(base.order, base.dimension)
    return Subject(shifted_along(base, direction, omega), base, direction, omega, name, is_t_omega, notes=notes)


def _base(choices: Mapping[str, Any]) -> tuple[Tensor, str]:
    source, dimension = choices["tensor"], choices["dimension"]
    of_dimension = "" if dimension == 3 else f", n = {dimension}"
    if source == "t-omega":
        return _cubes(dimension), f"T_ω{of_dimension}"
    if source == "random":
        order, seed, kind = choices["order"], choices["seed"], choices["kind"]
        rank = choices["rank"] if kind == "low-rank" else None
        name = {"invariant": "Invariant random", "low-rank": f"Random of rank {rank}"}.get(kind, "Random")
        tensor = random_tensor(order, dimension, seed=seed, kind=kind, rank=rank)
        return tensor, f"{name}, m = {order}{of_dimension}, seed {seed}"
    if source == "polynomial":
        if not choices["polynomial"]:
            raise InputError("There is no polynomial yet. Type μ in the box, such as x^3 + y^3 - 3xyz.")
        return typed(choices["polynomial"]).base, _brief(choices["polynomial"].removesuffix(_HOMOGENIZE))
    if source == "entries":
        if choices["entries"] is None:
            raise InputError("There are no entries yet. Paste a table, open a file, or use the Entries tab.")
        return choices["entries"], _brief(choices["title"] or "Your tensor")
    return preset(source), _NAMES[source]


def _brief(text: str) -> str:
    line = " ".join("".join(char if char.isprintable() else " " for char in text[:400]).split())
    return line if len(line) <= _MAX_TITLE else line[: _MAX_TITLE - 1] + "…"
