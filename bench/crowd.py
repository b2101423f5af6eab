"""Fifty devices come home at once, each with 2,000 readings, while a lead goes on working.

Each device is a thread with a token and trials of its own, and sends two gzipped requests of 1,000 ops to one
server process on SQLite. No request is tried again. Meanwhile the lead opens the inbox and a trial page in
turn. A reading is lost if the store does not hold it afterwards, with its value.
"""

import gzip
import json
import tempfile
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from itertools import cycle, groupby, islice
from pathlib import Path
from uuid import uuid4

import httpx
from sqlalchemy import select

from bench import archive
from bench.office import Office, p95, serving, sign_in, took_ms, watching_memory
from tianjian.api.store.database import open_store
from tianjian.standards import standard, standard_ids
from tianjian.sync.ops import Op, new_op
from tianjian.sync.tables import OPS

DEVICES, READINGS, BATCH = 50, 2_000, 1_000

#: A trial's id and standard, and one of its ops.
Reading = tuple[tuple[str, str], Op]


def _season() -> Iterator[Reading]:
    for standard_id in cycle(standard_ids()):
        trial = (str(uuid4()), standard_id)
        yield from ((trial, new_op(*reading)) for reading in standard(standard_id).example().items())


def _bodies(readings: list[Reading]) -> Iterator[bytes]:
    """Made beforehand: phones have processors of their own, and here they would take the server's."""
    for start in range(0, len(readings), BATCH):
        trials = [
            {"id": id, "standard": standard_id, "cursor": None, "ops": [op._asdict() for _, op in ops]}
            for (id, standard_id), ops in groupby(readings[start : start + BATCH], lambda each: each[0])
        ]
        yield gzip.compress(json.dumps({"trials": trials}).encode(), 1)


def _push(office: Office, token: str, bodies: list[bytes], start: threading.Barrier) -> int:
    """Returns how many requests failed. None is tried again."""
    failed, headers = 0, {"Content-Encoding": "gzip", "Content-Type": "application/json"}
    with office.client(token) as phone:
        start.wait()
        for body in bodies:
            try:
                reply = phone.post("/api/v1/sync", content=body, headers=headers).raise_for_status().json()
                failed += sum(len(trial["accepted"]) for trial in reply["trials"]) != BATCH
            except httpx.HTTPError:
                failed += 1
    return failed


def measure() -> dict[str, float]:
    devices = [list(islice(_season(), READINGS)) for _ in range(DEVICES)]
    bodies = [list(_bodies(readings)) for readings in devices]
    start = threading.Barrier(DEVICES + 1)
    with tempfile.TemporaryDirectory() as folder, closing(open_store(data := Path(folder))) as store:
        pages = [
            url
            for id in archive.add_originals(store)
            for url in ("/api/v1/trials", f"/api/v1/trials/{id}/desk")
        ]
        tokens = [sign_in(store, f"tester{number}", "tester") for number in range(DEVICES)]
        with (
            serving(data) as office,
            watching_memory(office.pid) as memory,
            office.client(sign_in(store, "lead1", "lead")) as lead,
            ThreadPoolExecutor(DEVICES) as pool,
        ):
            for url in pages[:8]:
                took_ms(lead, url)
            pushes = [
                pool.submit(_push, office, *device, start) for device in zip(tokens, bodies, strict=True)
            ]
            start.wait()
            started, waits = time.perf_counter(), []
            for url in cycle(pages):
                waits.append(took_ms(lead, url))
                time.sleep(0.1)
                if all(push.done() for push in pushes):
                    break
            took_s = time.perf_counter() - started
        with store.read() as conn:
            stored = {tuple(row) for row in conn.execute(select(*OPS.c["trial_id", "id", "path", "value"]))}
    sent = {(trial, op.id, op.path, op.value) for readings in devices for (trial, _), op in readings}
    return {
        "crowd_push_s": took_s,
        "crowd_failed_requests": sum(push.result() for push in pushes),
        "crowd_lost_readings": len(sent - stored),
        "crowd_lead_page_p95_ms": p95(waits),
        "crowd_lead_page_max_ms": max(waits),
        "crowd_server_peak_mb": max(memory),
    }
