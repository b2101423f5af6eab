"""Where the text is damaged, or leaves the method to a standard that we lack."""

from tianjian.standards.engine.working import Assumption
from tianjian.standards.methods.depth import POOLED
from tianjian.text import t

TOGETHER = Assumption(
    "jbt10266.acceptance",
    t("表 3 的 B 类检验项次数", "The number of class B items in table 3"),
    t("按全部样机适用的项次合计查表", "Those that apply, over all the machines"),
    t("每台样机单独查表、单独判定", "Each machine is judged alone"),
)
DEEPEST = Assumption(
    "jbt10266.depth",
    t("最大耕深的含义", "What the greatest depth is"),
    t("最大耕深设定下的平均耕深", "The mean depth at the deepest setting"),
    t("最深的一个测点", "The deepest point"),
)
WIDTH = Assumption(
    "jbt10266.width",
    t("平均耕宽的指标（文本丢失了符号）", "The limit of the mean width, whose sign is lost"),
    t("设计值 ± 5.0 cm", "The design width ± 5.0 cm"),
)
FLATNESS = Assumption(
    "jbt10266.flatness",
    t("地表平整度的计算（GB/T 5668）", "How flatness is computed (GB/T 5668)"),
    t("各行程标准差的平均值", "The mean of the passes' standard deviations"),
)
COVER = Assumption(
    "jbt10266.cover",
    t("植被覆盖率的计算（GB/T 5668）", "How burial of vegetation is computed (GB/T 5668)"),
    t("（耕前平均值 − 耕后平均值）/ 耕前平均值", "(mean before − mean after) / mean before"),
)
TRAVELLING = Assumption(
    "jbt10266.travelling",
    t("驾驶员位置噪声是否计入空驶读数", "Whether the travelling run counts for operator noise"),
    t("取各旋耕挡位与空驶中的最大值", "The highest of all tilling gears and the travelling run"),
    t("只取各旋耕挡位的最大值", "The highest of the tilling gears alone"),
)
INDICATORS = Assumption(
    "jbt10266.indicators",
    t("生产试验指标的公式（文本缺失）", "The production test's formulas, which are lost"),
    t(
        "生产率为作业量除以纯工作、作业或班次时间；油耗按单位面积计；作业时间为纯工作加转弯倒车",
        "Output is area over pure, operating or shift time; fuel and oil are per area; operating time is work plus turning",
    ),
)

ALL = (TOGETHER, POOLED, DEEPEST, WIDTH, FLATNESS, COVER, TRAVELLING, INDICATORS)
