"""A line of text cut into cells, without its comment, its ruling and LaTeX's layout."""

import re
from dataclasses import dataclass
from functools import cached_property

from solvers.formats.common.printed import is_number

# Longer text is read as a stream, and no row of it is this long.
MAX_LENGTH = 300_000
DIVIDERS = ";\t|&"
PADDING = " ," + DIVIDERS
_TO_TABS = str.maketrans(",;|&", "\t" * 4)

_COMMENT = re.compile(
    r"""
      (?: ^[\s"']*+ | (?<=\s) ) (?: \#(?!N/A|[A-Z/0]+[!?]) | // )  # but not a spreadsheet's #N/A or #DIV/0!
    | ^[\s"']*+ % | (?<=\s) %(?=\s*+\w)                            # but not the sign of "0.5 %"
    | \#\s
    """,
    re.VERBOSE,
)
_LAYOUT = re.compile(
    r"""
      (?P<nothing> \$ | \\(?:left|right|hline|(?:top|mid|bottom)rule|[\[\]()])
                 | \\(?:begin|end)\{(?!\w?matrix)\w+\*?\}(?:\{[^{}]*+\})? )
    | (?P<opening> \\begin\{\w?matrix\} )
    | (?P<closing> \\end\{\w?matrix\} )
    | (?P<row>     \\\\ )
    | (?P<space>   \\(?:q?quad|[,;:\ ]|(?:text|mbox)\{\ ?(?:and)?\ ?\}) | [⎡-⎦] | (?<=\S\s|[;=]\ |.;)\.\.\.$ )
    """,
    re.VERBOSE,
)
_IN_PLACE_OF = {"nothing": "", "opening": "[", "closing": "]", "row": ";", "space": " "}
# A table's ruling, or a prompt with nothing typed.
_RULING = re.compile(r"""[-=_+:|,;"'>\s─-╿]*+""")
_SPACE_AFTER_SIGN = re.compile(r"([,;|&\t=\[{] *+[-+]) ++(?=[\d.\\√])")


def _in_brackets(depth: int) -> str:
    within = r"[^()\[\]{}]++" + (f"|{_in_brackets(depth - 1)}" if depth else "")
    return rf"[(\[{{](?>(?:{within})*)[)\]}}]"


def _cell(separators: str) -> re.Pattern[str]:
    return re.compile(
        rf"""
          "[^"]*+"                                                  # "0,5"
        | (?>(?: {_in_brackets(3)}                                  # A(1, 1, 2), sqrt(1 + sqrt(2))
               | (?<=[\w.)\]}}]) \ *+ (?:[/×·]|\*\*?|\\times|\\cdot|x(?=\ ?10\^)) \ *+  # 1 / 3, 2 x 10^3
               | [^\s;|&"'{separators}] )+)
        """,
        re.VERBOSE,
    )


_CELL, _CELL_WITH_COMMAS = _cell(","), _cell("")

# A call that only makes an array. Any other, such as inv or diag, would change the numbers.
MAKER = r"(?:[\w.]{0,30}?(?i:array|tensor|matrix)|(?:\w{1,9}\.)?(?:constant|sym|double|memmap|structure))\("
BEFORE_ARRAY = rf"""
    (?:>+\ ?)?                                                      # >>
    (?:[^\W\d][\w.]{{0,30}}(?:\[\d+\])?\ ?(?::?=|:|<-)\ ?)?         # T =, Out[3]:
    (?:(?P<factor>[-\d][\w./+-]{{0,30}})\ ?\*\ ?)?                  # 1e-3 *
    (?:{MAKER}\ ?){{0,3}}                                           # np.array(
"""
AFTER_ARRAY = r"""
    (?:,\s*+\w{1,20}\ ?=\ ?(?:c?\([\dL,\ ]{1,60}\)|[\w.'"<>:]{1,40}+)){0,4}  # , dtype=float32
    \s*+\){0,3}[\s;.>]*+
"""
# Only round brackets about several numbers are idle: accountants write −2 as (2).
_OPENING = re.compile(rf"{BEFORE_ARRAY}(?:[\[{{]|(?:c|array)?\((?=[^()]*+$|[^(),\s]*+[,\s][^()]*+\)))", re.X)
_CLOSING = re.compile(rf"[\]}})]{AFTER_ARRAY}$", re.VERBOSE)
_BRACKET = re.compile(rf"(?P<kept>(?<=[A-Za-z_^])(?>(?:{_in_brackets(3)})+))|[\[\]{{}}]")


@dataclass(frozen=True)
class Line:
    """The line as written is `raw`. Its `text` is empty if it says nothing but its `comment`."""

    number: int
    raw: str
    text: str
    comment: str = ""

    @cached_property
    def cells(self) -> list[str]:
        return cut(self.text)


def read_line(number: int, raw: str) -> Line:
    text, comment = raw[:MAX_LENGTH], ""
    if mark := _COMMENT.search(text):
        text, comment = text[: mark.start()], text[mark.end() :].strip()
    elif len(raw) > MAX_LENGTH:
        text += " …"
    # A spreadsheet quotes a whole row that was pasted into one cell.
    if "=" in text or (text.count('"') == 2 and (row := text.strip(PADDING))[0] == row[-1] == '"'):
        text = text.replace('"', "")
    text = _LAYOUT.sub(lambda found: _IN_PLACE_OF[found.lastgroup or ""], text)
    text = "" if _RULING.fullmatch(text) else _SPACE_AFTER_SIGN.sub(r"\1", text).strip(PADDING)
    return Line(number, raw[:MAX_LENGTH], text, comment)


def cut(text: str, decimal_commas: bool = False) -> list[str]:
    """The cells that are not empty. With `decimal_commas`, only a comma before a space parts them."""
    found = text.split("&") if "&" in text else (_CELL_WITH_COMMAS if decimal_commas else _CELL).findall(text)
    return [cell for each in found if (cell := each.strip(PADDING + "\"'"))]


def fields(text: str) -> list[str]:
    """The names in a header, which may hold spaces if something else parts them."""
    return [name for each in text.translate(_TO_TABS).split("\t") if (name := each.strip(" \"'"))]


def without_brackets(text: str) -> tuple[str | None, list[str]]:
    """An array's factor and its rows, from a line such as "A = 2*[1 2; 2 3]"."""
    opening = _OPENING.match(text)
    inside = text[opening.end() :] if opening else text
    for closing in _CLOSING.finditer(inside, max(0, len(inside) - 200)):
        numbers = inside[: closing.start()]
        if numbers.count("(") == numbers.count(")") and not (closing[0][0] == "}" and "\\" in numbers[-9:]):
            inside = numbers + closing[0][0].strip(")")
    # A bracket ends a row, so a sign or a factor beside it is no number. Those of Sqrt[2] stay.
    inside = _BRACKET.sub(lambda found: found["kept"] or ";", inside)
    rows = [row for each in inside.split(";") if (row := each.strip(PADDING))] if inside != text else [text]
    return opening and opening["factor"], rows


def share_of_numbers(cells: list[str]) -> float:
    sample = cells[:50]
    return sum(map(is_number, sample)) / max(1, len(sample))
