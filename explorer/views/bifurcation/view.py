"""The bifurcation diagram of T + ωS, over the ω slider's span."""

import math
from collections.abc import Hashable
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from explorer.compute.cache import CACHE
from explorer.compute.processes import in_process
from explorer.compute.threads import in_thread
from explorer.kit.view import Handlers, Message, View
from explorer.scene.frame import Frame
from explorer.state import changes
from explorer.state.subject import Subject
from explorer.style import words
from explorer.views.bifurcation.strands import Strand, occupants, position_axis, strands
from solvers import Diagram
from solvers.basics.rationals import as_fraction
from solvers.basics.storage import Array
from solvers.tensors.tensor import fingerprint

# A click this near to a fold or a crossing, as a share of the plot's width, means that very ω.
_SNAP = 0.015
# Only fractions are named, and only while they have room. The buttons beside the plot list all.
_MOST_NAMES, _MOST_NAMED_STRANDS = 8, 16
# A branch shows its kind if it covers this share of the span.
_MARKED_SHARE = 0.06
_HIDDEN = "hidden"


def event_omega(event: Any) -> Fraction:
    return event.exact if event.exact is not None else as_fraction(f"{event.omega:.15g}", "ω")


def event_name(event: Any) -> str:
    return str(event.exact).replace("-", "−") if event.exact is not None else words.number(event.omega, 5)


def _event_buttons(diagram: Any) -> list[dict[str, str]]:
    """One for each ω at which something happens. Symmetry often puts several events at the same ω."""
    kinds: dict[str, tuple[Any, set[str]]] = {}
    for event in diagram.events:
        kinds.setdefault(event_name(event), (event, set()))[1].add(event.kind)
    return [
        {"omega": str(event_omega(event)), "text": f"{' and '.join(sorted(found))} at ω = {name}"}
        for name, (event, found) in kinds.items()
    ]


def _flip_name(omega: float) -> str:
    simple = Fraction(omega).limit_denominator(100)
    return str(simple).replace("-", "−") if abs(simple - omega) <= 1e-9 * abs(omega) else words.number(omega, 3)


def signs_text(diagram: Diagram) -> str:
    if not diagram.flips:
        return ""
    names = list(dict.fromkeys(map(_flip_name, diagram.flips)))
    where = f"ω = {', '.join(names)}" if len(names) <= 3 else f"{len(names)} values of ω"
    return (
        f"The kink ×, at {where}, is no event. There a λ reaches 0, and as the order is odd, "
        "−x is listed from then on, to keep λ ≥ 0."
    )


def _event_marks(diagram: Diagram, tracks: list[Strand]) -> dict[str, list[dict[str, Any]]]:
    """On the plot of λ, and on that of positions, where each ω is named once."""
    axis = position_axis(tracks[0].points.shape[1]) if tracks else None
    values = [{"x": event.omega, "y": event.value, "kind": event.kind, "text": ""} for event in diagram.events]
    for omega in diagram.flips:
        text = "x flips to −x" * (len(diagram.flips) == 1)
        values.append({"x": omega, "y": 0, "kind": "flip", "text": text})
    positions, named = [], set()
    is_few = (
        len({event.omega for event in diagram.events}) <= _MOST_NAMES and len(tracks) <= _MOST_NAMED_STRANDS
    )
    for event in diagram.events:
        # An event is where two or more pieces end.
        places = [
            round(float(piece.points[end] @ axis), 3)
            for strand in tracks
            for piece in strand.pieces
            for end in (0, -1)
            if piece.omegas[end] == event.omega and math.isclose(piece.values[end], event.value, rel_tol=1e-7)
        ]
        for place in sorted(set(places), reverse=True):
            text = event_name(event) * (is_few and event.exact is not None and event.omega not in named)
            named.add(event.omega)
            positions.append({"x": event.omega, "y": place, "kind": event.kind, "text": text})
    return {"values": values, "positions": positions}


def _strand_data(strand: Strand, span: float) -> dict[str, Any]:
    axis = position_axis(strand.points.shape[1])
    kinds = []
    for piece in strand.pieces:
        middle = piece.omegas[[0, -1]].mean()
        if np.ptp(piece.omegas) > _MARKED_SHARE * span and not piece.copy:
            kinds.append({"x": middle, "y": np.interp(middle, piece.omegas, piece.values), "shape": piece.kind})
    columns = {"omegas": strand.omegas, "values": strand.values, "positions": strand.points @ axis}
    return {name: column.tolist() for name, column in columns.items()} | {
        "copy": strand.pieces[0].copy,
        "kinds": kinds,
    }


