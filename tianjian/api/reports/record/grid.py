"""The rows of a table with axes, laid out as they are in the field."""

from collections.abc import Sequence
from functools import partial
from itertools import groupby
from typing import TypeVar

from tianjian.api.reports.case import BLANK, aside, phrase, shown
from tianjian.api.reports.pdf.content import Cell, Row, Words
from tianjian.api.reports.pdf.document import WIDTH_MM, Document
from tianjian.api.reports.record.entries import Scribe, Sheet
from tianjian.standards import cells
from tianjian.standards.cells import Index
from tianjian.standards.layout import Axis, Field, Table
from tianjian.text import Text, join, t

SIZE, PADDING = 8.5, 1.2
_AXIS_MM, _NAMED_AXIS_MM, _FIELD_MM, _VALUE_MM = 12, 22, 26, 11.5
_T = TypeVar("_T")


def heading(field: Field) -> Text:
    return phrase(field.label, aside(field.unit)) if field.unit else field.label


def _parts(columns: Sequence[_T], most: int) -> list[Sequence[_T]]:
    """As few parts as fit the page, of even size."""
    size = -(-len(columns) // -(-len(columns) // most))
    return [columns[start : start + size] for start in range(0, len(columns), size)]


def _order(axis: Axis, key: str) -> tuple[int, str]:
    return (
        ([choice.key for choice in axis.keys + axis.more].index(key), "")
        if axis.kind == "named"
        else cells.natural(key)
    )


class Grid:
    def __init__(self, doc: Document, scribe: Scribe, sheet: Sheet, scope: str, table: Table) -> None:
        self._doc, self._scribe, self._sheet, self._scope, self._table = doc, scribe, sheet, scope, table
        filled = [cell for cell in sheet.places.values() if cell.index]
        self._rows = sorted({cell.index for cell in filled}, key=self._place)
        self._fields = [field for field in table.fields if any(cell.field is field for cell in filled)]
        # The app gives the rows of an open list random ids, which mean nothing to a reader.
        self._numbers: dict[Index, str] = {}
        for _, rows in groupby(self._rows, lambda index: index[:-1]):
            self._numbers |= {index: str(number) for number, index in enumerate(rows, start=1)}

    def _place(self, index: Index) -> list[tuple[int, str]]:
        return list(map(_order, self._table.axes, index))

    def _key(self, index: Index, depth: int) -> Words:
        axis = self._table.axes[depth]
        if axis.kind == "named":
            return cells.index_name(axis, index[depth])
        return self._numbers[index] if axis.kind == "open" else index[depth]

    def _cell(self, index: Index, field: Field, *, inline: bool = False) -> Cell:
        path = cells.cell_path(self._table, self._scope, index, field.key)
        if path not in self._sheet.places:
            return Cell(BLANK)
        names = [
            phrase("" if axis.kind == "named" else phrase(axis.label, " "), self._key(index, depth))
            for depth, axis in enumerate(self._table.axes)
        ]
        return self._scribe.cell(
            path, join((*names, field.label), " · ", " · "), partial(shown, field), inline=inline
        )

    def _stubs(self, indexes: Sequence[Index], depths: Sequence[int]) -> list[list[Cell]]:
        """The row headings for the axes at `depths`. One that repeats spans its rows."""
        stubs: list[list[Cell]] = [[] for _ in indexes]
        for depth in depths:
            start = 0
            for _, group in groupby(index[: depth + 1] for index in indexes):
                height = len(list(group))
                stubs[start].append(Cell(self._key(indexes[start], depth), rows=height))
                start += height
        return stubs

    def _widths(self, depths: Sequence[int]) -> list[float]:
        return [_NAMED_AXIS_MM if self._table.axes[depth].kind == "named" else _AXIS_MM for depth in depths]

    def _down(self) -> None:
        """A row for each index, and a column for each field."""
        axes = self._table.axes
        widths = self._widths(range(len(axes)))
        room = WIDTH_MM - sum(widths)
        for fields in _parts(self._fields, int(room // 18)):
            needs = [2.5 if field.kind == "text" else 1.3 if field.kind == "date" else 1 for field in fields]
            rows = [
                [*stub, *(self._cell(index, field, inline=len(fields) < 5) for field in fields)]
                for stub, index in zip(self._stubs(self._rows, range(len(axes))), self._rows, strict=True)
            ]
            head = [*(axis.label for axis in axes), *map(heading, fields)]
            self._doc.table(
                [*widths, *(room * need / sum(needs) for need in needs)], [head], rows, SIZE, PADDING
            )

    def _across(self, depth: int, keys: Sequence[str]) -> None:
        """The axis at `depth` runs across the page, as stations do along a pass."""

        def at(index: Index, key: str) -> Index:
            return (*index[:depth], key, *index[depth + 1 :])

        axes = self._table.axes
        others = [other for other in range(len(axes)) if other != depth]
        widths = [*self._widths(others), _FIELD_MM]
        room = WIDTH_MM - sum(widths)
        for part in _parts(keys, int(room // _VALUE_MM)):
            starts = sorted({at(x, part[0]) for x in self._rows if x[depth] in part}, key=self._place)
            lines = [(start, field) for start in starts for field in self._fields]
            stubs, inline = self._stubs([start for start, _ in lines], others), len(part) < 6
            rows: list[Row] = [
                [*stub, heading(field), *(self._cell(at(start, key), field, inline=inline) for key in part)]
                for stub, (start, field) in zip(stubs, lines, strict=True)
            ]
            names = (*(axes[other].label for other in others), t("项目", "Quantity"))
            head: list[Row] = [
                [*(Cell(name, rows=2) for name in names), Cell(axes[depth].label, len(part))],
                [self._key(at(starts[0], key), depth) for key in part],
            ]
            self._doc.table([*widths, *[room / len(part)] * len(part)], head, rows, SIZE, PADDING)

    def write(self) -> None:
        if not self._rows:
            return
        axes, plan = self._table.axes, self._table.plan
        depth = 1 if plan and plan.kind == "passes" and len(axes) > 1 else len(axes) - 1
        keys = sorted({index[depth] for index in self._rows}, key=partial(_order, axes[depth]))
        numbers = all(field.kind == "number" for field in self._fields)
        if numbers and axes[-1].kind != "open" and len(keys) > len(self._fields):
            self._across(depth, keys)
        else:
            self._down()
