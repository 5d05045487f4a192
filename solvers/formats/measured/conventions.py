"""What measured numbers stand for. That is never guessed: the user names the convention."""

import re
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.basics.errors import ChoiceNeeded, InputError, listed, quoted
from solvers.basics.indexing import Index, index_name
from solvers.basics.limits import check_entry_size
from solvers.basics.text import tidy
from solvers.formats.common.options import Options, Reading
from solvers.formats.common.printed import Printed, read_numbers
from solvers.formats.measured import crystals, elasticity, harmonics, kurtosis, piezoelectricity, voigt
from solvers.spectrum.rounding.precision import as_coarse_as
from solvers.tensors.moments import moment_tensor
from solvers.tensors.symmetry import check_real, shape_text


class Convention(NamedTuple):
    """The input in its owner's terms, and what μ then is."""

    label: str
    meaning: str


_KURTOSIS = (
    "μ is the kurtosis tensor's own form W(x). It is not the apparent kurtosis, which also divides by the "
    "squared diffusivity along x, and may peak elsewhere."
)
_HARMONIC = (
    "μ is the function that the harmonics sum to. For a fibre distribution, maxima are fibre directions."
)
_YOUNG = "μ is 1/E, for Young's modulus E, so maxima are the softest directions and minima the stiffest."
_WHITENED = "The axes are whitened ones, not the table's columns."
CONVENTIONS = {
    "dipy": Convention("Kurtosis tensor from DIPY", _KURTOSIS),
    "mrtrix": Convention("Kurtosis tensor from MRtrix3", _KURTOSIS),
    "lexicographic": Convention("Entries in the order 1111, 1112, 1113, …", ""),
    "sh-mrtrix": Convention("Spherical harmonics from MRtrix3 (scilpy's tournier07)", _HARMONIC),
    "sh-dipy": Convention("Spherical harmonics from DIPY (scilpy's descoteaux07_legacy)", _HARMONIC),
    "sh-descoteaux07": Convention("Spherical harmonics in descoteaux07, with legacy=False", _HARMONIC),
    "sh-tournier07-legacy": Convention("Spherical harmonics in tournier07, with legacy=True", _HARMONIC),
    "stiffness": Convention(
        "Stiffness C: show the longitudinal modulus",
        "μ is the longitudinal modulus, so maxima are the stiffest directions. Along each eigenvector a sound "
        "wave can be purely longitudinal.",
    ),
    "young": Convention("Stiffness C: show Young's modulus, as 1/E", _YOUNG),
    "compliance": Convention("Compliance S: show Young's modulus, as 1/E", _YOUNG),
    "piezo": Convention(
        "Piezoelectric strain constants d",
        "μ is the longitudinal piezoelectric coefficient: the strain along x for a unit field along x.",
    ),
    "moment-3": Convention(
        "Samples, one in each row: show the skewness", f"μ is the samples' skewness along x. {_WHITENED}"
    ),
    "moment-4": Convention(
        "Samples, one in each row: show the kurtosis",
        f"μ is the samples' kurtosis along x, which is 3 for a Gaussian. {_WHITENED}",
    ),
}
PIEZO = "piezo"
MOMENTS = {"moment-3": 3, "moment-4": 4}
FOR_LISTS = (*kurtosis.ORDERS, *harmonics.BASES)
FOR_MATRICES = ("stiffness", "compliance", "young")
FOR_BLOCKS = (*FOR_MATRICES, PIEZO, *MOMENTS)
# With these, μ is 1/E.
RECIPROCAL_MODULUS = ("young", "compliance")
COUNTS = tuple(harmonics.DEGREES)

_WANTED = {
    **dict.fromkeys(harmonics.BASES, f"{listed(list(map(str, COUNTS)), 'or')} numbers"),
    **dict.fromkeys(FOR_MATRICES, "a 6 × 6 matrix"),
    **dict.fromkeys(MOMENTS, "a table with a sample in each row"),
    PIEZO: "a 3 × 6 matrix",
}
_BY_LETTER = {"c": ("stiffness", "young"), "s": ("compliance",), "d": (PIEZO,)}
# Such as C11, c_12, S(4,4) or d15.
_LABEL = re.compile(r"([^\W\d_]*)[\W_]*(\d)\W*(\d)\W*")
_HARMONICS_NAME = "spherical harmonics"
# A shorter table is more likely a tensor with a slip in it than samples.
_MIN_OFFERED_SAMPLES = 10


def check_crystal(crystal: object, convention: str | None) -> str | None:
    """The class's name, if it is one and goes with the convention."""
    if crystal is None:
        return None
    if (name := str(crystal).lower()) not in crystals.CLASSES:
        raise InputError(
            f"There is no crystal class {quoted(crystal)}. Choose {listed(list(crystals.CLASSES), 'or')}."
        )
    if convention not in FOR_MATRICES:
        raise ChoiceNeeded("A crystal's class fills in elastic constants only.", "convention", FOR_MATRICES)
    return name


