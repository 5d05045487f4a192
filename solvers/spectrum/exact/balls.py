"""Ball arithmetic at a chosen precision, safe to use from several threads."""

import os
from collections.abc import Callable
from threading import RLock
from typing import TypeVar

from flint import ctx

from solvers.basics.progress import heartbeat
from solvers.spectrum.exact.real_roots import TooHard

Result = TypeVar("Result")

_FIRST_BITS, _MOST_BITS = 128, 1 << 16

# FLINT's precision is one global setting.
_lock = RLock()


def _new_lock() -> None:
    global _lock
    _lock = RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_new_lock)


def with_enough_bits(attempt: Callable[[int], Result | None]) -> Result:
    """The result of `attempt(bits)`, with the precision doubled for as long as it gives None."""
    bits = _FIRST_BITS
    while bits <= _MOST_BITS:
        heartbeat()
        with _lock, ctx.workprec(bits + 64):
            result = attempt(bits)
        if result is not None:
            return result
        bits *= 2
    raise TooHard
