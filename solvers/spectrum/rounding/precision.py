"""How finely a tensor's entries are known, judged from the entries alone, so that it survives saving."""

from collections.abc import Iterable
from fractions import Fraction
from math import gcd, lcm

import numpy as np

from solvers.basics import indexing
from solvers.basics.limits import MAX_EXACT_ENTRIES
from solvers.basics.rationals import is_long_decimal, is_short_decimal, simple_fraction
from solvers.basics.storage import Array, entries, exact_entries
from solvers.tensors.tensor import Tensor, from_unique

# The *noise* of rounded entries: how far T may be from the tensor meant, as a share of ‖T‖. The first two
# leave room for the few operations that made the entries, such as an inverse or a rotation.
DOUBLE, SINGLE, HALF = 2e-14, 2.0**-21, 2.0**-10

# Bits that change this often along a mantissa were not chosen, as those of 1 + 2⁻²⁰ are.
_BUSY = 6
_HALF_BITS = 11
_SAMPLES = 64
# Counts over a power of two fit a narrow format unrounded. Up to this many are not taken for float32.
_MOST_COUNT = 2**20
# A format is taken for certain once exact values would fit it by a chance of less than 2 to minus this power.
_CONVINCING_BITS = 10
# Whole floats below this have too few digits to count as rounded.
_WHOLE = 1e14
# Exact entries that are whole multiples of one unit, up to this many, all but never miss a multiple pair or a
# symmetry by less than floating point can see.
_PLAIN = 10**8


def entry_noise(tensor: Tensor) -> float:
    """0 for exact entries, and else DOUBLE, SINGLE or HALF."""
    if (given := exact_entries(tensor)) is not None:
        if all(map(is_short_decimal, given.values())):
            return 0.0
        counts = indexing.orderings(np.array(list(given))).astype(int).tolist()
        coefficients = [value * count for value, count in zip(given.values(), counts, strict=True)]
        if all(map(is_short_decimal, coefficients)):
            return 0.0
        return DOUBLE if any(map(is_long_decimal, {*given.values(), *coefficients})) else 0.0
    values = entries(tensor)
    if narrow := _narrow_noise(values):
        return narrow
    return 0.0 if _are_whole(values) or simple_entries(tensor) else DOUBLE


def is_weak_guess(tensor: Tensor, noise: float) -> bool:
    """Whether entries that were taken for float16 may well be exact, and fit that format by chance."""
    return noise == HALF and _spare_half_bits(entries(tensor)) < _CONVINCING_BITS


def as_coarse_as(tensor: Tensor, sources: Array) -> Tensor:
    """T computed from these numbers, rounded to their format so that its digits claim no more than theirs."""
    if not (noise := _narrow_noise(sources)):
        return tensor
    values = entries(tensor)
    with np.errstate(over="ignore"):
        rounded = values.astype(np.float16 if noise == HALF else np.float32).astype(float)
    in_range = np.abs(rounded - values).max() <= noise * np.abs(values).max()
    return from_unique(tensor.order, tensor.dimension, rounded) if in_range else tensor


def fractions(tensor: Tensor) -> list[Fraction] | None:
    """The unique entries by rank, if they were given exactly, or are floats that round simple fractions."""
    if (given := exact_entries(tensor)) is None:
        return simple_entries(tensor)
    indices = indexing.sorted_indices(tensor.order, tensor.dimension).tolist()
    return [given.get(tuple(index), Fraction(0)) for index in indices]


def exact_values(tensor: Tensor) -> list[Fraction]:
    """The unique entries by rank, of a tensor that has no noise."""
    return fractions(tensor) or [Fraction(value) for value in entries(tensor).tolist()]


def from_fractions(order: int, dimension: int, values: list[Fraction]) -> Tensor:
    """The tensor with these `exact_values`."""
    indices = map(tuple, indexing.sorted_indices(order, dimension).tolist())
    exact = {index: value for index, value in zip(indices, values, strict=True) if value}
    return from_unique(order, dimension, [float(value) for value in values], exact)


