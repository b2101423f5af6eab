"""The certificate that the server presents. `refresh` is called every little while as it runs."""

import logging
import ssl
from collections.abc import Sequence
from datetime import UTC, datetime
from pathlib import Path

from cryptography import x509

from tianjian.api.lan.authority import SERVER_LIFE, issue, load_authority
from tianjian.errors import Unreadable
from tianjian.text import t

log = logging.getLogger(__name__)


def _context(certificate: Path, key: Path | None = None) -> ssl.SSLContext:
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.minimum_version = ssl.TLSVersion.TLSv1_2
    # With no password given, OpenSSL would ask for one on the terminal and wait.
    context.load_cert_chain(certificate, key, password=b"")
    return context


class OwnTls:
    """A certificate from the lab's own authority, renewed at half its life and when the names change."""

    context: ssl.SSLContext
    _issued: x509.Certificate

    def __init__(self, folder: Path, names: Sequence[str]) -> None:
        now = datetime.now(UTC)
        self._file = folder / "server.pem"
        self._authority = load_authority(folder / "authority.pem", now)
        self.authority = self._authority.certificate
        self._renew(names, now)

    def refresh(self, names: Sequence[str], now: datetime) -> None:
        # The lower bound catches a computer whose clock was wrong when the certificate was made.
        fresh = self._issued.not_valid_before_utc < now < self._issued.not_valid_after_utc - SERVER_LIFE / 2
        if not fresh or set(names) != self._names:
            self._renew(names, now)

    def _renew(self, names: Sequence[str], now: datetime) -> None:
        server = issue(self._authority, names, now)
        server.save(self._file)
        self.context = _context(self._file)
        self._issued, self._names = server.certificate, set(names)
        log.info("Issued a server certificate for %s", ", ".join(names))


class GivenTls:
    """A certificate from `--cert` and `--key`, read again when either file is replaced."""

    authority = None
    context: ssl.SSLContext

    def __init__(self, certificate: Path, key: Path) -> None:
        self._files = (certificate, key)
        self._read: list[bytes] = []
        self.refresh((), datetime.now(UTC))

    def refresh(self, _names: Sequence[str], _now: datetime) -> None:
        contents = [file.read_bytes() for file in self._files]
        if contents == self._read:
            return
        certificate, key = self._files
        try:
            self.context = _context(certificate, key)
        except ssl.SSLError as error:
            raise Unreadable(
                "bad_certificate",
                t(
                    f"{certificate} 和 {key} 不是配对的 PEM 证书和未加密私钥。",
                    f"{certificate} and {key} are not a PEM certificate and its unencrypted key.",
                ),
            ) from error
        self._read = contents
