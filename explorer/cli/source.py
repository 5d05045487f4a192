"""From SOURCE and its options to a tensor."""

import os
import re
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import partial
from pathlib import Path
from typing import Any

from explorer.cli import COMMANDS
from explorer.cli.terminal import progress_bar, warn
from solvers.basics.errors import PURPOSES, ChoiceNeeded, InputError, quoted
from solvers.basics.limits import MAX_FILE_BYTES
from solvers.basics.rationals import as_fraction, fraction_text
from solvers.formats.common.options import Reading
from solvers.polynomials.formula import plain_formula
from solvers.polynomials.outline import homogenized
from solvers.tensors.presets import DEFAULT_OMEGA, PRESETS, preset, random_tensor, t_omega
from solvers.tensors.tensor import Tensor

DEFAULT_ORDER, DEFAULT_DIMENSION, DEFAULT_SEED = 4, 3, 1
# Past these, the page is handed the tensor itself and not its name.
_MAX_ADDRESS_DIMENSION, _MAX_ADDRESS_POLYNOMIAL, _MAX_ADDRESS_FAMILY = 10, 500, 10_000

# These names win over a file. Any other preset yields to one, so that a new preset hides nobody's data.
_RESERVED = ("t-omega", "random", "kofidis-regalia", "kolda-mayo", "motzkin", "quartic-differences")
_READING_OPTIONS = ("variable", "convention", "crystal", "symmetrize", "dimension", "homogenize", "omega")
_APPLIES_TO = {
    "omega": "t-omega or a polynomial with a parameter",
    "homogenize": "a polynomial",
    "order": "random",
    "dimension": "t-omega, random, a polynomial or a table",
    "seed": "random",
    "variable": "a .mat, .npz or .xlsx file",
    "convention": "measured numbers, samples or a sparse .tns file",
    "crystal": "elastic constants",
    "symmetrize": "an array or a table",
}
_FILE_NAME = re.compile(r"\.[A-Za-z]{3,4}\d?$|[A-Za-z.~][/\\][A-Za-z]|^[/\\~]")
_FORMULA = re.compile(r"[\^{=*\n]|\\(?:[dt]?frac|sqrt|cdot)")
# One word, with a letter that no polynomial has.
_NAME = re.compile(r"(?=.*[a-df-wA-DF-W])[\w\s–-]+")


