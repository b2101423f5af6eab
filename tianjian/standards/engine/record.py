"""A trial's readings, read once and sorted into the layout's tables."""

from collections.abc import Collection, Iterable, Mapping
from fractions import Fraction

from tianjian.errors import Unreadable
from tianjian.standards import cells
from tianjian.standards.cells import Cell, Evidence, Index
from tianjian.standards.engine.exact import brief, number
from tianjian.standards.engine.problems import in_cell
from tianjian.standards.evaluation import Problem
from tianjian.standards.layout import Field, Layout, Table, When
from tianjian.standards.values import impossible, read
from tianjian.text import t


class Row:
    """One row of a table, or its `once` fields. `row[key]` is a number, `row.texts[key]` its stored text."""

    __slots__ = ("faults", "index", "numbers", "start", "texts")

    def __init__(self, index: Index, start: str) -> None:
        self.index = index
        #: A cell's path is this followed by its key.
        self.start = start
        self.texts: dict[str, str] = {}
        self.numbers: dict[str, Fraction] = {}
        #: Cells that hold something unusable: a conflict, or an unreadable or impossible value.
        self.faults: dict[str, Problem] = {}

    def __getitem__(self, key: str) -> Fraction:
        return self.numbers[key]

    def shown(self, key: str) -> str:
        """The value for a trace: as it was typed, unless it is derived."""
        return self.texts.get(key) or brief(self.numbers[key])

    def holds(self, key: str) -> bool:
        return key in self.texts or key in self.faults or key in self.numbers


class Sheet:
    """What has been recorded in one table for one scope."""

    def __init__(self, table: Table, scope: str) -> None:
        self.table = table
        self.scope = scope
        self.once = Row((), cells.cell_path(table, scope, (), ""))
        self.rows: dict[Index, Row] = {}

    @property
    def empty(self) -> bool:
        return not (self.rows or self.once.texts or self.once.faults)

    def field(self, key: str) -> Field:
        return next(field for field in (*self.table.fields, *self.table.once) if field.key == key)

    def cell(self, index: Index, key: str) -> Cell:
        return Cell(self.scope, self.table, index, self.field(key))

    def sources(self, row: Row, key: str) -> tuple[str, ...]:
        """The keys from which the row has, or would have, its value for `key`."""
        derived = self.table.derived
        if derived and derived.key == key and key not in row.texts:
            keys = tuple(dict.fromkeys((*derived.top, *(derived.bottom or ()))))
            by_default = self.field(keys[0]).method == self.table.methods[0].key
            if any(row.holds(other) for other in keys) or (by_default and not row.holds(key)):
                return keys
        return (key,)


class Record:
    def __init__(self, layout: Layout, readings: Mapping[str, str], conflicts: Collection[str]) -> None:
        self.layout = layout
        #: Stored text by path, for the values that can be used.
        self.values: dict[str, str] = {}
        self.faults: dict[str, Problem] = {}
        self.evidence: dict[str, Evidence] = {}
        self.remarks: dict[str, str] = {}
        self.unknown: list[str] = []
        self.sheets: dict[tuple[str, Table], Sheet] = {}
        self._holds: dict[When, bool | None] = {}
        entries: dict[str, str | None] = {path: text for path, text in readings.items() if text.strip()}
        for path, text in (entries | dict.fromkeys(conflicts)).items():
            self._take(path, text)
        self.machines = cells.scopes("machine", self.values)
        for sheet in self.sheets.values():
            self._settle(sheet)

    def sheet(self, table: Table, scope: str) -> Sheet:
        return self.sheets.get((scope, table)) or Sheet(table, scope)

    def scopes(self, table: Table) -> list[str]:
        return self.machines if table.scope == "machine" else [table.scope]

    def applies(self, when: When) -> bool | None:
        if when not in self._holds:
            self._holds[when] = cells.applies(when, self.values)
        return self._holds[when]

    def shown(self, fields: Iterable[Field]) -> list[Field]:
        return [field for field in fields if self.applies(field.when) is not False]

    def _row(self, table: Table, parts: list[str], path: str) -> Row | None:
        sheet = self.sheets.get((parts[0], table))
        if sheet is None:
            sheet = self.sheets[parts[0], table] = Sheet(table, parts[0])
        index = tuple(parts[2:-1])
        if not index:
            return sheet.once
        if index not in sheet.rows and cells.fits(table, index):
            sheet.rows[index] = Row(index, path[: -len(parts[-1])])
        return sheet.rows.get(index)

    def _take(self, path: str, text: str | None) -> None:
        parts = path.split("/")
        found = cells.shape(self.layout, parts)
        row = found and self._row(found[0], parts, path)
        if not found or not row:
            self._take_evidence(path, text)
            return
        table, field = found
        try:
            value = None if text is None else read(field, text)
        except Unreadable as refusal:
            fault = in_cell("unreadable", Cell(parts[0], table, row.index, field), refusal.text)
        else:
            if value is None:
                cause = t("记录有冲突，尚未裁定", "the readings conflict, and nobody has settled them")
                fault = in_cell("conflict", Cell(parts[0], table, row.index, field), cause)
            elif why := impossible(field, value):
                fault = in_cell("impossible", Cell(parts[0], table, row.index, field), why)
            else:
                self.values[path] = row.texts[field.key] = value
                if field.kind == "number":
                    row.numbers[field.key] = number(value)
                return
        self.faults[path] = row.faults[field.key] = fault

    def _take_evidence(self, path: str, text: str | None) -> None:
        found = cells.evidence(self.layout, path)
        if found is None:
            self.unknown.append(path)
            return
        self.evidence[path] = found
        if found.kind == "remark" and text:
            self.remarks[path] = text.strip()

    def _settle(self, sheet: Sheet) -> None:
        """Orders the rows, hides those beyond a count in the set-up, and derives values."""
        indexes = list(sheet.rows)
        for depth, axis in enumerate(sheet.table.axes):
            if axis.count_from and (last := cells.count(self.values.get(axis.count_from), axis.most)):
                indexes = [index for index in indexes if int(index[depth]) <= last]
        indexes.sort(key=lambda index: [(len(key), key) for key in index])
        sheet.rows = {index: sheet.rows[index] for index in indexes}
        if sheet.table.derived:
            for row in sheet.rows.values():
                _derive(sheet, row)


def _derive(sheet: Sheet, row: Row) -> None:
    derived = sheet.table.derived
    assert derived is not None
    keys = tuple(dict.fromkeys((*derived.top, *(derived.bottom or ()))))
    if fault := next((row.faults[key] for key in (derived.key, *keys) if key in row.faults), None):
        row.faults[derived.key] = fault
    elif all(key in row.numbers for key in keys):
        top = row[derived.top[0]] - row[derived.top[1]]
        bottom = row[derived.bottom[0]] - row[derived.bottom[1]] if derived.bottom else 1
        if top < 0 or bottom <= 0:
            given = ", ".join(row.texts[key] for key in keys)
            cause = t(f"由 {given} 算不出可能的值", f"no possible value follows from {given}")
        elif row.numbers.setdefault(derived.key, value := number(derived.scale) * top / bottom) != value:
            cause = t(
                "两种方法都有记录且结果不同，请清除其一", "both methods are recorded and differ: clear one"
            )
        else:
            return
        fault = in_cell("impossible", sheet.cell(row.index, derived.key), cause)
        fault["paths"] = [row.start + key for key in (*keys, derived.key) if key in row.texts]
        row.faults[derived.key] = fault
    if derived.key in row.faults:
        row.numbers.pop(derived.key, None)
