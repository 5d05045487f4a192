from fractions import Fraction

import numpy as np
import pytest

import solvers
from solvers import Tensor, eigenpairs, preset, random_tensor, t_omega
from solvers.spectrum.pairs.matching import same_list
from solvers.spectrum.rounding.precision import DOUBLE, HALF, SINGLE, entry_noise
from solvers.spectrum.search.restarts import quick_search
from solvers.tensors.presets import all_ones, shifted_along
from tests.reference import CASES, case_name, case_tensor
from tests.solvers.spectrum.checks import (
    assert_all_eigenvectors,
    assert_same_pairs,
    hexagonal_compliance,
    polynomial,
    random_crystal,
    rotated,
    rotation,
    rows,
    shapes,
)

MAGNESIUM = hexagonal_compliance(59.40, 25.61, 21.44, 61.60, 16.40)
THREE_FOLD = polynomial("x^4 + (-x/2 + 0.8660254037844386y)^4 + (-x/2 - 0.8660254037844386y)^4")
RINGS = polynomial("(x^2+y^2)^2+3z^4")


def stored_as(tensor, dtype, factor=1.0):
    return Tensor.from_array((factor * tensor.to_array()).astype(dtype))


def values(items):
    return [item.value for item in items]


def wilkinson(half):
    size = 2 * half + 1
    return (
        np.diag(np.abs(np.arange(size) - half)) + np.eye(size, k=1, dtype=int) + np.eye(size, k=-1, dtype=int)
    )


@pytest.mark.parametrize(
    ("tensor", "noise"),
    [
        (t_omega("1/9"), 0),
        (t_omega(Fraction(1, 8) - Fraction(1, 10**30)), 0),
        (t_omega("0.1234567890123"), 0),
        (polynomial("0.12345678901234x*y*z + x^3"), 0),
        (polynomial("(x - 1.000000000001z)^2"), 0),
        (stored_as(t_omega("1/9", 7), float, 1e100), 0),
        (stored_as(t_omega("1/8"), np.float32), 0),
        (Tensor.from_array(np.diag([123456789, 123456790, 7])), 0),
        (Tensor.from_array(np.diag([1e10, 1e10, 3e10])), 0),
        (t_omega("0.123456789012345"), DOUBLE),
        (t_omega(np.pi / 30), DOUBLE),
        (THREE_FOLD, DOUBLE),
        (shifted_along(THREE_FOLD, all_ones(4, 3), "1/9"), DOUBLE),
        (random_tensor(3, seed=1), DOUBLE),
        (Tensor.from_array(np.diag([1, 1 + 2.0**-20, 2])), DOUBLE),
        (stored_as(t_omega("1/9"), np.float32), SINGLE),
        (Tensor.from_array(np.diag([59.4, 25.61, 61.6]).astype(np.float32)), SINGLE),
        (Tensor.from_array(MAGNESIUM.astype(np.float32), symmetrize=True), SINGLE),
        (stored_as(random_tensor(3, seed=1), np.float16), HALF),
    ],
    ids=lambda value: "" if isinstance(value, Tensor) else f"{value:.0e}",
)
def test_the_precision_is_read_from_the_entries_and_survives_saving(tensor, noise, tmp_path):
    solvers.save(tensor, tmp_path / "saved.json")
    assert entry_noise(tensor) == entry_noise(solvers.load(tmp_path / "saved.json")) == noise


@pytest.mark.parametrize("dimension", [2, 3, 5])
def test_eigenvalues_a_last_bit_apart_are_one_family(dimension):
    diagonal = [np.pi, np.nextafter(np.pi, 4), 1, 0.5, 0.25][:dimension]
    spectrum = eigenpairs(Tensor.from_array(np.diag(diagonal)))
    assert shapes(spectrum) == (diagonal[2:], [(round(np.pi, 9), 1)])
    # Alone, the two entries are π times simple fractions.
    assert spectrum.fragile == (dimension > 2)


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
@pytest.mark.parametrize("factor", [1, 1e-9, 1e20])
def test_magnesium_has_its_published_pole_and_rings_about_any_axis(dtype, factor):
    turn = rotation(3, seed=4)
    tensor = stored_as(rotated(Tensor.from_array(MAGNESIUM, symmetrize=True), turn), dtype, factor)
    spectrum = eigenpairs(tensor)
    found = np.array(values(spectrum.pairs + spectrum.families)) / factor
    assert found == pytest.approx([0.0196907, 0.0232996, 0.0219314], abs=1e-7)
    assert abs(spectrum.pairs[0].vector @ turn[:, 2]) == pytest.approx(1)
    assert (spectrum.evidence, spectrum.fragile) == ("counted", True)
    assert "within rounding" in spectrum.explanation
    assert "break each family" in spectrum.caveat
    assert ("float32" in spectrum.caveat) == (dtype == np.float32)
    assert spectrum.caveat in repr(spectrum)
    assert same_list(quick_search(tensor), spectrum)


