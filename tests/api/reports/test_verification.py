"""The page that a report's QR code opens, for somebody with no account."""

import re

import pytest
import zxingcpp
from pyhanko.pdf_utils import generic
from pyhanko.sign import fields

from tests.api.reports.cases import UNSAFE
from tests.api.reports.office import ok, refusal
from tests.api.reports.signers import countersigned, signed_by_poppler, updated
from tianjian.api.reports.verification.additions import only_signed

#: A seal's place on a page, in points.
SEAL = (380, 250, 500, 370)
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


def test_a_withdrawn_report_is_shown_as_void_and_the_reason_is_kept_private(office):
    trial = office.trial(readings=UNSAFE)
    issued = trial.issue()
    report = trial.get("report.pdf")
    ok(office.lead.post(f"{trial.url}/withdraw", json={"reason": "示例制造厂送错了样机"}))
    page = ok(office.public.get(issued["verify_path"])).decode()
    assert ("已撤回" in page, "现行有效" in page, "示例制造厂" in page) == (True, False, False)
    checked = ok(office.public.post(f"/api/v1{issued['verify_path']}", content=report))
    assert (checked["matches"], checked["withdrawn"]) == ("report", True)

    trial.amend({"m1/serial": "SYN-2"}, "更正样机编号")
    assert trial.pdf().has(f"报告 {issued['number']}，原报告已于 {issued['issued_at'][:10]} 撤回")
    assert "已撤回" in ok(office.public.get(issued["verify_path"])).decode()


@pytest.mark.sqlite_only
def test_a_signature_may_be_added_and_nothing_else(office, tmp_path):
    def paint(writer):
        writer.add_stream_to_page(
            2, writer.add_object(generic.StreamObject(stream_data=b"1 g 0 0 99 99 re f"))
        )

    def annotate(writer):
        note = {"/Subtype": generic.NameObject("/FreeText"), "/Contents": generic.TextStringObject("pass")}
        note["/Rect"] = generic.ArrayObject(map(generic.NumberObject, SEAL))
        writer.register_annotation(
            writer.find_page_for_modification(2)[0], writer.add_object(generic.DictionaryObject(note))
        )

    def add_field(writer):
        fields.append_signature_field(
            writer, fields.SigFieldSpec("Empty", 2, SEAL, empty_field_appearance=True)
        )

    def rewrite(writer):
        content = writer.find_page_for_modification(2)[0].get_object().raw_get("/Contents")
        content.get_object().strip_filters()
        writer.mark_update(content)

    trial = office.trial(readings=UNSAFE)
    issued = trial.issue()
    report = trial.get("report.pdf")
    sealed = countersigned(report, SEAL)
    checked = ok(office.public.post(f"/api/v1{issued['verify_path']}", content=sealed))
    assert (checked["matches"], checked["signed_since"]) == ("report", True)
    assert only_signed(report, countersigned(sealed, field="Second"))
    assert only_signed(report, signed_by_poppler(report, tmp_path))
    broken = sealed[: len(report)] + sealed[len(report) :].replace(b"(Client)", b"(Forger)")
    assert ok(office.public.post(f"/api/v1{issued['verify_path']}", content=broken))["matches"] is None
    others = {
        "painted, then signed": countersigned(updated(report, paint)),
        "painted as it was signed": countersigned(report, change=paint),
        "signed, then painted": updated(sealed, paint),
        "a page's content written again": countersigned(report, change=rewrite),
        "annotated": countersigned(report, change=annotate),
        "an unsigned field": countersigned(report, change=add_field),
        "a signature that covers the page": countersigned(report, (0, 0, 595, 842)),
        "bytes after the signature": sealed + b"more",
    }
    assert [name for name, given in others.items() if only_signed(report, given)] == []
