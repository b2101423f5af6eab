"""The lab's digital signature, judged by poppler's pdfsig."""

import base64
import subprocess

import pytest
from cryptography.hazmat.primitives.asymmetric import rsa

from tests.api.reports.cases import UNSAFE
from tests.api.reports.office import ok, picture, refusal
from tests.api.reports.signers import CERTIFICATE, PASSWORD, countersigned, p12, upload


def pdfsig(content, folder):
    (folder / "signed.pdf").write_bytes(content)
    command = ["pdfsig", "-nocert", "-no-ocsp", folder / "signed.pdf"]
    return subprocess.run(command, capture_output=True, text=True, check=False).stdout


def has_red(page):
    return any(red > 200 and green < 60 for _, (red, green, _) in page.getcolors(2**20))


def test_approval_signs_both_documents_under_the_seal_and_the_key_goes_nowhere(office, tmp_path):
    key = rsa.generate_private_key(65537, 2048)
    sent = upload(p12(key))
    ok(office.admin.put("/api/v1/lab/emblems/seal", content=picture("red")))
    assert office.lead.put(CERTIFICATE, json=sent).status_code == 403
    assert ok(office.admin.put(CERTIFICATE, json=sent))["certificate"]["subject"] == "示例检验站（合成）"
    trial = office.trial(readings=UNSAFE)
    assert not trial.pdf().reader.pages[2].images, "a draft has no seal"
    issued = trial.issue()
    report, record = trial.pdf(), trial.pdf("record")
    for pdf, page in ((report, 3), (record, len(record.reader.pages))):
        said = pdfsig(pdf.data, tmp_path)
        assert all(x in said for x in ("Signature is Valid", "ETSI.CAdES.detached", "Total document signed"))
        assert has_red(pdf.pictures([page], 24)[0])
    assert "Digest Mismatch" in pdfsig(report.data.replace(b"%PDF-1.7", b"%PDF-1.6"), tmp_path)
    for given in (report.data, countersigned(report.data)):
        assert ok(office.public.post(f"/api/v1{issued['verify_path']}", content=given))["matches"] == "report"

    prime = key.private_numbers().p.to_bytes(128)
    secrets = [
        prime,
        PASSWORD.encode(),
        sent["pkcs12"][300:400].encode(),
        base64.b64decode(sent["pkcs12"])[-300:],
    ]
    replies = [office.admin.get(f"/api/v1/lab{x}").content for x in ("", "/certificate", "/changes")]
    files = {file: file.read_bytes() for file in office.server.data.parent.rglob("*") if file.is_file()}
    assert not any(secret in reply for secret in secrets for reply in replies)
    [holder] = [file for file, content in files.items() if any(secret in content for secret in secrets)]
    assert (holder.parent.name, holder.stat().st_mode & 0o077) == ("signing", 0)

    ok(office.admin.delete(CERTIFICATE))
    assert not holder.exists()
    trial.amend({"setup/client": "另一委托单位"}, "委托单位有误")
    assert "does not contain any signatures" in pdfsig(trial.get("report.pdf"), tmp_path)
    assert not trial.pdf().reader.pages[2].images, "no seal without a signature"


@pytest.mark.sqlite_only
def test_a_server_without_the_key_issues_nothing_until_it_is_uploaded_again(office, tmp_path):
    sent = upload(p12())
    ok(office.admin.put(CERTIFICATE, json=sent))
    next((office.server.data / "signing").iterdir()).unlink()
    trial = office.trial(readings=UNSAFE)
    trial.review()
    assert refusal(trial.sign("approve", office.approver)) == (409, "certificate_unusable")
    ok(office.admin.put(CERTIFICATE, json=sent))
    ok(trial.sign("approve", office.approver))
    assert "Signature is Valid" in pdfsig(trial.get("report.pdf"), tmp_path)


@pytest.mark.sqlite_only
def test_a_certificate_that_cannot_sign_is_refused_with_its_cause(office):
    for sent, cause in (
        (upload(p12(), "wrong"), "密码不对"),
        (upload(b"-----BEGIN CERTIFICATE-----"), "不是 PKCS#12"),
        ({"pkcs12": "证书"}, "不是 PKCS#12"),
        (upload(p12(days=-1)), "不在有效期内"),
    ):
        answer = office.admin.put(CERTIFICATE, json=sent)
        assert (answer.status_code, cause in answer.json()["text"]["zh"]) == (422, True)
    assert ok(office.lead.get(CERTIFICATE)) == {"certificate": None}
