"""How fast the page answers, timed inside Chromium, which shares the cores with the server."""

import os
import tempfile
import time
from pathlib import Path
from statistics import median

from explorer.state.choices import TABS
from solvers import eigenpairs, t_omega
from solvers.analysis.sampling import Camera
from tests.benchmarks.report import Row
from tests.browser.driver import Server, Visit, chromium, expect
from tests.browser.light_client import PIXELS, LightClient
from tests.loop import run

# Notes when all four globes show a new tensor, when all are sharp, and when the user last did something.
WATCH = """app => {
  const globes = [...app.querySelectorAll("[role=img]")], map = app.querySelector("[data-slot=map]");
  window.seen = { shown: [] };
  seen.samples = () => Math.min(...globes.map((globe) => globe.dataset.samples));
  for (const kind of ["keydown", "pointerup", "wheel"]) {
    addEventListener(kind, () => (seen.acted = performance.now()), true);
  }
  let last;
  const observer = new MutationObserver((changes) => {
    const omegas = new Set(globes.map((globe) => globe.ariaLabel.split("=").at(-1)));
    if (omegas.size === 1 && !omegas.has(last)) seen.shown.push(performance.now()), ([last] = omegas);
    const done = (node) =>
      changes.some((each) => each.target === node && each.oldValue === "true") && node.ariaBusy === "false";
    if (done(globes[3])) seen.sharp = performance.now();
    if (done(map)) requestAnimationFrame(() => (seen.map = performance.now()));
  });
  [...globes, map].forEach((node) => observer.observe(node, { attributes: true, attributeOldValue: true }));
}"""

# For changes that leave the globes' labels as they are, notes each new picture by its revision.
COUNT_PICTURES = """row => new MutationObserver((changes) => {
  if (changes[0].oldValue !== row.dataset.revision) seen.shown.push(performance.now());
}).observe(row, { attributeFilter: ["data-revision"], attributeOldValue: true })"""

# Moves a pressed pointer once a frame, as a hand does, and counts the frames.
SWEEP = """async (node, { x, y, distance, seconds }) => {
  const began = performance.now();
  const samples = [];
  for (let now = began; now - began < 1000 * seconds; now = await new Promise(requestAnimationFrame)) {
    samples.push(seen.samples());
    const clientX = x + (distance * (now - began)) / 1000 / seconds;
    node.dispatchEvent(new PointerEvent("pointermove", { pointerId: 1, clientX, clientY: y }));
  }
  return { frames: samples.length, samples, shown: seen.shown.filter((time) => time > began).length };
}"""

# How often a canvas is drawn in some seconds.
COUNT_DOT_FRAMES = """async (canvas, seconds) => {
  const context = canvas.getContext("2d"), put = context.putImageData.bind(context);
  let frames = 0;
  context.putImageData = (...image) => (frames++, put(...image));
  await new Promise((resolve) => setTimeout(resolve, 1000 * seconds));
  return frames;
}"""

# The time of day at which the page, or a shadow tree within it, has a match for the selector.
APPEARS = """selector => {
  const has = (root) => root.querySelector(selector) ||
    [...root.querySelectorAll("*")].some((node) => node.shadowRoot && has(node.shadowRoot));
  return has(document) && Date.now() / 1000;
}"""
GLOBES = "[data-globe=oncm] [aria-label*=basins]"


def time_to(selector, page, url, began):
    page.page.goto(url, wait_until="commit")
    return page.page.wait_for_function(APPEARS, arg=selector, polling=20).json_value() - began


def start_up(browser, selector=GLOBES, **options):
    page, began = Visit(browser, "http://127.0.0.1"), time.time()
    with Server(**options) as server:
        seconds = time_to(selector, page, server.url, began)
        # What the server compiles meanwhile is kept for its next start.
        page.page.wait_for_timeout(2500)
        page.close()
    return seconds


def visiting(browser, urls, selector=GLOBES):
    """For each address, the median of five fresh visitors. They take turns, since the machine drifts."""
    seconds = {url: [] for url in urls}
    for url in urls * 5:
        page = Visit(browser, url)
        seconds[url].append(time_to(selector, page, url, time.time()))
        page.page.wait_for_timeout(2000)
        page.close()
    return [median(each) for each in seconds.values()]


