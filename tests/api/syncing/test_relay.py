"""Ops that reach the server by another phone than their author's. Ids and proofs follow docs/exchange.md."""

from hashlib import sha256
from itertools import permutations
from uuid import uuid4

import pytest
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from tests.api.syncing.wire import STANDARD, ids, op, post, sync
from tests.support.stores import device_file
from tianjian.api.accounts import tokens
from tianjian.api.rescue.importing import import_device_file
from tianjian.sync import chain, copies, log, trials
from tianjian.sync.tables import BETTER_COPIES, OPS


def written(first, each, author):
    fields = (first, each["path"], each["value"], " ".join(each["replaces"]), each["at"], None, author)
    return "\0".join("" if field is None else f"={field}" for field in fields).encode()


def recorded(path="m1/serial", value="1", author="tester1", **more):
    each = op(path, value, **more)
    digits = sha256(written(each["id"][:8], each, author)).hexdigest()
    return each | {"id": f"{each['id'][:8]}-{digits[:4]}-8{digits[4:7]}-8{digits[7:10]}-{digits[10:22]}"}


def signed(pair, trial, token, author="tester1"):
    """Two ops under one signature."""
    key = Ed25519PrivateKey.from_private_bytes(sha256(f"link {token}".encode()).digest())
    leaves = [sha256(b"\0" + written(each["id"], each, author)).digest()[:16] for each in pair]
    root = sha256(b"\1" + b"".join(leaves)).hexdigest()[:32]
    signature = key.public_key().public_bytes_raw()[:4] + key.sign(
        f"=tianjian ops 1\0={trial}\0={root}".encode()
    )
    return [
        each | {"author": author, "seal": f"~{signature.hex()}.{place}.{leaves[1 - place].hex()}"}
        for place, each in enumerate(pair)
    ]


def unsigned(each, author="tester1"):
    return each | {"author": author, "seal": "~"}


@pytest.fixture
def token(shared_server, first):
    return shared_server.token("tester1", "tester", "phone-A")


@pytest.fixture
def counted(shared_server):
    def read(trial):
        with shared_server.store() as store, store.read() as conn:
            assert not [fault for fault in chain.check(conn) if fault.trial_id == trial]
            return copies.count(log.read(conn, trial))

    return read


def origins(counted):
    return [(each.author, each.source) for each in counted.ops]


def test_signed_ops_arrive_under_their_author_who_becomes_a_member(first, second, trial, token, counted):
    sent = signed([recorded("a"), op("b")], trial, token)
    reply = sync(second, trial, sent)
    assert [each.origin for each in counted(trial).ops] == [("tester1", "phone-A", "exchange", "tester2")] * 2
    assert ids(reply["ops"]) == reply["accepted"] == ids(sent)
    assert trial in post(first, overview={})["overview"]["open"]["trials"]


def test_what_is_not_proved_is_kept_as_relayed(shared_server, second, trial, token, counted):
    def pair():
        return [recorded(), recorded()]

    revoked = shared_server.token("tester1", "tester", "lost")
    with shared_server.store() as store, store.write() as conn:
        tokens.revoke_token(conn, revoked)
    altered, moved = signed(pair(), trial, token)
    sent = [
        altered | {"value": "2"},
        moved | {"seal": moved["seal"].replace(".1.", ".0.")},
        *signed(pair(), str(uuid4()), token),
        *signed(pair(), trial, revoked),
        *signed(pair(), trial, shared_server.token("tester2", "tester", "phone-B")),
        *(unsigned(recorded()) | {"seal": seal} for seal in ("~", "~茶", "~" + "0" * 20 + "[" * 9999)),
        unsigned(recorded()) | {"seal": moved["seal"] + "=A"},
    ]
    reply = sync(second, trial, sent)
    assert origins(counted(trial)) == [("tester2", "relay:tester1")] * len(sent)
    assert {(each["author"], each["claimed"]) for each in reply["ops"]} == {("tester2", "tester1")}


def test_an_op_planted_on_its_supposed_authors_phone_is_not_theirs(first, trial, counted):
    sync(first, trial, [unsigned(recorded())])
    assert origins(counted(trial)) == [("tester1", "relay:tester1")]


