"""What has been recorded in one table: its rows, their values, and the values that follow from them."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cache

from tianjian.standards import cells
from tianjian.standards.cells import Cell, Index
from tianjian.standards.engine.exact import brief, number
from tianjian.standards.engine.problems import in_cell
from tianjian.standards.evaluation import Problem
from tianjian.standards.layout import Field, Table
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
        return fields_by_key(self.table, True).get(key) or fields_by_key(self.table, False)[key]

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


@cache
def fields_by_key(table: Table, in_rows: bool) -> dict[str, Field]:
    return {field.key: field for field in (table.fields if in_rows else table.once)}


def derive(sheet: Sheet, row: Row) -> None:
    """Gives a row the value that follows from another method's readings, or the reason why none does."""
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
