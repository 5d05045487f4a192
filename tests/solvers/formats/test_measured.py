"""Measured tensors, against DIPY's values and the defining formulas."""

import re

import numpy as np
import pytest

import solvers
from solvers.basics.errors import ChoiceNeeded
from solvers.formats.reading import read_bytes, read_path, read_text
from tests.solvers.formats import forms, printers

POINTS = np.array([[2, 3, 6], [-1, 4, 8], [4, -7, -4]]) / np.array([[7], [9], [9]])
# At those points, for the coefficients sin(1²), sin(2²), …, and degrees 2 to 12. From DIPY 1.12.1:
# `real_sh_tournier` with legacy=False, `real_sh_descoteaux` with legacy=True, and then each with the other.
DIPY = {
    "sh-mrtrix": [
        [-0.0479098972363, 0.0619420193213, 0.5967086734151],
        [0.4067489974551, 0.7838499459197, -0.2083341234671],
        [-0.0096093572652, 1.2131635962677, -1.0264907831903],
        [-0.4915382327765, 1.947416710154, -1.6850033915632],
        [-0.874924740539, 2.9734028896531, -1.548183684785],
        [-1.108321142671, 4.5934508237094, -1.366017387876],
    ],
    "sh-dipy": [
        [-0.0196034753866, 0.3446071225978, 0.9562908899522],
        [0.4465736981014, 1.06319651825, 0.1829697996889],
        [0.0799889492669, 1.3941863946719, -0.6509456028031],
        [-0.1955919375122, 1.2754494465322, -0.2654662218155],
        [0.5218621707651, 1.2620540126768, 0.9684164404908],
        [-0.255074126434, 1.5742677256251, 2.3830641202659],
    ],
    "sh-descoteaux07": [
        [0.2009317430308, 0.2556669933595, 0.7784106314756],
        [-0.0628784849411, 1.3302825266489, 0.8291674925479],
        [-0.5275497905594, 1.629561408625, -0.200937553722],
        [-1.1066293645809, 1.5500079616084, -0.6536917965202],
        [-0.8659234752994, 2.3052082491374, 0.3753177691481],
        [-1.2441196992266, 3.7140671547363, 0.8333987972202],
    ],
    "sh-tournier07-legacy": [
        [0.0036249940358, 0.076879518423, 0.502297306128],
        [0.3205159087671, 0.6228302652778, -0.1152401639223],
        [0.0034848167689, 0.9093069686996, -0.6749203044957],
        [-0.2681210242573, 1.5200825345994, -1.093696665199],
        [-0.5257123112255, 2.2018054728892, -1.0050346597526],
        [-0.5708066919519, 3.4034062425417, -0.7930220587601],
    ],
}
VOIGT = np.array([[0, 5, 4], [5, 1, 3], [4, 3, 2]])


@pytest.fixture
def samples(pytestconfig):
    return pytestconfig.rootpath / "assets" / "tensors"


def value(array, point):
    for _ in range(array.ndim):
        array = array @ point
    return float(array)


