"""What the server tells a phone about the engine, and hands it."""

import io
from base64 import b64encode
from hashlib import sha256
from zipfile import ZipFile

from tests.api.reports.office import VALID, Office, refusal
from tests.api.syncing.wire import post


def part(client, tag=None):
    return post(client, overview={"engine": tag})["overview"].get("engine")


def test_every_file_offered_is_served_as_described_and_the_rules_only_after_sign_in(shared_server):
    tester, public = shared_server.client("tester1"), shared_server.client()
    overview = post(tester, overview={"engine": None})["overview"]
    offer = overview["engine"]["items"]
    assert offer["layouts"] == overview["layouts"]["tag"] and offer["runtime"]
    for file in (*offer["runtime"], offer["rules"]):
        content = tester.get(file["url"], headers={"accept-encoding": "identity"}).content
        assert file["integrity"] == f"sha256-{b64encode(sha256(content).digest()).decode()}"
        assert file["bytes"] == len(content)
    assert not [name for name in ZipFile(io.BytesIO(content)).namelist() if name.startswith("tianjian/api")]
    assert refusal(public.get(offer["rules"]["url"])) == (401, "no_token")
    assert refusal(tester.get("/api/v1/engine/0123456789abcdef")) == (404, "other_rules")
    assert offer["runtime"][0]["url"][1:] not in public.get("/service-worker.js").text
    assert "engine" not in post(tester, overview={})["overview"]


def test_it_comes_again_only_when_something_that_bears_on_a_finding_has_changed(server):
    office = Office(server)
    tag = part(office.tester)["tag"]
    office.set(name="另一个名字")
    server.stop()
    server.start()
    assert part(office.tester, tag) is None

    office.set(alternatives=["comparison"], uncertainties={"jbt6281": {"noise": {"value": "0.8"}}})
    changed = part(office.tester, tag)
    meter = office.instrument(VALID, number="YQ-1")
    assert part(office.tester, changed["tag"])["items"]["lab"] == {
        "alternatives": ["comparison"],
        "instruments": {
            meter["id"]: {"label": "声级计 YQ-1", "calibrations": [["2026-01-10", "2027-01-09"]]}
        },
        "uncertainties": {"jbt6281": {"noise": ["0.8", False]}},
    }
