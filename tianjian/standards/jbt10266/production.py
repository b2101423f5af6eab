"""The production test (5.2): its logs and its indicators. Formulas (6) to (12) are lost from the text."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from tianjian.standards.engine.exact import brief, total
from tianjian.standards.engine.record import Row
from tianjian.standards.engine.rules import Bound, Measure, Reported
from tianjian.standards.engine.working import Working
from tianjian.standards.forms import amount, choice, confirmed, listed, size, words, yes_no
from tianjian.standards.jbt10266.assumptions import INDICATORS
from tianjian.standards.jbt10266.setup import ENGINE
from tianjian.standards.layout import Goal, Study, Table, When
from tianjian.standards.methods import reliability
from tianjian.standards.methods.inspection import TYPE
from tianjian.text import Text, t

LOADED_HOURS, TILLING_HOURS = 300, 200  # 5.2.1.4
TIMED_SHIFT_HOURS = 6  # 5.2.3.1
OPERATING = ("work_min", "turn_min")
WHOLE_SHIFT = (*OPERATING, "adjust_min", "repair_min", "other_min")

_CONFIRMED = (
    yes_no(
        "typical", "试验条件在当地有代表性", "The conditions are typical of the district", clause="5.2.1.1"
    ),
    yes_no(
        "implements",
        "使用说明书规定的配套机具，状态良好",
        "The implements are the manual's, in good order",
        clause="5.2.1.2",
    ),
    yes_no(
        "staffed",
        "配有专职测试人员和规定的操作人员",
        "A tester and the stated crew attended",
        clause="5.2.1.3",
    ),
    yes_no("quality", "作业质量满足当地农艺要求", "The work met local practice", clause="5.2.1.5"),
)
RUN = Table(
    "production",
    "life",
    "",
    t("生产试验条件与观察", "Conditions and observations"),
    "5.2.1",
    once=(
        *_CONFIRMED,
        words(
            "upkeep",
            "调整、保养和拆装是否方便",
            "Ease of adjustment, upkeep and dismantling",
            clause="5.2.2.3",
        ),
        words(
            "handling",
            "操作方便性、劳动条件和安全性",
            "Handling, working conditions and safety",
            clause="5.2.2.4",
        ),
    ),
    checks=tuple(confirmed(field) for field in _CONFIRMED),
    when=TYPE,
)

_OUTPUT = (
    amount("area_hm2", "作业量", "Area worked", "hm²", "0..3"),
    amount("fuel_kg", "燃油消耗", "Fuel", "kg", "0.5..25", when=ENGINE),
    amount("oil_kg", "润滑油消耗", "Oil", "kg", "0..1"),
)
_TASK = choice(
    "task", "作业项目", "Task", ("tilling", "旋耕", "tilling"), ("other", "其他作业", "other"), carry=True
)
_LOADED, _TILLING = t("负荷作业时间", "time under load"), t("旋耕作业时间", "time spent tilling")
SHIFTS = reliability.shift_log(
    "5.2.2.1, 5.2.4",
    t(
        "每班一行，时间精确到分钟。负荷作业时间 = 纯工作 + 转弯倒车，每台累计不少于 300 h，其中旋耕不少于 200 h。",
        "One row a shift, to the minute. Work plus turning must reach 300 h a machine, 200 h of it tilling.",
    ),
    _TASK,
    reliability.minutes("work_min", "纯工作时间", "Pure working time", "30..840"),
    reliability.minutes("turn_min", "地头转弯、倒车时间", "Turning and reversing", "0..200"),
    reliability.minutes("adjust_min", "调整保养时间", "Adjustment and upkeep", "0..120"),
    reliability.REPAIR,
    reliability.minutes("other_min", "空转、转移等其他时间", "Idling, moving and other time", "0..240"),
    *_OUTPUT,
    when=TYPE,
    goals=(
        Goal(_LOADED, OPERATING, str(LOADED_HOURS), "h"),
        Goal(_TILLING, OPERATING, str(TILLING_HOURS), "h", only=(_TASK.key, "tilling")),
    ),
    faults=True,
)
FAULTS = reliability.fault_log("5.2.2.2", when=TYPE)

_RUNNING = yes_no("consecutive", "查定班次是连续的", "The timed shifts follow one another", clause="5.2.3.1")
TIMED = Table(
    "timed",
    "life",
    "timed",
    t("生产查定", "Timed shifts"),
    "5.2.3.1, 5.2.3.2",
    once=(_RUNNING,),
    axes=(listed("shift", "查定班次", "Timed shift", 3),),
    fields=(
        reliability.DATE,
        size("work_s", "纯工作时间", "Pure working time", "s", "14400..43200", most="86400", stopwatch=True),
        amount(
            "turn_s",
            "地头转弯、倒车时间",
            "Turning and reversing",
            "s",
            "0..10800",
            most="86400",
            stopwatch=True,
        ),
        amount("other_s", "其他时间", "All other time", "s", "0..14400", most="86400", stopwatch=True),
        *_OUTPUT,
        replace(_TASK, optional=True, hint=t("不填即为旋耕", "Left empty, tilling")),
    ),
    guide=t(
        "连续不少于三个班次，每班作业不少于 6 h，时间精确到秒。",
        "Three or more shifts in a row, each with 6 h of operation, timed to the second.",
    ),
    checks=(confirmed(_RUNNING),),
    when=TYPE,
    study=Study(),
)


def long_enough(w: Working) -> None:
    machines = reliability.by_machine(w.rows(SHIFTS, "unit", "task", *OPERATING))
    loaded = {machine: reliability.hours(rows, *OPERATING) for machine, rows in machines.items()}
    tilling = {
        machine: reliability.hours([row for row in rows if row.texts["task"] == "tilling"], *OPERATING)
        for machine, rows in machines.items()
    }
    reliability.each_at_least(w, loaded, LOADED_HOURS, _LOADED, "h", "5.2.1.4")
    reliability.each_at_least(w, tilling, TILLING_HOURS, _TILLING, "h", "5.2.1.4")


def _timed_long_enough(w: Working) -> None:
    rows = w.recorded(TIMED, "work_s", "turn_s")
    if short := [row for row in rows if row["work_s"] + row["turn_s"] < TIMED_SHIFT_HOURS * 3600]:
        cause = t(
            f"有 {len(short)} 个查定班次的作业时间不足 6 h",
            f"{len(short)} timed shifts have under 6 h of operation",
        )
        w.doubt("condition", cause, "5.2.3.1", [row.start + "work_s" for row in short])


def _tilling(w: Working, table: Table, *keys: str) -> list[Row]:
    """What is figured by area comes from the tilling shifts: other work, such as haulage, has none."""
    rows = w.rows(table, *([_TASK.key] if table is SHIFTS else []))
    ids = {row.index[0] for row in rows if w.given(row.start + _TASK.key) != "other"}
    return w.rows(table, *keys, first=ids if len(ids) < len(rows) else None)


def _mtbf_at_best(w: Working) -> Iterator[Bound]:
    return reliability.mtbf_at_best(w, FAULTS, reliability.whole_run(w, SHIFTS, LOADED_HOURS, 1, *OPERATING))


def _ratio(
    id: str,
    name: Text,
    unit: str,
    table: Table,
    top: tuple[str, ...],
    bottom: tuple[str, ...],
    scale: int,
    clause: str,
    when: When = (),
) -> Reported:
    """An indicator that is one sum over another; `scale` turns their units into `unit`."""

    def formula(w: Working) -> Fraction:
        if clause != "5.2.5.8":
            w.alternative(INDICATORS)
        keys = dict.fromkeys((*top, *bottom))
        rows = _tilling(w, table, *keys) if "area_hm2" in keys else w.rows(table, *keys)
        above, below = (total(row[key] for row in rows for key in keys) for keys in (top, bottom))
        w.step(name, f"{scale} × {brief(above)} / {brief(below)}".removeprefix("1 × "), scale * above / below)
        return scale * above / below

    conditions = (TIMED, _timed_long_enough) if table is TIMED else ()
    return Reported(
        Measure(id, name, unit, 1 if unit == "%" else 3, clause, formula, conditions), "life", (*TYPE, *when)
    )


MTBF = Measure(
    "mtbf",
    t("平均故障间隔时间", "Mean time between failures"),
    "h",
    1,
    "5.2.5",
    reliability.mtbf(SHIFTS, FAULTS, long_enough, *OPERATING),
    (RUN,),
    reads=(SHIFTS, FAULTS),
    so_far=_mtbf_at_best,
)

_AREA, _SECONDS = ("area_hm2",), ("work_s", "turn_s", "other_s")
REPORTED = (
    _ratio(
        "pure_rate",
        t("纯工作小时生产率", "Output per hour of pure work"),
        "hm²/h",
        TIMED,
        _AREA,
        ("work_s",),
        3600,
        "5.2.5.1",
    ),
    _ratio(
        "timed_shift_rate",
        t("查定班次小时生产率", "Output per hour of a timed shift"),
        "hm²/h",
        TIMED,
        _AREA,
        _SECONDS,
        3600,
        "5.2.3.2",
    ),
    _ratio(
        "timed_fuel",
        t("查定班次燃油消耗率", "Fuel per area, timed shifts"),
        "kg/hm²",
        TIMED,
        ("fuel_kg",),
        _AREA,
        1,
        "5.2.3.2",
        ENGINE,
    ),
    _ratio(
        "timed_oil",
        t("查定班次润滑油消耗率", "Oil per area, timed shifts"),
        "kg/hm²",
        TIMED,
        ("oil_kg",),
        _AREA,
        1,
        "5.2.3.2",
    ),
    _ratio(
        "operating_rate",
        t("作业小时生产率", "Output per hour of operation"),
        "hm²/h",
        SHIFTS,
        _AREA,
        OPERATING,
        60,
        "5.2.5",
    ),
    _ratio(
        "shift_rate",
        t("班次小时生产率", "Output per hour of a shift"),
        "hm²/h",
        SHIFTS,
        _AREA,
        WHOLE_SHIFT,
        60,
        "5.2.5",
    ),
    _ratio(
        "fuel",
        t("单位面积燃油消耗量", "Fuel per area"),
        "kg/hm²",
        SHIFTS,
        ("fuel_kg",),
        _AREA,
        1,
        "5.2.5",
        ENGINE,
    ),
    _ratio(
        "oil", t("单位面积润滑油消耗量", "Oil per area"), "kg/hm²", SHIFTS, ("oil_kg",), _AREA, 1, "5.2.5"
    ),
    _ratio(
        "hourly_fuel",
        t("平均小时耗油量", "Fuel per hour of operation"),
        "kg/h",
        SHIFTS,
        ("fuel_kg",),
        OPERATING,
        60,
        "5.2.1.5",
        ENGINE,
    ),
    _ratio(
        "availability",
        t("有效度", "Availability"),
        "%",
        SHIFTS,
        OPERATING,
        (*OPERATING, "repair_min"),
        100,
        "5.2.5",
    ),
    _ratio(
        "upkeep_ease",
        t("调整保养方便性", "Ease of adjustment and upkeep"),
        "%",
        SHIFTS,
        OPERATING,
        (*OPERATING, "adjust_min"),
        100,
        "5.2.5.8",
    ),
)
