"""Dragging and pinning eigenvectors, by mouse, touch and keyboard."""

import re

import numpy as np
from playwright.sync_api import expect

import solvers
from explorer.state.address import read_address
from solvers.analysis.sampling import Camera
from solvers.formats import compact

PAIRS = solvers.eigenpairs(solvers.t_omega("0.05")).pairs
# Of the opening tensor, in the opening view.
PEAK, SADDLE = (
    max((p for p in PAIRS if p.kind == kind), key=lambda p: p.vector[1]).vector
    for kind in ("maximum", "saddle")
)


def pixel(page, vector, globe="field"):
    return np.array(page.place(globe, *Camera().project(vector)[:2]))


def vectors_shown(page):
    """The eigenvectors of the tensor in the address, found afresh, each with its sign that faces the viewer."""
    expect(page.page).to_have_url(re.compile("entries="))
    tensor = compact.decode(read_address(page.proved().address())["entries"])
    vectors = np.array([pair.vector for pair in solvers.eigenpairs(tensor).pairs])
    return vectors * np.sign(Camera().project(vectors)[:, 2:])


def gap(page, vectors, place, globe="field"):
    return min(np.linalg.norm(pixel(page, vector, globe) - place) for vector in vectors)


def colour_of(page, vector):
    row = page("#pairs tr.pickable", has_text=" ".join(f"{value:.3f}" for value in vector).replace("-", "−"))
    return row.locator(".swatch").evaluate("swatch => swatch.style.getPropertyValue('--hue')")


def shift_click(page, vector):
    page.page.keyboard.down("Shift")
    page.page.mouse.click(*pixel(page, vector))
    page.page.keyboard.up("Shift")


def test_a_dragged_marker_ends_under_the_pointer_a_pinned_one_stays_and_back_restores_the_tensor(show):
    page = show().proved()
    colours = [colour_of(page, each) for each in (PEAK, SADDLE)]
    shift_click(page, PEAK)
    expect(page("#pairs tr.pinned")).to_have_count(1)
    target = pixel(page, SADDLE) + np.array([-22, 14])
    page.drag(pixel(page, SADDLE), target, steps=4)

    vectors = vectors_shown(page)
    expect(page("#title")).to_have_text("T_ω, reshaped")
    assert gap(page, vectors, target) < 1
    assert np.linalg.norm(vectors - PEAK, axis=1).min() < 1e-9
    moved = min(vectors, key=lambda vector: gap(page, [vector], target))
    assert [colour_of(page, each) for each in (PEAK, moved)] == colours
    expect(page("#pairs tr.pinned")).to_have_count(1)
    assert "view=" not in page.page.url

    page.page.go_back()
    expect(page("#title")).to_have_text("T_ω, ω = 0.05")
    expect(page("#pairs tr.pickable th")).to_have_text([f"{pair.value:.5g}" for pair in PAIRS])
    assert [colour_of(page, each) for each in (PEAK, SADDLE)] == colours
    expect(page.page).not_to_have_url(re.compile("entries="))
    page("#unpin").click()
    expect(page("#pairs tr.pinned")).to_have_count(0)


def test_when_no_more_fit_the_page_says_so_and_keeps_the_tensor(show):
    page = show("?tensor=kolda-mayo").proved()
    pairs = solvers.eigenpairs(solvers.preset("kolda-mayo")).pairs
    *pinned, free = (pair.vector * np.sign(Camera().project(pair.vector)[2]) for pair in pairs[:5])
    for count, vector in enumerate(pinned, 1):
        page("#pairs tr.pickable").nth(count - 1).click()
        expect(page("#pairs tr.chosen")).to_contain_text(f"{abs(vector[0]):.3f}")
        page("#pin").click()
        expect(page("#pairs tr.pinned")).to_have_count(count)
    page = show("?tensor=kolda-mayo").proved()
    page.drag(pixel(page, free), pixel(page, free) + np.array([12, 9]))
    expect(page.alert).to_contain_text("No more eigenvectors fit. With 4 pairs pinned")
    expect(page.sharp()("#title")).to_have_text("Kolda–Mayo")
    expect(page.alert).to_be_visible()
    page("#unpin").click()


def test_a_click_on_a_marker_still_selects_it_and_the_keys_move_it(show):
    page = show().proved()
    page.page.mouse.click(*pixel(page, SADDLE))
    expect(page("#pairs tr.chosen")).to_contain_text("saddle")
    expect(page("#title")).to_have_text("T_ω, ω = 0.05")
    page = show(f"?pair={','.join(map(str, SADDLE))}&view=38,27,1").proved()
    for _ in range(4):
        page.globe("field").press("Shift+ArrowLeft")
    reach = 0.1 * page.globe("field").bounding_box()["width"] / 2
    assert gap(page, vectors_shown(page), pixel(page, SADDLE) - np.array([reach, 0])) < 0.5
    expect(page("#pairs tr.chosen")).to_contain_text("saddle")


def test_a_phone_gets_one_column_and_a_finger_drags_a_marker_or_turns_the_globes(visit):
    page = visit(size=(390, 844), has_touch=True, is_mobile=True, device_scale_factor=2).proved()
    assert page(".app").evaluate("app => app.scrollWidth") == 390
    assert page("[data-globe=ncm] .picture").evaluate("canvas => canvas.width / canvas.clientWidth") >= 2
    tabs = page(".tabs").bounding_box()
    assert page("aside .explore").bounding_box()["y"] >= tabs["y"] + tabs["height"]
    touch = page.context.new_cdp_session(page.page)

    def swipe(x, y, distance):
        for kind, part in (("touchStart", 0), ("touchMove", 0.5), ("touchMove", 1), ("touchEnd", None)):
            points = [] if part is None else [{"x": x + part * distance, "y": y}]
            touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    start = pixel(page, PEAK, "hopm")
    swipe(*start, -20)
    assert gap(page, vectors_shown(page), start - np.array([20, 0]), "hopm") < 1
    swipe(*page.place("hopm", -0.6, 0.5), 90)
    expect(page.page).to_have_url(re.compile("view=-"))
