"""The exported page, opened from disk with the network blocked."""

import html
import re
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import numpy as np
import pytest
from playwright.sync_api import expect

import solvers
from explorer.lessons import built_in
from explorer.lessons.reader import parse_lesson
from explorer.style.palette import hue
from tests.browser.canvases import until
from tests.browser.driver import Visit
from tests.browser.exported import export
from tests.browser.first_look_tries import FIRST_LOOK_TRIES
from tests.browser.tries import LIVE_TRIES, TOUR_TRIES

MARKUP = "<img src=x onerror=alert(1)></script><!--{{7*7}}"
BUSY = ".ball:visible[aria-busy=true]"


@pytest.fixture(scope="module")
def tour(tmp_path_factory):
    return export(tmp_path_factory.mktemp("tour"), {}, built_in())


@pytest.fixture
def live(browser):
    visits = []

    def open_page(url, address="", size=(920, 440), globes=True, **options):
        visits.append(Visit(browser, url, size, **options))
        return visits[-1].open(address, globes)

    yield open_page
    for each in visits:
        each.close()
    assert [each.errors + each.outside for each in visits] == [[]] * len(visits)


@pytest.fixture(scope="module")
def opened(browser, tour):
    page = Visit(browser, tour.as_uri(), (920, 440), offline=True, reduced_motion="reduce").open()
    yield page
    page.close()


@pytest.fixture
def go(opened):
    """To an address of the tour's page, which is open already."""
    yield opened.go
    assert opened.errors + opened.outside == []


def test_omega_a_click_and_a_zoom_are_live_and_the_address_keeps_them(go):
    page = go("?").proved()
    expect(page.status).to_contain_text("7 real eigenpairs")
    expect(page.globe("oncm")).to_have_attribute("aria-label", "O–NCM basins of T_ω, ω = 0.05")
    expect(page("#formula")).to_have_text(re.compile(r"μ = x3 \+ y3 \+ z3 \+ ω.\(x \+ y \+ z\)3"))
    shares = solvers.basins(solvers.t_omega("0.05"), "ncm").shares
    expect(page("#pairs tbody tr").first.locator(".share").nth(1)).to_have_text(re.compile(r"18\.[234]%"))
    assert shares[0] == pytest.approx(0.183, abs=0.002)
    for omega, count in [("0.1", 7), ("1/9", 4), ("1/8", 4), ("0.2", 1)]:
        page.page.get_by_role("slider", name="ω").press("ArrowRight")
        expect(page("#title")).to_have_text(f"T_ω, ω = {omega}")
        expect(page.status).to_contain_text(f"{count} real eigenpair")
    page.enter("#omega-box", "0")

    page.sharp().drag(page.place("hopm", -0.5, 0.6), page.place("hopm", 0, 0.6), 2)
    expect(page.page).to_have_url(re.compile("view="))
    page.sharp().page.mouse.move(*page.place("oncm", 0.3, -0.2))
    page.page.mouse.wheel(0, -200)
    expect(page.page).to_have_url(re.compile(r"view=[^&]*,1\.65"))
    page.sharp().page.mouse.click(*page.place("oncm", -0.4, 0.1))
    expect(page.page).to_have_url(re.compile("start="))
    start = [float(each) for each in page("#start").input_value().split(",")]
    trace = solvers.solve(solvers.t_omega(0), start, "oncm")
    expect(page("#iterates tbody tr")).to_have_count(trace.steps + 1)
    rows = [row.replace("−", "-").split() for row in page("#iterates tbody .vector").evaluate_all(CELLS)]
    np.testing.assert_allclose(np.array(rows, float), trace.points, atol=1e-6)
    page("#step-back").click()
    expect(page.page).to_have_url(re.compile(f"step={trace.steps - 1}"))

    picture, address = page.sharp().globe("ncm").screenshot(), page.page.url
    page.page.reload()
    assert (page.sharp().globe("ncm").screenshot(), page.page.url) == (picture, address)


CELLS = "cells => cells.map((cell) => [...cell.children].map((each) => each.textContent).join(' '))"


