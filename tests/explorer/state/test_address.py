from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import solvers
from explorer.state import changes
from explorer.state.address import read_address, write_address
from explorer.state.choices import CHOICES, State
from solvers.tensors.tensor import fingerprint


def opened(address):
    state = State()
    changes.apply(state, changes.reset_to(changes.read_change(read_address(address))))
    return state


def change(state, **texts):
    changes.apply(state, changes.read_change(texts))
    return state


def link(state):
    return "?{}#{}".format(*write_address(state))


# Links that have been handed out must open for ever.
@pytest.mark.parametrize(
    ("address", "tensor"),
    [
        ("", solvers.t_omega("1/20")),
        ("?tensor=t-omega&omega=1/8", solvers.t_omega("1/8")),
        ("?omega=1%2F9&utm_source=mail", solvers.t_omega("1/9")),
        ("?tensor=t-omega&dimension=5&omega=-0.5", solvers.t_omega(-0.5, 5)),
        ("?tensor=kofidis-regalia&start=0.6,0,0.8", solvers.preset("kofidis-regalia")),
        ("?tensor=random&order=5&seed=3", solvers.random_tensor(5, seed=3)),
        ("?polynomial=x^3+y^3+z^3", solvers.t_omega(0)),
        ("?polynomial=x%5E3%20%2B%20y^3+z^3", solvers.t_omega(0)),
        ("?#polynomial=x^2&along=y^2&omega=2", solvers.Tensor.from_polynomial("x^2 + 2y^2")),
    ],
)
def test_an_address_gives_its_tensor(address, tensor):
    assert opened(address).subject.tensor == tensor


def test_every_choice_survives_the_address():
    address = (
        "?tensor=random&order=5&dimension=3&seed=7&omega=1/3&along=x^5&hopm=shifted-hopm&direction=min&shift=-2.5"
        "&ncm=damped-ncm&tolerance=1e-08&max_steps=50&field=residual&view=10,-20.5,3&start=0.1,-0.2,0.30000000000000004"
        "&method=ncm&step=2&tab=map&enlarged=1&pair=1,0,0&radius=0.001&map_colour=steps&map_versus=hopm&map_step=3"
        "&kind=low-rank&rank=5&own=x%2Bv&globes=own,mu&only=1&lines=1&swarm=1&draw=1"
        "&map_view=0.1,0.2,1e-09&colours=2,0,1&panels=table&course=tour&lesson=2&theme=dark&present=1"
    )
    state = opened(address)
    again = opened(link(state))
    assert {name: getattr(again, name) for name in CHOICES} == {name: getattr(state, name) for name in CHOICES}
    assert set(read_address(address)) == set(CHOICES) - {"polynomial", "vary", "entries", "title", "slice"}
    assert state.start == (0.1, -0.2, 0.1 + 0.2)


@pytest.mark.parametrize("tensor", [solvers.t_omega("1/9"), solvers.random_tensor(4, 8, seed=1)])
def test_entries_and_any_title_survive_the_address_exactly(tensor):
    state = State()
    changes.apply(state, {"entries": tensor, "title": "a&b=c#d+e%20 λ"})
    again = opened(link(state))
    assert (fingerprint(again.subject.tensor), again.title) == (fingerprint(tensor), "a&b=c#d+e%20 λ")
    assert len(write_address(state)[0]) < 2000


@settings(derandomize=True, deadline=None, max_examples=400)
@given(st.sampled_from(CHOICES), st.text("0123456789,./-+e xy^%é\0", max_size=9))
def test_any_text_for_any_choice_is_taken_whole_or_refused_whole(name, text):
    state = opened("?tensor=kolda-mayo")
    before = state.param.values()
    try:
        change(state, tab="map", **{name: text} if name != "tab" else {})
    except solvers.InputError:
        assert state.param.values() == before
    else:
        assert opened(link(state)).subject.tensor == state.subject.tensor


def test_a_new_tensor_starts_from_its_own_omega_and_drops_a_start_that_does_not_fit():
    state = change(opened("?omega=0.2&start=1,2,3&pair=1,1,1"), tensor="motzkin")
    assert (state.omega, state.pair, state.start) == (0, None, (1, 2, 3))
    assert change(state, tensor="quartic-differences").start is None
    assert change(state, tensor="t-omega").omega == Fraction(1, 20)


@pytest.mark.parametrize("omega", ["-1000", "0", "1/9", "1e200"])
@pytest.mark.parametrize(
    "query", ["tensor=t-omega", "tensor=t-omega&dimension=6", "polynomial=1e-100x^4", "polynomial=0"]
)
def test_the_slider_always_reaches_omega(query, omega):
    low, high = opened(f"?{query}&omega={omega}").subject.window
    assert low <= Fraction(omega) <= high
    assert low < high


@pytest.mark.parametrize(("text", "written"), [("tabs, omega", "omega,tabs"), ("none", "none"), ("", "none")])
def test_panels_are_written_in_their_own_order_and_may_be_none(text, written):
    assert f"panels={written}" in link(opened(f"?panels={text}"))


def test_another_tensor_opens_on_the_whole_sphere_unless_the_view_is_named():
    zoomed = "?view=10,20,33&map_view=0,0,0.01&field=residual"
    state = change(opened(zoomed), tensor="motzkin")
    assert (state.view, state.map_view, state.field) == ((10, 20, 1), None, "residual")
    assert change(opened(zoomed), polynomial="xyz", pair="0,1,0").view == pytest.approx((90, 0, 1))
    assert change(opened(zoomed), omega="0.1").view == (10, 20, 33)
    assert change(opened(zoomed), polynomial="xyz", view="10,20,33").map_view == (0, 0, 0.01)
