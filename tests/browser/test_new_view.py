"""The manual's worked example of a view, run with the real dashboard and the real link."""

import json
import re

import pytest

from explorer.link.bundle import PACKAGE, script
from explorer.page.dashboard import Dashboard
from explorer.page.registry import VIEWS
from tests.explorer.visitor import Visitor
from tests.loop import run

MANUAL = (PACKAGE.parent / "docs/architecture.md").read_text(encoding="utf-8")


def test_the_example_shows_the_greatest_eigenvalue_and_inspects_it(browser, monkeypatch):
    python, javascript = (re.search(f"```{kind}\n(.*?)```", MANUAL, re.DOTALL)[1] for kind in ("python", "js"))
    scope = {}
    exec(python, scope)  # noqa: S102
    monkeypatch.setitem(VIEWS, "peak", scope["PeakView"])
    visitor = Visitor(Dashboard())

    async def send(message):
        await visitor.dashboard.receive(message, visitor)
        await visitor.dashboard.jobs.finished()

    run(send({"kind": "hello", "address": "?polynomial=x^2+2y^2+3z^2", "pixels": 0}))
    with browser.new_page() as page:
        page.set_content(re.search("Its markup is `(.*?)`", MANUAL)[1])
        page.add_script_tag(
            content=f"""{script("link/link.js")}
            {javascript.removeprefix("export ")}
            const on = (event, listener) => (window.receive = listener);
            const model = {{ on, send_msg: (message) => (window.sent = message) }};
            connectPeak(document, new modules["link/link.js"].Link(model));"""
        )
        page.evaluate("text => receive({ text })", json.dumps({"peak": visitor.heard("peak")[-1]}))
        page.get_by_role("button", name="λ = 3.000").click()
        request = page.evaluate("sent")
    run(send(request))
    state = visitor.dashboard.state
    assert (state.tab, state.pair) == ("inspector", pytest.approx((0, 0, 1)))
