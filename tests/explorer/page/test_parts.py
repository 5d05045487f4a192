"""`Explorer`, as a Python program uses it."""

import asyncio
import itertools
import threading
from fractions import Fraction

import numpy as np
import panel as pn
import param
import pytest

import solvers
from explorer import Explorer
from tests.explorer.visitor import Visitor
from tests.loop import run


@pytest.fixture(autouse=True)
def as_in_a_plain_script():
    """After a browser test, Playwright's loop counts as running here, yet never runs what is handed to it."""
    loop = asyncio._get_running_loop()
    asyncio._set_running_loop(None)
    yield
    asyncio._set_running_loop(loop)


def test_it_opens_on_t_omega_or_on_the_choices_given():
    assert Explorer().tensor == solvers.t_omega(0)
    motzkin = solvers.preset("motzkin")
    app = Explorer(motzkin, omega=Fraction(1, 9), method="ncm", camera=(10, 20, 2))
    assert (app.tensor, app.omega, app.method, app.camera) == (motzkin, Fraction(1, 9), "ncm", (10, 20, 2))
    assert Explorer(motzkin).omega == 0


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *(("omega", value) for value in (float("nan"), "soon", None, True, [1])),
        *(
            ("start", value)
            for value in ([0, 0, 0], [1, 2], [1, 2, float("inf")], 3, [1j, 1, 1], np.eye(3), [])
        ),
        *(("method", value) for value in ("bisection", None, 3)),
        *(("camera", value) for value in ((0, 100, 1), (1, 2), None)),
        *(("tensor", value) for value in (np.eye(3), None, "motzkin")),
        ("pair", [1, 0, 0, 0]),
        ("max_steps", 0),
        ("enlarged", 2),
    ],
)
def test_a_bad_value_is_refused_and_changes_nothing(name, value):
    app, heard = Explorer(start=[1, 2, 3]), []
    app.param.watch(heard.append, name, onlychanged=False)
    before = app.param.values(), app._dashboard.state.param.values()
    with pytest.raises(solvers.InputError):
        setattr(app, name, value)
    assert (app.param.values(), app._dashboard.state.param.values(), heard) == (*before, [])


def test_unknown_names_are_refused_and_the_spectrum_cannot_be_set():
    with pytest.raises(solvers.InputError, match="omega"):
        Explorer(omgea=1)
    with pytest.raises(solvers.InputError, match="globes"):
        Explorer().view("globe")
    with pytest.raises(TypeError):
        Explorer().spectrum = solvers.eigenpairs(solvers.t_omega(0))


def test_what_follows_from_a_change_is_there_at_once():
    app = Explorer(start=[1, 2, 3], omega=0.1)
    app.tensor = solvers.random_tensor(3, 4, seed=0)
    assert (app.omega, app.start) == (0, None)
    app.start = np.ones(4)
    app.param.update(tensor=solvers.preset("motzkin"), omega=0.25, start=[1, 0, 0])
    assert (app.omega, app._dashboard.state.omega, app.start) == (0.25, Fraction(1, 4), [1, 0, 0])


def state_of(app):
    return app._dashboard.state


def test_one_update_keeps_omega_and_the_pair_under_a_new_tensor():
    app, other = Explorer(omega=0.1, pair=[1, 0, 0]), solvers.preset("kolda-mayo")
    app.param.update(tensor=other, omega=app.omega, pair=app.pair)
    assert (app.tensor, app.omega, app.pair) == (other, 0.1, [1, 0, 0])
    assert (state_of(app).subject.base, state_of(app).omega) == (other, Fraction(1, 10))
    assert state_of(app).pair == (1, 0, 0)


def test_a_list_that_was_changed_in_place_is_taken_up_on_a_trigger():
    app = Explorer(start=[1, 2, 3])
    app.start[0] = 5
    app.param.trigger("start")
    assert state_of(app).start == (5, 2, 3)


@pytest.mark.parametrize("bad", [{"method": "nope"}, {"omgea": 1}, {"spectrum": 3}, {"start": [1, 2, 3]}])
def test_an_update_is_made_whole_or_not_at_all_in_any_order(bad):
    good = {"start": [1, 2, 3, 4], "tensor": solvers.t_omega(0, 4), "omega": 0}
    app, heard = Explorer(start=[3, 2, 1]), []
    app.param.watch(lambda *events: heard.extend(events), list(good))
    before = app.param.values(), state_of(app).param.values()
    for order in itertools.permutations((good | bad).items()):
        with pytest.raises((ValueError, TypeError)):
            app.param.update(dict(order))
    app.tab = "trace"  # Nothing that was refused may come along with a later change.
    assert (app.param.values(), state_of(app).param.values(), heard) == (*before, [])
    for order in itertools.permutations(good.items()):
        with app.param.update(dict(order)):
            assert (state_of(app).start, state_of(app).omega) == ((1, 2, 3, 4), 0)
        assert (state_of(app).start, state_of(app).omega) == ((3, 2, 1), Fraction(1, 20))


