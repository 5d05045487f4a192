"""From bytes to plain text, whichever program saved them and whoever typed them."""

import codecs
import re
from collections.abc import Iterator

from solvers.basics.errors import InputError

# UTF-32's little-endian mark begins with UTF-16's, so it must be tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LOOKALIKES = {
    "\n": "\x85\u2028\u2029",
    "-": "−–—‐‑‒﹣－",
    " ": "\xa0\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u205f\u3000",
    '"': "“”„",
    "'": "‘’",
    "/": "⁄∕",
    "^": "ˆ＾",
    "|": "│┃┆",
    "π": "𝜋",
    "": "\ufeff\u200b\u200e\u200f\u2060\u2061\u2062",
    **dict(zip("xyzμ", ("𝑥", "𝑦", "𝑧", "µ𝜇"), strict=True)),
    **{plain: chr(ord(plain) + 0xFEE0) for plain in "0123456789+.,;:=()"},
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")
_BLOCK = 1 << 20

SUBSCRIPTS, SUPERSCRIPTS = "₀₁₂₃₄₅₆₇₈₉", "⁰¹²³⁴⁵⁶⁷⁸⁹"
TO_DIGITS = str.maketrans(SUBSCRIPTS + SUPERSCRIPTS + "⁻⁺", "0123456789" * 2 + "-+")


def decode(data: bytes) -> str | None:
    """The text that the bytes hold, or None if they are not text."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    head = data[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if encoding is None and max(even, odd) > len(head) // 4 > 4 * min(even, odd):
        encoding = "utf-16-be" if even > odd else "utf-16-le"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise InputError("The file's Unicode text is truncated or damaged. Save it again.") from None
        # Digits are the same in every code page, and a wrongly guessed sign is refused as no number.
        text = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
    text = text.removesuffix("\x1a")
    return None if _CONTROL.search(text, 0, _BLOCK) else text


def tidy(text: str) -> str:
    """The text with one kind of line end, and with typographic signs and spaces made plain."""
    for ending in ("\r\n", "\r", "\f", "\v"):
        if ending[0] in text:
            text = text.replace(ending, "\n")
    if not text.isascii():
        text = text.removeprefix("\ufeff")
    if not text.isascii():
        for plain, lookalikes in _LOOKALIKES.items():
            for lookalike in lookalikes:
                text = text.replace(lookalike, plain)
    return text


def blocks(text: str, start: int = 0, boundary: re.Pattern[str] = re.compile("\n")) -> Iterator[str]:
    """The text in pieces that end at a boundary, so that a large file is never split all at once."""
    while start < len(text):
        found = boundary.search(text, start + _BLOCK)
        end = found.end() if found else len(text)
        yield text[start:end]
        start = end


def numbered_lines(text: str, first: int = 1) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, each with its number."""
    for block in blocks(text):
        if not block.isspace():
            for number, line in enumerate(block.split("\n"), first):
                if stripped := line.rstrip():
                    yield number, stripped
        first += block.count("\n")
