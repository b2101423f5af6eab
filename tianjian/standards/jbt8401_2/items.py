"""Table 3 with the limits of tables 1 and 2 and of 4.4, and what has no row in it."""

from dataclasses import replace

from tianjian.standards.engine.exact import in_full
from tianjian.standards.engine.limits import Limit, at_least, at_most
from tianjian.standards.engine.rules import ItemRule, Limited, Reported, conforms, measured, reading
from tianjian.standards.engine.working import Working
from tianjian.standards.jbt8401_2 import bolts
from tianjian.standards.jbt8401_2 import checklists as c
from tianjian.standards.jbt8401_2 import metrics as m
from tianjian.standards.jbt8401_2 import setup as s
from tianjian.standards.layout import Table
from tianjian.standards.methods import points, soil, torque
from tianjian.standards.methods.inspection import TYPE
from tianjian.standards.methods.items import limited, reported_readings, unclassified
from tianjian.text import t

TABLE_1, TABLE_2 = "4.3", "4.5"
SHALLOWEST_SUBSOIL = at_least("25")
EDGE, SHANK = Limit("48", "54"), Limit("38", "45")


def depth_limit(w: Working) -> Limit:
    return at_least("12" if w.text("setup/ground") == "ridged" else "8")


def power_limit(w: Working) -> Limit:
    matched = w.number("setup/matched_power_kw")
    w.step(t("配套功率的 85%", "85 % of the matched power"), f"0.85 × {in_full(matched)}", matched * 85 / 100)
    return at_most(in_full(matched * 85 / 100))


def front_height_limit(w: Working) -> Limit:
    return at_most(in_full(400 + w.number("setup/manual_depth_mm")))


def torque_limit(w: Working) -> Limit:
    return at_most("15" if w.text("setup/drive") == "side" else "20")


def clearance_limit(w: Working) -> Limit:
    return at_least("110" if w.text("setup/hitch") == "trailed" else "300")


def _blades(id: str, table: Table) -> ItemRule:
    blade = points.every_point(f"{table.id}_blade", t("刀身", "Blade"), table, "blade_hrc", EDGE, TABLE_2)
    shank = points.every_point(f"{table.id}_shank", t("刀柄", "Shank"), table, "shank_hrc", SHANK, TABLE_2)
    return ItemRule(id, table.title, TABLE_2, (blade, shank))


_IDLE_TORQUE = replace(
    reading(c.GEARBOX, "torque_nm", id="idle_torque"), name=t("第一轴空转扭矩", "Idle torque at the input")
)
_CLEANLINESS = replace(
    reading(c.GEARBOX, "dirt_mg", id="cleanliness", conditions=(c.GEARBOX,)),
    name=t("传动箱清洁度", "Gearbox cleanliness"),
)

