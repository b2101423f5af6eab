"""Where a trial stands in review, as a pure function of its audit trail."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Literal

from tianjian.api.review.audit import AuditEntry
from tianjian.text import t

State = Literal[
    "recording", "submitted", "returned", "reviewed", "approved", "withdrawn", "merged", "cancelled"
]

OPEN: tuple[State, ...] = ("recording", "submitted", "returned", "reviewed")
#: States in which a trial is as its last approval froze it.
ISSUED: tuple[State, ...] = ("approved", "withdrawn")
#: States in which a trial has no verdict, and is listed only when asked for.
SHELVED: tuple[State, ...] = ("merged", "cancelled")

STATE_NAMES = {
    "recording": t("记录中", "recording"),
    "submitted": t("待审核", "submitted"),
    "returned": t("已退回", "returned"),
    "reviewed": t("待批准", "reviewed"),
    "approved": t("已批准", "approved"),
    "withdrawn": t("报告已撤回", "report withdrawn"),
    "merged": t("已并入其他试验", "merged into another"),
    "cancelled": t("已作废", "cancelled"),
}


@dataclass(frozen=True)
class Standing:
    state: State = "recording"
    submitted: AuditEntry | None = None
    #: The last return. Its comments stay in view until the trial is reviewed.
    returned: AuditEntry | None = None
    reviewed: AuditEntry | None = None
    #: The approval of the report that is current, also while an amendment is under way.
    approved: AuditEntry | None = None
    #: The opening of the amendment that is under way.
    amendment: AuditEntry | None = None
    #: Acceptances, by the problem's id.
    deviations: dict[str, AuditEntry] = field(default_factory=dict)
    #: The log position up to which a lead has approved, cancelled or noted the ops.
    noted: int = 0
    merged_into: str | None = None
    cancelled: AuditEntry | None = None
    #: Whether the report of `approved` has been withdrawn.
    withdrawn: bool = False

    def without_report(self) -> "Standing":
        return replace(self, state=self.state if self.open else "withdrawn", withdrawn=True)

    @property
    def open(self) -> bool:
        return self.state in OPEN

    @property
    def reasons(self) -> dict[str, str]:
        """Why each problem was accepted, by its id."""
        return {id: entry.detail.reason or "" for id, entry in self.deviations.items()}

    @property
    def report(self) -> str | None:
        return self.approved.detail.subject if self.approved else None


def standing(trail: Iterable[AuditEntry]) -> Standing:
    now = before = Standing()
    for entry in trail:
        subject = entry.detail.subject or ""
        match entry.action:
            case "submitted":
                now = replace(now, state="submitted", submitted=entry)
            case "returned":
                now = replace(now, state="returned", returned=entry, reviewed=None)
            case "reviewed":
                now = replace(now, state="reviewed", reviewed=entry, returned=None)
            case "approved":
                now = replace(now, state="approved", approved=entry, amendment=None, noted=entry.position)
            case "held_noted":
                now = replace(now, noted=entry.position)
            case "amendment_opened":
                before = now
                now = replace(now, state="submitted", amendment=entry, reviewed=None)
            case "cancelled":
                before = now
                now = replace(now, state="cancelled", cancelled=entry, noted=entry.position)
            case "amendment_dropped" | "restored":
                now = before
            case "deviation_accepted":
                now = replace(now, deviations=now.deviations | {subject: entry})
            case "deviation_withdrawn":
                now = replace(now, deviations={id: e for id, e in now.deviations.items() if id != subject})
            case "merged":
                now = replace(now, state="merged", merged_into=subject)
    return now
