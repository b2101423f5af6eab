"""`import` of a sheet and `export`, on the store of a running server."""

import sqlite3
from contextlib import closing

import pytest

from tests.api.sheets.books import DEPTH, TILLER, listed, opened, table
from tests.api.sheets.office import evaluation, push, recorded
from tests.support.stores import op
from tianjian.api.sheets.trial_file import open_trial
from tianjian.standards import standard

SECOND = "m1/depth/1/2/left_cm"


@pytest.mark.sqlite_only
def test_import_shows_then_asks_then_writes_once(shared_server, lead, tmp_path):
    trial, file = recorded(lead, {DEPTH: "12"}), tmp_path / "typed.xlsx"
    file.write_bytes(listed((DEPTH, "13"), (SECOND, "11.50"), ("m1/depth/1/3/left_cm", "1.2.3")))

    def run(answer):
        return shared_server.cli(
            "import",
            file,
            "--trial",
            trial,
            "--recorder",
            "试验员乙",
            stdin=answer,
            check=False,
            env={"COLUMNS": 200},
        )

    shown = run("n\n").stdout
    lines = {line.split()[0]: line for line in shown.splitlines() if line.startswith("工作表")}
    assert lines["工作表“读数”B2"].split()[-4:] == ["13", "cm", "12", "cm"]
    assert "11.50 cm" in lines["工作表“读数”B3"]
    assert "不止一个小数点" in lines["工作表“读数”B4"]
    assert len(push(lead, trial, [])) == 1
    assert "已导入 2 个读数" in run("y\n").stdout
    assert "未写入任何内容" in run("y\n").stdout
    assert (len(push(lead, trial, [])), evaluation(lead, trial)["conflicts"]) == (3, [DEPTH])
    assert push(lead, trial, [])[-1]["author"] == "试验员乙"


def test_export_writes_tidy_tables_and_no_credentials(shared_server, model, tmp_path):
    token = shared_server.token("sheets-exporter")
    shared_server.add_user("sheets-secret", password="a long synthetic password")
    tester = shared_server.client(token=token)
    readings = standard(TILLER).example() | {"setup/model": model, DEPTH: "12.40"}
    trial, out = recorded(tester, readings), tmp_path / "all.sqlite"
    push(tester, trial, [op(SECOND, "1")])
    shared_server.cli("export", out, "--search", model)

    with closing(sqlite3.connect(out)) as database:

        def rows(query, *values):
            return database.execute(query, values).fetchall()

        names = {name for (name,) in rows("SELECT name FROM sqlite_master WHERE type = 'table'")}
        assert names == {"trials", "readings", "metrics", "items", "fields"}
        assert rows("SELECT id, model, state FROM trials") == [(trial, model, "recording")]
        assert rows("SELECT count(*) FROM readings") == [(len(readings),)]
        cell = "SELECT scope, row, field, value, number, unit, status, author FROM readings WHERE path = ?"
        assert rows(cell, DEPTH) == [("m1", "1/1", "left_cm", "12.40", 12.4, "cm", "ok", "sheets-exporter")]
        assert rows("SELECT value, status FROM readings WHERE path = ?", SECOND) == [(None, "conflict")]
        judged = evaluation(shared_server.client("sheets-lead", "lead"), trial)
        assert dict(rows("SELECT metric, value FROM metrics")) == {
            id: metric["value"] for id, metric in judged["metrics"].items()
        }
        assert rows("SELECT item, machine, status FROM items WHERE class NOTNULL") == [
            (item["id"], item["machine"], item["status"]) for item in judged["items"]
        ]
    assert not [
        secret for secret in (token, "argon2", "sheets-secret") if secret.encode() in out.read_bytes()
    ]


@pytest.mark.sqlite_only
def test_export_never_replaces_another_database(shared_server, tmp_path):
    with closing(sqlite3.connect(other := tmp_path / "phone.sqlite")) as database:
        database.execute("CREATE TABLE ops (id)")
    before = other.read_bytes()
    done = shared_server.cli("export", other, check=False)
    assert (done.returncode, other.read_bytes()) == (1, before)
    assert "不予覆盖" in done.stderr


@pytest.mark.sqlite_only
def test_export_of_one_trial_and_of_a_summary(shared_server, lead, model, tmp_path):
    trial = recorded(lead, {"setup/model": model})
    shared_server.cli("export", tmp_path / "one.csv", "--trial", trial)
    assert open_trial(tmp_path / "one.csv").readings == {"setup/model": model}
    shared_server.cli("export", tmp_path / "many.xlsx", "--search", model)
    assert table(opened((tmp_path / "many.xlsx").read_bytes())["试验汇总"])[0]["试验编号"] == trial
