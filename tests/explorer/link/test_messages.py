"""The scripts and the views use just the messages that are listed, and scripts import in the folders' order."""

import posixpath
import re
import tomllib

from explorer.link.bundle import PACKAGE
from explorer.link.messages import PAGE_EVENTS, REQUESTS, TOPICS
from explorer.page.dashboard import Dashboard
from explorer.page.registry import VIEWS, files
from tests.explorer.visitor import listed_topic


def sources(pattern):
    return {path.relative_to(PACKAGE).as_posix(): path.read_text("utf-8") for path in PACKAGE.rglob(pattern)}


def first_arguments(call, texts):
    """The names in the first argument of each such call: one name, a list of them, or a choice of two."""
    arguments = re.findall(rf"{call}\(\s*(\[[^\]]*\]|[^,)]*)", "\n".join(texts))
    return {name for each in arguments for name in re.findall(r'(?<!=== )"(\w+)"', each)}


def test_each_request_is_sent_by_a_script_and_answered_by_one_view():
    assert first_arguments(r"\.(?:request|tell)", sources("*.js").values()) == set(REQUESTS)
    assert sorted(kind for view in Dashboard().views for kind in view.handlers()) == sorted(REQUESTS)


def test_views_publish_and_scripts_follow_only_listed_topics():
    published = first_arguments(r"\.(?:publish|send)", sources("*.py").values())
    assert published == {topic for topic in TOPICS if "*" not in topic}
    scripts = [text for path, text in sources("*.js").items() if not path.startswith("exports/page/")]
    followed = first_arguments(r"link\.on(?:Calmly)?", scripts)
    assert len(followed) > 25
    assert {topic for topic in followed if not listed_topic(topic)} == set(PAGE_EVENTS)


def test_each_views_script_is_connected_under_its_name():
    connected = re.findall(r"^  (\w+): connect", sources("views.js")["page/views.js"], re.MULTILINE)
    assert connected == [name for name in VIEWS if name in files("js")]


def test_a_script_imports_only_from_its_own_view_and_the_folders_below():
    contract = tomllib.loads((PACKAGE.parent / "pyproject.toml").read_text("utf-8"))["tool"]["importlinter"]
    order = [layer.removeprefix("explorer.") for layer in contract["contracts"][0]["layers"]]
    imports = [
        (path, posixpath.normpath(f"{path}/../{target}"))
        for path, text in sources("*.js").items()
        for target in re.findall(r'^import .* from "(.*)";$', text, re.MULTILINE)
    ]

    def layer_of(path):
        return next(
            place for place, layer in enumerate(order) if path.startswith(layer.replace(".", "/") + "/")
        )

    def is_allowed(importer, imported):
        mine, theirs = importer.split("/"), imported.split("/")
        if mine[0] == theirs[0] == "views":
            return mine[1] == theirs[1]
        return layer_of(importer) <= layer_of(imported)

    assert len(imports) > 80
    assert [each for each in imports if not is_allowed(*each)] == []
