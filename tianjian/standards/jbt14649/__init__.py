"""JB/T 14649, sugarcane cultivator-fertilisers (甘蔗中耕施肥机): the draft for approval."""

from tianjian.standards.engine.exact import in_full, number
from tianjian.standards.engine.limits import at_least
from tianjian.standards.engine.plots import by_first_axis, series
from tianjian.standards.engine.rules import Drawing, LotRule, PlotRule, Rules
from tianjian.standards.jbt14649 import assumptions, items
from tianjian.standards.jbt14649 import performance as p
from tianjian.standards.jbt14649.example import example
from tianjian.standards.jbt14649.layout import LAYOUT
from tianjian.standards.jbt14649.metrics import GOOD_HILL
from tianjian.standards.jbt14649.setup import IDENTITY, SAMPLING
from tianjian.standards.methods.inspection import TYPE, sampling_rules
from tianjian.text import t

ACCEPTANCE = {"A": 0, "B": 2, "C": 3}  # Table 6

_STATION, _GRAMS = t("测点", "Station"), t("肥料质量 / g", "Fertiliser / g")
_SHALLOWEST_CM = at_least(in_full(number(items.SHALLOWEST_MM) / 10))
_BY_EYE = "checklist: by the lines and measurements of {}."

RULES = Rules(
    LAYOUT,
    items.ITEMS,
    LotRule(
        "6.5",
        lambda letter, _: ACCEPTANCE[letter],
        sampling_rules(SAMPLING, IDENTITY, "6.4.2", 2, 2),
        size=2,
        factory=assumptions.FACTORY,
    ),
    example,
    clauses="""
        4.1.1-11 4.2.1-3 4.3.1-15 4.4.1-6 4.5.1-3 4.6.1-3 4.7.1-4 4.8.1-8 4.9.1-2
        5.1.1.1-2 5.1.2.1-2 5.2.1-5 5.3.1.1-3 5.3.2.1-2 5.3.3.1-5 5.4.1-2 5.5.1 5.5.2.1-3 5.5.3-5 5.6.1-7
        6.1.1-2 6.2.1-2 6.3 6.4.1-2 6.5 7.1-5
    """,
    remarks={
        "4.1.7": "A machine for one row is exempt. While the set-up names no number of rows, one outlet means one row.",
        "4.1.10": "The standard defines no model code of its own, so none prefills the set-up.",
        "4.3.11": "The lab enters each pollutant's limit, with its source.",
        "4.3.12": "Read as for riding machines: 4.3.13 deals with those steered by handlebar.",
        "4.8.7": "Table 4 goes by nominal diameter, whatever the pitch. A size that it lacks is recorded and not judged.",
        "4.9.2": "The lab enters the limits of thickness and adhesion, with their source.",
        "5.2.1": "informative: the plan of the field is a figure that the text lacks.",
        "5.2.2": "Soil is taken in as many layers as the crew finds needed. The condition is on the overall mean.",
        "5.3.1.2": "The worse of the least and the greatest setting governs. A trial may instead hold one setting, with a notice.",
        "5.3.2.2": "Gaps that the band's empty segments contradict are a doubt.",
        "5.4.1": "condition: 120 hm² for each metre of width, on each machine of the run.",
        "5.5.2.1": _BY_EYE.format("4.3"),
        "5.5.2.3": _BY_EYE.format("4.3"),
        "5.6.1": _BY_EYE.format("4.1"),
        "5.6.2": _BY_EYE.format("4.4"),
        "5.6.6": _BY_EYE.format("4.6"),
        "6.1.1": "informative: every machine is inspected before it leaves the factory.",
        "6.1.2": "computed: a factory inspection takes the items that table 5 ticks for it, and all must pass.",
        "6.2.1": "informative: when a type inspection is due.",
        "6.2.2": "computed: its table 4 is read as table 5.",
        "6.3": "computed: the items of table 5.",
        "6.4.1": "computed: a buyer's own items and Ac make a commissioned test.",
        "6.5": "computed: Ac is 0, 2 and 3 for classes A, B and C.",
        "7.3": "informative: transport is agreed with the buyer.",
        "7.5": "informative: storage is not a property of the sample.",
    },
    unclassified=items.UNCLASSIFIED,
    reported=items.REPORTED,
    assumptions=assumptions.ALL,
    plots=(
        PlotRule(
            "depth",
            t("各行的中耕深度", "Depth along each row"),
            ("B1", "B2"),
            "line",
            _STATION,
            t("耕深 / cm", "Depth / cm"),
            by_first_axis(p.DEPTH, "cm", limit=_SHALLOWEST_CM),
            TYPE,
        ),
        PlotRule(
            "hilling",
            t("各测点的培土厚度", "Hilling at each station"),
            ("B6",),
            "points",
            _STATION,
            t("培土厚度 / mm", "Thickness / mm"),
            by_first_axis(p.HILLING, "mm", limit=GOOD_HILL),
            TYPE,
        ),
        PlotRule(
            "discharge",
            t("各排肥口的排肥量", "Discharge by outlet"),
            ("B7",),
            "bars",
            p.OUTLET.label,
            _GRAMS,
            by_first_axis(p.DISCHARGE, "g"),
            p.SEVERAL_OUTLETS,
        ),
        PlotRule(
            "outlets",
            t("两种排量下各排肥口的平均排肥量", "Mean discharge by outlet, at each setting"),
            ("B7",),
            "bars",
            p.OUTLET.label,
            _GRAMS,
            lambda w: Drawing(series(w, p.BY_OUTLET, "g", along=2)),
            p.SEVERAL_OUTLETS,
        ),
        PlotRule(
            "band",
            t("各小段的肥料质量", "Discharge by segment"),
            ("B9", "B10"),
            "line",
            t("小段（10 cm）", "Segment (10 cm)"),
            _GRAMS,
            by_first_axis(p.BAND, "g"),
            TYPE,
        ),
    ),
)
