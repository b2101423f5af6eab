"""The tightening torque of the main bolts, against a standard's own table."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

from tianjian.standards.engine.exact import in_full, number
from tianjian.standards.engine.limits import Limit, at_most
from tianjian.standards.engine.record import Row
from tianjian.standards.engine.rules import Bound, Limited, Measure
from tianjian.standards.engine.working import Working
from tianjian.standards.forms import amount, choice, listed, words
from tianjian.standards.layout import Table
from tianjian.text import same, t

GRADES = ("4.6", "4.8", "5.6", "5.8", "6.8", "8.8", "9.8", "10.9", "12.9")
USUAL_GRADE = "8.8"
#: A diameter, which a pitch, a length or both may follow: M27, M12×1.25, M12×40.
_SIZE = r"M[1-9][0-9]?(?:\.[0-9])?(?:×[0-9]{1,3}(?:\.[0-9]{1,2})?){0,2}"


@dataclass(frozen=True)
class Bolt:
    row: Row
    diameter: Fraction
    #: None where the size names none, which means the coarse one.
    pitch: Fraction | None
    grade: str

    @property
    def nominal(self) -> str:
        return f"M{in_full(self.diameter)}"


def _bolt(w: Working, row: Row) -> Bolt:
    diameter, *more = map(number, row.texts["size"][1:].split("×"))
    # No metric thread has a pitch of over a quarter of its diameter, and no bolt is as short as that.
    pitch = more[0] if more and 0 < more[0] <= diameter / 4 else None
    return Bolt(row, diameter, pitch, w.given(row.start + "grade") or USUAL_GRADE)


def bolt_table(clause: str, torques: Mapping[str, Limit], least: int) -> Table:
    size = choice("size", "规格", "Size", *((size, size, size) for size in torques), carry=True)
    return Table(
        "bolt",
        "machine",
        "bolt",
        t("紧固件拧紧力矩", "Bolt torque"),
        clause,
        axes=(listed("bolt", "螺栓", "Bolt", least),),
        fields=(
            replace(
                size,
                also=_SIZE,
                hint=t("其他规格可直接写，如 M12×1.25、M27", "Type any other, such as M12×1.25 or M27"),
            ),
            amount("torque_nm", "拧紧力矩", "Torque", "N·m", "5..700"),
            words("where", "部位", "Where", optional=True, carry=True),
            choice(
                "grade",
                "性能等级",
                "Grade",
                *((each, each, each) for each in GRADES),
                optional=True,
                carry=True,
                hint=t("不填即为 8.8 级", "Left empty, 8.8"),
            ),
        ),
        guide=t(
            "用扭力扳手检查连接主梁、箱体、侧板、轴承座、悬挂机构等的螺栓。",
            "With a torque wrench, check the bolts of the beam, gearbox, side plates, bearings and hitch.",
        ),
        measured=True,
    )


def none_out(
    table: Table,
    torques: Mapping[str, Limit],
    clause: str,
    *,
    ranges: Callable[[Working, Bolt], Limit | None] | None = None,
) -> Limited:
    """The table goes by nominal diameter. `ranges` takes its place where a standard says more than its table."""

    def out(w: Working, rows: Sequence[Row]) -> list[bool]:
        found = []
        for bolt in (_bolt(w, row) for row in rows):
            size, torque = bolt.row.texts["size"], bolt.row.texts["torque_nm"]
            if limit := ranges(w, bolt) if ranges else torques.get(bolt.nominal):
                w.step(same(size), f"{limit.comparison(torque)} N·m")
                found.append(not limit.admits(number(torque)))
            else:
                message = t(
                    f"标准未给出 {size} 的拧紧力矩：实测 {torque} N·m，只记录，不判定。",
                    f"The standard gives no torque for {size}. Its {torque} N·m is recorded and not judged.",
                )
                w.notice("untabled_bolt", message, [bolt.row.start + "size"])
        return found

    def formula(w: Working) -> Fraction:
        rows = w.rows(table, "size", "torque_nm")
        judged, least = out(w, rows), table.axes[0].required
        if len(judged) < min(least, len(rows)):
            cause = t(
                f"{w.scope[1:]} 号样机 · 可按标准判定的螺栓为 {len(judged)} 只，应不少于 {least} 只",
                f"Machine {w.scope[1:]} · bolts that the standard has a range for: {len(judged)} of the {least} required",
            )
            w.doubt("too_few", cause, table.clause, [row.start + "size" for row in rows])
        return Fraction(sum(judged))

    def so_far(w: Working) -> Iterator[Bound]:
        rows = w.in_hand(table, "size", "torque_nm")
        each = (w.attempt(partial(out, rows=[row])) for row in rows)
        yield Bound("≥", Fraction(sum(sum(found or ()) for found in each)))

    name = t("紧固件超差只数", "Bolts out of tolerance")
    measure = Measure("bolts_out", name, "只", 0, table.clause, formula, reads=(table,), so_far=so_far)
    return Limited(measure, at_most("0"), clause)
