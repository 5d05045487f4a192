"""T_ω and the named tensors."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import combinations, combinations_with_replacement, product

import numpy as np

from solvers.basics.errors import InputError, quoted
from solvers.basics.indexing import Index, entry_count
from solvers.basics.limits import MAX_EXACT_ENTRIES, check_shape
from solvers.basics.rationals import as_fraction
from solvers.basics.storage import Array, entries, exact_entries
from solvers.tensors.generators import random_tensor as random_tensor
from solvers.tensors.moments import moment_tensor
from solvers.tensors.tensor import Tensor, from_entries, from_unique

DEFAULT_OMEGA = Fraction(1, 20)


def all_ones(order: int, dimension: int) -> Tensor:
    """1 ⊗ … ⊗ 1, whose μ is (Σ xᵢ)^m."""
    count = entry_count(*check_shape(order, dimension))
    indices = combinations_with_replacement(range(dimension), order)
    exact = dict.fromkeys(indices, Fraction(1)) if count <= MAX_EXACT_ENTRIES else None
    return from_unique(order, dimension, np.ones(count), exact)


def shifted_along(base: Tensor, direction: Tensor, omega: float | Fraction | str) -> Tensor:
    """T + ω S, exactly where both are exact."""
    weight = as_fraction(omega, "ω")
    if (base.order, base.dimension) != (direction.order, direction.dimension):
        raise InputError(
            f"S has order {direction.order} and dimension {direction.dimension}, but T has order {base.order} "
            f"and dimension {base.dimension}. Give an S of the same shape."
        )
    if not weight:
        return base
    first, second = exact_entries(base), exact_entries(direction)
    if first is None or second is None:
        with np.errstate(over="ignore"):
            return from_unique(base.order, base.dimension, entries(base) + float(weight) * entries(direction))
    total = {index: first.get(index, 0) + weight * second.get(index, 0) for index in {*first, *second}}
    return from_entries(base.order, base.dimension, total)


def t_omega(omega: float | Fraction | str, dimension: int = 3) -> Tensor:
    """The cubic μ = Σ xᵢ³ + ω (Σ xᵢ)³, whose eigenpairs collide and vanish as ω grows.

    Args:
        omega: ω, as a float, a `Fraction`, or text such as "1/9".
        dimension: n.

    >>> import solvers
    >>> [len(solvers.eigenpairs(solvers.t_omega(omega)).pairs) for omega in (0.05, "1/8", 0.2)]
    [7, 4, 1]
    """
    _, dimension = check_shape(3, dimension)
    cubes = from_entries(3, dimension, {(axis,) * 3: Fraction(1) for axis in range(dimension)})
    return shifted_along(cubes, all_ones(3, dimension), omega)


def _published(order: int, ten_thousandths: list[int]) -> Tensor:
    indices = combinations_with_replacement(range(3), order)
    values = (Fraction(value, 10_000) for value in ten_thousandths)
    return from_entries(order, 3, dict(zip(indices, values, strict=True)))


def _kofidis_regalia() -> Tensor:
    """Kofidis and Regalia's example, on which the plain power method never converges."""
    return _published(
        4, [2883, -31, 1973, -2485, -2939, 3847, 2972, 1862, 919, -3619, 1241, -3420, 2127, 2727, -3054]
    )


def _kolda_mayo() -> Tensor:
    """Kolda and Mayo's example of odd order."""
    return _published(3, [-1281, 516, -954, -1958, -1790, -2676, 3251, 2513, 1773, 338])


def _motzkin() -> Tensor:
    """x⁴y² + x²y⁴ + z⁶ − 3x²y²z². An entry is its coefficient over the number of orderings of its index."""
    exact: dict[Index, Fraction] = {
        (0, 0, 0, 0, 1, 1): Fraction(1, 15),
        (0, 0, 1, 1, 1, 1): Fraction(1, 15),
        (2, 2, 2, 2, 2, 2): Fraction(1),
        (0, 0, 1, 1, 2, 2): Fraction(-3, 90),
    }
    return from_entries(6, 3, exact)


def _quartic_differences() -> Tensor:
    """Σ (xⱼ − xᵢ)⁴ over i < j, with n = 6."""
    exact: dict[Index, Fraction] = {}
    for pair in combinations(range(6), 2):
        for index in combinations_with_replacement(pair, 4):
            exact[index] = exact.get(index, Fraction(0)) + (-1) ** index.count(pair[0])
    return from_entries(4, 6, exact)


