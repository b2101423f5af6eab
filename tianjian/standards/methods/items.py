"""The usual shapes of an item, so that one row of a class table is one line."""

from collections.abc import Callable, Iterable
from typing import Literal

from tianjian.standards.engine.limits import Limit, at_most
from tianjian.standards.engine.rules import ItemRule, Limited, Measure, Requirement
from tianjian.standards.engine.working import Working
from tianjian.standards.layout import When
from tianjian.text import Text, t


def limited(
    id: str,
    measure: Measure,
    limit: Limit | Callable[[Working], Limit],
    clause: str,
    when: When = (),
    *,
    wording: Text | None = None,
    scope: Literal["machine", "life"] = "machine",
) -> ItemRule:
    """An item that is one measure against one limit, and bears the measure's name."""
    return ItemRule(
        id, measure.name, clause, (Limited(measure, limit, clause, wording=wording),), when, scope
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


def lab_limit(path: str, source: str) -> Callable[[Working], Limit]:
    """An upper limit from another standard, which counts only together with its source."""

    def limit(w: Working) -> Limit:
        cited, value = w.look(source), w.text(path)
        w.step(t("限值及其出处", "The limit and its source"), f"{value} ({cited or '?'})")
        return at_most(value)

    return limit
