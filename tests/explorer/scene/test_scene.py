"""The dashboard without a browser: set the state, and read the scene."""

import json
import subprocess
import sys
import zlib
from dataclasses import replace

import numpy as np
import pytest

import explorer
import solvers
from explorer.exports.snippet import snippet
from explorer.link.wire import Packed, encode
from explorer.page.dashboard import Dashboard
from explorer.scene import pipeline as scene
from solvers.analysis.run.step_geometry import close_up, step_geometry
from solvers.methods.settings import Settings
from tests.explorer.visitor import Visitor
from tests.loop import run


def settled(address, opening=None):
    """A dashboard that has opened `address` and finished all its work, and the alerts that it raised."""

    async def scenario():
        visitor = Visitor(Dashboard(opening))
        await visitor.say("hello", address=address, pixels=40)
        return visitor.dashboard, visitor.heard("alert")

    return run(scenario())


@pytest.mark.parametrize("tab", ["trace", "step", "inspector&pair=1,1,1", "relief", "entries", "export"])
@pytest.mark.parametrize("polynomial", ["0", "x^4", "(x^2+y^2+z^2)^2", "x^2+y^2+2z^2", "1e150xyz", "1e-150xyz"])
def test_every_tab_copes_with_awkward_tensors(polynomial, tab):
    app, alerts = settled(f"?polynomial={polynomial}&tab={tab}")
    assert alerts == []
    assert app.scene.frame.spectrum.complete
    assert (app.scene.picture.frame.revision, app.scene.picture.window.size) == (app.scene.revision, 40)


def test_a_pair_that_the_search_missed_is_taken_into_the_picture(monkeypatch):
    search = scene.quick_search
    monkeypatch.setattr(
        scene, "quick_search", lambda tensor: replace(search(tensor), pairs=search(tensor).pairs[1:])
    )
    app, _ = settled("?omega=0.0123")
    summary = app.scene.survey.basins["oncm"].summary
    assert (len(app.scene.frame.colours), summary.reached) == (7, 7)
    assert summary.failed < 0.01


def test_shares_from_a_quick_search_are_not_reused_for_a_longer_searchs_list(monkeypatch):
    search = scene.quick_search
    monkeypatch.setattr(scene, "quick_search", lambda tensor: replace(search(tensor), families=()))
    app, alerts = settled("?polynomial=(x1^2+x2^2)^2+3x3^4+2x4^4")
    spectrum, summary = app.scene.frame.spectrum, app.scene.survey.basins["oncm"].summary
    assert (alerts, bool(spectrum.families)) == ([], True)
    assert len(summary.shares) == len(spectrum.pairs) + len(spectrum.families)
    assert summary.failed < 0.05


@pytest.mark.parametrize(
    "address",
    [
        "?omega=1/9",
        "?tensor=random&order=4&seed=2&omega=0.1&hopm=shifted-hopm&shift=-9",
        "?polynomial=x₁²x₂−x₃³",
    ],
)
def test_the_snippet_reproduces_the_runs_on_screen(address, capsys):
    app, _ = settled(address)
    exec(snippet(app.state.param.values(), app.scene.runs), {})  # noqa: S102
    printed = capsys.readouterr().out
    for line, shown in zip(printed.splitlines()[-3:], app.scene.runs.by_globe.values(), strict=True):
        method, outcome, steps, value = line.split()
        assert (method, outcome, int(steps)) == (shown.trace.method, shown.trace.outcome, shown.trace.steps)
        assert float(value) == pytest.approx(shown.trace.value, abs=1e-12)


def test_a_steps_close_up_lands_each_method_on_its_next_iterate():
    tensor, point = solvers.preset("kofidis-regalia"), np.array([0.6, 0.2, -0.7]) / np.sqrt(0.89)
    view = close_up(step_geometry(tensor, point, Settings("adaptive-hopm"), None), "oncm")
    assert view.moves["oncm"].tip == pytest.approx([1, 0, 0])
    for globe, method in (("hopm", "adaptive-hopm"), ("ncm", "ncm"), ("oncm", "oncm")):
        landing, following = (
            view.moves[globe].landing * view.unit,
            solvers.solve(tensor, point, method).points[1],
        )
        assert np.linalg.norm(landing) == pytest.approx(np.linalg.norm(following - point))
        assert np.linalg.norm(landing + np.array([0, 0, 1])) == pytest.approx(1)


def test_packed_bytes_travel_beside_the_json():
    text, bulk = encode({"picture": Packed.of(b"ab", np.full(50_000, 99, np.uint8)), "size": np.int64(3)})
    assert json.loads(text) == {"picture": {"$packed": [0, len(bulk), 50_002]}, "size": 3}
    assert zlib.decompress(bulk[1:]) == b"ab" + b"c" * 50_000


def test_explore_gives_a_panel_object_and_refuses_what_is_no_tensor():
    import panel as pn

    assert isinstance(explorer.explore(solvers.preset("motzkin")), pn.viewable.Viewable)
    with pytest.raises(solvers.InputError, match="from_array"):
        explorer.explore(np.eye(3))


def test_the_page_links_to_no_style_sheet():
    from bokeh.document import Document

    sheets = Dashboard().component().get_root(Document()).stylesheets
    assert {type(sheet) for sheet in sheets} == {str}


def test_the_solvers_load_no_screen_library():
    code = "import solvers, sys; solvers.eigenpairs(solvers.t_omega(0)); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout.split()
    assert "flint" in loaded
    assert not {"panel", "bokeh", "holoviews", "plotly", "explorer"} & set(loaded)
