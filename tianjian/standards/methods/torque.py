"""The tightening torque of the main bolts, against a standard's own table."""

from collections.abc import Mapping
from fractions import Fraction

from tianjian.standards.engine.limits import Limit, at_most
from tianjian.standards.engine.rules import Limited, Measure
from tianjian.standards.engine.working import Working
from tianjian.standards.forms import amount, choice, listed, words
from tianjian.standards.layout import Table
from tianjian.text import same, t


def bolt_table(clause: str, torques: Mapping[str, Limit], least: int) -> Table:
    return Table(
        "bolt",
        "machine",
        "bolt",
        t("紧固件拧紧力矩", "Bolt torque"),
        clause,
        axes=(listed("bolt", "螺栓", "Bolt", least),),
        fields=(
            choice("size", "规格", "Size", *((size, size, size) for size in torques), carry=True),
            amount("torque_nm", "拧紧力矩", "Torque", "N·m", "10..700"),
            words("where", "部位", "Where", optional=True, carry=True),
        ),
        guide=t(
            "用扭力扳手检查连接主梁、箱体、侧板、轴承座、悬挂机构等的螺栓。",
            "With a torque wrench, check the bolts of the beam, gearbox, side plates, bearings and hitch.",
        ),
        measured=True,
    )


def none_out(table: Table, torques: Mapping[str, Limit], clause: str) -> Limited:
    def formula(w: Working) -> Fraction:
        rows = w.rows(table, "size", "torque_nm")
        for row in rows:
            w.step(
                same(row.texts["size"]),
                f"{torques[row.texts['size']].comparison(row.texts['torque_nm'])} N·m",
            )
        return Fraction(sum(not torques[row.texts["size"]].admits(row["torque_nm"]) for row in rows))

    name = t("紧固件超差只数", "Bolts out of tolerance")
    return Limited(Measure("bolts_out", name, "", 0, table.clause, formula), at_most("0"), clause)
