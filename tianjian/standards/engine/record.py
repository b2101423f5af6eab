"""A trial's readings, read once and sorted into the layout's tables."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache

from tianjian.errors import Unreadable
from tianjian.standards import cells
from tianjian.standards.cells import Cell, Evidence, Index
from tianjian.standards.engine.exact import brief, number
from tianjian.standards.engine.problems import in_cell
from tianjian.standards.evaluation import Problem, ProblemCode
from tianjian.standards.layout import Field, Layout, Table, When
from tianjian.standards.values import impossible, read
from tianjian.text import Text, t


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
        return _fields(self.table, True).get(key) or _fields(self.table, False)[key]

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


@dataclass
class Shortfall:
    """The rows that a sheet lacks."""

    #: Rows without which nothing can be computed.
    absent: list[Index]
    #: Rows by which an axis that has some falls short of its required number, and that in words.
    wanted: list[Index]
    counts: list[Text]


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


@cache
def _fields(table: Table, in_rows: bool) -> dict[str, Field]:
    return {field.key: field for field in (table.fields if in_rows else table.once)}


@lru_cache(maxsize=4096)
def _order(index: Index) -> tuple[tuple[int, str], ...]:
    return tuple(map(cells.natural, index))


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
        self.shortfalls: dict[tuple[str, Table], Shortfall] = {}
        self._holds: dict[When, bool | None] = {}
        entries: dict[str, str | None] = {path: text for path, text in readings.items() if text.strip()}
        self._take_all(entries | dict.fromkeys(conflicts))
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
                rows[start] = row, _fields(cell.table, bool(cell.index))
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

    def _settle(self, sheet: Sheet) -> None:
        """Orders the rows, hides those beyond a count in the set-up, and derives values."""
        indexes = list(sheet.rows)
        for depth, axis in enumerate(sheet.table.axes):
            if axis.count_from and (last := cells.count(self.values.get(axis.count_from), axis.most)):
                indexes = [index for index in indexes if int(index[depth]) <= last]
        indexes.sort(key=_order)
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
        row.texts.pop(derived.key, None)
