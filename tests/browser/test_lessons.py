"""The built-in lessons, presenting, and a teacher's own lesson."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

from explorer.lessons import COURSES, built_in
from explorer.state import changes
from explorer.state.choices import State
from solvers.analysis.sampling import Camera
from solvers.methods.sphere import normalize
from tests.browser.driver import Server
from tests.browser.first_look_tries import FIRST_LOOK_TRIES, hue
from tests.browser.tries import TOUR_TRIES

STOPS = built_in().stops
ANY = re.compile(".")
DRAWINGS = {
    "trace": ".globes [role=img]",
    "relief": "#relief-figure canvas",
    "step": "#step-figure canvas",
    "inspector": "[data-slot=shares] canvas",
    "map": "[data-slot=map] canvas",
    "bifurcation": "[data-slot=diagram] canvas",
}
# Words of a stop, and the part of the page that they speak of.
NAMED = {
    r"globe|\bring\b|the circle|The curve": ".ball",
    "marker": ".ball, [data-patch]",
    "each dot": ".ball .dots",
    "first globe": "[data-globe=field]",
    "HOPM globe|second globe": "[data-globe=hopm]",
    " NCM globe": "[data-globe=ncm]",
    "last two globes|new globe": "[data-globe=oncm]",
    "last globe": "[data-globe=own]",
    "The title": "#title",
    "count of real|proved": "[role=status]",
    "relief": DRAWINGS["relief"],
    "the drawing": DRAWINGS["step"],
    "The map": DRAWINGS["map"],
    "The diagram": DRAWINGS["bifurcation"],
    "plot": "[data-slot=residuals] canvas",
    "close.up": "[data-patch=oncm]",
    "Nudge": "#nudge",
    "Radius": "#radius-slider",
    "Sweep": "#omega-play",
    "for ω": "#omega-box",
    "›": "#step-forward",
    "▶": "#step-play",
    r"the \+": "#globe-menu summary",
    "Own step": "#own-formula",
    "Examples": "#own-examples",
}
# The parts in sight whose content is larger than they are, or which reach past the window.
CLIPPED = """app => [app, ...app.querySelectorAll(
  'main, .stop-buttons, article, .heading > *, figure, figcaption, .player, #outcomes li, .panel, .side'
)].filter((part) => {
  const box = part.getBoundingClientRect();
  const blank = parseFloat(getComputedStyle(part).fontSize) / 8;  // A subscript's empty descent.
  const overflows = part.scrollWidth > part.clientWidth || part.scrollHeight > part.clientHeight + blank;
  return box.width && (overflows || box.top < 0 || box.bottom > innerHeight + 1 || box.right > innerWidth + 1);
}).map((part) => `${part.tagName}.${part.className}: ${part.textContent.trim().slice(0, 50)}`)"""
AXIS_TEXT_SIZES = """async () => {
  for (const frame of [1, 2]) await new Promise(requestAnimationFrame);
  const models = Bokeh.documents.flatMap((each) => [...each.all_models]);
  return models.map((model) => model.major_label_text_font_size);
}"""


def arrive(page, number, course="tour"):
    """Waits until a stop's text, tensor and drawing are all there, and returns its state."""
    stop, state = built_in(course).stop(number), State()
    changes.apply(state, changes.reset_to(stop.values))
    page.soon("#stop-title", stop.title)
    expect(page("#stop-title")).to_have_text(stop.title)
    page.soon(DRAWINGS[state.tab].split()[0], unwanted="[aria-busy=true]")
    expect(page("#title")).to_have_text(state.subject.title)
    expect(page(".app")).to_have_attribute("data-tab", state.tab)
    expect(page.status).to_contain_text("proved complete")
    expect(page(DRAWINGS[state.tab]).first).to_be_visible()
    expect(page("[aria-busy=true]:visible")).to_have_count(0)
    expect(page.alert).to_have_text("")
    return state


