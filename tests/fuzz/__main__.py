"""`python -m tests.fuzz PARSER [SECONDS]` fuzzes one parser, guided by coverage. It needs `atheris`.

The seconds are the processor's, so a busy machine does not shorten the search. Anything but a tensor or an
InputError of one line is a fault, and so is a warning or a slow answer. Each kind of fault is printed once,
with its input, and the run goes on.
"""

import os
import sys
import tempfile
import time
import traceback
import warnings
from pathlib import Path

import atheris

with atheris.instrument_imports(
    include=[
        "solvers.formats",
        "solvers.polynomials",
        "solvers.basics.rationals",
        "solvers.tensors.symmetry",
        "explorer.lessons",
    ]
):
    from tests.fuzz.targets import TARGETS

from solvers import InputError

# Generous, as tracing the coverage slows Python down several times.
SLOW_SECONDS = 10


def main(name, seconds=600):
    parse, seeds = TARGETS[name]
    deadline, counts, faults = time.process_time() + float(seconds), {"read": 0, "refused": 0}, set()

    def report(kind, data):
        if kind not in faults:
            faults.add(kind)
            print(f"FAULT {kind}\n  input: {data!r}", flush=True)

    def run(data):
        started = time.process_time()
        try:
            parse(data)
            counts["read"] += 1
        except InputError as error:
            counts["refused"] += 1
            if not str(error).isprintable() or len(str(error)) > 1000:
                report(f"untidy message at {place(error)}", data)
        except Exception as error:
            report(f"{type(error).__name__} at {place(error)}", data)
        if time.process_time() - started > SLOW_SECONDS:
            report("slow", data)
        if time.process_time() > deadline:
            print(f"{name}: {counts}, {len(faults)} faults, {time.process_time():.0f} s of CPU", flush=True)
            corpus.cleanup()
            os._exit(bool(faults))  # libFuzzer never returns.

    corpus = tempfile.TemporaryDirectory()
    for number, seed in enumerate(seeds()):
        Path(corpus.name, str(number)).write_bytes(seed if isinstance(seed, bytes) else seed.encode())
    warnings.simplefilter("error", RuntimeWarning)
    atheris.Setup([name, corpus.name, "-verbosity=0", f"-artifact_prefix={tempfile.gettempdir()}/"], run)
    atheris.Fuzz()


def place(error):
    frames = traceback.extract_tb(error.__traceback__)
    frame = next((frame for frame in reversed(frames) if "solvers" in Path(frame.filename).parts), frames[-1])
    return f"{Path(frame.filename).name}:{frame.lineno}"


if len(sys.argv) < 2 or sys.argv[1] not in TARGETS:
    sys.exit(f"Name a parser: {', '.join(TARGETS)}.")
main(*sys.argv[1:])
