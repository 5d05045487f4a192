import pickle
from fractions import Fraction
from functools import cache
from math import comb

import numpy as np
import pytest

import solvers
from solvers.analysis.bifurcation import diagram
from solvers.analysis.bifurcation.confirmation import confirmed_fraction
from solvers.analysis.bifurcation.curves import NODES, Curve, Patch
from solvers.analysis.bifurcation.pencil import Pencil
from solvers.basics.storage import entries
from solvers.methods.local_model import LocalModel
from solvers.methods.sphere import normalize, random_points
from solvers.tensors.presets import all_ones, shifted_along
from solvers.tensors.tensor import from_unique
from tests.solvers.analysis.tools import rotated, rotation, scaled

CUBES, ONES = solvers.t_omega(0), all_ones(3, 3)


def polynomial(text):
    return solvers.Tensor.from_polynomial(text, dimension=3)


@cache
def t_omega_diagram(dimension, low=-0.05, high=0.2):
    return diagram(solvers.t_omega(0, dimension), all_ones(3, dimension), low, high)


def closed_form(omega, n):
    """|λ| for every real pair of T_ω: 1/√n, and the vectors with α on k coordinates and 1 elsewhere."""
    vectors = [np.ones(n)]
    for k in range(1, n // 2 + 1):
        roots = np.roots([omega * k * k, 2 * omega * k * (n - k) - 1, omega * (n - k) ** 2])
        copies = comb(n, k) // (2 if 2 * k == n else 1)
        vectors += [np.repeat([root.real, 1], [k, n - k]) for root in roots if root.imag == 0] * copies
    units = normalize(vectors)
    return np.sort(np.abs((units**3).sum(axis=1) + omega * units.sum(axis=1) ** 3))


def drawn_at(found, omega):
    """The value and kind of each pair that the diagram shows at ω, by ascending value."""
    spanning = [branch for branch in found.branches if branch.omegas[0] < omega < branch.omegas[-1]]
    return sorted(
        (np.interp(omega, branch.omegas, branch.values), branch.kind)
        for branch in spanning
        for _ in range(branch.copies)
    )


def middles(found):
    return 0.53 * found.count_edges[:-1] + 0.47 * found.count_edges[1:]


def assert_agrees_with_proofs(found, base, direction):
    for omega, count in zip(middles(found), found.counts, strict=True):
        pairs = solvers.eigenpairs(
            shifted_along(base, direction, Fraction(omega).limit_denominator(10**9))
        ).pairs
        values, kinds = zip(*drawn_at(found, omega), strict=True)
        assert count == len(pairs)
        assert sorted(kinds) == sorted(pair.kind for pair in pairs)
        np.testing.assert_allclose(values, sorted(pair.value for pair in pairs), rtol=2e-3, atol=2e-3)


@pytest.mark.parametrize(
    ("dimension", "expected"),
    [
        (3, {"1/9": "crossing", "1/8": "fold"}),
        (4, {"1/16": "crossing", "1/12": "fold"}),
        (5, {"1/25": "crossing", "1/24": "fold", "1/16": "fold"}),
        (7, {"1/49": "crossing", "1/48": "fold", "1/40": "fold", "1/24": "fold"}),
    ],
)
def test_the_diagram_finds_the_thresholds_and_branches_of_t_omega(dimension, expected):
    found = t_omega_diagram(dimension)
    assert found.complete
    assert [(str(event.exact), event.kind) for event in found.events] == list(expected.items())
    for omega, count in zip(middles(found), found.counts, strict=True):
        truth = closed_form(omega, dimension)
        assert count == len(truth)
        np.testing.assert_allclose([value for value, _ in drawn_at(found, omega)], truth, atol=1e-4)


def test_symmetric_copies_are_merged_and_split_where_their_kind_changes():
    found = t_omega_diagram(3)
    assert sorted(
        (branch.omegas[0], branch.omegas[-1], branch.kind, branch.copies) for branch in found.branches
    ) == [
        (-0.05, 1 / 9, "minimum", 1),
        (-0.05, 1 / 9, "saddle", 3),
        (-0.05, 1 / 8, "maximum", 3),
        (1 / 9, 1 / 8, "saddle", 3),
        (1 / 9, 0.2, "maximum", 1),
    ]
    assert [event.value for event in found.events] == pytest.approx([2 / 3**0.5, 1.5**0.5], abs=1e-12)


@pytest.mark.parametrize("dimension", [3, 4])
def test_branches_have_no_gaps_and_keep_an_odd_orders_values_positive(dimension):
    found = t_omega_diagram(dimension, -1, 1)
    collisions = {(event.omega, event.value) for event in found.events}
    for branch in found.branches:
        assert (np.diff(branch.omegas) >= 0).all()
        assert (branch.values >= 0).all()
        for omega, value in zip(branch.omegas[[0, -1]], branch.values[[0, -1]], strict=True):
            assert abs(omega) == 1 or (omega, value) in collisions or value < 1e-11
    for omega in (-0.9, -0.2, -0.07, 0.01, 0.7):
        np.testing.assert_allclose(
            [value for value, _ in drawn_at(found, omega)], closed_form(omega, dimension), atol=1e-3
        )


def test_events_are_found_almost_to_rounding_where_no_fraction_can_help():
    matrix, stretch = rotation(3, seed=1), 2**0.5
    found = diagram(scaled(rotated(CUBES, matrix), stretch), rotated(ONES, matrix), -0.05, 0.2)
    assert [event.omega for event in found.events] == pytest.approx([stretch / 9, stretch / 8], abs=1e-12)
    assert [event.exact for event in found.events] == [None, None]


@pytest.mark.parametrize(("omega", "vector"), [(Fraction(1, 8), [1, 1, 2]), (Fraction(1, 9), [1, 1, 1])])
def test_a_fraction_is_confirmed_only_if_the_collision_is_exactly_there(omega, vector):
    point = normalize(vector)
    assert confirmed_fraction(CUBES, ONES, float(omega) + 1e-13, point) == omega
    for offset in (Fraction(1, 10**17), Fraction(-1, 10**17)):
        assert confirmed_fraction(solvers.t_omega(offset), ONES, float(omega), point) is None


def test_a_crossing_that_is_slightly_broken_becomes_folds():
    base = from_unique(3, 3, entries(CUBES) + 1e-8 * entries(solvers.random_tensor(3, seed=2)))
    found = diagram(base, ONES, 0.1, 0.12)
    assert [event.kind for event in found.events] == ["fold", "fold"]
    assert_agrees_with_proofs(found, base, ONES)


@pytest.mark.parametrize(
    ("base", "direction"),
    [
        (solvers.preset("kofidis-regalia"), all_ones(4, 3)),
        (solvers.preset("kolda-mayo"), ONES),
        (solvers.preset("motzkin"), all_ones(6, 3)),
        (polynomial("x*y*z"), ONES),
        (polynomial("x*y*z"), polynomial("0")),
        (solvers.random_tensor(2, seed=1), all_ones(2, 3)),
        (solvers.random_tensor(5, seed=1), solvers.random_tensor(5, seed=2)),
        (solvers.random_tensor(5, 2, seed=1), all_ones(5, 2)),
    ],
)
def test_the_diagram_agrees_with_a_proof_between_each_two_events(base, direction):
    found = diagram(base, direction, -1, 1)
    assert found.complete
    assert_agrees_with_proofs(found, base, direction)


def test_a_closed_loop_that_no_probe_meets_is_found(monkeypatch):
    monkeypatch.setattr(
        "solvers.analysis.bifurcation.seeds.probe_omegas", lambda *_: [Fraction(-3), Fraction(3)]
    )
    base, direction = solvers.random_tensor(5, seed=50), solvers.random_tensor(5, seed=1050)
    found = diagram(base, direction, -3.01, 3.01)
    assert_agrees_with_proofs(found, base, direction)
    monkeypatch.setattr("solvers.analysis.bifurcation.seeds.scattered", lambda *_: np.empty((0, 4)))
    assert len(diagram(base, direction, -3.01, 3.01).events) < len(found.events)


def test_a_loop_that_comes_back_to_the_antipode_carries_on_without_a_jump():
    def great_circle(turns):
        return np.column_stack(
            [np.cos(np.pi * turns), np.sin(np.pi * turns), 0 * turns, np.sin(2 * np.pi * turns) / 9]
        )

    patches = (Patch.through(great_circle((NODES + 1 + 2 * half) / 4), np.eye(4)[0]) for half in range(2))
    positions = np.linspace(0, 4, 41)
    np.testing.assert_allclose(
        Curve(tuple(patches), closed=True).at(positions), great_circle(positions / 2), atol=1e-12
    )


@pytest.mark.parametrize("factor", ["1", "3.14159265"])
def test_an_event_where_branches_meet_a_continuum_is_listed_once(factor):
    base, size = solvers.Tensor.from_polynomial("x^4 + y^4 + z^4"), float(factor)
    found = solvers.bifurcation(base, f"{factor}*x*y*z*(x+y+z)", span=(-6 / size, 6 / size))
    events = np.array([(size * event.omega, event.value) for event in found.events])
    np.testing.assert_allclose(events, [(-4, 1), (-4, 1 / 2), (8 / 7, 5 / 7), (4, 1)], atol=1e-10)
    assert (found.counts.tolist(), len(found.branches)) == ([13] * 4, 13)
    assert factor != "1" or [event.exact for event in found.events] == [-4, -4, Fraction(8, 7), 4]


def test_equal_eigenvalues_are_no_collision():
    # On the axes λ is 1 + ω, 2 and 3, and no other eigenvector comes near them.
    found = diagram(polynomial("x^4 + 2y^4 + 3z^4"), polynomial("x^4"), 0, 3)
    assert (found.events, found.counts.tolist(), found.complete) == ([], [13], True)


@pytest.mark.parametrize(
    ("low", "high", "counts"), [(1 / 9, 1 / 8, [7]), (1 / 8, 1, [1]), (0.1249999, 0.1250001, [7, 1])]
)
def test_an_event_on_the_edge_of_the_window_or_in_a_narrow_one_is_found(low, high, counts):
    found = diagram(CUBES, ONES, low, high)
    assert (found.events[-1].exact, found.counts.tolist(), found.complete) == (Fraction(1, 8), counts, True)


@pytest.mark.parametrize("factor", [1e150, 1e-150])
@pytest.mark.filterwarnings("error")
def test_the_diagram_scales_with_the_tensors(factor):
    found, plain = diagram(scaled(CUBES, factor), ONES, -0.05 * factor, 0.2 * factor), t_omega_diagram(3)
    for event, expected in zip(found.events, plain.events, strict=True):
        assert (event.omega / factor, event.value / factor) == pytest.approx((expected.omega, expected.value))


@pytest.mark.parametrize(
    ("base", "direction", "words", "counts"),
    [
        ("(x^2 + y^2 + z^2)^2", "(x + y + z)^4", "infinitely many", [1, 1]),
        ("x^4", "(x + y + z)^4", "stay degenerate", [3, 3]),
        ("x^2 + 2y^2 + 4z^2", "x^2", "At ω = 1 ", [3, 3]),
    ],
)
def test_continua_and_lasting_degeneracy_leave_the_diagram_incomplete(base, direction, words, counts):
    found = diagram(polynomial(base), polynomial(direction), -0.5, 1.5)
    assert not found.complete
    assert words in found.explanation
    assert found.counts.tolist() == counts


def test_the_pencil_agrees_with_the_local_model():
    base, direction = solvers.random_tensor(5, 4, seed=1), solvers.random_tensor(5, 4, seed=2)
    pencil, points = Pencil(base, direction, 1), random_points(5, 4, seed=3)
    found = pencil.at(np.column_stack([points, np.full(5, pencil.angle(0.3))]))
    factor = np.cos(pencil.angle(0.3)) / pencil.size
    at = LocalModel(scaled(shifted_along(base, direction, 0.3), factor), points)
    np.testing.assert_allclose(found.residuals, at.residual, atol=1e-14)
    expected = (
        at.tangent_basis @ at.projected_hessian @ at.tangent_basis.mT + points[:, :, None] * points[:, None]
    )
    np.testing.assert_allclose(found.jacobians[:, :, :-1], expected, atol=1e-14)


def test_a_diagram_reports_progress_and_can_be_sent_between_processes():
    calls = []
    found = diagram(CUBES, ONES, 0.12, 0.13, progress=lambda done, total: calls.append(done / total))
    assert calls == sorted(calls)
    assert (calls[0], calls[-1]) == (0, 1)
    assert pickle.loads(pickle.dumps(found)).events == found.events


@pytest.mark.parametrize(
    ("base", "direction", "low", "high", "words"),
    [
        (CUBES, ONES, 1, 0, "lower end first"),
        (CUBES, ONES, 0, float("inf"), "finite"),
        (CUBES, ONES, 1, 1 + 1e-12, "too narrow"),
        (CUBES, all_ones(4, 3), 0, 1, "same shape"),
        (solvers.t_omega(0, 11), all_ones(3, 11), 0, 1, "limit"),
    ],
)
def test_a_bad_window_or_shape_is_refused(base, direction, low, high, words):
    with pytest.raises(solvers.InputError, match=words):
        diagram(base, direction, low, high)