def font_size(page, selector):
    return page(selector).evaluate("node => parseFloat(getComputedStyle(node).fontSize)")


def find_what_is_named(page, stop):
    """Each part of the page that the text speaks of is in sight, and each pair has its words' colour."""
    text = stop.plain(" ".join([*(text for _, text in stop.blocks), stop.parts["try"], stop.parts["question"]]))
    named = [selector for pattern, selector in NAMED.items() if re.search(pattern, text)]
    for selector in [*named, *["#stop-control"] * bool(stop.control)]:
        expect(page(f":is({selector}):visible").first, f"{stop.title}: {selector}").to_be_in_viewport(ratio=0.9)
    for phrase in page(".stop .phrase:has(.swatch):visible").all():
        phrase.hover()
        expect(page("#pairs tr.lit").first).to_be_attached()
        lit = page("#pairs tr.lit .swatch")
        if "pair" in phrase.get_attribute("class"):
            assert hue(phrase) == hue(lit)
        else:
            kind = phrase.locator(".swatch").get_attribute("class")
            expect(lit).to_have_count(page(f"#pairs tr[data-label] .{kind.replace(' ', '.')}").count())
    page.page.mouse.move(0, 0)


def _drag_a_marker(page):
    title = page("#title").text_content()
    peak = Camera(70, -20, 1).project(normalize(np.array([0.71, 0.51, -0.48])))[:2]
    page.drag(page.place("field", *peak), page.place("field", peak[0] + 0.12, peak[1]), 3)
    expect(page("#title")).to_contain_text("reshaped")
    page.sharp().page.keyboard.press("Control+z")
    expect(page("#title")).to_have_text(title)


def _type_the_whole_step(page):
    page.enter("#own-formula", page("#own-formula").input_value().replace("0.5", "1"))
    expect(page("[data-run=own]")).to_contain_text("in 5 steps")
    expect(page.sharp().caption("own")).to_have_text(page.caption("oncm").text_content())


TRIES = {
    "tour": list((TOUR_TRIES | {17: _drag_a_marker, 18: _type_the_whole_step}).values()),
    "first-look": list(FIRST_LOOK_TRIES.values()),
}


@pytest.mark.parametrize("presenting", [False, True], ids=["in the sidebar", "presented"])
@pytest.mark.parametrize("course", COURSES)
def test_every_stop_fits_shows_what_it_names_and_its_try_can_be_done(show, course, presenting):
    page = show(f"?course={course}&lesson=1&present={int(presenting)}")
    expect(page("#stop-back")).to_be_disabled()
    for number, (stop, do_try) in enumerate(zip(built_in(course).stops, TRIES[course], strict=True), 1):
        if number > 1 and presenting:
            page.page.keyboard.press("PageDown")
        elif number > 1:
            page("#stop-next").click()
        arrive(page, number, course)
        expect(page("#stop-text p")).to_have_text(
            [re.sub(r"\*(\w[^*]*)\*", r"\1", stop.plain(text)) for _, text in stop.blocks]
        )
        expect(page("#stop-answer")).to_be_hidden()
        page("article summary").click()
        expect(page("#stop-answer")).to_be_in_viewport(ratio=1)
        assert page(".app").evaluate(CLIPPED) == [], stop.title
        assert page("main").bounding_box()["height"] > 768 * 0.45
        find_what_is_named(page, stop)
        do_try(page)
        expect(page.alert).to_have_text("")
    expect(page("#stop-next")).to_be_disabled()


def test_the_invitation_opens_the_first_look_and_explore_brings_back_what_it_hid(show):
    page = show()
    page.page.get_by_role("button", name="Take a first look").click()
    arrive(page, 1, "first-look")
    expect(page(":is(#pairs, .tabs, .omega, #invitation):visible")).to_have_count(0)
    page("#stops").select_option(label="{}. One run".format([*FIRST_LOOK_TRIES].index("One run") + 1))
    expect(page("#stop-control #step-play")).to_be_visible()
    page.page.get_by_role("button", name="Explore").click()
    expect(page(":is(#pairs, .tabs #step-play, header .omega):visible")).to_have_count(3)
    page.page.get_by_role("button", name="Lessons").click()
    expect(page("#pairs")).to_be_hidden()
    page("#courses").select_option(label="The tour")
    arrive(page, 1)


