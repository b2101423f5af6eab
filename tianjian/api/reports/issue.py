"""Numbering, printing and storing a report, within the transaction that approves its trial."""

import secrets
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import datetime
from hashlib import sha256
from pathlib import Path

from sqlalchemy import Connection, insert

from tianjian.api.lab import certificate, changes, fonts
from tianjian.api.lab.emblems import bears_mark
from tianjian.api.lab.profile import profile
from tianjian.api.reports.archive import IssuedReport, Kind, reports_of, verify_path
from tianjian.api.reports.case import Amendment, Case, Issue
from tianjian.api.reports.differences import differences
from tianjian.api.reports.gather import gather, picture
from tianjian.api.reports.numbering import next_number
from tianjian.api.reports.pdf.signing import signed
from tianjian.api.reports.pdf.typeset import Press, pack, typeset
from tianjian.api.reports.readiness import hindrances
from tianjian.api.reports.record import raw_record
from tianjian.api.reports.report import inspection_report
from tianjian.api.reports.subject import Subject
from tianjian.api.reports.tables import ContentRow, DocumentRow, ReportRow
from tianjian.api.store.carried import is_carried
from tianjian.errors import Unreadable
from tianjian.text import Language, t

DOCUMENTS: dict[Kind, Callable[[Case, Language, Press], bytes]] = {
    "report": inspection_report,
    "record": raw_record,
}


def _amendment(
    conn: Connection, dossier: Subject, case: Case, old: IssuedReport, reason: str | None
) -> Amendment:
    if reason is None and is_carried(conn, old.number):
        reason = "数据库从备份恢复后重新批准"
    if not (reason and reason.strip()):
        raise Unreadable("no_reason", t("更改报告须写明原因。", "An amendment must give its reason."))
    was = dossier.as_issued(conn, old.number)
    changed = list(differences(replace(case, readings=was[0], evaluation=was[1]), case)) if was else []
    withdrawn_on = old.withdrawn.at[:10] if old.withdrawn else None
    return Amendment(old.number, old.issued_at[:10], reason, changed, bool(was), withdrawn_on)


def _keep(conn: Connection, pdf: bytes) -> str:
    digest = sha256(pdf).hexdigest()
    conn.execute(insert(DocumentRow).values(sha256=digest, pdf=pdf))
    return digest


def issue(
    conn: Connection,
    dossier: Subject,
    *,
    base_url: str,
    reason: str | None = None,
    mark: bool = True,
    data: Path | None = None,
) -> IssuedReport:
    """`dossier` is as it stands once approved. If the trial has a report already, this one amends it.

    Without `mark` it bears no accreditation mark, whatever the lab's settings say. `data` is the server's
    data folder, which holds the signing key. The number is taken under the lab's lock. So two approvals
    cannot share one, and one that is rolled back leaves no gap.
    """
    assert dossier.approved
    changes.lock(conn)
    for hindrance in hindrances(conn, data):
        raise hindrance
    lab = profile(conn)
    at = datetime.fromisoformat(dossier.approved.at).astimezone(lab.zone)
    (number, serial), token = next_number(conn, lab, at.date()), secrets.token_hex(16)
    earlier = reports_of(conn, dossier.id)
    case = gather(conn, dossier)
    amends = _amendment(conn, dossier, case, earlier[-1], reason) if earlier else None
    key, added_fonts = certificate.credential(conn, data), fonts.files(conn)
    case = replace(
        case,
        made=at,
        issue=Issue(number, base_url + verify_path(token), amends),
        mark=picture(conn, "mark") if mark and bears_mark(conn, case.layout) else None,
        # Anyone can copy a picture of a seal. It means something only under a signature.
        seal=picture(conn, "seal") if key else None,
        signed=bool(key),
    )
    contents: dict[str, bytes] = {}

    def printed(kind: Kind) -> bytes:
        def press(blocks: object, files: Mapping[str, bytes], made: datetime) -> bytes:
            contents[kind] = pack(blocks, files)
            return typeset(blocks, files, made, added_fonts)

        pdf = DOCUMENTS[kind](case, "zh", press)
        return signed(pdf, key, f"批准 {number}") if key else pdf

    # Side by side, because other writers wait for this transaction.
    with ThreadPoolExecutor() as pool:
        report, record = pool.map(printed, DOCUMENTS)
    conn.execute(
        insert(ContentRow), [{"number": number, "kind": k, "packed": x} for k, x in contents.items()]
    )
    conn.execute(
        insert(ReportRow).values(
            number=number,
            year=at.year,
            serial=serial,
            trial_id=dossier.id,
            edition=earlier[-1].edition + 1 if earlier else 1,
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
