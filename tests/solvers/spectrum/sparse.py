"""Sparse polynomials f(x, y, z) + wᵐ with a real multiple pair, whose pairs follow from those of f alone."""

from itertools import combinations_with_replacement, count, islice
from random import Random

import numpy as np

from solvers import eigenpairs
from tests.solvers.spectrum.checks import polynomial


def with_w(order, pairs):
    """The rows (x, multiplicity) of f + wᵐ, from the pairs of f, for m = 3 or 4."""
    rows = [(np.eye(4)[3], 1)]
    for pair in pairs:
        # Where λ = 0, the equation for w is w^(m−1) = 0.
        multiplicity = pair.multiplicity and pair.multiplicity * (1 if pair.value else order - 1)
        rows.append((np.append(pair.vector, 0), multiplicity))
        # Otherwise (x, w) is an eigenvector too, for each real w with w^(m−2) = λ.
        roots = [pair.value] if order == 3 else [sign * max(pair.value, 0) ** 0.5 for sign in (1, -1)]
        for root in filter(None, roots):
            vector = np.append(pair.vector, root)
            rows.append((vector / np.linalg.norm(vector), pair.multiplicity))
    return rows


def _cases(seed):
    draws = Random(seed)
    for number in count():
        order = 3 + number % 2
        terms = draws.sample(list(combinations_with_replacement("xyz", order)), draws.randint(2, 4))
        # Round coefficients make coincidences, and the others make long numbers.
        sizes = [draws.choice((10 ** draws.randint(-2, 2), 10 ** draws.uniform(-2, 2))) for _ in terms]
        text = " ".join(
            f"{draws.choice('+-')} {size:.2g}*{'*'.join(term)}" for size, term in zip(sizes, terms, strict=True)
        )
        spectrum = eigenpairs(polynomial(text))
        rows = with_w(order, spectrum.pairs)
        if set("xyz") <= set(text) and not spectrum.families and any(row[1] != 1 for row in rows):
            assert spectrum.evidence == "exact"
            yield f"{text} + w^{order}", rows


def sparse_cases(number, seed):
    """Each text, with the rows of its pairs."""
    return islice(_cases(seed), number)


def has_rows(spectrum, rows):
    """Whether these are its pairs, with no family."""
    left = list(spectrum.pairs)
    if spectrum.families or len(left) != len(rows):
        return False
    for vector, multiplicity in rows:
        gaps = [
            min(np.linalg.norm(pair.vector - vector), np.linalg.norm(pair.vector + vector))
            if pair.multiplicity == multiplicity
            else np.inf
            for pair in left
        ]
        if min(gaps) > 1e-6:
            return False
        del left[np.argmin(gaps)]
    return True
