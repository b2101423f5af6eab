"""Workbooks after a real spreadsheet has opened, saved and printed them."""

import io
import os
import shutil
import subprocess
from zipfile import ZipFile

import pytest
from pypdf import PdfReader

from tests.api.sheets.books import DEPTH, TILLER, blank, filled, listed, opened
from tests.api.sheets.test_round_trips import AWKWARD, COLD, FORMULAS
from tianjian.api.sheets.trial_file import parse, render
from tianjian.errors import Unreadable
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


def test_workbooks_come_back_unchanged_after_saving(convert):
    files = {f"{id}.xlsx": filled(id) for id in standard_ids()}
    files |= {"odd.xlsx": render("xlsx", TILLER, ODD), "formula.xlsx": listed((DEPTH, "=6.2*2"))}
    expected = {id: standard(id).example() for id in standard_ids()} | {
        "odd": ODD,
        "formula": {DEPTH: "12.4"},
    }
    back = {
        name: parse(data, "a.xlsx", TILLER if name == "formula" else None)
        for name, data in convert("xlsx", files).items()
    }
    assert {name: (trial.readings, trial.flaws) for name, trial in back.items()} == {
        name: (readings, []) for name, readings in expected.items()
    }


def test_csv_opens_with_no_formula_and_imports_as_a_workbook(convert):
    readings = FORMULAS | COLD | {"site/date": "2026-05-01"}
    data = convert("xlsx", {"a.csv": render("csv", TILLER, readings)}, "--infilter=CSV:44,34,76")["a"]
    assert [cell.data_type for cell in opened(data).active["B"][1:6]] == ["s", "s", "s", "s", "n"]
    assert parse(data, "a.xlsx").readings == readings | dict.fromkeys(COLD, "-3.5")


def test_an_old_workbook_is_refused_with_what_to_do(convert):
    with pytest.raises(Unreadable, match=r"old \(\.xls.*save it as \.xlsx"):
        parse(convert("xls", {"a.xlsx": listed((DEPTH, 12.4))})["a"], "a.xls")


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