def test_random_hexagonal_crystals_have_the_rings_of_their_closed_form():
    for seed in range(15):
        tensor, pole, rings = random_crystal(seed)
        spectrum = eigenpairs(tensor)
        assert (values(spectrum.pairs), values(spectrum.families)) == (
            pytest.approx([pole]),
            pytest.approx(rings),
        )
        assert spectrum.complete
        assert_all_eigenvectors(tensor, spectrum)


def test_decimals_of_sixteen_digits_count_as_rounded():
    spectrum = eigenpairs(THREE_FOLD)
    assert (shapes(spectrum), spectrum.fragile) == (([0], [(1.125, 1)]), True)


@pytest.mark.parametrize("text", ["(x^2+y^2)^2+3z^4", "x^4", "(x^2+y^2)^2", "x^2*y", "(x^2+y^2+z^2)^2"])
@pytest.mark.parametrize("size", [1e-17, 1e-300])
def test_an_entry_that_should_be_zero_may_be_tiny(text, size):
    given = polynomial(text)
    array = given.to_array()
    spectrum = eigenpairs(Tensor.from_array(np.where(array == 0, max(size, 1e-17 * ("z" not in text)), array)))
    assert (shapes(spectrum), spectrum.fragile) == (shapes(eigenpairs(given)), True)


@pytest.mark.parametrize(
    "given",
    [t_omega("1/8"), t_omega("1/9"), polynomial("x^3-3x*y^2"), polynomial("x^3*y", 2), t_omega("1/12", 4)],
    ids=["folds", "crossing", "monkey saddle", "n = 2", "n = 4"],
)
@pytest.mark.parametrize(("dtype", "tolerance"), [(np.float64, 1e-9), (np.float32, 1e-4)])
def test_a_multiple_pair_is_whole_after_a_rotation_in_floats(given, dtype, tolerance):
    meant = eigenpairs(given)
    for seed in range(2):
        turn = rotation(given.dimension, seed)
        spectrum = eigenpairs(stored_as(rotated(given, turn), dtype))
        expected = [(value, turn @ vector, kind, count) for value, vector, kind, count in rows(meant.pairs)]
        assert_same_pairs(spectrum.pairs, expected, given.order, tolerance)
        assert (spectrum.evidence, spectrum.fragile, meant.fragile) == ("counted", True, False)


def test_a_symmetry_of_several_directions_gives_spheres_of_eigenvectors():
    given = polynomial("(x1^2+x2^2+x3^2)^2 + 3(x4^2+x5^2)^2", 5)
    for tensor in (given, rotated(given, rotation(5, seed=1))):
        spectrum = eigenpairs(tensor)
        assert (shapes(spectrum), spectrum.complete) == (([], [(3, 1), (1, 2), (0.75, 3)]), True)
        assert [family.shape for family in spectrum.families] == ["maximum", "maximum", "minimum"]
        assert spectrum.fragile == (tensor is not given)
        assert_all_eigenvectors(tensor, spectrum)


@pytest.mark.parametrize(("offset", "count"), [(-1e-10, 7), (1e-10, 1)])
def test_a_fold_that_rounding_cannot_reach_raises_no_alarm(offset, count):
    spectrum = eigenpairs(rotated(t_omega(0.125 + offset), rotation(3, seed=1)))
    assert (len(spectrum.pairs), spectrum.evidence, spectrum.fragile) == (count, "exact", False)


def test_a_ring_that_more_than_rounding_broke_stays_broken():
    array = RINGS.to_array() + 1e-7 * random_tensor(4, seed=1).to_array()
    spectrum = eigenpairs(Tensor.from_array(array))
    assert (spectrum.families, spectrum.evidence, spectrum.fragile) == ((), "exact", False)


