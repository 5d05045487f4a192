"""A class on one server: `python -m tests.benchmarks.classroom [VISITORS [SECONDS [WAVES]]]`.

One real browser, and light clients for the rest, each change something every five seconds, all to values of
their own, so that the cache helps little. On the way one proves an order-12 tensor, and one exports four
4,096-pixel globes. Then waves of new visitors come and go. The server is this script's own, on loopback.
"""

import asyncio
import contextlib
import random
import sys
import time
from collections import defaultdict

import numpy as np
import psutil

from tests.benchmarks.report import Row
from tests.browser.driver import Server, Visit, chromium, expect
from tests.browser.light_client import PIXELS, LightClient

PERIOD = 5
MOST_VISITORS, MOST_SECONDS = 300, 3600
# Bokeh forgets a session up to 32 seconds after its page has closed.
SESSION_SECONDS = 40


def megabytes(server):
    """The server with its workers. Pages that they share count once."""
    main, total = psutil.Process(server.process.pid), 0
    for process in (main, *main.children(recursive=True)):
        with contextlib.suppress(psutil.Error):
            memory = process.memory_full_info()
            total += getattr(memory, "pss", memory.rss)
    return total / 1e6


def a_change(chance):
    """New choices, and the title that they should bring."""
    if chance.random() < 0.6:
        omega = chance.randrange(1, 200_000, 2) / 1e6 + 0.001
        return {"tensor": "t-omega", "omega": f"{omega:.6f}"}, f"T_ω, ω = {float(f'{omega:.6f}')}"
    order, seed = chance.choice([3, 4, 4, 5, 6]), chance.randrange(10**6)
    return {"tensor": "random", "order": str(order), "seed": str(seed)}, f"Random, m = {order}, seed {seed}"


def is_sharp(data):
    return data["picture"]["window"]["size"] == PIXELS


async def student(url, number, seconds, waits, faults):
    chance, own = random.Random(number), {"T_ω, ω = 0.05"}
    await asyncio.sleep(chance.uniform(0, PERIOD))
    client = await LightClient().join(url)
    await client.shows("T_ω, ω = 0.05")
    for turn in range(round(seconds / PERIOD)):
        values, title = a_change(chance)
        if number == 0 and turn % 6 == 2:
            values, title = (
                {"tensor": "random", "order": "12", "seed": str(turn)},
                f"Random, m = 12, seed {turn}",
            )
        own.add(title)
        began = time.perf_counter()
        await client.request("set", values=values)
        await client.shows(title)
        waits["first"].append(time.perf_counter() - began)
        if number == 1 and turn == 3:
            await client.request("download", what="picture.png", globe="all", size=4096)
        with contextlib.suppress(TimeoutError):
            await client.until(is_sharp, began + PERIOD - time.perf_counter())
        waits["sharp"].append(time.perf_counter() - began if is_sharp(client.data) else np.inf)
        await asyncio.sleep(began + PERIOD - time.perf_counter())
    if number == 1:
        done = 1 if "download" in client.data else client.data.get("progress") or 0
        print(Row("the export, when the class ends", 100 * done, "% done"))
    faults["errors"] += client.alerts
    faults["strangers"] += client.titles - own
    client.leave()


def student_with_browser(url, seconds, waits, faults):
    chance = random.Random(-1)
    with chromium() as browser:
        page = Visit(browser, url).open()
        for _ in range(round(seconds / PERIOD)):
            omega, began = str(chance.randrange(1, 2000, 2) / 1e4), time.perf_counter()
            page.enter("#omega-box", omega)
            expect(page.globe("oncm")).to_have_attribute("aria-label", f"O–NCM basins of T_ω, ω = {omega}")
            waits["first"].append(time.perf_counter() - began)
            page.page.wait_for_timeout(max(began + PERIOD - time.perf_counter(), 0) * 1000)
        faults["errors"] += page.errors


async def measure(server, visitors=30, seconds=300, waves=3):
    waits, faults, memory = defaultdict(list), {"errors": [], "strangers": []}, []
    students = [student(server.url, number, seconds, waits, faults) for number in range(visitors - 1)]
    lecture = asyncio.gather(
        *students, asyncio.to_thread(student_with_browser, server.url, seconds, waits, faults)
    )
    while not lecture.done():
        memory.append(await asyncio.to_thread(megabytes, server))
        await asyncio.wait([lecture], timeout=2)
    await lecture
    sharp, waits = waits["sharp"], waits["first"]
    print(Row("changes made", len(waits), ""))
    print(Row("first picture, median", np.median(waits), "s"))
    print(Row("first picture, 95th percentile", np.quantile(waits, 0.95), "s", 1 if visitors <= 30 else 2))
    print(Row("first picture, the worst", max(waits), "s"))
    print(Row("sharp, median", np.median(sharp), "s"))
    print(Row("sharp before the visitor's next change", 100 * np.isfinite(sharp).mean(), "%"))
    print(Row("peak memory of the server and its workers", max(memory), "MB", 1500), flush=True)
    for wave in range(1, waves + 1):
        await asyncio.gather(
            *(
                student(server.url, 100 * wave + each, 2 * PERIOD, defaultdict(list), faults)
                for each in range(30)
            )
        )
        await asyncio.sleep(SESSION_SECONDS)
        print(Row(f"memory after wave {wave} of 30 more visitors", megabytes(server), "MB"), flush=True)
    print(Row("errors shown or logged", len(faults["errors"]) + server.log.count("Traceback"), "", 0))
    print(Row("states seen that were another visitor's", len(faults["strangers"]), "", 0))
    print(*faults["errors"][:5], server.log[-3000:] if "Traceback" in server.log else "", sep="\n")


if __name__ == "__main__":
    numbers = [int(word) for word in sys.argv[1:]]
    if not all(
        0 <= number <= most for number, most in zip(numbers, (MOST_VISITORS, MOST_SECONDS), strict=False)
    ):
        sys.exit(f"At most {MOST_VISITORS} visitors, for at most {MOST_SECONDS} seconds.")
    with Server() as running:
        asyncio.run(measure(running, *numbers))