def watched(browser, url, query, size):
    page = Visit(browser, url, size).open(query).proved()
    page(".app").evaluate(WATCH)
    page.page.wait_for_timeout(1500)
    return page


def since_acting(page, what):
    page.page.wait_for_function(f"seen.{what} > seen.acted", polling=100)
    return page.page.evaluate(f"(seen.{what} - seen.acted) / 1000")


def slider(browser, url, size, offset):
    """`offset` gives each screen size values of ω that no cache has seen."""
    name = f"{size[0]}×{size[1]}"
    page = watched(browser, url, f"?omega=0&tolerance={1 + offset}e-10", size)
    shown, sharp = [], []
    for _ in range(9):
        page("#omega-slider").press("ArrowRight")
        sharp.append(since_acting(page, "sharp"))
        shown.append(since_acting(page, "shown.at(-1)"))
        page.page.wait_for_timeout(500)
    yield Row(f"{name}: a slider step shows on all four globes", median(shown), "s", 0.15)
    yield Row(f"{name}: and is sharp", median(sharp), "s", 0.15)

    near = []
    for omega in ("0.121", "0.124", "1/8", "0.126", "0.129"):
        page.enter("#omega-box", omega)
        near.append(since_acting(page, "sharp"))
        page.proved()
    yield Row(f"{name}: sharp within 0.005 of 1/8, the worst of five", max(near), "s", 1.5)

    page.close()


def dragged(page, node, name, move, rate, samples):
    """There, back and there again, without letting go."""
    back = move | {"x": move["x"] + move["distance"], "distance": -move["distance"]}
    page.page.mouse.move(move["x"], move["y"])
    page.page.mouse.down()
    passes = [node.evaluate(SWEEP, each) for each in (move, back, move)]
    page.page.mouse.up()
    across = [count for each in passes for count in each["samples"]]
    frames = sum(each["shown"] for each in passes) / len(passes)
    yield Row(name, frames / move["seconds"], "frames/s", rate, at_least=True)
    yield Row("  with samples across a globe, median", median(across), "", samples, at_least=True)
    yield Row("  and the fewest", min(across), "")


def dragging(browser, url, size):
    """The slider moves by 0.001, so each drag is quick enough to offer 60 values a second."""
    for low, high, rate, samples in ((0, 0.09, 30, 168), (0.09, 0.15, 25, 100)):
        page = watched(browser, url, f"?omega={low}", size)
        box = page("#omega-slider").bounding_box()
        left, right = (box["x"] + box["width"] * (omega + 0.15) / 0.4 for omega in (low, high))
        move = {"x": left, "y": box["y"] + 10, "distance": right - left, "seconds": (high - low) * 1000 / 60}
        name = f"{size[0]}×{size[1]}: dragging ω from {low} to {high}"
        yield from dragged(page, page("#omega-slider"), name, move, rate, samples)
        page.close()


def turning(browser, url, size):
    page, sent = Visit(browser, url, size), []
    page.page.on("websocket", lambda socket: socket.on("framesent", lambda frame: sent.append(frame)))
    page.open().proved()(".app").evaluate(WATCH)
    page.page.wait_for_timeout(1500)
    x, y = page.place("ncm", -0.5, -0.5)
    page.page.mouse.move(x, y)
    page.page.mouse.down()
    before = len(sent)
    frames = page.globe("ncm").evaluate(SWEEP, {"x": x, "y": y, "distance": 400, "seconds": 3})["frames"]
    yield Row(f"{size[0]}×{size[1]}: turning the globes", round(frames / 3), "frames/s", 60, at_least=True)
    yield Row(f"{size[0]}×{size[1]}: messages to the server meanwhile", len(sent) - before, "", 0)
    page.close()


def reshaping(browser, url, size):
    page = watched(browser, url, "", size)
    page(".globes").evaluate(COUNT_PICTURES)
    x, y = page.place("field", *Camera().project(eigenpairs(t_omega("0.05")).pairs[-1].vector)[:2])
    move = {"x": x, "y": y, "distance": -0.4 * page.globe("field").bounding_box()["width"], "seconds": 2}
    yield from dragged(
        page, page.globe("field"), f"{size[0]}×{size[1]}: dragging an eigenvector", move, 25, 100
    )
    page.close()


