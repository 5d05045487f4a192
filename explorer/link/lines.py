"""The server's end of the line to each part of a page.

The browser sends small messages, each with a `kind`. The server publishes data by topic. All that is
published in one turn of the event loop travels as one message, so the page changes all at once.
"""

import asyncio
import contextlib
from collections.abc import Iterator
from typing import Any

# A message that has overtaken another waits this long for it.
_OVERTAKING_SECONDS = 0.5


class Line:
    """To one `part` of the dashboard in one browser. The part named "" is the whole of it."""

    def __init__(self, part: str = "") -> None:
        self.part = part
        self._outbox: dict[str, Any] = {}
        self._holds, self._posted = 0, False
        self._expected = 0
        self._arrival = asyncio.Event()

    def send(self, topic: str, data: Any) -> None:
        self._outbox[topic] = data
        if not self._holds:
            self._post()

    @contextlib.contextmanager
    def holding(self) -> Iterator[None]:
        """Keeps back what is sent, until this or any other hold ends."""
        self._holds += 1
        try:
            yield
        finally:
            self._holds -= 1
            self._post()

    def _post(self) -> None:
        if self._outbox and not self._posted:
            self._posted = True
            self.flush_soon()

    def flush_soon(self) -> None:
        asyncio.get_running_loop().call_soon(self.flush)

    def flush(self) -> None:
        message, self._outbox, self._posted = self._outbox, {}, False
        self.deliver(message)

    def deliver(self, message: dict[str, Any]) -> None:
        raise NotImplementedError

    async def closed(self) -> None:
        """Returns once the browser has gone, if that can be known."""
        await asyncio.Future()

    async def in_order(self, serial: int) -> None:
        """Returns once the browser's earlier messages have passed here. A new page starts again from 0."""
        if serial > self._expected:
            with contextlib.suppress(TimeoutError):
                async with asyncio.timeout(_OVERTAKING_SECONDS):
                    while serial > self._expected:
                        self._arrival.clear()
                        await self._arrival.wait()
        self._expected = serial + 1
        self._arrival.set()


class Link:
    """All the lines of one dashboard. The last in `lines` is the one that asked for something last."""

    def __init__(self) -> None:
        self.lines: list[Line] = []
        # Equal for all the changes that come from one click, key or drag.
        self.gesture: object = None
        self._latest: dict[str, Any] = {}

    def publish(self, topic: str, data: Any) -> None:
        """Sends `data` to every part, unless they have it already. One that joins later gets it too."""
        if topic not in self._latest or self._latest[topic] != data:
            self._latest[topic] = data
            for line in self.lines:
                line.send(topic, data)

    def send(self, topic: str, data: Any) -> None:
        """Sends `data` once, to the part that the user is working in."""
        if self.lines:
            self.lines[-1].send(topic, data)

    def mark_active(self, line: Line) -> None:
        self.lines = [*(other for other in self.lines if other is not line), line]

    def replay(self, line: Line) -> None:
        for topic, data in self._latest.items():
            line.send(topic, data)

    def has_published(self, topic: str) -> bool:
        return topic in self._latest
