"""Each trial's append-only log of ops.

Positions are given out under the trial's lock, which is held until the commit. So whoever sees position n
sees all before it, whichever process wrote them, and a cursor can miss nothing.
"""

from collections.abc import Collection, Iterable, Sequence
from typing import Any, NamedTuple

from sqlalchemy import Connection, Executable, bindparam, select

from tianjian.sync import chain, trials
from tianjian.sync.merge import Merged, merge
from tianjian.sync.ops import LoggedOp, Op, Origin, Rejection, now
from tianjian.sync.tables import OPS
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
_BY_ID = "SELECT id, path, value, replaces, at, reason FROM ops WHERE trial_id = {} AND id IN ({})"


class Appended(NamedTuple):
    #: Ids of the ops that are in the log now, repeats included.
    accepted: list[str]
    rejected: list[Rejection]
    #: How many were new. They end the log.
    added: int
    #: The position of the log's last op.
    head: int


def append(conn: Connection, trial_id: str, ops: Sequence[Op], origin: Origin | Sequence[Origin]) -> Appended:
    """Adds ops from `read_op` or `new_op`, with one origin for all or one for each. Locks the trial."""
    trial = trials.lock(conn, trial_id)
    origins = [origin] * len(ops) if isinstance(origin, Origin) else origin
    known = {op.id: op for op in _having(conn, trial.id, [op.id for op in ops])} if trial.position else {}
    accepted, rejected, rows = [], [], []
    position, hash, received_at = trial.position, trial.hash, now()
    for op, source in zip(ops, origins, strict=True):
        if op.id not in known:
            known[op.id] = op
            fields = (op.id, op.path, op.value, " ".join(op.replaces), op.at, op.reason, *source, received_at)
            position, hash = position + 1, chain.link(hash, fields)
            rows.append((trial.id, position, hash, *fields))
        elif _content(known[op.id]) != _content(op):
            rejected.append(Rejection(op.id, "id_taken", _ID_TAKEN))
            continue
        accepted.append(op.id)
    if rows:
        conn.exec_driver_sql(_INSERT.format(_marks(conn, len(rows[0]))), rows)
        trials.restamp(conn, trial, position=position, hash=hash, changed_at=received_at, fresh=True)
    return Appended(accepted, rejected, len(rows), position)


def read(conn: Connection, trial_id: str, *, after: int = 0, upto: int | None = None) -> list[LoggedOp]:
    """The ops at positions above `after`, up to and including `upto`."""
    bounds = {"trial": trial_id, "after": after, "upto": 2**31 - 1 if upto is None else upto}
    return _logged(conn, _BETWEEN, bounds)


def state(conn: Connection, trial_id: str, *, upto: int | None = None) -> Merged[LoggedOp]:
    return merge(read(conn, trial_id, upto=upto))


def readings_at(conn: Connection, trial_id: str, paths: Collection[str]) -> dict[str, str]:
    return merge(_logged(conn, _ALL.where(OPS.c.path.in_(paths)), {"trial": trial_id})).readings


def hash_at(conn: Connection, trial: trials.Trial, position: int) -> bytes | None:
    if position == trial.position:
        return trial.hash
    if position == 0:
        return chain.genesis(trial.id, trial.standard)
    return conn.scalar(_HASH, {"trial": trial.id, "at": position})


def _content(op: Op) -> tuple[object, ...]:
    """What makes an op the same op. Its time is left out, since clocks decide nothing."""
    return op.path, op.value, set(op.replaces), op.reason


def _having(conn: Connection, trial_id: str, ids: list[str]) -> Iterable[Op]:
    for start in range(0, len(ids), _IDS_PER_QUERY):
        some = ids[start : start + _IDS_PER_QUERY]
        query = _BY_ID.format(_marks(conn, 1), _marks(conn, len(some)))
        for id, path, value, replaces, at, reason in conn.exec_driver_sql(query, (trial_id, *some)).all():
            yield Op(id, path, value, tuple(replaces.split()), at, reason)


def _marks(conn: Connection, count: int) -> str:
    return ",".join(["?" if conn.dialect.paramstyle == "qmark" else "%s"] * count)


def _logged(conn: Connection, query: Executable, parameters: dict[str, Any]) -> list[LoggedOp]:
    return [
        LoggedOp(id, path, value, tuple(replaces.split()), *rest)
        for id, path, value, replaces, *rest in conn.execute(query, parameters).all()
    ]
