"""Taking the results away: pictures, the live page, tables, the tensor, and the code."""

import re
import unicodedata
from typing import Any

from explorer.compute.jobs import guarded
from explorer.compute.processes import in_process
from explorer.compute.threads import in_thread
from explorer.exports.snippet import snippet
from explorer.kit.view import Handlers, Message, View
from explorer.link.wire import Packed
from explorer.state.address import write_choice
from explorer.state.choices import CHOICES
from solvers.formats import results


def _file_stem(title: str) -> str:
    spelled = unicodedata.normalize("NFKC", title).lower().replace("ω", "omega").replace("−", "minus")
    return re.sub(r"[^a-z0-9.]+", "-", spelled).strip("-.")[:60] or "eigensphere"


class ExportView(View):
    def connect(self) -> None:
        self._orders: list[Message] = []
        self._exporting = self.context.jobs.add(self._export)
        self.follow(self._show, "export", scene=["runs"])

    async def _show(self) -> None:
        code = await in_thread("slow", snippet, self.state.param.values(), self.scene.runs)
        linkable = self.state.tensor != "entries" or bool(write_choice("entries", self.state.entries))
        self.link.publish("export", {"snippet": code, "linkable": linkable})

    def handlers(self) -> Handlers:
        return {"download": self.on_download, "cancel_export": self.on_cancel_export}

    async def on_download(self, message: Message) -> None:
        self._orders.append(message)
        if not self._exporting.underway:
            self._exporting.request()

    async def on_cancel_export(self, message: Message) -> None:
        self._orders.clear()
        self._exporting.cancel()

    async def _export(self) -> None:
        try:
            while self._orders:
                await guarded(self._fulfil(self._orders.pop(0)), self.context.show_error)
        finally:
            self.link.publish("progress", None)

    async def _fulfil(self, order: Message) -> None:
        self._report(0)
        await (self.scene.settled() if order["what"].startswith("tensor") else self.scene.proved())
        name = f"{_file_stem(self.scene.frame.subject.title)}-{order['what']}"
        data = await in_thread("slow", Packed.of, await self._contents(order))
        order["line"].send("download", {"name": name, "data": data})

    def _report(self, share: float) -> None:
        self.link.publish("progress", round(share, 2))

    async def _contents(self, order: Message) -> bytes:
        frame, runs, state = self.scene.frame, self.scene.runs, self.state
        subject, _, suffix = order["what"].partition(".")
        traces = {frame.settings[globe].method: run.trace for globe, run in runs.by_globe.items()}
        if subject == "tensor":
            return await in_process("long", "solvers.formats.writing:to_bytes", frame.tensor, f".{suffix}")
        if subject in ("eigenpairs", "traces"):
            writers: dict[str, Any] = {
                "eigenpairs.csv": (results.spectrum_csv, frame.spectrum),
                "eigenpairs.json": (results.spectrum_json, frame.spectrum),
                "traces.csv": (results.traces_csv, traces),
                "traces.json": (results.traces_json, traces),
            }
            write, content = writers[order["what"]]
            return (await in_thread("slow", write, frame.tensor, content)).encode()
        if subject == "page":
            choices = {name: getattr(state, name) for name in CHOICES}
            lesson = self.context.lesson if order.get("lesson") else None
            return await in_process(
                "page", "explorer.exports.page.live:live_page", choices, lesson, progress=self._report
            )
        panels = {"field": frame.field, **frame.settings}
        shown = ["field" if globe == "mu" else globe for globe in state.shown]
        return await in_process(
            "export",
            "explorer.exports.pictures:render_png",
            frame.tensor,
            frame.spectrum,
            [
                panels[globe]
                for globe in (shown if order["globe"] == "all" else [order["globe"]])
                if globe in panels
            ],
            title=frame.subject.title,
            colours=frame.colours,
            camera=state.camera,
            size=order["size"],
            span=frame.span,
            traces=traces,
            only=frame.nearest_label(state.pair) if state.only else None,
            lines=state.lines,
            dark=state.theme == "dark",
            progress=self._report,
        )
