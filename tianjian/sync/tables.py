"""The log's tables. Times are ISO 8601 text in UTC; people are login names."""

from collections.abc import Mapping

from sqlalchemy import BigInteger, Connection, Index, Table
from sqlmodel import Field, SQLModel

_CLUSTERED = {"sqlite_with_rowid": False}


class TrialRow(SQLModel, table=True):
    __tablename__ = "trials"
    __table_args__ = (Index("trials_open", "open", "changed_at"), Index("trials_fresh", "fresh"))

    id: str = Field(primary_key=True)
    standard: str
    created_by: str
    created_at: str
    #: When the last op arrived.
    changed_at: str
    #: The head of the chain: the number of ops, and the hash of the last.
    position: int
    hash: bytes
    open: bool
    #: JSON that the server wants phones to show. The log does not look inside.
    board: str | None
    #: Drawn afresh whenever anything that phones keep of the trial changes.
    stamp: int = Field(sa_type=BigInteger)
    #: Set by every append, for whoever keeps a summary of trials to clear.
    fresh: bool


class OpRow(SQLModel, table=True):
    __tablename__ = "ops"
    __table_args__ = (
        Index("ops_id", "trial_id", "id"),
        _CLUSTERED,
    )

    trial_id: str = Field(primary_key=True, foreign_key="trials.id")
    position: int = Field(primary_key=True)
    id: str
    path: str
    value: str | None
    #: Op ids, separated by spaces.
    replaces: str
    at: str
    reason: str | None
    author: str
    device: str | None
    source: str
    imported_by: str | None
    received_at: str
    hash: bytes


class BetterCopyRow(SQLModel, table=True):
    """An op that took the place of an earlier copy with its id. Pages leave the earlier one out."""

    __tablename__ = "better_copies"
    __table_args__ = (_CLUSTERED,)

    trial_id: str = Field(primary_key=True, foreign_key="trials.id")
    position: int = Field(primary_key=True)
    id: str


class MemberRow(SQLModel, table=True):
    """Whose devices carry a trial. `open` and `stamp` repeat the trial's, to be summed from one index."""

    __tablename__ = "members"
    __table_args__ = (Index("members_person", "person", "open", "stamp"), _CLUSTERED)

    trial_id: str = Field(primary_key=True, foreign_key="trials.id")
    person: str = Field(primary_key=True)
    open: bool
    stamp: int = Field(sa_type=BigInteger)


class PhotoRow(SQLModel, table=True):
    __tablename__ = "photos"

    sha256: str = Field(primary_key=True)
    media_type: str
    data: bytes


class TrialPhotoRow(SQLModel, table=True):
    __tablename__ = "trial_photos"
    __table_args__ = (_CLUSTERED,)

    trial_id: str = Field(primary_key=True, foreign_key="trials.id")
    sha256: str = Field(primary_key=True, foreign_key="photos.sha256")


class SealKeyRow(SQLModel, table=True):
    """One row, made with the store, so that every backup has it."""

    __tablename__ = "seal_key"

    key: bytes = Field(primary_key=True)


TRIALS, OPS, MEMBERS, PHOTOS, TRIAL_PHOTOS, SEAL_KEY = (
    SQLModel.metadata.tables[name]
    for name in ("trials", "ops", "members", "photos", "trial_photos", "seal_key")
)
BETTER_COPIES = SQLModel.metadata.tables["better_copies"]


def insert_if_absent(conn: Connection, table: Table, row: Mapping[str, object]) -> bool:
    """Whether the row is new. Safe against another process that inserts the same key at once."""
    if conn.dialect.name == "postgresql":
        from sqlalchemy.dialects import postgresql

        statement = postgresql.insert(table).on_conflict_do_nothing()
        return conn.execute(statement.returning(*table.primary_key), row).first() is not None
    return conn.execute(table.insert().prefix_with("OR IGNORE"), row).rowcount == 1
