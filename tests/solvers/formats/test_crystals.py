"""Elastic constants by class, against the rotations that define each class."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import solvers
from solvers import InputError, Tensor
from solvers.basics.errors import ChoiceNeeded
from solvers.basics.storage import exact_entries
from solvers.formats.common.options import Options
from solvers.formats.measured import conventions
from solvers.formats.reading import read_text

VOIGT = np.array([[0, 5, 4], [5, 1, 3], [4, 3, 2]])
HANDBOOK = {11: 201, 12: 57, 13: 43, 14: -18, 15: 7, 16: 11, 22: 180, 23: 39, 33: 230, 44: 61, 55: 50, 66: 83}
X, Z, DIAGONAL = np.array([1, 0, 0]), np.array([0, 0, 1]), np.ones(3) / 3**0.5
# Each class, its given constants, and turns that generate its symmetry.
CLASSES = [
    ("cubic", [11, 12, 44], [90 * Z, 120 * DIAGONAL]),
    ("hexagonal", [11, 12, 13, 33, 44], [60 * Z, 17 * Z, 180 * X]),
    ("hexagonal", [11, 13, 33, 55, 66], [60 * Z, 17 * Z, 180 * X]),
    ("trigonal", [11, 12, 13, 14, 33, 44], [120 * Z, 180 * X]),
    ("trigonal", [11, 12, 13, 14, 15, 33, 44], [120 * Z]),
    ("tetragonal", [11, 12, 13, 33, 44, 66], [90 * Z, 180 * X]),
    ("tetragonal", [11, 12, 13, 16, 33, 44, 66], [90 * Z]),
    ("orthorhombic", [11, 12, 13, 22, 23, 33, 44, 55, 66], [180 * Z, 180 * X]),
]
FIVE = "C11 = 200.01, C12 = 120, C13 = 100, C33 = 210, C44 = 45"
ROUNDED = np.diag([0, 0, 0, 45, 45, 40.01])
ROUNDED[:3, :3] = [[200.01, 120, 100], [120, 200.01, 100], [100, 100, 210]]


def listed(text, convention="young", crystal=None):
    constants = [tuple(each.split(" = ")) for each in text.split(", ")]
    return conventions.from_constants(constants, Options(convention=convention, crystal=crystal))


def with_symmetry(given, turns, convention):
    """The Voigt matrix that has these constants and is unchanged by these turns, by least squares."""
    halves = np.array([1, 1, 1, 0.5, 0.5, 0.5]) if convention == "compliance" else np.ones(6)
    units = [np.eye(6)[[i]].T @ np.eye(6)[[j]] for i in range(6) for j in range(i, 6)]
    units = np.array([np.maximum(unit, unit.T) for unit in units])
    full = (units * np.outer(halves, halves))[:, VOIGT[:, :, None, None], VOIGT]
    rows = [units[:, place // 10 - 1, place % 10 - 1][None] for place in given]
    for turn in Rotation.from_rotvec(turns, degrees=True).as_matrix():
        turned = np.einsum("uabcd,ai,bj,ck,dl->uijkl", full, *[turn] * 4, optimize=True)
        rows.append((turned - full).reshape(21, -1).T)
    system = np.vstack(rows)
    target = np.pad([float(HANDBOOK[place]) for place in given], (0, len(system) - len(given)))
    weights, residual, rank, _ = np.linalg.lstsq(system, target)
    assert (rank, residual[0]) == (21, pytest.approx(0, abs=1e-18))
    return np.tensordot(weights, units, 1)


@pytest.mark.parametrize("convention", ["stiffness", "young", "compliance"])
@pytest.mark.parametrize(("crystal", "given", "turns"), CLASSES)
def test_the_filled_tensor_has_the_symmetry_of_its_class(crystal, given, turns, convention):
    letter = "S" if convention == "compliance" else "C"
    text = ", ".join(f"{letter}{place} = {HANDBOOK[place]}" for place in given)
    tensor = read_text(text, convention=convention, crystal=crystal).tensor
    assert exact_entries(tensor)
    tolerance = 1e-12 * tensor.norm
    for turn in Rotation.from_rotvec(turns, degrees=True).as_matrix():
        np.testing.assert_allclose(
            solvers.transformed(tensor, turn).to_array(), tensor.to_array(), atol=tolerance
        )

    matrix, partial = with_symmetry(given, turns, convention), np.zeros((6, 6))
    for place in given:
        partial[place // 10 - 1, place % 10 - 1] = HANDBOOK[place]
    others = [Tensor.from_array(matrix, convention=convention, crystal=each) for each in (None, crystal)]
    others += [Tensor.from_array(partial, convention=convention, crystal=crystal)]
    for other in (*others, listed(text, convention, crystal).tensor):
        np.testing.assert_allclose(other.to_array(), tensor.to_array(), atol=tolerance)


def test_the_class_restores_the_rings_that_a_rounded_constant_breaks():
    assert len(solvers.eigenpairs(Tensor.from_array(ROUNDED, convention="young")).pairs) == 13
    reading = read_text(f"{FIVE}, C66 = 40.01", convention="young", crystal="hexagonal")
    assert "C66 = 40.01 was taken as 40.005." in reading.notes
    spectrum = solvers.eigenpairs(reading.tensor)
    assert (len(spectrum.pairs), len(spectrum.families), spectrum.complete) == (1, 2, True)
    for array in (ROUNDED, ROUNDED.astype(np.float32), ROUNDED.tolist()):
        assert Tensor.from_array(array, convention="young", crystal="hexagonal") == reading.tensor
    in_pascals = Tensor.from_array(ROUNDED * 1e9, convention="young", crystal="hexagonal")
    assert len(solvers.eigenpairs(in_pascals).families) == 2


@pytest.mark.parametrize(
    ("text", "agrees"),
    [
        ("C11 = 59.7, C12 = 26.2, C66 = 16.8", True),
        ("C11 = 59.7, C12 = 26.2, C66 = 16.9", False),
        ("C11 = 165, C12 = 63.9, C66 = 50.7", True),
        ("C11 = 165, C12 = 64, C66 = 50", True),
        ("C11 = 165.00, C12 = 64.00, C66 = 50.00", False),
        ("C11 = 200.01, C12 = 120, C66 = 40.2", False),
        ("C11 = 165, C12 = 64, C22 = 166", False),
        ("C11 = 165, C12 = 64, C14 = 0", True),
        ("C11 = 165, C12 = 64, C14 = 1e-15", True),
        ("C11 = 165, C12 = 64, C14 = 0.1", False),
        ("C11 = 165, C12 = 64, C23 = 0", False),
    ],
)
def test_a_constant_may_be_off_by_its_printed_rounding_and_no_more(text, agrees):
    text += ", C13 = 0.21, C33 = 61.7, C44 = 16.43"
    if agrees:
        assert len(solvers.eigenpairs(listed(text, crystal="hexagonal").tensor).families) >= 1
    else:
        with pytest.raises(InputError, match="more than rounding"):
            listed(text, crystal="hexagonal")


@pytest.mark.parametrize(
    ("text", "classes"),
    [
        ("C11 = 165, C12 = 64, C44 = 79", ("cubic",)),
        (f"{FIVE}, C66 = 40.01", ("hexagonal", "tetragonal")),
        ("C11 = 165, C44 = 79", ("cubic", "hexagonal", "trigonal", "tetragonal", "orthorhombic")),
    ],
)
def test_a_short_list_asks_among_the_classes_that_fit_it(text, classes):
    with pytest.raises(ChoiceNeeded) as asked:
        read_text(text, convention="young")
    assert (asked.value.option, asked.value.choices) == ("crystal", classes)


@pytest.mark.parametrize(
    ("text", "convention", "crystal", "cause"),
    [
        (FIVE, "young", "cubic", "C13 is 100, but in a cubic crystal.*120, from C12"),
        (FIVE, "young", "tetragonal", "Add C66"),
        (f"{FIVE}, C14 = 9", "young", "orthorhombic", "C14 is 9, but in an orthorhombic"),
        (FIVE, "young", "monoclinic", "no crystal class"),
        (FIVE, None, "hexagonal", "stiffness"),
        (FIVE, "piezo", "hexagonal", "elastic constants only"),
        (f"{FIVE}, C12 = 121", "young", "hexagonal", "twice"),
        (f"{FIVE}, C21 = 121", "young", "hexagonal", "not symmetric"),
        ("C11 = 165, C12 = 64, C44 = nan", "young", "cubic", "NaN"),
        ("x^4 + y^4 + z^4", "young", "cubic", "6 × 6"),
    ],
)
def test_a_class_that_does_not_fit_is_refused(text, convention, crystal, cause):
    with pytest.raises(InputError, match=cause):
        read_text(text, convention=convention, crystal=crystal)
