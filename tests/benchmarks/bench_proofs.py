"""Proofs of generic tensors beside those of an earlier commit, and the silences between calls of `progress`."""

import io
import json
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import solvers
from tests.benchmarks.report import Row

ROOT = Path(__file__).parents[2]
# Version 1.0.0, which had no exact check of multiple pairs.
EARLIER = "a93f786"
SHAPES = [(4, 3), (6, 3), (12, 3), (3, 6), (4, 5), (4, 8)]
ROUNDS = 5
# For each shape that it is sent, this prints the best time of half a second's proofs.
TIMER = """
import json, sys, time, solvers
for line in sys.stdin:
    tensor, times = solvers.random_tensor(*json.loads(line), seed=0), []
    while sum(times) < 0.5:
        begin = time.perf_counter()
        assert solvers.eigenpairs(tensor).evidence in ("exact", "certified")
        times.append(time.perf_counter() - begin)
    print(min(times), flush=True)
"""


def timer(folder):
    return subprocess.Popen(
        [sys.executable, "-c", TIMER],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(folder)},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    )


def seconds(process, shape):
    print(json.dumps(shape), file=process.stdin, flush=True)
    return float(process.stdout.readline())


def side_by_side() -> Iterator[Row]:
    archive = subprocess.run(["git", "archive", EARLIER, "solvers"], cwd=ROOT, capture_output=True)
    if archive.returncode:
        print(f"  No comparison: this checkout lacks commit {EARLIER}.")
        return
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extraction_filter = getattr(tarfile, "data_filter", None)
        files.extractall(folder)
        with timer(ROOT) as present, timer(folder) as earlier:
            for shape in SHAPES:
                ratios = [seconds(present, shape) / seconds(earlier, shape) for _ in range(ROUNDS)]
                # Two runs of the same code differ by up to a tenth.
                yield Row("random m = {}, n = {}".format(*shape), np.median(ratios), "× 1.0.0", 1.1)


def longest_silence(tensor):
    times = [time.perf_counter()]
    solvers.eigenpairs(tensor, progress=lambda done, total: times.append(time.perf_counter()))
    return np.diff([*times, time.perf_counter()]).max()


def silences() -> Iterator[Row]:
    # Compiling is done once on a machine, and cannot report.
    solvers.eigenpairs(solvers.random_tensor(3, 4, seed=0))
    for name, tensor in (
        ("T_ω at 1/144, n = 12", solvers.t_omega("1/144", 12)),
        ("random m = 12, n = 5", solvers.random_tensor(12, 5, seed=1)),
        (
            "elimination, m = 4, n = 5",
            solvers.Tensor.from_polynomial("0.01x1*x2^3-100x1^2*x2*x3-x1^3*x3+x4^4+x5^4"),
        ),
        ("search, random m = 3, n = 40", solvers.random_tensor(3, 40, seed=0)),
    ):
        yield Row(f"longest wait for progress: {name}", longest_silence(tensor), "s", 2)


def measure() -> Iterator[Row]:
    yield from side_by_side()
    yield from silences()
