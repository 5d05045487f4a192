"""Crystals and samples, from the page's questions to its table."""

import numpy as np
from playwright.sync_api import expect

from tests.solvers.formats import forms

HEXAGONAL = "C11 = 200.01, C12 = 120, C13 = 100, C33 = 210, C44 = 45, C66 = 40.01"


def test_a_short_list_and_a_class_give_youngs_modulus_and_the_link_keeps_it(show):
    page = show()
    page.page.get_by_label("Polynomial or table").fill(HEXAGONAL)
    page.page.get_by_role("button", name="Use this").click()
    page("#question button", has_text="Stiffness C: show Young's modulus").click()
    expect(page("#question button", has_text="Stiffness C")).to_have_count(0)
    page("#question button", has_text="hexagonal").click()
    # Along the axis, E = C33 − 2 C13² / (C11 + C12).
    expect(page("#pairs td.modulus").first).to_have_text("147.50")
    expect(page("#pairs th.modulus")).to_be_visible()
    expect(page("#understood")).to_contain_text("taken as hexagonal")
    address = page.address()
    expect(show()("#pairs th.modulus")).to_be_hidden()
    expect(show(address)("#pairs td.modulus").first).to_have_text("147.50")
    page.enter("#omega-box", "0.001")
    expect(page("#pairs th.modulus")).to_be_hidden()


def test_a_table_of_samples_is_offered_as_moments(show):
    page, samples = show(), np.random.default_rng(0).exponential(size=(40, 3))
    page("#file").set_input_files({"name": "y.npy", "mimeType": "text/plain", "buffer": forms.npy(samples)})
    page("#question button", has_text="skewness").click()
    expect(page("#meaning")).to_contain_text("The axes are whitened ones")
