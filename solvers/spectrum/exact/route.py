"""Every real eigenpair for n = 2 and n = 3, in exact arithmetic.

The eigenvectors are the zeros of x × ∇μ. A factor common to its components is a curve of eigenvectors,
and what is left without that factor has finitely many zeros, which elimination finds. Floats enter only
at the end, rounded from balls that are proved to hold the true values.
"""

from collections.abc import Iterator
from functools import reduce
from math import isqrt, prod

import numpy as np
from flint import arb, fmpz_mpoly, fmpz_mpoly_ctx, fmpz_poly

from solvers.basics.storage import Array
from solvers.spectrum.exact.chart import Chart, exact_pairs, proof_sentence
from solvers.spectrum.exact.curves import Component, fibre, real_locus
from solvers.spectrum.exact.elimination import NotGeneric, Solution, in_chart, real_solutions
from solvers.spectrum.exact.rational_form import RationalForm
from solvers.spectrum.exact.real_roots import RealRoot, TooHard, real_roots
from solvers.spectrum.pairs.classify import make_family, ordered_families
from solvers.spectrum.pairs.results import Eigenpair, Evidence, Family, Spectrum
from solvers.spectrum.pairs.subspaces import subspace_family
from solvers.tensors.tensor import Tensor

# Almost every chart is generic, and those that are not for one tensor are few.
_MOST_CHARTS = 40
# The time grows with the coefficients' bits times m³, and is about half a minute at this product.
_MOST_SIZE = 1_000_000

Rotation = list[list[int]]


def exact_spectrum(tensor: Tensor, form: RationalForm, *, only_with_curve: bool = False) -> Spectrum | None:
    """The spectrum of the rational tensor `form`, or None if proving it would take too long.

    With `only_with_curve` it is None too if the complex eigenvectors are finitely many, which is quick to tell.
    """
    bits = max((value.bit_length() for value in form.coefficients.values()), default=0)
    if tensor.dimension == 3 and bits * tensor.order**3 > _MOST_SIZE:
        return None
    names = ("x", "y", "z") if tensor.dimension == 3 else ("x", "z")
    ring = fmpz_mpoly_ctx.get(names, "lex")
    if (
        only_with_curve
        and reduce(fmpz_mpoly.gcd, _cross(ring.from_dict(form.coefficients))).total_degree() == 0
    ):
        return None
    solve = _on_sphere if tensor.dimension == 3 else _on_circle
    for rotation in _rotations(tensor.dimension):
        axes = [sum(entry * name for entry, name in zip(row, ring.gens(), strict=True)) for row in rotation]
        try:
            pairs, families = solve(
                tensor, ring.from_dict(form.coefficients).compose(*axes), Chart(form, rotation)
            )
        except NotGeneric:
            continue
        except TooHard:
            break
        return Spectrum(pairs, families, Evidence.EXACT, proof_sentence(form))
    return None


def _rotations(dimension: int) -> Iterator[Rotation]:
    """Whole multiples of rotations, from quaternions. Small ones come first, as they keep the numbers short."""
    for attempt in range(_MOST_CHARTS):
        a, b, c, d = (
            np.random.RandomState(attempt).randint(1, 20 * (attempt + 1), 4).tolist()
            if attempt
            else (2, 3, 7, -13)
        )
        if dimension == 2:
            yield [[c, d], [-d, c]]
        else:
            yield [
                [a * a + b * b - c * c - d * d, 2 * (b * c - a * d), 2 * (b * d + a * c)],
                [2 * (b * c + a * d), a * a - b * b + c * c - d * d, 2 * (c * d - a * b)],
                [2 * (b * d - a * c), 2 * (c * d + a * b), a * a - b * b - c * c + d * d],
            ]


Found = tuple[tuple[Eigenpair, ...], tuple[Family, ...]]


def _everything(tensor: Tensor, chart: Chart) -> Found:
    """μ is constant on the sphere, and so equal to the coefficient of x^m."""
    first = (tensor.order,) + (0,) * (tensor.dimension - 1)
    value = float(chart.form.coefficients.get(first, 0) * chart.form.unit)
    return (), (subspace_family(tensor, value, np.eye(tensor.dimension)),)


def _cross(mu: fmpz_mpoly) -> list[fmpz_mpoly]:
    """The components of x × ∇μ. For n = 2 there is one."""
    x = mu.context().gens()
    planes = ((1, 2), (2, 0), (0, 1))[2 * (len(x) == 2) :]
    return [x[i] * mu.derivative(j) - x[j] * mu.derivative(i) for i, j in planes]


def _on_circle(tensor: Tensor, mu: fmpz_mpoly, chart: Chart) -> Found:
    (twist,) = _cross(mu)
    if twist.is_zero():
        return _everything(tensor, chart)
    order = tensor.order
    equation, height = (fmpz_poly([form[k, order - k] for k in range(order + 1)]) for form in (twist, mu))
    if equation.degree() < order:
        raise NotGeneric

    def rounded(root: RealRoot) -> tuple[Array, float]:
        return chart.rounded(lambda bits: (root.ball(bits),), lambda: root.is_root_of(height))

    roots = [(root, count) for factor, count in equation.factor_squarefree()[1] for root in real_roots(factor)]
    return exact_pairs(tensor, [rounded(root) for root, _ in roots], [count for _, count in roots]), ()


def _on_sphere(tensor: Tensor, mu: fmpz_mpoly, chart: Chart) -> Found:
    cross = _cross(mu)
    common = reduce(fmpz_mpoly.gcd, cross)
    if common.is_zero():
        return _everything(tensor, chart)
    cross = [component / common for component in cross]
    if reduce(fmpz_mpoly.gcd, (component.subs({"z": 0}) for component in cross)).total_degree() != 0:
        raise NotGeneric  # An eigenvector lies on z = 0, outside the chart.
    # Where z = 1, the third component is a combination of the other two.
    solutions = real_solutions(in_chart(cross[0]), in_chart(cross[1]))

    components: list[Component] = []
    lone: list[Solution] = []
    if not common.is_constant():
        curve = prod(factor for factor, _ in common.factor_squarefree()[1])
        components, lone = real_locus(curve)
        solutions = [solution for solution in solutions if not solution.satisfies(in_chart(curve))]

    height = in_chart(mu)

    def rounded(solution: Solution) -> tuple[Array, float]:
        return chart.rounded(solution.balls, lambda: solution.satisfies(height))

    # A lone real point of a complex curve is isolated only among the real eigenvectors: it has no multiplicity.
    counts: list[int | None] = [*(solution.multiplicity for solution in solutions), *(None for _ in lone)]
    pairs = exact_pairs(tensor, [rounded(solution) for solution in solutions + lone], counts)
    return pairs, ordered_families(_family(tensor, mu, chart, component) for component in components)


def _family(tensor: Tensor, mu: fmpz_mpoly, chart: Chart, component: Component) -> Family:
    _, value = chart.rounded(
        lambda bits: (arb(component.x), component.y.ball(bits)),
        lambda: component.y.is_root_of(fibre(in_chart(mu), component.x)),
    )
    turn_back = np.array(chart.matrix).T / isqrt(sum(entry * entry for entry in chart.matrix[0]))
    arcs = [arc @ turn_back for arc in component.arcs]
    return make_family(tensor, value, 1, np.concatenate(arcs), arcs)
