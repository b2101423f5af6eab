"""Whether each instrument that a trial names was in calibration on the days it was used."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import date
from hashlib import sha256
from typing import NamedTuple, Protocol

from tianjian.errors import Unreadable
from tianjian.standards import cells, values
from tianjian.standards.evaluation import Hold
from tianjian.standards.layout import Layout, Table
from tianjian.text import Text, join, t

FIRST_DAY, LAST_DAY = "site/date", "site/end_date"

#: A first and a last day.
Span = tuple[date, date]


class Period(Protocol):
    @property
    def start(self) -> date: ...
    @property
    def end(self) -> date: ...


class Registered(Protocol):
    """An instrument, as far as a finding depends on the lab's register."""

    @property
    def label(self) -> str: ...
    @property
    def calibrations(self) -> Sequence[Period]: ...


class Named(NamedTuple):
    #: What the readings call the instrument.
    name: str
    #: The days of use by scope and table; None where they are not known.
    tables: dict[tuple[str, Table], list[Span] | None]


def covered(span: Span, periods: Iterable[Period]) -> bool:
    """Whether each day of the span lies in one period or another."""
    next_day = span[0].toordinal()
    for period in sorted(periods, key=lambda period: period.start):
        if period.start.toordinal() <= next_day:
            next_day = max(next_day, period.end.toordinal() + 1)
    return next_day > span[1].toordinal()


def _day(layout: Layout, path: str, text: str | None) -> date | None:
    cell = cells.locate(layout, path)
    try:
        return date.fromisoformat(values.read(cell.field, text)) if cell and text else None
    except Unreadable:
        return None


def _days(layout: Layout, entries: Mapping[str, str | None], scope: str, table: Table) -> list[Span] | None:
    """A log dates its rows, and the reliability run's logs date all of it. Other tables share the site's."""
    logs = [each for each in cells.tables(layout) if each is table or each.scope == table.scope == "life"]
    shapes = [(f"{scope}/{log.prefix}/", f"/{f.key}") for log in logs for f in log.fields if f.kind == "date"]
    logged = {
        _day(layout, path, entries[path])
        for start, end in shapes
        for path in entries
        if path.startswith(start) and path.endswith(end)
    }
    if logged:
        return None if None in logged else sorted((day, day) for day in logged if day)
    first = _day(layout, FIRST_DAY, entries.get(FIRST_DAY))
    last = _day(layout, LAST_DAY, entries[LAST_DAY]) if LAST_DAY in entries else first
    return [(first, last)] if first and last and first <= last else None


def named(layout: Layout, readings: Mapping[str, str], conflicts: Collection[str]) -> dict[str, Named]:
    """By the instrument's id."""
    entries = {path: text for path, text in readings.items() if text.strip()} | dict.fromkeys(conflicts)
    found: dict[str, Named] = {}
    for path in sorted(path for path in entries if "/instrument/" in path):
        at = cells.evidence(layout, path)
        if at and at.kind == "instrument":
            use = found.setdefault(at.id, Named(entries[path] or at.id, {}))
            use.tables[at.scope, at.table] = _days(layout, entries, at.scope, at.table)
    return found


def _in_words(spans: Sequence[Span]) -> Text:
    first, last = min(spans)[0], max(spans)[1]
    return t(f"{first}", f"{first}") if first == last else t(f"{first} 至 {last}", f"{first} to {last}")


def doubt(called: str, instrument: Registered | None, spans: list[Span] | None) -> Text | None:
    if instrument is None:
        return t(
            f"仪器“{called}”不在仪器台账中，无法确认其校准状态",
            f'The instrument "{called}" is not in the register, so its calibration is unknown',
        )
    name = instrument.label
    if spans is None:
        return t(
            f"试验日期不明，无法确认仪器“{name}”是否在校准有效期内",
            f'The test date is not known, so the calibration of "{name}" cannot be checked',
        )
    if lapsed := [span for span in spans if not covered(span, instrument.calibrations)]:
        days = _in_words(lapsed)
        return t(
            f"仪器“{name}”的校准有效期未覆盖试验日期 {days['zh']}",
            f'The calibration of "{name}" does not cover the test date {days["en"]}',
        )
    return None


def holds(used: Mapping[str, Named], register: Mapping[str, Registered]) -> tuple[Hold, ...]:
    """Tables that one doubt touches share a hold's id, so that a lead deals with it once."""
    found: list[Hold] = []
    for id, (name, tables) in used.items():
        doubts = {at: why for at, spans in tables.items() if (why := doubt(name, register.get(id), spans))}
        for (scope, table), why in doubts.items():
            places = [place for place, other in doubts.items() if other == why]
            names = join({each.id: each.title for _, each in places}.values(), "、", "; ")
            message = t(f"{why['zh']}（用于：{names['zh']}）", f"{why['en']} (used for: {names['en']})")
            facts = "\n".join((id, why["en"], *(f"{where}/{each.id}" for where, each in places)))
            found.append(
                Hold(sha256(facts.encode(errors="replace")).hexdigest()[:16], scope, table.id, message)
            )
    return tuple(found)
