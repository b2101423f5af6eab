"""OpenSSL is the judge here: each certificate is put through a real handshake, in memory."""

import ssl
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import Encoding, load_pem_private_key

from tests.api.lan.old_authority import write_old_authority
from tianjian.api.lan import renewal
from tianjian.api.lan.authority import issue, load_authority
from tianjian.api.lan.tls import GivenTls, OwnTls
from tianjian.errors import Unreadable


def now():
    return datetime.now(UTC)


def handshake(context, authority, name, *, verify=True):
    """The certificate that a strict client, trusting only `authority`, accepts for `name`."""
    trust = ssl.create_default_context(cadata=authority.public_bytes(Encoding.DER))
    trust.verify_flags |= ssl.VERIFY_X509_STRICT
    if not verify:
        trust.check_hostname, trust.verify_mode = False, ssl.CERT_NONE
    up, down = ssl.MemoryBIO(), ssl.MemoryBIO()
    client = trust.wrap_bio(down, up, server_hostname=name)
    server = context.wrap_bio(up, down, server_side=True)
    for side in (client, server, client):
        with suppress(ssl.SSLWantReadError):
            side.do_handshake()
    return x509.load_der_x509_certificate(client.getpeercert(binary_form=True))


def as_android_reads(root):
    """The same name and key, without its constraints. Nobody checks the signature on a trusted root."""
    builder = x509.CertificateBuilder(
        root.issuer,
        root.subject,
        root.public_key(),
        root.serial_number,
        root.not_valid_before_utc,
        root.not_valid_after_utc,
        [each for each in root.extensions if not isinstance(each.value, x509.NameConstraints)],
    )
    return builder.sign(ec.generate_private_key(ec.SECP256R1()), hashes.SHA256())


@pytest.mark.parametrize("name", ["192.168.1.20", "10.0.0.2", "tianjian.local", "pc.home.arpa", "localhost"])
def test_a_client_that_trusts_the_authority_accepts_local_names(tmp_path, name):
    tls = OwnTls(tmp_path, [name])
    certificate = handshake(tls.context, tls.authority, name)
    assert certificate.not_valid_after_utc - certificate.not_valid_before_utc <= timedelta(days=398)


@pytest.mark.parametrize("name", ["bank.example.org", "notlocal", "203.0.113.9", "2001:db8::1"])
def test_the_authority_s_key_cannot_vouch_for_the_internet(tmp_path, name):
    tls = OwnTls(tmp_path, [name])
    for root in (tls.authority, as_android_reads(tls.authority)):
        with pytest.raises(ssl.SSLCertVerificationError, match="permitted subtree violation"):
            handshake(tls.context, root, name)


def test_the_root_s_key_is_in_no_file(tmp_path):
    root = OwnTls(tmp_path, ["a.lan"]).authority
    for pem in map(Path.read_bytes, tmp_path.iterdir()):
        assert pem.count(b"BEGIN PRIVATE KEY") == 1
        assert load_pem_private_key(pem, None).public_key() != root.public_key()


def test_an_authority_of_the_old_kind_keeps_working_until_it_is_renewed_as_advised(tmp_path):
    file = tmp_path / "lan/authority.pem"
    old = write_old_authority(file)
    tls = OwnTls(file.parent, ["a.lan", "192.168.1.20"])
    assert tls.authority == old
    assert handshake(tls.context, old, "192.168.1.20")
    # Why it should be renewed.
    assert handshake(OwnTls(file.parent, ["a.example.org"]).context, as_android_reads(old), "a.example.org")

    assert f"Delete {file}" in renewal.advice(tmp_path)["en"]
    file.unlink()
    tls = OwnTls(file.parent, ["a.lan"])
    assert handshake(tls.context, as_android_reads(tls.authority), "a.lan")
    assert renewal.advice(tmp_path) is None


def test_the_authority_is_kept_privately_and_a_damaged_one_is_not_replaced(tmp_path):
    first = OwnTls(tmp_path, ["a.lan"]).authority
    assert OwnTls(tmp_path, ["b.lan"]).authority == first
    assert (tmp_path / "authority.pem").stat().st_mode & 0o077 == 0
    (tmp_path / "authority.pem").write_text("torn")
    with pytest.raises(Unreadable, match=r"authority\.pem is damaged"):
        OwnTls(tmp_path, ["a.lan"])
    assert (tmp_path / "authority.pem").read_text() == "torn"


def test_the_certificate_is_renewed_long_before_it_runs_out(tmp_path):
    tls = OwnTls(tmp_path, ["a.lan"])
    first = handshake(tls.context, tls.authority, "a.lan")
    tls.refresh(["a.lan"], now() + timedelta(days=100))
    assert handshake(tls.context, tls.authority, "a.lan") == first

    tls.refresh(["a.lan"], now() + timedelta(days=200))
    renewed = handshake(tls.context, tls.authority, "a.lan", verify=False)
    renewed.verify_directly_issued_by(load_authority(tmp_path / "authority.pem", now()).intermediate)
    assert renewed.not_valid_after_utc > first.not_valid_after_utc + timedelta(days=199)

    # The clock is put right again.
    tls.refresh(["a.lan"], now())
    assert handshake(tls.context, tls.authority, "a.lan") != first


def test_a_given_certificate_is_read_again_when_replaced_and_kept_while_half_replaced(tmp_path):
    authority = load_authority(tmp_path / "authority.pem", now())
    certificate, key = tmp_path / "cert.pem", tmp_path / "key.pem"
    old, new = (issue(authority, ["a.lan"], now()) for _ in range(2))
    old.save(certificate)
    old.save(key)
    tls = GivenTls(certificate, key)

    new.save(certificate)
    with pytest.raises(Unreadable, match="not a PEM certificate and its"):
        tls.refresh((), now())
    assert handshake(tls.context, authority.certificate, "a.lan") == old.certificate

    new.save(key)
    tls.refresh((), now())
    assert handshake(tls.context, authority.certificate, "a.lan") == new.certificate
