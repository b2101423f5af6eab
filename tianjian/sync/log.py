"""Each trial's append-only log of ops.

Positions are given out under the trial's lock, which is held until the commit. So whoever sees position n
sees all before it, whichever process wrote them, and a cursor can miss nothing.

An id appears a second time only where a better copy of the op came later; `copies.count` sorts those out.
"""

from collections.abc import Collection, Iterable, Sequence
from typing import Any, NamedTuple

from sqlalchemy import Connection, Executable, bindparam, select

from tianjian.sync import chain, copies, trials
from tianjian.sync.merge import Merged, merge
from tianjian.sync.ops import LoggedOp, Op, Origin, Rejection, now
from tianjian.sync.tables import BETTER_COPIES, OPS
from tianjian.text import t

_ID_TAKEN = t("已有一条编号相同而内容不同的记录。", "Another op has the same id and other content.")
_IDS_PER_QUERY = 5_000

_ALL = select(*(OPS.c[name] for name in LoggedOp._fields)).where(OPS.c.trial_id == bindparam("trial"))
_BETWEEN = _ALL.where(OPS.c.position > bindparam("after"), OPS.c.position <= bindparam("upto")).order_by(
    OPS.c.position
)
_HASH = select(OPS.c.hash).where(OPS.c.trial_id == bindparam("trial"), OPS.c.position == bindparam("at"))
# These two go to the driver as they are: binding 1,000 ops through SQLAlchemy takes as long as storing them.
_INSERT = f"INSERT INTO ops (trial_id, position, hash, {', '.join(chain.HASHED)}) VALUES ({{}})"
_BY_ID = f"SELECT {', '.join(LoggedOp._fields)} FROM ops WHERE trial_id = {{}} AND id IN ({{}})"
_BETTER = (
    select(*BETTER_COPIES.c["id", "position"])
    .where(BETTER_COPIES.c.trial_id == bindparam("trial"), BETTER_COPIES.c.position >= bindparam("first"))
    .order_by(BETTER_COPIES.c.position)
)


class Appended(NamedTuple):
    #: Ids of the ops that are in the log now, repeats included.
    accepted: list[str]
    rejected: list[Rejection]
    #: How many were new, or better copies. They end the log.
    added: int
    #: The position of the log's last op.
    head: int


def append(conn: Connection, trial_id: str, ops: Sequence[Op], origin: Origin | Sequence[Origin]) -> Appended:
    """Adds ops from `read_op` or `new_op`, with one origin for all or one for each. Locks the trial."""
    trial = trials.lock(conn, trial_id)
    origins = [origin] * len(ops) if isinstance(origin, Origin) else origin
    having = _having(conn, trial.id, [op.id for op in ops]) if trial.position else []
    known = {op.id: (op.op, op.origin) for op in sorted(having, key=lambda op: op.position)}
    accepted, rejected, rows, better = [], [], [], []
    position, hash, received_at = trial.position, trial.hash, now()
    for op, source in zip(ops, origins, strict=True):
        held = known.get(op.id)
        if held is None or copies.outranks(op, source, *held):
            known[op.id] = op, source
            fields = (op.id, op.path, op.value, " ".join(op.replaces), op.at, op.reason, *source, received_at)
            position, hash = position + 1, chain.link(hash, fields)
            rows.append((trial.id, position, hash, *fields))
            if held:
                better.append({"trial_id": trial.id, "position": position, "id": op.id})
        elif not copies.repeats(op, source, *held):
            rejected.append(Rejection(op.id, "id_taken", _ID_TAKEN))
            continue
        accepted.append(op.id)
    if rows:
        conn.exec_driver_sql(_INSERT.format(_marks(conn, len(rows[0]))), rows)
        trials.restamp(conn, trial, position=position, hash=hash, changed_at=received_at, fresh=True)
    if better:
        conn.execute(BETTER_COPIES.insert(), better)
    return Appended(accepted, rejected, len(rows), position)


def read(conn: Connection, trial_id: str, *, after: int = 0, upto: int | None = None) -> list[LoggedOp]:
    """The ops at positions above `after`, up to and including `upto`."""
    bounds = {"trial": trial_id, "after": after, "upto": 2**31 - 1 if upto is None else upto}
    return _logged(conn, _BETWEEN, bounds)


def state(conn: Connection, trial_id: str, *, upto: int | None = None) -> Merged[LoggedOp]:
    return merge(copies.count(read(conn, trial_id, upto=upto)).ops)


def readings_at(conn: Connection, trial_id: str, paths: Collection[str]) -> dict[str, str]:
    ops = _logged(conn, _ALL.where(OPS.c.path.in_(paths)), {"trial": trial_id})
    better = better_copies(conn, trial_id)
    return merge(op for op in ops if op.position >= better.get(op.id, 0)).readings


def better_copies(conn: Connection, trial_id: str, first: int = 1) -> dict[str, int]:
    """For each op that came more than once, from position `first` on, where the copy that counts lies."""
    return dict(conn.execute(_BETTER, {"trial": trial_id, "first": first}).all())


def hash_at(conn: Connection, trial: trials.Trial, position: int) -> bytes | None:
    if position == trial.position:
        return trial.hash
    if position == 0:
        return chain.genesis(trial.id, trial.standard)
    return conn.scalar(_HASH, {"trial": trial.id, "at": position})


def _having(conn: Connection, trial_id: str, ids: list[str]) -> Iterable[LoggedOp]:
    for start in range(0, len(ids), _IDS_PER_QUERY):
        some = ids[start : start + _IDS_PER_QUERY]
        query = _BY_ID.format(_marks(conn, 1), _marks(conn, len(some)))
        yield from _as_ops(conn.exec_driver_sql(query, (trial_id, *some)).all())


def _marks(conn: Connection, count: int) -> str:
    return ",".join(["?" if conn.dialect.paramstyle == "qmark" else "%s"] * count)


def _logged(conn: Connection, query: Executable, parameters: dict[str, Any]) -> list[LoggedOp]:
    return _as_ops(conn.execute(query, parameters).all())


def _as_ops(rows: Iterable[Sequence[Any]]) -> list[LoggedOp]:
    return [
        LoggedOp(id, path, value, tuple(replaces.split()), *rest) for id, path, value, replaces, *rest in rows
    ]
