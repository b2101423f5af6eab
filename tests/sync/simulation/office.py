"""The server's side of the simulation. Servers are forked from this process, so a start costs little."""

import asyncio
import gc
import multiprocessing
import shutil
import socket
from contextlib import contextmanager
from uuid import uuid4

import httpx
import uvicorn
from sqlalchemy import select

from tests.support.stores import notes, photo, sync_body
from tianjian.api.accounts import tokens, users
from tianjian.api.app import create_app
from tianjian.api.settings import Settings
from tianjian.api.store.database import open_store
from tianjian.api.store.snapshot import snapshot
from tianjian.standards import standard_ids
from tianjian.sync import chain, copies, log, photos, trials
from tianjian.sync.ops import Origin, new_op
from tianjian.sync.tables import TRIALS


class Office:
    def __init__(self, folder):
        self._folder, self._process = folder, None
        self._store = open_store(folder / "data")
        self._app = create_app(self._store, Settings(folder / "data"))
        self.back_up("empty")
        asyncio.run(self._warm_up())
        self._config = uvicorn.Config(self._app, ws="none", log_level="error")
        self._config.load()
        gc.freeze()

    async def _warm_up(self):
        """Whatever is imported or compiled at the first request is then done once, not by every fork."""
        headers = {"authorization": f"Bearer {self.enrol('tester0')}"}
        transport = httpx.ASGITransport(self._app)
        async with httpx.AsyncClient(transport=transport, base_url="http://lab", headers=headers) as client:
            id, (digest, image) = str(uuid4()), photo()
            for ops in (notes(1), notes(2), []):
                body = sync_body(id, ops, f"0.1.{'0' * 32}") | {"overview": {}}
                reply = (await client.post("/api/v1/sync", json=body)).raise_for_status()
            self._layouts_tag = reply.json()["overview"]["layouts"]["tag"]
            (await client.post(f"/api/v1/trials/{id}/join")).raise_for_status()
            (await client.put(f"/api/v1/trials/{id}/photos/{digest}", content=image)).raise_for_status()

    @contextmanager
    def _connection(self):
        """No connection stays open here: one must not cross a fork, nor outlive a restore."""
        try:
            with self._store.write() as conn:
                yield conn
        finally:
            self._store.engine.dispose()

    def standards(self):
        return standard_ids()

    def layouts_tag(self):
        return self._layouts_tag

    def start(self):
        self._store.engine.dispose()
        with socket.create_server(("127.0.0.1", 0)) as listener:
            listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            serve = uvicorn.Server(self._config).run
            self._process = multiprocessing.get_context("fork").Process(target=serve, args=([listener],))
            self._process.start()
            return f"http://127.0.0.1:{listener.getsockname()[1]}"

    def kill(self):
        if self._process:
            self._process.kill()
            self._process.join()
            self._process = None

    def back_up(self, name):
        snapshot(self._store.file, self._folder / name)

    def restore(self, name):
        """By copying the file, as a careless admin would: the server is not told."""
        self.kill()
        self._store.engine.dispose()
        for suffix in ("-wal", "-shm"):
            self._store.file.with_name(self._store.file.name + suffix).unlink(missing_ok=True)
        shutil.copyfile(self._folder / name, self._store.file)

    def enrol(self, name):
        with self._connection() as conn:
            if not users.find_user(conn, name):
                users.create_user(conn, name, "tester")
            return tokens.issue_token(conn, name, "tester", tokens.new_device("sim"))

    def revoke(self, token):
        with self._connection() as conn:
            tokens.revoke_token(conn, token)

    def settle(self, trial, path, value):
        """An op that no phone made: if a restore loses it, only those that pulled it can bring it back."""
        with self._connection() as conn:
            if trials.find(conn, trial):
                seen = tuple(op.id for op in log.state(conn, trial).live.get(path, []))
                log.append(
                    conn, trial, [new_op(path, value, seen, "settled")], Origin("lead1", source="desk")
                )

    def publish(self, trial, open, board):
        with self._connection() as conn:
            if trials.find(conn, trial):
                trials.publish(conn, trial, open=open, board=board)

    def contents(self):
        with self._connection() as conn:
            assert not list(chain.check(conn))
            return {id: self._trial(conn, id) for id in conn.scalars(select(TRIALS.c.id)).all()}

    def _trial(self, conn, id):
        merged, trial = log.state(conn, id), trials.get(conn, id)
        return {
            "ops": [op._asdict() for op in copies.count(log.read(conn, id)).ops],
            "readings": merged.readings,
            "conflicts": merged.conflicts,
            "photos": photos.held(conn, id),
            "members": trials.members(conn, id),
            "open": trial.open,
            "board": trial.board or "null",
        }

    def close(self):
        self.kill()
        self._store.close()
