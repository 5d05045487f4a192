"""Driving an ordinary Firefox over WebDriver BiDi. Playwright can drive only a build of its own."""

import asyncio
import contextlib
import itertools
import json
import shutil
import subprocess
import tempfile

import pytest
from tornado.websocket import websocket_connect

from tests.browser.driver import PATIENCE, free_port

FIREFOX = shutil.which("firefox") or shutil.which("firefox-esr")
needs_firefox = pytest.mark.skipif(FIREFOX is None, reason="there is no `firefox` on PATH")

# `all(selector)` looks inside shadow roots too.
ALL = """const all = (selector, root = document) => [
  ...root.querySelectorAll(selector),
  ...[...root.querySelectorAll("*")].flatMap((node) => (node.shadowRoot ? all(selector, node.shadowRoot) : [])),
];"""


class Tab:
    def __init__(self, socket):
        self._socket, self._numbers, self.errors = socket, itertools.count(), []

    async def command(self, method, **params):
        number = next(self._numbers)
        await self._socket.write_message(json.dumps({"id": number, "method": method, "params": params}))
        while (reply := json.loads(await self._socket.read_message())).get("id") != number:
            if reply.get("method") == "log.entryAdded" and reply["params"]["level"] == "error":
                self.errors.append(reply["params"]["text"])
        assert reply["type"] == "success", reply
        return reply["result"]

    async def go_to(self, url):
        await self.command("browsingContext.navigate", url=url, wait="complete", **self.target)

    async def value(self, expression):
        code = f"{{ {ALL} JSON.stringify(({expression}) ?? null) }}"
        found = await self.command("script.evaluate", expression=code, target=self.target, awaitPromise=False)
        assert found["type"] == "success", found
        return json.loads(found["result"]["value"])

    async def until(self, expression):
        async with asyncio.timeout(PATIENCE / 1000):
            while not await self.value(expression):
                await asyncio.sleep(0.1)


@contextlib.asynccontextmanager
async def firefox(url):
    """A tab that has opened `url`."""
    port, socket = free_port(), None
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        options = ["--headless", "--no-remote", "--profile", profile, f"--remote-debugging-port={port}"]
        process = subprocess.Popen([FIREFOX, *options], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        try:
            async with asyncio.timeout(PATIENCE / 1000):
                while socket is None:
                    await asyncio.sleep(0.2)
                    with contextlib.suppress(OSError):
                        socket = await websocket_connect(f"ws://127.0.0.1:{port}/session")
            tab = Tab(socket)
            await tab.command("session.new", capabilities={})
            await tab.command("session.subscribe", events=["log.entryAdded"])
            tab.target = {"context": (await tab.command("browsingContext.create", type="tab"))["context"]}
            await tab.command(
                "browsingContext.setViewport", viewport={"width": 1000, "height": 560}, **tab.target
            )
            await tab.go_to(url)
            yield tab
        finally:
            process.kill()
            process.wait()
