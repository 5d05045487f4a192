"""An array in nested brackets, as NumPy, Python, SymPy, Mathematica and their kin print it."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, repeat

import numpy as np

from solvers.basics import indexing
from solvers.basics.errors import InputError, quoted
from solvers.basics.limits import MAX_FULL_ENTRIES, MAX_ORDER
from solvers.formats.common.options import Options, Reading
from solvers.formats.common.printed import read_numbers, scaled
from solvers.formats.tables import shaping
from solvers.formats.tables.document import Document
from solvers.formats.tables.lines import AFTER_ARRAY, MAKER

# The most lists that an allowed array needs, at order 12 and dimension 4.
MAX_LISTS = 4**12 // 3
TOO_DEEP = f"The lists are nested past the limit of order {MAX_ORDER}. Give an n × … × n array."

GIVE_ALL = "Give a whole n × … × n array, with every row in full."
_CLOSERS = {"[": "]", "{": "}", "(": ")"}
# A comment, or MATLAB's sign that the line goes on.
_IDLE = re.compile(r"(?<!\S)(?:#|//|%).*|(?<=;) ?\.\.\.$", re.MULTILINE)
_INNER_CALL = re.compile(rf"(?<![\w.])(?:(?:np\.)?(?:float|int)\d\d\(|{MAKER})([^()]*+)\)")
_TUPLE = re.compile(r"(?<!\w)\(([^()\[\]]*,[^()\[\]]*+)\)")


def read(document: Document, opening: re.Match[str], options: Options) -> Reading:
    """`opening` is what stands in front of the first bracket."""
    line = document.start + document.body.count("\n", 0, opening.end())
    shape, cells = _split(document.body[opening.end() :], line)
    shaping.check_shape(shape, options)
    notes = document.notes()
    for factor in filter(None, (document.factor, opening["factor"])):
        cells = map(scaled, cells, repeat(factor))
    if opening["factor"]:
        notes += (f"Every value was multiplied by {opening['factor']}, from line {line}.",)
    numbers = read_numbers(cells, lambda at: f"Entry {indexing.index_name(np.unravel_index(at, shape))}")
    reading = shaping.from_shaped(numbers, shape, options, shaping.NAME)
    return replace(reading, notes=(*notes, *reading.notes))


def _split(body: str, line: int) -> tuple[list[int], Iterator[str]]:
    """The array's shape, and its numbers in turn."""
    opener = body[0]
    if body.count(",") >= MAX_FULL_ENTRIES or body.count(opener) > MAX_LISTS or too_many_words(body):
        raise InputError(shaping.TOO_MANY)
    if any(mark in body for mark in ("#", "//", "%", "...")):
        body = _IDLE.sub("", body)
    if "..." in body or "…" in body:
        raise InputError("The array was printed with “...” in place of some entries. Print or save all of it.")
    if "(" in body:
        body = _INNER_CALL.sub(r"\1", body)
        body = _TUPLE.sub(r"[\1]", body) if opener == "[" and body.lstrip("[ \n")[:1] == "(" else body
    left, right = re.escape(opener), re.escape(_CLOSERS[opener])
    row = re.compile(f"{left}([^{left}{right}]*+){right}")
    lengths = set[int]()

    def measured(match: re.Match[str]) -> str:
        lengths.add(len(_cells(match[1])))
        return "\0" + "\n" * match[1].count("\n")

    shape = _shape(row.sub(measured, body), opener, line)
    if len(lengths) > 1:
        first = len(_cells(next(row.finditer(body))[1]))
        odd = next(match for match in row.finditer(body) if len(_cells(match[1])) != first)
        line += body.count("\n", 0, odd.start())
        raise InputError(f"Line {line}: the lists differ in length. {GIVE_ALL}")
    return [*shape, *lengths], chain.from_iterable(_cells(match[1]) for match in row.finditer(body))


def too_many_words(text: str) -> bool:
    """Whether more numbers than an array may have stand between spaces, judged at the speed of C."""
    if len(text) < 2 * MAX_FULL_ENTRIES:
        return False
    marks = text.encode("ascii", "replace").translate(
        bytes(32 if byte in b" \t\n,;[]{}" else 48 for byte in range(256))
    )
    return marks.count(b" 0") > MAX_FULL_ENTRIES


def _cells(row: str) -> list[str]:
    if "," not in row:
        return row.split()
    return [cell.strip(" \t\n\"'") for cell in row.rstrip().removesuffix(",").split(",")]


def _shape(skeleton: str, opener: str, line: int) -> list[int]:
    """The sides of the lists around the rows, each of which is a NUL in the `skeleton`."""
    closer = _CLOSERS[opener]
    length = len(skeleton) - len(skeleton.lstrip(f"{opener}{closer}\0,; \t\n"))
    end = skeleton.rfind(closer, 0, length) + 1
    if not re.fullmatch(AFTER_ARRAY, skeleton[end:], re.VERBOSE):
        if rest := skeleton[length:].partition("\n")[0].replace("\0", "[…]"):
            line += skeleton.count("\n", 0, length)
            raise InputError(
                f"Line {line}: {quoted(rest)} is no part of an array. Give the nested lists alone."
            )
        end = len(skeleton)
    plain = skeleton[:end].translate({ord(opener): "[", ord(closer): "]", 0: "0", **dict.fromkeys(b",; \t\n")})
    if plain.startswith("[" * MAX_ORDER):
        raise InputError(TOO_DEEP)
    # The sides follow from how many brackets close at once, and must then give the same brackets.
    shape, expected = list[int](), "0"
    for depth in range(len(plain) - len(plain.lstrip("[")), 0, -1):
        length = plain.find("]" * (len(shape) + 1)) + len(shape) - depth
        shape.insert(0, max(1, length // len(expected)))
        expected = f"[{expected * shape[0]}]"
    if plain.count("[") != plain.count("]"):
        raise InputError("The array is truncated, or its brackets do not match. Copy or save it again.")
    if plain != expected:
        raise InputError(f"The lists differ in length or in depth. {GIVE_ALL}")
    return shape
