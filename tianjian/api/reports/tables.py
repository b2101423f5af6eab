"""Issued reports. Rows are only ever added: a report is superseded when a later one cites it."""

from sqlalchemy import UniqueConstraint
from sqlmodel import Field, SQLModel


class ReportRow(SQLModel, table=True):
    __tablename__ = "reports"
    __table_args__ = (UniqueConstraint("year", "serial"), UniqueConstraint("trial_id", "edition"))

    number: str = Field(primary_key=True)
    year: int
    serial: int
    trial_id: str
    #: 1 for the original, 2 for its first amendment.
    edition: int
    #: The unguessable part of the verification page's address.
    token: str = Field(unique=True)
    #: ISO 8601 in the lab's time zone, so that its date is the one printed.
    issued_at: str
    approved_by: str
    #: The lab's name as printed.
    lab: str
    #: Why it amends the edition before.
    reason: str | None
    report_sha256: str
    record_sha256: str


class DocumentRow(SQLModel, table=True):
    """Kept apart from `reports`, so that listing those never reads a PDF."""

    __tablename__ = "report_documents"

    sha256: str = Field(primary_key=True)
    pdf: bytes


class WithdrawalRow(SQLModel, table=True):
    __tablename__ = "withdrawals"

    number: str = Field(primary_key=True, foreign_key="reports.number")
    #: ISO 8601 in the lab's time zone.
    at: str
    by: str
    reason: str


class ContentRow(SQLModel, table=True):
    """What an issued document was typeset from, so that its Word copy says the same whatever changes."""

    __tablename__ = "report_contents"

    number: str = Field(primary_key=True)
    kind: str = Field(primary_key=True)
    packed: bytes
