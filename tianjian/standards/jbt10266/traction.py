"""The traction test (5.1.3): formulas (1) to (5) and the five curves. No limit applies to it."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from tianjian.standards.cells import index_name
from tianjian.standards.engine.exact import brief
from tianjian.standards.engine.record import Row
from tianjian.standards.engine.rules import Drawing, Measure, PlotRule, Reported
from tianjian.standards.engine.working import Figure, Working, grouped
from tianjian.standards.evaluation import Series
from tianjian.standards.forms import amount, confirmed, numbered, size, within, yes_no
from tianjian.standards.jbt10266.setup import ENGINE, TOWS
from tianjian.standards.layout import Table
from tianjian.standards.methods.inspection import TYPE
from tianjian.standards.methods.items import reported_readings
from tianjian.standards.methods.points import place
from tianjian.text import Text, join, t

MOST_SLIP, USUAL_STEPS = 15, 8  # 5.1.3.2.1
WHEN = (*TYPE, *TOWS)
GEAR = numbered("gear", "挡位", "Gear", 1, most=12)

_LENGTH = size("length_m", "测区长度", "Length of the course", "m", "15..100")
_LEAD_IN = size("lead_in_m", "稳定区长度", "Run-up", "m", "5..50")
_TAIL = size("tail_pct", "尾轮静支反力占总质量", "Tail wheel's share of the mass", "%", "1..5", most="100")
_GROUND = yes_no(
    "ground",
    "平整干燥的硬土地面，配置和质量同典型牵引作业",
    "Level, dry, hard earth; equipped and ballasted as for towing",
    clause="5.1.3.1.1",
)
COURSE = Table(
    "course",
    "machine",
    "course",
    t("牵引试验条件", "The traction course"),
    "5.1.3.1",
    once=(
        *(_LENGTH, _LEAD_IN, _TAIL, _GROUND),
        size("free_turns", "空行程驱动轮转数", "Wheel turns without load", "r", "5..100", clause="5.1.3.3.1"),
        size("limit_n", "极限牵引力", "Pull before severe slip", "N", "100..3000", clause="5.1.3.2.2"),
        size("towed_n", "被牵引时的空行阻力", "Resistance when towed", "N", "20..500", clause="5.1.3.2.3"),
        size(
            "towed_s",
            "被牵引通过测区的时间",
            "Time over the course when towed",
            "s",
            "8..90",
            clause="5.1.3.2.3",
            stopwatch=True,
        ),
    ),
    checks=(
        within(_LENGTH, "5.1.3.1.1", "20", None),
        within(_LEAD_IN, "5.1.3.1.1", "10", None),
        within(_TAIL, "5.1.3.1.2", "2", "3"),
        confirmed(_GROUND),
    ),
    measured=True,
    when=WHEN,
)

LOADS = Table(
    "traction",
    "machine",
    "traction",
    t("牵引试验", "Traction"),
    "5.1.3.2.1",
    axes=(GEAR, numbered("step", "负荷级", "Load step", USUAL_STEPS, required=1)),
    fields=(
        size("time_s", "通过时间", "Time", "s", "8..180", stopwatch=True),
        size("force_n", "牵引力", "Pull", "N", "30..3000"),
        size("turns", "驱动轮转数", "Wheel turns", "r", "5..120"),
        amount("fuel_g", "耗油量", "Fuel", "g", "1..80", when=ENGINE),
    ),
    guide=t(
        "油门全开，负荷由小到大逐级增加，直到得出最大牵引功率或滑转率达到 15%。",
        "At full throttle, raise the load step by step until power peaks or slip reaches 15 %.",
    ),
    measured=True,
    when=WHEN,
)


@dataclass(frozen=True)
class Point:
    """One load step."""

    row: Row
    course: Row

    def force(self) -> Fraction:
        return self.row["force_n"]

    def speed(self) -> Fraction:
        return Fraction(36, 10) * self.course["length_m"] / self.row["time_s"]  # (1)

    def power(self) -> Fraction:
        return self.force() * self.speed() / 3600  # (2)

    def fuel(self) -> Fraction:
        return Fraction(36, 10) * self.row["fuel_g"] / self.row["time_s"]  # (3)

    def specific_fuel(self) -> Fraction:
        return 1000 * self.fuel() / self.power()  # (4)

    def slip(self) -> Fraction:
        return 100 * (1 - self.course["free_turns"] / self.row["turns"])  # (5)

    def written(self) -> str:
        row, course, speed, power = (
            self.row.shown,
            self.course.shown,
            brief(self.speed()),
            brief(self.power()),
        )
        text = (
            f"v = 3.6 × {course('length_m')} / {row('time_s')} = {speed}; N = {row('force_n')} × {speed} / 3600 = {power}; "
            f"δ = 100 × (1 − {course('free_turns')} / {row('turns')}) = {brief(self.slip())}"
        )
        if "fuel_g" not in self.row.numbers:
            return text
        fuel = brief(self.fuel())
        return f"{text}; G = 3.6 × {row('fuel_g')} / {row('time_s')} = {fuel}; g = 1000 × {fuel} / {power} = {brief(self.specific_fuel())}"


Quantity = tuple[str, Text, str, int, Callable[[Point], Fraction]]
_FORCE: Quantity = ("force", t("牵引力", "Pull"), "N", 0, Point.force)
_MOTION: tuple[Quantity, ...] = (
    ("speed", t("行驶速度", "Speed"), "km/h", 2, Point.speed),
    ("power", t("牵引功率", "Drawbar power"), "kW", 3, Point.power),
    ("slip", t("滑转率", "Slip"), "%", 1, Point.slip),
)
_FUEL: tuple[Quantity, ...] = (
    ("fuel", t("燃油消耗量", "Fuel consumption"), "kg/h", 2, Point.fuel),
    ("specific_fuel", t("牵引比油耗", "Specific fuel consumption"), "g/(kW·h)", 0, Point.specific_fuel),
)
_KEYS = ("force_n", "time_s", "turns")


#: A place on a gear's curves, which gives the value there of any quantity.
Spot = Callable[[Callable[[Point], Fraction]], Fraction]


def _at(point: Point) -> Spot:
    return lambda value: value(point)


def _between(a: Point, b: Point, share: Fraction) -> Spot:
    return lambda value: value(a) + share * (value(b) - value(a))


def _gripping(w: Working, points: list[Point]) -> list[Spot]:
    """Where power may be greatest: at a step within 15 % slip, or where the curve crosses that."""
    spots = [_at(point) for point in points if point.slip() <= MOST_SLIP]
    for a, b in pairwise(sorted(points, key=Point.force)):
        if a.slip() < MOST_SLIP < b.slip():
            share = (MOST_SLIP - a.slip()) / (b.slip() - a.slip())
            spots.append(_between(a, b, share))
            written = f"{brief(a.power())} + {brief(share)} × ({brief(b.power())} − {brief(a.power())})"
            w.step(
                t("滑转率 15% 处的牵引功率", "Drawbar power at 15 % slip"), written, spots[-1](Point.power)
            )
    return spots


def _check_ended(w: Working, gear: str, points: list[Point]) -> None:
    """Eight steps are only the usual number: the test ends once power has peaked or slip has reached 15 %."""
    last = max(points, key=Point.force)
    if len(points) < USUAL_STEPS and last.slip() < MOST_SLIP and last is max(points, key=Point.power):
        message = t(
            f"{w.scope[1:]} 号样机挡位 {gear} 只有 {len(points)} 级负荷，功率仍在上升，滑转率未到 15%：实际的最大牵引功率可能更大。",
            f"Machine {w.scope[1:]}, gear {gear}: after {len(points)} load steps power is still rising and slip is under 15 %, "
            "so the greatest drawbar power may be higher.",
        )
        w.notice("traction_steps", message, [last.row.start + "force_n"], "warning")


def greatest_power(w: Working) -> Fraction:
    """The greatest over all gears. Each gear's two points of 5.1.3.3.2 are reported beside it."""
    burns, course = w.applies(ENGINE), w.once(COURSE, "length_m", "free_turns")
    powers = []
    for gear, rows in grouped(w.rows(LOADS, *_KEYS, *(["fuel_g"] if burns else []))).items():
        points = [Point(row, course) for row in rows]
        for point in points:
            w.step(place(LOADS, point.row), point.written())
        _check_ended(w, gear, points)
        hardest = max(points, key=Point.force)
        peaks = [("max_pull", t("最大牵引力点", "At greatest pull"), _at(hardest))]
        if spots := _gripping(w, points):
            best = max(spots, key=lambda spot: spot(Point.power))
            peaks.insert(0, ("max_power", t("最大牵引功率点", "At greatest power"), best))
            powers.append(best(Point.power))
        for id, peak, spot in peaks:
            for key, name, unit, places, value in (_FORCE, *_MOTION, *(_FUEL if burns else ())):
                title = join((index_name(GEAR, gear), peak, name), " · ", " · ")
                w.figures.append(Figure(f"traction/{gear}/{id}/{key}", title, unit, places, spot(value)))
    if not powers:
        w.stop(
            "repeat",
            t(
                "牵引试验各负荷级的滑转率都超过 15%",
                "Every load step of the traction test slips by over 15 %",
            ),
            LOADS.clause,
        )
    return max(powers)


