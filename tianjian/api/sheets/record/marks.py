"""The hidden marks that tie a record workbook's cells to paths, wherever people move the rows.

Column A is hidden. In it, each row that the workbook was made with says what it is::

    #tianjian/1/<standard>     the sheet's title: the format's version, and the standard
    #keys/<block>              a hidden row that says what each column of a block holds
    #lanes                     headings whose numbers stand for {lane} in the paths below them
    #body                      a block's last heading: rows that people insert below it are the block's too
    #row/<block>/<key>...      a row of readings, with the keys that it was made for
    #                          words only

A cell of a #keys row is a path with {0}, {1}... for a row's keys, or `CAPTION`, or says that the column
shows a key: "numbered 0", "named 0" or "open 0". A number that is shown counts for more than the hidden one,
so that what is imported is what people see.
"""

from dataclasses import dataclass, field

from tianjian.api.sheets.xlsx_styles import Style
from tianjian.standards.layout import Field

VERSION = "1"
TITLE = "#tianjian"
KEYS = "#keys"
LANES = "#lanes"
BODY = "#body"
ROW = "#row"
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
        return self.mark.startswith(KEYS) or (self.mark == BODY and not self.boxes)


@dataclass(frozen=True)
class Printed:
    """One table's lines, in parts that are each kept on one page."""

    parts: list[list[Line]]
    #: Heads a page on which the table goes on.
    continued: Line


def keys_line(block: int, columns: list[tuple[str, int]]) -> Line:
    """Every column of a merged cell gets its key, because a row that people insert is not merged."""
    return Line(f"{KEYS}/{block}", [Box(key, "guide") for key, span in columns for _ in range(span)])


def row_mark(block: int, keys: tuple[str, ...]) -> str:
    return "/".join((ROW, str(block), *keys))
