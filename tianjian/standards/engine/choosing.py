"""The layout that a standard offers: its own tables, those for choosing and waiving items, and which items need what.

It is derived from the rules, so a form cannot ask for less than an item reads, nor drift from it.
"""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache

from tianjian.standards import cells
from tianjian.standards.engine import terms
from tianjian.standards.engine.record import Record
from tianjian.standards.engine.rules import Answered, ItemRule, Limited, Requirement, Rules
from tianjian.standards.engine.working import Trial, Working
from tianjian.standards.evaluation import Options
from tianjian.standards.layout import INSPECTION, Field, Layout, Match, Need, Section, Table

#: A table and one of its fields' keys. With no key: the table, for the fields that no item names.
Place = tuple[Table, str | None]


def _whole(table: Table) -> list[Place]:
    return [(table, field.key) for field in (*table.once, *table.fields)]


def _checked(table: Table) -> list[Place]:
    return [(table, check.key) for check in table.checks]


def results(rule: Requirement) -> list[Place]:
    """Where a requirement's own readings are recorded."""
    if isinstance(rule, Answered):
        return [(rule.table, rule.field.key)]
    found: list[Place] = []
    for source in rule.measure.reads:
        if isinstance(source, Table):
            found += _whole(source)
        elif not isinstance(source, str):
            found += [(source[0], key) for key in source[1]]
    return found


def _conditions(rule: Requirement) -> list[Place]:
    tables = [rule.table] if isinstance(rule, Answered) else rule.measure.conditions
    return [place for each in tables if isinstance(each, Table) for place in (*_checked(each), (each, None))]


def _asked(layout: Layout, item: ItemRule, rule: Requirement) -> Iterator[Place | str]:
    yield from (*results(rule), *_conditions(rule))
    yield from (match.path for match in (*item.when, *rule.when))
    if isinstance(rule, Limited):
        yield from (source for source in (*rule.measure.reads, *rule.reads) if isinstance(source, str))
        if not rule.measure.reads:
            yield from (place for table in cells.tables(layout) for place in _whole(table))


def _beneath(table: Table, key: str | None) -> Iterator[Place | str]:
    """What must be known before a cell can be asked for or checked."""
    matches = [*table.when, *(m for axis in table.axes for other in axis.unless for m in other.when)]
    matches += (m for field in (*table.once, *table.fields) if key in (None, field.key) for m in field.when)
    yield from (path for axis in table.axes for path in (axis.count_from, axis.own_count) if path)
    for check in (check for check in table.checks if check.key == key):
        matches += check.when
        yield from (each if "/" in each else (table, each) for each in (check.per, check.other) if each)
    yield from (match.path for match in matches)


def _needed(layout: Layout, item: ItemRule) -> set[Place]:
    found: set[Place] = set()
    waiting = [each for rule in item.requirements for each in _asked(layout, item, rule)]
    while waiting:
        place = waiting.pop()
        if isinstance(place, str):
            cell = cells.locate(layout, place)
            assert cell is not None, f"{place} is not in the layout"
            place = cell.table, cell.field.key
        if place not in found:
            found.add(place)
            waiting += _beneath(*place)
    return found


def _narrowed(table: Table, needing: dict[str | None, list[str]], kinds: tuple[str, ...]) -> Table:
    """The table, shown in an inspection of chosen items only as far as they need it."""

    def only(ids: list[str]) -> Match:
        return Match(INSPECTION, kinds, chosen=tuple(map(terms.item_path, ids)))

    if any(f"{table.scope}/{field.key}" == INSPECTION for field in table.once):
        return table
    # The set-up, the place and the machine's name are wanted in any report, as is what bounds the standard's scope.
    describing = table.scope == "setup" or not (table.prefix or needing)
    if table.scope == "setup":
        needing = {key: ids for key, ids in needing.items() if (table, key) not in _checked(table)}
    always = describing and any(field.key not in needing for field in (*table.once, *table.fields))
    users = list(dict.fromkeys(id for ids in needing.values() for id in ids))

    def narrow(field: Field) -> Field:
        ids = needing.get(field.key)
        unchanged = ids is None or (not always and len(ids) == len(users))
        return field if unchanged else replace(field, when=(*field.when, only(ids or [])))

    return replace(
        table,
        once=tuple(map(narrow, table.once)),
        fields=tuple(map(narrow, table.fields)),
        when=table.when if always else (*table.when, only(users)),
    )


def _written(item: ItemRule, places: list[Place]) -> tuple[str, ...]:
    keys: dict[Table, list[str]] = defaultdict(list)
    for table, key in places:
        if key and table.scope == item.scope:
            keys[table].append(key)
    names = [
        [table.id] if len(set(some)) == len(_whole(table)) else [f"{table.id}/{key}" for key in some]
        for table, some in keys.items()
    ]
    return tuple(dict.fromkeys(name for some in names for name in some))


@cache
def _example(rules: Rules) -> Record:
    return Record(rules.layout, rules.example(), ())


def _figured_from(rules: Rules, item: ItemRule, rule: Limited) -> list[Place]:
    """A measure that does not say what it reads is tried on the example. Only a screen rests on this."""
    if rule.measure.reads:
        return results(rule)
    taken: dict[str, str] = {}
    # Whatever is wrong with the example, the standard can still judge.
    with suppress(Exception):
        w = Working(Trial(_example(rules), Options()), "m1" if item.scope == "machine" else item.scope)
        taken = w.readings
        rule.measure.formula(w)
    tables = dict.fromkeys(cell.table for path in taken if (cell := cells.locate(rules.layout, path)))
    return [place for table in tables for place in _whole(table)]


def _need(rules: Rules, item: ItemRule, rule: Requirement) -> Need:
    line = rule.line if isinstance(rule, Limited) else None
    return Need(
        item.key(rule),
        item.id,
        item.scope,
        _written(item, results(rule) + _conditions(rule)),
        f"{line.table.id}/{line.field.key}" if line else None,
        _written(item, _figured_from(rules, item, rule)) if isinstance(rule, Limited) else (),
    )


@cache
def offered(rules: Rules) -> Layout:
    layout, items = rules.layout, (*rules.items, *rules.unclassified)
    kind = cells.locate(layout, INSPECTION)
    kinds = tuple(choice.key for choice in kind.field.choices) if kind else ()
    needing: dict[Table, dict[str | None, list[str]]] = defaultdict(lambda: defaultdict(list))
    for item in items:
        for table, key in sorted(_needed(layout, item), key=lambda place: place[1] or ""):
            needing[table][key].append(item.id)
    # A cell that only decides whether some table is filled in is not asked for unless an item needs that table.
    for path in {match.path for table in cells.tables(layout) for match in table.when}:
        if cell := cells.locate(layout, path):
            needing[cell.table].setdefault(cell.field.key, [])
    last = {section.scope: section for section in layout.sections}

    def grown(section: Section) -> Section:
        tables: list[Table] = []
        for table in section.tables:
            tables.append(_narrowed(table, needing[table], kinds))
            if kind and table is kind.table:
                tables += terms.tables(rules)
        if section is last[section.scope] and any(item.scope == section.scope for item in items):
            tables.append(terms.waiver_table(rules, section.scope))
        return replace(section, tables=tuple(tables))

    return replace(
        layout,
        sections=tuple(map(grown, layout.sections)),
        requirements=tuple(_need(rules, item, rule) for item in items for rule in item.requirements),
    )
