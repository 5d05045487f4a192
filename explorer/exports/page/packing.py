"""The large parts of a file, compressed. `server/wire.js` opens each on first use."""

import base64
import zlib
from typing import Any

from bokeh.util.paths import bokehjs_path

from explorer.link.wire import encode
from solvers import InputError

# What most mail servers allow an attachment.
MAX_BYTES = 20_000_000


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(
            f"The page would be past the limit of {MAX_BYTES / 1e6:g} MB. Each tensor and each relief "
            "adds to it, so split the lesson into several."
        )


class Parts(dict[str, str]):
    """By name. A page that is too large is refused before all the work is done."""

    def add(self, name: str, *pieces: bytes) -> None:
        self[name] = " ".join(base64.b64encode(zlib.compress(piece, 9)).decode() for piece in pieces)
        check_size(sum(map(len, self.values())))

    def add_message(self, name: str, message: Any) -> None:
        text, bulk = encode(message)
        self.add(name, text.encode(), bulk)

    def add_libraries(self, *, plotly: bool) -> None:
        self.add("bokeh", (bokehjs_path() / "js" / "bokeh.min.js").read_bytes())
        if plotly:
            from plotly.offline import get_plotlyjs

            self.add("plotly", get_plotlyjs().encode())
