"""The editable copy, as LibreOffice shows it."""

import io
import re
import subprocess
from collections import Counter
from zipfile import ZipFile

import docx
import pytest

from tests.api.reports.cases import TEA
from tests.api.reports.office import PROFILE, ok, picture
from tests.api.reports.pages import Pdf, squeezed
from tests.api.reports.test_typed_text import MARKUP, everywhere
from tianjian.api.reports.record import raw_record
from tianjian.api.reports.word import word


def body_text(content):
    return squeezed("".join(docx.Document(io.BytesIO(content)).element.body.xpath("//w:t/text()")))


@pytest.mark.sqlite_only
def test_the_copy_says_what_the_issued_report_says_even_after_the_lab_changes(office, tmp_path):
    office.set(mark_on={TEA: True})
    ok(office.admin.put("/api/v1/lab/emblems/mark", content=picture("blue")))
    trial = office.trial()
    number = trial.issue()["number"]
    office.set(name="更名后的检验站")
    (tmp_path / "copy.docx").write_bytes(content := trial.get("report.docx"))
    command = ["soffice", f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}", "--headless"]
    subprocess.run(
        [*command, "--convert-to", "pdf", "copy.docx"], cwd=tmp_path, check=True, capture_output=True
    )
    shown, issued = Pdf((tmp_path / "copy.pdf").read_bytes()), trial.pdf()
    assert all("非受控副本" in page and number in page for page in shown.pages)
    assert "注意事项" in shown.pages[1] and "综合判定：合格" in shown.pages[2]
    assert not shown.lacks(PROFILE["name"], "A2 芽叶完整率 5.2.1.1 ≥ 78 %", "A 6 0 0 0 1 合格")
    assert not Counter(body_text(content)) - Counter(issued.text + "—" * 8), "nothing that the PDF lacks"
    assert issued.text.count("符合") == body_text(content).count("符合")
    pictures = [name for name in ZipFile(io.BytesIO(content)).namelist() if "/media/" in name]
    assert len(pictures) == 1 + len(re.findall(r"图\d+：", issued.text)), "code and plots; no mark"


def test_what_people_type_stays_text():
    text = body_text(raw_record(everywhere(MARKUP + "</w:t>\ufffe\x07"), "zh", word))
    assert squeezed(f"生产单位 {MARKUP}</w:t>") in text
