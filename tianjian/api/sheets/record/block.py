"""One grid or form of a record sheet as its hidden row describes it: from a cell to its path."""

import re
import unicodedata
from bisect import bisect_left
from collections import Counter
from itertools import count

from tianjian.api.sheets.entries import Beside, Content
from tianjian.api.sheets.formulas import Area
from tianjian.api.sheets.record import marks
from tianjian.api.sheets.record.renaming import OTHER_THINGS

Keys = tuple[str, ...]
Cells = dict[int, Content]

_MOST_HEADINGS = 40
_SHOWN = re.compile(r"(numbered|named|open) ([0-9])((?: \w+=\S+)*)")
_SLOT = re.compile(r"\{([0-9]|lane)\}")
_ORDINAL = re.compile(r"(?:[^0-9]*[^0-9.-])?0*([0-9]{1,6})(?:\.0*)?([^0-9]{0,6})")
_NO_ORDINAL = re.compile(rf" ?[号#]? ?(?:{OTHER_THINGS.pattern}|[年月日]|[cm]?m\b|[厘毫]?米)")


def _ordinal(content: Content) -> str | None:
    """The number in "12", "行程 2 回程" or "第3点", but not in "3号地", "5月" or "10 cm"."""
    match = _ORDINAL.fullmatch(unicodedata.normalize("NFKC", content.text[:60]))
    plain = content.kind in ("text", "number") and not content.struck
    return match[1] if match and plain and not _NO_ORDINAL.match(match[2]) else None


class Block:
    def __init__(self, hidden: Cells) -> None:
        #: By column: a path with slots.
        self.paths: dict[int, str] = {}
        #: By column: the kind of axis whose key it shows, and which of a row's keys that is.
        self.shown: dict[int, tuple[str, int]] = {}
        self.captions: set[int] = set()
        #: The keys that rows were made for.
        self.made: set[Keys] = set()
        #: By column: the words above it.
        self.above: dict[int, list[Beside]] = {}
        #: The numbers of its rows, in order.
        self.rows: list[int] = []
        self._headings: dict[int, list[str]] = {}
        self._lanes: dict[int, str | None] = {}
        #: The key that each label of a named axis stands for, by the label's seal.
        self._names: dict[str, str] = {}
        self._seen: set[Keys] = set()
        self._last: Keys = ()
        for column, content in hidden.items():
            if match := _SHOWN.fullmatch(content.text):
                self.shown[column] = match[1], int(match[2])
                self._names.update(re.findall(r"(\w+)=(\S+)", match[3]))
            elif content.text == marks.CAPTION:
                self.captions.add(column)
            else:
                self.paths[column], *self._headings[column] = content.text.split(" ")

    def name_lanes(self, row: Cells) -> None:
        lane = None
        for column in self.paths:
            lane = self._lanes[column] = _ordinal(row[column]) if column in row else lane

    def head(self, words: dict[int, Beside], *, merged: bool) -> None:
        """Notes a row of headings. A `merged` one stands over the columns to its right as well."""
        last = None
        for column in self.paths:
            last = words.get(column, last if merged else None)
            if last and len(above := self.above.setdefault(column, [])) < _MOST_HEADINGS:
                above.append(last)

    def drawn_on(self, area: Area) -> Counter[str]:
        """How many of a grid's cells lie in the area, by their field's key."""
        rows = bisect_left(self.rows, area.rows.stop) - bisect_left(self.rows, area.rows.start)
        keys = (self.field(column) for column in self.paths if rows and column in area.columns)
        return Counter({key: rows * columns for key, columns in Counter(keys).items() if "{" not in key})

    def field(self, column: int) -> str:
        return self.paths[column].rpartition("/")[2]

    def misplaced(self, headings: Cells) -> int | None:
        """The first column that stands under the heading of another."""
        known = {seal for seals in self._headings.values() for seal in seals}
        for column, content in headings.items():
            seal = marks.seal(content.text)
            if seal in known and seal not in self._headings.get(column, ()):
                return column
        return None

    def keys(self, made: Keys | None, row: Cells) -> Keys | None:
        """A row's keys, or None if it is no row of readings, such as a mean that somebody has added."""
        if not self.shown:
            return made
        kinds = {slot: kind for kind, slot in self.shown.values()}
        labels = {slot: row[column] for column, (_, slot) in reversed(self.shown.items()) if column in row}
        keys = dict(enumerate(made or self._last[:-1]))
        for slot, label in labels.items():
            key = self._names.get(marks.seal(label.text)) if kinds[slot] == "named" else _ordinal(label)
            if key is None or label.struck:
                return None
            if kinds[slot] != "open":
                keys[slot] = key
        last = len(kinds) - 1
        if kinds.get(last) == "open" and all(slot in keys for slot in range(last)):
            if not made and last not in labels and any(content.formula for content in row.values()):
                return None
            keys[last] = self._open_id(tuple(keys[slot] for slot in range(last)), keys.get(last))
        if set(keys) != set(range(len(kinds))):
            return None
        self._last = tuple(keys[slot] for slot in range(len(kinds)))
        self._seen.add(self._last)
        return self._last

    def _open_id(self, above: Keys, made: str | None) -> str:
        """An inserted or copied row is named after the one above, so a second import finds it again."""
        if made is not None and (*above, made) not in self._seen:
            return made
        stem, _, nth = self._last[-1].partition("+") if self._last else ("0", "", "")
        first = int(nth) + 1 if re.fullmatch("[0-9]{1,6}", nth) else 1
        ids = (f"{stem}+{number}" for number in count(first))
        return next(id for id in ids if (*above, id) not in self._seen and (*above, id) not in self.made)

    def path(self, column: int, keys: Keys) -> str | None:
        slots = {str(slot): key for slot, key in enumerate(keys)} | {"lane": self._lanes.get(column)}
        if not all(slots.get(name) for name in _SLOT.findall(self.paths[column])):
            return None
        return _SLOT.sub(lambda match: slots[match[1]] or "", self.paths[column])
