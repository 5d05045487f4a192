"""A step's formula as tokens, and the error that points at a part of it."""

import re
import unicodedata
from typing import NamedTuple

from solvers.basics.errors import InputError, quoted
from solvers.basics.text import SUBSCRIPTS, SUPERSCRIPTS, TO_DIGITS, tidy

_GREEK = {
    unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda"): letter
    for letter in "αβγδεηθλμρστω"
}
_WORD = rf"""(?: [A-Za-zΑ-Ωα-ω] [A-Za-zΑ-Ωα-ω0-9_{SUBSCRIPTS}\u0300-\u036f]*
               | \\(?:{"|".join(_GREEK)}) (?:_[A-Za-z0-9]*)? )"""
_COUNT = r"(?: [kntij] (?: \s*[+-]\s*[0-9] )? | \s*(?:new|old|next) )"
_T = r"(?: [T⊤⊺] | \\top | \\intercal )"
_TRANSPOSED = rf"(?: \.?['′] | \.T | ⁻?[ᵀᵗ⊤⊺] | \^\s* (?: -?{_T} | t\b | [{{(] -?\s*(?:{_T}|t) [}})] ) )"
_INDEX = rf"""(?: (?<=_) [{{(] [A-Za-z0-9\s+-]+ [}})]                   # x_{{k+1}}, x_(new)
                | [ₖₙₜᵢⱼₚ] (?:[₊₋][{SUBSCRIPTS}])? | ₊                    # xₖ₊₁
                | \^ (?: \({_COUNT}\) | \{{\({_COUNT}\)\}} )            # x^(k), H^{{(k+1)}}
                | (?<=[xvguy])(?<!mu) \^ (?: k | \{{{_COUNT}\}} )       # x^k, where it can be no power
                | ⁽?[ᵏⁿ] (?:[⁺⁻]¹)? ⁾ | (?<=[xvgy]) ᵏ (?:[⁺⁻]¹)?        # x⁽ᵏ⁾
              )"""
_X = r"\s* x (?: _[kn] | _\{[kn]\} | [ₖₙ] )? \s*"
_CONTRACTED = rf"""
      T {_X} (?: \^[{{(] m (?:\s*-\s*[12])? [}})] | \^m(?!\s*-\s*[12]) | ᵐ(?:⁻[¹²])? )  # T x^(m-1)
    | T\( (?:\s*I\s*,){{0,2}} {_X} ,\s* (?:…|\.\.\.) \s*, {_X} \)                     # T(I, x, …, x)
    """
_TOKEN = rf"""
      (?P<space>      \s+ | \#.* | \.(?=[\s$]*\Z) | \$ | \\[,;!] | \\(?:left|right|quad)\b )
    | (?P<number>     (?:[0-9]+\.?[0-9]* | \.[0-9]+) (?:[eE][+-]?[0-9]+)? | [¼-¾⅐-⅞] )
    | (?P<contracted> {_CONTRACTED} )
    | (?P<word>       {_WORD} (?P<index>{_INDEX})? )
    | (?P<transposed> {_TRANSPOSED} )
    | (?P<raised>     ⁻?[{SUPERSCRIPTS}]+ )
    | (?P<mark>       ⁺ )
    | (?P<power>      \^ | \*\* )
    | (?P<equals>     => | :?= | [≔←⟵⇐↦⟼→∝] | -> | (?<![_^])[+-]= | \\(?:leftarrow|gets|mapsto|propto)\b )
    | (?P<times>      [*∗×] | \\times\b )
    | (?P<dot>        [·⋅∙•] | \\cdot\b )
    | (?P<matmul>     @ )
    | (?P<outer>      ⊗ )
    | (?P<over>       [/÷] )
    | (?P<fraction>   \\frac\b )
    | (?P<root>       √ | \\sqrt\b )
    | (?P<bar>        (?: [|‖∥ǁ] | \\\| | \\[lr]Vert ) (?: _2 | _\{{2\}} | ₂ )? )
    | (?P<under>      \\ )
    | (?P<sign>       [+-] )
    | (?P<open>       [(\[{{⟨] )
    | (?P<close>      [)\]}}⟩] )
    | (?P<relation>   [<>]=? | [≤≥] )
    | (?P<comma>      , )
    | (?P<semicolon>  ; )
    """
