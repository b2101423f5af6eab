"""The formulas of the tilling, noise and bench tests."""

from collections.abc import Callable, Iterator
from fractions import Fraction

from tianjian.standards.cells import index_name
from tianjian.standards.engine.exact import brief
from tianjian.standards.engine.rules import Bound, Measure, reading
from tianjian.standards.engine.working import Working
from tianjian.standards.jbt10266 import assumptions
from tianjian.standards.jbt10266 import performance as p
from tianjian.standards.jbt10266.checklists import BENCH
from tianjian.standards.jbt10266.setup import CLUMPS, MOISTURE, PLOT, TRAVELS, VEGETATION
from tianjian.standards.methods import depth, noise
from tianjian.standards.methods.points import MEAN, mean_of, mean_of_rows, reduction
from tianjian.text import t

IN_THE_PLOT = (PLOT, MOISTURE, p.READY)
METHOD = "5.1.3.4.2"
_TRAVEL = ("travel_db", "travel_kmh")
_POWER = "setup/rated_power_kw"


def _per_kilowatt(key: str) -> Callable[[Working], Fraction]:
    def formula(w: Working) -> Fraction:
        value, power = w.once(BENCH, key)[key], w.number(_POWER)
        w.step(t("除以标定功率", "Over the rated power"), f"{brief(value)} / {brief(power)}", value / power)
        return value / power

    return formula


def _travelled(w: Working) -> bool:
    """Whether there is a travelling run. If nothing says so, a lead may accept that the tiller has no such gear."""
    if not w.applies(TRAVELS):
        return False
    if w.given(TRAVELS[0].path) or any(w.given(f"{w.scope}/ear/{key}") for key in _TRAVEL):
        return True
    cause = t(
        f"{w.scope[1:]} 号样机没有空驶噪声的记录。请补测；若无空驶挡位，请在基本信息中注明，或由负责人认可只按旋耕挡位判定",
        f"Machine {w.scope[1:]} has no travelling run. Measure it; or, if it has no such gear, say so in the set-up, "
        "or have a lead accept the tilling gears alone",
    )
    w.doubt("too_few", cause, p.EAR.clause, [f"{w.scope}/ear/{key}" for key in _TRAVEL])
    return False


def _loudest_so_far(w: Working) -> Iterator[Bound]:
    yield from (Bound("≥", row["db"]) for row in w.in_hand(p.EAR, "db"))
    if not w.alternative(assumptions.TRAVELLING) and w.attempt(lambda aside: aside.applies(TRAVELS)):
        yield from (Bound("≥", row["travel_db"]) for row in w.in_hand(p.EAR, *_TRAVEL))


def operator_noise(w: Working) -> Fraction:
    tilling_only, levels = w.alternative(assumptions.TRAVELLING), []
    for row in w.rows(p.EAR, "db", "speed_kmh"):
        w.step(
            index_name(p.EAR.axes[0], row.index[0]), f"{row.shown('db')} dB(A), {row.shown('speed_kmh')} km/h"
        )
        levels.append(row["db"])
    if not tilling_only and _travelled(w):
        row = w.once(p.EAR, *_TRAVEL)
        w.step(t("空驶", "Travelling"), f"{row.shown('travel_db')} dB(A), {row.shown('travel_kmh')} km/h")
        levels.append(row["travel_db"])
    w.step(t("取最大值", "The highest"), f"max({', '.join(map(brief, levels))})", max(levels))
    return max(levels)


def _depths(w: Working) -> depth.Passes:
    return depth.by_pass(w.rows(p.DEPTH, *depth.SIDES), *depth.SIDES)


def greatest_depth(w: Working) -> Fraction:
    if not w.alternative(assumptions.DEEPEST):
        return depth.mean_of_passes(w, _depths(w))
    deepest = [max(values) for values in _depths(w).values()]
    w.step(
        t("各行程最深点中的最大值", "The deepest of the passes' deepest points"),
        f"max({', '.join(map(brief, deepest))})",
        max(deepest),
    )
    return max(deepest)


def depth_variation(w: Working) -> Fraction:
    if not w.alternative(assumptions.BOTH_SIDES):
        return depth.variation_over_passes(w, _depths(w))
    rows = w.rows(p.DEPTH, *depth.SIDES)
    sides = {
        f"{name} {key[0].upper()}": values
        for key in depth.SIDES
        for name, values in depth.by_pass(rows, key).items()
    }
    return depth.variation_over_passes(w, sides)


