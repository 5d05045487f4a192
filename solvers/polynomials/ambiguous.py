"""Other readings of a polynomial. Each is proposed as a text that says it outright."""

import re
from collections import Counter
from itertools import pairwise

from solvers.basics.ambiguity import Alternative, Ambiguity
from solvers.basics.errors import listed, quoted
from solvers.basics.limits import MAX_CONSTANTS
from solvers.polynomials.constants import assignments
from solvers.polynomials.homogeneous import Roles
from solvers.polynomials.letters import Letters, read_letters
from solvers.polynomials.names import AXES, FUNCTIONS, NAME, greek_letter, is_name
from solvers.polynomials.outline import NO_VALUE, Outline
from solvers.polynomials.variables import RADII, Symbol, consecutive, symbol

# A letter that is more likely something else than a constant: a fourth coordinate, or the radius.
_UNLIKELY_CONSTANTS = ("w", "W", *RADII)
_IMAGINARY = ("i", "I", "j")
# "[2]" or "[3-5]" straight after a factor, or "(2)" at the very end.
_REFERENCE = re.compile(r"(?<=[\w)}]) ?(?P<mark>\[\d{1,3}(?:-\d{1,3})?\](?:\[\d{1,3}\])*+|\(\d{1,3}\)\Z)")

Proposal = tuple[str, Alternative]


def ambiguity_of(parts: Outline, letters: Letters, roles: Roles, told: int | None) -> Ambiguity | None:
    """For a text that was read with these `roles`. A dimension that was `told` settles its letters."""
    if found := _reference(parts, letters):
        return found
    open_letters = [each for each in roles.axes if each.is_other and each not in letters.listed]
    open_letters = [each for each in open_letters if each in letters.symbols]
    if told is not None or not open_letters:
        return None
    has_axes = any(not each.is_other for each in roles.axes)
    # A head that lists the coordinates leaves the other letters out. So, nearly, does a list of constants.
    has_head = sum(each in letters.symbols or not each.is_other for each in letters.listed) >= 2
    constants = [
        each
        for each in open_letters
        if has_head or (has_axes and each.letter not in "wW" and (each in roles.linear or letters.constants))
    ]
    no_coordinates = [each for each in letters.symbols if each in constants or each not in roles.axes]
    radius = as_radius(parts, letters, no_coordinates) if roles.even & set(open_letters) else None
    constants = [each for each in constants if not (radius and each in roles.even)]
    proposals = [each for each in (as_names(parts, letters), radius, _as_constants(parts, constants)) if each]
    if not proposals:
        return None
    names = _coordinates(roles)
    taken = Alternative(
        f"a polynomial in the coordinates {listed(names, limit=12)}",
        text=parts.with_head(names),
        advice=f"begin with {_head(names)}",
    )
    return Ambiguity(" ".join(problem for problem, _ in proposals), (taken, *(each for _, each in proposals)))


def as_names(parts: Outline, letters: Letters) -> Proposal | None:
    """Where one letter stands before every x, y and z, and nowhere else, as in mx, my and mz."""
    tokens = letters.tokens
    pairs = Counter(
        (first.letter, second.letter)
        for first, second in pairwise(tokens)
        if second.letter in AXES and not second.subscript and len(first.text) == 1
        if first.position + 1 == second.position and first.letter not in (*AXES, "", *letters.constants)
    )
    prefixes, count = {first for first, _ in pairs}, pairs.total()
    if len(prefixes) != 1 or len(pairs) < 2:
        return None
    (prefix,) = prefixes
    if any(sum(token.letter in group for token in tokens) != count for group in (AXES, (prefix,))):
        return None
    names = [prefix + axis for axis in ("xyz" if next(iter(pairs))[1].islower() else "XYZ")]
    label = f"a polynomial in the coordinates {listed(names)}"
    problem = f"{quoted(names[0])} may be one name, or the product of {prefix} and {names[0][1]}."
    return problem, Alternative(label, text=parts.with_head(names), advice=f"begin with {_head(names)}")


def as_radius(parts: Outline, letters: Letters, constants: list[Symbol]) -> Proposal | None:
    """Where r stands beside x, y and z or x1, x2, …, and any further letter is w or one of the `constants`."""
    others = [each for each in letters.symbols if each.is_other and each not in constants]
    radii = [each for each in letters.symbols if str(each) in RADII]
    usual = [each for each in letters.symbols if not each.is_other]
    fourth = [str(each) for each in others if each not in radii]
    if len(radii) != 1 or not usual or letters.radius or fourth not in ([], ["w"]):
        return None
    if usual[0].subscript < 0:
        names = list("xyz" if usual[0].letter.islower() else "XYZ")
    else:
        first = min(1, *(each.subscript for each in usual))
        last = max(first + 2, *(each.subscript for each in usual))
        names = [f"{usual[0].letter}{index}" for index in range(first, min(last, 1_000) + 1)]
    (radius,) = radii
    problem, label = (
        f"{quoted(radius)} may be a coordinate, or the radius.",
        f"a polynomial with the radius {radius}",
    )
    if names[0] in AXES and {*letters.symbols} - {*usual} == {Symbol("r")}:
        return problem, Alternative(label, text=parts.with_head(names), advice=f"begin with {_head(names)}")
    definition = f"{radius}^2 = " + " + ".join(f"{name}^2" for name in (*names, *fourth))
    advice = f"add {quoted('; ' + definition, 60)}"
    return problem, Alternative(label, text=f"{parts.text.rstrip()}\n{definition}", advice=advice)


