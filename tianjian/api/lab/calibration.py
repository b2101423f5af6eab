"""Which instruments a trial names, and whether each was in calibration on the days it was used."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from hashlib import sha256

from sqlalchemy import Connection

from tianjian.api.lab.instruments import Calibration, Instrument, register
from tianjian.errors import Unreadable
from tianjian.standards import cells, values
from tianjian.standards.evaluation import Hold
from tianjian.standards.layout import Layout, Table
from tianjian.text import Text, join, t

FIRST_DAY, LAST_DAY = "site/date", "site/end_date"

#: A first and a last day.
Span = tuple[date, date]


@dataclass
class Use:
    """One instrument in one trial."""

    id: str
    #: What the readings call it.
    name: str
    #: None if the register lacks it.
    instrument: Instrument | None = None
    #: The days of use by scope and table; None where they are not known.
    tables: dict[tuple[str, Table], list[Span] | None] = field(default_factory=dict)

    def in_calibration(self) -> bool:
        return not any(_doubt(self, spans) for spans in self.tables.values())

    def periods(self) -> list[Calibration]:
        """The calibration periods in which it was used, or failing any, the last one before."""
        spans = [span for spans in self.tables.values() for span in spans or ()]
        periods = self.instrument.calibrations if self.instrument else []
        during = [p for p in periods if any(p.start <= last and first <= p.end for first, last in spans)]
        return during or [p for p in periods if spans and p.end < min(spans)[0]][-1:]


def covered(span: Span, periods: Iterable[Calibration]) -> bool:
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


def uses(
    conn: Connection | None, layout: Layout, readings: Mapping[str, str], conflicts: Collection[str] = ()
) -> list[Use]:
    """Without a connection there is no register, and only the names are known."""
    entries = {path: text for path, text in readings.items() if text.strip()} | dict.fromkeys(conflicts)
    found: dict[str, Use] = {}
    for path in sorted(path for path in entries if "/instrument/" in path):
        named = cells.evidence(layout, path)
        if named and named.kind == "instrument":
            use = found.setdefault(named.id, Use(named.id, entries[path] or named.id))
            use.tables[named.scope, named.table] = _days(layout, entries, named.scope, named.table)
    for instrument in register(conn, list(found)) if conn and found else ():
        found[instrument.id].instrument = instrument
    return list(found.values())


def _in_words(spans: Sequence[Span]) -> Text:
    first, last = min(spans)[0], max(spans)[1]
    return t(f"{first}", f"{first}") if first == last else t(f"{first} 至 {last}", f"{first} to {last}")


def _doubt(use: Use, spans: list[Span] | None) -> Text | None:
    if use.instrument is None:
        return t(
            f"仪器“{use.name}”不在仪器台账中，无法确认其校准状态",
            f'The instrument "{use.name}" is not in the register, so its calibration is unknown',
        )
    name = use.instrument.label
    if spans is None:
        return t(
            f"试验日期不明，无法确认仪器“{name}”是否在校准有效期内",
            f'The test date is not known, so the calibration of "{name}" cannot be checked',
        )
    if lapsed := [span for span in spans if not covered(span, use.instrument.calibrations)]:
        days = _in_words(lapsed)
        return t(
            f"仪器“{name}”的校准有效期未覆盖试验日期 {days['zh']}",
            f'The calibration of "{name}" does not cover the test date {days["en"]}',
        )
    return None


def holds(
    conn: Connection, layout: Layout, readings: Mapping[str, str], conflicts: Collection[str] = ()
) -> tuple[Hold, ...]:
    """Tables that one doubt touches share a hold's id, so that a lead deals with it once."""
    found: list[Hold] = []
    for use in uses(conn, layout, readings, conflicts):
        doubts = {place: doubt for place, spans in use.tables.items() if (doubt := _doubt(use, spans))}
        for (scope, table), doubt in doubts.items():
            places = [place for place, other in doubts.items() if other == doubt]
            names = join({each.id: each.title for _, each in places}.values(), "、", "; ")
            message = t(f"{doubt['zh']}（用于：{names['zh']}）", f"{doubt['en']} (used for: {names['en']})")
            facts = "\n".join((use.id, doubt["en"], *(f"{where}/{each.id}" for where, each in places)))
            found.append(
                Hold(sha256(facts.encode(errors="replace")).hexdigest()[:16], scope, table.id, message)
            )
    return tuple(found)
