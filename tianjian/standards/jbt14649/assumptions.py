"""Where the draft contradicts itself, or leaves the method to a standard that we lack."""

from tianjian.standards.engine.working import Assumption
from tianjian.standards.methods.points import THINNEST
from tianjian.text import t

DEPTH_COUNTS = Assumption(
    "jbt14649.b1",
    t("平均中耕深度是否列入型式检验", "Whether mean depth is part of a type inspection"),
    t(
        "列入：表 5 未打勾，但表 6 的 B 类项目数为 17",
        "It is: table 5 leaves it unticked, but table 6 counts 17 items",
    ),
)
GAPS = Assumption(
    "jbt14649.gaps",
    t(
        "恰为 10 cm 的无肥区段（3.7 与 5.3.2.2 不一致）",
        "A gap of exactly 10 cm, on which 3.7 and 5.3.2.2 differ",
    ),
    t("不算断条：只计大于 10 cm 的", "It is no break: only gaps over 10 cm count"),
    t("算作断条", "It counts as a break"),
)
FIRST_FAILURE = Assumption(
    "jbt14649.first_failure",
    t("首次故障前平均作业量的计算（GB/T 5667）", "How work before the first failure is computed (GB/T 5667)"),
    t(
        "各机到首次故障（或试验结束）的每米耕幅作业面积之和，除以故障台数",
        "Each machine's area per metre of width up to its first failure or the end, summed, over the machines that failed",
    ),
)
CAPACITY = Assumption(
    "jbt14649.capacity",
    t("排肥能力“按使用说明书”的含义", "What it is for discharge capacity to follow the manual"),
    t(
        "实测范围应覆盖说明书的范围：最小值不大于、最大值不小于说明书的值",
        "The measured range covers the manual's range",
    ),
)

ALL = (DEPTH_COUNTS, GAPS, FIRST_FAILURE, CAPACITY, THINNEST)
