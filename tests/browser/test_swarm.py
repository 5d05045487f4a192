"""The released starts."""

import re

from playwright.sync_api import expect

from tests.browser.canvases import LOOK, until


def test_the_dots_run_with_the_player_and_uncover_the_basins(show):
    page = show("?tensor=t-omega")
    page.page.get_by_role("button", name="Release the starts").click()
    expect(page(".ball .dots")).to_have_count(4)
    expect(page("#step-count")).to_contain_text(re.compile("step [1-9]"))
    page("#step-slider").fill("0")
    until(page, "[data-globe=oncm] .veil", "share > 0.75")
    page("#step-slider").fill("4")
    until(page, "[data-globe=oncm] .veil", "share < 0.3")
    assert page("[data-globe=hopm] .veil").evaluate(LOOK)["share"] > 0.4
    assert "swarm=1" in page.address()
    page("#release").click()
    expect(page(".ball .dots, .ball .veil")).to_have_count(0)


def test_with_reduced_motion_they_wait_for_the_reader_and_plain_hopms_never_land(show):
    page = show("?tensor=kofidis-regalia&hopm=hopm&globes=hopm")
    page.page.emulate_media(reduced_motion="reduce")
    try:
        page("#release").click()
        expect(page("#step-count")).to_have_text("step 0 of 1000")
        expect(page("#step-play")).to_have_attribute("aria-pressed", "false")
        for step in ("1", "900"):
            before = page(".dots").evaluate(LOOK)["sum"]
            page("#step-slider").fill(step)
            until(page, ".dots", f"sum !== {before}")
        assert page(".veil").evaluate(LOOK)["share"] > 0.75
    finally:
        page.page.emulate_media(reduced_motion="no-preference")
