"""Each limit's refusal, in time and peak memory, and how the cost of reading grows with the file."""

import csv
import io
import json
import resource
import struct
import subprocess
import sys
import tempfile
import time
import zlib
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import solvers
from solvers.formats.reading import read_bytes
from solvers.formats.writing import to_bytes
from solvers.polynomials.terms import polynomial_text
from tests.benchmarks.report import Row
from tests.solvers.formats import forms, printers

# A fresh process for each, so that its peak memory is its own. HDF5's worker counts as a child. A process
# inherits its parent's peak, so a small one stands between.
RELAY = "import subprocess, sys; subprocess.run(sys.argv[1:], check=True)"
REFUSE = """
import json, resource, sys, time, solvers
path, started = sys.argv[1], time.process_time()
try:
    exec(sys.argv[2])
except solvers.InputError as error:
    own, child = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    seconds = time.process_time() - started + child.ru_utime + child.ru_stime
    print(json.dumps([str(error), seconds, own.ru_maxrss + child.ru_maxrss]))
"""
MAXRSS_BYTES = 1 if sys.platform == "darwin" else 1024


def linear_form(count):
    return "(" + "+".join(f"x{axis + 1}" for axis in range(count)) + ")"


def mat_bomb():
    packer = zlib.compressobj(1)
    parts = [struct.pack("<II", 14, 300_000_000), *[bytes(1_000_000)] * 300]
    packed = b"".join(map(packer.compress, parts)) + packer.flush()
    return forms.mat5(T=np.eye(2))[:128] + struct.pack("<II", 15, len(packed)) + packed


def sheet(rows):
    return printers.rewritten(
        printers.workbook(T=[[1]]), lambda xml: xml.replace(b"</sheetData>", rows + b"</sheetData>")
    )


# What is tried, the words that its refusal must have, and either a call or the file to load.
CALLS = [
    (
        "homogenizing in 14 variables",
        "limit",
        "solvers.Tensor.from_polynomial('x14^12 + 1', homogenize=True)",
    ),
    ("order 13", "2 to 12", "solvers.random_tensor(13, seed=0)"),
    ("unique entries", "5 million", "solvers.random_tensor(12, 99, seed=0)"),
    ("full array", "20 million", "solvers.random_tensor(12, 5, seed=0).to_array()"),
    ("saving .tns past 200 MB", "200 MB", "solvers.save(solvers.random_tensor(12, 4, seed=0), path + '.tns')"),
    ("saving .csv past 200 MB", "200 MB", "solvers.save(solvers.random_tensor(11, 15, seed=0), path + '.csv')"),
]
FILES = [
    ("(x+y+z)^999999", "order 12", lambda: b"(x+y+z)^999999"),
    ("9^9^9^9", "digits", lambda: b"9^9^9^9"),
    ("a product of long sums", "2 million", lambda: (linear_form(30) * 6).encode()),
    ("100,000 characters of powers", "2 million", lambda: b"+".join([b"(x+y+z+1)^12"] * 7690)),
    (
        "long numbers multiplied out",
        "long numbers",
        lambda: b"+".join([b"(x^2/7^99+y^2/9^99+z^2/5^99+xy)^6"] * 2000),
    ),
    ("a long polynomial", "100,000", lambda: b"x^2+" * 4_000_000),
    ("deep brackets", "50 deep", lambda: b"(" * 49_000 + b"x^2" + b")" * 49_000),
    ("a file past 200 MB", "200 MB", lambda: bytes(200_000_001)),
    (".npz bomb", "200 MB", lambda: forms.npz(T=np.zeros((330,) * 3))),
    (".mat bomb", "200 MB", mat_bomb),
    (".mat v7.3 bomb", "200 MB", lambda: forms.mat73(lambda file: file.create_dataset("T", (999,) * 3, "f8"))),
    ("sptensor header", "5 million", lambda: b"sptensor\n3\n99999 99999 99999\n1\n1 1 1 1\n"),
    ("ktensor header", "limit", lambda: b"ktensor\n3\n200 200 200\n99999999\n1\n"),
    ("150 MB table ending in a huge index", "5 million", lambda: b"1,1,2,0.5\n" * 15_000_000 + b"9999,1,1,1\n"),
    ("deep JSON", "order 12", lambda: b"[[1," + b"[" * 5_000_000),
    ("180 MB of empty JSON lists", "20 million", lambda: b"[" + b"[]," * 60_000_000 + b"[]]"),
    ("a printed array of 21 million", "20 million", lambda: b"0.5 " * 21_000_000),
    ("as many in brackets", "20 million", lambda: b"array([[" + b"0.5 " * 21_000_000 + b"]])"),
    ("a heap of titles", "5,000 lines", lambda: b"A title\n" * 20_000_000),
    ("a labelled array of 60 MB", "300,000", lambda: b"z y x\n" + b"0.5 0.5 0.5\n" * 5_000_000),
    ("one line of 100 MB", "not a number", lambda: b"a(" * 50_000_000),
    ("deep braces", "order 12", lambda: b"{" * 1_000_000 + b"1" + b"}" * 1_000_000),
    (".xlsx bomb", "200 MB", lambda: sheet(b" " * 201_000_000)),
    ("one vast row of .xlsx", "4 MB", lambda: sheet(b"<row>" + b"<c/>" * 40_000_000 + b"</row>")),
    ("wide rows of .xlsx", "20 million", lambda: sheet(b'<row><c r="XFD1"/></row>' * 100_000)),
    ("a far row of .xlsx", "rows", lambda: sheet(b'<row r="999999999"/>')),
]


