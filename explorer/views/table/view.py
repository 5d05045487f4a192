"""The table of eigenpairs, which is also the legend."""

from typing import Any

from explorer.kit.view import View
from explorer.scene.frame import Frame
from explorer.scene.sampler import Picture
from explorer.style import methods, palette, words
from solvers import Eigenpair, Family, Kind
from solvers.basics.storage import Array
from solvers.formats.measured.conventions import RECIPROCAL_MODULUS
from solvers.spectrum.pairs import results
from solvers.tensors.tensor import scale

MAX_ROWS = 400

_KINDS = {
    Kind.MAXIMUM: "A peak of μ. Power methods can reach it.",
    Kind.MINIMUM: "A pit of μ. Power methods can reach it by going downhill.",
    Kind.SADDLE: "A pass: μ rises one way and falls another. Unstable for power methods.",
    Kind.DEGENERATE: "μ is flat to second order in some direction, so no method is fast here.",
}


def kind_text(pair: Eigenpair) -> str:
    return results.kind_text(pair) + f" ×{pair.multiplicity}" * ((pair.multiplicity or 1) > 1)


def _meaning(pair: Eigenpair) -> str:
    flat_but = pair.kind == Kind.DEGENERATE and pair.shape
    return _KINDS[pair.kind] + f" Further out it is a {pair.shape}." * bool(flat_but)


def _as_choice(vector: Array) -> str:
    return ",".join(f"{coordinate + 0:.9g}" for coordinate in vector[:MAX_ROWS].round(12))


def _cycle_rows(survey: Picture) -> list[dict[str, Any]]:
    return [
        {
            "colour": palette.cycle_grey(place),
            "text": words.cycle_text(cycle),
            "shares": [words.percent(cycle.share) if other == globe else "" for other in survey.basins],
        }
        for globe, layer in survey.basins.items()
        for place, cycle in enumerate(layer.cycles)
    ]


def table_data(frame: Frame, survey: Picture) -> dict[str, Any]:
    spectrum, size = frame.spectrum, scale(frame.tensor)
    rows: list[dict[str, Any]] = [
        {
            "shape": words.shape_name(pair),
            "value": words.tidy(pair.value, size, 5),
            "coordinates": words.coordinates(pair.vector),
            "kind": kind_text(pair),
            "meaning": _meaning(pair),
            "gamma": words.tidy(pair.gamma, size, 3),
            "vector": _as_choice(pair.vector),
        }
        for pair in spectrum.pairs[:MAX_ROWS]
    ]
    labels = [*range(len(rows)), *range(len(spectrum.pairs), len(frame.colours))]
    rows += [
        {
            "shape": words.shape_name(family),
            "value": words.tidy(family.value, size, 5),
            "extent": words.family_text(family, frame.tensor.dimension),
            "kind": results.kind_text(family),
            "meaning": "Every point of this set is an eigenvector.",
            "gamma": "0",
            "sample": _as_choice(family.points[0]),
        }
        for family in spectrum.families
    ]
    summaries = [layer.summary for layer in survey.basins.values() if layer.summary]
    # T + ωS is not the material's 1/E.
    with_modulus = frame.subject.convention in RECIPROCAL_MODULUS and not frame.subject.omega
    listed: list[Eigenpair | Family] = [*spectrum.pairs[:MAX_ROWS], *spectrum.families]
    for label, row, found in zip(labels, rows, listed, strict=True):
        if with_modulus:
            row["modulus"] = words.number(1 / found.value, 5) if found.value else "∞"
        row["label"], row["colour"] = label, frame.colours[label]
        row["shares"] = [words.percent(summary.shares[label]) for summary in summaries]
    hidden = len(spectrum.pairs) - MAX_ROWS
    return {
        "methods": [methods.NAMES[globe] for globe in frame.settings],
        "rows": rows,
        "cycles": _cycle_rows(survey),
        "failed": [words.percent(summary.failed) for summary in summaries],
        "creeping": [words.percent(sum(summary.creeping_shares)) for summary in summaries],
        "more": f"{hidden:,} more pairs are in the download, on the Export tab." if hidden > 0 else "",
    }


class TableView(View):
    under = ("heading",)

    def connect(self) -> None:
        self.watch(self._show, scene=["frame", "shares"])
        self.watch(self._show_chosen, state=["pair"], scene=["frame"])

    def _show(self) -> None:
        frame, survey = self.scene.frame, self.scene.shares
        if survey.frame.revision == frame.revision:
            self.link.publish("table", table_data(frame, survey))

    def _show_chosen(self) -> None:
        if frame := self.scene.frame:
            self.link.publish("chosen", frame.nearest_label(self.state.pair))
