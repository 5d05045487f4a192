import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import solvers
from solvers.basics.storage import exact_entries
from solvers.formats.reading import read_text
from solvers.polynomials.terms import polynomial_text, terms
from solvers.tensors.tensor import from_unique

read = solvers.Tensor.from_polynomial


def linear_form(count):
    return "(" + "+".join(f"x{axis + 1}" for axis in range(count)) + ")"


@pytest.mark.parametrize(
    "text",
    [
        "x^2 y/8 - 3xyz",
        "1/8*x**2*y - 3*x*y*z",
        "1/8x1^2 x2 - 3 x1x2x3",
        "μ = 0.125·x₁²x₂ − 3x₁x₂x₃",
        "f(x,y,z) = 1.25e-1 x x y + -3 z y x;",
        r"$\mu(x) = \frac{1}{8} x_{1}^{2} x_2 - 3 \cdot x_1 x_2 x_3$",
        "x(1).^2.*x(2)./8 - 3*x(1)*x(2)*x(3)",
        "# from my notes\nxy[⅛x -\n 3z].",
        "(%o3) x^2*y/8-3*x*y*z",
        r"\mu(x) \;=\; x^2 y/8 \,-\, 3xyz",
        "2^-3 X^2 Y - 3 X Y Z",
        "125×10⁻³ x²y - (x+1)(3yz) + 3yz",
        "(x^2)^1 y 𝑧^0 / 2^2^1 / 2 - 3xyz",
    ],
)
def test_every_spelling_gives_the_same_exact_entries(text):
    assert exact_entries(read(text)) == {(0, 0, 1): Fraction(1, 24), (0, 1, 2): Fraction(-1, 2)}
    assert exact_entries(read_text(text).tensor) == exact_entries(read(text))


def test_a_power_binds_tighter_than_a_sign_and_groups_to_the_right():
    assert terms(read("-x^2 - 2^3^2 y^2 - -z^2")) == [(-1, (2, 0, 0)), (-512, (0, 2, 0)), (1, (0, 0, 2))]


def test_known_polynomials_give_the_presets():
    assert read("x^4y^2 + x^2y^4 + z^6 - 3x^2y^2z^2") == solvers.preset("motzkin")
    assert exact_entries(read("x^3+y^3+z^3 + (x+y+z)^3/9")) == exact_entries(solvers.t_omega("1/9"))


@st.composite
def expressions(draw, degree, depth=3):
    """Homogeneous, and in Python's own syntax."""
    if depth == 0 or degree == 1:
        factors = (f"({draw(st.integers(-3, 3))}*x - {draw(st.sampled_from('xyz'))})" for _ in range(degree))
        return "*".join(factors)
    kind, part = draw(st.sampled_from("+-*^")), draw(st.integers(1, degree - 1))
    if kind == "^" and degree % part == 0:
        return f"({draw(expressions(part, depth - 1))})**{degree // part}"
    if kind in "*^":
        return f"({draw(expressions(part, depth - 1))})*({draw(expressions(degree - part, depth - 1))})"
    return f"{draw(expressions(degree, depth - 1))} {kind} ({draw(expressions(degree, depth - 1))})/3"


@settings(derandomize=True, deadline=None, max_examples=80)
@given(st.integers(2, 6).flatmap(expressions))
def test_the_tensor_takes_the_value_that_python_gives_the_expression(text):
    point = [Fraction(3, 7), Fraction(-5, 11), Fraction(2)]
    value = sum(weight * math.prod(map(pow, point, powers)) for weight, powers in terms(read(text)))
    assert value == eval(text, dict(zip("xyz", point, strict=True)))  # noqa: S307, on the test's own text


