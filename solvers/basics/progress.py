"""Telling a caller how long work is getting on, from any depth of it.

The public function opens `reporting`. A stage that can count its work calls `report`, and any other long
loop calls `heartbeat`. Only the caller's own thread reports, so its callback may raise to stop the work.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from time import monotonic

# Called with how much is done, and how much there is to do.
Progress = Callable[[int, int], None]

_SECONDS_BETWEEN_HEARTBEATS = 0.1


@dataclass
class _Listener:
    callback: Progress
    last_time: float
    last_counts: tuple[int, int] = (0, 1)


_listener: ContextVar[_Listener | None] = ContextVar("listener", default=None)


@contextmanager
def reporting(callback: Progress | None) -> Iterator[None]:
    token = _listener.set(_Listener(callback, monotonic()) if callback else None)
    try:
        yield
    finally:
        _listener.reset(token)


def report(done: int, total: int) -> None:
    if listener := _listener.get():
        listener.last_time, listener.last_counts = monotonic(), (done, total)
        listener.callback(done, total)


def heartbeat() -> None:
    """Repeat the last report, unless it was just made."""
    if (listener := _listener.get()) and monotonic() - listener.last_time >= _SECONDS_BETWEEN_HEARTBEATS:
        report(*listener.last_counts)
