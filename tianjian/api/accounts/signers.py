"""Whose signatures on ops count: those made with the key of a token that could sync now.

A signature bears no time that can be trusted, so a revoked phone's would let its finder write in a
colleague's name. The key is the one that `links` derives, which the store has had for every token.
"""

from sqlalchemy import Connection, select
from sqlmodel import col

from tianjian.api.accounts.tables import TokenRow, UserRow
from tianjian.api.accounts.tokens import unexpired
from tianjian.sync.proofs import Signer

_SIGNERS = (
    select(col(TokenRow.name), col(TokenRow.device), col(TokenRow.link_key))
    .join(UserRow, col(UserRow.name) == TokenRow.name)
    .where(~col(UserRow.disabled), unexpired())
)


def signers(conn: Connection) -> list[Signer]:
    return [Signer(*row) for row in conn.execute(_SIGNERS)]
