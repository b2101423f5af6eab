"""An op's id may come a second time in a log, where a better copy has followed a relayed one."""

import sqlalchemy as sa
from alembic import op

revision = "0009"
down_revision = "0008"


def upgrade() -> None:
    op.drop_index("ops_id", "ops")
    op.create_index("ops_id", "ops", ["trial_id", "id"])
    op.create_table(
        "better_copies",
        sa.Column("trial_id", sa.String, sa.ForeignKey("trials.id"), primary_key=True),
        sa.Column("position", sa.Integer, primary_key=True),
        sa.Column("id", sa.String, nullable=False),
        sqlite_with_rowid=False,
    )
