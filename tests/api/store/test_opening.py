import importlib
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import exc, inspect, text
from sqlmodel import SQLModel

import tianjian
from tests.support.stores import add_trial, contents, execute, logged
from tianjian.api.store import schema
from tianjian.api.store.database import STORE_FILE, Store, open_store
from tianjian.api.store.engines import postgres_engine, sqlite_engine
from tianjian.errors import NotFound, Refusal, Unreadable, WrongState

PACKAGE = Path(tianjian.__file__).parent


def test_the_migrations_make_the_tables_that_the_models_describe(store):
    for file in PACKAGE.rglob("tables.py"):
        importlib.import_module(".".join(file.relative_to(PACKAGE.parent).with_suffix("").parts))
    with store.read() as conn:
        assert compare_metadata(MigrationContext.configure(conn), SQLModel.metadata) == []
        for name, table in SQLModel.metadata.tables.items():
            key = inspect(conn).get_pk_constraint(name)["constrained_columns"]
            assert key == [column.name for column in table.primary_key], name


def test_file_names_give_the_revisions_that_alembic_finds():
    scripts = ScriptDirectory(str(PACKAGE / "api/store/migrations"))
    assert [script.revision for script in scripts.walk_revisions()] == schema.REVISIONS[::-1]


def test_sqlite_commits_are_durable(tmp_path):
    with closing(open_store(tmp_path)) as store, store.write() as conn:
        assert conn.exec_driver_sql("PRAGMA journal_mode").scalar() == "wal"
        assert conn.exec_driver_sql("PRAGMA synchronous").scalar() == 2  # FULL


OPEN_ON_CUE = """
import sys, pathlib, alembic.command, psycopg
from tianjian.api.store.database import open_store
print(flush=True); input()
open_store(pathlib.Path(sys.argv[1]), sys.argv[2]).close()
"""


@pytest.mark.parametrize("kind", ["sqlite", "postgres"])
def test_two_processes_can_start_at_once_on_an_empty_database(kind, tmp_path, request):
    url = request.getfixturevalue("postgres").create(empty=True) if kind == "postgres" else ""
    command = [sys.executable, "-c", OPEN_ON_CUE, tmp_path, url]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0}
    with subprocess.Popen(command, **pipes) as first, subprocess.Popen(command, **pipes) as second:
        for process in (first, second):
            process.stdout.readline()
        for process in (first, second):
            process.stdin.write(b"\n")
    assert (first.returncode, second.returncode) == (0, 0)
    with closing(open_store(tmp_path, url)) as store:
        assert len(contents(store)["seal_key"]) == 1


def test_a_store_from_a_newer_version_is_refused_untouched(store, tmp_path, database):
    add_trial(store)
    with store.write() as conn:
        conn.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    before = contents(store)
    with pytest.raises(WrongState, match=r"newer version of Tianjian \(schema 9999"):
        open_store(tmp_path / "data", database)
    assert contents(store) == before


def old_store(engine):
    with closing(Store(engine)) as store:
        with store.write() as conn:
            schema.migrate(conn, "0001")
        return add_trial(store)


def test_an_older_sqlite_store_is_copied_before_it_is_migrated(tmp_path):
    trial = old_store(sqlite_engine(tmp_path / STORE_FILE))
    for _ in range(2):
        with closing(open_store(tmp_path)) as store:
            assert len(logged(store, trial)) == 5
            assert "users" in contents(store)
    (copy,) = (tmp_path / "backups").iterdir()
    with closing(sqlite3.connect(copy)) as database:
        assert database.execute("SELECT * FROM alembic_version").fetchall() == [("0001",)]
        assert database.execute("SELECT count(*) FROM ops").fetchone() == (5,)


def test_without_that_copy_there_is_no_migration(tmp_path):
    old_store(sqlite_engine(tmp_path / STORE_FILE))
    (tmp_path / "backups").write_text("a file in the way")
    with pytest.raises(FileExistsError):
        open_store(tmp_path)
    with closing(Store(sqlite_engine(tmp_path / STORE_FILE))) as store:
        assert "users" not in contents(store)


def test_an_older_postgres_store_waits_for_its_backup(postgres, tmp_path, cli):
    url = postgres.create(empty=True)
    trial = old_store(postgres_engine(url))
    with pytest.raises(WrongState, match=r"pg_dump.*upgrade --backed-up"):
        open_store(tmp_path, url)
    cli("upgrade", "--database", url, "--backed-up")
    with closing(open_store(tmp_path, url)) as store:
        assert len(logged(store, trial)) == 5


def test_what_is_not_a_store_is_refused_and_left_alone(tmp_path):
    with pytest.raises(NotFound, match="no Tianjian store"):
        open_store(tmp_path / "mistyped", create=False)
    assert not (tmp_path / "mistyped").exists()

    execute(tmp_path / STORE_FILE, "CREATE TABLE recipes (name)")
    with pytest.raises(Unreadable, match="not a Tianjian store"):
        open_store(tmp_path)

    (tmp_path / STORE_FILE).write_bytes(b"torn" * 2000)
    with pytest.raises(Refusal, match=r"damaged.*restore"):
        open_store(tmp_path)
    assert (tmp_path / STORE_FILE).read_bytes() == b"torn" * 2000


@pytest.mark.parametrize("url", ["mysql://lab:hunter2@db/x", "hunter2", "postgresql://lab:hunter2@db:x/y"])
def test_a_bad_database_url_is_refused_without_showing_its_password(tmp_path, url):
    with pytest.raises(Unreadable, match="postgresql://USER") as refusal:
        open_store(tmp_path, url)
    assert "hunter2" not in str(refusal.value)


def test_a_read_sees_one_moment_and_many_writers_all_get_through(store):
    count = text("SELECT count(*) FROM ops")
    with store.read() as conn:
        assert conn.scalar(count) == 0
        with ThreadPoolExecutor(50) as writers:
            list(writers.map(add_trial, [store] * 50))
        assert conn.scalar(count) == 0
    with store.read() as conn:
        assert conn.scalar(count) == 250


def test_a_mistake_in_our_sql_is_not_passed_off_as_the_store_s_trouble(store):
    with pytest.raises(exc.DBAPIError), store.write() as conn:
        conn.execute(text("SELECT no_such_column FROM ops"))
