"""One-time codes: to make the first admin, to enrol a device, or to choose a password."""

import unicodedata
from dataclasses import dataclass
from typing import Literal

from sqlalchemy import Connection, delete, insert, select
from sqlmodel import col

from tianjian.api.accounts.tables import CodeRow
from tianjian.api.accounts.tokens import HOUR, digest, now, random_letters
from tianjian.api.accounts.users import has_admin
from tianjian.api.store.database import Store
from tianjian.errors import NotFound
from tianjian.text import t

Purpose = Literal["setup", "enrol", "password"]

LIFETIMES: dict[Purpose, int] = {"setup": 24 * HOUR, "enrol": HOUR // 2, "password": 24 * HOUR}
# Only an enrolment code is meant to be typed. The others last longer and open more, so they are longer.
_GROUPS: dict[Purpose, int] = {"setup": 5, "enrol": 2, "password": 4}
_LOOKALIKES = str.maketrans("OIL", "011")


@dataclass(frozen=True)
class Code:
    purpose: Purpose
    #: Empty in the first admin's code.
    name: str
    device: str | None


def _digest(typed: str) -> str:
    letters = unicodedata.normalize("NFKC", typed).upper().translate(_LOOKALIKES)
    return digest("".join(filter(str.isalnum, letters)))


def code_url(base_url: str, code: str) -> str:
    # After the #, the code reaches no server's or proxy's log.
    return f"{base_url}/#/code/{code}"


def issue_code(conn: Connection, purpose: Purpose, name: str = "", device: str | None = None) -> str:
    code = "-".join(random_letters(4) for _ in range(_GROUPS[purpose]))
    conn.execute(delete(CodeRow).where(col(CodeRow.expires_at) <= now()))
    conn.execute(
        insert(CodeRow).values(
            digest=_digest(code),
            purpose=purpose,
            name=name,
            device=device,
            expires_at=now() + LIFETIMES[purpose],
        )
    )
    return code


def _refusal() -> NotFound:
    return NotFound(
        "bad_code",
        t(
            "此代码有误、已过期或已被使用，请索取新的",
            "This code is wrong, expired or already used. Ask for a new one",
        ),
    )


def find_code(conn: Connection, typed: str) -> Code:
    wanted = select(CodeRow).where(col(CodeRow.digest) == _digest(typed), col(CodeRow.expires_at) > now())
    row = conn.execute(wanted).first()
    if row is None or (row.purpose == "setup" and has_admin(conn)):
        raise _refusal()
    return Code(row.purpose, row.name, row.device)


def spend_code(conn: Connection, typed: str, purpose: Purpose) -> Code:
    code = find_code(conn, typed)
    spent = delete(CodeRow).where(col(CodeRow.digest) == _digest(typed), col(CodeRow.purpose) == purpose)
    if not conn.execute(spent).rowcount:  # Of two requests at once, only one deletes it.
        raise _refusal()
    return code


def cancel_codes(conn: Connection, purpose: Purpose, name: str = "") -> None:
    conn.execute(delete(CodeRow).where(col(CodeRow.purpose) == purpose, col(CodeRow.name) == name))


def first_admin_link(store: Store, base_url: str) -> str | None:
    """A link that makes an admin, as long as there is none who can sign in."""
    with store.write() as conn:
        return None if has_admin(conn) else code_url(base_url, issue_code(conn, "setup"))
