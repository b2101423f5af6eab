"""What the documents need to know of a trial under review. The review's dossier provides it."""

from dataclasses import dataclass
from typing import NamedTuple, Protocol

from sqlalchemy import Connection

from tianjian.standards.evaluation import Evaluation
from tianjian.standards.layout import Layout
from tianjian.sync.ops import LoggedOp

#: The source of an op that settles a conflict with a value that one of its authors recorded, or with none.
SETTLED = "settle"
#: The source of an op that settles one with a value of the lead's own, which the report points out.
TYPED = "desk"
#: The source of a lead's correction of a name or of the commission.
CLERICAL = "clerical"


class Signature(NamedTuple):
    #: A login name.
    by: str
    #: ISO 8601, in UTC.
    at: str


@dataclass(frozen=True)
class Subject(Protocol):
    id: str
    layout: Layout
    ops: list[LoggedOp]
    readings: dict[str, str]
    evaluation: Evaluation
    submitted: Signature | None
    reviewed: Signature | None
    approved: Signature | None
    #: Who accepted each problem, by its id.
    accepted: dict[str, Signature]
    takers: set[str]
    self_reviewed: bool

    def as_issued(self, conn: Connection, number: str) -> tuple[dict[str, str], Evaluation] | None:
        """The readings and the evaluation that a report was printed from, unless a restore lost them."""
