"""What the line of names above a table says about its columns.

header = {counter} (index {index} value | value index {index})
"""

import re
from dataclasses import dataclass
from itertools import pairwise

from solvers.basics.errors import InputError, quoted
from solvers.formats.common.printed import is_number
from solvers.formats.tables import entries, labels
from solvers.formats.tables.document import Document
from solvers.formats.tables.lines import DIVIDERS, Line, cut, fields

_ROLE = re.compile(
    r"""
      (?P<counter> \W+ | id | n[or]\.? | num(?:ber)? | line | item | obs | row_?(?:id|n[a-z]+) | level_0
                 | unnamed.* | \.\.\.1 )
    | (?P<value>   val(?:ues?)? | entry | entries | data | coef\w* )
    | (?P<index>   (?:[a-z]|ell|index|idx|ind|mode|dim|axis|row|col|column|var|node|vertex)[_\ ]?\d* )
    """,
    re.VERBOSE | re.IGNORECASE,
)
# A first heading that is empty or "#": after Markdown's opening bar, or in front of any other separator.
_EMPTY_CORNER = re.compile(r""" *+(?:\| *+#? *+\||(?:"#?"|#)? *+[,;\t&])""")
_WORD = re.compile(r"\S+")


def role(name: str) -> str:
    """ "index", "value", "counter" for a column that numbers the rows, or "" if the name does not tell."""
    match = _ROLE.fullmatch(name)
    return (match and match.lastgroup) or ""


@dataclass(frozen=True)
class Header:
    """The columns' `names`, if the line is no sentence. It has an `empty_corner` if it leaves one unnamed."""

    line: Line | None = None
    names: tuple[str, ...] = ()
    empty_corner: bool = False

    @property
    def names_indices(self) -> bool:
        """Whether it surely is a table's header: two indices or more, and then the value."""
        last = self.names[-3:]
        if len(last) < 3 or list(map(role, last[:2])) != ["index"] * 2:
            return False
        return role(last[2]) != "index" or not _is_series(last) or last[2][0] == "V"

    @property
    def names_value(self) -> bool:
        return "value" in map(role, self.names)

    @property
    def is_comment(self) -> bool:
        return not (self.line and self.line.text)

    def columns(self, row: Line) -> tuple[int, bool]:
        """How many columns in front number the rows, and whether the value comes before the indices."""
        if len(self.names) < 2 or "=" in row.text:
            return 0, False
        unnamed = self._unnamed_columns(row)
        if len(self.names) + unnamed != width(row.text):
            return 0, False
        named = 0
        while len(self.names) - named > 2 and _numbers_rows(self.names[named], self.names[named + 1 : -1]):
            named += 1
        roles = list(map(role, self.names[named:]))
        value_first = "value" in roles and roles[-1] != "value"
        if value_first and (roles[0] != "value" or "counter" in roles):
            raise InputError(
                f"The header has {quoted(self.names[-1])} after the values. Keep only indices and then a value."
            )
        self._check_indices(self.names[named:], row)
        return unnamed + named, value_first

    def _unnamed_columns(self, row: Line) -> int:
        """pandas and R put no name over the row numbers."""
        surplus, roles = width(row.text) - len(self.names), list(map(role, self.names))
        if len(roles) == 2:
            # "index, value" may stand over several indices, but not over a number and an index such as 112.
            word = labels.of_entry(row.cells[1]) if surplus == 1 and roles[1] == "value" else None
            return int(bool(word and len(word.axes) > (1 if self.empty_corner else 2)))
        if surplus < 0 and roles[-1] == "value" and set(roles[:-1]) == {"index"}:
            raise InputError(
                f"The header names {len(roles) - 1} indices and a value, but line {row.number} has "
                f"{width(row.text)} numbers. Fill in the missing column."
            )
        value_first = roles[0] == "value" and set(roles[1:]) == {"index"}
        if surplus <= 0 or not (self.empty_corner or self.names_indices or value_first):
            return 0
        # A comma in the row may be a decimal one, or the header may have left its last column unnamed.
        line = self.line or row
        may_be_decimal = "," in (line.text or line.comment) and "." not in row.text and row.text[0] != '"'
        is_doubtful = may_be_decimal or line.raw.replace(" ", "").endswith((",", ";", "||"))
        if surplus > 1 or (is_doubtful and not self.empty_corner):
            raise InputError(
                f"The header names {len(roles)} columns, but line {row.number} has {width(row.text)}. "
                "Name every column, and write decimals with a point."
            )
        return 1

    def _check_indices(self, names: tuple[str, ...], row: Line) -> None:
        if self.is_comment or len(names) < 3:
            return
        # Without their values, the rows would pass for a table of one order lower.
        emptied = self.empty_corner and len(row.cells) == len(self.names) and row.raw[0].isdigit()
        if (emptied and row.raw[-1] in ",;") or (names[0] == "i" and _is_series(names)):
            raise InputError(f"By the header, line {row.number} has no value. Fill in the missing column.")
        if _is_series(names[-3:]) and not _is_series(names[-4:]) and role(names[0]) != "value":
            raise InputError(
                f"The last column, {quoted(names[-1])}, seems to be an index. Put the values last."
            )
        odd = [name for name in names[:-1] if role(name) != "index" or not name.islower()]
        is_extra = len(names) > 4 and not role(names[0]) and len(names[1]) == 1 and _is_series(names[1:-1])
        if odd and (is_extra or names[:3] == ("i", "j", "k")):
            raise InputError(
                f"The column {quoted(odd[0])} seems to be no index. Keep only indices and then a value."
            )


