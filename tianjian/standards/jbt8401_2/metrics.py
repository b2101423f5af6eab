"""The formulas of 5.3 to 5.6. Where there are several operating conditions, the worst governs."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial

from tianjian.standards.cells import count, index_name
from tianjian.standards.engine.exact import brief, total
from tianjian.standards.engine.limits import Limit, around
from tianjian.standards.engine.record import Row
from tianjian.standards.engine.rules import Bound, Measure, MoreThan, Source
from tianjian.standards.engine.working import Working
from tianjian.standards.jbt8401_2 import performance as p
from tianjian.standards.jbt8401_2.assumptions import RUN_HOURS
from tianjian.standards.jbt8401_2.setup import FIELD, MOISTURE, MOST_ROWS, STALKS, STUBBLE_DENSITY
from tianjian.standards.layout import Table
from tianjian.standards.methods import depth, reliability
from tianjian.standards.methods.points import MEAN, mean_of, more_after, share, share_at_best
from tianjian.text import Text, t

LEAST_PASSES = 3  # 5.4.1
LEAST_SOIL_G = 30  # 5.3.2
RIDGE_TOLERANCE_CM = "3"  # 5.4.5 to 5.4.7
HOURS, MACHINES = p.HOURS, p.MACHINES
_GROUND = "setup/ground"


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


#: The table that a result comes from, and the keys that it takes.
Origin = Callable[[Working], tuple[Table, Sequence[str]]]
#: A result from the rows of one operating condition.
OverPasses = Callable[[Working, list[Row], Sequence[str]], Fraction]


def _worst(
    origin: Origin, formula: OverPasses, pick: Callable[[list[Fraction]], Fraction] = min
) -> Callable[[Working], Fraction]:
    def worst(w: Working) -> Fraction:
        table, keys = origin(w)
        groups, results = _by_condition(w, table, w.rows(table, *keys)), []
        for number, rows in groups.items():
            results.append(formula(w, rows, keys))
            if len(groups) > 1:
                w.step(t(f"工况 {number}", f"Condition {number}"), brief(results[-1]))
        if len(groups) > 1:
            listed = ", ".join(map(brief, results))
            w.step(t("取最不利的工况", "The worst condition"), f"{pick.__name__}({listed})", pick(results))
        return pick(results)

    return worst


def _assigned(w: Working) -> dict[str, Fraction]:
    return {row.index[0]: row["condition"] for row in w.in_hand(p.CONDITIONS, "condition")}


def _finished(w: Working, origin: Origin, formula: OverPasses) -> Iterator[Fraction]:
    """The results of the operating conditions that are complete, though others are not."""
    (table, keys), numbers = origin(w), _assigned(w)
    if any(row.index[0] not in numbers for row in w.recorded(table)):
        return

    def over(aside: Working, passes: list[str]) -> Fraction:
        return formula(aside, aside.rows(table, *keys, first=passes), keys)

    for number in set(numbers.values()):
        passes = [name for name in numbers if numbers[name] == number]
        if len(passes) >= LEAST_PASSES and (result := w.attempt(partial(over, passes=passes))) is not None:
            yield result


def _in_the_field(
    id: str,
    name: Text,
    unit: str,
    clause: str,
    origin: Origin,
    formula: OverPasses,
    *reads: Source,
    pick: Callable[[list[Fraction]], Fraction] = min,
) -> Measure:
    def so_far(w: Working) -> Iterator[Bound]:
        return (Bound("≤" if pick is min else "≥", result) for result in _finished(w, origin, formula))

    worst = _worst(origin, formula, pick)
    return Measure(
        id, name, unit, 1, clause, worst, IN_THE_FIELD, reads=(*reads, p.CONDITIONS), so_far=so_far
    )


def tilled(w: Working) -> tuple[Table, Sequence[str]]:
    return (p.RIDGED_DEPTH, ("cm",)) if w.text(_GROUND) == "ridged" else (p.FLAT_DEPTH, depth.SIDES)


def _loosened(w: Working) -> tuple[Table, Sequence[str]]:
    w.text(_GROUND)  # It decides how many points there must be.
    return p.SUBSOIL, ("cm",)


def _mean_depth(w: Working, rows: list[Row], keys: Sequence[str]) -> Fraction:
    return depth.mean_of_passes(w, depth.by_pass(rows, *keys))


def _tilling_depth(w: Working, rows: list[Row], keys: Sequence[str]) -> Fraction:
    if len(rows[0].index) > 2 and not w.given("setup/old_ridges"):
        old, new = max(int(row.index[2]) for row in rows), count(w.given("setup/ridges"), MOST_ROWS) or 0
        if old < new:
            cause = t(
                f"起垄 {new} 条，耕深却只测了 {old} 条垄。耕前若确为 {old} 条垄，请在基本信息中注明",
                f"The machine makes {new} ridges, but depth was taken at {old}. If so many were there before, say so in the set-up",
            )
            w.query("old_ridges", cause, "5.4.2", ["setup/ridges", "setup/old_ridges"])
    return _mean_depth(w, rows, keys)


def _stability(w: Working, rows: list[Row], keys: Sequence[str]) -> Fraction:
    variation = depth.variation_over_passes(w, depth.by_pass(rows, *keys))
    w.step(t("稳定性系数", "Stability"), f"U = 100 − {brief(variation)}", 100 - variation)
    return 100 - variation


def _mean_of_passes(
    w: Working, rows: list[Row], written: str, formula: Callable[[Row], Fraction]
) -> Fraction:
    results = [formula(row) for row in rows]
    for row, result in zip(rows, results, strict=True):
        w.step(index_name(depth.PASS, row.index[0]), written.format_map(row.texts), result)
    return w.mean(MEAN, results)


def _chopped(w: Working, rows: list[Row], keys: Sequence[str]) -> Fraction:
    more_after(w, p.STUBBLE, rows, *keys)
    written = "100 × ({before_g} − {long_g}) / {before_g}"
    return _mean_of_passes(w, rows, written, lambda r: 100 * (r["before_g"] - r["long_g"]) / r["before_g"])


def _kilowatts(w: Working, rows: list[Row], _keys: Sequence[str]) -> Fraction:
    written = "{draft_n} × {speed_ms} / 1000 + {torque_nm} × {rpm} / 9550"
    return _mean_of_passes(
        w, rows, written, lambda r: r["draft_n"] * r["speed_ms"] / 1000 + r["torque_nm"] * r["rpm"] / 9550
    )


def ridge_band(w: Working, key: str) -> Limit:
    return around(w.number(f"setup/ridge_{key}"), RIDGE_TOLERANCE_CM)


def _ridge_rate(id: str, name: Text, clause: str, key: str) -> Measure:
    def rate(w: Working, rows: list[Row], _keys: Sequence[str]) -> Fraction:
        sizes = [row[key] for row in rows if key in row.numbers]
        return share(w, t("合格垄数 / 测定垄数", "Good ridges / all ridges"), sizes, ridge_band(w, key))

    def so_far(w: Working) -> Iterator[Bound]:
        yield from (Bound("≤", result) for result in _finished(w, origin, rate))
        w.text("setup/ridges")
        band, numbers, several = ridge_band(w, key), _assigned(w), w.begun(p.CONDITIONS)
        bad = (row.index[0] for row in w.in_hand(p.NEW_RIDGES, key) if not band.admits(row[key]))
        # One condition's bad ridges, among all the ridges that there could be.
        counts = Counter(numbers.get(name) for name in bad if name in numbers or not several)
        yield share_at_best(w, p.NEW_RIDGES, max(counts.values(), default=0))

    def origin(_: Working) -> tuple[Table, Sequence[str]]:
        return p.NEW_RIDGES, (key,)

    reads = (p.NEW_RIDGES, (key,)), f"setup/ridge_{key}"
    return replace(_in_the_field(id, name, "%", clause, origin, rate, *reads), so_far=so_far)


def stubble_density(w: Working) -> Fraction:
    stalks = w.mean(MEAN, w.column(STUBBLE_DENSITY, "count"))
    if w.text(_GROUND) == "flat":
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
        reliability.each_at_least(w, worked, HOURS, p.WORKED, "h", "5.5.1")
    elif (hours := total(worked.values())) < HOURS:
        cause = t(
            f"考核总工作时间为 {brief(hours)} h，应不少于 {HOURS} h",
            f"The run totals {brief(hours)} h, short of {HOURS} h",
        )
        w.doubt("condition", cause, "5.5.1")


def availability(w: Working) -> Fraction:
    _run(w)
    return reliability.availability(w, p.SHIFTS, "work_min")


def _whole_run(w: Working) -> Fraction:
    if not w.alternative(RUN_HOURS):
        return reliability.whole_run(w, p.SHIFTS, HOURS, MACHINES, "work_min")
    return max(reliability.hours(w.rows(p.SHIFTS, "work_min"), "work_min"), Fraction(HOURS))


def _mtbf(w: Working) -> Fraction | MoreThan:
    result = reliability.mtbf(p.SHIFTS, p.FAULTS, _run, "work_min")(w)
    if isinstance(result, Fraction) or result.value <= HOURS:
        return result
    w.step(t("按 5.6.2 表述", "As 5.6.2 puts it"), f"> {HOURS}")
    return MoreThan(Fraction(HOURS))


_TILLED = (p.RIDGED_DEPTH, p.FLAT_DEPTH)
DEPTH = _in_the_field("depth", t("耕深", "Tilling depth"), "cm", "5.4.2", tilled, _tilling_depth, *_TILLED)
DEPTH_STABILITY = _in_the_field(
    "depth_stability",
    t("耕深稳定性", "Stability of tilling depth"),
    "%",
    "5.4.2",
    tilled,
    _stability,
    *_TILLED,
)
SUBSOIL = _in_the_field(
    "subsoil", t("深松深度", "Subsoiling depth"), "cm", "5.4.3", _loosened, _mean_depth, p.SUBSOIL
)
SUBSOIL_STABILITY = _in_the_field(
    "subsoil_stability",
    t("深松深度稳定性", "Stability of subsoiling depth"),
    "%",
    "5.4.3",
    _loosened,
    _stability,
    p.SUBSOIL,
)
STUBBLE = replace(
    _in_the_field(
        "stubble",
        t("根茬粉碎率", "Stubble chopping"),
        "%",
        "5.4.4",
        lambda _: (p.STUBBLE, ("before_g", "long_g")),
        _chopped,
        p.STUBBLE,
    ),
    conditions=(*IN_THE_FIELD, STALKS),
    by_row=p.STUBBLE,
)
RIDGE_HEIGHT = _ridge_rate(
    "ridge_height_rate", t("垄高合格率", "Share of good ridge heights"), "5.4.5", "height_cm"
)
RIDGE_TOP = _ridge_rate("ridge_top_rate", t("垄顶宽合格率", "Share of good ridge tops"), "5.4.6", "top_cm")
RIDGE_SPACING = _ridge_rate(
    "ridge_spacing_rate", t("垄间距合格率", "Share of good ridge spacings"), "5.4.7", "spacing_cm"
)
POWER = replace(
    _in_the_field(
        "power",
        t("功率消耗", "Power consumption"),
        "kW",
        "5.4.8",
        lambda _: (p.POWER, [field.key for field in p.POWER.fields]),
        _kilowatts,
        p.POWER,
        pick=max,
    ),
    by_row=p.POWER,
)
stubble, power = STUBBLE.formula, POWER.formula
AVAILABILITY = Measure(
    "availability",
    t("有效度", "Availability"),
    "%",
    1,
    "5.5.2",
    availability,
    reads=(p.SHIFTS, p.FAULTS),
    so_far=lambda w: reliability.availability_at_best(w, p.SHIFTS, _whole_run(w)),
)
MTBF = Measure(
    "mtbf",
    t("平均故障间隔时间", "Mean time between failures"),
    "h",
    1,
    "5.6",
    _mtbf,
    reads=(p.SHIFTS, p.FAULTS),
    so_far=lambda w: reliability.mtbf_at_best(w, p.FAULTS, _whole_run(w)),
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
