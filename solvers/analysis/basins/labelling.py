"""From starts to labels."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solvers.analysis.basins.catalogue import FAILED, Catalogue
from solvers.analysis.basins.creeping import destinations, leaving
from solvers.analysis.basins.cycles import Cycle, cycle_of
from solvers.basics.errors import InputError, whole_number
from solvers.kernels.iterate import Trace
from solvers.kernels.layout import STEP_LIMIT
from solvers.kernels.runs import Ends, Runner
from solvers.kernels.threads import run_chunks
from solvers.methods.registry import check_settings, method_of, step_limit
from solvers.methods.settings import Settings
from solvers.methods.starts import checked_starts
from solvers.methods.stopping import Outcome
from solvers.spectrum.pairs.results import Spectrum
from solvers.tensors.tensor import Tensor


@dataclass(frozen=True, eq=False)
class Labelled:
    """A row a start. One that is `creeping` stopped while on its way to the pair of its label."""

    labels: NDArray[np.int16]
    steps: NDArray[np.int32]
    creeping: NDArray[np.bool_]


def label_starts(
    tensor: Tensor,
    spectrum: Spectrum,
    starts: ArrayLike,
    settings: Settings,
    *,
    parallel: bool = True,
    cycles: Sequence[Cycle] = (),
) -> Labelled:
    """Run the method from every start, and say where each run went. Labels for `cycles` follow the families."""
    return labeller(tensor, spectrum, settings, parallel=parallel, cycles=cycles)(starts)


def labeller(
    tensor: Tensor,
    spectrum: Spectrum,
    settings: Settings,
    *,
    parallel: bool = True,
    cycles: Sequence[Cycle] = (),
) -> Callable[[ArrayLike], Labelled]:
    """`label_starts` as a function of the starts alone, which is set up once. Threads may share it."""
    check_settings(settings)
    runner, catalogue = Runner(tensor, settings), Catalogue(tensor, spectrum)

    def label(starts: ArrayLike) -> Labelled:
        rows = checked_starts(starts, tensor.dimension)
        count = len(rows)
        found = Labelled(np.empty(count, np.int16), np.empty(count, np.int32), np.empty(count, np.bool_))

        def work(begin: int, end: int) -> None:
            ends = runner.run(rows[begin:end], step_limit(settings))
            found.labels[begin:end], found.creeping[begin:end] = _label(
                tensor, settings, runner, catalogue, ends, cycles
            )
            found.steps[begin:end] = ends.steps

        _share_out(work, count, runner, parallel)
        return found

    return label


def trace_label(
    tensor: Tensor, spectrum: Spectrum, trace: Trace, settings: Settings, cycles: Sequence[Cycle] = ()
) -> tuple[int, bool]:
    """The label of a run that `solve` made with these settings, and whether it is creeping."""
    runner = Runner(tensor, settings)
    ends = runner.ends_at(trace.vector, trace.steps, Outcome(trace.outcome))
    labels, creeping = _label(tensor, settings, runner, Catalogue(tensor, spectrum), ends, cycles)
    return int(labels[0]), bool(creeping[0])


def nearest_after(
    tensor: Tensor, spectrum: Spectrum, starts: ArrayLike, settings: Settings, k: int, *, parallel: bool = True
) -> NDArray[np.int16]:
    """The pair or family nearest to each start's k-th iterate, or to its last if the run ends sooner."""
    check_settings(settings)
    if whole_number(k, "step count") < 0:
        raise InputError("The step count must be 0 or more.")
    rows = checked_starts(starts, tensor.dimension)
    runner, catalogue = Runner(tensor, settings), Catalogue(tensor, spectrum)
    labels = np.empty(len(rows), np.int16)

    def work(begin: int, end: int) -> None:
        labels[begin:end] = catalogue.nearest(runner.run(rows[begin:end], min(int(k), step_limit(settings))))

    _share_out(work, len(rows), runner, parallel)
    return labels


def sign_blind(tensor: Tensor, settings: Settings) -> bool:
    """Whether x and −x are sure to give the same label and steps, rounding included."""
    if method_of(settings).is_own:
        return False
    if tensor.order % 2 == 0 or settings.method == "hopm":
        return True
    return tensor.dimension == 3 and not method_of(settings).is_power


def _label(
    tensor: Tensor,
    settings: Settings,
    runner: Runner,
    catalogue: Catalogue,
    ends: Ends,
    cycles: Sequence[Cycle],
) -> tuple[NDArray[np.int16], NDArray[np.bool_]]:
    labels, unsettled = catalogue.match(ends), ends.outcomes == STEP_LIMIT
    if cycles:
        places = cycle_of(cycles, ends)
        caught = places != FAILED
        labels[caught], unsettled[caught] = len(catalogue) + places[caught], False
    stopped_at = labels.copy()
    unsettled |= leaving(tensor, settings, catalogue, ends, labels)
    if len(catalogue) and unsettled.any():
        labels[unsettled] = destinations(tensor, settings, runner, catalogue, ends.vectors[unsettled])
    return labels, (labels != stopped_at) & (labels != FAILED)


def _share_out(work: Callable[[int, int], None], count: int, runner: Runner, parallel: bool) -> None:
    if parallel:
        run_chunks(work, count, runner.chunk(count))
    else:
        for begin in range(0, count, runner.largest_chunk):
            work(begin, min(begin + runner.largest_chunk, count))
