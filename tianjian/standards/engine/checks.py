"""The layout's field checks. The app has a twin of this; tests/vectors/checks.json binds both."""

from calendar import monthrange
from collections.abc import Iterator
from datetime import date
from fractions import Fraction
from typing import Literal

from tianjian.standards.cells import table_name
from tianjian.standards.engine.exact import brief, mean, number, total
from tianjian.standards.engine.limits import Limit
from tianjian.standards.engine.problems import about, problem
from tianjian.standards.engine.record import Record, Row, Sheet
from tianjian.standards.evaluation import Problem, ProblemCode
from tianjian.standards.layout import Check
from tianjian.standards.values import show
from tianjian.text import Text, same, t

#: The cells at fault, and what was found in them.
Breach = tuple[list[str], Text]


def _paths(sheet: Sheet, rows: list[Row], key: str) -> list[str]:
    return [row.start + source for row in rows for source in sheet.sources(row, key)]


def _outside(check: Check, limit: Limit, value: Fraction) -> bool:
    return not limit.admits(value) or (check.strict and value == number(check.low or "0"))


def _listed(sheet: Sheet, rows: list[Row], key: str) -> Iterator[Breach]:
    if rows:
        yield _paths(sheet, rows, key), same(", ".join(row.shown(key) for row in rows))


def _mean(record: Record, sheet: Sheet, check: Check, rows: list[Row]) -> Iterator[Breach]:
    per = record.values.get(check.per) if check.per else "1"
    if rows and per:
        value = number(check.scale) * mean([row[check.key] for row in rows]) / number(per)
        limit = Limit(check.low, check.high)
        if _outside(check, limit, value):
            yield _paths(sheet, rows, check.key), same(limit.display(value, 2))


def _spread(sheet: Sheet, check: Check, rows: list[Row]) -> Iterator[Breach]:
    for first in dict.fromkeys(row.index[0] for row in rows):
        group = [row for row in rows if row.index[0] == first]
        values = [row[check.key] for row in group]
        if max(values) - min(values) > number(check.high or "0"):
            yield from _listed(sheet, group, check.key)


def _margin(sheet: Sheet, check: Check, rows: list[Row]) -> Iterator[Breach]:
    if check.other in sheet.once.numbers:
        floor = sheet.once[check.other]
        least = floor + number(check.low or "0")
        if near := [row for row in rows if row[check.key] < least]:
            lowest = min(row[check.key] for row in near)
            found = same(f"{brief(lowest)} − {brief(floor)} = {brief(lowest - floor)}")
            yield [*_paths(sheet, near, check.key), sheet.once.start + check.other], found


def _parts(check: Check, rows: list[Row]) -> Iterator[Breach]:
    for row in rows:
        parts = [key for key in check.keys if key in row.numbers]
        if total(row[key] for key in parts) > row[check.key]:
            found = f"{' + '.join(row.shown(key) for key in parts)} > {row.shown(check.key)}"
            yield [row.start + key for key in (check.key, *parts)], same(found)


def _age(record: Record, sheet: Sheet, check: Check) -> Iterator[Breach]:
    made, sampled = sheet.once.texts.get(check.key), record.values.get(check.other or "")
    if made and sampled:
        last = date.fromisoformat(sampled)
        year, month = divmod(last.year * 12 + last.month - 1 - int(check.high or "0"), 12)
        first = f"{year:04}-{month + 1:02}-{min(last.day, monthrange(max(year, 1), month + 1)[1]):02}"
        if not first <= made <= sampled:
            yield [sheet.once.start + check.key, check.other or ""], same(f"{made} → {sampled}")


def breaches(record: Record, sheet: Sheet, check: Check) -> list[Breach]:
    """Where the values present break a check."""
    rows = [row for row in (sheet.once, *sheet.rows.values()) if check.key in row.numbers]
    match check.kind:
        case "each":
            limit = Limit(check.low, check.high)
            found = _listed(sheet, [row for row in rows if _outside(check, limit, row[check.key])], check.key)
        case "mean":
            found = _mean(record, sheet, check, rows)
        case "spread":
            found = _spread(sheet, check, rows)
        case "margin":
            found = _margin(sheet, check, rows)
        case "parts":
            found = _parts(check, rows)
        case "age":
            found = _age(record, sheet, check)
        case "among":
            found = (
                ([row.start + check.key], show(sheet.field(check.key), row.texts[check.key]))
                for row in (sheet.once, *sheet.rows.values())
                if check.key in row.texts and row.texts[check.key] not in check.keys
            )
    return list(found)


def spares(sheet: Sheet, check: Check) -> Literal["pass", "fail"] | None:
    """The finding that stands although a check is broken: a pass after a harsher test, a fail after a milder."""
    if not check.harsher:
        return None
    limit = Limit(check.low, check.high)
    values = (row[check.key] for row in (sheet.once, *sheet.rows.values()) if check.key in row.numbers)
    sides = {
        "above" if check.high and v > number(check.high) else "below"
        for v in values
        if _outside(check, limit, v)
    }
    return None if len(sides) != 1 else "pass" if sides == {check.harsher} else "fail"


def harsher(sheet: Sheet, check: Check) -> Problem | None:
    """More than the exact amount asked for breaks no check, but a failure then proves nothing."""
    row, field = sheet.once, sheet.field(check.key)
    if not check.exact or row.numbers.get(check.key, 0) <= number(check.low or "0"):
        return None
    found, asked = f"{row.shown(check.key)} {field.unit}", f"{check.low} {field.unit}"
    cause = t(
        f"{field.label['zh']}为 {found}，严于规定的 {asked}，不能据此判为不合格",
        f"{field.label['en']}: {found} is harsher than the {asked} asked for, so a failure proves nothing",
    )
    return problem(
        "condition", about(table_name(sheet.table, sheet.scope), cause), check.clause, [row.start + check.key]
    )


def in_units(sheet: Sheet, check: Check, found: Text) -> Text:
    unit = check.unit if check.per else sheet.field(check.key).unit
    return t(f"{found['zh']} {unit}".strip(), f"{found['en']} {unit}".strip())


def problems(record: Record, sheet: Sheet, check: Check) -> list[Problem]:
    codes: dict[str, ProblemCode] = {"spread": "repeat", "parts": "impossible"}
    leads = {
        "spread": t("测定值无效，应重测", "the readings are void and must be repeated"),
        "parts": t("数据不可能", "the readings are impossible"),
    }
    lead, rule = leads.get(check.kind, t("不满足规定条件", "a stated condition is not met")), check.rule

    def message(found: Text) -> Text:
        told = t(
            f"{lead['zh']}。要求：{rule['zh']}；实际：{found['zh']}",
            f"{lead['en']}. Required: {rule['en']}. Found: {found['en']}",
        )
        return about(table_name(sheet.table, sheet.scope), told)

    # The id leaves the unit out, as in the acceptances that are stored.
    return [
        {
            **problem(codes.get(check.kind, "condition"), message(found), check.clause, paths),
            "message": message(in_units(sheet, check, found)),
        }
        for paths, found in breaches(record, sheet, check)
    ]
