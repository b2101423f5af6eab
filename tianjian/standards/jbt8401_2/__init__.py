"""JB/T 8401.2, rotary tiller-subsoiler-ridgers (旋耕深松灭茬起垄机): the draft revision of the 2007 edition."""

from tianjian.standards.engine.rules import LotRule, Rules
from tianjian.standards.jbt8401_2 import assumptions, items
from tianjian.standards.jbt8401_2.example import example
from tianjian.standards.jbt8401_2.layout import LAYOUT
from tianjian.standards.jbt8401_2.plots import PLOTS
from tianjian.standards.jbt8401_2.setup import IDENTITY, SAMPLING
from tianjian.standards.methods.inspection import sampling_rules

ACCEPTANCE = {"A": 0, "B": 2, "C": 3}  # Table 4

RULES = Rules(
    LAYOUT,
    items.ITEMS,
    LotRule(
        "6.2.2",
        lambda letter, _: ACCEPTANCE[letter],
        sampling_rules(SAMPLING, IDENTITY, "6.1.3", 2, 2),
        size=2,
    ),
    example,
    clauses="3 4.1-3 4.4.1-6 4.5-6 5.1 5.2.1-2 5.3.1-7 5.4.1-8 5.5.1-2 5.6 5.6.1-2 5.7 5.8.1-8 6.1.1-3 6.2.1-3 7.1-5 A",
    remarks={
        "3": "computed: the model code prefills the functions, drive, width, shanks and ridges; a mismatch is a notice.",
        "4.2": "informative: quality indicators follow the state of the art.",
        "4.4.1": "120 hp is 88.26 kW of matched power, which makers write as 88.3. The clutch is asked for above that.",
        "4.4.3": "The front guard's 离地高于 is read as its height above the ground.",
        "4.5": 'The text\'s "l5" is read as 15.',
        "5.3.2": "Samples under 30 g are a deviation. The condition of 15–25 % is on the overall mean.",
        "5.3.6": "condition: each measured table names its instruments; a lapsed calibration holds its items.",
        "5.4.1": "condition: passes may be grouped into operating conditions of three or more; the worst governs.",
        "5.4.2": "On ridged ground every old ridge is measured. Their number is the set-up's, or else that in the readings.",
        "5.4.3": "The points are those of the depth: five a pass on ridged ground, and eleven, ten required, on flat.",
        "5.4.7": "n ridges have n − 1 spacings; one more may be taken to the next pass.",
        "5.5.1": "condition: two machines, 120 h each.",
        "5.6.1": "computed: a major or fatal fault fails A2 and B7.",
        "5.6.2": "computed: with no fault the result is 'more than' 120 h, or the hours of a shorter run.",
        "5.7": "checklist: by the lines and measurements of 4.4.",
        "6.1.1": "informative: sampling follows GB/T 2828.1, as 6.1.2 and 6.1.3 spell out.",
        "6.1.3": "condition: two machines.",
        "6.2.1": "computed: the items of table 3. A performance test leaves out A2 and B7. There is no factory inspection.",
        "6.2.2": "computed: Ac is 0, 2 and 3 for classes A, B and C.",
        "6.2.3": "computed: the least favourable class decides.",
        "7.5": "informative: storage is not a property of the sample.",
        "A": "computed: the torque range of each bolt, for B8: from the table, or by its formulas for another size or grade.",
    },
    unclassified=items.UNCLASSIFIED,
    reported=items.REPORTED,
    assumptions=assumptions.ALL,
    plots=PLOTS,
)
