import gzip
import json
from contextlib import closing
from http.client import HTTPConnection
from uuid import uuid4

import pytest

from tests.api.syncing.wire import entry, ids, op, sync

MIB = 2**20
GZIP = {"content-encoding": "gzip"}


def body(*entries):
    return json.dumps({"trials": entries}).encode()


def test_a_thousand_ops_of_the_greatest_length_are_within_limits(first, trial):
    ops = [op("p" * 200, "茶" * 2000, reason="改" * 500) for _ in range(1000)]
    assert sync(first, trial, ops)["accepted"] == ids(ops)


def test_both_ways_are_compressed(first, second, trial):
    ops = [op(f"p/{n}") for n in range(5000)]
    pushed = first.post("/api/v1/sync", content=gzip.compress(body(entry(trial, ops))), headers=GZIP)
    assert pushed.json()["trials"][0]["accepted"] == ids(ops)
    pulled = second.post("/api/v1/sync", content=body(entry(trial)))
    assert ids(pulled.json()["trials"][0]["ops"]) == ids(ops)
    assert pulled.num_bytes_downloaded < len(pulled.content) / 3


REFUSED = {
    "too_many_ops": (413, lambda: body(*(entry(str(uuid4()), [{}] * count) for count in (2500, 2501))), {}),
    "too_many_trials": (413, lambda: body(*[entry(str(uuid4()))] * 201), {}),
    "body_too_large": (413, lambda: gzip.compress(body() + b" " * 16 * MIB, 1), GZIP),
    "bad_gzip": (422, lambda: gzip.compress(body())[:-5], GZIP),
    "bad_json": (422, lambda: b"[" * 100_000, {}),
    "invalid_request": (422, lambda: b'{"trials": [{"id": "x", "standard": "x", "ops": 1}]}', {}),
}


@pytest.mark.parametrize("code", REFUSED)
def test_a_request_past_a_limit_is_refused_with_the_cause(first, code):
    status, content, headers = REFUSED[code]
    response = first.post("/api/v1/sync", content=content(), headers=headers)
    assert (response.status_code, response.json()["code"]) == (status, code)
    assert {"too_many_ops": "5000", "too_many_trials": "200", "body_too_large": "16"}.get(
        code, ""
    ) in response.json()["detail"]


@pytest.mark.parametrize(
    ("method", "path", "mebibytes"),
    [("POST", "sync", 16), ("PUT", f"trials/{uuid4()}/photos/0", 10)],
    ids=["ops", "photo"],
)
def test_a_body_past_the_limit_is_refused_before_it_is_sent(shared_server, first, method, path, mebibytes):
    headers = {"authorization": first.headers["authorization"], "content-length": mebibytes * MIB + 1}
    with closing(HTTPConnection("127.0.0.1", shared_server.port)) as connection:
        connection.request(method, f"/api/v1/{path}", headers=headers)
        response = connection.getresponse()
        assert response.status == 413
        assert f"limit of {mebibytes} M" in json.load(response)["detail"]


@pytest.mark.parametrize(
    "content",
    [
        b"",
        b"\xff\xfe\x00",
        b"[]",
        b"{}",
        b'{"trials": [1]}',
        b'{"trials": [{"id": "\\ud800", "standard": 1}]}',
    ],
)
def test_a_body_of_another_shape_is_refused(first, content):
    assert first.post("/api/v1/sync", content=content).status_code == 422


def test_halves_of_characters_anywhere_break_nothing(first, trial):
    for field in ("id", "standard", "cursor"):
        response = first.post("/api/v1/sync", content=body(entry(trial, [op()]) | {field: "\ud800"}))
        [reply] = response.json()["trials"]
        assert (len(reply["accepted"]), reply["reset"]) == (field == "cursor", field == "cursor")
