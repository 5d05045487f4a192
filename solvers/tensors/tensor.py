"""The immutable symmetric tensor."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from solvers.basics import indexing
from solvers.basics.ambiguity import warn_of
from solvers.basics.errors import InputError
from solvers.basics.indexing import Index
from solvers.basics.limits import check_entry_size, check_full_size, check_shape
from solvers.basics.rationals import is_short
from solvers.basics.storage import Array, Stored
from solvers.polynomials.formula import latex_formula, plain_formula
from solvers.tensors.symmetry import unique_entries


@dataclass(frozen=True, eq=False, repr=False)
class Tensor(Stored):
    """A real symmetric tensor of `order` m and `dimension` n. It is immutable, and stores unique entries only.

    Make one with `from_array`, `from_polynomial`, `load`, `preset`, `t_omega`, `random_tensor` or
    `moment_tensor`. It prints as its form μ(x) = T(x, …, x).

    >>> import solvers
    >>> tensor = solvers.Tensor.from_polynomial("x^3 + y^3 + z^3")
    >>> tensor.order, tensor.dimension, round(tensor.norm**2)
    (3, 3, 3)
    """

    @classmethod
    def from_array(
        cls,
        array: ArrayLike,
        *,
        symmetrize: bool = False,
        convention: str | None = None,
        crystal: str | None = None,
    ) -> Tensor:
        """A tensor from its full array, or from measured numbers.

        Args:
            array: n × … × n, and symmetric within rounding. With a `convention`, whatever that reads.
            symmetrize: average over all permutations of the axes.
            convention, crystal: as in `solvers.load`.

        >>> import solvers
        >>> solvers.Tensor.from_array([[2, 1], [1, 0]])
        Tensor(order=2, dimension=2, μ = 2x² + 2xy)
        >>> d = [[0, 0, 0, 3, 0, 0], [0, 0, 0, 0, 3, 0], [0, 0, 0, 0, 0, 3]]
        >>> solvers.Tensor.from_array(d, convention="piezo")
        Tensor(order=3, dimension=3, μ = 9xyz)
        """
        if convention is None and crystal is None:
            return from_unique(*unique_entries(array, symmetrize=symmetrize))
        return _convention_reader(array, symmetrize=symmetrize, convention=convention, crystal=crystal)

    @classmethod
    def from_polynomial(
        cls,
        text: str,
        *,
        dimension: int | None = None,
        order: int | None = None,
        homogenize: bool = False,
        omega: float | Fraction | str | None = None,
    ) -> Tensor:
        """A tensor from μ, such as "x^3 + y^3 - 3xyz". `order` matters only for "0".

        `dimension` is n, where the text does not show it. `homogenize` raises terms of lower degree with
        x² + y² + z². Constants follow the polynomial, each with its value. `omega` is the value of one that has
        none and enters linearly. Where another reading is likely, an `InputWarning` names it.

        >>> from solvers import Tensor
        >>> Tensor.from_polynomial("a x^3 + y^3 / b; a = 2; b = 4") == Tensor.from_polynomial("2x^3 + y^3/4")
        True
        >>> Tensor.from_polynomial("x^3 + y^3 + z^3 + t xyz", omega="-3/2").order
        3
        """
        from solvers.polynomials.form import read_form

        form = read_form(text, dimension=dimension, order=order, homogenize=homogenize)
        tensor = from_entries(form.order, form.dimension, form.at(omega), rounded=form.rounded)
        warn_of(form.ambiguity)
        return tensor

    def to_array(self) -> Array:
        """The full array, as a new copy.

        >>> import solvers
        >>> solvers.Tensor.from_polynomial("x^2 + 4xy", dimension=2).to_array().tolist()
        [[1.0, 2.0], [2.0, 0.0]]
        """
        check_full_size(self.order, self.dimension)
        return self._entries[indexing.full_ranks(self.order, self.dimension)]

    @cached_property
    def norm(self) -> float:
        """‖T‖, the Frobenius norm of the full array."""
        largest = float(np.abs(self._entries).max())
        if largest == 0:
            return 0.0
        counts = indexing.orderings(indexing.sorted_indices(self.order, self.dimension))
        return largest * float(np.sqrt(np.sum(counts * (self._entries / largest) ** 2)))

    @cached_property
    def _digest(self) -> bytes:
        exact = sorted((self._fractions or {}).items())
        content = [(index, hex(value.numerator), hex(value.denominator)) for index, value in exact]
        return hashlib.blake2b(
            repr((self.order, self.dimension, content)).encode() + self._entries.data
        ).digest()

    def __eq__(self, other: object) -> bool:
        """Equal entries, as floats."""
        if not isinstance(other, Tensor):
            return NotImplemented
        return self.order == other.order and np.array_equal(self._entries, other._entries)

    def __hash__(self) -> int:
        return hash((self.order, self.dimension, self.norm))

    def __repr__(self) -> str:
        return f"Tensor(order={self.order}, dimension={self.dimension}, μ = {plain_formula(self)})"

    def _repr_latex_(self) -> str:
        shape = rf"\text{{Tensor of order {self.order}, dimension {self.dimension}:}}"
        return rf"${shape}\quad \mu = {latex_formula(self)}$"

    def __reduce__(self) -> tuple[object, tuple[object, ...]]:
        # By default a pickled or copied array comes back writeable.
        return from_unique, (self.order, self.dimension, self._entries, self._fractions)


_convention_reader: Callable[..., Tensor]


def set_convention_reader(reader: Callable[..., Tensor]) -> Callable[..., Tensor]:
    """`formats` builds on this module, so it is `formats/files.py` that hands in the reader of conventions."""
    global _convention_reader
    _convention_reader = reader
    return reader


def from_unique(
    order: int, dimension: int, values: ArrayLike, exact: dict[Index, Fraction] | None = None
) -> Tensor:
    """A tensor from all its unique entries, by rank."""
    order, dimension = check_shape(order, dimension)
    with np.errstate(over="ignore", invalid="ignore"):
        stored = np.asarray(values, np.float64) + 0.0  # no negative zeros
    if stored.shape != (indexing.entry_count(order, dimension),):
        raise InputError(
            f"Order {order} with dimension {dimension} needs {indexing.entry_count(order, dimension):,} "
            f"unique entries, not {stored.size:,}."
        )
    if not np.isfinite(stored).all():
        raise InputError("An entry is NaN or infinite. Every entry must be a finite number.")
    check_entry_size(float(np.abs(stored).max()))
    # An array over bytes, unlike one that owns its memory, can never be made writeable again.
    return Tensor(order, dimension, np.frombuffer(stored.tobytes()), exact)


def from_entries(
    order: int, dimension: int, exact: Mapping[Index, Fraction], *, rounded: bool = False
) -> Tensor:
    """A tensor from fractions, by sorted index from 0. Absent entries are 0. It is exact unless `rounded`."""
    order, dimension = check_shape(order, dimension)
    nonzero = {index: value for index, value in exact.items() if value}
    values = np.zeros(indexing.entry_count(order, dimension))
    if nonzero:
        try:
            floats = [float(value) for value in nonzero.values()]
        except OverflowError:
            raise InputError("An entry is too large for floating point. Scale the tensor down.") from None
        if not all(floats):
            raise InputError("An entry is too small for floating point. Scale the tensor up.")
        values[indexing.ranks(list(nonzero), dimension)] = floats
    kept = not rounded and all(map(is_short, nonzero.values()))
    return from_unique(order, dimension, values, nonzero if kept else None)


def scale(tensor: Tensor) -> float:
    """What to divide by for a tensor of norm 1: ‖T‖, or 1 for the zero tensor."""
    return tensor.norm or 1.0


def normalized(tensor: Tensor) -> Tensor:
    """T / ‖T‖ in floating point. Work on this, so that nothing overflows and tolerances are absolute."""
    return from_unique(tensor.order, tensor.dimension, tensor._entries / scale(tensor))


def fingerprint(tensor: Tensor) -> bytes:
    """A cache key, which unlike `==` tells exact entries from their rounded values."""
    return tensor._digest


def require_tensor(value: object) -> Tensor:
    if not isinstance(value, Tensor):
        raise InputError(f"Expected a Tensor, not {type(value).__name__}. Make one with Tensor.from_array.")
    return value
