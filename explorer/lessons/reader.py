"""Reading a lesson file. Every mistake is reported with its line."""

import re
import warnings
from bisect import bisect_right
from difflib import get_close_matches
from itertools import accumulate
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from explorer.lessons import settings
from explorer.lessons.lesson import SETTABLE, Lesson, Stop
from explorer.lessons.slips import KEYWORDS, PARTS, find_slips, keyword_of
from explorer.state import changes
from explorer.state.address import read_choice
from explorer.state.choices import State
from solvers import InputError, InputWarning
from solvers.basics.errors import quoted
from solvers.basics.text import decode

MAX_LESSON_BYTES = 2_000_000
MAX_STOPS = 1_000
MAX_PHRASES = 100

_WORD_AND_COLON = re.compile(r"([A-Za-z]+)\s*[:：](?!//)")
# How like a keyword a word must be to be refused, where it could also be the start of a line of prose.
_SLIP_LIKENESS = 0.85
# The order of checking. The tensor comes first, as all else is judged against it.
_GROUPS = (
    ("tensor", "order", "dimension", "seed", "kind", "rank", "polynomial", "entries"),
    *((name,) for name in SETTABLE),
)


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
            raise InputError(
                _at(name, line, "This is in an old encoding. Save the file again, in UTF-8.")
            ) from None
    return text.removeprefix("\ufeff")


def _at(name: str, line: int, problem: object) -> str:
    return f"{quoted(name, 80)}, line {line}: {problem}"


def parse_lesson(text: str, name: str) -> Lesson:
    lines = [line.strip() for line in re.split(r"\r\n|\r|\n", text)]
    formats = [keyed[1] for line in lines if (keyed := keyword_of(line, 1)) and keyed[0] == "format"]
    reader = _Reader(2 if formats[:1] == ["2"] else 1)
    slips = dict(find_slips(lines, reader.version))
    try:
        for number, content in enumerate(lines, 1):
            reader.line, slip = number, slips.get(number)
            if slip and reader.version > 1:
                raise InputError(slip)
            reader.read(content)
            if not slip and not formats and content[:1] != "#" and any(settings.find_phrases(content)):
                slip = (
                    "Words that point need “format: 2” at the top of the file. “format: 1” keeps them as text."
                )
            if slip:
                warnings.warn(_at(name, number, slip), InputWarning, stacklevel=2)
        reader.close_stop()
        if not reader.lesson.stops:
            raise InputError("The lesson has no stops. Begin one with “stop: its title”.")
    except InputError as error:
        raise InputError(_at(name, reader.line, error)) from None
    return reader.lesson


