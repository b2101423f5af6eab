"""The hash chain over a trial's ops, which cursors rest on and `tianjian verify` checks."""

from collections.abc import Iterable, Iterator
from hashlib import sha256
from typing import NamedTuple

from sqlalchemy import Connection, select

from tianjian.sync.tables import OPS, TRIALS
from tianjian.text import Text, t

#: What an op's hash covers, in this order, after the hash before it. Stored chains depend on it.
HASHED = (
    *("id", "path", "value", "replaces", "at", "reason"),
    *("author", "device", "source", "imported_by", "received_at"),
)


class Fault(NamedTuple):
    trial_id: str
    position: int
    text: Text


def encode(fields: Iterable[str | None]) -> bytes:
    """No stored text holds NUL, so no two lists of fields give the same bytes."""
    return "\0".join(["" if field is None else "=" + field for field in fields]).encode()


def genesis(trial_id: str, standard: str) -> bytes:
    return sha256(encode((trial_id, standard))).digest()


def link(before: bytes, fields: Iterable[str | None]) -> bytes:
    return sha256(before + encode(fields)).digest()


def check(conn: Connection) -> Iterator[Fault]:
    """The first fault of each trial whose log is not as it was written."""
    heads = conn.execute(select(*TRIALS.c["id", "standard", "position", "hash"]).order_by(TRIALS.c.id)).all()
    for id, standard, head, head_hash in heads:
        if fault := _first_fault(conn, id, genesis(id, standard), head, head_hash):
            yield fault
    for id in conn.scalars(select(OPS.c.trial_id).except_(select(TRIALS.c.id))).all():
        yield Fault(id, 0, t("试验已被删除，但它的记录还在", "the trial was removed, but its ops remain"))


def _first_fault(conn: Connection, id: str, hash: bytes, head: int, head_hash: bytes) -> Fault | None:
    query = select(*OPS.c["position", "hash", *HASHED]).where(OPS.c.trial_id == id).order_by(OPS.c.position)
    n = 0
    for position, stored, *fields in conn.execute(query).all():
        if position != n + 1:
            return _removed(id, n + 1)
        n, hash = position, link(hash, fields)
        if hash != stored:
            return Fault(id, n, t(f"第 {n} 条记录（{fields[1]}）被改动", f"op {n} ({fields[1]}) was altered"))
    if n < head:
        return _removed(id, n + 1)
    if (n, hash) != (head, head_hash):
        return Fault(id, n, t("记录链与试验的链头不符", "the log does not end at the trial's head"))
    return None


def _removed(id: str, n: int) -> Fault:
    return Fault(id, n, t(f"第 {n} 条记录被删除", f"op {n} was removed"))
