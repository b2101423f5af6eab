"""The reliability run: its logs of shifts and faults, availability and the mean time between failures."""

from collections.abc import Callable, Iterator
from fractions import Fraction

from tianjian.standards.engine.exact import brief, total
from tianjian.standards.engine.record import Row
from tianjian.standards.engine.rules import Bound, MoreThan
from tianjian.standards.engine.working import Working
from tianjian.standards.forms import amount, choice, day, listed, size, words, yes_no
from tianjian.standards.layout import Check, Field, Goal, Section, Study, Table, When
from tianjian.text import Text, t

MINUTES_A_DAY = "1440"
MACHINE = size("unit", "考核样机编号", "Machine number", "", "1..5", integer=True, most="99", carry=True)
DATE = day("date", "日期", "Date")


def minutes(key: str, zh: str, en: str, plausible: str) -> Field:
    return amount(key, zh, en, "min", plausible, most=MINUTES_A_DAY, stopwatch=True)


WORK = minutes("work_min", "作业时间", "Working time", "30..840")
REPAIR = amount("repair_min", "故障排除时间", "Repair time", "min", "0..480", stopwatch=True)


def shift_log(
    clause: str,
    guide: Text,
    *fields: Field,
    checks: tuple[Check, ...] = (),
    when: When,
    goals: tuple[Goal, ...] = (),
    faults: bool = False,
) -> Table:
    """`faults` says that the standard has a `fault_log` too."""
    return Table(
        "shift",
        "life",
        "shift",
        t("班次记录", "Shift log"),
        clause,
        axes=(listed("shift", "班次", "Shift", 1),),
        fields=(DATE, MACHINE, *fields),
        guide=guide,
        checks=checks,
        when=when,
        study=Study(REPAIR.key if REPAIR in fields else None, "fault" if faults else None, goals),
    )


def fault_log(clause: str, *fields: Field, grave: tuple[tuple[str, str, str], ...] = (), when: When) -> Table:
    """`grave` adds classes of fault between serious and fatal."""
    severity = choice(
        "severity",
        "故障类别",
        "Class of fault",
        ("minor", "轻微故障", "minor"),
        ("ordinary", "一般故障", "ordinary"),
        ("serious", "严重故障", "serious"),
        *grave,
        ("fatal", "致命故障", "fatal"),
    )
    what = words("what", "故障现象与零部件损坏情况", "What happened, and to which part")
    return Table(
        "fault",
        "life",
        "fault",
        t("故障记录", "Fault log"),
        clause,
        # An empty log must not be taken for a run without faults until somebody says that it is one.
        once=(yes_no("occurred", "考核期间是否发生过故障", "Did any fault occur during the run?"),),
        axes=(listed("fault", "故障", "Fault", 0),),
        fields=(DATE, MACHINE, severity, *fields, what),
        guide=t(
            "每次故障记一行；排除故障的时间记入当班的班次记录。",
            "One row a fault. Its repair time goes in that shift's log.",
        ),
        when=when,
    )


def section(title: Text, *tables: Table) -> Section:
    return Section("life", "life", title, tables)


def by_machine(rows: list[Row]) -> dict[int, list[Row]]:
    machines: dict[int, list[Row]] = {}
    for row in rows:
        machines.setdefault(int(row[MACHINE.key]), []).append(row)
    return dict(sorted(machines.items()))


def hours(rows: list[Row], *keys: str) -> Fraction:
    return total(row[key] for row in rows for key in keys) / 60


def each_at_least(
    w: Working, amounts: dict[int, Fraction], least: int, what: Text, unit: str, clause: str
) -> None:
    """A run that is shorter than the standard asks is a deviation."""
    for machine, value in amounts.items():
        w.step(
            t(f"考核样机 {machine} {what['zh']}", f"Machine {machine}, {what['en']}"),
            f"{brief(value)} {unit}",
        )
        if value < least:
            cause = t(
                f"考核样机 {machine} 的{what['zh']}为 {brief(value)} {unit}，应不少于 {least} {unit}",
                f"Machine {machine}: {what['en']} is {brief(value)} {unit}, short of {least} {unit}",
            )
            w.doubt("condition", cause, clause)


