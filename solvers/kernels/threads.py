"""Spreading work over the cores. The work must release the interpreter's lock, as the kernels do."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cache
from math import ceil, inf
from pathlib import Path, PurePosixPath
from threading import Event


def core_count() -> int:
    """The cores that this process may use. A container sees all its host's, but may have a quota of fewer."""
    seen = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return max(1, ceil(min(seen, cpu_quota())))


@cache
def cpu_quota(root: Path = Path("/")) -> float:
    """How many cores' time Linux allows this process: the least quota of its control group and those above.

    A container may be told its group's path on the host, and yet have that group mounted as the topmost.
    """
    quotas = [inf]
    for line in _read(root / "proc/self/cgroup").splitlines():
        with suppress(ValueError):
            _, controllers, path = line.split(":", 2)
            if controllers and "cpu" not in controllers.split(","):
                continue
            mounts = {controllers, "cpu"} if controllers else {""}
            group = PurePosixPath(path.lstrip("/"))
            for level in group, *group.parents:
                quotas += (_quota_of(root / "sys/fs/cgroup" / mount / level) for mount in mounts)
    return min(quotas)


def _quota_of(group: Path) -> float:
    """Version 2 has both numbers in one file, and "max" for no quota. Version 1 has two files, and −1."""
    text = (
        _read(group / "cpu.max") or f"{_read(group / 'cpu.cfs_quota_us')} {_read(group / 'cpu.cfs_period_us')}"
    )
    with suppress(ValueError):
        quota, period = map(int, text.split())
        if quota > 0 and period > 0:
            return quota / period
    return inf


def _read(path: Path) -> str:
    with suppress(OSError):
        return os.fsdecode(path.read_bytes())
    return ""


@cache
def _pool(process: int) -> ThreadPoolExecutor:
    """A pool for each process, because a fork's child inherits none of its parent's threads."""
    return ThreadPoolExecutor(core_count(), thread_name_prefix=f"eigensphere-{process}")


def run_chunks(work: Callable[[int, int], None], count: int, chunk: int) -> None:
    """Call work(begin, end) on consecutive chunks of range(count), on all cores.

    The calling thread takes chunks too, so nested and concurrent calls never wait for a free worker.
    """
    beginnings = range(0, count, chunk)
    remaining = iter(beginnings)
    stop = Event()

    def drain() -> None:
        try:
            while not stop.is_set() and (begin := next(remaining, None)) is not None:
                work(begin, min(begin + chunk, count))
        finally:
            stop.set()

    helpers = []
    with suppress(RuntimeError):  # once the main thread has ended, pools take no more work
        for _ in range(min(core_count(), len(beginnings)) - 1):
            helpers.append(_pool(os.getpid()).submit(drain))
    try:
        drain()
    finally:
        errors = [helper.exception() for helper in helpers if not helper.cancel()]
    for error in errors:
        if error is not None:
            raise error
