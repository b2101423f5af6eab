"""Reads one sheet of a record workbook by its hidden marks. It needs no layout, so old ones stay good."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count

from tianjian.api.sheets import listing
from tianjian.api.sheets.entries import EMPTY, Content, Flaw, FlawKind, Found, Row, clip
from tianjian.api.sheets.escaping import NO_VALUE, NUMBER
from tianjian.api.sheets.record import marks
from tianjian.api.sheets.xlsx_cells import place
from tianjian.errors import Unreadable
from tianjian.text import Text, t

_SHOWN = re.compile(r"(numbered|named|open) ([0-9])")
_SLOT = re.compile(r"\{([0-9]|lane)\}")
_ORDINAL = re.compile(r"(?:.*[^0-9.-])?0*([0-9]{1,6})(?:\.0*)?[^0-9]{0,3}", re.DOTALL)

_OUTSIDE = t("不在任何表格的格子里", "is outside the tables")
_UNNUMBERED = t("所在的行或列没有序号", "is in a row or a column that has no number")
_UNKEYED = t(
    "所在表格的隐藏行已被删除。请把读数抄到新的空白记录表中",
    "is in a table whose hidden row has been deleted. Copy the readings into a new blank workbook",
)


def _ordinal(content: Content) -> str | None:
    """The number in "12", "行程 2" or "第3点"."""
    match = _ORDINAL.fullmatch(unicodedata.normalize("NFKC", content.text[:60]))
    return match[1] if match and content.kind in ("text", "number") else None


@dataclass
class _Block:
    #: By column: a path with slots.
    paths: dict[int, str] = field(default_factory=dict)
    #: By column: the kind of axis whose key it shows, and which of a row's keys that is.
    shown: dict[int, tuple[str, int]] = field(default_factory=dict)
    captions: set[int] = field(default_factory=set)
    lanes: dict[int, str | None] = field(default_factory=dict)
    #: The key that each label of a named axis stands for.
    names: dict[str, str] = field(default_factory=dict)
    made: set[tuple[str, ...]] = field(default_factory=set)
    seen: set[tuple[str, ...]] = field(default_factory=set)
    last: tuple[str, ...] = ()

    def name_lanes(self, row: dict[int, Content]) -> None:
        lane = None
        for column in self.paths:
            lane = self.lanes[column] = _ordinal(row[column]) if column in row else lane

    def learn(self, keys: tuple[str, ...], row: dict[int, Content]) -> None:
        self.made.add(keys)
        for column, (kind, slot) in self.shown.items():
            if kind == "named" and column in row and slot < len(keys):
                self.names.setdefault(row[column].text, keys[slot])

    def keys(self, made: tuple[str, ...] | None, row: dict[int, Content]) -> tuple[str, ...] | None:
        """A row's keys, or None if it is no row of readings, such as a mean that somebody has added."""
        if not self.shown:
            return made
        kinds = {slot: kind for kind, slot in self.shown.values()}
        labels = {slot: row[column] for column, (_, slot) in reversed(self.shown.items()) if column in row}
        keys = dict(enumerate(made or self.last[:-1]))
        for slot, label in labels.items():
            key = self.names.get(label.text) if kinds[slot] == "named" else _ordinal(label)
            if key is None:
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
        self.last = tuple(keys[slot] for slot in range(len(kinds)))
        self.seen.add(self.last)
        return self.last

    def _open_id(self, above: tuple[str, ...], made: str | None) -> str:
        """An inserted or copied row is named after the one above, so a second import finds it again."""
        if made is not None and (*above, made) not in self.seen:
            return made
        stem = self.last[-1].partition("+")[0] if self.last else "0"
        ids = (f"{stem}+{number}" for number in count(1))
        return next(id for id in ids if (*above, id) not in self.seen and (*above, id) not in self.made)

    def path(self, column: int, keys: tuple[str, ...]) -> str | None:
        slots = {str(slot): key for slot, key in enumerate(keys)} | {"lane": self.lanes.get(column)}
        if not all(slots.get(name) for name in _SLOT.findall(self.paths[column])):
            return None
        return _SLOT.sub(lambda match: slots[match[1]] or "", self.paths[column])