def strands_data(diagram: Diagram, tracks: list[Strand]) -> dict[str, Any]:
    low, high = diagram.count_edges[[0, -1]].tolist()
    omegas = [event.omega for event in diagram.events] or [low, high]
    margin = max(0.6 * (max(omegas) - min(omegas)), 0.02 * (high - low))
    return {
        "span": [low, high],
        "closeUp": [max(min(omegas) - margin, low), min(max(omegas) + margin, high)],
        "strands": [_strand_data(strand, high - low) for strand in tracks],
        "counts": {
            "x": np.repeat(diagram.count_edges, 2)[1:-1].tolist(),
            "y": np.repeat(diagram.counts, 2).tolist(),
        },
        "events": _event_marks(diagram, tracks),
    }


def occupants_data(frame: Frame, tracks: list[Strand]) -> list[dict[str, Any] | None]:
    """The marker on each strand, at the frame's ω."""
    omega, axis = float(frame.subject.omega), position_axis(frame.tensor.dimension)

    def mark(label: int, vector: Array) -> dict[str, Any]:
        pair = frame.spectrum.pairs[label]
        look = {"label": label, "colour": frame.colours[label], "shape": words.shape_name(pair)}
        return look | {"x": omega, "values": pair.value, "positions": float(vector @ axis)}

    return [mark(*found) if found else None for found in occupants(tracks, frame.spectrum, omega)]


def _family_of(subject: Subject) -> Hashable:
    if subject.direction is None:
        return subject.parameter or None
    return (
        fingerprint(subject.base),
        fingerprint(subject.direction),
        subject.window,
        subject.parameter,
    )


async def diagram_of(subject: Subject) -> Diagram:
    low, high = map(float, subject.window)
    arguments = ("solvers.analysis.bifurcation:diagram", subject.base, subject.direction, low, high)
    return await CACHE.get(("diagram", _family_of(subject)), partial(in_process, "long", *arguments))


class BifurcationView(View):
    def connect(self) -> None:
        self._shown: tuple[Diagram, list[Strand]] | None = None
        self._wanted: Hashable = _HIDDEN
        self._drawn = 0
        self._drawing = self.context.jobs.add(self._draw)
        self.watch(self._follow_family, state=["tab", "parts"], scene=["frame"])
        self.offer_figure("bifurcation")

    def _follow_family(self) -> None:
        """Moving ω moves only the cursor and the markers, and must not restart a diagram that is under way."""
        showing = self.state.shows("bifurcation") and self.scene.frame is not None
        wanted = _family_of(self.scene.frame.subject) if showing else _HIDDEN
        if wanted == self._wanted:
            self._show_occupants()
            return
        self._wanted, self._shown = wanted, None
        self.link.publish("tracks", [])
        if showing:
            self._drawing.request()
        else:
            self._drawing.cancel()

    def _show_occupants(self) -> None:
        if self._shown:
            pairs = occupants_data(self.scene.frame, self._shown[1])
            self.link.publish("occupants", {"family": self._drawn, "pairs": pairs})

    async def _draw(self) -> None:
        subject = self.scene.frame.subject
        if subject.direction is None:
            note = "Only T_ω and tensors of dimension 3 form a family T + ωS."
            if subject.formula:
                note = "Only a constant that enters linearly has a diagram. Sweep ω, or choose another."
            self.link.publish("diagram", {"note": note, "events": [], "busy": False, "empty": True})
            return
        self.link.publish(
            "diagram", {"note": "Following the branches…", "events": [], "busy": True, "empty": True}
        )
        await self.after_globes()
        diagram = await diagram_of(subject)
        tracks = await in_thread("slow", strands, diagram)
        data = await in_thread("slow", strands_data, diagram, tracks)
        self._shown, self._drawn = (diagram, tracks), self._drawn + 1
        self.link.publish("strands", data | {"family": self._drawn})
        self._show_occupants()
        if subject.space != "slice":
            paths = [
                {"points": each.points.round(6).tolist(), "omegas": each.omegas.tolist()} for each in tracks
            ]
            self.link.publish("tracks", paths)
        note = "Two eigenpairs meet and vanish at a fold ○, and pass through each other at a crossing □."
        axis = ", ".join(words.coordinates(position_axis(subject.tensor.dimension), 2))
        texts = {
            "note": f"{note if diagram.complete else diagram.explanation} Click to set ω; scroll to zoom.",
            "signs": signs_text(diagram),
            "reading": f"Position is x’s component along ({axis}). A grey pair is not real at this ω.",
        }
        self.link.publish("diagram", texts | {"events": _event_buttons(diagram), "busy": False, "empty": False})

    def handlers(self) -> Handlers:
        return {"diagram_tap": self.on_diagram_tap}

    async def on_diagram_tap(self, message: Message) -> None:
        if self._shown is None:
            return
        diagram, omega = self._shown[0], float(message["omega"])
        span = float(message["width"])
        nearest = min(diagram.events, key=lambda event: abs(event.omega - omega), default=None)
        if nearest and abs(nearest.omega - omega) < _SNAP * span:
            chosen = event_omega(nearest)
        else:
            chosen = round(Fraction(omega), 3 - math.ceil(math.log10(span)))
        if self.state.subject.direction is not None:
            changes.apply(self.state, {"omega": chosen})
