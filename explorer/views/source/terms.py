"""μ term by term, for the browser to typeset."""

from fractions import Fraction
from typing import Any

from explorer.style.words import number
from solvers import Tensor
from solvers.polynomials.terms import terms, variable_names


def formula(tensor: Tensor, limit: int = 28) -> dict[str, Any]:
    """Each term is a sign, a coefficient, and each variable with its power."""
    names = variable_names(tensor.dimension)
    found = terms(tensor, limit + 1)
    shown = [
        [
            "−" if value < 0 else "+",
            _coefficient(-value if value < 0 else value),
            [(names[i], p) for i, p in enumerate(powers) if p],
        ]
        for value, powers in found[:limit]
    ]
    return {"terms": shown, "more": len(found) > limit}


def shape(tensor: Tensor) -> str:
    return f"Order m = {tensor.order}, dimension n = {tensor.dimension}"


def _coefficient(value: Fraction | float) -> str:
    if value == 1:
        return ""
    decimal = f"{float(value):.6g}"
    if isinstance(value, Fraction) and Fraction(decimal) != value and len(str(value)) <= 9:
        return f"({value})"
    return decimal if "e" not in decimal and Fraction(decimal) == value else number(float(value))