@dataclass(frozen=True)
class Source:
    """`address` names the tensor to the page, or is empty if it cannot. `notes` say how a file was read."""

    tensor: Tensor
    name: str
    address: dict[str, str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    convention: str = ""

    @property
    def title(self) -> str:
        """The name for the page, which also tells it what μ means."""
        from explorer.state.subject import with_convention

        return with_convention(self.name, self.convention)

    @property
    def heading(self) -> str:
        return f"{self.name}: order {self.tensor.order}, dimension {self.tensor.dimension}"


def read_source(text: str, *, slider: bool = False, **options: Any) -> Source:
    """A preset, a file, "-" for standard input, or text as it would be pasted on the page.

    With a `slider`, a polynomial's parameter needs no value, and starts at 0.
    """
    given = {name: value for name, value in options.items() if value is not None and value is not False}
    if text == "t-omega":
        return _t_omega(**_only(given, text, "omega", "dimension"))
    if text == "random":
        return _random(**_only(given, text, "order", "dimension", "seed"))
    # Unlike pathlib's, these take a polynomial that is too long for a file's name.
    if text in PRESETS and (text in _RESERVED or not os.path.isfile(text)):  # noqa: PTH113
        _only(given, text)
        return Source(preset(text), PRESETS[text].title, {"tensor": text})
    from solvers.formats.reading import read_bytes, read_path, read_text

    if text == "-":
        _only(given, "standard input", *_READING_OPTIONS)
        return _read(partial(read_bytes, _standard_input(), ""), "Standard input", given, slider)
    if os.path.exists(text):  # noqa: PTH110
        _only(given, "a file", *_READING_OPTIONS)
        return _read(partial(read_path, text), Path(text).name, given, slider)
    _only(given, "text", "order", *_READING_OPTIONS)
    try:
        return _read(partial(read_text, text), quoted(text, 70)[1:-1], given, slider, typed=True)
    except InputError as error:
        if _FILE_NAME.search(text) and not _FORMULA.search(text):
            raise _no_such_file(text) from None
        if _NAME.fullmatch(text) and not re.match(r"[\d\s-]|\w\d* ", text) and "--" not in str(error):
            raise _no_such_name(text) from None
        raise


def too_many_sources(words: list[str]) -> InputError:
    if command := get_close_matches(words[0], COMMANDS, n=1):
        return InputError(f"{quoted(words[0])} is no command here. Start with “eigensphere {command[0]}”.")
    return InputError(
        f"Expected one SOURCE, but {quoted(words[1])} follows {quoted(words[0])}. "
        "Put a polynomial, or a file name with spaces, in quotes."
    )


def _only(given: dict[str, Any], source: str, *allowed: str) -> dict[str, Any]:
    for name in given:
        if name not in allowed:
            raise InputError(f"--{name} applies to {_APPLIES_TO[name]}, not to {source}. Leave it out.")
    return given


def _t_omega(omega: str = fraction_text(DEFAULT_OMEGA), dimension: int = DEFAULT_DIMENSION) -> Source:
    exact = as_fraction(omega, "--omega")
    shown = omega.strip() if len(omega) <= 20 else f"{float(exact):.12g}…"
    address = _address("t-omega", dimension, omega=omega.strip())
    return Source(t_omega(exact, dimension), f"T_ω, ω = {shown}", address)


def _random(order: int = DEFAULT_ORDER, dimension: int = DEFAULT_DIMENSION, seed: int = DEFAULT_SEED) -> Source:
    address = _address("random", dimension, order=order, seed=seed)
    return Source(random_tensor(order, dimension, seed=seed), f"Random, seed {seed}", address)


def _address(source: str, dimension: int, **choices: object) -> dict[str, str]:
    if dimension > _MAX_ADDRESS_DIMENSION:
        return {}
    told = {} if dimension == DEFAULT_DIMENSION else {"dimension": dimension}
    return {name: str(value) for name, value in {"tensor": source, **choices, **told}.items()}


def _standard_input() -> bytes:
    if sys.stdin is None:
        raise InputError("Standard input is closed. Pipe the tensor in, or give a file.")
    data = getattr(sys.stdin, "buffer", sys.stdin).read(MAX_FILE_BYTES + 1)
    if not data:
        raise InputError("Standard input is empty. Pipe the tensor in, or give a file.")
    return data.encode() if isinstance(data, str) else data


def _read(
    read: Callable[..., Reading], name: str, given: dict[str, Any], slider: bool, typed: bool = False
) -> Source:
    options = {option: value for option, value in given.items() if option != "order"}
    try:
        with progress_bar("Reading"):
            reading = read(**options)
    except ChoiceNeeded as choice:
        if choice.option == "omega" and slider:
            return _read(read, name, {**given, "omega": "0"}, slider, typed)
        remedy = f"to {PURPOSES[choice.option]}" if choice.option in PURPOSES else ""
        remedy = remedy or f"with one of: {', '.join(choice.choices)}"
        raise InputError(f"{choice.problem} Use --{choice.option} {remedy}.") from None
    _refuse_unused(given, reading, typed)
    tensor, order = reading.tensor, given.get("order")
    if order is not None and not tensor.norm:
        tensor = Tensor.from_polynomial("0", dimension=tensor.dimension, order=order)
    if order not in (None, tensor.order):
        raise InputError(f"The polynomial has degree {tensor.order}, not {order}. Leave --order out.")
    if reading.ambiguity:
        warn(f"Warning: {reading.ambiguity.message(_as_flag)}")
    value = (f"The parameter {reading.parameter} is {given['omega'].strip()}.",) if reading.parameter else ()
    notes = (f"Format: {reading.format}.", *reading.notes, *value, f"μ = {plain_formula(tensor)}")
    return Source(tensor, name, _polynomial_address(reading, given, typed=typed), notes, reading.convention)


def _as_flag(option: str, value: object) -> str:
    return f"--{option}" if value is True else f"--{option} {value}"


def _polynomial_address(reading: Reading, given: dict[str, Any], *, typed: bool) -> dict[str, str]:
    """The page needs the text of a polynomial with sliders, and shows that of one that was typed."""
    text = reading.polynomial
    has_sliders = reading.parameter or (reading.form and reading.form.constants)
    fits = len(text) <= (_MAX_ADDRESS_FAMILY if has_sliders else _MAX_ADDRESS_POLYNOMIAL * typed)
    if not text or not fits or given.keys() & {"order", "dimension"}:
        return {}
    address = {"polynomial": homogenized(text) if "homogenize" in given else text}
    return address | ({"omega": given["omega"].strip()} if reading.parameter else {})


def _refuse_unused(given: dict[str, Any], reading: Reading, typed: bool) -> None:
    """The readers pass over a choice that the input leaves no room for."""
    account = " ".join(reading.notes)
    used = {
        "variable": re.search("The (variable|sheet) “", account),
        "convention": reading.convention or "One ordering" in account,
        "symmetrize": not (reading.polynomial and typed),
        "homogenize": reading.polynomial,
        "order": reading.polynomial,
    }
    _only({name: given[name] for name in used if name in given and not used[name]}, "this input")


def _no_such_file(text: str) -> InputError:
    remedy = _suggestion(Path(text).name, _files_beside(text)) or "Check its name and its folder."
    return InputError(f"There is no file {quoted(text, 120)}. {remedy}")


def _no_such_name(text: str) -> InputError:
    if text in COMMANDS:
        return InputError(f"The command goes first. Start with “eigensphere {text}”.")
    names = [*PRESETS, "random"]
    remedy = _suggestion(text, [*names, *COMMANDS, *_files_beside(text)])
    remedy = remedy or f"Give {', '.join(names)}, a file, or a polynomial such as “x^3 + y^3 - 3xyz”."
    return InputError(f"{quoted(text)} is no preset, file or polynomial. {remedy}")


def _suggestion(typed: str, names: list[str]) -> str:
    completions = [name for name in names if len(typed) > 2 and name.startswith(typed.lower())]
    close = completions or get_close_matches(typed.lower()[:200], names, n=1, cutoff=0.7)
    return f"Did you mean {quoted(close[0], 120)}?" if close else ""


def _files_beside(text: str) -> list[str]:
    try:
        return sorted(path.name for path in Path(text).parent.iterdir())
    except (OSError, ValueError):
        return []
