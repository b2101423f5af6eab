"""Argon2id password hashes."""

import threading
import unicodedata

from argon2 import PasswordHasher
from argon2.exceptions import VerificationError

from tianjian.errors import Unreadable
from tianjian.text import t

SHORTEST, LONGEST = 8, 200

# 19 MiB a hash and two at a time, so that a burst of sign-ins fits in an office PC's memory.
_hasher = PasswordHasher(time_cost=2, memory_cost=19 * 1024, parallelism=1)
_turns = threading.Semaphore(2)


def _typed(password: str) -> bytes:
    # A Chinese keyboard may be in full-width mode on one device and not on the next.
    return unicodedata.normalize("NFKC", password).encode(errors="surrogatepass")


def hash_password(password: str) -> str:
    if not SHORTEST <= len(password) <= LONGEST:
        raise Unreadable(
            "password_length",
            t(
                f"密码须为 {SHORTEST} 至 {LONGEST} 个字符",
                f"A password has {SHORTEST} to {LONGEST} characters",
            ),
        )
    with _turns:
        return _hasher.hash(_typed(password))


def matches(stored: str | None, password: str) -> bool:
    with _turns:
        if stored is None:
            _hasher.hash(_typed(password))  # An unknown name takes as long as a wrong password.
            return False
        try:
            return _hasher.verify(stored, _typed(password))
        except VerificationError:
            return False
