"""What the tabs compute, without a browser."""

import json
import zlib

import numpy as np
import pytest

from explorer.exports.snippet import snippet
from explorer.kit.dashes import dashed
from explorer.page.dashboard import Dashboard
from explorer.style.themes import THEMES
from explorer.views.inspector.subject import inspected
from explorer.views.inspector.view import describe, fitted_radius
from explorer.views.step import plot as step_plot
from solvers.analysis.basins import label_starts
from solvers.analysis.sampling import tangent_patch
from solvers.formats.results import traces_csv, traces_json
from tests.explorer.visitor import Visitor
from tests.loop import run

HALF_STEP = "x-0.5tangent_solve(H,g)"


def opened(query):
    async def scenario():
        visitor = Visitor(Dashboard(), part="table")
        await visitor.say("hello", address=query, pixels=0)
        assert visitor.heard("alert") == []
        return visitor.dashboard

    return run(scenario())


@pytest.fixture(scope="module")
def five():
    return opened(f"?own={HALF_STEP}&globes=mu,chebyshev")


def test_only_the_verdict_on_a_formula_is_measured_and_a_half_step_has_rate_one_half(five):
    verdicts = describe(inspected(five.scene.frame, (1, 1, 0.2)))["verdicts"]
    assert [globe for globe, each in verdicts.items() if "measured, not proved" in each["reason"]] == ["own"]
    assert verdicts["own"]["rate"] == "Rate: 0.5000 measured."
    assert "triples" in verdicts["chebyshev"]["reason"]


def test_the_fitted_close_up_shows_another_basin_for_every_method(five):
    frame = five.scene.frame
    subject = inspected(frame, (1, 1, 0.2))
    starts = tangent_patch(subject.centre, fitted_radius(subject), 30).reshape(-1, 3)
    for settings in frame.settings.values():
        labels = label_starts(frame.tensor, frame.spectrum, starts, settings).labels
        assert np.unique(labels, return_counts=True)[1].max() < 0.95 * len(labels)


def test_the_snippet_and_the_downloads_hold_every_run(five):
    runs, scope = five.scene.runs, {}
    exec(snippet(five.state.param.values(), runs), scope)  # noqa: S102
    traces = [each.trace for each in runs.by_globe.values()]
    assert [trace.points.tolist() for trace in scope["traces"]] == [trace.points.tolist() for trace in traces]
    names = [each["method"] for each in json.loads(traces_json(runs.frame.tensor, traces))["traces"]]
    assert names[3:] == ["chebyshev", f"formula_method({HALF_STEP!r})"]
    assert traces_csv(runs.frame.tensor, traces).count(HALF_STEP) == len(traces[-1].points)


@pytest.mark.parametrize("globe", ["hopm", "oncm", "own"])
def test_the_step_s_camera_sees_the_whole_tangent_plane(five, globe):
    packed, key = step_plot.figure(five.scene.runs, globe, 0, THEMES["light"])
    is_compressed, body = packed.wrapped[0], packed.wrapped[1:]
    layout = json.loads(zlib.decompress(body) if is_compressed else body)["layout"]
    scene = layout["scene"]
    eye, centre = (np.array(list(scene["camera"][name].values())) for name in ("eye", "center"))
    ahead = (centre - eye) / np.linalg.norm(centre - eye)
    right = np.cross(ahead, [0, 0, 1]) / np.hypot(*ahead[:2])
    corners = step_plot._PLANE.reshape(4, 3) / np.ptp(scene["xaxis"]["range"]) - eye
    half_height = np.tan(np.pi / 8) * corners @ ahead
    assert (np.abs(corners @ np.cross(right, ahead)) < half_height).all()
    assert (np.abs(corners @ right) < layout["meta"]["aspect"] * half_height).all()
    assert globe in key["methods"]


def test_a_point_of_a_ring_is_inspected_as_its_family():
    frame = opened("?polynomial=(x^2+y^2)^2+3z^4").scene.frame
    for point, shape in (
        ((3**0.5, 0, 1), "family minimum"),
        ((0, 1, 0), "family maximum"),
        ((0, 0, 1), "maximum"),
    ):
        assert describe(inspected(frame, point))["shape"] == shape


def test_dashes_have_their_lengths_and_start_afresh_after_a_break():
    path = np.array([[0, 0], [10, 0], [np.nan, np.nan], [0, 1], [4, 1]])
    strokes = [piece[np.isfinite(piece)] for piece in np.split(*_at_breaks(dashed(path, [2, 1])[:, 0]))]
    spans = [(stroke[0], stroke[-1]) for stroke in strokes if len(stroke)]
    assert spans == [(0, 2), (3, 5), (6, 8), (9, 10), (0, 2), (3, 4)]


def _at_breaks(values):
    return values, np.flatnonzero(np.isnan(values))
