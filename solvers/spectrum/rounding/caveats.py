"""What rounding may change in a list, in plain words."""

from dataclasses import replace

from solvers.basics.wording import number
from solvers.spectrum.pairs.results import Spectrum
from solvers.spectrum.rounding.precision import HALF, SINGLE

# A first-order estimate of how far rounding moves a pair, times this, reaches any pair that it can meet: the
# factor is 2 at a fold, and less than π among any number of pairs.
REACH = 4
# A pair with a reach of this many radians is in doubt, whether or not it has a neighbour.
ADRIFT = 0.02
# What a route leaves in `caveat` when pairs are within reach of each other, for `with_caveat` to word.
CROWDED = (
    "make eigenpairs appear, vanish or change kind, since some nearly coincide or lie where μ is nearly flat"
)
# The only caveat that exact entries can have.
UNCHECKED = (
    "This list could not be checked in exact arithmetic. "
    "Pairs that lie very close may have been counted as one, or taken for a family."
)

_FORMATS = {SINGLE: "float32", HALF: "float16"}


def with_caveat(spectrum: Spectrum, noise: float) -> Spectrum:
    """The spectrum of a tensor whose entries have this noise, with all that the noise may change."""
    if not noise:
        return replace(spectrum, caveat=UNCHECKED * (spectrum.complete and spectrum.caveat == UNCHECKED))
    changes = []
    if spectrum.families:
        which = "the family" if len(spectrum.families) == 1 else "each family"
        changes.append(f"break {which} into a few separate pairs")
    if multiple := sum(pair.multiplicity != 1 for pair in spectrum.pairs):
        which = "the degenerate pair" if multiple == 1 else "each degenerate pair"
        changes.append(f"split {which} into several, or remove it")
    if not changes and spectrum.caveat:
        changes.append(CROWDED)
    if not changes:
        return replace(spectrum, caveat="")
    opening = (
        f"The entries fit {_FORMATS[noise]}, so they may be rounded. If so,"
        if noise in _FORMATS
        else "The entries are rounded, and"
    )
    caveat = (
        f"{opening} this list holds only within that rounding: "
        f"a change of {number(noise, 1)} of the tensor's size may {', and '.join(changes)}. "
        "Give the entries as fractions to settle it."
    )
    return replace(spectrum, caveat=caveat)
