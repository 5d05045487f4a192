"""The ω slider, and those of a formula's constants: their values, their spans and their stops."""

from typing import Any

from explorer.kit.view import View
from explorer.state.subject import Subject
from explorer.style.words import omega_text
from solvers.polynomials.names import typeset_name


def omega_data(subject: Subject) -> dict[str, Any]:
    constants = [
        {
            "name": each.name,
            "label": typeset_name(each.name),
            "value": float(each.value),
            "text": omega_text(each.value),
            "window": [float(end) for end in each.window],
            "isWhole": each.enters == "exponent",
        }
        for each in (subject.formula.sliders if subject.formula else ())
    ]
    return {
        "name": subject.parameter or "ω",
        "label": subject.letter,
        "value": float(subject.omega),
        "window": [float(end) for end in subject.window],
        "stops": [[float(stop), str(stop)] for stop in subject.stops],
        "constants": constants,
    }


class OmegaView(View):
    height = 52

    def connect(self) -> None:
        self.watch(self.on_connect, state=["subject"])

    def on_connect(self) -> None:
        self.link.publish("omega", omega_data(self.state.subject))
