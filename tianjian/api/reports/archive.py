"""Reports that have been issued. They are served as stored, and never typeset again."""

from datetime import datetime
from hashlib import sha256
from typing import Literal

from pydantic import BaseModel, Field
from sqlalchemy import ColumnElement, Connection, insert, select
from sqlmodel import col

from tianjian.api.lab import changes
from tianjian.api.lab.profile import profile
from tianjian.api.reports.tables import ContentRow, DocumentRow, ReportRow, WithdrawalRow
from tianjian.errors import NotFound, Unavailable, Unreadable, WrongState
from tianjian.text import t

Kind = Literal["report", "record"]


class Withdrawal(BaseModel):
    at: str = Field(description="In the lab's time zone", examples=["2026-06-08T14:00:00+08:00"])
    by: str
    reason: str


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
    withdrawn: Withdrawal | None = None

    def digest(self, kind: Kind) -> str:
        return self.report_sha256 if kind == "report" else self.record_sha256


def verify_path(token: str) -> str:
    return f"/verify/{token}"


def reports_of(conn: Connection, trial_id: str) -> list[IssuedReport]:
    """The oldest first. The last is current, unless it is withdrawn."""
    query = select(ReportRow).where(col(ReportRow.trial_id) == trial_id).order_by(col(ReportRow.edition))
    rows = conn.execute(query).mappings().all()
    numbers = [None, *(row["number"] for row in rows), None]
    taken_back = select(WithdrawalRow).where(col(WithdrawalRow.number).in_(numbers[1:-1]))
    withdrawals = {row["number"]: Withdrawal(**row) for row in conn.execute(taken_back).mappings()}
    return [
        IssuedReport(
            **row,
            supersedes=numbers[n],
            superseded_by=numbers[n + 2],
            verify_path=verify_path(row["token"]),
            withdrawn=withdrawals.get(row["number"]),
        )
        for n, row in enumerate(rows)
    ]


def _find(conn: Connection, condition: ColumnElement[bool]) -> IssuedReport:
    row = conn.execute(select(col(ReportRow.trial_id), col(ReportRow.number)).where(condition)).first()
    if row is None:
        raise NotFound(
            "no_report",
            t(
                "没有这份报告。请核对地址或编号。",
                "There is no such report. Check the address or the number.",
            ),
        )
    return next(each for each in reports_of(conn, row.trial_id) if each.number == row.number)


def by_number(conn: Connection, number: str) -> IssuedReport:
    return _find(conn, col(ReportRow.number) == number)


def by_token(conn: Connection, token: str) -> IssuedReport:
    return _find(conn, col(ReportRow.token) == token)


def withdraw(conn: Connection, trial_id: str, by: str, reason: str) -> IssuedReport:
    """Voids the trial's current report for good. Its files are kept, and its number stays used."""
    changes.lock(conn)
    current = next(reversed(reports_of(conn, trial_id)), None)
    if current is None:
        raise WrongState(
            "no_report", t("该试验还没有签发过报告。", "No report of this trial has been issued.")
        )
    if current.withdrawn:
        raise WrongState(
            "withdrawn",
            t(f"报告 {current.number} 已经撤回。", f"Report {current.number} has been withdrawn already."),
        )
    if not reason.strip():
        raise Unreadable("no_reason", t("撤回报告须写明原因。", "A withdrawal must give its reason."))
    at = datetime.now(profile(conn).zone).isoformat(timespec="seconds")
    conn.execute(insert(WithdrawalRow).values(number=current.number, at=at, by=by, reason=reason.strip()))
    return by_number(conn, current.number)


def content(conn: Connection, number: str, kind: Kind) -> bytes | None:
    """What a document was typeset from. None if 0.2.0 issued it, or a restore carried it over."""
    wanted = col(ContentRow.number) == number, col(ContentRow.kind) == kind
    return conn.scalar(select(col(ContentRow.packed)).where(*wanted))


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
