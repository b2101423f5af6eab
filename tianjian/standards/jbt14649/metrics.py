"""Formulas (1) to (18), and the production test's two indicators."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from itertools import groupby, zip_longest

from tianjian.standards.cells import index_name
from tianjian.standards.engine.exact import brief, total
from tianjian.standards.engine.limits import at_least
from tianjian.standards.engine.record import Row
from tianjian.standards.engine.rules import Bound, Measure, MoreThan, Source
from tianjian.standards.engine.working import Working, grouped
from tianjian.standards.jbt14649 import assumptions
from tianjian.standards.jbt14649 import performance as p
from tianjian.standards.jbt14649.setup import FERTILISER, FIELD, FIRMNESS, MOISTURE
from tianjian.standards.methods import reliability
from tianjian.standards.methods.depth import variation
from tianjian.standards.methods.points import (
    MEAN,
    mean_of,
    mean_of_rows,
    more_after,
    reduction,
    share,
    share_at_best,
)
from tianjian.text import join, t

IN_THE_FIELD = (FIELD, MOISTURE, FIRMNESS, p.READY)
ON_THE_RIG = (FERTILISER, p.RIG)
LONGEST_GAP_CM = 10  # 5.3.2.2
GOOD_HILL = at_least("80")  # 5.3.3.5, mm
RUN_AREA = p.RUN_AREA
_WIDTH = "setup/work_width_m"
_RATE: tuple[Source, ...] = (p.CAPACITY, "setup/row_spacing_m", "setup/outlets")


def _rate(setting: str) -> Callable[[Working], Fraction]:
    def formula(w: Working) -> Fraction:
        w.alternative(assumptions.CAPACITY)
        by_outlet = w.begun(p.BY_OUTLET) and setting not in grouped(w.recorded(p.CAPACITY, "g"))
        rows = w.rows(p.BY_OUTLET if by_outlet else p.CAPACITY, "g", first=[setting])
        grams = w.mean(MEAN, [total(row["g"] for row in each) for each in grouped(rows, 1).values()])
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


def _across(w: Working, setting: str | None) -> Fraction:
    """The variation between the outlets' means: at one of the two settings, or at one that is not named."""
    rows = w.rows(p.BY_OUTLET, "g", first=[setting]) if setting else w.rows(p.DISCHARGE, "g")
    outlets, at = grouped(rows, -1), [index_name(p.SETTING, setting)] if setting else []
    labels = (join((*at, index_name(p.OUTLET, name)), " · ", " · ") for name in outlets)
    return variation(
        w,
        [w.mean(label, [r["g"] for r in each]) for label, each in zip(labels, outlets.values(), strict=True)],
    )


def _settings(w: Working) -> list[str | None]:
    both: list[str | None] = [each.key for each in p.SETTING.keys]
    return both if not w.begun(p.DISCHARGE) else [*both, None] if w.begun(p.BY_OUTLET) else [None]


def row_variation(w: Working) -> Fraction:
    results = [_across(w, setting) for setting in _settings(w)]
    if len(results) > 1:
        w.step(
            t("取最不利的排量", "The worst setting"), f"max({', '.join(map(brief, results))})", max(results)
        )
    else:
        message = t(
            "各行排肥量只在一个排量下测定；5.3.1.2 与 5.3.1.1 同时进行，即在最小和最大位置各测一次。",
            "The outlets were compared at one setting. 5.3.1.2 goes with 5.3.1.1, at the least and the greatest.",
        )
        w.notice("one_setting", message)
    return max(results)


def _any_setting(w: Working) -> Iterator[Bound]:
    results = (w.attempt(partial(_across, setting=setting)) for setting in _settings(w))
    return (Bound("≥", result) for result in results if result is not None)


def _check_gaps(w: Working, outlet: str, gaps: list[Row], band: list[Row]) -> None:
    """Gaps and weights describe one stretch: k empty segments in a row are a gap of k to k + 2 segments."""
    if total(row["cm"] for row in gaps) > p.SEGMENT_CM * len(band):
        cause = t(
            f"排肥口 {outlet} 的断条总长超过了测段长度", f"Outlet {outlet}'s gaps are longer than its band"
        )
        w.stop("impossible", cause, p.GAPS.clause, [row.start + "cm" for row in gaps])
    # Along adjoining empty segments, the segment's number less its place in the list stays the same.
    empty = list(enumerate(row for row in band if not row["g"]))
    runs = [len(list(run)) for _, run in groupby(empty, lambda each: int(each[1].index[1]) - each[0])]
    weighed = sorted((p.SEGMENT_CM * run for run in runs), reverse=True)
    listed = sorted((row["cm"] for row in gaps), reverse=True)
    pairs = list(zip_longest(weighed, listed, fillvalue=0))
    too_short = any(cm < least for least, cm in pairs)
    if too_short or any(cm >= least + 2 * p.SEGMENT_CM for least, cm in pairs):
        found, given = ", ".join(map(str, weighed)) or "0", ", ".join(map(brief, listed))
        cause = t(
            f"{w.scope[1:]} 号样机排肥口 {outlet}：按称重，无肥小段连续 {found} cm，与断条记录（{given} cm）不符",
            f"Machine {w.scope[1:]}, outlet {outlet}: the empty segments run for {found} cm, which the gaps recorded ({given} cm) contradict",
        )
        paths = [row.start + "cm" for row in gaps] + [row.start + "g" for _, row in empty]
        w.query("gaps", cause, p.GAPS.clause, paths, holds=too_short)


