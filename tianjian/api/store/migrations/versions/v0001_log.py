"""The op log and photos."""

import secrets

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def _text(name: str, *, nullable: bool = False) -> sa.Column[str]:
    return sa.Column(name, sa.String, nullable=nullable)


def _trial_id() -> sa.Column[str]:
    return sa.Column("trial_id", sa.String, sa.ForeignKey("trials.id"), primary_key=True)


def upgrade() -> None:
    op.create_table(
        "trials",
        sa.Column("id", sa.String, primary_key=True),
        _text("standard"),
        _text("created_by"),
        _text("created_at"),
        _text("changed_at"),
        sa.Column("position", sa.Integer, nullable=False),
        sa.Column("hash", sa.LargeBinary, nullable=False),
        sa.Column("open", sa.Boolean, nullable=False),
        _text("board", nullable=True),
        sa.Column("stamp", sa.BigInteger, nullable=False),
        sa.Column("fresh", sa.Boolean, nullable=False),
    )
    op.create_index("trials_open", "trials", ["open", "changed_at"])
    op.create_index("trials_fresh", "trials", ["fresh"])
    op.create_table(
        "ops",
        _trial_id(),
        sa.Column("position", sa.Integer, primary_key=True),
        _text("id"),
        _text("path"),
        _text("value", nullable=True),
        _text("replaces"),
        _text("at"),
        _text("reason", nullable=True),
        _text("author"),
        _text("device", nullable=True),
        _text("source"),
        _text("imported_by", nullable=True),
        _text("received_at"),
        sa.Column("hash", sa.LargeBinary, nullable=False),
        sqlite_with_rowid=False,
    )
    op.create_index("ops_id", "ops", ["trial_id", "id"], unique=True)
    op.create_table(
        "members",
        _trial_id(),
        sa.Column("person", sa.String, primary_key=True),
        sa.Column("open", sa.Boolean, nullable=False),
        sa.Column("stamp", sa.BigInteger, nullable=False),
        sqlite_with_rowid=False,
    )
    op.create_index("members_person", "members", ["person", "open", "stamp"])
    op.create_table(
        "photos",
        sa.Column("sha256", sa.String, primary_key=True),
        _text("media_type"),
        sa.Column("data", sa.LargeBinary, nullable=False),
    )
    op.create_table(
        "trial_photos",
        _trial_id(),
        sa.Column("sha256", sa.String, sa.ForeignKey("photos.sha256"), primary_key=True),
        sqlite_with_rowid=False,
    )
    seal_key = op.create_table("seal_key", sa.Column("key", sa.LargeBinary, primary_key=True))
    op.bulk_insert(seal_key, [{"key": secrets.token_bytes(32)}])
