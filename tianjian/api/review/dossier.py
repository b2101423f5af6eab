"""All that is known about one trial at one moment: its log, its judgement and where it stands."""

import hashlib
import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from sqlalchemy import Connection

from tianjian.api.lab import changes
from tianjian.api.lab.calibration import holds
from tianjian.api.lab.profile import profile
from tianjian.api.reports.archive import reports_of
from tianjian.api.reports.subject import CLERICAL, RETESTED, WAIVED
from tianjian.api.reports.subject import SETTLED as SETTLED
from tianjian.api.reports.subject import TYPED as TYPED
from tianjian.api.reports.subject import Signature as Signature
from tianjian.api.review import audit
from tianjian.api.review.audit import AuditEntry
from tianjian.api.review.frozen import thaw, unpack
from tianjian.api.review.standing import ISSUED, Standing, State, standing
from tianjian.api.store import carried
from tianjian.standards import evaluate, standard
from tianjian.standards.evaluation import Evaluation, Options, acceptable
from tianjian.standards.layout import Layout
from tianjian.sync import copies, log, trials
from tianjian.sync.merge import Merged, merge
from tianjian.sync.ops import LoggedOp

#: The sources of ops that a lead writes at the desk without taking a reading.
_DESK_WORK = (SETTLED, TYPED, CLERICAL, WAIVED, RETESTED)


@dataclass(frozen=True)
class Dossier:
    trial: trials.Trial
    trail: list[AuditEntry]
    standing: Standing
    #: In log order. For an approved trial, those that the approval covers.
    ops: list[LoggedOp]
    #: Ops that came after approval or cancellation.
    held: list[LoggedOp]
    merged: Merged[LoggedOp]
    readings: dict[str, str]
    evaluation: Evaluation
    lab_revision: int
    #: Whether the lab lets someone who took readings sign.
    self_review: bool
    #: Altered copies that came by another phone, and whose originals have taken their place.
    displaced: Sequence[LoggedOp] = ()

    @property
    def id(self) -> str:
        return self.trial.id

    @property
    def standard(self) -> str:
        return self.trial.standard

    @property
    def layout(self) -> Layout:
        return standard(self.standard).layout

    @property
    def conflicts(self) -> list[str]:
        return self.evaluation["conflicts"]

    @cached_property
    def outcome(self) -> str:
        """A digest of what a reviewer vouches for. A lab change that leaves this trial alone keeps it."""
        found = self.evaluation
        present = acceptable(found)
        facts = (
            len(self.ops) + len(self.displaced),
            found["rules"],
            found["verdict"],
            [item["status"] for item in (*found["items"], *found["unclassified"])],
            sorted((each["problem"]["id"], each["reason"]) for each in found["deviations"]),
            sorted((id, reason) for id, reason in self.reasons.items() if id in present),
            sorted(each["id"] for each in found["assumptions"] if each["alternative"]),
        )
        return hashlib.sha256(json.dumps(facts).encode()).hexdigest()[:16]

    def may_sign(self, name: str) -> bool:
        return self.self_review or name not in self.takers

    @property
    def review_stale(self) -> bool:
        review = self.standing.reviewed
        if self.standing.state != "reviewed" or review is None:
            return False
        return review.detail.outcome != self.outcome or not self.may_sign(review.actor)

    @property
    def state(self) -> State:
        return "submitted" if self.review_stale else self.standing.state

    @property
    def submitted(self) -> Signature | None:
        return _signature(self.standing.submitted) if self.state != "returned" else None

    @property
    def reviewed(self) -> Signature | None:
        return None if self.review_stale else _signature(self.standing.reviewed)

    @property
    def approved(self) -> Signature | None:
        return _signature(self.standing.approved) if self.state in ISSUED else None

    @property
    def accepted(self) -> dict[str, Signature]:
        """Who accepted each problem, by its id."""
        return {id: Signature(entry.actor, entry.at) for id, entry in self.standing.deviations.items()}

    @property
    def reasons(self) -> dict[str, str]:
        return self.standing.reasons

    def as_issued(self, conn: Connection, number: str) -> tuple[dict[str, str], Evaluation] | None:
        """What a report of this trial rests on. One carried over a restore is not in the trail."""
        steps = [e.step for e in self.trail if e.action == "approved" and e.detail.subject == number]
        packed = None if steps else carried.frozen(conn, number)
        frozen = thaw(conn, self.id, steps[0]) if steps else unpack(packed) if packed else None
        return (frozen["readings"], frozen["evaluation"]) if frozen else None

    @cached_property
    def takers(self) -> set[str]:
        return takers(self.ops)

    @property
    def self_reviewed(self) -> bool:
        return any(signed and signed.by in self.takers for signed in (self.reviewed, self.approved))


def _signature(entry: AuditEntry | None) -> Signature | None:
    return Signature(entry.actor, entry.at) if entry else None


def takers(ops: Iterable[LoggedOp]) -> set[str]:
    """Who took readings. A sheet's author is its importer, unless the import named the recorder."""
    origins = {(op.author, op.source): op for op in ops if op.source not in _DESK_WORK}
    return {name for op in origins.values() for name in (op.author, copies.claimed(op))}


def judge(conn: Connection, standard_id: str, merged: Merged[LoggedOp], stands: Standing) -> Evaluation:
    """By today's rules and the lab's present settings."""
    options = Options(
        frozenset(profile(conn).alternatives),
        stands.reasons,
        holds(conn, standard(standard_id).layout, merged.readings, merged.conflicts),
    )
    return evaluate(standard_id, merged.readings, merged.conflicts, options)


def load(conn: Connection, trial_id: str) -> Dossier:
    """Raises `NotFound`. In a write transaction, lock the trial first."""
    # Read before the settings, so that a change in between makes the dossier look older, never newer.
    revision = changes.revision(conn)
    trial = trials.get(conn, trial_id)
    trail = audit.trail(conn, trial.id)
    stands = standing(trail)
    # The archive knows of a withdrawal that a restore has taken from the trail.
    if stands.approved and any(report.withdrawn for report in reports_of(conn, trial.id)[-1:]):
        stands = stands.without_report()
    approval = stands.approved if stands.state in ISSUED else None
    closing = approval or stands.cancelled
    covered = closing.position if closing else trial.position
    ops, held, displaced = copies.count(log.read(conn, trial.id, upto=trial.position), covered)
    merged = merge(ops)
    if approval:
        frozen = thaw(conn, trial.id, approval.step)
        readings, evaluation = frozen["readings"], frozen["evaluation"]
    else:
        readings, evaluation = merged.readings, judge(conn, trial.standard, merged, stands)
    self_review = profile(conn).self_review
    return Dossier(
        trial, trail, stands, ops, held, merged, readings, evaluation, revision, self_review, displaced
    )
