"""The manual's links lead somewhere, and its tutorial is true."""

import doctest
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_each_link_and_picture_exists(page):
    prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text("utf-8"), flags=re.DOTALL)
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), anchor


def test_the_tutorial_s_session_prints_what_it_shows():
    session = (ROOT / "docs" / "tutorial.md").read_text("utf-8").split("```pycon\n")[1].split("```")[0]
    example = doctest.DocTestParser().get_doctest(session, {}, "the tutorial", None, 0)
    assert tuple(doctest.DocTestRunner().run(example)) == (0, 4)