_PATTERNS = {
    True: re.compile(_TOKEN, re.VERBOSE),
    False: re.compile(_TOKEN.replace(_INDEX, "(?!)"), re.VERBOSE),
}
# <a, b> is an inner product, since no function takes two conditions.
_SIDE = r"(?:[^<>(),;=]|\([^<>()]*\))+"
_ANGLES = re.compile(f"<({_SIDE},{_SIDE})>")
# Of each of these only the group counts: a letter in one of TeX's fonts, and the inverse in U H_p⁻¹ Uᵀ.
_WRAPPED = re.compile(
    rf"""\\(?:math[a-z]+|text|bm|boldsymbol|operatorname)\{{ (\w+) \}}
       | U\s* ( H(?:_p|_\{{p\}}|ₚ) (?:⁻¹|\^-1|\^[{{(]-1[}})]) ) \s*U{_TRANSPOSED}""",
    re.VERBOSE,
)


class FormulaError(InputError):
    """A fault at `text[start:end]`. Where something is missing at the end, both are the text's length."""

    def __init__(self, message: str, start: int, end: int) -> None:
        super().__init__(message)
        self.start, self.end = start, end

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (str(self), self.start, self.end)


class Token(NamedTuple):
    """`gap` is the space before it."""

    kind: str
    text: str
    start: int
    end: int
    gap: str = ""


def fault(problem: str, remedy: str, start: int, end: int) -> FormulaError:
    return FormulaError(f"{problem}, at character {start + 1:,} of the formula. {remedy}", start, end)


def unexpected(token: Token, remedy: str) -> FormulaError:
    if not token.text:
        return FormulaError(f"The formula ends too soon. {remedy}", token.start, token.end)
    return fault(f"There is an unexpected {quoted(token.text)}", remedy, token.start, token.end)


def tokenize(text: str, indexes: bool) -> list[Token]:
    """The tokens, closed by one of kind "end". With `indexes`, x_{k+1}, xₖ₊₁ and x^(k+1) are the word x_k+1."""
    # A character at a time, so that places stay those of the text as it was typed.
    text = _ANGLES.sub(r"⟨\1⟩", "".join(map(_plain_character, text)))
    text = _WRAPPED.sub(lambda match: (match[1] or match[2]).rjust(len(match[0])), text)
    tokens, position, last = [], 0, 0
    while position < len(text):
        match = _PATTERNS[indexes].match(text, position)
        if not match or not match.lastgroup:
            stray = Token("", text[position], position, position + 1)
            raise unexpected(stray, "Use numbers, names, brackets and + - * / ^.")
        if match.lastgroup != "space":
            tokens.append(Token(match.lastgroup, _plain(match), *match.span(), text[last:position]))
            last = match.end()
        position = match.end()
    return [*tokens, Token("end", "", len(text), len(text))]


def _plain_character(character: str) -> str:
    is_styled = "MATHEMATICAL" in unicodedata.name(character, "") and character.isalpha()  # 𝐱, 𝐻
    return tidy(unicodedata.normalize("NFKC", character) if is_styled else character) or " "


def _plain(match: re.Match[str]) -> str:
    kind, text = match.lastgroup, match[0]
    if kind == "word":
        word = text.removesuffix(match["index"] or "")
        word = re.sub(r"\\([a-z]+)", lambda command: _GREEK[command[1]], word)
        index = re.sub(r"[\s^(){}]", "", tidy(unicodedata.normalize("NFKC", match["index"] or "")))
        return f"{word.removesuffix('_')}_{index}" if index else word
    if kind == "contracted":
        free_axes = text.count("I") + sum(map(int, re.findall("[12]", text.translate(TO_DIGITS))))
        return "μvM"[free_axes]
    if kind == "raised":
        return text.translate(TO_DIGITS)
    if kind == "number" and not text.isascii():
        top, bottom = unicodedata.normalize("NFKC", text).split("⁄")
        return repr(int(top) / int(bottom))
    if kind == "bar":
        return "|" if text[0] == "|" else "‖"
    return {"≤": "<=", "≥": ">="}.get(text, text)
