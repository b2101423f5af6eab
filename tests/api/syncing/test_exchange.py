from concurrent.futures import ThreadPoolExecutor
from uuid import uuid4

import pytest

from tests.api.syncing.wire import STANDARD, entry, ids, op, post, sync
from tianjian.sync import chain, log, trials
from tianjian.sync.tables import OPS


def stored(server, trial):
    with server.store() as store, store.read() as conn:
        return log.read(conn, trial)


def test_ops_reach_another_device_as_written_and_under_the_tokens_name(first, second, trial):
    old = op(value="12.40", author="lead1")
    new = op(value=None, replaces=[old["id"]], reason="量错了", at="2027-05-01T08:00:00+08:00")
    pushed = sync(first, trial, [new, old])
    assert (pushed["accepted"], pushed["rejected"]) == (ids([new, old]), [])
    assert (pushed["ops"], pushed["more"], pushed["reset"]) == ([], False, False)

    pulled = sync(second, trial)
    for sent, got in zip([new, old], pulled["ops"], strict=True):
        assert got.items() >= (sent | {"author": "tester1"}).items()
    later = op()
    sync(second, trial, [later], pulled["cursor"])
    assert ids(sync(first, trial, cursor=pushed["cursor"])["ops"]) == [later["id"]]


def test_a_batch_sent_several_times_at_once_is_stored_once(shared_server, first, trial):
    ops = [op(f"p/{n}") for n in range(50)]
    with ThreadPoolExecutor(4) as pool:
        replies = list(pool.map(lambda _: sync(first, trial, ops), range(4)))
    assert [reply["accepted"] for reply in replies] == [ids(ops)] * 4
    assert [each.id for each in stored(shared_server, trial)] == ids(ops)


@pytest.mark.parametrize(
    "change",
    [{"value": "1.0"}, {"path": "b"}, {"replaces": [str(uuid4())]}, {"reason": "x"}],
    ids=lambda change: next(iter(change)),
)
def test_an_id_with_other_content_is_rejected(first, trial, change):
    original, other = op(), op()
    within = sync(first, trial, [original, original | change])
    later = sync(first, trial, [original | change, other])
    for reply in (within, later):
        assert [(each["id"], each["code"]) for each in reply["rejected"]] == [(original["id"], "id_taken")]
    assert [(each["id"], each["value"]) for each in sync(first, trial)["ops"]] == [
        (original["id"], "1"),
        (other["id"], "1"),
    ]


def test_an_id_belongs_to_its_trial_alone(first, trial):
    one = op()
    sync(first, trial, [one])
    assert sync(first, str(uuid4()), [one | {"value": "2"}])["accepted"] == [one["id"]]


def test_ids_in_upper_case_are_the_same_ids(first, trial):
    one = op()
    reply = sync(first, trial.upper(), [one | {"id": one["id"].upper()}])
    assert (reply["id"], reply["accepted"]) == (trial.upper(), [one["id"].upper()])
    assert ids(sync(first, trial, [one])["ops"]) == [one["id"]]


ITSELF = "9b1deb4d-3b7d-4bad-9bdd-2b0d7b3dcb6d"
BAD_OPS = [
    ("bad_op", "text"),
    ("bad_op", None),
    ("bad_id", op(id="3")),
    ("bad_id", op(id="\ud800")),
    ("bad_id", op(id=[1])),
    ("bad_path", op(path="")),
    ("bad_path", op(path=7)),
    ("bad_path", op(path="p" * 201)),
    ("bad_value", op(value=12.4)),
    ("bad_value", op(value="1" * 2001)),
    ("bad_value", op(value="1\0")),
    ("bad_value", op(value="\udc00")),
    ("bad_value", {key: value for key, value in op().items() if key != "value"}),
    ("bad_reason", op(reason="r" * 501)),
    ("bad_replaces", op(replaces="x")),
    ("bad_replaces", op(replaces=["x"])),
    ("bad_replaces", op(replaces=[ITSELF] * 1001)),
    ("replaces_itself", op(id=ITSELF, replaces=[ITSELF])),
    ("bad_at", op(at="yesterday")),
    ("bad_at", op(at=None)),
]


