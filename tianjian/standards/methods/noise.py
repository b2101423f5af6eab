"""Noise read three times on each side of a machine, over a background."""

from collections.abc import Callable, Iterator
from fractions import Fraction

from tianjian.standards.cells import index_name
from tianjian.standards.engine.exact import brief
from tianjian.standards.engine.rules import Bound
from tianjian.standards.engine.working import Working, grouped
from tianjian.standards.forms import named, numbered, size
from tianjian.standards.layout import Check, Field, Plan, Table, When
from tianjian.text import Text, t

UNIT = "dB(A)"
BACKGROUND = size("background_db", "背景噪声", "Background noise", UNIT, "30..80", most="160")


def level(key: str = "db", zh: str = "声压级", en: str = "Sound level") -> Field:
    return size(key, zh, en, UNIT, "65..110", most="160")


def over_background(key: str, clause: str) -> Check:
    rule = t("每次读数比背景噪声高 10 dB(A) 以上", "every reading at least 10 dB(A) above the background")
    return Check(f"{key}:margin", "margin", key, clause, rule, low="10", other=BACKGROUND.key)


def two_sides(
    title: Text, clause: str, *, spread: str, margin_clause: str, guide: Text, distance: Text, when: When
) -> Table:
    rule = t(f"同侧 3 次读数之差不超过 {spread} dB(A)", f"a side's three readings within {spread} dB(A)")
    return Table(
        "noise",
        "machine",
        "noise",
        title,
        clause,
        once=(BACKGROUND,),
        axes=(
            named("side", "测点", "Side", ("left", "左侧", "Left"), ("right", "右侧", "Right")),
            numbered("repeat", "测次", "Reading", 3),
        ),
        fields=(level(),),
        guide=guide,
        plan=Plan("microphones", distance),
        checks=(
            Check("db:spread", "spread", "db", clause, rule, high=spread),
            over_background("db", margin_clause),
        ),
        measured=True,
        when=when,
    )


def louder_side(table: Table) -> Callable[[Working], Fraction]:
    def formula(w: Working) -> Fraction:
        sides = grouped(w.rows(table, "db"))
        means = [
            w.mean(index_name(table.axes[0], side), [row["db"] for row in rows])
            for side, rows in sides.items()
        ]
        w.step(t("取较大的一侧", "The louder side"), f"max({', '.join(map(brief, means))})", max(means))
        return max(means)

    return formula


def either_side(table: Table) -> Callable[[Working], Iterator[Bound]]:
    """The louder side is at least as loud as one that is complete."""

    def side(key: str) -> Callable[[Working], Fraction]:
        label = index_name(table.axes[0], key)
        return lambda w: w.mean(label, [row["db"] for row in w.rows(table, "db", first=[key])])

    def so_far(w: Working) -> Iterator[Bound]:
        means = (w.attempt(side(each.key)) for each in table.axes[0].keys)
        return (Bound("≥", mean) for mean in means if mean is not None)

    return so_far
