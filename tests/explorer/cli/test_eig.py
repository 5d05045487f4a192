import json

import numpy as np

from tests.solvers.spectrum.checks import hexagonal_compliance

THREE_FOLD = "x^4 + (-x/2 + 0.8660254037844386y)^4 + (-x/2 - 0.8660254037844386y)^4"


def test_a_measured_tensor_shows_its_rings_their_shapes_and_what_rounding_may_change(run):
    np.save("magnesium.npy", hexagonal_compliance(59.40, 25.61, 21.44, 61.60, 16.40))
    lines = run("eig", "magnesium.npy", "--symmetrize").out.splitlines()
    rings = [line.split() for line in lines if "a curve" in line]
    assert [(round(float(row[1]), 7), row[-1]) for row in rings] == [
        (0.0232996, "maximum"),
        (0.0219314, "minimum"),
    ]
    assert any(line.startswith("1 real eigenpair and 2 families, within rounding.") for line in lines)
    assert lines[-1].startswith("Fragile.")
    assert "break each family into a few separate pairs" in lines[-1]


def test_json_has_the_shapes_and_the_caveat(run):
    result = json.loads(run("eig", THREE_FOLD, "--dimension", 3, "--json").out)
    assert (result["fragile"], "rounded" in result["caveat"]) == (True, True)
    assert [item["shape"] for item in result["pairs"] + result["families"]] == ["minimum", "maximum"]


def test_the_table_gives_a_shape_just_where_a_kind_does_not_and_exact_entries_raise_no_alarm(run):
    monkey, generic = run("eig", "x^3 - 3x*y^2", "--dimension", 3).out, run("eig", "kolda-mayo").out
    assert [line.split()[-1] for line in monkey.splitlines() if "degenerate" in line] == ["saddle"]
    assert "shape" not in generic
    assert "Fragile" not in monkey + generic


def test_a_crystal_by_class_shows_youngs_modulus_beside_its_inverse(run):
    words = ["eig", "C11 = 165, C12 = 64, C44 = 79", "--convention"]
    assert "--crystal with one of: cubic" in run(*words, "young").err
    lines = run(*words, "young", "--crystal", "cubic").out.splitlines()
    top = next(place for place, line in enumerate(lines) if "E = 1/λ" in line)
    first = next(line.split() for line in lines[top:] if "maximum" in line)
    assert float(first[2]) == round((165 - 64) * (165 + 2 * 64) / (165 + 64), 4)
    assert "E = 1/λ" not in run(*words, "stiffness", "--crystal", "cubic").out


def test_the_page_is_told_the_convention_so_that_it_shows_the_modulus_too(run, served):
    np.save("iron.npy", np.eye(6))
    run("iron.npy", "--convention", "young")
    assert served[0].name == "iron.npy (young)"
