"""Reading lesson files."""

from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from explorer.lessons import read_lesson
from explorer.lessons.lesson import Control, Lesson, Phrase, Stop
from explorer.lessons.reader import MAX_LESSON_BYTES, MAX_STOPS, parse_lesson
from solvers import InputError, InputWarning

ROOT = Path(__file__).parents[3]
SILENT = pytest.mark.filterwarnings("error::solvers.InputWarning")

# Teachers have files like this one. Never edit it, nor what it reads as.
VERSION_1 = """\
# A comment.
format: 1
lesson: Folds

stop: Before the fold
set: tensor = t-omega & omega = 1/9
set: start = 1, 2, 3
One paragraph,
# not this,
on two lines.

Note: a second one.
formula: μ = x³ + ω
https://example.org/?a=1 is text.
try: Drag ω
  to the right.
question: How many?
answer: Seven.

A last paragraph.

STOP : Linked
link: http://localhost:5006/?polynomial=x%5E3+y%5E3+z%5E3&theme=dark&lesson=4&utm_source=mail#view=10,20,2
"""
VERSION_1_READ = Lesson(
    "Folds",
    [
        Stop(
            "Before the fold",
            {"tensor": "t-omega", "omega": Fraction(1, 9), "start": "1, 2, 3"},
            [
                (False, "One paragraph, on two lines."),
                (False, "Note: a second one."),
                (True, "μ = x³ + ω"),
                (False, "https://example.org/?a=1 is text."),
                (False, "A last paragraph."),
            ],
            {"try": "Drag ω to the right.", "question": "How many?", "answer": "Seven."},
        ),
        Stop("Linked", {"polynomial": "x^3+y^3+z^3", "view": (10, 20, 2)}),
    ],
)

# Nor this one.
VERSION_2 = """\
format: 2
lesson: Shifts

stop: Words that point
set: tensor = kofidis-regalia & panels = table & colours = 2, 0, 1
See [this
saddle](pair = 0.6, 0.4, 0.7) and *[the saddles](kind = saddle)*, not T[x](y).
formula: α = [2](shift = 2)
control: shift
try: Press [(x + y)⁴ + z⁴](polynomial = (x + y)^4 + z^4 & tab = map), or
  [look closely](pair = 1, 0, 0 & tab = inspector).
live-try: Press [2](shift = 2).

stop: No Try in the file
control: omega from -1/2 to 1
try: Drag a marker.
Live-Try:
"""
VERSION_2_READ = Lesson(
    "Shifts",
    [
        Stop(
            "Words that point",
            {"tensor": "kofidis-regalia", "panels": ("table",), "colours": (2, 0, 1)},
            [
                (
                    False,
                    "See [this saddle](pair = 0.6, 0.4, 0.7) and *[the saddles](kind = saddle)*, not T[x](y).",
                ),
                (True, "α = [2](shift = 2)"),
            ],
            {
                "try": "Press [(x + y)⁴ + z⁴](polynomial = (x + y)^4 + z^4 & tab = map), or "
                "[look closely](pair = 1, 0, 0 & tab = inspector).",
                "live-try": "Press [2](shift = 2).",
            },
            {
                "[this saddle](pair = 0.6, 0.4, 0.7)": Phrase("this saddle", pair=(0.6, 0.4, 0.7)),
                "[the saddles](kind = saddle)": Phrase("the saddles", kind="saddle"),
                "[2](shift = 2)": Phrase("2", settings={"shift": "2"}),
                "[(x + y)⁴ + z⁴](polynomial = (x + y)^4 + z^4 & tab = map)": Phrase(
                    "(x + y)⁴ + z⁴", settings={"polynomial": "(x + y)^4 + z^4", "tab": "map"}
                ),
                "[look closely](pair = 1, 0, 0 & tab = inspector)": Phrase(
                    "look closely", pair=(1, 0, 0), settings={"pair": "1, 0, 0", "tab": "inspector"}
                ),
            },
            Control("shift"),
        ),
        Stop(
            "No Try in the file",
            parts={"try": "Drag a marker.", "live-try": ""},
            control=Control("omega", (-0.5, 1)),
        ),
    ],
)


