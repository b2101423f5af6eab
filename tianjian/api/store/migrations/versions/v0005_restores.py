"""What a restore leaves behind: the reports that it carried over, and the last numbers that leads stated."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.create_table(
        "carried_reports",
        sa.Column("number", sa.String(), primary_key=True),
        sa.Column("carried_at", sa.String(), nullable=False),
        sa.Column("frozen", sa.LargeBinary()),
    )
    op.create_table(
        "last_numbers",
        sa.Column("at", sa.String(), primary_key=True),
        sa.Column("year", sa.Integer()),
        sa.Column("serial", sa.Integer()),
        sa.Column("stated_by", sa.String()),
    )
