"""The layout holds in a wide font: nothing is cut, numbers keep apart, and controls stay where they are."""

import re
import sys

import pytest
from playwright.sync_api import expect

from tests.browser.driver import Visit

# The least gap, in em, between neighbours on one line.
LEAST_GAP = """(nodes) => {
  const boxes = nodes.filter((node) => node.checkVisibility()).map((node) => {
    const range = new Range();
    range.selectNodeContents(node);
    return [range.getBoundingClientRect(), parseFloat(getComputedStyle(node).fontSize)];
  });
  const gaps = boxes.slice(1).map(([box, em], place) => {
    const [before] = boxes[place];
    return Math.abs(box.top - before.top) < 2 ? (box.left - before.right) / em : Infinity;
  });
  return Math.min(...gaps);
}"""
IS_CUT = "(node) => node.scrollWidth > node.clientWidth"


@pytest.mark.skipif(sys.platform != "linux", reason="only on Linux does Chromium take fonts from fontconfig")
def test_the_tests_see_the_wide_font(show):
    digit = """(app) => {
      const context = document.createElement("canvas").getContext("2d");
      context.font = `1000px ${getComputedStyle(app).fontFamily}`;
      return context.measureText("0").width;
    }"""
    assert show()(".app").evaluate(digit) == pytest.approx(636, abs=1)  # Arial's is 556.


@pytest.mark.parametrize(
    ("query", "dimension"),
    [
        ("tensor=kolda-mayo", 3),
        ("tensor=kolda-mayo&globes=mu,hopm,ncm,oncm,chebyshev", 3),
        ("tensor=random&order=3&dimension=5", 5),
        ("tensor=random&order=3&dimension=6", 6),
    ],
)
def test_numbers_in_both_tables_never_touch_and_are_never_cut(kept, query, dimension):
    page = kept.go(f"?{query}")
    for table in ("#pairs", "#iterates"):
        expect(page(f"{table} tbody tr").first.locator(".coordinate")).to_have_count(dimension)
    expect(page("#pairs thead .share")).to_have_count(4 if "chebyshev" in query else 3)
    expect(page.status).to_contain_text("complete")
    with page.resizable() as resize:
        for size in ((1366, 768), (1280, 720), (390, 844)):
            resize(*size)
            page.page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done, 50)))")
            for table in ("#pairs", "#iterates"):
                assert not page(table).evaluate(IS_CUT), (table, size)
                assert page(f"{table} .coordinate").evaluate_all(LEAST_GAP) > 0.45, (table, size)
            assert page(".tick").evaluate_all(LEAST_GAP) > 0.45, size
            if size == (1366, 768) and "chebyshev" not in query:
                row = page("#pairs tbody tr").first.inner_text().split()
                assert all(re.fullmatch(r"−?\d\.\d{3}", word) for word in row[1 : 1 + dimension]), row


def test_the_tabs_stay_under_the_pointer(show):
    page = show()
    places = set()
    for name in ("Step", "Inspector", "Entries", "Trace"):
        page.tab(name)
        expect(page(".app")).to_have_attribute("data-tab", name.lower())
        box = page.page.get_by_role("tab", name="Map").bounding_box()
        places.add((round(box["x"]), round(box["y"])))
    assert len(places) == 1
    assert not page("[role=tablist]").evaluate(IS_CUT)


def test_on_a_phone_the_lessons_and_the_gallery_are_on_the_first_screen(show):
    page = show()
    with page.resizable() as resize:
        resize(390, 844)
        for name in ("Lessons", "Gallery"):
            expect(page("aside nav").get_by_role("button", name=name)).to_be_in_viewport(ratio=1)
        page("#to-gallery").click()
        page("#gallery").get_by_text("Kolda–Mayo", exact=True).click()
        expect(page("#title")).to_have_text("Kolda–Mayo")
        expect(page.globe("field")).to_be_in_viewport(ratio=1)
        assert not page(".app").evaluate(IS_CUT)


def test_undo_is_offered_when_there_is_a_step_to_take_back(show):
    page = show()
    undo = page.page.get_by_role("button", name="Undo")
    expect(undo).to_be_disabled()
    page.enter("#omega-box", "0.2")
    expect(page("#count")).to_have_text("1 real eigenpair")
    undo.click()
    expect(page("#count")).to_have_text("7 real eigenpairs")
    expect(undo).to_be_disabled()


def test_a_run_that_ends_at_the_twin_of_a_listed_pair_says_so(show):
    page = show("?omega=0&start=-1,0.1,0.1")
    expect(page(".trace .ending")).to_contain_text(
        "λ = −1. This is the twin −x of the listed pair with λ = 1.000"
    )
    expect(page("[data-run=oncm]")).to_contain_text("at −x")
    page.enter("#start", "1, 0.1, 0.1")
    expect(page(".trace .ending")).to_have_text(re.compile(r"λ = 1\.$"))
    expect(page("#outcomes")).not_to_contain_text("−x")


def test_during_a_drag_what_lags_behind_the_legend_is_dimmed(show):
    page = show()
    expect(page("[data-slot=residuals] canvas").first).to_be_visible()
    page("#omega-play").click()
    parts = page("[data-slot=residuals]"), page("#iterates tbody")
    for part in parts:
        expect(part).to_have_css("opacity", "0.25")
    page("#omega-play").click()
    for part in parts:
        expect(part).to_have_css("opacity", "1")


def test_the_globes_draw_in_a_browser_without_canvas_reset_or_css_rounding(browser, server):
    """As in Safari before 17.2, and Chrome before 125. A function that is unknown stands in for round()."""
    page = Visit(browser, server.url)
    page.page.add_init_script("delete CanvasRenderingContext2D.prototype.reset")
    page.open()
    renamed = page(".app").evaluate(
        """(app) => {
          const styles = [...app.getRootNode().querySelectorAll("style")].map((style) => style.firstChild)
            .filter((text) => text?.data.includes("round(down"));
          for (const text of styles) text.data = text.data.replaceAll("round(down", "unknown(down");
          return styles.length;
        }"""
    )
    assert renamed
    page.enter("#omega-box", "0.2")
    expect(page("#count")).to_have_text("1 real eigenpair")
    assert page.sharp().globe("ncm").bounding_box()["width"] > 220
    assert page.errors == []
    page.close()
