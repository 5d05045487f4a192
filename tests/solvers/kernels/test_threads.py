import multiprocessing
import threading

import numpy as np
import pytest

import solvers
from solvers.kernels import threads
from solvers.kernels.threads import core_count, run_chunks
from solvers.methods.sphere import random_points


@pytest.mark.parametrize("count", [0, 1, 7, 100])
def test_every_row_is_worked_once_even_in_nested_calls(count):
    visits = np.zeros((count, 10), int)

    def outer(begin, end):
        run_chunks(lambda first, last: np.add.at(visits, np.s_[begin:end, first:last], 1), 10, 3)

    run_chunks(outer, count, 7)
    assert np.all(visits == 1)


@pytest.mark.skipif(core_count() < 2, reason="needs two cores")
def test_an_error_on_another_thread_reaches_the_caller():
    caller, both = threading.current_thread(), threading.Barrier(2)

    def work(begin, end):
        both.wait(30)
        if threading.current_thread() is not caller:
            raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        run_chunks(work, 2, 1)


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_process_solves_too():
    task = solvers.t_omega(0.05), random_points(1000, 3, 0)
    expected = solvers.solve_many(*task)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        np.testing.assert_array_equal(
            pool.apply_async(solvers.solve_many, task).get(60).vectors, expected.vectors
        )


def version_1(folder, quota):
    return {f"{folder}/cpu.cfs_quota_us": f"{quota}\n", f"{folder}/cpu.cfs_period_us": "100000\n"}


@pytest.mark.parametrize(
    ("groups", "files", "cores"),
    [
        ("0::/\n", {"cpu.max": "150000 100000\n"}, 2),
        ("0::/\n", {"cpu.max": "20000 100000\n"}, 1),
        ("0::/\n", {"cpu.max": "max 100000\n"}, 64),
        ("0::/\n", {"cpu.max": "9900000 100000\n"}, 64),
        ("0::/pod/box\n", {"pod/cpu.max": "150000 50000\n", "pod/box/cpu.max": "800000 100000\n"}, 3),
        ("4:memory:/box\n2:cpu,cpuacct:/docker/box\n0::/\n", version_1("cpu,cpuacct", 400000), 4),
        ("2:cpuacct,cpu:/box\n", version_1("cpu/box", 500000) | version_1("cpu", -1), 5),
        ("3:cpuset:/box\n1:cpu:/\n", version_1("cpu/box", 100000) | version_1("cpu", -1), 64),
        ("nonsense\n0::/\n", {"cpu.max": ""}, 64),
        (None, {}, 64),
    ],
)
def test_a_containers_quota_limits_the_cores(groups, files, cores, tmp_path, monkeypatch):
    files = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in (files | ({"proc/self/cgroup": groups} if groups else {})).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    quota = threads.cpu_quota(tmp_path)
    monkeypatch.setattr(threads, "cpu_quota", lambda: quota)
    monkeypatch.setattr(threads.os, "sched_getaffinity", lambda process: range(64), raising=False)
    assert core_count() == cores
