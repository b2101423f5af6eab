"""A standard from a package can break or be removed. Its trials must not stop the work on the store."""

import sqlite3
from contextlib import closing
from uuid import uuid4

from tests.support.stores import add_trial, device_file, execute, logged, notes
from tianjian.sync import trials


def test_the_admin_is_told_and_its_trials_are_kept_imported_backed_up_and_restored(make_server, tmp_path):
    (package := tmp_path / "packages/broken-1.dist-info").mkdir(parents=True)
    (package / "METADATA").write_text("Name: broken\nVersion: 1\n")
    (package / "entry_points.txt").write_text("[tianjian.standards]\ngone = no_such_module\n")
    server = make_server(env={"PYTHONPATH": package.parent})
    assert "警告：标准“gone = no_such_module”未能载入" in server.output
    (failure,) = server.client("admin1", "admin").get("/api/v1/store").json()["standard_failures"]
    assert "ModuleNotFoundError" in failure["en"]
    server.stop()

    with server.store() as store:
        sound = add_trial(store)
        with store.write() as conn:
            orphan = trials.ensure(conn, str(uuid4()), "gone", "tester1").id
    execute(
        device_file(file := tmp_path / "phone.sqlite", orphan, notes(3)),
        "UPDATE trials SET standard = 'gone'",
    )
    server.cli("import", file, "--as", "admin1")
    server.cli("backup", tmp_path / "backup.sqlite")
    assert "2 项试验，8 条记录" in server.cli("restore", tmp_path / "backup.sqlite").stdout
    with server.store() as store:
        assert len(logged(store, orphan)) == 3

    server.cli("export", tmp_path / "all.xlsx")
    assert orphan[:8] in server.cli("export", tmp_path / "all.sqlite").stderr
    with closing(sqlite3.connect(tmp_path / "all.sqlite")) as exported:
        assert exported.execute("SELECT id FROM trials").fetchall() == [(sound,)]
