"""One eigenpair close up: its numbers, each method's verdict, the basins around it, and who comes back."""

from dataclasses import astuple
from typing import Any

import numpy as np

from explorer.compute.cache import CACHE
from explorer.compute.threads import in_thread
from explorer.kit.view import Handlers, Message, View
from explorer.style import methods, words
from explorer.views.inspector.subject import Inspected, inspected
from solvers.analysis.inspection import Verdict, close_up_radius, local_facts, nudged, return_shares, verdict
from solvers.analysis.sampling import Camera
from solvers.analysis.slices import slice_at
from solvers.basics.storage import Array
from solvers.spectrum.pairs.results import kind_text
from solvers.tensors.tensor import scale

DISTANCES = np.logspace(0, -6, 13)
# A family has no neighbourhood of its own for the close-ups to fit.
_FAMILY_RADIUS = 0.6
# A nudge goes this share of the way to the edge of the pictures, and never further than the second figure.
_NUDGE_SHARE, _LONGEST_NUDGE = 0.4, 0.04
_QUOTED_DISTANCES = {4: "10⁻²", 6: "10⁻³", 8: "10⁻⁴"}
_HEADLINES = {
    "yes": ("Reaches it", "yes"),
    "no": ("Cannot reach it", "no"),
    "slowly": ("Reaches it slowly", "unsure"),
    "no guarantee": ("No guarantee", "unsure"),
}


def _verdict_data(found: Verdict) -> dict[str, str]:
    headline, tone = _HEADLINES[found.reach]
    rates = {"predicted": found.predicted_rate, "measured": found.measured_rate}
    known = ", ".join(f"{words.number(rate, 4)} {name}" for name, rate in rates.items() if rate is not None)
    return {"headline": headline, "tone": tone, "reason": found.reason, "rate": known and f"Rate: {known}."}


def describe(subject: Inspected) -> dict[str, Any]:
    frame, label, pair = subject.frame, subject.label, subject.pair
    tensor = frame.tensor
    facts, size = local_facts(tensor, pair), scale(tensor)
    curvatures = [words.tidy(value, size, 3) for value in facts.curvatures]
    listed = curvatures if len(curvatures) <= 2 else [curvatures[0], "…", curvatures[-1]]
    directions, signs = facts.directions.T.tolist(), np.sign(facts.curvatures).tolist()
    if frame.span:
        directions, signs = slice_at(tensor, pair.vector)[1:], [signs[-1], signs[0]]
    axes = zip(directions, signs, strict=True) if frame.drawn else ()
    flipped = tensor.order % 2 == 1 and subject.centre @ pair.vector < 0
    repeats = f" ×{pair.multiplicity}" * ((pair.multiplicity or 1) > 1)
    return {
        "key": subject.key,
        "label": label,
        "colour": frame.colours[label],
        "isFamily": subject.family is not None,
        "shape": words.shape_name(subject.family or pair),
        "flipped": bool(flipped),
        "note": "The close-ups are at −x, where μ has the opposite sign, as the order is odd." * bool(flipped),
        "name": f"λ = {words.tidy(pair.value, size, 7)}, {kind_text(subject.family or pair)}{repeats}",
        "place": f"x = ({', '.join(words.coordinates(pair.vector, 4))})",
        "facts": [
            [
                "multiplicity",
                str(pair.multiplicity or ("–" if subject.family else "unknown")),
                "How many complex eigenpairs coincide here",
            ],
            ["H_p", ", ".join(listed), "The eigenvalues of the projected Hessian: μ’s curvatures"],
            ["γ", words.tidy(pair.gamma, size, 3), "The least of them in size"],
            [
                "least σ of A",
                words.tidy(facts.least_singular_value, size, 3),
                "The least singular value of NCM’s Jacobian",
            ],
        ],
        "axes": [{"direction": direction, "sign": sign} for direction, sign in axes],
        "verdicts": {
            globe: _verdict_data(verdict(tensor, frame.spectrum, label, settings))
            | {"name": methods.NAMES[globe]}
            for globe, settings in frame.settings.items()
        },
    }


def fitted_radius(subject: Inspected) -> float:
    frame = subject.frame
    if subject.family:
        return _FAMILY_RADIUS
    return close_up_radius(frame.tensor, frame.spectrum, subject.label, frame.settings.values(), subject.centre)


