"""The lab's profile, instruments and issued reports."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def _texts(*names: str) -> list[sa.Column[str]]:
    return [sa.Column(name, sa.String(), nullable=False) for name in names]


def _integers(*names: str) -> list[sa.Column[int]]:
    return [sa.Column(name, sa.Integer(), nullable=False, autoincrement=False) for name in names]


def upgrade() -> None:
    op.create_table("lab", *_integers("id", "revision"), *_texts("profile"), sa.PrimaryKeyConstraint("id"))
    op.create_table(
        "lab_emblems",
        *_texts("kind"),
        sa.Column("png", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("kind"),
    )
    op.create_table(
        "lab_changes",
        *_integers("position"),
        *_texts("at", "actor", "subject", "name", "members"),
        sa.PrimaryKeyConstraint("position"),
    )
    op.create_table(
        "instruments",
        *_texts("id", "name", "number", "model", "serial", "range", "accuracy"),
        sa.Column("retired", sa.Boolean(), nullable=False),
        *_integers("version"),
        sa.PrimaryKeyConstraint("id"),
    )
    op.create_table(
        "calibrations",
        sa.Column("instrument_id", sa.String(), sa.ForeignKey("instruments.id"), nullable=False),
        *_integers("position"),
        sa.Column("start", sa.Date(), nullable=False),
        sa.Column("end", sa.Date(), nullable=False),
        *_texts("certificate"),
        sa.PrimaryKeyConstraint("instrument_id", "position"),
    )
    op.create_table(
        "reports",
        *_texts("number", "trial_id", "token", "issued_at", "approved_by", "lab"),
        *_integers("year", "serial", "edition"),
        sa.Column("reason", sa.String()),
        *_texts("report_sha256", "record_sha256"),
        sa.PrimaryKeyConstraint("number"),
        sa.UniqueConstraint("year", "serial"),
        sa.UniqueConstraint("trial_id", "edition"),
        sa.UniqueConstraint("token"),
    )
    op.create_table(
        "report_documents",
        *_texts("sha256"),
        sa.Column("pdf", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("sha256"),
    )
