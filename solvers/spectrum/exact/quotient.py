"""The finitely many solutions of the eigenvector equations, by linear algebra over ℚ or modulo a prime.

Polynomials modulo the equations form a vector space with one dimension for each solution, counted with its
multiplicity. Multiplying by a polynomial is a matrix there, whose eigenvalues are its values at the solutions.
The space is built a degree at a time, which needs far smaller matrices than Macaulay's single one.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import combinations
from typing import Any

from solvers.basics.progress import heartbeat

# FLINT's fmpq_mat or nmod_mat, and what makes one from a list of rows.
Matrix = Any
Field = Callable[[list[list[Any]]], Matrix]
Exponents = tuple[int, ...]


@dataclass(frozen=True)
class Quotient:
    """Row b of `multiplications[i]` is xᵢ times the b-th monomial of the basis, written in that basis.

    The basis starts with 1 and the unknowns. Its monomial b + 1 is monomial `factors[b][1]` times the
    unknown `factors[b][0]`.
    """

    field: Field
    multiplications: list[Matrix]
    factors: list[tuple[int, int]]

    def traces(self) -> Matrix:
        """A column that holds each monomial's sum over the solutions, which is the trace of its matrix."""
        size = len(self.factors) + 1
        # That is the sum of column b of monomial b's matrix. Monomials share factors, as in Horner's rule.
        sums = [self.field([[int(row == b)] for row in range(size)]) for b in range(size)]
        for axis, parent in reversed(self.factors):
            heartbeat()
            last = sums.pop()
            sums[parent] += self.multiplications[axis] * last
        return sums[0]

    def univariate(self, weights: list[int]) -> tuple[list[Any], list[list[Any]]]:
        """Rouillier's rational univariate representation, in the unknown t = Σ weights[i] xᵢ.

        It gives χ(t) = Π (t − tₚ) over the solutions p, and Σ b(p) χ(t)/(t − tₚ) for each monomial b of the
        basis. Each is a list of coefficients from the constant up, by Faddeev and LeVerrier's recurrence.
        """
        first, *rest = (matrix * weight for matrix, weight in zip(self.multiplications, weights, strict=True))
        times_t, traces = sum(rest, first), self.traces()
        column, columns, coefficients = traces, [], [1]
        for degree in range(1, traces.nrows() + 1):
            heartbeat()
            columns.append(column.entries())
            column = times_t * column
            coefficients.append(-column[0, 0] / degree)
            column += traces * coefficients[-1]
        return coefficients[::-1], [list(row) for row in zip(*columns[::-1], strict=True)]


def quotient(equations: list[dict[Exponents, Any]], degree: int, count: int, field: Field) -> Quotient | None:
    """For equations of this degree, which have `count` solutions unless they have infinitely many.

    None if they do have infinitely many, or if one lies at infinity.
    """
    unknowns = len(next(iter(equations[0])))
    basis: list[Exponents] = [(0,) * unknowns]
    factors: list[tuple[int, int]] = []
    # tables[i][b] is xᵢ times monomial b, for all monomials but the newest.
    tables: list[list[list[Any]]] = [[] for _ in range(unknowns)]
    previous = newest = range(0)
    while newest := range(newest.stop, len(basis)):
        products = [(axis, b) for axis in range(unknowns) for b in newest]
        monomials = [tuple(power + (i == axis) for i, power in enumerate(basis[b])) for axis, b in products]
        # A relation has a coefficient for each of the products, and then for each monomial of the basis.
        relations = _commutators(tables, previous, newest, field)
        if sum(monomials[0]) == degree:
            names = monomials + basis
            firsts = [name if names.index(name) == k else None for k, name in enumerate(names)]
            relations += [[equation.get(name, 0) for name in firsts] for equation in equations]  # type: ignore[arg-type]
        solved = _solved_for_pivots(relations, field)
        free = [k for k in range(len(products)) if k not in solved]
        if any(pivot >= len(products) for pivot in solved) or len(basis) + len(free) > count:
            return None

        for table in tables:
            for row in table:
                row += [0] * len(free)
        columns = [*range(len(products), len(products) + len(basis)), *free]
        for k, (axis, _) in enumerate(products):
            tables[axis].append([-solved[k][c] if k in solved else int(c == k) for c in columns])
        basis += [monomials[k] for k in free]
        factors += [products[k] for k in free]
        previous = newest
    return Quotient(field, [field(table) for table in tables], factors) if len(basis) == count else None


def _commutators(
    tables: list[list[list[Any]]], previous: range, newest: range, field: Field
) -> list[list[Any]]:
    """The relations xᵢ(xⱼb) = xⱼ(xᵢb), for the monomials b one degree below the newest."""
    if not previous:
        return []
    width = len(tables) * len(newest)
    once = [field(table[previous.start :]) for table in tables]
    again = [
        field(
            [[0] * width + row for row in table]
            + [
                [int(c == axis * len(newest) + k) for c in range(width + newest.stop)]
                for k in range(len(newest))
            ]
        )
        for axis, table in enumerate(tables)
    ]
    relations = []
    for i, j in combinations(range(len(tables)), 2):
        heartbeat()
        relations += (once[j] * again[i] - once[i] * again[j]).tolist()
    return relations


def _solved_for_pivots(relations: list[list[Any]], field: Field) -> dict[int, list[Any]]:
    """The rows of the reduced echelon form, by their first column that is not 0."""
    if not relations:
        return {}
    reduced, rank = field(relations).rref()
    heartbeat()
    rows = [[reduced[row, column] for column in range(reduced.ncols())] for row in range(rank)]
    return {next(k for k, entry in enumerate(row) if entry): row for row in rows}
