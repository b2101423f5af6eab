"""The hidden marks that tie a record workbook's cells to paths, wherever people move the rows.

Column A is hidden. In it, each row that the workbook was made with says what it is::

    #tianjian/1/<standard>/<scope>  the sheet's title, with the format's version
    #keys/<block>                   a hidden row that says what each column of a block holds
    #lanes                          headings whose numbers stand for {lane} in the paths below them
    #body                           a block's last heading: rows inserted below it are the block's too
    #row/<block>/<key>...           a row of readings, with the keys that it was made for
    #menu                           a hidden row of the choices that a long drop-down list offers
    #                               words only

A cell of a #keys row is a path with {0}, {1}... for a row's keys, or `CAPTION`, or says that the column
shows a key: "numbered 0", "open 0" or "named 0 <seal>=<key>...". A key that is shown counts for more than the
hidden one, so that what is imported is what people see.

People also move visible cells without the hidden ones. A seal, the checksum of a text, gives that away:
"#row:<seal>/..." names a text of its own row, and seals after a path name the headings of its column.
"""

import zlib
from dataclasses import dataclass, field

from tianjian.api.sheets.xlsx_styles import Style
from tianjian.standards.layout import Field

VERSION = "1"
TITLE = "#tianjian"
KEYS = "#keys"
LANES = "#lanes"
BODY = "#body"
ROW = "#row"
MENU = "#menu"
WORDS = "#"
CAPTION = "caption"
LANE = "{lane}"


@dataclass(frozen=True)
class Box:
    """One cell as it is seen, which may span several columns."""

    text: str
    style: Style
    span: int = 1
    #: Set for a cell that takes a reading.
    path: str | None = None
    field: Field | None = None


@dataclass(frozen=True, eq=False)
class Line:
    mark: str
    boxes: list[Box] = field(default_factory=list)

    @property
    def hidden(self) -> bool:
        return self.mark.startswith((KEYS, MENU)) or (self.mark == BODY and not self.boxes)


@dataclass(frozen=True)
class Printed:
    """One table's lines, in parts that are each kept on one page."""

    parts: list[list[Line]]
    #: Heads a page on which the table goes on.
    continued: Line


def seal(text: str) -> str:
    return f"{zlib.crc32(''.join(text.split()).encode()):08x}"


def keys_line(block: int, columns: list[tuple[str, int]]) -> Line:
    """Every column of a merged cell gets its key, because a row that people insert is not merged."""
    boxes = [Box(key, "guide") for key, span in columns for _ in range(span)]
    last_path = next(key for key, _ in reversed(columns) if key != CAPTION)
    return Line(f"{KEYS}:{seal(last_path)}/{block}", boxes)


def row_mark(block: int, keys: tuple[str, ...], label: str = "") -> str:
    """With the `label` of a row that shows no key."""
    return "/".join((f"{ROW}:{seal(label)}" if label else ROW, str(block), *keys))


def parse(mark: str) -> tuple[str, str, list[str]]:
    """A mark's kind, its seal if it has one, and what follows."""
    head, *rest = mark.split("/")
    kind, _, sealed = head.partition(":")
    return kind, sealed, rest
