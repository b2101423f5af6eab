"""Files as people really save them read like clean ones, or get a message that says where and why."""

import json
from datetime import datetime

import openpyxl
import pytest

from tests.api.sheets.books import DEPTH, TILLER, listed, repacked, saved
from tianjian.api.sheets.trial_file import parse
from tianjian.errors import Unreadable

CHECK = "m1/safety/4.2.1"
CLEAN = {
    "setup/maker": "示例厂𠮷（合成）",
    "site/date": "2026-05-01",
    DEPTH: "12.40",
    "m1/start/ambient_c": "-3.5",
}
ROWS = [("path", "value"), *CLEAN.items()]


def text(rows=ROWS, separator=",", end="\r\n"):
    return "".join(separator.join(row) + end for row in rows)


def read(content, name="trial.csv"):
    return parse(content if isinstance(content, bytes) else content.encode(), name, TILLER)


def readings(content, name="trial.csv"):
    trial = read(content, name)
    assert not trial.flaws
    return trial.readings


def flaw(content, name="trial.csv"):
    (only,) = read(content, name).flaws
    return only.kind, only.message["en"]


@pytest.mark.parametrize("mark", ["", "\ufeff"], ids=["plain", "bom"])
@pytest.mark.parametrize("encoding", ["utf-8", "gb18030", "utf-16-le", "utf-16-be"])
def test_encodings(encoding, mark):
    assert readings((mark + text()).encode(encoding)) == CLEAN
    as_json = json.dumps({"format": 1, "standard": TILLER, "readings": CLEAN}, ensure_ascii=False)
    assert readings((mark + as_json).encode(encoding), "trial.json") == CLEAN


