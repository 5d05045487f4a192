import sys
from fractions import Fraction
from pathlib import Path
from traceback import walk_stack

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solvers import Tensor, eigenpairs, random_tensor, t_omega
from solvers.spectrum.homotopy import route as homotopy
from solvers.spectrum.homotopy.certify import Certifier
from solvers.spectrum.homotopy.route import homotopy_spectrum
from tests.reference import SHARED_DATA, needs_shared_data
from tests.solvers.spectrum.checks import (
    PAPER_COUNTS,
    assert_all_eigenvectors,
    assert_same_pairs,
    index_sum,
    polynomial,
    rotated,
    rotation,
    rows,
    t_omega_thresholds,
    t_omega_vectors,
)


@pytest.mark.parametrize("order", range(3, 9))
def test_the_exact_and_homotopy_routes_agree_and_pass_the_index_check(order):
    for seed in range(6):
        tensor = random_tensor(order, seed=seed)
        exact, tracked = eigenpairs(tensor), homotopy_spectrum(tensor)
        assert (exact.evidence, tracked.evidence, index_sum(exact)) == ("exact", "certified", 2)
        assert_same_pairs(tracked.pairs, rows(exact.pairs), order)


@needs_shared_data
@pytest.mark.parametrize(
    ("name", "count"), [row for row in PAPER_COUNTS.items() if row[0][6] != "8" or row[1] == 352]
)
def test_the_papers_tensors_have_their_counts(name, count):
    from scipy.io import loadmat

    stored = loadmat(SHARED_DATA / "ncm" / name)
    tensor = Tensor.from_array(stored["T"])
    spectrum = eigenpairs(tensor)
    assert (len(spectrum.pairs), spectrum.evidence) == (
        count,
        "exact" if tensor.dimension == 3 else "certified",
    )
    values = np.array([pair.value for pair in spectrum.pairs])
    assert np.abs(values[:, None] - stored["lambda"].ravel()).min(axis=0).max() < 1e-6


@pytest.mark.parametrize(
    ("omega", "count"),
    [("0.02", 31), ("0.041", 31), ("0.0416666666", 31), ("0.0416666667", 11), ("0.05", 11), ("0.07", 1)],
)
def test_t_omega_in_five_dimensions_is_certified_between_its_thresholds(omega, count):
    spectrum = eigenpairs(t_omega(omega, 5))
    assert (spectrum.evidence, len(spectrum.pairs)) == ("certified", count)
    vectors = np.array([pair.vector for pair in spectrum.pairs])
    assert np.abs(t_omega_vectors(float(omega), 5) @ vectors.T).max(axis=1) == pytest.approx(1, abs=1e-14)


@pytest.mark.parametrize("dimension", [4, 5, 6])
def test_t_omega_has_the_multiplicities_of_its_closed_form_at_every_threshold(dimension):
    for omega, expected in t_omega_thresholds(dimension).items():
        tensor = t_omega(omega, dimension)
        spectrum = eigenpairs(tensor)
        assert (spectrum.evidence, spectrum.complete, spectrum.fragile) == ("counted", True, False)
        assert sorted(pair.multiplicity for pair in spectrum.pairs) == expected
        assert all((pair.kind == "degenerate") == (pair.multiplicity > 1) for pair in spectrum.pairs)
        assert_all_eigenvectors(tensor, spectrum)


@pytest.mark.parametrize("digits", [6, 10, 18])
def test_the_list_is_complete_and_right_however_near_a_threshold(digits):
    step = Fraction(1, 10**digits)
    for omega, count in (
        (Fraction(1, 24) - step, 31),
        (Fraction(1, 24) + step, 11),
        (Fraction(1, 25) + step, 31),
    ):
        result = homotopy_spectrum(t_omega(omega, 5))
        assert (result.complete, len(result.pairs)) == (True, count)


@settings(derandomize=True, deadline=None, max_examples=10)
@given(st.integers(3, 5), st.integers(0, 999), st.sampled_from([1e-100, 1.0, 1e100]))
def test_rotating_and_scaling_carry_the_pairs_along(order, seed, factor):
    tensor, turn = random_tensor(order, 4, seed=seed), rotation(4, seed)
    spectrum = eigenpairs(tensor)
    assert_all_eigenvectors(tensor, spectrum)
    moved = eigenpairs(Tensor.from_array(factor * rotated(tensor, turn).to_array()))
    assert spectrum.evidence == moved.evidence == "certified"
    assert_same_pairs(
        moved.pairs, [(factor * v, turn @ x, kind, 1) for v, x, kind, _ in rows(spectrum.pairs)], order
    )


