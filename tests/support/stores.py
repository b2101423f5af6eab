"""Synthetic content for stores and device files, and ways to look at what a store holds."""

import hashlib
import io
import json
import sqlite3
from contextlib import closing
from uuid import uuid4

from PIL import Image
from sqlalchemy import MetaData

from tianjian.sync import log, trials
from tianjian.sync.ops import Origin, new_op

STANDARD = "jbt6281"

#: As docs/sync.md gives it. The app's own files are tried in the browser tests and the fixtures.
DEVICE_SCHEMA = """
PRAGMA application_id = 1414153286;
PRAGMA user_version = 1;
CREATE TABLE meta (key TEXT PRIMARY KEY, value TEXT);
CREATE TABLE people (name TEXT PRIMARY KEY, display_name TEXT);
CREATE TABLE trials (id TEXT PRIMARY KEY, standard TEXT);
CREATE TABLE ops (seq INTEGER PRIMARY KEY, trial TEXT, id TEXT, path TEXT, value TEXT, replaces TEXT,
                  at TEXT, reason TEXT, author TEXT, synced INTEGER, rejection TEXT, seal TEXT);
CREATE TABLE photos (sha256 TEXT PRIMARY KEY, data BLOB);
CREATE TABLE trial_photos (trial TEXT, sha256 TEXT);
"""


def op(path, value, replaces=(), reason=None):
    at = "2026-05-01T09:30:00+08:00"
    fields = {"path": path, "value": value, "replaces": list(replaces), "at": at, "reason": reason}
    return {"id": str(uuid4()), **fields}


def notes(count, text="合成"):
    return [op(f"site/note/{uuid4().hex[:8]}/text", f"{text} {n}") for n in range(count)]


def photo(colour="green"):
    """Its digest and its bytes."""
    content = io.BytesIO()
    Image.new("RGB", (32, 24), colour).save(content, "JPEG")
    return hashlib.sha256(content.getvalue()).hexdigest(), content.getvalue()


def sync_body(trial, ops=(), cursor=None):
    return {"trials": [{"id": trial, "standard": STANDARD, "cursor": cursor, "ops": list(ops)}]}


def sync(client, trial, ops=(), cursor=None):
    response = client.post("/api/v1/sync", json=sync_body(trial, ops, cursor))
    assert response.status_code == 200, response.text
    return response.json()["trials"][0]


def add_trial(store, count=5):
    id = str(uuid4())
    with store.write() as conn:
        trials.ensure(conn, id, STANDARD, "tester1")
        trials.add_member(conn, id, "tester1")
        log.append(
            conn, id, [new_op(f"site/note/{n}/text", f"合成 {n}") for n in range(count)], Origin("tester1")
        )
    return id


def logged(store, trial):
    with store.read() as conn:
        return log.read(conn, trial)


def contents(store):
    """Every row of every table."""
    tables = MetaData()
    with store.read() as conn:
        tables.reflect(conn)
        return {
            name: sorted(map(repr, conn.execute(table.select()))) for name, table in tables.tables.items()
        }


def execute(file, script):
    with closing(sqlite3.connect(file)) as database:
        database.executescript(script)


def device_file(file, trial, ops, photos=(), author="tester1"):
    """An op may name an `author` and a `seal` of its own."""
    execute(file, DEVICE_SCHEMA)
    rows = [
        {"trial": trial, "author": author, "seal": None, **each, "replaces": json.dumps(each["replaces"])}
        for each in ops
    ]
    with closing(sqlite3.connect(file)) as database, database:
        database.execute("INSERT INTO trials VALUES (?, ?)", (trial, STANDARD))
        database.executemany(
            "INSERT INTO ops VALUES"
            " (NULL, :trial, :id, :path, :value, :replaces, :at, :reason, :author, 0, NULL, :seal)",
            rows,
        )
        database.executemany("INSERT INTO photos VALUES (?, ?)", photos)
        database.execute("INSERT INTO trial_photos SELECT ?, sha256 FROM photos", (trial,))
    return file
