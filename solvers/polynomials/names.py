"""How a name may be spelt. K1, K_1, K_{1} and K₁ are one name, and so are α, alpha and \\alpha."""

import re
import unicodedata

from solvers.basics.text import SUBSCRIPTS, TO_DIGITS

GREEK = (
    "alpha|beta|gamma|delta|epsilon|zeta|eta|theta|kappa|lambda|lamda|mu|nu|xi|rho|sigma|tau|phi|chi|psi|omega"
)
# These letters are always coordinates, in this order.
AXES = tuple("xyzXYZ")
_WORD = r"\\[A-Za-z]{2,10}+|[A-Za-zΑ-Ωα-ορ-ω][A-Za-zΑ-Ωα-ορ-ωₐ-ₜᵢ-ᵥ]{0,29}+"
_SUBSCRIPT = (
    rf"[0-9{SUBSCRIPTS}]{{1,9}}+|_[0-9]{{1,9}}+|_[A-Za-z][A-Za-z0-9]{{0,19}}+|_\{{[A-Za-z0-9]{{1,20}}\}}"
)
NAME = re.compile(rf"(?P<word>{_WORD})(?P<subscript>{_SUBSCRIPT})?")
FUNCTIONS = "sin|cos|tan|exp|log|abs|max|min"
_RESERVED = re.compile(rf"\\?(?i:pi|sqrt|cbrt|{FUNCTIONS})|\\(?:[dtc]?frac|cdot|times|left|right|q?quad)")
_GREEK_WORD = re.compile(rf"\\?(?:var)?({GREEK})")
_LOWERED = str.maketrans("0123456789aehijklmnoprstuvx", SUBSCRIPTS + "ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ")


def is_name(text: str) -> bool:
    match = NAME.fullmatch(text)
    return bool(match and not _RESERVED.fullmatch(match["word"]))


def greek_letter(word: str) -> str:
    """The α of "alpha". Any other word stays as it is."""
    if match := _GREEK_WORD.fullmatch(word):
        return unicodedata.lookup(f"greek small letter {match[1].replace('lambda', 'lamda')}")
    return word


def split_name(name: str) -> tuple[str, str]:
    """The word and the subscript, each in its plain spelling."""
    match = NAME.fullmatch(name)
    if not match:
        return name, ""
    return greek_letter(match["word"]), (match["subscript"] or "").strip("_{}").translate(TO_DIGITS)


def plain_name(name: str) -> str:
    """What all spellings of a name share: K1, α or K_u."""
    word, subscript = split_name(name)
    return word + (subscript if subscript.isdigit() or not subscript else f"_{subscript}")


def typeset_name(name: str) -> str:
    """For the eye: K₁, α or Kᵤ. Unicode cannot lower every letter, so K_eff stays as it is."""
    word, subscript = split_name(name)
    return (
        word + subscript.translate(_LOWERED) if set(map(ord, subscript)) <= set(_LOWERED) else plain_name(name)
    )


def spellings(name: str) -> str:
    """A regular expression for the name, however it is spelt."""
    word, subscript = split_name(name)
    pattern = "|".join(
        [re.escape(word), *(rf"\\?(?:var)?{each}" for each in GREEK.split("|") if greek_letter(each) == word)]
    )
    endings = [f"_{subscript}", rf"_\{{{subscript}\}}"] if subscript else [""]
    if subscript.isdigit():
        endings += [subscript, subscript.translate(_LOWERED)]
    return rf"(?:{pattern})(?:{'|'.join(endings)})(?![0-9_{SUBSCRIPTS}])"
