"""The names and operators of a formula: the kinds that each takes and gives, and what it does with a model."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from solvers.methods.program import Kind

NUMBER, VECTOR, MATRIX, CONDITION = Kind
# Only formulas have these. A row's value is its vector, and the value of H_p is H.
ROW, PROJECTED = "row vector", "projected Hessian"
_VALUES = NUMBER, VECTOR, MATRIX, ROW


class Meaning(NamedTuple):
    """`compute` takes the local model, and then the operands."""

    takes: tuple[str, ...]
    gives: str
    compute: Callable[..., Any]


def constant(number: float) -> Meaning:
    # NumPy's numbers give infinity or NaN where Python's would raise, as the kernels do.
    return Meaning((), NUMBER, lambda at: np.float64(number))


QUANTITIES = {
    "x": Meaning((), VECTOR, lambda at: at.point),
    "v": Meaning((), VECTOR, lambda at: at.image),
    "g": Meaning((), VECTOR, lambda at: at.residual),
    "mu": Meaning((), NUMBER, lambda at: at.value),
    "μ": Meaning((), NUMBER, lambda at: at.value),
    "m": Meaning((), NUMBER, lambda at: np.float64(at.order)),
    "M": Meaning((), MATRIX, lambda at: at.matrix),
    "H": Meaning((), MATRIX, lambda at: at.hessian),
    "A": Meaning((), MATRIX, lambda at: at.jacobian),
    "I": Meaning((), MATRIX, lambda at: at.identity),
}

# No variable may take one of these names.
FUNCTIONS = {
    "solve": [
        *(Meaning((MATRIX, kind), kind, lambda at, a, b: at.solve(a, b)) for kind in (VECTOR, MATRIX)),
        *(
            Meaning((PROJECTED, kind), kind, lambda at, a, b: at.tangent_solve(a, b))
            for kind in (VECTOR, MATRIX)
        ),
    ],
    "tangent_solve": [Meaning((MATRIX, VECTOR), VECTOR, lambda at, a, b: at.tangent_solve(a, b))],
    "T": [Meaning((VECTOR, VECTOR), VECTOR, lambda at, a, b: at.contract(a, b))],
    "dot": [Meaning((VECTOR, VECTOR), NUMBER, lambda at, a, b: a @ b)],
    "outer": [Meaning((VECTOR, VECTOR), MATRIX, lambda at, a, b: at.outer(a, b))],
    "norm": [Meaning((VECTOR,), NUMBER, lambda at, a: at.norm(a))],
    "least_eigenvalue": [Meaning((MATRIX,), NUMBER, lambda at, a: at.least_eigenvalue(a))],
    "sqrt": [Meaning((NUMBER,), NUMBER, lambda at, a: at.sqrt(a))],
    "abs": [Meaning((NUMBER,), NUMBER, lambda at, a: abs(a))],
    "min": [Meaning((NUMBER, NUMBER), NUMBER, lambda at, a, b: at.where(a < b, a, b))],
    "max": [Meaning((NUMBER, NUMBER), NUMBER, lambda at, a, b: at.where(a > b, a, b))],
    "where": [
        Meaning((CONDITION, kind, kind), kind, lambda at, test, a, b: at.where(test, a, b)) for kind in _VALUES
    ],
}

# These give way to a formula's own names, even to ones that are run together.
TEXTBOOK_QUANTITIES = {
    "u": Meaning((), VECTOR, lambda at: -at.tangent_solve(at.hessian, at.residual)),
    "y": Meaning((), VECTOR, lambda at: -at.solve(at.jacobian, at.residual)),
    "H_p": Meaning((), PROJECTED, lambda at: at.hessian),
}
TEXTBOOK_FUNCTIONS = {
    "inv": [
        Meaning((MATRIX,), MATRIX, lambda at, a: at.solve(a, at.identity)),
        Meaning((PROJECTED,), MATRIX, lambda at, a: at.tangent_solve(a, at.identity)),
    ],
    "transpose": [
        Meaning((kind,), transposed, lambda at, a: a.T)
        for kind, transposed in ((MATRIX, MATRIX), (VECTOR, ROW), (ROW, VECTOR))
    ],
    "normalize": [Meaning((VECTOR,), VECTOR, lambda at, a: a / at.norm(a))],
    "sign": [Meaning((NUMBER,), NUMBER, lambda at, a: at.where(a > 0, 1.0, at.where(a < 0, -1.0, 0.0)))],
    "λ_min": FUNCTIONS["least_eigenvalue"],
    "λ_max": [Meaning((MATRIX,), NUMBER, lambda at, a: -at.least_eigenvalue(-a))],
}
_SPELLINGS = {
    "inverse": "inv",
    "normalise": "normalize",
    "sgn": "sign",
    "λmin": "λ_min",
    "λmax": "λ_max",
    "lambda_min": "λ_min",
    "lambda_max": "λ_max",
}
TEXTBOOK_FUNCTIONS |= {other: TEXTBOOK_FUNCTIONS[name] for other, name in _SPELLINGS.items()}

_MATRIX_PRODUCTS = [
    *(Meaning((MATRIX, kind), kind, lambda at, a, b: a @ b) for kind in (VECTOR, MATRIX)),
    Meaning((ROW, MATRIX), ROW, lambda at, a, b: a @ b),
    Meaning((ROW, VECTOR), NUMBER, lambda at, a, b: a @ b),
    Meaning((VECTOR, ROW), MATRIX, lambda at, a, b: at.outer(a, b)),
]
OPERATORS = {
    "+": [Meaning((kind, kind), kind, lambda at, a, b: a + b) for kind in _VALUES],
    "-": [Meaning((kind, kind), kind, lambda at, a, b: a - b) for kind in _VALUES],
    "negate": [Meaning((kind,), kind, lambda at, a: -a) for kind in _VALUES],
    "*": [
        *(Meaning((NUMBER, kind), kind, lambda at, a, b: a * b) for kind in _VALUES),
        *(Meaning((kind, NUMBER), kind, lambda at, a, b: a * b) for kind in _VALUES),
        *_MATRIX_PRODUCTS,
    ],
    "@": [*_MATRIX_PRODUCTS, *FUNCTIONS["dot"], Meaning((VECTOR, MATRIX), VECTOR, lambda at, a, b: a @ b)],
    "/": [Meaning((kind, NUMBER), kind, lambda at, a, b: a / b) for kind in _VALUES],
    "|": [*FUNCTIONS["abs"], *FUNCTIONS["norm"]],
    "<": [Meaning((NUMBER, NUMBER), CONDITION, lambda at, a, b: a < b)],
    ">": [Meaning((NUMBER, NUMBER), CONDITION, lambda at, a, b: a > b)],
    "<=": [Meaning((NUMBER, NUMBER), CONDITION, lambda at, a, b: a <= b)],
    ">=": [Meaning((NUMBER, NUMBER), CONDITION, lambda at, a, b: a >= b)],
}
MEANINGS = FUNCTIONS | TEXTBOOK_FUNCTIONS | OPERATORS


def mismatch(name: str, kinds: tuple[str, ...]) -> tuple[str, str]:
    """What is wrong with these operands of a function or an operator, and what to do."""
    first, second = kinds[0], kinds[-1]
    if PROJECTED in kinds:
        return "H_p can only be inverted", "Write H_p⁻¹ g, or as in tangent_solve(H + 0.1I, g)."
    if name not in OPERATORS:
        wanted = "a condition and two of a kind" if name == "where" else _named(MEANINGS[name][0].takes)
        hint = "For a vector's length, use norm." if (name, first) == ("abs", VECTOR) else f"Give it {wanted}."
        return f"{name} cannot take {_named(kinds)}", hint
    if CONDITION in kinds:
        return "A condition is used as a value", "Use it as in where(mu < 0, -v, v)."
    if name in "+-":
        hint = (
            "A shift is a number times x or I." if NUMBER in kinds else "A matrix times a vector is a vector."
        )
        action = f"added to a {first}" if name == "+" else f"subtracted from a {first}"
        return f"A {second} cannot be {action}", "Transpose the row." if ROW in kinds else hint
    if name == "/":
        hint = "Write B⁻¹b or solve(B, b)." if second == MATRIX else "Divide by a number, such as ‖g‖."
        return f"Nothing can be divided by a {second}", hint
    if name == "*" or (name == "@" and NUMBER not in kinds):
        return (
            f"A {first} cannot multiply a {second}",
            "Write aᵀb, abᵀ or dot(a, b), and a matrix before its vector.",
        )
    if name == "|":
        return "Bars take a number or a vector", "For a matrix, use λ_min or λ_max."
    if name == "@":
        return "@ cannot take a number", "Use * for a multiple."
    return "Only numbers can be compared", "For a vector's length, use norm."


def _named(kinds: tuple[str, ...]) -> str:
    return " and ".join(f"a {kind}" for kind in kinds) if len(kinds) < 4 else f"{len(kinds)} arguments"
