"""An input with more than one reading. Python and the command line warn of it, and the page asks."""

import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from solvers.basics.errors import InputWarning, quoted


@dataclass(frozen=True)
class Alternative:
    """One reading, and the explicit choice that gives it with no further question.

    `label` completes "It was read as …", such as "a 9 × 9 matrix". The choice is to read the input again with
    these `options` of `solvers.load` on top of the user's, and with `text` in its place if there is one.
    `advice` tells a person how, where the options and the text would say it badly: "give K a value".
    With neither options nor text, the reading needs something that only the user can add.
    """

    label: str
    options: Mapping[str, Any] = field(default_factory=dict)
    text: str = ""
    advice: str = ""


def as_argument(option: str, value: object) -> str:
    return f'{option}="{value}"' if isinstance(value, str) else f"{option}={value}"


@dataclass(frozen=True)
class Ambiguity:
    """`problem` is a sentence that says what is unclear. The first of the `alternatives` is the one taken."""

    problem: str
    alternatives: tuple[Alternative, ...]

    def message(self, spell: Callable[[str, object], str] = as_argument) -> str:
        """The warning's one line. `spell` writes an option as its user would type it."""
        taken, *others = self.alternatives
        sentences = [self.problem, f"It was read as {taken.label}."]
        sentences += [f"For {other.label}, {_how(other, spell)}." for other in others]
        if how := _how(taken, spell):
            sentences.append(f"To keep this reading, {how}.")
        return " ".join(sentences)


def warn_of(ambiguity: Ambiguity | None) -> None:
    """Call this from a public function, so that the warning points at that function's caller."""
    if ambiguity:
        warnings.warn(ambiguity.message(), InputWarning, stacklevel=3)


def _how(alternative: Alternative, spell: Callable[[str, object], str]) -> str:
    steps = [f"write {quoted(alternative.text, 80)}"] if alternative.text else []
    if alternative.options:
        steps.append("give " + " ".join(spell(*option) for option in alternative.options.items()))
    return alternative.advice or " and ".join(steps)
