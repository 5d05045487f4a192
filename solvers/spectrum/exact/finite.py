"""Exact answers in any dimension, for m ≥ 3, where the complex eigenvectors are finitely many.

Modulo a prime it is quick to count them by multiplicity. Over ℚ the same work also places the real ones.
"""

from functools import cache, partial
from itertools import combinations
from math import prod
from random import Random

import numpy as np
from flint import arb, fmpq_mat, fmpq_poly, fmpz_mat, fmpz_mpoly, fmpz_mpoly_ctx, fmpz_poly, nmod_mat, nmod_poly

from solvers.basics.progress import heartbeat
from solvers.basics.storage import Array
from solvers.spectrum.exact.chart import Chart, exact_pairs, proof_sentence
from solvers.spectrum.exact.modular import PRIME
from solvers.spectrum.exact.quotient import Field, Quotient, quotient
from solvers.spectrum.exact.rational_form import RationalForm
from solvers.spectrum.exact.real_roots import RealRoot, TooHard, real_roots
from solvers.spectrum.pairs.classify import complex_count
from solvers.spectrum.pairs.results import Evidence, Spectrum
from solvers.tensors.tensor import Tensor

# Counting this many complex pairs modulo a prime takes a few seconds.
MOST_COUNTED = 400
# Over ℚ the time grows as the count cubed, times this power of the coefficients' bits: ten seconds at most.
_BITS_POWER, _MOST_WORK = 1.25, 9e7
# Almost every chart will do. The first are chosen from small numbers, which keeps all others short.
_CHART_RANGES = (10, 30, 100, 1000)

Rows = list[list[int]]


def multiplicities(form: RationalForm) -> list[int] | None:
    """Those of all the complex eigenpairs, ascending, or None if they are infinitely many.

    An unlucky prime or chart could merge two pairs, with a chance of about 10⁻¹³, but never part one.
    """
    found = _modular(form, _identity(form.dimension), PRIME)
    return found and found[0]


def finite_spectrum(
    tensor: Tensor, form: RationalForm, span: Rows | None = None, basis: Array | None = None
) -> Spectrum | None:
    """The spectrum of `form`, or None if it has a complex continuum or would take too long.

    To solve within a subspace, give whole-number rows that `span` it, an orthonormal `basis` of it, and as
    `tensor` the form in that basis.
    """
    span, count = span or _identity(form.dimension), complex_count(tensor.order, tensor.dimension)
    if count > MOST_COUNTED or not (generic := _modular(form, span, PRIME)):
        return None
    for size in _CHART_RANGES:
        if not (trial := _modular(form, span, size)) or trial[0] != generic[0]:
            continue
        _, rows, weights = trial
        mu = _restricted(form, rows)
        if count**3 * max(value.bit_length() for value in mu.coeffs()) ** _BITS_POWER > _MOST_WORK:
            return None
        algebra = _algebra(mu, rows, fmpq_mat)
        try:
            found = algebra and _real_points(
                algebra, weights, mu, Chart(form, np.array(rows, object).T.tolist())
            )
        except TooHard:
            return None
        if found:
            points = [(vector if basis is None else basis @ vector, value) for vector, value in found[0]]
            return Spectrum(exact_pairs(tensor, points, found[1]), (), Evidence.EXACT, proof_sentence(form))
    return None


def _identity(dimension: int) -> Rows:
    return np.eye(dimension, dtype=int).tolist()


def _modular(form: RationalForm, span: Rows, size: int) -> tuple[list[int], Rows, list[int]] | None:
    """The multiplicities, as seen in a random chart along a random direction, with that chart and direction."""
    draws, (*others, last) = Random(size), span
    shears, weights = ([draws.randrange(1, size) * draws.choice((1, -1)) for _ in others] for _ in range(2))
    rows = [
        [a + shear * b for a, b in zip(row, last, strict=True)]
        for row, shear in zip(others, shears, strict=True)
    ]
    rows.append(last)
    algebra = _algebra(_restricted(form, rows), rows, lambda table: nmod_mat(table, PRIME))
    if algebra is None:
        return None
    factors = nmod_poly(algebra.univariate(weights)[0], PRIME).factor_squarefree()[1]
    return sorted(power for factor, power in factors for _ in range(factor.degree())), rows, weights


