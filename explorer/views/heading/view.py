"""The tensor's name, and the count of its eigenpairs with the evidence for it."""

from typing import Any

from explorer.kit.view import Handlers, Message, View
from explorer.scene.frame import Frame
from explorer.state.subject import Subject
from explorer.style import words

_ODD_ORDER = "At odd order a minimum at x is a maximum at −x, where HOPM can reach it."


def _title(subject: Subject) -> str:
    """The values of a formula's constants stand beside their sliders."""
    return subject.name if subject.formula else subject.title


def status_data(frame: Frame) -> dict[str, Any]:
    return {
        "title": _title(frame.subject),
        "count": words.count_text(frame.spectrum),
        "evidence": words.evidence_text(frame.spectrum, frame.proving),
        "explanation": frame.spectrum.explanation,
        "signs": _ODD_ORDER if frame.tensor.order % 2 else "",
        "complete": frame.spectrum.complete,
        "caveat": frame.spectrum.caveat,
        "proving": frame.proving,
    }


class HeadingView(View):
    def connect(self) -> None:
        self.watch(self._show, scene=["frame"])
        self.watch(self.on_connect, state=["subject"], scene=["frame", "progress"])

    def on_connect(self) -> None:
        """What is under way. Past n = 3 a new tensor can take a while, which a drag does not announce."""
        frame, subject, stage = self.scene.frame, self.state.subject, ""
        if frame is None or frame.subject is not subject:
            is_quick = subject.space != "slice" or self.state.moving
            stage = "" if is_quick else "stopping" if self.scene.is_stopped else "searching"
        elif frame.proving:
            stage = "proving"
        elif self.scene.is_stopped and not frame.spectrum.complete:
            stage = "stopped"
        title = _title(subject) if stage in ("searching", "stopping") else ""
        share = self.scene.progress if stage == "proving" else None
        self.link.publish("work", {"stage": stage, "title": title, "share": share})

    def handlers(self) -> Handlers:
        return {"stop_proving": self.on_stop_proving, "resume_proving": self.on_resume_proving}

    async def on_stop_proving(self, message: Message) -> None:
        self.scene.stop_proving()
        self.on_connect()

    async def on_resume_proving(self, message: Message) -> None:
        self.scene.resume_proving()

    def _show(self) -> None:
        self.link.publish("status", status_data(self.scene.frame))
