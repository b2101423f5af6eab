"""The lab's own certificate authority.

Phones trust it, so it is constrained to private addresses and local names: whoever steals its key still
cannot pose as a site on the internet.
"""

import os
import secrets
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from ipaddress import ip_address
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import (
    Encoding,
    NoEncryption,
    PrivateFormat,
    load_pem_private_key,
)
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID

from tianjian.api.lan.addresses import LOCAL_DOMAINS, PRIVATE_NETWORKS, is_address
from tianjian.errors import Unreadable
from tianjian.text import t

AUTHORITY_LIFE = timedelta(days=30 * 365)
#: Browsers cap a server certificate's life; the strictest cap for a private authority is Apple's 825 days.
SERVER_LIFE = timedelta(days=365)
#: A phone whose clock is somewhat behind must not find a new certificate "not yet valid".
BACKDATE = timedelta(days=30)


@dataclass(frozen=True)
class Credential:
    certificate: x509.Certificate
    key: ec.EllipticCurvePrivateKey

    def save(self, file: Path) -> None:
        """Key and certificate go in one file, which only its owner can read, so that they always match."""
        file.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        handle, name = tempfile.mkstemp(dir=file.parent)
        try:
            with os.fdopen(handle, "wb") as partial:
                partial.write(self.key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption()))
                partial.write(self.certificate.public_bytes(Encoding.PEM))
                partial.flush()
                os.fsync(partial.fileno())
            Path(name).replace(file)
        finally:
            Path(name).unlink(missing_ok=True)


def load_authority(file: Path, now: datetime) -> Credential:
    """Makes one the first time. A damaged one is never replaced silently: every phone would lose trust."""
    if not file.exists():
        _new_authority(now).save(file)
    pem = file.read_bytes()
    try:
        key = load_pem_private_key(pem, None)
        if isinstance(key, ec.EllipticCurvePrivateKey):
            return Credential(x509.load_pem_x509_certificate(pem), key)
    except (ValueError, TypeError):
        pass
    raise Unreadable(
        "damaged_authority",
        t(
            f"证书文件 {file} 已损坏。请放回它的副本；或删除它，再给每部手机重新安装证书。",
            f"The authority in {file} is damaged. Put a copy back, or delete it and install the new "
            "certificate on every phone.",
        ),
    )


def fingerprint(certificate: x509.Certificate) -> str:
    return certificate.fingerprint(hashes.SHA256()).hex(":").upper()


def _start(name: str, key: ec.EllipticCurvePrivateKey, now: datetime, *, ca: bool) -> x509.CertificateBuilder:
    usage = x509.KeyUsage(
        digital_signature=True,
        key_cert_sign=ca,
        crl_sign=ca,
        content_commitment=False,
        key_encipherment=False,
        data_encipherment=False,
        key_agreement=False,
        encipher_only=False,
        decipher_only=False,
    )
    return (
        x509.CertificateBuilder()
        .subject_name(_name(name))
        .public_key(key.public_key())
        .serial_number(x509.random_serial_number())
        .not_valid_before(now - BACKDATE)
        .not_valid_after(now + (AUTHORITY_LIFE if ca else SERVER_LIFE))
        .add_extension(x509.BasicConstraints(ca=ca, path_length=0 if ca else None), critical=True)
        .add_extension(usage, critical=True)
        .add_extension(x509.ExtendedKeyUsage([ExtendedKeyUsageOID.SERVER_AUTH]), critical=False)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), critical=False)
    )


def _name(common: str) -> x509.Name:
    return x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, common)])


def _new_authority(now: datetime) -> Credential:
    key = ec.generate_private_key(ec.SECP256R1())
    # The suffix tells two labs' authorities apart in a phone's list.
    name = f"Tianjian CA {secrets.token_hex(3).upper()}"
    permitted = [*map(x509.DNSName, LOCAL_DOMAINS), *map(x509.IPAddress, PRIVATE_NETWORKS)]
    builder = (
        _start(name, key, now, ca=True)
        .issuer_name(_name(name))
        .add_extension(x509.NameConstraints(permitted, None), critical=True)
    )
    return Credential(builder.sign(key, hashes.SHA256()), key)


def issue(authority: Credential, names: Sequence[str], now: datetime) -> Credential:
    """A server certificate for these host names and addresses."""
    key = ec.generate_private_key(ec.SECP256R1())
    subjects = [x509.IPAddress(ip_address(n)) if is_address(n) else x509.DNSName(n) for n in names]
    issuer = x509.AuthorityKeyIdentifier.from_issuer_public_key(authority.key.public_key())
    builder = (
        _start("Tianjian server", key, now, ca=False)
        .issuer_name(authority.certificate.subject)
        .add_extension(x509.SubjectAlternativeName(subjects), critical=False)
        .add_extension(issuer, critical=False)
    )
    return Credential(builder.sign(authority.key, hashes.SHA256()), key)
