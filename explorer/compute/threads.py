"""Thread pools for the kernels, which release the GIL.

First pictures have a pool of their own, so that they never queue behind another visitor's sharp ones.
"""

import asyncio
import os
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import Any, Literal, TypeVar
from weakref import WeakKeyDictionary

import numpy as np

from solvers.kernels.threads import core_count

T = TypeVar("T")
Pool = Literal["first", "sharp", "slow"]

CORES = core_count()
# Stale work is dropped between slices, and visitors take turns between them.
SLICE_SECONDS = 0.025
_FIRST_SLICE = 3_000
_LONGEST_WAIT, _POLL_SECONDS = 0.25, 0.004

_underway: Counter[Pool] = Counter()
_queues: WeakKeyDictionary[asyncio.AbstractEventLoop, asyncio.Lock] = WeakKeyDictionary()


@cache
def _executor(pool: Pool, process: int) -> ThreadPoolExecutor:
    """Keyed by process, as threads do not survive the fork of `--num-procs`."""
    threads = {"first": 2 * CORES, "sharp": CORES, "slow": 4}[pool]
    return ThreadPoolExecutor(threads, thread_name_prefix=f"eigensphere-{pool}")


async def in_thread(pool: Pool, work: Callable[..., T], *arguments: Any) -> T:
    if pool == "sharp":
        await _give_way()
    _underway[pool] += 1
    try:
        return await asyncio.get_running_loop().run_in_executor(_executor(pool, os.getpid()), work, *arguments)
    finally:
        _underway[pool] -= 1


async def _give_way() -> None:
    """Waits while anyone's first picture is being drawn. If that never ends, one goes ahead now and then."""
    async with _queues.setdefault(asyncio.get_running_loop(), asyncio.Lock()):
        deadline = time.monotonic() + _LONGEST_WAIT
        while (_underway["first"] or _underway["sharp"] > 4 * CORES) and time.monotonic() < deadline:
            await asyncio.sleep(_POLL_SECONDS)


async def in_slices(work: Callable[[np.ndarray], T], rows: np.ndarray) -> list[T]:
    """Does `work` for slices of `rows` that take about equal time, on all cores. The results come in order."""
    results: dict[int, T] = {}
    count = len(rows)
    begin, length = 0, min(max(count // 16, 1), _FIRST_SLICE)

    def timed(part: range) -> float:
        began = time.thread_time()
        results[part.start] = work(rows[part.start : part.stop])
        return time.thread_time() - began

    async def take_turns() -> None:
        nonlocal begin, length
        while begin < count:
            part = range(begin, min(begin + length, count))
            begin = part.stop
            seconds = await in_thread("sharp", timed, part)
            length = max(int(len(part) * min(SLICE_SECONDS / max(seconds, 1e-6), 8)), 1)

    await asyncio.gather(*(take_turns() for _ in range(CORES)))
    return [results[start] for start in sorted(results)]