def test_on_a_phone_the_picture_stays_in_view_with_the_text(show):
    page = show()
    with page.resizable() as resize:
        resize(390, 844)
        expect(page("#invitation")).to_be_in_viewport()
        for course, number in (
            ("first-look", 1),
            ("first-look", len(FIRST_LOOK_TRIES)),
            ("tour", 8),
            ("tour", 9),
        ):
            state = arrive(page.go(f"?course={course}&lesson={number}"), number, course)
            expect(page("#stop-title")).to_be_in_viewport()
            page("article summary").click()
            for part in (page(DRAWINGS[state.tab]).last, page("article summary"), page("#stop-next")):
                expect(part).to_be_in_viewport(ratio=0.99)
            assert page(".app").evaluate("app => app.scrollWidth") == 390


def test_back_from_the_first_stop_leaves_the_tour_and_forward_returns(show):
    page = show()
    page.page.get_by_role("button", name="Lessons").click()
    expect(page.page).to_have_url(re.compile("lesson=1"))
    page.page.go_back()
    expect(page("#source")).to_be_visible()
    page.page.go_forward()
    expect(page("#stop-title")).to_be_visible()


def test_a_student_follows_a_link_wanders_off_and_comes_back(show):
    page = show("?lesson=4")
    arrive(page, 4)
    page("[data-globe=hopm] select").select_option("adaptive-hopm")
    steps = re.search(r"\d+ steps", STOPS[3].parts["try"])[0]
    expect(page("[data-run=hopm]")).to_contain_text(steps)
    page.page.get_by_role("button", name="Explore").click()
    page.choose_tensor("Motzkin")
    expect(page("#title")).to_have_text("Motzkin")
    page.page.get_by_role("button", name="Lessons").click()
    expect(page("#stop-title")).to_have_text(STOPS[3].title)
    expect(page.page).to_have_url(re.compile("motzkin.*lesson=4"))
    page.go(page.page.url)
    expect(page("#title")).to_have_text("Motzkin")
    page("#stop-again").click()
    arrive(page, 4)
    expect(page("[data-globe=hopm] select")).to_have_value("shifted-hopm")

    page("#stops").select_option("13")
    arrive(page, 13)
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page("#stop-link").click()
    assert page.page.evaluate("navigator.clipboard.readText()") == f"{page.url}?lesson=13"

    page.go(f"?lesson={len(STOPS) + 1}")
    expect(page.alert).to_contain_text(f"Choose one from 1 to {len(STOPS)}")


def test_a_lecturer_steps_back_with_arrow_keys_or_a_clicker_on_any_projector(show):
    page = show("?lesson=16&present=1&theme=dark")
    keyboard = page.page.keyboard
    assert font_size(page, "article") >= 18
    expect(page("aside nav")).to_be_hidden()
    keyboard.press("ArrowLeft")
    arrive(page, 15)
    # A clicker works even while a menu has the focus, and quick presses all count.
    page("[data-globe=ncm] select").focus()
    for _ in range(2):
        keyboard.press("PageUp")
    arrive(page, 13)
    page("[data-globe=ncm] select").blur()
    keyboard.press("b")
    expect(page("#stop-answer")).to_be_visible()
    with page.resizable() as resize:
        for width, height, least_font in ((1920, 1080, 25), (1024, 768, 16)):
            resize(width, height)
            assert font_size(page, "article") >= least_font
            assert page(".app").evaluate(CLIPPED) == []
        # A plot's text follows in the same frame, before the server can have sent another figure.
        arrive(page.go("?lesson=11&present=1&theme=dark"), 11)
        expect(page("[data-slot=diagram].drawn")).to_be_visible()
        resize(1500, 900)
        assert "15px" in page.page.evaluate(AXIS_TEXT_SIZES)
    keyboard.press("Escape")
    expect(page("aside nav")).to_be_visible()
    expect(page(".app")).to_have_attribute("data-theme", "dark")


