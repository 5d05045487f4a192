"""JSON: nested lists, or Eigensphere's own format. Every version of that must stay readable for ever.

Version 1 is an object with "format", "version", "order", "dimension" and "entries". The entries are an object
from indices ("1,1,2", from 1) to values, with 0 for an absent one, or else a list of all the unique entries in
lexicographic order. A string such as "1/3" or "0.1" is exact, and a number is a float.
"""

import json
import re
from collections import Counter
from fractions import Fraction
from itertools import chain
from typing import Any

import numpy as np

from solvers.basics import indexing
from solvers.basics.errors import InputError, listed, quoted, whole_number
from solvers.basics.limits import MAX_EXACT_ENTRIES, MAX_FULL_ENTRIES, MAX_ORDER, check_shape
from solvers.basics.rationals import fraction_text, parse_fraction
from solvers.basics.storage import entries, exact_entries
from solvers.formats.common.options import Options, Reading
from solvers.formats.common.printed import from_floats, read_numbers
from solvers.formats.tables import nested, shaping
from solvers.tensors.tensor import Tensor, from_entries, from_unique

_FORMAT, _VERSION = "eigensphere-tensor", 1
_FIELDS = ("version", "order", "dimension", "entries")
_MAX_NAMED_ENTRIES = 1_000_000
_TOO_MANY_NAMED = "The JSON is past the limit of a million named entries. Give the entries as a list."
_OPENING = re.compile(r"""\s*+(?:\{\s*+(?:["'}]|$)|\[\s*+(?:\[[\[\s]*+(?![^\]]{0,200}[xzXZ])|$))""")
_INDEX = re.compile(r"[0-9]{1,9}(?:, ?[0-9]{1,9})*")
# The fields around the entries have colons and braces too.
_SPARE_MARKS = 100


class NotJson(InputError):
    """The text may still be nested lists as another language writes them."""


def claims(text: str, options: Options) -> bool:
    """Lists below a comment are left to the grammars of text, as the comment may label their columns."""
    bare = _uncommented(text)
    is_json = _OPENING.match(bare) or (options.suffix == ".json" and bare.lstrip().startswith(("[", "{")))
    return bool(is_json) and (bare is text or bare.lstrip().startswith("{"))


def read(text: str, options: Options) -> Reading:
    content = _parse(_uncommented(text))
    if isinstance(content, dict):
        return Reading(_read_own(content), "Eigensphere JSON")
    shape, level = _flatten(content)
    if not level or isinstance(level[0], dict):
        raise InputError("The lists hold no numbers. Give an n × … × n array, or save a table as .csv.")
    shaping.check_shape(shape, options)
    numbers = from_floats(level) or read_numbers(
        map(str, level), lambda at: f"Entry {indexing.index_name(np.unravel_index(at, shape))}"
    )
    return shaping.from_shaped(numbers, shape, options, "JSON nested lists")


def _flatten(content: Any) -> tuple[list[int], list[Any]]:
    """The shape of nested lists, and what the innermost ones hold."""
    shape, level = list[int](), [content]
    while level and isinstance(level[0], list):
        if not all(isinstance(item, list) and len(item) == len(level[0]) for item in level):
            raise InputError(f"The lists at depth {len(shape) + 1} differ in length. {nested.GIVE_ALL}")
        shape.append(len(level[0]))
        level = list(chain.from_iterable(level))
    return shape, level


def _uncommented(text: str) -> str:
    """Without the comments at the top, but with their lines, so that a message's line number holds."""
    top = re.match(r"(?>(?:\s*+(?://|#|%).*+){1,1000})", text)
    return "\n" * top[0].count("\n") + text[top.end() :] if top else text


def _parse(text: str) -> Any:
    # Parsing takes tens of bytes for each byte of text, so what it would build is counted first.
    if text.count(",") >= MAX_FULL_ENTRIES or text.count("[") > nested.MAX_LISTS:
        raise InputError("The JSON is past the limit of 20 million entries. Give only the unique entries.")
    if text.count(":") + text.count("{") > _MAX_NAMED_ENTRIES + _SPARE_MARKS:
        raise InputError(_TOO_MANY_NAMED)
    if re.match(rf"(?:\s*+\[){{{MAX_ORDER + 1}}}", text):
        raise InputError(nested.TOO_DEEP)
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        if error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated"):
            raise InputError("The JSON is truncated: it ends too soon. Copy or save it again.") from None
        raise NotJson(
            f"Invalid JSON at line {error.lineno}, column {error.colno}: {error.msg}. Correct it there."
        ) from None
    except RecursionError:
        raise InputError(nested.TOO_DEEP) from None
    except InputError:
        raise
    except ValueError:
        raise InputError("The JSON has a number of thousands of digits. Scale the tensor down.") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(content := dict(pairs)) < len(pairs):
        repeated = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise InputError(f"The JSON has the key {quoted(repeated)} twice. Keep one of them.")
    return content