@pytest.mark.parametrize("convention", DIPY)
@pytest.mark.parametrize("degree", range(2, 13, 2))
def test_harmonics_take_the_values_that_dipy_gives(convention, degree):
    weights = np.sin(np.arange(1, (degree + 1) * (degree + 2) // 2 + 1) ** 2)
    texts = (printers.grid([weights], style="{:.17g}"), printers.grid(weights[:, None], style="{:.17g}"))
    for data in (forms.npy(weights), str(weights.tolist()).encode(), *map(str.encode, texts)):
        array = read_bytes(data, "", convention=convention).tensor.to_array()
        assert array.ndim == degree
        found = [value(array, point) for point in POINTS]
        np.testing.assert_allclose(found, DIPY[convention][degree // 2 - 1], rtol=0, atol=1e-12)
        with pytest.raises(ChoiceNeeded, match=rf"harmonics up to degree {degree}.*sh-mrtrix.*sh-dipy"):
            read_bytes(data, "")


@pytest.mark.parametrize("convention", ["sh-mrtrix", "sh-dipy"])
def test_the_samples_of_harmonics_are_the_two_fibres_that_they_name(convention, samples):
    found = solvers.load(samples / f"two-fibres-{convention}.txt", convention=convention)
    expected = solvers.Tensor.from_polynomial("z^8 + 0.8((2x + 2y + z)/3)^8")
    np.testing.assert_allclose(found.to_array(), expected.to_array(), atol=1e-10)


def test_elastic_constants_of_no_symmetry_follow_their_definitions():
    root = np.random.default_rng(0).normal(size=(6, 6))
    stiffness = root @ root.T + np.eye(6)
    compliance = np.linalg.inv(stiffness)
    for point in POINTS:
        # The strain along a unit pull in this direction is 1/E.
        stress = np.outer(point, point)[[0, 1, 2, 1, 0, 0], [0, 1, 2, 2, 2, 1]]
        softness = point @ (compliance @ stress / [1, 1, 1, 2, 2, 2])[VOIGT] @ point
        modulus = value(stiffness[VOIGT[:, :, None, None], VOIGT], point)
        for convention, matrix, expected in [
            ("stiffness", stiffness, modulus),
            ("young", stiffness, softness),
            ("compliance", compliance, softness),
        ]:
            for data in (forms.mat5(C=matrix, R=np.eye(3)), printers.workbook(C=matrix.tolist())):
                tensor = read_bytes(data, "", convention=convention).tensor
                assert value(tensor.to_array(), point) == pytest.approx(expected, rel=1e-12)


def test_magnesium_has_a_pole_and_two_rings(samples):
    reading = read_path(samples / "magnesium-stiffness.txt", convention="young")
    spectrum = solvers.eigenpairs(reading.tensor)
    assert [pair.value for pair in spectrum.pairs] == pytest.approx([0.0196907], abs=1e-7)
    assert sorted(ring.value for ring in spectrum.families) == pytest.approx([0.0219314, 0.0232996], abs=1e-7)
    assert "softest directions" in " ".join(reading.notes)
    per_terapascal = solvers.load(samples / "magnesium-compliance.csv", convention="compliance")
    np.testing.assert_allclose(per_terapascal.to_array(), 1000 * reading.tensor.to_array(), atol=0.01)


def test_a_plain_6_by_6_array_is_a_matrix_and_the_choices_are_named(samples):
    reading = read_path(samples / "magnesium-stiffness.txt")
    assert (reading.tensor.order, reading.choices) == (2, ("stiffness", "compliance", "young"))
    assert "stiffness, compliance or young" in reading.notes[-1]


def test_the_labels_of_a_frame_are_not_taken_for_measurements():
    def framed(top, side, cells):
        return "\n".join(",".join(map(str, row)) for row in [["", *top], *map(np.append, side, cells)])

    matrix, row, voigt = np.eye(6, dtype=int) + 1, np.arange(45)[None] % 7, [11, 22, 33, 23, 13, 12]
    for cells, top, side, convention in [(matrix, voigt, voigt, "young"), (row, range(45), [0], "sh-dipy")]:
        texts = framed(top, side, cells), str(cells.tolist())
        labelled, plain = (read_text(text, convention=convention).tensor for text in texts)
        assert labelled == plain


def test_one_triangle_or_a_list_of_constants_stands_for_the_matrix():
    upper = "165 64 64 0 0 0\n165 64 0 0 0\n165 0 0 0\n80 0 0\n80 0\n80"
    lower = "165\n64 165\n64 64 165\n0 0 0 80\n0 0 0 0 80\n0 0 0 0 0 80"
    listed = "C11 = C22 = C33 = 165, C12 = C13 = C23 = 64, C44 = C55 = C66 = 80"
    expected = solvers.Tensor.from_polynomial("165(x^4 + y^4 + z^4) + 448(x^2y^2 + y^2z^2 + x^2z^2)")
    assert [read_text(text, convention="stiffness").tensor for text in (upper, lower, listed)] == [expected] * 3


@pytest.mark.parametrize(
    ("text", "convention", "cause"),
    [
        (printers.grid(np.ones((6, 6))), "young", "singular"),
        (printers.grid(np.eye(6)[:5]), "young", "6 × 6 matrix, but the array is 5 × 6"),
        ("C11 = 165, C12 = 64, C44 = 79", "young", "symmetry is not guessed"),
        ("C11 = 59, C33 = 62, C44 = 16, C66 = 17", "stiffness", "symmetry is not guessed"),
        ("x^4", "stiffness", "is for a 6 × 6 matrix"),
        ("112 0.5", "sh-dipy", "is for 6, 15, 28"),
        (printers.grid(np.full((3, 15), 0.5)), "sh-dipy", "45 numbers from line 1"),
        (printers.grid(np.full((1, 28), 0.5)), "dipy", "harmonics"),
    ],
    ids=lambda value: value[:12],
)
def test_a_convention_that_does_not_fit_is_refused(text, convention, cause):
    with pytest.raises(solvers.InputError, match=cause):
        read_text(text, convention=convention)


PIEZO = [[0, 0, 0, 0, 70, -40], [-20, 20, 0, 70, 0, 0], [-1, -1, 6, 0, 0, 0]]


def test_a_piezoelectric_matrix_gives_the_longitudinal_coefficient():
    tensor = solvers.Tensor.from_array(PIEZO, convention="piezo")
    assert solvers.eigenpairs(tensor).pairs[0].value == pytest.approx(39.655702, abs=1e-6)
    matrix = np.random.default_rng(0).normal(size=(3, 6))
    full = (matrix / [1, 1, 1, 2, 2, 2])[:, VOIGT]
    for form in (matrix, matrix.T, full):
        array = read_bytes(forms.npy(form), "", convention="piezo").tensor.to_array()
        assert [value(array, point) for point in POINTS] == pytest.approx([value(full, p) for p in POINTS])
    with pytest.raises(ChoiceNeeded, match=r"piezoelectric.*piezo"):
        read_bytes(forms.npy(matrix), "")


def test_a_full_array_of_elastic_constants_is_its_voigt_matrix():
    root = np.random.default_rng(0).normal(size=(6, 6))
    matrix, halves = root @ root.T, np.array([1, 1, 1, 0.5, 0.5, 0.5])
    for convention, entries in [("young", matrix), ("compliance", matrix * np.outer(halves, halves))]:
        found = solvers.Tensor.from_array(entries[VOIGT[:, :, None, None], VOIGT], convention=convention)
        assert found == solvers.Tensor.from_array(matrix, convention=convention)
    assert solvers.Tensor.from_array(np.triu(matrix), convention="compliance") == found


@pytest.mark.parametrize("order", [3, 4])
def test_a_table_of_samples_is_centred_and_whitened(order):
    samples = np.random.default_rng(0).exponential(size=(40, 3))
    expected = solvers.moment_tensor(samples, order, center=True, whiten=True)
    assert solvers.Tensor.from_array(samples, convention=f"moment-{order}") == expected
    reading = read_bytes(forms.mat5(Y=samples, label=np.arange(40.0)), "", convention=f"moment-{order}")
    np.testing.assert_allclose(reading.tensor.to_array(), expected.to_array(), atol=1e-13)
    assert "axes are whitened" in reading.notes[-1]
    with pytest.raises(ChoiceNeeded, match=r"samples.*moment-3"):
        read_bytes(forms.npy(samples), "")


@pytest.mark.parametrize(
    ("array", "convention", "cause"),
    [
        (np.ones(81), "sh-dipy", "81 numbers.*6, 15, 28"),
        (np.ones(153), "sh-mrtrix", "153 numbers.*up to degree 12"),
        (np.ones(6), "dipy", "diffusion tensor"),
        (np.ones((3, 5)), "piezo", "3 × 6 matrix, but the array is 3 × 5"),
        (np.full((3, 6), np.nan), "piezo", r"\(1,1\) is NaN"),
        (np.diag([1, 1, 1, 1, 1, np.inf]), "young", r"\(6,6\) is NaN or infinite"),
        (np.arange(81).reshape(3, 3, 3, 3), "young", "order of the array's axes"),
        (np.arange(36).reshape(6, 6), "young", "not symmetric"),
        (np.ones((3, 40)), "moment-3", "too few samples"),
        (np.ones((40, 3)), "moment-4", "singular"),
        (np.ones(40), "moment-4", "a sample in each row"),
        ([[1, 2], [3]], "moment-3", "ragged"),
        (np.eye(6), "voigt", "no convention"),
    ],
)
def test_an_array_that_does_not_fit_its_convention_is_refused(array, convention, cause):
    with pytest.raises(solvers.InputError, match=cause):
        solvers.Tensor.from_array(array, convention=convention)


def test_the_manuals_recipe_gives_the_apparent_kurtosis(pytestconfig):
    manual = (pytestconfig.rootpath / "docs" / "formats.md").read_text(encoding="utf-8")
    (recipe,) = [code for code in re.findall(r"```python\n(.*?)```", manual, re.DOTALL) if "apparent" in code]
    names = {}
    exec(recipe, names)  # noqa: S102
    apparent, directions = names["apparent"], np.abs(names["directions"])
    assert [apparent[-1], apparent[0]] == pytest.approx([0.426667, 2], abs=1e-6)
    np.testing.assert_allclose(directions[[-1, 0]], [[1, 0, 0], [0, 0, 1]], atol=1e-12)
    diffusion, array = names["D"], names["W"].to_array()
    by_definition = [(np.trace(diffusion) / 3 / (x @ diffusion @ x)) ** 2 * value(array, x) for x in directions]
    assert apparent == pytest.approx(by_definition)
    assert "not the apparent kurtosis" in read_text(forms.fifteen(), convention="dipy").notes[-1]