def test_a_clicker_steps_through_the_tour(go):
    page = go("?lesson=3&present=1")
    for stop in built_in().stops[2:5]:
        expect(page("#stop-title")).to_have_text(stop.title)
        expect(page.soon(".app", unwanted=".ball[aria-busy=true]")(BUSY)).to_have_count(0)
        expect(page.status).to_contain_text("proved complete")
        expect(page("#not-recorded")).to_be_hidden()
        page.page.keyboard.press("PageDown")


@pytest.mark.parametrize("number", range(1, len(built_in().stops) + 1))
def test_each_stops_try_can_be_done(go, number):
    stop, page = built_in().stop(number), go(f"?#lesson={number}")
    expect(page("#stop-title")).to_have_text(stop.title)
    expect(page("#stop-try")).to_contain_text(stop.plain(stop.parts.get("live-try", stop.parts["try"]))[:20])
    (LIVE_TRIES if "live-try" in stop.parts else TOUR_TRIES)[number](page.sharp())
    expect(page("#not-recorded")).to_be_hidden()
    expect(page.alert).to_be_empty()


def test_a_recording_of_another_state_says_so_and_leads_back(go):
    page = go("?#lesson=6&panels=omega,table,tabs")
    tensor, start = solvers.preset("kofidis-regalia"), [0.7, 0.1, 0.7]
    first, second = solvers.solve(tensor, start, "ncm").points[:2]
    length = page("#step-facts dt:text-is('step length') + dd")
    expect(length).to_have_text(f"{np.linalg.norm(second - first):.3f}")
    expect(page("#not-recorded")).to_be_hidden()
    page.enter("#omega-box", "0.01")
    page.enter("#start", "1, 2, 3")
    expect(page("#not-recorded")).to_contain_text("recorded with ω = 0 and another start")
    expect(length).to_have_text("–")
    page("#not-recorded button").click()
    expect(page("#not-recorded")).to_be_hidden()
    expect(length).to_have_text(f"{np.linalg.norm(second - first):.3f}")

    page.tab("Entries")
    expect(page("[aria-label='entry 1111']")).to_have_value("0.2883")
    expect(page("[aria-label='entry 1111']")).not_to_be_editable()
    page.tab("Relief")
    expect(page("#not-recorded")).to_contain_text("no recording of it for this tensor")
    expect(page("#relief-figure")).to_be_hidden()
    page("#not-recorded button").click()
    expect(page("#relief-figure[aria-busy=false]")).to_be_visible()
    expect(page.status).to_contain_text("13 real eigenpairs")


def test_back_undoes_a_step_and_a_drag_is_one_step(go):
    page = go("?#tensor=t-omega").sharp()
    page.enter("#omega-box", "0.2")
    expect(page.status).to_contain_text("1 real eigenpair")
    page("#omega-slider").scroll_into_view_if_needed()
    slider = page("#omega-slider").bounding_box()
    page.drag(*[(slider["x"] + part * slider["width"], slider["y"] + 10) for part in (0.85, 0.1)], 5)
    expect(page.page).to_have_url(re.compile("omega=-0.1(&|$)"))
    page("#theme").click()
    page.page.go_back()
    expect(page("#title")).to_have_text("T_ω, ω = 0.2")
    page("#undo").click()
    expect(page("#title")).to_have_text("T_ω, ω = 0.05")
    page.page.go_forward()
    expect(page.page).to_have_url(re.compile("omega=0.2&.*theme=dark$"))


def hues(page):
    return page("#pairs tbody tr[data-label] .swatch").evaluate_all(
        "(marks) => marks.map((mark) => mark.style.getPropertyValue('--hue'))"
    )


def test_a_stop_has_a_fresh_pages_colours_and_a_link_keeps_any_others(go):
    page = go("?#lesson=11")
    page("#stop-text").get_by_role("button", name="ω = 1/8").click()
    expect(page.status).to_contain_text("4 real eigenpairs")
    expect(page.page).to_have_url(re.compile("omega=1/8.*colours="))
    followed, address = hues(page), page.page.url.split("#")[1]
    page("#stop-next").click()
    expect(page("#stop-count")).to_have_text("12 of 18")
    assert hues(page) == [hue(slot) for slot in range(4)] != followed
    go(f"?#{address}")
    expect(page("#stop-count")).to_have_text("11 of 18")
    assert hues(page) == followed


