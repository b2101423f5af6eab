"""A trial's readings, read once and sorted into the layout's tables."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from fractions import Fraction
from functools import lru_cache

from tianjian.errors import Unreadable
from tianjian.standards import cells
from tianjian.standards.cells import Cell, Evidence, Index
from tianjian.standards.engine.exact import number
from tianjian.standards.engine.problems import in_cell
from tianjian.standards.engine.sheet import Row, Sheet, Shortfall, derive, fields_by_key
from tianjian.standards.evaluation import Problem, ProblemCode
from tianjian.standards.layout import CHOSEN_KINDS, INSPECTION, Axis, Field, Layout, Table, When
from tianjian.standards.values import impossible, read
from tianjian.text import Text, t

__all__ = ["Record", "Row", "Sheet", "Shortfall"]


class _Unusable(Exception):
    def __init__(self, code: ProblemCode, text: Text) -> None:
        self.code = code
        self.text = text


def _parse(field: Field, text: str | None) -> tuple[str, Fraction | None]:
    if text is None:
        raise _Unusable(
            "conflict", t("记录有冲突，尚未裁定", "the readings conflict, and nobody has settled them")
        )
    try:
        value = read(field, text)
    except Unreadable as refusal:
        raise _Unusable("unreadable", refusal.text) from None
    if why := impossible(field, value):
        raise _Unusable("impossible", why)
    return value, number(value) if field.kind == "number" else None


@lru_cache(maxsize=4096)
def _order(index: Index) -> tuple[tuple[int, str], ...]:
    return tuple(map(cells.natural, index))


class Record:
    def __init__(self, layout: Layout, readings: Mapping[str, str], conflicts: Collection[str]) -> None:
        self.layout = layout
        #: By id, since a formula names a table as its standard declares it, and the layout may hold a copy.
        self.tables = {table.id: table for table in cells.tables(layout)}
        #: Stored text by path, for the values that can be used.
        self.values: dict[str, str] = {}
        self.faults: dict[str, Problem] = {}
        self.evidence: dict[str, Evidence] = {}
        self.remarks: dict[str, str] = {}
        #: The value of which a tester has said that it is no slip, by its cell's path.
        self.sure: dict[str, str] = {}
        self.unknown: list[str] = []
        self.sheets: dict[tuple[str, Table], Sheet] = {}
        self.shortfalls: dict[tuple[str, Table], Shortfall] = {}
        self._reaches: dict[str | None, int] = {}
        self._holds: dict[When, bool | None] = {}
        entries: dict[str, str | None] = {path: text for path, text in readings.items() if text.strip()}
        self._take_all(entries | dict.fromkeys(conflicts))
        #: What conditions are put to: the values, and empty text where a cell holds something unusable.
        self.known = self.values | dict.fromkeys(self.faults, "") if self.faults else self.values
        self.machines = cells.scopes("machine", self.values)
        #: Whether this kind of inspection takes only the items chosen.
        self.choosing = self.values.get(INSPECTION) in CHOSEN_KINDS
        for sheet in self.sheets.values():
            self._settle(sheet)

    def sheet(self, table: Table, scope: str) -> Sheet:
        table = self.tables.get(table.id, table)
        return self.sheets.get((scope, table)) or Sheet(table, scope)

    def scopes(self, table: Table) -> list[str]:
        return self.machines if table.scope == "machine" else [table.scope]

    def in_use(self) -> Iterator[Sheet]:
        """The sheets that the set-up does not hide, empty ones too."""
        for table in self.tables.values():
            if self.applies(table.when) is not False:
                yield from (self.sheet(table, scope) for scope in self.scopes(table))

    def applies(self, when: When) -> bool | None:
        if when not in self._holds:
            self._holds[when] = cells.applies(when, self.known)
        return self._holds[when]

    def shown(self, fields: Iterable[Field]) -> list[Field]:
        return [field for field in fields if self.applies(field.when) is not False]

    def reach(self, axis: Axis) -> int:
        """The highest index that holds a reading on an axis that takes its count from them; 0 if none does."""
        if axis.own_count in self._reaches:
            return self._reaches[axis.own_count]
        found = (
            int(index[depth])
            for sheet in self.sheets.values()
            if self.applies(sheet.table.when) is not False and sheet.scope in self.scopes(sheet.table)
            for depth, each in enumerate(sheet.table.axes)
            if each.own_count == axis.own_count
            for index in sheet.rows
        )
        return self._reaches.setdefault(axis.own_count, max(found, default=0))

    def _row(self, cell: Cell, start: str) -> Row:
        sheet = self.sheets.get((cell.scope, cell.table))
        if sheet is None:
            sheet = self.sheets[cell.scope, cell.table] = Sheet(cell.table, cell.scope)
        if not cell.index:
            return sheet.once
        return sheet.rows.setdefault(cell.index, Row(cell.index, f"{start}/"))

    def _take_all(self, entries: Mapping[str, str | None]) -> None:
        """None stands for a conflict. A row is looked up once, and a text read once for each field."""
        rows: dict[str, tuple[Row, dict[str, Field]]] = {}
        parsed: dict[tuple[Field, str | None], tuple[str, Fraction | None]] = {}
        for path, text in entries.items():
            start, _, key = path.rpartition("/")
            known = rows.get(start)
            if known and key in known[1]:
                row, field = known[0], known[1][key]
            elif cell := cells.locate(self.layout, path):
                row, field = self._row(cell, start), cell.field
                rows[start] = row, fields_by_key(cell.table, bool(cell.index))
            else:
                self._take_evidence(path, text)
                continue
            found = parsed.get((field, text))
            if found is None:
                try:
                    found = parsed[field, text] = _parse(field, text)
                except _Unusable as cause:
                    cell = cells.locate(self.layout, path)
                    assert cell is not None
                    self.faults[path] = row.faults[key] = in_cell(cause.code, cell, cause.text)
                    continue
            self.values[path] = row.texts[key] = found[0]
            if found[1] is not None:
                row.numbers[key] = found[1]

    def _take_evidence(self, path: str, text: str | None) -> None:
        found = cells.evidence(self.layout, path)
        if found is None:
            self.unknown.append(path)
            return
        self.evidence[path] = found
        if found.kind == "remark" and text:
            self.remarks[path] = text.strip()
        elif found.kind == "confirmation" and text:
            self.sure[path.removesuffix(cells.SURE)] = text.strip()

    def _settle(self, sheet: Sheet) -> None:
        """Orders the rows, hides those beyond a count in the set-up, and derives values."""
        indexes = list(sheet.rows)
        for depth, axis in enumerate(sheet.table.axes):
            if last := cells.fixed_count(axis, self.values):
                indexes = [index for index in indexes if int(index[depth]) <= last]
        indexes.sort(key=_order)
        sheet.rows = {index: sheet.rows[index] for index in indexes}
        if sheet.table.derived:
            for row in sheet.rows.values():
                derive(sheet, row)
