"""`python -m tests.fuzz.formula [SECONDS]` fuzzes step formulas, guided by coverage. It needs `atheris`.

A text must be refused in one line that points inside it, or else run on arrays, be traced, and be written as
JavaScript. Now and then it is also compiled. The seconds are the processor's.
"""

import os
import sys
import tempfile
import time
import traceback
import warnings
from collections import Counter
from pathlib import Path

import atheris
import numpy as np

from tests.solvers.methods.plain import OTHER_STEPS

_PARTS = "names", "parser", "statements", "tokens", "words"
_MODULES = "formula", *(f"formula_{part}" for part in _PARTS), "symbols", "tracing"
with atheris.instrument_imports(include=[f"solvers.methods.{name}" for name in _MODULES]):
    import solvers
    from solvers.kernels import javascript
    from solvers.methods.formula import EXAMPLES, Formula, FormulaError
    from solvers.methods.formula_words import FUNCTIONS, QUANTITIES, TEXTBOOK_FUNCTIONS, TEXTBOOK_QUANTITIES
    from solvers.methods.local_model import LocalModel
    from solvers.methods.settings import Settings
    from solvers.methods.sphere import normalize
    from tests.solvers.methods.test_formula import TEXTBOOK

SLOW_SECONDS, COMPILE_EVERY = 10, 100
TENSORS = [solvers.random_tensor(*shape, seed=1) for shape in ((4, 3), (2, 3), (3, 4))]
counts = Counter()


def check(data):
    text, tensor = data.decode(errors="replace"), TENSORS[len(data) % len(TENSORS)]
    try:
        method = Formula(text)
    except FormulaError as error:
        tidy = str(error).isprintable() and len(str(error)) < 500 and 0 <= error.start <= error.end <= len(text)
        if not tidy:
            raise
        counts["refused"] += 1
        return
    counts["read"] += 1
    assert all(str(doubt).isprintable() for doubt in method.doubts)
    start = normalize(np.arange(1.0, tensor.dimension + 1))
    try:
        assert method(LocalModel(tensor, start)).shape == start.shape
    except np.linalg.LinAlgError:
        counts["singular"] += 1
    javascript.program(tensor.order, Settings(method))
    if counts["read"] % COMPILE_EVERY == 0:
        counts["compiled"] += 1
        trace = solvers.solve(tensor, start, method, max_steps=20)
        residual = np.linalg.norm(LocalModel(tensor, trace.vector).residual)
        assert np.isfinite(trace.points).all()
        assert trace.outcome != "converged" or residual < 1e-6


def main(seconds=300):
    deadline, faults = time.process_time() + float(seconds), set()

    def run(data):
        started, fault = time.process_time(), None
        try:
            check(data)
        except Exception as error:
            frame = traceback.extract_tb(error.__traceback__)[-1]
            fault = f"{type(error).__name__} at {Path(frame.filename).name}:{frame.lineno}"
        fault = fault or (time.process_time() - started > SLOW_SECONDS and "slow")
        if fault and fault not in faults:
            faults.add(fault)
            print(f"FAULT {fault}\n  input: {data!r}", flush=True)
        if time.process_time() > deadline:
            print(
                f"formula: {dict(counts)}, {len(faults)} faults, {time.process_time():.0f} s of CPU", flush=True
            )
            folder.cleanup()
            os._exit(bool(faults))  # libFuzzer never returns.

    folder = tempfile.TemporaryDirectory()
    corpus, words = Path(folder.name, "corpus"), Path(folder.name, "words")
    corpus.mkdir()
    seeds = [*EXAMPLES.values(), *OTHER_STEPS, "α = ½; μ²x − m^(-3/2) Hg/2m  # note"]
    for number, seed in enumerate(seeds + [text for _, *texts in TEXTBOOK for text in texts]):
        (corpus / str(number)).write_bytes(seed.encode())
    pieces = [*QUANTITIES, *TEXTBOOK_QUANTITIES, *(f"{name}(" for name in FUNCTIONS | TEXTBOOK_FUNCTIONS)]
    pieces += ["1e308", "1e-320", " 0 ", "²", "⁻¹", "<=", "u = ", "_{k+1}", "(x)", ", where ", *"←ᵀ‖√⟨⟩·ₖ"]
    words.write_text("".join('"' + "".join(rf"\x{byte:02x}" for byte in p.encode()) + '"\n' for p in pieces))
    warnings.simplefilter("error")
    options = ["-verbosity=0", "-max_len=2100", f"-dict={words}", f"-artifact_prefix={tempfile.gettempdir()}/"]
    atheris.Setup(["formula", str(corpus), *options], run)
    atheris.Fuzz()


if __name__ == "__main__":
    main(*sys.argv[1:])