def test_the_first_look_comes_with_the_tour_and_another_course_is_the_hosts(go):
    page, look = go("?course=math101#omega=0.1"), built_in("first-look")
    page("#invitation button").click()
    expect(page("#stop-title")).to_have_text(look.stop(1).title)
    expect(page.page).to_have_url(re.compile(r"\?course=math101#.*course=first-look&lesson=1"))


@pytest.mark.parametrize("number", range(1, len(built_in("first-look").stops) + 1))
def test_each_try_of_the_first_look_can_be_done(go, number):
    stop, page = built_in("first-look").stop(number), go(f"?#course=first-look&lesson={number}")
    expect(page("#stop-title")).to_have_text(stop.title)
    FIRST_LOOK_TRIES[stop.title](page.sharp())
    expect(page.alert).to_be_empty()


def test_away_from_its_recordings_the_inspector_has_close_ups_and_no_verdicts(go):
    page = go("?#omega=0.1&tab=inspector&pair=1,1,0.4")
    expect(page("#not-recorded")).to_contain_text("The verdicts were recorded with ω = ")
    expect(page("#pair-name")).to_contain_text("saddle")
    expect(page("[data-patch] [role=img]:not([aria-busy])")).to_have_count(4)
    expect(page("[data-patch] .reach")).to_have_text([""] * 3)
    page("#nudge").click()
    expect(page.page).to_have_url(re.compile("start="))
    start = np.array(page("#start").input_value().split(","), float)
    gaps = [np.linalg.norm(pair.vector - start) for pair in solvers.eigenpairs(solvers.t_omega("0.1")).pairs]
    assert min(gaps) == pytest.approx(0.04, rel=0.01)


def test_only_the_varied_constant_moves_and_the_address_keeps_its_value(live, tmp_path):
    text = "a (x^3 + y^3 + z^3) + b (x + y + z)^3; a = 1; b = {}"
    page = live(export(tmp_path, {"polynomial": text.format(0.05), "vary": "b"}).as_uri(), offline=True)
    expect(page("[aria-label='a, as a number']")).to_be_disabled()
    page.enter("[aria-label='b, as a number']", "1/8")
    expect(page.status).to_contain_text("4 real eigenpairs")
    expect(page.page).to_have_url(re.compile(re.escape("b%20%3D%201/8&")))
    page.go(f"?polynomial={text.format('1/9')}")
    expect(page("#omega-box")).to_have_value("1/9")
    page.go(f"?polynomial={text.format('1/9').replace('a = 1', 'a = 2')}")
    expect(page.alert).to_contain_text("does not carry the tensor")
    # With no lesson, a clicker steps through the run.
    page("#present").click()
    page.page.keyboard.press("PageUp")
    expect(page.page).to_have_url(re.compile("step="))


def test_a_matrix_on_the_circle_has_basins_runs_close_ups_and_a_cobweb(live, tmp_path):
    opening = {"polynomial": "2x^2 + 2xy + 2y^2", "dimension": 2, "hopm": "hopm", "method": "hopm"}
    page = live(export(tmp_path, opening).as_uri(), offline=True)
    # The eigenvalues are 3 and 1, and the power method finds the larger from almost anywhere.
    expect(page.caption("hopm")).to_contain_text("reaches 1 of 2")
    expect(page("#pairs tbody tr").first.locator(".share").last).to_have_text(re.compile(r"^(50\.[01]|49\.9)%"))
    page.page.mouse.click(*page.place("oncm", -0.4, 0.75))
    expect(page.page).to_have_url(re.compile(r"start=-0\.4\d*,0\.8\d*(&|$)"))
    expect(page("[data-run=oncm]")).to_contain_text("λ = 1.000")
    expect(page("[data-run=hopm]")).to_contain_text("λ = 3.000")
    page.enter("#start", "1, 2, 3")
    expect(page.alert).to_contain_text("needs 2 numbers")
    page.tab("Map")
    expect(page("#cobweb[aria-busy=false]")).to_be_visible()
    page("#pairs tbody button").first.click()
    expect(page("[data-patch=hopm] .reach")).to_have_text("Reaches it")
    expect(page("[data-patch] [role=img]:not([aria-busy])")).to_have_count(4)


