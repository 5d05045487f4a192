"""Starting a server, and getting it ready for its first visitor."""

import gc
import logging
import socket
import sys
import threading
import time
import webbrowser
from importlib import import_module
from pathlib import Path

from tornado.websocket import WebSocketClosedError

from explorer.compute.processes import prestart
from explorer.lessons import Lesson
from explorer.state.address import MAX_QUERY_VALUE
from solvers import InputError, Tensor, t_omega

DEFAULT_PORT = 5006
# Bound and printed as a number, since "localhost" may lead to another program at [::1].
_LOOPBACK = "127.0.0.1"
# The kernels' threads need the GIL only for moments. At Python's usual 5 ms they would mostly wait for it.
_SWITCH_SECONDS = 0.0005
# A first visitor gets this long to be served, before the rest of the libraries are loaded.
_QUIET_SECONDS = 2.0


def prepare() -> None:
    """Loads or compiles what the first screen needs, while the browser is still fetching the page."""
    logging.getLogger("asyncio").addFilter(_is_news)
    sys.setswitchinterval(_SWITCH_SECONDS)
    threading.Thread(target=_warm_up, daemon=True).start()
    prestart()


def _is_news(record: logging.LogRecord) -> bool:
    """Panel logs a traceback whenever a visitor leaves while a picture is on its way."""
    return not (record.exc_info and isinstance(record.exc_info[1], WebSocketClosedError))


def _warm_up() -> None:
    from solvers.analysis.basins.warming import warm
    from solvers.analysis.landscape import field

    warm(3, 3, ("oncm", "adaptive-hopm", "ncm"))
    field(t_omega(0), [[1.0, 0.0, 0.0]], "mu")
    time.sleep(_QUIET_SECONDS)
    import_module("scipy.optimize")  # for matching colours
    # The libraries' objects live for ever. Left to the collector, they make each full pass a visible pause.
    gc.freeze()


def serve(
    tensor: Tensor | None, name: str, query: str, lesson: Lesson | None, port: int | None, open_browser: bool
) -> None:
    """Serves the dashboard on loopback until interrupted. It opens on `tensor`, or else at `query`."""
    opening = {} if tensor is None else {"entries": tensor, "title": name}
    if lesson and not query and tensor is None:
        query = "lesson=1"
    port = _free_port(port)

    import panel as pn
    from jinja2 import Environment, FileSystemLoader

    from explorer.page.dashboard import whole_page

    templates = Environment(loader=FileSystemLoader(Path(__file__).parents[1] / "templates"))

    def open_page() -> object:
        pn.state.curdoc.template = templates.get_template("index.html")
        return whole_page(opening, lesson)

    origins = [f"localhost:{port}", f"{_LOOPBACK}:{port}"]
    server = pn.io.server.get_server(
        open_page, port=port, address=_LOOPBACK, websocket_origin=origins, title="Eigensphere", location=False
    )
    server.start()
    server.io_loop.add_callback(prepare)
    address = f"http://{_LOOPBACK}:{port}/" + (
        f"{'?' if len(query) <= MAX_QUERY_VALUE else '#'}{query}" if query else ""
    )
    print(f"Eigensphere is at {address}\nPress Ctrl+C to stop it.", flush=True)
    if open_browser:
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    server.io_loop.start()


def _free_port(wanted: int | None) -> int:
    """The port asked for. If none was, the usual one, or any other when that is taken."""
    for port in (DEFAULT_PORT, 0) if wanted is None else (wanted,):
        try:
            with socket.create_server((_LOOPBACK, port)) as probe:
                return probe.getsockname()[1]
        except OSError:
            continue
    raise InputError(f"Port {wanted} is in use or not allowed. Choose another with --port, or leave it out.")
