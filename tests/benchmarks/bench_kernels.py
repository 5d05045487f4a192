"""`solve_many` against the baseline and against the processor's limit, and the cost of labelled basins."""

import ctypes
import os
import re
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Iterator

import numpy as np
from llvmlite import ir

import solvers
from solvers.analysis.basins import label_starts
from solvers.kernels import sweep
from solvers.kernels.compiler import machine
from solvers.kernels.compiler.lanes import DOUBLE, Code, Memory
from solvers.kernels.frames import Shape
from solvers.kernels.runs import Runner
from solvers.methods.formula import EXAMPLES, formula_method
from solvers.methods.recipes import recipe
from solvers.methods.registry import METHODS
from solvers.methods.settings import Settings
from solvers.methods.sphere import random_points
from solvers.tensors.tensor import normalized
from tests.benchmarks.report import Row
from tests.reference import baseline

TUNED = ("ncm", "oncm", "adaptive-hopm")
# Order, starts and target. The baseline's time and memory grow as 3^m, so high orders take fewer starts.
ORDERS = [(4, 200_000, 100), (3, 200_000, 70), (6, 50_000, 70), (8, 10_000, 70)]


def seconds(work, repeats=7, clock=time.perf_counter):
    best = np.inf
    for _ in range(repeats):
        began = clock()
        work()
        best = min(best, clock() - began)
    return best


def best_within(work, window=3.0):
    """The least time of as many runs as start within the window. A virtual machine's cores come and go."""
    deadline, best = time.perf_counter() + window, seconds(work, 1)
    while time.perf_counter() < deadline:
        best = min(best, seconds(work, 1))
    return best


def against_baseline(order, dimension, method, count, target, limit=None, window=3.0):
    tensor, limit = (
        normalized(solvers.random_tensor(order, dimension, seed=1)),
        limit or METHODS[method].max_steps,
    )
    starts, array = random_points(count, dimension, 0), tensor.to_array()
    solvers.solve(tensor, starts[0], method, max_steps=1)
    ours = best_within(lambda: solvers.solve_many(tensor, starts, method, max_steps=limit), window)
    theirs = best_within(lambda: baseline.solve_many(array, starts, method, limit), window)
    what = f"{METHODS[method].title}, m = {order}, n = {dimension}: {ours / count * 1e9:,.0f} ns a start"
    return Row(what, theirs / ours, "× base", target, at_least=True)


def five_runs(method):
    rows = sorted(
        (against_baseline(4, 3, method, 200_000, 130, window=1.5) for _ in range(5)),
        key=lambda row: row.measured,
    )
    yield rows[2]
    yield Row("  the worst of those five runs", rows[0].measured, "× base", 110, at_least=True)


def own_methods():
    def newton(at):
        return at.point - at.tangent_solve(at.hessian, at.residual)

    tensor, starts = solvers.preset("kofidis-regalia"), random_points(200_000, 3, 0)
    turns = [
        [seconds(lambda m=m: solvers.solve_many(tensor, starts, m), 1) for m in (newton, "oncm")]
        for _ in range(40)
    ]
    own, built_in = np.min(turns, axis=0)
    yield Row("O–NCM as a user's function", own / built_in, "× time", 1.2)
    longest = "u = g;" + "u = solve(A + outer(u, v), u);" * 66 + "x + u"
    for what, text in ("Chebyshev's formula", EXAMPLES["Chebyshev"]), ("a formula of 199 operations", longest):
        taken = seconds(lambda text=text: Runner(tensor, Settings(formula_method(text))), 1)
        yield Row(f"compiling {what}", taken, "s", 1)


def scaling():
    tensor, starts = solvers.preset("kofidis-regalia"), random_points(2_000_000, 3, 0)
    few, many = (seconds(lambda n=n: solvers.solve_many(tensor, starts[:n])) for n in (200_000, 2_000_000))
    yield Row("ten times the starts", many / few, "× time", 11)
    tracemalloc.start()
    batch = solvers.solve_many(tensor, starts)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    output = sum(array.nbytes for array in vars(batch).values())
    yield Row(f"memory beyond the {output / 1e6:.0f} MB of output", (peak - output) / 1e6, "MB", 2)


