import csv
import json
from importlib.metadata import version
from itertools import groupby
from pathlib import Path
from urllib.parse import parse_qsl

import numpy as np
import pytest
from PIL import Image
from scipy.io import savemat

import solvers
from explorer.lessons import read_lesson
from tests.reference import CASES

KOFIDIS_REGALIA = [0.8893, 0.8169, 0.5105, 0.3633, 0.2682, 0.2628, 0.2433, 0.1735, -0.0451, -0.5629, -1.0954]


def values(ran):
    assert ran.status == 0
    return [pair["value"] for pair in json.loads(ran.out)["pairs"]]


def test_eig_prints_the_published_eigenvalues_and_its_evidence(run):
    ran = run("eig", "kofidis-regalia")
    rows = [line.split() for line in ran.out.splitlines() if line.strip()[:1].isdigit() and "real" not in line]
    assert [float(row[1]) for row in rows] == pytest.approx(KOFIDIS_REGALIA, abs=5e-5)
    assert [row[5] for row in rows].count("saddle") == 5
    assert "11 real eigenpairs" in ran.out
    assert "exact" in ran.out
    assert (ran.status, ran.err) == (0, "")


def test_eig_json_is_one_object_with_the_promised_fields(run):
    result = json.loads(run("eig", "x^4", "--json").out)
    assert (result["order"], result["dimension"], result["complete"], result["evidence"]) == (
        4,
        3,
        True,
        "exact",
    )
    assert set(result["pairs"][0]) >= {"value", "vector", "kind", "gamma", "multiplicity"}
    assert set(result["families"][0]) >= {"value", "dimension", "points"}


def test_eig_lists_a_family_apart_from_the_pairs(run):
    assert "a curve" in run("eig", "x^4").out
    assert "the whole sphere" in run("eig", "0", "--order", 4).out


@pytest.mark.parametrize("case", [case for case in CASES if "omega" in case], ids=lambda case: case["omega"])
def test_omega_is_taken_exactly(run, case):
    assert len(values(run("eig", "t-omega", "--omega", case["omega"], "--json"))) == len(case["pairs"])


def test_random_takes_its_order_dimension_and_seed(run):
    matrix = solvers.random_tensor(2, 5, seed=9).to_array()
    found = values(run("eig", "random", "--order", 2, "--dimension", 5, "--seed", 9, "--json"))
    assert found == pytest.approx(np.linalg.eigvalsh(matrix)[::-1])


@pytest.mark.parametrize(
    "words",
    [
        ("-x^2 - 2y^2 + 3z^2", "--json"),
        ("--json", "-x^2-2y^2+3z^2"),
        ("--json", "--", "-x^2-2y^2+3z^2"),
        ("-2y^2-x^2+3z^2", "--json"),
        ("-(x^2+2y^2-3z^2)", "--json"),
        ("−x² − 2y² + 3z²", "--json"),
    ],
)
def test_a_polynomial_may_start_with_a_minus(run, words):
    assert values(run("eig", *words)) == pytest.approx([3, -1, -2])


def test_a_polynomial_may_be_longer_than_any_file_name(run):
    assert values(run("eig", "x^2+" * 2000 + "y^2", "--json")) == pytest.approx([2000, 1, 0])


def test_a_file_is_read_and_what_was_understood_stays_out_of_the_json(run):
    solvers.save(solvers.preset("kofidis-regalia"), "motzkin.csv")
    ran = run("eig", "motzkin.csv", "--json")
    assert values(ran) == pytest.approx(KOFIDIS_REGALIA, abs=5e-5)
    assert "Format" in ran.err


def test_a_file_name_is_shown_as_text_and_never_as_markup(run):
    Path("[bold red]a\x1b[2J.txt").write_text("x^3 + y^3 + z^3")
    ran = run("eig", "[bold red]a\x1b[2J.txt")
    assert ran.out.startswith("[bold red]a [2J.txt")


def test_each_choice_names_its_flag_and_the_flag_settles_it(run):
    np.save("skew.npy", np.arange(27.0).reshape(3, 3, 3))
    savemat("two.mat", {"A": np.ones((3, 3, 3)), "B": solvers.t_omega(0).to_array()})
    Path("fifteen.txt").write_text(" ".join(map(str, range(1, 16))))
    Path("sparse.tns").write_text("sptensor\n3\n3 3 3\n2\n1 1 2 1.0\n3 3 3 2.0\n")
    Path("bare.tns").write_text("1 1 2 1.0\n3 3 3 2.0\n")
    for name, *flag in [
        ("sparse.tns", "--convention", "unique"),
        ("bare.tns", "--convention", "unique"),
        ("skew.npy", "--symmetrize"),
        ("two.mat", "--variable", "B"),
        ("fifteen.txt", "--convention", "mrtrix"),
    ]:
        refused = run("eig", name)
        assert refused.status == 2
        assert all(word in refused.err for word in flag)
        assert values(run("eig", name, *flag, "--json"))