def hidden_cause_samples() -> tuple[Array, Array]:
    """Twenty rows h of three causes, each 0 or 1, and the samples y = Wᵀh that they give.

    The samples' whitened third moment has an eigenvector for each cause, with λ = 1/√P(hᵢ = 1). The model is
    that of Jaffe, Weiss, Carmi, Kluger and Nadler, "Learning binary latent variable models: a tensor eigenpair
    approach".
    """
    causes = np.repeat(list(product((0.0, 1.0), repeat=3)), [3, 2, 2, 1, 4, 3, 3, 2], axis=0)
    return causes, causes @ [[2, 1, 0], [0, 2, 1], [1, 0, 2]]


def _hidden_causes() -> Tensor:
    _, samples = hidden_cause_samples()
    return moment_tensor(samples, 3, whiten=True)


# Σ (a·x)⁶ over an icosahedron's six axes. With one along z and one in the plane y = 0, every entry is rational.
_ICOSAHEDRON = (
    "(26z^6 + 30z^4(x^2 + y^2) + 90z^2(x^2 + y^2)^2 + 20(x^2 + y^2)^3 + 12z(x^5 - 10x^3y^2 + 5xy^4))/25"
)


@dataclass(frozen=True)
class Preset:
    """A named tensor, with a line on what it `shows`."""

    title: str
    shows: str
    make: Callable[[], Tensor]


def _typed(polynomial: str) -> Callable[[], Tensor]:
    return partial(Tensor.from_polynomial, polynomial, dimension=3)


PRESETS: dict[str, Preset] = {
    "t-omega": Preset("T_ω", "Eigenvectors collide and vanish as ω grows.", partial(t_omega, DEFAULT_OMEGA)),
    "kofidis-regalia": Preset("Kofidis–Regalia", "The plain power method never converges.", _kofidis_regalia),
    "kolda-mayo": Preset("Kolda–Mayo", "Odd order, with one eigenvalue close to 0.", _kolda_mayo),
    "motzkin": Preset("Motzkin", "Six pairs have λ = 0, where NCM has no guarantee.", _motzkin),
    "quartic-differences": Preset(
        "Quartic differences", "Dimension 6, with curves of eigenvectors and a flat pair.", _quartic_differences
    ),
    "cube": Preset(
        "Cube", "A cube's faces, edges and corners: all 13 pairs are real.", _typed("x^4 + y^4 + z^4")
    ),
    "tetrahedron": Preset("Tetrahedron", "Four peaks opposite four pits, and saddles at λ = 0.", _typed("xyz")),
    "icosahedron": Preset("Icosahedron", "All 31 pairs are real, with five-fold basins.", _typed(_ICOSAHEDRON)),
    "monkey-saddle": Preset("Monkey saddle", "Three ridges meet at a degenerate pole.", _typed("x^3 - 3xy^2")),
    "rings": Preset("Rings", "Whole circles of eigenvectors around an axis.", _typed("(x^2 + y^2)^2 + 3z^4")),
    "matrix": Preset(
        "Matrix", "Order 2, where O–NCM is Rayleigh quotient iteration.", _typed("3x^2 + 2y^2 - z^2")
    ),
    "hidden-causes": Preset(
        "Hidden causes", "Three causes behind 20 samples. One is a saddle, which HOPM misses.", _hidden_causes
    ),
}


def preset(name: str) -> Tensor:
    """A named tensor.

    Args:
        name: "t-omega" (at ω = 0.05), "kofidis-regalia", "kolda-mayo", "motzkin", "quartic-differences",
            "cube" (x⁴ + y⁴ + z⁴), "tetrahedron" (xyz), "icosahedron" (Σ (a·x)⁶ over its six axes),
            "monkey-saddle" (x³ − 3xy²), "rings" ((x² + y²)² + 3z⁴), "matrix" (3x² + 2y² − z²), or
            "hidden-causes" (the whitened third moment of 20 samples, which mix three causes that are 0 or 1).

    >>> import solvers
    >>> solvers.preset("cube")
    Tensor(order=4, dimension=3, μ = x⁴ + y⁴ + z⁴)
    """
    if not isinstance(name, str) or name not in PRESETS:
        raise InputError(f"There is no preset {quoted(name)}. Choose from {', '.join(PRESETS)}.")
    return PRESETS[name].make()