def _break_rate(w: Working, gaps: list[Row], bands: list[Row]) -> Fraction:
    inclusive, lengths = w.alternative(assumptions.GAPS), sorted(row["cm"] for row in gaps)
    counted = [cm for cm in lengths if cm > LONGEST_GAP_CM or (inclusive and cm == LONGEST_GAP_CM)]
    band = p.SEGMENT_CM * len(bands)
    result = 100 * total(counted) / band
    w.step(t("式 (11)", "Formula (11)"), f"100 × ({' + '.join(map(brief, counted)) or '0'}) / {band}", result)
    return result


def breaks(w: Working) -> Fraction:
    w.alternative(assumptions.GAPS)
    gaps, bands = w.rows(p.GAPS, "cm"), w.rows(p.BAND, "g")
    for outlet, band in grouped(bands).items():
        _check_gaps(w, outlet, grouped(gaps)[outlet], band)
    return _break_rate(w, gaps, bands)


def _breaks_so_far(w: Working) -> Iterator[Bound]:
    gaps, bands = w.in_hand(p.GAPS, "cm"), w.rows(p.BAND, "g")
    for outlet, band in grouped(bands).items():
        if recorded := grouped(gaps).get(outlet):
            _check_gaps(w, outlet, recorded, band)
    yield Bound("≥", _break_rate(w, gaps, bands))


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
    more_after(w, p.WEEDS, rows, "before", "after")
    return reduction(w, [row["before"] for row in rows], [row["after"] for row in rows])


def damage(w: Working) -> Fraction:
    rows = w.rows(p.PLANTS, "total", "damaged")
    damaged, plants = total(row["damaged"] for row in rows), total(row["total"] for row in rows)
    w.step(t("式 (17)", "Formula (17)"), f"100 × {brief(damaged)} / {brief(plants)}", 100 * damaged / plants)
    return 100 * damaged / plants


def _damage_so_far(w: Working) -> Iterator[Bound]:
    plants, damaged = (
        total(w.column(p.PLANTS, "total")),
        total(r["damaged"] for r in w.in_hand(p.PLANTS, "damaged")),
    )
    yield Bound("≥", 100 * damaged / plants)


def _hilling_at_best(w: Working) -> Iterator[Bound]:
    yield share_at_best(
        w, p.HILLING, sum(not GOOD_HILL.admits(row["mm"]) for row in w.in_hand(p.HILLING, "mm"))
    )


def hilling_rate(w: Working) -> Fraction:
    return share(w, t("合格点数 / 测点数", "Good points / all points"), w.column(p.HILLING, "mm"), GOOD_HILL)


def _areas(w: Working) -> tuple[dict[int, Fraction], Fraction]:
    """Each machine's area per metre of width, and that width."""
    machines, width = reliability.by_machine(w.rows(p.SHIFTS, "unit", "area_hm2")), w.number(_WIDTH)
    return {
        machine: total(row["area_hm2"] for row in rows) / width for machine, rows in machines.items()
    }, width


def _run_areas(w: Working) -> tuple[dict[int, Fraction], Fraction]:
    areas, width = _areas(w)
    reliability.each_at_least(w, areas, RUN_AREA, p.RUN, "hm²/m", "5.4.1")
    return areas, width


def availability(w: Working) -> Fraction:
    _run_areas(w)
    return reliability.availability(w, p.SHIFTS, "work_min")


def _up_to_first_failure(
    w: Working, areas: dict[int, Fraction], width: Fraction, least: int = 0
) -> Fraction | MoreThan:
    """A machine that has not failed counts with its whole area, or with `least` if that is more."""
    w.alternative(assumptions.FIRST_FAILURE)
    failed = reliability.by_machine(reliability.faults(w, p.SHIFTS, p.FAULTS, "area_hm2"))
    counted = {machine: max(area, Fraction(least)) for machine, area in areas.items()}
    for machine, rows in failed.items():
        counted[machine] = min(row["area_hm2"] for row in rows) / width
        if counted[machine] > areas[machine]:
            cause = t(
                f"考核样机 {machine} 故障时的作业面积超出了它的班次记录",
                f"Machine {machine} failed at an area that its shift log does not reach",
            )
            w.stop("impossible", cause, p.FAULTS.clause, [row.start + "area_hm2" for row in rows])
    run = total(counted.values())
    w.step(
        t("各机到首次故障或结束的作业量", "Each machine's work up to its first failure or the end"),
        " + ".join(map(brief, counted.values())),
        run,
    )
    return reliability.per_failure(w, t("除以故障台数", "Over the machines that failed"), run, len(failed))


