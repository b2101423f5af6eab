"""What a file holds before it is understood: values with their places, and what is wrong with them."""

import re
from dataclasses import dataclass, field
from typing import Literal

from tianjian.errors import TooLarge
from tianjian.text import Text, t

MOST_READINGS = 20_000
#: Follows each letter of a text that is struck through.
STROKE = "\u0336"
ContentKind = Literal[
    "text",
    "exact",
    "number",
    "percent",
    "date",
    "error",
    "uncomputed",
    "rounded",
    "total",
    "hollow",
    "amended",
]
FlawKind = Literal["unreadable", "unknown", "ambiguous", "skipped", "remark"]


@dataclass(frozen=True, slots=True)
class Content:
    """One cell of a spreadsheet or a CSV file, or one value of a JSON file."""

    text: str
    #: exact: text to take letter for letter. uncomputed: a formula that was saved without its result.
    #: rounded: a number with more digits than a spreadsheet keeps. total: a formula that sums up readings.
    #: hollow: a formula over empty cells. amended: text of which a part is struck through.
    kind: ContentKind = "text"
    formula: bool = False
    #: The formula, in A1 notation.
    source: str = ""
    #: Whether all of it is struck through.
    struck: bool = False
    #: What a number's format shows beside it.
    words: str = ""
    #: A date that shows no day, and is the first of its month.
    month: bool = False

    @property
    def standing(self) -> str:
        """The text that is not struck through."""
        return "" if self.struck else re.sub(f".{STROKE}", "", self.text)


EMPTY = Content("")
#: A row's number, and its filled cells by column number. Both count from 1.
Row = tuple[int, dict[int, Content]]


@dataclass(frozen=True, slots=True)
class Beside:
    """Words that people see with a value, and that may give it a unit."""

    text: str
    place: Text
    #: Whether they head or label this very reading, and not its whole table or sheet.
    own: bool = False


@dataclass(frozen=True, slots=True)
class Entry:
    path: str
    content: Content
    place: Text
    #: The unit that the file gives beside the value, if it does.
    unit: str
    beside: tuple[Beside, ...] = ()


@dataclass(frozen=True)
class Flaw:
    """Something to tell about one place in a file.

    unreadable, unknown: the value, or its path, is kept as it stands, and an evaluation reports it.
    ambiguous: the file says two things, so no value is taken, and only an import goes on without it.
    skipped: the cell is left out.
    remark: the value is taken, in a way that the reader should know of.
    """

    kind: FlawKind
    place: Text
    path: str | None
    cause: Text

    @property
    def message(self) -> Text:
        path = clip(self.path or "", 120)
        if not path or path in self.place["en"]:
            return t(f"{self.place['zh']}：{self.cause['zh']}", f"{self.place['en']}: {self.cause['en']}")
        return t(
            f"{self.place['zh']}（{path}）：{self.cause['zh']}",
            f"{self.place['en']} ({path}): {self.cause['en']}",
        )


@dataclass
class Found:
    """Everything that one file's reader found."""

    entries: list[Entry] = field(default_factory=list)
    flaws: list[Flaw] = field(default_factory=list)
    #: Each way in which the file names its standard, with the first place where it does.
    standards: dict[str, Text] = field(default_factory=dict)

    def add(
        self, path: str, content: Content, place: Text, unit: str = "", beside: tuple[Beside, ...] = ()
    ) -> None:
        self.entries.append(Entry(path, content, place, unit, beside))
        self._bound()

    def flag(self, flaw: Flaw) -> None:
        self.flaws.append(flaw)
        self._bound()

    def _bound(self) -> None:
        if len(self.entries) + len(self.flaws) > MOST_READINGS:
            raise TooLarge(
                "too_many_readings",
                t(
                    f"文件中的读数超过 {MOST_READINGS} 个。一个文件只能放一次试验。",
                    f"The file holds more than {MOST_READINGS} readings. A file is for one trial.",
                ),
            )


def clip(text: str, most: int = 40) -> str:
    """A user's text, short enough and plain enough to quote in a message."""
    plain = "".join(letter if letter.isprintable() else " " for letter in text[:most])
    return plain + "…" if len(text) > most else plain