@pytest.fixture
def read(tmp_path):
    def from_bytes(data):
        (tmp_path / "mine.txt").write_bytes(data)
        return read_lesson(tmp_path / "mine.txt")

    return from_bytes


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", " \t\n"])
@SILENT
def test_each_version_reads_the_same_however_an_editor_saves_it(read, encoding, ending):
    assert read(VERSION_1.replace("\n", ending).encode(encoding)) == VERSION_1_READ
    assert read(VERSION_2.replace("\n", ending).encode(encoding)) == VERSION_2_READ


def test_a_text_is_cut_at_its_phrases():
    stop = VERSION_2_READ.stop(1)
    assert stop.pieces(stop.parts["live-try"]) == ["Press ", Phrase("2", settings={"shift": "2"}), "."]
    assert stop.plain(stop.blocks[0][1]) == "See this saddle and *the saddles*, not T[x](y)."


@SILENT
def test_in_version_1_words_do_not_point():
    text = "stop: A\nSee [the saddles](kind = saddle)."
    as_written = [Stop("A", blocks=[(False, "See [the saddles](kind = saddle).")])]
    assert parse_lesson(f"format: 1\n{text}", "mine.txt").stops == as_written
    with pytest.warns(InputWarning, match="line 2: Words that point need “format: 2”"):
        assert parse_lesson(text, "mine.txt").stops == as_written


# Lines that version 1 takes for prose or a comment. Each begins with "!", and what it looks like follows.
SLIPS = [
    *((f"Text.\n\n!{line}\nMore.", "“stop:”") for line in ("Stop 2: B", "STOP 2 : B", "Stop 2", "Stop 2. B")),
    *((f"Text.\n\n!{line}\nMore.", "“stop:”") for line in ("## stop: B", "# Stop 2: B", "**Stop:** B")),
    *((f"Text.\n\n!{line}\nMore.", "“stop:”") for line in ("2. stop: B", "Sotp: B", "stop; B")),
    ("Text.\n!## stop: B\n# A comment.\nset: tab = map", "“stop:”"),
    ("!Question 1: Why?", "“question:”"),
    ("!### Question: Why?\nBecause.", "“question:”"),
    ("!Q: Why?\n!A: Because.", "“(question|answer):”"),
    ("!Try this: Drag it.", "“try:”"),
    ("!- try: Drag it.", "“try:”"),
    ("try: Drag it.\n!live try: Turn it.", "“live-try:”"),
    ("!set tensor = motzkin", "“set:”"),
    *(
        (f"set: polynomial = x^4 + y^4\n!{line}", "the rest of the “set:”")
        for line in ("+ z^4", "− 3xyz²", "K = 2")
    ),
    *(
        (f"set: tab = map\n# A comment.\n!{line}", "the rest of the “set:”")
        for line in ("tensor = motzkin", "& only = 1")
    ),
    ("link: http://localhost/?tab=map\n!&start=1,2,3", "the rest of the “link:”"),
]


@pytest.mark.parametrize(("text", "likeness"), SLIPS)
def test_a_likely_slip_gets_a_warning_in_version_1_and_is_refused_in_version_2(text, likeness):
    lines = ["stop: A", *text.split("\n")]
    faulty = [number for number, line in enumerate(lines, 1) if line.startswith("!")]
    clean = "\n".join(line.removeprefix("!") for line in lines)
    with pytest.warns(InputWarning, match=f"looks like {likeness}") as given:
        (stop,) = parse_lesson(clean, "mine.txt").stops
    assert [str(each.message).split(":")[0] for each in given] == [f"“mine.txt”, line {n}" for n in faulty]
    kept = " ".join([*(words for _, words in stop.blocks), *stop.parts.values()])
    assert all(lines[n - 1][1:] in kept or lines[n - 1][1] == "#" for n in faulty)
    with pytest.raises(InputError, match=f"line {faulty[0] + 1}: .* looks like {likeness}"):
        parse_lesson(f"format: 2\n{clean}", "mine.txt")


