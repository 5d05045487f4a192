"""What a lesson holds, once it is read."""

import re
from dataclasses import dataclass, field
from typing import Any

from explorer.state.choices import CHOICES
from solvers import InputError

# These belong to the reader of a lesson, and no stop changes them.
KEPT = ("theme", "present", "lesson", "course")
SETTABLE = tuple(name for name in CHOICES if name not in KEPT)


@dataclass(frozen=True)
class Phrase:
    """Words that point at the pair nearest to `pair` or at all of one `kind`, or that make `settings`.

    `settings` has names of the address, each with its text.
    """

    words: str
    pair: tuple[float, ...] | None = None
    kind: str | None = None
    settings: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Control:
    """A control for one name of the address. With a `span`, it is a slider."""

    name: str
    span: tuple[float, float] | None = None


@dataclass
class Stop:
    """`blocks` are the paragraphs and formulas in order, each with whether it is a formula.

    They and the `parts` keep their text as it was written. `phrases` says what each [words](…) in it means.
    """

    title: str
    values: dict[str, Any] = field(default_factory=dict)
    blocks: list[tuple[bool, str]] = field(default_factory=list)
    parts: dict[str, str] = field(default_factory=dict)
    phrases: dict[str, Phrase] = field(default_factory=dict)
    control: Control | None = None

    def pieces(self, text: str) -> list[str | Phrase]:
        """One of this stop's texts, cut into plain words and phrases."""
        present = [re.escape(written) for written in self.phrases if written in text]
        cut = re.split(f"({'|'.join(present)})", text) if present else [text]
        return [self.phrases.get(piece, piece) for piece in cut if piece]

    def plain(self, text: str) -> str:
        """One of this stop's texts, with just the words of each phrase."""
        return "".join(piece if isinstance(piece, str) else piece.words for piece in self.pieces(text))


@dataclass
class Lesson:
    title: str = "the lesson"
    stops: list[Stop] = field(default_factory=list)

    def stop(self, number: int) -> Stop:
        if not 1 <= number <= len(self.stops):
            raise InputError(f"There is no lesson stop {number}. Choose one from 1 to {len(self.stops)}.")
        return self.stops[number - 1]
