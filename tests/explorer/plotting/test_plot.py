"""`plot` and the notebook that uses it."""

import ast
import json
import subprocess
import sys
from pathlib import Path

import holoviews as hv
import numpy as np
import pytest

import solvers
from explorer import plot
from explorer.style.palette import hue, rgb
from solvers.analysis.sampling import to_hammer
from solvers.methods.sphere import normalize, random_points

ROOT = Path(__file__).parents[3]
TENSOR = solvers.t_omega(0.05)


def layers(figure, kind):
    return [layer for layer in figure if type(layer) is kind]


def pixel(figure, point):
    picture = layers(figure, hv.RGB)[0]
    return picture.data[picture.sheet2matrixidx(*to_hammer(normalize(point)))].astype(float)


def test_each_pair_lies_in_its_own_hue_and_its_antipode_has_the_opposite_shape():
    found = solvers.basins(TENSOR)
    figure = plot(found)
    marks = {
        tuple(np.round(row[:2], 9)): (row[2], layer.opts.get("style").kwargs["marker"])
        for layer in layers(figure, hv.Points)
        if layer.vdims
        for row in zip(*layer.columns().values(), strict=True)
    }
    shapes = {"maximum": ["triangle", "inverted_triangle"], "minimum": ["inverted_triangle", "triangle"]}
    hues = np.array([rgb(hue(label)) for label in range(7)])
    for label, pair in enumerate(found.spectrum.pairs):
        drawn = [marks[tuple(to_hammer(sign * pair.vector).round(9))] for sign in (1, -1)]
        assert drawn == [(hue(label), shape) for shape in shapes.get(pair.kind, ["diamond"] * 2)]
        assert np.linalg.norm(hues - pixel(figure, pair.vector + 0.02)[:3], axis=1).argmin() == label


def test_where_no_start_is_near_the_map_is_clear():
    figure = plot(solvers.basins(TENSOR, starts=[1, 0, 0] + 0.2 * random_points(2000, 3, 0)))
    assert (pixel(figure, [1, 0, 0])[3], pixel(figure, [0, 1, 0])[3]) == (255, 0)


def test_a_run_over_its_basins_keeps_the_maps_frame_and_breaks_at_the_rim():
    trace = solvers.solve(solvers.preset("matrix"), [-1, 0.1, 0.9], "hopm")
    crossing = solvers.Trace(normalize([[-1, 0.2, 0], [-1, -0.2, 0]]), trace.vector, 0, 1, trace.outcome, "ncm")
    for each, dash in ((trace, "dotted"), (crossing, "dashed")):
        (curve,) = layers(plot(each), hv.Curve)
        assert curve.opts.get("style").kwargs["line_dash"] == dash
        assert np.nanmax(np.abs(np.diff(curve.array(), axis=0))) < 0.05
    drawn = hv.render(plot(solvers.basins(TENSOR, starts=500)) * plot(trace), backend="bokeh")
    assert drawn.frame_width == 2 * drawn.frame_height
    assert "O–NCM" in drawn.title.text


@pytest.fixture(scope="module")
def results():
    diagram = solvers.bifurcation(solvers.t_omega(0), span=(0, 0.05))
    return solvers.basins(TENSOR, starts=500), solvers.solve(TENSOR, [1, 2, 3]), diagram


def test_plots_are_sized_as_holoviews_sizes_any_other(results):
    def size(figure, **options):
        drawn = hv.render(figure.opts(clone=True, **options), backend="bokeh")
        return drawn.width, drawn.height, drawn.frame_width, drawn.frame_height, drawn.sizing_mode

    basins, run, diagram = map(plot, results)
    plain = hv.Curve([1, 2]) * hv.Curve([2, 1])
    for options in (
        {"width": 1000, "height": 500},
        {"frame_width": 800, "frame_height": 200},
        {"responsive": True},
        {"responsive": True, "height": 400},
        {"frame_width": 600, "aspect": 3},
    ):
        for figure in (diagram, basins * run):
            assert size(figure, **options) == size(plain, **options), options
    assert size(run, width=300, height=300)[:4] == (300, 300, None, None)


