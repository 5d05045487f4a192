"""The one path by which a file, an upload or pasted text becomes a tensor."""

import os
import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from numpy.typing import ArrayLike

from solvers.basics.errors import InputError, listed, quoted
from solvers.basics.limits import MAX_FILE_BYTES, MIN_ORDER, check_file_size, check_shape
from solvers.basics.text import decode, tidy
from solvers.formats.arrays import json_file, mat5, mat73, npy, npz, variables, xlsx
from solvers.formats.common.options import Options, Reading, damaged
from solvers.formats.measured import conventions
from solvers.formats.tables import grammars, shaping, titles, toolbox
from solvers.formats.tables.document import NESTED
from solvers.tensors.symmetry import real_array

__all__ = ["CONVENTIONS", "SUFFIXES", "Reading", "read_array", "read_bytes", "read_path", "read_text"]

CONVENTIONS = (*conventions.CONVENTIONS, shaping.UNIQUE)
SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".tns", ".json", ".npy", ".npz", ".mat")

# These look like tables, but their first numbers are sizes.
_OTHER_FORMATS = {"%%MatrixMarket": "Matrix Market", "# Created by Octave": "Octave's text"}
_CODE_FENCE = re.compile(r"^ *+```\w*+ *+$", re.MULTILINE)
_TITLE = re.compile(r"\s*+((?=.{0,99}[A-Za-w][a-w]{2})[^\n#%^*=\\{\[+]{3,200})\n")
_MAX_READ_TWICE = 20_000
_SIGNATURES = {
    b"\x1f\x8b": "The file is compressed with gzip. Unpack it first.",
    b"\xd0\xcf\x11\xe0": "The file is an old or encrypted workbook. Save the table as .xlsx or .csv.",
    b"\x80\x04\x95": "The file is a pickle, which is never opened. Save the array with numpy.save.",
}


# A binary file says what it is in its first bytes.
_BINARY: list[tuple[Callable[[bytes], bool], Callable[[bytes, Options], Reading]]] = [
    (npy.claims, npy.read),
    (npz.claims, npz.read),
    (mat73.claims, mat73.read),
    (mat5.claims, mat5.read),
]


def read_path(path: str | os.PathLike[str], **choices: Any) -> Reading:
    """`choices` are those of `solvers.load`, here and below."""
    file = as_path(path)
    try:
        check_file_size(file.stat().st_size)
        with file.open("rb") as stream:
            data = stream.read(MAX_FILE_BYTES + 1)  # A pipe or a device has no size to check.
    except (OSError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        cause = getattr(error, "strerror", None) or "Not a valid name"
        raise InputError(f"Cannot read {quoted(file, 200)}: {cause.lower()}. Check the path.") from None
    return read_bytes(data, file.name, **choices)


def read_bytes(data: bytes, name: str, **choices: Any) -> Reading:
    """A file's content. Its `name` is never opened: only the extension is used, where the content is silent."""
    options = _options(os.path.splitext(name)[1].lower(), **choices)  # noqa: PTH122
    check_file_size(len(data))
    if not data:
        raise InputError("The file is empty. Save the tensor in it.")
    if xlsx.claims(data):
        options = replace(options, suffix=".tsv")
        cells, notes = xlsx.read_sheet(data, options, lambda text: _is_tensor(text, options))
        reading = _read_text(cells, options)
        return replace(reading, notes=(*notes, *reading.notes))
    for claims, read in _BINARY:
        if claims(data):
            return _finished(read(data, options), options)
    for signature, message in _SIGNATURES.items():
        if data.startswith(signature):
            raise InputError(message)
    if data.startswith(b"MATLAB") and b"MAT-file" in data[:30]:
        raise damaged(".mat file")
    if (text := decode(data)) is not None:
        return _read_text(text, options)
    if options.suffix in (".mat", ".npy", ".npz", ".xlsx"):
        hint = ", with -v7" if options.suffix == ".mat" else ""
        raise InputError(f"The file is truncated, damaged or no {options.suffix} file. Save it again{hint}.")
    raise InputError(
        f"The file is not text, nor in a known format. Use {listed(SUFFIXES, 'or', len(SUFFIXES))}."
    )


def read_text(text: str, **choices: Any) -> Reading:
    """Anything pasted: a table, a polynomial, JSON, a Tensor Toolbox file or a block of numbers."""
    options = _options("", **choices)
    check_file_size(len(text), lead="The text is")
    return _read_text(text, options)


def read_array(array: ArrayLike, **choices: Any) -> Reading:
    """An array in memory, which is read as it would be from a .npy file, but at any size."""
    options, numbers = _options("", **choices), real_array(array, "a rectangular array")
    if options.convention in conventions.FOR_BLOCKS:
        return conventions.from_array(numbers, options)
    return _finished(variables.read_array(numbers.shape, lambda: numbers, options, "array"), options)


def as_path(path: object) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"A file's name must be text or a path, not {type(path).__name__}.")
    return Path(os.path.expanduser(os.fsdecode(path)))  # noqa: PTH111, as pathlib's raises for an unknown user


