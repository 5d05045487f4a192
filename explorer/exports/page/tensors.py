"""What a file carries for one tensor: how an address names it, its slider, and its frames."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from explorer.compute.threads import in_thread
from explorer.exports.page.frames import frame_data
from explorer.exports.page.recording import published
from explorer.exports.page.slider import Slider, events_of
from explorer.state import changes
from explorer.state.address import ONLY_FOR, write_choice
from explorer.state.choices import FIELDS, TENSOR_CHOICES, State
from explorer.style.palette import hue
from explorer.views.bifurcation.strands import strands
from explorer.views.bifurcation.view import diagram_of, occupants_data
from explorer.views.controls.view import ControlsView
from explorer.views.omega.view import OmegaView
from explorer.views.source.view import SourceView
from solvers.polynomials.outline import outline

# Enough for the 133 real pairs of order 12, and for those that come and go as ω moves.
HUE_COUNT = 200


def applies(name: str, state: State) -> bool:
    return state.tensor in ONLY_FOR.get(name, {state.tensor})


def identity_of(state: State) -> dict[str, str]:
    """The choices that name a state's tensor, whatever its ω."""
    names = (name for name in TENSOR_CHOICES if name != "omega" and applies(name, state))
    return {name: write_choice(name, getattr(state, name)) for name in names}


def family_of(state: State) -> str:
    """Equal for the states that one slider reaches."""
    return str(identity_of(state) | ({"polynomial": around} if (around := _around(state)) else {}))


def _around(state: State) -> list[str] | None:
    """The polynomial's text before and after the value of its varied constant, if it has one."""
    formula = state.subject.formula
    return formula and outline(formula.text).with_values({formula.in_hand.name: "\0"}).rsplit("\0", 1)


async def carried_tensor(
    slider: Slider, has_residual: bool, progress: Callable[[float], None]
) -> tuple[dict[str, Any], dict[int, Any]]:
    """What the page needs at once, and the frames. The field f costs more than a proof, so it is optional."""
    state, subject = slider.states[0], slider.subject
    fields = [name for name in FIELDS.values() if name != "residual" or has_residual]
    diagram = subject.direction and await diagram_of(slider.widest.subject)
    events, tracks = (events_of(diagram), strands(diagram)) if diagram else ([], [])
    frames: dict[Fraction, dict[str, Any]] = {}
    for share, frame in slider.frames(events):
        data = await in_thread("slow", frame_data, frame, fields)
        frames[frame.subject.omega] = data | {"occupants": occupants_data(frame, tracks)}
        progress(share)
    omegas = sorted(frames)
    slots = {hue(slot): slot for slot in reversed(range(HUE_COUNT))}
    shapes = [frames[omega]["tensor"]["shape"] for omega in omegas]
    # A constant may be an exponent.
    order = {"shape": f"Dimension n = {subject.tensor.dimension}"} if len(set(shapes)) > 1 else {}
    choices = published(ControlsView, state)["choices"]
    span = {
        "window": [float(end) for end in slider.window],
        "stops": [[float(omega), write_choice("omega", omega)] for omega in events],
        "carried": [[float(omega), write_choice("omega", omega)] for omega in omegas],
    }
    return {
        "identity": identity_of(state),
        "around": _around(state),
        "name": subject.name,
        "dimension": subject.tensor.dimension,
        "letter": subject.letter,
        "source": _source(slider) | order,
        "fields": fields,
        "facts": {name: text for name, text in choices.items() if name not in State.param},
        "shapes": shapes,
        "slider": published(OmegaView, state)["omega"] | span,
        "slots": [[slots[colour] for colour in frames[omega]["legend"]["colours"]] for omega in omegas],
    }, dict(enumerate(frames[omega] for omega in omegas))


def _source(slider: Slider) -> dict[str, Any]:
    """μ as the dashboard's sidebar writes it, which shows S only where ω is not 0."""
    state, choices = State(), {name: getattr(slider.states[0], name) for name in TENSOR_CHOICES}
    moves = slider.subject.has_slider and not slider.subject.parameter
    changes.apply(state, choices | {"omega": slider.window[1]} if moves else choices)
    return published(SourceView, state)["source"] | {"notes": [], "otherDimension": None}
