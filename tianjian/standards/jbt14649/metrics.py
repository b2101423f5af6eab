"""Formulas (1) to (18), and the production test's two indicators."""

from collections.abc import Callable
from fractions import Fraction

from tianjian.standards.cells import index_name
from tianjian.standards.engine.exact import brief, total
from tianjian.standards.engine.limits import at_least
from tianjian.standards.engine.rules import Measure, MoreThan
from tianjian.standards.engine.working import Working, grouped
from tianjian.standards.jbt14649 import assumptions
from tianjian.standards.jbt14649 import performance as p
from tianjian.standards.jbt14649.setup import FERTILISER, FIELD, FIRMNESS, MOISTURE
from tianjian.standards.methods import reliability
from tianjian.standards.methods.depth import variation
from tianjian.standards.methods.points import MEAN, mean_of, mean_of_rows, reduction, share
from tianjian.text import t

IN_THE_FIELD = (FIELD, MOISTURE, FIRMNESS, p.READY)
ON_THE_RIG = (FERTILISER, p.RIG)
LONGEST_GAP_CM = 10  # 5.3.2.2
GOOD_HILL = at_least("80")  # 5.3.3.5, mm
RUN_AREA = 120  # 5.4.1, hm² a metre of width


def _rate(setting: str) -> Callable[[Working], Fraction]:
    def formula(w: Working) -> Fraction:
        w.alternative(assumptions.CAPACITY)
        grams = w.mean(MEAN, [row["g"] for row in grouped(w.rows(p.CAPACITY, "g"))[setting]])
        spacing, outlets = w.number("setup/row_spacing_m"), w.number("setup/outlets")
        length = w.once(p.RIG, "length_m")["length_m"]
        result = 10 * grams / (spacing * outlets * length)
        w.step(
            t("式 (1)", "Formula (1)"),
            f"10 × {brief(grams)} / ({brief(spacing)} × {brief(outlets)} × {brief(length)})",
            result,
        )
        return result

    return formula


def row_variation(w: Working) -> Fraction:
    outlets = grouped(w.rows(p.DISCHARGE, "g"), 1)
    return variation(
        w, [w.mean(index_name(p.OUTLET, name), [row["g"] for row in rows]) for name, rows in outlets.items()]
    )


def breaks(w: Working) -> Fraction:
    inclusive = w.alternative(assumptions.GAPS)
    gaps, bands = grouped(w.rows(p.GAPS, "cm")), grouped(w.rows(p.BAND, "g"))
    for outlet, rows in gaps.items():
        if total(row["cm"] for row in rows) > p.SEGMENT_CM * len(bands[outlet]):
            cause = t(
                f"排肥口 {outlet} 的断条总长超过了测段长度",
                f"Outlet {outlet}'s gaps are longer than its band",
            )
            w.stop("impossible", cause, p.GAPS.clause, [row.start + "cm" for row in rows])
    lengths = sorted(row["cm"] for rows in gaps.values() for row in rows)
    counted = [cm for cm in lengths if cm > LONGEST_GAP_CM or (inclusive and cm == LONGEST_GAP_CM)]
    band = p.SEGMENT_CM * sum(map(len, bands.values()))
    result = 100 * total(counted) / band
    w.step(t("式 (11)", "Formula (11)"), f"100 × ({' + '.join(map(brief, counted)) or '0'}) / {band}", result)
    return result


def mean_depth(w: Working) -> Fraction:
    w.alternative(assumptions.DEPTH_COUNTS)
    centimetres = w.mean(MEAN, w.column(p.DEPTH, "cm"))
    w.step(t("换算为毫米", "In millimetres"), f"10 × {brief(centimetres)}", 10 * centimetres)
    return 10 * centimetres


def crushing(w: Working) -> Fraction:
    return mean_of_rows(
        w,
        p.CLODS,
        ("fine_kg", "coarse_kg"),
        "100 × {0} / ({0} + {1})",
        lambda fine, coarse: 100 * fine / (fine + coarse),
    )


def weeding(w: Working) -> Fraction:
    rows = w.rows(p.WEEDS, "before", "after")
    return reduction(w, [row["before"] for row in rows], [row["after"] for row in rows])


def damage(w: Working) -> Fraction:
    rows = w.rows(p.PLANTS, "total", "damaged")
    damaged, plants = total(row["damaged"] for row in rows), total(row["total"] for row in rows)
    w.step(t("式 (17)", "Formula (17)"), f"100 × {brief(damaged)} / {brief(plants)}", 100 * damaged / plants)
    return 100 * damaged / plants


def hilling_rate(w: Working) -> Fraction:
    return share(w, t("合格点数 / 测点数", "Good points / all points"), w.column(p.HILLING, "mm"), GOOD_HILL)