def first_failure(w: Working) -> Fraction | MoreThan:
    w.alternative(assumptions.FIRST_FAILURE)
    return _up_to_first_failure(w, *_run_areas(w))


def _first_failure_at_best(w: Working) -> Iterator[Bound]:
    """A run that ends at a machine's first failure has all that this figure takes from that machine."""
    if isinstance(best := _up_to_first_failure(w, *_areas(w), RUN_AREA), Fraction):
        yield Bound("≤", best)


DEPTH = Measure(
    "depth", t("平均中耕深度", "Mean depth"), "mm", 1, "5.3.3.1", mean_depth, IN_THE_FIELD, reads=(p.DEPTH,)
)
DEPTH_VARIATION = Measure(
    "depth_cv",
    t("耕深一致性变异系数", "Variation of depth"),
    "%",
    1,
    "5.3.3.1",
    lambda w: variation(w, w.column(p.DEPTH, "cm")),
    IN_THE_FIELD,
    reads=(p.DEPTH,),
)
WEEDING = Measure(
    "weeding",
    t("除草率", "Weeding"),
    "%",
    1,
    "5.3.3.3",
    weeding,
    IN_THE_FIELD,
    reads=(p.WEEDS,),
    by_row=p.WEEDS,
)
CRUSHING = Measure(
    "crushing",
    t("碎土率", "Soil crushing"),
    "%",
    1,
    "5.3.3.2",
    crushing,
    IN_THE_FIELD,
    reads=(p.CLODS,),
    by_row=p.CLODS,
)
DAMAGE = Measure(
    "damage",
    t("作物损伤率", "Damage to the cane"),
    "%",
    1,
    "5.3.3.4",
    damage,
    IN_THE_FIELD,
    reads=(p.PLANTS,),
    so_far=_damage_so_far,
    by_row=p.PLANTS,
)
HILLING = Measure(
    "hilling",
    t("培土厚度", "Mean hilling thickness"),
    "mm",
    1,
    "5.3.3.5",
    mean_of(p.HILLING, "mm"),
    IN_THE_FIELD,
    reads=(p.HILLING,),
)
HILLING_RATE = Measure(
    "hilling_rate",
    t("培土合格率", "Share of good hilling"),
    "%",
    1,
    "5.3.3.5",
    hilling_rate,
    IN_THE_FIELD,
    reads=(p.HILLING,),
    so_far=_hilling_at_best,
)
LEAST_RATE = Measure(
    "least_rate",
    t("最小排肥量", "Least application rate"),
    "kg/hm²",
    0,
    "5.3.1.1",
    _rate("least"),
    ON_THE_RIG,
    reads=_RATE,
)
MOST_RATE = Measure(
    "most_rate",
    t("最大排肥量", "Greatest application rate"),
    "kg/hm²",
    0,
    "5.3.1.1",
    _rate("most"),
    ON_THE_RIG,
    reads=_RATE,
)
ROW_VARIATION = Measure(
    "row_cv",
    t("各行排肥量一致性变异系数", "Variation between outlets"),
    "%",
    1,
    "5.3.1.2",
    row_variation,
    ON_THE_RIG,
    reads=(p.BY_OUTLET, p.DISCHARGE),
    so_far=_any_setting,
)
TOTAL_VARIATION = Measure(
    "total_cv",
    t("总排肥量稳定性变异系数", "Variation of total discharge"),
    "%",
    1,
    "5.3.1.3",
    lambda w: variation(w, w.column(p.STEADY, "g")),
    ON_THE_RIG,
    reads=(p.STEADY,),
)
BREAKS = Measure(
    "breaks",
    t("施肥断条率", "Breaks in the bands"),
    "%",
    1,
    "5.3.2.2",
    breaks,
    (FERTILISER,),
    reads=(p.GAPS, p.BAND),
    so_far=_breaks_so_far,
)
UNIFORMITY = Measure(
    "uniformity_cv",
    t("排肥均匀性变异系数", "Variation along the bands"),
    "%",
    1,
    "5.3.2.1",
    lambda w: variation(w, w.column(p.BAND, "g")),
    (FERTILISER,),
    reads=(p.BAND,),
)
AVAILABILITY = Measure(
    "availability", t("有效度", "Availability"), "%", 1, "5.4.2", availability, reads=(p.SHIFTS, _WIDTH)
)
FIRST_FAILURE = Measure(
    "first_failure",
    t("首次故障前平均作业量", "Mean work before the first failure"),
    "hm²/m",
    1,
    "5.4.2",
    first_failure,
    reads=(p.SHIFTS, p.FAULTS, _WIDTH),
    so_far=_first_failure_at_best,
)
