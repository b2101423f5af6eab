"""Review, approval and amendment: who may sign, what stands in the way, and what a signature covers."""

import hashlib
import json
from dataclasses import replace
from typing import Literal

from pydantic import BaseModel
from sqlalchemy import Connection

from tianjian.api.lab import changes
from tianjian.api.reports.issue import issue
from tianjian.api.review import audit
from tianjian.api.review.audit import AuditDetail, AuditEntry
from tianjian.api.review.dossier import Dossier
from tianjian.api.review.frozen import freeze
from tianjian.api.review.standing import OPEN, standing
from tianjian.api.review.steps import announce, conclude, stated, take
from tianjian.errors import Forbidden, WrongState
from tianjian.sync import photos
from tianjian.sync.ops import now
from tianjian.text import Text, t


class Obstacle(BaseModel):
    code: Literal["own_readings", "conflicts", "undetermined"]
    text: Text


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


def obstacles(dossier: Dossier, signer: str) -> list[Obstacle]:
    """Why this person can neither review nor approve the trial as it is."""
    found = []
    if not dossier.may_sign(signer):
        text = t(
            "你记录过本试验的数据，须由其他负责人审核和批准。",
            "You took readings in this trial, so another lead must review and approve it.",
        )
        found.append(Obstacle(code="own_readings", text=text))
    if count := len(dossier.conflicts):
        text = t(f"还有 {count} 处冲突未解决。", f"Conflicts are still open: {count}.")
        found.append(Obstacle(code="conflicts", text=text))
    if dossier.evaluation["verdict"] == "undetermined":
        text = t("整批结论尚未确定。", "The verdict on the lot is undetermined.")
        found.append(Obstacle(code="undetermined", text=text))
    return found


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
    for obstacle in obstacles(dossier, signer):
        raise (Forbidden if obstacle.code == "own_readings" else WrongState)(obstacle.code, obstacle.text)
    return dossier


def review(conn: Connection, trial_id: str, actor: str, seen: str) -> None:
    dossier = _take_to_sign(conn, trial_id, actor, seen)
    if dossier.state not in ("submitted", "reviewed"):
        raise WrongState("not_submitted", t("该试验尚未提交。", "The trial has not been submitted."))
    conclude(conn, dossier.id, actor, "reviewed", AuditDetail(outcome=dossier.outcome))


def approve(conn: Connection, trial_id: str, actor: str, seen: str, base_url: str) -> None:
    """Freezes the readings and the evaluation and issues the report, all or nothing."""
    dossier = _take_to_sign(conn, trial_id, actor, seen)
    if dossier.reviewed is None:
        raise WrongState(
            "not_reviewed",
            t("该试验现在的内容尚未经过审核。", "The trial has not been reviewed as it now stands."),
        )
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
    report = issue(conn, approved, base_url=base_url, reason=reason)
    detail = AuditDetail(subject=report.number, reason=reason)
    freeze(conn, dossier.id, entry.step, dossier.readings, dossier.evaluation)
    audit.record(conn, dossier.id, actor, "approved", detail, entry.at)
    announce(conn, dossier.id)


def open_amendment(conn: Connection, trial_id: str, actor: str, reason: str) -> None:
    """Admits the held ops, and judges by today's rules. The report stays current until the next approval."""
    dossier = take(conn, trial_id, "approved")
    detail = AuditDetail(subject=dossier.standing.report, reason=stated(reason))
    conclude(conn, dossier.id, actor, "amendment_opened", detail)


def drop_amendment(conn: Connection, trial_id: str, actor: str, reason: str) -> None:
    dossier = take(conn, trial_id, *OPEN)
    if dossier.standing.amendment is None:
        raise WrongState("no_amendment", t("该试验没有进行中的更正。", "No amendment is under way."))
    conclude(conn, dossier.id, actor, "amendment_dropped", AuditDetail(reason=stated(reason)))


def note_held(conn: Connection, trial_id: str, actor: str, seen: str, reason: str) -> None:
    """Records that the held ops are to be left out. They stay held, and in view."""
    dossier = take(conn, trial_id, "approved", "cancelled")
    _check_unchanged(conn, dossier, seen)
    paths = sorted({op.path for op in dossier.held if op.position > dossier.standing.noted})
    if not paths:
        raise WrongState("nothing_held", t("没有待处理的迟到数据。", "No held op is waiting."))
    conclude(conn, dossier.id, actor, "held_noted", AuditDetail(reason=stated(reason), paths=paths))