def _block(row: dict[int, Content]) -> _Block:
    block = _Block()
    for column, content in row.items():
        if match := _SHOWN.fullmatch(content.text):
            block.shown[column] = match[1], int(match[2])
        elif content.text == marks.CAPTION:
            block.captions.add(column)
        else:
            block.paths[column] = content.text
    return block


#: A row with its block, and the keys that it was made for, unless somebody has inserted it.
_Member = tuple[_Block, tuple[str, ...] | None, Row]


class _Sheet:
    def __init__(self, name: str, found: Found) -> None:
        self.name, self.found = name, found

    def _leave(
        self, number: int, column: int, content: Content, why: Text, kind: FlawKind = "skipped"
    ) -> None:
        if not NO_VALUE.fullmatch(content.text):
            text = clip(content.text)
            cause = t(f"未读取：“{text}”{why['zh']}", f'not read: "{text}" {why["en"]}')
            self.found.flag(Flaw(kind, place(self.name, number, column), None, cause))

    def _readings(
        self, block: _Block, made: tuple[str, ...] | None, number: int, row: dict[int, Content]
    ) -> None:
        keys = block.keys(made, row)
        for column, content in row.items():
            if column in block.paths and keys is not None and (path := block.path(column, keys)):
                self.found.add(path, content, place(self.name, number, column))
            elif column in block.paths:
                self._leave(number, column, content, _UNNUMBERED)
            elif column not in block.shown and column not in block.captions:
                self._leave(number, column, content, _OUTSIDE)

    def _assign(self, rows: list[Row], marked: int) -> Iterator[_Member]:
        """Finds each row's block. An inserted row can be read only once the block knows all its own."""
        blocks: dict[str, _Block] = {}
        latest, body = _Block(), None
        for number, cells in rows:
            mark, *rest = cells.get(marked, EMPTY).text.split("/")
            row = {column: content for column, content in cells.items() if column != marked}
            if mark == marks.KEYS:
                blocks["/".join(rest)] = latest = _block(row)
                body = None
            elif mark == marks.LANES:
                latest.name_lanes(row)
            elif mark == marks.ROW and rest and rest[0] in blocks:
                blocks[rest[0]].learn(tuple(rest[1:]), row)
                yield blocks[rest[0]], tuple(rest[1:]), (number, row)
            elif mark == marks.ROW:
                body = None
                if row:
                    self._leave(number, max(row), row[max(row)], _UNKEYED, "ambiguous")
            elif mark.startswith("#"):
                body = latest if mark == marks.BODY else None
            elif body:
                yield body, None, (number, row)
            else:
                for column, content in row.items():
                    if NUMBER.fullmatch(content.text):
                        self._leave(number, column, content, _OUTSIDE)

    def read(self, rows: list[Row], marked: int) -> None:
        for block, made, (number, row) in list(self._assign(rows, marked)):
            self._readings(block, made, number, row)


def read(name: str, rows: list[Row], found: Found) -> bool:
    """Adds the sheet's readings, and says whether it is a sheet of a record workbook."""
    for number, row in rows:
        if listing.is_header(row):
            return False
        for column, content in row.items():
            mark, version, standard = [*content.text.split("/"), "", ""][:3]
            if mark == marks.TITLE and version != marks.VERSION:
                raise Unreadable(
                    "newer_workbook",
                    t(
                        "这份记录表来自更新的田检，请升级。",
                        "This workbook is from a newer Tianjian. Upgrade.",
                    ),
                )
            if mark == marks.TITLE:
                found.standards.setdefault(clip(standard, 60), place(name, number, column))
            if mark in (marks.TITLE, marks.KEYS):
                _Sheet(name, found).read(rows, column)
                return True
    return False
