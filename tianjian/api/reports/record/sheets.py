"""One of the layout's tables as it was filled in."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby
from typing import TypeVar

from tianjian.api.reports.case import BLANK, EVIDENCE, Case, aside, phrase, shown
from tianjian.api.reports.pdf.content import Cell, Row, Words, left
from tianjian.api.reports.pdf.document import WIDTH_MM, Document
from tianjian.api.reports.record.entries import Entries, Scribe, Sheet
from tianjian.standards import cells
from tianjian.standards.cells import Index
from tianjian.standards.layout import Axis, Field, Table
from tianjian.text import Text, join, same, t

_SIZE, _PADDING = 8.5, 1.2
_AXIS_MM, _NAMED_AXIS_MM, _FIELD_MM, _VALUE_MM = 12, 22, 26, 11.5
_T = TypeVar("_T")


def _heading(field: Field) -> Text:
    return phrase(field.label, aside(field.unit)) if field.unit else field.label


def _parts(columns: Sequence[_T], most: int) -> list[Sequence[_T]]:
    """As few parts as fit the page, of even size."""
    size = -(-len(columns) // -(-len(columns) // most))
    return [columns[start : start + size] for start in range(0, len(columns), size)]


def _order(axis: Axis, key: str) -> tuple[int, str]:
    return (
        ([choice.key for choice in axis.keys].index(key), "") if axis.kind == "named" else cells.natural(key)
    )


class _Grid:
    def __init__(self, doc: Document, scribe: Scribe, sheet: Sheet, scope: str, table: Table) -> None:
        self._doc, self._scribe, self._sheet, self._scope, self._table = doc, scribe, sheet, scope, table
        filled = [cell for cell in sheet.places.values() if cell.index]
        self._rows = sorted(
            {cell.index for cell in filled}, key=lambda index: list(map(_order, table.axes, index))
        )
        self._fields = [field for field in table.fields if any(cell.field is field for cell in filled)]
        # The app gives the rows of an open list random ids, which mean nothing to a reader.
        self._numbers: dict[Index, str] = {}
        for _, rows in groupby(self._rows, lambda index: index[:-1]):
            self._numbers |= {index: str(number) for number, index in enumerate(rows, start=1)}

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

    def _stubs(self, indexes: Sequence[Index], depth: int) -> list[list[Cell]]:
        """The row headings for the first `depth` axes. One that repeats spans its rows."""
        stubs: list[list[Cell]] = [[] for _ in indexes]
        for axis in range(depth):
            start = 0
            for _, group in groupby(indexes, lambda index, end=axis + 1: index[:end]):  # type: ignore[misc]
                height = len(list(group))
                stubs[start].append(Cell(self._key(indexes[start], axis), rows=height))
                start += height
        return stubs

    def _widths(self, depth: int) -> list[float]:
        return [_NAMED_AXIS_MM if axis.kind == "named" else _AXIS_MM for axis in self._table.axes[:depth]]

    def _down(self) -> None:
        """A row for each index, and a column for each field."""
        axes = self._table.axes
        widths = self._widths(len(axes))
        room = WIDTH_MM - sum(widths)
        for fields in _parts(self._fields, int(room // 18)):
            needs = [2.5 if field.kind == "text" else 1.3 if field.kind == "date" else 1 for field in fields]
            rows = [
                [*stub, *(self._cell(index, field, inline=len(fields) < 5) for field in fields)]
                for stub, index in zip(self._stubs(self._rows, len(axes)), self._rows, strict=True)
            ]
            head = [*(axis.label for axis in axes), *map(_heading, fields)]
            self._doc.table(
                [*widths, *(room * need / sum(needs) for need in needs)], [head], rows, _SIZE, _PADDING
            )

    def _across(self, keys: Sequence[str]) -> None:
        """The last axis runs across the page, as stations do along a pass."""
        *outer, last = self._table.axes
        widths = [*self._widths(len(outer)), _FIELD_MM]
        room = WIDTH_MM - sum(widths)
        for part in _parts(keys, int(room // _VALUE_MM)):
            above = dict.fromkeys(index[:-1] for index in self._rows if index[-1] in part)
            lines = [(start, field) for start in above for field in self._fields]
            stubs = self._stubs([start for start, _ in lines], len(outer))
            rows: list[Row] = [
                [*stub, _heading(field), *(self._cell((*start, key), field) for key in part)]
                for stub, (start, field) in zip(stubs, lines, strict=True)
            ]
            head: list[Row] = [
                [
                    *(
                        Cell(name, rows=2)
                        for name in (*(axis.label for axis in outer), t("项目", "Quantity"))
                    ),
                    Cell(last.label, len(part)),
                ],
                [cells.index_name(last, key) if last.kind == "named" else key for key in part],
            ]
            self._doc.table([*widths, *[room / len(part)] * len(part)], head, rows, _SIZE, _PADDING)

    def write(self) -> None:
        if not self._rows:
            return
        last = self._table.axes[-1]
        keys = sorted({index[-1] for index in self._rows}, key=partial(_order, last))
        numbers = all(field.kind == "number" for field in self._fields)
        if numbers and last.kind != "open" and len(keys) > len(self._fields):
            self._across(keys)
        else:
            self._down()


def _form(doc: Document, case: Case, scribe: Scribe, sheet: Sheet, scope: str, table: Table) -> None:
    """The cells that are recorded once, two abreast."""
    entries: list[list[Cell]] = []
    for field in table.once:
        path = cells.cell_path(table, scope, (), field.key)
        name = phrase(field.clause, " ", field.label) if field.kind == "check" else _heading(field)
        if path in sheet.places:
            entries.append([left(name), scribe.cell(path, field.label, partial(shown, field), inline=True)])
        elif not field.optional and cells.applies(field.when, case.readings):
            entries.append([left(name), Cell(BLANK)])
    if entries:
        if len(entries) % 2:
            entries[-1][1] = replace(entries[-1][1], columns=3)
        rows = [
            [cell for entry in entries[start : start + 2] for cell in entry]
            for start in range(0, len(entries), 2)
        ]
        checklist = any(field.kind == "check" for field in table.once)
        doc.table((59, 26, 59, 26) if checklist else (45, 40, 45, 40), [], rows, _SIZE, _PADDING)


def _digest(value: str) -> Words:
    return f"SHA-256 {value[:16]}…" if len(value) == 64 else value


def _evidence(doc: Document, scribe: Scribe, sheet: Sheet) -> None:
    rows: list[Row] = []
    for path, found in sorted(sheet.evidence.items(), key=lambda each: (each[1].kind, each[0])):
        name = phrase(EVIDENCE[found.kind], aside(found.field.label) if found.field else "")
        written = scribe.cell(path, name, _digest if found.kind == "photo" else same, inline=True)
        rows.append([left(name), replace(written, left=True)])
    if rows:
        doc.table((45, 125), [], rows, _SIZE, _PADDING)


def _footnotes(doc: Document, scribe: Scribe) -> None:
    for note in scribe.footnotes():
        doc.paragraph(note, 7.5)


def sheet(doc: Document, case: Case, entries: Entries, scope: str, table: Table) -> None:
    doc.heading(phrase(table.title, aside(table.clause) if table.clause else ""))
    found = entries.sheets.get((scope, table))
    if found is None:
        doc.paragraph(t("未记录。", "Not recorded."), _SIZE)
        return
    scribe = Scribe(case, entries, [*found.places, *found.evidence])
    _form(doc, case, scribe, found, scope, table)
    _Grid(doc, scribe, found, scope, table).write()
    _evidence(doc, scribe, found)
    _footnotes(doc, scribe)
    hidden = {
        path for each in case.evaluation["notices"] if each["code"] == "hidden" for path in each["paths"]
    }
    if count := len(hidden & found.places.keys()):
        unused = t(
            f"其中 {count} 个数据按最终的基本信息不适用，未参与判定。",
            f"{count} of these do not apply under the final set-up, and were not judged.",
        )
        doc.paragraph(unused, 7.5)


def strays(doc: Document, case: Case, entries: Entries) -> None:
    if entries.strays:
        doc.chapter(t("不属于本标准表格的数据", "Readings that the layout has no place for"))
        scribe = Scribe(case, entries, entries.strays)
        rows = [[left(path), scribe.cell(path, path, same, inline=True)] for path in sorted(entries.strays)]
        doc.table((85, 85), [[t("位置", "Path"), t("数据", "Value")]], rows, _SIZE, _PADDING)
        _footnotes(doc, scribe)
