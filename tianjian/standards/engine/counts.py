"""The count check: which rows and cells a table still lacks."""

from collections.abc import Collection, Iterator, Sequence
from itertools import islice

from tianjian.standards.cells import (
    Cell,
    Index,
    axis_keys,
    cell_path,
    counts,
    fixed_count,
    index_name,
    natural,
)
from tianjian.standards.engine.record import Record, Row, Sheet, Shortfall
from tianjian.standards.layout import Axis, Table
from tianjian.text import join, t


def _required(record: Record, axis: Axis, recorded: Sequence[str], highest: int = 0) -> list[str]:
    """The indexes that must still be recorded on an axis. For an open one they are placeholders."""
    taken = set(recorded)
    if axis.kind == "open":
        return ["*"] * max(0, axis.required - len(taken))
    _, required = counts(axis, record.values)
    if axis.own_count and not fixed_count(axis, record.values):
        required = record.reach(axis) or required
    elif highest:
        required = min(required, highest)
    if axis.kind == "named" or axis.count_from:
        keys = [choice.key for choice in axis.keys] or map(str, range(1, required + 1))
        return [key for key in islice(keys, required) if key not in taken]
    if len(taken) >= required:
        return []
    return [key for key in axis_keys(axis, recorded, record.values) if key not in taken][
        : required - len(taken)
    ]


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


def shortfall_under(record: Record, sheet: Sheet, first: Collection[str]) -> Shortfall:
    """The same, for a table that had just these indexes on its first axis."""
    return _shortfall(record, sheet, first)


def _shortfall(record: Record, sheet: Sheet, first: Collection[str] | None = None) -> Shortfall:
    axes, found = sheet.table.axes, Shortfall([], [], [])
    indexes = [index for index in sheet.rows if first is None or index[0] in first]
    for depth, axis in enumerate(axes):
        groups: dict[Index, dict[str, None]] = {} if depth else {(): {}}
        for index in indexes:
            groups.setdefault(index[:depth], {})[index[depth]] = None
        highest = max((int(index[depth]) for index in indexes), default=0) if axis.usual else 0
        for above, recorded in groups.items():
            named = first is not None and not depth
            lacking = (
                sorted(set(first or ()) - recorded.keys())
                if named
                else _required(record, axis, list(recorded), highest)
            )
            if not lacking:
                continue
            rows = [row for key in lacking for row in _beneath(record, axes, (*above, key))]
            if named or not recorded or axis.kind == "named" or axis.count_from:
                found.absent += rows
            else:
                found.wanted += rows
                required = len(recorded) + len(lacking)
                have = t(
                    f"{axis.label['zh']}数为 {len(recorded)}，应不少于 {required}",
                    f"{axis.label['en']}: {len(recorded)} of the {required} required",
                )
                found.counts.append(join([*map(index_name, axes, above), have], " · ", " · "))
    return found


def needing(sheet: Sheet, rows: Sequence[Row], key: str) -> Sequence[Row]:
    """The rows that must have a value for a key. Where it is measured between neighbours, a pass may do
    without the last of them throughout, or the first."""
    if not (rows and rows[0].index and sheet.field(key).between):
        return rows
    passes: dict[str, list[Row]] = {}
    for row in rows:
        passes.setdefault(row.index[0], []).append(row)
    spare: set[Row] = set()
    for some in passes.values():
        across = sorted({row.index[-1] for row in some}, key=natural)
        ends = (
            [row for row in some if row.index[-1] == end] for end in (across[-1], across[0]) if across[1:]
        )
        spare.update(next((end for end in ends if not any(row.holds(key) for row in end)), ()))
    return [row for row in rows if row not in spare]


def blanks(sheet: Sheet, rows: Sequence[Row], keys: Sequence[str]) -> list[Cell]:
    """The cells that these rows lack in order to have a value for each key."""
    return [
        sheet.cell(row.index, source)
        for key in keys
        for row in needing(sheet, rows, key)
        if key not in row.texts and not row.holds(key)
        for source in sheet.sources(row, key)
        if not row.holds(source)
    ]


def blank_rows(indexes: Sequence[Index]) -> list[Row]:
    return [Row(index, "") for index in indexes]


def _begun(record: Record, id: str, scope: str) -> bool:
    other = record.tables[id]
    return not record.sheet(other, scope if other.scope == "machine" else other.scope).empty


def _waived(record: Record, sheet: Sheet) -> set[str]:
    """The keys of the fields that only waived requirements need."""
    table, scope = sheet.table, sheet.scope
    waivers = [
        each for each in record.tables.values() if (each.prefix, each.scope) == ("waiver", table.scope)
    ]
    rows = (row for each in waivers for row in record.sheet(each, scope).rows.values())
    marked = {row.texts["what"] for row in rows if len(row.texts) == len(waivers[0].fields)}
    waived, wanted = set[str](), set[str]()
    for need in record.layout.requirements:
        if keys := {key for place in need.cells for key in _keys(table, place)}:
            id, _, line = (need.line or "").partition("/")
            excused = line and record.values.get(cell_path(record.tables[id], scope, (), line)) == "na"
            (waived if excused or {need.key, need.item} & marked else wanted).update(keys)
    return waived - wanted


def _keys(table: Table, place: str) -> list[str]:
    id, _, key = place.partition("/")
    return [] if id != table.id else [key] if key else [field.key for field in (*table.once, *table.fields)]


def missing(record: Record, sheet: Sheet) -> list[Cell]:
    """Every cell that the table still needs."""
    table = sheet.table
    if sheet.empty and (table.optional or any(_begun(record, id, sheet.scope) for id in table.instead)):
        return []
    once = [f.key for f in record.shown(table.once) if not f.optional]
    derived = table.derived.key if table.derived else None
    keys = [
        f.key for f in record.shown(table.fields) if not f.optional and (not f.method or f.key == derived)
    ]
    short = shortfall(record, sheet)
    rows = [*sheet.rows.values(), *blank_rows(short.absent + short.wanted)]
    found = blanks(sheet, [sheet.once], once) + blanks(sheet, rows, keys)
    waived = _waived(record, sheet) if found else ()
    return [cell for cell in found if cell.field.key not in waived]
