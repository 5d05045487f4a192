"""The tensors to choose from, each with a small picture. The pictures are made once, when first asked for."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from explorer.compute.cache import CACHE
from explorer.compute.threads import in_thread
from explorer.kit.view import Handlers, Message, View
from explorer.scene.frame import Frame
from explorer.scene.sampler import Order, sample
from explorer.state import changes
from explorer.state.choices import SOURCES, State
from explorer.style.stable_colours import ColourKeeper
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


async def thumbnail(values: Mapping[str, str]) -> dict[str, Any]:
    """O–NCM's basins as they first appear. A tensor with n > 3 is slow to search, and has only words."""
    subject = changes.plan(State().param.values(), changes.reset_to(values))["subject"]
    if subject.space == "slice":
        return {"instead": f"n = {subject.tensor.dimension}"}
    spectrum = await in_thread("slow", quick_search, subject.tensor)
    colours = ColourKeeper().colours(spectrum)
    frame = Frame(0, subject, {"oncm": Settings("oncm")}, "mu", spectrum, spectrum, colours, proving=False)
    return (await sample(frame, Order(frame.window(_PIXELS, State.view)), ["oncm"])).as_data() | {
        "colours": colours
    }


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
                picture = await CACHE.get(("thumbnail", position), partial(thumbnail, card["values"]))
                self.link.publish(f"thumbnail{position}", picture)
