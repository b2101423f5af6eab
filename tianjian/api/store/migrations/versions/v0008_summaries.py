"""What a summary's verdict is on, and how many doubts are open. Open trials' summaries renew themselves."""

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    op.add_column("summaries", sa.Column("speaks_of", sa.String()))
    op.add_column("summaries", sa.Column("doubts", sa.Integer()))
