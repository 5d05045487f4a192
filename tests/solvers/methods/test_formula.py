"""What a formula means, and how its faults are shown."""

import pickle

import numpy as np
import pytest

import solvers
from solvers.kernels import javascript
from solvers.methods.formula import EXAMPLES, Formula, formula_method
from solvers.methods.local_model import LocalModel
from solvers.methods.settings import Settings
from solvers.methods.sphere import normalize, random_points
from tests.solvers.methods.plain import EXAMPLE_STEPS, OTHER_STEPS, Plain


def assert_steps_agree(text, expected, order, dimension):
    tensor, method = solvers.random_tensor(order, dimension, seed=4), formula_method(text)
    starts = random_points(5, dimension, 2)
    wanted = np.array([expected(Plain(tensor.to_array(), start)) for start in starts])
    on_arrays = [method(LocalModel(tensor, start)) for start in starts]
    np.testing.assert_allclose(on_arrays, wanted, rtol=1e-9, atol=1e-9)
    compiled = solvers.solve_many(tensor, starts, method, max_steps=1).vectors
    np.testing.assert_allclose(compiled, normalize(wanted), atol=1e-10)


@pytest.mark.parametrize("dimension", [3, 5])
@pytest.mark.parametrize("title", EXAMPLES)
def test_one_step_of_each_example_is_the_plain_calculation(title, dimension):
    assert_steps_agree(EXAMPLES[title], EXAMPLE_STEPS[title], 4, dimension)


@pytest.mark.parametrize("dimension", [3, 4])
@pytest.mark.parametrize("text", OTHER_STEPS)
def test_every_word_means_what_it_does_in_numpy(text, dimension):
    assert_steps_agree(text, OTHER_STEPS[text], 5, dimension)


@pytest.mark.parametrize(("order", "dimension"), [(2, 3), (3, 3), (8, 3), (2, 2), (3, 2)])
def test_the_contraction_is_right_at_every_order(order, dimension):
    assert_steps_agree("x + T(g, v)", lambda p: p.x + p.T(p.g, p.v), order, dimension)


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("x − ½ Hg", "x - 0.5 * (H @ g)"),
        ("v - µx  # the residual", "v - mu * x"),
        ("1/2 v + 2e-1x", "0.5 * v + 0.2 * x"),
        ("-mu^2 x + --v", "v - (mu * mu) * x"),
        ("mu² [x + v]·3 + m⁻¹ g", "3 * mu * mu * (x + v) + g / m"),
        ("m**(3/2) v + m^-2 x + mu^0 g", "8v + x/16 + g"),
        ("u = g;\r\nu = 2u;\r\nx + u;", "x + 2 * g"),
        ("α = 2; x(α + 1) + αv", "3 * x + 2 * v"),
    ],
)
def test_a_formula_may_be_written_as_on_paper(text, plain):
    at = LocalModel(solvers.preset("kofidis-regalia"), normalize([1, 2, 3]))
    np.testing.assert_allclose(formula_method(text)(at), formula_method(plain)(at), atol=1e-14)


