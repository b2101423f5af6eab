"""The formulas of 5.3 to 5.6. Where there are several operating conditions, the worst governs."""

from collections.abc import Callable, Sequence
from fractions import Fraction

from tianjian.standards.cells import index_name
from tianjian.standards.engine.exact import brief, total
from tianjian.standards.engine.limits import Limit, around
from tianjian.standards.engine.record import Row
from tianjian.standards.engine.rules import Measure
from tianjian.standards.engine.working import Working
from tianjian.standards.jbt8401_2 import performance as p
from tianjian.standards.jbt8401_2.assumptions import RUN_HOURS
from tianjian.standards.jbt8401_2.setup import FIELD, MOISTURE, STALKS, STUBBLE_DENSITY
from tianjian.standards.layout import Table
from tianjian.standards.methods import depth, reliability
from tianjian.standards.methods.points import MEAN, mean_of, share
from tianjian.text import t

LEAST_PASSES = 3  # 5.4.1
LEAST_SOIL_G = 30  # 5.3.2
RIDGE_TOLERANCE_CM = "3"  # 5.4.5 to 5.4.7
HOURS, MACHINES = 120, 2  # 5.5.1


def _enough_soil(w: Working) -> None:
    if small := [
        row for row in w.recorded(MOISTURE, "wet_g", "tare_g") if row["wet_g"] - row["tare_g"] < LEAST_SOIL_G
    ]:
        cause = t(
            f"有 {len(small)} 份含水率土样不足 {LEAST_SOIL_G} g",
            f"{len(small)} moisture samples are under {LEAST_SOIL_G} g",
        )
        w.doubt("condition", cause, "5.3.2", [row.start + "wet_g" for row in small])


IN_THE_FIELD = (FIELD, MOISTURE, _enough_soil, p.READY)


def _by_condition(w: Working, table: Table, rows: list[Row]) -> dict[int, list[Row]]:
    if not w.begun(p.CONDITIONS):
        return {1: rows}
    numbers = {row.index[0]: int(row["condition"]) for row in w.rows(p.CONDITIONS, "condition")}
    if stray := sorted({row.index[0] for row in rows} - numbers.keys(), key=int):
        cause = t(
            f"行程 {'、'.join(stray)} 未注明工况",
            f"No operating condition is given for pass {', '.join(stray)}",
        )
        w.stop("missing", cause, "5.4.1", [f"{w.scope}/pass/{name}/condition" for name in stray])
    groups = {n: [row for row in rows if numbers[row.index[0]] == n] for n in sorted(set(numbers.values()))}
    for number, group in groups.items():
        if (passes := len({row.index[0] for row in group})) < LEAST_PASSES:
            cause = t(
                f"{w.scope[1:]} 号样机 · {table.title['zh']}：工况 {number} 只有 {passes} 个行程，应不少于 {LEAST_PASSES} 个",
                f"Machine {w.scope[1:]} · {table.title['en']}: condition {number} has {passes} of the {LEAST_PASSES} passes required",
            )
            w.doubt("too_few", cause, "5.4.1")
    return {number: group for number, group in groups.items() if group}


def _worst(
    w: Working,
    table: Table,
    keys: Sequence[str],
    formula: Callable[[list[Row]], Fraction],
    pick: Callable[[list[Fraction]], Fraction] = min,
) -> Fraction:
    groups, results = _by_condition(w, table, w.rows(table, *keys)), []
    for number, rows in groups.items():
        results.append(formula(rows))
        if len(groups) > 1:
            w.step(t(f"工况 {number}", f"Condition {number}"), brief(results[-1]))
    if len(groups) > 1:
        w.step(
            t("取最不利的工况", "The worst condition"),
            f"{pick.__name__}({', '.join(map(brief, results))})",
            pick(results),
        )
    return pick(results)


def tilled(w: Working) -> tuple[Table, Sequence[str]]:
    return (p.RIDGED_DEPTH, ("cm",)) if w.text("setup/ground") == "ridged" else (p.FLAT_DEPTH, depth.SIDES)


def _mean_depth(w: Working, table: Table, keys: Sequence[str]) -> Fraction:
    return _worst(w, table, keys, lambda rows: depth.mean_of_passes(w, depth.by_pass(rows, *keys)))


def _stability(w: Working, table: Table, keys: Sequence[str]) -> Fraction:
    def formula(rows: list[Row]) -> Fraction:
        variation = depth.variation_over_passes(w, depth.by_pass(rows, *keys))
        w.step(t("稳定性系数", "Stability"), f"U = 100 − {brief(variation)}", 100 - variation)
        return 100 - variation

    return _worst(w, table, keys, formula)


def _mean_of_passes(
    w: Working, rows: list[Row], written: str, formula: Callable[[Row], Fraction]
) -> Fraction:
    results = [formula(row) for row in rows]
    for row, result in zip(rows, results, strict=True):
        w.step(index_name(depth.PASS, row.index[0]), written.format_map(row.texts), result)
    return w.mean(MEAN, results)


def stubble(w: Working) -> Fraction:
    def chopped(row: Row) -> Fraction:
        return 100 * (row["before_g"] - row["long_g"]) / row["before_g"]

    written = "100 × ({before_g} − {long_g}) / {before_g}"
    return _worst(
        w, p.STUBBLE, ("before_g", "long_g"), lambda rows: _mean_of_passes(w, rows, written, chopped)
    )


