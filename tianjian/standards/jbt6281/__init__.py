"""JB/T 6281, tea pluckers (采茶机): the draft revision of the 2007 edition."""

from tianjian.standards.engine.plots import by_first_axis
from tianjian.standards.engine.rules import LotRule, PlotRule, Rules
from tianjian.standards.jbt6281 import assumptions, items
from tianjian.standards.jbt6281.example import example
from tianjian.standards.jbt6281.layout import LAYOUT
from tianjian.standards.jbt6281.performance import STRIPS
from tianjian.standards.jbt6281.setup import IDENTITY, SAMPLING
from tianjian.standards.methods.inspection import TYPE, sampling_rules
from tianjian.text import t

ACCEPTANCE = {"A": 0, "B": 1, "C": 2}  # Table 5

_STRIP = t("测段", "Strip")

RULES = Rules(
    LAYOUT,
    items.ITEMS,
    LotRule(
        "7.3.5",
        lambda letter, _: ACCEPTANCE[letter],
        sampling_rules(SAMPLING, IDENTITY, "7.3.3.1", 2, None),
        size=2,
        before_leaving=("idle",),
    ),
    example,
    clauses="""
        5.1.1-5 5.2.1 5.2.1.1-2 5.2.2-6 5.3.1-10 5.4.1-4 5.5.1-7 5.6.1-4 5.7 5.8.1-6
        6.1.1-8 6.1.8.1-3 6.2.1.1-5 6.2.2.1-4 6.2.3.1 6.2.4 6.2.5 6.2.5.1-2 6.2.6-7 6.2.8.1.1-2 6.2.8.2 6.3.1-3
        7.1-2 7.3.1-2 7.3.3.1-2 7.3.4-6 8.1.1-2 8.2.1-4 8.3.1-3
    """,
    remarks={
        "5.1.5": "A rule of use. What can be inspected is that the machine or its manual states it.",
        "5.2.1.1": "Table 1 holds for riding machines too, apart from A3. 5.2.1.1's garden conditions that 5.2.1.2 repeats are checked for all types.",
        "5.2.1.2": 'The capacity of "≥120 hm²/h" cannot be right, so it is reported unjudged, with a notice.',
        "5.3.9": "A machine that is plated or blackened and has no paint is not held to 5.6.2–5.6.4.",
        "5.8.1": "A factory inspection does not pass without the idle run, unless a lead accepts that.",
        "5.8.4": "Its 4.2.6 is read as 5.2.6. The idle run's temperature rise is judged here, in a factory inspection too, and counts towards B7 and B8.",
        "6.1.1": "condition: its 4.2.1 is read as 5.2.1, the garden conditions.",
        "6.1.2": "condition: two machines for performance. For reliability two are required (6.3.1), with a notice below three.",
        "6.1.7": "condition: each measured table names its instruments; a lapsed calibration holds its items.",
        "6.2.1.2": "computed: three runs a machine, three samples a run; the result is the mean of the runs.",
        "6.3.1": "condition: at least two machines for MTTFF, and one for availability.",
        "6.3.2": "Hours and failures after 250 h are left out. With no failure the result is 'more than' the hours run.",
        "7.2": "computed: a factory inspection takes A1 and C1–C9, and all must pass.",
        "7.3.1": "informative: when a type inspection is due.",
        "7.3.2": "condition: all items, on at least two machines.",
        "7.3.3.1": "condition: at least two machines. Table 5 is for two, so a lead must accept more.",
        "7.3.4": "computed: the items of table 3.",
        "7.3.5": "computed: Ac is 0, 1 and 2 for classes A, B and C.",
        "7.3.6": "computed: a buyer's own items and Ac make a commissioned test.",
        "8.3.1": "informative: transport is not a property of the sample.",
        "8.3.2": "informative: storage is not a property of the sample.",
        "8.3.3": "informative: storage is not a property of the sample.",
    },
    unclassified=items.UNCLASSIFIED,
    reported=items.REPORTED,
    assumptions=assumptions.ALL,
    plots=(
        PlotRule(
            "dropped",
            t("各测段的抛撒量", "Leaf dropped on each strip"),
            ("B3",),
            "bars",
            _STRIP,
            t("抛撒质量 / g", "Dropped / g"),
            by_first_axis(STRIPS, "dropped_g"),
            TYPE,
        ),
        PlotRule(
            "missed",
            t("各测段的漏采量", "Leaf missed on each strip"),
            ("B2",),
            "bars",
            _STRIP,
            t("辅采质量 / g", "Missed / g"),
            by_first_axis(STRIPS, "missed_g"),
            TYPE,
        ),
    ),
)
