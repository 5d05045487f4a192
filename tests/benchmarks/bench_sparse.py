"""Sparse polynomials with n = 4 and a real multiple pair, against the pairs that follow from n = 3."""

from collections.abc import Iterator

from solvers import eigenpairs
from tests.benchmarks.report import Row
from tests.solvers.spectrum.checks import polynomial
from tests.solvers.spectrum.sparse import has_rows, sparse_cases

COUNT = 1000


def measure() -> Iterator[Row]:
    right = wrong = 0
    for text, rows in sparse_cases(COUNT, seed=0):
        spectrum = eigenpairs(polynomial(text, 4))
        if spectrum.complete and has_rows(spectrum, rows):
            right += 1
        else:
            wrong += spectrum.complete
            print(f"  {'WRONG' if spectrum.complete else 'not complete'}: {text}", flush=True)
    yield Row("f(x, y, z) + wᵐ: complete, and wrong", wrong, f"of {COUNT}", 0)
    yield Row("  complete, with the right vectors and multiplicities", 100 * right / COUNT, "%", 90, True)