def _restricted(form: RationalForm, rows: Rows) -> fmpz_mpoly:
    """μ at x = Σ uᵢ rows[i], as a polynomial in u."""
    ring = fmpz_mpoly_ctx.get(("u", len(rows)), "lex")
    axes = [sum(map(prod, zip(column, ring.gens(), strict=True))) for column in zip(*rows, strict=True)]
    return (
        fmpz_mpoly_ctx.get(("x", form.dimension), "lex").from_dict(form.coefficients).compose(*axes, ctx=ring)
    )


def _algebra(mu: fmpz_mpoly, rows: Rows, field: Field) -> Quotient | None:
    """At an eigenvector ∇μ is parallel to Gu, where G is the rows' Gram matrix. The last uᵢ is set to 1."""
    unknowns, gram = mu.context().gens(), fmpz_mat(rows) * fmpz_mat(rows).transpose()
    normal = [sum(map(prod, zip(row, unknowns, strict=True))) for row in gram.tolist()]
    minors = [
        normal[i] * mu.derivative(j) - normal[j] * mu.derivative(i)
        for i, j in combinations(range(len(rows)), 2)
    ]
    equations = [{powers[:-1]: value for powers, value in minor.terms()} for minor in minors if minor]
    order = int(mu.total_degree())
    return quotient(equations, order, complex_count(order, len(rows)), field) if equations else None


def _real_points(
    algebra: Quotient, weights: list[int], mu: fmpz_mpoly, chart: Chart
) -> tuple[list[tuple[Array, float]], list[int | None]] | None:
    """The real eigenvectors with their λ, and their multiplicities. None if two solutions share their t."""
    coefficients, sums = algebra.univariate(weights)
    characteristic = fmpq_poly(coefficients)
    repeated = characteristic.gcd(characteristic.derivative())
    # At a root, these are in proportion to the basis' monomials at the solution.
    monomials = [fmpq_poly(row) // repeated for row in sums]
    factors = characteristic.numer().factor_squarefree()[1]
    if not all(power == 1 or _one_solution_a_root(algebra, monomials, factor) for factor, power in factors):
        return None
    leading = monomials[: len(weights) + 1]
    common = prod(monomial.denom() for monomial in leading)
    one, *unknowns = ((monomial * common).numer() for monomial in leading)

    @cache
    def height() -> fmpz_poly:
        return sum(value * prod(map(pow, (*unknowns, one), powers)) for powers, value in mu.terms())

    def locate(root: RealRoot, bits: int) -> tuple[arb, ...]:
        t = root.ball(bits)
        return tuple(unknown(t) / one(t) for unknown in unknowns)

    roots = [(root, power) for factor, power in factors for root in real_roots(factor)]
    points = [
        chart.rounded(partial(locate, root), lambda root=root: root.is_root_of(height()))  # type: ignore[misc]
        for root, _ in roots
    ]
    return points, [power for _, power in roots]


def _one_solution_a_root(algebra: Quotient, monomials: list[fmpq_poly], factor: fmpz_poly) -> bool:
    """The monomials at one solution make an eigenvector of each multiplication. A sum over two does not."""
    values = [monomial % factor for monomial in monomials]
    table = fmpq_mat([[value[k] for k in range(factor.degree())] for value in values])
    for matrix, coordinate in zip(algebra.multiplications, values[1:], strict=False):
        for row, value in zip((matrix * table).tolist(), values, strict=True):
            heartbeat()
            if (fmpq_poly(row) * values[0] - value * coordinate) % factor:
                return False
    return True
