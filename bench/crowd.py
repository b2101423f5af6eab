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
from contextlib import ExitStack, closing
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


def _push(offices: list[Office], token: str, bodies: list[bytes], start: threading.Barrier) -> int:
    """Returns how many requests failed. None is tried again."""
    failed, headers = 0, {"Content-Encoding": "gzip", "Content-Type": "application/json"}
    with offices[0].client(token) as phone:
        start.wait()
        for body, office in zip(bodies, cycle(offices)):
            try:
                reply = phone.post(f"{office.url}/api/v1/sync", content=body, headers=headers)
                trials = reply.raise_for_status().json()["trials"]
                failed += sum(len(trial["accepted"]) for trial in trials) != BATCH
            except httpx.HTTPError:
                failed += 1
    return failed


def crowd(database: str | None, servers: int) -> dict[str, float]:
    """Each device's requests, and the lead's, go to the servers in turn, as through a proxy."""
    devices = [list(islice(_season(), READINGS)) for _ in range(DEVICES)]
    bodies = [list(_bodies(readings)) for readings in devices]
    start = threading.Barrier(DEVICES + 1)
    with tempfile.TemporaryDirectory() as folder, closing(open_store(Path(folder), database)) as store:
        ids = archive.add_originals(store)
        tokens = [sign_in(store, f"tester{number}", "tester") for number in range(DEVICES)]
        with ExitStack() as held:
            offices = [held.enter_context(serving(Path(folder), database)) for _ in range(servers)]
            memories = [held.enter_context(watching_memory(office.pid)) for office in offices]
            lead = held.enter_context(offices[0].client(sign_in(store, "lead1", "lead")))
            pool = held.enter_context(ThreadPoolExecutor(DEVICES))
            pages = [
                f"{office.url}/api/v1/trials{page}"
                for id in ids
                for page in ("", f"/{id}/desk")
                for office in offices
            ]
            for url in pages[: 8 * servers]:
                took_ms(lead, url)
            pushes = [
                pool.submit(
                    _push, offices[n % servers :] + offices[: n % servers], tokens[n], bodies[n], start
                )
                for n in range(DEVICES)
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
        "push_s": took_s,
        "failed_requests": sum(push.result() for push in pushes),
        "lost_readings": len(sent - stored),
        "lead_page_p95_ms": p95(waits),
        "lead_page_max_ms": max(waits),
        "server_peak_mb": max(map(max, memories)),
    }


def measure() -> dict[str, float]:
    return {f"crowd_{name}": figure for name, figure in crowd(None, 1).items()}
