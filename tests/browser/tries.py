"""Each Try of the tour, done as a student would, with a check of what its words promise.

Each function takes a `Visit` that is at its stop.
"""

import re

from playwright.sync_api import expect


def _turn_a_globe(page):
    before = page.globe("field").screenshot()
    page.drag(page.place("field", -0.6, -0.5), page.place("field", 0.1, -0.5), 3)
    expect(page.page).to_have_url(re.compile("view="))
    assert page.sharp().globe("field").screenshot() != before


def _turn_the_relief(page):
    relief = page("#relief-figure[aria-busy=false]")
    relief.hover()
    # Once a figure has been replaced, its layout does not follow the camera.
    eye = "(node) => node.querySelector('.stage')._fullLayout.scene._scene.getCamera().eye"
    box = relief.bounding_box()
    before, (x, y) = relief.evaluate(eye), (box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    page.drag((x, y), (x + 80, y), 3)
    page.page.wait_for_function(
        f"([node, before]) => Math.abs(({eye})(node).x - before.x) > 0.01",
        arg=[relief.element_handle(), before],
    )


def _click(page, globe, across, up):
    """Returns once the runs are those from the new start."""
    before = page("#start").input_value()
    page.globe(globe).scroll_into_view_if_needed()
    page.page.mouse.click(*page.place(globe, across, up))
    expect(page("#start")).not_to_have_value(before)


def _run(page, globe):
    return page(f"#outcomes [data-run={globe}]")


def _start_elsewhere(page):
    _click(page, "hopm", -0.3, -0.4)
    expect(_run(page, "hopm")).to_contain_text("in a cycle")


def _make_the_shift_adaptive(page):
    expect(_run(page, "hopm")).to_contain_text("in 106 steps")
    page("[data-globe=hopm] select").select_option(label="adaptive")
    expect(_run(page, "hopm")).to_contain_text("in 42 steps")


def _nudge(page):
    expect(page("[data-patch=hopm] .reach")).to_have_text("Cannot reach it")
    before = page("#start").input_value()
    page("#nudge").click()
    expect(page("#start")).not_to_have_value(before)
    for globe in ("ncm", "oncm"):
        expect(_run(page, globe)).to_contain_text("λ = 0.2682")
    expect(_run(page, "hopm")).to_contain_text(re.compile("λ = 0.(8893|8169|3633)"))


def _take_two_steps(page):
    figure, plane = page("#step-figure[aria-busy=false]"), page("#step-key li").last
    expect(figure).to_be_visible()
    for step in (1, 2):
        before = plane.text_content()
        page("#step-forward").click()
        expect(page("#step-count")).to_contain_text(f"step {step} of")
        expect(plane).not_to_have_text(before)
    expect(page("#step-key")).to_contain_text("exact: x* − x")


def _click_beside_a_saddle(page):
    # The saddle of the last stops is in the middle of this view, to within a tenth of the globe.
    _click(page, "ncm", 0.12, 0.16)
    expect(_run(page, "ncm")).to_contain_text("λ = 0.2682")
    expect(page.caption("ncm")).to_contain_text("reaches 11 of 11")
    expect(page("[data-slot=residuals].drawn")).to_be_visible()


def _zoom_the_map(page):
    frame = page("[data-slot=map][aria-busy=false]")
    frame.hover()
    page.page.mouse.wheel(0, -400)
    expect(page("#map-width")).to_contain_text("radians across")
    fractal = frame.screenshot()
    page.page.get_by_role("radiogroup", name="Method on the map").get_by_text("HOPM").click()
    expect(page.page).to_have_url(re.compile("method=hopm"))
    # Plain curves make a smaller PNG.
    assert len(frame.screenshot()) < len(fractal)


def _click_beside_the_small_minimum(page):
    _click(page, "ncm", 0.04, 0.04)
    expect(_run(page, "oncm")).to_contain_text("λ = −0.045")
    shares = page("#pairs tr", has_text="−0.045").locator(".share")
    expect(shares).to_have_text(["0", re.compile(r"^1\.\d%"), re.compile(r"^9\.\d%")])


def _click_beside_a_zero(page):
    _click(page, "oncm", 0.04, 0.1)
    expect(_run(page, "oncm")).to_contain_text("λ = 0 in")
    expect(_run(page, "ncm")).not_to_contain_text("λ = 0 in")


def _drag_past_the_fold(page):
    expect(page("[data-slot=diagram].drawn[aria-busy=false]")).to_be_visible()
    expect(page.status).to_contain_text("7 real eigenpairs")
    _drag_omega(page, 0.5, 0.87)
    expect(page.status).to_contain_text("1 real eigenpair")


def _drag_omega(page, *parts):
    page("#omega-slider").hover()
    box = page("#omega-slider").bounding_box()
    page.drag(*[(box["x"] + part * box["width"], box["y"] + box["height"] / 2) for part in parts], 4)


def _close_in(page):
    picture = page("[data-patch=oncm] [role=img]:not([aria-busy])")
    before = picture.screenshot()
    page("#radius-slider").fill("-2")
    expect(page("#radius")).to_have_text(re.compile(r"^0\.010?$"))
    assert picture.screenshot() != before
    expect(page("[data-patch=oncm] .returning")).to_contain_text("98.2% from 10⁻²")


def _typing_omega(text, count):
    def do(page):
        page.enter("#omega-box", text)
        expect(page("#title")).to_contain_text(f"ω = {text}")
        expect(page.status).to_have_text(f"{count} real eigenpairs, proved complete")

    return do


def _leave_the_trap(page):
    expect(_run(page, "ncm")).to_contain_text("stalled")
    page("[data-globe=ncm] select").select_option(label="plain")
    expect(_run(page, "ncm")).to_contain_text("λ = ")


def _cross_the_border(page):
    end, box = _run(page, "hopm").locator(".swatch"), page("#stop-control input")
    before = end.get_attribute("style")
    box.fill(box.input_value().replace("0.601", "0.599"))
    box.press("Enter")
    # The three maxima share their λ, so only the colour tells them apart.
    expect(end).not_to_have_attribute("style", before)


def _move_the_markers_with_omega(page):
    place = page("#pairs tbody .vector").first
    before = place.text_content()
    _drag_omega(page, 0.5, 0.7)
    expect(place).not_to_have_text(before)


def _choose_the_whole_step(page):
    expect(_run(page, "own")).to_contain_text("in 32 steps")
    expect(page("#own-examples option:checked")).to_have_text("A half step")
    page("#own-examples").select_option(label="O–NCM")
    expect(_run(page, "own")).to_contain_text("in 5 steps")
    expect(page.sharp().caption("own")).to_have_text(page.caption("oncm").text_content())


TOUR_TRIES = {
    1: _turn_a_globe,
    2: _turn_the_relief,
    3: _start_elsewhere,
    4: _make_the_shift_adaptive,
    5: _nudge,
    6: _take_two_steps,
    7: _click_beside_a_saddle,
    8: _zoom_the_map,
    9: _click_beside_the_small_minimum,
    10: _click_beside_a_zero,
    11: _drag_past_the_fold,
    12: _close_in,
    13: _typing_omega("0.01", 7),
    14: _leave_the_trap,
    15: _typing_omega("0.05", 5),
    16: _cross_the_border,
}
# For the stops that have a `live-try:`.
LIVE_TRIES = {17: _move_the_markers_with_omega, 18: _choose_the_whole_step}
