"""Limits on guessing passwords and codes. Counts are in the store: they hold across servers and restarts."""

import math

from sqlalchemy import Connection, delete, or_, select, update
from sqlalchemy.dialects import postgresql, sqlite
from sqlmodel import col

from tianjian.api.accounts.tables import ThrottleRow
from tianjian.api.accounts.tokens import digest, now
from tianjian.api.accounts.users import fold
from tianjian.api.store.database import Store
from tianjian.errors import Throttled
from tianjian.text import t

WINDOW = 15 * 60
# The tight limit is for one subject from one address, so that a guesser does not lock the owner out.
PER_PAIR, PER_ADDRESS, PER_SUBJECT = 8, 50, 100
ANY_CODE = "code"

_ATTEMPTS = col(ThrottleRow.attempts)


def password_of(name: str) -> str:
    # A digest, because people type their password into the name field.
    return digest(fold(name))


def _refusal(until: int) -> Throttled:
    minutes = max(1, math.ceil((until - now()) / 60))
    return Throttled(
        "throttled",
        t(f"尝试次数过多，请 {minutes} 分钟后再试", f"Too many tries. Try again in {minutes} min"),
    )


def attempt(store: Store, subject: str, address: str) -> None:
    """Counts a guess before it is checked, so that many sent at once gain nothing."""
    with store.write() as conn:
        conn.execute(delete(ThrottleRow).where(col(ThrottleRow.expires_at) <= now()))
        insert = (sqlite if conn.dialect.name == "sqlite" else postgresql).insert(ThrottleRow)
        conn.execute(
            insert.values(
                subject=subject, address=address, attempts=1, expires_at=now() + WINDOW
            ).on_conflict_do_update(index_elements=["subject", "address"], set_={"attempts": _ATTEMPTS + 1})
        )
        rows = conn.execute(
            select(ThrottleRow).where(
                or_(col(ThrottleRow.subject) == subject, col(ThrottleRow.address) == address)
            )
        ).all()
        from_address = [row for row in rows if row.address == address]
        for counted, limit in (
            ([row for row in from_address if row.subject == subject], PER_PAIR),
            (from_address, PER_ADDRESS),
            ([row for row in rows if row.subject == subject], PER_SUBJECT),
        ):
            if sum(row.attempts for row in counted) > limit:
                raise _refusal(min(row.expires_at for row in counted))


def refund(conn: Connection, subject: str, address: str) -> None:
    """Takes back the count of a guess that was right. Earlier wrong ones still count."""
    pair = (col(ThrottleRow.subject) == subject, col(ThrottleRow.address) == address)
    conn.execute(update(ThrottleRow).where(*pair).values(attempts=_ATTEMPTS - 1))
    conn.execute(delete(ThrottleRow).where(*pair, _ATTEMPTS <= 0))


def forgive(conn: Connection, subject: str) -> None:
    conn.execute(delete(ThrottleRow).where(col(ThrottleRow.subject) == subject))
