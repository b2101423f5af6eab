"""Where the draft's formulas are lost or its words leave a choice."""

from tianjian.standards.engine.working import Assumption
from tianjian.standards.methods.depth import POOLED
from tianjian.text import t

RUN_HOURS = Assumption(
    "jbt8401-2.run_hours",
    t("可靠性考核时间（5.5.1）", "The length of the reliability run (5.5.1)"),
    t("每台样机各 120 h", "120 h on each machine"),
    t("两台样机合计 120 h", "120 h on the two together"),
    t(
        "5.5.1 未写明 120 h 是每台还是合计",
        "5.5.1 does not say whether its 120 h are for each machine or for both",
    ),
)
FINE_PITCH = Assumption(
    "jbt8401-2.fine_pitch",
    t("细牙螺栓的拧紧力矩（附录 A）", "The torque of a fine-pitch bolt (annex A)"),
    t("按公称直径查表 A1", "From table A1, by its nominal diameter"),
    t("按式 (A1)、(A2) 由其螺纹小径计算", "By formulas (A1) and (A2), from its minor diameter"),
    t(
        "表 A1 只列公称直径，而其数值是按粗牙算出的",
        "Table A1 lists nominal diameters, but its values are those of coarse threads",
    ),
)

ALL = (POOLED, RUN_HOURS, FINE_PITCH)
