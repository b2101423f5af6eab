"""The lead's pages, an empty sync and the exports, with 1,000 and then 10,000 full trials in the store.

The trials are the four standards' examples, all still open, so each page judges its trial afresh. Each p95 is
of 100 requests to a newly started server on SQLite. The inbox is asked with six filters in turn, a search
among them. The phone carries a tenth of the trials. Memory is the server's resident peak, through all that
and a summary workbook of every trial. `tianjian export` to SQLite runs on 50 and on 250 trials: it streams
if its peak is the same.
"""

import random
import shutil
import subprocess
import tempfile
import time
from contextlib import closing
from pathlib import Path

from bench import archive
from bench.office import TIANJIAN, p95, serving, sign_in, took_ms, watching_memory
from tianjian.api.store.database import open_store
from tianjian.api.store.verify import verify
from tianjian.standards import standard_ids

SIZES = (1_000, 10_000)
SAMPLES = 100
BYTES_PER_TRIAL = 350_000

#: Finds one trial in twenty.
_SEARCH = "search=合成厂7号"
_FILTERS = ("", "state=recording", "verdict=pass", _SEARCH, "offset=500", "since=2020-01-01")


def measure() -> dict[str, float]:
    figures: dict[str, float] = {}
    with tempfile.TemporaryDirectory() as folder, closing(open_store(data := Path(folder))) as store:
        if shutil.disk_usage(data).free < (needed := BYTES_PER_TRIAL * SIZES[-1]):
            raise SystemExit(f"{data} needs {needed / 1e9:.0f} GB free")
        lead, tester = sign_in(store, "lead1", "lead"), sign_in(store, "tester1", "tester")
        originals = archive.add_originals(store)
        ids = [*originals]
        for size in SIZES:
            ids += archive.add_copies(store, originals, size - len(ids))
            found = _served(data, ids, lead, tester)
            found["store_mb"] = sum(file.stat().st_size for file in data.glob("tianjian.sqlite*")) / 1e6
            if size == SIZES[0]:
                # Both read every op, and take time in proportion.
                figures |= _exported(data, 50, f"--{_SEARCH}")
                figures |= _exported(data, 250, f"--standard={standard_ids()[0]}")
                if verify(store).faults:
                    raise RuntimeError("the seeded store does not verify")
            figures |= {f"at_{size}_trials_{name}": value for name, value in found.items()}
    return figures


def _served(data: Path, ids: list[str], lead_token: str, tester_token: str) -> dict[str, float]:
    with (
        serving(data) as office,
        watching_memory(office.pid) as memory,
        office.client(lead_token) as lead,
        office.client(tester_token) as phone,
    ):
        inbox = lead.get("/api/v1/trials").json()
        if (inbox["total"], inbox["pending"]) != (len(ids), 0):
            raise RuntimeError("the inbox does not list every trial as judged")
        overview = phone.post("/api/v1/sync", json={"trials": [], "overview": {}}).json()["overview"]
        nothing_new = {"trials": [], "overview": {part: each["tag"] for part, each in overview.items()}}
        # No trial is opened twice, so that no cache flatters the figure.
        pages = [f"/api/v1/trials/{id}/desk" for id in random.Random(1).sample(ids, SAMPLES)]
        lists = [f"/api/v1/trials?{_FILTERS[n % len(_FILTERS)]}" for n in range(SAMPLES)]
        figures = {
            "inbox_p95_ms": p95(took_ms(lead, url) for url in lists),
            "trial_page_p95_ms": p95(took_ms(lead, url) for url in pages),
            "empty_sync_p95_ms": p95(took_ms(phone, "/api/v1/sync", nothing_new) for _ in range(SAMPLES)),
            "summary_export_s": took_ms(lead, "/api/v1/exports/summary.xlsx") / 1000,
        }
        return figures | {"server_peak_mb": max(memory)}


def _exported(data: Path, count: int, matching: str) -> dict[str, float]:
    started, out = time.perf_counter(), data / "export.sqlite"
    command = [*TIANJIAN, "export", str(out), matching, f"--data={data}", "--database="]
    with subprocess.Popen(command) as process, watching_memory(process.pid) as memory:
        if process.wait():
            raise RuntimeError("the export failed")
    out.unlink()
    name = f"sqlite_export_of_{count}_trials"
    return {f"{name}_s": time.perf_counter() - started, f"{name}_peak_mb": max(memory)}
