"""Words around the numbers: what they declare, and whether anything would be lost with them."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from solvers.basics.errors import InputError, listed, quoted
from solvers.basics.limits import MAX_ORDER
from solvers.formats.common.printed import is_number
from solvers.formats.tables import entries, labels
from solvers.formats.tables.lines import MAKER, MAX_LENGTH, Line, cut

_MAX_QUOTED = 20
_MAX_TITLE_LENGTH = 20_000
_DIGITS = re.compile("[0-9]+")
_SIZE = re.compile(
    r"""
      (?<![\w.]) [0-9]{1,9} (?:\ ?(?:[x×]|\\times)\ ?[0-9]{1,9}){1,12} (?![\w^⁻]|\.\d)  # 3 x 3 x 3
    | \b(?:shape|size) [\ :=]{0,3} [(\[] [0-9,\ ]{3,99} [)\]]                          # shape (3, 3, 3)
    """,
    re.VERBOSE,
)
_ZEROS = re.compile(
    r"""
    (?:>+\ ?)? (?:cl[a-z\ ]{1,12};\ ?){0,3} \w{1,30}\ ?(?:=|<-)\ ?(?:\w{1,9}\()?       # >> clear; A = sym(
    (?: (?P<module>\w{1,9}\.)? (?:(?:ten)?zeros|sptensor)\ ?\( (?:Float\d\d,\ ?|shape\ ?=\ ?)?
      | array\(0,\ ?(?:dim\ ?=\ ?)?c | ConstantArray\[0,\ ? )                          # np.zeros(
    [(\[{]? (?P<sides>[\w,\ ]{1,99}?) [)\]}]? (?:\ ?\*\ ?(?P<repeats>\w{1,9}))?        # (n, n, n) or (3,)*3
    (?:,\ ?(?:dtype\ ?=\ ?)?[a-z][\w.]{2,20})? [)\]]{1,2}\ ?(?:;|$)\ ?                 # , dtype=float);
    """,
    re.VERBOSE,
)
_TEN = r"(?:10\ ?(?:\^|\*\*|[⁻⁰¹²³⁴-⁹])|1(?:\.0*)?e[-+]?\d|10+\b(?!/\d)|0\.0*1\b)"
_FACTOR = re.compile(
    rf"""
      (?:(?<![a-z])x|[×*·]|(?<!\d)/|times|units?\ of) \ ?\(?{_TEN}                     # × 10^-3
    | (?:[(\[]|\bin) \ ?(?!10+\b|0\.){_TEN}                                            # in 1e-3
    | (?<![\w.]){_TEN}[-+\d]*+ \ ?[*×·]\ ?[a-z]                                        # 1000*value
    | \b(?:multipl[iy]|divid) [^\d,;]{{0,24}} \d                                       # divided by 2
    | \b(?:scal(?:ed?|ing)|(?:pre)?factor) (?:\ by|\ of|\ is)? [\ :=,]{{1,3}} [-\d]    # scale: 2
    | \d\ ?\*(?:\ ?[\w.]*+[(\[]+)?$ | =\ ?-[a-z.(\[]*+$                                # A = 2*[ or A = -[
    """,
    re.VERBOSE | re.IGNORECASE,
)
# A call that makes an array, or only arranges its numbers.
_HARMLESS_CALL = re.compile(
    rf"{MAKER}|[\w.]{{0,20}}(?i:stack|cat|bind|reshape|list|symmetric|print|frame|\bc)\("
)
_OPERATION = re.compile(r"[-+*/×·√\\]|\w\(|^[ (]*\d")
_SETS_ENTRIES = re.compile(
    r"""
      (?: \d\d | \b\w?_?\{?[xyz]{2,12} | [\w:](?:,\ ?|\]\[)[\w:]{1,9}(?=[\])}]) )      # a111, xxy or A(i,j,k),
      [\])}]{0,2} [\s&]{0,9} (?:=|<-|->) (?![^=]*(?<![a-w])[xyz](?![a-w])) \s{0,9}+ (?!value$)\S  # but no f = x
    | (?:=|<-) \ ?[\w.]{0,20}(?:ones|rand|eye|full)\w{0,9}\ ?\(                        # A = ones(
    """,
    re.VERBOSE,
)
# Letters that a scanner or a typist puts for digits.
_SCANNED = str.maketrans("lIoO", "1100")
_COMMENT_WITH_NUMBER = re.compile(r"[#%/](?<![^\s;\"'].)(?:(?<!/)|/)[^\n]{0,300}?(?<![^\W_])\d[^\n]*")
_CLOSING_REMARK = re.compile(
    r"""
    (?: ^(?:Name:\ [^\n,]*,\ )?dtype:\ \w+ | ^\[\d+\ rows\ x\ \d+\ columns\]           # below pandas' rows
      | (?:^|(?<=[,;.]\ )|\band\ ) (?:and\ )?
        (?: (?:zeros?|0)\ (?:otherwise|elsewhere)
          | (?:all\ |the\ )*(?:other|remaining)\ (?:entries|elements|components)\ (?:are\ |being\ )?
            (?:equal\ to\ )?(?:zeros?|0) )\.?
    )\s*+\Z
    """,
    re.VERBOSE | re.IGNORECASE | re.MULTILINE,
)
# A unit of pressure, of its inverse or of piezoelectricity, after a number.
_UNIT = re.compile(r"(?<=[\d.])[ ,;\t$~]{0,9}+((?:1?/)?(?:[kMGT]?Pa|[kM][Bb]ar)(?:\^?-1|⁻¹)?|pC/N|pm/V)(?!\w)")


class Size(NamedTuple):
    """A declared shape, with no `sides` if they are unknown. `base` is the language's first index, if fixed."""

    sides: tuple[int, ...]
    line: int
    binding: bool = False
    base: int | None = None


def factor(text: str) -> str | None:
    """The number on a line such as "1.0e-03 *", by which MATLAB scales all that follows."""
    number = text[:-1].rstrip()
    return number if text.endswith(("*", "×")) and len(number) <= 40 and is_number(number) else None


def declaration(line: Line, above: str) -> tuple[Size, str] | None:
    """The shape in "A = zeros(3,3,3);", and the rest of the line. A side may be a name that is set `above`."""
    if not (match := _ZEROS.match(line.text)):
        return None
    given = dict(re.findall(r"\b(\w{1,9}) ?(?:=|<-) ?([0-9]{1,9})\b", above))

    def value(word: str) -> int:
        return int(word if _DIGITS.fullmatch(word) else given.get(word, 0))

    sides = list(map(value, cut(match["sides"])))
    sides *= min(value(match["repeats"]), MAX_ORDER + 1) if match["repeats"] else 1 + (len(sides) == 1)
    base = 0 if match["module"] else None
    return Size(tuple(sides) if all(sides) else (), line.number, True, base), line.text[match.end() :]


def mentioned_size(line: Line) -> Size | None:
    """The shape in a title such as "a sparse tensor of size 3 x 3 x 3"."""
    match = _SIZE.search(line.text)
    return Size(tuple(map(int, _DIGITS.findall(match[0]))), line.number) if match else None


def is_title(text: str) -> bool:
    """Whether a line above the data is words. One that may be a mistyped entry is not, lest it be lost."""
    if len(text) > _MAX_TITLE_LENGTH or not any(map(str.isalpha, text)) or _SETS_ENTRIES.search(text):
        return False
    cells = _cells(_SIZE.sub("size", text))
    numeric = list(map(is_number, cells))
    if 2 * sum(numeric) > len(cells) or numeric[:2] == [True] * 2 or numeric[-3:] == [True] * 3:
        return False
    label = labels.of_entry(cells[0]) if cells else None
    if label and len(label.axes) >= 2 and (len(cells) <= 2 or "=" in text or numeric[1]):
        return False
    return not (len(cells) >= 2 and numeric[-1] and re.search(r"\d.?\d|[xyz]{2}|\(\d", cells[0]))


def holds_factor(text: str) -> bool:
    return bool(_FACTOR.search(_SIZE.sub("", text)))


def check_no_factor(number: int, text: str) -> None:
    if holds_factor(text):
        raise InputError(
            f"Line {number}: {quoted(text, 60)} seems to give a common factor. Write it on a line of "
            "its own, as “1e-3 *”, or start the line with # to leave it out."
        )


def check_no_operation(title: Line, row: Line) -> None:
    """A title that runs on into the array's first `row`, as "A = inv([" does, may do nothing to it."""
    *names, rest = re.split(r"=|<-|:", title.text)
    if names:
        # "n = 3" and "T = 300" are whole statements, but in LaTeX the end of a line means nothing.
        may_be_factor = ("\\" in row.raw or "/" in rest) and row.text[0] in "[({" and title.raw[-1] != "$"
        is_factor = may_be_factor and is_number(rest.strip()) and not re.search(r"\b[a-z] ?$", names[-1])
        runs_on = is_factor or rest.endswith((*"[({*×·", r"\times", r"\cdot"))
    else:
        runs_on = rest[-1] in "[({" and not re.search("[a-z] [a-z]", rest)
    if runs_on and _OPERATION.search(_HARMLESS_CALL.sub("", rest)):
        raise InputError(
            f"Line {title.number}: {quoted(rest.strip(' [{'), 60)} would change the array. Give the array "
            "alone, and any common factor on a line of its own, as “1e-3 *”."
        )


def resembles_row(title: str, row: str, *, below_header: bool) -> bool:
    """A title shaped like the row below it is a mistyped entry, which must not be lost."""
    above, below = _cells(title), _cells(row)
    alike = (
        len(above) == len(below) > 1
        and is_number(below[-1])
        and (below_header or len(above[0]) == len(below[0]))
    )
    if alike and all(map(is_number, above[-1:] if below_header else above[1:])):
        return True
    if len(above) > 1 and _DIGITS.search(title) and all(is_number(each.translate(_SCANNED)) for each in above):
        return True
    name = next((entry.label.name for entry in entries.parse(row)[1]), "")
    # The array's own name with an index, and later a number: "We take a111 equal to 5", "A(:) = 1".
    mention = rf"\b{re.escape(name)}_?(?:\{{?\d\d+\b\D+\b\d|[(\[{{](?:\d[^)\]}}]*+$|[^=]*+= ?[-+0.]*+[1-9]))"
    return bool(name and re.search(mention, title[:300]))


def _cells(text: str) -> list[str]:
    return cut(text.replace("=", " "))


def left_out(lines: Iterable[tuple[int, str]], what: str = "was left out") -> list[str]:
    """A note for each line that was passed over."""
    shown = list(islice(lines, _MAX_QUOTED + 1))
    notes = [f"Line {number} {what}: {quoted(content, 120)}" for number, content in shown[:_MAX_QUOTED]]
    return notes + [f"So were more such lines, from line {number} on." for number, _ in shown[_MAX_QUOTED:]]


def comment_notes(text: str) -> list[str]:
    """A note for each comment that holds a number."""
    return left_out(_comments_with_numbers(text), "has a comment")


def _comments_with_numbers(text: str) -> Iterator[tuple[int, str]]:
    if not any(mark in text for mark in ("#", "%", "//")):
        return
    number, counted = 1, 0
    for match in _COMMENT_WITH_NUMBER.finditer(text):
        number, counted = number + text.count("\n", counted, match.start()), match.start()
        yield number, match[0].rstrip(" \t,;")


def without_closing_remark(text: str) -> tuple[str, list[str]]:
    """The text without last words that change nothing, and the note that quotes them."""
    match = _CLOSING_REMARK.search(text, max(1, len(text) - 200))
    if not match:
        return text, []
    line = text.count("\n", 0, match.start()) + 1
    return text[: match.start()], left_out([(line, match[0].strip())], "was read without")


def without_unit(text: str) -> tuple[str, list[str]]:
    """The numbers without the one unit that they share, and the note that names it."""
    units = sorted(set(_UNIT.findall(text))) if len(text) <= MAX_LENGTH else []
    if len(units) > 1:
        raise InputError(f"The numbers are in {listed(units)}. Give them all in one unit.")
    return (_UNIT.sub("", text), [f"The unit {units[0]} was left out."]) if units else (text, [])