@pytest.mark.parametrize(
    ("text", "choices", "shape"),
    [
        ("x^2", {}, (2, 3)),
        ("x1 x2", {}, (2, 3)),
        ("x1 x12^2", {}, (3, 12)),
        ("f(x1,x2,x3,x4) = x1^2", {}, (2, 4)),
        ("xy", {"dimension": 2}, (2, 2)),
        ("xy", {"dimension": 5, "order": 4}, (2, 5)),
        ("0", {}, (3, 3)),
        ("0", {"order": 5, "dimension": 2}, (5, 2)),
        ("x^4 - x^4", {}, (4, 3)),
        ("(" * 50 + "x^2" + ")" * 50, {}, (2, 3)),
        ("-" * 5000 + "x^12" + "*1" * 5000, {}, (12, 3)),
    ],
    ids=lambda value: str(value)[:20],
)
def test_the_order_and_the_dimension_follow_from_the_text_unless_told(text, choices, shape):
    tensor = read(text, **choices)
    assert (tensor.order, tensor.dimension) == shape


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        (None, "must be text"),
        ("x^3 + y z", "“x\\^3” has degree 3 and “y z” has degree 2"),
        ("x^2 + 1", "“1” has degree 0"),
        ("x + y", "degree 1"),
        ("x3 + y3", "“y3”.*y\\^3"),
        ("x2 y", "mixes the variables"),
        ("x^4 + y^2", "Use homogenize"),
        ("x^3 + t xyz", "parameter “t”"),
        ("x^3 + t^2 xyz", "“t” has no value"),
        ("x^3 + a y^3 + b z^3", "“a” and “b” have no values"),
        ("x⁴ + y⁴ {\\displaystyle x^{4}+y^{4}}", "stands twice"),
        (" 3    3\nx  + y", "exponents stand on a line"),
        ("x^3 + I*y^3", "imaginary"),
        ("x21x2 + x22x3", "“x21” may be x1\\^2"),
        ("x12x2 + x22x3", "“x12” may be x1\\^2"),
        ("a2b + b2c", "mixes the variables"),
        ("motzkn", "word “motzkn”"),
        ("abc", "word “abc”"),
        ("kofidis-regalla", "word"),
        ("sin(x) y^2", "Functions"),
        ("g(x) y^2", "Functions"),
        ("ab = c^2", "equation"),
        ("x^2 +\n y^2 ?", "line 2, character 6"),
        ("(x+y)2", "unexpected “2”"),
        ("x^3\ny^3", "Join the lines"),
        ("1,5 x^2", "point"),
        ("xy = z^2", "equation"),
        ("sqrt(-2) x^2", "complex"),
        ("sqrt(x^2 + y^2)^2", "root of a variable"),
        ("__import__('os')", "“__import__”"),
        ("(x+y", "Close the bracket"),
        ("(x+y]^2", "Close the bracket"),
        ("x^2)", "opening bracket"),
        ("x^2 +", "ends too soon"),
        ("x^2.5", "whole number"),
        ("2^x", "whole number"),
        ("x^4 y^-1", "negative power"),
        ("x^3/y", "by a variable"),
        ("x^2/(1-1)", "by zero"),
        ("0^-1 x^2", "by zero"),
        ("1e400 x^2", "too large"),
        ("1e-400 x^2", "too small"),
        ("(x+y+z)^999999", "order 12"),
        ("x^7 y^6", "order 12"),
        ("9^9^9^9", "1,200 digits"),
        ("1e999999999 x^2", "1,200 digits"),
        ("9" * 5000 + "x^2", "1,200 digits"),
        ("+".join(f"x^2/{10**30 + step}" for step in range(100)), "1,200 digits"),
        ("x1 x999999999999", "5 million"),
        (linear_form(99) + "^12", "5 million"),
        (linear_form(30) * 6, "2 million products"),
        ("(" * 51 + "x^2" + ")" * 51, "50 deep"),
        ("x" + "^1" * 5000, "50 deep"),
        ("x^2" + " " * 100_000, "100,000"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_bad_polynomial_is_refused_for_its_cause(text, cause):
    with pytest.raises(solvers.InputError, match=cause):
        read(text)


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("c^2 a + 2abc", "x z^2 + 2xyz"),
        ("f(v, u, t) = v^2 u", "x^2 y"),
        ("f(z, y, x) = z^2 y", "y z^2"),
        ("xw - yz", "x1 x4 - x2 x3"),
        ("x^2 y + t^3", "x^2 y + z^3"),
        ("q_0 q_2^2", "x z^2"),
        (r"\alpha^2 \beta", "x^2 y"),
        ("x^2_1 x_3", "x^2 z"),
        ("sqrt(1/4) x^2 + 8^(2/3) y^2", "x^2/2 + 4y^2"),
    ],
)
def test_other_letters_take_their_places_and_exact_roots_stay_exact(text, meant):
    assert read(text) == read(meant)
    assert exact_entries(read(text)) == exact_entries(read(meant))


