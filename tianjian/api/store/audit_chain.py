"""The hash chain over a trial's audit trail and what its approvals froze, which `tianjian verify` checks."""

from collections.abc import Iterator
from hashlib import sha256

from sqlalchemy import Connection, LargeBinary, column, select, table

from tianjian.sync import chain
from tianjian.text import Text, t

#: What a step's hash covers, in this order, after the hash before it. Stored chains depend on it.
HASHED = ("trial_id", "step", "position", "at", "actor", "action", "detail")

# Declared here by name, because a migration chains the steps that earlier versions wrote.
_AUDIT = table("audit", *map(column, HASHED), column("hash", LargeBinary))
_HEADS = table("audit_heads", column("trial_id"), column("step"), column("hash", LargeBinary))
_APPROVALS = table("approvals", column("trial_id"), column("step"), column("frozen", LargeBinary))


def _link(conn: Connection, before: bytes, step: dict[str, object]) -> bytes:
    frozen = None
    if step["action"] == "approved":
        own = (_APPROVALS.c.trial_id == step["trial_id"], _APPROVALS.c.step == step["step"])
        frozen = conn.scalar(select(_APPROVALS.c.frozen).where(*own))
    digest = sha256(frozen).hexdigest() if isinstance(frozen, bytes) else None
    return chain.link(before, [*(str(step[name]) for name in HASHED), digest])


def _head(conn: Connection, trial_id: object) -> tuple[int, bytes]:
    row = conn.execute(select(_HEADS.c.step, _HEADS.c.hash).where(_HEADS.c.trial_id == trial_id)).first()
    return (row.step, row.hash) if row else (0, b"")


def _steps(conn: Connection, trial_id: str) -> list[dict[str, object]]:
    query = select(_AUDIT).where(_AUDIT.c.trial_id == trial_id).order_by(_AUDIT.c.step)
    return [dict(row) for row in conn.execute(query).mappings()]


def extend(conn: Connection, step: dict[str, object]) -> bytes:
    """Moves the trial's head on to a step, and returns the step's hash. An approval is frozen first."""
    last, before = _head(conn, step["trial_id"])
    hash = _link(conn, before, step)
    head = {"trial_id": step["trial_id"], "step": step["step"], "hash": hash}
    conn.execute(
        _HEADS.update().where(_HEADS.c.trial_id == step["trial_id"]) if last else _HEADS.insert(), head
    )
    return hash


def chain_all(conn: Connection) -> None:
    """For a store whose steps have no hashes yet."""
    for trial_id in conn.scalars(select(_AUDIT.c.trial_id).distinct()).all():
        for step in _steps(conn, trial_id):
            own = (_AUDIT.c.trial_id == trial_id, _AUDIT.c.step == step["step"])
            conn.execute(_AUDIT.update().where(*own).values(hash=extend(conn, step)))


def faults(conn: Connection) -> Iterator[tuple[str, Text]]:
    """The first fault of each trail that is not as it was written, with its trial's id."""
    for trial_id in sorted(conn.scalars(select(_AUDIT.c.trial_id).union(select(_HEADS.c.trial_id)))):
        if fault := _first_fault(conn, trial_id):
            yield trial_id, fault


def _first_fault(conn: Connection, trial_id: str) -> Text | None:
    n, hash = 0, b""
    for step in _steps(conn, trial_id):
        if step["step"] != n + 1:
            return _removed(n + 1)
        n, hash = n + 1, _link(conn, hash, step)
        if hash != step["hash"]:
            action = step["action"]
            return t(f"审核经过的第 {n} 步（{action}）被改动", f"audit step {n} ({action}) was altered")
    head = _head(conn, trial_id)
    if n < head[0]:
        return _removed(n + 1)
    return (
        None if (n, hash) == head else t("审核经过与其链头不符", "the audit trail does not end at its head")
    )


def _removed(n: int) -> Text:
    return t(f"审核经过的第 {n} 步被删除", f"audit step {n} was removed")