ITEMS = (
    ItemRule(
        "A1",
        t("安全要求", "Safety"),
        "4.4",
        (
            *conforms(c.SAFETY),
            measured(c.GUARDS, "overlap_mm", at_least("50")),
            measured(c.GUARDS, "front_reach_mm", at_least("200")),
            Limited(
                reading(c.GUARDS, "front_height_mm"),
                front_height_limit,
                "4.4.3",
                wording=t("≤ (400 + f) mm", "≤ (400 + f) mm"),
                reads=("setup/manual_depth_mm",),
                side="high",
            ),
            measured(c.GUARDS, "front_gap_mm", at_most("60")),
            measured(c.GUARDS, "end_reach_mm", at_least("200")),
            measured(c.GUARDS, "end_gap_mm", at_most("80")),
        ),
    ),
    limited("A2", m.MTBF, at_least("40"), TABLE_1, TYPE, scope="life"),
    limited("A3", m.STUBBLE, at_least("70"), TABLE_1, s.CHOPS),
    limited("A4", m.RIDGE_HEIGHT, at_least("75"), TABLE_1, s.RIDGES),
    limited("A5", m.SUBSOIL, SHALLOWEST_SUBSOIL, TABLE_1, s.SUBSOILS),
    limited(
        "B1",
        m.POWER,
        power_limit,
        TABLE_1,
        wording=t("≤ 85% 配套功率", "≤ 85 % of the matched power"),
        reads=("setup/matched_power_kw",),
        side="high",
    ),
    limited(
        "B2",
        m.DEPTH,
        depth_limit,
        TABLE_1,
        wording=t("垄作 ≥ 12，平作 ≥ 8 cm", "≥ 12 (ridged) or ≥ 8 (flat) cm"),
        side="low",
    ),
    limited("B3", m.DEPTH_STABILITY, at_least("80"), TABLE_1),
    limited("B4", m.SUBSOIL_STABILITY, at_least("80"), TABLE_1, s.SUBSOILS),
    limited("B5", m.RIDGE_TOP, at_least("70"), TABLE_1, s.RIDGES),
    limited("B6", m.RIDGE_SPACING, at_least("75"), TABLE_1, s.RIDGES),
    limited("B7", m.AVAILABILITY, at_least("90"), TABLE_1, TYPE, scope="life"),
    ItemRule(
        "B8",
        t("主要紧固件的紧固程度", "Tightness of the main bolts"),
        TABLE_2,
        (torque.none_out(c.BOLTS, c.TORQUES, TABLE_2, ranges=bolts.torque_range),),
    ),
    ItemRule("C1", t("密封性能", "Seals"), TABLE_2, conforms(c.GEARBOX)),
    limited(
        "C2",
        _IDLE_TORQUE,
        torque_limit,
        TABLE_2,
        wording=t("侧边传动 ≤ 15，中间传动 ≤ 20 N·m", "≤ 15 (side) or ≤ 20 (centre) N·m"),
        reads=("setup/drive",),
        side="high",
        loosest=at_most("20"),
    ),
    limited("C3", _CLEANLINESS, at_most("100"), TABLE_2),
    _blades("C4", c.TINES),
    _blades("C5", c.CHOPPERS),
    ItemRule(
        "C6",
        c.SHARES.title,
        TABLE_2,
        (points.every_point("shares", c.SHARES.title, c.SHARES, "hrc", EDGE, TABLE_2),),
    ),
    limited(
        "C7",
        reading(c.FINISH, "clearance_mm"),
        clearance_limit,
        TABLE_2,
        wording=t("牵引式 ≥ 110，悬挂式 ≥ 300 mm", "≥ 110 (trailed) or ≥ 300 (mounted) mm"),
        reads=("setup/hitch",),
        side="low",
        loosest=at_least("110"),
    ),
    ItemRule(
        "C8",
        t("涂漆外观质量", "Paintwork"),
        TABLE_2,
        (*conforms(c.FINISH), measured(c.FINISH, "blisters", at_most("2"), clause=TABLE_2)),
    ),
    ItemRule("C9", t("漆膜附着能力", "Film adhesion"), TABLE_2, (points.adhesion(c.ADHESION, TABLE_2),)),
)

UNCLASSIFIED = (
    unclassified("general", "图样和技术文件", "Drawings and documents", conforms(c.PAPERS, "4.1")),
    unclassified("manual", "使用说明书", "Manual", conforms(c.PAPERS, "4.6")),
    unclassified(
        "marking", "标志与包装", "Nameplate and packaging", conforms(c.PAPERS, "7.1", "7.2", "7.3", "7.4")
    ),
)

REPORTED = (
    *reported_readings(s.DESIGN, "work_width_cm"),
    *reported_readings(s.FIELD),
    soil.layered(s.MOISTURE, "pct", 1),
    soil.layered(s.FIRMNESS, "mpa", 2),
    Reported(m.STALKS_AN_AREA, "site", s.FLAT_GROUND),
    Reported(m.STALKS_A_RIDGE, "site", s.RIDGED_GROUND),
    *(Reported(measure, "machine", s.RIDGED_GROUND) for measure in m.OLD_RIDGES),
)
