"""The real `tianjian` command, as a server process or run to its end, and the store in this process."""

import os
import secrets
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

import httpx
import pytest

from tianjian.api.accounts import tokens, users
from tianjian.api.store.database import open_store

COMMAND = (sys.executable, "-m", "tianjian")
PATIENCE_S = 120


def wait_for(condition, what="the condition"):
    """Returns the first true result of `condition()`."""
    deadline = time.monotonic() + PATIENCE_S
    while not (result := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.05)
    return result


def free_port():
    """A port below the range of outgoing connections, so that it stays free while a server is stopped."""
    while True:
        port = 10000 + secrets.randbelow(20000)
        with socket.socket() as probe:
            try:
                probe.bind(("127.0.0.1", port))
            except OSError:
                continue
            return port


def environment(extra):
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("TIANJIAN_")}
    return inherited | {"PYTHONUTF8": "1"} | {name: str(value) for name, value in (extra or {}).items()}


def run_cli(*arguments, env=None, cwd=None, stdin="", check=True):
    """With `check`, the command must succeed. Either way it must not end in a traceback."""
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)],
        env=environment(env),
        cwd=cwd,
        input=stdin,
        capture_output=True,
        encoding="utf-8",
    )
    assert "Traceback" not in done.stderr, done.stderr
    assert not check or done.returncode == 0, done.stderr
    return done


class Server:
    """`tianjian serve` on one port and one data folder, however often it is stopped and started."""

    def __init__(self, data, *arguments, database=None, env=None, port=None):
        self.data, self.database, self.arguments = Path(data), database, [*map(str, arguments)]
        self.port = port or free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.env = {"TIANJIAN_DATA": self.data, "TIANJIAN_KEEP_BACKUPS": 0} | (env or {})
        if database:
            self.env["TIANJIAN_DATABASE"] = database
        self.process = None
        self._log = self.data.with_name(f"{self.data.name}-{self.port}.out")
        self._clients = ExitStack()

    def __enter__(self):
        return self.start()

    def __exit__(self, *_):
        self.close()

    @property
    def output(self):
        """All that the latest run has printed."""
        return self._log.read_text(encoding="utf-8", errors="replace")

    def start(self):
        self._log.parent.mkdir(parents=True, exist_ok=True)
        with self._log.open("wb") as log:
            self.process = subprocess.Popen(
                [*COMMAND, "serve", "--port", str(self.port), *self.arguments],
                env=environment(self.env),
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
            )
        try:
            with self._client() as client:
                wait_for(lambda: self._answers(client), "the server to start")
        except BaseException:
            self.kill()
            raise
        return self

    def _answers(self, client):
        assert self.process.poll() is None, self.output
        try:
            return client.get("/healthz").is_success
        except httpx.TransportError:
            return False

    def stop(self):
        """Asks the server to shut down, and returns its exit status."""
        self.process.terminate()
        return self.process.wait(PATIENCE_S)

    def kill(self):
        self.process.kill()
        self.process.wait()

    def close(self):
        self._clients.close()
        if self.process:
            self.kill()

    @contextmanager
    def store(self):
        """The server's store, opened in this process."""
        data = self.data / "demo" if "--demo" in self.arguments else self.data
        with closing(open_store(data, self.database)) as store:
            yield store

    def add_user(self, name, role="tester", display_name=None, password=None):
        with self.store() as store, store.write() as conn:
            return users.find_user(conn, name) or users.create_user(conn, name, role, display_name, password)

    def token(self, name, role="tester", device=None):
        """A new token, on a device of its own. The user is made if need be."""
        with self.store() as store, store.write() as conn:
            user = users.find_user(conn, name) or users.create_user(conn, name, role)
            return tokens.issue_token(conn, user.name, role, device or tokens.new_device("test"))

    def _client(self, headers=None):
        # No keep-alive outlives a restart, and plain http needs no certificates, which are slow to load.
        transport = httpx.HTTPTransport(verify=False, limits=httpx.Limits(max_keepalive_connections=0))
        return httpx.Client(base_url=self.url, headers=headers, timeout=PATIENCE_S, transport=transport)

    def client(self, name=None, role="tester", *, token=None):
        """An httpx client, closed with the server. With neither a name nor a token it is anonymous."""
        token = self.token(name, role) if name else token
        return self._clients.enter_context(self._client(token and {"Authorization": f"Bearer {token}"}))

    def cli(self, *arguments, env=None, **options):
        """Runs a command on this server's store."""
        return run_cli(*arguments, env=self.env | (env or {}), **options)


@pytest.fixture
def cli(tmp_path):
    """`cli("evaluate", file)`, run in the test's own folder."""
    return lambda *arguments, **options: run_cli(*arguments, **{"cwd": tmp_path, **options})


@pytest.fixture
def store(tmp_path, database):
    with closing(open_store(tmp_path / "data", database)) as store:
        yield store


@pytest.fixture
def make_server(tmp_path):
    """`make_server("--lan", data=..., database=..., env=...)` starts a server that ends with the test."""
    with ExitStack() as servers:

        def make(*arguments, data=None, **options):
            return servers.enter_context(Server(data or tmp_path / "data", *arguments, **options))

        yield make


@pytest.fixture
def server(make_server, database, tmp_path):
    """A server of the test's own, on the same data as `store`. The shared one is far cheaper."""
    # Migrating here spares the server the import of Alembic.
    open_store(tmp_path / "data", database).close()
    return make_server(database=database)


@pytest.fixture(scope="session")
def shared_server(tmp_path_factory, shared_database):
    """For tests that neither stop it, change the lab's settings, nor mind others' trials and users."""
    with Server(tmp_path_factory.mktemp("server") / "data", database=shared_database) as server:
        yield server
