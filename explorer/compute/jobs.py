"""Latest wins: a job that is asked for again drops the run that has gone stale."""

import asyncio
import logging
from collections.abc import Awaitable, Callable

from solvers import InputError

logger = logging.getLogger("eigensphere")


def running_loop() -> asyncio.AbstractEventLoop | None:
    try:
        return asyncio.get_running_loop()
    except RuntimeError:
        return None


class Job:
    """Runs `work` on request, after `delay` seconds without another request.

    A run younger than `grace` seconds may finish first. Without that, a dragged slider would show nothing.
    """

    def __init__(
        self, work: Callable[[], Awaitable[None]], show_error: Callable[[str], None], delay: float, grace: float
    ) -> None:
        self._work, self._show_error, self._delay, self._grace = work, show_error, delay, grace
        self._task: asyncio.Task[None] | None = None
        self._wanted = self._working = False

    def request(self) -> None:
        """With no event loop there is no page either, so there is nothing to do."""
        if (self._wanted and not self._delay) or running_loop() is None:
            return
        self._wanted = True
        if self._task is None:
            self._begin()
        elif self._grace and self._working:
            asyncio.get_running_loop().call_later(self._grace, self._task.cancel)
        else:
            self._task.cancel()

    def cancel(self) -> None:
        self._wanted = self._working = False
        if self._task:
            self._task.cancel()

    @property
    def underway(self) -> bool:
        """Past its delay, and not cancelled."""
        return self._working

    @property
    def busy(self) -> bool:
        return self._task is not None

    async def finished(self, enough: Callable[[], bool] = lambda: False) -> None:
        """Returns when no run is left, or after the first run that was `enough`."""
        while self._task and not enough():
            await asyncio.wait([self._task])

    def _begin(self) -> None:
        self._task = asyncio.ensure_future(self._run())
        self._task.add_done_callback(self._ended)

    def _ended(self, task: asyncio.Task[None]) -> None:
        self._task, self._working = None, False
        if self._wanted:
            self._begin()

    async def _run(self) -> None:
        self._wanted = False
        if self._delay:
            await asyncio.sleep(self._delay)
        self._working = True
        await guarded(self._work(), self._show_error)


async def all_finished(jobs: list[Job]) -> None:
    """One job may ask for another as it ends, so this returns only when all are idle at once."""
    while busy := [job for job in jobs if job.busy]:
        await busy[0].finished()


async def guarded(work: Awaitable[None], show_error: Callable[[str], None]) -> None:
    """Awaits `work`. Whatever goes wrong, the user is told and the page lives on."""
    try:
        await work
    except InputError as error:
        show_error(str(error))
    except Exception:
        logger.exception("A computation failed")
        show_error(
            "That could not be computed, through a fault in Eigensphere. The server's log has the details."
        )


class Jobs:
    """All the jobs of one page, so that closing the page stops them."""

    def __init__(self, show_error: Callable[[str], None]) -> None:
        self._show_error = show_error
        self._jobs: list[Job] = []

    def add(self, work: Callable[[], Awaitable[None]], *, delay: float = 0, grace: float = 0) -> Job:
        self._jobs.append(Job(work, self._show_error, delay, grace))
        return self._jobs[-1]

    def cancel(self) -> None:
        for job in self._jobs:
            job.cancel()

    async def finished(self) -> None:
        await all_finished(self._jobs)
