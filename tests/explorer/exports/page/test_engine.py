"""The page's own scripts, run in Node, against the Python that they must agree with."""

import json
import posixpath

import numpy as np
import pytest

import solvers
from explorer.exports.page.frames import catalogue_data, tensor_data
from explorer.exports.page.programs import methods_data, programs_script
from explorer.link.bundle import script
from explorer.link.wire import encode
from explorer.style import words
from solvers.analysis.basins import basin_entropy, label_starts, nearest_after
from solvers.analysis.landscape import FIELDS, field
from solvers.analysis.swarm import positions_after
from solvers.analysis.windows import Cube, Disc, MapPart, Ring, Square
from solvers.kernels import javascript
from solvers.methods.registry import METHODS
from solvers.methods.settings import Settings
from solvers.methods.sphere import random_points
from solvers.tensors.presets import all_ones
from tests.solvers.kernels.node import evaluate, firm_among

FORMULA = "x - 0.5 tangent_solve(H, g)"
STARTS = random_points(300, 3, 1)


def call(module, expression, data, order=3, dimension=3):
    """The expression, with the module's exports and `data` in scope."""
    path = posixpath.normpath(f"exports/page/{module}.js")
    programs = programs_script(all_ones(order, dimension), [FORMULA])
    code = f"{programs}\n{script(path)}\nconst data = {encode(data)[0]};"
    code += f"Object.assign(globalThis, modules[{json.dumps(path)}]);"
    return evaluate(f"(() => {{ {code} return {expression}; }})()")


def in_space(points):
    return np.pad(points, ((0, 0), (0, 3 - points.shape[1]))).ravel()


def problems(tensor, spectrum, choices):
    def problem(settings):
        program = settings.method if isinstance(settings.method, str) else "own0"
        options = {"direction": settings.direction, "shift": settings.shift, "tolerance": settings.tolerance}
        method = {"program": program, "method": methods_data(tensor, [FORMULA])[program]}
        return {
            "tensor": tensor_data(tensor),
            "catalogue": catalogue_data(tensor, spectrum),
            "settings": method | options | {"limit": settings.max_steps},
        }

    return [problem(settings) for settings in choices]


def labelled(tensor, choices, starts=STARTS):
    """For each of the settings: Python's labels, and the page's labels, steps and creeping."""
    spectrum = solvers.eigenpairs(tensor)
    data = {"problems": problems(tensor, spectrum, choices), "starts": in_space(starts)}
    found = call(
        "engine/labelling",
        "data.problems.map((problem) => new Labeller(problem).label(data.starts))",
        data,
        tensor.order,
        tensor.dimension,
    )
    for settings, page in zip(choices, found, strict=True):
        labels, steps = np.array(page["labels"]), np.array(page["steps"])
        yield label_starts(tensor, spectrum, starts, settings), labels, steps % 0x4000, steps >= 0x8000


@pytest.mark.parametrize("order", [3, 4, 8])
def test_every_method_gives_a_start_that_settles_the_label_that_python_gives(order):
    # A strong rank-one part gives the power methods something to settle on quickly.
    array = solvers.random_tensor(order, seed=order).to_array()
    array[(0,) * order] += np.linalg.norm(array)
    choices = [Settings(method, shift=0.5) for method in [*METHODS, solvers.formula_method(FORMULA)]]
    tensor = solvers.Tensor.from_array(array)
    for settings, (python, labels, steps, _) in zip(choices, labelled(tensor, choices), strict=True):
        settled = (python.labels >= 0) & (python.steps <= max(20, np.median(python.steps[python.labels >= 0])))
        settled = firm_among(settled, tensor, settings, STARTS)
        assert settled.sum() > 20
        assert np.array_equal(labels[settled], python.labels[settled])
        assert np.mean(np.abs(steps - python.steps)[settled] <= 1) > 0.95


@pytest.mark.parametrize(
    ("tensor", "choices"),
    [
        (solvers.t_omega("1/8"), [Settings("adaptive-hopm"), Settings("shifted-hopm", direction="min")]),
        (solvers.t_omega("0.1251"), [Settings("adaptive-hopm", max_steps=30), Settings("hopm", max_steps=30)]),
        (solvers.preset("rings"), [Settings("shifted-hopm", shift=-400), Settings("ncm")]),
        (solvers.preset("kolda-mayo"), [Settings("oncm", max_steps=3)]),
    ],
)
def test_runs_that_are_cut_short_creep_toward_the_same_pairs_and_families(tensor, choices):
    compared = list(labelled(tensor, choices))
    assert any(python.creeping.mean() > 0.1 for python, *_ in compared)
    for python, labels, _, creeping in compared:
        assert np.mean((labels == python.labels) & (creeping == python.creeping)) > 0.99


@pytest.mark.parametrize("text", ["x^3 + 2y^3 - xy^2", "x^4 + x^3 y", "2x^2 + 2xy - y^2"])
def test_on_the_circle_starts_get_pythons_labels_even_when_cut_short(text):
    tensor, starts = solvers.Tensor.from_polynomial(text, dimension=2), random_points(200, 2, 0)
    choices = [*map(Settings, METHODS), Settings("adaptive-hopm", max_steps=5, direction="min")]
    for python, labels, _, creeping in labelled(tensor, choices, starts):
        assert np.mean((labels == python.labels) & (creeping == python.creeping)) > 0.98


