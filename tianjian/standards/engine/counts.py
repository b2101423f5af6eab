"""The count check: which rows and cells a table still lacks."""

from collections.abc import Iterator, Sequence

from tianjian.standards.cells import Cell, Index, axis_keys, index_name
from tianjian.standards.engine.record import Record, Row, Sheet, Shortfall
from tianjian.standards.layout import Axis
from tianjian.text import join, t


def _required(record: Record, axis: Axis, recorded: Sequence[str]) -> list[str]:
    """The indexes that must still be recorded on an axis. For an open one they are placeholders."""
    taken = set(recorded)
    if len(taken) >= axis.required and not axis.count_from:
        return []
    if axis.kind == "open":
        return ["*"] * max(0, axis.required - len(taken))
    free = [key for key in axis_keys(axis, recorded, record.values) if key not in taken]
    return free if axis.kind == "named" or axis.count_from else free[: max(0, axis.required - len(taken))]


def _beneath(record: Record, axes: Sequence[Axis], above: Index) -> Iterator[Index]:
    if len(above) == len(axes):
        yield above
    else:
        for key in _required(record, axes[len(above)], ()):
            yield from _beneath(record, axes, (*above, key))


def shortfall(record: Record, sheet: Sheet) -> Shortfall:
    key = sheet.scope, sheet.table
    if key not in record.shortfalls:
        record.shortfalls[key] = _shortfall(record, sheet)
    return record.shortfalls[key]


def _shortfall(record: Record, sheet: Sheet) -> Shortfall:
    axes, found = sheet.table.axes, Shortfall([], [], [])
    for depth, axis in enumerate(axes):
        groups: dict[Index, dict[str, None]] = {} if depth else {(): {}}
        for index in sheet.rows:
            groups.setdefault(index[:depth], {})[index[depth]] = None
        for above, recorded in groups.items():
            if not (lacking := _required(record, axis, list(recorded))):
                continue
            rows = [row for key in lacking for row in _beneath(record, axes, (*above, key))]
            if not recorded or axis.kind == "named" or axis.count_from:
                found.absent += rows
            else:
                found.wanted += rows
                have = t(
                    f"{axis.label['zh']}数为 {len(recorded)}，应不少于 {axis.required}",
                    f"{axis.label['en']}: {len(recorded)} of the {axis.required} required",
                )
                found.counts.append(join([*map(index_name, axes, above), have], " · ", " · "))
    return found


def blanks(sheet: Sheet, rows: Sequence[Row], keys: Sequence[str]) -> list[Cell]:
    """The cells that these rows lack in order to have a value for each key."""
    return [
        sheet.cell(row.index, source)
        for key in keys
        for row in rows
        if key not in row.texts and not row.holds(key)
        for source in sheet.sources(row, key)
        if not row.holds(source)
    ]


def blank_rows(indexes: Sequence[Index]) -> list[Row]:
    return [Row(index, "") for index in indexes]


def missing(record: Record, sheet: Sheet) -> list[Cell]:
    """Every cell that the table still needs."""
    table = sheet.table
    if table.optional and sheet.empty:
        return []
    once = [f.key for f in record.shown(table.once) if not f.optional]
    derived = table.derived.key if table.derived else None
    keys = [
        f.key for f in record.shown(table.fields) if not f.optional and (not f.method or f.key == derived)
    ]
    short = shortfall(record, sheet)
    rows = [*sheet.rows.values(), *blank_rows(short.absent + short.wanted)]
    return blanks(sheet, [sheet.once], once) + blanks(sheet, rows, keys)
