"""Reads one sheet of a record workbook by its hidden marks. It needs no layout, so old ones stay good."""

from collections import Counter
from dataclasses import dataclass, field, replace

from tianjian.api.sheets import formulas, listing
from tianjian.api.sheets.entries import EMPTY, Beside, Content, Flaw, FlawKind, Found, Row, clip
from tianjian.api.sheets.escaping import NO_VALUE, NUMBER
from tianjian.api.sheets.record import marks, renaming
from tianjian.api.sheets.record.block import Block, Cells, Keys
from tianjian.api.sheets.workbook_cells import place
from tianjian.errors import Unreadable
from tianjian.standards import cells
from tianjian.standards.layout import MACHINES, MOST_MACHINES
from tianjian.text import Text, t

_MOST_WORDS = 40
_MOST_BANDS = 40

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


@dataclass
class _Table:
    """What lies between two of the form's empty lines."""

    #: Its heading and guide, and whatever has been written around them.
    words: list[Beside] = field(default_factory=list)
    blocks: list[Block] = field(default_factory=list)


#: A row with its table and block, and the keys that it was made for, unless somebody has inserted it.
_Member = tuple[_Table, Block, Keys | None, Row]


class _Doubt(Exception):
    """No reading of the sheet can be trusted."""

    def __init__(self, number: int, column: int, cause: Text) -> None:
        self.number, self.column, self.cause = number, column, cause


def _machines(found: Found) -> int | None:
    said = next((entry.content.text for entry in found.entries if entry.path == MACHINES), "")
    return cells.count(said.removesuffix("台").strip(), MOST_MACHINES)


class _Sheet:
    def __init__(self, name: str, rows: list[Row], marked: int, found: Found) -> None:
        self.name, self.marked, self.found = name, marked, found
        self.top = _Table([Beside(name, t(f"工作表名称“{clip(name)}”", f'the sheet\'s name "{clip(name)}"'))])
        self.totals: set[tuple[int, int]] = set()
        self.rows = [
            (number, marks.parse(row.get(marked, EMPTY).text), {c: x for c, x in row.items() if c != marked})
            for number, row in rows
            if row.get(marked, EMPTY).text != marks.MENU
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

    def _words(self, number: int, row: Cells, *, own: bool = False) -> dict[int, Beside]:
        texts = ((column, x.standing) for column, x in row.items() if x.kind in ("text", "amended"))
        return {column: Beside(text, place(self.name, number, column), own) for column, text in texts}

    def _head(self, table: _Table, block: Block, headings: Row, *, merged: bool) -> None:
        block.head(self._words(*headings, own=True), merged=merged)
        table.words += (
            words for column, words in self._words(*headings).items() if column not in block.paths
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
            if kind == marks.TITLE and row and rest[2:] and rest[2][:1] == "m":
                column = min(row)
                title, machines = row[column].standing, _machines(self.found)
                said = {
                    renaming.machine(self.name, title, machines),
                    renaming.machine(title, self.name, machines),
                }
                said -= {None, rest[2]}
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
        table, latest, body = self.top, Block({}), None
        for number, (kind, _, rest), row in self.rows:
            if kind in (marks.LANES, marks.BODY):
                if column := latest.misplaced(row):
                    raise _Doubt(number, column, _SHIFTED)
                self._head(table, latest, (number, row), merged=kind == marks.LANES)
            if kind == marks.KEYS:
                blocks["/".join(rest)] = latest = Block(row)
                table.blocks.append(latest)
                body = None
            elif kind == marks.ROW and rest and rest[0] in blocks:
                blocks[rest[0]].made.add(tuple(rest[1:]))
                members.append((table, blocks[rest[0]], tuple(rest[1:]), (number, row)))
            elif kind == marks.ROW:
                body = None
                if row:
                    self._leave(number, max(row), row[max(row)], _UNKEYED, "ambiguous")
            elif kind == marks.LANES:
                latest.name_lanes(row)
            elif kind == marks.BODY:
                body = latest
            elif kind.startswith("#"):
                body = None
                table = table if row else _Table()
                table.words += self._words(number, row).values()
            elif body:
                members.append((table, body, None, (number, row)))
            else:
                table.words += self._words(number, row).values()
                for column, content in row.items():
                    if NUMBER.fullmatch(content.text):
                        self._leave(number, column, content, _OUTSIDE)
        return members

    def _sums_up(self, table: _Table, key: str, content: Content) -> bool:
        """Whether a formula draws on several of its table's cells, one of them of its own field."""
        areas = [area for area in formulas.areas(content.source) if area.sheet in (None, self.name)]
        drawn = sum((x.drawn_on(area) for x in table.blocks[:_MOST_BANDS] for area in areas), Counter[str]())
        of_total = any((area.rows.start, area.columns.start) in self.totals for area in areas)
        return of_total or (key in drawn and drawn.total() > 1)

    def _readings(self, member: _Member, keys: Keys | None, scope: str | None) -> None:
        table, block, _, (number, row) = member
        # A form's label and unit are those of one reading. A grid's captions are of several.
        labels = self._words(number, {c: x for c, x in row.items() if c not in block.paths})
        own = [replace(words, own=column in block.captions) for column, words in labels.items()]
        around = (*own[:_MOST_WORDS], *table.words[:_MOST_WORDS], *self.top.words[:_MOST_WORDS])
        for column, content in row.items():
            if column in block.paths and keys is not None and (path := block.path(column, keys)):
                path = f"{scope}/{path.partition('/')[2]}" if scope else path
                summed = content.kind == "total" or (
                    content.source and self._sums_up(table, block.field(column), content)
                )
                if summed:
                    self.totals.add((number, column))
                beside = (*block.above.get(column, ()), *around)
                self.found.add(
                    path,
                    formulas.total(content) if summed else content,
                    place(self.name, number, column),
                    "",
                    beside,
                )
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
        keyed = []
        for member in members:
            table, block, made, (number, row) = member
            keyed.append((member, keys := block.keys(made, row)))
            block.rows.append(number)
            if keys is None:  # It may be a row of units that somebody has added.
                self._head(table, block, (number, row), merged=False)
        for member, keys in keyed:
            self._readings(member, keys, scope)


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
