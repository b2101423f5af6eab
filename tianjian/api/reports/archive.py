"""Reports that have been issued. They are served as stored, and never typeset again."""

from hashlib import sha256
from typing import Literal

from pydantic import BaseModel, Field
from sqlalchemy import ColumnElement, Connection, select
from sqlmodel import col

from tianjian.api.reports.tables import DocumentRow, ReportRow
from tianjian.errors import NotFound, Unavailable
from tianjian.text import t

Kind = Literal["report", "record"]


class IssuedReport(BaseModel):
    number: str = Field(examples=["TJ-2026-0001"])
    trial_id: str
    edition: int = Field(description="1 for the original, 2 for its first amendment")
    issued_at: str = Field(description="In the lab's time zone", examples=["2026-06-01T09:30:00+08:00"])
    approved_by: str
    lab: str
    reason: str | None = Field(description="Why it amends the edition before")
    supersedes: str | None
    superseded_by: str | None
    verify_path: str = Field(description="The public page that the report's QR code opens")
    report_sha256: str
    record_sha256: str

    def digest(self, kind: Kind) -> str:
        return self.report_sha256 if kind == "report" else self.record_sha256


def verify_path(token: str) -> str:
    return f"/verify/{token}"


def reports_of(conn: Connection, trial_id: str) -> list[IssuedReport]:
    """The oldest first. The last is current."""
    query = select(ReportRow).where(col(ReportRow.trial_id) == trial_id).order_by(col(ReportRow.edition))
    rows = conn.execute(query).mappings().all()
    numbers = [None, *(row["number"] for row in rows), None]
    return [
        IssuedReport(
            **row, supersedes=numbers[n], superseded_by=numbers[n + 2], verify_path=verify_path(row["token"])
        )
        for n, row in enumerate(rows)
    ]


def _find(conn: Connection, condition: ColumnElement[bool]) -> IssuedReport:
    row = conn.execute(select(col(ReportRow.trial_id), col(ReportRow.edition)).where(condition)).first()
    if row is None:
        raise NotFound(
            "no_report",
            t(
                "没有这份报告。请核对地址或编号。",
                "There is no such report. Check the address or the number.",
            ),
        )
    found: IssuedReport = reports_of(conn, row.trial_id)[row.edition - 1]
    return found


def by_number(conn: Connection, number: str) -> IssuedReport:
    return _find(conn, col(ReportRow.number) == number)


def by_token(conn: Connection, token: str) -> IssuedReport:
    return _find(conn, col(ReportRow.token) == token)


def stored(conn: Connection, report: IssuedReport, kind: Kind) -> bytes:
    pdf = conn.scalar(select(col(DocumentRow.pdf)).where(col(DocumentRow.sha256) == report.digest(kind)))
    if pdf is None or sha256(pdf).hexdigest() != report.digest(kind):
        raise Unavailable(
            "report_damaged",
            t(
                f"报告 {report.number} 的存档与签发时的摘要不符。请从备份恢复。",
                f"The stored report {report.number} does not match its digest. Restore it from a backup.",
            ),
        )
    return pdf
