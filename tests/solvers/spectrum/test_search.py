from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest

from solvers import Kind, eigenpairs, random_tensor, t_omega
from solvers.spectrum.pairs.classify import antipode_kind, passes_index_check
from solvers.spectrum.pairs.matching import match, same_list
from solvers.spectrum.search import restarts
from solvers.spectrum.search.restarts import quick_search
from tests.reference import CASES, baseline, case_name, case_tensor
from tests.solvers.spectrum.checks import (
    assert_all_eigenvectors,
    hypergraph,
    polynomial,
    rotated,
    rotation,
    shapes,
    sunflower,
)


@pytest.mark.parametrize("case", CASES, ids=case_name)
def test_the_quick_search_gives_the_proofs_list_in_the_proofs_order(case):
    tensor = case_tensor(case)
    found = quick_search(tensor)
    assert (found.evidence, found.complete, len(found.pairs)) == ("searched", False, len(case["pairs"]))
    assert same_list(found, eigenpairs(tensor))
    assert [pair.vector.tolist() for pair in found.pairs] == [
        p.vector.tolist() for p in quick_search(tensor).pairs
    ]


def test_the_quick_search_has_the_count_all_along_the_slider():
    near = [
        Fraction(1, k) + Fraction(side, 10**digits) for k in (8, 9) for side in (-1, 1) for digits in (3, 5, 6)
    ]
    for omega in [Fraction(k, 200) for k in range(-40, 41) if k != 25] + near:
        assert len(quick_search(t_omega(omega)).pairs) == (7 if omega < Fraction(1, 8) else 1), omega


def test_the_index_check_catches_any_one_missed_pair_and_brings_more_restarts(monkeypatch):
    curvatures = np.array([[-1, -1]] * 3 + [[-1, 1]] * 3 + [[1, 1]])
    assert passes_index_check(3, curvatures)
    assert not any(passes_index_check(3, np.delete(curvatures, row, axis=0)) for row in range(7))
    monkeypatch.setattr(restarts, "_first_count", lambda _: 5)
    monkeypatch.setattr(restarts, "_QUICK_ROUNDS", 6)
    thorough = len(quick_search(t_omega(0.05)).pairs)
    monkeypatch.setattr(restarts, "_QUICK_ROUNDS", 1)
    assert len(quick_search(t_omega(0.05)).pairs) < thorough == 7


def test_past_the_path_limit_a_search_says_why_it_is_incomplete(monkeypatch):
    monkeypatch.setattr(restarts, "_THOROUGH_WORK", 2e8)
    tensor = random_tensor(3, 15, seed=1)
    spectrum = eigenpairs(tensor)
    assert (spectrum.complete, spectrum.families) == (False, ())
    for words in ("partial", "20,000", "32,767 paths", "largest eigenvalue", "Newton restarts"):
        assert words in spectrum.explanation
    assert len(spectrum.pairs) > 100
    assert_all_eigenvectors(tensor, spectrum)


@pytest.mark.parametrize(("order", "dimension"), [(3, 20), (4, 10)])
def test_a_search_reaches_the_extremes_that_the_baselines_power_method_does(monkeypatch, order, dimension):
    monkeypatch.setattr(restarts, "_THOROUGH_WORK", 2e8)
    tensor, starts = random_tensor(order, dimension, seed=0), np.random.RandomState(1).randn(20, dimension)
    pairs = eigenpairs(tensor).pairs
    for sign, pair in ((1, pairs[0]), (-1, pairs[-1]))[: 2 - order % 2]:
        array = sign * tensor.to_array()
        ends = baseline.solve_many(array, starts, "adaptive-hopm")[0]
        assert sign * pair.value >= baseline.value_and_residual(array, ends)[0].max() - 1e-9


def test_a_sunflowers_centrality_is_listed_although_it_is_a_saddle():
    weights = np.array([1, 2, 3, 7])
    found = quick_search(hypergraph(sunflower(4, 4), weights.tolist()))
    # Each petal's vertices are in proportion to 1/weight, and the centre holds a quarter of ‖x‖².
    petals = np.repeat(1 / weights, 3)
    (pair,) = [pair for pair in found.pairs if np.all(pair.vector > 0)]
    np.testing.assert_allclose(pair.vector, [0.5, *petals * 0.75**0.5 / np.linalg.norm(petals)], atol=1e-12)
    assert pair.kind == "saddle"


@pytest.mark.parametrize("solve", [eigenpairs, quick_search])
def test_a_continuum_of_centralities_starts_with_the_even_one(solve):
    # With three vertices to an edge, the petals can share their weight in any way.
    families = [
        family for family in solve(hypergraph(sunflower(3, 4))).families if np.all(family.points[0] > 0)
    ]
    assert [(family.value, family.dimension) for family in families] == [(pytest.approx(27**-0.5), 3)]
    np.testing.assert_allclose(families[0].points[0], [3**-0.5] + [12**-0.5] * 8, atol=1e-12)


def test_in_high_dimensions_the_search_still_finds_maxima():
    tensor = random_tensor(3, 45, seed=1)
    found = quick_search(tensor)
    assert "maximum" in [pair.kind for pair in found.pairs]
    assert_all_eigenvectors(tensor, found)


def test_no_point_of_crossing_circles_is_listed_as_a_pair():
    tensor = rotated(polynomial("x1*x2*x3*x4", 4), rotation(4, seed=1))
    spectrum = eigenpairs(tensor)
    assert (spectrum.complete, shapes(spectrum)) == (False, ([1 / 16] * 4 + [-1 / 16] * 4, [(0, 1)]))


def search(tensor):
    return restarts.thorough_search(tensor, "of this test", None, 0.0)