def _run_areas(w: Working) -> tuple[dict[int, Fraction], Fraction]:
    """Each machine's area per metre of width, and that width."""
    machines, width = (
        reliability.by_machine(w.rows(p.SHIFTS, "unit", "area_hm2")),
        w.number("setup/work_width_m"),
    )
    areas = {machine: total(row["area_hm2"] for row in rows) / width for machine, rows in machines.items()}
    reliability.each_at_least(
        w, areas, RUN_AREA, t("每米耕幅作业面积", "area per metre of width"), "hm²/m", "5.4.1"
    )
    return areas, width


def availability(w: Working) -> Fraction:
    _run_areas(w)
    return reliability.availability(w, p.SHIFTS, "work_min")


def first_failure(w: Working) -> Fraction | MoreThan:
    w.alternative(assumptions.FIRST_FAILURE)
    areas, width = _run_areas(w)
    failed = reliability.by_machine(reliability.faults(w, p.SHIFTS, p.FAULTS, "area_hm2"))
    for machine, rows in failed.items():
        first = min(row["area_hm2"] for row in rows) / width
        if first > areas[machine]:
            cause = t(
                f"考核样机 {machine} 故障时的作业面积超出了它的班次记录",
                f"Machine {machine} failed at an area that its shift log does not reach",
            )
            w.stop("impossible", cause, p.FAULTS.clause, [row.start + "area_hm2" for row in rows])
        areas[machine] = first
    run = total(areas.values())
    w.step(
        t("各机到首次故障或结束的作业量", "Each machine's work up to its first failure or the end"),
        " + ".join(map(brief, areas.values())),
        run,
    )
    return reliability.per_failure(w, t("除以故障台数", "Over the machines that failed"), run, len(failed))


DEPTH = Measure("depth", t("平均中耕深度", "Mean depth"), "mm", 1, "5.3.3.1", mean_depth, IN_THE_FIELD)
DEPTH_VARIATION = Measure(
    "depth_cv",
    t("耕深一致性变异系数", "Variation of depth"),
    "%",
    1,
    "5.3.3.1",
    lambda w: variation(w, w.column(p.DEPTH, "cm")),
    IN_THE_FIELD,
)
WEEDING = Measure("weeding", t("除草率", "Weeding"), "%", 1, "5.3.3.3", weeding, IN_THE_FIELD)
CRUSHING = Measure("crushing", t("碎土率", "Soil crushing"), "%", 1, "5.3.3.2", crushing, IN_THE_FIELD)
DAMAGE = Measure("damage", t("作物损伤率", "Damage to the cane"), "%", 1, "5.3.3.4", damage, IN_THE_FIELD)
HILLING = Measure(
    "hilling",
    t("培土厚度", "Mean hilling thickness"),
    "mm",
    1,
    "5.3.3.5",
    mean_of(p.HILLING, "mm"),
    IN_THE_FIELD,
)
HILLING_RATE = Measure(
    "hilling_rate", t("培土合格率", "Share of good hilling"), "%", 1, "5.3.3.5", hilling_rate, IN_THE_FIELD
)
LEAST_RATE = Measure(
    "least_rate",
    t("最小排肥量", "Least application rate"),
    "kg/hm²",
    0,
    "5.3.1.1",
    _rate("least"),
    ON_THE_RIG,
)
MOST_RATE = Measure(
    "most_rate",
    t("最大排肥量", "Greatest application rate"),
    "kg/hm²",
    0,
    "5.3.1.1",
    _rate("most"),
    ON_THE_RIG,
)
ROW_VARIATION = Measure(
    "row_cv",
    t("各行排肥量一致性变异系数", "Variation between outlets"),
    "%",
    1,
    "5.3.1.2",
    row_variation,
    ON_THE_RIG,
)
TOTAL_VARIATION = Measure(
    "total_cv",
    t("总排肥量稳定性变异系数", "Variation of total discharge"),
    "%",
    1,
    "5.3.1.3",
    lambda w: variation(w, w.column(p.STEADY, "g")),
    ON_THE_RIG,
)
BREAKS = Measure("breaks", t("施肥断条率", "Breaks in the bands"), "%", 1, "5.3.2.2", breaks, (FERTILISER,))
UNIFORMITY = Measure(
    "uniformity_cv",
    t("排肥均匀性变异系数", "Variation along the bands"),
    "%",
    1,
    "5.3.2.1",
    lambda w: variation(w, w.column(p.BAND, "g")),
    (FERTILISER,),
)
AVAILABILITY = Measure("availability", t("有效度", "Availability"), "%", 1, "5.4.2", availability)
FIRST_FAILURE = Measure(
    "first_failure",
    t("首次故障前平均作业量", "Mean work before the first failure"),
    "hm²/m",
    1,
    "5.4.2",
    first_failure,
)
