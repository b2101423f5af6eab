"""An issued report as a parcel that can leave one store and enter another, without its trial.

The tables are found in the store itself, so that a store of any version can be read: `reports`, and each
table with one row for a report, such as its withdrawal. A column named `*_sha256` cites a document.
"""

import json
from dataclasses import dataclass
from datetime import datetime
from hashlib import sha256
from typing import Any

from sqlalchemy import Connection, MetaData, Table, inspect, select

from tianjian.api.store.tables import CARRIED
from tianjian.errors import Unreadable, WrongState
from tianjian.sync.ops import now
from tianjian.sync.tables import TRIALS, insert_if_absent
from tianjian.text import t

REPORTS = "reports"
_CITES = "_sha256"

Row = dict[str, Any]


def cited(rows: dict[str, Row]) -> dict[str, str]:
    """The digests of the documents, by their kind: "report" for the column `report_sha256`."""
    cells = (cell for row in rows.values() for cell in row.items())
    return {name.removesuffix(_CITES): digest for name, digest in cells if name.endswith(_CITES) and digest}


@dataclass(frozen=True)
class Parcel:
    #: By table.
    rows: dict[str, Row]
    #: By kind.
    documents: dict[str, bytes]
    frozen: bytes | None

    def __post_init__(self) -> None:
        if {kind: sha256(pdf).hexdigest() for kind, pdf in self.documents.items()} != cited(self.rows):
            raise Unreadable(
                "report_damaged",
                t(
                    f"报告 {self.number} 的文件与签发时的摘要不符。",
                    f"The files of report {self.number} do not match their digests.",
                ),
            )

    @property
    def number(self) -> str:
        return str(self.rows[REPORTS]["number"])


def is_carried(conn: Connection, number: str) -> bool:
    return conn.scalar(select(CARRIED.c.number).where(CARRIED.c.number == number)) is not None


def frozen(conn: Connection, number: str) -> bytes | None:
    """What the approval of a carried report froze."""
    return conn.scalar(select(CARRIED.c.frozen).where(CARRIED.c.number == number))


class Shelf:
    """The reports of one store. Each method takes a connection to that store."""

    def __init__(self, conn: Connection) -> None:
        schema, self._all = inspect(conn), MetaData()
        riders = [
            name
            for (_, name), keys in schema.get_multi_foreign_keys().items()
            if any(key["referred_table"] == REPORTS for key in keys)
        ]
        wanted = {REPORTS, *riders, "report_documents", "audit", "approvals", CARRIED.name}
        self._all.reflect(conn, only=lambda name, _: name in wanted, resolve_fks=False)
        self._reports, self._documents = self._all.tables[REPORTS], self._all.tables["report_documents"]
        self._tables: list[Table] = [self._reports, *(self._all.tables[name] for name in riders)]

    def index(self, conn: Connection, trial_id: str | None = None) -> dict[tuple[str, str], set[str]]:
        """For each report, by its number and token, the tables that have a row about it."""
        reports, found = self._reports, dict[tuple[str, str], set[str]]()
        for table in self._tables:
            query = select(reports.c.number, reports.c.token)
            if table is not reports:
                query = query.where(reports.c.number == table.c.number)
            if trial_id:
                query = query.where(reports.c.trial_id == trial_id)
            for number, token in conn.execute(query).all():
                found.setdefault((number, token), set()).add(table.name)
        return found

    def pack(self, conn: Connection, number: str) -> Parcel:
        rows = {
            table.name: dict(row)
            for table in self._tables
            for row in conn.execute(select(table).where(table.c.number == number)).mappings()
        }
        pdf, key = self._documents.c.pdf, self._documents.c.sha256
        documents = {kind: conn.scalar(select(pdf).where(key == d)) or b"" for kind, d in cited(rows).items()}
        return Parcel(rows, documents, self._frozen(conn, rows[REPORTS]))

    def _frozen(self, conn: Connection, report: Row) -> bytes | None:
        audit, approvals = self._all.tables["audit"], self._all.tables["approvals"]
        query = select(audit.c.detail, approvals.c.frozen).where(
            audit.c.trial_id == report["trial_id"],
            approvals.c.trial_id == audit.c.trial_id,
            approvals.c.step == audit.c.step,
        )
        approved = {json.loads(detail).get("subject"): blob for detail, blob in conn.execute(query)}
        was_carried = frozen(conn, report["number"]) if CARRIED.name in self._all.tables else None
        return approved.get(report["number"], was_carried)

    def take_in(self, conn: Connection, parcel: Parcel) -> None:
        """Adds what the store lacks of it. Refuses a report whose number another has taken."""
        reports, report = self._reports, parcel.rows[REPORTS]
        for kind, digest in cited(parcel.rows).items():
            insert_if_absent(conn, self._documents, {"sha256": digest, "pdf": parcel.documents[kind]})
        if conn.scalar(select(reports.c.number).where(reports.c.token == report["token"])) is None:
            self._add(conn, report)
            row = {"number": parcel.number, "carried_at": now(), "frozen": parcel.frozen}
            insert_if_absent(conn, CARRIED, row)
        for table in self._tables[1:]:
            if table.name in parcel.rows:
                insert_if_absent(conn, table, _fitted(table, parcel.rows[table.name]))
        conn.execute(TRIALS.update().where(TRIALS.c.id == report["trial_id"]).values(fresh=True))

    def _add(self, conn: Connection, report: Row) -> None:
        reports = self._reports
        of_trial = reports.c.trial_id == report["trial_id"]
        others = [dict(row) for row in conn.execute(select(reports).where(of_trial)).mappings()]
        # The trial may have been approved again while this report was thought lost.
        overtaken = any(
            other["edition"] == report["edition"]
            or (other["edition"] < report["edition"] and _when(other) > _when(report))
            for other in others
        )
        if not insert_if_absent(
            conn, reports, _fitted(reports, report) | ({"edition": 0} if overtaken else {})
        ):
            raise WrongState(
                "number_taken",
                t(
                    f"报告 {report['number']} 的编号已被另一份报告使用。",
                    f"Another report has the number of report {report['number']}.",
                ),
            )
        if overtaken:
            # Out of the way first: an edition is unique at every moment.
            conn.execute(reports.update().where(of_trial).values(edition=-reports.c.edition))
            for edition, each in enumerate(sorted([*others, report], key=_when), 1):
                conn.execute(
                    reports.update().where(reports.c.number == each["number"]).values(edition=edition)
                )


def _when(report: Row) -> tuple[datetime, int]:
    return datetime.fromisoformat(report["issued_at"]), report["serial"]


def _fitted(table: Table, row: Row) -> Row:
    """A row of another version may have other columns."""
    return {name: value for name, value in row.items() if name in table.c}
