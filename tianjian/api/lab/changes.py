"""Changing the lab: one change at a time, and each on record.

A calibration period or an assumption decides verdicts, so an auditor must see who altered it and when.
"""

import json
from collections.abc import Mapping
from datetime import UTC, datetime
from typing import Any, Literal

from pydantic import BaseModel
from sqlalchemy import Connection, func, insert, select, text, update
from sqlmodel import col

from tianjian.api.accounts.users import display_names
from tianjian.api.lab.tables import LabChangeRow, LabRow

Subject = Literal["profile", "logo", "mark", "instrument", "seal", "certificate", "font", "method", "numbers"]


class ChangedMember(BaseModel):
    key: str
    before: Any
    after: Any


class LabChange(BaseModel):
    position: int
    at: datetime
    actor: str
    actor_name: str
    subject: Subject
    name: str
    members: list[ChangedMember]


def lock(conn: Connection) -> None:
    """Keeps other transactions from changing the lab, or issuing a report, until this one ends."""
    conn.execute(text("INSERT INTO lab (id, revision, profile) VALUES (1, 0, '{}') ON CONFLICT DO NOTHING"))
    conn.execute(select(col(LabRow.id)).with_for_update())


def revision(conn: Connection) -> int:
    """Changes with everything in the lab that can alter an evaluation, or make a review lapse."""
    return conn.scalar(select(col(LabRow.revision))) or 0


def revise(conn: Connection) -> None:
    conn.execute(update(LabRow).values(revision=col(LabRow.revision) + 1))


def note(
    conn: Connection,
    actor: str,
    subject: Subject,
    before: Mapping[str, object],
    after: Mapping[str, object],
    name: str = "",
) -> None:
    """Records the members that differ, if any do. The caller holds the lock."""
    members = [
        {"key": key, "before": before.get(key), "after": value}
        for key, value in after.items()
        if (before.get(key) or value) and before.get(key) != value
    ]
    if members:
        conn.execute(
            insert(LabChangeRow).values(
                position=(conn.scalar(select(func.max(LabChangeRow.position))) or 0) + 1,
                at=datetime.now(UTC).isoformat(timespec="seconds"),
                actor=actor,
                subject=subject,
                name=name,
                members=json.dumps(members, ensure_ascii=False),
            )
        )


def history(conn: Connection, before: int | None, limit: int) -> list[LabChange]:
    """The newest first."""
    query = select(LabChangeRow).order_by(col(LabChangeRow.position).desc()).limit(limit)
    if before is not None:
        query = query.where(col(LabChangeRow.position) < before)
    rows = conn.execute(query).mappings().all()
    names = display_names(conn, {row["actor"] for row in rows})
    return [
        LabChange.model_validate(
            {**row, "actor_name": names[row["actor"]], "members": json.loads(row["members"])}
        )
        for row in rows
    ]
