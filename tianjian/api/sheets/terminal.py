"""Tables for a terminal, in which a Chinese character is two columns wide."""

import re
import unicodedata
from collections.abc import Iterator, Sequence

_GAP = "  "
_NARROWEST = 12
# A Latin word or a number stays on one line where it can; Chinese breaks anywhere.
_PIECE = re.compile(r"[!-~]{1,12}|.", re.DOTALL)


def width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(
        0 if unicodedata.combining(letter) else 2 if unicodedata.east_asian_width(letter) in "WF" else 1
        for letter in text
    )


def plain(text: str) -> str:
    """Users' text must not move the cursor or colour the terminal."""
    return "".join(" " if unicodedata.category(letter) == "Cc" else letter for letter in text)


def _wrap(text: str, most: int) -> list[str]:
    lines = [""]
    for piece in _PIECE.findall(plain(text)):
        if width(lines[-1] + piece) > most:
            lines.append("")
        lines[-1] = (lines[-1] + piece).lstrip()
    return lines


def table(header: Sequence[str], rows: Sequence[Sequence[str]], columns: int) -> Iterator[str]:
    """The table's lines. The widest columns are wrapped until it fits into `columns`."""
    widths = [max(width(plain(cell)) for cell in column) for column in zip(header, *rows, strict=True)]
    while sum(widths) + len(_GAP) * (len(widths) - 1) > columns and max(widths) > _NARROWEST:
        widths[widths.index(max(widths))] -= 1
    for row in (header, ["-" * each for each in widths], *rows):
        wrapped = [_wrap(cell, each) for cell, each in zip(row, widths, strict=True)]
        for line in range(max(map(len, wrapped))):
            parts = (cell[line] if line < len(cell) else "" for cell in wrapped)
            padded = (part + " " * (each - width(part)) for part, each in zip(parts, widths, strict=True))
            yield _GAP.join(padded).rstrip()