@pytest.mark.parametrize("text", ["(x^2+y^2)^2+3z^4", "(x^2+2y^2-z^2)^2"])
@pytest.mark.parametrize("size", [1e-13, 1e-12, 1e-11])
def test_noise_of_any_size_never_turns_one_ring_into_several(text, size):
    given = polynomial(text)
    spectrum = eigenpairs(Tensor.from_array(given.to_array() + size * random_tensor(4, seed=2).to_array()))
    assert len(spectrum.families) <= len(eigenpairs(given).families)
    assert spectrum.fragile or not spectrum.families


@pytest.mark.parametrize("text", ["(x^2+y^2+z^2)^2 + 1e-8*z^4", "(x^2+y^2+z^2)^3 + 1e-4*z^6"])
def test_a_nearly_isotropic_tensor_keeps_its_slight_anisotropy(text):
    given = polynomial(text)
    for spectrum in (eigenpairs(rotated(given, rotation(3, seed=1))), quick_search(given)):
        assert shapes(spectrum) == shapes(eigenpairs(given))


@pytest.mark.parametrize(("dtype", "size"), [(np.float64, 2e-12), (np.float64, 2e-11), (np.float32, 3e-5)])
def test_anisotropy_just_above_the_noise_gives_its_pairs_and_no_curves(dtype, size):
    given = polynomial(f"(x^2+y^2+z^2)^2 + {size}*(x^4+y^4+z^4)")
    tensor = stored_as(rotated(given, rotation(3, seed=1)), dtype)
    for spectrum in (eigenpairs(tensor), quick_search(tensor)):
        assert (len(spectrum.pairs), spectrum.families, spectrum.fragile) == (13, (), True)


def test_a_float32_parameter_is_the_fraction_that_it_rounds():
    assert [len(eigenpairs(t_omega(np.float32(omega))).pairs) for omega in (1 / 9, 0.1111)] == [4, 7]


def test_pairs_that_rounding_could_change_but_did_not_split_are_kept_with_a_warning():
    # These four lie 10⁻⁸ apart. No tensor within rounding has them as one, but some have two of them complex.
    spectrum = eigenpairs(rotated(t_omega(1 / 9 + 1e-9), rotation(3, seed=1)))
    assert ({pair.multiplicity for pair in spectrum.pairs}, spectrum.evidence) == ({1}, "exact")
    assert "appear, vanish or change kind" in spectrum.caveat


def test_a_curve_with_no_real_point_raises_no_alarm():
    spectrum = eigenpairs(rotated(polynomial("(x^2+y^2+z^2)*(x*y+z^2/3)"), rotation(3, seed=1)))
    assert (len(spectrum.pairs), spectrum.evidence, spectrum.fragile) == (3, "exact", False)


@pytest.mark.parametrize("case", CASES, ids=case_name)
def test_simple_fractions_are_not_fragile_even_as_floats(case):
    tensor = case_tensor(case)
    assert (eigenpairs(tensor).caveat, eigenpairs(stored_as(tensor, float)).fragile) == ("", False)


def test_generic_tensors_are_not_fragile():
    shapes = [(2, 2), (2, 3), (2, 30), (3, 2), (3, 3), (5, 3), (8, 3), (3, 5), (4, 4)]
    tensors = [random_tensor(*shape, seed=7) for shape in shapes] + [t_omega(0.1249), preset("kolda-mayo")]
    assert not any(
        eigenpairs(stored_as(tensor, dtype)).fragile for tensor in tensors for dtype in (float, "f4")
    )


@pytest.mark.parametrize("half", [10, 15])
def test_wilkinsons_matrix_keeps_its_close_eigenvalues_and_their_own_vectors(half):
    tensor = Tensor.from_array(wilkinson(half))
    spectrum = eigenpairs(tensor)
    assert (len(spectrum.pairs), spectrum.families) == (2 * half + 1, ())
    assert (spectrum.evidence, spectrum.fragile, spectrum.pairs[0].shape) == ("exact", False, "maximum")
    # From the top, the eigenvectors are in turn even and odd about the middle.
    parities = [pair.vector @ pair.vector[::-1] for pair in spectrum.pairs]
    assert parities == pytest.approx((-1.0) ** np.arange(2 * half + 1))
    assert_all_eigenvectors(tensor, spectrum)


def test_a_large_matrix_keeps_its_eigenvalues_apart_too():
    spectrum = eigenpairs(Tensor.from_array(wilkinson(60)))
    assert (len(spectrum.pairs), spectrum.families, spectrum.complete) == (121, (), True)


