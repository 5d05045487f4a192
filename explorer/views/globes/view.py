"""The globes: their pictures, markers and captions."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from explorer.compute.cache import CACHE
from explorer.kit.shapes import beads, is_descending
from explorer.kit.view import Handlers, Message, View
from explorer.link.lines import Line
from explorer.scene.frame import Frame
from explorer.scene.sampler import Picture
from explorer.style import methods, words
from solvers import Spectrum, Tensor
from solvers.analysis.basins import Cycle, Summary
from solvers.analysis.flow.arcs import separatrices_of, with_antipodes
from solvers.analysis.landscape import spurious_minima
from solvers.basics.storage import entries
from solvers.basics.wording import counted
from solvers.methods.formula import EXAMPLES, Formula, FormulaError
from solvers.spectrum.pairs.results import kind_text
from solvers.tensors.tensor import fingerprint, scale

# While ω moves, separatrices that are being traced get this long to finish.
_LINES_GRACE_SECONDS = 0.3


def legend_data(frame: Frame) -> dict[str, Any]:
    """What each label stands for, and how to mark it."""
    spectrum, tensor = frame.spectrum, frame.tensor
    drawn = frame.drawn
    marks: list[dict[str, Any]] = [
        {
            "name": f"λ = {words.tidy(pair.value, scale(tensor))}, {kind_text(pair)}",
            "vector": pair.vector.tolist(),
            "kinds": [words.shape_name(pair, tensor.order, sign) for sign in (1, -1)],
        }
        for pair in (spectrum.pairs if drawn else ())
    ]
    marks += [
        {
            "name": f"λ = {words.tidy(family.value, scale(tensor))}, "
            + words.family_text(family, tensor.dimension),
            "arcs": [arc.round(6).tolist() for arc in family.arcs],
            "beads": np.round(beads(family), 6).tolist(),
            "kinds": [words.shape_name(family, tensor.order, sign) for sign in (1, -1)],
        }
        for family in (spectrum.families if drawn else ())
    ]
    # A variant is named where it is not the one that the globe opens with.
    variants = {
        globe: words.METHOD_NAMES[each.method]
        for globe, each in frame.settings.items()
        if each.method in methods.VARIANTS
    }
    shown: dict[str, Any] = {
        "revision": frame.revision,
        "title": frame.subject.title,
        "field": frame.field,
        "variants": variants,
        "space": frame.subject.space,
        "span": frame.span,
    }
    if frame.subject.space == "circle":
        shown["entries"] = entries(tensor).tolist()
    return {"marks": marks, "colours": frame.colours[: len(marks)], "lineage": frame.lineage, **shown}


def minima_data(tensor: Tensor) -> list[dict[str, Any]]:
    return [
        {"vector": minimum.point.tolist(), "name": f"local minimum, f = {words.number(minimum.value, 3)}"}
        for minimum in spurious_minima(tensor)
    ]


def lines_data(tensor: Tensor, spectrum: Spectrum) -> list[dict[str, Any]]:
    """Every separatrix on the sphere."""
    arcs = with_antipodes(separatrices_of(tensor, spectrum), tensor.order)
    return [{"points": arc.points.round(5).tolist(), "rising": bool(arc.rising)} for arc in arcs]


def caption(summary: Summary, cycles: Sequence[Cycle] = ()) -> str:
    reach = f"reaches {summary.reached} of {len(summary.shares)}"
    if sum(cycle.share for cycle in cycles) > 0.5:
        return f"{reach} · falls into {counted(len(cycles), 'cycle')}"
    if summary.failed > 0.999:
        return f"{reach} · fails everywhere" if summary.failed > 1 - 1e-9 else f"{reach} · nearly always fails"
    if (creeping := float(np.sum(summary.creeping_shares))) > 0.5:
        return f"{reach} · {creeping:.0%} still creeping"
    if not np.isfinite(summary.median_steps):
        return reach
    return f"{reach} · median {counted(round(summary.median_steps), 'step')}"


def survey_data(survey: Picture) -> dict[str, Any]:
    if not survey.field:
        return {"revision": survey.frame.revision}
    captions = {
        globe: caption(layer.summary, layer.cycles) for globe, layer in survey.basins.items() if layer.summary
    }
    return survey.as_data() | {"captions": captions}


class GlobesView(View):
    def connect(self) -> None:
        self._pixels: dict[Line, int] = {}
        self.watch(lambda: self.link.publish("legend", legend_data(self.scene.frame)), scene=["frame"])
        self.watch(lambda: self.link.publish("survey", survey_data(self.scene.survey)), scene=["survey"])
        self.watch(self._show_picture, scene=["picture"])
        lines = self.context.jobs.add(self._show_lines, grace=_LINES_GRACE_SECONDS)
        self.watch(lines.request, state=["lines"], scene=["frame"])
        self.watch(self.context.jobs.add(self._show_minima).request, state=["moving"], scene=["frame"])

    def on_connect(self) -> None:
        self.link.publish("examples", list(EXAMPLES.items()))

    def _show_picture(self) -> None:
        self.link.publish("picture", self.scene.picture and self.scene.picture.as_data())

    async def _show_minima(self) -> None:
        frame, minima = self.scene.frame, []
        if frame and frame.field == "residual" and frame.subject.space != "slice" and not self.state.moving:
            minima = await CACHE.in_thread(
                ("minima", fingerprint(frame.tensor)), "slow", minima_data, frame.tensor
            )
        self.link.publish("minima", minima)

    async def _show_lines(self) -> None:
        frame, lines = self.scene.frame, None
        if self.state.lines and frame and frame.subject.space == "sphere":
            key = ("lines", frame.key, frame.spectrum.evidence)
            arcs = await CACHE.in_thread(key, "slow", lines_data, frame.tensor, frame.spectrum)
            lines = {
                "arcs": arcs,
                "bordersRise": is_descending(frame.settings["hopm"]),
                "lineage": frame.lineage,
                "revision": frame.revision,
            }
        self.link.publish("lines", lines)

    def handlers(self) -> Handlers:
        return {"resize": self.on_resize, "formula": self.on_formula, "turning": self.on_turning}

    async def on_resize(self, message: Message) -> None:
        """Where the globes are shown twice, the larger decide."""
        sizes = self._pixels | {message["line"]: message["pixels"]}
        self._pixels = {line: sizes[line] for line in self.link.lines if line in sizes}
        self.state.globe_pixels = max(self._pixels.values(), default=0)

    async def on_formula(self, message: Message) -> None:
        """A formula with a fault changes nothing, and the box is told where the fault is.

        One with a doubt runs as it was read, and the box offers both ways to write that part.
        """
        text = str(message["text"]).strip()
        try:
            await self.choose({"own": text})
        except FormulaError as fault:
            parts = [text[: fault.start], text[fault.start : fault.end], text[fault.end :]]
            self.link.send("formulaFault", {"message": str(fault), "parts": parts})
            return
        for doubt in Formula(text).doubts[:1] if text else ():
            texts = [text[: doubt.start] + part + text[doubt.end :] for part in (doubt.taken, doubt.other)]
            self.link.send("formulaDoubt", {"text": text, "readings": texts})

    async def on_turning(self, message: Message) -> None:
        self.state.turning = bool(message["turning"])
