"""After a restore that could not tell which reports were issued since the backup, a lead says so."""

from datetime import UTC, datetime

from sqlalchemy import Connection, select

from tianjian.api.store.tables import LAST_NUMBERS

_ASKING = LAST_NUMBERS.c.stated_by.is_(None)


def _now() -> str:
    return datetime.now(UTC).isoformat(timespec="microseconds")


def doubted(conn: Connection) -> str | None:
    """The time of the restore, until a lead has stated the last number. No report is issued meanwhile."""
    return conn.scalar(select(LAST_NUMBERS.c.at).where(_ASKING))


def set_doubt(conn: Connection, *, in_doubt: bool) -> None:
    conn.execute(LAST_NUMBERS.delete().where(_ASKING))
    if in_doubt:
        conn.execute(LAST_NUMBERS.insert().values(at=_now()))


def state(conn: Connection, year: int, serial: int, by: str) -> None:
    """Serial 0 says that none was used in that year."""
    set_doubt(conn, in_doubt=False)
    conn.execute(LAST_NUMBERS.insert().values(at=_now(), year=year, serial=serial, stated_by=by))


def stated(conn: Connection) -> list[tuple[int, int]]:
    """Years and their last serials. A later statement about a year corrects an earlier one."""
    rows = conn.execute(select(LAST_NUMBERS).where(~_ASKING).order_by(LAST_NUMBERS.c.at))
    return sorted({row.year: row.serial for row in rows}.items())
