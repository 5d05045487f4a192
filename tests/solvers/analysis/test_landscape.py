import numpy as np
import pytest

import solvers
from solvers.analysis.landscape import FIELDS, field, is_local_minimum, spurious_minima
from solvers.methods.local_model import LocalModel
from solvers.methods.sphere import distance_up_to_sign, normalize, random_points
from solvers.tensors.tensor import normalized
from tests.reference import baseline
from tests.solvers.analysis.tools import rotated, rotation, scaled

KOFIDIS_REGALIA = solvers.preset("kofidis-regalia")


def heights(tensor, points):
    return baseline.value_and_residual(tensor.to_array(), normalize(points))[1] ** 2 / 2


@pytest.mark.parametrize("order", range(2, 13))
def test_the_compiled_fields_agree_with_the_local_model(order):
    tensor, points = solvers.random_tensor(order, seed=order), random_points(150, 3, seed=1)
    at = LocalModel(normalized(tensor), points)
    expected = at.value, (at.residual**2).sum(axis=1) / 2, np.linalg.det(at.projected_hessian)
    for name, values in zip(FIELDS, expected, strict=True):
        np.testing.assert_allclose(field(tensor, points, name), values, atol=1e-13)


@pytest.mark.parametrize("factor", [1e150, 1e-150])
def test_a_field_ignores_the_scale_of_the_tensor(factor):
    points = random_points(10, 3, seed=2)
    for name in FIELDS:
        found = field(scaled(KOFIDIS_REGALIA, factor), points, name)
        np.testing.assert_allclose(found, field(KOFIDIS_REGALIA, points, name), atol=1e-14)


def test_a_field_keeps_the_leading_axes_of_any_array():
    points = random_points(24, 3, seed=3).reshape(4, 6, 3)
    whole = field(KOFIDIS_REGALIA, points, "mu")
    assert np.array_equal(field(KOFIDIS_REGALIA, points[:, ::2], "mu"), whole[:, ::2])
    assert field(KOFIDIS_REGALIA, points[1, 2], "mu") == whole[1, 2]
    assert field(KOFIDIS_REGALIA, points[:0], "mu").shape == (0, 6)


def test_an_unknown_field_or_another_dimension_is_refused():
    with pytest.raises(solvers.InputError, match="Choose from"):
        field(KOFIDIS_REGALIA, [1, 0, 0], "height")
    with pytest.raises(solvers.InputError, match="dimension 4"):
        field(solvers.t_omega(0, 4), [1, 0, 0], "mu")


def test_kofidis_regalia_has_its_one_published_spurious_minimum():
    (minimum,) = spurious_minima(KOFIDIS_REGALIA)
    np.testing.assert_allclose(minimum.point, [0.2931, 0.8180, -0.4950], atol=5e-5)
    assert minimum.value == pytest.approx(2.77e-5, abs=5e-8)
    assert minimum.least_singular_value == pytest.approx(1.2e-4, abs=5e-6)


@pytest.mark.parametrize("factor", [1e150, 1e-150])
def test_a_spurious_minimum_turns_and_scales_with_the_tensor(factor):
    matrix = rotation(3, seed=4)
    (before,) = spurious_minima(KOFIDIS_REGALIA)
    (after,) = spurious_minima(scaled(rotated(KOFIDIS_REGALIA, matrix), factor))
    assert distance_up_to_sign(after.point, before.point @ matrix) < 1e-9
    assert after.value / factor**2 == pytest.approx(before.value)


@pytest.mark.parametrize(
    ("omega", "count"), [("0.05", 0), ("1/9", 0), ("1/8", 0), ("0.1250001", 3), ("0.13", 3)]
)
def test_each_vanished_couple_of_t_omega_leaves_a_spurious_minimum(omega, count):
    assert len(spurious_minima(solvers.t_omega(omega))) == count


@pytest.mark.parametrize(("order", "dimension"), [(6, 3), (7, 3), (4, 4)])
def test_f_is_positive_at_each_minimum_and_higher_all_around(order, dimension):
    tensor = solvers.random_tensor(order, dimension, seed=1)
    found = spurious_minima(tensor)
    assert found
    for minimum in found:
        assert 0 < minimum.value == pytest.approx(heights(tensor, minimum.point[None])[0])
        assert (
            heights(tensor, minimum.point + 1e-4 * random_points(200, dimension, seed=5)).min() > minimum.value
        )
        assert is_local_minimum(tensor, minimum.point)
        assert not is_local_minimum(tensor, normalize(minimum.point + 0.01))


def test_every_minimum_in_which_damped_ncm_stalls_is_listed():
    tensor = solvers.random_tensor(8, seed=2)
    batch = solvers.solve_many(tensor, random_points(3000, 3, seed=6), "damped-ncm")
    stalled = batch.vectors[~batch.converged & (batch.steps < 200)]
    listed = np.array([minimum.point for minimum in spurious_minima(tensor)])
    assert len(stalled) > 100
    assert distance_up_to_sign(stalled[:, None], listed).min(axis=1).max() < 1e-4


@pytest.mark.parametrize("text", ["0", "x^2 + 2y^2 + 3z^2", "(x^2 + y^2 + z^2)^2", "x^4"])
def test_matrices_and_continua_have_no_spurious_minimum(text):
    assert spurious_minima(solvers.Tensor.from_polynomial(text, dimension=3)) == []
