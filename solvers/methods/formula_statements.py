"""The ways to cut a formula into statements, of which the last gives the next point.

Some of a textbook's notation has a plainer meaning too: H(x) is a product, and a line may run on. So the
plainest reading comes first, and another is taken only if those before it make no sense.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import product
from typing import NamedTuple

from solvers.methods.formula_tokens import Token, tokenize
from solvers.methods.formula_words import FUNCTIONS, QUANTITIES, TEXTBOOK_FUNCTIONS

_ENDS_OPERAND = "number", "word", "contracted", "close", "bar", "raised", "transposed"
_BEGINS_OPERAND = "number", "word", "contracted", "open", "bar", "root", "fraction"
_DEPENDS_ON_X = re.compile(r".*(mu|H_p|[xvguyμMHA])")
_ARGUMENT = re.compile(r"x(?:_(?P<index>.+))?|(?P<count>[knt](?:[+-]1)?)")
_NORMALISED = re.compile("(and|then)?normali[sz]ed?")
_NEXT_POINT = re.compile(
    r"""next | (?:next|new)?_? x [\u0300-\u036f]? (?:
          | new | next | hat | [0-9₁]
          | _ \w* (?:\+1)?                   # x_new, x_{k+1}
          | [_^]? [({]? [+*⁺] [)}]? | ['′]   # x⁺, x'
          | [(\[] [a-z] (?:\+1)? [)\]]       # x(k+1)
        )""",
    re.VERBOSE,
)
_MATRIX_AND_UNKNOWN = re.compile(r"(H_p|[MHA](?:_[kn])?)([^\W\d_].*)")


class Statement(NamedTuple):
    """`left`, `equals` and `right`, or `right` alone. Its last token is of kind "end"."""

    left: tuple[Token, ...]
    equals: Token | None
    right: tuple[Token, ...]

    @property
    def gives_next_point(self) -> bool:
        return not self.left or bool(_NEXT_POINT.fullmatch(_joined(self.left)))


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
    """Definitions that follow "where", or follow the next point, go before it."""
    statements: list[Statement] = []
    piece: list[Token] = []
    depth = place = 0
    for position, token in enumerate(tokens):
        joint = "end" if token.kind == "end" else None if depth else _joint(tokens, position)
        new_line = lines and not depth and "\n" in token.gap and token.kind in _BEGINS_OPERAND
        if joint or (new_line and piece and piece[-1].kind in _ENDS_OPERAND):
            if piece:
                statements.insert(place, _statement([*piece, token._replace(kind="end")]))
                place += 1
            piece, place = [], {";": len(statements), "where": max(0, place - 1)}.get(joint or "", place)
        if joint == "end":
            break
        if not joint:
            piece.append(token)
            depth = max(0, depth + (token.kind == "open") - (token.kind == "close"))
    return _next_point_last(statements)


def _next_point_last(statements: list[Statement]) -> list[Statement]:
    """As in "x + t u, t = 0.5". A last definition that nothing uses is left for the parser to refuse."""
    points = [place for place, statement in enumerate(statements) if statement.gives_next_point]
    if points and not statements[-1].gives_next_point:
        users = statements[points[-1] : -1]
        if any(statements[-1].left[-1].text in _joined(statement.right) for statement in users):
            statements.append(statements.pop(points[-1]))
    return statements


def _statement(piece: list[Token]) -> Statement:
    """Cut at the first =, or at an arrow <- or <-- outside all brackets."""
    for position, token in enumerate(piece[1:-1], 1):
        after, then = piece[position + 1], piece[min(position + 2, len(piece) - 1)]
        if token.kind == "equals":
            return Statement(tuple(piece[:position]), token, tuple(piece[position + 1 :]))
        if (token.text, after.text, after.gap) == ("<", "-", "") and not _is_within_brackets(piece[:position]):
            is_long = then.text == "-" and not then.gap and bool(piece[position + 3].gap)
            return Statement(tuple(piece[:position]), token, tuple(piece[position + 2 + is_long :]))
    return Statement((), None, tuple(piece))


def _is_within_brackets(before: list[Token]) -> bool:
    return sum((token.kind == "open") - (token.kind == "close") for token in before) > 0


def _joint(tokens: list[Token], position: int) -> str | None:
    """How a token outside all brackets joins statements, if it does."""
    before, token, after = tokens[position - 1], tokens[position], tokens[position + 1]
    is_remark = _NORMALISED.fullmatch(_joined(tokens[position + 1 : position + 5]))
    if token.kind in ("comma", "semicolon") and is_remark and after.text not in _defined(tokens):
        return "end"
    if token.kind == "comma":
        return None if before.kind == after.kind == "number" and not after.gap else ","  # as in 0,5
    if token.text in ("where", "with", "for", "and") and (after.kind == "word" or before.kind == "comma"):
        ending = next(later for later in tokens[position:] if later.kind in ("equals", "semicolon", "end"))
        if ending.kind == "equals" and ending is not after:
            return "," if token.text == "and" else "where"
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


def _joined(tokens: Iterable[Token]) -> str:
    return "".join(token.text for token in tokens)
