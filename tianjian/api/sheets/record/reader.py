"""Reads one sheet of a record workbook by its hidden marks. It needs no layout, so old ones stay good."""

import re
import unicodedata

from tianjian.api.sheets import listing
from tianjian.api.sheets.entries import EMPTY, Content, Flaw, FlawKind, Found, Row, clip
from tianjian.api.sheets.escaping import NO_VALUE, NUMBER
from tianjian.api.sheets.record import marks
from tianjian.api.sheets.record.block import Block, Cells, Keys
from tianjian.api.sheets.xlsx_cells import place
from tianjian.errors import Unreadable
from tianjian.text import Text, t

_MACHINE = re.compile(r"([0-9]{1,2}) ?号|^(?:M|Machine |样机) ?([0-9]{1,2})(?![0-9])", re.IGNORECASE)

_OUTSIDE = t("不在任何表格的格子里", "is outside the tables")
_UNNUMBERED = t("所在的行或列没有可识别的序号或名称", "is in a row or a column with no known number or name")
_UNKEYED = t(
    "所在表格的隐藏行已被删除。请把读数抄到新的空白记录表中",
    "is in a table whose hidden row has been deleted. Copy the readings into a new blank workbook",
)
_SHIFTED = t(
    "从这里起，单元格被单独移动过，与隐藏的定位标记错开了，因此整张表未读取。请撤销移动，只插入或删除整行",
    "cells have been moved here without the hidden marks that place them, so the sheet is not read. "
    "Undo that, and insert or delete whole rows only",
)
_TWO_MACHINES = t(
    "标题与工作表名称写的不是同一台样机，因此整张表未读取",
    "the title and the sheet's name say different machines, so the sheet is not read",
)

#: A row with its block, and the keys that it was made for, unless somebody has inserted it.
_Member = tuple[Block, Keys | None, Row]


class _Doubt(Exception):
    """No reading of the sheet can be trusted."""

    def __init__(self, number: int, column: int, cause: Text) -> None:
        self.number, self.column, self.cause = number, column, cause


def _machine(words: str) -> str | None:
    match = _MACHINE.search(unicodedata.normalize("NFKC", words[:100]))
    return match and f"m{int(match[1] or match[2])}"


class _Sheet:
    def __init__(self, name: str, rows: list[Row], marked: int, found: Found) -> None:
        self.name, self.marked, self.found = name, marked, found
        self.rows = [
            (number, marks.parse(row.get(marked, EMPTY).text), {c: x for c, x in row.items() if c != marked})
            for number, row in rows
        ]

    def _flag(self, kind: FlawKind, number: int, column: int, cause: Text) -> None:
        self.found.flag(Flaw(kind, place(self.name, number, column), None, cause))

    def _leave(
        self, number: int, column: int, content: Content, why: Text, kind: FlawKind = "skipped"
    ) -> None:
        if not NO_VALUE.fullmatch(content.text):
            text = clip(content.text)
            self._flag(
                kind, number, column, t(f"未读取：“{text}”{why['zh']}", f'not read: "{text}" {why["en"]}')
            )

    def _check_seals(self) -> None:
        """A text that is gone has been reworded. One that turns up in another row has been moved."""
        lost: dict[str, int] = {}
        elsewhere: set[str] = set()
        for number, (_, seal, _), row in self.rows:
            own = {marks.seal(content.text) for content in row.values()}
            elsewhere |= own - {seal}
            if seal not in own:
                lost.setdefault(seal, number)
        if moved := [number for seal, number in lost.items() if seal in elsewhere]:
            raise _Doubt(min(moved), self.marked + 1, _SHIFTED)

    def _scope(self) -> str | None:
        """The other machine that a copied sheet is for, by its new name or its new title."""
        for number, (kind, _, rest), row in self.rows:
            if kind == marks.TITLE and row and rest[2:] and _machine(rest[2]):
                column = min(row)
                said = {_machine(self.name), _machine(row[column].text)} - {None, rest[2]}
                if len(said) > 1:
                    raise _Doubt(number, column, _TWO_MACHINES)
                if scope := next(iter(said), None):
                    cause = t(
                        f"这张表原是 {rest[2][1:]} 号样机的，现按改后的名称读作 {scope[1:]} 号样机",
                        f"made for machine {rest[2][1:]}, and read as machine {scope[1:]}, as it now says",
                    )
                    self._flag("remark", number, column, cause)
                return scope
        return None

    def _members(self) -> list[_Member]:
        """Finds each row's block. An inserted row can be read only once the block knows all its own."""
        blocks: dict[str, Block] = {}
        members: list[_Member] = []
        latest, body = Block({}), None
        for number, (kind, _, rest), row in self.rows:
            if kind in (marks.LANES, marks.BODY) and (column := latest.misplaced(row)):
                raise _Doubt(number, column, _SHIFTED)
            if kind == marks.KEYS:
                blocks["/".join(rest)] = latest = Block(row)
                body = None
            elif kind == marks.LANES:
                latest.name_lanes(row)
            elif kind == marks.ROW and rest and rest[0] in blocks:
                blocks[rest[0]].made.add(tuple(rest[1:]))
                members.append((blocks[rest[0]], tuple(rest[1:]), (number, row)))
            elif kind == marks.ROW:
                body = None
                if row:
                    self._leave(number, max(row), row[max(row)], _UNKEYED, "ambiguous")
            elif kind.startswith("#"):
                body = latest if kind == marks.BODY else None
            elif body:
                members.append((body, None, (number, row)))
            else:
                for column, content in row.items():
                    if NUMBER.fullmatch(content.text):
                        self._leave(number, column, content, _OUTSIDE)
        return members

    def _readings(self, block: Block, made: Keys | None, number: int, row: Cells, scope: str | None) -> None:
        keys = block.keys(made, row)
        for column, content in row.items():
            if column in block.paths and keys is not None and (path := block.path(column, keys)):
                path = f"{scope}/{path.partition('/')[2]}" if scope else path
                self.found.add(path, content, place(self.name, number, column))
            elif column in block.paths:
                self._leave(number, column, content, _UNNUMBERED)
            elif column not in block.shown and column not in block.captions:
                self._leave(number, column, content, _OUTSIDE)

    def read(self) -> None:
        try:
            self._check_seals()
            scope, members = self._scope(), self._members()
        except _Doubt as doubt:
            self._flag("ambiguous", doubt.number, doubt.column, doubt.cause)
            return
        for block, made, (number, row) in members:
            self._readings(block, made, number, row, scope)


def read(name: str, rows: list[Row], found: Found) -> bool:
    """Adds the sheet's readings, and says whether it is a sheet of a record workbook."""
    for number, row in rows:
        if listing.is_header(row):
            return False
        for column, content in row.items():
            kind, _, rest = marks.parse(content.text)
            version, standard = [*rest, "", ""][:2]
            if kind == marks.TITLE and version != marks.VERSION:
                raise Unreadable(
                    "newer_workbook",
                    t(
                        "这份记录表来自更新的田检，请升级。",
                        "This workbook is from a newer Tianjian. Upgrade.",
                    ),
                )
            if kind == marks.TITLE:
                found.standards.setdefault(clip(standard, 60), place(name, number, column))
            if kind in (marks.TITLE, marks.KEYS):
                _Sheet(name, rows, column, found).read()
                return True
    return False
