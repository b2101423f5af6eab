"""Depth over passes and its evenness, as GB/T 5668 has them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from tianjian.standards.cells import index_name
from tianjian.standards.engine.exact import brief, mean, root, total, variance
from tianjian.standards.engine.record import Row
from tianjian.standards.engine.working import Assumption, Working, grouped
from tianjian.standards.forms import amount, numbered, options
from tianjian.standards.layout import Derived, Field, Plan, Table, When
from tianjian.text import Text, t

POOLED = Assumption(
    "depth_deviation",
    t("多个行程的深度标准差（GB/T 5668）", "The standard deviation of depth over passes (GB/T 5668)"),
    t("S = √(ΣSj²/N)", "S = √(ΣSj²/N)"),
    t("各行程标准差的算术平均值", "The mean of the passes' standard deviations"),
    t("未能查到 GB/T 5668 的公式", "The formula of GB/T 5668 was not at hand"),
)

PASS = numbered("pass", "行程", "Pass", 3, most=30)
STATION = numbered("station", "测点", "Station", 11, required=10)
EVERY_2_M = Plan("passes", t("测点间隔 2 m", "A station every 2 m"))
SIDES = ("left_cm", "right_cm")

Passes = Mapping[str, Sequence[Fraction]]


def flat_table(id: str, clause: str, when: When) -> Table:
    return Table(
        id,
        "machine",
        "depth",
        t("耕深", "Tilling depth"),
        clause,
        axes=(PASS, STATION),
        fields=(
            amount("left_cm", "左", "Left", "cm", "5..25"),
            amount("right_cm", "右", "Right", "cm", "5..25"),
        ),
        guide=t(
            "沿前进方向每隔 2 m，在耕幅左、右两侧各量一次沟底到原地表的深度。",
            "Every 2 m along the pass, measure from the furrow floor to the old surface, left and right.",
        ),
        plan=EVERY_2_M,
        measured=True,
        when=when,
    )


def with_datum(table: Table, depth: Field, surface: Text) -> Table:
    """Lets a depth be read directly, or as the difference of two distances from a level line."""
    fields = (
        replace(depth, method="direct"),
        amount("floor_cm", "基准线到沟底", "Datum to floor", "cm", "10..100", method="datum"),
        amount("surface_cm", surface["zh"], surface["en"], "cm", "0..70", method="datum"),
    )
    methods = options(("direct", "直接测量", "Directly"), ("datum", "水平基准线法", "From a datum line"))
    return replace(
        table, fields=fields, methods=methods, derived=Derived(depth.key, ("floor_cm", "surface_cm"))
    )


def by_pass(rows: Sequence[Row], *keys: str) -> Passes:
    return {name: [row[key] for row in group for key in keys] for name, group in grouped(rows).items()}


def mean_of_passes(w: Working, passes: Passes) -> Fraction:
    means = [w.mean(index_name(PASS, name), values) for name, values in passes.items()]
    return w.mean(t("各行程的平均值", "Mean of the passes"), means)


def deviation(w: Working, label: Text, values: Sequence[Fraction]) -> Fraction:
    """The standard deviation, as a step of the trace."""
    square, degrees = variance(values), len(values) - 1
    result = root(square)
    w.step(
        label,
        f"S = √(Σ(x − {brief(mean(values))})² / {degrees}) = √({brief(square * degrees)} / {degrees})",
        result,
    )
    return result


def _percent_of(w: Working, spread: Fraction, centre: Fraction) -> Fraction:
    result = 100 * spread / centre
    w.step(t("变异系数", "Coefficient of variation"), f"V = 100 × {brief(spread)} / {brief(centre)}", result)
    return result


def variation(w: Working, values: Sequence[Fraction]) -> Fraction:
    """The coefficient of variation of one set of values."""
    centre = w.mean(t("平均值", "Mean"), values)
    return _percent_of(w, deviation(w, t("标准差", "Standard deviation"), values), centre)


def variation_over_passes(w: Working, passes: Passes) -> Fraction:
    by_mean, centre = w.alternative(POOLED), mean_of_passes(w, passes)
    each = [deviation(w, index_name(PASS, name), values) for name, values in passes.items()]
    label = t("各行程合并的标准差", "Standard deviation over the passes")
    if by_mean:
        return _percent_of(w, w.mean(label, each), centre)
    spread = root(total(variance(values) for values in passes.values()) / len(passes))
    w.step(label, f"S = √(({' + '.join(f'{brief(s)}²' for s in each)}) / {len(each)})", spread)
    return _percent_of(w, spread, centre)
