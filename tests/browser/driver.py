"""Starting the product and driving it in Chromium, for the tests and the benchmarks alike."""

import contextlib
import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import weakref
from importlib.util import find_spec
from pathlib import Path

from playwright.sync_api import Error, expect, sync_playwright

ROOT = Path(__file__).parents[2]
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
# Further options for every `panel serve`, such as "--num-threads 2".
SERVER_OPTIONS = os.environ.get("EIGENSPHERE_TEST_SERVER", "").split()
# Long enough for kernels to compile on a busy machine.
PATIENCE = int(os.environ.get("EIGENSPHERE_TEST_PATIENCE", 90)) * 1000

expect.set_options(timeout=PATIENCE)

# `expect` looks ever less often, and so may lose a second. This returns as soon as the page, shadow trees
# included, has a match for `wanted` that holds `text`, and nothing in sight matches `unwanted`.
_SOON = """async ([wanted, text, unwanted, patience]) => {
  const all = (root, selector) => [...root.querySelectorAll(selector), ...[...root.querySelectorAll("*")]
    .flatMap(({ shadowRoot }) => shadowRoot ? all(shadowRoot, selector) : [])];
  const ready = () => all(document, wanted).some((node) => node.textContent.includes(text))
    && !all(document, unwanted).some((node) => node.checkVisibility());
  for (const end = Date.now() + patience; Date.now() < end && !ready(); ) {
    await new Promise((resolve) => setTimeout(resolve, 40));
  }
}"""
_GO = "to => (history.replaceState(null, '', to), dispatchEvent(new PopStateEvent('popstate')))"


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


class Server:
    """`panel serve explorer` on loopback, or the `eigensphere` command if `command` gives its arguments."""

    def __init__(self, *options, command=None, port=None, environment=None, folder=ROOT, app="explorer"):
        self.port = port or free_port()
        if command is None:
            origin = f"--allow-websocket-origin=127.0.0.1:{self.port}"
            words = ["panel", "serve", app, *options, "--address=127.0.0.1", origin, *SERVER_OPTIONS]
        else:
            words = ["explorer", *map(str, command), "--no-browser"]
        self.url = f"http://127.0.0.1:{self.port}/{Path(app).stem if command is None else ''}"
        self._log = tempfile.TemporaryFile()  # noqa: SIM115
        weakref.finalize(self, self._log.close)
        self.process = subprocess.Popen(
            [sys.executable, "-m", *words, "--port", str(self.port)],
            cwd=folder,
            env=environment,
            stdout=self._log,
            stderr=subprocess.STDOUT,
        )

    def __enter__(self):
        deadline = time.monotonic() + PATIENCE / 1000
        while self.process.poll() is None and time.monotonic() < deadline:
            with contextlib.suppress(OSError), socket.create_connection(("127.0.0.1", self.port)):
                return self
            time.sleep(0.02)
        self.stop()
        raise RuntimeError(f"The server did not start:\n{self.log}")

    def __exit__(self, *error):
        self.stop()

    def stop(self):
        self.process.kill()
        self.process.wait()

    @property
    def log(self):
        self._log.seek(0)
        return self._log.read().decode(errors="replace")


@contextlib.contextmanager
def wide_fonts():
    """An environment whose only fonts are Matplotlib's DejaVu, which is as wide as common faces get."""
    folder = Path(find_spec("matplotlib").origin).parent / "mpl-data/fonts/ttf"
    faces = {"sans-serif": "DejaVu Sans", "serif": "DejaVu Serif", "monospace": "DejaVu Sans Mono"}
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        for font in folder.glob("DejaVu*.ttf"):
            if "Display" not in font.name:
                shutil.copy(font, name)
        aliases = "".join(
            f"<alias><family>{kind}</family><prefer><family>{face}</family></prefer></alias>"
            for kind, face in (*faces.items(), ("sans", faces["sans-serif"]))
        )
        settings = Path(name, "fonts.conf")
        settings.write_text(
            f"<fontconfig><dir>{name}</dir><cachedir>{name}/cache</cachedir>{aliases}</fontconfig>"
        )
        yield os.environ | {"FONTCONFIG_FILE": str(settings)}


