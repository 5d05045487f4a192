"""The live page: how long it takes to make, how large it is, and how fast it answers from disk."""

import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from tests.benchmarks.bench_commands import EIGENSPHERE, seconds_and_megabytes
from tests.benchmarks.report import Row
from tests.browser.driver import Visit, chromium

# Notes, by the page's clock, each new picture of the globes, when they were last sharp, and the last key.
WATCH = """
window.seen = { shown: [], longest: 0 };
addEventListener("keydown", (event) => (seen.acted = event.timeStamp), true);
new MutationObserver((changes) => {
  for (const { target, attributeName, oldValue } of changes) {
    if (target.getAttribute(attributeName) === oldValue) continue;
    if (attributeName === "data-revision") seen.shown.push(performance.now());
    else if (target.matches(".ball[aria-busy=false]")) seen.sharp = performance.now();
  }
}).observe(document, {
  subtree: true, attributeFilter: ["data-revision", "aria-busy"], attributeOldValue: true,
});
new PerformanceObserver((tasks) => {
  seen.longest = Math.max(seen.longest, ...tasks.getEntries().map((task) => task.duration));
}).observe({ type: "longtask" });
"""


def opened(browser, path, size):
    page = Visit(browser, path.as_uri(), size, offline=True)
    page.page.add_init_script(WATCH)
    # Looking into the page would take time from it, so that waits until the globes are there.
    page.open(globes=False).page.wait_for_timeout(1200)
    return page.sharp()


def first_globes(browser, path):
    seconds = []
    for _ in range(5):
        page = opened(browser, path, (1920, 1080))
        seconds.append(page.page.evaluate("seen.shown[0] / 1000"))
        page.close()
    return median(seconds)


def steps(page, count):
    """For each press of the arrow key, the seconds until its first picture and until its sharp one."""
    for _ in range(count):
        page.page.wait_for_timeout(700)
        page("#omega-slider").press("ArrowRight")
        page.page.wait_for_function("seen.sharp > seen.acted", polling=100)
        yield page.page.evaluate("[seen.shown.at(-1), seen.sharp].map((time) => (time - seen.acted) / 1000)")


def slider(browser, path, size):
    name, page = f"{size[0]}×{size[1]}", opened(browser, path, size)
    page.page.evaluate("seen.longest = 0")
    shown, sharp = zip(*steps(page, 9), strict=True)
    yield Row(f"{name}: a slider step is drawn (median of 9)", median(shown), "s", 0.1)
    yield Row(f"{name}: and is sharp", median(sharp), "s", 1)
    page.enter("#omega-box", "0.11")
    page.sharp()
    shown, sharp = zip(*steps(page, 5), strict=True)
    yield Row(f"{name}: the slowest of the five steps from 1/9 to 0.13 is drawn", max(shown), "s", 0.1)
    yield Row(f"{name}: and is sharp", max(sharp), "s", 1)
    longest = page.page.evaluate("seen.longest / 1000")
    yield Row(f"{name}: the page's longest pause meanwhile (0 if under 0.05)", longest, "s")
    page.close()


def measure() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        plain, tour = Path(folder, "plain.html"), Path(folder, "tour.html")
        for cache in ("compiling every kernel", "with the kernels compiled"):
            words = [*EIGENSPHERE, "export", "--tour", "-o", str(tour)]
            seconds, _ = seconds_and_megabytes(words, NUMBA_CACHE_DIR=folder)
            yield Row(f"eigensphere export --tour, {cache}", seconds, "s", 60)
        seconds, _ = seconds_and_megabytes([*EIGENSPHERE, "export", "-o", str(plain)], NUMBA_CACHE_DIR=folder)
        yield Row("eigensphere export, of T_ω", seconds, "s")
        yield Row("T_ω's file", plain.stat().st_size / 1e6, "MB", 1.5)
        yield Row("the tour's file", tour.stat().st_size / 1e6, "MB", 8)
        with chromium() as browser:
            for name, path in (("T_ω's", plain), ("the tour's", tour)):
                yield Row(f"from opening {name} file to its first globes", first_globes(browser, path), "s", 1)
            for size in ((1366, 768), (1920, 1080)):
                yield from slider(browser, plain, size)
