"""Table 5 with the limits of section 4, and what has no row in it."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from tianjian.standards.engine.exact import number
from tianjian.standards.engine.limits import Limit, at_least, at_most
from tianjian.standards.engine.rules import Bound, ItemRule, Limited, conforms, measured
from tianjian.standards.engine.working import Working
from tianjian.standards.jbt14649 import checklists as c
from tianjian.standards.jbt14649 import metrics as m
from tianjian.standards.jbt14649 import propelled
from tianjian.standards.jbt14649.performance import SEVERAL_OUTLETS
from tianjian.standards.jbt14649.setup import FERTILISER, FIELD, FIRMNESS, MOISTURE, RIDGERS
from tianjian.standards.methods import points, soil, torque
from tianjian.standards.methods.inspection import TYPE
from tianjian.standards.methods.items import answered, lab_limit, limited, reported_readings, unclassified
from tianjian.text import t

TABLE_1, TABLE_2, TABLE_3 = "4.2.1", "4.2.2", "4.2.3"
SHALLOWEST_MM = "120"
_BY_JBT_5673 = t("按 JB/T 5673—2015", "By JB/T 5673—2015")
_BY_THE_MANUAL = t("按使用说明书", "By the manual")

_PAINT_SOURCE = "setup/paint_source"
(_EDGES,), (_POINTS,) = conforms(c.GENERAL, "4.4.2"), conforms(c.BUILD, "4.8.4")


def _one_outlet(w: Working) -> bool:
    """4.1.7 exempts a single-row machine, and one outlet means one row unless the set-up says otherwise."""
    return not w.given("setup/rows") and w.applies(TYPE) and w.number("setup/outlets") == 1


def _lowest_grade(w: Working) -> Fraction:
    grades = [w.once(c.FIT, "bolt_grade")["bolt_grade"], *(each.value for each in _bolts_grades(w))]
    return points.least_favourable(w, grades, at_least("0"))


def _bolts_grades(w: Working) -> Iterator[Bound]:
    return (Bound("≤", number(row.texts["grade"])) for row in w.in_hand(c.BOLTS, "grade"))


_GRADE = measured(c.FIT, "bolt_grade", at_least("8.8"))

ITEMS = (
    ItemRule("A1", t("安全要求", "Safety"), "4.3", (*conforms(c.SAFETY), *propelled.SAFETY)),
    limited("B1", m.DEPTH, at_least(SHALLOWEST_MM), TABLE_1, TYPE),
    limited("B2", m.DEPTH_VARIATION, at_most("15"), TABLE_1, TYPE),
    limited("B3", m.WEEDING, at_least("85.0"), TABLE_1, TYPE),
    limited("B4", m.CRUSHING, at_least("85.0"), TABLE_1, TYPE),
    limited("B5", m.DAMAGE, at_most("5.0"), TABLE_1, TYPE),
    limited("B6", m.HILLING_RATE, at_least("80.0"), TABLE_1, (*TYPE, *RIDGERS)),
    limited("B7", m.ROW_VARIATION, at_most("8.0"), TABLE_2, SEVERAL_OUTLETS),
    limited("B8", m.TOTAL_VARIATION, at_most("6.0"), TABLE_2, TYPE),
    limited("B9", m.BREAKS, at_most("3.0"), TABLE_2, TYPE),
    limited("B10", m.UNIFORMITY, at_most("15"), TABLE_2, TYPE),
    ItemRule(
        "B11",
        t("锄铲、铲头及开沟器质量", "Sweeps, points and openers"),
        "4.4.1, 4.4.2",
        (
            *conforms(c.GENERAL, "4.4.1", "4.4.2"),
            points.every_point(
                "hardness",
                t("刃部硬度", "Edge hardness"),
                c.HARDNESS,
                "hrc",
                Limit("48", "52"),
                "4.4.2",
                line=_EDGES,
            ),
        ),
    ),
    answered("B12", "排肥装置质量", "Metering", c.GENERAL, "4.4.4", "4.4.5"),
    ItemRule(
        "B13",
        t("作业离地间隙", "Ground clearance"),
        "4.1.7",
        (
            replace(
                measured(c.FIT, "clearance_mm", at_least("800")), exempt=_one_outlet, reads=("setup/outlets",)
            ),
        ),
    ),
    ItemRule("B14", t("配套动力", "Engine"), "4.5", propelled.POWER),
    answered("B15", "信号指示、监视系统", "Signals and gauges", c.GENERAL, "4.1.8"),
    answered("B16", "操纵符号", "Control symbols", c.GENERAL, "4.1.9"),
    ItemRule(
        "B17",
        t("装配要求", "Assembly"),
        "4.8",
        (
            *conforms(c.BUILD, "4.8.1", "4.8.3", "4.8.4", "4.8.6"),
            measured(c.FIT, "top_link_mm", at_most("5")),
            measured(c.FIT, "lower_links_mm", at_most("5")),
            measured(c.FIT, "contour_mm", at_most("10")),
            measured(c.FIT, "heel_mm", at_most("5"), line=_POINTS),
            measured(c.FIT, "ridger_mm", at_most("10")),
            replace(_GRADE, measure=replace(_GRADE.measure, formula=_lowest_grade, so_far=_bolts_grades)),
            measured(c.FIT, "nut_grade", at_least("8")),
            torque.none_out(c.BOLTS, c.TORQUES, "4.8.7"),
            *propelled.ASSEMBLY,
        ),
    ),
    answered("C1", "锄铲和铲柄", "Sweeps and shanks", c.GENERAL, "4.4.3"),
    answered("C2", "焊接质量", "Welds", c.GENERAL, "4.1.2"),
    replace(
        answered("C3", "电气系统", "Electrics", c.SYSTEMS, "4.7.1", "4.7.2", "4.7.3", "4.7.4"), clause="4.7"
    ),
    answered("C4", "肥箱", "Hopper", c.GENERAL, "4.1.4"),
    answered("C5", "施肥监控系统", "Fertiliser monitor", c.GENERAL, "4.1.5"),
    answered("C6", "型号编制", "Model code", c.GENERAL, "4.1.10"),
    replace(answered("C7", "液压系统", "Hydraulics", c.SYSTEMS, "4.6.1", "4.6.2", "4.6.3"), clause="4.6"),
    answered("C8", "使用说明书", "Manual", c.GENERAL, "4.1.11"),
    ItemRule(
        "C9",
        t("涂漆质量", "Paintwork"),
        "4.9",
        (
            *conforms(c.BUILD, "4.9.1", "4.9.2"),
            Limited(
                points.film(c.FILM),
                lab_limit("setup/film_limit_um", _PAINT_SOURCE, at_least),
                "4.9.2",
                wording=_BY_JBT_5673,
                reads=("setup/film_limit_um", _PAINT_SOURCE),
                side="low",
            ),
            replace(
                points.adhesion(c.ADHESION, "4.9.2"),
                limit=lab_limit("setup/adhesion_limit", _PAINT_SOURCE),
                wording=_BY_JBT_5673,
                reads=("setup/adhesion_limit", _PAINT_SOURCE),
                side="high",
            ),
        ),
    ),
    limited("C10", m.AVAILABILITY, at_least("95"), TABLE_3, TYPE, scope="life"),
    limited("C11", m.FIRST_FAILURE, at_least("80"), TABLE_3, TYPE, scope="life"),
    answered("C12", "标牌", "Nameplate", c.BUILD, "7.1"),
)

UNCLASSIFIED = (
    limited("hilling", m.HILLING, at_least("80.0"), TABLE_1, (*TYPE, *RIDGERS)),
    unclassified(
        "capacity",
        "排肥能力",
        "Discharge capacity",
        (
            Limited(
                m.LEAST_RATE,
                lambda w: at_most(w.text("setup/least_rate")),
                TABLE_2,
                wording=_BY_THE_MANUAL,
                reads=("setup/least_rate",),
                side="high",
            ),
            Limited(
                m.MOST_RATE,
                lambda w: at_least(w.text("setup/most_rate")),
                TABLE_2,
                wording=_BY_THE_MANUAL,
                reads=("setup/most_rate",),
                side="low",
            ),
        ),
        TYPE,
    ),
    unclassified(
        "general", "一般要求", "General requirements", conforms(c.GENERAL, "4.1.1", "4.1.3", "4.1.6", "4.4.6")
    ),
    unclassified(
        "packaging", "包装与随机附件", "Packaging and what is supplied", conforms(c.BUILD, "7.2", "7.4")
    ),
)

REPORTED = (
    *reported_readings(FIELD),
    soil.layered(MOISTURE, "pct", 1),
    soil.layered(FIRMNESS, "mpa", 2),
    *reported_readings(FERTILISER, prefix="fertiliser_"),
)