def _read_own(content: dict[str, Any]) -> Tensor:
    # JSON has one kind of number, so 3.0 is 3.
    content = {
        key: int(value) if isinstance(value, float) and value.is_integer() else value
        for key, value in content.items()
    }
    if "version" in content and whole_number(content["version"], "version") != _VERSION:
        raise InputError(
            f"The file has version {quoted(content['version'])}, but this release reads version {_VERSION}. "
            "Upgrade to open it."
        )
    if missing := [field for field in _FIELDS if field not in content]:
        raise InputError(
            f"The JSON is an object with {listed(list(map(quoted, content)), limit=4) or 'no keys'}. It has no "
            f"“{missing[0]}”, so it is not Eigensphere's own format. Give the array's nested lists alone, or a "
            "table as .csv."
        )
    order, dimension = check_shape(content["order"], content["dimension"])
    given, count = content["entries"], indexing.entry_count(order, dimension)
    if isinstance(given, dict):
        if len(given) > _MAX_NAMED_ENTRIES:
            raise InputError(_TOO_MANY_NAMED)
        values = list(given.values())
        ranks = indexing.ranks(
            np.reshape([_index(key, order, dimension) for key in given], (-1, order)).astype(int), dimension
        )
        if len(repeated := np.flatnonzero(np.bincount(ranks, minlength=1)[ranks] > 1)):
            raise InputError(f"Entry {quoted(list(given)[repeated[0]])} is given in two orderings. Keep one.")
    elif isinstance(given, list) and len(given) == count:
        values, ranks = given, np.arange(count)
    else:
        raise InputError(f"With this order and dimension, “entries” must be an object or a list of {count:,}.")

    unique = np.zeros(count)
    if set(map(type, values)) == {float}:
        unique[ranks] = values
        return from_unique(order, dimension, unique)
    numbers = read_numbers(map(str, values), lambda position: f"Entry {position + 1:,}")
    if not numbers.rounded and (
        any(isinstance(value, str) for value in values) or float not in map(type, values)
    ):
        indices = map(tuple, indexing.sorted_indices(order, dimension)[ranks].tolist())
        exact = (
            parse_fraction(str(text)) or Fraction(value)
            for text, value in zip(values, numbers.values, strict=True)
        )
        return from_entries(order, dimension, dict(zip(indices, exact, strict=True)))
    unique[ranks] = numbers.values
    return from_unique(order, dimension, unique)


def _index(key: str, order: int, dimension: int) -> list[int]:
    axes = [int(part) - 1 for part in key.split(",")] if _INDEX.fullmatch(key) else []
    if len(axes) != order or not 0 <= min(axes) <= max(axes) < dimension:
        raise InputError(
            f"The entry {quoted(key)} contradicts the order or the dimension. "
            f"Give {order} indices from 1 to {dimension}, between commas."
        )
    return axes


def write(tensor: Tensor) -> bytes:
    values, exact = entries(tensor), exact_entries(tensor)
    ranks = np.flatnonzero(values)
    written: dict[str, Any] | list[float]
    if len(ranks) <= (MAX_EXACT_ENTRIES if exact is None else _MAX_NAMED_ENTRIES // 2):
        indices = map(tuple, indexing.sorted_indices(tensor.order, tensor.dimension)[ranks].tolist())
        written = {
            ",".join(str(axis + 1) for axis in index): value if exact is None else fraction_text(exact[index])
            for index, value in zip(indices, values[ranks].tolist(), strict=True)
        }
    else:
        written = values.tolist()
    content = dict(zip(_FIELDS, (_VERSION, tensor.order, tensor.dimension, written), strict=True))
    return (
        json.dumps({"format": _FORMAT, **content}, indent=2 if isinstance(written, dict) else None) + "\n"
    ).encode()
