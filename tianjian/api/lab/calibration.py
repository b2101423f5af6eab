"""Which instruments a trial names, and what the lab's register says of them."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from sqlalchemy import Connection

from tianjian.api.lab.instruments import Calibration, Instrument, register
from tianjian.standards import calibration
from tianjian.standards.calibration import FIRST_DAY, LAST_DAY, Span, covered
from tianjian.standards.evaluation import Hold
from tianjian.standards.layout import Layout, Table

__all__ = ["FIRST_DAY", "LAST_DAY", "Span", "Use", "covered", "holds", "uses"]


@dataclass
class Use:
    """One instrument in one trial."""

    id: str
    #: What the readings call it.
    name: str
    #: None if the register lacks it.
    instrument: Instrument | None = None
    #: The days of use by scope and table; None where they are not known.
    tables: dict[tuple[str, Table], list[Span] | None] = field(default_factory=dict)

    def in_calibration(self) -> bool:
        return not any(calibration.doubt(self.name, self.instrument, spans) for spans in self.tables.values())

    def periods(self) -> list[Calibration]:
        """The calibration periods in which it was used, or failing any, the last one before."""
        spans = [span for spans in self.tables.values() for span in spans or ()]
        periods = self.instrument.calibrations if self.instrument else []
        during = [p for p in periods if any(p.start <= last and first <= p.end for first, last in spans)]
        return during or [p for p in periods if spans and p.end < min(spans)[0]][-1:]


def _registered(conn: Connection | None, ids: Collection[str]) -> dict[str, Instrument]:
    return {each.id: each for each in register(conn, list(ids))} if conn and ids else {}


def uses(
    conn: Connection | None, layout: Layout, readings: Mapping[str, str], conflicts: Collection[str] = ()
) -> list[Use]:
    """Without a connection there is no register, and only the names are known."""
    used = calibration.named(layout, readings, conflicts)
    known = _registered(conn, used)
    return [Use(id, name, known.get(id), tables) for id, (name, tables) in used.items()]


def holds(
    conn: Connection, layout: Layout, readings: Mapping[str, str], conflicts: Collection[str] = ()
) -> tuple[Hold, ...]:
    used = calibration.named(layout, readings, conflicts)
    return calibration.holds(used, _registered(conn, used))
