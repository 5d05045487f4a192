"""Changing the state. A change is checked whole, then made whole or not at all."""

from collections.abc import Mapping
from dataclasses import astuple
from typing import Any

import numpy as np

from explorer.state.address import read_choice
from explorer.state.choices import CHOICES, GLOBES, MAX_ZOOM, TENSOR_CHOICES, USUAL_GLOBES, State, default_omega
from explorer.state.subject import build_subject, has_other_values
from solvers import InputError
from solvers.analysis.sampling import Camera
from solvers.analysis.slices import Span, lies_in, spanned_by
from solvers.basics.errors import quoted
from solvers.formats.points import read_start
from solvers.methods.formula import Formula
from solvers.methods.sphere import normalize

# The narrowest and the widest that the map may be, in its own units, where the sphere has radius 1.
MAP_WIDTHS = (1e-10, 40.0)


def read_change(texts: Mapping[str, str]) -> dict[str, Any]:
    return {name: read_choice(name, text) for name, text in texts.items() if name in CHOICES}


def reset_to(values: Mapping[str, Any], *kept: str) -> dict[str, Any]:
    """The change to a state that is `values` on top of the defaults, as an address or a lesson gives it."""
    source = values.get("tensor") or _implied_source(values) or State.tensor
    defaults = {name: State.param[name].default for name in CHOICES if name not in kept}
    # None leaves a polynomial's varied constant at the value in its text, and any other ω at 0.
    omega = None if source == "polynomial" else default_omega(source)
    change = defaults | {"tensor": source, "omega": omega} | dict(values)
    if values.get("pair") and "view" not in values:
        change["view"] = None  # Left for `plan`, which turns the globes to the pair.
    return change


def plan(current: Mapping[str, Any], values: Mapping[str, Any]) -> dict[str, Any]:
    """`values` with all that follows from them. Raises InputError if the result would make no sense."""
    change = dict(values)
    if source := _implied_source(change):
        change.setdefault("tensor", source)
    if change.get("omega", 0) is None:
        change["omega"] = default_omega("polynomial")
    moved = {name for name in TENSOR_CHOICES if name in change and _differs(name, change[name], current[name])}
    replaced = moved & {"tensor", "order", "seed", "kind", "rank", "polynomial", "entries"}
    if replaced == {"polynomial"} and has_other_values(current["subject"], change["polynomial"]):
        replaced = set()
    is_new = bool(replaced) or ("dimension" in moved and current["tensor"] != "t-omega")
    if (is_new or "tensor" in values) and "view" not in values:
        change = _fresh_look(current, change) | change
    if is_new:
        omega = default_omega(change.get("tensor", current["tensor"]))
        change = {"omega": omega, "along": "", "vary": "", "pair": None, "step": None} | change
        change = {"slice": None, "draw": False} | change
    if replaced & {"tensor", "polynomial"}:
        change.setdefault("dimension", 3)
    if "dimension" in moved:
        change.setdefault("along", "")
    if "entries" in moved:
        change.setdefault("provenance", ())
    if moved or current["subject"] is None:
        change |= _plan_subject({**current, **change}, omega_given=values.get("omega") is not None)

    subject = change.get("subject", current["subject"])
    if "colours" in values:
        change["given_colours"] = (subject, values["colours"] or ())
    dimension = subject.tensor.dimension
    for name in ("start", "pair"):
        if isinstance(values.get(name), str):
            change[name] = _read_point(State.param[name].label, values[name], dimension)
        elif (point := change.get(name, current[name])) and len(point) != dimension:
            change[name] = None
    change |= _plan_slice({**current, **change}, values, dimension)
    if change.get("view"):
        _check_view(change["view"])
    elif change.get("pair"):
        camera = Camera() if "view" in change else Camera(*current["view"])
        change["view"] = _facing(change["pair"], camera, given_span(change.get("slice", current["slice"])))
    if change.get("map_view"):
        _check_map_view(change["map_view"])
    if "start" in values:
        change.setdefault("step", None)
    if change.keys() & {"own", "globes", "method", "map_versus"}:
        change |= _plan_globes({**current, **change}, change)
    return change


def _plan_subject(choices: Mapping[str, Any], omega_given: bool) -> dict[str, Any]:
    """The subject, and the choices that it puts right: ω and a formula's text hold the same value."""
    subject = build_subject(choices, omega_given)
    change: dict[str, Any] = {"subject": subject}
    if choices["tensor"] == "polynomial":
        change |= {"dimension": subject.tensor.dimension if subject.is_planar else 3, "vary": ""}
    if formula := subject.formula:
        vary = subject.parameter if choices["vary"] or formula.varied else ""
        change |= {"polynomial": formula.text, "omega": subject.omega, "vary": vary}
    return change


def given_span(numbers: tuple[float, ...] | None) -> Span | None:
    """The span that the choice `slice` stands for."""
    return spanned_by(np.reshape(numbers, (3, -1))) if numbers else None


