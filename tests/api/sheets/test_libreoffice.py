"""Workbooks after a real spreadsheet has opened, saved and printed them."""

import io
import os
import random
import shutil
import subprocess
from datetime import date
from zipfile import ZipFile

import pytest
from openpyxl import load_workbook
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font
from pypdf import PdfReader

from tests.api.sheets.books import DEPTH, TILLER, blank, filled, listed, opened, repacked, saved
from tests.api.sheets.test_round_trips import AWKWARD, COLD, FORMULAS
from tianjian.api.sheets.trial_file import parse, render
from tianjian.errors import Refusal, TooLarge
from tianjian.standards import standard, standard_ids

ODD = {DEPTH: "12.40", **COLD, **{f"m1/note/depth/n{n}": text for n, text in enumerate(AWKWARD)}}


@pytest.fixture(scope="session")
def convert(tmp_path_factory):
    if not (program := shutil.which("soffice")):
        in_ci = os.environ.get("CI", "").lower() in ("true", "1")
        (pytest.fail if in_ci else pytest.skip)("LibreOffice is not installed, so it was NOT tried")
    profile = tmp_path_factory.mktemp("libreoffice").as_uri()

    def convert(format, files, *options):
        folder = tmp_path_factory.mktemp("files")
        for name, data in files.items():
            (folder / name).write_bytes(data)
        command = [
            program,
            f"-env:UserInstallation={profile}",
            "--headless",
            *options,
            "--convert-to",
            format,
        ]
        subprocess.run([*command, "--outdir", "out", *files], cwd=folder, check=True, capture_output=True)
        return {file.stem: file.read_bytes() for file in (folder / "out").iterdir()}

    return convert


FORMATS = pytest.mark.parametrize("format", ["xlsx", "xls", "ods"])


def of_cells(trial):
    """The flaws, but for the one remark on what an .xls or an .ods file does not show."""
    return [flaw for flaw in trial.flaws if flaw.place["en"] != "the whole file"]


@FORMATS
def test_workbooks_come_back_unchanged_after_saving(convert, format):
    files = {f"{id}.xlsx": filled(id) for id in standard_ids()} | {"odd.xlsx": render("xlsx", TILLER, ODD)}
    expected = {id: standard(id).example() for id in standard_ids()} | {"odd": ODD}
    back = {name: parse(data, "a.et") for name, data in convert(format, files).items()}
    assert {name: (trial.readings, of_cells(trial)) for name, trial in back.items()} == {
        name: (readings, []) for name, readings in expected.items()
    }
    assert [("does not show" in flaw.cause["en"]) for flaw in back["odd"].flaws] == [True] * (
        format != "xlsx"
    )


def edited(left):
    """The depth table with a formula or a slip at each station. Gives the flaws' causes by cell."""
    sheet, at = left.parent, lambda *offset: left.offset(*offset).coordinate
    sheet["R200"], sheet["S200"] = 25.4, 12.3
    left.offset(2).value = "=25.4-12.3"
    left.offset(3).value = "=R200-S200"
    left.offset(4).value = "=R201-S201"
    left.offset(5).value = "=1/0"
    left.offset(6).value, left.offset(6).number_format = 124, '0" mm"'
    left.offset(7).value, left.offset(7).number_format = date(2026, 12, 8), 'm"月"d"日"'
    left.offset(8).value, left.offset(8).font = 2.8, Font(strike=True)
    left.offset(9).value = CellRichText(TextBlock(InlineFont(strike=True), "1"), "13")
    left.offset(10).value, left.offset(10).number_format = 0.124, "0.0%"
    for column in (2, 3):
        left.offset(1, column).value, left.offset(2, column).value = 11, 13
        left.offset(12, column).value = f"=AVERAGE({at(1, column)}:{at(11, column)})"
    for row in (1, 2):
        left.offset(row, 6).value = f"=({at(row)}+{at(row, 2)})/2"
    return {
        **dict.fromkeys(("R200", "S200"), "outside the tables"),
        at(4): "empty cells alone",
        at(5): "#DIV/0!",
        at(6): "gives the unit as mm",
        at(7): "has made this a date",
        at(8): "is struck through",
        at(9): "is struck through",
        at(10): "percentage",
        **dict.fromkeys((at(12, 2), at(12, 3), at(1, 6), at(2, 6)), "sums up"),
    }


