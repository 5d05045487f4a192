"""Exact entries with n > 3, where floating point alone would take pairs that lie close for one."""

from collections import Counter
from fractions import Fraction

import numpy as np
import pytest

from solvers import Tensor, eigenpairs, t_omega
from solvers.spectrum.exact import finite
from solvers.spectrum.exact.rational_form import rational_form
from tests.solvers.spectrum.checks import (
    assert_all_eigenvectors,
    assert_same_pairs,
    polynomial,
    rows,
    shapes,
    t_omega_thresholds,
)
from tests.solvers.spectrum.sparse import has_rows, sparse_cases, with_w

CLOSE = "x^3 + y*z^2 - 30*x^2*z"


@pytest.mark.parametrize(
    ("tensor", "expected"),
    [
        (polynomial(f"{CLOSE} + w^3", 4), {4: 1, 1: 11}),
        (polynomial("x^4 + y^4 - 1e-7*(x^2+y^2)*z^2 + w^4", 4), {3: 1, 1: 37}),
        (t_omega("1/24", 5), {2: 10, 1: 11}),
        (t_omega("1/36", 6), {42: 1, 1: 21}),
        (polynomial("x1*x2*x3*x4", 4), {}),
    ],
)
def test_a_prime_counts_the_complex_pairs_by_multiplicity_unless_they_fill_a_curve(tensor, expected):
    assert Counter(finite.multiplicities(rational_form(tensor))) == expected


@pytest.mark.parametrize(
    ("text", "order", "count"),
    [(CLOSE, 3, 12), ("x^4 + y^4 - 1e-7*(x^2+y^2)*z^2", 4, 22), ("0.01x*y^3 - 100x^2*y*z - x^3*z", 4, 11)],
)
def test_close_and_flat_pairs_are_all_listed(text, order, count):
    spectrum = eigenpairs(polynomial(f"{text} + w^{order}", 4))
    assert (len(spectrum.pairs), spectrum.complete, spectrum.fragile) == (count, True, False)
    assert has_rows(spectrum, with_w(order, eigenpairs(polynomial(text)).pairs))


def test_sparse_polynomials_have_the_pairs_that_follow_from_three_dimensions():
    for text, expected in sparse_cases(12, seed=1):
        spectrum = eigenpairs(polynomial(text, 4))
        assert (spectrum.complete, has_rows(spectrum, expected)) == (True, True), text


@pytest.mark.parametrize("dimension", [4, 5])
def test_elimination_gives_t_omega_the_multiplicities_of_its_closed_form(dimension):
    for omega, expected in t_omega_thresholds(dimension).items():
        tensor = t_omega(omega, dimension)
        spectrum = finite.finite_spectrum(tensor, rational_form(tensor))
        assert sorted(pair.multiplicity for pair in spectrum.pairs) == expected
        assert_all_eigenvectors(tensor, spectrum)


def test_elimination_in_any_dimension_agrees_with_subresultants_in_three():
    for text in (CLOSE, "x^3 - 3x*y^2", "x^4 + y^4 + z^4 - 3x*y*z^2", "x^5 + x*y^3*z - 2z^5 + y^5"):
        tensor = polynomial(text)
        found = finite.finite_spectrum(tensor, rational_form(tensor))
        assert_same_pairs(found.pairs, rows(eigenpairs(tensor).pairs), tensor.order, 1e-14)


def test_two_pairs_that_look_like_one_along_the_chosen_direction_are_found_out(monkeypatch):
    tensor, modular = t_omega(0, 4), finite._modular
    # In this chart, the first coordinate is 0 for seven of the pairs.
    chart = [[1, 0, 0, 2], [0, 1, 0, 4], [0, 0, 1, 8], [0, 0, 0, 1]]
    monkeypatch.setattr(finite, "_modular", lambda *arguments: (modular(*arguments)[0], chart, [1, 0, 0]))
    monkeypatch.setattr(finite, "_CHART_RANGES", [10**6])
    assert finite.finite_spectrum(tensor, rational_form(tensor)) is None


