"""--step and chebyshev, for `trace` and `basins`."""

import json

import numpy as np
import pytest
from PIL import Image

TRACE = "trace", "kofidis-regalia", "--start", "1,2,3"


def test_a_formula_follows_the_path_of_the_method_that_it_spells(run):
    formula = "-(tangent_solve(H, g) - x)"
    own, named = (json.loads(run(*TRACE, *words, "--json").out) for words in (["--step", formula], []))
    assert (own["method"], own["outcome"]) == (formula, "converged")
    np.testing.assert_allclose(own["vector"], named["vector"], atol=1e-12)


def test_a_step_that_goes_nowhere_is_said_to_stall(run):
    ran = run(*TRACE, "--step", "x")
    assert ran.status == 0
    assert "step “x”" in ran.out
    assert "Outcome: stalled" in ran.out


def test_a_doubtful_formula_runs_after_one_line_of_warning(run):
    ran = run(*TRACE, "--step", "x + g/2m", "--json")
    assert (ran.status, json.loads(ran.out)["method"], ran.err.count("\n")) == (0, "x + g/2m", 1)
    assert ran.err.startswith("Warning")
    assert "g/(2m)" in ran.err


def test_chebyshev_is_a_method(run):
    assert "Outcome: converged" in run(*TRACE, "--method", "chebyshev").out


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--step", "x + H"], "added to a vector, at character 1"),
        (["--step", ""], "ends too soon"),
        (["--step", "v", "--method", "ncm"], "only one"),
    ],
)
@pytest.mark.parametrize("command", [TRACE, ("basins", "kofidis-regalia", "-o", "own.png")])
def test_a_bad_step_is_refused_in_one_line(run, command, words, cause):
    ran = run(*command, *words)
    assert (ran.status, ran.out, ran.err.count("\n")) == (2, "", 1)
    assert cause in ran.err


def test_a_formula_draws_the_globe_of_the_method_that_it_spells(run, monkeypatch):
    monkeypatch.setattr("explorer.cli.basins.SINGLE_SIZE", 300)
    choices = {"own": ("--step", "x - solve(A, g)"), "ncm": ("--method", "ncm"), "oncm": ("--method", "oncm")}
    for name, words in choices.items():
        assert run("basins", "kofidis-regalia", *words, "-o", f"{name}.png").status == 0
    own, same, other = (np.array(Image.open(f"{name}.png").convert("HSV"), int)[..., 0] for name in choices)
    assert np.mean(np.abs(own - same) > 8) < np.mean(np.abs(own - other) > 8) / 4
