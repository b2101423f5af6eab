"""The tables of the static, dynamic and field tests (5.3) and the production test (5.4)."""

from tianjian.standards.forms import (
    above,
    amount,
    confirmed,
    counted,
    listed,
    named,
    numbered,
    parts_of,
    signed,
    size,
    within,
    yes_no,
)
from tianjian.standards.jbt14649.setup import MOST_OUTLETS, RIDGERS, SEVERAL_ROWS
from tianjian.standards.layout import Check, Goal, Plan, Table
from tianjian.standards.methods import depth, inspection, reliability
from tianjian.standards.methods.inspection import TYPE
from tianjian.text import t

SEGMENT_CM = 10  # 5.3.2.1
OUTLET = counted("outlet", "排肥口", "Outlet", "setup/outlets", MOST_OUTLETS)
REPEAT = numbered("repeat", "测次", "Repeat", 5)
SEVERAL_OUTLETS = (*TYPE, *above("setup/outlets", "1"), *SEVERAL_ROWS)
RUN_AREA = 120  # 5.4.1, hm² a metre of width
RUN = t("每米耕幅作业面积", "area per metre of width")

READY = inspection.readiness(
    "5.1.2",
    yes_no(
        "adjusted",
        "样机已按说明书调整，样机和拖拉机的离地间隙适合苗高",
        "Set up by the manual; machine and tractor clear the cane",
        clause="5.1.2.1",
    ),
    yes_no(
        "checked",
        "已检查工作部件配置、轮距、轮宽、行距和护苗带宽度",
        "Tools, track, tyre width, row spacing and the untilled band were checked",
        clause="5.1.2.2",
    ),
    yes_no(
        "speed",
        "按说明书规定的速度、正常耕深作业",
        "Worked at the manual's speed and the usual depth",
        clause="5.3.3.1",
    ),
    when=TYPE,
)

_TUBE = size("tube_mm", "排肥管末端离地间隙", "Tube ends above the ground", "mm", "50..250")
_DISTANCE = size("length_m", "模拟行走距离", "Distance simulated", "m", "10..50")
_LEVEL = yes_no(
    "level",
    "肥箱装肥不少于 2/3，机架水平，排肥轴转速对应作业速度",
    "Hopper at least 2/3 full, frame level, meters turning as at working speed",
    clause="5.3.1.1",
)
RIG = Table(
    "rig",
    "machine",
    "rig",
    t("静态试验条件", "Conditions of the static test"),
    "5.3.1.1",
    once=(_TUBE, _DISTANCE, _LEVEL),
    checks=(
        within(_TUBE, "5.3.1.1", "100", "150"),
        within(_DISTANCE, "5.3.1.1", "20", None),
        confirmed(_LEVEL),
    ),
    when=TYPE,
)

SETTING = named(
    "setting", "排量", "Setting", ("least", "最小位置", "Least"), ("most", "最大位置", "Greatest")
)
BY_OUTLET = Table(
    "by_outlet",
    "machine",
    "capacity",
    t("排肥能力与各行排肥量", "Discharge capacity, by outlet"),
    "5.3.1.1, 5.3.1.2",
    axes=(SETTING, REPEAT, OUTLET),
    fields=(amount("g", "排肥量", "Discharge", "g", "50..20000"),),
    guide=t(
        "调到最小、最大位置，各模拟行走 20 m，分别接取每个排肥口的肥料称重。",
        "At the least and the greatest setting, simulate 20 m and weigh what each outlet gives.",
    ),
    measured=True,
    when=SEVERAL_OUTLETS,
    instead=("discharge",),
)

_ALL_OUTLETS = amount("g", "各排肥口的总排量", "From all outlets together", "g", "100..60000")
CAPACITY = Table(
    "capacity",
    "machine",
    "capacity",
    t("排肥能力", "Discharge capacity"),
    "5.3.1.1",
    axes=(SETTING, REPEAT),
    fields=(_ALL_OUTLETS,),
    guide=t(
        "调到最小、最大位置，各模拟行走 20 m，接取全部肥料称重。",
        "At the least and the greatest setting, simulate 20 m and weigh all that comes out.",
    ),
    measured=True,
    when=TYPE,
    instead=("by_outlet",),
)

