"""The parts of a polynomial's text, and the text with one of them rewritten.

text       = {definition} [head] body {separator definition}
head       = name ["(" arguments ")"] "="
definition = name "=" (number | "?")  |  name "^2 =" sum of squares
separator  = a new line | ";" | "," | "where"
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from solvers.basics.errors import InputError, quoted
from solvers.basics.limits import MAX_CONSTANTS, MAX_POLYNOMIAL_LENGTH
from solvers.basics.text import tidy
from solvers.polynomials.names import GREEK, NAME, plain_name
from solvers.polynomials.tokens import LAYOUT, place

NO_VALUE = "?"
_COMMENT = re.compile(r"^[ \t]*+[#%].*|[ \t]#.*", re.MULTILINE)
# The user's consent to `homogenize`, in a form that a box, an address and a file all keep.
_CONSENT = re.compile(r"(?<!\S)# homogenize *+$", re.MULTILINE)
_WRAPPING = " \t\n$\"'`;,"
_PROMPT = r">>>?|Out\[\d+\]:|\(%[io]\d+\)"
_OPENING = re.compile(rf"""(?>(?:[\s$"'`&]|{_PROMPT}|\\(?:\[(?!(?i:{GREEK}|pi)\])|\(|{LAYOUT}))*)""")
_CLOSING = r"\\[\])]|\\end\{\w+\*?\}|(?<!\.)\.|:"
_LINK = r"(?<![A-Za-z])(?i:where|with|and|for)"
_SPACING = r"(?:[\s&]|\\[,;:! ])"
_SEPARATOR = re.compile(rf"[\n;,]|\\\\|quad|{_LINK}")
_BODY_END = re.compile(rf"(?:{_CLOSING})$")
_PART_END = re.compile(rf"(?:{_CLOSING}|{_LINK}|\\text\{{ ?{_LINK} ?\}}|\\q?quad|\\[\\(\[]?|&)$")
# "μ =" or "f(x,y,z) =", but not the left side of an equation such as "xy = z^2".
_HEAD = re.compile(
    r"(?![xyzXYZ])(\\?[^\W\d]\w{0,30})(?:_\{\w{1,9}\})?\s*+(?:\\left)?(?:[(\[]([^()=]*?)[)\]])?"
    rf"{_SPACING}*+:?=&?"
)
_LAMBDA = re.compile(r"\s*+(?:lambda ([\w, ]++):|@\(([\w, ]++)\))")
_DEFINED = re.compile(rf"(?P<name>{NAME.pattern})(?P<squared>\^2|\^\{{2\}}|\*\*2|²)?{_SPACING}*+:?=")
_LEADING_DEFINITION = re.compile(
    rf"(?P<name>{NAME.pattern}) *+= *+(?P<value>[-+]?[\d.][\d./]*+(?:[eE][-+]?\d++)?) *+[;\n]"
    rf"(?=\s*+(?:[\w($]|\\\[|\\(?:{GREEK})))"
)
_LONGEST_LEFT_SIDE = 80


class Definition(NamedTuple):
    """`name` and `value` are as written, and the value begins at `start`. "r^2 = …" is `squared`."""

    name: str
    value: str
    start: int
    squared: bool = False


@dataclass(frozen=True)
class Outline:
    """`head` and `body` are spans of `text`, and of `bare`, in which the comments are blank.

    Of "f(x, y; a) =", the `name` is f, the `arguments` are x, y and a, and the first two are `listed`.
    A single argument, as in "E(k) =", names the whole vector and lists no coordinate.
    """

    text: str
    bare: str
    head: slice
    body: slice
    name: str
    arguments: tuple[str, ...]
    listed: tuple[str, ...]
    definitions: tuple[Definition, ...]

    def with_head(self, coordinates: Sequence[str]) -> str:
        rest = self.text[self.head.stop :].lstrip(" ")
        return f"{self.text[: self.head.start]}{self.name or 'f'}({','.join(coordinates)}) = {rest}"

    def with_values(self, values: Mapping[str, str]) -> str:
        """Each value replaces the one that its name has, or else is added on a line of its own."""
        text, left = self.text, {plain_name(name): (name, value) for name, value in values.items()}
        for each in reversed(self.definitions):
            if found := left.pop(plain_name(each.name), None):
                text = text[: each.start] + found[1] + text[each.start + len(each.value) :]
        return "\n".join([text.rstrip(), *(f"{name} = {value}" for name, value in left.values())])


def outline(text: object) -> Outline:
    if not isinstance(text, str):
        raise InputError(f"A polynomial must be text, such as “x^3 + y^3”, not {type(text).__name__}.")
    if len(text) > MAX_POLYNOMIAL_LENGTH:
        raise InputError(
            f"The polynomial has {len(text):,} characters, past the limit of {MAX_POLYNOMIAL_LENGTH:,}. "
            "Give the tensor as a table or an array."
        )
    text = tidy(text)
    bare = _COMMENT.sub(lambda comment: " " * len(comment[0]), text)
    leading, start = list[Definition](), _after_opening(bare, 0)
    while (found := _LEADING_DEFINITION.match(bare, start)) and len(leading) <= MAX_CONSTANTS:
        following = _after_opening(bare, found.end())
        if following >= _end(bare, len(bare), _BODY_END):
            break
        leading.append(Definition(found["name"], found["value"], found.start("value")))
        start = following
    position, name, arguments = start, "", ""
    if named := _HEAD.match(bare, position):
        position, name, arguments = named.end(), named[1], named[2] or ""
    if function := _LAMBDA.match(bare, position):
        position, arguments = function.end(), function[1] or function[2]
    end, trailing = _definitions(bare, position)
    if sum(not each.squared for each in (*leading, *trailing)) > MAX_CONSTANTS:
        raise InputError(
            f"The polynomial is past the limit of {MAX_CONSTANTS} constants. Put numbers for some."
        )
    every, listed = _split(arguments), _split(arguments.replace(r"\;", " ").partition(";")[0])
    listed = listed if len(listed) > 1 else ()
    return Outline(
        text, bare, slice(start, position), slice(position, end), name, every, listed, (*leading, *trailing)
    )


def is_homogenized(text: str) -> bool:
    return bool(_CONSENT.search(text))


def homogenized(text: str) -> str:
    return text if is_homogenized(text) else f"{text} # homogenize"


def no_number(parts: Outline, definition: Definition) -> InputError:
    remedy = "Give one polynomial, and for each constant a number such as -0.25, 1e-3 or 1/8, with no unit."
    if re.fullmatch(r"[-+]?\d++,\d++", definition.value):
        remedy = "Write decimals with a point, as in 0.5."
    elif "=" in definition.value:
        remedy = "Put each constant on a line of its own, or after a semicolon."
    return InputError(
        f"{quoted(definition.name)} is set to {quoted(definition.value)} at "
        f"{place(parts.bare, definition.start + 1)}, which is no finite number. {remedy}"
    )


def _split(arguments: str) -> tuple[str, ...]:
    parts = (part.removesuffix(r"\right").strip(" _") for part in re.split("[,;]", arguments))
    return tuple(filter(None, parts))


def _after_opening(text: str, position: int) -> int:
    return opening.end() if (opening := _OPENING.match(text, position)) else position


def _end(text: str, end: int, closing: re.Pattern[str]) -> int:
    """Where a part ends, without the punctuation and the layout that follow it."""
    end = len(text[:end].rstrip(_WRAPPING))
    for _ in range(3 if closing is _BODY_END else 8):
        if found := closing.search(text, max(0, end - 40), end):
            end = len(text[: found.start()].rstrip(_WRAPPING))
    return end


def _definitions(text: str, position: int) -> tuple[int, list[Definition]]:
    """Where the body ends, and the definitions after it. Each is found by its "="."""
    sides, ends = list[re.Match[str]](), list[int]()
    while (equals := text.find("=", position)) >= 0 and len(sides) <= MAX_CONSTANTS + 1:
        side = _DEFINED.search(text, max(position, equals - _LONGEST_LEFT_SIDE), equals + 1)
        end = _end(text, side.start(), _PART_END) if side else 0
        if not side or not _SEPARATOR.search(text, end, side.start()):
            break
        sides.append(side)
        ends.append(end)
        position = side.end()
    ends.append(_end(text, len(text), _PART_END if sides else _BODY_END))
    definitions = []
    for side, end in zip(sides, ends[1:], strict=True):
        value = text[side.end() : end].lstrip(" \t\n&")
        start = max(end - len(value), side.end())
        definitions.append(Definition(side["name"], value, start, bool(side["squared"])))
    return ends[0], definitions
