"""A page of text and marks, measured in pixels from its top left, that can be drawn one band at a time."""

from collections.abc import Iterable

import numpy as np
from matplotlib import get_data_path
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, get_font
from matplotlib.lines import Line2D
from matplotlib.text import Text
from matplotlib.transforms import Affine2D
from numpy.typing import NDArray

from explorer.style.palette import rgb
from explorer.style.themes import Theme

_DPI = 72  # so that a point is a pixel
# Older Matplotlibs round a text's row half to even, so one at an exact half would differ from band to band.
_OFF_HALF = 0.001


class Sheet:
    """Owns its figure and its renderer, so that any number of threads can each draw one."""

    def __init__(self, width: int, band: int, theme: Theme) -> None:
        self.width, self.band, self.theme = width, band, theme
        self._figure = Figure(dpi=_DPI)
        self._renderer = RendererAgg(width, band, _DPI)
        self._to_band = Affine2D()
        self._artists: list[tuple[float, float, Artist]] = []
        self._blocks: list[tuple[int, int, NDArray]] = []

    def measure(self, text: str, size: float, *, bold: bool = False) -> float:
        return self._renderer.get_text_width_height_descent(text, _font(size, bold), ismath=False)[0]

    def fitted(self, text: str, size: float, room: float, *, bold: bool = False) -> str:
        """Anyone's text as one line of characters that the font has, cut short if it needs more room."""
        known = get_font(_font_file(bold)).get_charmap()
        line = " ".join(text[:400].split())
        line = "".join(char if ord(char) in known and char.isprintable() else "\ufffd" for char in line)
        while len(line) > 1 and (width := self.measure(line, size, bold=bold)) > room:
            line = line[: max(min(int(len(line) * room / width), len(line) - 2), 0)] + "…"
        return line

    def write(
        self, x: float, baseline: float, text: str, size: float, *, align: str = "left", style: str = "plain"
    ) -> None:
        """`style` is "plain", "bold" or "muted"."""
        colour = self.theme.soft if style == "muted" else self.theme.text
        font = _font(size, style == "bold")
        label = Text(0, 0, text, color=colour, fontproperties=font, ha=align, parse_math=False, usetex=False)
        self.place([label], round(x), round(baseline) + _OFF_HALF, 1, 1.5 * size)

    def place(self, artists: Iterable[Artist], x: float, y: float, scale: float, margin: float) -> None:
        """Puts the artists' origin at (x, y), with y upward for them.

        A line lies within `margin` rows of its points, and anything else within that of the origin.
        """
        transform = Affine2D().scale(scale).translate(x, -y) + self._to_band
        for artist in artists:
            heights = np.asarray(artist.get_ydata() if isinstance(artist, Line2D) else [0.0])
            if len(rows := y - scale * heights[np.isfinite(heights)]):
                artist.set_figure(self._figure)
                artist.set_transform(transform)
                self._artists.append((rows.min() - margin, rows.max() + margin, artist))

    def paste(self, x: float, y: float, height: float, colours: NDArray) -> None:
        """A bar with a column for each colour."""
        block = np.broadcast_to(np.round(colours), (max(round(height), 1), *colours.shape))
        self._blocks.append((round(x), round(y), block))

    def blank_band(self) -> NDArray[np.uint8]:
        """The band's RGB pixels, cleared, to paint on before `draw_band`."""
        pixels = np.asarray(self._renderer.buffer_rgba())
        pixels[0] = (*rgb(self.theme.card), 255)
        pixels[1:] = pixels[0]
        return pixels[..., :3]

    def draw_band(self, top: int) -> None:
        pixels, bottom = np.asarray(self._renderer.buffer_rgba()), top + self.band
        for x, y, block in self._blocks:
            first, last = max(y, top), min(y + len(block), bottom)
            if first < last:
                pixels[first - top : last - top, x : x + block.shape[1], :3] = block[first - y : last - y]
        self._to_band.clear().translate(0, bottom)
        for highest, lowest, artist in self._artists:
            if highest < bottom and lowest > top:
                artist.draw(self._renderer)


def _font_file(bold: bool) -> str:
    """The font that Matplotlib ships, so that a picture is the same on every machine."""
    return f"{get_data_path()}/fonts/ttf/DejaVuSans{'-Bold' * bold}.ttf"


def _font(size: float, bold: bool) -> FontProperties:
    return FontProperties(fname=_font_file(bold), size=size)
