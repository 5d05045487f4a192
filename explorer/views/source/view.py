"""Where the tensor comes from: typed, pasted or uploaded. And what was understood, so that a misread shows."""

import base64
from fractions import Fraction
from typing import Any

from explorer.compute.processes import in_process
from explorer.kit.view import Handlers, Message, View
from explorer.state.subject import Subject, with_convention
from explorer.style.words import number
from solvers import InputError, Tensor
from solvers.basics.errors import ChoiceNeeded
from solvers.basics.limits import MAX_UPLOAD_BYTES
from solvers.basics.wording import counted
from solvers.formats.common.options import Reading
from solvers.formats.measured.conventions import CONVENTIONS
from solvers.formats.measured.crystals import CLASSES, describe
from solvers.polynomials.outline import homogenized, is_homogenized
from solvers.polynomials.terms import terms, variable_names

_SHOWN_TERMS = 28
_QUESTIONS = {
    "variable": "Which one is the tensor?",
    "convention": "What do the numbers stand for?",
    "crystal": "Which class is the crystal?",
    "symmetrize": "Make it symmetric?",
    "homogenize": (
        "If not, the lower terms can be multiplied by x² + y² + z², which leaves μ the same on the sphere."
    ),
}
_CONSENTS = {"symmetrize": "Average over all orderings", "homogenize": "Homogenize"}
_MATRIX_QUESTION = (
    "This 6 × 6 matrix may hold elastic constants, in Voigt's order 11, 22, 33, 23, 13, 12. What is it?"
)


def formula(tensor: Tensor) -> dict[str, Any]:
    """μ term by term: a sign, a coefficient, and each variable with its power."""
    names = variable_names(tensor.dimension)
    found = terms(tensor, _SHOWN_TERMS + 1)
    shown = [
        [
            "−" if value < 0 else "+",
            _coefficient(-value if value < 0 else value),
            [(names[i], p) for i, p in enumerate(powers) if p],
        ]
        for value, powers in found[:_SHOWN_TERMS]
    ]
    return {"terms": shown, "more": len(found) > _SHOWN_TERMS}


def _coefficient(value: Fraction | float) -> str:
    if value == 1:
        return ""
    decimal = f"{float(value):.6g}"
    if isinstance(value, Fraction) and Fraction(decimal) != value and len(str(value)) <= 9:
        return f"({value})"
    return decimal if "e" not in decimal and Fraction(decimal) == value else number(float(value))


class SourceView(View):
    def connect(self) -> None:
        self._received = bytearray()
        self._name: str | None = None
        self._answers: dict[str, Any] = {}
        self._described: tuple[Any, ...] = ()
        self.watch(self.on_connect, state=["subject", "provenance"])

    def on_connect(self) -> None:
        state, subject = self.state, self.state.subject
        described = (
            subject.base,
            subject.direction,
            bool(subject.omega),
            state.tensor,
            state.provenance,
            subject.notes,
            subject.parameter,
            state.title,
        )
        if described != self._described:
            self._described = described
            self.link.publish("source", self._describe(subject))

    def _describe(self, subject: Subject) -> dict[str, Any]:
        base, source = subject.base, self.state.tensor
        moves = subject.direction is not None and (
            source == "t-omega" or bool(subject.omega or subject.parameter)
        )
        notes = {"entries": self.state.provenance, "polynomial": ["Read as a polynomial.", *subject.notes]}.get(
            source, []
        )
        meaning = CONVENTIONS[subject.convention].meaning if subject.convention in CONVENTIONS else ""
        if subject.parameter:
            meaning = (
                f"{subject.parameter} is a parameter. The slider sets it, and the Bifurcation tab follows it."
            )
        own_direction = self.state.along or subject.parameter
        return {
            "shape": f"Order m = {base.order}, dimension n = {base.dimension}",
            "notes": [note for note in notes if note != meaning],
            "meaning": meaning,
            "parameter": subject.parameter or "ω",
            "formula": formula(base),
            "variables": variable_names(base.dimension) if moves else [],
            "order": base.order,
            "along": formula(subject.direction) if moves and subject.direction and own_direction else None,
            "noGlobe": f"The unit vectors of this tensor have {counted(base.dimension, 'coordinate')}. "
            "Only with three do they form the sphere that a globe can show. The eigenpairs and the traces "
            "below work in any dimension.",
        }

    def handlers(self) -> Handlers:
        return {"upload": self.on_upload, "answer": self.on_answer}

    async def on_upload(self, message: Message) -> None:
        """Text and files come in parts, each well below the size that a web socket allows."""
        if message["first"]:
            self._received, self._name, self._answers = bytearray(), message["name"], {}
        part = base64.b64decode(message["data"])
        if max(message["size"], len(self._received) + len(part)) > MAX_UPLOAD_BYTES:
            self._received = bytearray()
            raise InputError(
                "That is past the upload limit of 20 MB. Open it with the command: eigensphere FILE."
            )
        self._received += part
        if message["last"]:
            await self._read()

    async def on_answer(self, message: Message) -> None:
        option, answer = message["option"], message["answer"]
        if option in _QUESTIONS:
            self._answers[option] = True if option in _CONSENTS else str(answer)
            await self._read()

    async def _read(self) -> None:
        data, name = bytes(self._received), self._name
        text = data.decode(errors="replace") if name is None else ""
        reader, arguments = ("read_text", (text,)) if name is None else ("read_bytes", (data, name))
        if is_homogenized(text):
            self._answers["homogenize"] = True
        try:
            reading = await in_process(
                "brief", f"solvers.formats.reading:{reader}", *arguments, **self._answers
            )
        except ChoiceNeeded as need:
            if need.option == "omega":  # The slider gives it.
                self._answers["omega"] = 0
                await self._read()
            else:
                asked = (
                    "Does each row stand for all its orderings?"
                    if need.choices == ("unique",)
                    else _QUESTIONS[need.option]
                )
                self._ask(f"{need.problem} {asked}", need.option, need.choices)
            return
        await self.choose(self._choices(reading, text))
        if reading.choices:
            self._ask(_MATRIX_QUESTION, "convention", reading.choices, dismiss="Keep it as a plain matrix")
        else:
            self._received = bytearray()

    def _choices(self, reading: Reading, pasted: str) -> dict[str, Any]:
        if reading.parameter or (pasted and reading.polynomial):
            text = pasted.strip() if pasted and "```" not in pasted else reading.polynomial
            return {"polynomial": homogenized(text) if "homogenize" in self._answers else text}
        return {
            "entries": reading.tensor,
            "title": with_convention((self._name or "")[:200], reading.convention),
            "provenance": (f"Read as: {reading.format}.", *reading.notes),
        }

    def _ask(self, text: str, option: str, choices: tuple[str, ...], dismiss: str = "Cancel") -> None:
        labels = {name: each.label for name, each in CONVENTIONS.items()} if option == "convention" else {}
        if option == "crystal":
            labels = {name: f"{name.capitalize()}, from {describe(name, '')}" for name in CLASSES}
        names = [_CONSENTS[option]] if option in _CONSENTS else choices
        offered = [{"name": name, "label": labels.get(name, "")} for name in names]
        self.link.send("question", {"text": text, "option": option, "choices": offered, "dismiss": dismiss})
