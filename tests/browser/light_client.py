"""A visitor with no browser: it speaks Bokeh's protocol, and sends what the page's script would."""

import asyncio
import itertools
import json
import re

from tornado.httpclient import AsyncHTTPClient
from tornado.websocket import websocket_connect

# Across a resting globe on a screen of 1366 × 768.
PIXELS = 378


def _serialized(value):
    if isinstance(value, dict):
        return {"type": "map", "entries": [[key, _serialized(each)] for key, each in value.items()]}
    return value


def _nodes(tree):
    if isinstance(tree, dict):
        yield tree
        tree = list(tree.values())
    for branch in tree if isinstance(tree, list) else ():
        yield from _nodes(branch)


class LightClient:
    """`data` is the latest of each topic. `titles` and `alerts` are all that it was ever shown."""

    def __init__(self):
        self.data, self.titles, self.alerts = {}, set(), []
        self._numbers, self._news = itertools.count(1), asyncio.Event()

    async def join(self, url, address="", pixels=PIXELS):
        page = (await AsyncHTTPClient().fetch(url, request_timeout=90)).body.decode()
        protocols = ["bokeh", re.search(r'"token":\s*"([^"]+)"', page)[1]]
        self._socket = await websocket_connect(
            f"ws{url[4:]}/ws", subprotocols=protocols, max_message_size=10**9
        )
        self._socket.protocol.set_nodelay(True)  # as a browser does
        await self._read()
        await self._write("PULL-DOC-REQ", {})
        nodes = _nodes(await self._read())
        self._page = next(node["id"] for node in nodes if node.get("name") == "panel.models.esm.ReactiveESM")
        self._listening = asyncio.ensure_future(self._listen())
        await self._event("document_ready", [])
        await self.request("hello", address=address, pixels=pixels)
        return self

    def leave(self):
        self._listening.cancel()
        self._socket.close()

    async def request(self, kind, **content):
        message = _serialized({"kind": kind, "number": next(self._numbers), **content})
        await self._event("data_event", [["model", {"id": self._page}], ["data", message]])

    async def until(self, condition, seconds=90):
        async with asyncio.timeout(seconds):
            while not condition(self.data):
                self._news.clear()
                await self._news.wait()

    async def shows(self, title):
        await self.until(lambda data: data.get("status", {}).get("title") == title and "survey" in data)

    async def _event(self, name, entries):
        event = {"type": "event", "name": name, "values": {"type": "map", "entries": entries}}
        await self._write(
            "PATCH-DOC", {"events": [{"kind": "MessageSent", "msg_type": "bokeh_event", "msg_data": event}]}
        )

    async def _write(self, kind, content):
        for part in ({"msgid": str(next(self._numbers)), "msgtype": kind}, {}, content):
            written = self._socket.write_message(json.dumps(part))
        await written

    async def _read(self):
        header, _, content = [json.loads(await self._socket.read_message()) for _ in range(3)]
        for _ in range(2 * header.get("num_buffers", 0)):
            await self._socket.read_message()
        if header["msgtype"] == "ERROR":
            self.alerts.append(content)
        return content

    async def _listen(self):
        while True:
            events = (await self._read()).get("events", [])
            for node in _nodes([event for event in events if event["kind"] == "MessageSent"]):
                if text := node.get("type") == "map" and dict(node.get("entries", [])).get("text"):
                    message = json.loads(text)
                    self.data.update(message)
                    self.alerts += [message["alert"]] if "alert" in message else []
                    self.titles |= {message["status"]["title"]} if "status" in message else set()
                    self._news.set()