def test_a_subspace_at_an_angle_keeps_its_close_pairs():
    # With (3 x1 + 4 x5)/5 for x, the pairs with λ ≠ 0 are those of four dimensions.
    text = CLOSE.replace("x", "(0.6x1+0.8x5)").replace("y", "x2").replace("z", "x3")
    spectrum, flat = eigenpairs(polynomial(f"{text} + x4^3", 5)), eigenpairs(polynomial(f"{CLOSE} + w^3", 4))
    assert (spectrum.complete, spectrum.fragile, shapes(spectrum)[1]) == (True, False, [(0, 1)])
    assert [pair.value for pair in spectrum.pairs] == pytest.approx(
        [pair.value for pair in flat.pairs if pair.value], rel=1e-12, abs=0
    )


def test_a_tiny_eigenvalue_within_a_subspace_makes_no_family():
    omega = Fraction(-1, 16) + Fraction(1, 10**14)
    # The pair (1, 1, 1, 1)/2 has λ = ½ + 8ω.
    spectrum = eigenpairs(polynomial(f"x1^3 + x2^3 + x3^3 + x4^3 + ({omega})*(x1+x2+x3+x4)^3", 5))
    assert (spectrum.complete, spectrum.families) == (True, ())
    assert [pair.value for pair in spectrum.pairs[-2:]] == pytest.approx([8e-14, 0], rel=1e-9, abs=0)


@pytest.mark.parametrize("axis", ["x1", "(0.6x1+0.8x2)"])
@pytest.mark.parametrize(("offset", "rings"), [("+ 1e-20", 1), ("", 0), ("- 1e-20", 0)])
def test_a_symmetry_keeps_a_sphere_that_lies_close_around_its_pole(axis, offset, rings):
    # With t along the axis, μ = c t − (c − 1) t³ has its top at t² = c / (3c − 3), which is 1 for c = 3/2.
    text = f"{axis}^3 + (1.5 {offset})*{axis}*(x1^2+x2^2+x3^2+x4^2 - {axis}^2)"
    spectrum = eigenpairs(polynomial(text, 4))
    assert (len(spectrum.pairs), len(spectrum.families), spectrum.complete) == (1, rings, True)
    assert not spectrum.fragile


def test_a_nearly_constant_form_is_solved_without_rounding_its_rest():
    spectrum = eigenpairs(polynomial("(x1^2+x2^2+x3^2+x4^2)^2 + 1e-20*x4^4", 4))
    assert (shapes(spectrum), spectrum.complete, spectrum.fragile) == (([1], [(1, 2)]), True, False)
    np.testing.assert_array_equal(spectrum.pairs[0].vector, [0, 0, 0, 1])


def test_where_the_check_costs_too_much_the_list_says_what_is_not_known(monkeypatch):
    monkeypatch.setattr(finite, "MOST_COUNTED", 10)
    spectrum = eigenpairs(t_omega("1/12", 4))
    assert (spectrum.evidence, len(spectrum.pairs), spectrum.fragile) == ("counted", 5, True)
    assert "may have been counted as one" in spectrum.caveat


def test_a_matrix_too_large_to_check_says_that_its_repeated_eigenvalue_may_be_several():
    spectrum = eigenpairs(Tensor.from_array(np.diag([1, *range(1, 120)])))
    assert (len(spectrum.pairs), len(spectrum.families), spectrum.evidence) == (118, 1, "counted")
    assert "taken for a family" in spectrum.caveat


def test_where_the_check_disagrees_and_elimination_costs_too_much_the_list_is_not_complete(monkeypatch):
    monkeypatch.setattr(finite, "_MOST_WORK", 0)
    assert not eigenpairs(polynomial(f"{CLOSE} + w^3", 4)).complete
