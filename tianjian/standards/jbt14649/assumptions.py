"""Where the draft contradicts itself, or leaves the method to a standard that we lack."""

from tianjian.standards.engine.working import Assumption
from tianjian.standards.methods.points import THINNEST
from tianjian.text import t

DEPTH_COUNTS = Assumption(
    "jbt14649.b1",
    t("型式检验的项目", "The items of a type inspection"),
    t("含平均中耕深度，B 类共 17 项", "Mean depth is among them, so class B has 17"),
    why=t(
        "表 5 中该项未打勾，但表 6 的 B 类项目数为 17",
        "Table 5 leaves it unticked, but table 6 counts 17 items",
    ),
)
FACTORY = Assumption(
    "jbt14649.factory",
    t("出厂检验的判定", "How a factory inspection is judged"),
    t("每台样机的每个项目均应合格", "Every item must pass on every machine"),
    t("按表 6 的 Ac 判定", "By the Ac of table 6"),
    t(
        "6.1.1 要求逐台检验合格，6.4.1 又给出厂检验规定了抽样方案",
        "6.1.1 has every machine pass, but 6.4.1 gives the factory inspection a sampling plan",
    ),
)
GAPS = Assumption(
    "jbt14649.gaps",
    t("断条的界定", "What counts as a break"),
    t("只计大于 10 cm 的无肥区段", "Only gaps over 10 cm"),
    t("计 10 cm 及以上的无肥区段", "Gaps of 10 cm or more"),
    t("对恰为 10 cm 的区段，3.7 与 5.3.2.2 不一致", "3.7 and 5.3.2.2 differ on a gap of exactly 10 cm"),
)
FIRST_FAILURE = Assumption(
    "jbt14649.first_failure",
    t("首次故障前平均作业量的计算（GB/T 5667）", "How work before the first failure is computed (GB/T 5667)"),
    t(
        "各机到首次故障（或试验结束）的每米耕幅作业面积之和，除以故障台数",
        "Each machine's area per metre of width up to its first failure or the end, summed, over the machines that failed",
    ),
    why=t("标准引用 GB/T 5667，未能查到其原文", "The text refers to GB/T 5667, which was not at hand"),
)
CAPACITY = Assumption(
    "jbt14649.capacity",
    t("排肥能力的判定", "How discharge capacity is judged"),
    t(
        "实测范围应覆盖说明书的范围：最小值不大于、最大值不小于说明书的值",
        "The measured range covers the manual's range",
    ),
    why=t("表 2 只写了“使用说明书”", 'Table 2 says only "the manual"'),
)

ALL = (DEPTH_COUNTS, FACTORY, GAPS, FIRST_FAILURE, CAPACITY, THINNEST)
