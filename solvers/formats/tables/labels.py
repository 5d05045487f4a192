"""Labels that say where numbers go: beside a value, beside a row, above a column or over a slice."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from solvers.basics.indexing import Index, entry_count
from solvers.basics.text import TO_DIGITS
from solvers.formats.tables.lines import PADDING, cut

_AXES = {letter: axis for letters in ("xyz", "XYZ") for axis, letter in enumerate(letters, 1)}
_ENTRY = re.compile(
    r"""
      (?P<name> [^\W\d_xyz]{0,3}? | \\[a-z]+(?:\{[A-Za-z]\})? ) _?       # a, W_, \mathcal{A}_
      [{(\[]? (?: (?P<word> [0-9]++ ) (?:\.0+)? | (?P<letters> [xyz]++ | [XYZ]++ ) ) [})\]]?  # 112, {xxy}
    | (?P<array> (?![xyz])[^\W\d]\w{0,30}? | \\[a-z]+(?:\{[A-Za-z]\})? )? _?
      [{(\[]+ (?P<list> [-+\d.,;eE\s]++ (?:\]\[[\d\s]++)* ) [})\]]+      # A(1, 1, 2), T[0][0][1]
    """,
    re.VERBOSE,
)
# A whole number, perhaps as a spreadsheet or `savetxt` prints it: 2,0 or 2.000e+00.
_WHOLE = re.compile(r"\+?0*[0-9]{1,18}(?:[.,]0*)?|[0-9](?:[.,][0-9]*)?[eE]\+?0*[0-9]")
# The index in a heading: the runs of digits or of axes that stand alone, or else the axes at a word's end.
_AXIS_RUN = r"(?:[xyz]{1,12}|[XYZ]{1,12})(?![^\W_])"
_RUNS = re.compile(rf"[0-9]{{1,9}}|(?<![^\W_]){_AXIS_RUN}"), re.compile(_AXIS_RUN)
_MAX_HEADING = 80


class Label(NamedTuple):
    """The name "a" and the `axes` (1, 1, 2) of "a112", as written."""

    name: str
    axes: Index


def of_entry(text: str) -> Label | None:
    """The label in front of a value: "112", "a_{112}", "xxy", "A(1,1,2)", or a cell for each index."""
    text = (text if text.isascii() else text.translate(TO_DIGITS)).strip(PADDING + "\"'")
    match = _ENTRY.fullmatch(text)
    if match and not match["list"]:
        word = match["word"] or match["letters"]
        return Label(match["name"], tuple(_AXES.get(char) or int(char) for char in word))
    if match:
        text = match["list"].replace("][", " ")
    # Where semicolons or tabs part the indices, nothing else does.
    parts = text.split(";" if ";" in text else "\t")
    if ",," in text or (len(parts) > 1 and any(" " in part.strip() for part in parts)):
        return None
    for cells in (cut(text, decimal_commas=True), cut(text.replace('"', " "))):
        index = tuple(map(_whole, cells))
        if index and -1 not in index and (len(index) > 1 or "," not in text):
            return Label((match and match["array"]) or "", index)
    return None


def _whole(cell: str) -> int:
    if not _WHOLE.fullmatch(cell):
        return _AXES.get(cell, -1)
    value = float(cell.replace(",", "."))
    return int(value) if value.is_integer() else -1


def split(heading: str) -> tuple[str, list[str]]:
    """A heading's wording and its index: "Slice :" and "2" for "Slice 2:". A mere name has no index."""
    text = heading.translate(TO_DIGITS) if len(heading) <= _MAX_HEADING else ""
    found = ((pattern.sub("", text), runs) for pattern in _RUNS if (runs := pattern.findall(text)))
    return next(found, (heading, []))


def of_side(headings: Sequence[str]) -> list[Index] | None:
    """The index from 0 for each of an array's rows, columns or slices, or None if they have mere names.

    Headings that count, as V1, V2, … or x, y, z do, give one number each. Those such as xy or C12 give several.
    """
    if not headings:
        return None
    wordings, runs = zip(*map(split, headings), strict=True)
    is_one_series = len(set(wordings)) == 1
    # A decimal is no index. Nor are two numbers, unless every heading has them alike.
    if not all(runs) or wordings[0].strip("-+") == "." or (max(map(len, runs)) > 1 and not is_one_series):
        return None
    if is_one_series and all(len(run) == 1 and run[0].isdigit() for run in runs):
        numbers = [int(run[0]) for run in runs]
        first = min(numbers)
        # 11, 12, 13 are more likely pairs than a count.
        if sorted(numbers) == list(range(first, first + len(numbers))) and (first <= 1 or len(numbers) > 4):
            return [(number - first,) for number in numbers]
    parts = [run if len(run) > 1 and "".join(run).isdigit() else "".join(run) for run in runs]
    written = [[_AXES.get(part) or int(part) for part in each] for each in parts]
    base = int(all(map(all, written)))
    indices = [tuple(axis - base for axis in index) for index in written]
    if len(set(map(len, indices))) > 1 or len(set(indices)) < len(indices):
        return None
    return indices if len(indices[0]) > 1 or (is_one_series and max(indices) == (len(indices) - 1,)) else None


def likely_order(headings: Sequence[str]) -> list[Index] | None:
    """As `of_side`, but also for names that only may be axes, if they are out of order: c, b, a or x4, x2."""
    if (indices := of_side(headings)) or not headings:
        return indices
    wordings, runs = zip(*map(split, headings), strict=True)
    keys = [ord(each.lower()[0]) for each in headings if len(each) == 1 and each.isalpha()]
    if len(set(wordings)) == 1 and wordings[0].isalpha():
        keys = [int(run[0]) for run in runs if len(run) == 1 and run[0].isdigit()]
    elif keys and max(keys) - min(keys) >= len(keys):
        return None
    elif keys != sorted(keys) and ord("z") in keys:  # The fourth axis, w, follows z.
        keys = [(key - ord("x")) % 26 for key in keys]
    places = {key: (place,) for place, key in enumerate(sorted(keys))}
    return [places[key] for key in keys] if len(places) == len(headings) and keys != sorted(keys) else None


def is_complete(indices: Sequence[Index]) -> bool:
    """Whether they hold an ordering of every index."""
    return len({tuple(sorted(each)) for each in indices}) == entry_count(
        len(indices[0]), 1 + max(map(max, indices))
    )
