"""Where the draft's formulas are lost or its words leave a choice."""

from tianjian.standards.engine.working import Assumption
from tianjian.standards.methods.points import THINNEST
from tianjian.text import t

_OVER_PICKED = t("除以机采鲜叶质量", "Over the plucked leaf alone")
_LOST = t("所依据的草案文本中，该公式缺失", "The formula is lost from the draft followed")

LOSS = Assumption(
    "jbt6281.loss",
    t("损失率的分母（式 6）", "The denominator of the loss rate (formula 6)"),
    t("抛撒质量除以机采与抛撒质量之和", "Dropped over plucked plus dropped"),
    _OVER_PICKED,
    _LOST,
)
MISS = Assumption(
    "jbt6281.miss",
    t("漏采率的分母（式 7）", "The denominator of the miss rate (formula 7)"),
    t("辅采质量除以机采、抛撒与辅采质量之和", "Missed over plucked plus dropped plus missed"),
    _OVER_PICKED,
    _LOST,
)
MTTFF = Assumption(
    "jbt6281.mttff",
    t("平均首次故障前工作时间的分母（式 10）", "The denominator of MTTFF (formula 10)"),
    t("总工作时间除以故障台数", "Total hours over the machines that failed"),
    t("总工作时间除以试验台数", "Total hours over all the machines"),
    _LOST,
)
DIESEL_NOISE = Assumption(
    "jbt6281.diesel_noise",
    t(
        "手提式、抬式柴油机型的噪声指标",
        "The noise limit of a carried diesel machine",
    ),
    t("按汽油机一栏，95 dB(A)", "That for petrol engines, 95 dB(A)"),
    why=t("表 2 未列柴油机", "Table 2 has no column for diesel engines"),
)
RIDING_NOISE = Assumption(
    "jbt6281.riding_noise",
    t(
        "电动乘用型的噪声指标",
        "The noise limit of an electric riding machine",
    ),
    t("按乘用型一栏，95 dB(A)", "That for riding machines, 95 dB(A)"),
    t("按电动一栏，85 dB(A)", "That for electric machines, 85 dB(A)"),
    t("表 2 的电动和乘用型两栏都可用", "Two columns of table 2 fit it"),
)

ALL = (LOSS, MISS, MTTFF, THINNEST, DIESEL_NOISE, RIDING_NOISE)