def _plan_slice(choices: Mapping[str, Any], asked: Mapping[str, Any], dimension: int) -> dict[str, Any]:
    """A new slice opens on the usual view, or on its pair. Choosing a pair outside a slice leaves that."""
    numbers, pair = choices["slice"], choices["pair"]
    if isinstance(numbers, str):
        numbers = _read_slice(numbers, dimension)
    span = given_span(numbers) if len(numbers or ()) == 3 * dimension else None
    holds_pair = bool(span and pair and lies_in(span, normalize(np.divide(pair, np.abs(pair).max()))))
    if not span or (asked.get("pair") and "slice" not in asked and not holds_pair):
        numbers = span = None
    if numbers == choices["slice"] and "slice" not in asked:
        return {}
    if dimension <= 3 or "view" in asked or "slice" not in asked:
        return {"slice": numbers}
    faces_pair = pair and (holds_pair or not span)
    return {"slice": numbers, "view": _facing(pair, Camera(), span) if faces_pair else State.view}


def _read_slice(text: str, dimension: int) -> tuple[float, ...]:
    """3n numbers, or three vectors with | between them."""
    if dimension <= 3:
        raise InputError(f"Only a tensor with n > 3 has slices, and this one has n = {dimension}.")
    parts = text.split("|")
    if len(parts) not in (1, 3):
        raise InputError(f"The slice needs three vectors, but {quoted(text)} has {len(parts)}.")
    names = (
        ["slice"] if len(parts) == 1 else [f"slice's {each} vector" for each in ("first", "second", "third")]
    )
    count = 3 * dimension // len(parts)
    return sum((_read_point(name, part, count) for name, part in zip(names, parts, strict=True)), ())


def _fresh_look(current: Mapping[str, Any], change: Mapping[str, Any]) -> dict[str, Any]:
    """Another tensor opens on the whole sphere. Unless a lesson asks for it, it leaves that lesson's settings.

    A change that only reshapes the tensor on show names the view, and so keeps both.
    """
    # A slice that faces its pair has a view that suits no other.
    angles = (State.view if len(current["pair"] or ()) > 3 else current["view"])[:2]
    look: dict[str, Any] = {"view": (*angles, 1.0), "map_view": None, "colours": None}
    if "lesson" not in change:
        look |= {
            name: State.param[name].default for name in (*current.get("set_by_lesson", ()), "set_by_lesson")
        }
    # With no view, the globes turn to the pair.
    return look | {"view": None} if change.get("pair") else look


def _plan_globes(choices: Mapping[str, Any], asked: Mapping[str, Any]) -> dict[str, Any]:
    """Which globes show and which methods run. Without its formula, a method of one's own is dropped."""
    change = {name: choices[name] for name in ("globes", "method", "map_versus")}
    if choices["own"]:
        Formula(choices["own"])
    elif "own" in (asked.get("method"), asked.get("map_versus"), *(asked.get("globes") or ())):
        raise InputError("There is no method of your own yet. Give its formula, such as x - solve(A, g).")
    else:
        change = {
            name: State.param[name].default if value == "own" else value for name, value in change.items()
        }
        change["globes"] = tuple(globe for globe in choices["globes"] or () if globe != "own") or None
    own = ("own",) if choices["own"] else ()
    shown = change["globes"] or (*USUAL_GLOBES, *own)
    wanted = {*USUAL_GLOBES, *own, *shown, change["method"], change["map_versus"]}
    return change | {"shown": shown, "running": tuple(globe for globe in GLOBES.values() if globe in wanted)}


def apply(state: State, values: Mapping[str, Any]) -> None:
    state.param.update(plan(state.param.values(), values))


def _differs(name: str, new: Any, old: Any) -> bool:
    # Tensors that are equal as floats may still differ as fractions.
    return new is not old if name == "entries" else new != old


def _implied_source(values: Mapping[str, Any]) -> str | None:
    return next((name for name in ("polynomial", "entries") if values.get(name)), None)


def _facing(point: tuple[float, ...], camera: Camera, span: Span | None) -> tuple[float, ...]:
    """With no `span`, the slice of a larger tensor follows the pair, which is then its x axis."""
    seen = np.dot(span, point) if span else np.array(point if len(point) == 3 else (1.0, 0.0, 0.0))
    turned = camera.facing(seen) if len(point) > 2 else camera
    return tuple(round(number, 7) for number in astuple(turned))


def _read_point(label: str, text: str, dimension: int) -> tuple[float, ...]:
    try:
        return tuple(read_start(text, dimension).tolist())
    except InputError as error:
        raise InputError(str(error).replace("The start", f"The {label}", 1)) from None


def _check_view(view: tuple[float, ...]) -> None:
    if len(view) != 3 or abs(view[0]) > 360 or abs(view[1]) > 90 or not 1 <= view[2] <= MAX_ZOOM:
        raise InputError(f"The view needs a longitude, a latitude, and a zoom from 1 to {MAX_ZOOM:.0f}.")


def _check_map_view(view: tuple[float, ...]) -> None:
    narrowest, widest = MAP_WIDTHS
    if len(view) != 3 or max(map(abs, view)) > widest or view[2] < narrowest:
        raise InputError(f"The map's view needs a centre x, y and a width from {narrowest} to {widest:g}.")
