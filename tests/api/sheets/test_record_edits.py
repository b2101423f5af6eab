"""A blank record workbook, filled in and changed as people do in a spreadsheet."""

import pytest

from tests.api.sheets.books import DEPTH, find
from tests.api.sheets.forms import LIFE, NOISE, SETUP, TILLING, read, readings, sheet_of, told
from tianjian.errors import Unreadable


def swap(one, other):
    one.value, other.value = other.value, one.value


def test_the_depth_table_is_laid_out_as_it_is_sampled(left):
    assert [left.offset(-1, n).value for n in (0, 2, 4)] == ["行程 1\n去程", "行程 2\n回程", "行程 3\n去程"]
    assert [left.offset(0, n).value for n in (-1, 0, 1)] == ["测点", "左\n(cm)", "右\n(cm)"]
    left.offset(7, 3).value = 11.5
    assert readings(left.parent) == {DEPTH: "12.40", "m1/depth/2/7/right_cm": "11.5"}


def test_an_unreadable_cell_is_named_by_sheet_and_cell(left):
    left.offset(2).value = "1.2.3"
    (flaw,) = read(left.parent).flaws
    assert flaw.place["zh"] == f"工作表“{TILLING}”{left.offset(2).coordinate}"


def test_rows_and_columns_inserted_around_a_table_change_nothing(left):
    sheet = left.parent
    sheet.insert_rows(1, 3)
    sheet.insert_cols(1)
    sheet.insert_cols(left.column)
    sheet["C1"] = "示例检测站"
    assert readings(sheet) == {DEPTH: "12.40"}


def test_a_deleted_column_or_row_takes_only_its_own_readings(left):
    left.offset(3, 2).value = "9"
    left.parent.delete_cols(left.column + 1)
    left.parent.delete_rows(left.row + 2)
    assert readings(left.parent) == {DEPTH: "12.40", "m1/depth/2/3/left_cm": "9"}


def test_an_inserted_row_and_a_renumbered_pass_count_as_they_are_shown(left):
    left.parent.insert_rows(left.row + 14)
    left.offset(14, -1).value, left.offset(14).value = 14, "10.1"
    left.offset(-1, 6).value, left.offset(1, 7).value = "行程 9", "10.2"
    assert readings(left.parent) == {
        DEPTH: "12.40",
        "m1/depth/1/14/left_cm": "10.1",
        "m1/depth/9/1/right_cm": "10.2",
    }


def test_rows_sorted_without_the_hidden_column_keep_their_stations(left):
    left.offset(2).value = "9"
    for column in (-1, 0):
        swap(left.offset(1, column), left.offset(2, column))
    assert readings(left.parent) == {DEPTH: "12.40", "m1/depth/1/2/left_cm": "9"}


def test_rows_sorted_without_the_hidden_column_keep_their_names():
    sheet = sheet_of(NOISE)
    side = find(sheet, "左侧")
    side.offset(0, 1).value, side.offset(1, 1).value = "81", "82"
    for column in (0, 1):
        swap(side.offset(0, column), side.offset(1, column))
    assert readings(sheet) == {"m1/noise/left/1/db": "81", "m1/noise/right/1/db": "82"}


def test_a_mean_that_somebody_adds_is_no_reading(left):
    left.offset(12).value = f"=AVERAGE({left.offset(1).coordinate}:{left.offset(11).coordinate})"
    left.offset(13, -1).value, left.offset(13).value = "平均", 12.4
    left.offset(1, 12).value = 12.4
    trial = read(left.parent)
    assert trial.readings == {DEPTH: "12.40"}
    assert set(told(trial)) == {("skipped", left.offset(*at).coordinate) for at in ((12,), (13,), (1, 12))}


def test_columns_swapped_under_the_hidden_row_are_refused(left):
    for row in range(14):
        swap(left.offset(row), left.offset(row, 1))
    trial = read(left.parent)
    assert (trial.readings, told(trial)) == ({}, [("ambiguous", left.coordinate)])


def test_cells_shifted_past_the_hidden_column_are_refused():
    sheet = sheet_of(SETUP)
    maker = find(sheet, "生产单位")
    maker.offset(0, 6).value = "示例厂"
    assert readings(sheet) == {"setup/maker": "示例厂"}
    first = maker.coordinate
    sheet.move_range(f"{first}:K{sheet.max_row}", rows=1)
    trial = read(sheet)
    assert (trial.readings, told(trial)) == ({}, [("ambiguous", first)])


def test_a_reworded_label_changes_nothing():
    sheet = sheet_of(SETUP)
    maker = find(sheet, "生产单位")
    maker.value, maker.offset(0, 6).value = "制造商", "示例厂"
    assert readings(sheet) == {"setup/maker": "示例厂"}


@pytest.mark.parametrize(
    ("name", "title"), [("2号 旋耕性能试验", None), (f"{TILLING} (2)", "2 号样机 · 旋耕性能试验")]
)
def test_a_sheet_copied_for_another_machine_is_that_machines(left, name, title):
    copy = left.parent.parent.copy_worksheet(left.parent)
    copy.title, copy["B1"] = name, title or copy["B1"].value
    copy[left.offset(1).coordinate] = "9"
    trial = read(copy)
    assert trial.readings == {DEPTH: "12.40", "m2/depth/1/1/left_cm": "9"}
    assert told(trial) == [("remark", "B1")]


def test_a_sheet_that_names_two_machines_is_refused(left):
    left.parent.title, left.parent["B1"] = "2号", "3 号样机"
    trial = read(left.parent)
    assert (trial.readings, told(trial)) == ({}, [("ambiguous", "B1")])


def test_rows_inserted_or_copied_into_a_log_are_rows_of_their_own():
    sheet = sheet_of(LIFE)
    day = find(sheet, "日期").offset(1)
    sheet.insert_rows(day.row + 1, 2)
    sheet.cell(day.row + 2, 1).value = sheet.cell(day.row, 1).value
    for row in range(4):
        day.offset(row).value = f"2026年6月{row + 1}日"
    found = readings(sheet)
    assert sorted(found.values()) == [f"2026-06-0{n}" for n in (1, 2, 3, 4)]
    assert all(path.startswith("life/shift/") for path in found)


def test_a_deleted_hidden_row_is_told(left):
    left.parent.delete_rows(left.row - 2)
    trial = read(left.parent)
    assert not trial.readings
    assert "hidden row has been deleted" in trial.flaws[0].cause["en"]


def test_a_deleted_hidden_column_is_told(left):
    left.parent.delete_cols(1)
    with pytest.raises(Unreadable, match="hidden column A"):
        read(left.parent)