class _Reader:
    def __init__(self, version: int) -> None:
        self.version, self.lesson = version, Lesson()
        self.line = 0
        # The numbered lines of the paragraph being read, and its part, if it is not the stop's own text.
        self._paragraph: list[tuple[int, str]] = []
        self._part: str | None = None
        # Where each setting, part and phrase of the current stop was given.
        self._lines: dict[str, int] = {}
        self._phrase_lines: dict[str, int] = {}

    def read(self, content: str) -> None:
        if content.startswith("#"):
            return
        if keyed := keyword_of(content, self.version):
            self._close_paragraph()
            self._read_keyed(*keyed)
        elif content:
            if word := _WORD_AND_COLON.match(content):
                self._check_is_prose(word[1])
            self._current_stop()
            self._paragraph.append((self.line, content))
        else:
            self._close_paragraph()

    def _check_is_prose(self, word: str) -> None:
        known = KEYWORDS[self.version]
        if (word.islower() and not self._paragraph) or get_close_matches(
            word.lower(), known, cutoff=_SLIP_LIKENESS
        ):
            if word in KEYWORDS[2]:
                raise InputError(f"“{word}:” needs “format: 2” at the top of the file.")
            raise InputError(f"There is no keyword {quoted(word)}. {settings.suggestion(word, known)}")

    def _current_stop(self) -> Stop:
        if not self.lesson.stops:
            raise InputError("This comes before the first stop. Begin one with “stop: its title”.")
        return self.lesson.stops[-1]

    def _joined(self, lines: list[tuple[int, str]]) -> str:
        """These lines as one text. Its phrases are noted, to be read once the stop's tensor is known."""
        text = " ".join(content for _, content in lines)
        ends = list(accumulate(len(content) + 1 for _, content in lines))
        for place, written in settings.find_phrases(text) if self.version > 1 else ():
            self._phrase_lines.setdefault(written, lines[bisect_right(ends, place)][0])
            if len(self._phrase_lines) > MAX_PHRASES:
                self.line = self._phrase_lines[written]
                raise InputError(f"This stop is past the limit of {MAX_PHRASES} phrases that point. Split it.")
        return text.strip()

    def _close_paragraph(self) -> None:
        text = self._joined(self._paragraph)
        # An empty “live-try:” says that the live page has no Try.
        if self._part in PARTS and not text:
            self.line = self._lines[self._part]
            raise InputError(f"“{self._part}:” has no text. Write it after the colon.")
        if self._part:
            self._current_stop().parts[self._part] = text
        elif text:
            self._current_stop().blocks.append((False, text))
        self._paragraph, self._part = [], None

    def _read_keyed(self, key: str, text: str) -> None:
        if key in (*PARTS, "live-try"):
            if key in self._current_stop().parts:
                raise InputError(f"This stop already has “{key}:”. Join the two, or begin another stop.")
            self._paragraph, self._part, self._lines[key] = [(self.line, text)], key, self.line
        elif not text:
            raise InputError(f"“{key}:” has no text. Write it after the colon, on the same line.")
        elif key == "format":
            self._check_format(text)
        elif key in ("lesson", "stop") and self.version > 1 and any(settings.find_phrases(text)):
            raise InputError("A title cannot have words that point. Put them in the stop’s text.")
        elif key == "lesson":
            self.lesson.title = text
        elif key == "stop":
            self.close_stop()
            if len(self.lesson.stops) == MAX_STOPS:
                raise InputError(f"The lesson is past the limit of {MAX_STOPS:,} stops. Split it into several.")
            self.lesson.stops.append(Stop(text))
        elif key == "set":
            for setting in settings.read_settings(text):
                self._set(*setting)
        elif key == "link":
            self._link(text)
        elif key == "formula":
            self._current_stop().blocks.append((True, self._joined([(self.line, text)])))
        elif self._current_stop().control:
            raise InputError("This stop already has “control:”, and a stop has room for one.")
        else:
            self._current_stop().control, self._lines[key] = settings.read_control(text), self.line

    def _check_format(self, text: str) -> None:
        if text not in map(str, KEYWORDS):
            raise InputError(f"This version of Eigensphere reads formats 1 and 2, not {quoted(text)}.")
        if text != str(self.version):
            raise InputError(f"An earlier line says “format: {self.version}”. Keep just one of the two.")

    def _link(self, address: str) -> None:
        fields = [each for each in re.split("[?&#]", address)[1:] if each.partition("=")[0] in SETTABLE]
        if not fields:
            raise InputError("This link sets nothing. Set up the page, then use “Copy link” on its Export tab.")
        for each in fields:
            self._set(*settings.read_setting(unquote(each)))

    def _set(self, name: str, text: str) -> None:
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
        choices = self._checked_choices(stop)
        if stop.control:
            self.line = self._lines["control"]
            settings.check_applies(stop.control.name, choices["tensor"])
        for written, line in self._phrase_lines.items():
            self.line = line
            stop.phrases[written] = settings.read_phrase(written, choices)
        self.line, self._lines, self._phrase_lines = reached, {}, {}

    def _checked_choices(self, stop: Stop) -> dict[str, Any]:
        """The state that the stop makes. Its settings are added one by one, to find the first that fails."""
        source = changes.reset_to(stop.values)["tensor"]
        for name in stop.values:
            self.line = self._lines[name]
            settings.check_applies(name, source)
        checked: dict[str, Any] = {}
        current = {name: State.param[name].default for name in State.param}
        for group in _GROUPS:
            if names := [name for name in group if name in stop.values and name not in checked]:
                self.line = self._lines[names[-1]]
                checked |= {name: stop.values[name] for name in names}
                current |= changes.plan(current, changes.reset_to(checked))
        return current
