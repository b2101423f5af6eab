"""Workbooks and files that the server gives out."""

import io
import tracemalloc
from datetime import datetime
from urllib.parse import unquote

import pytest

from tests.api.sheets.books import DEPTH, TILLER, opened, sheet_names, table
from tests.api.sheets.office import evaluation, ok, push, recorded, send
from tests.support.server import wait_for
from tests.support.stores import op
from tianjian.api.sheets.trial_file import parse
from tianjian.api.sheets.xlsx_lists import ListSheet
from tianjian.api.sheets.xlsx_styles import new_workbook
from tianjian.standards import evaluate, standard
from tianjian.text import same

PLUCKER = "jbt6281"
FORMULA = '=HYPERLINK("x","y")'


def example(**changes):
    return standard(PLUCKER).example() | {f"setup/{key}": value for key, value in changes.items()}


def assert_no_formula(workbook):
    assert not [cell for sheet in workbook for row in sheet for cell in row if cell.data_type == "f"]


@pytest.mark.sqlite_only
@pytest.mark.parametrize("file", ["record.xlsx", "readings.csv", "trial.json"])
def test_an_exported_trial_imports_back_with_nothing_changed(lead, file):
    readings = {
        "setup/model": "1WG/4 微耕机",
        "setup/maker": FORMULA,
        DEPTH: "12.40",
        "m1/start/ambient_c": "-3",
    }
    trial = recorded(lead, readings)
    response = ok(lead.get(f"/api/v1/trials/{trial}/{file}"))
    assert f"1WG_4_微耕机-{trial[:8]}" in unquote(response.headers["content-disposition"])
    assert parse(response.content, file).readings == readings
    plan = ok(send(lead, response.content, name=file, trial=trial)).json()
    assert (plan["same"], plan["flaws"], plan["written"]) == (4, [], False)


def test_an_exported_conflict_still_keeps_the_trial_from_passing(lead):
    trial = recorded(lead, example(), PLUCKER)
    push(lead, trial, [op("m1/film/1/um", "20")], PLUCKER)
    back = parse(ok(lead.get(f"/api/v1/trials/{trial}/readings.csv")).content, "a.csv")
    assert [flaw.path for flaw in back.flaws] == ["m1/film/1/um"]
    statuses = {(x["machine"], x["id"]): x["status"] for x in evaluate(PLUCKER, back.readings)["items"]}
    assert statuses["m1", "C7"] == "undetermined"


def test_the_results_workbook(lead):
    # Against an ambient of 30 ℃, a bearing at 27.5 ℃ has risen by −2.5 ℃.
    runs = {path.rpartition("/")[0] for path in example() if path.startswith("m1/heat/")}
    cool = {
        f"{run}/{key}": value for run in runs for key, value in (("ambient_c", "30"), ("bearing_c", "27.5"))
    }
    trial = recorded(lead, example(maker=FORMULA) | cool | {"m2/safety/5.1.2": "fail"}, PLUCKER)
    workbook = opened(ok(lead.get(f"/api/v1/trials/{trial}/results.xlsx")).content)
    facts = dict(workbook["结论"].values)
    assert (facts["判定结论"], facts["生产单位"]) == ("不合格", FORMULA)
    assert table(workbook["分类统计"])[0] == {
        "类别": "A",
        "适用项数": 6,
        "不合格": 1,
        "待定": 0,
        "Ac": 0,
        "Re": 1,
    }
    rows = table(workbook["检验项目"])
    assert [(x["项目"], x["样机"], x["条款"]) for x in rows if x["判定"] == "不合格"] == [
        ("A1", "m2", "5.1.2")
    ]
    assert [(x["结果"], x["单位"]) for x in rows if (x["项目"], x["样机"]) == ("B7", "m1")] == [(-2.5, "℃")]
    assert [x["指标"] for x in table(workbook["指标"])] == list(evaluation(lead, trial)["metrics"])
    assert_no_formula(workbook)


def test_the_summary_lists_what_the_filter_matches(lead, model):
    passing = recorded(lead, example(model=model, maker=FORMULA), PLUCKER)
    begun = recorded(lead, {"setup/model": model, "site/date": "2025-10-01"})
    wait_for(lambda: not ok(lead.get("/api/v1/trials")).json()["pending"], "every trial to be judged")

    def summary(**query):
        workbook = opened(
            ok(lead.get("/api/v1/exports/summary.xlsx", params={"search": model, **query})).content
        )
        assert_no_formula(workbook)
        return {row["试验编号"]: row for row in table(workbook["试验汇总"]) if row["试验编号"]}

    rows = summary()
    assert {id: row["判定结论"] for id, row in rows.items()} == {passing: "合格", begun: "待定"}
    assert (rows[passing]["生产单位"], rows[begun]["试验日期"]) == (
        FORMULA,
        datetime.fromisoformat("2025-10-01"),
    )
    assert list(summary(verdict="pass")) == list(summary(since="2026-01-01")) == [passing]
    assert list(summary(standard=TILLER)) == [begun]


def test_a_list_is_written_in_memory_that_does_not_grow_with_it():
    workbook = new_workbook(streamed=True)
    sheet = ListSheet.table(workbook, same("list"), [(same("text"), 10)], "zh")
    tracemalloc.start()
    for number in range(300):
        sheet.add([f"{number} {'x' * 10_000}"])
    held = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    workbook.save(out := io.BytesIO())
    assert opened(out.getvalue()).active.max_row == 301
    assert held < 300 * 10_000 / 10


@pytest.mark.sqlite_only
def test_a_tester_gets_a_blank_workbook_for_any_number_of_machines(shared_server):
    tester = shared_server.client("sheets-tester")
    response = ok(tester.get(f"/api/v1/standards/{PLUCKER}/record.xlsx?machines=3"))
    assert "3号 性能试验" in sheet_names(response.content)
    assert tester.get("/api/v1/standards/none/record.xlsx").json()["code"] == "unknown_standard"
