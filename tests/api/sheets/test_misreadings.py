"""Ordinary edits that would give a wrong number if the cell were taken as it stands."""

import json
import re

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from tests.api.sheets.books import DEPTH, TILLER, filled, find, listed, opened, repacked, saved
from tests.api.sheets.forms import NOISE, SETUP, read, readings, sheet_of, told
from tianjian.api.sheets.trial_file import parse, render
from tianjian.errors import Unreadable
from tianjian.standards import cells, standard, standard_ids

STYLES, SHEET = "xl/styles.xml", "xl/worksheets/sheet1.xml"


def unreadable(trial):
    return {flaw.path for flaw in trial.flaws if flaw.kind == "unreadable"}


def append(cell, words):
    cell.value = f"{cell.value}{words}"


def row_of_units(left):
    left.parent.insert_rows(left.row + 1)
    left.offset(1).value = "mm"


UNIT_EDITS = {
    "heading": lambda left: setattr(left, "value", "左\n(mm)"),
    "heading in words": lambda left: setattr(left, "value", "左（毫米）"),
    "heading with a scale": lambda left: setattr(left, "value", "左（0.1mm）"),
    "heading with a slash": lambda left: setattr(left, "value", "左/m"),
    "heading amended": lambda left: setattr(
        left, "value", CellRichText("左(", TextBlock(InlineFont(strike=True), "cm"), "mm)")
    ),
    "another quantity": lambda left: setattr(left, "value", "左 (kg)"),
    "corner": lambda left: append(left.offset(0, -1), "（单位：mm）"),
    "table's title": lambda left: append(find(left.parent, "耕深"), "  单位 mm"),
    "sheet's title": lambda left: append(left.parent["B1"], "（mm）"),
    "sheet's name": lambda left: setattr(left.parent, "title", "1号 耕深mm"),
    "beside the row": lambda left: setattr(left.offset(1, 14), "value", "mm"),
    "row of units": row_of_units,
}


@pytest.mark.parametrize("edit", UNIT_EDITS)
def test_a_cell_under_another_unit_is_named_and_is_no_number(left, edit):
    UNIT_EDITS[edit](left)
    trial = read(left.parent)
    assert unreadable(trial) == {DEPTH}
    assert re.fullmatch(r"12\.40 (mm|毫米|m|kg)", trial.readings[DEPTH])


@pytest.mark.parametrize(
    "heading", ["左（厘米）", "左 CM", "左侧", "左（东侧）", "Left, in a line", "左（每 2 m）"]
)
def test_a_heading_that_keeps_its_unit_or_has_none_changes_nothing(left, heading):
    left.value = heading
    left.offset(0, 1).value = "右 (mm)"
    assert readings(left.parent) == {DEPTH: "12.40"}


@pytest.mark.parametrize("standard_id", standard_ids())
def test_wherever_a_form_shows_a_unit_another_one_is_noticed(standard_id):
    others = {"cm": "mm", "mm": "cm", "g": "kg", "kg": "斤", "min": "h", "s": "min", "μm": "丝", "hm²": "亩"}
    shown = re.compile(rf"(^|\(|：)({'|'.join(others)})($|\)|[。 ])")
    workbook, layout = opened(filled(standard_id)), standard(standard_id).layout
    for cell in (cell for sheet in workbook for row in sheet.iter_rows(min_col=2) for cell in row):
        if cell.data_type == "s":
            cell.value = shown.sub(lambda match: match[1] + others[match[2]] + match[3], cell.value)
    located = {path: cells.locate(layout, path) for path in standard(standard_id).example()}
    expected = {path for path, cell in located.items() if cell and cell.field.unit in others}
    assert unreadable(parse(saved(workbook), "a.xlsx")) == expected


@pytest.mark.parametrize(
    "text",
    [
        f"path,value (mm)\n{DEPTH},124\n",
        f"路径,读数/mm\n{DEPTH},124\n",
        f"耕深记录，单位：毫米\npath,value\n{DEPTH},124\n",
        f"path,value,label\n{DEPTH},124,左侧耕深（mm）\n",
        f"path,value,计量单位\n{DEPTH},124,mm\n",
    ],
)
def test_another_unit_in_a_list(text):
    assert unreadable(parse(text.encode(), "a.csv", TILLER)) == {DEPTH}


def with_format(id, *rows):
    book = listed(*rows, formats={f"B{n + 2}": "h:mm" for n in range(len(rows))})
    return repacked(book, STYLES, lambda xml: xml.replace(b'numFmtId="20"', b'numFmtId="%d"' % id))


@pytest.mark.parametrize("id", [14, 20, *range(27, 37), *range(50, 59), *range(71, 82)])
def test_each_built_in_date_format_is_a_date(id):
    repair = "life/shift/1/repair_min"
    trial = parse(with_format(id, ("site/date", 46148), (DEPTH, 46364), (repair, 0.0625)), "a.xlsx", TILLER)
    assert trial.readings["site/date"] == "2026-05-06"
    assert unreadable(trial) == {DEPTH, repair}
    assert "hours and minutes, or minutes and seconds" in trial.flaws[1].cause["en"]


def test_a_struck_cell_is_left_out_and_an_amended_one_is_unreadable(left):
    stroke = InlineFont(strike=True)
    for cell in left.parent[left.row + 1]:
        cell.font = Font(strike=True)
    left.offset(2).value = CellRichText(TextBlock(stroke, "7"), "75")
    left.offset(3).value, left.offset(3).font = (
        CellRichText("7", TextBlock(InlineFont(), "75")),
        Font(strike=True),
    )
    left.offset(4).value = CellRichText(TextBlock(stroke, "1"), TextBlock(stroke, "2"))
    left.offset(5).value = CellRichText(TextBlock(InlineFont(b=True, strike=False), "1"), "2")
    trial = read(left.parent)
    kinds = ("skipped", "unreadable", "unreadable", "skipped")
    assert told(trial) == [(kind, left.offset(n).coordinate) for n, kind in enumerate(kinds, 1)]
    assert [value for value in trial.readings.values() if value.isdecimal()] == ["12"]


