"""Tensor Toolbox's text files: a line with the kind, the order, the sizes, and then the data."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from solvers.basics import indexing
from solvers.basics.errors import InputError, quoted
from solvers.basics.limits import check_full_size
from solvers.basics.storage import entries
from solvers.basics.text import blocks, numbered_lines
from solvers.formats.common import dense, sizes
from solvers.formats.common.options import Options, Reading
from solvers.formats.common.printed import Printed, read_numbers
from solvers.formats.tables import kruskal
from solvers.formats.tables.document import Document
from solvers.formats.tables.gathering import gather
from solvers.formats.tables.header import Header
from solvers.formats.tables.lines import cut, read_line
from solvers.formats.tables.listing import from_sparse_rows
from solvers.tensors.symmetry import check_cubical
from solvers.tensors.tensor import Tensor, from_entries

_TOP_LINES, _TOP_LENGTH = 5_000, 1_000_000
_KINDS = ("tensor", "sptensor", "ktensor", "matrix")
_COMMENT = re.compile(r"(?<!\S)[#%].*")
_SPACE = re.compile(r"\s")
_WHOLE = re.compile("[0-9]{1,18}")


def claims(text: str, options: Options) -> bool:
    head = [line for _, line in islice(_header_lines(text), 2)]
    if not head or not head[0].isalpha():
        return False
    if len(head) == 2 and not _WHOLE.fullmatch(head[1]):
        return head[0].lower() in _KINDS and options.suffix == ".tns"
    return head[0].lower() in _KINDS or (options.suffix == ".tns" and len(head) == 2)


def read(text: str, options: Options) -> Reading:
    header = _header_lines(text)
    kind = next(header)[1].lower()
    if kind not in _KINDS:
        raise InputError(f"The file's type is {quoted(kind)}. It must be tensor, sptensor, ktensor or matrix.")
    _, (order,) = _whole_numbers(header, "the order", 1)
    line, shape = _whole_numbers(header, f"{order} sizes, as the order is {order}", order)
    if kind == "matrix" and order != 2:
        raise InputError(f"The header gives a matrix the order {order}. Correct the order or the type.")
    order, dimension = check_cubical(shape)
    name = f"Tensor Toolbox {kind}"
    if kind == "sptensor":
        line, (count,) = _whole_numbers(header, "the count of entries", 1)
        return _read_sparse(text, line, count, shape, options, name)
    if kind == "ktensor":
        line, (rank,) = _whole_numbers(header, "the rank", 1)
        kruskal.check_cost(order, dimension, rank)
        numbers = _read_factors(_words(text, line), order, dimension, rank)
        return kruskal.from_factors(numbers, order, dimension, rank, options, name)
    check_full_size(order, dimension)
    words = _words(text, line)
    numbers = _counted(islice(words, dimension**order), dimension**order)
    _check_finished(words)
    return dense.from_printed(numbers, shape, options, name, "C" if kind == "matrix" else "F")


def _header_lines(text: str) -> Iterator[tuple[int, str]]:
    lines = (read_line(*line) for line in islice(numbered_lines(text[:_TOP_LENGTH]), _TOP_LINES))
    return ((line.number, line.text) for line in lines if line.text)


def _whole_numbers(header: Iterator[tuple[int, str]], what: str, count: int) -> tuple[int, list[int]]:
    number, line = next(header, (0, ""))
    if not number:
        raise InputError(f"The file is truncated: its header should go on with {what}. Export it again.")
    cells = cut(line)
    if len(cells) != count or not all(map(_WHOLE.fullmatch, cells)):
        raise InputError(f"Line {number} should give {what}, but it has {quoted(line)}. Correct the header.")
    return number, list(map(int, cells))


def _end_of(text: str, header_lines: int) -> int:
    return sum(len(line) + 1 for line in text[:_TOP_LENGTH].split("\n")[:header_lines])


def _words(text: str, header_lines: int) -> Iterator[str]:
    start = _end_of(text, header_lines)
    if text.find("#", start) >= 0 or text.find("%", start) >= 0:
        text, start = _COMMENT.sub("", text[start:]), 0
    for block in blocks(text, start, _SPACE):
        yield from block.split()


def _counted(words: Iterator[str], count: int) -> Printed:
    numbers = read_numbers(words, lambda position: f"Value {position + 1:,}")
    if len(numbers.values) < count:
        raise InputError(
            f"The header promises {count:,} values, but the file has {len(numbers.values):,}. "
            "It is truncated, or its header is wrong."
        )
    return numbers


def _check_finished(words: Iterator[str]) -> None:
    if extra := next(words, None):
        raise InputError(
            f"The file has more values than its header promises, from {quoted(extra)} on. Correct it."
        )


def _read_factors(words: Iterator[str], order: int, dimension: int, rank: int) -> Printed:
    """The weights, and then each mode's factor matrix by rows."""

    def values() -> Iterator[str]:
        yield from islice(words, rank)
        for mode in range(1, order + 1):
            head, expected = " ".join(islice(words, 4)), f"matrix 2 {dimension} {rank}"
            if head and head.lower() != expected:
                raise InputError(
                    f"Factor {mode} should begin “{expected}”, not {quoted(head)}. Correct it or the header."
                )
            yield from islice(words, dimension * rank)

    numbers = _counted(values(), rank * (1 + order * dimension))
    _check_finished(words)
    return numbers


def _read_sparse(
    text: str, header_lines: int, count: int, shape: list[int], options: Options, name: str
) -> Reading:
    body = Document(text[_end_of(text, header_lines) :], header_lines + 1)
    if not body.rows and not body.titles:
        _check_count(count, 0)
        return Reading(from_entries(len(shape), shape[0], {}), name)
    listing = gather(body, Header())
    _check_count(count, len(listing.indices))
    if listing.indices.shape[1] != len(shape):
        raise InputError(
            f"The header gives the order as {len(shape)}, but line {listing.lines[0]} has "
            f"{listing.indices.shape[1]} indices. Correct one of them."
        )
    return from_sparse_rows(listing, replace(options, dimension=shape[0]), name)


def _check_count(promised: int, found: int) -> None:
    if promised != found:
        raise InputError(
            f"The header promises {promised:,} entries, but the file has {found:,}. "
            "It is truncated, or its header is wrong."
        )


def write(tensor: Tensor) -> bytes:
    """A dense `tensor`."""
    order, dimension = tensor.order, tensor.dimension
    check_full_size(order, dimension)
    chosen = np.unravel_index(sizes.sample(dimension**order), (dimension,) * order)
    sampled = entries(tensor)[indexing.ranks(np.column_stack(chosen), dimension)]
    sizes.check_sample((f"{value!r}\n" for value in sampled.tolist()), dimension**order)
    lines = np.array([f"{value!r}\n" for value in entries(tensor).tolist()], object)
    header = f"tensor\n{order}\n{' '.join([str(dimension)] * order)}\n"
    return (header + "".join(lines[indexing.full_ranks(order, dimension).ravel()])).encode()
