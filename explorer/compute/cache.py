"""Equal work is done once for all visitors. The results are kept up to a bound in bytes."""

import asyncio
import sys
from collections.abc import Awaitable, Callable, Hashable
from dataclasses import dataclass, is_dataclass
from functools import partial
from typing import Any, TypeVar

import numpy as np
from cachetools import LRUCache

from explorer.compute.threads import Pool, in_thread

T = TypeVar("T")

CACHE_BYTES = 128_000_000
# An entry's key and bookkeeping, so that tiny results are bounded too.
_ENTRY_BYTES = 2_000


def weigh(value: Any) -> int:
    if isinstance(value, np.ndarray):
        return value.nbytes + 128
    if is_dataclass(value):
        value = vars(value)
    if isinstance(value, dict):
        value = list(value.values())
    return sys.getsizeof(value) + (sum(map(weigh, value)) if isinstance(value, list | tuple) else 0)


@dataclass
class _Underway:
    task: asyncio.Future[Any]
    waiting: int = 0


class SharedCache:
    """Used from the event loop only."""

    def __init__(self, limit: int) -> None:
        self._results: LRUCache[Hashable, Any] = LRUCache(limit, lambda value: weigh(value) + _ENTRY_BYTES)
        self._underway: dict[Hashable, _Underway] = {}

    def peek(self, key: Hashable) -> Any:
        return self._results.get(key)

    def keep(self, key: Hashable, value: Any) -> None:
        if weigh(value) + _ENTRY_BYTES <= self._results.maxsize:
            self._results[key] = value

    async def get(self, key: Hashable, compute: Callable[[], Awaitable[T]]) -> T:
        """The result for `key`. Work under way is joined, and is cancelled once nobody waits for it."""
        if key in self._results:
            return self._results[key]
        slot = (asyncio.get_running_loop(), key)
        if slot not in self._underway:
            self._underway[slot] = _Underway(asyncio.ensure_future(self._fill(key, compute)))
        work = self._underway[slot]
        work.waiting += 1
        try:
            return await asyncio.shield(work.task)
        finally:
            work.waiting -= 1
            if not work.waiting:
                del self._underway[slot]
                work.task.cancel()

    async def in_thread(self, key: Hashable, pool: Pool, work: Callable[..., T], *arguments: Any) -> T:
        return await self.get(key, partial(in_thread, pool, work, *arguments))

    async def _fill(self, key: Hashable, compute: Callable[[], Awaitable[T]]) -> T:
        value = await compute()
        self.keep(key, value)
        return value


CACHE = SharedCache(CACHE_BYTES)
