"""The one exception for bad input, the warning for doubtful input, and the checks that many callers share."""

from collections.abc import Sequence
from numbers import Integral

# What each option does that is not a choice among names.
PURPOSES = {
    "symmetrize": "average them",
    "homogenize": "raise the lower terms with x² + y² + z², which is 1 on the sphere",
    "omega": "give its value",
}


class InputError(ValueError):
    """Bad input. It is a `ValueError`, whose message names the cause and the remedy.

    >>> import solvers
    >>> solvers.random_tensor(13, seed=1)
    Traceback (most recent call last):
    solvers.basics.errors.InputError: Order 13 is outside the limit. Use an order from 2 to 12.
    """


class InputWarning(UserWarning):
    """The input was read in one way, but another is likely. The message names both, and how to choose either.

    An explicit choice ends the warning: `dimension`, `convention`, or a head such as `f(x,y,z,r) =`.
    To refuse such input instead, make the warning an error:

    >>> import warnings
    >>> from solvers import InputWarning
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("error", InputWarning)
    """


class ChoiceNeeded(InputError):
    """The input can be read once `option` is set to one of `choices`. `problem` says why, with no remedy."""

    def __init__(self, problem: str, option: str, choices: tuple[str, ...] = ()) -> None:
        self.problem, self.option, self.choices = problem, option, choices
        if option in PURPOSES:
            remedy = f"Use {option} to {PURPOSES[option]}."
        else:
            remedy = f"Set {option} to {listed([quoted(choice, 64) for choice in choices], 'or')}."
        super().__init__(f"{problem} {remedy}")

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (self.problem, self.option, self.choices)


def listed(items: Sequence[str], conjunction: str = "and", limit: int = 8) -> str:
    """The items as in a sentence, cut short after `limit` items."""
    shown = [*items[:limit], f"{len(items) - limit:,} more"] if len(items) > limit else list(items)
    return f" {conjunction} ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def quoted(value: object, limit: int = 40) -> str:
    """A user's value, fit for a one-line message."""
    try:
        whole = str(value)
    except ValueError:  # Python refuses to print an integer of thousands of digits.
        return "a huge number"
    text = "".join(char if char.isprintable() else " " for char in whole[: limit + 1])
    return f"“{text[:limit]}…”" if len(text) > limit else f"“{text}”"


def whole_number(value: object, name: str) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise InputError(f"The {name} must be a whole number, not {quoted(value)}.")
    return int(value)