def test_presenting_with_no_lesson_fills_the_screen_and_steps_through_the_run(show):
    page = show().go("?step=0&enlarged=1")
    expect(page("#step-count")).to_contain_text("step 0 of")
    page("#present").click()
    expect(page("aside")).to_be_hidden()
    assert page.sharp().globe("ncm").bounding_box()["width"] > 1366 * 0.23
    assert page(".app").evaluate(CLIPPED) == []
    for key, step in (("PageDown", 1), ("ArrowRight", 2), ("PageUp", 1), ("ArrowLeft", 0)):
        page.page.keyboard.press(key)
        expect(page("#step-count")).to_contain_text(f"step {step} of")
    # Picking an eigenpair opens the inspector, from which there must be a way back.
    page("#pairs tr.pickable").first.click()
    expect(page("#inspected")).to_be_visible()
    assert page(".patch-picture").first.bounding_box()["width"] >= 220
    page("#enlarge").click()
    expect(page(".globes")).to_be_visible()
    page.tab("Trace")
    expect(page("#outcomes")).to_be_visible()


def test_a_teacher_s_lesson_opens_from_the_command_and_its_text_stays_text(visit, tmp_path):
    text = "<img src=x onerror=alert(1)> <b>&amp;</b> {{7*7}} $x*y*z$ [a](b) x* − x* 温度"
    lines = ["format: 2"] + [
        f"{key}: {text}" for key in ("lesson", "stop", "formula", "try", "question", "answer")
    ]
    lines += ["", text, "", "A *stressed* word.", "set: tensor = quartic-differences", "stop: Bare"]
    lines += ["stop: Controls", "control: ncm", "[<i>Another</i>](tensor = matrix)", "set: field = residual"]
    lines += ["stop: A switch", "control: lines", "stop: The slider", "control: omega", "set: panels = none"]
    (tmp_path / "my lesson.txt").write_text("\r\n".join(lines), encoding="utf-8-sig", newline="")
    with Server(command=["--lesson", "my lesson.txt"], folder=tmp_path) as server:
        page = visit("?lesson=1&present=1", url=server.url, globes=False)
        for part in ("title", "try", "question", "answer"):
            expect(page(f"#stop-{part}")).to_have_text(text)
        expect(page("#stop-text p")).to_have_text([text, text, "A stressed word."])
        expect(page("#stops option")).to_have_text([f"1. {text}", "2. Bare", ANY, ANY, ANY])
        expect(page(".stop :is(em, img, a)")).to_have_text(["stressed"])
        expect(page.globe("oncm")).to_be_in_viewport()
        page.page.keyboard.press("PageDown")
        expect(page("#stop-count")).to_have_text("2 of 5")
        expect(page(".stop .aside:visible")).to_have_count(0)

        control = page("#stop-control")
        page.page.keyboard.press("ArrowRight")
        control.get_by_role("combobox", name="NCM variant").select_option(label="damped")
        page.page.get_by_role("button", name="<i>Another</i>").press("Enter")
        expect(page.page).to_have_url(re.compile("tensor=matrix&ncm=damped-ncm.*field=residual"))
        page.page.keyboard.press("PageDown")
        control.get_by_role("checkbox").check()
        expect(page.page).to_have_url(re.compile("lines=1"))
        page.page.keyboard.press("PageDown")
        control.get_by_role("slider", name="ω").press("End")
        expect(page.status).to_contain_text("1 real eigenpair")
        assert "/?lesson=1\n" in server.log
        page.close()