def test_trace_starts_from_a_negative_coordinate_and_has_a_row_a_step(run):
    expected = solvers.solve(solvers.preset("kofidis-regalia"), [-1, 0, 0], "ncm")
    words = ("trace", "kofidis-regalia", "--start", "-1,0,0", "--method", "ncm")
    assert json.loads(run(*words, "--json").out)["points"] == expected.points.tolist()
    rows = [line.split() for line in run(*words).out.splitlines() if line.strip()[:1].isdigit()]
    assert [row[0] for row in rows] == [str(step) for step in range(expected.steps + 1)]
    assert [float(cell) for cell in rows[-1][1:4]] == pytest.approx(expected.vector, abs=1e-8)


def test_a_run_that_fails_is_a_result_and_no_error(run):
    ran = run("trace", "kofidis-regalia", "--start", "0.6,0.1,0.8", "--method", "hopm")
    assert ran.status == 0
    assert "Outcome: cycle" in ran.out or "Outcome: step-limit" in ran.out


def test_basins_writes_a_row_or_one_globe(run, monkeypatch):
    monkeypatch.setattr("explorer.cli.basins.ROW_SIZE", 100)
    monkeypatch.setattr("explorer.cli.basins.SINGLE_SIZE", 100)
    assert run("basins", "t-omega", "-o", "row.png").status == 0
    assert run("basins", "t-omega", "--method", "ncm", "-o", "one.PNG").status == 0
    with Image.open("row.png") as row, Image.open("one.PNG") as one:
        assert row.width > 3.5 * one.width
    assert sorted(path.name for path in Path().iterdir()) == ["one.PNG", "row.png"]


@pytest.mark.parametrize("dimension", [2, 5])
def test_basins_draws_a_ring_for_n_2_and_a_whole_disc_for_a_slice(run, monkeypatch, dimension):
    monkeypatch.setattr("explorer.cli.basins.SINGLE_SIZE", 100)
    assert run("basins", "t-omega", "--dimension", dimension, "--method", "oncm", "-o", "a.png").status == 0
    with Image.open("a.png") as picture:
        column = np.asarray(picture.convert("RGB"))[:, picture.width // 2]
    longest = max(len(list(rows)) for coloured, rows in groupby((column < 250).any(axis=1)) if coloured)
    assert longest == pytest.approx(15 if dimension == 2 else 100, abs=4)


def test_reproduce_writes_a_figure_and_a_table_named_after_the_experiment(run):
    ran = run("reproduce", "step", "step", "-o", "new/folder", "--quick")
    assert sorted(path.name for path in Path("new/folder").iterdir()) == ["step.csv", "step.png"]
    rows = list(csv.DictReader(Path("new/folder/step.csv").read_text().splitlines()))
    assert float(rows[0]["x1"]) ** 2 + float(rows[0]["x2"]) ** 2 == pytest.approx(1, abs=1e-15)
    assert ran.out.count("its order is 2.00") == 2


def test_the_version_is_that_of_the_package(run):
    assert run("--version").out == f"eigensphere {version('eigensphere')}\n"


@pytest.mark.parametrize("command", ["eig", "trace", "basins", "reproduce"])
def test_help_lists_each_command_and_each_has_its_own(run, command):
    assert f"\n  {command} " in run("--help").out
    assert run(command, "-h").out.startswith(f"Usage: eigensphere {command} ")


@pytest.mark.parametrize(
    ("words", "choices"),
    [
        ((), {}),
        (("motzkin",), {"tensor": "motzkin"}),
        (("--omega", "-1/9"), {"tensor": "t-omega", "omega": "-1/9"}),
        (("random", "--order", 5, "--seed", 3), {"tensor": "random", "order": "5", "seed": "3"}),
        (("t-omega", "--dimension", 5), {"tensor": "t-omega", "omega": "0.05", "dimension": "5"}),
        (("-x^3 + y^3",), {"polynomial": "-x^3 + y^3"}),
    ],
)
def test_the_dashboard_opens_at_the_address_of_its_source(run, served, words, choices):
    assert run(*words).status == 0
    assert (served[0].tensor, served[0].port, served[0].open_browser) == (None, None, True)
    assert dict(parse_qsl(served[0].query)) == choices
    assert "+" not in served[0].query, "the page would not read it as a space"


def test_the_dashboard_is_handed_a_tensor_that_an_address_cannot_name(run, served):
    solvers.save(solvers.preset("motzkin"), "mine.json")
    Path("tour.md").write_text("stop: A")
    run(Path("mine.json").resolve(), "--port", 8123, "--no-browser", "--lesson", "tour.md")
    run("x1^3", "--dimension", 4)
    run("random", "--order", 2, "--dimension", 40)
    assert list(vars(served[0]).values()) == [
        solvers.preset("motzkin"),
        "mine.json",
        "",
        read_lesson(Path("tour.md")),
        8123,
        False,
    ]
    assert [(call.tensor.dimension, call.query) for call in served[1:]] == [(4, ""), (40, "")]


def test_a_lesson_s_likely_slip_is_one_line_of_warning_and_it_is_still_served(run, served):
    Path("mine.txt").write_text("stop: A\nText.\n\nStop 2: B\n")
    ran = run("--lesson", "mine.txt")
    assert (ran.status, ran.err.count("\n"), len(served[0].lesson.stops)) == (0, 1, 1)
    assert ran.err.startswith("Warning: “mine.txt”, line 4: “Stop 2: B” looks like “stop:”.")