def towed_speed(w: Working) -> Fraction:
    course = w.once(COURSE, "length_m", "towed_s")
    speed = Fraction(36, 10) * course["length_m"] / course["towed_s"]
    w.step(t("行驶速度", "Speed"), f"3.6 × {course.shown('length_m')} / {course.shown('towed_s')}", speed)
    if not 4 <= speed <= 6:
        cause = t(
            f"测空行阻力时的速度为 {brief(speed)} km/h，应为 4～6 km/h",
            f"Towed at {brief(speed)} km/h, outside 4–6 km/h",
        )
        w.doubt("condition", cause, "5.1.3.2.3", [course.start + "towed_s"])
    return speed


def _curve(quantity: Quantity) -> PlotRule:
    key, name, unit, _, value = quantity
    burns = quantity in _FUEL

    def draw(w: Working) -> Drawing:
        course, series = w.once(COURSE, "length_m", "free_turns"), list[Series]()
        for gear, rows in grouped(w.recorded(LOADS, *_KEYS, *(["fuel_g"] if burns else []))).items():
            points = sorted((float(row["force_n"]), float(value(Point(row, course)))) for row in rows)
            series.append({"name": index_name(GEAR, gear), "points": points})
        return Drawing(series)

    title = t(f"牵引特性：{name['zh']}", f"Traction: {name['en'].lower()}")
    y_label = t(f"{name['zh']} / {unit}", f"{name['en']} / {unit}")
    return PlotRule(
        f"traction_{key}",
        title,
        (),
        "line",
        t("牵引力 / N", "Pull / N"),
        y_label,
        draw,
        (*WHEN, *(ENGINE if burns else ())),
    )


CURVES = tuple(_curve(quantity) for quantity in (*_MOTION, *_FUEL))
REPORTED = (
    Reported(
        Measure(
            "traction_power",
            t("最大牵引功率", "Greatest drawbar power"),
            "kW",
            3,
            "5.1.3.3.1, 5.1.3.3.2",
            greatest_power,
            (COURSE,),
        ),
        "machine",
        WHEN,
    ),
    Reported(
        Measure(
            "towed_speed", t("测空行阻力时的速度", "Speed when towed"), "km/h", 1, "5.1.3.2.3", towed_speed
        ),
        "machine",
        WHEN,
    ),
    *reported_readings(COURSE, "limit_n", "towed_n", prefix="traction_"),
)
