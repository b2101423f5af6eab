"""A real server process for the load benchmarks, and what they measure on it."""

import re
import subprocess
import sys
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

import httpx
import psutil

from tianjian.api.accounts import tokens, users
from tianjian.api.accounts.roles import Role
from tianjian.api.store.database import Store

TIANJIAN = (sys.executable, "-m", "tianjian")


class Office(NamedTuple):
    url: str
    pid: int

    def client(self, token: str) -> httpx.Client:
        headers = {"Authorization": f"Bearer {token}"}
        return httpx.Client(base_url=self.url, headers=headers, timeout=300, verify=False, trust_env=False)


@contextmanager
def serving(data: Path, database: str | None = None) -> Iterator[Office]:
    command = [*TIANJIAN, "serve", "--host=127.0.0.1", "--port=0", "--keep-backups=0", f"--data={data}"]
    command.append(f"--database={database or ''}")
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as process:
        try:
            address = process.stdout and re.search(r"http://\S+", process.stdout.readline())
            if not address:
                raise RuntimeError("the server did not start")
            yield Office(address[0], process.pid)
        finally:
            process.terminate()


def sign_in(store: Store, name: str, role: Role) -> str:
    with store.write() as conn:
        if not users.find_user(conn, name):
            users.create_user(conn, name, role)
        return tokens.issue_token(conn, name, role, tokens.new_device("bench"))


@contextmanager
def watching_memory(pid: int) -> Iterator[list[float]]:
    """Samples of the process's resident memory, in MB, for as long as the block lasts."""
    process, samples, over = psutil.Process(pid), list[float](), threading.Event()

    def sample() -> None:
        with suppress(psutil.NoSuchProcess):
            while not (samples and over.wait(0.02)):
                samples.append(process.memory_info().rss / 1e6)

    watcher = threading.Thread(target=sample)
    watcher.start()
    try:
        yield samples
    finally:
        over.set()
        watcher.join()


def took_ms(client: httpx.Client, url: str, body: object = None) -> float:
    """Until the whole of a successful answer has come. With a body it is a POST."""
    started = time.perf_counter()
    client.request("GET" if body is None else "POST", url, json=body).raise_for_status()
    return (time.perf_counter() - started) * 1000


def p95(samples: Iterable[float]) -> float:
    ordered = sorted(samples)
    return ordered[len(ordered) * 95 // 100]
