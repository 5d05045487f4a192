"""One tensor's ω slider: the values that it stops at, each with its proved eigenpairs."""

from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import ceil, floor, log10

from explorer.scene.frame import Frame
from explorer.state.choices import State
from explorer.state.subject import Subject
from explorer.style.stable_colours import ColourKeeper
from explorer.views.bifurcation.view import event_omega
from solvers import Diagram, InputError, eigenpairs

# The least number of steps along the slider, up to each order. A proof at order 12 takes half a second.
_STEPS = ((6, 80), (9, 40), (12, 20))


def events_of(diagram: Diagram) -> list[Fraction]:
    """Where eigenpairs collide. Symmetry puts several events at one ω, to within rounding."""
    return sorted({f"{event.omega:.9g}": event_omega(event) for event in diagram.events}.values())


@dataclass(eq=False)
class Slider:
    """`states` are those that show this tensor: the page's opening, or stops of its lesson."""

    states: list[State]

    @property
    def subject(self) -> Subject:
        return self.states[0].subject

    @cached_property
    def widest(self) -> State:
        """A state's span is doubled until it holds its ω, so the widest holds them all."""
        return max(self.states, key=lambda state: state.subject.window[1])

    @property
    def window(self) -> tuple[Fraction, Fraction]:
        return self.widest.subject.window

    @cached_property
    def grid(self) -> list[Fraction]:
        """The multiples of a round step."""
        if not self.subject.has_slider:
            return []
        low, high = self.window
        longest = (high - low) / next(steps for order, steps in _STEPS if self.subject.tensor.order <= order)
        power = Fraction(10) ** floor(log10(longest))
        step = next(lead * power for lead in (5, 2, 1, Fraction(1, 2)) if lead * power <= longest)
        return [count * step for count in range(ceil(low / step), floor(high / step) + 1)]

    def frames(self, events: list[Fraction]) -> Iterator[tuple[float, Frame]]:
        """Each stop's frame, with the share done. They go outward from the first state, as colours do."""
        first = self.subject.omega
        omegas = sorted({*self.grid, *events, *(state.subject.omega for state in self.states)} - {first})
        start, done = ColourKeeper(), 0
        yield 0, self._frame(self.subject, start)
        for side in (
            [each for each in omegas if each > first],
            [each for each in omegas[::-1] if each < first],
        ):
            keeper = copy(start)
            for omega in side:
                done += 1
                try:
                    subject = self.subject.at(omega)
                except InputError:
                    continue  # A formula may mean nothing at some values, as 1/a does at 0.
                yield done / len(omegas), self._frame(subject, keeper)

    def _frame(self, subject: Subject, keeper: ColourKeeper) -> Frame:
        state, spectrum = self.states[0], eigenpairs(subject.tensor)
        return Frame(
            0, subject, state.settings, state.field, spectrum, spectrum, keeper.colours(spectrum), False
        )
