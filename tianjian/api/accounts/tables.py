"""Times are whole seconds since the epoch. Nothing stored here lets its reader sign in."""

from sqlalchemy import BigInteger
from sqlmodel import Field, SQLModel


class UserRow(SQLModel, table=True):
    __tablename__ = "users"

    name: str = Field(primary_key=True)
    #: The name without case, since phone keyboards capitalise the first letter.
    folded: str = Field(unique=True)
    display_name: str
    role: str
    password_hash: str | None
    disabled: bool


class TokenRow(SQLModel, table=True):
    __tablename__ = "tokens"

    digest: str = Field(primary_key=True)
    #: The public key that checks this token's download links.
    link_key: str
    name: str
    device: str = Field(index=True)
    #: The token acts with this role or its user's, whichever is lower.
    ceiling: str
    issued_at: int = Field(sa_type=BigInteger)
    seen_at: int = Field(sa_type=BigInteger)
    expires_at: int | None = Field(sa_type=BigInteger)


class CodeRow(SQLModel, table=True):
    __tablename__ = "codes"

    digest: str = Field(primary_key=True)
    purpose: str
    name: str
    device: str | None
    expires_at: int = Field(sa_type=BigInteger)


class ThrottleRow(SQLModel, table=True):
    __tablename__ = "throttles"

    subject: str = Field(primary_key=True)
    address: str = Field(primary_key=True)
    attempts: int
    expires_at: int = Field(sa_type=BigInteger)