@pytest.mark.parametrize("line", ["live-try: Turn it.", "Control: shift"])
def test_a_keyword_of_version_2_in_version_1_is_prose_with_a_warning(line):
    with pytest.warns(InputWarning, match="line 2: .* needs “format: 2”"):
        assert parse_lesson(f"stop: A\n{line}", "mine.txt").stops[0].blocks == [(False, line)]


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize(
    "text",
    [
        "A: the Jacobian.",
        "Step 1: multiply. Note: it grows.",
        "Stop 2 showed this: it cycles.",
        "Set x = 0, and try again.",
        "# set: tensor = motzkin\nText.",
        "# stop: Switched off\n# Its text.\n\nText.",
        "## Stop 2: a reminder\n\nstop: B",
        "# stop: The old title\nText.",
        "set: tab = map\n- a list of things",
        "set: tab = map\n*Saddles* have 2 slopes.",
        "set: tab = map\n\nμ = x³",
    ],
)
@SILENT
def test_ordinary_prose_and_comments_pass_in_silence(version, text):
    assert parse_lesson(f"format: {version}\nstop: A\n{text}", "mine.txt").stops[0].title == "A"


def test_no_break_spaces_around_keywords_and_settings_are_spaces():
    lesson = parse_lesson("\xa0stop\xa0:\xa0One\nset:\xa0Tensor\xa0=\xa0motzkin\xa0\n\xa0\nText", "mine.txt")
    assert lesson.stops == [Stop("One", {"tensor": "motzkin"}, [(False, "Text")])]


# The line at fault begins with "!".
MISTAKES = [
    ("!", "has no stops"),
    ("!format: 3\nstop: A", "reads formats 1 and 2, not “3”"),
    ("format: 1\n!format: 2\nstop: A", "An earlier line says “format: 1”"),
    ("stop: A\n!control: shift", "needs “format: 2”"),
    ("!Hello\nstop: A", "before the first stop"),
    ("!set: tensor = motzkin\nstop: A", "before the first stop"),
    ("!try: this\nstop: A", "before the first stop"),
    ("stop: A\n!stop:", "“stop:” has no text"),
    ("stop: A\n!formula:\nx = 1", "“formula:” has no text"),
    ("stop: A\n!try:\n\nText", "“try:” has no text"),
    ("stop: A\n!anwser: B", "Did you mean “answer”?"),
    ("stop: A\nText\n!Qestion: B", "Did you mean “question”?"),
    ("stop: A\n!picture: B", "Choose from format, lesson, stop"),
    ("stop: A\ntry: B\n!try: C", "already has “try:”"),
    ("stop: A\n!question: B\nmore\nstop: C\nanswer: D", "question has no “answer:”"),
    ("stop: A\n!answer: B\n\n", "answer has no “question:”"),
    ("stop: A\n!set: motzkin", "needs a name and a value"),
    ("stop: A\n!set: tab = map & tenzor = motzkin", "Did you mean “tensor”?"),
    ("stop: A\n!set: theme = dark", "cannot set “theme”"),
    ("stop: A\n!set: tensor = /etc/hostname", "There is no tensor"),
    ("stop: A\n!set: omega = 1/0", "ω"),
    ("stop: A\n!set: tensor = random & order = 13", "from 2 to 12"),
    ("stop: A\n!set: seed = 3\nset: tab = map", "It needs “tensor = random”"),
    ("stop: A\n!set: polynomial = xyz\nset: tensor = motzkin", "It needs “tensor = polynomial”"),
    ("stop: A\n!set: tensor = polynomial\nText", "no polynomial"),
    ("stop: A\n!set: polynomial = x^3 + y^2\nset: start = 1, 2, 3", "degree"),
    ("stop: A\n!set: polynomial = (x+y+z)^999999\nText", "12"),
    ("stop: A\n!set: start = 1, 2, 3\nset: tensor = quartic-differences\nstop: B", "start"),
    ("stop: A\n!set: start = 0, 0, 0\nset: tab = map", "zero"),
    ("stop: A\n!set: pair = 1, 2\nText", "inspected eigenvector"),
    ("stop: A\n!set: view = 10, 100, 1\nset: tab = map", "latitude"),
    ("stop: A\n!set: along = x^4\nset: tab = map", "order"),
    ("stop: A\n!set: omega = 1\nset: tensor = quartic-differences", "dimension 3"),
    ("stop: A\n!link: http://localhost:5006/?lesson=3", "sets nothing"),
    ("stop: A\n!link: http://localhost:5006/?tab=nowhere", "There is no tab"),
]
MISTAKES += [
    (f"format: 2\nstop: A\n{text}", problem)
    for text, problem in [
        ("Text\n# A comment.\n!and [these](kind = sadle)\nmore", "Did you mean “saddle”?"),
        ("try: Press\n![this](shfit = 2).", "Did you mean “shift”?"),
        ("![this](shift 2)", "needs a name and a value"),
        ("![this](shift = much)", "shift"),
        ("![this](pair = 1, 2)", "inspected eigenvector"),
        ("![this](seed = 2)", "It needs “tensor = random”"),
        ("![this](theme = dark)", "cannot set “theme”"),
        ("![this](polynomial = (x + y)^3\nmore", "never closed"),
        ("![ ](shift = 2)", "has no words"),
        ("!stop: [B](kind = saddle)", "A title cannot"),
        ("!" + " ".join(f"[{step}](step = {step})" for step in range(101)), "limit of 100 phrases"),
        ("!control: shfit", "Did you mean “shift”?"),
        ("!control: shift, omega", "takes one name"),
        ("!control: tab from 1 to 2", "not a number"),
        ("!control: shift from 2 to 1", "smaller number"),
        ("!control: radius from 0.1 to 7", "from 1e-06 to 1"),
        ("!control: rank", "It needs “tensor = random”"),
        ("control: shift\n!control: omega", "already has “control:”"),
        ("live-try:\n!live-try: B", "already has “live-try:”"),
        ("Text\n!Controls: shift", "Did you mean “control”?"),
        ("!set: panels = tabel", "There is no panel"),
    ]
]


