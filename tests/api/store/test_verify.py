from contextlib import closing

import pytest
from sqlalchemy import text

from tests.support.stores import add_trial, execute, photo
from tianjian.api.review import audit
from tianjian.api.store.database import STORE_FILE, open_store
from tianjian.api.store.verify import verify
from tianjian.sync import photos


def fill(store):
    add_trial(store)
    trial = add_trial(store)
    with store.write() as conn:
        photos.put(conn, trial, photos.check(photo()[1]))
        audit.record(conn, trial, "tester1", "submitted")
    return trial


def faults(store):
    return [fault["en"] for fault in verify(store).faults]


@pytest.mark.parametrize(
    ("change", "where", "finding"),
    [
        ("UPDATE ops SET value = '合成 9'", "position = 3", "op 3 (site/note/2/text) was altered"),
        ("UPDATE ops SET author = 'tester2'", "position = 5", "op 5 (site/note/4/text) was altered"),
        ("DELETE FROM ops", "position = 2", "op 2 was removed"),
        ("DELETE FROM ops", "position = 5", "op 5 was removed"),
        ("DELETE FROM ops", "position > 0", "op 1 was removed"),
    ],
)
def test_an_altered_or_removed_op_is_found(store, change, where, finding):
    trial = fill(store)
    assert verify(store) == (2, 10, 1, [])
    with store.write() as conn:
        conn.execute(text(f"{change} WHERE trial_id = '{trial}' AND {where}"))
    assert faults(store) == [f"Trial {trial}: {finding}"]


@pytest.mark.parametrize(
    ("script", "finding"),
    [
        (
            "DELETE FROM ops WHERE trial_id = '{0}'; DELETE FROM trials WHERE id = '{0}'",
            "whole trial was removed",
        ),
        ("UPDATE photos SET data = x'00'", "was altered"),
        ("DELETE FROM photos", "was removed"),
        ("INSERT INTO report_documents VALUES ('00', x'00')", "Issued document 00 was altered"),
        (
            "DELETE FROM ops WHERE trial_id = '{0}' AND position = 5; UPDATE trials SET position = 4,"
            " hash = (SELECT hash FROM ops WHERE trial_id = '{0}' AND position = 4) WHERE id = '{0}'",
            "the last ops were removed",
        ),
        ("UPDATE ops SET value = CAST(x'ff' AS TEXT)", "damaged"),
    ],
)
def test_changes_made_with_a_sqlite_tool_are_found(tmp_path, script, finding):
    with closing(open_store(tmp_path)) as store:
        execute(tmp_path / STORE_FILE, script.format(fill(store)))
        (fault,) = faults(store)
    assert finding in fault


def test_the_command_says_which_op_and_fails(store, database, tmp_path, cli):
    trial = fill(store)
    env = {"TIANJIAN_DATA": tmp_path / "data", "TIANJIAN_DATABASE": database or ""}
    assert cli("verify", env=env).stdout == "校验通过：2 项试验，10 条记录，1 张照片。\n"
    with store.write() as conn:
        conn.execute(text(f"DELETE FROM ops WHERE trial_id = '{trial}' AND position = 5"))
    done = cli("verify", env=env, check=False)
    assert done.returncode == 1
    assert f"试验 {trial}：第 5 条记录被删除" in done.stderr
