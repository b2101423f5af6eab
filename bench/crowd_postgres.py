"""The crowd of `crowd`, on two server processes that share a PostgreSQL database.

PostgreSQL runs on the same computer, over a socket, with its own default settings, so that each commit waits
for the disk. Each device sends one request to either server. Memory is the larger server's.
"""

from contextlib import closing

from bench.crowd import crowd
from tests.support.postgres import Postgres, programs


def measure() -> dict[str, float]:
    if not programs():
        raise SystemExit("This benchmark needs PostgreSQL's initdb: apt-get install postgresql")
    with closing(Postgres(durable=True)) as cluster:
        return {f"crowd_postgres_{name}": figure for name, figure in crowd(cluster.create(), 2).items()}
