"""The page asks what it cannot know, and says what it understood."""

import re
from urllib.parse import quote

from playwright.sync_api import expect

from tests.browser.driver import ROOT
from tests.solvers.formats.printers import workbook

MAGNESIUM = (ROOT / "assets" / "tensors" / "magnesium-stiffness.txt").read_text().splitlines()[2:]


def use(page, text):
    page.page.get_by_label("Polynomial or table").fill(text)
    page.page.get_by_role("button", name="Use this").click()


def test_magnesium_from_a_workbook_shows_its_pole_and_two_rings_and_the_link_keeps_the_meaning(show):
    page = show()
    data = workbook(Mg=[list(map(float, row.split())) for row in MAGNESIUM])
    page("#file").set_input_files({"name": "mg.xlsx", "mimeType": "application/octet-stream", "buffer": data})
    page("#question button", has_text="Stiffness C: show Young's modulus").click()
    for value in ("0.019691", "0.021931", "0.023300"):
        expect(page("#pairs tbody")).to_contain_text(value)
    expect(page.status).to_contain_text("1 real eigenpair and 2 families")
    expect(page.page).to_have_url(re.compile("young"))
    address = page.page.url.removeprefix(page.url)
    expect(show()("#meaning")).to_be_hidden()
    expect(show(address)("#meaning")).to_contain_text("maxima are the softest directions")


def test_a_parameter_gets_the_slider_and_a_diagram_and_the_link_restores_it(show):
    page = show()
    use(page, "a^3 + b^3 + c^3 + k abc")
    expect(page("#formula")).to_have_text(re.compile(r"x3 \+ y3 \+ z3 \+\sk\s\(xyz\)"))
    expect(page("#understood")).to_contain_text("a → x, b → y and c → z")
    expect(page.page.get_by_role("slider", name="k", exact=True)).to_be_visible()
    expect(page("label[for=omega-box]")).to_have_text("T + kS, k =")
    page.enter("#omega-box", "3/2")
    page.tab("Bifurcation")
    expect(page("#events button").first).to_contain_text("at k = ")
    expect(page("[data-bind=along]")).to_be_hidden()
    address = page.page.url.removeprefix(page.url)
    show()
    expect(show(address)("#omega-box")).to_have_value(re.compile(r"1\.5|3/2"))
    expect(page("#meaning")).to_contain_text("k is a parameter")


def test_mixed_degrees_are_raised_once_the_user_agrees(show):
    page = show("?tensor=motzkin")
    use(page, "x^4 + y^2")
    expect(page("#question")).to_contain_text("An exponent may have been lost")
    expect(page("#understood")).to_contain_text("m = 6")
    page.page.get_by_role("button", name="Homogenize").click()
    expect(page("#formula")).to_have_text("μ = x4 + x2y2 + y4 + y2z2")
    expect(page.page).to_have_url(re.compile("homogenize"))


def test_the_page_asks_whether_r_is_the_radius_and_each_answer_gives_its_tensor(show):
    text, page = "x^4 + y^4 + z^4 - 3/5 r^4", show("?tensor=motzkin")
    answers = {
        "radius": ("n = 3", r"0.4\sx4 − 1.2\sx2y2 − 1.2\sx2z2 \+ 0.4\sy4 − 1.2\sy2z2 \+ 0.4\sz4"),
        "coordinates": ("n = 4", r"x14 \+ x24 \+ x34 − 0.6\sx44"),
    }
    for word, (dimension, mu) in answers.items():
        use(page, text)
        answer = page("#question").get_by_role("button", name=word)
        expect(answer).to_contain_text(re.compile(f"{mu}.*m = 4, dimension {dimension}"))
        answer.click()
        expect(page("#formula")).to_have_text(re.compile(f"^μ = {mu}"))
        expect(page("#understood")).to_contain_text(f"m = 4, dimension {dimension}")
        expect(page("#title")).to_have_text("x⁴ + y⁴ + z⁴ − 3/5 r⁴")
    show("?tensor=motzkin").go(f"?polynomial={quote(text)}")
    expect(page("#understood")).to_contain_text("n = 4")
    expect(page("#question")).to_be_hidden()


def test_a_magnet_turns_its_easy_axis_and_the_address_and_back_keep_its_constants(visit):
    def slider(name):
        return page.page.get_by_role("slider", name=name, exact=True)

    def expect_least(vector, k2):
        expect(slider("K1")).to_have_attribute("aria-valuenow", "4.8")
        expect(slider("K2")).to_have_attribute("aria-valuenow", k2)
        expect(page("#pairs tbody tr", has_text="minimum").last).to_contain_text(re.compile(vector))
        page.proved()

    page, axis, diagonal = visit("?tensor=motzkin"), r"1\.000", r"(0\.577\D+){3}"
    use(page, "f(x,y,z) = K1 (x²y² + y²z² + z²x²) + K2 x²y²z²\nK1 = 4.8")
    page.page.get_by_role("button", name="Homogenize").click()
    page.enter("#question input", "soft")
    expect(page("#question")).to_contain_text("no finite number")
    page.enter("#question input", "-1/2")
    expect(page("header").get_by_role("slider")).to_have_count(2)
    expect_least(axis, "-0.5")

    box = slider("K2").bounding_box()
    page.drag(*[(box["x"] + box["width"] * share, box["y"] + box["height"] / 2) for share in (0.5, 0.25)])
    expect_least(diagonal, "-50")  # past −9K₁ = −43.2
    expect(page("#omega-slider")).to_have_attribute("aria-label", "K2")
    assert re.search("K2%20%3D%20-50.*vary=K2", page.address())
    page.page.reload()
    expect_least(diagonal, "-50")
    page.page.go_back()
    expect_least(axis, "-0.5")
    slider("K1").press("ArrowRight")
    expect(slider("K1")).to_be_focused()
    expect(page("#omega-box")).to_have_value("5")
