"""The tables of the performance tests (6.2) and the reliability run (6.3)."""

from dataclasses import replace

from tianjian.standards.forms import (
    amount,
    confirmed,
    listed,
    named,
    numbered,
    options,
    parts_of,
    size,
    temperature,
    where,
    within,
    yes_no,
)
from tianjian.standards.jbt6281.setup import ELECTRIC, ENGINE, RIDING
from tianjian.standards.layout import INSPECTION, Counts, Goal, Plan, Table
from tianjian.standards.methods import inspection, noise, reliability
from tianjian.standards.methods.inspection import TYPE
from tianjian.text import t

RUN = numbered("run", "试验", "Run", 3)  # 6.2.1.2
AVAILABILITY_HOURS = 400  # 6.3.3
WORKED = t("累计工作时间", "time worked")

READY = inspection.readiness(
    "6.1.3",
    yes_no(
        "adjusted",
        "样机已按说明书调试正常，试验中未更换",
        "Set up by the manual, and not swapped",
        clause="6.1.3",
    ),
    yes_no("operators", "操作人员熟悉样机", "The operators know the machine", clause="6.1.4"),
    yes_no("depth", "采摘深浅符合当地农艺要求", "The plucking height follows local practice", clause="6.1.5"),
    when=TYPE,
)

_LENGTH = size("length_m", "试验茶行长度", "Length of row plucked", "m", "15..200")
ROWS = Table(
    "row",
    "machine",
    "row",
    t("加载试验的茶行", "Rows of the loaded runs"),
    "6.2.1.5",
    axes=(RUN,),
    fields=(_LENGTH, size("power_w", "加载功耗", "Power drawn", "W", "30..10000", when=ELECTRIC)),
    guide=t(
        "每次试验结束并清理后，立即进行下一次。", "Clear the machine after a run, and start the next at once."
    ),
    checks=(within(_LENGTH, "6.2.1.5", "20", None),),
    measured=True,
    when=TYPE,
)

RUNS = Table(
    "run",
    "machine",
    "run",
    t("生产率", "Productivity"),
    "6.2.8.1",
    axes=(RUN,),
    fields=(
        size("time_s", "工作时间", "Working time", "s", "20..900", stopwatch=True),
        size("leaf_kg", "机采鲜叶质量", "Leaf plucked", "kg", "1..200"),
    ),
    guide=t(
        "每次试验计时，并称量这次采下的全部鲜叶。", "Time each run, and weigh all the leaf that it plucked."
    ),
    measured=True,
    when=TYPE,
)

_TOTAL = size("total_g", "分析样总质量", "Whole sample", "g", "90..400")
_INTACT = amount("intact_g", "完整芽叶", "Intact shoots and leaves", "g", "50..380")
_COARSE = amount("coarse_g", "老梗老叶断枝梗", "Woody stalks and old leaves", "g", "0..50")
SAMPLES = Table(
    "sample",
    "machine",
    "sample",
    t("采摘质量", "Quality of the leaf"),
    "6.2.5",
    axes=(RUN, numbered("sample", "分析样", "Sample", 3)),
    fields=(_TOTAL, _INTACT, _COARSE),
    guide=t(
        "从茶筐上、中、下层各取 500～1000 g 混匀，用对角线四分法取出不少于 100 g，分类称重。",
        "Mix 500–1000 g from each of the basket's top, middle and bottom. Quarter down to 100 g or more, sort and weigh.",
    ),
    checks=(within(_TOTAL, "6.2.5", "100", None), parts_of(_TOTAL, "6.2.5", _INTACT, _COARSE)),
    measured=True,
    when=TYPE,
)

STRIPS = Table(
    "strip",
    "machine",
    "strip",
    t("损失与漏采", "Loss and missed shoots"),
    "6.2.6, 6.2.7",
    axes=(RUN, numbered("strip", "测段", "Strip", 5)),
    fields=(
        size("picked_g", "机采鲜叶", "Plucked", "g", "100..3000"),
        amount("dropped_g", "抛撒的可制茶芽叶", "Cut and dropped", "g", "0..30"),
        amount("missed_g", "人工辅采的芽叶", "Left on the bush", "g", "0..30"),
    ),
    guide=t(
        "在采过的茶行上随机取 1 m 长的测段，收集抛撒的芽叶，再手采漏下的新梢，分别称重。",
        "On a random 1 m of the plucked row, gather what was dropped, then hand-pluck what was left. Weigh each.",
    ),
    plan=Plan("strips", t("每段 1 m", "1 m each")),
    measured=True,
    when=TYPE,
)

_RADIUS = size("clear_m", "无障碍物的场地半径", "Radius clear of obstacles", "m", "10..200")
_OPERATOR = size("operator_cm", "操作者身高", "Operator's height", "cm", "145..200")
_METER = yes_no(
    "meter", "声级计为 2 型或更高，用 A 计权", "Class 2 meter or better, A-weighted", clause="6.2.2.1"
)
_RATED = yes_no(
    "rated", "空载、额定转速，场地中心吸声良好", "No load, rated speed, on absorbent ground", clause="6.2.2.2"
)
NOISE_SITE = Table(
    "noise_site",
    "machine",
    "noise_site",
    t("噪声测定条件", "Conditions of the noise test"),
    "6.2.2",
    once=(_RADIUS, _OPERATOR, _METER, _RATED),
    checks=(
        within(_RADIUS, "6.2.2.2", "20", None),
        within(_OPERATOR, "6.2.2.3", "160", "180"),
        confirmed(_METER),
        confirmed(_RATED),
    ),
    when=TYPE,
)
NOISE = noise.two_sides(
    t("耳旁噪声", "Noise at the ear"),
    "6.2.2.3",
    spread="3",
    margin_clause="6.2.2.4",
    guide=t(
        "操作者保持作业姿势。传声器与耳朵等高、垂直向下，距其中心线 250 mm。",
        "With the operator in working posture, point the microphone down at ear height, 250 mm from the centre line.",
    ),
    distance=t("距中心线 250 mm", "250 mm from the centre line"),
    when=TYPE,
)

