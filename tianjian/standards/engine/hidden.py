"""Readings that the set-up hides, and what would be found if it did not."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from decimal import Decimal

from tianjian.standards import cells
from tianjian.standards.cells import Cell
from tianjian.standards.engine.items import JudgedItem, judge_items
from tianjian.standards.engine.problems import problem
from tianjian.standards.engine.record import Record, Row
from tianjian.standards.engine.rules import Rules
from tianjian.standards.engine.working import Trial
from tianjian.standards.evaluation import STATUS_NAMES, Doubt
from tianjian.standards.layout import INSPECTION, MACHINES
from tianjian.standards.values import show
from tianjian.text import Text, join, t


def paths(record: Record) -> list[str]:
    shown: list[tuple[list[Row], set[str]]] = [
        (rows, {field.key for field in record.shown(fields)})
        for sheet in record.in_use()
        if not sheet.empty
        for rows, fields in (
            ([sheet.once], sheet.table.once),
            (list(sheet.rows.values()), sheet.table.fields),
        )
    ]
    # Mostly there is none, and counting shows that without spelling out every path.
    if sum(len(keys.intersection(row.texts)) for rows, keys in shown for row in rows) == len(record.values):
        return []
    return sorted(
        record.values.keys() - {row.start + k for rows, keys in shown for row in rows for k in keys}
    )


def _revealing(record: Record, cell: Cell) -> dict[str, str]:
    """The change to the set-up that would show a cell. None where the kind of inspection leaves it out."""
    changes = {}
    for match in (*cell.table.when, *cell.field.when):
        if cells.applies((match,), record.known) is False:
            if match.path == INSPECTION:
                return {}
            changes[match.path] = match.among[0] if match.above is None else str(Decimal(match.above) + 1)
    if cell.scope not in record.scopes(cell.table):
        changes[MACHINES] = cell.scope[1:]
    for axis, key in zip(cell.table.axes, cell.index, strict=False):
        if (last := cells.fixed_count(axis, record.values)) and int(key) > last:
            changes[axis.own_count or axis.count_from or ""] = key
    return changes


def _causes(record: Record, hidden: Sequence[str]) -> Iterator[tuple[dict[str, str], set[str]]]:
    """Each change that would show some of the readings, with those. A count is raised once, for all its rows."""
    groups: dict[frozenset[str], list[tuple[dict[str, str], str]]] = defaultdict(list)
    for path in hidden:
        cell = cells.locate(record.layout, path)
        if cell and cell.scope != "setup" and (changes := _revealing(record, cell)):
            groups[frozenset(changes)].append((changes, path))
    for cause, found in groups.items():
        most = {
            path: max((changes[path] for changes, _ in found), key=cells.natural) for path in sorted(cause)
        }
        yield most, {path for _, path in found}


def _setting(record: Record, path: str) -> Text:
    cell = cells.locate(record.layout, path)
    assert cell is not None
    name, value = cell.field.label, show(cell.field, record.values.get(path, ""))
    return t(f"“{name['zh']}”为 {value['zh']}", f'"{name["en"]}" is {value["en"]}')


def doubts(
    rules: Rules,
    trial: Trial,
    items: Sequence[JudgedItem],
    hidden: Sequence[str],
    readings: Mapping[str, str],
    conflicts: Collection[str],
) -> Iterator[Doubt]:
    record = trial.record
    before = {
        (item.scope, part.finding["key"]): part.finding["status"] for item in items for part in item.parts
    }
    for changes, revealed in _causes(record, hidden):
        other = Trial(Record(record.layout, {**readings, **changes}, conflicts), trial.options)
        changed: dict[tuple[str, str], Text] = {}
        cited: set[str] = set()
        for item in judge_items((*rules.items, *rules.unclassified), other):
            for finding in (part.finding for part in item.parts):
                was, now = before.get((item.scope, finding["key"])), finding["status"]
                used = revealed.intersection(finding["readings"])
                if used and now != was and (now == "fail" or (now, was) == ("pass", "fail")):
                    cited |= used
                    name = cells.scope_name(item.scope), item.rule.name, STATUS_NAMES[now]
                    changed[item.scope, item.rule.id] = join(name, " · ", " · ")
        other.conditioned.clear()
        if changed:
            why, what = (
                join((_setting(record, path) for path in changes), "、", " and "),
                join(changed.values()),
            )
            message = t(
                f"因{why['zh']}，有 {len(cited)} 个数据未参与判定。若计入则为：{what['zh']}",
                f"Since {why['en']}, readings are left out: {len(cited)}. With them: {what['en']}",
            )
            found = problem("doubt", message, "", [*changes, *sorted(cited)])
            yield {"kind": "hidden_finding", "problem": found, "confirmed": trial.confirmed(found)}