def refusal(what, cause, path, call):
    command = [sys.executable, "-c", RELAY, sys.executable, "-c", REFUSE, path, call]
    answer = subprocess.run(command, capture_output=True, check=True).stdout
    assert answer, f"{what} was not refused"
    message, seconds, peak = json.loads(answer)
    assert cause in message, message
    yield Row(f"refusing {what}: processor time", seconds, "s", 2)
    yield Row(f"refusing {what}: peak memory", peak * MAXRSS_BYTES / 1e9, "GB", 2)


def seconds_to_read(data, name):
    def clock():
        child = resource.getrusage(resource.RUSAGE_CHILDREN)
        return time.process_time() + child.ru_utime + child.ru_stime

    times = []
    for _ in range(3):
        started = clock()
        read_bytes(data, name)
        times.append(clock() - started)
    return min(times)


def sparse(tensor):
    array = tensor.to_array()
    rows = np.column_stack([np.indices(array.shape).reshape(array.ndim, -1).T + 1, array.ravel()])
    np.savetxt(stream := io.BytesIO(), rows, "%d %d %d %.17g")
    return stream.getvalue()


def table_rows(tensor):
    return [
        [*map(int, row[:-1]), float(row[-1])]
        for row in csv.reader(to_bytes(tensor, ".csv").decode().split()[2:])
    ]


def labelled(tensor):
    """Two indices beside each row and one above each column, in reverse order."""
    array, axes = tensor.to_array(), range(tensor.dimension)[::-1]
    rows = [[i + 1, j + 1, *array[i, j, ::-1]] for i in axes for j in axes]
    return (",," + printers.grid([[axis + 1 for axis in axes], *rows], ",", "{:.17g}")).encode()


def polynomial(tensor):
    return ("sqrt(2)(" + polynomial_text(tensor).replace("x", "u") + ")").encode()


# The dimensions that give about ten times the bytes, where they are not 40 and 86.
DIMENSIONS = {
    "table.csv": (70, 150),
    "table.xlsx": (22, 48),
    "polynomial.txt": (11, 24),
    "slices.txt": (12, 26),
    "labelled.csv": (10, 22),
    "assignments.txt": (14, 31),
}
WRITERS = {
    "polynomial.txt": polynomial,
    "table.xlsx": lambda tensor: printers.workbook(T=table_rows(tensor)),
    "slices.txt": lambda tensor: printers.ARRAYS["matlab"](
        tensor.to_array(), np.random.default_rng(0)
    ).encode(),
    "labelled.csv": labelled,
    "assignments.txt": lambda tensor: printers.TABLES["assignments"](
        tensor.to_array(), np.random.default_rng(0)
    ).encode(),
    "unfolding.txt": lambda tensor: printers.grid(
        tensor.to_array().reshape(-1, tensor.dimension), style="{:.17g}"
    ).encode(),
    "braces.txt": lambda tensor: printers.ARRAYS["mathematica"](tensor.to_array(), None).encode(),
    "table.csv": lambda tensor: to_bytes(tensor, ".csv"),
    "dense.tns": lambda tensor: to_bytes(tensor, ".tns"),
    "sparse.tns": sparse,
    "nested.json": lambda tensor: json.dumps(tensor.to_array().tolist()).encode(),
    "array.npy": lambda tensor: to_bytes(tensor, ".npy"),
    "array.npz": lambda tensor: forms.npz(T=tensor.to_array()),
    "v5.mat": lambda tensor: forms.mat5(T=tensor.to_array()),
    "v73.mat": lambda tensor: forms.mat73(T=tensor.to_array()),
}


def measure() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "input")
        for what, cause, call in CALLS:
            yield from refusal(what, cause, path, call)
        for what, cause, make in FILES:
            path.write_bytes(make())
            yield from refusal(what, cause, path, "solvers.load(path)")
    for name, write in WRITERS.items():
        dimensions = DIMENSIONS.get(name, (40, 86))
        small, large = (write(solvers.random_tensor(3, dimension, seed=0)) for dimension in dimensions)
        short, long = seconds_to_read(small, name), seconds_to_read(large, name)
        yield Row(f"{name}: cost of ten times the bytes", 10 * long / short * len(small) / len(large), "×", 12)
        yield Row(f"{name}: reading {len(large) / 1e6:.2g} MB", len(large) / 1e6 / long, "MB/s")
