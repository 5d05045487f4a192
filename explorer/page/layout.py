"""The views' markup, scripts and style, put together as the whole page or as one part."""

import json
from collections.abc import Mapping
from functools import cache
from typing import Any, ClassVar

from jinja2 import Environment, FunctionLoader

from explorer.link.bundle import script, web_text
from explorer.link.component import Component
from explorer.page.registry import VIEWS, files
from explorer.state.choices import TABS
from explorer.style.methods import GLOBES

STYLES = ("style/theme.css", "kit/panels.css", *files("css").values(), "page/layout.css", "page/present.css")


class Page(Component):
    _esm = script("page/page.js") + '\nexport const render = modules["page/page.js"].renderPage;'
    _stylesheets: ClassVar = [web_text(*STYLES, "page/part.css")]


def markup_of(layout: str, pieces: Mapping[str, str], **values: Any) -> str:
    """Fills in a layout. `pieces` has the path of each view's markup, and a view that has none is left out."""
    template = Environment(loader=FunctionLoader(web_text)).get_template
    return template(layout).render(
        tabs=tuple(TABS.values()),
        markup=lambda name: template(pieces[name]).render(globes=GLOBES) if name in pieces else "",
        **values,
    )


@cache
def plan_for(part: str) -> str:
    """What page.js lays out for that part, or for the whole page if `part` is empty."""
    shown = (*VIEWS[part].under, part) if part else tuple(VIEWS)
    markup = markup_of("page/part.html" if part else "page/page.html", files("html"), part=part, views=shown)
    fixed = {"present": "0", "enlarged": "0"} | ({"tab": part} if part in TABS.values() else {}) if part else {}
    views = ("controls", "history", *shown, *["swarm"] * (part == "globes")) if part else shown
    return json.dumps({"markup": markup, "part": part, "views": views, "fixed": fixed})