DISCHARGE = Table(
    "discharge",
    "machine",
    "discharge",
    t("各行排肥量（单一排量）", "Discharge by outlet, at one setting"),
    "5.3.1.2",
    axes=(REPEAT, OUTLET),
    fields=(amount("g", "排肥量", "Discharge", "g", "100..10000"),),
    guide=t(
        "每次模拟行走 20 m，分别接取每个排肥口的肥料称重。",
        "Simulate 20 m each time, and weigh what each outlet gives.",
    ),
    measured=True,
    optional=True,
    when=SEVERAL_OUTLETS,
)

STEADY = Table(
    "steady",
    "machine",
    "steady",
    t("总排肥量", "Total discharge"),
    "5.3.1.3",
    axes=(REPEAT,),
    fields=(_ALL_OUTLETS,),
    guide=t(
        "调到规定施肥量，每次模拟行走 20 m，称全部排肥口的总量。",
        "At the stated rate, simulate 20 m each time and weigh all outlets together.",
    ),
    measured=True,
    when=TYPE,
)

BAND = Table(
    "band",
    "machine",
    "band",
    t("各小段肥料质量", "Fertiliser along the bands"),
    "5.3.2.1",
    axes=(OUTLET, numbered("segment", "小段", "Segment", 30, most=200)),
    fields=(amount("g", "肥料质量", "Fertiliser", "g", "0..80"),),
    guide=t(
        "在光洁平地上以作业速度行驶 20 m，取其中不少于 3 m，每 10 cm 一段收集称重。",
        "Drive 20 m over a smooth floor at working speed. Over 3 m or more, sweep up and weigh each 10 cm.",
    ),
    plan=Plan("segments", t("每段 10 cm", "10 cm each")),
    # Formula (1) with L = 0.1 m a segment: Q = 10·Σq/(M·n·L) = 100·(mean of a segment)/M.
    checks=(
        Check(
            "g:rate",
            "mean",
            "g",
            "5.3.2.1",
            t("排肥量不小于 1000 kg/hm²", "a rate of at least 1000 kg/hm²"),
            low="1000",
            scale="100",
            per="setup/row_spacing_m",
            unit="kg/hm²",
        ),
    ),
    measured=True,
    when=TYPE,
)

GAPS = Table(
    "gap",
    "machine",
    "gap",
    t("断条", "Gaps in the bands"),
    "5.3.2.2",
    axes=(OUTLET, listed("gap", "断条", "Gap", 1)),
    fields=(amount("cm", "无肥区段长度", "Length without fertiliser", "cm", "0..100"),),
    guide=t(
        "在同一测段内，每处无肥区段记一行；没有断条的排肥口记 0。",
        "Over the same stretch, one row for each gap. For an outlet with none, record 0.",
    ),
    measured=True,
    when=TYPE,
)

DEPTH = Table(
    "depth",
    "machine",
    "depth",
    t("中耕深度", "Cultivating depth"),
    "5.3.3.1",
    axes=(numbered("row", "测定行", "Row", 2), numbered("station", "测点", "Station", 11)),
    fields=(amount("cm", "耕深", "Depth", "cm", "6..30"),),
    guide=t(
        "往返作业后测 2 行，每隔 2 m 量沟底到原地表的深度。",
        "After a pass out and back, measure two rows: every 2 m, from the furrow floor to the old surface.",
    ),
    plan=depth.EVERY_2_M,
    measured=True,
    when=TYPE,
)

