"""Which array a run of numbers is. T is symmetric, so C or Fortran order and any unfolding give the same."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from math import prod

import numpy as np
from numpy.typing import NDArray

from solvers.basics import indexing
from solvers.basics.ambiguity import Alternative, Ambiguity
from solvers.basics.errors import ChoiceNeeded, InputError, listed
from solvers.basics.limits import MAX_FULL_ENTRIES, MAX_ORDER, MIN_ORDER, check_full_size
from solvers.formats.common import dense
from solvers.formats.common.options import Options, Reading
from solvers.formats.common.printed import Printed
from solvers.formats.measured import conventions, harmonics
from solvers.tensors.symmetry import check_cubical, shape_text
from solvers.tensors.tensor import Tensor

NAME = "printed array"
UNIQUE, UNIQUE_NOTE = "unique", "One ordering of an index stood for all."
TOO_MANY = "The array is past the limit of 20 million entries. Give only the unique entries."

Numbers = Printed | NDArray


def cubes(count: int, layout: Sequence[int] = (), dimension: int | None = None) -> list[tuple[int, ...]]:
    """The cubical shapes of `count` numbers that are laid out with these sides, the likeliest first."""
    roots = ((round(count ** (1 / order)), order) for order in range(MAX_ORDER, MIN_ORDER - 1, -1))
    shapes = [(side,) * order for side, order in roots if side > 1 and side**order == count]
    # Each side of an unfolding is a power of n.
    shapes = [each for each in shapes if all(side in [each[0] ** k for k in range(13)] for side in layout)]
    return sorted(
        shapes,
        key=lambda shape: (
            shape[0] != dimension,
            shape != tuple(layout),
            shape[0] != 3,
            shape[0] not in layout,
        ),
    )


def check_shape(shape: Sequence[int], options: Options) -> None:
    """Refuse a shape that `from_shaped` cannot read, before its numbers are read."""
    is_measured = options.convention in conventions.FOR_BLOCKS or conventions.is_list(shape)
    if not is_measured and (len(set(shape)) == 1 < len(shape) or not cubes(prod(shape), shape)):
        conventions.ask_about(shape)
        check_full_size(*check_cubical(shape))
    if prod(shape) > MAX_FULL_ENTRIES:
        raise InputError(TOO_MANY)


def from_shaped(numbers: Numbers, shape: Sequence[int], options: Options, name: str = NAME) -> Reading:
    """Numbers with these sides: a tensor, an unfolding of one, or measured numbers."""
    check_shape(shape, options)
    if options.convention in conventions.FOR_BLOCKS:
        shape = (6, 6) if prod(shape) == 36 and options.convention in conventions.FOR_MATRICES else shape
        return conventions.from_block(numbers, shape, options, name)
    if conventions.is_list(shape):
        exact = numbers.fractions() if isinstance(numbers, Printed) else None
        return conventions.from_list(_values(numbers), exact, options)
    is_flat = prod(shape) in shape
    shapes = cubes(prod(shape), () if is_flat else shape, options.dimension)
    # A printed square may be an unfolding, but a saved one says what it is.
    if shapes[0] == tuple(shape) and not (len(shape) == 2 and isinstance(numbers, Printed)):
        shapes = shapes[:1]
    found = symmetric_in(numbers, shapes, options, name)
    if is_flat and (options.convention in harmonics.BASES or not (found or options.symmetrize)):
        fault = "" if found else f"not symmetric as a {shape_text(shapes[0])} array, and "
        counts = listed(list(map(str, conventions.COUNTS)), "or")
        raise InputError(f"The {prod(shape):,} numbers are {fault}no list of {counts} harmonics. Check them.")
    reading, *others = found or [_made_symmetric(numbers, shapes[0], options, name)]
    if others and reading.tensor.norm:
        problem = f"The {prod(shape):,} numbers are symmetric in more than one shape."
        return asking(reading, problem, *(described(other.tensor) for other in others))
    return reading


def symmetric_in(
    numbers: Numbers, shapes: list[tuple[int, ...]], options: Options, name: str = NAME
) -> list[Reading]:
    """The first shape that fits, and any of higher order. Those of lower order are only its unfoldings."""
    found = list[Reading]()
    for shape in shapes:
        if not found or (not options.dimension and len(shape) > found[0].tensor.order):
            with suppress(ChoiceNeeded):
                found.append(_as_shape(numbers, shape, replace(options, symmetrize=False), name))
    return found


def described(tensor: Tensor) -> Alternative:
    order, dimension = tensor.order, tensor.dimension
    shape = (
        f"a matrix of {dimension} × {dimension}"
        if order == 2
        else f"a tensor with m = {order}, n = {dimension}"
    )
    return Alternative(shape, {"dimension": dimension})


def asking(reading: Reading, problem: str, *others: Alternative) -> Reading:
    """The reading as the first of several. Giving its dimension confirms it."""
    return replace(reading, ambiguity=Ambiguity(problem, (described(reading.tensor), *others)))


def in_conventions(names: Sequence[str]) -> list[Alternative]:
    return [Alternative(f"a crystal's constants ({name})", {"convention": name}) for name in names]


def _values(numbers: Numbers) -> NDArray:
    return numbers.values if isinstance(numbers, Printed) else numbers.ravel()


def _as_shape(numbers: Numbers, shape: tuple[int, ...], options: Options, name: str) -> Reading:
    if isinstance(numbers, Printed):
        reading = dense.from_printed(numbers, shape, options, name)
    else:
        reading = dense.from_array(numbers.reshape(shape), options, name)
    note = f"The {prod(shape):,} numbers were taken in turn as a {shape_text(shape)} array."
    is_news = numbers.shape != shape if isinstance(numbers, np.ndarray) else name == NAME
    return replace(reading, notes=(note,) * is_news + reading.notes)


def _made_symmetric(numbers: Numbers, shape: tuple[int, ...], options: Options, name: str) -> Reading:
    """Averaging would halve a triangle that is padded with zeros, so it is not advised for one."""
    values, ranks = _values(numbers), indexing.full_ranks(len(shape), shape[0]).ravel()
    ascending = indexing.sorted_indices(len(shape), shape[0]).T
    triangles = (np.ravel_multi_index(tuple(axes), shape) for axes in (ascending, ascending[::-1]))
    filled = next(
        (each for each in triangles if np.count_nonzero(values[each]) == np.count_nonzero(values)), None
    )
    if filled is None or (options.symmetrize and options.convention != UNIQUE):
        return _as_shape(numbers, shape, options, name)
    if options.convention != UNIQUE:
        raise ChoiceNeeded(
            "The array is not symmetric: one triangle is filled in, and the rest is 0. Each entry may stand "
            "for all its orderings.",
            "convention",
            (*(conventions.FOR_MATRICES if shape == (6, 6) else ()), UNIQUE),
        )
    whole = numbers.taken(filled[ranks]) if isinstance(numbers, Printed) else values[filled[ranks]]
    reading = _as_shape(whole, shape, options, name)
    return replace(reading, notes=(UNIQUE_NOTE, *reading.notes))
