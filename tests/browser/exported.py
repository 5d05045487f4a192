"""A live page that is quick to make."""

import pytest

from explorer.exports.page import recording
from explorer.exports.page.live import live_page
from explorer.exports.page.slider import Slider
from explorer.state.changes import reset_to

# Those of the slider's values that the tests and the lessons' Tries use.
OMEGAS = (-0.1, 0, 0.01, 0.05, 0.1, 0.2)


def shorten(patch):
    """The slider's other values, and the further pairs and steps, would take most of the time."""
    grid = Slider.grid.func
    patch.setattr(
        Slider, "grid", property(lambda slider: [each for each in grid(slider) if float(each) in OMEGAS])
    )
    patch.setattr(recording, "_MOST_PAIRS", 1)
    patch.setattr(recording, "_MOST_STEPS", 2)
    patch.setattr(recording, "_FLAT_TYPE_SIZES", (12,))


def export(folder, opening, lesson=None):
    with pytest.MonkeyPatch.context() as patch:
        shorten(patch)
        (folder / "page.html").write_bytes(live_page(reset_to(opening), lesson))
    return folder / "page.html"
