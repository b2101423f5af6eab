import shutil
import threading
from contextlib import closing
from uuid import uuid4

import pytest

from tests.support.stores import add_trial, contents, device_file, execute, logged, notes, sync
from tianjian.api.store.database import STORE_FILE, open_store
from tianjian.api.store.restore import check_replaceable, restore, verify_backup
from tianjian.api.store.snapshot import snapshot
from tianjian.errors import Refusal, Unavailable, WrongState

pytestmark = pytest.mark.sqlite_only


def test_backup_while_serving_then_restore_keeping_the_store_it_replaces(server, tmp_path):
    phone, trial, file = server.client("tester1"), str(uuid4()), tmp_path / "备份 #1" / "monday.sqlite"
    early, late = notes(3), notes(2)
    sync(phone, trial, early)
    server.cli("backup", file)
    assert [each.name for each in file.parent.iterdir()] == [file.name]
    cursor = sync(phone, trial, late)["cursor"]

    refused = server.cli("--lang", "en", "restore", file, check=False)
    assert refused.returncode == 1
    assert "in use by a running server" in refused.stderr

    # Killed, so that the last commits are only in the write-ahead log.
    server.kill()
    told = server.cli("restore", file).stdout
    server.start()
    assert sync(phone, trial, cursor=cursor)["reset"]
    assert [op["id"] for op in sync(phone, trial)["ops"]] == [op["id"] for op in early]

    (kept,) = (server.data / "replaced").glob(f"*/{STORE_FILE}")
    assert str(kept) in told
    server.kill()
    restore(kept, server.data)
    with server.store() as store:
        assert [op.id for op in logged(store, trial)] == [op["id"] for op in early + late]


def test_a_backup_taken_during_writes_is_one_moment_of_the_store(store, tmp_path):
    add_trial(store, 50)
    over = threading.Event()

    def write():
        while not over.wait(0.005):
            add_trial(store, 50)

    writer = threading.Thread(target=write)
    writer.start()
    try:
        for number in range(5):
            snapshot(store.file, tmp_path / f"{number}.sqlite")
    finally:
        over.set()
        writer.join()
    for number in range(5):
        findings = verify_backup(tmp_path / f"{number}.sqlite")
        assert (findings.faults, findings.ops) == ([], 50 * findings.trials)


@pytest.fixture
def backup(store, tmp_path):
    add_trial(store, 200)
    snapshot(store.file, tmp_path / "backup.sqlite")
    return tmp_path / "backup.sqlite"


def test_restore_into_an_empty_folder_or_over_a_ruined_store(store, backup, tmp_path):
    new = tmp_path / "new"
    assert restore(backup, new)[1] is None
    (new / STORE_FILE).write_bytes(b"ruined" * 1000)
    _, kept = restore(backup, new)
    assert kept.read_bytes() == b"ruined" * 1000
    with closing(open_store(new)) as restored:
        assert contents(restored) | {"last_numbers": []} == contents(store)


def replace_with_device_file(file):
    file.unlink()
    device_file(file, str(uuid4()), notes(1))


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda file: file.write_bytes(file.read_bytes()[:-9000]), "damaged or cut short"),
        (lambda file: file.write_text("path,value"), "not a SQLite file"),
        (replace_with_device_file, "tianjian import"),
        (lambda file: execute(file, "UPDATE alembic_version SET version_num = '9999'"), "newer version"),
        (lambda file: execute(file, "DELETE FROM ops WHERE position = 7"), "op 7 was removed"),
    ],
)
def test_a_bad_backup_is_refused_and_the_store_stays(store, backup, spoil, cause):
    store.close()
    data = store.file.parent
    before = {file.name: file.read_bytes() for file in data.iterdir()}
    spoil(backup)
    with pytest.raises(Refusal, match=cause):
        restore(backup, data)
    assert {file.name: file.read_bytes() for file in data.iterdir()} == before


def test_a_backup_that_does_not_verify_can_still_be_the_best_there_is(backup, tmp_path):
    execute(backup, "DELETE FROM ops WHERE position = 7")
    findings, _ = restore(backup, tmp_path / "new", despite_faults=True)
    assert (findings.ops, len(findings.faults)) == (199, 1)
    assert (tmp_path / "new" / STORE_FILE).exists()


def test_a_backup_replaces_only_an_earlier_backup(store, backup, tmp_path):
    check_replaceable(backup, store.file)
    (tmp_path / "report.pdf").write_text("%PDF")
    (tmp_path / "alias.sqlite").symlink_to(store.file)
    for file in (tmp_path / "report.pdf", store.file, tmp_path / "alias.sqlite", tmp_path):
        with pytest.raises(WrongState, match="left alone"):
            check_replaceable(file, store.file)


def test_a_damaged_store_or_a_short_disk_never_replaces_a_good_backup(store, backup, monkeypatch):
    good = backup.read_bytes()
    store.close()
    content = store.file.read_bytes()
    store.file.write_bytes(content[:-8192] + b"\xff" * 8192)
    with pytest.raises(Unavailable, match="damaged"):
        snapshot(store.file, backup)

    usage = shutil.disk_usage(backup.parent)._replace(free=1_000_000)
    monkeypatch.setattr(shutil, "disk_usage", lambda _: usage)
    with pytest.raises(Unavailable, match="too little room"):
        snapshot(store.file, backup)
    assert backup.read_bytes() == good
    assert not list(backup.parent.glob("*.partial*"))


@pytest.mark.parametrize("command", ["backup", "restore"])
def test_on_postgresql_the_command_points_to_pg_dump(cli, command, tmp_path):
    done = cli(command, "x.sqlite", "--database", "postgresql://lab:hunter2@127.0.0.1/x", check=False)
    assert done.returncode == 1
    assert "pg_dump" in done.stderr
    assert "hunter2" not in done.stderr
    assert not list(tmp_path.iterdir())
