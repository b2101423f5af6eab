"""A real PostgreSQL for the tests, and the pytest plugin that runs the server's tests on both databases.

A test under tests/api or tests/sync that reaches `database` or `shared_database` runs twice, unless it is
marked `sqlite_only`. `-k "not postgres"` leaves the second run out.
"""

import itertools
import os
import shutil
import signal
import subprocess
import tempfile
import time
from contextlib import closing
from pathlib import Path
from urllib.parse import quote

import psycopg
import pytest

from tianjian.api.store.database import open_store

BOTH = tuple(Path(__file__).parents[1] / folder for folder in ("api", "sync"))
MISSING = (
    "The server was NOT tested on PostgreSQL, because no initdb was found. Install it: "
    "`apt-get install postgresql`, or `brew install postgresql@15` with its bin folder on the PATH."
)


def programs():
    """The folder of PostgreSQL's server programs, which Debian keeps off the PATH."""
    if initdb := shutil.which("initdb"):
        return Path(initdb).resolve().parent
    return max((initdb.parent for initdb in Path("/usr/lib/postgresql").glob("*/bin/initdb")), default=None)


class Postgres:
    """A throw-away cluster that listens only on a socket in its own private folder."""

    def __init__(self, *, durable=False):
        """A `durable` one, for the benchmarks, has PostgreSQL's own settings."""
        self._hurried = () if durable else ("fsync=off", "autovacuum=off", "shared_buffers=32MB")
        self.folder = Path(tempfile.mkdtemp(prefix="tianjian-pg-"))
        self._numbers = itertools.count()
        self._as_owner = {"cwd": self.folder}
        if os.geteuid() == 0:  # PostgreSQL will not run as root.
            shutil.chown(self.folder, "nobody")
            self._as_owner |= {"user": "nobody", "group": self.folder.stat().st_gid, "extra_groups": []}
        initdb = [programs() / "initdb", "-D", "data", "-U", "tianjian", "-A", "trust", "-E", "UTF8"]
        subprocess.run(
            [*initdb, "--no-locale", "--no-sync"], check=True, stdout=subprocess.DEVNULL, **self._as_owner
        )
        self.start()
        self.run("CREATE DATABASE migrated")
        open_store(self.folder, self.url("migrated")).close()

    def start(self):
        settings = ("listen_addresses=", *self._hurried)
        command = [programs() / "postgres", "-D", "data", "-k", self.folder, "-p", "5432"]
        with (self.folder / "log").open("ab") as log:
            self._process = subprocess.Popen(
                [*command, *(f"--{setting}" for setting in settings)], stderr=log, **self._as_owner
            )
        while True:
            try:
                return self.run("SELECT 1")
            except psycopg.OperationalError:
                assert self._process.poll() is None, (self.folder / "log").read_text()
                time.sleep(0.05)

    def stop(self):
        self._process.send_signal(signal.SIGINT)
        self._process.wait()

    def close(self):
        self.stop()
        shutil.rmtree(self.folder)

    def url(self, name):
        return f"postgresql://tianjian@/{name}?host={quote(str(self.folder))}&port=5432"

    def run(self, statement):
        with psycopg.connect(self.url("postgres"), autocommit=True) as connection:
            connection.execute(statement)

    def create(self, *, empty=False):
        """The URL of a new database: a store at the current schema, or an empty one."""
        name = f"test{next(self._numbers)}"
        self.run(f"CREATE DATABASE {name} TEMPLATE {'template0' if empty else 'migrated'}")
        return self.url(name)

    def drop(self, url):
        self.run(f"DROP DATABASE {psycopg.conninfo.conninfo_to_dict(url)['dbname']} WITH (FORCE)")


def pytest_configure(config):
    config.addinivalue_line("markers", "sqlite_only: the test is not repeated on PostgreSQL")


def pytest_generate_tests(metafunc):
    test = metafunc.definition
    if test.get_closest_marker("sqlite_only") or not any(map(test.path.is_relative_to, BOTH)):
        return
    if {"database", "shared_database"} & set(metafunc.fixturenames):
        metafunc.parametrize("database_kind", ["sqlite", "postgres"], indirect=True, scope="session")


def pytest_terminal_summary(terminalreporter):
    if not programs():
        terminalreporter.write_sep("!", MISSING, red=True, bold=True)


@pytest.fixture(scope="session")
def postgres():
    if not programs():
        (pytest.fail if os.environ.get("CI", "").lower() in ("true", "1") else pytest.skip)(MISSING)
    with closing(Postgres()) as cluster:
        yield cluster


@pytest.fixture(scope="session")
def database_kind(request):
    return getattr(request, "param", "sqlite")


def _database(request, kind):
    if kind == "sqlite":
        yield None
        return
    cluster = request.getfixturevalue("postgres")
    url = cluster.create()
    yield url
    cluster.drop(url)


@pytest.fixture
def database(request, database_kind):
    """None for SQLite, or the URL of a PostgreSQL store of this test's own."""
    yield from _database(request, database_kind)


@pytest.fixture(scope="session")
def shared_database(request, database_kind):
    yield from _database(request, database_kind)