def peak_multiplications():
    """A second, on one core, in a loop of nothing but independent multiply-adds."""
    chains, turns, width = 12, 1_000_000, machine.register_width()
    function = ir.Function(ir.Module(), ir.FunctionType(ir.VoidType(), [DOUBLE.as_pointer()]), "peak")
    code = Code(function, width, machine.has_fma())
    memory = Memory(code, function.args[0])
    cells, factor = [code.cell(memory[chain]) for chain in range(chains)], memory[0]
    for _ in code.loop(0, turns):
        for cell in cells:
            cell[0] = cell[0] * factor + factor
    for chain, cell in enumerate(cells):
        memory[chain] = cell[0]
    code.finish()
    loaded = machine.load(function)
    run, numbers = ctypes.CFUNCTYPE(None, ctypes.c_void_p)(loaded.address), np.zeros(chains * width)
    return chains * turns * width / seconds(lambda: run(numbers.ctypes.data), clock=time.thread_time)


def share_of_limit(order, method, peak):
    """The multiplications that the steps need, over those that the core could have done in that time."""
    function = sweep.write(
        recipe(METHODS[method], order), Shape(order, True, machine.register_width())
    ).function
    each_step = len(re.findall(r"= fmul |call .*@llvm\.fma", str(machine.optimized(str(function.module)))))
    runner = Runner(solvers.random_tensor(order, seed=1), Settings(method))
    starts, limit = random_points(runner.largest_chunk, 3, 0), METHODS[method].max_steps
    steps = runner.run(starts, limit).steps.sum()
    taken = seconds(lambda: runner.run(starts, limit), clock=time.thread_time)
    what = f"{METHODS[method].title}, m = {order}: {each_step} multiplications in {taken / steps * 1e9:.0f} ns"
    return Row(what, 100 * each_step * steps / (taken * peak), "% of peak")


def labelling(omega, method, count, repeats):
    tensor, starts = solvers.t_omega(omega), random_points(count, 3, 0)
    spectrum = solvers.eigenpairs(tensor)
    label_starts(tensor, spectrum, starts[:100], Settings(method))
    taken = seconds(lambda: label_starts(tensor, spectrum, starts, Settings(method)), repeats)
    return Row(f"basins of {METHODS[method].title}, ω = {omega}, {count:,} starts", 1000 * taken, "ms")


def compiling():
    script = (
        "import time\nfrom solvers.analysis.basins.warming import warm\n"
        "for order in 3, 4:\n began = time.perf_counter(); warm(order); print(time.perf_counter() - began)"
    )
    with tempfile.TemporaryDirectory() as folder:
        for state in "an empty", "a full":
            environment = os.environ | {"NUMBA_CACHE_DIR": folder}
            first, second = subprocess.check_output([sys.executable, "-c", script], env=environment).split()
            yield Row(f"three methods ready from {state} cache, with Numba's import", float(first), "s")
            yield Row("  and for a further order", float(second), "s")


def measure() -> Iterator[Row]:
    for order, count, target in ORDERS:
        for method in TUNED:
            if order == 4 and not METHODS[method].is_power:
                yield from five_runs(method)
            else:
                yield against_baseline(order, 3, method, count, target)
    yield against_baseline(4, 8, "oncm", 10_000, 30)
    for dimension, count in (60, 256), (150, 64):
        for method in "oncm", "adaptive-hopm":
            yield against_baseline(3, dimension, method, count, 1.5, limit=50)
    yield from own_methods()
    yield from scaling()
    peak = peak_multiplications()
    yield Row("one core's peak", peak / 1e9, "G mul/s")
    for order in 4, 8:
        for method in TUNED:
            yield share_of_limit(order, method, peak)
    for method in TUNED:
        yield labelling("0.05", method, 5_000, 20)
        yield labelling("0.05", method, 300_000, 3)
    for omega in "0.12", "1/8", "0.13":
        yield labelling(omega, "adaptive-hopm", 450_000, 1)
    yield from compiling()
