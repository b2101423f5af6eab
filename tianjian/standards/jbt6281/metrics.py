"""The formulas of section 6."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction

from tianjian.standards.cells import index_name
from tianjian.standards.engine.exact import brief, root, total
from tianjian.standards.engine.record import Row
from tianjian.standards.engine.rules import Bound, Measure, MoreThan
from tianjian.standards.engine.working import Assumption, Working, grouped
from tianjian.standards.jbt6281 import assumptions
from tianjian.standards.jbt6281 import performance as p
from tianjian.standards.jbt6281.checklists import IDLE
from tianjian.standards.jbt6281.setup import GARDEN, SHOOT_LENGTHS, SHOOTS
from tianjian.standards.methods import noise, reliability
from tianjian.standards.methods.points import MEAN, mean_of, mean_of_rows
from tianjian.text import Text, t

IN_THE_GARDEN = (GARDEN, p.READY, p.ROWS)
TEST_HOURS = 250  # 6.3.2
AVAILABILITY_HOURS = p.AVAILABILITY_HOURS
_IDLE_AXES = ("idle_x", "idle_y", "idle_z")


def integrity(w: Working) -> Fraction:
    return mean_of_rows(
        w, p.SAMPLES, ("intact_g", "total_g"), "100 × {0} / {1}", lambda part, whole: 100 * part / whole
    )


def usable(w: Working) -> Fraction:
    written = "100 × ({1} − {0}) / {1}"
    return mean_of_rows(
        w, p.SAMPLES, ("coarse_g", "total_g"), written, lambda part, whole: 100 * (whole - part) / whole
    )


def _strip_rate(key: str, assumption: Assumption, *whole: str) -> Callable[[Working], Fraction]:
    """A run's five strips are summed before the ratio is taken."""

    def formula(w: Working) -> Fraction:
        below = ("picked_g",) if w.alternative(assumption) else whole
        rates = []
        for run, rows in grouped(w.rows(p.STRIPS, *whole)).items():
            sums = {each: total(row[each] for row in rows) for each in whole}
            rates.append(100 * sums[key] / total(sums[each] for each in below))
            written = f"100 × {brief(sums[key])} / ({' + '.join(brief(sums[each]) for each in below)})"
            w.step(index_name(p.RUN, run), written, rates[-1])
        return w.mean(MEAN, rates)

    return formula


def hourly(w: Working) -> Fraction:
    return mean_of_rows(
        w, p.RUNS, ("leaf_kg", "time_s"), "3600 × {0} / {1}", lambda leaf, time: 3600 * leaf / time
    )


def productivity(w: Working) -> Fraction:
    rate, width = hourly(w), w.number("setup/cut_width_cm") / 100
    w.step(
        t("除以切割宽度（m）", "Over the cutting width in metres"),
        f"{brief(rate)} / {brief(width)}",
        rate / width,
    )
    return rate / width


def capacity(w: Working) -> Fraction:
    w.notice(
        "capacity",
        t(
            "表 1 的乘用型作业能力“≥120 hm²/h”不可能成立（实际机型约 0.05～0.2 hm²/h），因此只报告实测值，不作判定。",
            'Table 1\'s capacity for riding machines, "≥120 hm²/h", cannot be right (real ones do 0.05–0.2). '
            "The measured capacity is reported and not judged.",
        ),
    )
    spacing = w.once(GARDEN, "row_spacing_m")["row_spacing_m"]
    lengths = {row.index: row["length_m"] for row in w.rows(p.ROWS, "length_m")}
    rates = []
    for row in (row for row in w.rows(p.RUNS, "time_s") if row.index in lengths):
        rates.append(Fraction(36, 100) * lengths[row.index] * spacing / row["time_s"])
        written = f"0.36 × {brief(lengths[row.index])} × {brief(spacing)} / {row.shown('time_s')}"
        w.step(index_name(p.RUN, row.index[0]), written, rates[-1])
    return w.mean(MEAN, rates)