def test_an_address_that_asks_for_more_than_the_file_carries_is_told_so(go):
    go("?").page.wait_for_url(re.compile("#tensor=t-omega&omega=0.05$"))
    page = go("?tensor=random&seed=5")
    expect(page.alert).to_contain_text("does not carry the tensor")
    expect(page("#title")).to_have_text("T_ω, ω = 0.05")
    expect(page.page).to_have_url(re.compile(r"html#tensor=t-omega&omega=0.05$"))
    for address, cause in [
        ("omega=0.123", "nearest that it has, ω = 1/8"),
        ("own=v%2B9x", "does not carry the formula"),
        ("tab=export", "needs Python"),
        ("lesson=99", "no lesson stop"),
        ("start=0,0,0", "not all zero"),
        ("hopm=%ff<b>", "must be one of"),
    ]:
        page.page.evaluate("address => (location.hash = address)", address)
        expect(page.alert).to_contain_text(cause)
    page.page.evaluate("location.hash = 'tensor=kofidis-regalia&hopm=shifted-hopm&shift=10&start=0.6,0,0.8'")
    steps = solvers.solve(solvers.preset("kofidis-regalia"), [0.6, 0, 0.8], "shifted-hopm", shift=10).steps
    expect(page("#outcomes")).to_contain_text(f"in {steps} steps")


def test_users_text_stays_text_on_a_host_in_a_frame_and_on_a_phone(live, tmp_path):
    lines = ["lesson:", "stop:", "set: globes = own & own = v + 2x #", "formula:", "try:"]
    text = "\n".join(f"{line} {MARKUP}" for line in lines)
    (folder := tmp_path / "a course" / "week 1").mkdir(parents=True)
    lesson = parse_lesson(text, "mine.txt")
    path = export(folder, lesson.stops[0].values | {"lesson": 1}, lesson)
    frames = {
        "src": '<iframe sandbox="allow-scripts" src="a course/week 1/page.html"></iframe>',
        "srcdoc": f'<meta charset=utf-8><iframe srcdoc="{html.escape(path.read_text("utf-8"))}"></iframe>',
    }
    # A frame that is handed its page as text inherits this, as on a host that forbids workers.
    frames["srcdoc"] = (
        f"""<meta http-equiv=Content-Security-Policy content="worker-src 'none'">{frames["srcdoc"]}"""
    )
    for name, markup in frames.items():
        (tmp_path / f"{name}.html").write_text(f'<link rel=icon href="data:,">{markup}', "utf-8")
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path)) as host:
        Thread(target=host.serve_forever, daemon=True).start()
        url = f"http://127.0.0.1:{host.server_port}/"
        for name in frames:
            outer = live(url, f"{name}.html", globes=False)
            expect(
                outer.page.frame_locator("iframe").locator("[data-globe=own] [aria-busy=false]")
            ).to_have_count(1)
            frame, entries = outer.page.frame_locator("iframe"), outer.page.evaluate("history.length")
            for control, omega in [("#omega-slider", "0.1"), ("#undo", "0.05")]:
                expect(frame.locator(control)).to_be_enabled()
                frame.locator(control).press("Enter" if control == "#undo" else "ArrowRight")
                expect(frame.locator("#omega-box")).to_have_value(omega)
            assert outer.page.evaluate("history.length") == entries
        assert outer.errors
        outer.errors[:] = [each for each in outer.errors if "worker-src" not in each]
        page = live(url, "a course/week 1/page.html?key=7", (390, 844), 0, has_touch=True, is_mobile=True)
        expect(page("[data-globe=own] [aria-busy=false]")).to_have_count(1)
        host.shutdown()
    for part in ("#stop-title", "#stop-text", "#stop-try"):
        expect(page(part)).to_have_text(MARKUP)
    assert (page.page.title(), page("img").count()) == (f"{MARKUP} · Eigensphere", 0)
    page.globe("own").tap()
    expect(page.page).to_have_url(re.compile(r"page\.html\?key=7#.*start="))
    assert page(".app").evaluate("(app) => app.scrollWidth") == 390


def test_the_starts_are_released_in_the_file_too(go):
    page = go("?swarm=1&step=0&globes=oncm").sharp()
    until(page, ".veil", "share > 0.7")
    page("#step-slider").fill("6")
    until(page, ".veil", "share < 0.15")
