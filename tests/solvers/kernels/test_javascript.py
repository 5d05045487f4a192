"""The JavaScript against the kernels, which round differently because they fuse products."""

from dataclasses import asdict

import numpy as np
import pytest

import solvers
from solvers.kernels import javascript
from solvers.kernels.layout import CONVERGED, OUTCOMES
from solvers.kernels.runs import Runner
from solvers.methods.formula import EXAMPLES, formula_method
from solvers.methods.registry import METHODS, step_limit
from solvers.methods.settings import Settings
from solvers.methods.sphere import normalize, random_points
from tests.solvers.kernels.node import evaluate, firm_among, runner
from tests.solvers.methods.plain import OTHER_STEPS, Plain

TENSOR = solvers.preset("kofidis-regalia")


def in_space(points):
    return np.pad(points, ((0, 0), (0, 3 - points.shape[1])))


def run_all(tasks, starts):
    """For each tensor and settings, the JavaScript's ends."""
    runners = ", ".join(runner(*task) for task in tasks)
    found = evaluate(f"[{runners}].map((runner) => runner.run({in_space(starts).ravel().tolist()}))")
    return [{name: np.array(values, float) for name, values in ends.items()} for ends in found]


@pytest.mark.parametrize("order", [3, 4, 8])
def test_starts_that_settle_end_where_the_kernels_end(order):
    # A strong rank-one part gives the power methods something to settle on quickly.
    array = solvers.random_tensor(order, seed=order).to_array()
    array[(0,) * order] += np.linalg.norm(array)
    tensor, starts = solvers.Tensor.from_array(array), random_points(200, 3, 0)
    formulas = list(EXAMPLES.values()) if order == 4 else [EXAMPLES["A regularised Hessian"]]
    choices = [Settings(method, shift=0.5) for method in [*METHODS, *map(formula_method, formulas)]]
    choices += [Settings(method, 1e-6, direction="min") for method in ("shifted-hopm", "adaptive-hopm")]
    for settings, found in zip(choices, run_all([(tensor, each) for each in choices], starts), strict=True):
        ends = Runner(tensor, settings).run(starts, step_limit(settings))
        settled = (ends.outcomes == CONVERGED) & (ends.steps <= max(20, np.median(ends.steps)))
        settled = firm_among(settled, tensor, settings, starts)
        assert settled.sum() > 20, settings
        np.testing.assert_allclose(found["vectors"].reshape(-1, 3)[settled], ends.vectors[settled], atol=1e-8)
        np.testing.assert_allclose(found["values"][settled], ends.values[settled] * tensor.norm, atol=1e-9)
        assert (found["outcomes"][settled] == CONVERGED).all()
        # Rounding decides whether the very last step is taken.
        assert np.mean(np.abs(found["steps"] - ends.steps)[settled] <= 1) > 0.95


@pytest.mark.parametrize("dimension", [2, 3])
def test_every_word_of_a_formula_means_what_it_does_in_numpy(dimension):
    tensor, starts = solvers.random_tensor(5, dimension, seed=4), random_points(5, dimension, 2)
    tasks = [(tensor, Settings(formula_method(text), max_steps=1)) for text in OTHER_STEPS]
    for step, found in zip(OTHER_STEPS.values(), run_all(tasks, starts), strict=True):
        expected = normalize([step(Plain(tensor.to_array(), start)) for start in starts])
        np.testing.assert_allclose(found["vectors"].reshape(-1, 3), in_space(expected), atol=1e-10)


@pytest.mark.parametrize("order", [2, 3, 6])
def test_on_the_circle_each_method_takes_the_kernels_steps(order):
    tensor, starts = solvers.random_tensor(order, 2, seed=order), random_points(20, 2, 0)
    choices = [Settings(method, max_steps=2, shift=0.5) for method in METHODS]
    for settings, found in zip(choices, run_all([(tensor, each) for each in choices], starts), strict=True):
        ends = Runner(tensor, settings).run(starts, 2)
        np.testing.assert_allclose(found["vectors"].reshape(-1, 3), in_space(ends.vectors), atol=1e-8)
        np.testing.assert_allclose(found["values"], ends.values * tensor.norm, atol=1e-8)


def test_a_path_has_the_points_and_the_outcome_of_a_trace():
    flipping = solvers.Tensor.from_array(np.diag([-3.0, 1, 1]))
    cases = [
        (TENSOR, [1, 2, 3], Settings("oncm"), "converged"),
        (flipping, [1e-200, 2e-200, 0], Settings("hopm"), "converged"),
        (TENSOR, [1, 2, 3], Settings("damped-ncm", max_steps=3), "step-limit"),
        (TENSOR, [1, 2, 3], Settings("hopm"), "cycle"),
        (TENSOR, [0.2931, 0.8180, -0.4950], Settings("damped-ncm", 1e-6), "stalled"),
        (TENSOR, [1, 2, 3], Settings(formula_method("-x")), "stalled"),
        (TENSOR, [1, 2, 3], Settings(formula_method("x / (m - 4)")), "singular"),
    ]
    paths = ", ".join(f"{runner(tensor, settings)}.path({start})" for tensor, start, settings, _ in cases)
    for (tensor, start, settings, outcome), found in zip(cases, evaluate(f"[{paths}]"), strict=True):
        trace = solvers.solve(tensor, start, **asdict(settings))
        assert (found["outcome"], trace.outcome) == (outcome, outcome)
        assert len(found["points"]) == found["steps"] + 1
        # A run that wanders before it cycles magnifies rounding, so only its beginning can be compared.
        shared = 12 if outcome == "cycle" else None
        np.testing.assert_allclose(found["points"][:shared], trace.points[:shared], atol=1e-7)


def test_the_flow_leads_where_the_kernels_flow_does():
    settings, starts = Settings("adaptive-hopm", direction="min"), random_points(70, 3, 0)
    found = evaluate(f"{runner(TENSOR, settings, flow=True)}.run({starts.ravel().tolist()}, 300).vectors")
    expected = Runner(TENSOR, settings, flow=True).run(starts, 300).vectors
    np.testing.assert_allclose(np.reshape(found, (-1, 3)), expected, atol=1e-9)


def test_outcomes_are_numbered_as_in_the_kernels():
    assert evaluate(f"{runner(TENSOR, Settings())}.outcomes") == list(OUTCOMES)


def test_a_program_holds_no_text_of_its_formula():
    assert "script" not in javascript.program(4, Settings(formula_method("script = v; script # </script>")))


def test_what_a_page_cannot_run_is_refused():
    with pytest.raises(solvers.InputError, match="calls NumPy"):
        javascript.program(4, Settings(lambda at: np.sin(at.point)))
    with pytest.raises(solvers.InputError, match="dimension 3"):
        javascript.parameters(solvers.random_tensor(4, 5, seed=0), Settings())
