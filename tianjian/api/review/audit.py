"""A trial's audit trail: every step that people took with it, other than recording readings."""

from typing import Literal

from pydantic import BaseModel, ConfigDict, Field
from sqlalchemy import Connection, bindparam, func, select

from tianjian.api.review.tables import AUDIT
from tianjian.api.store import audit_chain
from tianjian.sync import trials
from tianjian.sync.ops import now
from tianjian.text import Text

Action = Literal[
    "submitted",
    "returned",
    "reviewed",
    "approved",
    "amendment_opened",
    "amendment_dropped",
    "held_noted",
    "deviation_accepted",
    "deviation_withdrawn",
    "settled",
    "assigned",
    "imported",
    "absorbed",
    "merged",
    "cancelled",
    "restored",
    "withdrawn",
    "corrected",
    "waived",
    "waiver_removed",
    "retest_begun",
    "retest_of",
]

_TRAIL = select(AUDIT).where(AUDIT.c.trial_id == bindparam("trial")).order_by(AUDIT.c.step)


class Comment(BaseModel):
    """What a lead asks of the testers: about a cell, an item, or the whole trial."""

    model_config = ConfigDict(json_schema_serialization_defaults_required=True)

    text: str
    about: Text | None = Field(default=None, description="The cell or item in words")
    path: str | None = Field(default=None, description="The cell; for an item, a cell that it reads")
    item: str | None = None
    machine: str | None = None


class AuditDetail(BaseModel):
    model_config = ConfigDict(json_schema_serialization_defaults_required=True)

    reason: str | None = None
    comments: list[Comment] = []
    subject: str | None = Field(
        default=None,
        description="By action: a problem's id, a report number, a login name, a trial id, a file name",
    )
    about: Text | None = Field(default=None, description="The subject in words")
    paths: list[str] = []
    outcome: str | None = Field(default=None, description="A digest of the judgement that was reviewed")
    unmarked: bool = Field(default=False, description="The approver left the accreditation mark off")
    code: str | None = Field(default=None, description="That of the problem which was accepted")


class AuditEntry(BaseModel):
    step: int
    position: int = Field(description="The head of the trial's log at the time")
    at: str
    actor: str
    action: Action
    detail: AuditDetail


def trail(conn: Connection, trial_id: str) -> list[AuditEntry]:
    return [
        AuditEntry.model_validate({**row, "detail": AuditDetail.model_validate_json(row["detail"])})
        for row in conn.execute(_TRAIL, {"trial": trial_id}).mappings()
    ]


def last_step(conn: Connection, trial_id: str) -> int:
    return conn.scalar(select(func.max(AUDIT.c.step)).where(AUDIT.c.trial_id == trial_id)) or 0


def record(
    conn: Connection,
    trial_id: str,
    actor: str,
    action: Action,
    detail: AuditDetail | None = None,
    at: str | None = None,
) -> int:
    """Adds a step in the transaction of the write that it describes, and returns its number."""
    trial = trials.lock(conn, trial_id)
    step = last_step(conn, trial.id) + 1
    row: dict[str, object] = {
        "trial_id": trial.id,
        "step": step,
        "position": trial.position,
        "at": at or now(),
        "actor": actor,
        "action": action,
        "detail": (detail or AuditDetail()).model_dump_json(exclude_defaults=True),
    }
    conn.execute(AUDIT.insert(), row | {"hash": audit_chain.extend(conn, row)})
    return step
