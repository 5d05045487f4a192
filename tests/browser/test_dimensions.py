"""The circle and the slices, under the hand."""

import re

from playwright.sync_api import expect


def test_the_start_is_dragged_round_the_circle_to_an_eigenvector_and_the_cobweb_moves_it_too(show):
    page = show("?polynomial=2x^2+2xy+2y^2&dimension=2&start=1,0.1").proved(4)
    expect(page.globe("oncm")).to_have_attribute("aria-label", re.compile("O–NCM basins"))
    page.drag(page.place("field", 0.64, 0.06), page.place("field", -0.6, 0.61), steps=3)
    expect(page("#start")).to_have_value(re.compile(r"^-0\.707\d*, 0\.707\d*$"))
    expect(page("#outcomes")).to_contain_text("λ = 1.000")
    page.tab("Map")
    expect(page("#cobweb")).to_have_attribute("aria-busy", "false")
    page("#cobweb").click()
    expect(page.page).to_have_url(re.compile(r"start=-?0\.[01]\d*,(1|0\.99\d*)(&|$)"))


def test_a_slice_is_spanned_from_the_table_or_typed_and_pointing_names_a_basin(show):
    page = show("?tensor=random&order=3&dimension=4&seed=1").proved(4)
    page("#slice-menu summary").click()
    page("#slice-menu select").nth(0).select_option(index=4)
    page.enter("#slice-menu input >> nth=1", "1 0 0")
    expect(page.alert).to_contain_text("second vector needs 4 coordinates")
    page.enter("#slice-menu input >> nth=1", "(1, 0, 0, 1/2)")
    expect(page("#slicing")).to_contain_text("the three given vectors")
    assert ",1,0,0,0.5," in page.address()
    page.page.mouse.move(*page.place("hopm", 0.1, 0.2))
    expect(page(".tip")).to_contain_text("λ = ")
    page("#pairs tbody tr").nth(1).click()
    expect(page("#slicing")).to_contain_text("at the chosen pair")
    assert "slice=" not in page.address()
