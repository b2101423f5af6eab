"""Readings that could be true and are probably not. They are judged as they stand, and need a person's word."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Literal

from tianjian.standards import cells
from tianjian.standards.engine import logs
from tianjian.standards.engine.problems import about, problem
from tianjian.standards.engine.record import Record, Row, Sheet
from tianjian.standards.engine.working import Trial
from tianjian.standards.evaluation import Doubt, Problem
from tianjian.standards.layout import Field
from tianjian.text import Text, join, t

#: A tester who confirms one odd value is not asked again about its like. The app uses the same factor.
ALIKE = 1.6
#: In metres. A worse position may not even name the right field.
POOREST_POSITION = 100
_MOST_SHOWN = 6

_SAMPLED, _RECEIVED = "setup/sampled_on", "setup/commission/received_on"
_BEGUN, _ENDED = "site/date", "site/end_date"


def _doubt(kind: str, found: Problem, trial: Trial, by_tester: bool = False) -> Doubt:
    confirmed: Literal["tester", "lead"] | None = "tester" if by_tester else trial.confirmed(found)
    return {"kind": kind, "problem": found, "confirmed": confirmed}


def _vouched(record: Record, sheet: Sheet, rows: Sequence[Row], key: str) -> set[Row]:
    """The rows whose value a tester has confirmed, or one like it. Floats will do: no verdict rests on this."""
    sure = [
        float(row[key])
        for row in rows
        if any(record.sure.get(row.start + k) == row.texts[k] for k in sheet.sources(row, key))
    ]
    return {
        row
        for row in rows
        for value in [float(row[key])]
        if any(value == other or (other and 1 / ALIKE <= value / other <= ALIKE) for other in sure)
    }


def _unusual(trial: Trial, sheet: Sheet, rows: Sequence[Row], field: Field) -> Iterator[Doubt]:
    assert field.plausible
    (low, high), key = map(float, field.plausible), field.key
    odd = [
        row for row in rows if key in row.numbers and not low <= float(row.texts.get(key) or row[key]) <= high
    ]
    if not odd:
        return
    vouched = _vouched(trial.record, sheet, odd, key)
    usual = f"{'～'.join(field.plausible)} {field.unit}".strip()
    for by_tester in (False, True):
        if some := [row for row in odd if (row in vouched) == by_tester]:
            # Every value is in the id, so that a confirmation does not cover a later change to one not shown.
            values = [row.shown(key) for row in some]
            shown = ", ".join(values[:_MOST_SHOWN]) + ("…" if len(values) > _MOST_SHOWN else "")
            cause = t(
                f"{shown} 不在常见范围 {usual} 内", f"outside the usual {usual.replace('～', '–')}: {shown}"
            )
            place = join((cells.table_name(sheet.table, sheet.scope), field.label), " · ", " · ")
            paths = [row.start + source for row in some for source in sheet.sources(row, key)]
            found = problem(
                "doubt", about(place, cause), field.clause or sheet.table.clause, paths, facts=values
            )
            yield _doubt("implausible", found, trial, by_tester)


def _stated(record: Record, path: str) -> Text:
    cell = cells.locate(record.layout, path)
    assert cell is not None
    name = cells.describe(cell) if cell.scope not in ("setup", "site") else cell.field.label
    return t(f"{name['zh']} {record.values[path]}", f"{name['en']} {record.values[path]}")


def _dates(record: Record, dated: Sequence[Sheet]) -> Iterator[Problem]:
    made = [f"{machine}/made_on" for machine in record.machines]
    pairs = [(first, then) for first in made for then in (_SAMPLED, _RECEIVED, _BEGUN)]
    pairs += [(_SAMPLED, _RECEIVED), (_SAMPLED, _BEGUN), (_RECEIVED, _BEGUN), (_BEGUN, _ENDED)]
    logged = [
        row.start + logs.DATE for sheet in dated for row in sheet.rows.values() if logs.DATE in row.texts
    ]
    # The machines of a run need not be those of the other tests, so the oldest sample stands for them.
    if logged and (made := [path for path in made if path in record.values]):
        pairs.append((min(made, key=record.values.__getitem__), min(logged, key=record.values.__getitem__)))
    for first, then in pairs:
        # As text, a month alone comes before each of its days.
        if record.values.get(first, "") > record.values.get(then, "~"):
            a, b = _stated(record, first), _stated(record, then)
            cause = t(
                f"日期先后不对：{b['zh']} 早于{a['zh']}", f"Dates out of order: {b['en']} is before {a['en']}"
            )
            yield problem("doubt", cause, "", [first, then])


def _serials(record: Record) -> Iterator[Problem]:
    bearers: dict[str, list[str]] = defaultdict(list)
    for path in (f"{machine}/serial" for machine in record.machines):
        if serial := record.values.get(path):
            bearers["".join(serial.split()).casefold()].append(path)
    for paths in (paths for paths in bearers.values() if len(paths) > 1):
        serial = record.values[paths[0]]
        cause = t(
            f"{len(paths)} 台样机的出厂编号都是 {serial}",
            f"{len(paths)} machines have the serial number {serial}",
        )
        yield problem("doubt", cause, "", paths)


def _position(record: Record) -> Iterator[Problem]:
    accuracy = record.values.get("site/position", "").split(",")[2:]
    if accuracy and float(accuracy[0]) > POOREST_POSITION:
        cause = t(
            f"试验地位置的误差达 {accuracy[0]} m", f"The site's position is good only to {accuracy[0]} m"
        )
        yield problem("doubt", cause, "", ["site/position"])


def on_record(trial: Trial) -> Iterator[Doubt]:
    record = trial.record
    sheets = [sheet for sheet in record.in_use() if not sheet.empty]
    found: list[tuple[str, Problem]] = []
    for sheet in sheets:
        for rows, fields in (
            ([sheet.once], sheet.table.once),
            (list(sheet.rows.values()), sheet.table.fields),
        ):
            for field in record.shown(fields):
                if field.plausible:
                    yield from _unusual(trial, sheet, rows, field)
        found += logs.doubts(sheet)
        if sheet.table.study and (faults := record.tables.get(sheet.table.study.faults or "")):
            found += logs.against_faults(sheet, record.sheet(faults, sheet.scope))
    found += [
        ("dates", each) for each in _dates(record, [sheet for sheet in sheets if sheet.scope == "life"])
    ]
    found += [("serial", each) for each in _serials(record)]
    found += [("position", each) for each in _position(record)]
    yield from (_doubt(kind, each, trial) for kind, each in found)
