"""Fills a store with thousands of full synthetic trials, far quicker than phones could.

A few originals, of every standard, go through the real log and are really judged. The rest are copies of
their rows under new ids, each with a true hash chain of its own, so the store passes `tianjian verify`.
"""

import secrets
import sqlite3
from collections.abc import Mapping
from contextlib import closing
from datetime import UTC, datetime
from hashlib import sha256
from itertools import accumulate
from uuid import uuid4

from tianjian.api.review import summaries
from tianjian.api.store.database import Store
from tianjian.standards import standard, standard_ids
from tianjian.sync import chain, log, trials
from tianjian.sync.ops import Origin, new_op

#: Each trial has two of them as members, so each has a tenth of all the trials open.
TESTERS = 20


def add_originals(store: Store) -> list[str]:
    ids = []
    for number in range(TESTERS):
        id, crew = str(uuid4()), [f"tester{number}", f"tester{(number + 1) % TESTERS}"]
        standard_id = standard_ids()[number % len(standard_ids())]
        readings = standard(standard_id).example() | {"setup/maker": f"合成厂{number}号"}
        with store.write() as conn:
            trials.ensure(conn, id, standard_id, crew[0])
            log.append(conn, id, [new_op(*reading) for reading in readings.items()], Origin(crew[0], "bench"))
            for tester in crew:
                trials.add_member(conn, id, tester)
        ids.append(id)
    while summaries.refresh(store, 10):
        pass
    return ids


def add_copies(store: Store, originals: list[str], count: int) -> list[str]:
    ids = [str(uuid4()) for _ in range(count)]
    with closing(sqlite3.connect(str(store.file))) as database:
        database.execute("PRAGMA synchronous=OFF")
        database.execute("PRAGMA cache_size=-200000")
        hashed = f"SELECT {', '.join(chain.HASHED)} FROM ops WHERE trial_id = ? ORDER BY position"
        encoded = {each: [chain.encode(op) for op in database.execute(hashed, [each])] for each in originals}
        for start in range(0, count, 200):
            with database:
                for number, id in enumerate(ids[start : start + 200], start):
                    original = originals[number % len(originals)]
                    _copy_trial(database, original, id, encoded[original])
        database.execute("PRAGMA synchronous=FULL")
        database.execute("PRAGMA wal_checkpoint(TRUNCATE)")
    return ids


def _copy_trial(database: sqlite3.Connection, original: str, id: str, ops: list[bytes]) -> None:
    (standard_id,) = database.execute("SELECT standard FROM trials WHERE id = ?", [original]).fetchone()
    genesis = chain.genesis(id, standard_id)
    hashes = list(accumulate(ops, lambda before, op: sha256(before + op).digest(), initial=genesis))
    values = {"original": original, "id": id, "hashes": b"".join(hashes), "stamp": secrets.randbits(40)}
    values["now"] = datetime.now(UTC).isoformat()

    def copy(table: str, key: str, changed: Mapping[str, str]) -> None:
        columns = [name for _, name, *_ in database.execute(f"PRAGMA table_info({table})")]
        cells = ", ".join({key: ":id", **changed}.get(name, f'"{name}"') for name in columns)
        database.execute(f"INSERT INTO {table} SELECT {cells} FROM {table} WHERE {key} = :original", values)

    hash_at_position = "substr(:hashes, position * 32 + 1, 32)"
    copy("trials", "id", {"hash": hash_at_position, "stamp": ":stamp"})
    copy("ops", "trial_id", {"hash": hash_at_position})
    copy("members", "trial_id", {"stamp": ":stamp"})
    copy("summaries", "trial_id", {"words": "replace(words, :original, :id)", "changed_at": ":now"})