@pytest.mark.parametrize(
    ("text", "place", "cause"),
    [
        ("2 (x + H)", "x + H", "matrix cannot be added to a vector"),
        ("x - 1", "x - 1", "number cannot be subtracted"),
        ("x + v g", "v g", "dot"),
        ("g / H", "g / H", "solve"),
        ("x - H^-0.5 g", "H^-0.5", "whole powers"),
        ("x + solve(g, H)", "solve(g, H)", "a matrix and a vector"),
        ("x + abs(g)", "abs(g)", "norm"),
        ("x + norm(g, g) x", "norm(g, g)", "Give it a vector"),
        ("x + norm g", "norm", "brackets"),
        ("u = g; dot(u, u)", "dot(u, u)", "result is a number"),
        ("x - newton", "newton", "not known"),
        ("x2", "x2", "not known"),
        ("__import__('os')", "_", "unexpected"),
        ("x.real", ".", "unexpected"),
        ("x - 0,5 g", ",", "point"),
        ("(0,5) g", "(0,5)", "point"),
        ("mu 2 x", "2", "before it"),
        ("mu^m x", "m", "plain number"),
        ("mu^0.3 x", "mu^0.3", "multiple"),
        ("1e999 x", "1e999", "too large"),
        ("\u200bx + (v", "(", "never closed"),
        ("x + (v]", "]", "Close"),
        ("x + v)", ")", "opening"),
        ("norm = g; x", "norm", "meaning already"),
        ("u = g w = v; x + u", "w", "; before"),
        ("x_{k+1} = x_k + 0.5(x_k - x_{k-1})", "x_{k-1}", "another iterate"),
        ("x + 0.5(x - x_old)", "x_old", "another iterate"),
        ("x_{k+1} = x_{k-1} + g", "x_{k-1}", "another iterate"),
        ("x_{k+1} = x_k + g_{k+1}", "g_{k+1}", "another iterate"),
        ("x_{k+1} = x_k + H_k", "x_k + H_k", "matrix cannot be added"),
        ("x ← x + u; x ← x + g", "g", "after x has changed"),
        ("x + d, where d = 2u, u = g", "u", "before it is defined"),
        ("k = 2; mu^(k) x", "mu^(k)", "plain number"),
        ("mu^k x", "k", "plain number"),
        ("v - λx", "λx", "write mu"),
        ("x + αg", "αg", "Give it a value"),
        ("x - U (UᵀHU)⁻¹ Uᵀg", "U", "tangent_solve"),
        ("x - (H_p + I)⁻¹ g", "H_p + I", "only be inverted"),
        ("x + g'", "x + g'", "Transpose"),
        ("g'H", "g'H", "result is a row"),
        ("x + mu'(x)", "mu'", "cannot take a number"),
        ("v / ‖H‖", "‖H‖", "number or a vector"),
        ("v / ‖v", "‖", "never closed"),
        ("x_k = x; d = x_k + g", "", "not the next point"),
        ("d = v + 2x", "", "not the next point"),
        ("x; v", "v", "last part"),
        ("(mu < 0) x", "(mu < 0) x", "condition"),
        ("x +", "", "too soon"),
        ("u = g;", "", "too soon"),
        ("", "", "too soon"),
    ],
)
def test_a_fault_is_shown_at_its_place(text, place, cause):
    with pytest.raises(solvers.InputError, match=cause) as caught:
        formula_method(text)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (text[error.start : error.end], str(error)) == (place, str(caught.value))


@pytest.mark.parametrize(
    ("build", "limit", "cause"),
    [
        (lambda count: "x".ljust(count), 2000, "2,000 characters"),
        (lambda count: "x" + "+g" * count, 200, "200 operations"),
        (lambda count: f"mu^{count} x", 200, "200 operations"),
        (lambda count: "(" * count + "x" + ")" * count, 50, "50 deep"),
    ],
)
def test_each_limit_is_kept_exactly(build, limit, cause):
    formula_method(build(limit))
    with pytest.raises(solvers.InputError, match=cause):
        formula_method(build(limit + 1))


def damped(p):
    return p.x - np.linalg.solve(p.A.T @ p.A + 0.1 * p.I, p.A.T @ p.g)


