"""The globes: their pictures, markers and captions."""

from collections.abc import Sequence
from dataclasses import astuple
from typing import Any

import numpy as np

from explorer.compute.cache import CACHE
from explorer.compute.threads import in_thread
from explorer.kit.view import Handlers, Message, View
from explorer.link.lines import Line
from explorer.scene.frame import Frame, Survey
from explorer.scene.globe_samples import PIXEL_STRIDE, FieldLayer, label_count
from explorer.state.choices import GLOBES
from explorer.style import methods, palette, words
from solvers import Family, Spectrum, Tensor
from solvers.analysis.basins import Cycle, Summary, label_starts
from solvers.analysis.flow.arcs import separatrices_of, with_antipodes
from solvers.analysis.sampling import CUBE_AXES, Camera, disc_pixels
from solvers.basics.storage import Array
from solvers.basics.wording import counted
from solvers.methods.formula import EXAMPLES, FormulaError
from solvers.methods.sphere import distance_up_to_sign
from solvers.spectrum.pairs.results import kind_text
from solvers.tensors.tensor import scale

_FIELD_NAMES = {"mu": "μ", "residual": "μ’s residual f = ½‖g‖²", "determinant": "μ’s curvature det Hₚ"}
_DIGITS = (3, 4, 6, 9, 12)
_BEAD_GAP = 0.45
# While ω moves, separatrices that are being traced get this long to finish.
_LINES_GRACE_SECONDS = 0.3

STYLE = {
    "cubeAxes": CUBE_AXES.tolist(),
    "stride": PIXEL_STRIDE,
    "ramp": palette.FIELD_RAMP,
    "contours": palette.CONTOUR_COUNT,
    "failure": palette.FAILURE,
    "creepingTint": palette.CREEPING_TINT,
    "tints": {globe: palette.step_tints(globe).round(4).tolist() for globe in GLOBES.values()},
}


def legend_data(frame: Frame) -> dict[str, Any]:
    """What each label stands for, and how to mark it."""
    spectrum, tensor = frame.spectrum, frame.tensor
    drawn = frame.subject.has_globes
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
            "name": f"λ = {words.tidy(family.value, scale(tensor))}, {words.family_text(family, 3)}",
            "arcs": [arc.round(6).tolist() for arc in family.arcs],
            "beads": _beads(family),
            "kinds": [words.shape_name(family, tensor.order, sign) for sign in (1, -1)],
        }
        for family in (spectrum.families if drawn else ())
    ]
    return {"marks": marks, "colours": frame.colours[: len(marks)], "lineage": frame.lineage}


def _beads(family: Family) -> list[list[float]]:
    """Points along a curve of eigenvectors, well apart, at which to mark its shape."""
    beads, left = [], family.points
    while family.shape and family.arcs and len(left):
        beads.append(left[0].round(6).tolist())
        left = left[distance_up_to_sign(left, left[0]) > _BEAD_GAP]
    return beads


def cycles_data(cycles: Sequence[Cycle]) -> list[dict[str, Any]]:
    return [
        {
            "points": cycle.points.round(6).tolist(),
            "colour": palette.cycle_grey(place),
            "name": words.cycle_text(cycle),
        }
        for place, cycle in enumerate(cycles)
    ]


def lines_data(tensor: Tensor, spectrum: Spectrum) -> list[dict[str, Any]]:
    """Every separatrix on the sphere."""
    arcs = with_antipodes(separatrices_of(tensor, spectrum), tensor.order)
    return [{"points": arc.points.round(5).tolist(), "rising": bool(arc.rising)} for arc in arcs]


def caption(summary: Summary, spectrum: Spectrum, cycles: Sequence[Cycle] = ()) -> str:
    reach = f"reaches {summary.reached} of {label_count(spectrum)}"
    if sum(cycle.share for cycle in cycles) > 0.5:
        return f"{reach} · falls into {counted(len(cycles), 'cycle')}"
    if summary.failed > 0.999:
        return f"{reach} · fails everywhere" if summary.failed > 1 - 1e-9 else f"{reach} · nearly always fails"
    if (creeping := float(np.sum(summary.creeping_shares))) > 0.5:
        return f"{reach} · {creeping:.0%} still creeping"
    if not np.isfinite(summary.median_steps):
        return reach
    return f"{reach} · median {counted(round(summary.median_steps), 'step')}"


def field_data(layer: FieldLayer) -> dict[str, Any]:
    """Heights travel as fractions of their range, which interpolate smoothly, and the browser colours them."""
    scale, contours = layer.scale, layer.scale.contours()
    levels, places = np.transpose(scale.knots) if scale.knots else (np.empty(0), np.empty(0))
    shading = {
        "knots": np.column_stack([scale.fractions(levels), places]).tolist() or [[0, 0], [1, 1]],
        "contours": scale.fractions(contours).tolist(),
        "bold": scale.fractions(np.array(scale.bold)).tolist(),
    }
    return {"data": layer.data, "name": scale.name, "ticks": scale.ticks(), "shading": shading}


