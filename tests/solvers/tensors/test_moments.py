import numpy as np
import pytest
from scipy import stats

import solvers
from solvers import InputError, moment_tensor
from solvers.tensors import moments
from solvers.tensors.presets import hidden_cause_samples


def skewed(rows, columns):
    random = np.random.default_rng(0)
    return random.exponential(size=(rows, columns)) @ random.normal(size=(columns, columns))


def inverse_root(samples):
    values, vectors = np.linalg.eigh(samples.T @ samples / len(samples))
    return vectors / np.sqrt(values) @ vectors.T


@pytest.mark.parametrize(("order", "dimension"), [(2, 5), (3, 3), (4, 4), (5, 3), (8, 2)])
@pytest.mark.parametrize("center", [False, True])
@pytest.mark.parametrize("whiten", [False, True])
def test_a_moment_is_the_mean_of_the_outer_powers(order, dimension, center, whiten, monkeypatch):
    monkeypatch.setattr(moments, "_BLOCK_NUMBERS", 1)
    samples = skewed(300, dimension)
    found = moment_tensor(samples, order, center=center, whiten=whiten).to_array()
    assert np.array_equal(samples, skewed(300, dimension))
    samples = samples - center * samples.mean(axis=0)
    samples = samples @ inverse_root(samples) if whiten else samples
    expected = np.einsum(*(part for axis in range(order) for part in (samples, [order, axis])), range(order))
    np.testing.assert_allclose(found, expected / 300, atol=1e-10 * np.abs(found).max())


def test_the_greatest_skewness_is_that_of_scipy_and_ignores_units_and_origin():
    samples = skewed(2000, 3)
    top = solvers.eigenpairs(moment_tensor(samples, center=True, whiten=True)).pairs[0]
    along = samples @ inverse_root(samples - samples.mean(axis=0)) @ top.vector
    assert top.value == pytest.approx(stats.skew(along), rel=1e-10)
    moved = moment_tensor((samples + 1e4) * [1e-12, 1, 1e200], center=True, whiten=True)
    assert solvers.eigenpairs(moved).pairs[0].value == pytest.approx(top.value, rel=1e-9)


def test_small_integers_do_not_overflow():
    assert moment_tensor(np.full((2, 2), 200, np.uint8), 4).to_array().min() == 200**4


def test_all_three_hidden_causes_are_eigenvectors_and_hopm_misses_one():
    causes, samples = hidden_cause_samples()
    tensor = moment_tensor(samples, whiten=True)
    assert tensor == solvers.preset("hidden-causes")
    found = solvers.basins(tensor, "adaptive-hopm", starts=2000)
    pairs = found.spectrum.pairs
    assert found.spectrum.complete
    assert [pair.value for pair in pairs] == pytest.approx([1.5811, 1.5811, 1.5067, 1.2910, 1.2863], abs=5e-5)
    # A cause is told from the other pairs by the samples alone: it reads 0 or 1 in each.
    readings = [samples @ inverse_root(samples) @ pair.vector / pair.value for pair in pairs]
    binary = [place for place, each in enumerate(readings) if np.allclose(each * (1 - each), 0, atol=1e-9)]
    assert sorted(np.rint(readings[place]).tolist() for place in binary) == sorted(causes.T.tolist())
    assert [pairs[place].kind for place in binary] == ["maximum", "maximum", "saddle"]
    assert found.shares[binary] == pytest.approx([0.46, 0.46, 0], abs=0.02)
    for method in ("hopm", "shifted-hopm", "adaptive-hopm", "oncm"):
        share = solvers.basins(tensor, method, starts=2000, spectrum=found.spectrum).shares[binary[2]]
        assert (share > 0) == (method == "oncm")


@pytest.mark.parametrize(
    ("samples", "options", "cause"),
    [
        ([1, 2, 3], {}, "a sample in each row"),
        (np.zeros((0, 3)), {}, "0 × 3"),
        ([[1, 2], [3]], {}, "ragged"),
        ([["a", "b"]], {}, "other than numbers"),
        ([[1, 2], [3, np.nan]], {}, "Sample 2 is NaN or infinite in column 2"),
        ([[1, 2]], {"center": True}, "too few samples"),
        (np.eye(3), {"center": True, "whiten": True}, "too few samples.*at least 4"),
        (np.column_stack([skewed(50, 2), [0.1] * 50]), {"center": True, "whiten": True}, "singular.*column 3"),
        (skewed(50, 2) @ [[1, 0, 0.3], [0, 1, 0.7]], {"whiten": True}, "singular"),
        (np.float32(skewed(50, 2) @ [[1, 0, 0.3], [0, 1, 0.7]]), {"whiten": True}, "singular"),
        (np.zeros((5, 2)), {"whiten": True}, "singular"),
        (np.eye(2) * 1e200, {}, "range"),
        (np.eye(2) * 1e-200, {}, "range"),
        (np.eye(2), {"order": 1}, "2 to 12"),
    ],
)
def test_bad_samples_are_refused_for_their_cause(samples, options, cause):
    with pytest.raises(InputError, match=cause):
        moment_tensor(samples, **options)