TEXTBOOK = [
    (
        lambda p: p.v + 2 * p.x,
        *(
            f"{left} v + 2x"
            for left in ["x ←", "x <-", "x :=", "x =", "x ↦", "x ->", "next x ∝", "x_new =", "x' ="]
        ),
        *(f"{left} = v + 2x." for left in ["x⁺", "x^+", "x_+", "x_{new}", "x_k+1", "x[k+1]", "x̂"]),
        *(
            f"x{new} = v{old} + 2x{old}"
            for new, old in [("_{k+1}", "_k"), ("ₖ₊₁", "ₖ"), ("^{(k+1)}", "^{(k)}")]
        ),
        *(f"x{new} = v{old} + 2x{old}" for new, old in [("^{k+1}", "^k"), ("⁽ᵏ⁺¹⁾", "⁽ᵏ⁾"), ("(n+1)", "(n)")]),
        *(
            f"x{new} = v + 2x{old}"
            for new, old in [("_k", "_{k-1}"), ("_new", "_old"), ("₁", "₀"), ("_(t+1)", "_t")]
        ),
        *(
            "x ← T x^{m-1} + 2x",
            "Txᵐ⁻¹ + 2𝐱",
            "T(I, x, …, x) + 2x",
            "T x^(m-2) x + 2x",
            "v(x) + 2x",
            "x += v + x",
        ),
        *("v + αx, with α = 2", "α = 2\nx ← v + αx", "α = 2, x ← v + αx, normalised", "a = 2\nv + a x"),
        *("v + a b x where a = 4 and b = ½", r"$\alpha_k = 2; x_{k+1} \gets v_k + \alpha_k x_k$", "v + √4 x"),
        *(
            "v + t x, t = 2",
            "x ← v + αx, α = 2",
            "x <-- v + 2x; normalise",
            r"\mathbf{x}^{\text{new}} = v + 2x",
        ),
        # A formula's own names come first.
        *("u = 2x; v + u", "inv = 2; v + inv x", "x_k = v; x_{k+1} = x_k + 2x", "x_new = v; x_new + 2x"),
        *(
            "y = v; x ← y + 2x",
            "in = 1; inv + 2x",
            "a_ = 2; k = 1; v + a_{k} x",
            "Ay = v; Ay + 2x",
            "g = v; g + 2x",
        ),
        *("with = 2; v + with x", "sign = 2; v + sign(x)", "d = v\n+ 2x; d", "where(mu<-9, x, v + 2x)"),
    ),
    (
        lambda p: p.v / np.linalg.norm(p.v),
        *("v/‖v‖", "v/||v||", "v/|v|", "v/∥v∥₂", "v / ||v||_2", r"\frac{v}{\|v\|}", "v/√(v·v)", "normalize(v)"),
        *("‖v‖ v/‖v‖²", "||v|| v/||v||^2", "v/‖‖x‖ v‖", "v (vᵀv)^(-1/2)", "v/sqrt(<v, v>)", "v/⟨v, v⟩^½"),
        *("x̂_{k+1} = v_k; x_{k+1} = x̂_{k+1}/‖x̂_{k+1}‖", "x ← v; x ← x/‖x‖"),
    ),
    (
        lambda p: p.x - np.linalg.solve(p.A, p.g),
        *(r"x - A\g", "x - inv(A) g", "x - inv(A)*g", "x - A^-1 g", "x − A⁻¹g", "x - A^{-1}g", "x - A**-1 @ g"),
        *("x + y", "x_{k+1} = x_k - A_k^{-1}g_k", "x_{k+1} = x_k − A(x_k)^(-1) g(x_k)", r"x - A'A\A'g"),
        *("A y = −g,   x ← x + y,  normalised", "x + d, where Ad = -g", "(2A) d = g; x - 2d", "x -= A^-2 A g"),
        *("x - 2 inv(2A) g", "x - (g'A^-T)'", "x - (inv(A) + I) g + g", "B = inv(A); x - Bg"),
    ),
    (lambda p: p.x - np.linalg.solve(p.H, p.g), "Hy = -g; x + y", "Hu = g; x - 2u/2"),
    (
        lambda p: p.x + p.u / 2,
        "x + 0.5u",
        "x ← x + ½ u,  normalised",
        "x - Hₚ⁻¹g/2",
        "x − ½ U H_p⁻¹ Uᵀ g",
        "Hu = u; x + u - Hu/2",
        "H_p u = −g, x ← x + u/2",
    ),
    (
        damped,
        *("x - solve(A'A + 0.1I, A'g)", "x − (AᵀA + 0.1I)⁻¹Aᵀg", r"x - (A^TA + 0.1I)\(A^Tg)"),
        *(r"x - \left(A^\top A + 0.1I\right)^{-1} A^{T} g", "x - inv(A.T @ A + 0.1*I) @ A.T @ g"),
    ),
    (
        lambda p: p.g,
        *(
            "(I - xx^T)v",
            "(I − xxᵀ)v",
            "(I - x*x')*v",
            "(I - x⊗x) v",
            "v - (x·v)x",
            "v - x x^T v",
            "v - x·Mx x",
        ),
        *("(I - x_kx_k^T)v_k", "v - <x,v>x", "v - x<x, v>", "v - T x^m x", "v - sign(mu) |mu| x"),
    ),
    (lambda p: p.x - (p.g @ p.g) / (p.g @ p.H @ p.g) * p.g, "x - gᵀg/gᵀHg g", "x - (g'*g)/(g'*H*g)*g"),
    (lambda p: p.v + np.ptp(np.linalg.eigvalsh(p.M)) * p.x, "v + (λ_max(M) - λ_{min}(M)) x"),
]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("step", "texts"), [(step, texts) for step, *texts in TEXTBOOK])
def test_a_formula_may_be_written_as_a_textbook_prints_it(step, texts):
    tensor, point = solvers.random_tensor(4, seed=4), normalize([1, 2, 3])
    expected = step(Plain(tensor.to_array(), point))
    for text in texts:
        np.testing.assert_allclose(formula_method(text)(LocalModel(tensor, point)), expected, err_msg=text)
    for text in texts[-2:]:
        assert_steps_agree(text, step, 4, 3)


