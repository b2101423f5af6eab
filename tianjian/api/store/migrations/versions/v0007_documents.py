"""Withdrawn reports, the content of issued ones, confirmed methods, the lab's fonts and its certificate."""

import json

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"


def _texts(*names: str) -> list[sa.Column[str]]:
    return [sa.Column(name, sa.String(), nullable=False) for name in names]


def upgrade() -> None:
    op.create_table(
        "withdrawals",
        sa.Column("number", sa.String(), sa.ForeignKey("reports.number"), primary_key=True),
        *_texts("at", "by", "reason"),
    )
    op.create_table(
        "report_contents",
        *_texts("number", "kind"),
        sa.Column("packed", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("number", "kind"),
    )
    op.create_table("lab_methods", *_texts("id", "wording", "by", "at"), sa.PrimaryKeyConstraint("id"))
    op.create_table(
        "lab_fonts",
        *_texts("sha256", "name"),
        sa.Column("font", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("sha256"),
    )
    op.create_table(
        "lab_certificate",
        *_texts("sha256"),
        sa.Column("chain", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("sha256"),
    )
    # Until now a mark went on every report. It still does, for each standard until the lab chooses.
    conn = op.get_bind()
    if conn.scalar(sa.text("SELECT kind FROM lab_emblems WHERE kind = 'mark'")):
        profile = json.loads(conn.scalar(sa.text("SELECT profile FROM lab")) or "{}")
        kept = json.dumps(profile | {"mark_on_drafts": True})
        conn.execute(sa.text("UPDATE lab SET profile = :kept"), {"kept": kept})
