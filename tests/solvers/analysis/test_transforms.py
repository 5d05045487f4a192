from fractions import Fraction

import numpy as np
import pytest

from solvers import InputError, Tensor, eigenpairs, preset, random_tensor, transformed
from solvers.analysis import transforms
from solvers.basics.storage import exact_entries
from solvers.spectrum.rounding.precision import SINGLE, entry_noise


@pytest.mark.parametrize(("order", "old", "new"), [(2, 7, 7), (3, 3, 3), (4, 6, 3), (5, 2, 4), (12, 3, 2)])
@pytest.mark.parametrize("room", [10, 10**6])
def test_each_axis_is_contracted_with_the_matrix(order, old, new, room, monkeypatch):
    monkeypatch.setattr(transforms, "_STEP_NUMBERS", room)
    tensor, matrix = random_tensor(order, old, seed=1), np.random.default_rng(0).normal(size=(old, new))
    expected = tensor.to_array()
    for _ in range(order):
        expected = np.tensordot(expected, matrix, (0, 0))
    found = transformed(tensor, matrix)
    np.testing.assert_allclose(found.to_array(), expected, atol=1e-12 * np.abs(expected).max())
    assert exact_entries(found) is None


def test_a_tensor_too_large_for_a_full_array_is_turned():
    tensor = random_tensor(12, 5, seed=0)
    turn, _ = np.linalg.qr(np.random.default_rng(0).normal(size=(5, 5)))
    assert transformed(tensor, turn).norm == pytest.approx(tensor.norm, rel=1e-12)


@pytest.mark.parametrize("number", [Fraction, float])
def test_an_exact_rotation_stays_exact_and_keeps_the_rings(number):
    turn = [[number(Fraction(entry, 3)) for entry in row] for row in [[2, -1, 2], [2, 2, -1], [-1, 2, 2]]]
    found = transformed(preset("rings"), turn)
    expected = Tensor.from_polynomial("(((2x - y + 2z)^2 + (2x + 2y - z)^2)^2 + 3(-x + 2y + 2z)^4)/81")
    assert exact_entries(found) == exact_entries(expected)
    assert len(eigenpairs(found).families) == 2


def test_whole_numbers_do_not_overflow():
    found = transformed(Tensor.from_array(np.eye(2, dtype=int)), np.diag([10**12 + 1, 1]))
    assert exact_entries(found) == {(0, 0): (10**12 + 1) ** 2, (1, 1): 1}


def test_single_precision_is_not_taken_for_double_once_turned():
    tensor = Tensor.from_array(random_tensor(4, seed=0).to_array().astype(np.float32))
    assert entry_noise(transformed(tensor, np.random.default_rng(0).normal(size=(3, 3)))) == SINGLE


@pytest.mark.parametrize(
    ("matrix", "cause"),
    [
        (np.ones((2, 3)), "2 × 3.*3 × k"),
        (np.ones((3, 1)), "k ≥ 2"),
        ([1, 2, 3], "3 × k"),
        ([[1, 2], [3], [4, 5]], "ragged"),
        (np.full((3, 3), np.nan), "NaN"),
        (np.eye(3) * 1j, "complex"),
        (np.eye(3) * 1e200, "too large"),
        (np.ones((3, 1000)), "5 million"),
    ],
)
def test_a_matrix_that_does_not_fit_is_refused(matrix, cause):
    with pytest.raises(InputError, match=cause):
        transformed(preset("cube"), matrix)
