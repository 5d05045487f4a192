"""Reading a lesson file. Every mistake is reported with its line."""

import re
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from explorer.state import changes
from explorer.state.address import ONLY_FOR, read_choice
from explorer.state.choices import CHOICES, State
from solvers import InputError
from solvers.basics.errors import quoted
from solvers.basics.text import decode

FORMAT_VERSION = 1
MAX_LESSON_BYTES = 2_000_000
MAX_STOPS = 1_000
# These belong to the reader of a lesson, and no stop changes them.
KEPT = ("theme", "present", "lesson", "course")

_PARTS = ("try", "question", "answer")
_KEYS = ("format", "lesson", "stop", "set", "link", "formula", *_PARTS)
_KEYED = re.compile(r"([A-Za-z]+)\s*[:：](?!//)\s*(.*)")
# How like a keyword a word must be to count as a slip, where it could also be the start of a line of prose.
_SLIP_LIKENESS = 0.85
_SETTABLE = tuple(name for name in CHOICES if name not in KEPT)
# The order of checking. The tensor comes first, as all else is judged against it.
_GROUPS = (
    ("tensor", "order", "dimension", "seed", "kind", "rank", "polynomial", "entries"),
    *((name,) for name in _SETTABLE),
)


@dataclass
class Stop:
    """`blocks` are the paragraphs and formulas in order, each with whether it is a formula."""

    title: str
    values: dict[str, Any] = field(default_factory=dict)
    blocks: list[tuple[bool, str]] = field(default_factory=list)
    parts: dict[str, str] = field(default_factory=dict)


@dataclass
class Lesson:
    title: str = "the lesson"
    stops: list[Stop] = field(default_factory=list)

    def stop(self, number: int) -> Stop:
        if not 1 <= number <= len(self.stops):
            raise InputError(f"There is no lesson stop {number}. Choose one from 1 to {len(self.stops)}.")
        return self.stops[number - 1]


