"""The first screen: the linked globes, the ω slider, the table and the trace."""

import base64
import io
import re

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect


def pixels(page, globe):
    """The picture's own pixels, a row each, without what is drawn over them."""
    address = page(f"[data-globe={globe}] .picture").evaluate("canvas => canvas.toDataURL()")
    image = Image.open(io.BytesIO(base64.b64decode(address.partition(",")[2])))
    return np.asarray(image.convert("RGB"), float).reshape(-1, 3)


def colours(page):
    return page("#pairs tr.pickable .swatch").evaluate_all(
        "all => all.map(each => each.style.getPropertyValue('--hue'))"
    )


def test_the_first_screen_explains_itself_and_fits_a_small_projector(visit):
    page = visit().proved()
    expect(page.status).to_have_text("7 real eigenpairs, proved complete")
    labels = [each.get_attribute("aria-label") for each in page.page.get_by_role("img").all()]
    assert labels == [
        f"{name} T_ω, ω = 0.05" for name in ("μ of", "HOPM basins of", "NCM basins of", "O–NCM basins of")
    ]
    for globe, reached in (("hopm", 4), ("ncm", 7), ("oncm", 7)):
        expect(page.caption(globe)).to_contain_text(f"reaches {reached} of 7")
        expect(page.globe(globe)).to_be_in_viewport(ratio=1)
    expect(page("[data-slot=residuals] canvas").first).to_be_visible()
    expect(page("#iterates tbody tr").first).to_be_in_viewport(ratio=1)
    assert page(".app").evaluate("app => [app.scrollWidth, app.scrollHeight]") == [1366, 768]
    assert page("#pairs").evaluate("card => card.scrollWidth <= card.clientWidth")
    assert page.page.evaluate("window.Plotly") is None
    assert page("#gallery canvas").count() == 0


def test_arrow_keys_stop_at_both_thresholds_and_colours_hold_still(show):
    page = show("?tensor=t-omega&omega=0.105&view=20,35,1.5").proved()
    before, slider = colours(page), page.page.get_by_role("slider", name="ω")
    for omega, count in (("0.11", 7), ("1/9", 4), ("0.115", 7), ("0.12", 7), ("1/8", 4), ("0.13", 1)):
        slider.press("ArrowRight")
        expect(page.globe("ncm")).to_have_attribute("aria-label", f"NCM basins of T_ω, ω = {omega}")
        expect(page.status).to_have_text(f"{count} real eigenpair{'s' * (count > 1)}, proved complete")
        assert set(colours(page)) <= set(before)
    expect(page.sharp().caption("hopm")).to_contain_text("reaches 1 of 1")
    assert colours(page) == before[-1:]
    page.enter("#omega-box", "0.105")
    expect(page.status).to_have_text("7 real eigenpairs, proved complete")
    assert colours(page) == before
    expect(page.page).to_have_url(re.compile(r"omega=0.105&view=20,35,1.5$"))


def test_the_globes_follow_the_slider_before_it_is_let_go_and_it_can_sweep_by_itself(show):
    page = show()
    box = page("#omega-slider").bounding_box()
    page.page.mouse.move(box["x"] + box["width"] / 2, box["y"] + 10)
    page.page.mouse.down()
    page.page.mouse.move(box["x"] + box["width"] + 20, box["y"] + 10, steps=5)
    expect(page.globe("hopm")).to_have_attribute("aria-label", "HOPM basins of T_ω, ω = 0.25")
    page.page.mouse.up()
    page.enter("#omega-box", "0.24")
    page("#omega-play").click()
    expect(page.globe("hopm")).to_have_attribute("aria-label", re.compile(r"ω = (−|0\.[01]|0\.2[0-2])"))
    page("#omega-play").click()


def test_turning_one_globe_turns_all_four_and_the_address_restores_the_view(show):
    page, names = show("?tensor=kofidis-regalia").proved(), ("field", "hopm", "ncm", "oncm")
    before = [pixels(page, name) for name in names]
    page.drag(page.place("ncm", -0.4, 0.5), page.place("ncm", 0.4, 0.2), steps=3)
    page.page.mouse.wheel(0, -200)
    expect(page.page).to_have_url(re.compile(r"view=[-\d.]+,[-\d.]+,1\.\d+$"))
    page.page.mouse.move(0, 0)
    turned, address = [pixels(page.sharp(), name) for name in names], page.page.url
    assert all(np.abs(new - old).mean() > 10 for new, old in zip(turned, before, strict=True))
    show("?tensor=kofidis-regalia")
    assert np.abs(pixels(show(address), "oncm") - turned[3]).mean() < 0.5