def is_list(shape: Sequence[int]) -> bool:
    """Whether an array of this shape is a list that some convention reads."""
    sides = [side for side in shape if side != 1]
    return len(sides) == 1 and sides[0] in COUNTS


def suits(shape: Sequence[int], convention: str | None) -> bool:
    if convention in FOR_MATRICES:
        return tuple(shape) in voigt.SHAPES
    if convention == PIEZO:
        return tuple(shape) in piezoelectricity.MONOMIALS
    if convention in MOMENTS:
        return len(shape) == 2 and min(shape) >= 2
    return is_list(shape) and convention in _choices(max(shape))


def for_labels(labels: Sequence[str]) -> tuple[str, ...]:
    """The conventions that constants of these names, such as C11 and C44, may be in."""
    letters = {match[1].lower() if (match := _LABEL.fullmatch(label)) else "" for label in labels}
    return _BY_LETTER.get(letters.pop(), ()) if len(letters) == 1 else ()


def ask_about(shape: Sequence[int]) -> None:
    """Ask for the convention, if one reads this shape. Call it only for an array that is no tensor as it is."""
    problem = f"The array is {shape_text(shape)}, so it is not cubical."
    if len(shape) == 2 and suits(shape, PIEZO):
        raise ChoiceNeeded(f"{problem} It looks like a piezoelectric matrix.", "convention", (PIEZO,))
    if len(shape) == 2 and shape[0] >= max(_MIN_OFFERED_SAMPLES, 2 * shape[1]) and shape[1] >= 2:
        raise ChoiceNeeded(f"{problem} It may be a table of samples.", "convention", tuple(MOMENTS))
    sides = [side for side in shape if side != 1]
    if len(sides) == 1:
        raise InputError(
            f"A list of {sides[0]:,} numbers is not cubical, and no convention reads it. Even spherical "
            f"harmonics, up to degree {harmonics.DEGREES[COUNTS[-1]]}, are {_WANTED['sh-dipy']}."
        )


def from_list(
    values: NDArray, exact: list[Fraction] | None, options: Options, named: Sequence[Index] = ()
) -> Reading:
    """`named` are the indices that a header gives the numbers."""
    count, convention, name = len(values), options.convention or "", "15 kurtosis numbers"
    if named and count == len(named):
        notes = ("The header gave the order of the numbers.", _KURTOSIS)
        return Reading(kurtosis.tensor(values, exact, named), name, notes)
    degree = harmonics.DEGREES[count]
    if convention not in _choices(count):
        what = (
            f"the coefficients of even spherical harmonics up to degree {degree}, whose basis differs by tool"
        )
        if count == kurtosis.COUNT:
            what = f"a diffusion kurtosis tensor, which tools list in different orders, or {what}"
        if degree == 2:
            what += (
                ". For a diffusion tensor, give its 3 × 3 matrix, or a header such as Dxx,Dxy,Dyy,Dxz,Dyz,Dzz"
            )
        raise ChoiceNeeded(f"These {count} numbers look like {what}.", "convention", _choices(count))
    if convention in kurtosis.ORDERS:
        tensor = kurtosis.tensor(values, exact, kurtosis.indices_of(convention))
        note = f"The numbers were taken in the {convention} order."
    else:
        tensor, name = harmonics.tensor(values, convention), _HARMONICS_NAME
        note = (
            f"The {count} numbers were taken as even harmonics up to degree {degree}, in the "
            f"{convention} basis."
        )
    return _explained(Reading(tensor, name, (note,)), convention)


def from_array(array: NDArray, options: Options, name: str = "array") -> Reading:
    """As `from_block`, for numbers that were never text."""
    check_real(array.dtype)
    return from_block(array, array.shape, options, name)


def from_block(
    numbers: Printed | NDArray, shape: Sequence[int], options: Options, name: str = "printed array"
) -> Reading:
    """A block in one of the conventions `FOR_BLOCKS`, with its rows and columns in Voigt's order."""
    convention, shape = options.convention or "", tuple(shape)
    if convention not in FOR_BLOCKS:
        ask_about(shape)
        raise InputError(f"The array is {shape_text(shape)}, so it is not cubical. A tensor has equal sides.")
    if not suits(shape, convention):
        raise InputError(
            f"The convention {quoted(convention)} is for {_WANTED[convention]}, but the array is "
            f"{shape_text(shape)}. Check its shape, or leave the convention out."
        )
    array = (numbers.values if isinstance(numbers, Printed) else numbers).reshape(shape)
    if convention in MOMENTS:
        tensor = moment_tensor(array, MOMENTS[convention], center=True, whiten=True)
        note = f"The {len(array):,} rows were taken as samples of {shape[1]:,} numbers, centred and whitened."
        return _explained(Reading(tensor, "table of samples", (note,)), convention)
    if not np.isfinite(array).all():
        where = index_name(np.argwhere(~np.isfinite(array))[0])
        raise InputError(f"Entry {where} is NaN or infinite. Entries must be finite.")
    check_entry_size(float(np.abs(array).max()))
    if convention in FOR_MATRICES:
        return _elastic(voigt.from_array(numbers, shape, options, name), convention)
    exact = numbers.fractions() if isinstance(numbers, Printed) else None
    floats = array.astype(float).ravel()
    tensor = piezoelectricity.tensor(exact or list(map(Fraction, floats)), shape, rounded=not exact)
    order = ", in Voigt's order 11, 22, 33, 23, 13, 12" * (len(shape) == 2)
    note = f"The {shape_text(shape)} array was taken as piezoelectric strain constants d{order}."
    return _explained(Reading(tensor if exact else as_coarse_as(tensor, floats), name, (note,)), convention)