VIBRATION = Table(
    "vibration",
    "machine",
    "vibration",
    t("手把振动", "Handle vibration"),
    "6.2.3",
    once=tuple(
        amount(f"idle_{a}", f"空载 {a.upper()} 向", f"Idle, {a.upper()}", "m/s²", "0.2..20") for a in "xyz"
    ),
    axes=(RUN,),
    fields=tuple(amount(a, f"作业 {a.upper()} 向", f"Loaded, {a.upper()}", "m/s²", "0.2..20") for a in "xyz"),
    guide=t(
        "额定转速下，在振动较大的把手上测三个正交方向的计权加速度。",
        "At rated speed, read the weighted acceleration on three axes at the handle that vibrates more.",
    ),
    measured=True,
    when=TYPE,
)

_LOADED = [(str(n), f"试验 {n}", f"Run {n}") for n in range(1, RUN.most + 1)]
HEAT = Table(
    "heat",
    "machine",
    "heat",
    t("温升", "Temperature rise"),
    "6.2.4",
    axes=(
        replace(
            named("run", "试验", "Run", ("idle", "空运转", "Idle run"), *_LOADED[: RUN.count]),
            more=options(*_LOADED[RUN.count :]),
            # A factory inspection has the idle run alone (5.8.4).
            unless=(Counts(where(INSPECTION, "factory"), 1, 1),),
        ),
    ),
    fields=(
        temperature("ambient_c", "环境温度", "Ambient", "5..42"),
        temperature("bearing_c", "轴承外壳", "Bearing housing", "15..100"),
        temperature("upper_c", "传动箱上壳体", "Gearbox, upper case", "15..100"),
        temperature("lower_c", "传动箱下壳体", "Gearbox, lower case", "15..100"),
    ),
    guide=t("每次试验结束时用点温计测量。", "Read with a contact thermometer as each run ends."),
    measured=True,
)

FUEL = Table(
    "fuel",
    "machine",
    "fuel",
    t("燃油消耗", "Fuel consumption"),
    "6.2.8.2",
    axes=(RUN,),
    fields=(
        size("time_s", "测定时间", "Time", "s", "20..1800", stopwatch=True),
        size("fuel_g", "耗油量", "Fuel used", "g", "2..1500"),
        size("power_kw", "发动机功率", "Engine power", "kW", "0.3..60"),
    ),
    guide=t("按 JB/T 5135.1 测定。", "Measure as JB/T 5135.1 describes."),
    measured=True,
    when=(*TYPE, *ENGINE),
)

CLIMB = Table(
    "climb",
    "machine",
    "",
    t("安全登坡角度", "Safe slope"),
    "5.2.1.2",
    once=(
        amount(
            "climb_deg",
            "安全登坡角度（各方向中的最小值）",
            "Safe slope, least of all directions",
            "°",
            "3..30",
            most="90",
        ),
    ),
    measured=True,
    when=(*TYPE, *RIDING),
)

UNITS = Table(
    "unit",
    "life",
    "unit",
    t("首次故障前工作时间", "Time to first failure"),
    "6.3.2",
    axes=(listed("unit", "考核样机", "Machine", 2),),  # 6.3.1
    fields=(
        amount(
            "hours",
            "首次故障前的工作时间（无故障记 250）",
            "Hours to the first failure, or 250",
            "h",
            "1..250",
        ),
        yes_no("failed", "是否出现故障", "Did it fail?"),
    ),
    guide=t("定时截尾 250 h，每台样机记一行。", "The test ends at 250 h. One row a machine."),
    when=TYPE,
)

SHIFTS = reliability.shift_log(
    "6.3.3",
    t(
        "只记考核有效度的样机，每台累计纯工作不少于 400 h。",
        "Log only the machines run for availability: at least 400 h of work each.",
    ),
    reliability.minutes("work_min", "纯工作时间", "Pure working time", "30..840"),
    reliability.REPAIR,
    when=TYPE,
    goals=(Goal(WORKED, ("work_min",), str(AVAILABILITY_HOURS), "h"),),
)

_PARTS = yes_no(
    "parts_kept", "除易损件外未更换零件", "No part but wearing parts was replaced", clause="6.3.3"
)
UPKEEP = Table(
    "upkeep",
    "life",
    "",
    t("零件与刀片", "Parts and blades"),
    "6.3.3",
    once=(
        _PARTS,
        amount(
            "blade_h",
            "刀片首次不磨刃工作时间",
            "Blade life before first sharpening",
            "h",
            "50..1000",
            clause="5.4.1",
        ),
    ),
    checks=(confirmed(_PARTS),),
    when=TYPE,
)
