"""Short-lived links that stand in for a token on one GET, for where a browser sends no header.

A link is signed with a key derived from the token itself, and the store keeps only the public half. So
making one writes nothing, it dies with its token, and a copy of the database cannot forge one.
"""

import hashlib
import json
import re
from dataclasses import dataclass
from urllib.parse import parse_qsl, unquote

from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey

PARAMETER = "link"
LIFETIME = 15 * 60
_SHAPE = re.compile(r"([0-9a-f]{64})\.([0-9]{1,12})\.([0-9a-f]{128})")


def _private_key(token: str) -> Ed25519PrivateKey:
    return Ed25519PrivateKey.from_private_bytes(hashlib.sha256(f"link {token}".encode()).digest())


def public_key(token: str) -> str:
    return _private_key(token).public_key().public_bytes_raw().hex()


def _message(path: str, query: str, expires_at: int) -> bytes:
    # Decoded, because browsers and proxies re-encode a URL in their own ways.
    pairs = [pair for pair in parse_qsl(query, keep_blank_values=True) if pair[0] != PARAMETER]
    return json.dumps([path, pairs, expires_at]).encode()


def sign(url: str, token: str, token_digest: str, expires_at: int) -> str:
    path, _, query = url.partition("?")
    signature = _private_key(token).sign(_message(unquote(path), query, expires_at)).hex()
    return f"{path}?{query}{'&' if query else ''}{PARAMETER}={token_digest}.{expires_at}.{signature}"


@dataclass(frozen=True)
class Link:
    token_digest: str
    expires_at: int
    signature: bytes

    def opens(self, path: str, query: str, key: str) -> bool:
        try:
            checker = Ed25519PublicKey.from_public_bytes(bytes.fromhex(key))
            checker.verify(self.signature, _message(path, query, self.expires_at))
        except InvalidSignature:
            return False
        return True


def parse(text: str) -> Link | None:
    match = _SHAPE.fullmatch(text)
    return Link(match[1], int(match[2]), bytes.fromhex(match[3])) if match else None
