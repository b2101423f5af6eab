"""The tables of the tilling and noise tests (5.1)."""

from dataclasses import replace

from tianjian.standards.forms import (
    amount,
    confirmed,
    counted,
    numbered,
    parts_of,
    size,
    temperature,
    within,
    yes_no,
)
from tianjian.standards.jbt10266.setup import TRAVELS
from tianjian.standards.layout import Plan, Table
from tianjian.standards.methods import depth, inspection, noise, soil
from tianjian.standards.methods.inspection import TYPE
from tianjian.text import Text, t

READY = inspection.readiness(
    "5.1.1.2",
    yes_no(
        "sound",
        "机组技术状态良好，试验中未更换样机",
        "In good order, and not swapped during the test",
        clause="5.1.1.2",
    ),
    yes_no(
        "rate",
        "按说明书明示的生产率、最大耕深设定旋耕",
        "Tilled at the manual's work rate and the deepest setting",
        clause="4.3",
    ),
    when=TYPE,
)

DEPTH = depth.flat_table("depth", "5.1.3.4.2", TYPE)

# The text gives no number of points for width or crushing.
_ANY_PASSES = replace(depth.PASS, usual=True)

WIDTH = Table(
    "width",
    "machine",
    "width",
    t("耕宽", "Tilling width"),
    "5.1.3.4.2",
    axes=(_ANY_PASSES, replace(depth.STATION, usual=True)),
    fields=(size("cm", "耕宽", "Width", "cm", "20..160"),),
    guide=t("在每个耕深测点处，垂直于前进方向量耕宽。", "At each depth station, measure across the pass."),
    plan=depth.EVERY_2_M,
    measured=True,
    when=TYPE,
)

_FINE = amount("fine_kg", "不大于 5 cm 的土块", "Clods of 5 cm or less", "kg", "5..120")
_SOIL = size("total_kg", "总土量", "All the soil", "kg", "10..150")
CLODS = Table(
    "clods",
    "machine",
    "clods",
    t("碎土", "Soil crushing"),
    "5.1.3.4.2",
    axes=(_ANY_PASSES,),
    fields=(_SOIL, _FINE),
    guide=t(
        "每个行程取 50 cm 长、全耕宽、全耕深的土，分拣称重。",
        "From each pass take 50 cm of the full width and depth. Sort and weigh.",
    ),
    checks=(parts_of(_SOIL, "5.1.3.4.2", _FINE),),
    measured=True,
    when=TYPE,
)

FLATNESS = Table(
    "flatness",
    "machine",
    "flatness",
    t("地表平整度", "Flatness"),
    "5.1.3.4.2",
    axes=(depth.PASS, numbered("point", "等分点", "Point", 11)),
    fields=(amount("cm", "基准线到地表", "Datum to surface", "cm", "2..45"),),
    guide=t(
        "横跨耕幅拉一条水平基准线，十等分，量各点到耕后地表的距离。",
        "Stretch a level line across the pass, divide it in ten, and measure down to the tilled surface.",
    ),
    plan=Plan("passes", t("横跨耕幅十等分", "Ten equal steps across the pass")),
    measured=True,
    when=TYPE,
)

COVER = Table(
    "cover",
    "machine",
    "cover",
    t("耕后地表植被", "Vegetation left on the surface"),
    "5.1.3.4.2",
    axes=(soil.POINT,),
    fields=(amount("g", "地表残留植被", "Left on the surface", "g", "0..1500"),),
    guide=t(
        "放 1 m×1 m 的框，剪下露在耕后地表的植被并称重。",
        "Lay a 1 m × 1 m frame, then cut and weigh what shows above the tilled soil.",
    ),
    plan=soil.FIVE_POINTS,
    measured=True,
    when=TYPE,
    instead=("clumps_left",),
)