def possible_constants(parts: Outline) -> list[list[str]]:
    """For a text that cannot be read as it is: lists of names that may be constants, the likelier first."""
    words = dict.fromkeys(filter(None, map(_word, NAME.finditer(parts.bare[parts.body]))))
    letters = read_letters(parts, tuple(words)[:MAX_CONSTANTS])
    coordinates = {each.letter for each in letters.symbols if each.letter in AXES}
    if not coordinates and len(letters.listed) < 2:  # As in K1 α1^2 + K2 α2^2: the commonest indexed letter.
        indexed = Counter(token.letter for token in letters.tokens if token.subscript)
        coordinates = {letter for letter, _ in indexed.most_common(1)}
        if sum(each.letter in coordinates for each in letters.symbols) < 2:
            return []
    fixed = {*letters.listed, *((letters.radius.letter, *letters.radius.coordinates) if letters.radius else ())}
    unknown = {each for each in letters.symbols if each.letter not in coordinates and each not in fixed}
    written = {symbol(token): token for token in letters.tokens if token.letter and symbol(token) in unknown}
    names = [token.text if is_name(token.text) else str(each) for each, token in written.items()]
    if len(names) == 1 and names[0] in _IMAGINARY:
        return []
    likely = [name for name in names if name not in _UNLIKELY_CONSTANTS]
    room = MAX_CONSTANTS - len(letters.constants)
    return [each for each in ([likely, names] if likely != names else [names]) if 0 < len(each) <= room]


def is_word(name: str) -> bool:
    """Whether the letters are too many or too mixed to be taken for a product, as are Keff and Ku."""
    if (
        not (name.isalpha() and name.isascii())
        or greek_letter(name) != name
        or re.search(FUNCTIONS, name, re.I)
    ):
        return False
    others = [letter for letter in name if letter not in AXES]
    return len({letter.isupper() for letter in others}) > 1 or (len(others) > 2 and not consecutive(others))


def _word(match: re.Match[str]) -> str:
    """What the tokens would cut into letters or refuse, such as Keff and K_u."""
    subscript = (match["subscript"] or "").strip("_{}")
    has_letters = subscript[:1].isalpha() and subscript not in AXES
    return match[0] if is_name(match[0]) and (has_letters or is_word(match["word"])) else ""


def _as_constants(parts: Outline, constants: list[Symbol]) -> Proposal | None:
    if not 0 < len(constants) <= MAX_CONSTANTS - len(parts.definitions):
        return None
    names = list(map(str, constants))
    marked = listed([quoted(name) for name in names], limit=12)
    if len(names) == 1:
        problem, label, give = "a coordinate, or a constant", "the constant", "give its value"
    else:
        problem, label, give = "coordinates, or constants", "the constants", "give their values"
    return f"{marked} may be {problem}.", Alternative(
        f"a polynomial with {label} {listed(names, limit=12)}",
        text=parts.with_values(dict.fromkeys(names, NO_VALUE)),
        advice=f"{give} after the polynomial, as in {assignments(dict.fromkeys(names, '1'))}",
    )


def _reference(parts: Outline, letters: Letters) -> Ambiguity | None:
    """A page's footnote, copied with the formula, multiplies the term before it."""
    opens = {
        token.position - 1
        for before, token in pairwise(letters.tokens)
        if token.kind == "open" and before.kind in ("variable", "raised", "number", "close")
    }
    marks = _REFERENCE.finditer(parts.bare, parts.body.start, parts.body.stop)
    found = next((each for each in marks if each.start("mark") in opens and each["mark"][1:-1] != "1"), None)
    if not found:
        return None
    before, mark, after = parts.text[: found.start()], found["mark"], parts.text[found.end() :]
    return Ambiguity(
        f"{quoted(mark)} may be a factor, or the number of a footnote or an equation.",
        (
            Alternative(
                f"a product with the factor {mark}", text=f"{before}*{mark}{after}", advice="put * before it"
            ),
            Alternative(f"the polynomial without {mark}", text=before + after, advice="remove it"),
        ),
    )


def _coordinates(roles: Roles) -> list[str]:
    """The head that gives each letter the axis that it has."""
    names = {axis: str(each) for each, axis in roles.axes.items()}
    if plain := [name for name in names.values() if name in AXES]:
        first_other = min(axis for each, axis in roles.axes.items() if each.is_other)
        names |= dict(enumerate(("xyz" if plain[0].islower() else "XYZ")[:first_other]))
    return [names[axis] for axis in sorted(names)]


def _head(names: list[str]) -> str:
    return quoted(f"f({','.join(names)}) =", 80)
