"""Each method's run from the chosen start: its path, its numbers, and the plot of ‖g‖."""

from typing import Any

import numpy as np

from explorer.kit.view import View
from explorer.link.wire import Packed
from explorer.scene.frame import Run, Runs
from explorer.style import words
from solvers import Outcome, Tensor
from solvers.analysis.run.endings import IN_BRIEF
from solvers.basics.wording import counted
from solvers.methods.registry import method_of
from solvers.tensors.tensor import scale

# The tables show this many, and only globes need the rest.
_SHOWN_COORDINATES = 6


def run_data(runs: Runs, globe: str) -> dict[str, Any]:
    run, frame = runs.by_globe[globe], runs.frame
    trace, table = run.trace, run.table
    points = trace.points if frame.drawn else trace.points[:, :_SHOWN_COORDINATES]
    columns = [table.values, table.residuals, table.lengths, table.shifts, table.conditions, table.orders]
    return {
        "name": method_of(frame.settings[globe]).title,
        "steps": trace.steps,
        "width": points.shape[1],
        "rows": Packed.of(np.column_stack([points, *columns]).astype("<f8")),
        "colour": runs.colour(globe),
        "label": run.label,
        "shape": _shape(runs, run),
        "result": _result(run, scale(frame.tensor)),
        "twin": _twin(run, frame.tensor),
        "explanation": run.explanation,
        "order": words.number(table.order, 2),
    }


def _shape(runs: Runs, run: Run) -> str | None:
    """The marker of the eigenvector at which the run ended, if it did."""
    frame = runs.frame
    if run.trace.outcome != Outcome.CONVERGED or not 0 <= run.label < len(frame.spectrum.pairs):
        return None
    pair = frame.spectrum.pairs[run.label]
    return words.shape_name(pair, frame.tensor.order, 1 if pair.vector @ run.trace.vector > 0 else -1)


def _twin(run: Run, tensor: Tensor) -> str | None:
    """The listed λ, if the run ended at −x and so has −λ. At odd order only the twin with λ ≥ 0 is listed."""
    listed = words.tidy(-run.trace.value, scale(tensor))
    is_twin = tensor.order % 2 and run.trace.outcome == Outcome.CONVERGED and run.trace.value < 0
    return listed if is_twin and listed != "0" else None


def _result(run: Run, size: float) -> str:
    trace = run.trace
    ending = "creeping" if run.creeping and trace.outcome != Outcome.CONVERGED else trace.outcome
    return IN_BRIEF[ending].format(value=words.tidy(trace.value, size), steps=counted(trace.steps, "step"))


def runs_data(runs: Runs) -> dict[str, Any]:
    return {
        "start": ", ".join(repr(value).removesuffix(".0") for value in runs.start.tolist()),
        "dimension": runs.frame.tensor.dimension,
        "norm": scale(runs.frame.tensor),
        "brief": runs.brief,
        "globes": {globe: run_data(runs, globe) for globe in runs.by_globe},
    }


class TraceView(View):
    def connect(self) -> None:
        self.watch(lambda: self.link.publish("runs", runs_data(self.scene.runs)), scene=["runs"])
        self.offer_figure("trace")
