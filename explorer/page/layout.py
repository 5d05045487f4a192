"""The views' markup, scripts and style, put together as the whole page or as one part."""

import json
from functools import cache
from typing import ClassVar

from jinja2 import Environment, FunctionLoader

from explorer.link.bundle import script, web_text
from explorer.link.component import Component
from explorer.page.registry import VIEWS, files
from explorer.state.choices import TABS


class Page(Component):
    _esm = script("page/page.js") + '\nexport const render = modules["page/page.js"].renderPage;'
    _stylesheets: ClassVar = [
        web_text("style/theme.css", "kit/panels.css", *files("css").values())
        + web_text("page/layout.css", "page/present.css", "page/part.css")
    ]


@cache
def plan_for(part: str) -> str:
    """What page.js lays out for that part, or for the whole page if `part` is empty."""
    shown = (*VIEWS[part].under, part) if part else tuple(VIEWS)
    tabs, pieces = tuple(TABS.values()), files("html")
    template = Environment(loader=FunctionLoader(web_text)).get_template(
        f"page/{'part' if part else 'page'}.html"
    )
    markup = template.render(part=part, views=shown, tabs=tabs, markup=lambda name: web_text(pieces[name]))
    fixed = {"present": "0", "enlarged": "0"} | ({"tab": part} if part in tabs else {}) if part else {}
    views = ("controls", "history", *shown) if part else shown
    return json.dumps({"markup": markup, "part": part, "views": views, "fixed": fixed})