def test_an_inverse_times_a_vector_is_a_solve():
    programs = {javascript.program(4, Settings(formula_method(f"x - {y}"))) for y in ("solve(A, g)", "A⁻¹g")}
    assert len(programs) == 1


@pytest.mark.parametrize(
    ("text", "taken", "other"),
    [
        ("x + g/2m", "(g/2)m", "g/(2m)"),
        ("x + 1/2m g", "(1/2)m", "1/(2m)"),
        ("x + g / 2 (m - 1)", "(g / 2) (m - 1)", "g / (2 (m - 1))"),
        ("x + g/m‖v‖", "(g/m)‖v‖", "g/(m‖v‖)"),
        (r"x - 0.5 A\g", r"(0.5 A)\g", r"0.5 (A\g)"),
    ],
)
def test_a_doubtful_quotient_goes_from_left_to_right_and_warns(text, taken, other):
    with pytest.warns(solvers.InputWarning) as caught:
        method = formula_method(text)
    assert [warning.filename for warning in caught] == [__file__]
    assert f"as “{taken}”. Write that, or “{other}”" in str(caught[0].message)
    (doubt,), at = method.doubts, LocalModel(solvers.preset("kofidis-regalia"), normalize([1, 2, 3]))
    kept, changed = (Formula(text[: doubt.start] + part + text[doubt.end :]) for part in (taken, other))
    assert kept.doubts == changed.doubts == []
    np.testing.assert_allclose(method(at), kept(at))
    assert not np.allclose(method(at), changed(at))


@pytest.mark.parametrize("text", [*EXAMPLES.values(), "1/2 g", "1/2 mu x", "g/2 * m", "1/m H g", r"-A\g/2"])
def test_a_plain_quotient_raises_no_doubt(text):
    assert Formula(text).doubts == []


def test_a_formula_is_a_value_that_follows_its_text():
    method = formula_method("v + 2x")
    assert len({method, formula_method("v + 2x"), pickle.loads(pickle.dumps(method))}) == 1
    assert method != formula_method("v + 3x")
    assert (method.text, repr(method)) == ("v + 2x", "formula_method('v + 2x')")
    with pytest.raises(solvers.InputError, match="text"):
        formula_method(None)
