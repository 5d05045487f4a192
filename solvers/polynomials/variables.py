"""Which letters of a polynomial are variables rather than words, and which coordinate each one is."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from solvers.basics.errors import InputError, listed, quoted, whole_number
from solvers.basics.limits import MIN_ORDER, check_shape
from solvers.polynomials.names import AXES, FUNCTIONS
from solvers.polynomials.terms import variable_names
from solvers.polynomials.tokens import Token, place

_DEFAULT_DIMENSION = 3
RADII = ("r", "R", "ρ")
_FUNCTION = re.compile(rf"{FUNCTIONS}|^(?:ln|lg|re|im)\W*[(\[\w]|^na\b", re.IGNORECASE)
_CALL = re.compile(r"[(\[][A-Za-z][)\]]")
# An equation's number at a line's end, or a factor on a line of its own.
_STRAY_NUMBER = re.compile(
    r"(?<=[\w})])(?<!\\cdot)(?<!\\times)(?<![Ss]qrt) ++(\((?!1\))[\d.]++\)) *+$"
    r"|\A\s*+([-+\d.e/^]++ ?[*×]) *+\n\s*+(?![(\[])",
    re.MULTILINE,
)
_SECOND_COPY = re.compile(r"[A-Za-z)] ?[\d²³⁴-⁹]{0,2}\s{0,2}(?<!\\cdot )(?<!\\times )\{(?=\\displaystyle)")
_EXPONENTS_ABOVE = re.compile(r"\s*+\d++(?: ++\d++)++ *+\n[^\n]{0,20}?[A-Za-z]")


class Symbol(NamedTuple):
    """A letter with its index, or with −1 if it has none."""

    letter: str
    subscript: int = -1

    def __str__(self) -> str:
        return self.letter + (str(self.subscript) if self.subscript >= 0 else "")

    @property
    def is_other(self) -> bool:
        """Whether it is a plain letter other than x, y and z. Only such a letter can be a parameter."""
        return self.subscript < 0 and self.letter not in AXES


class MixedStyles(InputError):
    """Indexed letters stand beside plain ones, so they are not all coordinates."""


def symbol(token: Token) -> Symbol:
    if len(token.subscript) > 9:
        raise InputError(f"{quoted(token.text)} is past the limit of 5 million unique entries. Renumber it.")
    return Symbol(token.letter, int(token.subscript or -1))


def check_no_words(text: str, tokens: list[Token], name: str, declared: set[str]) -> None:
    """Letters side by side are a product, as in 3abc, unless they are more likely a word or a function.

    The head has the `name`. The `declared` letters are its arguments and the constants.
    """
    runs = [(run, [token.letter for token in run if token.letter not in AXES]) for run in _runs(tokens)]
    known = declared.union(*(others for _, others in runs if len(others) <= 2))
    bare = not declared and all(token.kind in ("variable", "end") for token in tokens)
    for run, others in runs:
        if not others:
            continue
        start, end = run[0].position - 1, run[-1].position - 1 + len(run[-1].text)
        word, after = "".join(token.letter for token in run), text[end : end + 3]
        if _FUNCTION.search(word + after[:2].rstrip("+-*/^ ") * (len(word) == 2)) or (
            run[-1].letter not in AXES and not run[-1].subscript and _CALL.match(after)
        ):
            fault = "Functions are not read, apart from roots of numbers."
        elif (
            (bare and len(run) > 1)
            or len(set(others)) < len(others)
            or len({letter.isupper() for letter in set(others) - declared}) > 1
            or (len(set(others) - known) > 1 and not consecutive(others))
        ):
            fault = "If these letters are a product, put * between them. Start a title with #."
        else:
            continue
        raise InputError(
            f"The polynomial has the word {quoted(text[start:end])} at {place(text, start + 1)}. {fault}"
        )
    if len(name) > 1 and known and not declared and consecutive(known | set(name)):
        raise InputError(f"The polynomial has {quoted(name + ' =')}. Give μ alone, not an equation.")


def _runs(tokens: list[Token]) -> Iterator[list[Token]]:
    run: list[Token] = []
    for token in tokens:
        joined = run and len(run[-1].text) == 1 and run[-1].position + 1 == token.position
        is_letter = len(token.letter) == 1 and token.letter.isascii()
        if run and not (joined and is_letter):
            yield run
            run = []
        if is_letter:
            run.append(token)


def consecutive(letters: Iterable[str]) -> bool:
    codes = set(map(ord, letters))
    return max(codes) - min(codes) == len(codes) - 1


def check_no_stray_part(text: str) -> None:
    """Refuse what is often copied with a formula, and would silently multiply its nearest term."""
    if stray := _STRAY_NUMBER.search(text):
        raise InputError(
            f"The polynomial has {quoted(stray[1] or stray[2])} set apart at {place(text, stray.start() + 2)}. "
            "Remove an equation's number, and put brackets around all that a factor multiplies."
        )
    if twice := _SECOND_COPY.search(text):
        raise InputError(
            f"The formula stands twice, as it does when copied from Wikipedia: again at "
            f"{place(text, twice.end())}. Keep only the part from “{{\\displaystyle” on."
        )
    if _EXPONENTS_ABOVE.match(text):
        raise InputError(
            "The exponents stand on a line of their own, as in a pretty-printed formula. "
            "Print it on one line, with powers such as x^3."
        )


def check_no_lost_exponent(tokens: list[Token]) -> None:
    """Copied from a page, x₁²x₂ becomes "x21x2", or from some programs "x12x2"."""
    used = {symbol(token).subscript for token in tokens if token.subscript}
    long = [(token, tokens[at + 1]) for at, token in enumerate(tokens) if len(token.subscript) > 1]
    if not long or 2 * len(used) >= max(used):
        return
    typed = any(token.kind in ("times", "power", "raised") for token in tokens)
    for token, following in long:
        if len(token.text) != 3 or following.kind in ("power", "raised"):
            return
        if max(token.subscript) < "2" or (typed and (token.subscript[0] < "2" or token.subscript[1] == "0")):
            return
    token = long[0][0]
    power, index = list(token.subscript)[:: 1 if token.subscript[0] >= "2" else -1]
    raise InputError(
        f"{quoted(token.text)} may be {token.letter}{index}^{power} with its exponent lost in copying, as "
        "most of "
        f"the {max(used)} variables are unused. Write powers with ^, or give the dimension if it is meant."
    )


def check_one_style(symbols: Sequence[Symbol]) -> None:
    """Refuse a mixture such as x2 and y, which usually comes of a lost superscript."""
    indexed = [each for each in symbols if each.subscript >= 0]
    usual = [each for each in symbols if not each.is_other]
    for first, second in pairwise(usual):
        plain = (
            first.subscript < 0 and second.subscript < 0 and first.letter.isupper() == second.letter.isupper()
        )
        if not plain and (first.letter != second.letter or min(first.subscript, second.subscript) < 0):
            raise _mixed(first, second)
    for other in symbols:
        if indexed and other.is_other and (other.letter == indexed[0].letter or min(indexed).subscript > 1):
            raise _mixed(indexed[0], other)


def _mixed(first: Symbol, second: Symbol) -> InputError:
    return MixedStyles(
        f"The polynomial mixes the variables {quoted(first)} and {quoted(second)}. "
        "Use either plain letters or one letter with indices, and write a power as y^3."
    )


def coordinates(
    used: Sequence[Symbol], declared: Sequence[Symbol], told: int | None
) -> tuple[dict[Symbol, int], int]:
    """Each variable's axis, from 0, and the dimension."""
    letter = next((each.letter for each in used if each.subscript >= 0), None)
    others = [each for each in used if each.is_other]
    # A declaration that leaves out a variable, as in "f(v) = x^3", names something else.
    listed_too = list(declared) if others and set(others) <= set(declared) else []
    indexed = [each for each in (*used, *declared) if each.subscript >= 0 and letter in (None, each.letter)]
    first = min([1, *(each.subscript for each in indexed)])
    axes = {each: each.subscript - first for each in indexed}
    if letter is None:
        axes |= {each: AXES.index(each.letter) % 3 for each in (*used, *listed_too) if each.letter in AXES}
    start = max(axes.values(), default=-1) + 1
    if listed_too:
        others = [each for each in dict.fromkeys(listed_too) if each.is_other]
    elif axes and letter is None and [each.letter for each in others] in (["w"], ["W"]):
        start = 3
    else:
        others.sort(key=lambda each: (start != 3 or each.letter not in "wW", each.letter.lower(), each.letter))
    axes |= {each: start + offset for offset, each in enumerate(others)}
    return axes, _dimension(axes, used, told)


