"""The choices as a Python program gives and gets them. They are checked as the address's texts are."""

from collections.abc import Mapping
from fractions import Fraction
from numbers import Integral, Real
from typing import Any

import numpy as np
import param

from explorer.state.address import ONLY_FOR, read_choice
from explorer.state.choices import CHOICES, Globes, Numbers, Panels, State
from solvers import Eigenpair, InputError
from solvers.basics.errors import quoted
from solvers.basics.rationals import as_fraction, is_short_decimal
from solvers.tensors.tensor import fingerprint, require_tensor

# The state's name for each. In Python a tensor is given whole, and `view` is a method.
NAMES = {
    "camera" if name == "view" else name: name
    for name in CHOICES
    if name not in {*ONLY_FOR, "lesson", "course", "colours"}
}
# A float this close, relatively, to a decimal of this many digits is that decimal.
_SLIDER_NOISE, _SLIDER_DIGITS = 1e-13, 6


def change_for(values: Mapping[str, Any], current: Mapping[str, Any]) -> dict[str, Any]:
    """The change of state that these values ask for."""
    change = {NAMES[name]: _read(NAMES[name], value) for name, value in values.items() if name != "tensor"}
    if "tensor" in values:
        tensor, subject = require_tensor(values["tensor"]), current["subject"]
        if subject is None or fingerprint(tensor) != fingerprint(subject.base):
            change |= {"tensor": "entries", "entries": tensor, "title": ""}
            # A program that steps through tensors keeps its camera.
            if subject and not change.get("pair"):
                change.setdefault("view", current["view"])
    return change


def value_of(name: str, current: Mapping[str, Any]) -> Any:
    if name == "tensor":
        return current["subject"].base
    value = current[NAMES[name]]
    # A widget takes a float. A fraction stays one only if its float would be read as another.
    if isinstance(value, Fraction) and _omega(float(value)) == value:
        return float(value)
    return value


def _read(name: str, value: Any) -> Any:
    parameter = State.param[name]
    if name == "omega":
        return _omega(value)
    if isinstance(value, str):
        return read_choice(name, value)
    if value is None and parameter.default in (None, ""):
        return parameter.default
    if isinstance(parameter, Globes | Panels) and isinstance(value, list | tuple):
        return read_choice(name, ",".join(map(str, value)))
    if isinstance(parameter, Numbers):
        return read_choice(name, _numbers_text(value, parameter.label))
    if isinstance(value, bool | np.bool_) and isinstance(parameter, param.Boolean):
        return bool(value)
    if isinstance(value, Real) and not isinstance(value, bool) and not isinstance(parameter, param.String):
        return read_choice(name, str(value) if isinstance(value, Integral | Fraction) else repr(float(value)))
    raise InputError(f"The {parameter.label} cannot be {quoted(value)}.")


def _omega(value: Any) -> Fraction:
    """A slider's arithmetic leaves noise in the last digits, as in 0.010000000000000009."""
    exact = as_fraction(value, "ω")
    if not isinstance(value, float) or is_short_decimal(exact):
        return exact
    meant = Fraction(f"{value:.{_SLIDER_DIGITS}g}")
    return meant if abs(meant - exact) <= _SLIDER_NOISE * abs(exact) else Fraction(repr(float(value)))


def _numbers_text(value: Any, label: str) -> str:
    numbers = value.vector if isinstance(value, Eigenpair) else value
    listed = numbers.tolist() if isinstance(numbers, np.ndarray) else numbers
    if not isinstance(listed, list | tuple) or not listed or not all(isinstance(x, Real) for x in listed):
        raise InputError(f"The {label} must be a list of real numbers, not {quoted(value)}.")
    return ",".join(str(x) if isinstance(x, Integral | Fraction) else repr(float(x)) for x in listed)
