"""Keeping each eigenpair's colour while ω moves."""

from collections.abc import Mapping, Sequence
from itertools import count

import numpy as np

from explorer.style.palette import hue
from solvers import Spectrum
from solvers.basics.storage import Array
from solvers.spectrum.pairs.matching import match

# The eye can tell about this many hues apart.
_CLEAR_HUES = 24
# Cells along a side of the cube map whose shares rank the hues of a slice.
RANKING_CELLS = 14


class ColourKeeper:
    """Gives each pair the colour of the pair that it continues.

    It also remembers the last longest list, so that pairs which vanish and come back get their colours back.
    """

    def __init__(self) -> None:
        self._previous: tuple[Spectrum, list[int]] | None = None
        self._fullest: tuple[Spectrum, list[int]] | None = None

    def slot(self, label: int) -> int:
        """Which of the palette's hues that label of the last list has."""
        assert self._previous
        return self._previous[1][label]

    def colours(self, spectrum: Spectrum, fixed: Mapping[int, int] | None = None) -> tuple[str, ...]:
        """`fixed` gives the slots of labels that are known to continue a pair, however far it has moved."""
        found = [(fixed or {}).get(label) for label in range(len(spectrum.pairs) + len(spectrum.families))]
        memories = [self._previous, self._fullest]
        if self._previous and len(self._previous[1]) < len(found):
            memories.reverse()
        for earlier, earlier_slots in filter(None, memories):
            if None in found:
                for label, old in enumerate(match(earlier, spectrum)):
                    if old is not None and found[label] is None and earlier_slots[old] not in found:
                        found[label] = earlier_slots[old]
        taken = set(found)
        free = (slot for slot in count() if slot not in taken)
        slots = [next(free) if slot is None else slot for slot in found]
        self._previous = (spectrum, slots)
        if self._fullest is None or len(slots) >= len(self._fullest[1]):
            self._fullest = self._previous
        return tuple(map(hue, slots))


class Ranking:
    """Among many pairs, gives the palette's first hues, which are its clearest, to the largest basins."""

    def __init__(self) -> None:
        self._occasion: object = None
        self._swaps: dict[int, int] = {}

    def colours(
        self, slots: Sequence[int], shares: Sequence[Array], first: int | None = None, occasion: object = ()
    ) -> tuple[str, ...]:
        """Each label has a slot, and a share for each method. The label `first` leads, whatever its shares.

        The slots are ranked again only when the `occasion` changes.
        """
        if occasion != self._occasion:
            sizes = np.where(np.arange(len(slots)) == first, np.inf, np.sum(shares, axis=0))
            ranked = [slots[label] for label in np.argsort(-sizes, kind="stable")]
            self._swaps = dict(zip(ranked, sorted(slots), strict=True)) if len(slots) > _CLEAR_HUES else {}
            self._occasion = occasion
        return tuple(hue(self._swaps.get(slot, slot)) for slot in slots)
