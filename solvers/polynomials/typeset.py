"""A polynomial as it was written, but set for the eye: x⁴ − 3x²y² for "x**4 - 3*x**2*y**2"."""

import re
from collections.abc import Sequence

from solvers.basics.text import SUPERSCRIPTS
from solvers.polynomials.names import typeset_name
from solvers.polynomials.tokens import Token
from solvers.polynomials.variables import symbol

_RAISED = str.maketrans("0123456789−-+kmnp", SUPERSCRIPTS + "⁻⁻⁺ᵏᵐⁿᵖ", " ")
# An exponent that is more than a number, such as n or (n − 1).
_EXPONENT = re.compile(r"\^(?:([kmnp])(?![₀-₉])|\(([−+ 0-9kmnp]+)\))")
# A divisor, a root or a power of ten, which the next factor would seem to be part of.
_OPEN_ENDED = re.compile(r"(?:[/√∛∜]|\de-?)[\w.]+$")
_ROOT_SIGNS = {"2": "√", "3": "∛", "4": "∜"}
_MOST_TOKENS = 120


def typeset(tokens: Sequence[Token]) -> str:
    """Of tokens that have been parsed. A long polynomial is cut short."""
    shown, text, previous = _without_idle_brackets(tokens[:_MOST_TOKENS]), "", Token("open", "", 0)
    depth, fractions = 0, list[int]()  # The depth of each \frac whose line is still to come.
    for token, following in zip(shown, [*shown[1:], previous], strict=True):
        depth += (token.kind == "open") - (token.kind == "close")
        piece = _piece(previous, token, following)
        if token.kind == "frac":
            fractions.append(depth)
        elif fractions and fractions[-1] == depth and token.kind != "root":
            fractions.pop()
            piece += "/"
        text += _gap(text, previous, token) + piece
        previous = previous if token.kind == "times" and not piece else token
    text = _EXPONENT.sub(lambda found: (found[1] or found[2]).translate(_RAISED), text)
    return text + "…" * (len(tokens) > _MOST_TOKENS)


def _gap(text: str, previous: Token, token: Token) -> str:
    """What keeps two factors apart: 1/3 x is not 1/(3x), and a word is not a product."""
    if token.kind not in ("variable", "open", "root", "pi", "frac") or text.endswith("·"):
        return ""
    if token.kind == "frac" and previous.kind in ("variable", "number", "raised", "close", "pi"):
        return "·"
    is_word = (len(each.letter.rstrip("0123456789")) > 1 for each in (previous, token))
    return " " if _OPEN_ENDED.search(text) or (previous.letter and token.letter and any(is_word)) else ""


def _piece(previous: Token, token: Token, following: Token) -> str:
    match token.kind:
        case "variable":
            return typeset_name(token.text if token.text.endswith(("_x", "_y", "_z")) else str(symbol(token)))
        case "sign":
            sign = token.text.replace("-", "−")
            return sign if previous.kind in ("open", "sign", "power", "times", "over") else f" {sign} "
        case "power":
            return "" if following.text.isdigit() and following.kind == "number" else "^"
        case "number" | "raised":
            is_raised = token.kind == "raised" or (previous.kind == "power" and token.text.isdigit())
            return token.text.translate(_RAISED) if is_raised else token.text
        case "times":
            return "·" if following.kind in ("number", "sign", "frac") else ""
        case "root":
            return _ROOT_SIGNS.get(token.text, token.text.translate(_RAISED) + "√")
        case "open" | "close":
            return token.text.replace("{", "(").replace("}", ")")
    return {"over": "/", "pi": "π"}.get(token.kind, "")


def _without_idle_brackets(tokens: Sequence[Token]) -> list[Token]:
    """Those around one number or letter, as in x^{3}, sqrt(2) and \\frac{1}{8}."""
    kept: list[Token] = []
    for token in tokens:
        before = [each.kind for each in kept[-3:]]
        is_single = token.kind == "close" and before[1:] in (["open", "number"], ["open", "variable"])
        if is_single and (kept[-2].text == "{" or before[0] in ("power", "root")):
            del kept[-2]
        else:
            kept.append(token)
    return kept