def _resultant(x: Fraction, y: Fraction, z: Fraction) -> Fraction:
    return root(x * x + y * y + z * z)


_RESULTANT = "√({0}² + {1}² + {2}²)"


def idle_vibration(w: Working) -> Fraction:
    keys = _IDLE_AXES
    row = w.once(p.VIBRATION, *keys)
    result = _resultant(*(row[key] for key in keys))
    w.step(
        t("三个方向的合成值", "Resultant of the three axes"), _RESULTANT.format(*map(row.shown, keys)), result
    )
    return result


def _axes_so_far(w: Working) -> Iterator[Bound]:
    yield Bound("≥", root(total(row[key] ** 2 for key in _IDLE_AXES for row in w.in_hand(p.VIBRATION, key))))


def loaded_vibration(w: Working) -> Fraction:
    return mean_of_rows(w, p.VIBRATION, ("x", "y", "z"), _RESULTANT, _resultant)


def _rise(id: str, name: Text, *keys: str, idle: bool = False) -> Measure:
    """The highest rise of these points over all the runs, or in the idle run alone."""
    first = ["idle"] if idle else None

    def rise(w: Working, row: Row, hottest: str) -> Fraction:
        result, written = row[hottest] - row["ambient_c"], f"{row.shown(hottest)} − {row.shown('ambient_c')}"
        w.step(index_name(p.HEAT.axes[0], row.index[0]), written, result)
        return result

    def formula(w: Working) -> Fraction:
        if not idle:
            w.conditions(p.ROWS)
        rows = w.rows(p.HEAT, "ambient_c", *keys, first=first)
        rises = [rise(w, row, max(keys, key=row.__getitem__)) for row in rows]
        if not idle:
            w.step(t("取最高温升", "The highest rise"), f"max({', '.join(map(brief, rises))})", max(rises))
        return max(rises)

    def so_far(w: Working) -> Iterator[Bound]:
        """A row that was too short cannot have made the machine hotter, so its length is not looked at."""
        for key in keys:
            rows = (row for row in w.in_hand(p.HEAT, "ambient_c", key) if not idle or row.index == ("idle",))
            yield from (Bound("≥", rise(w, row, key)) for row in rows)

    reads = ((p.HEAT, ("ambient_c", *keys)), *([] if idle else [(p.ROWS, ("length_m",))]))
    return Measure(id, name, "℃", 1, "6.2.4", formula, (IDLE,), reads=reads, so_far=so_far)


def fuel_rate(w: Working) -> Fraction:
    keys, written = ("fuel_g", "power_kw", "time_s"), "3600 × {0} / ({1} × {2})"
    return mean_of_rows(w, p.FUEL, keys, written, lambda fuel, power, time: 3600 * fuel / (power * time))


def mttff(w: Working) -> Fraction | MoreThan:
    over_all, rows = w.alternative(assumptions.MTTFF), w.rows(p.UNITS, "hours", "failed")
    if len(rows) < 3:
        message = t(
            "可靠性样机少于 3 台：满足 6.3.1（2 台），不满足 6.1.2（3 台以上）。",
            "Fewer than three machines ran for reliability: 6.3.1 asks for two, but 6.1.2 for three.",
        )
        w.notice("reliability_machines", message)
    if early := [row for row in rows if row.texts["failed"] == "no" and row["hours"] < TEST_HOURS]:
        listed = ", ".join(sorted(row.shown("hours") for row in early))
        cause = t(
            f"有样机未出故障，但只工作了 {listed} h，未到截尾时间 {TEST_HOURS} h",
            f"Without failing, a machine stopped at {listed} h, before the test's {TEST_HOURS} h",
        )
        w.doubt("condition", cause, "6.3.2", [row.start + "hours" for row in early])
    failed = [row for row in rows if row.texts["failed"] == "yes"]
    times = Counter(row["hours"] for row in failed)
    if twins := [row for row in failed if times[row["hours"]] > 1]:
        cause = t(
            f"有 {len(twins)} 台考核样机在相同的时间首次故障，可能是重复记录",
            f"{len(twins)} machines first failed at the very same hour, as if one had been logged twice",
        )
        w.query("repeated", cause, "6.3.2", [row.start + "hours" for row in twins])
    return _mean_time(w, rows, over_all)


