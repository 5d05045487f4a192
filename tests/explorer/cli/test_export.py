"""`eigensphere export`: what the file carries, and what is refused."""

import base64
import json
import re
import zlib
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import solvers
from explorer.exports.page import packing
from explorer.exports.page.live import live_page
from tests.browser.exported import shorten


@pytest.fixture(autouse=True)
def few_stops(monkeypatch):
    shorten(monkeypatch)


def carried(path="page.html"):
    return json.loads(re.search(r'id="contents">(.*?)</script>', Path(path).read_text("utf-8"))[1])


def parts():
    return dict(re.findall(r'data-carries="(\w+)">(.*?)</script>', Path("page.html").read_text("utf-8")))


def opened(compressed):
    return json.loads(zlib.decompress(base64.b64decode(compressed.split()[0])))


def counts(tensor):
    frames, omegas = opened(parts()["tensor0"]), tensor["slider"]["carried"]
    return {text: len(frames[str(place)]["table"]["rows"]) for place, (_, text) in enumerate(omegas)}


def test_the_slider_stops_at_each_event_and_at_the_opening_value(run):
    assert run("export", "--omega", "1/30", "-o", "page.html").status == 0
    (tensor,) = carried()["tensors"]
    assert counts(tensor) == {
        "-0.1": 7,
        "0": 7,
        "0.01": 7,
        "1/30": 7,
        "0.05": 7,
        "0.1": 7,
        "1/9": 4,
        "1/8": 4,
        "0.2": 1,
    }
    assert not re.search(r"""(src|href)=["']?(https?:)?//""", Path("page.html").read_text("utf-8"))
    assert {"bokeh", "plotly"} & parts().keys() == {"bokeh"}


def test_a_polynomials_own_parameter_takes_the_slider(run):
    assert run("export", "x^3 + y^3 + z^3 + t(x + y + z)^3", "-o", "page.html").status == 0
    (tensor,) = carried()["tensors"]
    assert [Fraction(name) for _, name in tensor["slider"]["stops"][-2:]] == [Fraction(1, 9), Fraction(1, 8)]


def test_a_lesson_opens_on_its_first_stop_and_shares_a_tensor_between_stops(run):
    stops = ["tensor = kolda-mayo", "tensor = kolda-mayo & omega = 0.013 & tab = export", "own = v + 2x"]
    stops += ["tab = entries & omega = 0", "tensor = rings & tab = inspector & pair = 1, 0, 0"]
    Path("mine.txt").write_text("".join(f"stop: One\nset: {each}\ntry: It.\n" for each in stops))
    assert run("export", "--lesson", "mine.txt", "-o", "page.html").status == 0
    page = carried()
    assert (page["opening"]["lesson"], page["formulas"][0]) == ("1", "v + 2x")
    assert [tensor["name"] for tensor in page["tensors"]] == ["Kolda–Mayo", "T_ω", "Rings"]
    assert "0.013" in counts(page["tensors"][0])
    assert [stop["choices"]["tab"] for stop in page["lessons"][""]["stops"]] == ["trace"] * 3 + [
        "entries",
        "inspector",
    ]
    recorded = {tab: list(opened(parts()[tab]).values()) for tab in ("entries", "inspector")}
    (cubes,) = [each for each in recorded["entries"] if (each["tensor"], each["choices"]["omega"]) == (1, "0")]
    assert [word for word, text in cubes["topics"]["entries"]["cells"] if text == "1"] == ["111", "222", "333"]
    (ring,) = [
        each for each in recorded["inspector"] if each["choices"]["pair"] == "1,0,0" and each["tensor"] == 2
    ][:1]
    assert "family of maxima" in ring["topics"]["inspector"]["name"]


def test_a_lessons_words_bring_their_values_formulas_and_tensors(run):
    words = "[a](omega = 1/70), [b](own = v + 3x) or [c](tensor = kolda-mayo)"
    Path("mine.txt").write_text(f"format: 2\nstop: One\nPress {words}.\n")
    assert run("export", "--lesson", "mine.txt", "-o", "page.html").status == 0
    page = carried()
    assert [tensor["name"] for tensor in page["tensors"]] == ["T_ω", "Kolda–Mayo"]
    assert (counts(page["tensors"][0])["1/70"], page["formulas"][0], list(page["lessons"])) == (
        7,
        "v + 3x",
        [""],
    )


def test_what_was_typed_before_another_tensor_was_chosen_is_not_published():
    page = live_page({"tensor": "t-omega", "polynomial": "4711 xyz", "title": "unpublished.npy"}).decode()
    assert "4711 xyz" not in page
    assert "unpublished.npy" not in page


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["t-omega", "--dimension", "4"], "dimension 4"),
        (["--lesson", "flat.txt"], "Stop 2 of the lesson"),
        (["--lesson", "flat.txt", "--tour"], "not both"),
        (["--step", "x +"], "formula"),
        (["--step", " "], "formula"),
        (["-o", "page.png"], ".html"),
        (["-o", "nowhere/page.html"], "does not exist"),
    ],
)
def test_what_cannot_be_carried_is_refused_and_nothing_is_written(run, words, cause):
    Path("flat.txt").write_text("stop: A\nText.\nstop: B\nset: tensor = t-omega & dimension = 5\n")
    ran = run("export", "-o", "page.html", *words)
    assert (ran.status, [path.name for path in Path().iterdir()]) == (2, ["flat.txt"])
    assert cause in ran.err


def test_a_page_past_the_limit_is_refused_and_the_old_file_stays(run, monkeypatch):
    monkeypatch.setattr(packing, "MAX_BYTES", 100_000)
    Path("page.html").write_text("old")
    ran = run("export", "-o", "page.html")
    assert (ran.status, Path("page.html").read_text()) == (2, "old")
    assert "past the limit of 0.1 MB" in ran.err


def test_a_file_named_export_still_opens_in_the_dashboard(run, served):
    with Path("export").open("wb") as stream:
        np.save(stream, solvers.preset("motzkin").to_array())
    assert run("export", "--no-browser").status == 0
    assert [(call.name, call.tensor.order) for call in served] == [("export", 6)]
    assert run("export", "-o", "page.html").status == 0
    assert carried()["opening"]["tensor"] == "t-omega"