def simple_entries(tensor: Tensor) -> list[Fraction] | None:
    """People choose simple entries, or simple coefficients of μ, and then perhaps scale them."""
    values = entries(tensor)
    if simple := _snapped(values, np.ones(len(values))):
        return simple
    return _snapped(values, indexing.orderings(indexing.sorted_indices(tensor.order, tensor.dimension)))


def is_plain(tensor: Tensor) -> bool:
    """Whether the entries are exact, and so short that what holds for their floats holds for them."""
    given = exact_entries(tensor)
    if given is None and _are_whole(values := entries(tensor)) and np.abs(values).max() <= _PLAIN:
        return True
    exact = simple_entries(tensor) if given is None else given.values()
    return exact is not None and _height(set(exact)) <= _PLAIN


def is_graded(tensor: Tensor) -> bool:
    """Whether some coordinate has only entries far too small for rounding to have left: its unit is small."""
    sizes = np.abs(entries(tensor))[indexing.extensions(tensor.order, tensor.dimension)].max(axis=0)
    return bool(np.any((sizes > 0) & (sizes < DOUBLE**2 * sizes.max())))


def _height(values: Iterable[Fraction]) -> Fraction:
    """The largest, in the unit of which all are whole multiples."""
    numerator, denominator, largest = 0, 1, Fraction(0)
    for value in values:
        numerator, denominator = gcd(numerator, value.numerator), lcm(denominator, value.denominator)
        largest = max(largest, abs(value))
        if largest * denominator > _PLAIN * numerator:
            break
    return largest * denominator / (numerator or 1)


def _are_whole(values: Array) -> bool:
    return bool(np.abs(values).max() < _WHOLE and np.all(values == np.rint(values)))


def _narrow_noise(values: Array) -> float:
    """HALF or SINGLE, if all the values fit that format and one fills it as a chosen number would not."""
    with np.errstate(over="ignore"):
        if np.any(values.astype(np.float32) != values):
            return 0.0
        half = np.all(values.astype(np.float16) == values)
    sizes = _sampled_sizes(values)
    if not (_spare_half_bits(values) if half else _height(map(Fraction, sizes)) > _MOST_COUNT):
        return 0.0
    for size in sizes:
        mantissa = size.as_integer_ratio()[0]
        mantissa //= mantissa & -mantissa or 1
        bits, busy = mantissa.bit_length(), (mantissa ^ mantissa >> 1).bit_count() >= _BUSY
        if half and bits >= 10 and busy and float(f"{size:.6g}") != size:
            return HALF
        if (bits >= 23 or (bits >= 17 and busy)) and float(f"{size:.8g}") != size:
            return SINGLE
    return 0.0


def _sampled_sizes(values: Array) -> list[float]:
    sizes = np.unique(np.abs(values))
    return sizes[:: len(sizes) // _SAMPLES + 1].tolist()


def _spare_half_bits(values: Array) -> int:
    """How many last bits must happen to be 0, for multiples of the values' common unit to fit float16."""
    sizes = [size for size in _sampled_sizes(values) if size]
    ratios = [size.as_integer_ratio() for size in sizes]
    unit = min(((top & -top) / bottom for top, bottom in ratios), default=1)
    return sum(max(0, int(size / unit).bit_length() - _HALF_BITS) for size in sizes)


def _snapped(values: Array, weights: Array) -> list[Fraction] | None:
    """The values, if with these weights all are simple fractions, as they stand or over the largest."""
    top = int(np.argmax(np.abs(values) * (weights / weights.max())))
    largest = abs(Fraction(values[top])) * int(weights[top]) or Fraction(1)
    # Every float of many whole digits is near a fraction, so such entries count only over the largest.
    for unit in (largest, Fraction(1)) if largest < 1000 else (largest,):
        known: dict[tuple[float, float], Fraction] = {}
        simple = []
        for key in zip(values, weights, strict=True):
            if key not in known:
                value, weight = Fraction(key[0]), int(key[1])
                fraction = simple_fraction(float(value * weight / unit))
                if fraction is None or (value and not fraction) or len(known) > MAX_EXACT_ENTRIES:
                    break
                known[key] = fraction * unit / weight
            simple.append(known[key])
        else:
            return simple
    return None
