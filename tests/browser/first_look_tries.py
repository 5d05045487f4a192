"""Each Try of the first look, by its stop's title. They are done and checked as those in `tries.py` are."""

import math
import re

from playwright.sync_api import expect


def words(page, text):
    return page(".stop .phrase", has_text=text).first


def hue(part):
    return part.evaluate("node => node.style.getPropertyValue('--hue')")


def _ends_at(page, globe, text):
    """That the run ends at the pair which those words point at."""
    colour = hue(words(page, text))
    expect(page(f"[data-run={globe}] .swatch")).to_have_attribute("style", re.compile(colour))


def _play(page):
    """Playing takes seconds, so after its first step the slider goes to the end."""
    expect(page("#stop-control #step-count")).to_contain_text("step 0 of")
    page("#stop-control").get_by_role("button", name="Play").click()
    expect(page("#step-count")).not_to_contain_text("step 0 of")
    page("#step-slider").press("End")
    expect(page("#step-count")).to_have_text(re.compile(r"step (\d+) of \1"))


def _changes(page, globe, action):
    before = page.sharp().globe(globe).screenshot()
    action()
    assert page.sharp().globe(globe).screenshot() != before


def _line_up(*directions):
    """Drags x to just beside each of these eigenvectors, which must then draw it in."""

    def do(page):
        for x, y in directions:
            angle = math.atan2(y, x)
            near, far = ((0.66 * math.cos(angle + off), 0.66 * math.sin(angle + off)) for off in (0.01, 0.3))
            before = page("#start").input_value()
            page.drag(page.place("field", *far), page.place("field", *near), 3)
            expect(page("#start")).not_to_have_value(before)
            expect(page("[data-run=hopm]")).to_contain_text(re.compile(r"in [01] step"))

    return do


def _point_and_turn(page):
    _changes(page, "field", words(page, "a saddle").hover)
    page.drag(page.place("field", -0.2, -0.7), page.place("field", 0.4, -0.7), 3)
    expect(page.page).not_to_have_url(re.compile("view=35,25,1"))


def _run_and_start_again(page):
    _changes(page, "field", lambda: _play(page))
    _ends_at(page, "hopm", "a peak")
    page.page.mouse.click(*page.place("field", 0.1, 0.6))
    expect(page("[data-run=hopm] .swatch")).not_to_have_attribute(
        "style", re.compile(hue(words(page, "a peak")))
    )


def _grow_the_basins(page):
    _changes(page, "hopm", lambda: _play(page))
    expect(page.caption("hopm")).to_contain_text("reaches 3 of 13")


def _raise_the_shift(page):
    expect(page("#stop-control > p")).to_contain_text("in a cycle")
    box = page("#stop-control").get_by_role("slider", name="shift").bounding_box()
    page.drag(*[(box["x"] + part * box["width"], box["y"] + box["height"] / 2) for part in (0.02, 0.6)], 4)
    expect(page.caption("hopm")).to_contain_text("reaches 3 of 11")
    page("#stop-try").get_by_role("button", name="0.5").click()
    expect(page("#stop-control").get_by_role("textbox")).to_have_value("0.5")
    expect(page("#stop-control > p")).to_contain_text("λ = 0.8893 in 22 steps")
    _ends_at(page, "hopm", "a peak")


def _slide_off(page):
    _play(page)
    _ends_at(page, "hopm", "a peak")


def _reach_the_saddle(page):
    _play(page)
    expect(page("#step-count")).to_have_text("step 5 of 5")
    _ends_at(page, "oncm", "our saddle")
    expect(page.caption("oncm")).to_contain_text("reaches 11 of 11")


def _point_at_the_third_cause(page):
    _changes(page, "oncm", page("#stop-try .phrase").hover)
    expect(page("#pairs tr.lit th")).to_have_text("1.2910")
    expect(page("#pairs tr.lit .share").first).to_have_text("0")


FIRST_LOOK_TRIES = {
    "Two arrows": _line_up((1, 1), (1, -1)),
    "A tensor’s arrow": _line_up((0, 1), (-1, 1)),
    "A landscape": _point_and_turn,
    "One run": _run_and_start_again,
    "All the starts": _grow_the_basins,
    "Shorter steps": _raise_the_shift,
    "What climbing misses": _slide_off,
    "Newton’s method reaches it": _reach_the_saddle,
    "Why a saddle matters": _point_at_the_third_cause,
}
