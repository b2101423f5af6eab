"""What a table's screen shows: its items, each row's own ratio, and the figures that no item judges."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from fractions import Fraction

from typing_extensions import TypedDict

from tianjian.standards.engine import hidden
from tianjian.standards.engine.alternatives import readings_of
from tianjian.standards.engine.conclusion import asked_for
from tianjian.standards.engine.exact import rounded
from tianjian.standards.engine.items import judge_item, present
from tianjian.standards.engine.metrics import Reporting, judged, report
from tianjian.standards.engine.record import Row, Sheet
from tianjian.standards.engine.rules import Limited, Measure, Rules
from tianjian.standards.engine.working import Stopped, Trial, Working
from tianjian.standards.evaluation import Basis, Item, Metric
from tianjian.standards.layout import Table
from tianjian.text import Text


class RowFigure(TypedDict):
    """It is held against no limit: those are for the whole table."""

    name: Text
    display: str
    unit: str


class Followed(TypedDict):
    id: str
    title: Text
    followed: Text


class Excerpt(TypedDict):
    """Some of an `Evaluation`, at a fraction of its cost. Each item is judged alone, so none differs here."""

    items: list[Item]
    unclassified: list[Item]
    metrics: dict[str, Metric]
    assumptions: list[Followed]
    #: Never "tested": that takes all the items.
    basis: Basis


def excerpt(rules: Rules, trial: Trial, sheet: Sheet) -> tuple[Excerpt, Reporting]:
    """The items with a figure that comes from this sheet."""
    record, scope = trial.record, sheet.scope
    wanted = {
        need.item
        for need in record.layout.requirements
        if any(cells.partition("/")[0] == sheet.table.id for cells in need.figured_from)
        and scope in record.scopes(sheet.table)
    }
    items, others = (
        [judge_item(rule, trial, scope) for rule in some if rule.id in wanted]
        for some in (rules.items, rules.unclassified)
    )
    parts = [part for item in items + others for part in item.parts]
    metrics = judged(parts)
    reported = report(rules, trial, metrics, set(hidden.paths(record) if record.choosing else ()), scope)
    assumptions = {id: each for part in parts for id, each in part.working.assumptions.items()}
    trial.conditioned.clear()  # As in `assess`, or each tap would leave a record for the garbage collector.
    found: Excerpt = {
        "items": [present(item) for item in items],
        "unclassified": [present(item) for item in others if item.parts],
        "metrics": metrics,
        "assumptions": [
            {"id": id, "title": each.title, "followed": readings_of(each, trial)[0]}
            for id, each in assumptions.items()
        ],
        "basis": asked_for(record),
    }
    return found, reported


class _OneRow(Working):
    """With this, a measure's own formula sees its table as though that had no other row."""

    def __init__(self, trial: Trial, sheet: Sheet, row: Row) -> None:
        super().__init__(trial, sheet.scope)
        self._sheet, self._row = sheet, row

    def rows(self, table: Table, *keys: str, first: Collection[str] | None = None) -> list[Row]:
        if table.id != self._sheet.table.id:
            return super().rows(table, *keys, first=first)
        if not (self._take(self._sheet, [self._row], keys) and self._check(self._sheet, keys, [self._row])):
            raise Stopped
        return [self._row]


def _measures(rules: Rules) -> list[Measure]:
    items = (*rules.items, *rules.unclassified)
    limited = [rule.measure for item in items for rule in item.requirements if isinstance(rule, Limited)]
    return list({each.id: each for each in (*limited, *(r.measure for r in rules.reported))}.values())


def _of_row(trial: Trial, sheet: Sheet, row: Row, own: list[Measure]) -> Iterator[RowFigure]:
    derived = sheet.table.derived
    if derived and derived.key in row.numbers and derived.key not in row.texts:
        field = sheet.field(derived.key)
        yield {"name": field.label, "display": rounded(row[field.key], 1), "unit": field.unit}
    for measure in own:
        with suppress(Stopped, ZeroDivisionError):
            if isinstance(value := measure.formula(_OneRow(trial, sheet, row)), Fraction):
                yield {"name": measure.name, "display": rounded(value, measure.places), "unit": measure.unit}


def by_row(rules: Rules, trial: Trial, only: Sheet | None = None) -> dict[str, list[RowFigure]]:
    """By the start of the paths of the row's cells, such as ``m1/sample/1/2/``."""
    every = _measures(rules)
    found = {}
    for sheet in (each for each in trial.record.in_use() if only in (None, each)):
        own = [each for each in every if each.by_row and each.by_row.id == sheet.table.id]
        for row in sheet.rows.values() if own or sheet.table.derived else ():
            if figures := list(_of_row(trial, sheet, row, own)):
                found[row.start] = figures
    return found


def reported_from(reported: Reporting, metrics: Collection[str]) -> dict[str, list[str]]:
    """The keys of the metrics that are worked out and not judged, by the scope and id of each table read."""
    found: dict[str, list[str]] = {}
    for measure, w in reported:
        if not measure.direct and (key := f"{w.scope}/{measure.id}") in metrics:
            for table in sorted({sheet.table.id for sheet in w.opened if sheet.scope == w.scope}):
                found.setdefault(f"{w.scope}/{table}", []).append(key)
    return found