@pytest.mark.parametrize(("text", "problem"), MISTAKES)
def test_a_mistake_is_reported_with_its_line(text, problem):
    text = "# Comments and blank lines count too.\r\n\r\n" + text
    line = text[: text.index("!")].count("\n") + 1
    with pytest.raises(InputError) as refusal:
        parse_lesson(text.replace("!", ""), "mine.txt")
    assert str(refusal.value).startswith(f"“mine.txt”, line {line}: ")
    assert problem in str(refusal.value)


@pytest.mark.parametrize(
    ("data", "problem"),
    [
        ("stop: A\r\n\r\nété".encode("cp1252"), "line 3: This is in an old encoding"),
        (b"PK\x03\x04\x14\x00\x06\x00word/document.xml", "not plain text"),
        (b"{\\rtf1\\ansi stop: A}", "not plain text"),
        (b"stop: A\n" + b"a" * MAX_LESSON_BYTES, "limit of 2 MB"),
        (b"stop: A\n" * (MAX_STOPS + 1), f"line {MAX_STOPS + 1}: The lesson is past the limit of 1,000 stops"),
    ],
    ids=["code page", "Word", "rich text", "too long", "too many stops"],
)
def test_a_file_that_cannot_be_a_lesson_is_refused_for_its_reason(read, data, problem):
    with pytest.raises(InputError, match=problem):
        read(data)


def test_a_missing_file_and_a_missing_stop_are_refused(tmp_path):
    with pytest.raises(InputError, match="Cannot read the lesson"):
        read_lesson(tmp_path / "absent.txt")
    for number in (0, 3):
        with pytest.raises(InputError, match="Choose one from 1 to 2"):
            VERSION_1_READ.stop(number)


LINES = [
    *VERSION_1.splitlines(),
    *VERSION_2.splitlines(),
    *(line.lstrip("!") for text, _ in MISTAKES for line in text.splitlines()),
]


@pytest.mark.filterwarnings("ignore::solvers.InputWarning")
@settings(derandomize=True, deadline=None, max_examples=150)
@given(st.lists(st.sampled_from(LINES) | st.text(sorted("set:=&#*?%,1x\0\xa0μ "), max_size=12), max_size=8))
def test_any_jumble_of_lines_is_a_lesson_or_a_mistake_with_a_line(lines):
    try:
        outcome = parse_lesson("\n".join(["stop: A", *lines]), "mine.txt").stops[0].title
    except InputError as error:
        outcome = str(error)
    assert outcome == "A" or outcome.startswith("“mine.txt”, line ")


def test_the_manual_s_example_is_a_lesson():
    example = (ROOT / "docs" / "lessons.md").read_text(encoding="utf-8").split("```text\n")[1].split("```")[0]
    assert example in (ROOT / "assets" / "lesson.txt").read_text(encoding="utf-8")
    assert parse_lesson(example, "example").stops[0].parts.keys() == {"try", "question", "answer"}
