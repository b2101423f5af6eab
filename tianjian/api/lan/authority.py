"""The lab's own certificate authority.

Phones trust it, so it is constrained to private addresses and local names: whoever steals its key must not
be able to pose as a site on the internet. Android and Java skip the constraints of a root. So the root signs
one constrained intermediate, which signs all else, and the root's key is never kept.
"""

import secrets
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
from tianjian.api.store.snapshot import write_whole
from tianjian.errors import Unreadable
from tianjian.text import t

AUTHORITY_LIFE = timedelta(days=30 * 365)
#: Browsers cap a server certificate's life; the strictest cap for a private authority is Apple's 825 days.
SERVER_LIFE = timedelta(days=365)
#: A phone whose clock is somewhat behind must not find a new certificate "not yet valid".
BACKDATE = timedelta(days=30)


@dataclass(frozen=True)
class Credential:
    #: A server's, or of an authority the root that phones install.
    certificate: x509.Certificate
    #: Of an authority that has an intermediate, the intermediate's.
    key: ec.EllipticCurvePrivateKey
    #: None for an authority that was made before 0.3.0, and for what it signs.
    intermediate: x509.Certificate | None = None

    def save(self, file: Path) -> None:
        """Key and certificate go in one file, which only its owner can read, so that they always match."""
        file.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        key = self.key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption())
        chain = (each.public_bytes(Encoding.PEM) for each in (self.certificate, self.intermediate) if each)
        write_whole(file, key + b"".join(chain))


def load_authority(file: Path, now: datetime) -> Credential:
    """Makes one the first time. A damaged one is never replaced silently: every phone would lose trust."""
    if not file.exists():
        _new_authority(now).save(file)
    pem = file.read_bytes()
    try:
        key = load_pem_private_key(pem, None)
        chain = x509.load_pem_x509_certificates(pem)
        if isinstance(key, ec.EllipticCurvePrivateKey) and key.public_key() == chain[-1].public_key():
            return Credential(chain[0], key, *chain[1:])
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


def name_of(certificate: x509.Certificate) -> str:
    """As a phone's settings list it."""
    return certificate.subject.rfc4514_string().removeprefix("CN=")


def _start(
    name: str, key: ec.EllipticCurvePrivateKey, now: datetime, *, authorities_below: int | None
) -> x509.CertificateBuilder:
    """`authorities_below` is None for a server's certificate."""
    ca = authorities_below is not None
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
        .add_extension(x509.BasicConstraints(ca=ca, path_length=authorities_below), critical=True)
        .add_extension(usage, critical=True)
        .add_extension(x509.ExtendedKeyUsage([ExtendedKeyUsageOID.SERVER_AUTH]), critical=False)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), critical=False)
    )


def _name(common: str) -> x509.Name:
    return x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, common)])


def _sign(
    builder: x509.CertificateBuilder, issuer: x509.Name, key: ec.EllipticCurvePrivateKey
) -> x509.Certificate:
    identifier = x509.AuthorityKeyIdentifier.from_issuer_public_key(key.public_key())
    return builder.issuer_name(issuer).add_extension(identifier, critical=False).sign(key, hashes.SHA256())


def _new_authority(now: datetime) -> Credential:
    root_key, key = (ec.generate_private_key(ec.SECP256R1()) for _ in range(2))
    # The suffix tells two labs' authorities apart in a phone's list.
    name = f"Tianjian CA {secrets.token_hex(3).upper()}"
    permitted = [*map(x509.DNSName, LOCAL_DOMAINS), *map(x509.IPAddress, PRIVATE_NETWORKS)]
    root, intermediate = (
        _sign(
            start.add_extension(x509.NameConstraints(permitted, None), critical=True), _name(name), root_key
        )
        for start in (
            _start(name, root_key, now, authorities_below=1),
            _start(f"{name} issuer", key, now, authorities_below=0),
        )
    )
    return Credential(root, key, intermediate)


def issue(authority: Credential, names: Sequence[str], now: datetime) -> Credential:
    """A server certificate for these host names and addresses."""
    key = ec.generate_private_key(ec.SECP256R1())
    subjects = [x509.IPAddress(ip_address(n)) if is_address(n) else x509.DNSName(n) for n in names]
    builder = _start("Tianjian server", key, now, authorities_below=None).add_extension(
        x509.SubjectAlternativeName(subjects), critical=False
    )
    signer = authority.intermediate or authority.certificate
    return Credential(_sign(builder, signer.subject, authority.key), key, authority.intermediate)
