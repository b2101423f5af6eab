"""What the documents need to know of a trial under review. The review's dossier provides it."""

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
#: The sources of a waiver that a lead marks at the desk, and of a set-up that a retest copies.
WAIVED, RETESTED = "waive", "retest"


class Signature(NamedTuple):
    #: A login name.
    by: str
    #: ISO 8601, in UTC.
    at: str


class Subject(Protocol):
    @property
    def id(self) -> str: ...
    @property
    def layout(self) -> Layout: ...
    @property
    def ops(self) -> list[LoggedOp]: ...
    @property
    def readings(self) -> dict[str, str]: ...
    @property
    def evaluation(self) -> Evaluation: ...
    @property
    def submitted(self) -> Signature | None: ...
    @property
    def reviewed(self) -> Signature | None: ...
    @property
    def approved(self) -> Signature | None: ...
    @property
    def accepted(self) -> dict[str, Signature]: ...
    @property
    def reasons(self) -> dict[str, str]: ...
    @property
    def takers(self) -> set[str]: ...
    @property
    def self_reviewed(self) -> bool: ...

    def as_issued(self, conn: Connection, number: str) -> tuple[dict[str, str], Evaluation] | None:
        """The readings and the evaluation that a report was printed from, unless a restore lost them."""
