import asyncio

import numpy as np
import psutil
import pytest

import solvers
from explorer.compute.cache import SharedCache
from explorer.compute.jobs import Jobs
from explorer.compute.processes import in_process
from explorer.compute.threads import in_slices
from tests.loop import run


def test_equal_work_is_done_once_and_the_cache_stays_within_its_bytes():
    cache, calls = SharedCache(100_000), []

    async def compute():
        calls.append(None)
        await asyncio.sleep(0)
        return np.zeros(5_000)

    async def scenario():
        await asyncio.gather(*(cache.get("same", compute) for _ in range(30)))
        assert len(calls) == 1
        for key in range(10):
            await cache.get(key, compute)

    run(scenario())
    assert [key for key in range(10) if cache.peek(key) is not None] == [8, 9]


def test_shared_work_is_cancelled_only_when_its_last_visitor_leaves():
    cache, ended = SharedCache(100_000), []

    async def compute():
        try:
            await asyncio.Event().wait()
        finally:
            ended.append(True)

    async def scenario():
        visitors = [asyncio.ensure_future(cache.get("key", compute)) for _ in range(2)]
        for visitor, expected in zip(visitors, ([], [True]), strict=True):
            await asyncio.sleep(0.01)
            visitor.cancel()
            await asyncio.sleep(0.01)
            assert ended == expected

    run(scenario())


@pytest.mark.parametrize(("grace", "expected"), [(0, [2]), (60, [0, 2])])
def test_the_latest_request_wins_and_a_run_within_its_grace_may_finish(grace, expected):
    finished, wanted = [], [0]

    async def scenario():
        gate = asyncio.Event()

        async def work():
            mine = wanted[0]
            await gate.wait()
            finished.append(mine)

        job = Jobs(pytest.fail).add(work, grace=grace)
        for wanted[0] in range(3):
            job.request()
            await asyncio.sleep(0.01)
        gate.set()
        await job.finished()

    run(scenario())
    assert finished == expected


def test_slices_cover_the_work_once_and_in_order():
    parts = run(in_slices(list, np.arange(10_001)))
    assert [number for part in parts for number in part] == list(range(10_001))


def test_a_worker_returns_results_and_refusals():
    assert run(in_process("brief", "solvers:preset", "motzkin")) == solvers.preset("motzkin")
    with pytest.raises(solvers.InputError, match="no preset"):
        run(in_process("brief", "solvers:preset", "nothing"))


def test_cancelling_a_call_ends_its_process():
    async def scenario():
        worker = psutil.Process(await in_process("long", "os:getpid"))
        await asyncio.sleep(0.1)
        call = asyncio.ensure_future(in_process("long", "time:sleep", 600))
        await asyncio.sleep(0.1)
        call.cancel()
        await asyncio.wait([call])
        return worker

    assert psutil.wait_procs([run(scenario())], timeout=60)[1] == []