@pytest.mark.parametrize(
    ("constant", "value"),
    [
        *((root, math.sqrt(3)) for root in ("√3", "np.sqrt(3)", "Sqrt[3]", r"\sqrt{3}", "3^(1/2)", "3**0.5")),
        *((pi, math.pi) for pi in ("π", "pi", "Pi", r"\pi")),
        (r"\sqrt[3]{-2}", -1.2599210498948732),
        ("sqrt(2e-200)", 1.414213562373095e-100),
    ],
)
def test_an_irrational_coefficient_is_rounded_to_the_nearest_float(constant, value):
    tensor = read(f"{constant} x^2")
    assert tensor.to_array()[0, 0] == pytest.approx(value, rel=2e-16, abs=0)
    assert exact_entries(tensor) is None


def test_roots_that_cancel_leave_no_term_but_a_tiny_term_stays():
    assert terms(read("(√2 x)^2 - 2x^2 + 1e-40 y^3 + z^3")) == [(1e-40, (0, 3, 0)), (1, (0, 0, 3))]


def test_omega_is_the_value_of_the_one_letter_that_enters_linearly():
    assert exact_entries(read("x^3+y^3+z^3 + t(x+y+z)^3", omega="1/9")) == exact_entries(solvers.t_omega("1/9"))
    assert read("(1 - k) a^12 + k b^12", omega=3) == read("-2x^12 + 3y^12")
    assert read("x^3 + t yz", dimension=4).dimension == 4
    with pytest.raises(solvers.InputError, match="no parameter"):
        read("xyz", omega=1)


def test_homogenizing_keeps_the_values_on_the_sphere():
    x, y, z = point = Fraction(2, 7), Fraction(3, 7), Fraction(6, 7)
    tensor = read("x^5 - 2xyz + k y", homogenize=True, omega=4)
    value = sum(weight * math.prod(map(pow, point, powers)) for weight, powers in terms(tensor))
    assert (tensor.order, value) == (5, x**5 - 2 * x * y * z + 4 * y)
    with pytest.raises(solvers.InputError, match="parity"):
        read("x^3 + y^2", homogenize=True)


def test_a_long_index_is_believed_when_the_dimension_is_given_and_reads_back():
    tensor = read("x21 x2 + x22 x3", dimension=22)
    assert read(polynomial_text(tensor)) == tensor


def test_a_variable_beyond_the_given_dimension_is_refused():
    with pytest.raises(solvers.InputError, match="“z”, but the dimension is 2"):
        read("xyz", dimension=2)


def test_a_power_of_a_long_sum_is_the_all_ones_tensor():
    assert np.array_equal(read(linear_form(12) + "^4").to_array(), np.ones((12,) * 4))


def test_the_text_is_as_a_person_would_write_it():
    assert polynomial_text(read("y^3/3 - x^3 + 0.5xyz")) == "-x^3 + 0.5 x y z + 1/3 y^3"
    assert polynomial_text(read("x1 x2", dimension=4)) == "x1 x2 + 0 x4^2"
    assert terms(solvers.preset("motzkin"), limit=2) == [(1, (4, 2, 0)), (1, (2, 4, 0))]


def test_a_coefficient_too_large_for_a_float_still_reads_back():
    tensor = from_unique(12, 3, np.full(91, 1e300))
    assert read(polynomial_text(tensor)) == tensor


@pytest.mark.parametrize("exponent", [720, 999])
def test_a_quotient_of_two_long_numbers_reads_back(exponent):
    tensor = read(f"x^2 + y^2 + 1e-{exponent} y^2 + z^2")
    assert exact_entries(tensor)[1, 1] == 1 + Fraction(1, 10**exponent)
    assert read(polynomial_text(tensor)) == tensor
