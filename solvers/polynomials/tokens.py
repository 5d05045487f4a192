"""A polynomial's text as tokens, with its many spellings reduced to one."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from solvers.basics.errors import InputError, quoted
from solvers.basics.text import SUBSCRIPTS, SUPERSCRIPTS, TO_DIGITS
from solvers.polynomials.names import GREEK, greek_letter, plain_name, spellings

_MODULE = r"(?:(?:np|numpy|math|sp|sympy)\.)?"
_LETTER = rf"\\(?:var)?(?:{GREEK})|\\\[(?i:{GREEK})\]|(?<![A-Za-z])(?:{GREEK})(?![A-Za-z])|[A-Za-zα-ορ-ω]"
_INDEX = rf"_?[0-9]+|_\{{[0-9]+\}}|\([0-9]+\)|\[[0-9]+\]|\[\[[0-9]+\]\]|[{SUBSCRIPTS}]+|_[xyz]|_\{{[xyz]\}}"
# A power may stand between a letter and its subscript, as in x^2_1.
_EARLY_POWER = rf"(?:\^[0-9]+|\^\{{[0-9]+\}}|[{SUPERSCRIPTS}]+)(?=[_{SUBSCRIPTS}])"
LAYOUT = r"left|right|q?quad|[bB]igg?[lr]?|displaystyle|nonumber|notag|(?:begin|end|label|tag)\{[^{}]{0,40}\}"
_TOKEN = re.compile(
    rf"""
      (?P<space>   \s+ | \\(?:{LAYOUT}|[,;:! ]|\\|(?=\n)) | [&~] | \.\.\.(?=[ ]*\n) )
    | (?P<number>  (?:[0-9]+\.?[0-9]* | \.[0-9]+) (?:`[0-9.]*)? (?:(?:[eE]|\*\^)[+-]?[0-9]+)? | [¼-¾⅐-⅞] )
    | (?P<sign>    [+-] )
    | (?P<power>   \.?\^ | \*\* )
    | (?P<times>   \.?\* | [·⋅∙•×∗] | \\cdot | \\times )
    | (?P<over>    \.?//? | ÷ )
    | (?P<open>    [(\[{{] )
    | (?P<close>   [)\]}}] )
    | (?P<root>    {_MODULE}(?i:sqrt|cbrt) | \\sqrt(?:\[[0-9]{{1,2}}\])? | [√∛∜] )
    | (?P<pi>      {_MODULE}(?i:pi)(?![A-Wa-w]) | \\pi | \\\[Pi\] | π )
    | (?P<variable> Subscript\[(?P<base>[A-Za-z]),[ ]*(?P<subscript>[0-9]+)\]
                  | (?P<letter>{_LETTER}) (?:(?P<early>{_EARLY_POWER})? (?P<index>{_INDEX}))? )
    | (?P<raised>  [⁻⁺]?[{SUPERSCRIPTS}]+ )
    | (?P<frac>    \\[dtc]?frac (?:[ ]*(?P<above>[0-9])[ ]*(?P<below>[0-9])?)? )
    """,
    re.VERBOSE,
)
_AS_DIGITS = TO_DIGITS | str.maketrans("xyz", "123")
_ROOTS = {"∛": "3", "∜": "4", "cbrt": "3"}


class Token(NamedTuple):
    """`text` is as written, but for a number, and for a root, where it is the root's degree."""

    kind: str
    text: str
    position: int
    starts_line: bool = False
    letter: str = ""
    subscript: str = ""


def scan(text: str, position: int = 0, names: Sequence[str] = ()) -> list[Token]:
    """The tokens of an expression with nothing around it, the last of kind "end".

    Each of the `names` is one variable, however many letters it has, and has its plain name as its `letter`.
    """
    names = sorted(map(plain_name, names), key=len, reverse=True)
    known = re.compile("|".join(f"({spellings(name)})" for name in names)) if names else None
    tokens, starts_line = list[Token](), False
    while position < len(text):
        match, named = _TOKEN.match(text, position), known and known.match(text, position)
        if named and (not match or named.end() >= match.end()):
            tokens.append(
                Token("variable", named[0], position + 1, starts_line, names[(named.lastindex or 1) - 1])
            )
            match, starts_line = named, False
        elif not match:
            raise _unknown(text, position)
        elif match.lastgroup == "space":
            starts_line = starts_line or "\n" in match[0] or match[0] == "\\\\"
        else:
            tokens += _tokens(match, starts_line)
            starts_line = False
        position = match.end()
    return [*tokens, Token("end", "", len(text) + 1)]


def as_variable(text: str) -> Token | None:
    """The token, if the text is one letter with or without an index."""
    match = _TOKEN.fullmatch(text)
    return _tokens(match, False)[0] if match and match.lastgroup == "variable" else None


def _tokens(match: re.Match[str], starts_line: bool) -> list[Token]:
    kind, text, position = match.lastgroup or "", match[0], match.start() + 1
    if kind == "variable":
        letter, index = _letter(match["letter"] or match["base"]), match["index"] or match["subscript"]
        variable = Token(kind, text, position, starts_line, letter, _digits(index) if index else "")
        return [variable, Token("raised", _digits(match["early"]), position)] if match["early"] else [variable]
    if kind == "frac":
        digits = [Token("number", digit, position) for digit in match.group("above", "below") if digit]
        return [Token(kind, text, position, starts_line), *digits]
    if kind == "raised":
        text = text.translate(TO_DIGITS)
    elif kind == "root":
        text = re.sub("[^0-9]", "", text) or _ROOTS.get(text[-4:].lower(), "2")
    elif kind == "number" and not text.isascii():
        text = unicodedata.normalize("NFKC", text).replace("⁄", "/")
    elif kind == "number" and not text.isdigit():
        text = re.sub("`[0-9.]*", "", text).replace("*^", "e")  # Mathematica's precision and exponent
    return [Token(kind, text, position, starts_line)]


def _digits(text: str) -> str:
    return text if text.isascii() and text.isdigit() else re.sub("[^0-9]", "", text.translate(_AS_DIGITS))


def _letter(text: str) -> str:
    return text if len(text) == 1 else greek_letter(text.strip("\\[]").lower())


def _unknown(text: str, position: int) -> InputError:
    while position and text[position] == "_" and text[position - 1].isalnum():
        position -= 1
    word = re.match(r"\\?\w+|.", text[position : position + 50], re.DOTALL)
    found = word[0] if word else ""
    if found == ",":
        remedy = "Write decimals with a point, as in 0.5."
    elif found == "=":
        remedy = "Give μ alone, not an equation."
    else:
        remedy = "Use numbers, roots, brackets, + - * / ^ and variables such as x, y, z or x1, x2, …"
    return InputError(f"The polynomial has {quoted(found)} at {place(text, position + 1)}. {remedy}")


def place(text: str, position: int) -> str:
    """Where the character at this position, counted from 1, stands."""
    if "\n" not in text.strip():
        return f"character {position:,}"
    before = text[: position - 1].split("\n")
    return f"line {len(before):,}, character {len(before[-1]) + 1:,}"
