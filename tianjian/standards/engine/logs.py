"""What can be wrong with a log: a row entered twice, a day of over 24 hours, a fault outside the run."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction

from tianjian.standards.engine.exact import brief, total
from tianjian.standards.engine.problems import in_table
from tianjian.standards.engine.sheet import Row, Sheet
from tianjian.standards.evaluation import Problem
from tianjian.text import Text, t

DATE, MACHINE = "date", "unit"
#: Two people who time one shift do not differ by more.
_ALIKE = Fraction(3, 100)
_A_DAY = {"s": 86400, "min": 1440, "h": 24}


def _days(sheet: Sheet) -> list[list[Row]]:
    """The rows of each machine's day."""
    days: dict[tuple[str, Fraction | None], list[Row]] = defaultdict(list)
    for row in sheet.rows.values():
        if DATE in row.texts:
            days[row.texts[DATE], row.numbers.get(MACHINE)].append(row)
    return list(days.values())


def _doubt(sheet: Sheet, rows: list[Row], cause: Text) -> Problem:
    dates = sorted({row.texts[DATE] for row in rows})
    when = ", ".join(dates[:5]) + ("…" if len(dates) > 5 else "")
    told = t(f"{cause['zh']}（{when}）", f"{cause['en']} ({when})")
    return in_table(
        "doubt",
        sheet.table,
        sheet.scope,
        told,
        [row.start + key for row in rows for key in sorted(row.texts)],
    )


def _equals(rows: list[Row]) -> list[list[Row]]:
    same: dict[frozenset[tuple[str, object]], list[Row]] = defaultdict(list)
    for row in rows:
        same[frozenset((row.texts | row.numbers).items())].append(row)
    return list(same.values())


def copies(sheet: Sheet) -> tuple[Problem, list[Row]] | None:
    """The doubt about rows that are the same in every cell, and all but the first of each such set."""
    sets = [rows for day in _days(sheet) if len(day) > 1 for rows in _equals(day) if len(rows) > 1]
    if not sets:
        return None
    extra = [row for rows in sets for row in rows[1:]]
    zh, en = (
        ("。确认之前只计一次", ". Until that is confirmed they count once") if sheet.table.study else ("", "")
    )
    cause = t(
        f"有 {len(extra)} 行与另一行完全相同，可能是重复记录{zh}",
        f"rows that repeat another exactly: {len(extra)}{en}",
    )
    return _doubt(sheet, [row for rows in sets for row in rows], cause), extra


def _alike(sheet: Sheet, a: Row, b: Row) -> bool:
    choices = (field.key for field in sheet.table.fields if field.kind == "choice")
    main = next((field.key for field in sheet.table.fields if field.stopwatch), "")
    x, y = a.numbers.get(main), b.numbers.get(main)
    near = x is None or y is None or abs(x - y) <= _ALIKE * max(x, y)
    return near and all(a.texts.get(key) == b.texts.get(key) for key in choices)


def _undated_copies(sheet: Sheet) -> Iterator[Problem]:
    """Equal measurements are common, so only named rows count as copies, or a whole log that is there twice."""
    sets = _equals(list(sheet.rows.values()))
    named = any(field.kind == "text" and not field.optional for field in sheet.table.fields)
    doubled = len(sets) >= 3 and not any(len(rows) % 2 for rows in sets)
    if rows := [row for rows in sets if len(rows) > 1 and (named or doubled) for row in rows]:
        cause = t(
            f"有 {len(rows)} 行与另一行完全相同，可能是重复记录",
            f"rows that equal another exactly: {len(rows)}",
        )
        yield in_table(
            "doubt",
            sheet.table,
            sheet.scope,
            cause,
            [row.start + key for row in rows for key in sorted(row.texts)],
        )


def doubts(sheet: Sheet) -> Iterator[tuple[str, Problem]]:
    if not sheet.table.axes or sheet.table.axes[-1].kind != "open":
        return
    if not any(field.key == DATE for field in sheet.table.fields):
        yield from (("repeated", found) for found in _undated_copies(sheet))
    elif found := copies(sheet):
        yield "repeated", found[0]
    times = {field.key: _A_DAY[field.unit] for field in sheet.table.fields if field.stopwatch}
    alike, long = list[Row](), list[tuple[Fraction, list[Row]]]()
    for day in _days(sheet):
        distinct = [rows[0] for rows in _equals(day)] if len(day) > 1 else day
        # A day with more rows than this is named for its hours, and comparing each pair would take long.
        some = distinct[:50]
        alike += [a for a in some if any(a is not b and _alike(sheet, a, b) for b in some)]
        if times:
            spent = total(row[key] for row in distinct for key in times if key in row.numbers)
            if spent > (whole := max(times.values())):
                long.append((24 * spent / whole, distinct))
    if alike:
        cause = t(
            "同一样机同一天有几乎相同的记录，可能是两个人各记了一次",
            "one machine has nearly equal rows on one day, as if two people had each logged it",
        )
        yield "repeated", _doubt(sheet, alike, cause)
    if long:
        most = brief(round(max(hours for hours, _ in long), 1))
        cause = t(
            f"一台样机一天的时间合计达 {most} h，超过 24 h",
            f"one machine's times come to {most} h in a day of 24",
        )
        yield "long_day", _doubt(sheet, [row for _, rows in long for row in rows], cause)


def against_faults(shifts: Sheet, faults: Sheet) -> Iterator[tuple[str, Problem]]:
    """Where a log of shifts and its log of faults disagree."""
    repair = shifts.table.study.repair if shifts.table.study else None
    repaired = [row for row in shifts.rows.values() if repair and row.numbers.get(repair)]
    if repaired and faults.once.texts.get("occurred") == "no":
        cause = t(
            f"记为未发生故障，但有 {len(repaired)} 个班次记有故障排除时间",
            f"no fault is said to have occurred, but shifts have repair time: {len(repaired)}",
        )
        paths = [faults.once.start + "occurred", *(f"{row.start}{repair}" for row in repaired)]
        yield "repair_without_fault", in_table("doubt", faults.table, faults.scope, cause, paths)
    worked: dict[Fraction | None, list[str]] = defaultdict(list)
    for day in _days(shifts):
        worked[day[0].numbers.get(MACHINE)].append(day[0].texts[DATE])
    stray = [
        row
        for day in _days(faults)
        for row in day
        if (dates := worked.get(row.numbers.get(MACHINE))) and not min(dates) <= row.texts[DATE] <= max(dates)
    ]
    if stray:
        cause = t("故障日期不在该样机的考核期间内", "a fault is dated outside its machine's run")
        yield "dates", _doubt(faults, stray, cause)