def named_coordinates(
    used: Sequence[Symbol], head: Sequence[Symbol], told: int | None
) -> tuple[dict[Symbol, int], int]:
    """As `coordinates`, where the head lists them all in their order."""
    axes = {each: axis for axis, each in enumerate(head)}
    for each in used:
        if each not in axes:
            raise InputError(f"The polynomial uses {quoted(each)}, which its head does not list. Add it there.")
    return axes, _dimension(axes, used, told)


def _dimension(axes: dict[Symbol, int], used: Sequence[Symbol], told: int | None) -> int:
    if told is None:
        return check_shape(MIN_ORDER, max(_DEFAULT_DIMENSION, max(axes.values(), default=0) + 1))[1]
    _, dimension = check_shape(MIN_ORDER, whole_number(told, "dimension"))
    for each in used:
        if axes[each] >= dimension:
            raise InputError(
                f"The polynomial uses {quoted(each)}, but the dimension is {dimension}. "
                "Raise the dimension, or leave it out."
            )
    return dimension


def renaming_notes(axes: dict[Symbol, int], dimension: int) -> tuple[str, ...]:
    """Which letter became which, unless they are x, y, z or x1, x2, … in their usual places."""
    usual = (
        each.letter in AXES if each.subscript < 0 else str(each).lower() == f"x{axis + 1}"
        for each, axis in axes.items()
    )
    if all(usual):
        return ()
    names = variable_names(dimension)
    changes = [
        f"{each} → {names[axes[each]]}" for each in sorted(axes, key=axes.__getitem__) if axes[each] < dimension
    ]
    return (f"The variables were taken as {listed(changes, limit=26)}.",)
