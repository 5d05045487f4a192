"""Where the tensor comes from: typed, pasted or uploaded. And what was understood, so that a misread shows."""

import base64
from dataclasses import replace
from typing import Any

from explorer.compute.processes import in_process
from explorer.kit.view import Handlers, Message, View
from explorer.state.subject import Subject
from explorer.state.typed import remember
from explorer.views.source.questions import Input, Question, asking_values
from explorer.views.source.terms import formula, shape
from solvers import InputError
from solvers.basics.limits import MAX_UPLOAD_BYTES
from solvers.formats.measured.conventions import CONVENTIONS
from solvers.polynomials.constants import ValuesNeeded
from solvers.polynomials.names import typeset_name
from solvers.polynomials.outline import outline
from solvers.polynomials.terms import variable_names


def _meaning(subject: Subject) -> str:
    if subject.formula and subject.direction is None:
        return (
            f"The slider sets the constant {subject.letter}. It does not enter linearly, so it has no diagram."
        )
    if subject.parameter:
        kind = "the constant in hand" if subject.formula else "a parameter"
        return f"{subject.letter} is {kind}. The slider sets it, and the Bifurcation tab follows it."
    return CONVENTIONS[subject.convention].meaning if subject.convention in CONVENTIONS else ""


class SourceView(View):
    def connect(self) -> None:
        self._received = bytearray()
        self._question: Question | None = None
        self._described: tuple[Any, ...] = ()
        self.watch(self.on_connect, state=["subject", "provenance"])

    def on_connect(self) -> None:
        state, subject = self.state, self.state.subject
        family = (subject.formula.pattern,) if subject.formula else (subject.base, subject.direction)
        described = (
            family,
            shape(subject.tensor),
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
        base, source, meaning = subject.base, self.state.tensor, _meaning(subject)
        moves = subject.direction is not None and (
            source == "t-omega" or bool(subject.omega or subject.parameter)
        )
        notes = {"entries": self.state.provenance, "polynomial": ["Read as a polynomial.", *subject.notes]}.get(
            source, []
        )
        own_direction = self.state.along or subject.parameter
        return {
            "shape": shape(base),
            "notes": [note for note in notes if note != meaning],
            "meaning": meaning,
            "parameter": subject.letter,
            "written": subject.formula.read()[1].typeset if subject.formula else "",
            "formula": formula(base),
            "variables": variable_names(base.dimension) if moves else [],
            "order": base.order,
            "along": formula(subject.direction) if moves and subject.direction and own_direction else None,
            "otherDimension": (3 if base.dimension == 2 else 2) if subject.is_planar else None,
        }

    def handlers(self) -> Handlers:
        return {"upload": self.on_upload, "answer": self.on_answer}

    async def on_upload(self, message: Message) -> None:
        """Text and files come in parts, each well below the size that a web socket allows."""
        if message["first"]:
            self._received, self._question = bytearray(), None
        part = base64.b64decode(message["data"])
        if max(message["size"], len(self._received) + len(part)) > MAX_UPLOAD_BYTES:
            self._received = bytearray()
            raise InputError(
                "That is past the upload limit of 20 MB. Open it with the command: eigensphere FILE."
            )
        self._received += part
        if message["last"]:
            data, name, self._received = bytes(self._received), message["name"], bytearray()
            await self._read(Input(data.decode(errors="replace")) if name is None else Input(data, name))

    async def on_answer(self, message: Message) -> None:
        """The place of a `choice` among the answers, or the values `given` to constants."""
        question = self._question
        if question and question.values and question.asked:
            values = {name: " ".join(str(message["given"][name]).split()) for name in question.values}
            text = outline(question.asked.content).with_values(values)
            try:
                await self._read(replace(question.asked, content=text))
            except InputError as error:
                self._ask(question._replace(values=values), fault=str(error))
        elif question and (chosen := question.answers[int(message["choice"])].input):
            await self._read(chosen)

    def ask_for_values(self, need: ValuesNeeded) -> None:
        """For a polynomial that came in an address."""
        self._ask(asking_values(need, Input("")))

    async def _read(self, given: Input) -> None:
        outcome = await in_process("brief", "explorer.views.source.questions:understand", given)
        if outcome.typed:
            remember(outcome.typed)
        if outcome.change:
            await self.choose(outcome.change)
        self._question = None
        if outcome.question:
            self._ask(outcome.question)

    def _ask(self, question: Question, fault: str = "") -> None:
        self._question = question
        values = [
            {"name": name, "label": typeset_name(name), "text": text}
            for name, text in (question.values or {}).items()
        ]
        choices = [answer.shown for answer in question.answers]
        self.link.send(
            "question",
            {
                "text": question.text,
                "choices": choices,
                "values": values,
                "fault": fault,
                "dismiss": question.dismiss,
            },
        )
