"""How soon the server has a slice's pictures, from the choice of a saddle among the listed pairs."""

import time
from statistics import median

from explorer.page.dashboard import Dashboard
from tests.benchmarks.report import Row
from tests.explorer.visitor import Visitor
from tests.loop import run

# As the page asks for at 1366 × 768.
PIXELS = 378
SHARP_SECONDS = {5: 1, 8: 3}


async def seconds_for(dimension):
    """To the first picture and to the sharp one, for each of five saddles."""
    visitor = Visitor(Dashboard())
    await visitor.say("hello", address=f"?tensor=random&order=4&dimension={dimension}&seed=1", pixels=PIXELS)
    scene, arrivals, found = visitor.dashboard.scene, [], []
    scene.param.watch(lambda event: arrivals.append((time.perf_counter(), event.new.window.size)), "picture")
    saddles = [pair for pair in scene.frame.spectrum.pairs if pair.kind == "saddle"]
    for pair in saddles[:: len(saddles) // 5][:5]:
        arrivals.clear()
        began = time.perf_counter()
        await visitor.say("set", values={"pair": ",".join(map(repr, pair.vector.tolist()))})
        found.append((arrivals[0][0] - began, next(when for when, size in arrivals if size == PIXELS) - began))
    return found


def measure():
    for dimension, target in SHARP_SECONDS.items():
        first, sharp = map(median, zip(*run(seconds_for(dimension)), strict=True))
        yield Row(f"a slice's first picture in the server, m = 4, n = {dimension}", first, "s", 0.3)
        yield Row(f"  and sharp, at {PIXELS} samples across", sharp, "s", target)