@pytest.mark.parametrize(("query", "globe"), [("?tensor=kofidis-regalia", "oncm"), ("?omega=0.12", "hopm")])
def test_a_click_starts_a_run_that_ends_where_the_hover_said(show, query, globe):
    page = show(query).proved()
    for across, up in np.random.default_rng(0).uniform(-0.65, 0.65, (4, 2)):
        place, old = np.round(page.place(globe, across, up)), page("#start").input_value()
        page.page.mouse.move(*place)
        value, steps = re.match(r"(λ = \S+), \w+ · (\d+ steps?)", page(".tip").text_content()).groups()
        page.page.mouse.click(*place)
        expect(page("#start")).not_to_have_value(old)
        assert f"{value} in {steps}" in page(f"[data-run={globe}]").text_content()


def test_method_options_change_what_the_power_method_reaches(show):
    page = show("?tensor=kofidis-regalia")
    expect(page.caption("hopm")).to_contain_text("reaches 3 of 11")
    page.page.get_by_label("Power method").select_option("plain")
    expect(page.caption("hopm")).to_have_text("reaches 0 of 11 · falls into 2 cycles")
    expect(page("[data-run=hopm]")).to_contain_text("plain HOPM")
    page.page.get_by_text("Method options").click()
    page.page.get_by_label("HOPM variant").select_option("shifted")
    page.enter("[data-bind=shift]", "-2")
    expect(page("#pairs tr", has_text="−1.0954").locator(".share").first).not_to_have_text("0")
    page.enter("[data-bind=max_steps]", "1")
    expect(page("[data-run=ncm]")).to_contain_text("after 1 step")
    page.page.wait_for_function(
        """() => Bokeh.documents.flatMap((each) => [...each.all_models])
          .filter((model) => model.name === "method" && model.tags[1] === "hue" && model.visible)
          .map((line) => line.data_source.data.y.length).join() === "2,2,2" """
    )


def test_a_random_tensor_is_chosen_by_order_and_seed(show):
    page = show()
    page.choose_tensor("Random")
    page.enter("[data-bind=order]", "6")
    page("#new-tensor").click()
    expect(page.globe("ncm")).to_have_attribute("aria-label", "NCM basins of Random, m = 6, seed 2")
    expect(page.proved().page).to_have_url(re.compile(r"\?tensor=random&order=6&seed=2$"))


def test_curves_of_eigenvectors_get_rows_and_basins_of_their_own(show):
    page = show("?polynomial=(x^2+y^2)^2+3z^4").proved()
    expect(page.status).to_contain_text("1 real eigenpair and 2 families")
    expect(page("#pairs tr", has_text="a curve")).to_have_count(2)
    expect(page.caption("oncm")).to_contain_text("reaches 3 of 3")
    page("#pairs tr", has_text="family of minima").click()
    expect(page("#pair-name")).to_contain_text("λ = 0.7500000, family of minima")
    expect(page("#pairs tr.chosen")).to_contain_text("0.75000")
    expect(page("#pin")).to_be_hidden()


def test_a_ring_that_rounding_broke_is_shown_whole_and_called_fragile(show):
    page = show("?polynomial=x^4+2.000000000000001x^2y^2+y^4+3z^4")
    expect(page("#caveat")).to_be_visible()
    expect(page("#caveat")).to_contain_text("Fragile")
    expect(page("#pairs td.kind", has_text="family")).to_have_text(["family of maxima", "family of minima"])
    expect(show("?tensor=rings").proved()("#caveat")).to_be_hidden()


def test_another_dimension_gets_a_table_and_traces_and_is_told_that_its_globes_are_a_slice(show):
    page = show().go("?tensor=random&order=3&dimension=4&seed=1")
    expect(page("#title")).to_contain_text("n = 4")
    expect(page.status).to_contain_text("proved complete")
    expect(page("#slicing")).to_contain_text("A slice of the sphere in 4 dimensions")
    page.enter("#start", "1 0 0 1")
    expect(page("#iterates tbody tr").first).to_contain_text("0.707 0.000 0.000 0.707")


