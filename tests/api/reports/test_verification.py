"""The page that a report's QR code opens, for somebody with no account."""

import re

import pytest
import zxingcpp

from tests.api.reports.cases import UNSAFE
from tests.api.reports.office import ok, refusal

PRIVATE = {"setup/model": "4CS-100A", "setup/maker": "示例制造厂", "m1/noise/left/1/db": "92.2"}


def scanned(pdf):
    [code] = zxingcpp.read_barcodes(pdf.pictures([1], 120)[0])
    return code.text


def test_the_code_opens_a_page_that_says_current_and_then_superseded(office):
    office.set(name="示例<b>检验站</b> $lab")
    trial = office.trial(readings=UNSAFE | PRIVATE)
    first = trial.issue()
    address = scanned(trial.pdf())
    assert re.fullmatch(rf"{office.server.url}/verify/[0-9a-f]{{32}}", address)
    page = ok(office.public.get(address)).decode()
    assert "本报告现行有效" in page
    assert first["number"] in page
    assert "示例&lt;b&gt;检验站&lt;/b&gt; $lab" in page
    for private in (*PRIVATE.values(), "合格", "试验员", trial.id):
        assert private not in page

    second = trial.amend({"setup/client": "另一委托单位"}, "委托单位有误")
    page = ok(office.public.get(address)).decode()
    assert f"已作废：被报告 {second['number']} 代替" in page
    assert "现行有效" not in page
    newer = ok(office.public.get(scanned(trial.pdf()))).decode()
    assert "本报告现行有效" in newer
    assert first["number"] in newer


@pytest.mark.sqlite_only
def test_a_file_is_checked_against_the_stored_digest(office):
    def check(content):
        return ok(office.public.post(f"/api/v1{issued['verify_path']}", content=content))

    trial = office.trial(readings=UNSAFE)
    issued = trial.issue()
    report = trial.get("report.pdf")
    assert check(report)["matches"] == "report"
    assert check(trial.get("record.pdf"))["matches"] == "record"
    for other in (report + b"\n", report[:-1], report.replace(b"%PDF-1", b"%PDF-2"), b""):
        assert check(other)["matches"] is None

    later = trial.amend({"setup/client": "另一委托单位"}, "委托单位有误")
    assert check(trial.get("report.pdf"))["matches"] is None
    assert check(report)["superseded_by"] == later["number"]
    assert "已作废" in check(report)["text"]["zh"]

    for guess in (issued["number"], trial.id, issued["verify_path"][-32:-1], "0" * 32):
        assert refusal(office.public.get(f"/verify/{guess}")) == (404, "no_report")
    assert office.public.get(f"/api/v1/reports/{issued['number']}/report.pdf").status_code == 401