SHAPES = {
    "tabs": text(separator="\t"),
    "semicolons": text(separator=";"),
    "spaces after commas": text(separator=", "),
    "old Mac line ends": text(end="\r"),
    "a title above the header": '微耕机 "试验记录, 2026,\r\n\r\n' + text(),
    "a separator hint": "sep=;\r\n" + text(separator=";"),
    "empty rows": text(end="\r\n,\r\n\r\n"),
    "empty columns": text([("", *row, "", "") for row in ROWS]),
    "header case": text([(" PATH", "Value "), *ROWS[1:]]),
    "Chinese header": text([("路径", "值"), *ROWS[1:]]),
    "columns reordered and added": text([(value, "备注", path) for path, value in ROWS]),
    "rows sorted": text([ROWS[0], *sorted(ROWS[1:])]),
    "two files joined": text() + "\ufeff" + text(),
    "all quoted": text([[f'"{cell}"' for cell in row] for row in ROWS]),
    "decimal commas": text([(path, value.replace(".", ",")) for path, value in ROWS], ";"),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_shapes_of_csv(shape):
    assert readings(SHAPES[shape]) == CLEAN


SPELLINGS = [
    *((DEPTH, typed, "12.40") for typed in ("12,40", "１２．４０", "12。40", " 12.40 ", "12.40cm", "'12.40")),
    ("m1/start/ambient_c", "－３.５", "-3.5"),
    *(
        ("site/date", typed, "2026-05-01")
        for typed in ("2026/5/1", "2026年5月1日", "2026.5.1", "2026/5/1 0:00")
    ),
    ("setup/random", "是", "yes"),
    ("setup/random", "否", "no"),
    ("setup/inspection", "型式检验", "type"),
    *((CHECK, typed, "pass") for typed in ("合格", "√", "是", "符合", "PASS")),
    *((CHECK, typed, "fail") for typed in ("不合格", "×", "否", "不符合")),
    *((path, typed, None) for typed in ("/", "—", "——", "-", "／", "") for path in (DEPTH, CHECK)),
]


@pytest.mark.parametrize(("path", "typed", "stored"), SPELLINGS)
def test_spellings_in_each_format(path, typed, stored):
    expected = {path: stored} if stored else {}
    assert readings(f'path,value\n{path},"{typed}"\n') == expected
    assert readings(listed((path, typed)), "trial.xlsx") == expected
    if not typed.startswith("'"):  # The apostrophe is a habit of spreadsheets alone.
        assert readings(json.dumps({"readings": {path: typed}}), "trial.json") == expected


def test_json_numbers_need_no_quotes_and_keep_their_zeros():
    members = f'"{DEPTH}": 12.40, "setup/machines": 2, "m1/depth/1/2/left_cm": 1.25e1, "setup/random": true'
    assert readings(f'{{"format": 1, "readings": {{{members}, "setup/maker": null}}}}', "trial.json") == {
        DEPTH: "12.40",
        "setup/machines": "2",
        "m1/depth/1/2/left_cm": "12.5",
        "setup/random": "yes",
    }


@pytest.mark.parametrize(
    ("path", "value", "number_format", "stored"),
    [
        (DEPTH, "12.40", "@", "12.40"),
        (DEPTH, 12.4, "0.00", "12.40"),
        (DEPTH, 12.46, "0.0", "12.46"),
        (DEPTH, 12.4, '0.0" cm"', "12.4"),
        (DEPTH, 100.1 - 100, "General", "0.1"),
        (DEPTH, 12.0, "General", "12"),
        ("m1/serial", 7, "000", "007"),
        ("m1/serial", 202603100001, "General", "202603100001"),
        ("setup/random", True, "General", "yes"),
        ("site/date", datetime.fromisoformat("2026-05-01"), 'yyyy"年"m"月"d"日"', "2026-05-01"),
        ("m1/made_on", datetime.fromisoformat("2026-03-01"), 'yyyy"年"m"月"', "2026-03"),
        ("m1/made_on", datetime.fromisoformat("2026-03-01"), "yyyy-mm-dd", "2026-03-01"),
        ("m1/made_on", datetime.fromisoformat("2026-03-10"), "mmm-yy", "2026-03-10"),
        ("site/date", 20260131, "General", "2026-01-31"),
    ],
)
def test_typed_cells(path, value, number_format, stored):
    assert readings(listed((path, value), formats={"B2": number_format}), "trial.xlsx") == {path: stored}


def test_a_percentage_is_read_as_it_is_shown():
    trial = read(listed(("site/moisture/1/1/pct", 0.185), formats={"B2": "0.0%"}), "trial.xlsx")
    assert trial.readings == {"site/moisture/1/1/pct": "18.5"}
    assert [flaw.kind for flaw in trial.flaws] == ["remark"]


def test_a_formula_gives_its_cached_value():
    cached = repacked(
        listed((DEPTH, "=6.2*2")),
        "xl/worksheets/sheet1.xml",
        lambda xml: (
            xml.replace(b"<v />", b"<v/>").replace(b"<v></v>", b"<v/>").replace(b"<v/>", b"<v>12.4</v>")
        ),
    )
    assert readings(cached, "trial.xlsx") == {DEPTH: "12.4"}


def test_a_title_empty_rows_and_other_sheets_in_a_workbook():
    workbook = openpyxl.Workbook()
    workbook.active.append(["说明"])
    sheet = workbook.create_sheet("数据")
    for row in (["试验记录"], [], [None, "Value", "PATH"], *([None, v, p] for p, v in CLEAN.items())):
        sheet.append(row)
        sheet.append([])
    trial = read(saved(workbook), "trial.xlsx")
    assert trial.readings == CLEAN
    assert [(flaw.kind, flaw.place["en"]) for flaw in trial.flaws] == [("skipped", 'sheet "Sheet"')]


def test_the_content_decides_and_not_the_name():
    assert readings(listed(*CLEAN.items()), "trial.xls") == CLEAN
    assert readings(text(separator="\t").encode("utf-16"), "trial.txt") == CLEAN


@pytest.mark.parametrize(
    ("path", "value", "number_format", "cause"),
    [
        (DEPTH, "1,234", "@", "is ambiguous: write 1.234 or 1234"),
        (DEPTH, "125mm", "@", "is not in cm"),
        (DEPTH, -4, "General", "is impossible"),
        (DEPTH, datetime.fromisoformat("2026-12-04"), "m.d", "has made this a date"),
        (DEPTH, 0.124, "0.0%", "formatted as a percentage"),
        (DEPTH, "#DIV/0!", "General", "holds the error #DIV/0!"),
        (DEPTH, "=6.2*2", "General", "saved without its result"),
        ("site/date", "1/5/2026", "@", "write 2026-01-05 or 2026-05-01"),
        ("site/date", 5.6, "yyyy-mm-dd", "has made this a date"),
        ("m1/made_on", 2026.1, "General", "January, or October"),
        ("site/date", datetime.fromisoformat("2026-05-01"), "mmm-yy", "shows no day"),
        (CHECK, "无", "@", "is not one of"),
        ("m1/serial", 2026031000010001234, "General", "has rounded this long number"),
        ("m1/serial", datetime.fromisoformat("2026-03-01"), "mmm-yy", "has made this a date"),
    ],
)
def test_a_doubtful_cell_is_named_with_its_cause(path, value, number_format, cause):
    _, message = flaw(listed((path, value), formats={"B2": number_format}), "trial.xlsx")
    assert message.startswith(f'sheet "读数", cell B2 ({path}): ')
    assert cause in message


@pytest.mark.parametrize(
    ("content", "kind", "message"),
    [
        (f"path,value\n{DEPTH},12,4\n", "ambiguous", "line 2: the row does not fit the header"),
        (f"path,value\n{DEPTH},12\n\n{DEPTH},13\n", "ambiguous", 'given twice: "13" here, "12" at line 2'),
        (f"path,value,unit\n{DEPTH},124,mm\n", "unreadable", "is not in cm"),
        ("path,value\n,12.4\n", "skipped", 'line 2: "12.4" has no path'),
        ("path,value\nm1/serial,2.02603E+11\n", "skipped", "has rounded this long number"),
    ],
)
def test_a_doubtful_line_is_named_and_gives_no_number(content, kind, message):
    found = flaw(content)
    assert found[0] == kind
    assert message in found[1]
    assert set(read(content).readings.values()) <= {"124 mm"}


@pytest.mark.parametrize("header", ["path,value,label,unit", "path,value,label,unit,standard"])
def test_an_unquoted_decimal_comma_is_not_cut_off_by_a_column_that_was_left_empty(header):
    trial = read(f"{header}\n{DEPTH},12,4\n")
    assert not trial.readings
    assert [flaw.kind for flaw in trial.flaws] == ["ambiguous"]


def test_the_files_other_numbers_settle_what_a_comma_is():
    other = "m1/depth/1/2/left_cm"
    assert readings(f"path;value\n{DEPTH};12,4\n{other};1,234\n")[other] == "1.234"
    assert flaw(f"path;value\n{DEPTH};12,4\n{other};1.234\n")[0] == "ambiguous"


def test_the_standard_is_named_by_id_or_designation_or_follows_from_the_paths():
    assert parse(f"path,value,标准\n{DEPTH},12,JB/T 10266—2013\n".encode(), "a.csv").standard == TILLER
    assert parse(f"path,value\n{DEPTH},12\n{CHECK},√\n".encode(), "a.csv").standard == TILLER
    with pytest.raises(Unreadable, match="--standard"):
        parse(b"path,value\nsetup/machines,2\n", "a.csv")
    with pytest.raises(Unreadable, match=r"line 2: this says JB/T 6281 .* but the trial is under JB/T 10266"):
        read("path,value,standard\nsetup/machines,2,jbt6281\n")