def survey_data(survey: Survey) -> dict[str, Any]:
    frame = survey.frame
    assert survey.field
    title = frame.subject.title
    globes = {"field": {"label": f"{_FIELD_NAMES[frame.field]} of {title}"} | field_data(survey.field)}
    for globe, settings in frame.settings.items():
        name, method = methods.NAMES[globe], settings.method
        variant = (
            ""
            if globe == "own" or method in ("adaptive-hopm", "ncm", "oncm", "chebyshev")
            else f" ({words.METHOD_NAMES[method]})"
        )
        layer = survey.basins[globe]
        text = caption(layer.summary, frame.legend, layer.cycles)
        globes[globe] = {
            "label": f"{name} basins of {title}{variant}",
            "data": layer.data,
            "caption": text,
            "cycles": cycles_data(layer.cycles),
        }
    minima = [
        {"vector": minimum.point.tolist(), "name": f"local minimum, f = {words.number(minimum.value, 3)}"}
        for minimum in survey.minima
    ]
    return {"revision": frame.revision, "size": survey.size, "globes": globes, "minima": minima}


def shortest_start(frame: Frame, sample: Array) -> tuple[float, ...]:
    """`sample` in as few digits as leave every method's end and step count as they were drawn."""
    candidates = np.array([*(sample.round(digits) for digits in _DIGITS), sample])
    agree = np.ones(len(candidates), bool)
    for settings in frame.settings.values():
        found = label_starts(frame.tensor, frame.legend, candidates, settings, parallel=False)
        agree &= (found.labels == found.labels[-1]) & (found.steps == found.steps[-1])
    return tuple(candidates[np.argmax(agree)].tolist())


class GlobesView(View):
    def connect(self) -> None:
        self._pixels: dict[Line, int] = {}
        self.watch(lambda: self.link.publish("legend", legend_data(self.scene.frame)), scene=["frame"])
        self.watch(self._show_survey, scene=["survey"])
        self.watch(self._show_sharp, scene=["sharp"])
        lines = self.context.jobs.add(self._show_lines, grace=_LINES_GRACE_SECONDS)
        self.watch(lines.request, state=["lines"], scene=["frame"])

    def on_connect(self) -> None:
        self.link.publish("style", STYLE)
        self.link.publish("examples", list(EXAMPLES.items()))

    async def _show_lines(self) -> None:
        frame, lines = self.scene.frame, None
        if self.state.lines and frame and frame.subject.has_globes:
            key = ("lines", frame.key, frame.spectrum.evidence)
            arcs = await CACHE.in_thread(key, "slow", lines_data, frame.tensor, frame.spectrum)
            power = frame.settings["hopm"]
            descends = power.direction == "min" or (power.shift or 0) < 0
            lines = {
                "arcs": arcs,
                "bordersRise": descends,
                "lineage": frame.lineage,
                "revision": frame.revision,
            }
        self.link.publish("lines", lines)

    def _show_survey(self) -> None:
        survey = self.scene.survey
        self.link.publish(
            "survey", survey_data(survey) if survey.field else {"revision": survey.frame.revision}
        )

    def _show_sharp(self) -> None:
        sharp = self.scene.sharp
        self.link.publish(
            "sharp",
            {
                "revision": sharp.frame.revision,
                "view": astuple(sharp.camera),
                "size": sharp.size,
                "basins": sharp.basins,
                "field": sharp.field and field_data(sharp.field),
                "cycles": {globe: cycles_data(cycles) for globe, cycles in sharp.cycles.items()},
            },
        )

    def handlers(self) -> Handlers:
        return {"resize": self.on_resize, "formula": self.on_formula, "pick": self.on_pick}

    async def on_resize(self, message: Message) -> None:
        """Where the globes are shown twice, the larger decide."""
        sizes = self._pixels | {message["line"]: message["pixels"]}
        self._pixels = {line: sizes[line] for line in self.link.lines if line in sizes}
        self.state.globe_pixels = max(self._pixels.values(), default=0)

    async def on_formula(self, message: Message) -> None:
        """A formula with a fault changes nothing, and the box is told where the fault is."""
        text = str(message["text"]).strip()
        try:
            await self.choose({"own": text})
        except FormulaError as fault:
            parts = [text[: fault.start], text[fault.start : fault.end], text[fault.end :]]
            self.link.send("formulaFault", {"message": str(fault), "parts": parts})

    async def on_pick(self, message: Message) -> None:
        """A click. Basin borders are fractal, so the start is the very sample whose colour was shown."""
        frame = self.scene.frame
        if "pixel" in message:
            row, column = message["pixel"]
            inside, points = disc_pixels(Camera(*message["view"]), message["size"], range(row, row + 1))
            sample = points[np.count_nonzero(inside[0, :column])]
        else:
            sample = np.array(message["point"], float)
        if frame.subject.has_globes:
            start = await in_thread("first", shortest_start, frame, sample)
            await self.choose({"start": start, "step": 0 if self.state.shows("step") else None})
