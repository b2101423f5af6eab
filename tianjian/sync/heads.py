"""What tells a device, in one small exchange, which of a person's trials have changed."""

from sqlalchemy import Connection, bindparam, func, select

from tianjian.sync.tables import MEMBERS, TRIALS

_MINE = (MEMBERS.c.person == bindparam("person"), MEMBERS.c.open == bindparam("open"))
_TAG = select(func.count(), func.coalesce(func.sum(MEMBERS.c.stamp), 0)).where(*_MINE)
_HEADS = select(MEMBERS.c.trial_id, TRIALS.c.standard, MEMBERS.c.stamp).join(TRIALS).where(*_MINE)


def tag(conn: Connection, person: str, *, open: bool) -> str:
    """Changes with any of the person's open, or closed, trials; also when a restore takes one back."""
    count, total = conn.execute(_TAG, {"person": person, "open": open}).one()
    return f"{count}.{total}"


def heads(conn: Connection, person: str, *, open: bool) -> dict[str, tuple[str, int]]:
    """The standard and the stamp of each."""
    rows = conn.execute(_HEADS, {"person": person, "open": open})
    return {id: (standard, stamp) for id, standard, stamp in rows}
