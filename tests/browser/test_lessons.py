"""The tour, presenting, and a teacher's own lesson."""

import re

from playwright.sync_api import expect

from explorer.lessons import built_in
from explorer.state import changes
from explorer.state.choices import State
from tests.browser.driver import Server

STOPS = built_in().stops
DRAWINGS = {
    "trace": ".globes [role=img]",
    "relief": "#relief-figure canvas",
    "step": "#step-figure canvas",
    "inspector": "[data-slot=shares] canvas",
    "map": "[data-slot=map] canvas",
    "bifurcation": "[data-slot=diagram] canvas",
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


def arrive(page, number):
    """Waits until a stop's text, tensor and drawing are all there, and returns its state."""
    stop, state = STOPS[number - 1], State()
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


def test_every_stop_shows_its_state_and_fits_with_its_answer_open_in_the_sidebar_and_when_presented(show):
    page = show()
    page.page.get_by_role("button", name="Lessons").click()
    expect(page("#stop-back")).to_be_disabled()
    for number, stop in enumerate(STOPS, 1):
        state = arrive(page, number)
        expect(page("#stop-text p")).to_have_text(
            [re.sub(r"\*(\w[^*]*)\*", r"\1", stop.plain(text)) for _, text in stop.blocks]
        )
        expect(page("#stop-answer")).to_be_hidden()
        # Each stop is seen both ways, and the next one begins as this one ended.
        for toggle, presenting in ((False, number % 2 == 0), (True, number % 2 == 1)):
            if toggle:
                page("#present").dispatch_event("click")
            elif presenting:
                page.page.keyboard.press("b")
            else:
                page("article summary").click()
            expect(page(".app")).to_have_attribute("data-present", str(int(presenting)))
            expect(page("#stop-answer")).to_be_in_viewport(ratio=1)
            assert page(".app").evaluate(CLIPPED) == [], stop.title
            if presenting:
                shown = page(".globes" if state.tab in ("trace", "bifurcation") else ".tabs").bounding_box()
                assert shown["height"] > 768 * 0.45
        if presenting:
            page.page.keyboard.press("PageDown" if number % 4 == 1 else "ArrowRight")
        elif number < len(STOPS):
            page("#stop-next").click()
    expect(page("#stop-next")).to_be_disabled()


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
    with page.resizable() as resize:
        for width, height, least_font in ((1920, 1080, 25), (1024, 768, 16)):
            resize(width, height)
            assert font_size(page, "article") >= least_font
            assert page(".app").evaluate(CLIPPED) == []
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
    lines = [f"{key}: {text}" for key in ("lesson", "stop", "formula", "try", "question", "answer")]
    lines += ["", text, "", "A *stressed* word.", "set: tensor = quartic-differences", "stop: Bare"]
    (tmp_path / "my lesson.txt").write_text("\r\n".join(lines), encoding="utf-8-sig", newline="")
    with Server(command=["--lesson", "my lesson.txt"], folder=tmp_path) as server:
        page = visit("?lesson=1&present=1", url=server.url, globes=False)
        for part in ("title", "try", "question", "answer"):
            expect(page(f"#stop-{part}")).to_have_text(text)
        expect(page("#stop-text p")).to_have_text([text, text, "A stressed word."])
        expect(page("#stops option")).to_have_text([f"1. {text}", "2. Bare"])
        expect(page(".stop :is(em, img, a)")).to_have_text(["stressed"])
        expect(page.globe("oncm")).to_be_in_viewport()
        page.page.keyboard.press("PageDown")
        expect(page("#stop-count")).to_have_text("2 of 2")
        expect(page(".stop .aside:visible")).to_have_count(0)
        assert "/?lesson=1\n" in server.log
        page.close()
