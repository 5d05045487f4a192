import os
import re

import pytest

from tests.browser.driver import CHROMIUM, Server, Visit, chromium, wide_fonts


@pytest.fixture(scope="session")
def browser():
    if CHROMIUM is None:
        reason = "NO BROWSER TESTS RAN: there is no `chromium` on PATH"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    with wide_fonts() as environment, chromium(environment) as running:
        yield running


@pytest.fixture(scope="session")
def server(browser):
    with Server() as running:
        yield running
        assert not re.search("Traceback|ERROR", running.log), running.log


@pytest.fixture
def visit(browser, server):
    """Opens pages. The test fails if one logs an error, or asks for anything from outside."""
    visits = []

    def open_page(query="", size=(1366, 768), globes=True, url=None, **options):
        visits.append(Visit(browser, url or server.url, size, **options))
        return visits[-1].open(query, globes)

    yield open_page
    for each in visits:
        each.close()
    assert [each.errors + each.outside for each in visits] == [[]] * len(visits)


@pytest.fixture(scope="module")
def kept(browser, server):
    page = Visit(browser, server.url).open()
    yield page
    page.close()


@pytest.fixture
def show(kept):
    """Like `visit`, but on a page that is open already, which saves loading Bokeh each time."""

    def go_to(query="?"):
        kept.page.mouse.move(0, 0)
        kept.page.evaluate(
            "to => (history.replaceState(null, '', to), dispatchEvent(new PopStateEvent('popstate')))",
            query,
        )
        return kept.sharp()

    yield go_to
    faults = kept.errors + kept.outside
    del kept.errors[:], kept.outside[:]
    assert faults == []
