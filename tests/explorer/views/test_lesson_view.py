"""Visiting a stop, by the page's buttons and by its link."""

import subprocess
import sys

import pytest

from explorer.lessons import built_in
from explorer.lessons.reader import parse_lesson
from explorer.page.dashboard import Dashboard
from explorer.state.address import write_address
from explorer.style.palette import hue
from explorer.views.controls.view import ControlsView
from explorer.views.history.view import HistoryView
from explorer.views.lesson.view import LessonView
from solvers import random_tensor
from solvers.formats.compact import encode
from tests.explorer.visitor import Visitor
from tests.loop import run


def states_after(*moves, lesson=None):
    """The address after each move: a stop's number, a link, or a change of the state."""

    async def walk():
        dashboard, addresses = Dashboard(lesson=lesson), []
        views = {type(view): view for view in dashboard.views}
        for move in moves:
            if isinstance(move, int):
                await views[LessonView].on_visit({"stop": move})
            elif isinstance(move, str):
                await views[HistoryView].on_hello({"address": move, "pixels": 0})
            else:
                await views[ControlsView].choose(move)
            dashboard.jobs.cancel()
            addresses.append(write_address(dashboard.state)[0])
        return addresses

    return run(walk())


def test_a_stop_is_the_same_by_its_link_from_either_side_and_after_a_reload():
    numbers = range(1, len(built_in().stops) + 1)
    linked = [states_after(f"?lesson={number}")[0] for number in numbers]
    assert len(set(linked)) == len(numbers)
    assert states_after(*numbers) == linked
    assert states_after(*reversed(numbers)) == linked[::-1]
    assert [states_after(f"?{address}")[0] for address in linked] == linked


def test_a_stop_undoes_the_student_s_changes_but_keeps_the_theme():
    wandering = {"tensor": "motzkin", "tolerance": 1e-4, "tab": "map", "theme": "dark"}
    first, _, again = states_after(3, wandering, 3)
    assert again == f"{first}&theme=dark"


def test_a_stop_s_entries_do_not_take_the_name_of_the_student_s_file():
    lesson = parse_lesson(f"stop: A\nset: entries = {encode(random_tensor(3, seed=1))}", "mine.txt")
    uploaded, visited = states_after({"entries": random_tensor(3, seed=2), "title": "upload"}, 1, lesson=lesson)
    assert "title=upload" in uploaded
    assert "title=" not in visited


def test_the_command_reports_a_mistake_in_one_line_before_it_serves(tmp_path):
    (tmp_path / "mine.txt").write_text("stop: A\n\nset: tensor = motskin\n")
    command = [sys.executable, "-m", "explorer", "--no-browser", "--lesson", tmp_path / "mine.txt"]
    ended = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120, check=False)
    assert (ended.returncode, ended.stdout, ended.stderr.count("\n")) == (2, "", 1)
    assert "“mine.txt”, line 3: There is no tensor “motskin”" in ended.stderr


def visit(*steps, address="?"):
    """The colours, the address and the state after a new visitor has made these requests."""

    async def walk():
        visitor = Visitor(Dashboard())
        await visitor.say("hello", address=address, pixels=0)
        for kind, content in steps:
            await visitor.say(kind, **content)
        return visitor.heard("legend")[-1]["colours"], visitor.heard("query")[-1], visitor.dashboard.state

    return run(walk())


def test_a_stop_has_the_same_colours_by_next_as_by_its_link():
    colours, query, _ = visit(("visit", {"stop": 11}), ("visit", {"stop": 12}))
    assert colours == visit(address="?lesson=12")[0] == [hue(slot) for slot in range(4)]
    assert "colours" not in query


def test_a_link_holds_the_colours_that_pairs_came_to_have():
    colours, query, _ = visit(*(("set", {"values": {"omega": omega}}) for omega in ("0.1", "0.12", "1/8")))
    assert colours != visit(address="?omega=1/8")[0]
    assert visit(address=f"?{query}")[:2] == (colours, query)
    assert "colours" not in visit(("set", {"values": {"tensor": "matrix"}}), address=f"?{query}")[1]


def test_colours_that_a_link_leaves_out_are_the_first_that_are_free():
    assert visit(address="?tensor=matrix&colours=1")[0] == [hue(1), hue(0), hue(2)]


@pytest.mark.parametrize("arrival", ["by a button", "by its link", "by a full address"])
def test_another_tensor_leaves_a_stop_s_settings_behind_just_once(arrival):
    steps = [("visit", {"stop": 14})] * (arrival == "by a button")
    address = {"by its link": "?lesson=14", "by a full address": f"?{states_after(14)[0]}"}.get(arrival, "?")
    steps += [("set", {"values": {"tolerance": "1e-6"}}), ("set", {"values": {"tensor": "matrix"}})]
    assert visit(*steps, address=address)[1] == "tensor=matrix&tolerance=1e-06&lesson=14"
    steps += [("set", {"values": {"ncm": "damped-ncm"}}), ("set", {"values": {"tensor": "kolda-mayo"}})]
    assert visit(*steps, address=address)[2].ncm == "damped-ncm"


def test_course_names_a_built_in_lesson_and_any_other_value_is_left_alone():
    own = parse_lesson("stop: Mine\nset: tensor = motzkin", "mine.txt")
    last = len(built_in("first-look").stops)
    moves = ("?lesson=1&course=math101", f"?course=first-look&lesson={last}", "?course=tour&lesson=3")
    mine, first_look, tour = states_after(*moves, lesson=own)
    assert mine == "tensor=motzkin&course=math101&lesson=1"
    assert first_look.startswith("tensor=hidden-causes")
    assert tour.startswith("tensor=kofidis-regalia")
    assert states_after("?course=first-look", 2)[1].endswith("course=first-look&lesson=2")
