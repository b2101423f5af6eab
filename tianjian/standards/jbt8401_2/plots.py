"""Depths along each pass, and the ridges' sizes in their bands."""

from tianjian.standards.cells import index_name
from tianjian.standards.engine.plots import by_first_axis, series
from tianjian.standards.engine.rules import Drawing, PlotRule
from tianjian.standards.engine.working import Working, grouped
from tianjian.standards.evaluation import Series
from tianjian.standards.jbt8401_2 import items
from tianjian.standards.jbt8401_2 import performance as p
from tianjian.standards.jbt8401_2.metrics import ridge_band, tilled
from tianjian.standards.jbt8401_2.setup import RIDGES, SUBSOILS
from tianjian.standards.layout import Field
from tianjian.standards.methods.depth import PASS
from tianjian.text import t

_DEPTH = t("深度 / cm", "Depth / cm")


def _tilling_depth(w: Working) -> Drawing:
    table, keys = tilled(w)
    return Drawing(series(w, table, *keys), items.depth_limit(w))


def _ridges(field: Field, item: str) -> PlotRule:
    def draw(w: Working) -> Drawing:
        drawn: list[Series] = [
            {
                "name": index_name(PASS, name),
                "points": [(n, float(row[field.key])) for n, row in enumerate(rows, start=1)],
            }
            for name, rows in grouped(w.recorded(p.NEW_RIDGES, field.key)).items()
        ]
        return Drawing(drawn, ridge_band(w, field.key))

    zh, en = field.label["zh"], field.label["en"]
    title, x_label = (
        t(f"{zh}与合格范围", f"Ridges in their band: {en.lower()}"),
        t("行程内的测值序号", "Reading within the pass"),
    )
    return PlotRule(
        f"ridge_{field.key}", title, (item,), "points", x_label, t(f"{zh} / cm", f"{en} / cm"), draw, RIDGES
    )


PLOTS = (
    PlotRule(
        "depth",
        t("各行程的耕深（幅内平均）", "Tilling depth along each pass, mean across it"),
        ("B2", "B3"),
        "line",
        p.POINT.label,
        _DEPTH,
        _tilling_depth,
    ),
    PlotRule(
        "subsoil",
        t("各行程的深松深度（各铲平均）", "Subsoiling depth along each pass, mean of the shanks"),
        ("A5", "B4"),
        "line",
        p.POINT.label,
        _DEPTH,
        by_first_axis(p.SUBSOIL, "cm", limit=items.SHALLOWEST_SUBSOIL),
        SUBSOILS,
    ),
    *(_ridges(field, item) for field, item in zip(p.NEW_RIDGES.fields, ("A4", "B5", "B6"), strict=True)),
)
