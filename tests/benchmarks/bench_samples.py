"""The fourth moment of a million samples, against `np.einsum`."""

import tracemalloc
from functools import partial
from timeit import repeat

import numpy as np

from solvers import moment_tensor
from tests.benchmarks.report import Row

MILLION = 1_000_000


def seconds(call, times=3):
    return min(repeat(call, number=1, repeat=times))


def peak_megabytes(call):
    tracemalloc.start()
    call()
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak / 1e6


def moments_of(tables):
    return [moment_tensor(table, 4) for table in tables]


def measure():
    # For n = 10, einsum needs a minute for them all. So it takes a share, and its time is scaled up.
    for dimension, share in [(3, 1), (10, 20)]:
        many = np.random.default_rng(0).random((10 * MILLION, dimension))
        samples = many[:MILLION].copy()
        plain = partial(moment_tensor, samples, 4)
        whitened = partial(plain, center=True, whiten=True)
        # Ten different millions, so that the cache helps them no more than it helps the ten million. The two
        # take turns, so that a busy spell of the machine falls on both.
        splits = [np.split(many, 10), [many]]
        parts, whole = np.min(
            [[seconds(partial(moments_of, each), 1) for each in splits] for _ in range(5)], axis=0
        )
        ours = seconds(plain)
        some = samples[: MILLION // share]
        einsum = share * seconds(partial(np.einsum, "si,sj,sk,sl->ijkl", *[some] * 4, optimize=True), 1)
        scaled = f", scaled from {len(some):,} samples" * (share > 1)
        yield Row(f"moment_tensor of a million samples, m = 4, n = {dimension}", 1000 * ours, "ms")
        yield Row(f"  speed against optimized np.einsum{scaled}", einsum / ours, "×", 1, at_least=True)
        yield Row("  centred and whitened", 1000 * seconds(whitened), "ms")
        yield Row("  memory beyond the input", max(map(peak_megabytes, (plain, whitened))), "MB", 200)
        yield Row("  time for ten times the samples", 10 * whole / parts, "×", 11)
