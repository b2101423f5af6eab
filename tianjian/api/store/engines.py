"""SQLAlchemy engines for the two kinds of store."""

import sqlite3
import time
from importlib.util import find_spec
from pathlib import Path

from sqlalchemy import URL, Engine, create_engine, event, exc, make_url

from tianjian.api.store.faults import primary_code
from tianjian.errors import Refusal, Unreadable
from tianjian.text import t

#: How long a request waits for its turn at the database before it is told to try again.
PATIENCE_S = 60

_PRAGMAS = (
    f"busy_timeout={PATIENCE_S * 1000}",
    "synchronous=FULL",
    "fullfsync=ON",
    "foreign_keys=ON",
    "journal_size_limit=67108864",
)


def _configure(connection: sqlite3.Connection, _record: object) -> None:
    # The driver would otherwise begin transactions itself, and too late to take the write lock.
    connection.isolation_level = None
    for pragma in _PRAGMAS:
        connection.execute(f"PRAGMA {pragma}")
    # When two processes turn a new file to WAL at once, SQLite fails one without waiting for the other.
    deadline = time.monotonic() + PATIENCE_S
    while True:
        try:
            connection.execute("PRAGMA journal_mode=WAL")
            return
        except sqlite3.OperationalError as error:
            if primary_code(error) != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                raise
            time.sleep(0.02)


def sqlite_engine(file: Path) -> Engine:
    # The last connection returned is the first reused, because its page cache is the warmest.
    engine = create_engine(
        URL.create("sqlite", database=str(file.absolute())),
        pool_size=8,
        max_overflow=-1,
        pool_use_lifo=True,
        hide_parameters=True,
    )
    event.listen(engine, "connect", _configure)
    return engine


def postgres_engine(database: str) -> Engine:
    try:
        url = make_url(database)
    except (exc.ArgumentError, ValueError):
        url = None
    if url is None or url.get_backend_name() not in ("postgresql", "postgres"):
        # What was given is not repeated: it may hold a password.
        raise Unreadable(
            "bad_database_url",
            t(
                "--database 应形如 postgresql://用户:密码@主机/库名。SQLite 请用 --data 指定目录。",
                "--database takes a URL like postgresql://USER:PASSWORD@HOST/NAME. For SQLite use --data.",
            ),
        )
    if not find_spec("psycopg"):
        raise Refusal(
            "no_postgres_driver",
            t(
                '缺少 PostgreSQL 驱动。请在田检的源码目录运行：pip install ".[postgres]"',
                'The PostgreSQL driver is missing. In a checkout of Tianjian run: pip install ".[postgres]"',
            ),
        )
    query = {"connect_timeout": "10", "application_name": "tianjian", **url.query, "client_encoding": "utf8"}
    return create_engine(
        url.set(drivername="postgresql+psycopg", query=query),
        pool_size=10,
        max_overflow=20,
        pool_timeout=PATIENCE_S,
        pool_pre_ping=True,
        hide_parameters=True,
    )