@contextlib.contextmanager
def chromium(environment=None):
    with sync_playwright() as playwright:
        # With no graphics card, drawing in plain software is far quicker than through an emulated one.
        flags = ["--disable-gpu", "--enable-unsafe-swiftshader", "--disable-quic"]
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=flags, env=environment)
        try:
            yield browser
        finally:
            browser.close()


class Visit:
    """One visitor's page. It notes console errors, and requests to anywhere but its own server."""

    def __init__(self, browser, url, size=(1366, 768), **options):
        self.context = browser.new_context(viewport={"width": size[0], "height": size[1]}, **options)
        self.context.set_default_timeout(PATIENCE)
        self.page, self.url = self.context.new_page(), url
        self.errors, self.outside = [], []
        own = ("/".join(url.split("/")[:3]) + "/", "blob:", "data:")
        self.page.on("console", lambda message: message.type == "error" and self.errors.append(message.text))
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.on("request", lambda request: request.url.startswith(own) or self.outside.append(request.url))

    def __call__(self, selector, **filters):
        return self.page.locator(selector, **filters)

    def open(self, query="", globes=True):
        """`globes` is how many to wait for, or True for all that show."""
        self.page.goto(self.url + query)
        return self.sharp(None if globes is True else globes) if globes else self

    def go(self, query):
        """To another address, as Back would, without loading the page again."""
        self.page.evaluate(_GO, query)
        return self

    def soon(self, wanted, text="", unwanted=":not(*)"):
        """Only saves time. What must hold is left to the `expect` that follows."""
        with contextlib.suppress(Error):  # The page may load again meanwhile.
            self.page.evaluate(_SOON, [wanted, text, unwanted, 10_000])
        return self

    def sharp(self, count=None):
        done, busy = (f".ball[role=img][aria-busy={state}]" for state in ("false", "true"))
        self.soon(done, unwanted=busy)
        if count is None:
            expect(self(done).first).to_be_attached()
            expect(self(busy)).to_have_count(0)
        else:
            expect(self(done)).to_have_count(count)
        return self

    def proved(self, count=None):
        self.soon("[role=status]", "proved complete")
        expect(self.status).to_contain_text("proved complete")
        return self.sharp(count)

    def address(self):
        """The query, once the address has caught up with the page. It is written a little after each change."""
        self.sharp().page.evaluate(
            """async () => {
              for (let last; last !== location.href; ) {
                last = location.href;
                await new Promise((resolve) => setTimeout(resolve, 360));
              }
            }"""
        )
        return self.page.evaluate("location.search + location.hash")

    @contextlib.contextmanager
    def resizable(self):
        """Gives a function that sets the window's size, and restores that afterwards."""
        before = self.page.viewport_size
        try:
            yield lambda width, height: self.page.set_viewport_size({"width": width, "height": height})
        finally:
            self.page.set_viewport_size(before)

    @property
    def status(self):
        return self("[role=status]")

    @property
    def alert(self):
        return self("[role=alert]")

    def globe(self, name):
        return self(f"[data-globe={name}] [role=img]")

    def caption(self, name):
        return self(f"[data-globe={name}] figcaption")

    def tab(self, name):
        self.page.get_by_role("tab", name=name).click()

    def choose_tensor(self, title):
        self("#source").click()
        self("#gallery").get_by_text(title, exact=True).click()

    def enter(self, selector, text):
        self(selector).fill(text)
        self(selector).press("Enter")

    def place(self, globe, across, up):
        """The page's pixel at a place on a globe, which spans −1 to 1."""
        box = self.globe(globe).bounding_box()
        return box["x"] + box["width"] * (1 + across) / 2, box["y"] + box["height"] * (1 - up) / 2

    def drag(self, start, end, steps=8):
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(*end, steps=steps)
        self.page.mouse.up()

    def close(self):
        self.context.close()
