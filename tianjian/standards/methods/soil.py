"""Soil moisture and firmness at five points, by layer."""

from fractions import Fraction

from tianjian.standards.cells import index_name
from tianjian.standards.engine.exact import brief
from tianjian.standards.engine.rules import Measure, Reported
from tianjian.standards.engine.working import Figure, Working, grouped
from tianjian.standards.forms import amount, numbered, options, size, words
from tianjian.standards.layout import Axis, Check, Derived, Plan, Table, When
from tianjian.standards.methods.points import MEAN, place
from tianjian.text import Text, join, t

POINT = numbered("point", "测点", "Point", 5)
FIVE_POINTS = Plan("diagonal", t("对角线五点法", "Five points on the diagonals"))
#: For a standard that leaves the layers to another text.
ANY_LAYERS = numbered("layer", "土层", "Layer", 2, most=12, usual=True)
DOWN_TO_DEPTH = t(
    "在每个测点自上而下分层测定，直到作业深度。",
    "At each point, work down layer by layer to the working depth.",
)


def moisture_table(clause: str, limit_clause: str, layers: Axis, guide: Text, when: When) -> Table:
    rule = t("土壤绝对含水率平均值为 15%～25%", "mean soil moisture of 15–25 %")
    return Table(
        "moisture",
        "site",
        "moisture",
        t("土壤绝对含水率", "Soil moisture"),
        clause,
        axes=(POINT, layers),
        fields=(
            words("tin", "铝盒号", "Tin number", optional=True, method="oven"),
            amount("tare_g", "铝盒", "Tin", "g", "5..60", method="oven"),
            size("wet_g", "铝盒 + 湿土", "Tin and wet soil", "g", "30..250", method="oven"),
            size("dry_g", "铝盒 + 干土", "Tin and dry soil", "g", "25..220", method="oven"),
            amount("pct", "含水率", "Moisture", "%", "5..45", method="meter"),
        ),
        guide=guide,
        plan=FIVE_POINTS,
        walk="fields",
        methods=options(("oven", "烘干法", "Oven"), ("meter", "水分测定仪", "Meter")),
        derived=Derived("pct", ("wet_g", "dry_g"), ("dry_g", "tare_g"), "100"),
        checks=(Check("pct:mean", "mean", "pct", limit_clause, rule, "15", "25"),),
        measured=True,
        when=when,
    )


def firmness_table(clause: str, layers: Axis, guide: Text, *checks: Check, when: When) -> Table:
    return Table(
        "firmness",
        "site",
        "firmness",
        t("土壤坚实度", "Soil firmness"),
        clause,
        axes=(POINT, layers),
        fields=(amount("mpa", "坚实度", "Firmness", "MPa", "0.1..4"),),
        guide=guide,
        plan=FIVE_POINTS,
        checks=checks,
        measured=True,
        when=when,
    )


def layered(table: Table, key: str, places: int) -> Reported:
    """The overall mean, with each layer's mean and each derived value beside it."""
    unit, layers = table.fields[-1].unit, table.axes[1]

    def met(w: Working) -> bool:
        w.conditions(table)
        return True

    def formula(w: Working) -> Fraction:
        for row in w.recorded(table, key) if table.derived else ():
            written = row.texts.get(key) or "100 × ({wet_g} − {dry_g}) / ({dry_g} − {tare_g})".format_map(
                row.texts
            )
            name = join((table.title, place(table, row)), " · ", " · ")
            w.figures.append(Figure("/".join((table.id, *row.index)), name, unit, places, row[key], written))
        # A lead who has accepted the conditions with fewer points or layers has accepted their mean.
        accepted = w.attempt(met) if table.checks else None
        rows = (w.recorded(table, key) if accepted else None) or w.rows(table, key)
        for layer, group in grouped(rows, 1).items():
            name = join((table.title, index_name(layers, layer)), " · ", " · ")
            value = w.mean(index_name(layers, layer), [row[key] for row in group])
            w.figures.append(Figure(f"{table.id}/layer/{layer}", name, unit, places, value, brief(value)))
        return w.mean(MEAN, [row[key] for row in rows])

    return Reported(Measure(table.id, table.title, unit, places, table.clause, formula), "site", table.when)
