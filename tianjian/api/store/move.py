"""Copies a SQLite store into PostgreSQL, row for row, so that tokens, cursors and reports all carry on."""

from contextlib import closing
from pathlib import Path

from sqlalchemy import Connection, MetaData, Table, func, inspect, select, text

from tianjian.api.store import schema
from tianjian.api.store.claim import claim
from tianjian.api.store.database import Store, existing_file, open_store
from tianjian.api.store.engines import postgres_engine, sqlite_engine
from tianjian.api.store.verify import Findings, verify
from tianjian.errors import WrongState
from tianjian.text import t

#: A store that has only been started, and never used, has no rows in these.
_SIGNS_OF_USE = ("users", "trials")


def move(data: Path, database: str) -> Findings:
    """All or nothing, in one transaction. The SQLite store is left as it is."""
    file = existing_file(data)
    open_store(data).close()
    with (
        closing(Store(postgres_engine(database))) as target,
        closing(claim(data, alone=True)),
        closing(Store(sqlite_engine(file))) as source,
    ):
        with source.read() as old, target.write() as new:
            schema.lock(new)
            schema.revision_of(new)
            _check_unused(new)
            schema.migrate(new)
            tables = MetaData()
            tables.reflect(old)
            names = [table.name for table in tables.sorted_tables if table.name != "alembic_version"]
            new.execute(text(f"TRUNCATE {', '.join(map(new.dialect.identifier_preparer.quote, names))}"))
            for name in names:
                _copy(tables.tables[name], old, new)
            new.execute(text("ANALYZE"))
        return verify(target)


def _check_unused(connection: Connection) -> None:
    for name in _SIGNS_OF_USE:
        if inspect(connection).has_table(name) and connection.scalar(text(f"SELECT count(*) FROM {name}")):
            raise WrongState(
                "database_in_use",
                t(
                    "目标 PostgreSQL 数据库里已有账号或试验，没有做任何改动。请换一个空库。",
                    "That PostgreSQL database already has accounts or trials. Nothing was changed. "
                    "Use an empty one.",
                ),
            )


def _copy(table: Table, old: Connection, new: Connection) -> None:
    quote = new.dialect.identifier_preparer.quote
    columns = ", ".join(quote(column.name) for column in table.columns)
    # COPY streams, so neither millions of ops nor gigabytes of photos are ever held in memory.
    statement = f"COPY {quote(table.name)} ({columns}) FROM STDIN"
    with closing(new.connection.cursor()) as cursor, cursor.copy(statement) as copy:
        for row in old.execute(select(table)):
            copy.write_row(row)
    for column in table.primary_key:
        if sequence := new.scalar(select(func.pg_get_serial_sequence(quote(table.name), column.name))):
            new.execute(select(func.setval(sequence, func.coalesce(func.max(column), 0) + 1, False)))
