"""Hash-chains the audit trail, the steps that are already there included."""

import sqlalchemy as sa
from alembic import op

from tianjian.api.store.audit_chain import chain_all

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    op.add_column("audit", sa.Column("hash", sa.LargeBinary()))
    op.create_table(
        "audit_heads",
        sa.Column("trial_id", sa.String(), sa.ForeignKey("trials.id"), primary_key=True),
        sa.Column("step", sa.Integer(), nullable=False),
        sa.Column("hash", sa.LargeBinary(), nullable=False),
    )
    conn = op.get_bind()
    if conn.dialect.name == "postgresql":
        op.execute("ALTER TABLE audit DISABLE TRIGGER USER")
        chain_all(conn)
        op.execute("ALTER TABLE audit ENABLE TRIGGER USER")
        return
    op.execute("DROP TRIGGER IF EXISTS audit_no_update")
    chain_all(conn)
    op.execute(
        "CREATE TRIGGER audit_no_update BEFORE UPDATE ON audit "
        "BEGIN SELECT RAISE(ABORT, 'this table is append-only'); END"
    )
