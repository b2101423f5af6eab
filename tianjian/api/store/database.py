"""Connections to the store, each within one transaction."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from alembic import command
from alembic.config import Config
from sqlalchemy import URL, Connection, Engine, create_engine, event


class Store:
    def __init__(self, engine: Engine) -> None:
        self.engine = engine

    @contextmanager
    def read(self) -> Iterator[Connection]:
        with self.engine.connect() as connection:
            if connection.dialect.name == "sqlite":
                connection.exec_driver_sql("BEGIN")
            yield connection

    @contextmanager
    def write(self) -> Iterator[Connection]:
        """Commits when the block ends, and rolls back if it raises."""
        with self.engine.begin() as connection:
            if connection.dialect.name == "sqlite":
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            yield connection

    def close(self) -> None:
        self.engine.dispose()


def _configure_sqlite(connection: sqlite3.Connection, _record: object) -> None:
    # The driver would otherwise begin transactions itself, and too late to take the write lock.
    connection.isolation_level = None
    for pragma in ("busy_timeout=30000", "journal_mode=WAL", "synchronous=FULL", "foreign_keys=ON"):
        connection.execute(f"PRAGMA {pragma}")


def open_store(data: Path, database: str | None = None) -> Store:
    """Opens the store in the folder `data`, or at the URL `database`, and brings its schema up to date."""
    data.mkdir(parents=True, exist_ok=True)
    engine = create_engine(database or URL.create("sqlite", database=str(data / "tianjian.sqlite")))
    if engine.dialect.name == "sqlite":
        event.listen(engine, "connect", _configure_sqlite)
    store = Store(engine)
    config = Config()
    config.set_main_option("script_location", "tianjian.api.store:migrations")
    with store.write() as connection:
        config.attributes["connection"] = connection
        command.upgrade(config, "head")
    return store
