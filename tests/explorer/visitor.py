import asyncio
import json
from fnmatch import fnmatchcase

from explorer.link.lines import Line
from explorer.link.messages import ENVELOPE, REQUESTS, TOPICS
from explorer.link.wire import encode


def listed_topic(topic):
    return next((about for pattern, about in TOPICS.items() if fnmatchcase(topic, pattern)), None)


class Visitor(Line):
    """Stands in for a browser: it sends messages to a dashboard, and keeps those that come back."""

    def __init__(self, dashboard, part=""):
        super().__init__(part)
        self.dashboard, self.messages = dashboard, []

    def deliver(self, message):
        self.messages.append(json.loads(encode(message)[0]))

    def heard(self, topic):
        return [message[topic] for message in self.messages if topic in message]

    async def say(self, kind, **content):
        """Returns once all the work that follows is done. Messages both ways must be as they are listed."""
        assert content.keys() <= {*REQUESTS[kind].fields.split(), *ENVELOPE.split()}
        await self.dashboard.receive({"kind": kind, **content}, self)
        await self.dashboard.jobs.finished()
        await asyncio.sleep(0)
        for topic, data in (each for message in self.messages for each in message.items()):
            fields = listed_topic(topic).fields.split()
            assert not fields or set(data or ()) <= set(fields), f"{topic} has fields that are not listed"
