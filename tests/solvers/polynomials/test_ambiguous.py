import warnings

import pytest

import solvers
from solvers.formats.reading import read_text
from solvers.polynomials.form import read_form

pytestmark = pytest.mark.filterwarnings("error::solvers.InputWarning")
read = solvers.Tensor.from_polynomial
SQUARE = "(x^2+y^2+z^2)"


@pytest.mark.parametrize(
    ("text", "taken", "other", "words"),
    [
        ("x^4+y^4+z^4 - 3/5 r^4", "x1^4+x2^4+x3^4 - 3/5 x4^4", f"x^4+y^4+z^4 - 3/5 {SQUARE}^2", "radius"),
        ("x^2 - r*r", "x^2 - y^2", "-y^2 - z^2", "radius"),
        ("z(5z^2 - 3R^2)", "5x3^3 - 3x3 x4^2", f"5z^3 - 3z{SQUARE}", "radius"),
        ("x1^2 + x4^2 - ρ^2", "x1^2 + x4^2 - x5^2", "-x2^2 - x3^2 + 0x4^2", "radius"),
        ("a x^3 + b z^3", "x1^3 x4 + x3^3 x5", "2x^3 + 2z^3", "constants"),
        ("x^2 y + k w^2", "x1^2 x2 + x3 x4^2", None, "“k” may be a coordinate, or a constant"),
        ("-(x+y)^2/2 - 2hx", "-(x+y)^2/2 - 2xz", None, "constant"),
        ("f(u,v) = a u^2 + a v^2", "x y^2 + x z^2", "2x^2 + 2y^2", "constant"),
        ("f(x,y,z) = x^4 + z^4 + w^4", "x1^4 + x3^4 + x4^4", None, "constant"),
        ("mx^2*my^2 + my^2*mz^2", "x4^2 (x1^2 x2^2 + x2^2 x3^2) x4^0", "x^2 y^2 + y^2 z^2", "one name"),
        ("E(k) = kx^2 ky^2", "x^2 y^2 z^2", "x^2 y^2", "one name"),
        ("f(r) = 3z^2 - r^2", "3x3^2 - x4^2", "2z^2 - x^2 - y^2", "radius"),
        ("x⁴ + y⁴ + z⁴[2]", "x^4 + y^4 + 2z^4", "x^4 + y^4 + z^4", "footnote"),
        ("x^3 + y^3 [12] # cubes", "x^3 + 12y^3", "x^3 + y^3", "footnote"),
    ],
)
def test_a_second_reading_is_warned_of_and_either_can_be_chosen(text, taken, other, words):
    with pytest.warns(solvers.InputWarning, match=words) as caught:
        assert read(text) == read(taken)
    assert caught[0].filename == __file__
    first, second = read_text(text).ambiguity.alternatives
    assert read(first.text) == read(taken)
    if other:
        assert read(second.text.replace("?", "2")) == read(other)


@pytest.mark.parametrize(
    ("text", "choices", "shape"),
    [
        ("x^4 + y^4 + z^4 + w^4 - 3xyzw", {}, (4, 4)),
        ("f(x,y,z,r) = x^4 + y^4 + z^4 - r^4", {}, (4, 4)),
        ("μ(x) = x^3 + y^3 + z^3 + t^3", {}, (3, 4)),
        ("p^4 + q^4 + r^4", {}, (4, 3)),
        ("a^2 b + c^3", {}, (3, 3)),
        ("x^3 + y^3 + r^3", {}, (3, 3)),
        ("f(r) = x^3 + 2y^3 + 3z^3", {}, (3, 3)),
        ("f(z,y,x) = x^3 + 2y^3", {}, (3, 3)),
        ("f(x,y) = x^3 - 3xy^2", {}, (3, 3)),
        ("x[1]^2 + [2]*x[2]^2", {}, (2, 3)),
        ("x^4 + z^4 - r^4", {"dimension": 4}, (4, 4)),
        ("x^4 + z^4 - r^4", {"dimension": 3}, (4, 3)),
        ("mx^2 my^2 + my^2 mz^2", {"dimension": 3}, (4, 3)),
        ("mx^2 my^2 + mz^4", {}, (4, 3)),
        ("f(x,y,z) = x^3 + t xyz", {"omega": 1}, (3, 3)),
    ],
)
def test_one_reading_or_an_explicit_choice_gives_no_warning(text, choices, shape):
    with warnings.catch_warnings(action="error"):
        tensor = read(text, **choices)
    assert (tensor.order, tensor.dimension) == shape


@pytest.mark.parametrize(
    ("text", "meant", "note"),
    [
        ("f(x,y,z) = 3z^2 - r^2", "2z^2 - x^2 - y^2", "r is the radius"),
        ("f(x,y,z) = z^2 r^2", f"z^2 {SQUARE}", "r is the radius"),
        ("3z² - r², where r² = x² + y² + z²", "2z^2 - x^2 - y^2", "r is the radius"),
        ("E(my,mx,mz) = mx^2 my", "x y^2 + 0z^3", "my → x, mx → y and mz → z"),
        ("f(k_par, k_perp) = k_par^2 k_perp", "x^2 y", "k_par → x"),
        ("x^3 - 3xy^2", "x^3 - 3xy^2 + 0z^3", "z was added"),
    ],
)
def test_the_notes_say_how_the_letters_were_read(text, meant, note):
    assert read(text) == read(meant)
    assert note in " ".join(read_form(text).notes)
