"""The op log and photos."""

revision = "0001"
down_revision = None


def upgrade() -> None:
    pass
