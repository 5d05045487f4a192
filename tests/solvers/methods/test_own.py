"""Step functions and formulas in place of a method's name."""

import warnings

import numpy as np
import pytest

import solvers
from solvers.basics.storage import entries
from solvers.methods.formula import EXAMPLES, formula_method
from solvers.methods.recipes import SlowStepWarning
from solvers.methods.sphere import distance_up_to_sign, normalize, random_points
from solvers.tensors.tensor import from_unique

pytestmark = pytest.mark.filterwarnings("error")
TENSOR = solvers.preset("kofidis-regalia")


def newton(at):
    return at.point - at.tangent_solve(at.hessian, at.residual)


@pytest.mark.parametrize("factor", [1, 1e-200, 1e200])
@pytest.mark.parametrize("dimension", [3, 5])
def test_a_built_in_step_written_anew_gives_the_same_bits_at_any_scale(dimension, factor):
    tensor = from_unique(4, dimension, factor * entries(solvers.random_tensor(4, dimension, seed=1)))
    starts = random_points(300, dimension, 0)
    for name, own in ("oncm", newton), ("ncm", formula_method(EXAMPLES["NCM"])):
        expected, found = (solvers.solve_many(tensor, starts, method, max_steps=50) for method in (name, own))
        np.testing.assert_array_equal(found.vectors[expected.converged], expected.vectors[expected.converged])
        assert expected.converged.mean() > 0.5


def test_a_step_sees_the_tensor_in_its_own_units():
    expected = solvers.solve(TENSOR, [1, 2, 3], "shifted-hopm", shift=2)
    found = solvers.solve(TENSOR, [1, 2, 3], formula_method("v + 2x"))
    np.testing.assert_allclose(found.points[:20], expected.points[:20], atol=1e-13)
    assert (found.outcome, found.value) == ("converged", pytest.approx(expected.value))


@pytest.mark.parametrize(
    ("text", "outcome", "steps"),
    [
        ("x", "stalled", 1),
        ("-x", "stalled", 1),
        ("x - solve(I/2, x) + 0u", "stalled", 1),
        ("x + 1e-12 g", "stalled", 1),
        ("x + 1e-6 g", "step-limit", 1000),
        ("0 x", "singular", 0),
        ("x / (m - 4)", "singular", 0),
        ("sqrt(-1) x", "singular", 0),
        ("x - solve(0 H, g)", "singular", 0),
    ],
)
def test_a_step_that_goes_nowhere_has_not_converged(text, outcome, steps):
    method = formula_method(text)
    compiled = solvers.solve(TENSOR, [1, 2, 3], method)
    with pytest.warns(SlowStepWarning):
        slow = solvers.solve(TENSOR, [1, 2, 3], lambda at: np.array(method(at)))
    for trace in compiled, slow:
        assert (trace.outcome, trace.steps) == (outcome, steps)
        assert np.isfinite(trace.points).all()


def test_a_step_that_grows_without_bound_near_its_goal_converges():
    rayleigh = formula_method("solve(M - mu I, x)")
    matrix = solvers.random_tensor(2, 3, seed=1)
    assert solvers.solve_many(matrix, random_points(200, 3, 0), rayleigh).converged.all()


def with_numpy(at):
    basis = np.linalg.svd(at.point[None])[2][1:]
    return at.point - basis.T @ np.linalg.solve(basis @ at.hessian @ basis.T, basis @ at.residual)


def with_a_branch(at):
    return newton(at) if at.value < 100 else at.point


def with_a_caught_refusal(at):
    try:
        return newton(at) * (1 + abs(float(at.value)))
    except Exception:
        return at.point


def with_chance(at):
    return newton(at) * np.random.default_rng().uniform(1, 2)


def in_place(at):
    point = at.point
    point[:] = newton(at)
    return point


