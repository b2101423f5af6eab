"""What is tested on self-propelled machines alone: engine, brakes, noise, exhaust and lights."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from tianjian.standards.engine.exact import brief
from tianjian.standards.engine.limits import at_least, at_most
from tianjian.standards.engine.rules import Bound, Limited, Measure, Requirement, conforms, measured
from tianjian.standards.engine.working import Working
from tianjian.standards.forms import amount, clause, listed, numbered, size, temperature, where, within, words
from tianjian.standards.jbt14649.setup import (
    DIESEL,
    HANDLEBAR_SEAT,
    RIDING,
    SELF_PROPELLED,
    TRACKED_AND_RIDDEN,
    WITH_ENGINE,
)
from tianjian.standards.layout import Table
from tianjian.standards.methods import noise
from tianjian.standards.methods.points import every_point, least_favourable
from tianjian.text import same, t

BRAKING_SPEED = 20  # 4.3.9, km/h
LONGEST_STOP = at_most("6")
_TOP_SPEED = "setup/top_speed_kmh"

_AIR = temperature("ambient_c", "气温", "Air temperature", "0..42")
ENGINE = Table(
    "engine",
    "machine",
    "engine",
    t("配套动力", "Engine"),
    "4.5",
    once=(
        _AIR,
        clause(
            "4.5.1",
            "动力足够，符合 GB/T 1147.1，标定功率为 12 h 功率",
            "Powerful enough, meets GB/T 1147.1, and is rated at its 12 h power",
        ),
        clause(
            "4.5.2",
            "起动平稳；怠速和最高转速下无异响；熄火可靠；烟色正常",
            "Starts smoothly, runs quietly at idle and top speed, stops surely, and does not smoke",
        ),
        clause("4.5.3", "配套功率符合设计要求", "Its power is as designed"),
    ),
    axes=(numbered("start", "起动", "Start", 3, required=1),),
    fields=(size("time_s", "起动时间", "Time to start", "s", "1..60", stopwatch=True),),
    # Cold makes a start harder. Heat does not plainly make it easier.
    checks=(within(_AIR, "4.5.2", "5", None, harsher="below"), within(_AIR, "4.5.2", None, "35")),
    when=WITH_ENGINE,
)

_SLOPE = size("slope_pct", "坡度", "Gradient", "%", "15..35")
_UP = size("up_min", "上坡方向驻车时间", "Held facing uphill for", "min", "1..20", stopwatch=True)
_DOWN = size("down_min", "下坡方向驻车时间", "Held facing downhill for", "min", "1..20", stopwatch=True)
_ON_WHEELS = within(
    _SLOPE, "4.3.8", "20", None, when=where("setup/type", "wheeled"), harsher="above", exact=True
)
PARKING = Table(
    "parking",
    "machine",
    "parking",
    t("驻车制动", "Parking brake"),
    "5.5.3",
    once=(
        _SLOPE,
        _UP,
        _DOWN,
        clause(
            "4.3.8",
            "在干硬坡道上，上、下坡方向都能可靠停住",
            "Holds on a dry, hard slope, facing up and down",
            device=True,
        ),
    ),
    checks=(
        _ON_WHEELS,
        replace(
            _ON_WHEELS,
            id="slope_pct:walked",
            when=(*where("setup/type", "tracked"), *where("setup/operator", "walking")),
        ),
        within(_SLOPE, "4.3.8", "25", None, when=TRACKED_AND_RIDDEN, harsher="above", exact=True),
        within(_UP, "4.3.8", "5", None, harsher="above"),
        within(_DOWN, "4.3.8", "5", None, harsher="above"),
    ),
    measured=True,
    when=SELF_PROPELLED,
)

BRAKING = Table(
    "braking",
    "machine",
    "braking",
    t("行车制动", "Service brake"),
    "5.5.4",
    axes=(numbered("stop", "制动", "Stop", 3),),
    fields=(
        size("speed_kmh", "制动初速度", "Speed", "km/h", "3..25"),
        size("m", "制动距离", "Stopping distance", "m", "0.2..10"),
    ),
    guide=t(
        "冷态，以最高行驶速度制动；最高速度超过 20 km/h 的，以 20 km/h 制动。",
        "With cold brakes, stop from top speed, or from 20 km/h if it is higher.",
    ),
    measured=True,
    when=SELF_PROPELLED,
)

NOISE = Table(
    "noise",
    "machine",
    "noise",
    t("噪声", "Noise"),
    "5.5.1",
    once=(
        noise.level("passing_db", "动态环境噪声", "Ambient noise, passing"),
        noise.level("operator_db", "驾驶员位置处噪声", "Noise at the operator"),
    ),
    guide=t("按 JB/T 6268 测定，记其结果。", "Measure by JB/T 6268 and record its results."),
    measured=True,
    when=SELF_PROPELLED,
)

EXHAUST = Table(
    "exhaust",
    "machine",
    "exhaust",
    t("排气污染物", "Exhaust emissions"),
    "5.5.5",
    once=(
        words(
            "source",
            "限值出处（GB 20891 的版本、阶段和功率段）",
            "Where the limits stand: edition, stage and power band of GB 20891",
        ),
    ),
    axes=(listed("pollutant", "污染物", "Pollutant", 1),),
    fields=(
        words("name", "名称", "Name"),
        amount("measured", "排放量", "Measured", "g/(kW·h)", "0..12"),
        size("limit", "限值", "Limit", "g/(kW·h)", "0.01..12"),
    ),
    guide=t("GB 20891 限制的每种污染物记一行。", "One row for each pollutant that GB 20891 limits."),
    when=DIESEL,
)

_LAMPS = (
    ("head", "前照灯", "Headlamps"),
    ("front_turn", "前转向灯", "Front indicators"),
    ("rear_turn", "后转向灯", "Rear indicators"),
    ("reversing", "倒车灯", "Reversing lamps"),
    ("brake", "制动灯", "Brake lamps"),
)
LIGHTS = Table(
    "lights",
    "machine",
    "lights",
    t("照明装置", "Lights"),
    "5.5.2.2",
    once=(
        *(
            amount(f"{key}_lamps", zh, en, "只", "0..6", integer=True, clause="4.3.12", when=RIDING)
            for key, zh, en in _LAMPS
        ),
        amount(
            "handlebar_lamps",
            "前照灯",
            "Headlamps",
            "只",
            "0..4",
            integer=True,
            clause="4.3.13",
            when=HANDLEBAR_SEAT,
        ),
    ),
    guide=t("起动发动机，数能正常工作的灯。", "With the engine running, count the lamps that work."),
    when=SELF_PROPELLED,
)

_MINUTES = size("minutes", "空运转时间", "Length of the idle run", "min", "10..90", stopwatch=True)
IDLE = Table(
    "idle",
    "machine",
    "idle",
    t("空运转", "Idle run"),
    "5.6.5",
    once=(
        _MINUTES,
        temperature("ambient_c", "环境温度", "Ambient", "0..42"),
        temperature("bearing_c", "最热的主要轴承", "The hottest main bearing", "10..90"),
        clause(
            "4.8.8",
            "运转平稳无异响，螺栓不松动，变速箱静结合面不渗油、动结合面不漏油",
            "Runs smoothly; no bolt loosens; the gearbox's joints do not seep, nor its seals leak",
        ),
    ),
    checks=(within(_MINUTES, "4.8.8", "20", None, harsher="above", exact=True),),
    measured=True,
    when=SELF_PROPELLED,
)


def _speed(w: Working) -> Fraction:
    return min(w.number(_TOP_SPEED), Fraction(BRAKING_SPEED))


def stopping_distance(w: Working) -> Fraction:
    rows, speed, limit = (
        w.rows(BRAKING, "speed_kmh", "m"),
        _speed(w),
        w.agreed("stopping_distance", LONGEST_STOP),
    )
    # A short stop from too low a speed proves nothing, and neither does a long one from too high a speed.
    unfair = [r for r in rows if (r["speed_kmh"] < speed if limit.admits(r["m"]) else r["speed_kmh"] > speed)]
    if unfair:
        found = ", ".join(row.shown("speed_kmh") for row in unfair)
        cause = t(
            f"制动初速度为 {found} km/h，应为 {brief(speed)} km/h",
            f"Braked from {found} km/h, not {brief(speed)} km/h",
        )
        w.doubt("condition", cause, "4.3.9", [row.start + "speed_kmh" for row in unfair])
    return least_favourable(w, [row["m"] for row in rows], limit)


def _fair_stops(w: Working) -> Iterator[Bound]:
    return (
        Bound("≥", row["m"]) for row in w.in_hand(BRAKING, "speed_kmh", "m") if row["speed_kmh"] <= _speed(w)
    )


def exhaust(w: Working) -> Fraction:
    w.step(t("限值出处", "Source of the limits"), w.once(EXHAUST, "source").texts["source"])
    shares = []
    for row in w.rows(EXHAUST, "name", "measured", "limit"):
        shares.append(100 * row["measured"] / row["limit"])
        w.step(same(row.texts["name"]), f"100 × {row.shown('measured')} / {row.shown('limit')}", shares[-1])
    return max(shares)


def _pollutants_so_far(w: Working) -> Iterator[Bound]:
    w.once(EXHAUST, "source")
    return (
        Bound("≥", 100 * row["measured"] / row["limit"]) for row in w.in_hand(EXHAUST, "measured", "limit")
    )


def bearing_rise(w: Working) -> Fraction:
    row = w.once(IDLE, "bearing_c", "ambient_c")
    w.step(
        t("温升", "Rise"),
        f"{row.shown('bearing_c')} − {row.shown('ambient_c')}",
        row["bearing_c"] - row["ambient_c"],
    )
    return row["bearing_c"] - row["ambient_c"]


SAFETY: tuple[Requirement, ...] = (
    *conforms(PARKING),
    Limited(
        Measure(
            "stopping_distance",
            t("制动距离", "Stopping distance"),
            "m",
            1,
            "5.5.4",
            stopping_distance,
            reads=(BRAKING, _TOP_SPEED),
            so_far=_fair_stops,
        ),
        LONGEST_STOP,
        "4.3.9",
        SELF_PROPELLED,
    ),
    measured(NOISE, "passing_db", at_most("90"), clause="4.3.10"),
    measured(NOISE, "operator_db", at_most("95"), clause="4.3.10"),
    Limited(
        Measure(
            "exhaust",
            t("排放量占限值的最大比例", "Emissions as a share of their limits"),
            "%",
            1,
            "5.5.5",
            exhaust,
            reads=(EXHAUST,),
            so_far=_pollutants_so_far,
        ),
        at_most("100"),
        "4.3.11",
        DIESEL,
    ),
    *(measured(LIGHTS, f"{key}_lamps", at_least("2")) for key, _, _ in _LAMPS),
    measured(LIGHTS, "handlebar_lamps", at_least("1")),
)
POWER: tuple[Requirement, ...] = (
    *conforms(ENGINE),
    every_point(
        "start_time",
        t("起动时间", "Time to start"),
        ENGINE,
        "time_s",
        at_most("30"),
        "4.5.2",
        conditions=(ENGINE,),
    ),
)
ASSEMBLY: tuple[Requirement, ...] = (
    *conforms(IDLE),
    Limited(
        Measure(
            "bearing_rise",
            t("轴承温升", "Bearing temperature rise"),
            "℃",
            1,
            "5.6.5",
            bearing_rise,
            (IDLE,),
            reads=((IDLE, ("bearing_c", "ambient_c")),),
        ),
        at_most("25"),
        "4.8.8",
        SELF_PROPELLED,
    ),
)
