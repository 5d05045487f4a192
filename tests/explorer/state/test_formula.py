from fractions import Fraction

import pytest

import solvers
from explorer.exports.snippet import _tensor_lines
from explorer.state import changes
from explorer.state.address import read_address, write_address
from explorer.state.choices import State

MAGNET = "f(x,y,z) = K1 (x²y² + y²z² + z²x²) + K2 x²y²z²\nK1 = {}\nK2 = {} # homogenize"
read = solvers.Tensor.from_polynomial


def opened(**texts):
    state = State()
    changes.apply(state, changes.reset_to(changes.read_change(texts)))
    return state


def choose(state, **texts):
    changes.apply(state, changes.read_change(texts))


def test_a_slider_rewrites_its_value_in_the_text_and_the_address_restores_all():
    state = opened(polynomial=MAGNET.format(4.8, "-1/2"), pair="1,1,1", view="10,20,3")
    first = state.subject
    assert (first.parameter, state.omega) == ("K1", Fraction(24, 5))
    choose(state, vary="K₂", omega="-50")
    choose(state, vary="K1")
    choose(state, omega="0.1")
    assert state.polynomial == MAGNET.format(0.1, -50)
    assert state.subject.tensor == read(state.polynomial)
    assert state.subject.continues(first)
    assert (state.pair, state.view) == ((1, 1, 1), (10, 20, 3))
    assert [each.window for each in state.subject.formula.sliders] == [(-10, 10), (-100, 100)]
    choose(state, vary="K2")
    query, _ = write_address(state)
    assert "omega" not in query
    again = opened(**read_address(query))
    assert (again.subject.tensor, again.vary, again.omega) == (state.subject.tensor, "K2", -50)
    assert again.subject.title == "K₁(x²y² + y²z² + z²x²) + K₂x²y²z², K₁ = 0.1, K₂ = −50"


def test_another_polynomial_forgets_the_varied_constant_and_the_colours():
    state = opened(polynomial=MAGNET.format(1, 2), vary="K2")
    magnet = state.subject
    choose(state, polynomial="a x^6 + y^6 + z^6; a = 3")
    assert (state.vary, state.omega, state.subject.continues(magnet)) == ("", 3, False)


def test_a_constant_that_divides_has_no_direction_and_a_slider_that_keeps_clear_of_zero():
    state = opened(polynomial="x^2/a^2 + y^2 + b z^2; a = 1; b = sqrt(2)")
    assert (state.subject.direction, state.subject.window) == (None, (Fraction(1, 10), 2))
    assert state.subject.at(Fraction(2)).tensor == read("x^2/4 + y^2 + sqrt(2) z^2")
    choose(state, vary="b")
    assert state.subject.tensor == read("x^2 + y^2 + sqrt(2) z^2")


@pytest.mark.parametrize(
    ("texts", "cause"), [({"vary": "K3"}, "Choose a"), ({"omega": "0"}, "by zero"), ({"along": "x^2"}, "own")]
)
def test_a_bad_change_leaves_all_as_it_was(texts, cause):
    state = opened(polynomial="x^2/a + y^2; a = 2")
    before = state.param.values()
    with pytest.raises(solvers.InputError, match=cause):
        choose(state, **texts)
    assert state.param.values() == before


@pytest.mark.parametrize(
    ("texts", "meant"),
    [
        ({"polynomial": MAGNET.format(1, 2), "vary": "K2", "omega": "-3"}, MAGNET.format(1, -3)),
        ({"polynomial": "a x^3 + b y^3 + z^3; a = 2", "omega": "5"}, "2x^3 + 5y^3 + z^3"),
        ({"polynomial": "x^3 + t xyz", "omega": "1/3"}, "x^3 + xyz/3"),
        ({"polynomial": "x^4 + z^2 # homogenize"}, "x^4 + z^2 (x^2 + y^2 + z^2)"),
    ],
)
def test_the_snippet_carries_the_values(texts, meant):
    state, names = opened(**texts), {"solvers": solvers}
    exec("\n".join(_tensor_lines(state.param.values(), state.subject)), names)  # noqa: S102
    assert names["tensor"] == state.subject.tensor == read(meant)


def test_only_a_polynomial_in_two_coordinates_goes_on_the_circle():
    state = opened(polynomial="x^3 - 3xy^2")
    assert state.subject.tensor.dimension == 3
    choose(state, dimension="2")
    assert opened(**read_address(write_address(state)[0])).subject.tensor == read("x^3 - 3xy^2", dimension=2)
    choose(state, polynomial="x^3 + y^3")
    assert state.subject.tensor.dimension == 3
    assert opened(polynomial="xyz", dimension="2").subject.tensor.dimension == 3


@pytest.mark.parametrize(
    ("text", "title"),
    [
        (r"x^2/a*y + a\frac12 z^3; a = 2", "x²/a y + a·1/2 z³, a = 2"),
        ("x**4 - 3*x**2*y**2", "x⁴ − 3x²y²"),
        (r"\mu = -\frac{1}{8} x_{1}^{2} x_2 + \sqrt{2} (x_1 - x_3)^3", "−1/8 x₁²x₂ + √2 (x₁ − x₃)³"),
        ("f(mx,my,mz) = mx^2*my + 2*3*mz^3", "mx²my + 2·3mz³"),
        (r"\frac{x^2 + y^2}{2} + 2^(-1) alpha z^2; alpha = 1/3", "(x² + y²)/2 + 2⁻¹αz², α = 1/3"),
        ("K_u x^n + x y^(n-1); K_u = 2; n = 3", "Kᵤ xⁿ + xyⁿ⁻¹, Kᵤ = 2, n = 3"),
    ],
)
def test_the_title_is_typeset(text, title):
    assert opened(polynomial=text).subject.title == title