def from_constants(constants: Sequence[tuple[str, str]], options: Options) -> Reading:
    """Elastic or piezoelectric constants, each as its label and its number as printed: ("C11", "165.0")."""
    convention, name = options.convention or "", "list of constants"
    constants = [(label, tidy(text)) for label, text in constants]
    rows = 3 if convention == PIEZO else 6
    numbers = read_numbers([text for _, text in constants], lambda position: constants[position][0])
    texts: dict[tuple[int, int], str] = {}
    for (label, text), value in zip(constants, numbers.values, strict=True):
        match = _LABEL.fullmatch(label)
        if not match or not (1 <= int(match[2]) <= rows and 1 <= int(match[3]) <= 6):
            raise InputError(f"{quoted(label)} names no place in {_WANTED[convention]}. Check its two indices.")
        if convention == PIEZO and match[1].lower() in ("e", "h", "c", "s"):
            raise InputError(f"{quoted(label)} is no strain constant d, which “piezo” is for. Convert it to d.")
        earlier = texts.setdefault((int(match[2]) - 1, int(match[3]) - 1), text)
        if read_numbers([earlier], str).values[0] != value:
            raise InputError(f"{label} is listed twice, as {quoted(earlier)} and {quoted(text)}. Keep one.")
    if convention == PIEZO:
        cells = [texts.get((row, column), "0") for row in range(3) for column in range(6)]
        reading = from_block(read_numbers(cells, str), (3, 6), options, name)
        note = (
            "Constants that were not listed are 0. List those that follow by symmetry too, such as d32 = d31."
        )
        return replace(reading, notes=(note, *reading.notes))
    reading = _elastic(voigt.from_listed(texts, options, name), convention)
    if (usual := for_labels([label for label, _ in constants])) and convention not in usual:
        note = f"Constants of these names usually take the convention {listed(usual, 'or')}. Check that."
        return replace(reading, notes=(*reading.notes, note))
    return reading


def applied(reading: Reading, options: Options) -> Reading:
    """The last step for every format: a 6 × 6 matrix takes its convention, and a misfit is refused."""
    matrix, convention = reading.tensor, options.convention
    if convention and convention == reading.convention:
        return reading
    is_voigt = (matrix.order, matrix.dimension) == elasticity.SHAPE
    is_listed = reading.format == "table" and matrix.order == 2 and matrix.dimension <= 6
    if convention in FOR_MATRICES and (is_voigt or is_listed):
        return _elastic(voigt.from_matrix(reading, options), convention)
    if convention in _WANTED:
        raise InputError(
            f"The convention {quoted(convention)} is for {_WANTED[convention]}, but this is a tensor of order "
            f"{matrix.order} and dimension {matrix.dimension}. Leave the convention out."
        )
    if is_voigt and reading.format != "polynomial":
        note = (
            "It was taken as a plain matrix. For elastic constants, give the convention "
            f"{listed(FOR_MATRICES, 'or')}."
        )
        return replace(reading, notes=(*reading.notes, note), choices=FOR_MATRICES)
    return reading


def _elastic(reading: Reading, convention: str) -> Reading:
    matrix = reading.tensor
    notes = [f"The matrix was taken with the convention {convention}, in Voigt's order 11, 22, 33, 23, 13, 12."]
    if not elasticity.is_stable(matrix):
        notes += ["The matrix is not positive definite, as that of a stable material is. Check its entries."]
    quartic = elasticity.tensor(matrix, convention)
    return _explained(Reading(quartic, reading.format, (*reading.notes, *notes)), convention)


def _choices(count: int) -> tuple[str, ...]:
    return FOR_LISTS if count == kurtosis.COUNT else tuple(harmonics.BASES)


def _explained(reading: Reading, convention: str) -> Reading:
    notes = tuple(filter(None, (*reading.notes, CONVENTIONS[convention].meaning)))
    return replace(reading, notes=notes, convention=convention)