def width(w: Working) -> Fraction:
    return depth.mean_of_passes(w, depth.by_pass(w.rows(p.WIDTH, "cm"), "cm"))


def crushing(w: Working) -> Fraction:
    return mean_of_rows(
        w, p.CLODS, ("fine_kg", "total_kg"), "100 × {0} / {1}", lambda fine, whole: 100 * fine / whole
    )


def flatness(w: Working) -> Fraction:
    w.alternative(assumptions.FLATNESS)
    passes = depth.by_pass(w.rows(p.FLATNESS, "cm"), "cm")
    return w.mean(
        MEAN, [depth.deviation(w, index_name(depth.PASS, name), values) for name, values in passes.items()]
    )


def cover(w: Working) -> Fraction:
    w.alternative(assumptions.COVER)
    weighed, counted = map(
        sum, (map(w.begun, pair) for pair in ((VEGETATION, p.COVER), (CLUMPS, p.CLUMPS_LEFT)))
    )
    if counted > weighed or (counted == weighed == 1 and w.begun(p.CLUMPS_LEFT)):
        return reduction(w, w.column(CLUMPS, "count"), w.column(p.CLUMPS_LEFT, "count"))
    return reduction(w, w.column(VEGETATION, "g"), w.column(p.COVER, "g"))


NOISE = Measure(
    "noise",
    t("定置环境噪声", "Ambient noise, standing"),
    noise.UNIT,
    1,
    "5.1.4.1.2",
    noise.louder_side(p.NOISE),
    (p.NOISE_SITE,),
    reads=(p.NOISE,),
    so_far=noise.either_side(p.NOISE),
)
OPERATOR_NOISE = Measure(
    "operator_noise",
    p.EAR.title,
    noise.UNIT,
    1,
    "5.1.4.2.2",
    operator_noise,
    (p.EAR_SITE,),
    reads=(p.EAR,),
    so_far=_loudest_so_far,
)
CLEANLINESS = Measure(
    "cleanliness",
    t("传动箱清洁度", "Gearbox cleanliness"),
    "mg/kW",
    1,
    "5.1.5",
    _per_kilowatt("dirt_mg"),
    reads=((BENCH, ("dirt_mg",)), _POWER),
)
MASS = reading(BENCH, "mass_kg", id="mass")
SPECIFIC_MASS = Measure(
    "specific_mass",
    t("结构比质量（无工作部件）", "Mass per power, without tools"),
    "kg/kW",
    1,
    "4.3",
    _per_kilowatt("mass_kg"),
    reads=((BENCH, ("mass_kg",)), _POWER),
)
DEPTH = Measure(
    "depth", t("最大耕深", "Greatest depth"), "cm", 1, METHOD, greatest_depth, IN_THE_PLOT, reads=(p.DEPTH,)
)
DEPTH_VARIATION = Measure(
    "depth_cv",
    t("耕深变异系数（前进方向）", "Variation of depth along the pass"),
    "%",
    1,
    METHOD,
    depth_variation,
    IN_THE_PLOT,
    reads=(p.DEPTH,),
)
WIDTH = Measure("width", t("平均耕宽", "Mean width"), "cm", 1, METHOD, width, IN_THE_PLOT, reads=(p.WIDTH,))
CRUSHING = Measure(
    "crushing",
    t("碎土率", "Soil crushing"),
    "%",
    1,
    METHOD,
    crushing,
    IN_THE_PLOT,
    reads=(p.CLODS,),
    by_row=p.CLODS,
)
FLATNESS = Measure(
    "flatness",
    t("旋耕后地表平整度", "Flatness after tilling"),
    "cm",
    1,
    METHOD,
    flatness,
    IN_THE_PLOT,
    reads=(p.FLATNESS,),
)
COVER = Measure(
    "cover",
    t("植被覆盖率", "Burial of vegetation"),
    "%",
    1,
    METHOD,
    cover,
    IN_THE_PLOT,
    reads=(VEGETATION, p.COVER, CLUMPS, p.CLUMPS_LEFT),
)
VEGETATION_BEFORE = Measure("vegetation", VEGETATION.title, "g/m²", 1, "5.1.3.4.1", mean_of(VEGETATION, "g"))
CLUMP_DENSITY = Measure(
    "clumps", t("稻茬丛数", "Rice stubble clumps"), "丛/m²", 1, "5.1.3.4.1", mean_of(CLUMPS, "count")
)