@pytest.mark.parametrize("make", [recorded, op], ids=["fitting id", "id of 0.2.0"])
def test_the_authors_own_copy_puts_a_relayed_one_right(first, second, trial, counted, make):
    old = make("a", "1")
    new = make("a", "2", replaces=[old["id"]])
    cursor = sync(second, trial, [unsigned(old), unsigned(new)])["cursor"]
    assert sync(first, trial, [old])["accepted"] == ids([old])
    assert origins(counted(trial)) == [("tester1", "sync"), ("tester2", "relay:tester1")]
    assert [each.position for each in counted(trial).ops] == [1, 2]
    [better] = sync(second, trial, cursor=cursor)["ops"]
    assert (better["id"], better["author"], better["supersedes"]) == (old["id"], "tester1", True)
    assert ids(sync(second, trial)["ops"]) == ids([new, old])


def test_no_order_of_forgeries_displaces_or_blocks_the_true_copy(
    shared_server, first, second, token, counted
):
    for order in permutations(range(4)):
        trial, true = str(uuid4()), recorded("setup/model", "true")
        comings = [
            (second, true | {"path": "setup/maker", "value": "stolen and altered"}),
            (second, true),
            (second, unsigned(true | {"value": "altered"})),
            (first, true) if order[0] % 2 else (second, signed([true, op()], trial, token)[0]),
        ]
        for index in order:
            reply = sync(comings[index][0], trial, [comings[index][1]])
            assert index < 3 or reply["accepted"] == [true["id"]]
        assert [(each.value, each.author) for each in counted(trial).ops] == [("true", "tester1")]
        assert [(each["value"], each["author"]) for each in sync(second, trial)["ops"]] == [
            ("true", "tester1")
        ]
        assert bool(counted(trial).displaced) == (order[0] != 3)
        assert first.post(f"/api/v1/trials/{trial}/join").json()["heading"] == {"setup/model": "true"}


def test_after_approval_only_a_copy_that_says_something_else_is_held(shared_server, first, second, trial):
    same, other = recorded("a"), recorded("b")
    sync(second, trial, [unsigned(same), unsigned(other | {"value": "altered"})])
    sync(first, trial, [same, other])
    with shared_server.store() as store, store.read() as conn:
        ops, later, displaced = copies.count(log.read(conn, trial), upto=2)
    assert [(each.author, each.value) for each in ops] == [("tester1", "1"), ("tester2", "altered")]
    assert ([each.id for each in later], displaced) == ([other["id"]], [])


def test_a_relayed_op_goes_back_after_a_restore_as_it_was(shared_server, first, second, trial, counted):
    [pulled] = sync(second, trial, [unsigned(recorded())])["ops"]
    before = counted(trial).ops[0].origin
    # A new app hands it back under the name that it shows, and an old one under the name that it was given.
    for author in ("tester1", "tester2"):
        with shared_server.store() as store, store.write() as conn:
            for table in (OPS, BETTER_COPIES):
                conn.execute(table.delete().where(table.c.trial_id == trial))
            trials.restamp(conn, trials.lock(conn, trial), position=0, hash=chain.genesis(trial, STANDARD))
        sync(first, trial, [pulled | {"author": author}])
        assert [each.origin for each in counted(trial).ops] == [before]


def test_only_a_client_that_asks_is_told_the_labs_id(first):
    assert "lab" not in post(first, overview={})["overview"]
    tag = post(first, overview={"lab": None})["overview"]["lab"]["tag"]
    assert "lab" not in post(first, overview={"lab": tag})["overview"]


def test_a_trial_whose_standard_was_removed_still_syncs(shared_server, first, trial):
    with shared_server.store() as store, store.write() as conn:
        trials.ensure(conn, trial, "removed", "tester1")
        trials.mark_seen(conn, trial, 0)
    [reply] = post(first, {"id": trial, "standard": "removed", "ops": [one := op()]})["trials"]
    assert reply["accepted"] == ids([one])


def test_a_device_file_proves_its_colleagues_ops_as_a_sync_does(
    shared_server, trial, token, counted, tmp_path
):
    true, altered = signed([recorded("a"), recorded("b")], trial, token)
    file = device_file(
        tmp_path / "phone", trial, [{"reason": None} | each for each in (true, altered | {"value": "2"})]
    )
    with shared_server.store() as store:
        import_device_file(store, file, "lead1")
    assert [(op.device, op.source) for op in counted(trial).ops] == [
        ("phone-A", "file"),
        (None, "relay:tester1"),
    ]
