"""Review, approval, withdrawal and amendment, and what a signature covers."""

import hashlib
import json
from dataclasses import replace
from pathlib import Path

from sqlalchemy import Connection

from tianjian.api.lab import changes
from tianjian.api.lab.emblems import bears_mark
from tianjian.api.reports import archive
from tianjian.api.reports.issue import issue
from tianjian.api.review import audit
from tianjian.api.review.audit import AuditDetail, AuditEntry
from tianjian.api.review.dossier import Dossier
from tianjian.api.review.frozen import freeze
from tianjian.api.review.obstacles import Obstacle as Obstacle
from tianjian.api.review.obstacles import obstacles as obstacles
from tianjian.api.review.obstacles import particular_obstacles, refuse, signatory_obstacles
from tianjian.api.review.standing import ISSUED, OPEN, SHELVED, standing
from tianjian.api.review.steps import announce, conclude, stated, take
from tianjian.errors import WrongState
from tianjian.sync import photos
from tianjian.sync.ops import now
from tianjian.text import t


def version(conn: Connection, dossier: Dossier) -> str:
    """Changes with every op, photo, step, lab setting and rule: with all that a signature would cover."""
    facts = (
        dossier.trial.hash.hex(),
        photos.held(conn, dossier.id),
        [entry.at for entry in dossier.trail],
        [change.position for change in changes.history(conn, None, 1)],
        dossier.lab_revision,
        dossier.outcome,
    )
    return hashlib.sha256(json.dumps(facts).encode()).hexdigest()[:24]


def _check_unchanged(conn: Connection, dossier: Dossier, seen: str) -> None:
    if version(conn, dossier) != seen:
        raise WrongState(
            "changed_since",
            t(
                "打开本页之后，试验的数据、偏离或实验室设置有了变化。请查看最新内容后再操作。",
                "The readings, deviations or lab settings changed after this page was loaded. "
                "Look at the trial again first.",
            ),
        )


def _take_to_sign(conn: Connection, trial_id: str, signer: str, seen: str) -> Dossier:
    # The lab before the trial, as everywhere, so that no setting can change under the signature.
    changes.lock(conn)
    dossier = take(conn, trial_id, *OPEN)
    _check_unchanged(conn, dossier, seen)
    if found := obstacles(dossier, signer):
        refuse([*found, *particular_obstacles(conn, dossier)])
    return dossier


def review(conn: Connection, trial_id: str, actor: str, seen: str) -> None:
    dossier = _take_to_sign(conn, trial_id, actor, seen)
    if dossier.state not in ("submitted", "reviewed"):
        raise WrongState("not_submitted", t("该试验尚未提交。", "The trial has not been submitted."))
    conclude(conn, dossier.id, actor, "reviewed", AuditDetail(outcome=dossier.outcome))


def approve(
    conn: Connection,
    trial_id: str,
    actor: str,
    seen: str,
    base_url: str,
    *,
    mark: bool = True,
    data: Path | None = None,
) -> None:
    """Freezes the readings and the evaluation and issues the report, all or nothing.

    Without `mark` the report bears no accreditation mark. `data` is the folder with the lab's signing key.
    """
    dossier = _take_to_sign(conn, trial_id, actor, seen)
    if dossier.reviewed is None:
        raise WrongState(
            "not_reviewed",
            t("该试验现在的内容尚未经过审核。", "The trial has not been reviewed as it now stands."),
        )
    refuse([*signatory_obstacles(conn, dossier, actor), *particular_obstacles(conn, dossier)])
    # The report prints the approval, and the approval's entry names the report: so the report comes first.
    entry = AuditEntry(
        step=len(dossier.trail) + 1,
        position=dossier.trial.position,
        at=now(),
        actor=actor,
        action="approved",
        detail=AuditDetail(),
    )
    amendment = dossier.standing.amendment
    reason = amendment.detail.reason if amendment else None
    approved = replace(dossier, standing=standing([*dossier.trail, entry]))
    report = issue(conn, approved, base_url=base_url, reason=reason, mark=mark, data=data)
    unmarked = not mark and bears_mark(conn, dossier.layout)
    detail = AuditDetail(subject=report.number, reason=reason, unmarked=unmarked)
    freeze(conn, dossier.id, entry.step, dossier.readings, dossier.evaluation)
    audit.record(conn, dossier.id, actor, "approved", detail, entry.at)
    announce(conn, dossier.id)


def withdraw_report(conn: Connection, trial_id: str, actor: str, reason: str) -> None:
    """For good. The trial stays as it was approved, and an amendment can give it a new report."""
    changes.lock(conn)
    dossier, reason = take(conn, trial_id, *OPEN, *ISSUED, *SHELVED), stated(reason)
    report = archive.withdraw(conn, dossier.id, actor, reason)
    conclude(conn, dossier.id, actor, "withdrawn", AuditDetail(subject=report.number, reason=reason))


def open_amendment(conn: Connection, trial_id: str, actor: str, reason: str) -> None:
    """Admits the held ops, and judges by today's rules. The report stays current until the next approval."""
    dossier = take(conn, trial_id, *ISSUED)
    detail = AuditDetail(subject=dossier.standing.report, reason=stated(reason))
    conclude(conn, dossier.id, actor, "amendment_opened", detail)


def drop_amendment(conn: Connection, trial_id: str, actor: str, reason: str) -> None:
    dossier = take(conn, trial_id, *OPEN)
    if dossier.standing.amendment is None:
        raise WrongState("no_amendment", t("该试验没有进行中的更正。", "No amendment is under way."))
    conclude(conn, dossier.id, actor, "amendment_dropped", AuditDetail(reason=stated(reason)))


def note_held(conn: Connection, trial_id: str, actor: str, seen: str, reason: str) -> None:
    """Records that the held ops are to be left out. They stay held, and in view."""
    dossier = take(conn, trial_id, *ISSUED, "cancelled")
    _check_unchanged(conn, dossier, seen)
    paths = sorted({op.path for op in dossier.held if op.position > dossier.standing.noted})
    if not paths:
        raise WrongState("nothing_held", t("没有待处理的迟到数据。", "No held op is waiting."))
    conclude(conn, dossier.id, actor, "held_noted", AuditDetail(reason=stated(reason), paths=paths))
