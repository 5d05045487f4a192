"""From elastic constants as people hold them to the whole 6 × 6 Voigt matrix."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from solvers.basics.errors import ChoiceNeeded, InputError
from solvers.basics.indexing import Index, index_name
from solvers.basics.rationals import fraction_text, is_short_decimal
from solvers.basics.storage import exact_entries
from solvers.formats.common import dense
from solvers.formats.common.options import Options, Reading
from solvers.formats.common.printed import Printed, read_numbers, scaled
from solvers.formats.measured import crystals
from solvers.formats.measured.elasticity import VOIGT
from solvers.tensors.symmetry import DOUBLE_ROUNDING, relative_rounding
from solvers.tensors.tensor import Tensor, from_entries

SHAPES = ((6, 6), (3, 3, 3, 3))
_CELLS = [(row, column) for row in range(6) for column in range(6)]
# The rows, columns and decimals of constants, with rows and columns counted from 0.
Texts = Mapping[tuple[int, int], str]


def letter_of(convention: str | None) -> str:
    return "S" if convention == "compliance" else "C"


def from_array(numbers: Printed | NDArray, shape: tuple[int, ...], options: Options, name: str) -> Reading:
    """A 6 × 6 matrix, one triangle of it with zeros in the other, or the full array Cᵢⱼₖₗ."""
    values = (numbers.values if isinstance(numbers, Printed) else numbers).reshape(shape)
    positions, factors, notes = np.arange(36).reshape(6, 6), np.ones(36, int), tuple[str, ...]()
    if shape != (6, 6):
        _check_minor_symmetry(values, numbers, options)
        positions = np.array([np.ravel_multi_index(VOIGT[i] + VOIGT[j], shape) for i, j in _CELLS]).reshape(
            6, 6
        )
        if letter_of(options.convention) == "S":
            factors = np.array([crystals.shear_factor(_place(cell)) for cell in _CELLS])
        notes = ("The full array of four indices was contracted to Voigt's matrix.",)
    elif np.tril(values, -1).any() != (upper := np.triu(values, 1).any()):
        positions = np.minimum(positions, positions.T) if upper else np.maximum(positions, positions.T)
        notes = ("One triangle of the matrix was empty, and was taken to mirror the other.",)

    cells = values.ravel()[positions.ravel()]
    with np.errstate(over="ignore"):
        cells = cells * factors.astype(cells.dtype if cells.dtype.kind == "f" else float)
    if isinstance(numbers, Printed):
        texts = [
            numbers.texts[position] if factor == 1 else scaled(numbers.texts[position], str(factor))
            for position, factor in zip(positions.flat, factors, strict=True)
        ]
        reading = dense.from_printed(replace(numbers, values=cells, texts=texts), (6, 6), options, name)
    else:
        texts = list(map(_decimal, cells))
        reading = dense.from_array(cells.reshape(6, 6), options, name)
    reading = replace(reading, notes=notes + reading.notes)
    if not options.crystal:
        return reading
    return _by_class(reading, _stated(dict(zip(_CELLS, texts, strict=True))), options, cells.dtype)


def from_listed(texts: Texts, options: Options, name: str) -> Reading:
    """Constants that were listed by name. With no class, absent ones are 0."""
    cells = [texts.get(cell, texts.get((cell[1], cell[0]), "0")) for cell in _CELLS]
    letter = letter_of(options.convention)
    numbers = read_numbers(cells, lambda position: f"{letter}{_place(_CELLS[position])}")
    reading = dense.from_printed(numbers, (6, 6), options, name)
    plain = {cell: numbers.texts[_CELLS.index(cell)] for cell in texts}
    if options.crystal:
        return _by_class(reading, plain, options)
    if not reading.tensor.to_array().diagonal().all():
        raise ChoiceNeeded(
            "The list lacks part of the 6 × 6 matrix's diagonal. The rest follows from the crystal's class, "
            "but its symmetry is not guessed.",
            "crystal",
            _classes_that_fit(_constants(reading.tensor, plain), letter),
        )
    return reading


def from_matrix(reading: Reading, options: Options) -> Reading:
    """A matrix of at most 6 × 6 that was read as a tensor, from any format."""
    exact, floats = exact_entries(reading.tensor), reading.tensor.to_array()
    if not options.crystal and len(floats) == 6 and (floats.diagonal().all() or reading.format != "table"):
        return reading
    texts = {
        (row, column): _decimal(floats[row, column])
        if exact is None
        else fraction_text(exact.get((row, column), Fraction()))
        for row, column in _CELLS
        if row <= column < len(floats)
    }
    found = from_listed(_stated(texts), options, reading.format)
    return replace(found, notes=reading.notes + found.notes)


def _stated(texts: Texts) -> Texts:
    """No material has a 0 on the diagonal. In a matrix that does, zeros stand for constants not given."""
    nonzero = {cell: text for cell, text in texts.items() if Fraction(text)}
    return texts if all((axis, axis) in nonzero for axis in range(6)) else nonzero


def _by_class(reading: Reading, texts: Texts, options: Options, dtype: np.dtype | None = None) -> Reading:
    crystal, letter = options.crystal or "", letter_of(options.convention)
    given = _constants(reading.tensor, texts)
    noise = DOUBLE_ROUNDING if dtype is None else relative_rounding(dtype)
    values = crystals.filled(given, crystal, letter, noise)
    # Many digits are a program's floats, and stay floats so that `eigenpairs` allows for their rounding.
    rounded = not all(is_short_decimal(each.value) for place, each in given.items() if values[place])
    exact: dict[Index, Fraction] = {(place // 10 - 1, place % 10 - 1): value for place, value in values.items()}
    notes = [
        f"The crystal was taken as {crystal}, with its main axis along z, and given that symmetry exactly."
    ]
    notes += [
        f"{letter}{place} = {each.printed:f} was taken as {float(values[place]):.15g}."
        for place, each in given.items()
        if abs(each.value - values[place]) > noise * float(max(map(abs, values.values())))
    ]
    return replace(reading, tensor=from_entries(2, 6, exact, rounded=rounded), notes=(*reading.notes, *notes))


def _constants(matrix: Tensor, texts: Texts) -> dict[int, crystals.Constant]:
    """Each as it was printed, unless the matrix has averaged it with its mirror image."""
    floats, found = matrix.to_array(), {}
    for (row, column), text in texts.items():
        mean = _decimal(floats[row, column])
        value = Fraction(text if Fraction(texts.get((column, row), text)) == Fraction(text) else mean)
        found[_place((row, column))] = crystals.Constant(value, Decimal(mean if "/" in text else text))
    return found


def _classes_that_fit(given: Mapping[int, crystals.Constant], letter: str) -> tuple[str, ...]:
    """Or all, if none does: choosing one then tells what it lacks."""
    fitting = []
    for crystal in crystals.CLASSES:
        with suppress(InputError):
            crystals.filled(given, crystal, letter, DOUBLE_ROUNDING)
            fitting.append(crystal)
    return tuple(fitting or crystals.CLASSES)


def _check_minor_symmetry(values: NDArray, numbers: Printed | NDArray, options: Options) -> None:
    full = values.astype(float)
    allowed = np.full(full.shape, relative_rounding(values.dtype) * np.abs(full).max())
    if isinstance(numbers, Printed):
        allowed = np.maximum(allowed, numbers.rounding(np.abs(full)))
    for swapped in (full.swapaxes(0, 1), full.swapaxes(2, 3)):
        if (beyond := np.abs(full - swapped) > allowed).any():
            letter, index = letter_of(options.convention), index_name(np.argwhere(beyond)[0])
            raise InputError(
                f"Elastic constants have {letter}ᵢⱼₖₗ = {letter}ⱼᵢₖₗ = {letter}ᵢⱼₗₖ, but entry {index} breaks "
                "that. Check the order of the array's axes."
            )


def _place(cell: tuple[int, int]) -> int:
    return 10 * (min(cell) + 1) + max(cell) + 1


def _decimal(value: np.floating) -> str:
    """The decimal that a float stands for: 200.01 × 10⁹ has five digits, whatever its last bit."""
    return f"{value:.15g}" if value.itemsize >= 8 else str(value).removesuffix(".0")