def test_the_map_is_as_sharp_for_few_starts_as_for_many_and_its_key_gives_each_eigenvalue(results):
    figure, points = plot(results[0]), random_points(400, 3, 1)
    hues = np.array([rgb(hue(label)) for label in range(7)])
    truth = solvers.basins(TENSOR, starts=points)
    quick = truth.steps <= 6  # Slower runs are shaded, and lie where basins are finer than a pixel.
    seen = [np.linalg.norm(hues - pixel(figure, point)[:3], axis=1).argmin() for point in points[quick]]
    assert np.mean(seen == truth.labels[quick]) > 0.95
    key = [layer for layer in layers(figure, hv.Points) if layer.label]
    assert [layer.opts.get("style").kwargs["color"] for layer in key] == [hue(label) for label in range(7)]
    for layer, pair in zip(key, truth.spectrum.pairs, strict=True):
        assert f"= {pair.value:.4g}, {pair.kind}" in layer.label


def test_a_run_alone_fills_the_frame_but_never_zooms_the_basins_under_or_beside_it(results):
    def width(drawn):
        return drawn.x_range.end - drawn.x_range.start

    basins, run = plot(results[0]), plot(results[1])
    alone, across = hv.render(run), to_hammer(results[1].points)[:, 0]
    assert alone.x_range.start < across.min() < across.max() < alone.x_range.end
    assert np.ptp(across) > 0.3 * width(alone)
    assert width(hv.render(run.opts(clone=True, xlim=(0, 2)))) == 2
    beside = hv.render(run + basins).children[1][0]
    for drawn in (hv.render(basins * run), hv.render(run * basins), beside):
        assert width(drawn) > 4 * np.sqrt(2)


def test_a_branch_keeps_its_hue_through_a_crossing():
    diagram = solvers.bifurcation(solvers.t_omega(0), span=(-0.15, 0.2))
    curves = layers(plot(diagram), hv.Curve)
    assert [curve["value"].tolist() for curve in curves] == [each.values.tolist() for each in diagram.branches]
    hues = {}
    for curve, branch in zip(curves, diagram.branches, strict=True):
        hues.setdefault(curve.opts.get("style").kwargs["color"], []).append(str(branch.kind))
    assert sorted(hues.values()) == [["maximum"], ["maximum", "minimum", "maximum"], ["saddle", "saddle"]]


@pytest.mark.parametrize(
    "make",
    [
        lambda: solvers.basins(solvers.preset("rings"), starts=300),
        lambda: solvers.basins(solvers.Tensor.from_polynomial("0", dimension=3), starts=1),
        lambda: solvers.basins(TENSOR, starts=[]),
        lambda: solvers.basins(solvers.random_tensor(3, 2, seed=0), starts=50),
        lambda: solvers.basins(solvers.t_omega(0, 4), starts=50),
        lambda: solvers.solve(solvers.t_omega(0, 4), [1, 2, 3, 4]),
        lambda: solvers.solve(solvers.t_omega(0, 4), [1, 0, 0, 0]),
        lambda: solvers.solve(TENSOR, [1, 2, 3], solvers.formula_method("0x")),
    ],
)
def test_every_kind_of_result_draws(make):
    assert hv.render(plot(make()), backend="bokeh").renderers


def test_anything_else_is_refused():
    with pytest.raises(solvers.InputError, match="no plot for Tensor"):
        plot(TENSOR)


def test_a_fresh_process_saves_a_layout_with_no_extension_loaded(tmp_path):
    script = (
        "import sys, holoviews, solvers\nfrom explorer import plot\n"
        "run = plot(solvers.solve(solvers.t_omega(0), [1, 2, 3]))\n"
        "holoviews.save(run * run + run, sys.argv[1])"
    )
    subprocess.run([sys.executable, "-c", script, tmp_path / "run.html"], cwd=ROOT, check=True)
    assert "converged after" in (tmp_path / "run.html").read_text()


def test_the_notebook_runs_and_shows_what_it_says():
    cells = json.loads((ROOT / "assets/own-method.ipynb").read_text("utf-8"))["cells"]
    names, shown = {}, []
    for cell in cells:
        if cell["cell_type"] == "code":
            *body, last = ast.parse("".join(cell["source"])).body
            exec(compile(ast.Module(body, []), "cell", "exec"), names)  # noqa: S102
            shown.append(eval(ast.unparse(last), names))  # noqa: S307
    table, maps, inspection = shown
    assert "half_newton: 11 of 11" in repr(table)
    assert hv.render(maps, backend="bokeh").children
    assert inspection.pair.kind == "saddle"
    assert inspection.verdicts["half_newton"].rate == pytest.approx(0.5, abs=1e-4)
    # Along the spiral of starts, neighbours lie a Fibonacci number apart.
    half, whole = (np.mean(names[name].labels[610:] != names[name].labels[:-610]) for name in ("half", "whole"))
    assert half < 0.7 * whole
