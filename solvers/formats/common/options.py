"""What every reader is told, and what it answers."""

from dataclasses import dataclass
from fractions import Fraction

from solvers.basics.ambiguity import Ambiguity
from solvers.basics.errors import InputError
from solvers.polynomials.form import Form
from solvers.tensors.tensor import Tensor


@dataclass(frozen=True)
class Options:
    """The user's choices, and the file's extension in lower case ("" for pasted text)."""

    suffix: str = ""
    variable: str | None = None
    convention: str | None = None
    symmetrize: bool = False
    dimension: int | None = None
    homogenize: bool = False
    omega: float | Fraction | str | None = None
    crystal: str | None = None


@dataclass(frozen=True)
class Reading:
    """A tensor, the name of the format that it came in, and what was assumed, a short sentence each.

    `convention` is the one that was applied, and `choices` are those that could be. A `polynomial` is kept
    as written, with the letter of its `parameter` if it has one. `ambiguity` holds other readings.
    `form` is all that was made of a polynomial, so that the page need not parse it again.
    """

    tensor: Tensor
    format: str
    notes: tuple[str, ...] = ()
    convention: str = ""
    choices: tuple[str, ...] = ()
    polynomial: str = ""
    parameter: str = ""
    ambiguity: Ambiguity | None = None
    form: Form | None = None


def damaged(what: str) -> InputError:
    return InputError(f"The {what} is truncated or damaged. Copy or save it again.")