def test_struck_text_is_no_name_and_a_struck_path_takes_its_value_along():
    workbook = opened(listed(("m1/serial", "A"), (DEPTH, 12)))
    workbook.active["B2"] = CellRichText(TextBlock(InlineFont(strike=True), "A1"), "A2")
    workbook.active["A3"].font = Font(strike=True)
    trial = parse(saved(workbook), "a.xlsx", TILLER)
    assert (trial.readings, told(trial)) == ({}, [("skipped", "B2"), ("skipped", "B3")])


@pytest.mark.parametrize(
    ("name", "scope"),
    [
        *(
            (name, "m1")
            for name in (
                "5月6号 旋耕",
                "3号地 噪声",
                "3号试验田",
                "5.6号",
                "30号 旋耕",
                "M12螺栓",
                "样机5月6日",
            )
        ),
        *(
            (name, "m2")
            for name in (
                "2号",
                "2号旋耕",
                "5月6号 2号机",
                "二号样机",
                "旋耕 样机2",
                "3号地 第2台",
                "M2 tilling",
            )
        ),
    ],
)
def test_a_renamed_sheet_is_another_machines_only_if_it_says_so(left, name, scope):
    left.parent.title = name
    assert read(left.parent).readings == {DEPTH.replace("m1", scope): "12.40"}


def test_a_number_beyond_the_trials_machines_is_no_machine():
    workbook = opened(filled(TILLER))
    workbook[NOISE].title = "6号 噪声"
    trial = parse(saved(workbook), "a.xlsx")
    assert (trial.readings, trial.flaws) == (standard(TILLER).example(), [])


def test_a_pass_renamed_after_a_plot_is_not_renumbered(left):
    left.offset(-1).value = "7号地"
    trial = read(left.parent)
    assert (trial.readings, told(trial)) == ({}, [("skipped", left.offset(1).coordinate)])


@pytest.mark.parametrize(
    ("part", "old", "new"),
    [
        (STYLES, b"</fills>", b"<fill/></fills>"),
        (STYLES, b"</fonts>", b'<font><family val="99"/><color rgb="red"/></font></fonts>'),
        (STYLES, b"</borders>", b'<border><left style="odd"/></border></borders>'),
        (STYLES, b"</cellStyles>", b'<cellStyle xfId="999"/>' * 120_000 + b"</cellStyles>"),
        (SHEET, b"</worksheet>", b'<pageSetup orientation="odd" wps="1"/></worksheet>'),
        (SHEET, b'<c r="A2"', b'<c s="999" r="A2"'),
        ("docProps/core.xml", b"<dcterms:created", b"<odd"),
    ],
    ids=["fill", "font", "border", "many", "page", "absent", "properties"],
)
def test_what_we_do_not_need_never_refuses_a_file(part, old, new):
    book = listed((DEPTH, 12.4), formats={"B2": "0.00"})
    changed = repacked(book, part, lambda xml: xml.replace(old, new, 1) if old in xml else b"")
    assert parse(changed, "a.xlsx", TILLER).readings == {DEPTH: "12.40"}


def test_a_chart_on_a_sheet_of_its_own_is_passed_over():
    workbook = opened(listed((DEPTH, 12.4)))
    workbook.create_chartsheet().add_chart(openpyxl.chart.BarChart())
    assert parse(saved(workbook), "a.xlsx", TILLER).readings == {DEPTH: "12.4"}


def test_names_stay_text_in_a_blank_form_and_a_formula_typed_as_text_is_named():
    sheet = sheet_of(SETUP)
    assert find(sheet, "生产单位").offset(0, 6).number_format == "@"
    (flaw,) = parse(f"path,value\n{DEPTH},=25.4-12.3\n".encode(), "a.csv", TILLER).flaws
    assert "Format the cell as General" in flaw.cause["en"]


@pytest.mark.parametrize(
    "text",
    [
        "閲囪尪鏈",
        "示例农机厂（合成）".encode().decode("gb18030", "replace").replace("\ufffd", "?"),
        "微耕机".encode().decode("cp1252"),
        "微耕机".encode().decode("cp437"),
        "采茶机".encode("gbk").decode("cp1252"),
        "???",
        "示例\ufffd",
    ],
)
def test_garbled_text_is_named(text):
    data = json.dumps({"readings": {"setup/product": text}}, ensure_ascii=False).encode("utf-16")
    (flaw,) = parse(data, "a.json", TILLER).flaws
    assert (flaw.kind, "is garbled" in flaw.cause["en"]) == ("unreadable", True)


def test_json_that_garbling_has_broken_says_so():
    with pytest.raises(Unreadable, match=r"garbled \(it may have been \"采茶.*-o"):
        parse('{"readings": {\n"setup/product": "閲囪尪鏈?,\n"setup/model": "A"}}'.encode("utf-16"), "a.json")


def test_no_word_of_a_layout_nor_an_accented_name_is_taken_for_garbled():
    tables = [table for id in standard_ids() for table in cells.tables(standard(id).layout)]
    words = {field.label["zh"] for table in tables for field in (*table.once, *table.fields)}
    words |= {"Müller Söhne", "Société Générale", "25 °C ± 2", "鑫淼农机", "涓涓", "漏油？？？", "井関農機"}
    notes = {f"m1/note/depth/{n}": word for n, word in enumerate(sorted(words))}
    assert parse(render("json", TILLER, notes), "a.json").flaws == []
