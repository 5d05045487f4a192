"""Lessons: plain text files, in which each stop sets the dashboard's state and says what to look at."""

from functools import cache
from pathlib import Path

from explorer.lessons.lesson import Lesson, Stop
from explorer.lessons.reader import read_lesson

__all__ = ["COURSES", "Lesson", "Stop", "built_in", "lesson_for", "read_lesson"]

# The built-in lessons, by their names in the address. Each is a file here.
COURSES = ("first-look", "tour")


def built_in(course: str = "tour") -> Lesson:
    return _read_once(course)


@cache
def _read_once(course: str) -> Lesson:
    return read_lesson(Path(__file__).with_name(f"{course}.txt"))


def lesson_for(course: str, usual: Lesson) -> Lesson:
    """The built-in lesson of that name, if there is one."""
    return built_in(course) if course in COURSES else usual
