"""Which names a word of a formula holds: Hg is H and g, and x_k is x."""

import re
from collections.abc import Collection

from solvers.basics.errors import quoted
from solvers.methods.formula_tokens import FormulaError, Token, fault
from solvers.methods.formula_words import FUNCTIONS, QUANTITIES, TEXTBOOK_FUNCTIONS, TEXTBOOK_QUANTITIES

_INDEX = re.compile(r"_(?P<before>[kntij]-1|old|prev|0)|_(?P<now>[kntij](?![+-]))|(?P<first>₀)|_[kntij][+-]\d")
_HINTS = {
    "λ": "For the estimate of λ, write mu. For a number of your own, begin with λ = 0.1;",
    "U": "For U (UᵀSU)⁻¹ Uᵀb, write tangent_solve(S, b).",
}


def split(word: Token, defined: Collection[str]) -> list[tuple[Token, str | None]]:
    """The names, each with the iterate that its index speaks of: "now", "before", or None if it has none.

    The longest name wins. A textbook's names and indexes count only in a word that makes no sense without them.
    """
    basic = [*QUANTITIES, *FUNCTIONS, *defined]
    every = [*basic, *TEXTBOOK_QUANTITIES, *TEXTBOOK_FUNCTIONS]
    if factors := _split(word, basic, indexed=False) or _split(word, every, indexed=True):
        return factors
    remedy = (
        "Give it a value first, as in α = 0.5; or use x, v, g, u, y, mu, m, M, H, A and I, "
        f"and the functions {', '.join(FUNCTIONS)} and inv."
    )
    hint = _HINTS.get(word.text[0], remedy)
    raise fault(f"{quoted(word.text)} is not known", hint, word.start, word.end)


def other_iterate(token: Token) -> FormulaError:
    remedy = "A step sees one point, so write it as in x_{k+1} = x_k + u_k."
    return fault(f"{quoted(token.text)} belongs to another iterate", remedy, token.start, token.end)


def _split(word: Token, names: list[str], indexed: bool) -> list[tuple[Token, str | None]]:
    factors: list[tuple[Token, str | None]] = []
    done = 0
    while done < len(word.text):
        name = max((name for name in names if word.text.startswith(name, done)), key=len, default="")
        if not name:
            return []
        start, done, iterate = min(word.start + done, word.end), done + len(name), None
        if indexed and (index := _INDEX.match(word.text, done)):
            if not index.lastgroup:
                raise other_iterate(word)
            done, iterate = index.end(), "now" if index["now"] else "before"
        end = word.end if done == len(word.text) else min(word.start + done, word.end)
        factors.append((Token("name", name, start, end, "" if factors else word.gap), iterate))
    return factors
