"""The desk's tables. Times are ISO 8601 text in UTC; people are login names."""

from sqlalchemy import Index
from sqlmodel import Field, SQLModel


class AuditRow(SQLModel, table=True):
    """Append-only, which triggers enforce. A trial's review state is read from these rows alone."""

    __tablename__ = "audit"

    trial_id: str = Field(primary_key=True, foreign_key="trials.id")
    #: From 1, without gaps, within its trial.
    step: int = Field(primary_key=True)
    #: The head of the trial's log at the time.
    position: int
    at: str
    actor: str
    action: str
    #: An `AuditDetail` as JSON. A member that it lacks has its default.
    detail: str
    #: See `store.audit_chain`.
    hash: bytes | None = None


class AuditHeadRow(SQLModel, table=True):
    """Where a trial's trail ends, so that the removal of its last steps shows."""

    __tablename__ = "audit_heads"

    trial_id: str = Field(primary_key=True, foreign_key="trials.id")
    step: int
    hash: bytes


class ApprovalRow(SQLModel, table=True):
    """Append-only too."""

    __tablename__ = "approvals"

    trial_id: str = Field(primary_key=True, foreign_key="trials.id")
    #: The approval's step in the audit trail.
    step: int = Field(primary_key=True)
    #: A `Frozen` as zlib-compressed JSON.
    frozen: bytes


class MergeRow(SQLModel, table=True):
    __tablename__ = "merges"
    __table_args__ = (Index("merges_survivor", "survivor"),)

    absorbed: str = Field(primary_key=True, foreign_key="trials.id")
    #: Never itself absorbed: a later merge points this at the new survivor.
    survivor: str = Field(foreign_key="trials.id")
    #: How many of the absorbed trial's ops the survivor has.
    forwarded: int


class SummaryRow(SQLModel, table=True):
    """What the inbox lists. A cache: every row can be made again from the log and the audit trail."""

    __tablename__ = "summaries"
    __table_args__ = (
        Index("summaries_changed", "changed_at", "trial_id"),
        Index("summaries_state", "state", "changed_at", "trial_id", "held"),
        Index("summaries_basis", "basis"),
    )

    trial_id: str = Field(primary_key=True, foreign_key="trials.id")
    standard: str
    state: str
    product: str
    model: str
    maker: str
    client: str
    place: str
    #: The test date, or else the day on which the trial reached the server.
    date: str
    changed_at: str
    #: Everything that a search looks through, folded.
    words: str
    #: Null if the trial could not be judged.
    verdict: str | None
    report: str | None
    #: The rule version and lab revision behind the verdict. Null once they no longer matter.
    basis: str | None
    position: int
    conflicts: int
    failed: int
    undetermined: int
    #: Held ops that no lead has dealt with.
    held: int
    #: The evaluation's `basis`. Null in a summary from before there was any but the lot.
    speaks_of: str | None = None
    #: Those that nobody has confirmed.
    doubts: int | None = None


AUDIT, APPROVALS, MERGES, SUMMARIES = (
    SQLModel.metadata.tables[name] for name in ("audit", "approvals", "merges", "summaries")
)
