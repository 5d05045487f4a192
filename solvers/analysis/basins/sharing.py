"""`basins`: how a method shares out the sphere among the eigenpairs."""

from __future__ import annotations

from dataclasses import dataclass
from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike

from solvers.analysis.arguments import check_spectrum
from solvers.analysis.basins.catalogue import FAILED
from solvers.analysis.basins.labelling import Labelled, label_starts
from solvers.analysis.basins.statistics import summarize
from solvers.analysis.sampling import even_points
from solvers.basics.errors import InputError
from solvers.basics.limits import MAX_FULL_ENTRIES
from solvers.basics.printing import Printable, Printout
from solvers.basics.storage import Array
from solvers.basics.wording import counted
from solvers.methods.local_model import model_size
from solvers.methods.registry import check_settings, method_of
from solvers.methods.settings import DEFAULT_TOLERANCE, Settings, Step
from solvers.methods.starts import checked_starts
from solvers.spectrum.complete import eigenpairs
from solvers.spectrum.pairs.results import Eigenpair, Family, Spectrum, kind_text
from solvers.tensors.tensor import Tensor, require_tensor

# Enough to give a share to a few tenths of a per cent. A large tensor gets fewer, for this much work a step.
_STARTS, _LEAST_STARTS, _WORK = 20_000, 200, 40_000_000


@dataclass(frozen=True, eq=False, repr=False)
class Basins(Printable, Labelled):
    """Where a method goes from many starts: the result of `basins`. It prints as a table.

    Attributes:
        tensor, settings: what was run, and with which method and options.
        spectrum: the eigenpairs that the labels refer to.
        starts: the unit vectors, a row each.
        labels: for each start, its end's place in `spectrum.pairs`, then in its families. It is −1 for none.
        steps: for each start, how many it took.
        creeping: for each start, whether it stopped while still on its way there.
        shares: the share of all starts, for each label from 0.

    >>> import solvers
    >>> found = solvers.basins(solvers.preset("cube"), starts=[[9, 1, 1], [1, 1, 9]])
    >>> [abs(found.spectrum.pairs[label].vector).round().tolist() for label in found.labels]
    [[1.0, 0.0, 0.0], [0.0, 0.0, 1.0]]
    """

    spectrum: Spectrum
    starts: Array
    shares: Array
    tensor: Tensor
    settings: Settings

    def _printout(self) -> Printout:
        items: list[Eigenpair | Family] = [*self.spectrum.pairs, *self.spectrum.families]
        rows = [
            (str(label), f"{item.value:#.7g}" if item.value else "0", kind_text(item), *self._figures(label))
            for label, item in enumerate(items)
        ]
        if (self.labels == FAILED).any():
            rows.append(("−1", "", "none", *self._figures(FAILED)))
        title = (
            f"Basins of {method_of(self.settings).title}: "
            f"{np.count_nonzero(self.shares):,} of {len(items):,} reached, "
            f"from {counted(len(self.labels), 'start')}"
        )
        note = (
            "" if self.spectrum.complete else "The list is partial. A run to an unlisted pair counts as none."
        )
        if self.creeping.any():
            note += f" {self.creeping.mean():.1%} of the runs stopped early, and count where they were going."
        return Printout(title, ("label", "λ", "kind", "share", "median steps"), ">><>>", rows, note.strip())

    def _figures(self, label: int) -> tuple[str, str]:
        steps = self.steps[self.labels == label]
        return (f"{len(steps) / len(self.steps):.2%}", f"{np.median(steps):g}") if len(steps) else ("0", "")


def basins(
    tensor: Tensor,
    method: str | Step = "oncm",
    *,
    starts: ArrayLike | None = None,
    spectrum: Spectrum | None = None,
    tolerance: float = DEFAULT_TOLERANCE,
    max_steps: int | None = None,
    shift: float | None = None,
    direction: str = "max",
) -> Basins:
    """Run a method from many starts, and say which eigenpair each reaches.

    Args:
        tensor, method, tolerance, max_steps, shift, direction: as for `solve`.
        starts: a row for each, or how many to spread evenly over the sphere: by default 20,000, and fewer for
            a large tensor. For n > 3 they are random.
        spectrum: the result of `eigenpairs`, to spare finding it again.

    >>> import solvers
    >>> found = solvers.basins(solvers.preset("cube"), "adaptive-hopm", starts=3000)
    >>> found.shares[:4].round(1).tolist()  # The three maxima share the sphere, and a saddle gets none of it.
    [0.3, 0.3, 0.3, 0.0]
    """
    settings = Settings(method, tolerance, max_steps, shift, direction)
    check_settings(settings)
    rows = _starts(require_tensor(tensor), starts)
    spectrum = eigenpairs(tensor) if spectrum is None else check_spectrum(spectrum, tensor)
    found = label_starts(tensor, spectrum, rows, settings)
    shares = summarize(found, len(spectrum.pairs) + len(spectrum.families)).shares
    return Basins(found.labels, found.steps, found.creeping, spectrum, rows, shares, tensor, settings)


def _starts(tensor: Tensor, starts: ArrayLike | None) -> Array:
    if starts is None:
        starts = int(np.clip(_WORK // model_size(tensor), _LEAST_STARTS, _STARTS))
    if not isinstance(starts, Integral) or isinstance(starts, bool):
        return checked_starts(starts, tensor.dimension).astype(np.float64)
    most = MAX_FULL_ENTRIES // tensor.dimension
    if not 1 <= int(starts) <= most:
        raise InputError(f"The number of starts is out of range. Use one from 1 to {most:,}.")
    return even_points(int(starts), tensor.dimension)