CLODS = Table(
    "clods",
    "machine",
    "clods",
    t("碎土", "Soil crushing"),
    "5.3.3.2",
    axes=(numbered("point", "测点", "Point", 3),),
    fields=(
        amount("fine_kg", "不大于 25 mm 的土块", "Clods of 25 mm or less", "kg", "3..60"),
        amount("coarse_kg", "大于 25 mm 的土块", "Clods over 25 mm", "kg", "0..20"),
    ),
    guide=t(
        "在不同作业行上相隔 3 m 取点，每点取 0.5 m 长的全部耕松土壤，分级称重。",
        "On different rows, 3 m apart, take all the loosened soil over 0.5 m. Sort and weigh.",
    ),
    plan=Plan("diagonal", t("测点间隔 3 m", "3 m apart")),
    measured=True,
    when=TYPE,
)

_BEFORE = amount("before", "中耕前", "Before", "株", "5..400", integer=True)
_AFTER = amount("after", "中耕后", "After", "株", "0..100", integer=True)
WEEDS = Table(
    "weeds",
    "machine",
    "weeds",
    t("杂草株数", "Weeds"),
    "5.2.5, 5.3.3.3",
    axes=(numbered("point", "测点", "Point", 3),),
    fields=(_BEFORE, _AFTER),
    guide=t(
        "在对角线上标出 3 个 1 m² 的点，中耕前后各数一次；护苗带内不计。",
        "Mark three 1 m² squares on the diagonal and count before and after. Leave out the untilled band.",
    ),
    plan=Plan("diagonal", t("每点 1 m²", "1 m² each")),
    walk="fields",
    when=TYPE,
)

_PLANTS = amount("total", "总苗数", "All plants", "株", "8..120", integer=True)
_DAMAGED = amount("damaged", "伤苗、埋苗数", "Damaged or buried", "株", "0..10", integer=True)
PLANTS = Table(
    "plants",
    "machine",
    "plants",
    t("作物损伤", "Damage to the cane"),
    "5.2.4, 5.3.3.4",
    axes=(numbered("point", "测点", "Point", 4),),
    fields=(_PLANTS, _DAMAGED),
    guide=t(
        "往、返行程各标两点，每点长 2 m、宽为全作业幅。中耕前数总苗数，中耕后数伤苗和埋苗。",
        "Mark two 2 m stretches, full width, on each of the passes out and back. Count all plants before, and the damaged after.",
    ),
    walk="fields",
    checks=(parts_of(_PLANTS, "5.3.3.4", _DAMAGED),),
    when=TYPE,
)

HILLING = Table(
    "hilling",
    "machine",
    "hilling",
    t("培土厚度", "Hilling thickness"),
    "5.3.3.5",
    axes=(numbered("pass", "行程", "Pass", 2), numbered("station", "测点", "Station", 10)),
    fields=(signed("mm", "培土厚度", "Thickness", "mm", "30..200"),),
    guide=t(
        "在蔗苗侧边 5 cm 处，沿作业方向每隔 1 m 量一点。",
        "Every 1 m along the pass, measure 5 cm to the side of the cane.",
    ),
    plan=Plan("passes", t("测点间隔 1 m", "A station every 1 m")),
    measured=True,
    when=(*TYPE, *RIDGERS),
)

SHIFTS = reliability.shift_log(
    "5.4.1, 5.4.2",
    t(
        "每班一行。每台样机每米耕幅的作业面积不少于 120 hm²。",
        "One row a shift. Each machine works at least 120 hm² for each metre of its width.",
    ),
    reliability.WORK,
    reliability.REPAIR,
    amount("area_hm2", "作业面积", "Area worked", "hm²", "0.2..15"),
    when=TYPE,
    goals=(Goal(RUN, ("area_hm2",), str(RUN_AREA), "hm²/m", "1", "setup/work_width_m"),),
    faults=True,
)
FAULTS = reliability.fault_log(
    "5.4.2",
    amount("area_hm2", "故障时该机的累计作业面积", "The machine's area worked so far", "hm²", "0..600"),
    when=TYPE,
)