def close_up_basis(subject: Inspected) -> list[list[float]]:
    """The directions across and up a close-up. For n > 3 they are those of the slice that follows the pair."""
    frame, centre = subject.frame, subject.centre
    if frame.subject.space == "circle":
        return [[-centre[1], centre[0]], [0.0, 0.0]]
    if frame.span:
        side = subject.pair.vector if subject.picked @ subject.pair.vector >= 0 else -subject.pair.vector
        return [list(row) for row in slice_at(frame.tensor, side)[1:]]
    return Camera().facing(centre).axes[:2].tolist()


def _share_text(share: float) -> str:
    return f"{100 * share:.2f}%" if 0.99 < share < 1 else words.percent(share)


def returning_text(shares: Array) -> str:
    if not shares.any():
        return "No start returns, from any distance."
    if (shares == shares[-1]).all() and shares[-1] == 1:
        return "All starts return, from any distance."
    # The furthest distance from which the share stays the same, all the way in.
    steady = len(shares) - int(np.argmin(shares[::-1] == shares[-1]))
    if shares[-1] == 0 or (shares[-1] == 1 and steady <= max(_QUOTED_DISTANCES)):
        reach = words.number(DISTANCES[steady], 1)
        return f"{'All starts return' if shares[-1] else 'No start returns'} from {reach} inward."
    listed = ", ".join(
        f"{_share_text(shares[position])} from {text}" for position, text in _QUOTED_DISTANCES.items()
    )
    return f"Returning: {listed}."


class InspectorView(View):
    height = 520

    def connect(self) -> None:
        self._nudges, self._fitted = 0, 0.0
        self.follow(self._describe, "inspector", state=["pair"], scene=["frame"], grace=1)
        self.follow(self._place_close_ups, "inspector", state=["pair", "moving"], scene=["frame"], grace=0.3)
        self.follow(self._count_returns, "inspector", state=["pair"], scene=["frame"], patient=True)
        self.offer_figure("inspector")

    async def _chosen(self) -> Inspected | None:
        if self.state.subject.space == "slice" and not self.state.moving:
            await self.scene.drawn(self.scene.revision)  # The slice follows the pair, and the hues the slice.
        return inspected(self.scene.frame, self.state.pair)

    async def _describe(self) -> None:
        subject = await self._chosen()
        self.link.publish("inspector", subject and await in_thread("slow", describe, subject))

    async def _place_close_ups(self) -> None:
        """Says where they lie. Their script orders the pictures."""
        subject = await self._chosen()
        if subject is None or not subject.frame.drawn:
            return self.link.publish("closeUp", None)
        # A radius that changed with each move of ω would make the pictures jump.
        if not (self._fitted and self.state.moving):
            self._fitted = await in_thread("first", fitted_radius, subject)
        plane = {"centre": subject.centre.tolist(), "basis": close_up_basis(subject)}
        self.link.publish("closeUp", {"label": subject.label, "radius": self._fitted, **plane})

    def handlers(self) -> Handlers:
        return {"nudge": self.on_nudge}

    async def _count_returns(self) -> None:
        subject = await self._chosen()
        if subject is None or subject.family:
            return
        frame, shares = subject.frame, {}
        for globe, settings in frame.settings.items():
            case = ("returns", frame.key, frame.proving, subject.label, settings)
            arguments = (frame.tensor, frame.spectrum, subject.label, settings, DISTANCES)
            shares[globe] = await CACHE.in_thread(case, "slow", return_shares, *arguments)
        lines = {globe: returning_text(found) for globe, found in shares.items()}
        curves = {
            globe: {"x": DISTANCES.tolist(), "y": (100 * found).tolist()} for globe, found in shares.items()
        }
        colour = frame.colours[subject.label]
        self.link.publish("returns", {"key": subject.key, "colour": colour, "lines": lines, "curves": curves})

    async def on_nudge(self, message: Message) -> None:
        subject = await self._chosen()
        if subject is None:
            return
        self._nudges += 1
        frame, centre = subject.frame, subject.centre
        radius = self.state.radius or (self._fitted if self._fitted and frame.drawn else 1)
        start = nudged(frame.tensor, subject.pair, min(_NUDGE_SHARE * radius, _LONGEST_NUDGE), self._nudges)
        change: dict[str, Any] = {"start": tuple((start * np.sign(start @ centre)).round(10).tolist())}
        if frame.subject.space == "sphere" and self.state.camera.project(centre)[2] < 0:
            change["view"] = astuple(self.state.camera.facing(centre))
        await self.choose(change)
