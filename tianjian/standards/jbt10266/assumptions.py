"""Where the text is damaged, or leaves the method to a standard that we lack."""

from tianjian.standards.engine.working import Assumption
from tianjian.standards.methods.depth import POOLED
from tianjian.text import t

_NOT_AT_HAND = t("标准引用 GB/T 5668，未能查到其原文", "The text refers to GB/T 5668, which was not at hand")

TOGETHER = Assumption(
    "jbt10266.acceptance",
    t("表 3 的 B 类检验项次数", "The number of class B items in table 3"),
    t("按全部样机适用的项次合计查表", "Those that apply, over all the machines"),
    t("每台样机单独查表、单独判定", "Each machine is judged alone"),
    t("表 3 未写明两台样机时如何计数", "Table 3 does not say how two machines are counted"),
)
DEEPEST = Assumption(
    "jbt10266.depth",
    t("最大耕深的取值", "How the greatest depth is taken"),
    t("最大耕深设定下的平均耕深", "The mean depth at the deepest setting"),
    t("最深的一个测点", "The deepest point"),
    t("表 1 未给出最大耕深的定义", "Table 1 does not define the greatest depth"),
)
BOTH_SIDES = Assumption(
    "jbt10266.sides",
    t("耕深变异系数（前进方向）的测值", "The readings behind the variation of depth along the pass"),
    t("每个行程左、右两侧的测值合并计算", "A pass's left and right readings are pooled"),
    t(
        "左、右两侧各作为一列分别计算，不计入横向的差异",
        "Each side is a series of its own, so no difference across the pass counts",
    ),
    t(
        "表 1 注明“前进方向”，所引的 GB/T 5668 未能查到",
        'Table 1 says "along the pass", and GB/T 5668, to which it refers, was not at hand',
    ),
)
WIDTH = Assumption(
    "jbt10266.width",
    t("平均耕宽的指标", "The limit of the mean width"),
    t("设计值 ± 5.0 cm", "The design width ± 5.0 cm"),
    why=t("所依据的文本中，表 1 此处的符号丢失", "The sign is lost from table 1 in the text followed"),
)
FLATNESS = Assumption(
    "jbt10266.flatness",
    t("地表平整度的计算（GB/T 5668）", "How flatness is computed (GB/T 5668)"),
    t("各行程标准差的平均值", "The mean of the passes' standard deviations"),
    why=_NOT_AT_HAND,
)
COVER = Assumption(
    "jbt10266.cover",
    t("植被覆盖率的计算（GB/T 5668）", "How burial of vegetation is computed (GB/T 5668)"),
    t("（耕前平均值 − 耕后平均值）/ 耕前平均值", "(mean before − mean after) / mean before"),
    why=_NOT_AT_HAND,
)
TRAVELLING = Assumption(
    "jbt10266.travelling",
    t("驾驶员位置噪声的取值", "How noise at the operator is taken"),
    t("取各旋耕挡位与空驶中的最大值", "The highest of all tilling gears and the travelling run"),
    t("只取各旋耕挡位的最大值", "The highest of the tilling gears alone"),
    t(
        "5.1.4.2.2 要求测空驶噪声，未写明是否计入结果",
        "5.1.4.2.2 has the travelling run measured, and does not say whether it counts",
    ),
)
INDICATORS = Assumption(
    "jbt10266.indicators",
    t("生产试验指标的计算", "How the production test's indicators are computed"),
    t(
        "生产率为旋耕作业量除以旋耕班次的纯工作、作业或班次时间；油耗按旋耕班次的单位面积计；作业时间为纯工作加转弯倒车",
        "Output is the area tilled over the tilling shifts' pure, operating or shift time; their fuel and oil are per area; operating time is work plus turning",
    ),
    why=t("所依据的文本中，式 (6)～(12) 缺失", "Formulas (6) to (12) are lost from the text followed"),
)

ALL = (TOGETHER, POOLED, DEEPEST, BOTH_SIDES, WIDTH, FLATNESS, COVER, TRAVELLING, INDICATORS)
