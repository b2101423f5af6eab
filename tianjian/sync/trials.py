"""A trial's row: its lock, its head, its members and what phones are told about it."""

import json
import secrets
from collections.abc import Collection
from typing import NamedTuple

from sqlalchemy import Connection, bindparam, select

from tianjian.errors import NotFound, Unreadable, WrongState
from tianjian.sync import chain
from tianjian.sync.ops import echo, now, read_id
from tianjian.sync.tables import MEMBERS, TRIALS, insert_if_absent
from tianjian.text import t


class Trial(NamedTuple):
    id: str
    standard: str
    created_by: str
    created_at: str
    changed_at: str
    #: The number of ops in its log.
    position: int
    hash: bytes
    open: bool
    #: JSON text.
    board: str | None
    stamp: int


_ALL = select(*(TRIALS.c[name] for name in Trial._fields))
_ONE = _ALL.where(TRIALS.c.id == bindparam("trial"))
_LOCKED = _ONE.with_for_update(key_share=True)
_AMONG = _ALL.where(TRIALS.c.id.in_(bindparam("trials", expanding=True)))
_JOINED = _AMONG.join(MEMBERS).where(MEMBERS.c.person == bindparam("person"))
_UPDATE = TRIALS.update().where(TRIALS.c.id == bindparam("trial"))
_UPDATE_MEMBERS = MEMBERS.update().where(MEMBERS.c.trial_id == bindparam("trial"))


def find(conn: Connection, trial_id: str, *, locked: bool = False) -> Trial | None:
    id = read_id(trial_id)
    row = conn.execute(_LOCKED if locked else _ONE, {"trial": id}).first() if id else None
    return Trial(*row) if row else None


def find_all(conn: Connection, trial_ids: Collection[str]) -> dict[str, Trial]:
    return {row.id: Trial(*row) for row in conn.execute(_AMONG, {"trials": list(trial_ids)})}


def get(conn: Connection, trial_id: str, *, locked: bool = False) -> Trial:
    if trial := find(conn, trial_id, locked=locked):
        return trial
    id = echo(trial_id)
    raise NotFound("unknown_trial", t(f"没有编号为 {id} 的试验。", f"There is no trial {id}."))


def lock(conn: Connection, trial_id: str) -> Trial:
    """Keeps every other writer off this trial until the transaction ends. Lock several in order of id."""
    return get(conn, trial_id, locked=True)


def checked_id(raw: object) -> str:
    if id := read_id(raw):
        return id
    raise Unreadable(
        "bad_trial_id",
        t(f"试验编号 {echo(raw)!r} 不是 UUID。", f"The trial id {echo(raw)!r} is not a UUID."),
    )


def ensure(conn: Connection, trial_id: str, standard: str, by: str) -> Trial:
    """Locks the trial, making it first if it is new. The caller checks that `standard` is a known one."""
    id = checked_id(trial_id)
    trial = find(conn, id, locked=True)
    if trial is None:
        new = Trial(id, standard, by, now(), now(), 0, chain.genesis(id, standard), True, None, _stamp())
        insert_if_absent(conn, TRIALS, {**new._asdict(), "fresh": True})
        trial = lock(conn, id)
    if trial.standard != standard:
        raise WrongState(
            "other_standard",
            t(
                f"试验 {id} 依据的标准是 {trial.standard}，不是 {echo(standard)}。",
                f"Trial {id} is under the standard {trial.standard}, not {echo(standard)}.",
            ),
        )
    return trial


def restamp(conn: Connection, trial: Trial, **changes: object) -> None:
    """Changes a locked trial's row, and lets its members' devices know at their next sync."""
    mark = {"trial": trial.id, "open": trial.open, "stamp": _stamp()}
    conn.execute(_UPDATE, mark | changes)
    conn.execute(_UPDATE_MEMBERS, mark)


def publish(conn: Connection, trial_id: str, *, open: bool, board: object) -> None:
    """Sets whether testers may join the trial, and the JSON that phones show about it."""
    trial = lock(conn, trial_id)
    text = None if board is None else json.dumps(board, sort_keys=True)
    if (trial.open, trial.board) != (open, text):
        restamp(conn, trial._replace(open=open), board=text)


def mark_seen(conn: Connection, trial_id: str, position: int) -> None:
    """Clears the trial's `fresh` flag, unless its log has grown beyond `position`."""
    conn.execute(_UPDATE.where(TRIALS.c.position == position), {"trial": trial_id, "fresh": False})


def add_member(conn: Connection, trial_id: str, person: str) -> None:
    """From now on the person's devices carry the trial, if it is open."""
    trial = lock(conn, trial_id)
    row = {"trial_id": trial.id, "person": person, "open": trial.open, "stamp": trial.stamp}
    insert_if_absent(conn, MEMBERS, row)


def members(conn: Connection, trial_id: str) -> list[str]:
    return sorted(conn.scalars(select(MEMBERS.c.person).where(MEMBERS.c.trial_id == trial_id)))


def joined(conn: Connection, person: str, trial_ids: Collection[str]) -> dict[str, Trial]:
    """Those of the trials that the person is a member of."""
    rows = conn.execute(_JOINED, {"trials": list(trial_ids), "person": person})
    return {row.id: Trial(*row) for row in rows}


def _stamp() -> int:
    # Random, because a counter would repeat itself after a restore. Small enough to sum by the million.
    return secrets.randbits(40)