@FORMATS
def test_formulas_work_in_a_blank_form_and_slips_are_named(convert, left, format):
    assert left.offset(2).number_format == "General"
    causes = edited(left)
    data = convert(format, {"a.xlsx": saved(left.parent.parent)})["a"]
    trial = parse(data, "a")
    told = {flaw.place["en"].rpartition(" ")[2]: flaw.cause["en"] for flaw in of_cells(trial)}
    assert told.keys() == causes.keys()
    assert {at: cause for at, cause in causes.items() if cause not in told[at]} == {}
    flawed = {flaw.path for flaw in trial.flaws}
    assert {path: value for path, value in trial.readings.items() if path not in flawed} == {
        DEPTH: "12.40",
        **{f"m1/depth/1/{n}/left_cm": "13.1" for n in (2, 3)},
        **{f"m1/depth/2/{n}/{side}_cm": cm for n, cm in ((1, "11"), (2, "13")) for side in ("left", "right")},
    }
    if format == "xlsx":
        assert (
            load_workbook(io.BytesIO(data), data_only=True).active[left.offset(12, 2).coordinate].value == 12
        )


@pytest.mark.parametrize("format", ["xls", "ods"])
def test_damage_anywhere_gives_a_trial_or_a_refusal(convert, format):
    whole, chance, refused = convert(format, {"a.xlsx": listed((DEPTH, 12.4))})["a"], random.Random(7), 0
    for _ in range(100):
        data = bytearray(whole)
        for _ in range(5):
            data[chance.randrange(len(data))] = chance.randrange(256)
        try:
            parse(bytes(data), "a", TILLER)
        except Refusal:
            refused += 1
    assert refused


def test_a_few_bytes_of_ods_cannot_ask_for_endless_cells(convert):
    row = (
        b'<table:table-row table:number-rows-repeated="999999999"><table:table-cell office:value="1" '
        b'office:value-type="float" table:number-columns-repeated="999999999"/>'
        b"</table:table-row></table:table>"
    )
    data = repacked(
        convert("ods", {"a.xlsx": listed()})["a"],
        "content.xml",
        lambda xml: xml.replace(b"</table:table>", row),
    )
    with pytest.raises(TooLarge):
        parse(data, "a.ods", TILLER)


def test_a_workbook_that_is_marked_as_encrypted_is_refused_with_what_to_do(convert):
    ods, xls = (convert(format, {"a.xlsx": listed()})["a"] for format in ("ods", "xls"))
    # The record after the first one says so in an .xls stream.
    second = xls.index(b"\x09\x08\x10\x00\x00\x06\x05\x00") + 20
    for data in (
        repacked(ods, "META-INF/manifest.xml", lambda xml: xml + b"<manifest:encryption-data/>"),
        xls[:second] + b"\x2f\x00" + xls[second + 2 :],
    ):
        with pytest.raises(Refusal, match="with no password"):
            parse(data, "a", TILLER)


def test_csv_opens_with_no_formula_and_imports_as_a_workbook(convert):
    readings = FORMULAS | COLD | {"site/date": "2026-05-01"}
    data = convert("xlsx", {"a.csv": render("csv", TILLER, readings)}, "--infilter=CSV:44,34,76")["a"]
    assert [cell.data_type for cell in opened(data).active["B"][1:6]] == ["s", "s", "s", "s", "n"]
    assert parse(data, "a.xlsx").readings == readings | dict.fromkeys(COLD, "-3.5")


def test_blank_workbooks_print_on_a4_with_the_planned_page_breaks_and_no_hidden_mark(convert):
    printed = convert("pdf", {f"{id}.xlsx": blank(id) for id in standard_ids()})
    for id in standard_ids():
        pages = PdfReader(io.BytesIO(printed[id])).pages
        with ZipFile(io.BytesIO(blank(id))) as archive:
            sheets = [archive.read(name) for name in archive.namelist() if "worksheets/sheet" in name]
        assert len(pages) == sum(sheet.count(b"<brk ") + 1 for sheet in sheets)
        assert {tuple(sorted(round(side) for side in page.mediabox[2:])) for page in pages} == {(595, 842)}
        first = "".join(pages[0].extract_text().split())
        assert "试验记录表" in first
        assert "校核" in first
        assert "setup/" not in first
        assert "#" not in first
