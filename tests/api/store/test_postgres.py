"""What only PostgreSQL does: several server processes on one store, and taking over from SQLite."""

import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from itertools import pairwise
from uuid import uuid4

import pytest

from tests.support.postgres import programs
from tests.support.stores import add_trial, contents, logged, notes, photo, sync, sync_body
from tianjian.api.store.database import open_store
from tianjian.api.store.move import move
from tianjian.api.store.verify import verify
from tianjian.errors import WrongState


def test_two_servers_take_ops_for_one_trial_and_no_cursor_misses_any(postgres, make_server, tmp_path):
    url, trial = postgres.create(), str(uuid4())
    servers = [make_server(data=tmp_path / name, database=url) for name in "ab"]
    tokens = [servers[0].token(f"tester{n}") for n in range(6)]
    start, pushed = threading.Barrier(len(tokens)), threading.Barrier(len(tokens))

    def phone(number):
        """Changes server with every request, keeping one cursor, as behind a load balancer."""
        clients = [server.client(token=tokens[number]) for server in servers]
        cursor, held = None, set()
        start.wait(120)
        for turn in range(16):
            if last := turn == 15:
                pushed.wait(120)
            batch = [] if last else notes(1 + (turn * 7 + number) % 15)
            reply = sync(clients[(number + turn) % 2], trial, batch, cursor)
            assert (reply["reset"], reply["more"], reply["accepted"]) == (
                False,
                False,
                [o["id"] for o in batch],
            )
            cursor = reply["cursor"]
            held |= {op["id"] for op in batch + reply["ops"]}
        return held

    with ThreadPoolExecutor(len(tokens)) as phones:
        copies = list(phones.map(phone, range(len(tokens))))
    with servers[0].store() as store:
        stored = logged(store, trial)
        assert not verify(store).faults
    assert len(stored) == 6 * sum(range(1, 16))
    assert copies == [{op.id for op in stored}] * 6
    # The phones really did interleave.
    assert sum(a.author != b.author for a, b in pairwise(stored)) > 12


def test_after_a_move_phones_carry_on_with_their_tokens_and_cursors(postgres, make_server):
    url, trial, (digest, picture) = postgres.create(empty=True), str(uuid4()), photo()
    old = make_server()
    first, second = old.client("tester1"), old.client("tester2")
    cursor = sync(first, trial, notes(3))["cursor"]
    unseen = notes(2)
    sync(second, trial, unseen)
    first.put(f"/api/v1/trials/{trial}/photos/{digest}", content=picture).raise_for_status()
    with pytest.raises(WrongState, match="running server"):
        move(old.data, url)

    old.stop()
    assert "1 项试验，5 条记录，1 张照片" in old.cli("move", "--database", url).stdout
    with pytest.raises(WrongState, match="already has accounts or trials"):
        move(old.data, url)

    new = make_server(database=url, port=old.port)
    reply = sync(first, trial, later := notes(1), cursor)
    assert (reply["reset"], reply["accepted"]) == (False, [later[0]["id"]])
    assert [op["id"] for op in reply["ops"]][:2] == [op["id"] for op in unseen]
    assert first.get(f"/api/v1/trials/{trial}/photos/{digest}").content == picture

    admin = new.client("admin1", "admin")
    assert admin.get("/api/v1/store").json()["database"] == "postgresql"
    assert "pg_dump" in admin.post("/api/v1/store/backups").json()["detail"]


def test_the_server_outlives_a_restart_of_postgres_and_acknowledges_nothing_meanwhile(postgres, make_server):
    server, trial = make_server(database=postgres.create()), str(uuid4())
    phone, ops = server.client("tester1"), notes(2)
    sync(phone, trial, ops[:1])
    postgres.stop()
    try:
        response = phone.post("/api/v1/sync", json=sync_body(trial, ops[1:]))
        assert (response.status_code, response.json()["code"]) == (503, "database_unavailable")
        assert phone.get("/healthz").status_code == 503
        refused = server.cli("--lang", "en", "verify", check=False).stderr
        assert refused.startswith("PostgreSQL cannot be used just now")
        assert refused.count("\n") == 1
    finally:
        postgres.start()
    assert sync(phone, trial, ops[1:])["accepted"] == [ops[1]["id"]]


def test_the_documented_pg_dump_and_pg_restore_bring_everything_back(postgres, tmp_path):
    source, target, dump = postgres.create(), postgres.create(empty=True), tmp_path / "tianjian.dump"
    with closing(open_store(tmp_path, source)) as store:
        add_trial(store)
        before = contents(store)
    subprocess.run([programs() / "pg_dump", "--format=custom", f"--file={dump}", source], check=True)
    subprocess.run([programs() / "pg_restore", "--no-owner", f"--dbname={target}", dump], check=True)
    with closing(open_store(tmp_path, target)) as store:
        assert contents(store) == before