def _mean_time(w: Working, rows: Sequence[Row], over_all: bool, more: int = 0) -> Fraction | MoreThan:
    """`more` are further machines that run the whole test."""
    # The test ends at 250 h: neither the hours nor a failure after that belong to it.
    times = [min(row["hours"], Fraction(TEST_HOURS)) for row in rows] + [Fraction(TEST_HOURS)] * more
    failures = sum(row.texts["failed"] == "yes" and row["hours"] <= TEST_HOURS for row in rows)
    w.step(t("总工作时间", "Total hours"), " + ".join(map(brief, times)), total(times))
    if over_all:
        result = w.mean(MEAN, times)
        return result if failures else MoreThan(result)
    return reliability.per_failure(
        w, t("总工作时间 / 故障台数", "Total hours / machines that failed"), total(times), failures
    )


def _mttff_at_best(w: Working) -> Iterator[Bound]:
    """Had every machine that has not failed gone on to the end."""
    failed = [row for row in w.in_hand(p.UNITS, "hours", "failed") if row.texts["failed"] == "yes"]
    machines = max(len(w.offered(p.UNITS)), p.UNITS.axes[0].required)
    best = _mean_time(w, failed, w.alternative(assumptions.MTTFF), machines - len(failed))
    if isinstance(best, Fraction):
        yield Bound("≤", best)


def availability(w: Working) -> Fraction:
    machines = reliability.by_machine(w.rows(p.SHIFTS, "unit", "work_min", "repair_min"))
    worked = {machine: reliability.hours(rows, "work_min") for machine, rows in machines.items()}
    reliability.each_at_least(w, worked, AVAILABILITY_HOURS, p.WORKED, "h", "6.3.3")
    return reliability.availability(w, p.SHIFTS, "work_min")


def _availability_at_best(w: Working) -> Iterator[Bound]:
    run = reliability.whole_run(w, p.SHIFTS, AVAILABILITY_HOURS, 1, "work_min")
    return reliability.availability_at_best(w, p.SHIFTS, run)


def shoot_density(w: Working) -> Fraction:
    counts = w.column(SHOOTS, "count")
    result = 10 * total(counts) / len(counts)
    w.step(t("ΣZ / (0.1·n)", "ΣZ / (0.1·n)"), f"{brief(total(counts))} / (0.1 × {len(counts)})", result)
    return result


_loss = _strip_rate("dropped_g", assumptions.LOSS, "picked_g", "dropped_g")
_miss = _strip_rate("missed_g", assumptions.MISS, "picked_g", "dropped_g", "missed_g")

