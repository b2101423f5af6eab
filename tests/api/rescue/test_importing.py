from uuid import uuid4

import pytest

from tests.support.stores import contents, device_file, execute, logged, notes, op, photo
from tianjian.api.accounts.users import create_user
from tianjian.api.rescue.importing import import_device_file
from tianjian.api.review import audit
from tianjian.api.store.snapshot import snapshot
from tianjian.api.store.verify import verify
from tianjian.errors import Refusal
from tianjian.sync import log, photos, trials
from tianjian.sync.device_file import MAX_BYTES
from tianjian.sync.ops import LoggedOp, Origin, read_op
from tianjian.sync.seals import Sealer

TRIAL = str(uuid4())


@pytest.fixture
def file(tmp_path):
    return tmp_path / "手机 #1?%20.sqlite"


def test_ops_keep_their_authors_are_marked_as_imported_and_come_only_once(store, file):
    slip = op("setup/model", "4CS-10")
    mended = op("setup/model", "4CS-100", [slip["id"]], "笔误") | {"author": "试验员乙"}
    cleared = op("site/place", None)
    device_file(file, TRIAL, [slip, mended, cleared], [picture := photo()])
    with store.write() as conn:
        create_user(conn, "tester1", "tester")

    summary = import_device_file(store, file, "lead1")
    (trial,) = summary.trials
    assert (trial.title, trial.added, trial.photos, summary.rejected) == ("4CS-100", 3, 1, 0)
    assert summary.strangers == ["试验员乙"]
    assert [
        (o.id, o.value, o.at, o.reason, o.author, o.source, o.imported_by) for o in logged(store, TRIAL)
    ] == [
        (slip["id"], "4CS-10", slip["at"], None, "tester1", "file", "lead1"),
        (mended["id"], "4CS-100", slip["at"], "笔误", "试验员乙", "file", "lead1"),
        (cleared["id"], None, slip["at"], None, "tester1", "file", "lead1"),
    ]
    with store.read() as conn:
        assert photos.get(conn, picture[0]).data == picture[1]
        assert trials.members(conn, TRIAL) == ["tester1", "试验员乙"]

    before = logged(store, TRIAL)
    (again,) = import_device_file(store, file, "lead2").trials
    assert (again.added, again.repeated, again.photos) == (0, 3, 0)
    assert logged(store, TRIAL) == before
    assert not verify(store).faults
    with store.read() as conn:
        (entry,) = audit.trail(conn, TRIAL)
    assert (entry.actor, entry.action, entry.detail.subject) == ("lead1", "imported", file.name)


def test_an_op_that_a_restore_lost_comes_back_with_its_own_device_and_source(store, file):
    settled = op("m1/serial", "A-1")
    origin = Origin("lead2", "PC-1", "settled")
    with store.read() as conn:
        seal = Sealer(conn, TRIAL).seal(LoggedOp(*read_op(settled), *origin, 1, settled["at"]))
    copied = op("m1/made_on", "2026-01-01") | {"seal": seal}
    device_file(file, TRIAL, [settled | {"seal": seal}, copied], author="lead2")
    import_device_file(store, file, "lead1")
    assert [each.origin for each in logged(store, TRIAL)] == [
        ("lead2", "PC-1", "settled", "lead1"),
        ("lead2", None, "file", "lead1"),
    ]


def test_a_value_that_differs_is_a_conflict_and_overwrites_nothing(store, tmp_path):
    for name, value in (("tester1", "A-1"), ("tester2", "A-2")):
        file = device_file(tmp_path / f"{name}.sqlite", TRIAL, [op("m1/serial", value)], author=name)
        (trial,) = import_device_file(store, file, "lead1").trials
    assert trial.conflicts == 1
    with store.read() as conn:
        assert list(log.state(conn, TRIAL).conflicts) == ["m1/serial"]


def test_what_is_bad_is_left_out_alone_with_its_cause(store, file):
    good = notes(2100)
    bad = [
        op("a", "nul\0"),
        op("b", b"bytes"),
        op("c", "1") | {"author": None},
        op("d", "1") | {"id": good[0]["id"]},
        op("e", "1") | {"trial": "elsewhere"},
        op("f", "1"),
        op("g", "1"),
    ]
    pictures = [("0" * 64, photo()[1]), ("1" * 64, b"<svg/>"), photo("red")]
    device_file(file, TRIAL, [*good[:5], *bad, *good[5:]], pictures)
    execute(
        file,
        f"""UPDATE ops SET replaces = '[' WHERE path = 'f';
        UPDATE ops SET value = CAST(x'ff' AS TEXT) WHERE path = 'g';
        INSERT INTO trials VALUES ('{uuid4()}', 'gbt0'), (NULL, 'jbt6281')""",
    )
    summary = import_device_file(store, file, "lead1")
    assert {(each.what, each.code) for each in summary.rejections} == {
        ("a", "bad_value"),
        ("b", "bad_value"),
        ("c", "bad_author"),
        ("d", "id_taken"),
        ("f", "bad_replaces"),
        ("g", "bad_value"),
        ("", "unlisted_trial"),
        ("", "unknown_standard"),
        ("", "bad_trial_id"),
        ("0" * 64, "wrong_digest"),
        ("1" * 64, "not_an_image"),
    }
    assert [each.id for each in logged(store, TRIAL)] == [each["id"] for each in good]
    assert [trial.photos for trial in summary.trials] == [1]


def grow(file, _store):
    with file.open("r+b") as stream:
        stream.truncate(MAX_BYTES + 1)


def scribble(file, _store):
    content = file.read_bytes()
    file.write_bytes(content[:-8192] + b"\xff" * 4096 + content[-4096:])


ENDLESS = """ALTER TABLE trials RENAME TO x; CREATE VIEW trials AS
WITH RECURSIVE n(id, standard) AS (SELECT 1, 1 UNION ALL SELECT id + 1, 1 FROM n) SELECT * FROM n"""


@pytest.mark.sqlite_only
@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda file, _: file.write_bytes(b""), "is empty"),
        (lambda file, _: file.write_bytes(photo()[1]), "not a SQLite file"),
        (lambda file, _: file.write_bytes(file.read_bytes()[:30_000]), "damaged or cut short"),
        (lambda file, _: file.write_bytes(file.read_bytes()[:-100]), "damaged or cut short"),
        (scribble, "damaged or cut short"),
        (lambda file, _: execute(file, "ALTER TABLE ops DROP COLUMN author"), "table ops"),
        (lambda file, _: execute(file, ENDLESS), "table trials"),
        (lambda file, _: execute(file, "PRAGMA application_id = 0"), "not one that the Tianjian app saved"),
        (lambda file, _: execute(file, "PRAGMA user_version = 2"), "newer Tianjian"),
        (lambda file, store: snapshot(store.file, file), "a server's backup"),
        (grow, "limit of 512 MB"),
    ],
)
def test_a_damaged_or_foreign_file_is_refused_with_the_cause_and_nothing_is_written(
    store, file, spoil, cause
):
    spoil(device_file(file, TRIAL, notes(300)), store)
    before = contents(store)
    with pytest.raises(Refusal, match=cause) as refusal:
        import_device_file(store, file, "lead1")
    assert file.name in refusal.value.text["zh"]
    assert contents(store) == before
