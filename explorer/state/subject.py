"""The tensor on screen, T + ω S, built from the user's choices."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache, partial
from typing import Any, Literal

from explorer.state.choices import SOURCES
from explorer.state.formula import Formula, pattern_of, read_formula, round_above, with_value
from explorer.state.typed import parameter_needs_value, typed
from explorer.style.words import omega_text
from solvers import InputError, Tensor, preset, random_tensor, t_omega
from solvers.methods.local_model import step_work
from solvers.polynomials.names import typeset_name
from solvers.tensors.presets import all_ones, shifted_along
from solvers.tensors.tensor import scale

# Where T_ω's eigenpairs collide for n = 3. The slider stops there exactly.
T_OMEGA_STOPS = (Fraction(1, 9), Fraction(1, 8))
T_OMEGA_WINDOW = (Fraction(-3, 20), Fraction(1, 4))
_NAMES = {source: name for name, source in SOURCES.items()}
_MAX_TITLE = 48
# Four times the work of m = 4, n = 8, whose globes are sharp in a few seconds.
_MOST_WORK = 6_000
# A measured tensor's title ends with its convention, so that an address also restores what μ means.
_TITLE_CONVENTION = re.compile(r" \(([a-z\d-]+)\)$")


@dataclass(frozen=True, eq=False)
class Subject:
    """`tensor` is `base` + `omega` × `direction`. A tensor with no family has no direction.

    A polynomial's own `parameter` takes the place of ω. `notes` say how the polynomial was read.
    `convention` is the one in which `base` was measured, if any. With named constants there is a
    `formula`, whose varied constant is the parameter. If that is not linear, `base` is the tensor itself.
    A polynomial in two coordinates `is_planar`, and may have n = 2 or 3.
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
    formula: Formula | None = None
    is_planar: bool = False

    @property
    def letter(self) -> str:
        """What the slider moves, for the eye."""
        return typeset_name(self.parameter) or "ω"

    @property
    def title(self) -> str:
        if self.formula:
            values = (f"{typeset_name(each.name)} = {omega_text(each.value)}" for each in self.formula.sliders)
            return ", ".join([self.name, *values])
        if self.is_t_omega or self.parameter:
            return f"{self.name}, {self.letter} = {omega_text(self.omega)}"
        return f"{self.name} + ωS, ω = {omega_text(self.omega)}" if self.omega else self.name

    def title_once(self, altered: str) -> str:
        """For a copy that is "reshaped" or "edited". Its slider starts again from 0, so no value is named."""
        return f"{self.name.removesuffix(f', {altered}')}, {altered}"

    @property
    def has_slider(self) -> bool:
        return self.direction is not None or self.formula is not None

    def at(self, omega: Fraction) -> "Subject":
        """With the slider at another value. Raises InputError if a formula means nothing there, as 1/a at 0."""
        if self.formula:
            return _of_formula(self.formula.at(omega), self.is_planar)
        assert self.direction is not None
        return replace(self, tensor=shifted_along(self.base, self.direction, omega), omega=omega)

    def continues(self, other: "Subject") -> bool:
        """Whether sliders alone lead from the one to the other, so that the pairs keep their colours."""
        if self.formula and other.formula:
            shapes = {(each.tensor.order, each.tensor.dimension) for each in (self, other)}
            return self.formula.pattern == other.formula.pattern and len(shapes) == 1
        return self.base == other.base

    @property
    def space(self) -> Literal["circle", "sphere", "slice"]:
        """What a globe of this tensor shows."""
        return "circle" if self.tensor.dimension == 2 else "sphere" if self.tensor.dimension == 3 else "slice"

    @property
    def is_large(self) -> bool:
        """Whether its globes take so long that they are drawn only on request."""
        return step_work(self.tensor) > _MOST_WORK

    @property
    def stops(self) -> tuple[Fraction, ...]:
        return T_OMEGA_STOPS if self.is_t_omega and self.space == "sphere" else ()

    @property
    def window(self) -> tuple[Fraction, Fraction]:
        """The span of the ω slider: about where ωS rivals T, and doubled until it holds ω."""
        if self.formula:
            return self.formula.in_hand.window
        if self.is_t_omega or self.direction is None:
            low, high = T_OMEGA_WINDOW if self.space == "sphere" else (Fraction(0), Fraction(1, 4))
            low, high = (low, high) if self.tensor.dimension < 5 else (low, Fraction(1, 10))
        else:
            high = round_above(math.log10(scale(self.base)) - math.log10(scale(self.direction)))
            low = -high
        while not low <= self.omega <= high:
            low, high = 2 * low or -high, 2 * high
        return low, high


