"""Entries listed a row each, and the tensor that they make."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from solvers.basics import indexing
from solvers.basics.errors import ChoiceNeeded, InputError
from solvers.basics.limits import check_entry_size, check_shape
from solvers.basics.rationals import float_text
from solvers.formats.common.dense import AVERAGED, ROUNDED, exact_average
from solvers.formats.common.options import Options, Reading
from solvers.formats.common.printed import Printed
from solvers.formats.tables.shaping import UNIQUE, UNIQUE_NOTE
from solvers.formats.tables.titles import Size
from solvers.tensors.symmetry import DOUBLE_ROUNDING, shape_text
from solvers.tensors.tensor import from_unique


@dataclass(frozen=True, eq=False)
class Listing:
    """A row an entry: its indices as written, its value, its line and perhaps its name, such as C."""

    indices: NDArray[np.int16]
    numbers: Printed
    lines: NDArray[np.int64]
    notes: tuple[str, ...]
    size: Size | None = None
    names: Sequence[str] = ()

    def _from_one(self) -> list[list[int]]:
        return (self.indices + int(self.indices.min() == 0)).tolist()

    def constants(self) -> list[str]:
        """Each row's label, such as C12, if they have two indices."""
        pairs = (
            zip(self.names, self._from_one(), strict=True) if self.names and self.indices.shape[1] == 2 else ()
        )
        return [f"{name}{row}{column}" for name, (row, column) in pairs]

    def text(self, name: str) -> str:
        """The entries of this name alone."""
        rows = zip(self.names, self._from_one(), self.numbers.texts, strict=False)
        return "".join(f"{name}{index} = {text}\n" for each, index, text in rows if each == name)

    def describe(self, row: int) -> str:
        index = ",".join(map(str, self.indices[row]))
        return f"({index}) = {float_text(self.numbers.values[row])} on line {self.lines[row]}"


def from_unique_rows(listing: Listing, options: Options, name: str) -> Reading:
    """One ordering of an index stands for all."""
    return _Assembly(listing, options).reading(name, every_ordering=False)


def from_sparse_rows(listing: Listing, options: Options, name: str) -> Reading:
    """Every ordering of an index is listed, and one that is not is 0."""
    if options.convention == UNIQUE:
        listing = replace(listing, notes=(*listing.notes, UNIQUE_NOTE))
    return _Assembly(listing, options).reading(name, every_ordering=options.convention != UNIQUE)


