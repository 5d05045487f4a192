"""A step that is typed as a formula. The text is parsed, and never run as Python."""

import warnings
from typing import Any

import numpy as np

from solvers.basics.errors import InputError, InputWarning
from solvers.methods.formula_parser import parse
from solvers.methods.formula_tokens import FormulaError

__all__ = ["EXAMPLES", "Formula", "FormulaError", "formula_method"]

EXAMPLES = {
    "A half step": "x - 0.5 tangent_solve(H, g)",
    "A shift": "v + 2x",
    "A regularised Hessian": "x - tangent_solve(H - norm(g) I, g)",
    "O–NCM": "x - tangent_solve(H, g)",
    "NCM": "x - solve(A, g)",
    "Chebyshev": "u = -tangent_solve(H, g); x + u - (m - 1)(m - 2)/2 tangent_solve(H, T(u, u))",
    "A capped step": "u = -tangent_solve(H, g); x + min(1, 0.3 / norm(u)) u",
    "An adaptive shift": "v + max(0, -(m - 1) least_eigenvalue(M)) x",
}


class Formula:
    """A step function. Two are equal if their texts are. `doubts` mark what may have been meant otherwise."""

    def __init__(self, text: str) -> None:
        self._text, (self._operations, self._result, self.doubts) = text, parse(text)

    @property
    def text(self) -> str:
        return self._text

    def __call__(self, at: Any) -> Any:
        values: list[Any] = []
        with np.errstate(all="ignore"):
            for meaning, operands in self._operations:
                values.append(meaning.compute(at, *(values[position] for position in operands)))
        return values[self._result]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Formula) and self.text == other.text

    def __hash__(self) -> int:
        return hash(self.text)

    def __repr__(self) -> str:
        return f"formula_method({self.text!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return Formula, (self.text,)


def formula_method(text: str) -> Formula:
    """A method from `text`, the formula for its next point, as a textbook prints it or as code spells it.

    The vectors are x, v, g, O–NCM's step u and NCM's step y, the numbers mu and m, and the matrices M, H, A and
    I, all in T's own units. The functions are solve, tangent_solve, inv, T, dot, outer, norm, least_eigenvalue,
    sqrt, abs, min, max and where. Parts may be named first, as in "d = …; x + d". A fault raises an
    `InputError` with its `start` and `end`, and a quotient such as g/2m gives an `InputWarning`.

    >>> import solvers
    >>> newton = solvers.formula_method("x_{k+1} = x_k - A⁻¹g")
    >>> print(solvers.solve(solvers.preset("kofidis-regalia"), [1, 2, 3], newton).outcome)
    converged
    """
    if not isinstance(text, str):
        raise InputError(f"A formula is text, such as “v + 2x”, not {type(text).__name__}.")
    formula = Formula(text)
    for doubt in formula.doubts:
        warnings.warn(str(doubt), InputWarning, stacklevel=2)
    return formula
