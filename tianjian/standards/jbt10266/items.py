"""Table 2 with the limits of section 4, and what has no row in it. 6.1.2 lists the factory inspection."""

from dataclasses import replace

from tianjian.standards.engine.limits import Limit, around, at_least, at_most
from tianjian.standards.engine.rules import ItemRule, Reported, conforms, measured
from tianjian.standards.engine.working import Working
from tianjian.standards.jbt10266 import assumptions, production, traction
from tianjian.standards.jbt10266 import checklists as c
from tianjian.standards.jbt10266 import metrics as m
from tianjian.standards.jbt10266 import performance as p
from tianjian.standards.jbt10266.setup import MOISTURE
from tianjian.standards.methods import soil
from tianjian.standards.methods.inspection import TYPE
from tianjian.standards.methods.items import answered, limited, unclassified
from tianjian.standards.methods.points import every_point
from tianjian.text import t

TABLE_1 = "4.3"
SHALLOWEST = at_least("10.0")
(_STARTED,), (_BELTS,) = conforms(c.START), conforms(c.BUILD, "4.1.9")


def width_limit(w: Working) -> Limit:
    w.alternative(assumptions.WIDTH)
    return around(w.number("setup/design_width_cm"), "5.0")


ITEMS = (
    answered("A1", "安全要求", "Safety", c.SAFETY, "4.2.1"),
    answered("A2", "安全标志", "Safety signs", c.SAFETY, "4.2.2"),
    answered("A3", "防护装置", "Guards", c.SAFETY, "4.2.3"),
    answered("A4", "防护装置强度", "Strength of the guards", c.SAFETY, "4.2.4"),
    answered("A5", "防护装置形式", "Form of the guards", c.SAFETY, "4.2.5"),
    answered("A6", "防护装置位置", "Position of the guards", c.SAFETY, "4.2.6"),
    answered("A7", "握持运行控制装置性能", "Hold-to-run control", c.SAFETY, "4.2.7"),
    answered("A8", "握持运行控制装置影响发动机", "Hold-to-run control and the engine", c.SAFETY, "4.2.8"),
    limited("A9", m.NOISE, at_most("86.0"), TABLE_1, TYPE),
    limited("A10", m.OPERATOR_NOISE, at_most("93.0"), TABLE_1, TYPE),
    answered("B11", "装配质量", "Assembly", c.BUILD, "4.1.2"),
    ItemRule(
        "B12",
        t("起动性能", "Starting"),
        "4.1.5",
        (
            _STARTED,
            measured(c.START, "attempts", at_most("3"), conditions=(c.START,), line=_STARTED),
            measured(c.START, "time_s", at_most("120"), conditions=(c.START,), line=_STARTED),
        ),
    ),
    answered("B13", "传动箱各运动件", "Moving parts of the gearbox", c.BUILD, "4.1.6"),
    answered("B14", "传动箱密封性能", "Gearbox seals", c.BUILD, "4.1.7"),
    limited("B15", m.CLEANLINESS, at_most("30"), "4.1.8", TYPE),
    ItemRule(
        "B16",
        t("传动带轮与传动带", "Pulleys and belts"),
        "4.1.9",
        (_BELTS, measured(c.BENCH, "pulley_mm", at_most("3"), line=_BELTS)),
    ),
    answered("B17", "操纵手柄", "Hand controls", c.BUILD, "4.1.10"),
    ItemRule(
        "B18",
        t("操纵力", "Control forces"),
        "4.1.11",
        (
            every_point("hand_force", c.HAND_FORCES.title, c.HAND_FORCES, "n", at_most("250"), "4.1.11"),
            every_point("foot_force", c.FOOT_FORCES.title, c.FOOT_FORCES, "n", at_most("600"), "4.1.11"),
        ),
    ),
    answered("B19", "操纵柄自动回位", "Self-returning controls", c.BUILD, "4.1.12"),
    answered("B20", "油门操纵机构", "Throttle", c.BUILD, "4.1.13"),
    answered("B21", "离合机构", "Clutch", c.BUILD, "4.1.14"),
    answered("B22", "运动件装配", "Assembly of moving parts", c.BUILD, "4.1.15"),
    answered("B23", "外观质量", "Appearance", c.BUILD, "4.1.16"),
    answered("B24", "外观涂漆", "Paintwork", c.BUILD, "4.1.17"),
    ItemRule(
        "B25", p.HEAT.title, "4.1.18", (measured(p.HEAT, "gearbox_c", at_most("85"), conditions=(p.HEAT,)),)
    ),
    answered("B26", "空运转试验", "Idle run", c.IDLE, "4.1.19"),
    answered("B27", "安全标志耐久性", "Durability of the safety signs", c.SIGNS, "4.2.9"),
    answered("B28", "产品使用说明书", "Manual", c.SAFETY, "4.2.10"),
    replace(
        limited("B29", m.MASS, at_most("150"), TABLE_1, TYPE),
        name=t("微耕机结构质量（无工作部件）", "Mass without tools"),
    ),
    limited("B30", m.SPECIFIC_MASS, at_most("40"), TABLE_1, TYPE),
    limited("B31", m.DEPTH, SHALLOWEST, TABLE_1, TYPE),
    limited("B32", m.DEPTH_VARIATION, at_most("20"), TABLE_1, TYPE),
    limited(
        "B33",
        m.WIDTH,
        width_limit,
        TABLE_1,
        TYPE,
        wording=t("设计值 ± 5.0 cm", "The design width ± 5.0 cm"),
        reads=("setup/design_width_cm",),
    ),
    limited("B34", m.CRUSHING, at_least("50"), TABLE_1, TYPE),
    limited("B35", m.FLATNESS, at_most("6"), TABLE_1, TYPE),
    limited("B36", m.COVER, at_least("50"), TABLE_1, TYPE),
)

UNCLASSIFIED = (
    unclassified("general", "一般要求", "General requirements", conforms(c.BUILD, "4.1.1", "4.1.3", "4.1.4")),
    unclassified(
        "marking",
        "标志与包装",
        "Nameplate and packaging",
        [*conforms(c.MARKING), measured(c.MARKING, "rustproof_months", at_least("12"))],
    ),
    replace(
        limited("mtbf", production.MTBF, at_least("185"), TABLE_1, TYPE, scope="life"),
        assumptions=(assumptions.INDICATORS,),
    ),
)

REPORTED = (
    soil.layered(MOISTURE, "pct", 1),
    Reported(m.VEGETATION_BEFORE, "site", TYPE),
    Reported(m.CLUMP_DENSITY, "site", TYPE),
    *traction.REPORTED,
    *production.REPORTED,
)