@pytest.mark.parametrize(
    "refer",
    [
        lambda slider: slider,
        lambda slider: slider.param.value,
        lambda slider: slider.rx() + 0,
        lambda slider: pn.bind(float, slider),
    ],
)
def test_a_parameter_follows_a_reference_until_it_is_given_a_value(refer):
    slider = pn.widgets.FloatSlider(value=0.125)
    apps = Explorer(omega=refer(slider)), Explorer()
    apps[1].omega = refer(slider)
    for app in apps:
        assert state_of(app).omega == Fraction(1, 8)
        with pytest.raises(solvers.InputError):
            app.omega = "soon"
        app.tensor = solvers.preset("motzkin")
        assert app.omega == state_of(app).omega == 0.125
    apps[1].omega = 0.5
    slider.value = 0.25
    assert [(app.omega, state_of(app).omega) for app in apps] == [(0.25, 0.25), (0.5, 0.5)]


def test_references_outlast_a_change_on_the_page_and_may_be_awaited():
    async def scenario():
        async def later():
            return solvers.preset("motzkin")

        slider = pn.widgets.FloatSlider(value=0.125)
        app = Explorer(later, omega=slider)
        page = Visitor(app._dashboard, "table")
        await page.say("hello", address="", pixels=0)
        await page.say("set", values={"omega": "0.5"})
        assert (app.omega, state_of(app).subject.base) == (0.5, solvers.preset("motzkin"))
        slider.value = 0.25
        await page.say("rest")
        assert state_of(app).omega == 0.25

    run(scenario())


def test_a_subclass_has_parameters_defaults_and_watchers_of_its_own():
    class Lecture(Explorer):
        percent = param.Integer(5, bounds=(0, 100), allow_refs=True)
        method = param.String("ncm")

        @param.depends("percent", watch=True, on_init=True)
        def follow(self):
            self.omega = Fraction(self.percent, 100)

    slider = pn.widgets.IntSlider(value=25, end=100)
    app = Lecture(percent=slider, name="first")
    assert (app.name, state_of(app).method, state_of(app).omega) == ("first", "ncm", 0.25)
    slider.value = 50
    with pytest.raises(ValueError, match="percent"):
        app.param.update(tab="map", percent=200)
    assert (app.tab, state_of(app).tab, state_of(app).omega) == ("trace", "trace", 0.5)


def test_python_and_the_page_set_each_other():
    async def scenario():
        app, slider = Explorer(), pn.widgets.FloatSlider(start=0, end=1)
        assert app.spectrum is None
        slider.link(app, value="omega", bidirectional=True)
        page = Visitor(app._dashboard, "table")
        await page.say("hello", address="?omega=0.3", pixels=0)
        assert len(app.spectrum.pairs) == 7

        slider.value = 0.2
        await page.say("rest")
        assert (len(app.spectrum.pairs), page.heard("status")[-1]["title"]) == (1, "T_ω, ω = 0.2")

        await page.say("set", values={"omega": "1/8", "view": "1,2,3", "start": "0,3,4", "method": "hopm"})
        assert (slider.value, app.camera, app.start, app.method) == (0.125, (1, 2, 3), (0, 3, 4), "hopm")
        await page.say("set", values={"polynomial": "xyz"})
        assert app.tensor == solvers.Tensor.from_polynomial("xyz")

    run(scenario())


def test_values_set_from_another_thread_arrive_in_order_and_are_never_set_back():
    async def scenario():
        app, seen, wanted = Explorer(), [], [step / 100 for step in range(10, 21)]
        page = Visitor(app._dashboard)
        await page.say("hello", address="", pixels=0)
        app.param.watch(lambda event: seen.append(event.new), "omega")
        thread = threading.Thread(target=lambda: [setattr(app, "omega", omega) for omega in wanted])
        thread.start()
        await asyncio.to_thread(thread.join)
        await page.say("rest")
        assert (seen, len(app.spectrum.pairs), page.heard("alert")) == (wanted, 1, [])

    run(scenario())


def test_messages_that_overtake_each_other_are_handled_in_their_own_order():
    async def scenario():
        page = Visitor(Explorer()._dashboard)
        await page.say("hello", address="", pixels=0, serial=0)
        await asyncio.gather(*(page.say("set", values={"omega": str(n)}, serial=n) for n in (3, 2, 1)))
        return page.dashboard.state.omega

    assert run(scenario()) == 3


def test_panels_own_settings_stay_as_they_were():
    before = {name: getattr(pn.config, name) for name in pn.config.param if not name.startswith("_")}
    app = Explorer()
    pn.Column(app, app.view("globes"), pn.Param(app, parameters=["omega", "method"])).get_root()
    assert {name: getattr(pn.config, name) for name in before} == before


@pytest.mark.parametrize(
    ("given", "shown"),
    [(-0.2 + 0.21000000000000002, "0.01"), (np.pi / 20, "0.15707963267948966"), (1 / 9, "1/9")],
)
def test_a_float_from_a_slider_is_shown_as_it_was_meant(given, shown):
    app = Explorer(omega=given)
    assert app._dashboard.state.subject.title == f"T_ω, ω = {shown}"
    assert app.omega == pytest.approx(given, rel=1e-13)
    assert isinstance(app.omega, float)