def _read_text(text: str, options: Options) -> Reading:
    text = tidy(text)
    if "```" in text:
        text = _CODE_FENCE.sub("", text)
    if not text or text.isspace():
        raise InputError("The text is empty. Give a polynomial or a table of entries.")
    for opening, name in _OTHER_FORMATS.items():
        if text.startswith(opening):
            raise InputError(f"The {name} format is not supported. Save the tensor as .mat (-v7) or .npy.")
    text, remarks = titles.without_closing_remark(text)
    try:
        reading = _read_as_claimed(text, options)
    except InputError:
        _check_no_title(text, options)
        raise
    return _finished(replace(reading, notes=(*reading.notes, *remarks, *titles.comment_notes(text))), options)


def _is_tensor(text: str, options: Options) -> bool:
    try:
        return bool(_read_text(text, options))
    except InputError as error:
        return type(error) is not InputError  # It only needs an answer.


def _read_as_claimed(text: str, options: Options) -> Reading:
    """Tensor Toolbox's files and JSON say what they are. Any other text is for the grammars."""
    if toolbox.claims(text, options):
        return toolbox.read(text, options)
    if json_file.claims(text, options):
        try:
            return json_file.read(text, options)
        except json_file.NotJson:
            if text.lstrip().startswith("{'"):
                with suppress(InputError):  # Python's dictionary of entries
                    return grammars.read(text, options)
            if text.lstrip().startswith(('{"', "{'")) or (options.suffix == ".json" and not NESTED.match(text)):
                raise
    return grammars.read(text, options)


def _check_no_title(text: str, options: Options) -> None:
    """Only tables and arrays may have a title. Above anything else, it is the cause to name."""
    title = _TITLE.match(text) if len(text) <= _MAX_READ_TWICE else None
    if title and not titles.holds_factor(title[1]):
        try:
            name = _read_as_claimed(text[title.end() :], options).format
        except InputError:
            return
        if name not in ("table", shaping.NAME):
            line = text.count("\n", 0, title.start(1)) + 1
            raise InputError(
                f"Line {line}: {quoted(title[1])} is no part of the {name}. Remove the title."
            ) from None


def _options(
    suffix: str,
    *,
    variable: str | None = None,
    convention: str | None = None,
    symmetrize: bool = False,
    dimension: int | None = None,
    homogenize: bool = False,
    omega: float | Fraction | str | None = None,
    crystal: str | None = None,
) -> Options:
    if convention is not None and str(convention).lower() not in CONVENTIONS:
        raise InputError(
            f"There is no convention {quoted(convention)}. Choose "
            f"{listed(CONVENTIONS, 'or', len(CONVENTIONS))}."
        )
    if dimension is not None:
        _, dimension = check_shape(MIN_ORDER, dimension)
    convention = convention and convention.lower()
    crystal = conventions.check_crystal(crystal, convention)
    return Options(suffix, variable, convention, bool(symmetrize), dimension, bool(homogenize), omega, crystal)


def _finished(reading: Reading, options: Options) -> Reading:
    if options.omega is not None and not reading.parameter:
        raise InputError("Only a polynomial with a parameter takes omega. Leave omega out.")
    reading = conventions.applied(reading, options)
    if options.dimension not in (None, reading.tensor.dimension):
        raise InputError(
            f"The tensor has dimension {reading.tensor.dimension}, not the {options.dimension} that was asked "
            "for. Leave the dimension out."
        )
    return reading