def test_a_point_chooses_the_nearest_pair_or_family():
    tensor = solvers.preset("rings")
    spectrum = solvers.eigenpairs(tensor)
    data = [catalogue_data(tensor, spectrum), [[0.1, 0, -9], [3, 4, 0.2], [-0.8, 0.1, 0.55]]]
    labels = call("engine/labelling", "data[1].map((point) => nearestLabel(data[0], point))", data)
    assert [[*spectrum.pairs, *spectrum.families][label].value for label in labels] == pytest.approx(
        [3, 1, 0.75]
    )


def test_options_give_the_parameters_that_python_would():
    tensor = solvers.preset("kolda-mayo")
    choices = [
        Settings(method, tolerance, limit, shift, direction)
        for method in ("hopm", "shifted-hopm", "adaptive-hopm", "ncm")
        for tolerance, limit, shift, direction in [(1e-10, None, None, "min"), (1e-16, 7, -3.0, "max")]
    ]
    data = problems(tensor, solvers.eigenpairs(tensor), choices)
    found = call("engine/labelling", "data.map((each) => parametersOf(each.tensor, each.settings))", data)
    for settings, page in zip(choices, found, strict=True):
        expected = javascript.parameters(tensor, settings)
        assert page == {name: pytest.approx(value, rel=1e-14, abs=0) for name, value in expected.items()}


@pytest.mark.parametrize("order", [2, 5, 12])
def test_fields_are_pythons(order):
    tensor = solvers.random_tensor(order, seed=2)
    data = {"tensor": tensor_data(tensor), "points": STARTS.ravel(), "names": FIELDS}
    mu, logarithm, determinant = call(
        "engine/fields", "data.names.map((name) => heightsAt(data.tensor, data.points, name))", data
    )
    expected = [field(tensor, STARTS, name) for name in FIELDS]
    np.testing.assert_allclose([mu, 10 ** np.array(logarithm), determinant], expected, atol=1e-12)


@pytest.mark.parametrize(
    "window",
    [
        Disc(21, (-70, 15, 1.02)),
        Cube(5),
        Square(7, (0, 0.6, 0.8), ((1, 0, 0), (0, 0.8, -0.6)), 0.3),
        MapPart(24, 11, (0.4, -0.2, 6)),
        Ring(23),
        Square(7, (0.6, 0.8), ((-0.8, 0.6), (0, 0)), 0.3),
    ],
    ids=lambda window: window.kind,
)
def test_samples_lie_where_pythons_do(window):
    inside, points = window.samples()
    expression = "[insideOf(data[0]), pointsOf(...data), areasOf(data[0])]"
    mask, found, areas = call("engine/windows", expression, [window.as_data(), np.flatnonzero(inside)])
    assert mask == inside.ravel().tolist()
    np.testing.assert_allclose(found, in_space(points), atol=1e-14)
    if window.areas is not None:
        np.testing.assert_allclose(np.divide(areas, 6 * sum(areas)), window.areas[:25])


def test_the_nearest_pair_after_some_steps_and_the_entropy_are_pythons():
    tensor, (inside, starts) = solvers.preset("kofidis-regalia"), MapPart(40, 20, (0, 0, 6)).samples()
    spectrum, labels = solvers.eigenpairs(tensor), np.full(inside.shape, -2)
    labels[inside] = nearest_after(tensor, spectrum, starts, Settings("oncm"), 1)
    data = [*problems(tensor, spectrum, [Settings("oncm")]), starts.ravel()]
    page = call("engine/labelling", "new Labeller(data[0]).nearestAfter(data[1], 1).labels", data, 4)
    assert page == labels[inside].tolist()
    entropy = call(
        "server/statistics", "basinEntropy(data)", {"labels": labels.ravel(), "size": 40, "rows": 20}
    )
    assert entropy == pytest.approx(basin_entropy(labels[0], inside[0]))


def test_dots_are_where_pythons_are_and_hop_on_in_cycles():
    tensor, choices = solvers.preset("kofidis-regalia"), [Settings("adaptive-hopm"), Settings("hopm")]
    data = [problems(tensor, solvers.eigenpairs(tensor), choices), STARTS[:40].ravel()]
    expression = "data[0].map((each) => [0, 9, 501].map((k) => new Labeller(each).positionsAfter(data[1], k)))"
    for settings, steps in zip(choices, call("engine/labelling", expression, data, 4), strict=True):
        for k, page in zip((0, 9, 501), steps, strict=True):
            points, stages = positions_after(tensor, STARTS[:40], settings, k)
            np.testing.assert_allclose(page["points"], points.ravel(), atol=1e-6)
            assert page["stages"] == stages.tolist()


def test_a_power_method_stays_at_a_saddle_only_from_exactly_its_way_in():
    tensor = solvers.t_omega(0)
    starts = np.array([[1, 1, 0.3], [1, 1 + 1e-11, 0], [1, 1, 0], [1, 1, 1]])
    ((python, labels, _, creeping),) = labelled(tensor, [Settings("adaptive-hopm")], starts)
    assert (labels.tolist(), creeping.tolist()) == (python.labels.tolist(), python.creeping.tolist())
    assert creeping.tolist() == [False, True, False, False]


def test_shares_are_worded_as_on_the_dashboard():
    shares = [0, 1e-9, 0.0009, 0.001, 0.30849, 0.999, 0.9995, 1]
    assert call("../../kit/shares", "data.map(percent)", shares) == [words.percent(share) for share in shares]
