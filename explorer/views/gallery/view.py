"""The tensors to choose from, each with a small picture. The pictures are made once, when first asked for."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from explorer.compute.cache import CACHE
from explorer.kit.view import Handlers, Message, View
from explorer.link.wire import Packed
from explorer.state import changes
from explorer.state.choices import SOURCES, State
from explorer.style import palette
from explorer.style.stable_colours import ColourKeeper
from solvers.analysis.basins import label_starts
from solvers.analysis.sampling import Camera, disc_pixels
from solvers.methods.settings import Settings
from solvers.spectrum.search.restarts import quick_search
from solvers.tensors.generators import KINDS
from solvers.tensors.presets import PRESETS

_PIXELS = 224
_TITLES = {source: title for title, source in SOURCES.items()}
_KIND_TITLES = {"gaussian": "Random", "invariant": "Random, invariant", "low-rank": "Random, low rank"}
_OWN = {
    "polynomial": ("The one that you typed last.", "μ = …"),
    "entries": ("The ones that you gave last.", "Tᵢⱼₖ"),
}

CARDS: list[dict[str, Any]] = [
    *(
        {"title": _TITLES[name], "shows": each.shows, "values": {"tensor": name}}
        for name, each in PRESETS.items()
    ),
    *(
        {"title": _KIND_TITLES[kind], "shows": shows, "values": {"tensor": "random", "kind": kind}}
        for kind, shows in KINDS.items()
    ),
    *(
        {"title": _TITLES[name], "shows": shows, "values": {"tensor": name}, "instead": instead}
        for name, (shows, instead) in _OWN.items()
    ),
]


def thumbnail(values: Mapping[str, str]) -> dict[str, Any]:
    """O–NCM's basins as they first appear, in RGBA. A tensor with no globe has only words."""
    tensor = changes.plan(State().param.values(), changes.reset_to(values))["subject"].tensor
    if tensor.dimension != 3:
        return {"instead": f"n = {tensor.dimension}"}
    spectrum, (inside, points) = quick_search(tensor), disc_pixels(Camera(), _PIXELS, range(_PIXELS))
    found = label_starts(tensor, spectrum, points, Settings("oncm"), parallel=False)
    colours = palette.paint_basins(
        found.labels, found.steps, found.creeping, ColourKeeper().colours(spectrum), "oncm"
    )
    pixels = np.zeros((_PIXELS, _PIXELS, 4), np.uint8)
    pixels[inside] = np.column_stack([colours, np.full(len(colours), 255)])
    return {"size": _PIXELS, "pixels": Packed.of(pixels)}


class GalleryView(View):
    def connect(self) -> None:
        self._drawing = self.context.jobs.add(self._draw)

    def on_connect(self) -> None:
        self.link.publish("gallery", CARDS)

    def handlers(self) -> Handlers:
        return {"gallery": self.on_gallery}

    async def on_gallery(self, message: Message) -> None:
        if not self._drawing.busy:
            self._drawing.request()

    async def _draw(self) -> None:
        for position, card in enumerate(CARDS):
            if "instead" not in card:
                picture = await CACHE.in_thread(("thumbnail", position), "slow", thumbnail, card["values"])
                self.link.publish(f"thumbnail{position}", picture)
