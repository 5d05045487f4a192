"""The grid of unique entries, to edit one at a time."""

from explorer.compute.threads import in_thread
from explorer.kit.view import Handlers, Message, View
from solvers.basics.storage import entries
from solvers.basics.wording import counted
from solvers.formats.grid import entry_texts, with_entry

MAX_CELLS = 500


class EntriesView(View):
    def connect(self) -> None:
        self.follow(self._show, "entries", scene=["frame"])

    async def _show(self) -> None:
        tensor = self.state.subject.tensor
        count = entries(tensor).size
        listed = counted(count, "unique entry", "unique entries")
        note = f"The {listed}. Each stands for every ordering of its index."
        if count > MAX_CELLS:
            note = (
                f"This tensor has {count:,} unique entries, and the grid holds {MAX_CELLS}. Edit it as a file."
            )
        self.link.publish("entries", {"cells": entry_texts(tensor) if count <= MAX_CELLS else [], "note": note})

    def handlers(self) -> Handlers:
        return {"entry": self.on_entry}

    async def on_entry(self, message: Message) -> None:
        subject = self.state.subject
        edited = await in_thread("first", with_entry, subject.tensor, message["word"], message["text"])
        title = subject.title_once("edited")
        values = {"entries": edited, "title": title, "provenance": ("Edited entry by entry.",)}
        await self.choose(values | {"view": self.state.view})
