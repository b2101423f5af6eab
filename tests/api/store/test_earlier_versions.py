"""What each released version wrote still opens whole. tests/fixtures/make.py adds a version."""

import json
import lzma
from contextlib import closing
from hashlib import sha256
from importlib.metadata import version
from pathlib import Path

import pytest

from tests.support.in_process import client_of
from tests.support.stores import contents, logged, sync
from tianjian.api.app import create_app
from tianjian.api.rescue.importing import import_device_file
from tianjian.api.settings import Settings
from tianjian.api.store.database import STORE_FILE, open_store
from tianjian.api.store.move import move
from tianjian.api.store.verify import verify

FIXTURES = Path(__file__).parents[2] / "fixtures"
VERSIONS = sorted(file.parent.name for file in FIXTURES.glob("*/facts.json"))


def unpack(written_by, kind, target):
    """Returns the facts about it."""
    target.write_bytes(lzma.decompress((FIXTURES / written_by / f"{kind}.sqlite.xz").read_bytes()))
    return json.loads((FIXTURES / written_by / "facts.json").read_bytes())[kind]


def test_this_version_has_its_fixtures():
    assert version("tianjian") in VERSIONS


@pytest.mark.parametrize("kind", ["sqlite", "postgres"])
@pytest.mark.parametrize("written_by", VERSIONS)
def test_a_store_opens_with_its_report_accounts_and_cursors(written_by, kind, tmp_path, request):
    facts, database = unpack(written_by, "server", tmp_path / STORE_FILE), None
    if kind == "postgres":
        move(tmp_path, database := request.getfixturevalue("postgres").create(empty=True))
    with closing(open_store(tmp_path, database)) as store:
        rows = contents(store)
        assert {table: len(rows[table]) for table in facts["rows"]} == facts["rows"]
        assert verify(store) == (1, facts["ops"], 1, [])

        app = create_app(store, Settings(tmp_path, database))
        reply = sync(client_of(app, facts["token"]), facts["trial"], cursor=facts["cursor"])
        assert (reply["reset"], reply["ops"]) == (False, [])
        assert facts["report"] in client_of(app).get(facts["verify_path"]).text

        signed_in = client_of(app).post(
            "/api/v1/sign-in", json={"name": "lead1", "password": facts["password"]}
        )
        lead, route = client_of(app, signed_in.json()["sitting"]["token"]), f"/api/v1/trials/{facts['trial']}"
        page = lead.get(f"{route}/desk").json()
        assert (page["state"], page["evaluation"]["verdict"]) == ("approved", facts["verdict"])
        assert [trial["report"] for trial in lead.get("/api/v1/trials").json()["trials"]] == [facts["report"]]
        assert sha256(lead.get(f"{route}/report.pdf").content).hexdigest() == facts["report_sha256"]
        lead.post(f"{route}/open-amendment", json={"reason": "合成"}).raise_for_status()


@pytest.mark.sqlite_only
@pytest.mark.parametrize("written_by", VERSIONS)
def test_a_device_file_imports_with_its_authors_and_its_photo(written_by, store, tmp_path):
    facts = unpack(written_by, "device", file := tmp_path / "device.sqlite")
    summary = import_device_file(store, file, "lead1")
    assert (summary.rejected, summary.trials[0].photos, summary.trials[0].conflicts) == (0, 1, 0)
    assert [[op.path, op.value, op.author] for op in logged(store, facts["trial"])] == facts["ops"]
