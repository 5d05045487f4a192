"""The ways to cut a formula into statements, of which the last gives the next point.

Some of a textbook's notation has a plainer meaning too: H(x) is a product, and a line may run on. So the
plainest reading comes first, and another is taken only if those before it make no sense.
"""

import re
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from solvers.methods.formula_tokens import Token, tokenize
from solvers.methods.formula_words import FUNCTIONS, QUANTITIES, TEXTBOOK_FUNCTIONS

_ENDS_OPERAND = "number", "word", "contracted", "close", "bar", "raised", "transposed"
_BEGINS_OPERAND = "number", "word", "contracted", "open", "bar", "root", "fraction"
_DEPENDS_ON_X = re.compile(r".*(mu|H_p|[xvguyμMHA])")
_ARGUMENT = re.compile(r"x(?:_(?P<index>.+))?|(?P<count>[knt](?:[+-]1)?)")
_MATRIX_AND_UNKNOWN = re.compile(r"(H_p|[MHA](?:_[kn])?)([^\W\d_].*)")


class Statement(NamedTuple):
    """`left`, `equals` and `right`, or `right` alone. Its last token is of kind "end"."""

    left: tuple[Token, ...]
    equals: Token | None
    right: tuple[Token, ...]


def readings(text: str) -> Iterator[tuple[Statement, ...]]:
    """Each different reading, with its statements in the order in which they are computed."""
    seen, streams = set(), [tokenize(text, indexes=True)]
    if re.search(r"_[({]", text) and (plain := _without_indexes(text)):  # a_(k) is a product if a_ is a name
        streams.insert(0, plain)
    for arguments, lines, tokens in product((False, True), (False, True), streams):
        statements = _statements(_without_arguments(tokens) if arguments else tokens, lines)
        reading = tuple(_as_system(statement, tokens) for statement in statements)
        if reading not in seen:
            seen.add(reading)
            yield reading


def _without_indexes(text: str) -> list[Token] | None:
    try:
        tokens = tokenize(text, indexes=False)
    except ValueError:
        return None
    return tokens if any(name.endswith("_") for name in _defined(tokens)) else None


def _defined(tokens: list[Token]) -> list[str]:
    return [tokens[i - 1].text for i, token in enumerate(tokens) if token.kind == "equals"]


def _statements(tokens: list[Token], lines: bool) -> list[Statement]:
    """Those after "where" or "with" go before the statement that they follow."""
    statements: list[Statement] = []
    left: list[Token] = []
    right: list[Token] = []
    equals, depth, place = None, 0, 0
    for position, token in enumerate(tokens):
        rest = tokens[position + 1 :]
        joint = _joint(tokens[position - 1], token, rest) if not depth or not rest else None
        if joint == "," and not (equals or not right or _joint(token, rest[0], rest[1:])):
            joint = None
        new_line = lines and not depth and "\n" in token.gap and token.kind in _BEGINS_OPERAND
        if joint or (new_line and equals and right and right[-1].kind in _ENDS_OPERAND):
            if right or equals:
                statements.insert(place, Statement(tuple(left), equals, (*right, token._replace(kind="end"))))
                place += 1
            left, equals, right = [], None, []
            place = {";": len(statements), "where": max(0, place - 1)}.get(joint or "", place)
            if joint == "end":
                break
            if joint:
                continue
        is_arrow = token.text == "-" and not token.gap and len(right) > 1 and right[-1].text == "<"
        if not depth and not equals and right and (token.kind == "equals" or is_arrow):
            left, equals, right = right[:-1] if is_arrow else right, token, []
        else:
            right.append(token)
            depth = max(0, depth + (token.kind == "open") - (token.kind == "close"))
    return statements


def _joint(before: Token, token: Token, rest: list[Token]) -> str | None:
    """How a token outside all brackets joins statements, if it does."""
    if not rest or (before.kind == "comma" and re.fullmatch("(then)?normali[sz]ed?", _joined([token, *rest]))):
        return "end"
    if token.kind == "comma":
        return None if before.kind == rest[0].kind == "number" and not rest[0].gap else ","  # as in 0,5
    if token.text in ("where", "with", "and") and (rest[0].kind == "word" or before.kind == "comma"):
        ending = next(later for later in rest if later.kind in ("equals", "semicolon", "end"))
        if ending.kind == "equals" and ending is not rest[0]:
            return "and" if token.text == "and" else "where"
    return ";" if token.kind == "semicolon" else None


def _without_arguments(tokens: list[Token]) -> list[Token]:
    """g(x) as g, and both g(x_k) and g[k] as g_k."""
    kept, position, own = [], 0, _defined(tokens)[:-1]
    while position < len(tokens):
        token, position = tokens[position], position + 1
        is_function = token.text.endswith((*FUNCTIONS, *TEXTBOOK_FUNCTIONS))
        if token.kind == "word" and _DEPENDS_ON_X.fullmatch(token.text) and not is_function:
            close = next((i for i in range(position, len(tokens)) if tokens[i].kind == "close"), position)
            argument = _ARGUMENT.fullmatch(_joined(tokens[position + 1 : close]))
            if tokens[position].kind == "open" and argument and tokens[position + 1].text not in own:
                index = argument["index"] or argument["count"]
                token = token._replace(text=token.text + (f"_{index}" if index else ""), end=tokens[close].end)
                position = close + 1
        kept.append(token)
    return kept


def _as_system(statement: Statement, tokens: list[Token]) -> Statement:
    """Ad = b as A d = b, if the formula goes on to use d, and neither defines d nor uses Ad."""
    parts = _MATRIX_AND_UNKNOWN.fullmatch(statement.left[0].text) if len(statement.left) == 1 else None
    if not parts or sum(parts[0] in token.text for token in tokens) > 1:
        return statement
    known = sorted({*_defined(tokens), *QUANTITIES, *FUNCTIONS}, key=len, reverse=True)
    words = " ".join(token.text for token in tokens if token.kind == "word")
    if parts[2] not in re.sub("|".join(map(re.escape, known)), " ", words):
        return statement
    return statement._replace(left=tuple(statement.left[0]._replace(text=part) for part in parts.groups()))


def _joined(tokens: list[Token]) -> str:
    return "".join(token.text for token in tokens)
