"""Bearer tokens, each for one person on one device. The store holds only their digests."""

import hashlib
import secrets
import time
from dataclasses import dataclass

from sqlalchemy import BigInteger, ColumnElement, Connection, bindparam, delete, insert, or_, select, update
from sqlmodel import col

from tianjian.api.accounts import links
from tianjian.api.accounts.roles import Role, reaches
from tianjian.api.accounts.tables import TokenRow, UserRow

HOUR = 3600
#: Longer than a year, because some phones come out for one season only.
IDLE_LIMIT = 400 * 24 * HOUR
#: Crockford's base 32, which has no I, L, O or U to be misread.
ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"


@dataclass(frozen=True)
class Principal:
    """Who is asking. `role` is what this token may do, which can be less than its user may."""

    name: str
    display_name: str
    role: Role
    device: str


@dataclass(frozen=True)
class Grant:
    principal: Principal
    link_key: str
    seen_at: int


def now() -> int:
    return int(time.time())


def digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def random_letters(count: int) -> str:
    return "".join(secrets.choice(ALPHABET) for _ in range(count))


def new_device(kind: str) -> str:
    """A device's id is also how people tell it from others, in a reading's history and in the device list."""
    return f"{kind}-{random_letters(6)}"


def issue_token(conn: Connection, name: str, ceiling: Role, device: str, lifetime: int | None = None) -> str:
    token, moment = f"tj_{secrets.token_urlsafe(32)}", now()
    conn.execute(delete(TokenRow).where(~unexpired()))
    conn.execute(
        insert(TokenRow).values(
            digest=digest(token),
            link_key=links.public_key(token),
            name=name,
            device=device,
            ceiling=ceiling,
            issued_at=moment,
            seen_at=moment,
            expires_at=None if lifetime is None else moment + lifetime,
        )
    )
    return token


def unexpired() -> ColumnElement[bool]:
    moment = bindparam("now", callable_=now, type_=BigInteger)
    expiry = col(TokenRow.expires_at)
    return or_(expiry.is_(None), expiry > moment) & (col(TokenRow.seen_at) + IDLE_LIMIT > moment)


# Built once: every request runs it.
_GRANT = (
    select(TokenRow, col(UserRow.display_name), col(UserRow.role))
    .join(UserRow, col(UserRow.name) == TokenRow.name)
    .where(col(TokenRow.digest) == bindparam("digest"), ~col(UserRow.disabled), unexpired())
)


def find_grant(conn: Connection, token_digest: str) -> Grant | None:
    row = conn.execute(_GRANT, {"digest": token_digest}).first()
    if row is None:
        return None
    role = row.ceiling if reaches(row.role, row.ceiling) else row.role
    return Grant(Principal(row.name, row.display_name, role, row.device), row.link_key, row.seen_at)


def mark_seen(conn: Connection, token_digest: str) -> None:
    conn.execute(update(TokenRow).where(col(TokenRow.digest) == token_digest).values(seen_at=now()))


def revoke_token(conn: Connection, token: str) -> None:
    conn.execute(delete(TokenRow).where(col(TokenRow.digest) == digest(token)))


def end_sittings(conn: Connection, name: str) -> None:
    """Ends the short-lived tokens that a password gave. Phones in the field keep theirs."""
    conn.execute(delete(TokenRow).where(col(TokenRow.name) == name, col(TokenRow.expires_at).is_not(None)))
