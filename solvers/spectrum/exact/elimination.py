"""The real solutions of two integer equations in x and y, by subresultants.

The resultant's roots are the solutions' x. Over each, the first subresultant that does not vanish is the
greatest common divisor of the two equations, and so gives y as a rational function of x.
"""

from dataclasses import dataclass
from math import comb

from flint import arb, fmpz_mpoly, fmpz_poly

from solvers.basics.progress import heartbeat
from solvers.spectrum.exact.real_roots import RealRoot, real_roots

# A polynomial in x and y, as the coefficients of 1, y, y², …
Bivariate = list[fmpz_poly]


class NotGeneric(Exception):
    """This chart hides a solution, or puts two over one x. Another chart will do."""


@dataclass(frozen=True)
class Solution:
    """A real solution, with y = numerator(x) / denominator(x).

    `multiplicity` is the intersection multiplicity, and `contact` that of y as a common root over this x.
    """

    x: RealRoot
    numerator: fmpz_poly
    denominator: fmpz_poly
    multiplicity: int
    contact: int

    def balls(self, bits: int) -> tuple[arb, arb]:
        x = self.x.ball(bits)
        return x, self.numerator(x) / self.denominator(x)

    def satisfies(self, equation: Bivariate) -> bool:
        """Whether another polynomial vanishes here, decided exactly."""
        total, power = fmpz_poly(0), fmpz_poly(1)
        for coefficient in reversed(equation):
            total, power = total * self.numerator + coefficient * power, power * self.denominator
        return self.x.is_root_of(total)


def in_chart(form: fmpz_mpoly) -> Bivariate:
    """A form in x, y and z, at z = 1."""
    rows = [[0] * (form.total_degree() + 1) for _ in range(form.degrees()[1] + 1)]
    for (x_power, y_power, _), coefficient in form.terms():
        rows[y_power][x_power] = coefficient
    return [fmpz_poly(row) for row in rows]


def real_solutions(first: Bivariate, second: Bivariate) -> list[Solution]:
    """Every real solution of two coprime equations."""
    # With a constant leading coefficient no solution escapes to y = ∞, which the resultant would count too.
    if len(first) < 2 or first[-1].degree() != 0:
        raise NotGeneric
    if len(second) >= len(first):
        second = _pseudo_remainder(second, first)
    if not second:
        raise NotGeneric
    (resultant,), *chain = _subresultants(first, second)

    solutions = []
    for factor, multiplicity in resultant.factor_squarefree()[1]:
        for divisor in chain:
            deeper = factor.gcd(divisor[-1])
            here, factor, contact = factor // deeper, deeper, len(divisor) - 1
            roots = real_roots(here)
            if roots and not _has_one_root(divisor, here):
                raise NotGeneric
            solutions += [
                Solution(x, -divisor[-2], contact * divisor[-1], multiplicity, contact) for x in roots
            ]
    return solutions


def _subresultants(first: Bivariate, second: Bivariate) -> list[Bivariate]:
    """The subresultants that have their full degree in y, from the resultant up to `first` itself."""
    chain = [first]
    principal = fmpz_poly(1)
    leading = fmpz_poly(1)
    while second:
        gap = len(first) - len(second)
        lift, drop = second[-1] ** (gap - 1), principal ** (gap - 1)
        chain.append([coefficient * lift // drop for coefficient in second])
        divisor = leading * principal**gap
        first, second = second, [coefficient // divisor for coefficient in _pseudo_remainder(first, second)]
        leading, principal = first[-1], chain[-1][-1]
    return chain[::-1]


def _pseudo_remainder(dividend: Bivariate, divisor: Bivariate) -> Bivariate:
    if len(divisor) == 1:
        return []
    rest = list(dividend)
    while len(rest) >= len(divisor):
        heartbeat()
        top = rest.pop()
        offset = len(rest) - len(divisor) + 1
        rest = [coefficient * divisor[-1] for coefficient in rest]
        for power, coefficient in enumerate(divisor[:-1]):
            rest[offset + power] -= top * coefficient
    while rest and rest[-1].is_zero():
        rest.pop()
    return rest


def _has_one_root(divisor: Bivariate, modulus: fmpz_poly) -> bool:
    """Whether `divisor` is a multiple of (y − y₀)^k at every root x of `modulus`."""
    degree = len(divisor) - 1
    leading, next_down = divisor[-1], divisor[-2]
    for drop in range(2, degree + 1):
        expected = comb(degree, drop) * next_down**drop * leading
        if (
            modulus.gcd(divisor[degree - drop] * (degree * leading) ** drop - expected).degree()
            < modulus.degree()
        ):
            return False
    return True
