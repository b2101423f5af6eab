"""The disk fills under a running server. A limit on the size of its files stands in for a small disk."""

from uuid import uuid4

import psutil
import pytest

from tests.support.stores import device_file, logged, notes, sync, sync_body
from tianjian.api.store.verify import verify


@pytest.mark.sqlite_only
def test_nothing_is_acknowledged_that_is_not_stored(server, tmp_path):
    phone, lead, trial = server.client("tester1"), server.client("lead1", "lead"), str(uuid4())
    process = psutil.Process(server.process.pid)
    no_limit = process.rlimit(psutil.RLIMIT_FSIZE)
    process.rlimit(psutil.RLIMIT_FSIZE, (600_000, no_limit[1]))

    acknowledged, refused = [], []
    for _ in range(12):
        batch = notes(100, "满" * 200)
        response = phone.post("/api/v1/sync", json=sync_body(trial, batch))
        if response.status_code == 200:
            acknowledged += response.json()["trials"][0]["accepted"]
        else:
            assert (response.status_code, response.json()["code"]) == (503, "store_full")
            refused += batch
    assert acknowledged
    assert refused

    file = device_file(tmp_path / "phone.sqlite", trial, notes(1000, "满" * 300))
    assert lead.post("/api/v1/device-files", content=file.read_bytes()).json()["code"] == "store_full"
    assert lead.get("/healthz").status_code == 200
    assert [op["id"] for op in sync(phone, trial)["ops"]] == acknowledged

    # With room again the same process carries on, and what it acknowledged survives its death.
    process.rlimit(psutil.RLIMIT_FSIZE, no_limit)
    acknowledged += sync(phone, trial, refused)["accepted"]
    server.kill()
    with server.store() as store:
        assert [op.id for op in logged(store, trial)] == acknowledged
        assert verify(store) == (1, 1200, 0, [])
    assert "Traceback" not in server.output
