"""A lesson's keywords, and the lines that were probably meant as one but would be read as prose or a comment.

Format 1 has always taken such lines as they stand, so there they get a warning. Format 2 refuses them.
"""

import re
from collections.abc import Iterator, Sequence

from explorer.lessons.lesson import SETTABLE
from solvers.basics.errors import quoted

PARTS = ("try", "question", "answer")
_FIRST_KEYWORDS = ("format", "lesson", "stop", "set", "link", "formula", *PARTS)
KEYWORDS = {1: _FIRST_KEYWORDS, 2: (*_FIRST_KEYWORDS, "live-try", "control")}

_KEYED = re.compile(r"([A-Za-z-]+)\s*[:：](?!//)\s*(.*)")
_NAME = "|".join(SETTABLE)
# What else a writer may put for a keyword: a short form, or the word with two letters swapped.
_SPELLINGS = {"q": "question", "a": "answer", "ans": "answer", "livetry": "live-try"} | {
    word[:place] + word[place : place + 2][::-1] + word[place + 2 :]: word
    for word in KEYWORDS[2]
    for place in range(len(word))
}
_DRESSED_KEYWORD = re.compile(
    r"""[\s#*_>•-]*+ (?:\d+[.)]\s*)? [*_]*          # ## stop:    - try:    3. stop:    **Question:**
        (?P<word> live[\s_–-]*try | [a-z]+ )
        (?: \s*+ \#?\d+[a-z]? | \s+ (?:this|it) )?   # Stop 2:    Q1:    Try this:
        [*_\s]* [:：] (?!//) \s* (?P<rest>.*)""",
    re.VERBOSE | re.IGNORECASE,
)
_WITHOUT_COLON = re.compile(
    rf"""(?P<word> set (?= \s+ (?:{_NAME}) \s* = )              # set tensor = motzkin
                 | stop (?= \s* \d+ \s* (?:$|[.)–—-]\s) )       # Stop 2    Stop 2. Saddles
                 | (?:{"|".join(_FIRST_KEYWORDS)}) (?= \s* [;=] ) )   # stop; Saddles    format = 2""",
    re.VERBOSE,
)
_SETTING = re.compile(rf"&|(?:{_NAME})\s*=", re.IGNORECASE)
# Three letters that are no product of coordinates.
_WORD = re.compile(r"(?![xyzw]{3})[^\W\d_²³⁴⁵⁶⁷⁸⁹]{3}")


def keyword_of(line: str, version: int) -> tuple[str, str] | None:
    """The keyword that begins this line, and the text after its colon."""
    keyed = _KEYED.fullmatch(line)
    if keyed and keyed[1].lower() in KEYWORDS[version]:
        return keyed[1].lower(), keyed[2]
    return None


def find_slips(lines: Sequence[str], version: int) -> Iterator[tuple[int, str]]:
    """The number of each such line, with what it looks like and how to write that. `lines` are stripped."""
    previous, asked = None, False
    for place, line in enumerate(lines):
        keyword = (keyword_of(line, version) or (None,))[0]
        meant = None if keyword else _meant_keyword(line, asked)
        if line.startswith("#"):
            meant = meant if meant and _is_heading(lines, place, meant, previous) else None
        elif not keyword and not meant and previous in ("set", "link") and _continues_a_setting(line):
            yield (
                place + 1,
                (
                    f"{quoted(line)} looks like the rest of the “{previous}:” above, which ends with its line. "
                    "Join the two, or put a blank line between them if this is prose."
                ),
            )
        if meant:
            yield place + 1, f"{quoted(line)} looks like “{meant}:”. {_advice(line, meant, version)}"
        if not line.startswith("#"):
            previous = keyword
        asked = {"question": True, "answer": False, "stop": False}.get(keyword or meant or "", asked)


def _meant_keyword(line: str, asked: bool) -> str | None:
    """`asked` says whether a question waits for its answer. Elsewhere, “A:” may well begin prose."""
    bare = line.lstrip("#*_ ")
    if plain := _WITHOUT_COLON.match(re.sub("^Stop", "stop", bare)):
        return plain["word"]
    if not (dressed := _DRESSED_KEYWORD.fullmatch(line)):
        return None
    word = re.sub(r"[\W_]", "", dressed["word"].lower())
    meant = _SPELLINGS.get(word)
    if (word == "a" and not asked) or (meant == "control" and not re.match(rf"(?:{_NAME})\b", dressed["rest"])):
        return None
    return meant


def _is_heading(lines: Sequence[str], place: int, meant: str, previous: str | None) -> bool:
    """Whether a comment is a Markdown heading. One line that is switched off, or a whole block, is not."""
    hashes = "#" * (len(lines[place]) - len(lines[place].lstrip("#")))
    if hashes == "#" and (meant != "stop" or previous == "stop"):
        return False
    later = (lines[after] for after in range(place + 1, len(lines)))
    following = next((line for line in later if line.startswith(hashes) or line[:1] not in ("", "#")), None)
    if following is None or following.startswith(hashes):
        return False
    return (keyword_of(following, 1) or (None,))[0] != meant


def _continues_a_setting(line: str) -> bool:
    if _SETTING.match(line) or line.startswith("+"):
        return True
    return not _WORD.search(line.replace("sqrt", "")) and bool(
        re.search(r"[\d²³⁴⁵⁶⁷⁸⁹^=]|^[-−–*(]\s*[xyzw]", line)
    )


def _advice(line: str, meant: str, version: int) -> str:
    if meant not in KEYWORDS[version]:
        return "That needs “format: 2” at the top of the file."
    kind = "a comment" if line.startswith("#") else "prose"
    return f"Begin the line with just that, or reword it if it is {kind}."
