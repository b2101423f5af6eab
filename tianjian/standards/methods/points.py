"""Results over a table's points: their mean, or the least favourable of them."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction

from tianjian.standards.cells import index_name, table_name
from tianjian.standards.engine.exact import brief
from tianjian.standards.engine.limits import Limit, at_least, at_most
from tianjian.standards.engine.problems import about
from tianjian.standards.engine.record import Row
from tianjian.standards.engine.rules import Answered, Bound, Limited, Measure
from tianjian.standards.engine.working import Assumption, Working, grouped
from tianjian.standards.forms import amount, numbered, size
from tianjian.standards.layout import Table, When
from tianjian.text import Text, join, t

MEAN = t("平均值", "Mean")
THINNEST = Assumption(
    "film",
    t("漆膜厚度的取值", "Which film thickness is judged"),
    t("取各部位的最小值", "The thinnest place"),
    t("取各部位的平均值", "The mean of the places"),
    t(
        "标准未写明按最小值还是平均值考核",
        "The standard does not say whether the least or the mean is judged",
    ),
)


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


def extremes(table: Table, key: str) -> Callable[[Working], Iterator[Bound]]:
    """Where every point must keep to a limit, one that does not decides."""

    def so_far(w: Working) -> Iterator[Bound]:
        if values := [row[key] for row in w.in_hand(table, key)]:
            yield from (Bound("≥", max(values)), Bound("≤", min(values)))

    return so_far


def every_point(
    id: str,
    name: Text,
    table: Table,
    key: str,
    limit: Limit,
    clause: str,
    *,
    conditions: tuple[Table, ...] = (),
    line: Answered | None = None,
) -> Limited:
    """A requirement that each point of a table keeps to a limit."""
    field = next(field for field in table.fields if field.key == key)

    def formula(w: Working) -> Fraction:
        return least_favourable(w, w.column(table, key), w.agreed(id, limit))

    places, reads = 0 if field.integer else 1, ((table, (key,)),)
    measure = Measure(
        id,
        name,
        field.unit,
        places,
        table.clause,
        formula,
        conditions,
        reads=reads,
        so_far=extremes(table, key),
    )
    return Limited(measure, limit, clause, (*table.when, *field.when), line=line)


def adhesion_table(clause: str, when: When = ()) -> Table:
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
        when=when,
    )


def adhesion(table: Table, clause: str, line: Answered | None = None) -> Limited:
    return every_point("adhesion", table.title, table, "grade", at_most("2"), clause, line=line)


def hardness_table(id: str, title: Text, clause: str, *parts: tuple[str, str, str], when: When = ()) -> Table:
    """`parts` are the key and the names of each zone that is tested."""
    fields = tuple(size(key, zh, en, "HRC", "30..62", most="100") for key, zh, en in parts)
    axes = (numbered("point", "测点", "Point", 3, usual=True),)
    return Table(id, "machine", id, title, clause, axes=axes, fields=fields, measured=True, when=when)


def film_table(clause: str, when: When = ()) -> Table:
    return Table(
        "film",
        "machine",
        "film",
        t("漆膜厚度", "Film thickness"),
        clause,
        axes=(numbered("place", "部位", "Place", 3, required=1),),
        fields=(size("um", "漆膜厚度", "Film thickness", "μm", "15..250"),),
        guide=t("在主要涂漆件上用测厚仪测量。", "Gauge the main painted parts."),
        measured=True,
        when=when,
    )


def film(table: Table) -> Measure:
    def formula(w: Working) -> Fraction:
        by_mean, values = w.alternative(THINNEST), w.column(table, "um")
        return w.mean(MEAN, values) if by_mean else least_favourable(w, values, at_least("0"))

    def so_far(w: Working) -> Iterator[Bound]:
        if not w.alternative(THINNEST):
            yield from (bound for bound in extremes(table, "um")(w) if bound.sign == "≤")

    return Measure("film", table.title, "μm", 0, table.clause, formula, reads=(table,), so_far=so_far)


def reduction(w: Working, before: Sequence[Fraction], after: Sequence[Fraction]) -> Fraction:
    """By how many per cent the mean has fallen."""
    was, left = (
        w.mean(t("作业前平均值", "Mean before"), before),
        w.mean(t("作业后平均值", "Mean after"), after),
    )
    result = 100 * (was - left) / was
    w.step(t("减少的百分数", "Share removed"), f"100 × ({brief(was)} − {brief(left)}) / {brief(was)}", result)
    return result


def more_after(w: Working, table: Table, rows: Sequence[Row], before: str, after: str) -> None:
    """The work may turn up more than was seen before it, so this is judged, but it is more often a slip."""
    if odd := [row for row in rows if row[after] > row[before]]:
        found = ", ".join(f"{row.shown(before)} → {row.shown(after)}" for row in odd)
        cause = t(f"作业后比作业前还多（{found}）", f"there is more after the work than before ({found})")
        paths = [row.start + key for row in odd for key in (before, after)]
        w.query("more_after", about(table_name(table, w.scope), cause), table.clause, paths)


def share(w: Working, label: Text, values: Sequence[Fraction], limit: Limit) -> Fraction:
    """The percentage of the values that keep to a limit."""
    good = sum(map(limit.admits, values))
    result = Fraction(100 * good, len(values))
    w.step(
        t(f"{label['zh']}（{limit}）", f"{label['en']} ({limit})"), f"100 × {good} / {len(values)}", result
    )
    return result


def share_at_best(w: Working, table: Table, bad: int) -> Bound:
    """The share of good points if all that a form still offers were good."""
    points = len(w.offered(table))
    best = Fraction(100 * (points - bad), points)
    w.step(
        t("其余测点全部合格时", "If all the other points were good"),
        f"100 × ({points} − {bad}) / {points}",
        best,
    )
    return Bound("≤", best)