INTEGRITY = Measure(
    "integrity",
    t("芽叶完整率", "Intact shoots"),
    "%",
    1,
    "6.2.5.1",
    integrity,
    IN_THE_GARDEN,
    reads=((p.SAMPLES, ("total_g", "intact_g")),),
    by_row=p.SAMPLES,
)
USABLE = Measure(
    "usable",
    t("可制茶率", "Usable leaf"),
    "%",
    1,
    "6.2.5.2",
    usable,
    IN_THE_GARDEN,
    reads=((p.SAMPLES, ("total_g", "coarse_g")),),
    by_row=p.SAMPLES,
)
LOSS = Measure(
    "loss",
    t("损失率", "Loss rate"),
    "%",
    2,
    "6.2.6",
    _loss,
    IN_THE_GARDEN,
    reads=((p.STRIPS, ("picked_g", "dropped_g")),),
    by_row=p.STRIPS,
)
MISS = Measure(
    "miss",
    t("漏采率", "Miss rate"),
    "%",
    2,
    "6.2.7",
    _miss,
    IN_THE_GARDEN,
    reads=(p.STRIPS,),
    by_row=p.STRIPS,
)
HOURLY = Measure("hourly", t("小时生产率", "Output per hour"), "kg/h", 1, "6.2.8.1.1", hourly)
PRODUCTIVITY = Measure(
    "productivity",
    t("单位幅宽小时生产率", "Output per metre of width"),
    "kg/(m·h)",
    1,
    "6.2.8.1.2",
    productivity,
    IN_THE_GARDEN,
    reads=(p.RUNS, "setup/cut_width_cm"),
    by_row=p.RUNS,
)
CAPACITY = Measure("capacity", t("作业能力", "Field capacity"), "hm²/h", 3, "5.2.1.2", capacity)
NOISE = Measure(
    "noise",
    t("噪声", "Noise"),
    noise.UNIT,
    1,
    "6.2.2.3",
    noise.louder_side(p.NOISE),
    (p.NOISE_SITE,),
    reads=(p.NOISE,),
    so_far=noise.either_side(p.NOISE),
)
IDLE_VIBRATION = Measure(
    "vibration_idle",
    t("空转振动", "Vibration, idle"),
    "m/s²",
    1,
    "6.2.3.1",
    idle_vibration,
    reads=((p.VIBRATION, _IDLE_AXES),),
    so_far=_axes_so_far,
)
LOADED_VIBRATION = Measure(
    "vibration_loaded",
    t("作业振动", "Vibration, loaded"),
    "m/s²",
    1,
    "6.2.3.1",
    loaded_vibration,
    (p.ROWS,),
    reads=((p.VIBRATION, ("x", "y", "z")),),
    by_row=p.VIBRATION,
)
FUEL_RATE = Measure(
    "fuel_rate",
    t("燃油消耗率", "Specific fuel consumption"),
    "g/(kW·h)",
    1,
    "6.2.8.2",
    fuel_rate,
    reads=(p.FUEL,),
    by_row=p.FUEL,
)
_CASES = ("upper_c", "lower_c")
BEARING_RISE = _rise("bearing_rise", t("轴承温升", "Bearing temperature rise"), "bearing_c")
GEARBOX_RISE = _rise("gearbox_rise", t("传动箱温升", "Gearbox temperature rise"), *_CASES)
IDLE_RISES = (
    _rise("idle_bearing_rise", t("空运转轴承温升", "Bearing temperature rise, idle"), "bearing_c", idle=True),
    _rise("idle_gearbox_rise", t("空运转传动箱温升", "Gearbox temperature rise, idle"), *_CASES, idle=True),
)
MTTFF = Measure(
    "mttff",
    t("平均首次故障前工作时间", "Mean time to first failure"),
    "h",
    1,
    "6.3.2",
    mttff,
    reads=(p.UNITS,),
    so_far=_mttff_at_best,
)
AVAILABILITY = Measure(
    "availability",
    t("有效度", "Availability"),
    "%",
    1,
    "6.3.3",
    availability,
    (p.UPKEEP,),
    reads=(p.SHIFTS,),
    so_far=_availability_at_best,
)
LOADED_POWER = Measure(
    "loaded_power", t("加载功耗", "Power drawn under load"), "W", 0, "6.2.1.5", mean_of(p.ROWS, "power_w")
)
SHOOT_DENSITY = Measure("shoot_density", t("新梢密度", "Shoot density"), "个/m²", 0, "6.1.8.1", shoot_density)
SHOOT_LENGTH = Measure(
    "shoot_length", t("新梢平均长度", "Mean shoot length"), "cm", 1, "6.1.8.2", mean_of(SHOOT_LENGTHS, "cm")
)
HUNDRED_SHOOTS = Measure(
    "hundred_shoots", t("百芽重", "Mass of 100 shoots"), "g", 1, "6.1.8.3", mean_of(SHOOTS, "hundred_g")
)
