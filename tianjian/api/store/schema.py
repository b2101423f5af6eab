"""The schema's version. Alembic is imported only when there is something to migrate: it is slow to load."""

import pkgutil

from sqlalchemy import Connection, inspect, text

from tianjian.api.store.migrations import versions
from tianjian.errors import WrongState
from tianjian.text import t

#: A migration's module is named `v<revision>_<topic>`.
REVISIONS = sorted(module.name[1:5] for module in pkgutil.iter_modules(versions.__path__))
HEAD = REVISIONS[-1]

_MIGRATION_LOCK = 0x7469616E6A69616E  # "tianjian"


def check_known(revision: str) -> None:
    if revision not in REVISIONS:
        raise WrongState(
            "newer_store",
            t(
                f"该数据库来自更新版本的田检（结构版本 {revision}，本程序支持到 {HEAD}），未做任何改动。"
                "请升级田检。",
                f"This store comes from a newer version of Tianjian (schema {revision}; this version knows "
                f"up to {HEAD}). Nothing was changed. Upgrade Tianjian.",
            ),
        )


def revision_of(connection: Connection) -> str | None:
    """None for an empty database. Refuses a revision that this version does not know."""
    if not inspect(connection).has_table("alembic_version"):
        return None
    revision: str | None = connection.scalar(text("SELECT version_num FROM alembic_version"))
    if revision is not None:
        check_known(revision)
    return revision


def lock(connection: Connection) -> None:
    """Keeps other processes from migrating until this transaction ends. A SQLite write is alone anyway."""
    if connection.dialect.name == "postgresql":
        connection.execute(text("SELECT pg_advisory_xact_lock(:key)"), {"key": _MIGRATION_LOCK})


def migrate(connection: Connection, revision: str = HEAD) -> None:
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", "tianjian.api.store:migrations")
    command.upgrade(config, revision)
