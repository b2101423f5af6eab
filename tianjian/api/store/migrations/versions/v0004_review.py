"""The audit trail, what approval freezes, merged trials and the inbox's summaries."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"

_APPEND_ONLY = ("audit", "approvals")


def _texts(*names: str, nullable: bool = False) -> list[sa.Column[str]]:
    return [sa.Column(name, sa.String(), nullable=nullable) for name in names]


def _integers(*names: str) -> list[sa.Column[int]]:
    return [sa.Column(name, sa.Integer(), nullable=False, autoincrement=False) for name in names]


def _trial(name: str = "trial_id") -> sa.Column[str]:
    return sa.Column(name, sa.String(), sa.ForeignKey("trials.id"), nullable=False)


def _forbid_changes() -> None:
    if op.get_bind().dialect.name == "postgresql":
        op.execute(
            "CREATE OR REPLACE FUNCTION append_only() RETURNS trigger LANGUAGE plpgsql AS "
            "$$ BEGIN RAISE EXCEPTION 'this table is append-only'; END $$"
        )
        for table in _APPEND_ONLY:
            op.execute(
                f"CREATE TRIGGER {table}_append_only BEFORE UPDATE OR DELETE ON {table} "
                "FOR EACH ROW EXECUTE FUNCTION append_only()"
            )
        return
    for table in _APPEND_ONLY:
        for change in ("update", "delete"):
            op.execute(
                f"CREATE TRIGGER {table}_no_{change} BEFORE {change} ON {table} "
                "BEGIN SELECT RAISE(ABORT, 'this table is append-only'); END"
            )


def upgrade() -> None:
    op.create_table(
        "audit",
        _trial(),
        *_integers("step", "position"),
        *_texts("at", "actor", "action", "detail"),
        sa.PrimaryKeyConstraint("trial_id", "step"),
    )
    op.create_table(
        "approvals",
        _trial(),
        *_integers("step"),
        sa.Column("frozen", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("trial_id", "step"),
    )
    op.create_table(
        "merges",
        _trial("absorbed"),
        _trial("survivor"),
        *_integers("forwarded"),
        sa.PrimaryKeyConstraint("absorbed"),
    )
    op.create_index("merges_survivor", "merges", ["survivor"])
    op.create_table(
        "summaries",
        _trial(),
        *_texts("standard", "state", "product", "model", "maker", "client", "place"),
        *_texts("date", "changed_at", "words"),
        *_texts("verdict", "report", "basis", nullable=True),
        *_integers("position", "conflicts", "failed", "undetermined", "held"),
        sa.PrimaryKeyConstraint("trial_id"),
    )
    op.create_index("summaries_changed", "summaries", ["changed_at", "trial_id"])
    op.create_index("summaries_state", "summaries", ["state", "changed_at", "trial_id", "held"])
    op.create_index("summaries_basis", "summaries", ["basis"])
    _forbid_changes()
