"""The guided tour. A stop sets the state; after that the student is free to change it."""

from explorer.kit.view import Handlers, Message, View
from explorer.lessons.reader import KEPT
from explorer.state import changes


class LessonView(View):
    def connect(self) -> None:
        self.watch(self._show, state=["lesson"])

    def on_connect(self) -> None:
        lesson = self.context.lesson
        self.link.publish("tour", {"title": lesson.title, "titles": [stop.title for stop in lesson.stops]})

    def handlers(self) -> Handlers:
        return {"visit": self.on_visit}

    async def on_visit(self, message: Message) -> None:
        stop = self.context.lesson.stop(message["stop"])
        # What the student typed or uploaded stays in the tensor menu.
        own = ("polynomial",) if stop.values.get("entries") else ("polynomial", "entries", "title")
        values = changes.reset_to(stop.values, *KEPT, *own)
        await self.choose(values | {"lesson": message["stop"]})

    def _show(self) -> None:
        if self.state.lesson is None:
            return
        stop = self.context.lesson.stop(self.state.lesson)
        blocks = [{"formula": is_formula, "text": text} for is_formula, text in stop.blocks]
        parts = {name: stop.parts.get(name, "") for name in ("try", "question", "answer")}
        self.link.publish(
            "lesson", {"number": self.state.lesson, "title": stop.title, "blocks": blocks, **parts}
        )
