"""The state as text: each choice as a word, and all of them as a query string."""

from functools import lru_cache
from typing import Any
from urllib.parse import quote, unquote

import param
from cachetools import LRUCache, cached

from explorer.state.choices import (
    CHOICES,
    GLOBES,
    PANELS,
    Entries,
    Exact,
    Globes,
    Numbers,
    Panels,
    Point,
    Slots,
    State,
    default_omega,
)
from explorer.style.words import omega_text
from solvers import InputError, Tensor
from solvers.basics.errors import quoted
from solvers.basics.rationals import as_fraction, parse_fraction
from solvers.formats import compact
from solvers.tensors.tensor import fingerprint

# Servers and proxies refuse long queries, so longer texts go after the "#", which is never sent to them.
MAX_QUERY_VALUE = 1_500
# Param's own look-up is slow, and each frame of a drag writes every choice.
_PARAMETERS = {name: State.param[name] for name in State.param}

# Choices that mean something only for some sources of the tensor.
ONLY_FOR = {
    "order": {"random"},
    "seed": {"random"},
    "kind": {"random"},
    "rank": {"random"},
    "dimension": {"random", "t-omega", "polynomial"},
    "polynomial": {"polynomial"},
    "vary": {"polynomial"},
    "entries": {"entries"},
    "title": {"entries"},
}


def read_choice(name: str, text: str) -> Any:
    parameter = State.param[name]
    label, word = parameter.label, text.strip()
    if isinstance(parameter, param.String):
        return word
    if isinstance(parameter, param.Selector):
        if word not in parameter.objects:
            raise InputError(f"There is no {label} {quoted(word)}. Choose from {', '.join(parameter.objects)}.")
        return word
    if isinstance(parameter, param.Boolean):
        if word not in ("0", "1"):
            raise InputError(f"The {label} must be 0 or 1, not {quoted(word)}.")
        return word == "1"
    if isinstance(parameter, Exact):
        return as_fraction(word, label)
    if not word and parameter.default is None:
        return None
    if isinstance(parameter, Entries):
        return _decoded(word)
    if isinstance(parameter, Globes):
        return _read_names(word, "globe", ("mu", *GLOBES.values()))
    if isinstance(parameter, Panels):
        names = _read_names(word, "panel", (*PANELS, "none")) if word else ()
        return tuple(name for name in PANELS if name in names)
    if isinstance(parameter, Slots):
        return _read_slots(word)
    if isinstance(parameter, Point):
        return word  # It can be read only once the tensor's dimension is known.
    if isinstance(parameter, Numbers):
        return _read_numbers(word, label)
    return _read_number(word, parameter)


@lru_cache(maxsize=2)
def _decoded(word: str) -> Tensor:
    return compact.decode(word)


def _read_names(word: str, noun: str, known: tuple[str, ...]) -> tuple[str, ...]:
    names = tuple(dict.fromkeys(part.strip() for part in word.split(",")))
    for name in names:
        if name not in known:
            raise InputError(f"There is no {noun} {quoted(name)}. Choose from {', '.join(known)}.")
    return names


def _read_slots(word: str) -> tuple[int, ...]:
    parts = [part.strip() for part in word.split(",")]
    slots = tuple(int(part) for part in parts if part.isdecimal() and len(part) <= 5)
    if len(set(slots)) < len(parts):
        raise InputError(f"The colours must be different whole numbers, as in 2,0,1, not {quoted(word)}.")
    return slots


def _read_numbers(word: str, label: str) -> tuple[float, ...]:
    return tuple(float(as_fraction(part, f"Each number of the {label}")) for part in word.split(",", 4_000))


def _read_number(word: str, parameter: param.Number) -> int | float:
    whole = isinstance(parameter, param.Integer)
    if not parameter.bounds:
        return float(as_fraction(word, f"The {parameter.label}"))
    exact, (low, high), number = parse_fraction(word), parameter.bounds, int if whole else float
    if exact is None or abs(exact) > 1e300 or (whole and exact % 1) or not low <= number(exact) <= high:
        kind = "a whole number " if whole else ""
        raise InputError(f"The {parameter.label} must be {kind}from {low} to {high}, not {quoted(word)}.")
    return number(exact)


def write_choice(name: str, value: Any) -> str:
    parameter = _PARAMETERS[name]
    if value is None:
        return ""
    if isinstance(parameter, Entries):
        return _encoded(value)
    if isinstance(parameter, Globes | Panels | Slots):
        return ",".join(map(str, value)) or "none"
    if isinstance(parameter, Numbers):
        return ",".join(repr(float(number)).removesuffix(".0") for number in value)
    if isinstance(parameter, Exact):
        return omega_text(value).replace("−", "-")
    return str(int(value) if isinstance(value, bool) else value)


@cached(LRUCache(32), key=fingerprint)
def _encoded(tensor: Tensor) -> str:
    """Empty for a tensor that is too large for an address."""
    try:
        return compact.encode(tensor)
    except InputError:
        return ""


def read_address(address: str) -> dict[str, str]:
    """The choices in "?a=1&b=2#c=3". Other keys, such as those that mail programs add, are passed over.

    A raw "+" stays a plus: decoded as a space, x^3+y^3 would silently become the product x^3 y^3.
    """
    fields = (field.partition("=") for field in address.lstrip("?").replace("#", "&").split("&"))
    return {name: unquote(text) for name, _, text in fields if name in CHOICES}


def write_address(state: State) -> tuple[str, str]:
    """The query and the fragment that restore `state`. Defaults are left out."""
    query: list[str] = []
    fragment: list[str] = []
    for name in CHOICES:
        value = getattr(state, name)
        if state.tensor not in ONLY_FOR.get(name, {state.tensor}):
            continue
        if name == "tensor":
            needed = value not in ("polynomial", "entries")
        elif name == "omega":
            needed = state.tensor == "t-omega" or value != default_omega(state.tensor)
            needed &= not (state.subject and state.subject.formula)  # Its text has the value.
        else:
            needed = name in ("order", "seed") or value != _PARAMETERS[name].default
        if needed and (text := quote(write_choice(name, value), safe="/,*()", errors="replace")):
            (query if len(text) <= MAX_QUERY_VALUE else fragment).append(f"{name}={text}")
    return "&".join(query), "&".join(fragment)