class _Assembly:
    """The rows in groups, a group for each unique entry."""

    def __init__(self, listing: Listing, options: Options) -> None:
        self.listing, self.options, self.values = listing, options, listing.numbers.values
        size = _declared_size(listing)
        counts_from_zero = listing.size is not None and listing.size.base == 0
        self.base = 0 if counts_from_zero else min(1, int(listing.indices.min()))
        needed = int(listing.indices.max()) + 1 - self.base
        dimension = options.dimension or (size.sides[0] if size else needed)
        self.order, self.dimension = check_shape(listing.indices.shape[1], dimension)
        if size and not options.dimension:
            note = f"Line {size.line} gave the dimension, {dimension}."
            self.listing = replace(listing, notes=(*listing.notes, note))
        if needed > self.dimension:
            row = int(listing.indices.max(axis=1).argmax())
            raise InputError(
                f"Entry {listing.describe(row)} lies outside dimension {self.dimension}, with indices from "
                f"{self.base}. Correct the index or the dimension."
            )
        check_entry_size(float(np.abs(self.values).max()))
        self.axes = listing.indices - self.base
        self.ranks = indexing.ranks(self.axes, self.dimension)
        _, self.leaders, self.groups, self.listed = np.unique(
            self.ranks, return_index=True, return_inverse=True, return_counts=True
        )

    def reading(self, name: str, *, every_ordering: bool) -> Reading:
        counts, self.is_sparse = self.listed, every_ordering
        if every_ordering:
            counts = indexing.orderings(np.sort(self.axes[self.leaders], axis=1)).astype(np.int64)
        self._check_repeats(allow_equal=not every_ordering)
        first = self.values[self.leaders]
        deviations = self.values - first[self.groups]
        incomplete = (self.listed < counts) & (first != 0)
        if not self.options.symmetrize:
            self._check_complete(incomplete)
            self._check_agreement(deviations)

        notes = self.listing.notes + (("Indices were counted from 0.",) if self.base == 0 else ())
        uneven = deviations.any() or incomplete.any()
        if uneven:
            notes += (AVERAGED if self.options.symmetrize else ROUNDED,)
        if (self.options.symmetrize or not uneven) and (exact := self.listing.numbers.fractions()) is not None:
            return Reading(
                exact_average(self.order, self.dimension, self.ranks, exact, counts[self.groups]), name, notes
            )
        unique = np.zeros(indexing.entry_count(self.order, self.dimension))
        unique[self.ranks[self.leaders]] = (
            first * (self.listed / counts) + np.bincount(self.groups, deviations) / counts
        )
        return Reading(from_unique(self.order, self.dimension, unique), name, notes)

    def _beyond_rounding(self, first: NDArray, second: NDArray) -> NDArray[np.bool_]:
        gaps = np.abs(first - second)
        beyond = gaps > DOUBLE_ROUNDING * np.abs(self.values).max()
        if beyond.any():
            beyond &= gaps > self.listing.numbers.rounding(np.maximum(np.abs(first), np.abs(second)))
        return beyond

    def _check_repeats(self, *, allow_equal: bool) -> None:
        """Some programs add up a repeated index and others keep its last value, so neither is assumed."""
        if self.listed.max() == 1:
            return
        positions = np.ravel_multi_index(tuple(self.axes.T), (self.dimension,) * self.order)
        rows = np.argsort(positions, kind="stable")
        earlier, later = rows[:-1], rows[1:]
        repeated = positions[earlier] == positions[later]
        if allow_equal:
            repeated &= self._beyond_rounding(self.values[earlier], self.values[later])
        if repeated.any():
            first, second = (self.listing.describe(side[repeated.argmax()]) for side in (earlier, later))
            raise InputError(f"An index is listed twice: {first} and {second}. Keep one of them.")

    def _check_complete(self, incomplete: NDArray[np.bool_]) -> None:
        if not incomplete.any():
            return
        if self.listed.max() == 1:
            raise ChoiceNeeded(
                "The file lists a single ordering of each index, which is ambiguous: in a sparse file the "
                "other orderings are 0, but each row may be meant to stand for all of them.",
                "convention",
                (UNIQUE,),
            )
        first = self.values[self.leaders]
        missing = np.flatnonzero(incomplete & self._beyond_rounding(first, np.zeros_like(first)))
        if missing.size:
            present = set(map(tuple, self.listing.indices[self.groups == missing[0]].tolist()))
            absent = ",".join(map(str, _absent_ordering(present)))
            self._asymmetric(
                f"{self.listing.describe(self.leaders[missing[0]])} and ({absent}) = 0, not listed,"
            )

    def _check_agreement(self, deviations: NDArray) -> None:
        rows = np.flatnonzero(deviations)
        rows = rows[self._beyond_rounding(self.values[rows], self.values[self.leaders[self.groups[rows]]])]
        if rows.size:
            leader = self.leaders[self.groups[rows[0]]]
            self._asymmetric(f"{self.listing.describe(leader)} and {self.listing.describe(rows[0])}")

    def _asymmetric(self, two_entries: str) -> None:
        sides = (self.axes.max(axis=0) + 1).tolist()
        is_box = self.is_sparse and not self.options.dimension and len(set(sides)) > 1
        shape = f"By its largest indices the array is {shape_text(sides)}, not cubical. " * is_box
        raise ChoiceNeeded(
            f"{shape}Entries {two_entries} differ, so the tensor is not symmetric.", "symmetrize"
        )


def _declared_size(listing: Listing) -> Size | None:
    """A size that code declares must fit the rows. One that a title mentions counts only if it does."""
    size, order = listing.size, listing.indices.shape[1]
    if size is None or not size.sides:
        return None
    if size.sides == size.sides[:1] * order:
        return size if size.binding or size.sides[0] >= max(2, int(np.ptp(listing.indices)) + 1) else None
    if size.binding:
        raise InputError(
            f"Line {size.line} declares an array of {shape_text(size.sides)}, but the entries have "
            f"{order} indices. A symmetric tensor has a side for each, all equal."
        )
    return None


def _absent_ordering(present: set[indexing.Index]) -> indexing.Index:
    """Swaps of neighbours reach every ordering, so one of them leads out of an incomplete set."""
    swapped = (
        (*index[:place], index[place + 1], index[place], *index[place + 2 :])
        for index in sorted(present)
        for place in range(len(index) - 1)
    )
    return next(index for index in swapped if index not in present)
