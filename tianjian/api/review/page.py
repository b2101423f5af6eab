"""The trial page: everything that a lead sees of one trial, from one moment of the store."""

from collections.abc import Sequence
from pathlib import Path

from pydantic import BaseModel, ConfigDict, Field
from sqlalchemy import Connection
from typing_extensions import TypedDict

from tianjian.api.accounts.users import display_names, list_users
from tianjian.api.lab.emblems import bears_mark
from tianjian.api.lab.methods import Confirmation, confirmed
from tianjian.api.lab.profile import profile
from tianjian.api.lab.uncertainty import NearLimit, near_limits
from tianjian.api.reports import readiness
from tianjian.api.reports.archive import IssuedReport, reports_of
from tianjian.api.review import signoff
from tianjian.api.review.audit import AuditEntry
from tianjian.api.review.dossier import Dossier, judge, load
from tianjian.api.review.obstacles import Obstacle, obstacles, particular_obstacles, signatory_obstacles
from tianjian.api.review.standing import State
from tianjian.standards import cells
from tianjian.standards.evaluation import Evaluation, Notice, Verdict
from tianjian.sync import photos, trials
from tianjian.sync.merge import merge
from tianjian.sync.ops import LoggedOp
from tianjian.text import Text


class DeskOp(TypedDict):
    id: str
    path: str
    value: str | None
    replaces: tuple[str, ...]
    at: str
    reason: str | None
    author: str
    device: str | None
    source: str
    imported_by: str | None
    position: int
    received_at: str


class TrialPage(BaseModel):
    model_config = ConfigDict(json_schema_serialization_defaults_required=True)

    id: str
    standard: str
    state: State
    version: str = Field(description="Send it back to review or approve")
    evaluation: Evaluation
    readings: dict[str, str]
    ops: list[DeskOp] = Field(description="In log order. For an approved trial, those that were approved.")
    held: list[DeskOp] = Field(description="Ops that came after approval or cancellation")
    noted: int = Field(description="The log position up to which a lead has dealt with held ops")
    verdict_with_held: Verdict | None = Field(description="What an amendment would find now")
    missing_photos: list[str] = Field(description="Paths whose photo has not reached the server")
    obstacles: list[Obstacle] = Field(description="What keeps the caller from reviewing and approving")
    lab_named: bool = Field(description="No report can be issued until it is")
    review_stale: bool = Field(
        description="The trial changed after its review, or its reviewer may no longer sign"
    )
    submitted: AuditEntry | None
    returned: AuditEntry | None
    reviewed: AuditEntry | None
    approved: AuditEntry | None = Field(description="That of the current report")
    amendment: AuditEntry | None = Field(description="The opening of the amendment under way")
    merged_into: str | None
    cancelled: AuditEntry | None
    trail: list[AuditEntry]
    reports: list[IssuedReport]
    members: list[str]
    assignable: list[str]
    people: dict[str, str] = Field(description="Display names, by login name")
    accepted: dict[str, AuditEntry] = Field(default={}, description="Acceptances, by the problem's id")
    displaced: list[DeskOp] = Field(default=[], description="Altered copies, replaced by their originals")
    conclusion_with_held: Text | None = None
    approval_obstacles: list[Obstacle] = Field(default=[], description="What stops the approval alone")
    distinct_signers: bool = Field(default=False, description="Whether reviewer and approver must differ")
    marked: bool = Field(default=False, description="Whether the report would bear the accreditation mark")
    unprintable: list[Notice] = Field(default=[], description="Texts with characters that no font has")
    near_limits: list[NearLimit] = Field(default=[], description="Results within the lab's uncertainty")
    methods: dict[str, Confirmation] = Field(default={}, description="The assumptions that a lead confirmed")


def _plain(ops: Sequence[LoggedOp]) -> list[dict[str, object]]:
    return [op._asdict() for op in ops]


def _missing_photos(conn: Connection, dossier: Dossier) -> list[str]:
    arrived = set(photos.held(conn, dossier.id))
    return [
        path
        for path, digest in dossier.readings.items()
        if "/photo/" in path and digest not in arrived and cells.evidence(dossier.layout, path)
    ]


def _approval_obstacles(conn: Connection, dossier: Dossier, viewer: str, data: Path | None) -> list[Obstacle]:
    return [
        *signatory_obstacles(conn, dossier, viewer),
        *particular_obstacles(conn, dossier),
        *(Obstacle(code=each.code, text=each.text) for each in readiness.hindrances(conn, data)),
    ]


def trial_page(conn: Connection, trial_id: str, viewer: str, data: Path | None = None) -> dict[str, object]:
    """A `TrialPage` as plain data: checking thousands of ops against the model would double the wait."""
    dossier, lab = load(conn, trial_id), profile(conn)
    stands, ops = dossier.standing, [*dossier.ops, *dossier.held]
    members, accounts = trials.members(conn, dossier.id), list_users(conn)
    names = {name for op in (*ops, *dossier.displaced) for name in (op.author, op.imported_by) if name}
    names |= {*members, *(entry.actor for entry in dossier.trail), *(user.name for user in accounts)}
    with_held = (
        judge(conn, dossier.standard, merge({op.id: op for op in ops}.values()), stands)
        if dossier.held
        else None
    )
    judged = dossier.evaluation["basis"] != "results"
    uncertainties = lab.uncertainties.get(dossier.standard, {}) if judged else {}
    return {
        "id": dossier.id,
        "standard": dossier.standard,
        "state": dossier.state,
        "version": signoff.version(conn, dossier),
        "evaluation": dossier.evaluation,
        "readings": dossier.readings,
        "ops": _plain(dossier.ops),
        "held": _plain(dossier.held),
        "displaced": _plain(dossier.displaced),
        "noted": stands.noted,
        "verdict_with_held": with_held and with_held["verdict"],
        "conclusion_with_held": with_held and with_held["conclusion"],
        "missing_photos": _missing_photos(conn, dossier),
        "obstacles": obstacles(dossier, viewer) if stands.open else [],
        "lab_named": bool(lab.name),
        "review_stale": dossier.review_stale,
        "submitted": stands.submitted if dossier.submitted else None,
        "returned": stands.returned,
        "reviewed": stands.reviewed,
        "approved": stands.approved,
        "amendment": stands.amendment,
        "merged_into": stands.merged_into,
        "cancelled": stands.cancelled,
        "trail": dossier.trail,
        "reports": reports_of(conn, dossier.id),
        "members": members,
        "assignable": [user.name for user in accounts if not user.disabled and user.name not in members],
        "people": display_names(conn, names),
        "accepted": stands.deviations,
        "approval_obstacles": _approval_obstacles(conn, dossier, viewer, data) if stands.open else [],
        "distinct_signers": lab.distinct_signers,
        "marked": bears_mark(conn, dossier.layout),
        "unprintable": readiness.unprintable(conn, dossier) if stands.open else [],
        "near_limits": list(near_limits(uncertainties, dossier.evaluation)),
        "methods": confirmed(conn),
    }