def test_a_matrix_may_have_both_repeated_and_close_eigenvalues():
    spectrum = eigenpairs(polynomial("x1^2 + x2^2 + (1 + 1e-30)*x3^2 + 0*x4^2", 4))
    assert (shapes(spectrum), spectrum.evidence) == (([1, 0], [(1, 1)]), "exact")
    np.testing.assert_allclose(spectrum.pairs[0].vector, [0, 0, 1, 0], atol=1e-15)


def test_exact_entries_beside_a_threshold_or_a_symmetry_are_never_merged():
    tiny = Fraction(1, 10**25)
    assert [len(eigenpairs(t_omega(Fraction(1, 8) + side * tiny)).pairs) for side in (-1, 1)] == [7, 1]
    assert eigenpairs(polynomial("(x^2+y^2)^2 + 3z^4 + 1e-25*x^4")).families == ()
    assert [len(eigenpairs(t_omega(Fraction(1, 12) + side * tiny, 4)).pairs) for side in (-1, 1)] == [9, 1]
    # Without its last term, this has a pair of multiplicity 8.
    spectrum = eigenpairs(polynomial("(x1+x2)^3 + x3^3 + x4^3 + 1e-25*x1^3", 4))
    assert (spectrum.evidence, {pair.multiplicity for pair in spectrum.pairs}) == ("exact", {1})


def binary_moment(count, seed):
    draws = np.random.default_rng(seed)
    samples = (draws.random((count, 3)) < draws.uniform(0.5, 0.95, 3)) * 1.0
    return np.einsum("ai,aj,ak,al->ijkl", *[samples] * 4) / count


def test_the_moments_of_binary_samples_are_not_taken_for_float16():
    spectrum = eigenpairs(Tensor.from_array(binary_moment(1024, seed=4)))
    assert (len(spectrum.pairs), spectrum.families, spectrum.fragile) == (7, (), False)
    assert spectrum.pairs[-1].value == pytest.approx(0.069165, abs=1e-6)


@pytest.mark.parametrize("count", [1024, 2048, 4096, 2**17])
def test_counts_over_a_power_of_two_have_the_pairs_of_the_counts_themselves(count):
    for seed in range(24 if count < 10_000 else 2):
        moment = binary_moment(count, seed)
        assert same_list(eigenpairs(Tensor.from_array(moment)), eigenpairs(Tensor.from_array(count * moment)))


def test_a_weak_guess_of_float16_is_a_caveat_on_the_proved_list():
    moment = binary_moment(1024, seed=4)
    moment[0, 1, 1, 2] += 12 / 4096
    tensor = Tensor.from_array(moment, symmetrize=True)
    spectrum = eigenpairs(tensor)
    assert (entry_noise(tensor), len(spectrum.pairs), spectrum.evidence) == (HALF, 7, "exact")
    assert "may be rounded" in spectrum.caveat


def test_entries_that_surely_were_float16_keep_their_rings():
    spectrum = eigenpairs(stored_as(rotated(RINGS, rotation(3, seed=4)), np.float16))
    assert values(spectrum.pairs + spectrum.families) == pytest.approx([3, 1, 0.75], abs=0.01)
    assert "float16" in spectrum.caveat


def test_a_convention_keeps_the_precision_of_float32_numbers(tmp_path):
    pairs = np.array([(0, 0), (1, 1), (2, 2), (1, 2), (0, 2), (0, 1)]).T
    turned = np.einsum("ijkl,ai,bj,ck,dl->abcd", MAGNESIUM, *[rotation(3, seed=4)] * 4)
    weights = np.outer(*[[1, 1, 1, 2, 2, 2]] * 2)
    compliance = turned[*pairs[:, :, None], *pairs] * weights
    for convention, matrix in (("compliance", compliance), ("young", np.linalg.inv(compliance))):
        np.save(tmp_path / "voigt.npy", matrix.astype(np.float32))
        spectrum = eigenpairs(solvers.load(tmp_path / "voigt.npy", convention=convention))
        assert values(spectrum.families) == pytest.approx([0.0232996, 0.0219314], abs=1e-7)
        assert "float32" in spectrum.caveat
    np.save(tmp_path / "harmonics.npy", np.sin(np.arange(15, dtype=np.float32)))
    assert entry_noise(solvers.load(tmp_path / "harmonics.npy", convention="sh-mrtrix")) == SINGLE
