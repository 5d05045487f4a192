"""The grammar of one line of a table.

line       = row | [lead-in] assignment {separator assignment}
row        = label separator value                  1,1,2,0.5    xxy 1/2
assignment = label "=" {label "="} value            a112 = a122 = 0.5
"""

import re
from typing import NamedTuple

from solvers.formats.common.printed import is_formula, is_number
from solvers.formats.tables import labels
from solvers.formats.tables.labels import Label
from solvers.formats.tables.lines import DIVIDERS, PADDING, cut

_MAX_LINE_LENGTH = 20_000
_EQUALS = re.compile(r":?=|<-|->|→")
# Words, a prompt or a bullet. A number or a sign in front of a label may belong to it.
_LEAD_IN = re.compile(r"(?:.*(?:[^\W\d]\.?|[:,>•])|\*|\d{1,3}[.)])?")


class Entry(NamedTuple):
    """The `value` is as written, and may still be no number."""

    label: Label
    value: str


def parse(text: str) -> tuple[str, list[Entry]]:
    """The words in front, as in "Example 1: a111 = 2", and the entries. A line of another kind has none."""
    if len(text) > _MAX_LINE_LENGTH:
        return "", []
    if text[:1] + text[-1:] == "{}" and ":" in text:  # Python's dictionary
        text = text[1:-1].replace("'", "")
    parts = _EQUALS.split(text)
    parts = parts if len(parts) > 1 else text.split(":")
    if len(parts) > 1:
        return _assignments([part.strip(PADDING) for part in parts])
    front, value = at_value(text)
    label = labels.of_entry(front)
    return "", [Entry(label, value)] if label and value else []


def is_entry(text: str) -> bool:
    """Whether the line surely is a row of a table."""
    _, found = parse(text)
    if not found or len(found[0].label.axes) < 2 or not is_number(found[0].value):
        return False
    # "xyz sqrt(2)" is a product.
    return not (is_formula(found[0].value) and set(text.removesuffix(found[0].value)) <= set("xyz "))


def at_value(text: str) -> tuple[str, str]:
    """A row cut in front of its value, at the strongest separator that it has."""
    if (divider := max(map(text.rfind, DIVIDERS))) > 0:
        return text[:divider], text[divider + 1 :].strip(" \"'")
    field, spaced, cells = text.rpartition(",")[2], cut(text, decimal_commas=True), cut(text)
    if "," in text and is_formula(field) and is_number(field):
        value = field.strip()
    else:
        # Where spaces part the cells, a comma with no space after it is a decimal comma.
        value = spaced[-1] if len(spaced) > 1 and is_number(spaced[-1]) else "".join(cells[-1:])
    return text[: text.rfind(value)], value


def _assignments(parts: list[str]) -> tuple[str, list[Entry]]:
    """Each part between two signs of equality is a value, if one is due, and then the next label."""
    lead_in, waiting, found = "", list[Label](), list[Entry]()
    for place, part in enumerate(parts[:-1]):
        label, front = labels.of_entry(part), ""
        if label is None or (place and len(cut(part)) > 1):
            last = "".join(cut(part)[-1:])
            label = labels.of_entry(last) if place or not last.isdigit() else None
            front = part.removesuffix(last).rstrip().removesuffix(" and")
        if label is None or not (place or _LEAD_IN.fullmatch(front.strip())):
            return "", []
        if not place:
            lead_in = front.strip()
        elif front:
            found += [Entry(each, front.strip(PADDING)) for each in waiting]
            waiting = []
        waiting.append(label)
    value = parts[-1].removesuffix(".").strip("'")
    return lead_in, found + [Entry(each, value) for each in waiting] if value else []
