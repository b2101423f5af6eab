"""The tables of the performance test (5.4) and the reliability run (5.5)."""

from dataclasses import replace

from tianjian.standards.forms import amount, counted, numbered, signed, size, words, yes_no
from tianjian.standards.jbt8401_2 import setup as s
from tianjian.standards.layout import Counts, Goal, Plan, Table
from tianjian.standards.methods import depth, inspection, reliability
from tianjian.standards.methods.depth import PASS
from tianjian.standards.methods.inspection import TYPE
from tianjian.text import t

POINT = numbered("point", "测点", "Point", 5)
RIDGE = counted("ridge", "垄", "Ridge", "setup/ridges", s.MOST_ROWS)
OLD_RIDGE = replace(RIDGE, own_count="setup/old_ridges")
SHANK = counted("shank", "深松铲", "Shank", "setup/shanks", s.MOST_ROWS)
FIVE_A_PASS = Plan("passes", t("每行程均匀取 5 点", "Five evenly spaced points a pass"))

HOURS, MACHINES = 120, 2  # 5.5.1
WORKED = t("作业时间", "time worked")

READY = inspection.readiness(
    "5.1",
    yes_no(
        "sound",
        "样机符合说明书，检验合格，技术状态良好",
        "As the manual describes, accepted and in good order",
        clause="5.1",
    ),
    yes_no(
        "tractor",
        "拖拉机按说明书选配，驾驶员熟练，试验中均未更换",
        "The manual's tractor and a skilled driver, neither changed",
        clause="5.3.7",
    ),
    when=(),
)

CONDITIONS = Table(
    "conditions",
    "machine",
    "pass",
    t("工况（多于一个时填写）", "Operating conditions, if several"),
    "5.4.1",
    axes=(PASS,),
    fields=(
        size("condition", "工况号", "Condition number", "", "1..8", integer=True, most="8", carry=True),
        words("setting", "转速、深度等设定", "Speeds and depths set", optional=True, carry=True),
    ),
    guide=t(
        "每个工况至少三个行程。不填时，全部行程按一个工况计。",
        "Each condition takes three passes or more. Left empty, all passes are one condition.",
    ),
    optional=True,
)

_SIZES = (
    amount("height_cm", "垄高", "Height", "cm", "5..45"),
    amount("top_cm", "垄顶宽", "Top width", "cm", "8..110"),
    size("spacing_cm", "垄间距", "Spacing", "cm", "35..150", between=True),
)
_ACROSS = t(
    "每个测点横跨一个工作幅宽，逐垄测量。", "At each point, measure every ridge across one working width."
)
OLD_RIDGES = Table(
    "old_ridge",
    "machine",
    "old_ridge",
    t("耕前垄形", "Ridges before tilling"),
    "5.3.5",
    axes=(PASS, POINT, OLD_RIDGE),
    fields=_SIZES,
    guide=_ACROSS,
    plan=FIVE_A_PASS,
    measured=True,
    when=s.RIDGED_GROUND,
)
NEW_RIDGES = Table(
    "ridge",
    "machine",
    "ridge",
    t("起垄质量", "Ridges made"),
    "5.4.5, 5.4.6, 5.4.7",
    axes=(PASS, POINT, RIDGE),
    fields=_SIZES,
    guide=_ACROSS,
    plan=FIVE_A_PASS,
    measured=True,
    when=s.RIDGES,
)

RIDGED_DEPTH = depth.with_datum(
    Table(
        "depth",
        "machine",
        "depth",
        t("耕深", "Tilling depth"),
        "5.4.2",
        axes=(PASS, POINT, OLD_RIDGE),
        guide=t(
            "以耕前垄顶线为原地表，逐垄量到耕作沟底。",
            "From the line of the old ridge tops, measure down to the tilled floor at every ridge.",
        ),
        plan=FIVE_A_PASS,
        measured=True,
        when=s.RIDGED_GROUND,
    ),
    amount("cm", "耕深", "Depth", "cm", "6..28"),
    t("基准线到耕前垄顶", "Datum to old ridge top"),
)
FLAT_DEPTH = depth.flat_table("flat_depth", "5.4.2", s.FLAT_GROUND)

SUBSOIL = depth.with_datum(
    Table(
        "subsoil",
        "machine",
        "subsoil",
        t("深松深度", "Subsoiling depth"),
        "5.4.3",
        axes=(
            PASS,
            replace(POINT, unless=(Counts(s.FLAT_GROUND, depth.STATION.count, depth.STATION.required),)),
            SHANK,
        ),
        guide=t(
            "在耕深测点处，逐铲量深松沟底到地表的距离。",
            "At the depth points, measure from each shank's floor to the surface.",
        ),
        plan=Plan("passes", t("与耕深测点对应", "At the depth points")),
        measured=True,
        when=s.SUBSOILS,
    ),
    amount("cm", "深松深度", "Depth", "cm", "15..50"),
    t("基准线到地表", "Datum to surface"),
)

_BEFORE = size("before_g", "作业前根茬质量", "All stubble, before", "g", "100..5000")
_LONG = amount("long_g", "作业后长于 5 cm 的根茬", "Pieces over 5 cm, after", "g", "0..1500")
STUBBLE = Table(
    "stubble",
    "machine",
    "stubble",
    t("根茬粉碎", "Stubble chopping"),
    "5.4.4",
    axes=(PASS,),
    fields=(_BEFORE, _LONG),
    guide=t(
        "每行程取一个工作幅宽×1 m 的面积；作业后从地表和耕层中拣出长于 5 cm 的根茬。",
        "On each pass take one width by 1 m. Afterwards, pick the pieces over 5 cm from the surface and the tilled layer.",
    ),
    walk="fields",
    measured=True,
    when=s.CHOPS,
)

POWER = Table(
    "power",
    "machine",
    "power",
    t("功率消耗", "Power"),
    "5.4.8",
    axes=(PASS,),
    fields=(
        signed(
            "draft_n",
            "牵引力",
            "Draught",
            "N",
            "500..50000",
            hint=t("机具推动拖拉机时为负", "Negative where the rotor pushes the tractor"),
        ),
        size("speed_ms", "前进速度", "Speed", "m/s", "0.3..2.5"),
        amount("torque_nm", "动力输出轴扭矩", "PTO torque", "N·m", "100..2500"),
        size("rpm", "动力输出轴转速", "PTO speed", "r/min", "400..1100"),
    ),
    guide=t("记录全行程的平均值。", "Record the means over the whole pass."),
    measured=True,
)

SHIFTS = reliability.shift_log(
    "5.5.1",
    t("每班一行。两台样机各考核 120 h。", "One row a shift: two machines, 120 h each."),
    reliability.WORK,
    reliability.REPAIR,
    when=TYPE,
    goals=(Goal(WORKED, ("work_min",), str(HOURS), "h"),),
    faults=True,
)
FAULTS = reliability.fault_log("5.6", grave=(("major", "重大故障", "major"),), when=TYPE)