def read_lesson(path: Path) -> Lesson:
    try:
        with path.open("rb") as stream:
            data = stream.read(MAX_LESSON_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read the lesson {quoted(path, 200)}: {error.strerror}.") from None
    if len(data) > MAX_LESSON_BYTES:
        raise InputError("The lesson is past the limit of 2 MB. Split it into several.")
    return parse_lesson(_text_of(data, path.name), path.name)


def _text_of(data: bytes, name: str) -> str:
    text = decode(data)
    if text is None or text.startswith("{\\rtf"):
        raise InputError(f"The lesson {quoted(name, 80)} is not plain text. Save it as plain text, in UTF-8.")
    # Only UTF-16 and UTF-32 hold zero bytes. A guess at an old code page could garble prose unnoticed.
    if b"\0" not in data:
        try:
            data.decode()
        except UnicodeDecodeError as error:
            line = len(data[: error.start + 1].splitlines())
            raise _at(name, line, "This is in an old encoding. Save the file again, in UTF-8.") from None
    return text.removeprefix("\ufeff")


def _at(name: str, line: int, problem: object) -> InputError:
    return InputError(f"{quoted(name, 80)}, line {line}: {problem}")


def parse_lesson(text: str, name: str) -> Lesson:
    reader = _Reader()
    try:
        for reader.line, content in enumerate(re.split(r"\r\n|\r|\n", text), 1):
            reader.read(content.strip())
        reader.close_stop()
        if not reader.lesson.stops:
            raise InputError("The lesson has no stops. Begin one with “stop: its title”.")
    except InputError as error:
        raise _at(name, reader.line, error) from None
    return reader.lesson


class _Reader:
    def __init__(self) -> None:
        self.lesson = Lesson()
        self.line = 0
        # The lines of the paragraph being read, and the part that it is for, if it is not the stop's own text.
        self._paragraph: list[str] = []
        self._part: str | None = None
        # Where each setting and part of the current stop was given.
        self._lines: dict[str, int] = {}

    def read(self, content: str) -> None:
        if content.startswith("#"):
            return
        keyed = _KEYED.fullmatch(content)
        if keyed and keyed[1].lower() in _KEYS:
            self._close_paragraph()
            self._read_keyed(keyed[1].lower(), keyed[2])
        elif keyed and self._is_slip(keyed[1]):
            raise InputError(f"There is no keyword {quoted(keyed[1])}. {_suggestion(keyed[1], _KEYS)}")
        elif content:
            self._current_stop()
            self._paragraph.append(content)
        else:
            self._close_paragraph()

    def _is_slip(self, word: str) -> bool:
        begins_paragraph = word.islower() and not self._paragraph
        return begins_paragraph or bool(get_close_matches(word.lower(), _KEYS, cutoff=_SLIP_LIKENESS))

    def _current_stop(self) -> Stop:
        if not self.lesson.stops:
            raise InputError("This comes before the first stop. Begin one with “stop: its title”.")
        return self.lesson.stops[-1]

    def _close_paragraph(self) -> None:
        text = " ".join(self._paragraph).strip()
        if self._part and not text:
            self.line = self._lines[self._part]
            raise InputError(f"“{self._part}:” has no text. Write it after the colon.")
        if self._part:
            self._current_stop().parts[self._part] = text
        elif text:
            self._current_stop().blocks.append((False, text))
        self._paragraph, self._part = [], None

    def _read_keyed(self, key: str, text: str) -> None:
        if key in _PARTS:
            if key in self._current_stop().parts:
                raise InputError(f"This stop already has “{key}:”. Join the two, or begin another stop.")
            self._paragraph, self._part, self._lines[key] = [text], key, self.line
        elif not text:
            raise InputError(f"“{key}:” has no text. Write it after the colon, on the same line.")
        elif key == "format" and text != str(FORMAT_VERSION):
            raise InputError(f"This version of Eigensphere reads format {FORMAT_VERSION}, not {quoted(text)}.")
        elif key == "lesson":
            self.lesson.title = text
        elif key == "stop":
            self.close_stop()
            if len(self.lesson.stops) == MAX_STOPS:
                raise InputError(f"The lesson is past the limit of {MAX_STOPS:,} stops. Split it into several.")
            self.lesson.stops.append(Stop(text))
        elif key == "set":
            for setting in filter(str.strip, text.split("&")):
                self._set(setting)
        elif key == "link":
            self._link(text)
        elif key == "formula":
            self._current_stop().blocks.append((True, text))

    def _link(self, address: str) -> None:
        settings = [each for each in re.split("[?&#]", address)[1:] if each.partition("=")[0] in _SETTABLE]
        if not settings:
            raise InputError("This link sets nothing. Set up the page, then use “Copy link” on its Export tab.")
        for setting in settings:
            self._set(unquote(setting))

    def _set(self, setting: str) -> None:
        name, equals, text = (part.strip() for part in setting.partition("="))
        if not equals:
            raise InputError(f"{quoted(setting.strip())} needs a name and a value, as in “tensor = motzkin”.")
        if (name := name.lower()) not in _SETTABLE:
            raise InputError(f"A stop cannot set {quoted(name)}. {_suggestion(name, _SETTABLE)}")
        self._current_stop().values[name] = read_choice(name, text)
        self._lines[name] = self.line

    def close_stop(self) -> None:
        """Checks what only the whole stop can show, and blames the line most likely at fault."""
        self._close_paragraph()
        if not self.lesson.stops:
            return
        stop, reached = self._current_stop(), self.line
        for given, missing in (("question", "answer"), ("answer", "question")):
            if given in stop.parts and missing not in stop.parts:
                self.line = self._lines[given]
                raise InputError(f"This {given} has no “{missing}:” in its stop.")
        source = changes.reset_to(stop.values)["tensor"]
        for name in stop.values:
            if source not in ONLY_FOR.get(name, {source}):
                self.line = self._lines[name]
                needed = " or ".join(f"“tensor = {each}”" for each in sorted(ONLY_FOR[name]))
                raise InputError(f"“{name}” has no effect on {source}. It needs {needed}.")
        checked: dict[str, Any] = {}
        current = {name: State.param[name].default for name in (*CHOICES, "subject")}
        for group in _GROUPS:
            if names := [name for name in group if name in stop.values and name not in checked]:
                self.line = self._lines[names[-1]]
                checked |= {name: stop.values[name] for name in names}
                current |= changes.plan(current, changes.reset_to(checked))
        self.line, self._lines = reached, {}


def _suggestion(word: str, known: tuple[str, ...]) -> str:
    near = get_close_matches(word.lower(), known, n=1)
    return f"Did you mean “{near[0]}”?" if near else f"Choose from {', '.join(known)}."
