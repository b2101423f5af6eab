"""The usual shapes of an item, so that one row of a class table is one line."""

from collections.abc import Callable, Iterable
from typing import Literal, TypedDict, Unpack

from tianjian.standards.engine.limits import Limit, at_most
from tianjian.standards.engine.rules import (
    Answered,
    ItemRule,
    Limited,
    Measure,
    Reported,
    Requirement,
    conforms,
    reading,
)
from tianjian.standards.engine.working import Working
from tianjian.standards.layout import Table, When
from tianjian.text import Text, t


class _Limiting(TypedDict, total=False):
    reads: tuple[str, ...]
    side: Literal["low", "high"]
    loosest: Limit
    line: Answered


def limited(
    id: str,
    measure: Measure,
    limit: Limit | Callable[[Working], Limit],
    clause: str,
    when: When = (),
    *,
    wording: Text | None = None,
    scope: Literal["machine", "life"] = "machine",
    **more: Unpack[_Limiting],
) -> ItemRule:
    """An item that is one measure against one limit, and bears the measure's name."""
    return ItemRule(
        id, measure.name, clause, (Limited(measure, limit, clause, wording=wording, **more),), when, scope
    )


def unclassified(
    id: str,
    zh: str,
    en: str,
    requirements: Iterable[Requirement],
    when: When = (),
    *,
    scope: Literal["machine", "life"] = "machine",
) -> ItemRule:
    parts = tuple(requirements)
    return ItemRule(
        id, t(zh, en), ", ".join(dict.fromkeys(part.clause for part in parts)), parts, when, scope
    )


def lab_limit(path: str, source: str, bound: Callable[[str], Limit] = at_most) -> Callable[[Working], Limit]:
    """A limit from another standard, which counts only together with its source."""

    def limit(w: Working) -> Limit:
        cited, value = w.look(source), w.text(path)
        w.step(t("限值及其出处", "The limit and its source"), f"{value} ({cited or '?'})")
        return bound(value)

    return limit


def answered(id: str, zh: str, en: str, table: Table, *clauses: str, when: When = ()) -> ItemRule:
    """An item that is nothing but checklist lines."""
    return ItemRule(id, t(zh, en), ", ".join(clauses) or table.clause, conforms(table, *clauses), when)


def reported_readings(table: Table, *keys: str, prefix: str = "") -> list[Reported]:
    """A table's numeric `once` fields, or those named, as metrics that are not judged."""
    fields = [field for field in table.once if field.kind == "number" and (not keys or field.key in keys)]
    return [
        Reported(reading(table, f.key, id=prefix + f.key), table.scope, (*table.when, *f.when))
        for f in fields
    ]
