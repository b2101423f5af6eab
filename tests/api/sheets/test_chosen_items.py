"""Tests of chosen items, doubts and waivers, in workbooks, printouts and results."""

import pytest

from tests.api.sheets.books import DEPTH, TILLER, find, opened, saved, table
from tests.api.sheets.office import ok, recorded, send
from tests.support.server import wait_for
from tianjian.api.sheets import printout
from tianjian.api.sheets.record import writer
from tianjian.api.sheets.record.blank import preset
from tianjian.api.sheets.trial_file import parse, render
from tianjian.errors import Unreadable
from tianjian.standards import cells, evaluate, standard, standard_ids, values

PLUCKER = "jbt6281"
NOISE_ALONE = {"setup/inspection": "commissioned", "setup/item/B4": "yes"}
WAIVER = {f"m1/waiver/B4/{key}": x for key, x in (("what", "B4"), ("mark", "not_tested"), ("reason", "下雨"))}


def example(changes, standard_id=PLUCKER):
    return standard(standard_id).example() | changes


def printed(changes, standard_id=PLUCKER):
    return "\n".join(printout.overview(evaluate(standard_id, example(changes, standard_id)), "zh", 200))


def test_a_blank_workbook_for_chosen_items_has_their_tables_alone():
    layout = standard(PLUCKER).layout
    workbook = opened(writer.write(layout, preset(layout, "ｂ４，"), "zh", 1))
    words = "".join(str(cell) for sheet in workbook for row in sheet.values for cell in row)
    assert "耳旁噪声" in words
    assert not [name for name in ("采摘质量", "漆膜厚度", "班次记录") if f"{name}  (" in words]
    assert parse(saved(workbook), "a.xlsx").readings == NOISE_ALONE


@pytest.mark.parametrize(
    ("items", "inspection", "cause"),
    [("B99", "", 'no item "B99". It has: A1'), ("B4", "type", "take none"), ("", "复检", "needs items")],
)
def test_items_that_cannot_be_chosen(items, inspection, cause):
    with pytest.raises(Unreadable, match=cause):
        preset(standard(PLUCKER).layout, items, inspection)


def last_index(axis):
    return (axis.keys + axis.more)[-1].key if axis.kind == "named" else str(min(axis.most, 14) or "B4.x")


def sample(field):
    kinds = {"number": field.least or "1", "date": "2026-03" if field.month else "2026-03-02", "text": "合成"}
    if field.kind == "number" and values.impossible(field, kinds["number"]):
        return "1"
    return "M12×1.25" if field.also else kinds.get(field.kind) or values.choices(field)[-1].key


@pytest.mark.parametrize("standard_id", standard_ids())
def test_every_table_with_further_rows_and_confirmations_survives_each_format(standard_id):
    readings = {}
    for each in cells.tables(standard(standard_id).layout):
        scope, far = "m1" if each.scope == "machine" else each.scope, tuple(map(last_index, each.axes))
        for index, fields in (((), each.once), (far, each.fields)):
            for field in (field for field in fields if field.kind != "position"):
                path = cells.cell_path(each, scope, index, field.key)
                readings[path] = "yes" if each.id == "items" else sample(field)
                if field.plausible:
                    readings[f"{path}/sure"] = "12.40"
    readings |= {"setup/inspection": "retest", "setup/machines": "1", "setup/terms/findings": "yes"}
    back = readings
    for format in ("xlsx", "csv", "json"):
        trial = parse(render(format, standard_id, back), f"a.{format}")
        back = trial.readings
        assert (back, trial.flaws) == (readings, [])


def test_a_waiver_is_picked_from_a_list_on_the_last_sheet():
    workbook = opened(writer.write(standard(PLUCKER).layout, {}, "zh", 1))
    sheet = workbook.worksheets[-1]
    heading = next(cell for row in sheet.iter_rows() for cell in row if cell.value == "项目或要求")
    (menu,) = (x for x in sheet.data_validations.dataValidation if heading.offset(1).coordinate in x.sqref)
    heading.offset(1).value = next(x.value for x in sheet[menu.formula1][0] if x.value.startswith("B4"))
    find(sheet, "记为", heading.row - 1).offset(1).value = "未检"
    trial = parse(saved(workbook), "a.xlsx")
    assert (trial.readings, trial.flaws) == ({"m1/waiver/1/what": "B4", "m1/waiver/1/mark": "not_tested"}, [])


def test_the_printout_speaks_of_the_items_chosen_and_not_of_the_lot():
    text = printed(NOISE_ALONE)
    assert [line.split()[:2] for line in text.splitlines() if line[:1] in "ABC" and line] == [
        ["B4", "m1"],
        ["B4", "m2"],
    ]
    assert text.endswith("所检项目判定：合格")
    assert "该批" not in text


def test_the_printout_of_results_alone_has_no_finding():
    text = printed(NOISE_ALONE | {"setup/terms/findings": "no"})
    assert "dB(A)" in text
    assert "合格" not in text
    assert text.endswith("不作判定。")


def test_the_printout_lists_each_doubt_and_waiver_once():
    doubtful = printed({DEPTH: "124"}, TILLER)
    assert doubtful.count(f"[{DEPTH}") == doubtful.partition("存疑")[2].count(f"[{DEPTH}") == 1
    assert "存疑" not in printed({DEPTH: "124", f"{DEPTH}/sure": "124"}, TILLER)
    assert "m1 B4 噪声：未检；下雨；待负责人认可" in printed(WAIVER | {"m1/noise/left/1/db": ""})


def test_the_preview_shows_doubts_with_their_places_and_writes_nothing(lead, model):
    file = render("csv", TILLER, {"setup/model": model, "setup/machines": "1", DEPTH: "124"})
    plan = ok(send(lead, file, "/preview", "a.csv")).json()
    assert [(x["paths"], x["place"]["en"]) for x in plan["doubts"]] == [([DEPTH], "line 4")]
    assert lead.get(f"/api/v1/trials/{plan['trial']}/evaluation").status_code == 404


def test_the_results_and_the_summary_follow_the_basis(lead, model):
    chosen = NOISE_ALONE | {"setup/model": model}
    trials = [recorded(lead, example(chosen | {"setup/terms/findings": x}), PLUCKER) for x in ("yes", "no")]
    judged, alone = (opened(ok(lead.get(f"/api/v1/trials/{x}/results.xlsx")).content) for x in trials)
    assert judged.sheetnames == alone.sheetnames == ["结论", "检验项目", "指标"]
    assert dict(judged["结论"].values)["所检项目判定"] == "合格"
    assert {(row["项目"], row["判定"]) for row in table(judged["检验项目"])} == {("B4", "合格")}
    assert not [x for sheet in alone for row in sheet.values for x in row if "合格" in str(x)]

    def totals():
        book = opened(ok(lead.get("/api/v1/exports/summary.xlsx", params={"search": model})).content)
        rows = table(book["按标准统计"])
        return rows and rows[0]["选定项目的检验"] == 2 and (rows[0], table(book["试验汇总"]))

    total, rows = wait_for(totals, "both trials to be judged")
    assert (total["合格"], {row["判定结论"] for row in rows}) == (0, {"所检项目合格", "只报告结果"})
