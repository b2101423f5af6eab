"""The formulas of the tilling, noise and bench tests."""

from collections.abc import Callable
from fractions import Fraction

from tianjian.standards.cells import index_name
from tianjian.standards.engine.exact import brief
from tianjian.standards.engine.rules import Measure, reading
from tianjian.standards.engine.working import Working
from tianjian.standards.jbt10266 import assumptions
from tianjian.standards.jbt10266 import performance as p
from tianjian.standards.jbt10266.checklists import BENCH
from tianjian.standards.jbt10266.setup import CLUMPS, MOISTURE, PLOT, VEGETATION
from tianjian.standards.methods import depth, noise
from tianjian.standards.methods.points import MEAN, mean_of, mean_of_rows, reduction
from tianjian.text import t

IN_THE_PLOT = (PLOT, MOISTURE, p.READY)
METHOD = "5.1.3.4.2"


def _per_kilowatt(key: str) -> Callable[[Working], Fraction]:
    def formula(w: Working) -> Fraction:
        value, power = w.once(BENCH, key)[key], w.number("setup/rated_power_kw")
        w.step(t("除以标定功率", "Over the rated power"), f"{brief(value)} / {brief(power)}", value / power)
        return value / power

    return formula


def operator_noise(w: Working) -> Fraction:
    tilling_only, levels = w.alternative(assumptions.TRAVELLING), []
    for row in w.rows(p.EAR, "db", "speed_kmh"):
        w.step(
            index_name(p.EAR.axes[0], row.index[0]), f"{row.shown('db')} dB(A), {row.shown('speed_kmh')} km/h"
        )
        levels.append(row["db"])
    if not tilling_only:
        row = w.once(p.EAR, "travel_db", "travel_kmh")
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
    return depth.variation_over_passes(w, _depths(w))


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
    return reduction(w, w.column(VEGETATION, "g"), w.column(p.COVER, "g"))


NOISE = Measure(
    "noise",
    t("定置环境噪声", "Ambient noise, standing"),
    noise.UNIT,
    1,
    "5.1.4.1.2",
    noise.louder_side(p.NOISE),
    (p.NOISE_SITE,),
)
OPERATOR_NOISE = Measure(
    "operator_noise", p.EAR.title, noise.UNIT, 1, "5.1.4.2.2", operator_noise, (p.EAR_SITE,)
)
CLEANLINESS = Measure(
    "cleanliness", t("传动箱清洁度", "Gearbox cleanliness"), "mg/kW", 1, "5.1.5", _per_kilowatt("dirt_mg")
)
MASS = reading(BENCH, "mass_kg", id="mass")
SPECIFIC_MASS = Measure(
    "specific_mass",
    t("结构比质量（无工作部件）", "Mass per power, without tools"),
    "kg/kW",
    1,
    "4.3",
    _per_kilowatt("mass_kg"),
)
DEPTH = Measure("depth", t("最大耕深", "Greatest depth"), "cm", 1, METHOD, greatest_depth, IN_THE_PLOT)
DEPTH_VARIATION = Measure(
    "depth_cv",
    t("耕深变异系数（前进方向）", "Variation of depth along the pass"),
    "%",
    1,
    METHOD,
    depth_variation,
    IN_THE_PLOT,
)
WIDTH = Measure("width", t("平均耕宽", "Mean width"), "cm", 1, METHOD, width, IN_THE_PLOT)
CRUSHING = Measure("crushing", t("碎土率", "Soil crushing"), "%", 1, METHOD, crushing, IN_THE_PLOT)
FLATNESS = Measure(
    "flatness", t("旋耕后地表平整度", "Flatness after tilling"), "cm", 1, METHOD, flatness, IN_THE_PLOT
)
COVER = Measure("cover", t("植被覆盖率", "Burial of vegetation"), "%", 1, METHOD, cover, IN_THE_PLOT)
VEGETATION_BEFORE = Measure("vegetation", VEGETATION.title, "g/m²", 1, "5.1.3.4.1", mean_of(VEGETATION, "g"))
CLUMP_DENSITY = Measure(
    "clumps", t("稻茬丛数", "Rice stubble clumps"), "丛/m²", 1, "5.1.3.4.1", mean_of(CLUMPS, "count")
)