def find(document: Document) -> Header:
    """The last title that names columns. A comment may be the header, as `numpy.savetxt` writes it."""
    found, row = Header(), "".join(line.raw for line in document.rows[:1])
    for line in document.above[-50:]:
        header = _read(line, row)
        if line.text:
            found = header if len(header.names) > 1 or len(found.names) < 2 else found
        elif header.names_indices or found.is_comment:
            found = header
    return found


def _read(line: Line, row: str) -> Header:
    if headings := _aligned(line.raw[:1000], row[:1000]):
        return Header(line, headings, True)
    text = line.text or line.comment
    names, parted = cut(text), fields(text)
    if len(parted) > 1 and (len(parted) == len(names) or list(map(role, parted)).count("index") >= 2):
        names = parted
    elif sum(role(name) in ("", "value") for name in names) > 1:
        names = []
    names = [] if any(map(is_number, names)) else names
    return Header(line, tuple(names), bool(_EMPTY_CORNER.match(line.raw)))


def _aligned(header: str, row: str) -> tuple[str, ...]:
    """A printed frame ends each name where its column ends, and leaves a blank over the row numbers."""
    ends, own = ([word.end() for word in _WORD.finditer(text)] for text in (row, header))
    if len(ends) < 4 or header[: ends[0]].strip() or not set(own) >= set(ends[1:]) or own[-1] > ends[-1]:
        return ()
    return tuple(header[start:end].strip() for start, end in pairwise(ends))


def width(row: str) -> int:
    """How many cells a row has. A decimal comma parts none, nor does a space within a value."""
    front, _ = entries.at_value(row)
    cells = cut(front, decimal_commas=any(mark in front for mark in DIVIDERS))
    return len(cells) + 1


def _is_series(names: tuple[str, ...]) -> bool:
    """Such as i, j, k, or i1, i2, i3."""
    stems, ends = {name[:-1] for name in names}, sorted(ord(name[-1]) for name in names)
    return len(stems) == 1 and ends == list(range(ends[0], ends[0] + len(ends)))


def _numbers_rows(name: str, indices: tuple[str, ...]) -> bool:
    """Whether the column of this name, in front of those others, is no index itself."""
    if role(name) == "counter":
        return True
    if indices[0] == "i":  # The indices begin there.
        return name in ("n", "N", "X") or name.lower() == "entry" or (len(name) > 1 and role(name) != "value")
    stands_apart = not indices[0].lower().startswith((name.lower(), "col"))
    return name.lower() in ("index", "idx", "row") and len(indices) > 1 and stands_apart
