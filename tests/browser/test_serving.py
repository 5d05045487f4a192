"""Several visitors on one server."""

import asyncio
import re
import time

import psutil
from playwright.sync_api import expect

from tests.browser.driver import Server, Visit
from tests.browser.light_client import LightClient
from tests.loop import run


def test_visitors_never_see_each_others_state(server):
    async def visitor(omega):
        client = await LightClient().join(server.url, f"?omega={omega}1")
        await client.shows(f"T_ω, ω = {omega}1")
        await client.request("set", values={"omega": f"{omega}2"})
        await client.shows(f"T_ω, ω = {omega}2")
        client.leave()
        return client.titles, client.alerts

    async def scenario():
        return await asyncio.gather(*(visitor(f"0.0{digit}") for digit in range(4)))

    for digit, seen in enumerate(run(scenario())):
        assert seen == ({f"T_ω, ω = 0.0{digit}1", f"T_ω, ω = 0.0{digit}2"}, [])


def test_an_export_holds_nobody_up_and_ends_when_its_page_is_closed(server):
    async def scenario():
        exporter = await LightClient().join(server.url, "?omega=1/8&tab=export")
        children = psutil.Process(server.process.pid).children
        earlier = set(children())
        await exporter.request("download", what="picture.png", globe="all", size=4096)
        await exporter.until(lambda data: data.get("progress"))
        worker = max(set(children()) - earlier, key=lambda child: child.memory_info().rss)
        other = await LightClient().join(server.url, "?omega=0.2")
        await other.shows("T_ω, ω = 0.2")
        assert "download" not in exporter.data
        for client in (exporter, other):
            client.leave()
        return worker

    assert psutil.wait_procs([run(scenario())], timeout=30)[1] == []


def test_the_page_works_behind_a_path_prefix(browser):
    with Server("--prefix", "/class/maths") as server:
        page = (
            Visit(browser, server.url.replace("/explorer", "/class/maths/explorer")).open("?omega=0.2").proved()
        )
        expect(page("[data-slot=residuals] canvas").first).to_be_visible()
        assert "/class/maths/explorer?tensor=t-omega&omega=0.2" in page.page.url
        assert page.errors + page.outside == []
        page.close()


def test_the_printed_address_is_the_one_that_was_bound():
    """The name localhost would lead a browser to whichever program listens at [::1]."""
    with Server(command=[]) as server:
        while "Ctrl+C" not in server.log and server.process.poll() is None:
            time.sleep(0.05)
        sockets = psutil.Process(server.process.pid).net_connections()
        (bound,) = {each.laddr for each in sockets if each.status == psutil.CONN_LISTEN}
        assert re.findall(r"http://\S+", server.log) == [f"http://{bound.ip}:{bound.port}/"]
