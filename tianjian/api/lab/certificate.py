"""The certificate that signs the lab's reports.

The database holds the certificate, which is public. Its key lies in the data folder alone, so that no backup
or export can hold it.
"""

import base64
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path
from typing import NoReturn

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import Encoding, pkcs12
from pydantic import BaseModel, Field
from sqlalchemy import Connection, delete, insert, select
from sqlmodel import col

from tianjian.api.lab import changes
from tianjian.api.lab.tables import CertificateRow
from tianjian.api.store.snapshot import write_whole
from tianjian.errors import Unreadable, WrongState
from tianjian.text import Text, join, t

_FOLDER = "signing"
_ALGORITHMS = t(
    "只支持 RSA 和 ECDSA 证书，不支持 SM2。", "Only RSA and ECDSA certificates are supported, and not SM2."
)


class SigningCertificate(BaseModel):
    subject: str
    issuer: str
    valid_from: datetime
    valid_until: datetime
    sha256: str
    fault: Text | None = Field(description="Why this server cannot sign with it now")


@dataclass(frozen=True)
class Credential:
    #: The lab's own comes first.
    chain: list[x509.Certificate]
    #: PKCS#8, in DER.
    key: bytes = field(repr=False)


def _name(name: x509.Name) -> str:
    common = name.get_attributes_for_oid(x509.NameOID.COMMON_NAME)
    return "".join(filter(str.isprintable, str(common[0].value) if common else name.rfc4514_string()))


def _fingerprint(certificate: x509.Certificate) -> str:
    return certificate.fingerprint(hashes.SHA256()).hex()


def _key_file(data: Path, certificate: x509.Certificate) -> Path:
    return data / _FOLDER / f"{_fingerprint(certificate)}.key"


def _chain(conn: Connection) -> list[x509.Certificate]:
    pem = conn.scalar(select(col(CertificateRow.chain)))
    return x509.load_pem_x509_certificates(pem) if pem else []


def _lapse(certificate: x509.Certificate) -> Text | None:
    first, last = certificate.not_valid_before_utc, certificate.not_valid_after_utc
    if first <= datetime.now(UTC) <= last:
        return None
    return t(
        f"签名证书不在有效期内（{first.date()} 至 {last.date()}）。",
        f"The signing certificate is not valid today ({first.date()} to {last.date()}).",
    )


def _refuse(cause: Text) -> NoReturn:
    raise Unreadable("certificate", cause) from None


def read(encoded: str, password: str) -> Credential:
    """From a PKCS#12 file in Base64."""
    try:
        secret = password.encode(errors="replace") or None
        key, own, others = pkcs12.load_key_and_certificates(base64.b64decode(encoded), secret)
    except UnsupportedAlgorithm:
        _refuse(_ALGORITHMS)
    except (ValueError, TypeError):
        wrong = t(
            "打不开证书文件：密码不对，或它不是 PKCS#12（.p12、.pfx）文件。",
            "The file cannot be opened: the password is wrong, or it is no PKCS#12 (.p12, .pfx) file.",
        )
        _refuse(join((wrong, _ALGORITHMS), "", " "))
    if key is None or own is None:
        _refuse(t("文件里须同时有证书和它的私钥。", "The file must hold both a certificate and its key."))
    if not isinstance(key, rsa.RSAPrivateKey | ec.EllipticCurvePrivateKey):
        _refuse(_ALGORITHMS)
    for usage in (each.value for each in own.extensions if isinstance(each.value, x509.KeyUsage)):
        if not (usage.digital_signature or usage.content_commitment):
            _refuse(t("这张证书的用途不含签名。", "This certificate is not meant for signing."))
    if lapse := _lapse(own):
        _refuse(lapse)
    plain = key.private_bytes(Encoding.DER, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    return Credential([own, *others], plain)


def described(conn: Connection, data: Path | None) -> SigningCertificate | None:
    own = next(iter(_chain(conn)), None)
    if own is None:
        return None
    keyless = t(
        "这台服务器上没有签名证书的私钥（备份不含私钥）。",
        "This server lacks the signing certificate's key, which no backup holds.",
    )
    return SigningCertificate(
        subject=_name(own.subject),
        issuer=_name(own.issuer),
        valid_from=own.not_valid_before_utc,
        valid_until=own.not_valid_after_utc,
        sha256=_fingerprint(own),
        fault=_lapse(own) or (None if data and _key_file(data, own).is_file() else keyless),
    )


def hindrance(conn: Connection, data: Path | None) -> WrongState | None:
    """A lab that signs never issues an unsigned report by accident."""
    found = described(conn, data)
    if not (found and found.fault):
        return None
    remedy = t(
        "请管理员在“实验室与仪器 → 签批与盖章”中重新上传证书，或移除证书。",
        'An admin uploads a certificate again, or removes it, under "Lab → Signing".',
    )
    return WrongState("certificate_unusable", join((found.fault, remedy), "", " "))


def credential(conn: Connection, data: Path | None) -> Credential | None:
    """None if the lab does not sign. Ask for the `hindrance` first."""
    chain = _chain(conn)
    return Credential(chain, _key_file(data, chain[0]).read_bytes()) if chain and data else None


def replace(conn: Connection, data: Path, new: Credential | None, actor: str) -> None:
    changes.lock(conn)
    old = described(conn, data)
    conn.execute(delete(CertificateRow))
    if new:
        (data / _FOLDER).mkdir(mode=0o700, parents=True, exist_ok=True)
        write_whole(_key_file(data, new.chain[0]), new.key)
        pem = b"".join(each.public_bytes(Encoding.PEM) for each in new.chain)
        conn.execute(insert(CertificateRow).values(sha256=_fingerprint(new.chain[0]), chain=pem))
    present = described(conn, data)
    before, after = ({"subject": x and x.subject, "sha256": x and x.sha256} for x in (old, present))
    changes.note(conn, actor, "certificate", before, after)


def drop_old_keys(conn: Connection, data: Path) -> None:
    """Once a replacement is committed, so that one which fails leaves the old certificate its key."""
    changes.lock(conn)
    wanted = {_key_file(data, each) for each in _chain(conn)[:1]}
    for file in set((data / _FOLDER).glob("*.key")) - wanted:
        file.unlink(missing_ok=True)
