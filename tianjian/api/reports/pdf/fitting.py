"""Keeping any text inside its box. Widths are estimated, in ems, and err on the wide side."""

import re
import unicodedata

#: Where the template may break a line inside a word. `plain` drops it from text, so it is ours alone.
BREAK = "\u200b"
POINT_MM = 25.4 / 72

# Lines break at spaces and beside Chinese characters, but not within a run of anything else.
_UNBROKEN = re.compile(r"[^ \n\u3400-\u9fff]{3,}")
_NEWLINES = re.compile(r"\s*[\r\n\u2028\u2029]\s*")
#: Invisible, but they decide how Arabic and Mongolian letters join.
_JOINERS = re.compile(r"(?<=[\u0600-\u06ff\u1800-\u18af])[\u200c\u200d\u180e]")


def plain(text: str) -> str:
    """Without invisible characters, which could reorder or hide what a reader sees."""
    if text.isprintable():
        return text
    text = _NEWLINES.sub("\n", text)
    joiners = {found.start() for found in _JOINERS.finditer(text)}
    kinds = ((char, "" if n in joiners else unicodedata.category(char)) for n, char in enumerate(text))
    return "".join(" " if kind == "Cc" and char != "\n" else char for char, kind in kinds if kind != "Cf")


def _em(char: str) -> float:
    if char in " .,:;()/-ijlt":
        return 0.36
    if "\u0600" <= char <= "\u0fff":  # From Arabic to Tibetan. A word that is broken up loses its shape.
        return 0 if unicodedata.category(char) == "Mn" else 0.65
    if char in "%&@mwMW" or not char.isascii():
        return 1.06 if char.isascii() else 1
    return 0.8 if char.isupper() else 0.62 if char.isalpha() else 0.58


def ems(text: str) -> float:
    return sum(map(_em, text))


def breakable(text: str, width: float) -> str:
    """Lets a word that is wider than `width` break anywhere."""
    if len(text) + 1 < 0.9 * width:
        return text
    return _UNBROKEN.sub(lambda word: BREAK.join(word[0]) if ems(word[0]) > width else word[0], text)


def lines(text: str, width: float) -> int:
    return sum(1 + int(ems(line) / width) for line in text.split("\n"))


def clipped(text: str, width: float) -> str:
    """One line of at most `width`, for a place that repeats what is given in full elsewhere."""
    line = " ".join(text.split())
    if ems(line) <= width:
        return line
    line = line[: int(3 * width)]
    while ems(line) > width - 1:
        line = line[:-1]
    return line + "…"
