"""The disk cache, and the same answers from other processors' code."""

import gc
import runpy
import sys
import weakref
from functools import cache, lru_cache
from types import SimpleNamespace

import numpy as np
import pytest
from numba.core.compiler import CompileResult

import solvers
from solvers.analysis.basins import label_starts
from solvers.analysis.basins import nearest as labels
from solvers.analysis.basins.warming import warm
from solvers.kernels import driver, runs, sweep
from solvers.kernels.compiler import machine, storage
from solvers.kernels.compiler.jit import compiled
from solvers.kernels.layout import CONVERGED
from solvers.methods.formula import formula_method
from solvers.methods.settings import Settings
from solvers.methods.sphere import random_points


@pytest.fixture
def folders(tmp_path, monkeypatch):
    places = [tmp_path / "first", tmp_path / "second"]
    monkeypatch.setattr(storage, "folders", lambda: places)
    return places


def test_a_damaged_file_counts_as_missing(folders):
    storage.write("key", b"machine\ncode")
    assert (storage.read("key"), storage.read("other")) == (b"machine\ncode", None)
    (file,) = folders[0].iterdir()
    file.write_bytes(file.read_bytes()[:-1])
    assert storage.read("key") is None


def test_a_folder_that_cannot_be_written_is_passed_over(folders):
    folders[0].touch()  # unlike permissions, a file in the way stops root too
    storage.write("key", b"code")
    assert storage.read("key") == b"code"
    del folders[1]
    storage.write("other", b"code")
    assert storage.read("other") is None


def test_compiled_code_is_reused_until_a_helper_or_constant_elsewhere_changes(folders, tmp_path, monkeypatch):
    head = "from solvers.kernels.compiler.jit import compiled\n"
    main = tmp_path / "main.py"
    main.write_text(f"{head}from elsewhere import STEP, helper\n@compiled\ndef f(x): return helper(x) + STEP")

    def result(factor, step):
        (tmp_path / "elsewhere.py").write_text(f"{head}@compiled\ndef helper(x): return {factor} * x")
        helper = runpy.run_path(tmp_path / "elsewhere.py", run_name="elsewhere")["helper"]
        monkeypatch.setitem(
            sys.modules, "elsewhere", SimpleNamespace(__name__="elsewhere", helper=helper, STEP=step)
        )
        function = runpy.run_path(main, run_name="__main__")["f"]
        return function(10), bool(function.stats.cache_hits)

    assert [result(2, 1), result(2, 1), result(3, 1), result(3, 2)] == [
        (21, False),
        (21, True),
        (31, False),
        (32, False),
    ]


@pytest.mark.parametrize("dimension", [3, 5])
def test_the_width_of_the_vectors_changes_no_bit(dimension, monkeypatch):
    tensor, starts = solvers.random_tensor(4, dimension, seed=1), random_points(300, dimension, 0)
    usual, other_width = solvers.solve_many(tensor, starts), 12 - machine.register_width()
    monkeypatch.setattr(machine, "register_width", lambda: other_width)
    monkeypatch.setattr(runs, "_LOOP_WIDTHS", ())
    np.testing.assert_array_equal(solvers.solve_many(tensor, starts).vectors, usual.vectors)


def test_a_processor_without_fused_multiplication_reaches_the_same_pairs(monkeypatch):
    tensor, starts = solvers.preset("kofidis-regalia"), random_points(300, 3, 0)
    usual = solvers.solve_many(tensor, starts, "adaptive-hopm")
    monkeypatch.setattr(machine, "processor", lambda: ("generic", ""))
    monkeypatch.setattr(sweep, "kernel", cache(sweep.kernel.__wrapped__))
    np.testing.assert_allclose(
        solvers.solve_many(tensor, starts, "adaptive-hopm").vectors, usual.vectors, atol=1e-9
    )


@pytest.mark.parametrize("name", ["_rebuild", "_reduce"])
def test_functions_compile_when_numbas_private_names_are_gone(name, folders, monkeypatch):
    def double(number):
        return 2 * number

    assert compiled(double)(1) == 2
    monkeypatch.delattr(CompileResult, name)
    assert (compiled(double)(2), compiled(double)(2.5)) == (4, 5)


def test_formulas_leave_nothing_on_disk_and_their_code_is_freed(folders, monkeypatch):
    tensor = solvers.preset("kofidis-regalia")
    monkeypatch.setattr(sweep, "kernel", lru_cache(2)(sweep.kernel.__wrapped__))
    solvers.solve(tensor, [1, 2, 3], formula_method("v + 2x"))
    files = list(folders[0].iterdir())
    held = runs.Runner(tensor, Settings(formula_method("v + 3x")))
    engine = weakref.ref(held._sweep.function.engine)
    solvers.solve(tensor, [1, 2, 3], formula_method("v + 4x"))
    assert held.run(np.array([[1.0, 2, 3]]), 1000).outcomes[0] == CONVERGED
    del held
    gc.collect()
    assert (engine(), list(folders[0].iterdir())) == (None, files)


def test_after_warming_nothing_more_is_compiled():
    def compiled_so_far():
        return sweep.kernel.cache_info().misses, [
            len(f.signatures) for f in (driver.normalize, driver.drive, driver.judge, labels.assign)
        ]

    tensor = solvers.t_omega("1/8")
    spectrum = solvers.eigenpairs(tensor)
    warm(3)
    before = compiled_so_far()
    for method in "adaptive-hopm", "ncm", "oncm":
        label_starts(tensor, spectrum, random_points(200, 3, 0), Settings(method))
        solvers.solve(tensor, [3, 2, 1], method)
        solvers.solve_many(
            tensor, np.ones((3, 3), np.float32).T, method, max_steps=np.int8(5), tolerance=np.float32(0.5)
        )
    assert compiled_so_far() == before