@pytest.mark.parametrize(
    ("step", "reason"),
    [
        (with_numpy, "picks out entries"),
        (lambda at: newton(at) / np.linalg.norm(at.point), "calls NumPy"),
        (lambda at: newton(at) * np.exp(at.value), "calls NumPy"),
        (lambda at: newton(at) + 0 * (at.point * at.image), "entry by entry"),
        (lambda at: at.point if at.value == 7 else newton(at), "equality"),
        (with_a_branch, "branches"),
        (with_a_caught_refusal, "Python number"),
        (with_chance, "same thing"),
        (in_place, "real arrays"),
    ],
)
def test_a_step_that_cannot_be_traced_runs_in_python_with_one_warning(step, reason):
    trace = solvers.solve(TENSOR, [1, 2, 3])
    starts = trace.vector + 0.02 * random_points(5, 3, 0)
    with pytest.warns(SlowStepWarning, match=reason) as caught:
        batch = solvers.solve_many(TENSOR, starts, step)
    assert [warning.filename for warning in caught] == [__file__]
    assert batch.converged.all()
    assert distance_up_to_sign(batch.vectors, trace.vector).max() < 1e-12
    with warnings.catch_warnings(action="ignore"):
        slow = solvers.solve(TENSOR, [1, 2, 3], step)
    np.testing.assert_allclose(slow.points[:4], trace.points[:4], atol=1e-9)


def test_a_function_is_read_afresh_when_what_it_uses_has_changed():
    def step(at):
        return at.image + shift * at.point

    for shift in 1.0, np.float32(2):
        expected = solvers.solve(TENSOR, [1, 2, 3], "shifted-hopm", shift=shift, max_steps=1).vector
        np.testing.assert_allclose(solvers.solve(TENSOR, [1, 2, 3], step, max_steps=1).vector, expected)


@pytest.mark.parametrize(
    ("step", "error", "cause"),
    [
        (lambda at: None, solvers.InputError, "NoneType"),
        (lambda at: at.value, solvers.InputError, "vector of 3"),
        (lambda at: at.point + at.hessian, solvers.InputError, r"shape \(3, 3\)"),
        (lambda at: 1j * at.point, solvers.InputError, "complex"),
        (lambda at, shift: at.point, solvers.InputError, "one argument"),
        (lambda at: at.gradient, AttributeError, "gradient"),
    ],
)
def test_a_mistake_in_a_step_is_raised_as_itself(step, error, cause):
    with pytest.raises(error, match=cause):
        solvers.solve(TENSOR, [1, 2, 3], step)


def test_a_trace_names_the_function():
    assert repr(solvers.solve(TENSOR, [1, 2, 3], newton)).startswith("Trace(newton: converged")


@pytest.mark.parametrize(("order", "dimension"), [(3, 3), (4, 3), (6, 3), (4, 5)])
def test_chebyshev_cubes_the_error(order, dimension):
    tensor = solvers.random_tensor(order, dimension, seed=1)
    target = solvers.solve(tensor, np.ones(dimension), "adaptive-hopm", max_steps=10**5).vector
    target = solvers.solve(tensor, target).vector
    starts = target + np.outer([2e-3, 2e-4], normalize(np.arange(dimension) - 0.7))
    errors = distance_up_to_sign(solvers.solve_many(tensor, starts, "chebyshev", max_steps=1).vectors, target)
    assert np.log10(errors[0] / errors[1]) == pytest.approx(3, abs=0.05)


def test_an_update_in_place_never_changes_the_model():
    def shifted(at):
        hessian = at.hessian
        hessian -= 2 * at.identity
        return at.point - at.tangent_solve(hessian, at.residual) + at.hessian @ at.residual

    def shifted_by_numpy(at):
        matrix = at.matrix
        matrix += 2 * np.eye(3)
        return (matrix + at.matrix) @ at.point

    def point(method):
        return solvers.solve(TENSOR, [1, 2, 3], method, max_steps=1).vector

    expected = point(formula_method("x - tangent_solve(H - 2I, g) + H g"))
    np.testing.assert_allclose(point(shifted), expected)
    with pytest.warns(SlowStepWarning):
        np.testing.assert_allclose(point(lambda at: np.array(shifted(at))), expected)
    with pytest.warns(SlowStepWarning):
        np.testing.assert_allclose(point(shifted_by_numpy), point(formula_method("v + x")))
