"""Polynomials that have been read. They are kept, since every move of a slider builds the subject anew."""

from functools import partial
from threading import Lock
from typing import NamedTuple

from cachetools import LRUCache

from solvers import Tensor
from solvers.basics.storage import entries
from solvers.formats.tables.titles import comment_notes
from solvers.polynomials.constants import Constant, ValuesNeeded
from solvers.polynomials.form import Form, read_form
from solvers.polynomials.outline import outline
from solvers.tensors.tensor import from_entries


class Typed(NamedTuple):
    """A polynomial as T, or as T + ωS with ω under the name `parameter`. The rest is as in its `Form`."""

    base: Tensor
    direction: Tensor | None
    parameter: str
    notes: tuple[str, ...]
    text: str
    typeset: str
    constants: tuple[Constant, ...]
    is_planar: bool


_read: LRUCache[tuple[object, ...], Typed] = LRUCache(
    64_000_000, getsizeof=lambda read: min(2 * entries(read.base).nbytes + 200_000, 64_000_000)
)
_lock = Lock()


def typed(text: str, dimension: int | None = None, order: int | None = None, free: str = "") -> Typed:
    """The arguments are those of `read_form`."""
    key = (text, dimension, order, free)
    with _lock:
        found = _read.get(key)
    if found is None:
        found = from_form(read_form(text, dimension=dimension, order=order, free=free))
        with _lock:
            _read[key] = found
    return found


def remember(read: Typed) -> None:
    """Keeps what a worker process has made of a text, so that it is not parsed again."""
    with _lock:
        _read[read.text, None, None, ""] = read


def parameter_needs_value(read: Typed | Form) -> ValuesNeeded:
    """Beside constants, a parameter is one more constant, and is asked for like them."""
    return ValuesNeeded([read.parameter], outline(read.text).with_values({read.parameter: "1"}))


def from_form(form: Form) -> Typed:
    tensor = partial(from_entries, form.order, form.dimension, rounded=form.rounded)
    direction = tensor(form.direction) if form.parameter else None
    notes = (*form.notes, *comment_notes(form.text))
    return Typed(
        tensor(form.entries),
        direction,
        form.parameter,
        notes,
        form.text,
        form.typeset,
        form.constants,
        form.is_planar,
    )
