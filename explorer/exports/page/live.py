"""The live page, put together from the dashboard's markup, style and scripts."""

import asyncio
import re
from collections.abc import Callable, Coroutine, Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

from jinja2 import Environment
from markupsafe import Markup

from explorer.compute.jobs import running_loop
from explorer.exports.page.contents import Contents
from explorer.exports.page.packing import check_size
from explorer.lessons import Lesson
from explorer.link.bundle import script, web_text
from explorer.link.wire import encode
from explorer.page.layout import STYLES, markup_of
from explorer.page.registry import VIEWS, files
from explorer.state.choices import TABS

T = TypeVar("T")


def live_page(
    opening: Mapping[str, Any], lesson: Lesson | None = None, progress: Callable[[float], None] | None = None
) -> bytes:
    """One HTML file that opens on these choices, and carries every stop of `lesson`."""
    contents = Contents(opening, lesson)
    essentials, parts = _run(contents.gather(progress or (lambda share: None)))
    left_out = {"gallery", *TABS.values(), *([] if lesson else ["lesson"])} - set(contents.tabs)
    views = [name for name in VIEWS if name not in left_out]
    pieces = {name: path for name, path in files("html").items() if name in views}
    pieces["gallery"] = "exports/page/tensors.html"
    template = Environment(autoescape=True).from_string(web_text("exports/page/live.html"))
    page = template.render(
        title=lesson.title[:1].upper() + lesson.title[1:] if lesson else contents.opening.subject.name,
        markup=Markup(markup_of("page/page.html", pieces, live=True, theme=contents.opening.theme)),
        style=Markup(web_text(*STYLES, "exports/page/live.css")),
        # With no "<" in it, the user's text cannot end the script element that holds it.
        data=Markup(encode(essentials | {"views": views})[0].replace("<", "\\u003c")),
        worker=_inline(script("exports/page/engine/worker.js")),
        script=_inline(script("exports/page/live.js")),
        parts=parts,
        shape=essentials["openingShape"],
    ).encode(errors="replace")
    check_size(len(page))
    return page


def _run(work: Coroutine[Any, Any, T]) -> T:
    """A thread can run only one event loop, and the caller's may have one, as in a notebook."""
    if running_loop() is None:
        return asyncio.run(work)
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(asyncio.run, work).result()


def _inline(code: str) -> Markup:
    return Markup(re.sub(r"<(?=/script|!--)", r"<\\", code))
