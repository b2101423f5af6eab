"""Where the draft's formulas are lost or its words leave a choice."""

from tianjian.standards.engine.working import Assumption
from tianjian.standards.methods.depth import POOLED
from tianjian.text import t

RUN_HOURS = Assumption(
    "jbt8401-2.run_hours",
    t("可靠性考核的 120 h（5.5.1）", "The 120 h of the reliability run (5.5.1)"),
    t("每台样机各 120 h", "120 h on each machine"),
    t("两台样机合计 120 h", "120 h on the two together"),
)

ALL = (POOLED, RUN_HOURS)