def enough_machines(w: Working, machines: int, least: int, clause: str) -> None:
    if machines < least:
        cause = t(
            f"考核样机为 {machines} 台，应不少于 {least} 台",
            f"The run has {machines} of the {least} machines required",
        )
        w.doubt("too_few", cause, clause)


def availability(w: Working, shifts: Table, *work: str) -> Fraction:
    rows = w.rows(shifts, *work, REPAIR.key)
    worked, repaired = hours(rows, *work), hours(rows, REPAIR.key)
    result = 100 * worked / (worked + repaired)
    w.step(
        t("100·ΣTz / (ΣTz + ΣTg)", "100·ΣTz / (ΣTz + ΣTg)"),
        f"100 × {brief(worked)} / ({brief(worked)} + {brief(repaired)})",
        result,
    )
    return result


def faults(w: Working, shifts: Table, log: Table, *keys: str) -> list[Row]:
    """The faults that count: all but the minor ones."""
    occurred, rows = w.once(log, "occurred"), w.rows(log, "severity", MACHINE.key, *keys)
    if (occurred.texts["occurred"] == "yes") != bool(rows):
        cause = t(
            "“是否发生过故障”的回答与故障记录不一致",
            "The answer on whether faults occurred disagrees with the fault log",
        )
        w.stop("impossible", cause, log.clause, [occurred.start + "occurred"])
    logged = by_machine(w.rows(shifts, MACHINE.key))
    if stray := [row for row in rows if int(row[MACHINE.key]) not in logged]:
        cause = t("故障记录中的样机编号不在班次记录中", "A fault is logged for a machine that has no shift")
        w.stop("impossible", cause, log.clause, [row.start + MACHINE.key for row in stray])
    return [row for row in rows if row.texts["severity"] != "minor"]


def per_failure(w: Working, label: Text, run: Fraction, failures: int) -> Fraction | MoreThan:
    if not failures:
        w.step(t("没有计入的故障", "No failure counts"), f"> {brief(run)}")
        return MoreThan(run)
    w.step(label, f"{brief(run)} / {failures}", run / failures)
    return run / failures


def mtbf(
    shifts: Table, log: Table, run: Callable[[Working], None], *work: str
) -> Callable[[Working], Fraction | MoreThan]:
    """`run` checks that the run was as long as the standard asks."""

    def formula(w: Working) -> Fraction | MoreThan:
        run(w)
        label = t("作业时间 / 故障次数（轻微故障不计）", "Hours worked / faults, minor ones apart")
        return per_failure(w, label, hours(w.rows(shifts, *work), *work), len(faults(w, shifts, log)))

    return formula


def whole_run(w: Working, shifts: Table, least: int, machines: int, *work: str) -> Fraction:
    """The hours of a run that was cut short, had each of `machines` gone on to `least` with no more faults."""
    worked = [hours(rows, *work) for rows in by_machine(w.rows(shifts, MACHINE.key, *work)).values()]
    whole = [max(each, Fraction(least)) for each in (*worked, *[Fraction(0)] * (machines - len(worked)))]
    w.step(
        t("做满规定时间时的作业时间", "Hours, had the run been completed"),
        " + ".join(map(brief, whole)),
        total(whole),
    )
    return total(whole)


def availability_at_best(w: Working, shifts: Table, run: Fraction) -> Iterator[Bound]:
    repaired = hours(w.in_hand(shifts, REPAIR.key), REPAIR.key)
    best = 100 * run / (run + repaired)
    w.step(
        t("不再有故障时", "With no further repair"),
        f"100 × {brief(run)} / ({brief(run)} + {brief(repaired)})",
        best,
    )
    yield Bound("≤", best)


def mtbf_at_best(w: Working, log: Table, run: Fraction) -> Iterator[Bound]:
    if counted := [row for row in w.in_hand(log, "severity") if row.texts["severity"] != "minor"]:
        w.step(
            t("不再有故障时", "With no further fault"), f"{brief(run)} / {len(counted)}", run / len(counted)
        )
        yield Bound("≤", run / len(counted))