@pytest.mark.parametrize("fault", ["collide", "fail"])
@pytest.mark.parametrize("lasting", [False, True], ids=["once", "for the whole start tensor"])
def test_paths_that_fail_or_collide_are_tracked_again(monkeypatch, fault, lasting):
    tensor = random_tensor(4, 4, seed=1)
    truth, original, seen = eigenpairs(tensor), homotopy.Paths.track, []

    def faulty(paths, chosen, aim):
        original(paths, chosen, aim)
        seen.append(paths)
        if paths is seen[0] and (lasting or len(seen) == 1):
            paths.ends[:5] = paths.ends[5] if fault == "collide" else np.exp(1j * np.arange(5))
            paths.stops[:5] = 0 if fault == "collide" else 0.5

    monkeypatch.setattr(homotopy.Paths, "track", faulty)
    spectrum = eigenpairs(tensor)
    assert (spectrum.evidence, seen[-1] is not seen[0]) == ("certified", lasting)
    assert_same_pairs(spectrum.pairs, rows(truth.pairs), 4)


def test_ends_that_the_certificate_cannot_enclose_are_only_counted(monkeypatch):
    monkeypatch.setattr("solvers.spectrum.homotopy.certify._SPARE_ROUNDINGS", 1e15)
    spectrum = eigenpairs(t_omega("0.05", 5))
    assert (spectrum.evidence, spectrum.complete, len(spectrum.pairs)) == ("counted", True, 11)


def test_a_polydisc_holds_the_true_eigenvector_and_tells_real_from_complex():
    certifier = Certifier(polynomial("x1^4 + x2^4 + x3^4 - x4^4", 4))
    truth = np.array([[1, 1, 1, 0], [1, 0, 0, 1j], [1, -1, 0, 1j]]) / np.sqrt([[3], [2], [3]])
    ends = certifier.enclose(truth + 1e-7 * np.exp(1j * np.arange(12).reshape(3, 4)))
    assert ends.prove_distinct()
    assert ends.real.tolist() == [True, False, False]
    for centre, radius, vector in zip(ends.vectors, ends.radii, truth, strict=True):
        pivot = np.abs(centre).argmax()
        assert 1e-9 < np.abs(vector * centre[pivot] / vector[pivot] - centre).max() < radius < 1e-5


def test_the_certificate_refuses_a_wrong_point_a_multiple_pair_and_one_pair_twice():
    certifier = Certifier(t_omega("1/25", 5))
    ends = certifier.enclose(np.array([[1, 2, 3, 4, 5], [1, 1, 1, 1, 1]], complex))
    assert not ends.proved.any()
    twice = Certifier(t_omega("0.07", 5)).enclose(np.array([[1, 1, 1, 1, 1], [1j, 1j, 1j, 1j, 1j + 1e-12]]))
    assert twice.proved.all()
    assert not twice.prove_distinct()


def test_progress_counts_the_paths():
    reports = []
    eigenpairs(random_tensor(4, 5, seed=1), progress=lambda *report: reports.append(report))
    assert reports[-1] == (121, 121)


@pytest.mark.parametrize(
    ("text", "dimension", "stages"),
    [
        ("x^4 + x*y^3 - y*z^3", 3, "elimination real_roots balls"),
        ("x^3 + y*z^2 - 30*x^2*z + w^3", 4, "paths certify endgame proximity quotient finite"),
        ("x1^2*x3^2 + x2^2*x3*x4", 4, "restarts extremes positive probes shapes"),
    ],
)
def test_every_stage_calls_progress(monkeypatch, text, dimension, stages):
    monkeypatch.setattr("solvers.basics.progress._SECONDS_BETWEEN_HEARTBEATS", 0)
    callers = set()

    def note(done, total):
        assert 0 <= done <= total
        callers.update(frame.f_code.co_filename for frame, _ in walk_stack(sys._getframe()))

    eigenpairs(polynomial(text, dimension), progress=note)
    assert set(stages.split()) <= {Path(name).stem for name in callers}


def test_progress_may_raise_to_stop_the_work_and_is_not_called_by_later_work():
    def stop(done, total):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        eigenpairs(t_omega("0.05", 4), progress=stop)
    assert len(homotopy_spectrum(t_omega("0.05", 4)).pairs) == 15