def power(w: Working) -> Fraction:
    def kilowatts(row: Row) -> Fraction:
        return row["draft_n"] * row["speed_ms"] / 1000 + row["torque_nm"] * row["rpm"] / 9550

    keys, written = (
        ("draft_n", "speed_ms", "torque_nm", "rpm"),
        "{draft_n} × {speed_ms} / 1000 + {torque_nm} × {rpm} / 9550",
    )
    return _worst(w, p.POWER, keys, lambda rows: _mean_of_passes(w, rows, written, kilowatts), max)


def ridge_band(w: Working, key: str) -> Limit:
    return around(w.number(f"setup/ridge_{key}"), RIDGE_TOLERANCE_CM)


def _ridge_rate(key: str) -> Callable[[Working], Fraction]:
    label = t("合格垄数 / 测定垄数", "Good ridges / all ridges")
    return lambda w: _worst(
        w, p.NEW_RIDGES, (key,), lambda rows: share(w, label, [row[key] for row in rows], ridge_band(w, key))
    )


def stubble_density(w: Working) -> Fraction:
    stalks = w.mean(MEAN, w.column(STUBBLE_DENSITY, "count"))
    if w.text("setup/ground") == "flat":
        return stalks
    w.step(t("每米垄长", "Per metre of ridge"), f"{brief(stalks)} / 2", stalks / 2)
    return stalks / 2


def _run(w: Working) -> None:
    """5.6.1 comes first: a grave fault fails both indicators, however short the run then was."""
    if grave := [
        row for row in w.recorded(p.FAULTS, "severity") if row.texts["severity"] in ("major", "fatal")
    ]:
        w.readings |= {row.start + "severity": row.texts["severity"] for row in grave}
        w.failure = t("发生了重大或致命故障（5.6.1）", "A major or fatal fault occurred (5.6.1)")
    together = w.alternative(RUN_HOURS)
    reliability.faults(w, p.SHIFTS, p.FAULTS)
    machines = reliability.by_machine(w.rows(p.SHIFTS, "unit", "work_min"))
    reliability.enough_machines(w, len(machines), MACHINES, "5.5.1")
    worked = {machine: reliability.hours(rows, "work_min") for machine, rows in machines.items()}
    if not together:
        reliability.each_at_least(w, worked, HOURS, t("作业时间", "time worked"), "h", "5.5.1")
    elif (hours := total(worked.values())) < HOURS:
        cause = t(
            f"考核总工作时间为 {brief(hours)} h，应不少于 {HOURS} h",
            f"The run totals {brief(hours)} h, short of {HOURS} h",
        )
        w.doubt("condition", cause, "5.5.1")


def availability(w: Working) -> Fraction:
    _run(w)
    return reliability.availability(w, p.SHIFTS, "work_min")


_SUBSOIL = p.SUBSOIL, ("cm",)
DEPTH = Measure(
    "depth", t("耕深", "Tilling depth"), "cm", 1, "5.4.2", lambda w: _mean_depth(w, *tilled(w)), IN_THE_FIELD
)
DEPTH_STABILITY = Measure(
    "depth_stability",
    t("耕深稳定性", "Stability of tilling depth"),
    "%",
    1,
    "5.4.2",
    lambda w: _stability(w, *tilled(w)),
    IN_THE_FIELD,
)
SUBSOIL = Measure(
    "subsoil",
    t("深松深度", "Subsoiling depth"),
    "cm",
    1,
    "5.4.3",
    lambda w: _mean_depth(w, *_SUBSOIL),
    IN_THE_FIELD,
)
SUBSOIL_STABILITY = Measure(
    "subsoil_stability",
    t("深松深度稳定性", "Stability of subsoiling depth"),
    "%",
    1,
    "5.4.3",
    lambda w: _stability(w, *_SUBSOIL),
    IN_THE_FIELD,
)
STUBBLE = Measure(
    "stubble", t("根茬粉碎率", "Stubble chopping"), "%", 1, "5.4.4", stubble, (*IN_THE_FIELD, STALKS)
)
RIDGE_HEIGHT = Measure(
    "ridge_height_rate",
    t("垄高合格率", "Share of good ridge heights"),
    "%",
    1,
    "5.4.5",
    _ridge_rate("height_cm"),
    IN_THE_FIELD,
)
RIDGE_TOP = Measure(
    "ridge_top_rate",
    t("垄顶宽合格率", "Share of good ridge tops"),
    "%",
    1,
    "5.4.6",
    _ridge_rate("top_cm"),
    IN_THE_FIELD,
)
RIDGE_SPACING = Measure(
    "ridge_spacing_rate",
    t("垄间距合格率", "Share of good ridge spacings"),
    "%",
    1,
    "5.4.7",
    _ridge_rate("spacing_cm"),
    IN_THE_FIELD,
)
POWER = Measure("power", t("功率消耗", "Power consumption"), "kW", 1, "5.4.8", power, IN_THE_FIELD)
AVAILABILITY = Measure("availability", t("有效度", "Availability"), "%", 1, "5.5.2", availability)
MTBF = Measure(
    "mtbf",
    t("平均故障间隔时间", "Mean time between failures"),
    "h",
    1,
    "5.6",
    reliability.mtbf(p.SHIFTS, p.FAULTS, _run, "work_min"),
)
STALKS_AN_AREA, STALKS_A_RIDGE = (
    Measure("stubble_density", STUBBLE_DENSITY.title, unit, 1, "5.3.4", stubble_density)
    for unit in ("株/m²", "株/m")
)
OLD_RIDGES = tuple(
    Measure(
        f"old_ridge_{f.key}",
        t(f"耕前{f.label['zh']}", f"{f.label['en']} of the old ridges"),
        "cm",
        1,
        "5.3.5",
        mean_of(p.OLD_RIDGES, f.key),
    )
    for f in p.OLD_RIDGES.fields
)
