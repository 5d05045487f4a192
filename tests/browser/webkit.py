"""Driving WebKitGTK, which has Safari's engine, over WebDriver. Debian: webkit2gtk-driver and xvfb."""

import base64
import contextlib
import http.client
import json
import os
import shutil
import signal
import subprocess
import time

import pytest

from tests.browser.driver import PATIENCE, free_port, wide_fonts
from tests.browser.firefox import ALL

DRIVER, SCREEN = shutil.which("WebKitWebDriver"), shutil.which("xvfb-run")
needs_webkit = pytest.mark.skipif(
    not (DRIVER and SCREEN), reason="there is no `WebKitWebDriver` with `xvfb-run` on PATH"
)


def eventually(check):
    deadline = time.monotonic() + PATIENCE / 1000
    while not check():
        assert time.monotonic() < deadline, "It did not happen in time."
        time.sleep(0.2)


class Window:
    def __init__(self, port):
        self._port, self._session = port, ""
        eventually(self._is_listening)
        self._session = "/" + self.command("", {"capabilities": {}})["sessionId"]

    def _is_listening(self):
        with contextlib.suppress(OSError), contextlib.closing(self._connection()) as connection:
            connection.connect()
            return True

    def _connection(self):
        return http.client.HTTPConnection("127.0.0.1", self._port, timeout=PATIENCE / 1000)

    def command(self, path, body=None):
        with contextlib.closing(self._connection()) as connection:
            verb, sent = ("GET", None) if body is None else ("POST", json.dumps(body))
            connection.request(verb, f"/session{self._session}{path}", sent)
            reply = connection.getresponse()
            value = json.load(reply)["value"]
        assert reply.status == 200, value
        return value

    def go_to(self, url):
        self.command("/url", {"url": url})

    def value(self, expression):
        return self.command("/execute/sync", {"script": f"{ALL} return {expression}", "args": []})

    def until(self, expression):
        eventually(lambda: self.value(expression))

    def screenshot(self):
        return base64.b64decode(self.command("/screenshot"))


@contextlib.contextmanager
def webkit(width, height):
    """A window whose page has that size."""
    port = free_port()
    screen = f"--server-args=-screen 0 {width + 100}x{height + 200}x24"
    with wide_fonts() as environment:
        process = subprocess.Popen(
            [SCREEN, "--auto-servernum", screen, DRIVER, f"--port={port}"],
            env=environment | {"GDK_BACKEND": "x11"},
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        try:
            window = Window(port)
            toolbar = window.value("outerHeight - innerHeight")
            window.command("/window/rect", {"width": width, "height": height + toolbar})
            yield window
        finally:
            os.killpg(process.pid, signal.SIGTERM)
            process.wait()
