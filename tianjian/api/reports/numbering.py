"""The next report's number. None is used twice, whatever becomes of the pattern or the store."""

from datetime import date
from typing import NamedTuple

from sqlalchemy import Connection, func, select
from sqlmodel import col

from tianjian.api.lab import changes, patterns
from tianjian.api.lab.profile import Profile, profile
from tianjian.api.reports.tables import ReportRow
from tianjian.api.store import last_numbers
from tianjian.errors import Unreadable
from tianjian.text import t


class Number(NamedTuple):
    text: str
    serial: int


def _taken(conn: Connection, text: str) -> bool:
    same = func.lower(ReportRow.number) == func.lower(text)
    return conn.scalar(select(col(ReportRow.number)).where(same)) is not None


def next_number(conn: Connection, lab: Profile, day: date) -> Number:
    """Above every serial issued, stated or passed over: in that year, or ever if numbers show no year."""
    issued = conn.execute(
        select(col(ReportRow.year), func.max(ReportRow.serial)).group_by(col(ReportRow.year))
    )
    used = [*issued, *last_numbers.stated(conn), (lab.first_serial_year, lab.first_serial - 1)]
    counted = (last for year, last in used if year == day.year or not patterns.yearly(lab.report_pattern))
    serial = max(counted, default=0) + 1
    # An earlier pattern may have spelt the same number from another year and serial.
    while _taken(conn, text := lab.number(day, serial)):
        serial += 1
    return Number(text, serial)


def state_last(conn: Connection, year: int, serial: int, actor: str) -> None:
    """A lead's word for the last serial used in a year, which ends the doubt that a restore left."""
    changes.lock(conn)
    if year > profile(conn).today().year:
        raise Unreadable("future_year", t(f"{year} 年还没有到。", f"The year {year} has not begun."))
    last_numbers.state(conn, year, serial, actor)
    changes.note(conn, actor, "numbers", {}, {"last": f"{year} / {serial}"})
