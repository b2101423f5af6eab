"""Table 3 with the limits of section 5, and what has no row in it."""

from tianjian.standards.engine.limits import Limit, at_least, at_most
from tianjian.standards.engine.rules import ItemRule, Limited, Reported, conforms, measured
from tianjian.standards.engine.working import Working
from tianjian.standards.jbt6281 import assumptions
from tianjian.standards.jbt6281 import checklists as c
from tianjian.standards.jbt6281 import metrics as m
from tianjian.standards.jbt6281 import performance as p
from tianjian.standards.jbt6281.setup import CARRIED, ELECTRIC, ENGINE, GARDEN, PAINTED, RIDING, SHOOT_LENGTHS
from tianjian.standards.methods import points
from tianjian.standards.methods.inspection import TYPE
from tianjian.standards.methods.items import answered, lab_limit, limited, reported_readings, unclassified
from tianjian.text import t

TABLE_1 = "5.2.1.1"
(_PAINTWORK,) = conforms(c.BUILD, "5.6.2")


def productivity_limit(w: Working) -> Limit:
    return at_least("180" if w.text("setup/type") == "single" else "270")


def noise_limit(w: Working) -> Limit:
    riding, power = w.text("setup/type") == "riding", w.text("setup/power")
    if power == "electric":
        return at_most("95" if riding and not w.alternative(assumptions.RIDING_NOISE) else "85")
    if power == "diesel" and not riding:
        w.alternative(assumptions.DIESEL_NOISE)
    return at_most("95")


ITEMS = (
    ItemRule("A1", t("安全要求", "Safety"), "5.1", conforms(c.SAFETY)),
    limited("A2", m.INTEGRITY, at_least("78"), TABLE_1, TYPE),
    limited(
        "A3",
        m.PRODUCTIVITY,
        productivity_limit,
        TABLE_1,
        (*TYPE, *CARRIED),
        wording=t("单人 ≥ 180，双人 ≥ 270 kg/(m·h)", "≥ 180 (one-person) or ≥ 270 (two-person) kg/(m·h)"),
        side="low",
    ),
    limited("B1", m.USABLE, at_least("93"), TABLE_1, TYPE),
    limited("B2", m.MISS, at_most("1.0"), TABLE_1, TYPE),
    limited("B3", m.LOSS, at_most("1.0"), TABLE_1, TYPE),
    limited(
        "B4",
        m.NOISE,
        noise_limit,
        "5.2.2",
        TYPE,
        wording=t("电动 ≤ 85，其他 ≤ 95 dB(A)", "≤ 85 (electric) or ≤ 95 dB(A)"),
        reads=("setup/type", "setup/power"),
        side="high",
        loosest=at_most("95"),
    ),
    ItemRule(
        "B5",
        t("振动", "Vibration"),
        "5.2.3",
        (
            Limited(m.IDLE_VIBRATION, at_most("15.0"), "5.2.3"),
            Limited(m.LOADED_VIBRATION, at_most("15.0"), "5.2.3"),
        ),
        TYPE,
    ),
    limited(
        "B6",
        m.FUEL_RATE,
        lab_limit("setup/fuel_limit", "setup/fuel_limit_source"),
        TABLE_1,
        (*TYPE, *ENGINE),
        wording=t(
            "按 JB/T 5135.3；乘用型按 GB/T 28239", "By JB/T 5135.3, or GB/T 28239 for a riding machine"
        ),
        reads=("setup/fuel_limit", "setup/fuel_limit_source"),
        side="high",
    ),
    limited("B7", m.BEARING_RISE, at_most("45"), "5.2.6", TYPE),
    limited("B8", m.GEARBOX_RISE, at_most("45"), "5.2.6", TYPE),
    ItemRule("B9", t("使用说明书内容", "Contents of the manual"), "5.7", conforms(c.MANUAL), TYPE),
    limited("B10", m.MTTFF, at_least("200"), "5.2.4", TYPE, scope="life"),
    limited("B11", m.AVAILABILITY, at_least("97"), "5.2.5", TYPE, scope="life"),
    answered("C1", "焊接质量", "Welds", c.BUILD, "5.3.6"),
    answered("C2", "铸件质量", "Castings", c.BUILD, "5.3.5"),
    answered("C3", "冲压钣金件质量", "Sheet metal", c.BUILD, "5.3.7"),
    ItemRule(
        "C4",
        t("装配质量", "Assembly"),
        "5.5",
        (
            *conforms(c.BUILD, "5.5.1", "5.5.2", "5.5.4", "5.5.5", "5.5.6", "5.5.7"),
            measured(c.BLADES, "gap_mm", at_most("0.3")),
            measured(c.BLADES, "offset_mm", at_most("1.5")),
        ),
    ),
    answered("C5", "外观质量", "Finish", c.BUILD, "5.6.1", "5.6.2", "5.6.3"),
    ItemRule(
        "C6", t("漆膜附着力", "Film adhesion"), "5.6.4", (points.adhesion(c.ADHESION, "5.6.4", _PAINTWORK),)
    ),
    limited("C7", points.film(c.FILM), at_least("35"), "5.6.2", PAINTED, line=_PAINTWORK),
    answered("C8", "产品标牌内容", "Nameplate", c.MARKING, "8.1.1", "8.1.2"),
    ItemRule(
        "C9", t("包装质量", "Packaging"), "8.2", conforms(c.MARKING, "8.2.1", "8.2.2", "8.2.3", "8.2.4")
    ),
)

UNCLASSIFIED = (
    unclassified("hygiene", "茶叶卫生", "Hygiene", conforms(c.GENERAL, "5.2.1", "5.3.10")),
    unclassified("climb", "安全登坡角度", "Safe slope", [measured(p.CLIMB, "climb_deg", at_least("10"))]),
    unclassified(
        "engine",
        "配套动力与外购件",
        "Engine and bought-in parts",
        conforms(c.GENERAL, "5.2.4", "5.3.2", "5.3.3"),
    ),
    unclassified(
        "general", "一般要求", "General requirements", conforms(c.GENERAL, "5.3.1", "5.3.4", "5.3.8", "5.3.9")
    ),
    unclassified("parts", "主要部件质量", "Main parts", conforms(c.GENERAL, "5.4.2", "5.4.3", "5.4.4")),
    unclassified(
        "idle",
        "空运转试验",
        "Idle run",
        [*conforms(c.IDLE), *(Limited(rise, at_most("45"), "5.8.4") for rise in m.IDLE_RISES)],
    ),
    unclassified(
        "blade",
        "刀片首次不磨刃工作时间",
        "Blade life",
        [measured(p.UPKEEP, "blade_h", at_least("250"))],
        scope="life",
    ),
)

REPORTED = (
    *(Reported(measure, "site", TYPE) for measure in (m.SHOOT_DENSITY, m.SHOOT_LENGTH, m.HUNDRED_SHOOTS)),
    *reported_readings(SHOOT_LENGTHS, prefix="shoot_"),
    *reported_readings(GARDEN),
    Reported(m.HOURLY, "machine", TYPE),
    Reported(m.CAPACITY, "machine", (*TYPE, *RIDING)),
    *reported_readings(c.IDLE, prefix="idle_"),
    Reported(m.LOADED_POWER, "machine", (*TYPE, *ELECTRIC)),
)