def swarming(browser, url, size):
    page = watched(browser, url, "?tensor=kofidis-regalia&method=hopm", size)
    page("#release").click()
    expect(page(".ball .dots")).to_have_count(4)
    frames = page("[data-globe=oncm] .dots").evaluate(COUNT_DOT_FRAMES, 5)
    yield Row(
        f"{size[0]}×{size[1]}: the released starts, on four globes", frames / 5, "frames/s", 30, at_least=True
    )
    page.close()


def own_formula(browser, url):
    """Each formula has a shape and a number of its own, so that no cache has its code or its picture."""
    page, shown, sharp = Visit(browser, url).open("?own=v+2x", globes=5).proved(5), [], []
    page(".app").evaluate(WATCH)
    page(".globes").evaluate(COUNT_PICTURES)
    for terms in range(1, 6):
        page.page.wait_for_timeout(1500)
        page.enter(
            "#own-formula", "x - tangent_solve(H, g)" + f" + {time.time() % 1 / 100:.8f} norm(g) g" * terms
        )
        sharp.append(since_acting(page, "sharp"))
        shown.append(since_acting(page, "shown.at(-1)"))
    yield Row("from Enter on a new formula to its globe", median(shown), "s", 1)
    yield Row("and to its sharp picture", median(sharp), "s")
    page.close()


def map_zoom(browser, url):
    page, seconds = watched(browser, url, "?tensor=kofidis-regalia&tab=map", (1366, 768)), []
    expect(page("#map-shares tbody tr")).to_have_count(3)
    page("[data-slot=map]").hover()
    for _ in range(5):
        page.page.mouse.wheel(0, -200)
        seconds.append(since_acting(page, "map"))
        page.page.wait_for_timeout(700)
    page.close()
    return median(seconds)


async def drag_without_browser(url):
    """First pictures a second when the server has the cores to itself, as it does for a visitor elsewhere."""
    client = await LightClient().join(url)
    await client.until(lambda data: data.get("picture", {}).get("window", {}).get("size") == PIXELS)
    omegas, began = [f"{step / 1000 + 0.0003:.4f}" for step in range(-150, 250, 4)], time.perf_counter()
    for omega in omegas:
        await client.request("set", values={"omega": omega}, moving=True)
        await client.shows(f"T_ω, ω = {omega.replace('-', '−')}")
    client.leave()
    return len(omegas) / (time.perf_counter() - began)


def floors(browser):
    """What Panel takes by itself, for an app of one line."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "explorer.py").write_text("import panel; panel.panel('Ready').servable()")
        app = {"folder": folder, "app": "explorer.py"}
        yield Row("a one-line Panel app: from the command to its text", start_up(browser, "p", **app), "s")
        with Server(**app) as server:
            yield Row("a one-line Panel app: a further visitor", visiting(browser, [server.url], "p")[0], "s")


def measure():
    with chromium() as browser, tempfile.TemporaryDirectory() as cache:
        environment = os.environ | {"NUMBA_CACHE_DIR": cache}
        first, *later = (start_up(browser, environment=environment) for _ in range(4))
        yield Row("from the command to the first globes, the very first time", first, "s", 20)
        yield Row("from the command to the first globes", median(later), "s", 5)
        yield from floors(browser)
        with Server() as server:
            watched(browser, server.url, "", (1366, 768)).close()
            rate = run(drag_without_browser(server.url))
            yield Row("dragging ω, the server alone", rate, "frames/s", 20, at_least=True)
            medians = visiting(browser, [f"{server.url}?tab={tab}" for tab in TABS.values()])
            times = dict(zip(TABS.values(), medians, strict=True))
            yield Row("a further visitor's first globes", times["trace"], "s", 2)
            slowest = max(times.values()) / times["trace"]
            yield Row("with another tab open, the slowest", slowest, "× time", 1.25)
            for offset, size in enumerate(((1366, 768), (1920, 1080))):
                yield from slider(browser, server.url, size, offset)
                yield from dragging(browser, server.url, size)
                yield from swarming(browser, server.url, size)
                yield from turning(browser, server.url, size)
                yield from reshaping(browser, server.url, size)
            yield from own_formula(browser, server.url)
            yield Row("the map is sharp after a zoom", map_zoom(browser, server.url), "s", 1)
