"""What is written comes back letter for letter, in every format."""

import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.api.sheets.books import TILLER, blank, filled, opened, sheet_names
from tianjian.api.sheets.trial_file import parse, render
from tianjian.standards import standard, standard_ids

FORMATS = ("json", "csv", "xlsx")
AWKWARD = [
    *("=1+1", "+86 571", "-x", "@home", "＝1", "'=1", "'", "/", "—", "#N/A", "TRUE", "007", "1.0", "1-2"),
    *(
        "1.5E+12",
        "2026/5/1",
        " edge ",
        "a\r\nb",
        "a\tb",
        "a   b",
        "7\u03365",
        "a\x07b",
        "_x000D_",
        'a,"b";c',
        "𠮷🌾",
        "path",
    ),
]


def through(format, standard_id, readings, language="zh"):
    return parse(render(format, standard_id, readings, language), f"trial.{format}")


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("standard_id", standard_ids())
def test_an_example_comes_back_unchanged(standard_id, format):
    example = standard(standard_id).example()
    data = filled(standard_id) if format == "xlsx" else render(format, standard_id, example)
    back = parse(data, f"trial.{format}")
    assert (back.standard, back.readings, back.flaws) == (standard_id, example, [])


@pytest.mark.parametrize("standard_id", standard_ids())
def test_every_reading_of_an_example_has_its_place_in_a_table(standard_id):
    assert "其他记录" not in sheet_names(filled(standard_id))


def test_an_english_workbook_comes_back_unchanged():
    example = standard(TILLER).example() | {"setup/machines": "1"}
    example = {path: value for path, value in example.items() if not path.startswith("m2/")}
    back = through("xlsx", TILLER, example, "en")
    assert (back.readings, back.flaws) == (example, [])


@pytest.mark.parametrize("standard_id", standard_ids())
def test_a_blank_workbook_holds_no_reading(standard_id):
    back = parse(blank(standard_id), "blank.xlsx")
    assert (back.standard, back.readings, back.flaws) == (standard_id, {}, [])


@pytest.mark.parametrize("format", FORMATS)
def test_awkward_content_comes_back_unchanged(format):
    numbers = ["12.40", "12.000", "0.10", "9.95", "1234567.1234567890", "100"]
    readings = {
        **{f"m1/depth/1/{n}/left_cm": number for n, number in enumerate(numbers, 1)},
        **{f"m1/note/depth/n{n}": text for n, text in enumerate(AWKWARD)},
        **{f"m1/instrument/depth/i{n}": text for n, text in enumerate(AWKWARD)},
        "m1/depth/7/30/right_cm": "9.0",
        "life/shift/k3x9/work_min": "480",
        "m1/depth/2/1/left_cm": "1.2.3",
        "m1/no/such/path": "kept",
    }
    back = through(format, TILLER, readings)
    assert back.readings == readings
    assert {flaw.kind for flaw in back.flaws} == {"unreadable", "unknown"}
    assert len(back.flaws) == 2


@settings(max_examples=200, derandomize=True, deadline=None, database=None)
@given(
    st.text(st.characters(codec="utf-8") | st.sampled_from("'\"=-/,;\n _x0"), max_size=12).filter(str.strip)
)
def test_any_text_comes_back_from_csv(text):
    assert through("csv", TILLER, {"setup/maker": text}).readings == {"setup/maker": text}


def test_csv_is_one_reading_a_row_in_utf8_with_a_mark():
    data = render("csv", TILLER, {"m1/depth/2/7/left_cm": "12.40"})
    assert data.startswith(b"\xef\xbb\xbf")
    assert list(csv.reader(io.StringIO(data.decode("utf-8-sig")))) == [
        ["path", "value", "label", "unit", "standard"],
        ["m1/depth/2/7/left_cm", "12.40", "1 号样机 · 耕深 · 行程 2 · 测点 7 · 左", "cm", TILLER],
    ]


FORMULAS = {"setup/maker": "=1+1", "setup/client": "+1+1", "setup/model": "-1+1", "site/place": "@SUM(1)"}
COLD = {"m1/start/ambient_c": "-3.50"}


def test_csv_marks_formula_like_text_and_leaves_negative_numbers():
    rows = csv.DictReader(
        io.StringIO(render("csv", TILLER, FORMULAS | COLD | {"=path": "1"}).decode("utf-8-sig"))
    )
    written = {row["path"]: row["value"] for row in rows}
    assert written == {path: f"'{text}" for path, text in FORMULAS.items()} | COLD | {"'=path": "1"}


def test_a_workbook_keeps_formula_like_text_as_text_and_negative_numbers_as_numbers():
    workbook = opened(render("xlsx", TILLER, FORMULAS | COLD))
    cells = {cell.value: cell for sheet in workbook for row in sheet.iter_rows() for cell in row}
    assert all(cells[text].data_type == "s" and cells[text].quotePrefix for text in FORMULAS.values())
    assert (cells[-3.5].data_type, cells[-3.5].number_format) == ("n", "0.00")