CLUMPS_LEFT = Table(
    "clumps_left",
    "machine",
    "clumps",
    t("耕后地表稻茬丛数（可代替称重）", "Clumps left on the surface, in place of weighing"),
    "5.1.3.4.1, 5.1.3.4.2",
    axes=(soil.POINT,),
    fields=(amount("count", "框内露出的丛数", "Clumps showing in the frame", "丛", "0..40", integer=True),),
    guide=t(
        "耕前也须用数丛法。放 1 m×1 m 的框，数露在地表的稻茬。",
        "For a plot whose clumps were counted before. Lay a 1 m × 1 m frame, and count those that show.",
    ),
    plan=soil.FIVE_POINTS,
    optional=True,
    when=TYPE,
)

_WARM = temperature("ambient_c", "环境温度", "Ambient", "0..42")
_TILLED = size("minutes", "旋耕作业时间", "Time spent tilling", "min", "30..120", stopwatch=True)
HEAT = Table(
    "heat",
    "machine",
    "heat",
    t("传动箱温度", "Gearbox temperature"),
    "4.1.18",
    once=(_WARM, _TILLED, temperature("gearbox_c", "传动箱表面温度", "Gearbox surface", "30..110")),
    checks=(
        within(_WARM, "4.1.18", None, "35", harsher="above"),
        within(_TILLED, "4.1.18", "60", None, harsher="above", exact=True),
    ),
    measured=True,
    when=TYPE,
)


def _open_ground(id: str, title: Text, clause: str) -> Table:
    radius = size("clear_m", "无大反射物的半径", "Radius clear of large reflectors", "m", "10..300")
    wind = amount("wind_ms", "风速（离地 1.2 m）", "Wind at 1.2 m", "m/s", "0..10")
    fair = yes_no(
        "fair",
        "天气良好，传声器附近无人无障碍，样机已预热",
        "Fair weather, nothing near the microphone, the tiller warm",
        clause=clause,
    )
    checks = (within(radius, clause, "25", None), within(wind, clause, None, "5"), confirmed(fair))
    return Table(id, "machine", id, title, clause, once=(radius, wind, fair), checks=checks, when=TYPE)


NOISE_SITE = _open_ground("noise_site", t("环境噪声测定条件", "Conditions for ambient noise"), "5.1.4.1.1")
NOISE = noise.two_sides(
    t("定置环境噪声", "Ambient noise, standing"),
    "5.1.4.1.2",
    spread="2",
    margin_clause="5.1.4.1.1",
    guide=t(
        "空挡、最高转速。传声器在驱动轴延长线上，距样机中心面 7.5 m，高 1.2 m；A 计权、快挡，记最大读数。",
        "Neutral, top speed. Microphone on the axle's line, 7.5 m out and 1.2 m up; A, fast; the highest reading.",
    ),
    distance=t("距中心面 7.5 m", "7.5 m from the centre"),
    when=TYPE,
)

EAR_SITE = _open_ground("ear_site", t("耳旁噪声测定条件", "Conditions for operator noise"), "5.1.4.2.1")
_TRAVEL = size("travel_kmh", "空驶速度", "Speed, travelling", "km/h", "2..10", when=TRAVELS)
EAR = Table(
    "ear",
    "machine",
    "ear",
    t("驾驶员操作位置处噪声", "Noise at the operator"),
    "5.1.4.2.2",
    once=(
        noise.BACKGROUND,
        replace(noise.level("travel_db", "空驶最大噪声", "Highest level, travelling"), when=TRAVELS),
        _TRAVEL,
    ),
    axes=(counted("gear", "挡位", "Gear", "setup/gears", 12),),
    fields=(
        noise.level("db", "旋耕最大噪声", "Highest level, tilling"),
        size("speed_kmh", "前进速度", "Speed", "km/h", "0.3..6"),
    ),
    guide=t(
        "油门全开、最大耕深。传声器在较响一侧，与眉等高，距头盔中面 250 mm；A 计权、慢挡。",
        "Full throttle and depth. Microphone on the louder side at brow height, 250 mm from the helmet's middle; A, slow.",
    ),
    checks=(
        noise.over_background("db", "5.1.4.2.1"),
        noise.over_background("travel_db", "5.1.4.2.1"),
        within(_TRAVEL, "5.1.4.2.2", "4", "6"),
    ),
    measured=True,
    when=TYPE,
)
