"""Merging two trials that a crew began separately. Values that differ become conflicts."""

from pydantic import BaseModel, Field
from sqlalchemy import Connection

from tianjian.api.reports.archive import reports_of
from tianjian.api.review import forwarding
from tianjian.api.review.audit import AuditDetail
from tianjian.api.review.dossier import Dossier, load
from tianjian.api.review.standing import SHELVED
from tianjian.api.review.steps import conclude, stated
from tianjian.api.review.tables import MERGES
from tianjian.errors import WrongState
from tianjian.sync.merge import merge
from tianjian.text import t


class MergePreview(BaseModel):
    added: int = Field(description="Readings that only the absorbed trial has")
    same: int = Field(description="Readings on which the two agree")
    conflicts: list[str] = Field(description="The paths that would come into conflict")


def _pair(conn: Connection, survivor_id: str, absorbed_id: str) -> tuple[Dossier, Dossier]:
    survivor, absorbed = load(conn, survivor_id), load(conn, absorbed_id)
    if survivor.id == absorbed.id:
        cause = t("试验不能与自身合并。", "A trial cannot be merged with itself.")
    elif survivor.standard != absorbed.standard:
        cause = t("依据不同标准的试验不能合并。", "Trials under different standards cannot be merged.")
    elif survivor.state in SHELVED or absorbed.state in SHELVED:
        cause = t("其中一项试验已作废或已并入其他试验。", "One of the two is cancelled, or merged already.")
    elif reports_of(conn, absorbed.id):
        cause = t("已出具报告的试验不能并入其他试验。", "A trial that has a report cannot be absorbed.")
    elif not survivor.standing.open:
        cause = t("本试验已批准，请先发起更正。", "This trial is approved. Open an amendment first.")
    else:
        return survivor, absorbed
    raise WrongState("cannot_merge", cause)


def preview(conn: Connection, survivor_id: str, absorbed_id: str) -> MergePreview:
    survivor, absorbed = _pair(conn, survivor_id, absorbed_id)
    both = merge([*survivor.ops, *absorbed.ops])
    return MergePreview(
        added=len(both.readings.keys() - survivor.readings.keys()),
        same=len(both.readings.keys() & survivor.readings.keys() & absorbed.readings.keys()),
        conflicts=sorted(set(both.conflicts) - set(survivor.conflicts)),
    )


def absorb(conn: Connection, survivor_id: str, absorbed_id: str, actor: str, reason: str) -> None:
    """The absorbed trial keeps its log and its trail, and is closed. Its deviations are not carried over."""
    forwarding.lock_whole(conn, survivor_id, absorbed_id)
    survivor, absorbed = _pair(conn, survivor_id, absorbed_id)
    reason = stated(reason)
    conn.execute(MERGES.update().where(MERGES.c.survivor == absorbed.id).values(survivor=survivor.id))
    conn.execute(MERGES.insert().values(absorbed=absorbed.id, survivor=survivor.id, forwarded=0))
    forwarding.forward(conn, absorbed.id, survivor.id, 0)
    conclude(conn, absorbed.id, actor, "merged", AuditDetail(subject=survivor.id, reason=reason))
    conclude(conn, survivor.id, actor, "absorbed", AuditDetail(subject=absorbed.id, reason=reason))
