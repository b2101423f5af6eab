"""Results over a table's points: their mean, or the least favourable of them."""

from collections.abc import Callable, Sequence
from fractions import Fraction

from tianjian.standards.cells import index_name
from tianjian.standards.engine.exact import brief
from tianjian.standards.engine.limits import Limit, at_most
from tianjian.standards.engine.record import Row
from tianjian.standards.engine.rules import Limited, Measure
from tianjian.standards.engine.working import Working, grouped
from tianjian.standards.forms import amount, numbered
from tianjian.standards.layout import Table, When
from tianjian.text import Text, join, t

MEAN = t("平均值", "Mean")


def place(table: Table, row: Row) -> Text:
    return join(map(index_name, table.axes, row.index), " · ", " · ")


def mean_of(table: Table, key: str) -> Callable[[Working], Fraction]:
    return lambda w: w.mean(MEAN, w.column(table, key))


def mean_of_rows(
    w: Working, table: Table, keys: Sequence[str], written: str, formula: Callable[..., Fraction]
) -> Fraction:
    """The mean of a formula worked out for each row. `written` is the formula with {0}, {1}... for `keys`.

    With a second axis it is the mean of the first axis's means.
    """
    means = []
    for first, rows in grouped(w.rows(table, *keys)).items():
        results = [formula(*(row[key] for key in keys)) for row in rows]
        for row, result in zip(rows, results, strict=True):
            w.step(place(table, row), written.format(*(row.shown(key) for key in keys)), result)
        means.append(w.mean(index_name(table.axes[0], first), results) if len(table.axes) > 1 else results[0])
    return w.mean(MEAN, means)


def least_favourable(w: Working, values: Sequence[Fraction], limit: Limit) -> Fraction:
    """The value nearest to the limit, or furthest beyond it: all keep to the limit if this one does."""
    worst = min(min(values), max(values), key=limit.margin)
    w.step(
        t("取最不利的测值", "The least favourable"), f"{{{', '.join(map(brief, values))}}} → {brief(worst)}"
    )
    return worst


def every_point(
    id: str, name: Text, table: Table, key: str, limit: Limit, clause: str, *, when: When = ()
) -> Limited:
    """A requirement that each point of a table keeps to a limit."""
    field = next(field for field in table.fields if field.key == key)

    def formula(w: Working) -> Fraction:
        return least_favourable(w, w.column(table, key), limit)

    measure = Measure(id, name, field.unit, 0 if field.integer else 1, table.clause, formula)
    return Limited(measure, limit, clause, (*table.when, *field.when, *when))


def adhesion_table(clause: str) -> Table:
    grade = amount("grade", "附着力等级", "Adhesion grade", "级", "0..4", integer=True, most="5")
    guide = t(
        "在影响外观的主要部件上检查三处。级数越小越好。",
        "Test three places on the main visible parts. A lower grade is better.",
    )
    axes = (numbered("place", "部位", "Place", 3),)
    title = t("漆膜附着力", "Film adhesion")
    return Table(
        "adhesion",
        "machine",
        "adhesion",
        title,
        clause,
        axes=axes,
        fields=(grade,),
        guide=guide,
        measured=True,
    )


def adhesion(table: Table, clause: str) -> Limited:
    return every_point("adhesion", table.title, table, "grade", at_most("2"), clause)
