"""Reports that a real server issues: numbered, signed, and never changed afterwards."""

import shutil
from concurrent.futures import ThreadPoolExecutor
from hashlib import sha256
from pathlib import Path

import pytest
from sqlalchemy import update

import tianjian
from tests.api.reports.cases import TEA, UNSAFE, sideways_photo
from tests.api.reports.office import PROFILE, VALID, Office, ok, picture, refusal
from tests.api.reports.pages import Pdf, squeezed
from tianjian.api.reports.tables import DocumentRow

RED, GREEN, BLUE = (255, 0, 0), (0, 160, 0), (0, 0, 255)


def heights(page, colour):
    """The rows of pixels in which a colour is found."""
    data = page.tobytes()
    pixels = zip(data[::3], data[1::3], data[2::3], strict=True)
    near = {
        each
        for _, each in page.getcolors(2**20)
        if max(abs(a - b) for a, b in zip(each, colour, strict=True)) < 12
    }
    return sorted({n // page.width for n, pixel in enumerate(pixels) if pixel in near})


def serial(report):
    return int(report["number"].rpartition("-")[2])


def test_an_issued_report_names_the_lab_the_signers_and_the_instruments(office):
    trial = office.trial()
    meter = office.instrument(VALID, model="SYN-2", serial="S-0012", range="30～130 dB(A)")
    trial.use(meter, "m1/noise", "m2/noise")
    issued = trial.issue()
    report, record, today = trial.pdf(), trial.pdf("record"), issued["issued_at"][:10]
    assert issued["number"].startswith(f"TJ-{today[:4]}-")
    for pdf in (report, record):
        for number, text in enumerate(pdf.pages, start=1):
            assert f"报告编号：{issued['number']}" in text
            assert f"第{number}页共{len(pdf.pages)}页" in text
            assert squeezed(PROFILE["name"]) in text
            assert "草稿未经批准" not in text
    assert not report.lacks(
        PROFILE["address"],
        f"签发日期：{today}",
        f"编制 试验员甲 审核 审核人甲 批准 批准人乙 {today * 3}",
        f"声级计 SYN-2 {meter['number']} S-0012 30～130 dB(A) 2026-01-10 ~ 2027-01-09 SYN-2026-17 耳旁噪声",
    )
    assert not report.has("参与了本次检验的记录")
    assert record.has(f"仪器 声级计（{meter['number']}）")
    assert sha256(report.data).hexdigest() == issued["report_sha256"]


@pytest.mark.sqlite_only
def test_an_amendment_cites_the_original_and_lists_what_changed(office):
    trial = office.trial()
    first = trial.issue()
    original = trial.get("report.pdf")
    second = trial.amend({"m1/film/1/um": "30"}, "漆膜厚度誊写有误")
    assert serial(second) == serial(first) + 1
    assert not trial.pdf().lacks(
        f"报告编号：{second['number']}",
        f"更改件：代替报告 {first['number']}",
        "更改原因：漆膜厚度誊写有误",
        "C7 漆膜厚度（1 号样机） 46 μm（合格） 30 μm（不合格）",
        "部位 1 · 漆膜厚度 46 μm 30 μm",
    )
    assert ok(office.lead.get(f"/api/v1/reports/{first['number']}/report.pdf")) == original
    assert [each["superseded_by"] for each in trial.get("reports")] == [second["number"], None]


def test_numbers_are_neither_shared_nor_skipped(office):
    office.set(report_prefix="农检〔甲〕")
    trials = [office.trial(readings=UNSAFE) for _ in range(3)]
    first = trials[0].issue()
    office.set(name="")
    trials[1].review()
    assert refusal(trials[1].sign("approve", office.approver)) == (409, "lab_unnamed")
    assert trials[1].get("reports") == []
    office.set(name=PROFILE["name"])
    trials[2].review()
    with ThreadPoolExecutor() as pool:
        list(pool.map(lambda trial: ok(trial.sign("approve", office.approver)), trials[1:]))
    later = [trial.get("reports")[0] for trial in trials[1:]]
    assert sorted(map(serial, later)) == [serial(first) + 1, serial(first) + 2]
    assert first["number"].startswith("农检〔甲〕-")
    assert ok(office.lead.get(f"/api/v1/reports/{first['number']}/record.pdf")).startswith(b"%PDF")


@pytest.mark.sqlite_only
def test_a_report_says_that_a_signer_took_readings(office):
    office.set(self_review=True)
    trial = office.trial(readings=UNSAFE)
    trial.write({"m1/film/1/um": "47"}, "复测", by=office.lead)
    trial.issue()
    assert trial.pdf().has("审核人或批准人参与了本次检验的记录")


@pytest.mark.sqlite_only
@pytest.mark.parametrize(("value", "remarked"), [("47", False), ("48", True)])
def test_a_report_says_that_a_lead_settled_with_a_value_that_nobody_recorded(office, value, remarked):
    trial, path = office.trial(readings=UNSAFE), "m1/film/1/um"
    trial.write({path: "46"})
    trial.write({path: "47"}, by=office.colleague, unseen=True)
    seen = [each["id"] for each in trial.get("desk")["ops"] if each["path"] == path]
    cells = [{"path": path, "value": value, "replaces": seen}]
    ok(office.lead.post(f"{trial.url}/settle", json={"cells": cells, "reason": "复测"}))
    assert trial.pdf().has("有 1 处冲突由负责人另填数值裁定") == remarked


@pytest.mark.sqlite_only
def test_the_logo_is_on_the_cover_and_the_labs_own_mark_only_once_issued(office):
    def cover_has(colour):
        return bool(heights(trial.pdf().pictures([1], 24)[0], colour))

    office.set(mark_on={TEA: True})
    trial = office.trial(readings=UNSAFE)
    assert not trial.pdf().reader.pages[0].images, "no mark comes with the program"
    ok(office.admin.put("/api/v1/lab/emblems/logo", content=picture(GREEN)))
    ok(office.admin.put("/api/v1/lab/emblems/mark", content=picture(BLUE)))
    assert not cover_has(BLUE)
    trial.issue()
    assert cover_has(GREEN)
    assert cover_has(BLUE)


def test_photos_are_upright_and_one_that_never_arrived_is_named(office):
    trial = office.trial(readings={"m1/photo/safety/a": "0" * 64})
    trial.photo("m1/photo/identity/b", sideways_photo())
    pdf = trial.pdf()
    assert not pdf.lacks("照片 1：1 号样机 · 样机信息", "照片未送达服务器 照片 2：1 号样机 · 安全要求")
    [page] = pdf.pictures([pdf.page_with("照片 1")], 36)
    assert max(heights(page, RED)) < min(heights(page, BLUE))


@pytest.mark.sqlite_only
def test_a_stored_report_that_was_altered_is_not_served(office):
    trial = office.trial(readings=UNSAFE)
    digest = trial.issue()["report_sha256"]
    with office.server.store() as store, store.write() as conn:
        conn.execute(update(DocumentRow).where(DocumentRow.sha256 == digest).values(pdf=b"%PDF-1.7"))
    assert refusal(office.lead.get(f"{trial.url}/report.pdf")) == (503, "report_damaged")
    assert refusal(office.lead.get("/api/v1/reports/TJ-1999-0001/report.pdf")) == (404, "no_report")


@pytest.mark.sqlite_only
def test_an_issued_report_is_byte_for_byte_the_same_after_a_rule_changes(server, tmp_path, monkeypatch):
    office = Office(server)
    trial = office.trial()
    trial.issue()
    before = [trial.get(what) for what in ("report.pdf", "record.pdf", "evaluation")]
    office.set(name="更名后的检验站", alternatives=["film", "comparison"], time_zone="UTC")
    trial.write({"m1/film/1/um": "1"}, "迟到的更正")
    server.stop()

    # The next version of the program asks for 98 % of intact shoots, where this one asks for 78 %.
    program = tmp_path / "next" / "tianjian"
    shutil.copytree(Path(tianjian.__file__).parent, program, ignore=shutil.ignore_patterns("web"))
    [rules] = [file for file in (program / "standards/jbt6281").glob("*.py") if b'"78"' in file.read_bytes()]
    rules.write_bytes(rules.read_bytes().replace(b'"78"', b'"98"'))
    monkeypatch.chdir(program.parent)
    server.start()

    assert office.trial().get("evaluation")["verdict"] == "fail"
    assert [trial.get(what) for what in ("report.pdf", "record.pdf", "evaluation")] == before
    assert Pdf(before[0]).has("≥ 78 %")
