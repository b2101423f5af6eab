import json
from uuid import uuid4

import pytest

from tests.api.syncing.wire import STANDARD, entry, op, post, sync
from tianjian.sync import trials


@pytest.fixture
def name():
    return f"tester-{uuid4().hex[:8]}"


def tags(client):
    return {part: each["tag"] for part, each in post(client, overview={})["overview"].items()}


def test_nothing_new_is_one_small_exchange_however_many_trials(shared_server, second, name):
    client, mine = shared_server.client(name), [str(uuid4()) for _ in range(150)]
    post(client, *(entry(trial, [op()]) for trial in mine))
    known = tags(client)
    sync(second, str(uuid4()), [op()])
    assert len(json.dumps(known)) < 200
    assert post(client, overview=known) == {"trials": [], "overview": {}}

    before = post(client, overview={})["overview"]["open"]["trials"]
    sync(second, mine[70], [op()])
    changed = post(client, overview=known)["overview"]
    assert list(changed) == ["open"]
    assert [id for id, head in changed["open"]["trials"].items() if head != before[id]] == [mine[70]]


def test_the_first_overview_holds_every_layout(first):
    layouts = post(first, overview={})["overview"]["layouts"]["items"]
    assert layouts == first.get("/api/v1/layouts").json()
    assert {layout["id"] for layout in layouts} == {"jbt6281", "jbt10266", "jbt14649", "jbt8401-2"}


def test_an_open_trial_is_found_and_joined(shared_server, first, trial, name):
    client = shared_server.client(name)
    sync(first, trial, [op("setup/model", f"SYN-{name}"), op("site/place", "示例茶园")])
    for search in (f"ｓｙｎ-{name} 茶园", trial.upper()):
        [found] = client.get("/api/v1/open-trials", params={"search": search}).json()
        assert (found["id"], found["joined"], found["heading"]["site/place"]) == (trial, False, "示例茶园")
    assert client.get("/api/v1/open-trials", params={"search": f"{name} 蔗田"}).json() == []

    assert client.post(f"/api/v1/trials/{trial}/join").json()["joined"]
    assert post(client, overview={})["overview"]["open"]["trials"][trial][0] == STANDARD
    assert client.post(f"/api/v1/trials/{uuid4()}/join").status_code == 404


def test_a_closed_trial_takes_no_new_member_but_still_stores_ops(shared_server, second, trial, name):
    client = shared_server.client(name)
    cursor = sync(client, trial, [op("setup/model", name)])["cursor"]
    with shared_server.store() as store, store.write() as conn:
        trials.publish(conn, trial, open=False, board={"state": "approved"})

    overview = post(client, overview={})["overview"]
    assert (list(overview["open"]["trials"]), list(overview["closed"]["trials"])) == ([], [trial])
    assert second.get("/api/v1/open-trials", params={"search": name}).json() == []
    assert second.post(f"/api/v1/trials/{trial}/join").json()["code"] == "trial_closed"
    late = sync(client, trial, [op()], cursor)
    assert len(late["accepted"]) == 1
    assert (late["state"]["open"], late["state"]["board"]) == (False, {"state": "approved"})
