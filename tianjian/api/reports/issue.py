"""Numbering, printing and storing a report, within the transaction that approves its trial."""

import secrets
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import datetime
from hashlib import sha256

from sqlalchemy import Connection, func, insert, select
from sqlmodel import col

from tianjian.api.lab import changes
from tianjian.api.lab.profile import profile
from tianjian.api.reports.archive import IssuedReport, reports_of, verify_path
from tianjian.api.reports.case import Amendment, Case, Issue
from tianjian.api.reports.differences import differences
from tianjian.api.reports.gather import gather
from tianjian.api.reports.record import raw_record
from tianjian.api.reports.report import inspection_report
from tianjian.api.reports.tables import DocumentRow, ReportRow
from tianjian.api.review.dossier import Dossier
from tianjian.api.review.frozen import thaw
from tianjian.errors import Unreadable, WrongState
from tianjian.text import t


def _amendment(
    conn: Connection, dossier: Dossier, case: Case, old: IssuedReport, reason: str | None
) -> Amendment:
    if not (reason and reason.strip()):
        raise Unreadable("no_reason", t("更改报告须写明原因。", "An amendment must give its reason."))
    approval = next(e for e in dossier.trail if e.action == "approved" and e.detail.subject == old.number)
    frozen = thaw(conn, dossier.id, approval.step)
    before = replace(case, readings=frozen["readings"], evaluation=frozen["evaluation"])
    return Amendment(old.number, old.issued_at[:10], reason, list(differences(before, case)))


def _keep(conn: Connection, pdf: bytes) -> str:
    digest = sha256(pdf).hexdigest()
    conn.execute(insert(DocumentRow).values(sha256=digest, pdf=pdf))
    return digest


def issue(conn: Connection, dossier: Dossier, *, base_url: str, reason: str | None = None) -> IssuedReport:
    """`dossier` is as it stands once approved. If the trial has a report already, this one amends it.

    The number is the year's highest plus one, taken under the lab's lock. So two approvals cannot share one,
    and one that is rolled back leaves no gap.
    """
    assert dossier.approved
    changes.lock(conn)
    lab = profile(conn)
    if not lab.name:
        raise WrongState(
            "lab_unnamed",
            t(
                "报告上必须有机构名称。请管理员先在“实验室与仪器”中填写。",
                'A report must name the lab. An admin sets the name under "Lab".',
            ),
        )
    at = datetime.fromisoformat(dossier.approved.at).astimezone(lab.zone)
    serial = 1 + (conn.scalar(select(func.max(ReportRow.serial)).where(col(ReportRow.year) == at.year)) or 0)
    number, token = f"{lab.report_prefix}-{at.year}-{serial:04}".removeprefix("-"), secrets.token_hex(16)
    earlier = reports_of(conn, dossier.id)
    case = gather(conn, dossier)
    amends = _amendment(conn, dossier, case, earlier[-1], reason) if earlier else None
    case = replace(case, made=at, issue=Issue(number, base_url + verify_path(token), amends))
    # Side by side, because other writers wait for this transaction.
    with ThreadPoolExecutor() as pool:
        report, record = pool.map(lambda document: document(case), (inspection_report, raw_record))
    conn.execute(
        insert(ReportRow).values(
            number=number,
            year=at.year,
            serial=serial,
            trial_id=dossier.id,
            edition=len(earlier) + 1,
            token=token,
            issued_at=at.isoformat(timespec="seconds"),
            approved_by=dossier.approved.by,
            lab=lab.name,
            reason=amends and amends.reason,
            report_sha256=_keep(conn, report),
            record_sha256=_keep(conn, record),
        )
    )
    return reports_of(conn, dossier.id)[-1]