@pytest.mark.parametrize(("code", "bad"), BAD_OPS, ids=[code for code, _ in BAD_OPS])
def test_one_bad_op_is_rejected_alone(first, trial, code, bad):
    good = [op(f"p/{n}") for n in range(49)]
    reply = sync(first, trial, [*good[:2], bad, *good[2:]])
    [rejection] = reply["rejected"]
    assert rejection["code"] == code
    assert rejection["message"] == rejection["text"]["en"] != rejection["text"]["zh"]
    assert reply["accepted"] == ids(sync(first, trial)["ops"]) == ids(good)


def test_unknown_paths_and_unreadable_values_are_stored(first, trial):
    ops = [op("no/such/path"), op("m1/noise/background_db", "1.2.3"), op("p" * 200, "🌱\n'\"" * 500)]
    sync(first, trial, ops)
    assert [(each["path"], each["value"]) for each in sync(first, trial)["ops"]] == [
        (each["path"], each["value"]) for each in ops
    ]


def test_a_bad_trial_blocks_no_other(first, trial):
    sync(first, trial)
    good = entry(str(uuid4()), [op()])
    bad = [
        entry(str(uuid4()), [op()], standard="gb0"),
        entry(trial, [op()], standard="jbt10266"),
        entry(trial, standard="jbt10266"),
        entry("trial\0one", [op()]),
    ]
    *refused, stored = post(first, *bad, good)["trials"]
    codes = ["unknown_standard", "other_standard", "other_standard", "bad_trial_id"]
    assert [reply["error"]["code"] for reply in refused] == codes
    assert "gb0" in refused[0]["rejected"][0]["message"]
    assert [(reply["accepted"], ids(reply["rejected"])) for reply in refused] == [
        ([], ids(each["ops"])) for each in bad
    ]
    assert stored["accepted"] == ids(good["ops"])
    assert sync(first, trial)["ops"] == []


@pytest.mark.parametrize("cursor", ["x", "1.1." + "0" * 32, "9" * 5000, "1.999999999." + "0" * 32], ids=len)
def test_a_cursor_that_the_server_does_not_know_is_reset(first, trial, cursor):
    one = op()
    sync(first, trial, [one])
    reply = sync(first, trial, cursor=cursor)
    assert (reply["reset"], ids(reply["ops"])) == (True, [one["id"]])


def test_a_reply_is_paged_over_all_its_trials(first, second):
    sent = {str(uuid4()): [op(f"p/{n}") for n in range(7)] for _ in range(3)}
    post(first, *(entry(trial, ops) for trial, ops in sent.items()))
    cursors, got, sizes = dict.fromkeys(sent), {trial: [] for trial in sent}, []
    while cursors:
        replies = post(second, *(entry(id, cursor=at) for id, at in cursors.items()), limit=5)["trials"]
        cursors = {reply["id"]: reply["cursor"] for reply in replies if reply["more"]}
        sizes.append(sum(len(reply["ops"]) for reply in replies))
        for reply in replies:
            got[reply["id"]] += ids(reply["ops"])
    assert sizes == [5, 5, 5, 5, 1]
    assert got == {trial: ids(ops) for trial, ops in sent.items()}


def test_a_sealed_op_keeps_its_author_whoever_hands_it_back(shared_server, first, second, trial):
    sync(first, trial, [op("a"), op("b"), op("c")])
    origin = stored(shared_server, trial)[0].origin
    pulled = sync(second, trial)
    # What a restore from before these ops leaves of the trial, on either database.
    with shared_server.store() as store, store.write() as conn:
        conn.execute(OPS.delete().where(OPS.c.trial_id == trial))
        trials.restamp(conn, trials.lock(conn, trial), position=0, hash=chain.genesis(trial, STANDARD))

    true, altered, renamed = pulled["ops"]
    sent = [true, altered | {"value": "2"}, renamed | {"author": "lead1"}, op(author=[], seal=1)]
    assert sync(second, trial, sent, pulled["cursor"])["reset"]
    back = stored(shared_server, trial)
    assert back[0].origin == origin
    assert [(each.author, each.source) for each in back[1:]] == [
        ("tester2", f"relay:{name}") for name in ("tester1", "lead1", "")
    ]
