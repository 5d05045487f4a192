"""Remakes the manual's pictures from the running product: `python -m tests.browser.pictures [NAME…]`.

The names are readme, tutorial, reproduction, or any of that command's experiments. With none, all are made.
"""

import io
import shutil
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

from PIL import Image

from tests.browser.driver import ROOT, Server, Visit, chromium, expect

ASSETS = ROOT / "assets"
SWEEP = "0 0.015 0.03 0.045 0.06 0.075 0.09 0.1 0.106 1/9 0.117 0.122 1/8 0.13 0.145 0.16"
HELD = {"0", "1/9", "1/8", "0.16"}
# These figures show globes, which take far less room as WebP.
PAINTED = {"basins", "degenerate", "landscape"}
# A plot has no signal for when its canvas is finished.
SETTLING_MILLISECONDS = 1500


@contextmanager
def dashboard():
    """Gives a function that opens a page."""
    with Server() as server, chromium() as browser:
        yield lambda query="", **options: Visit(browser, server.url, **options).open(query).proved()


def picture(part, **options):
    return Image.open(io.BytesIO(part.screenshot(**options))).convert("RGB")


def above_the_table(page, top):
    """The box from the top of that part to the foot of the globes."""
    box, globes = page("header").bounding_box(), page(".globes").bounding_box()
    y = page(top).bounding_box()["y"]
    return box | {"y": y, "height": globes["y"] + globes["height"] - y}


def settled(page, plot):
    expect(page(f"[data-slot={plot}] canvas").first).to_be_visible()
    expect(page("[aria-busy=true]:visible")).to_have_count(0)
    page.page.wait_for_timeout(SETTLING_MILLISECONDS)
    return page


def readme():
    with dashboard() as visit:
        page = settled(visit(size=(1366, 800), device_scale_factor=1.5), "residuals")
        page.page.screenshot(path=ASSETS / "dashboard.png")

        page, frames = visit("?omega=0"), []
        clip = above_the_table(page, "header")
        for omega in SWEEP.split():
            page.enter("#omega-box", omega)
            page("#omega-box").blur()
            expect(page.globe("ncm")).to_have_attribute("aria-label", f"NCM basins of T_ω, ω = {omega}")
            frames.append(picture(page.proved().page, clip=clip))
    durations = [1300 if omega in HELD else 300 for omega in SWEEP.split()]
    frames[0].save(
        ASSETS / "sweep.webp", save_all=True, append_images=frames[1:], duration=durations, quality=88
    )


def tutorial():
    """Does just what docs/tutorial.md tells its reader to."""

    def save(part, name, **options):
        picture(part, **options).save(ASSETS / "tutorial" / f"{name}.webp", quality=90)

    with dashboard() as visit:
        page = visit(device_scale_factor=1.5)
        page.enter("#typed", "x^3 + 2y^3 + 3z^3")
        page("#typed").blur()
        saddle = page("#pairs tr", has_text="0.89443")
        expect(saddle).to_contain_text("saddle")
        save(settled(page.proved(), "residuals").page, "tensor")

        saddle.hover()
        save(settled(page, "residuals").page, "basin", clip=above_the_table(page, ".globes"))

        saddle.click()
        page.page.get_by_role("button", name="Nudge").click()
        save(settled(page.sharp(), "shares")(".tabs"), "saddle")


def reproduction(*experiments):
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([sys.executable, "-m", "explorer", "reproduce", *experiments, "-o", folder], check=True)
        for figure in Path(folder).glob("*.png"):
            if figure.stem in PAINTED:
                Image.open(figure).convert("RGB").save(
                    ASSETS / "reproduction" / f"{figure.stem}.webp", quality=90
                )
            else:
                shutil.copy(figure, ASSETS / "reproduction")


MAKERS = {"readme": readme, "tutorial": tutorial, "reproduction": reproduction}

if __name__ == "__main__":
    for name in sys.argv[1:] or MAKERS:
        if name in MAKERS:
            MAKERS[name]()
        else:
            reproduction(name)
