"""The pieces of a lesson that name choices: `name = value`, `[words](name = value)`, and a control."""

import re
from collections.abc import Iterator, Mapping
from difflib import get_close_matches
from typing import Any

import param

from explorer.lessons.lesson import SETTABLE, Control, Phrase
from explorer.state import changes
from explorer.state.address import ONLY_FOR, read_choice
from explorer.state.choices import Entries, Exact, State
from solvers import InputError, Kind
from solvers.basics.errors import quoted

_KINDS = tuple(kind.value for kind in Kind)
# "[words](name =", or with the "=" forgotten, "[words](name 2". The words may hold brackets, one deep.
_PHRASE_START = re.compile(
    rf"\[((?:[^\[\]]|\[[^\[\]]*\])*)\]\((?=\s*(?:[a-z_]+\s*=|(?:{'|'.join(SETTABLE)})[\s:]))", re.IGNORECASE
)
# "shift", or "shift from 0 to 3".
_CONTROL = re.compile(r"(\w+)(?:\s+from\s+(\S+)\s+to\s+(\S+))?", re.IGNORECASE)


def suggestion(word: str, known: tuple[str, ...]) -> str:
    near = get_close_matches(word.lower(), known, n=1)
    return f"Did you mean “{near[0]}”?" if near else f"Choose from {', '.join(known)}."


def _settable(name: str) -> str:
    if name.lower() not in SETTABLE:
        raise InputError(f"A stop cannot set {quoted(name.lower())}. {suggestion(name, SETTABLE)}")
    return name.lower()


def read_setting(setting: str) -> tuple[str, str]:
    """The name and the value's text in "name = value"."""
    name, equals, text = (part.strip() for part in setting.partition("="))
    if not equals:
        raise InputError(f"{quoted(setting.strip())} needs a name and a value, as in “tensor = motzkin”.")
    return _settable(name), text


def read_settings(text: str) -> Iterator[tuple[str, str]]:
    return map(read_setting, filter(str.strip, text.split("&")))


def check_applies(name: str, source: str) -> None:
    if source not in ONLY_FOR.get(name, {source}):
        needed = " or ".join(f"“tensor = {each}”" for each in sorted(ONLY_FOR[name]))
        raise InputError(f"“{name}” has no effect on {source}. It needs {needed}.")


def find_phrases(text: str) -> Iterator[tuple[int, str]]:
    """Each phrase as it is written, with its place. One whose bracket never closes runs to the end."""
    end = 0
    while start := _PHRASE_START.search(text, end):
        end, depth = start.end(), 1
        while depth and end < len(text):
            depth += {"(": 1, ")": -1}.get(text[end], 0)
            end += 1
        yield start.start(), text[start.start() : end]


def read_phrase(written: str, stop: Mapping[str, Any]) -> Phrase:
    """`stop` holds the choices of the phrase's stop, against which its settings are checked."""
    start = _PHRASE_START.match(written)
    assert start
    words, inside = start[1].strip(), written[start.end() :]
    if inside.count(")") <= inside.count("("):
        raise InputError(f"The “(” after {quoted(words)} is never closed.")
    if not words:
        raise InputError(f"{quoted(written)} has no words. Write them between the square brackets.")
    texts = dict(read_settings(inside[:-1]))
    # The address has a `kind` too, which is that of a random tensor.
    if texts.keys() == {"kind"} and texts["kind"] not in State.param.kind.objects:
        if texts["kind"].lower() not in _KINDS:
            raise InputError(f"There is no kind {quoted(texts['kind'])}. {suggestion(texts['kind'], _KINDS)}")
        return Phrase(words, kind=texts["kind"].lower())
    after = {**stop, **changes.plan(stop, changes.read_change(texts))}
    for name in texts:
        check_applies(name, after["tensor"])
    pair = after["pair"] if "pair" in texts else None
    return Phrase(words, pair, settings={} if pair and len(texts) == 1 else texts)


def read_control(text: str) -> Control:
    match = _CONTROL.fullmatch(text)
    if not match:
        raise InputError("“control:” takes one name, as in “control: shift” or “control: shift from 0 to 3”.")
    name = _settable(match[1])
    parameter = State.param[name]
    if isinstance(parameter, Entries):
        raise InputError("There is no control for “entries”. The tab of that name edits them.")
    if match[2] is None:
        return Control(name)
    if not isinstance(parameter, param.Number | Exact):
        raise InputError(f"“{name}” is not a number, so its control has no “from” and “to”.")
    low, high = (float(read_choice(name, end)) for end in match.groups()[1:])
    if not low < high:
        raise InputError("A slider runs from the smaller number to the larger.")
    return Control(name, (low, high))