def with_convention(title: str, convention: str) -> str:
    return f"{title or 'Your tensor'} ({convention})" if convention else title


# Each frame of a drag starts from these.
_all_ones = lru_cache(maxsize=32)(all_ones)
_cubes = lru_cache(maxsize=32)(partial(t_omega, 0))


def build_subject(choices: Mapping[str, Any], omega_given: bool = False) -> Subject:
    """A varied constant keeps the value in its polynomial's text, unless `omega_given`."""
    if choices["tensor"] == "polynomial":
        return _of_polynomial(choices, omega_given)
    named = _TITLE_CONVENTION.search(choices["title"]) if choices["tensor"] == "entries" else None
    return replace(_along_s(choices, *_base(choices)), convention=named[1] if named else "")


def has_other_values(subject: Subject | None, text: str) -> bool:
    """Whether `text` is the subject's formula, apart from its constants' values."""
    return bool(subject and subject.formula and subject.formula.pattern == pattern_of(text))


def _of_polynomial(choices: Mapping[str, Any], omega_given: bool) -> Subject:
    text, omega, earlier = choices["polynomial"], choices["omega"], choices["subject"]
    if not text:
        raise InputError("There is no polynomial yet. Type μ in the box, such as x^3 + y^3 - 3xyz.")
    # A drag rewrites the text for each frame, and must not read it whole each time.
    read = None if earlier and earlier.formula and earlier.formula.text == text else typed(text)
    is_planar = read.is_planar if read else earlier.is_planar
    dimension = 2 if is_planar and choices["dimension"] == 2 else None
    if read is None or read.constants:
        text, vary = read.text if read else text, choices["vary"]
        if read and read.parameter:
            if not omega_given:
                raise parameter_needs_value(read)
            text, vary = with_value(text, read.parameter, omega), vary or read.parameter
        formula = read_formula(text, dimension, earlier and earlier.formula).varying(vary)
        subject = _of_formula(formula.at(omega) if omega_given else formula, is_planar)
    else:
        base, direction, parameter, notes, *_ = typed(text, dimension)
        name = _brief(read.typeset)
        if direction is None:
            return replace(_along_s(choices, base, name), notes=notes, is_planar=is_planar)
        tensor = shifted_along(base, direction, omega)
        subject = Subject(tensor, base, direction, omega, name, False, parameter, notes, is_planar=is_planar)
    if choices["along"]:
        raise InputError(f"This polynomial moves with its own parameter, {subject.parameter}. Leave S empty.")
    return subject


def _of_formula(formula: Formula, is_planar: bool) -> Subject:
    (tensor, read), slider = formula.read(), formula.in_hand
    family = (read.base, read.direction, slider.value, _brief(read.typeset))
    return Subject(tensor, *family, False, slider.name, read.notes, formula=formula, is_planar=is_planar)


def _along_s(choices: Mapping[str, Any], base: Tensor, name: str) -> Subject:
    source, omega = choices["tensor"], choices["omega"]
    if base.dimension != 3 and source != "t-omega":
        if omega:
            raise InputError(f"Only tensors of dimension 3 can move with ω, and this one has {base.dimension}.")
        return Subject(base, base, None, omega, name, False)
    is_t_omega = source == "t-omega" and not choices["along"]
    if choices["along"]:
        direction, _, letter, *_ = typed(choices["along"], base.dimension, base.order)
        if letter:
            raise InputError(f"S cannot have a parameter of its own. Put a number for {letter}.")
        name = "Σxᵢ³" if source == "t-omega" else name
    else:
        direction = _all_ones(base.order, base.dimension)
    return Subject(shifted_along(base, direction, omega), base, direction, omega, name, is_t_omega)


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
    if source == "entries":
        if choices["entries"] is None:
            raise InputError("There are no entries yet. Paste a table, open a file, or use the Entries tab.")
        return choices["entries"], _brief(choices["title"] or "Your tensor")
    return preset(source), _NAMES[source]


def _brief(text: str) -> str:
    line = " ".join("".join(char if char.isprintable() else " " for char in text[:400]).split())
    return line if len(line) <= _MAX_TITLE else line[: _MAX_TITLE - 1] + "…"