@pytest.mark.parametrize("solve", [eigenpairs, quick_search])
@pytest.mark.parametrize(
    ("text", "dimension", "family"),
    [
        ("x1^2*x3^2 - x2^2*x3*x4", 4, 1),
        ("x1*x2^2*x4 - 2x3^2*x4^2 + x2*x4^3", 4, 1),
        ("x1*x2*x3*x4*x5", 5, 2),
        ("x1*x2*x3^2*x4 + 2x1*x3^2*x4^2", 4, 2),
        ("(x1^2 + 2x2^2 + 3x3^2 - x4^2/100)^2", 4, 2),
    ],
)
def test_a_flat_continuum_with_crossings_is_one_family_of_its_full_dimension(solve, text, dimension, family):
    pairs, families = shapes(solve(polynomial(text, dimension)))
    assert (0 in pairs, families) == (False, [(0, family)])


def test_a_curve_that_rounding_thickens_is_still_a_curve():
    found = quick_search(polynomial("3x4^5 - 2x1*x2*x3^2*x5 - x2*x4*x5^3", 5))
    assert {family.dimension for family in found.families} == {1}


def test_a_flat_curve_is_followed_all_the_way():
    (family,) = eigenpairs(polynomial("x1^2*x3^2 - x2^2*x3*x4", 4)).families
    angles = np.linspace(0, np.pi, 50)
    for plane in ([0, 1], [0, 3], [2, 3]):
        circle = np.column_stack([np.cos(angles), np.sin(angles)]) @ np.eye(4)[plane]
        assert np.abs(circle @ family.points.T).max(axis=1).min() > np.cos(0.03)


@pytest.mark.parametrize("solve", [search, quick_search])
def test_a_very_flat_pair_is_not_taken_for_a_curve(solve):
    spectrum = solve(polynomial("0.01x*y^3 - 100x^2*y*z - x^3*z + w^4", 4))
    assert (len(spectrum.pairs), spectrum.families) == (11, ())


@pytest.mark.parametrize("text", ["x*y*z^3 - x^4*z - 2y^3*z^2", "x*y^4*z + 2x^4*y^2 - 5.7x*y*z^4"])
def test_a_very_flat_pair_is_listed_once_at_any_angle(text):
    found = quick_search(rotated(polynomial(text), rotation(3, seed=1)))
    assert (len(found.pairs), found.families) == (len(eigenpairs(polynomial(text)).pairs), ())


def test_a_search_that_knows_of_no_continuum_lists_none(monkeypatch):
    monkeypatch.setattr(restarts.continua, "_is_flat_pair", lambda *_: False)
    tensor = polynomial("x*y*z^3 - x^4*z - 2y^3*z^2")
    assert search(tensor).families
    found = restarts.thorough_search(tensor, "of this test", None, 0.0, finite=True)
    assert shapes(found) == shapes(eigenpairs(tensor))


def test_a_small_closed_curve_is_not_taken_for_a_flat_pair():
    assert shapes(quick_search(polynomial("(x^2 + 2y^2 - z^2/100)^2")))[1] == [(0, 1)]


@pytest.mark.parametrize("solve", [eigenpairs, search])
def test_a_rough_copy_of_a_pair_is_not_listed_beside_it(solve):
    assert len(solve(t_omega(Fraction(1, 16) - Fraction(1, 10**7), 4)).pairs) == 15


def follow(omegas):
    """Each colour's eigenvector in each frame, with colours handed on by `match`."""
    spectra = [quick_search(t_omega(omega)) for omega in omegas]
    colours, frames = list(range(len(spectra[0].pairs))), []
    for old, new in pairwise(spectra):
        colours = [colours[label] for label in match(old, new)]
        frames.append(dict(zip(colours, new.pairs, strict=True)))
    return dict(enumerate(spectra[0].pairs)), frames


@pytest.mark.parametrize("step", [0.0011, 0.0047, 0.0123])
def test_each_colour_stays_on_its_branch_through_the_crossing_and_back(step):
    forth = (0.1249 - step * np.arange(20))[::-1]
    first, frames = follow([*forth, *forth[::-1]])

    def odd_axis(pair):
        """The coordinate that differs from the other two, which names the branch."""
        return (
            int(np.abs(pair.vector - np.median(pair.vector)).argmax()) if np.ptp(pair.vector) > 1e-9 else None
        )

    for frame in frames:
        assert all(odd_axis(pair) == odd_axis(first[colour]) for colour, pair in frame.items())
    assert all(np.allclose(pair.vector, first[colour].vector) for colour, pair in frames[-1].items())


def test_a_fold_ends_and_starts_colours_without_disturbing_the_survivor():
    before, after = quick_search(t_omega(0.124)), quick_search(t_omega(0.126))
    centre = int(np.argmin([np.ptp(pair.vector) for pair in before.pairs]))
    assert match(before, after) == [centre]
    assert match(after, before) == [0 if label == centre else None for label in range(7)]
    assert not same_list(before, after)


def test_families_continue_families_and_nothing_continues_another_dimension():
    old, new = (eigenpairs(polynomial(f"(x^2+y^2)^2+{weight}z^4")) for weight in (3, 2.5))
    assert match(old, new) == [0, 1, 2]
    assert match(replace(old, families=()), old) == [0, None, None]
    assert same_list(quick_search(polynomial("(x^2+y^2)^2+3z^4")), old)
    assert match(old, eigenpairs(polynomial("x1^4", 4))) == [None, None]
    assert same_list(old, old)
    assert not same_list(old, new)


def test_the_antipode_swaps_maxima_and_minima_for_odd_orders_only():
    assert [antipode_kind(kind, 3) for kind in Kind] == ["minimum", "maximum", "saddle", "degenerate"]
    assert [antipode_kind(kind, 4) for kind in Kind] == list(Kind)
