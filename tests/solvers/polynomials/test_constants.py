import pickle
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import solvers
from solvers.basics.storage import exact_entries
from solvers.formats.reading import read_text
from solvers.polynomials.constants import ValuesNeeded
from solvers.polynomials.form import read_form
from solvers.polynomials.outline import outline

pytestmark = pytest.mark.filterwarnings("error::solvers.InputWarning")
read = solvers.Tensor.from_polynomial
MAGNET = "f(x,y,z) = K1 (x²y² + y²z² + z²x²) + K2 x²y²z²"


@pytest.mark.parametrize(
    "text",
    [
        "K1 x^3 + K2 xyz\nK1 = 4.8\nK2 = -1/2",
        "K₁x³+K₂xyz; K_1=4.8; K_{2}=−0.5;",
        "a x^3 + bxyz, where a = 24/5 and b = -½.",
        "Ku x^3 + K_eff xyz where Ku = 4.8, K_eff = -5e-1 # as measured",
        r"$$\alpha x^3 + \beta xyz, \quad \alpha = 4.8, \quad β = -\frac{1}{2}$$",
        "$$kappa x^3 + e xyz$$\n\nwhere $κ = 4.8$,\n$e = -0.5$",
        "a = 4.8\nb = -1/2\nmu = a*x**3 + b*x*y*z",
        "C11 x^3 + C12 xyz\r\nC11 = 4.8\r\nC12 = -0.5\r\n",
        "K1 α1^3 + K2 α1 α2 α3; K1 = 4.8; K2 = -0.5",
        "f(mx,my,mz) = Ms mx^3 + m mx*my*mz; Ms = 4.8; m = -0.5",
        "f(u,v,w,a) = a u^3 - u*v*w/2; a = 4.8",
        "1.2 s^2 x^n - sqrt(1/s^2) xyz; n = 3; s = 2",
    ],
)
def test_constants_are_read_however_they_are_spelt(text):
    entries = {(0, 0, 0): Fraction(24, 5), (0, 1, 2): Fraction(-1, 12)}
    assert exact_entries(read(text)) == entries
    assert exact_entries(read_text(text).tensor) == entries


@settings(derandomize=True, deadline=None, max_examples=40)
@given(st.fractions(1, 9, max_denominator=9), st.fractions(-9, 9, max_denominator=9), st.integers(1, 3))
def test_a_constant_gives_what_its_number_would_in_its_place(a, b, n):
    text = "(A x + B y)^N z^(4-N) / A + A^N B^2 (x - z/A)^4 + sqrt(A) y^4"
    numbers = text.replace("A", f"({a})").replace("B", f"({b})").replace("N", str(n))
    named = read(f"{text}; A = {a}; B = {b}; N = {n}")
    assert named == read(numbers)
    assert exact_entries(named) == exact_entries(read(numbers))


def test_the_order_stays_as_a_constant_passes_through_zero():
    tensor = read(f"{MAGNET}; K1 = 1; K2 = 0", homogenize=True)
    assert tensor == read("(x²y² + y²z² + z²x²)(x² + y² + z²)")
    assert read("a (x+1) yz - a yz; a = 2") == read("2xyz")
    with pytest.raises(solvers.InputError, match="homogenize"):
        read(f"{MAGNET}; K1 = 1; K2 = 0")


def test_each_constant_knows_how_it_enters():
    form = read_form("a b x^2 + c c y^2 + z^n / d + (e x + y)^2 + g xy / 2; a=1; b=1; c=1; d=1; e=1; g=1; n=2")
    assert [each.name for each in form.constants if each.enters == "linearly"] == ["a", "b", "g"]
    assert form.constants[-1].enters == "exponent"


@pytest.mark.parametrize(
    ("text", "names"),
    [
        (MAGNET, ("K1", "K2")),
        ("K0 + K1 α1²α2² + K2 α1²α2²α3²", ("K0", "K1", "K2")),
        ("x^2/a^2 + y^2/(a - b)", ("a", "b")),
        ("K_u z^2 + Keff x^2", ("K_u", "Keff")),
        ("K1 x^4 + K2 w^4", ("K1", "K2")),
        ("x^n + y^n", ("n",)),
    ],
)
def test_constants_with_no_value_are_asked_for(text, names):
    with pytest.raises(ValuesNeeded) as caught:
        read_text(text)
    need = pickle.loads(pickle.dumps(caught.value))
    assert need.names == names
    assert tuple(each.name for each in read_form(need.example, homogenize=True).constants) == names


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a x^2; a = 1; b = 2", "“b” is defined, but the polynomial does not use it"),
        ("K1 x^2; K1 = 1; K_1 = 1", "“K_1” is defined twice"),
        ("a x^2; a = nan", "“nan” at character 12, which is no finite number"),
        ("a x^2; a = 4 GPa", "no unit"),
        ("a x^2; a = 4,8", "with a point"),
        ("a x^2 + b y^2; a = 1 b = 2", "line of its own"),
        ("a x^2; a = 1e999", "range of floating point"),
        ("K1 x^2 + K2 y^3", "mixed parity"),
        ("K1 (x^2 + K2 y^2", "Close the bracket"),
        ("x^2/a; a = 0", "divides by zero"),
        ("x^2 + y^2 + z^2; z = 1", "are the coordinates"),
        ("pi x^2; pi = 3", "meaning of its own"),
        ("cos(t) x^2; t = 1", "Functions"),
        ("x^2 + r^2; r^2 = x^2 - y^2", "as the radius"),
        ("x^2 r; r^2 = x^2 + y^2", "odd power"),
        ("x^2" + "".join(f"; a{number} = 1" for number in range(13)), "12 constants"),
    ],
)
def test_a_bad_definition_is_refused_for_its_cause(text, cause):
    with pytest.raises(solvers.InputError, match=cause):
        read_text(text)


def test_a_value_is_rewritten_in_its_place_and_the_rest_stays():
    text = "K1 x^2 + K2 y^2 + c z^2, K_1 = sqrt(2) # measured\nK2 = 1"
    assert outline(text).with_values({"K₁": "-3", "c": "5"}) == text.replace("sqrt(2)", "-3") + "\nc = 5"


def test_omega_and_the_diagram_take_the_one_constant_that_has_no_value():
    assert read(f"{MAGNET}; K1 = 2", homogenize=True, omega=3) == read(f"{MAGNET}; K1 = 2; K2 = 3 # homogenize")
    # The curvature at [110] changes sign at K₂ = −2K₁, and that at [111] at K₂ = −3K₁.
    diagram = solvers.bifurcation(f"{MAGNET}; K1 = 1", span=(-5, 1), homogenize=True)
    assert {-3, -2} <= {event.exact for event in diagram.events}


@pytest.mark.parametrize(
    ("text", "cause"),
    [("x^3 + y^3", "no parameter"), ("x^3 + t^2 xyz", "linearly"), ("a x^3 + b y^3 + z^3", "only one")],
)
def test_a_diagram_needs_exactly_one_linear_letter(text, cause):
    with pytest.raises(solvers.InputError, match=cause):
        solvers.bifurcation(text, span=(0, 1))