def test_one_click_fills_the_room_with_a_globe_and_one_goes_back(show):
    page = show()
    page.page.get_by_role("button", name="Fill the room with NCM").click()
    ball = page.sharp(1).globe("ncm")
    assert ball.bounding_box()["width"] >= 550
    expect(ball).to_be_in_viewport(ratio=1)
    assert page(".app").evaluate("app => [app.scrollWidth, app.scrollHeight]") == [1366, 768]
    page.page.get_by_role("button", name="Back to all the globes").click()
    page.sharp()("#globe-menu summary").click()
    page.page.get_by_role("checkbox", name="Chebyshev").check()
    page.page.get_by_role("checkbox", name="HOPM").uncheck()
    expect(page.page).to_have_url(re.compile("globes=mu,ncm,oncm,chebyshev$"))
    expect(page("#pairs thead .share")).to_have_text(["HOPM", "NCM", "O–NCM", "Chebyshev"])
    page.page.keyboard.press("Escape")
    expect(page("#globe-menu .card")).to_be_hidden()
    expect(page.sharp().caption("chebyshev")).to_contain_text("reaches 7 of 7")


def test_typing_oncms_formula_gives_oncms_picture_and_the_address_restores_it(show):
    def unlike_oncm():
        own, oncm = (pixels(page.sharp(5), name) for name in ("own", "oncm"))
        return (np.abs(own - oncm).max(axis=1) > 30).mean()

    page = show().proved()
    page("#globe-menu summary").click()
    page.page.get_by_role("checkbox", name="Your own formula").check()
    expect(page.globe("own")).to_have_attribute("aria-label", "Own basins of T_ω, ω = 0.05")
    assert unlike_oncm() > 0.5
    page.enter("#own-formula", "x - tangent_solve(H, g)")
    assert unlike_oncm() < 0.005

    page.enter("#own-formula", "x + H")
    expect(page("#own-fault")).to_contain_text("matrix")
    expect(page("#own-fault mark")).to_contain_text("+")
    expect(page("#own-formula")).to_have_value("x + H")
    assert unlike_oncm() < 0.005
    expect(page.page).to_have_url(re.compile(r"own=x\S*-\S{0,3}tangent_solve"))
    page.page.reload()
    expect(page("#own-formula")).to_have_value("x - tangent_solve(H, g)")
    assert unlike_oncm() < 0.005

    page.enter("#own-formula", "x ← x + 6u/2m")
    expect(page("#own-doubt button")).to_have_text(["x ← x + (6u/2)m", "x ← x + 6u/(2m)"])
    page("#own-doubt button").last.click()
    expect(page("#own-doubt")).to_be_hidden()
    expect(page("#own-formula")).to_have_value("x ← x + 6u/(2m)")
    assert unlike_oncm() < 0.005


def test_no_title_or_caption_leaves_its_globe_at_any_width(show):
    page = show("?globes=mu,hopm,ncm,oncm,chebyshev&hopm=shifted-hopm&field=residual").sharp(5)
    with page.resizable() as resize:
        for present in (False, True):
            for width in (1920, 1366, 1250, 1000, 910, 620, 340)[:: -1 if present else 1]:
                resize(width, 768)
                assert not page(".globe-title, figcaption").evaluate_all(
                    """all => all.filter(each => each.scrollWidth > each.clientWidth + 1
                         || each.scrollHeight > each.clientHeight + 3).map(each => each.textContent)"""
                ), (width, present)
            resize(1366, 768)
            page("#present").click()
            expect(page("#present")).to_have_text("Present" if present else "Leave")


def test_pointing_at_a_row_lights_its_basin_and_only_holds_that(show):
    def coloured():
        page.page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
        shown = pixels(page, "oncm")
        return (np.ptp(shown, axis=1) > 40).mean()

    page = show("?view=45,35,1").proved()
    everything = coloured()
    page("#pairs tr", has_text="minimum").hover()
    assert 0.02 < (lit := coloured()) < everything / 4
    page.page.mouse.move(0, 0)
    assert coloured() == everything
    page = show("?view=45,35,1&pair=1,1,1")
    page("#only").click()
    expect(page.page).to_have_url(re.compile("only=1"))
    page.sharp()
    assert coloured() == lit


def test_a_long_search_shows_its_progress_and_can_be_cancelled(show):
    page = show().go("?tensor=random&order=6&dimension=7&seed=5")
    expect(page("#title")).to_contain_text("n = 7")
    expect(page("#work progress")).to_be_visible()
    page("#work").get_by_text("Cancel").click()
    expect(page.status).to_contain_text("there may be more")
    expect(page("#work button")).to_have_text("Resume")


def test_a_globe_turns_and_takes_a_start_from_the_keyboard(show):
    page = show("?view=0,0,1")
    page.globe("ncm").press("Enter")
    expect(page("#start")).to_have_value(re.compile(r"^1, "))
    page.globe("ncm").press("ArrowLeft")
    expect(page.page).to_have_url(re.compile(r"view=-8\.6,0,1"))
