"""The assumptions that concern every standard."""

from tianjian.standards.engine.working import Assumption
from tianjian.text import t

UNROUNDED = Assumption(
    "comparison",
    t("结果与指标的比较方法", "How a result is compared with its limit"),
    t("全数值比较法：结果不经修约即与指标比较（GB/T 8170）", "Unrounded (GB/T 8170, 全数值比较法)"),
    t("修约值比较法：先修约到指标的末位再比较", "Rounded to the limit's last digit first (修约值比较法)"),
    t("标准未指明比较方法", "The standards name neither method"),
)
SUMMED = Assumption(
    "counting",
    t("不合格项次的计数", "How failed items are counted"),
    t(
        "各样机的不合格项次相加；含多项要求的项目，每台样机最多计一次",
        "Summed over the machines; an item with several requirements fails at most once on each",
    ),
    why=t(
        "标准未写明两台样机的不合格项如何合计", "The standards do not say how two machines' failures add up"
    ),
)
LIFE_ONCE = Assumption(
    "life_counting",
    t("可靠性项目的计数", "How reliability items are counted"),
    t(
        "可靠性项目只计一次，不按样机台数重复计",
        "A reliability item counts once, however many machines there are",
    ),
    t("可靠性项目在每台样机上各计一次", "A reliability item counts on each machine"),
    t(
        "可靠性项目只有一个结果，标准未写明计几次",
        "A reliability item has one result, and the standards do not say how often it counts",
    ),
)

GENERAL = (UNROUNDED, SUMMED, LIFE_ONCE)
