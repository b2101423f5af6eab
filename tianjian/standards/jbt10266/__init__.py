"""JB/T 10266—2013, handheld tillers (微型耕耘机)."""

from tianjian.standards.engine.plots import by_first_axis
from tianjian.standards.engine.rules import LotRule, PlotRule, Rules
from tianjian.standards.engine.working import Working
from tianjian.standards.jbt10266 import assumptions, items, traction
from tianjian.standards.jbt10266.example import example
from tianjian.standards.jbt10266.layout import LAYOUT
from tianjian.standards.jbt10266.performance import DEPTH
from tianjian.standards.jbt10266.setup import DESIGN, IDENTITY, SAMPLING
from tianjian.standards.methods import depth
from tianjian.standards.methods.inspection import TYPE, sampling_rules
from tianjian.text import t


def acceptance(letter: str, applicable: int) -> int:
    """Table 3: one class B failure up to 20 items, and one more for each further ten, up to five."""
    return 0 if letter == "A" else 1 + sum(applicable > step for step in (20, 30, 40, 50))


def sampling(w: Working) -> None:
    sampling_rules(SAMPLING, IDENTITY, "6.2.2", 1, 2)(w)


_LOST = "computed: the formula is lost from the text; see the indicators of 5.2.5."

RULES = Rules(
    LAYOUT,
    items.ITEMS,
    LotRule("6.2.5", acceptance, sampling, assumptions.TOGETHER, size=2, scope=DESIGN),
    example,
    clauses="""
        1 3 4.1.1-19 4.2.1-10 4.3 5.1.1.1-2 5.1.2 5.1.3.1.1-2 5.1.3.2.1-3 5.1.3.3.1-2 5.1.3.4.1-2 5.1.4.1.1-2
        5.1.4.2.1-2 5.1.5 5.2.1.1-5 5.2.2.1-4 5.2.3.1-2 5.2.4-5 5.2.5.1-8 6.1.1-2 6.2.1-5 7.1-9
    """,
    remarks={
        "3": "informative: lost from the text. A code such as 1WG4.0-90, as makers write it, prefills power and width.",
        "5.1.3.4.1": "Moisture is taken in as many layers as the crew finds needed. Rice stubble may be counted by clumps, before and after.",
        "5.1.3.2.1": "Fewer than eight load steps get a warning, unless power has peaked or slip has reached 15 %.",
        "5.1.3.3.2": "The curves are straight between load steps. Greatest power is read from them up to 15 % slip.",
        "5.1.4.2.2": "A tiller with no travelling gear is judged on its tilling gears.",
        "5.2.1.4": "condition: 300 h under load, 200 h of it tilling, on each machine of the run.",
        **{f"5.2.5.{number}": _LOST for number in range(2, 8)},
        "6.1.1": "informative: every tiller is inspected before it leaves the factory.",
        "6.1.2": "computed: a factory inspection takes the 17 items of these clauses, and all must pass.",
        "6.2.1": "informative: when a type inspection is due.",
        "6.2.3": "computed: a type inspection takes every item.",
        "6.2.4": "computed: the items of table 2.",
        "6.2.5": "computed: Ac is 0 for class A, and for class B from table 3. A buyer's own items and Ac make a commissioned test.",
        "7.7": "informative: transport is not a property of the sample.",
        "7.8": "informative: storage is not a property of the sample.",
    },
    unclassified=items.UNCLASSIFIED,
    reported=items.REPORTED,
    assumptions=assumptions.ALL,
    plots=(
        PlotRule(
            "depth",
            t("各行程的耕深（左右平均）", "Depth along each pass, mean of left and right"),
            ("B31", "B32"),
            "line",
            depth.STATION.label,
            t("耕深 / cm", "Depth / cm"),
            by_first_axis(DEPTH, *depth.SIDES, limit=items.SHALLOWEST),
            TYPE,
        ),
        *traction.CURVES,
    ),
)
