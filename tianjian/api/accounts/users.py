"""People. A login name never changes and is never removed: readings and reports cite it."""

import unicodedata
from collections.abc import Iterable
from typing import Any

from pydantic import BaseModel, Field
from sqlalchemy import Connection, delete, insert, select, update
from sqlalchemy.exc import IntegrityError
from sqlmodel import col

from tianjian.api.accounts.passwords import hash_password
from tianjian.api.accounts.roles import Role
from tianjian.api.accounts.tables import CodeRow, TokenRow, UserRow
from tianjian.errors import Forbidden, NotFound, Unreadable, WrongState
from tianjian.text import t

LONGEST_NAME = 64


class User(BaseModel):
    name: str = Field(examples=["tester1"])
    display_name: str = Field(examples=["试验员甲"])
    role: Role
    disabled: bool
    has_password: bool


def _user(row: Any) -> User:
    return User(**row._mapping, has_password=row.password_hash is not None)


def _line(text: str) -> str:
    line = " ".join(text.split())
    if not (0 < len(line) <= LONGEST_NAME and line.isprintable()):
        raise Unreadable(
            "bad_name",
            t(
                f"名称须为 1 至 {LONGEST_NAME} 个可见字符",
                f"A name has 1 to {LONGEST_NAME} visible characters",
            ),
        )
    return line


def fold(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def find_user(conn: Connection, name: str) -> User | None:
    """Looks a login name up as it may be typed: in any case, and in full-width letters."""
    folded = fold(name)
    if not folded.isprintable():
        return None
    row = conn.execute(select(UserRow).where(col(UserRow.folded) == folded)).first()
    return _user(row) if row else None


def get_user(conn: Connection, name: str) -> User:
    if user := find_user(conn, name):
        return user
    raise NotFound("unknown_user", t(f"没有登录名为 {name!r} 的账号", f"No account is named {name!r}"))


def enabled(user: User) -> User:
    if user.disabled:
        raise Forbidden("disabled", t(f"账号 {user.name} 已停用", f"The account {user.name} is disabled"))
    return user


def list_users(conn: Connection) -> list[User]:
    return [_user(row) for row in conn.execute(select(UserRow).order_by(col(UserRow.folded)))]


def display_names(conn: Connection, names: Iterable[str]) -> dict[str, str]:
    """How to show each login name. One with no account, as in an imported file, stands for itself."""
    known = dict(conn.execute(select(col(UserRow.name), col(UserRow.display_name))).all())
    return {name: known.get(name, name) for name in names}


def create_user(
    conn: Connection, name: str, role: Role, display_name: str | None = None, password: str | None = None
) -> User:
    name = _line(name)
    if "/" in name or "\\" in name or not name.strip("."):  # The name is a segment of URLs.
        raise Unreadable(
            "bad_name",
            t("登录名不能含斜杠，也不能只有点号", "A login name has no slash, and is not only dots"),
        )
    row = insert(UserRow).values(
        name=name,
        folded=fold(name),
        display_name=_line(display_name or name),
        role=role,
        password_hash=None if password is None else hash_password(password),
        disabled=False,
    )
    try:
        conn.execute(row)
    except IntegrityError:
        raise WrongState("name_taken", t(f"登录名 {name} 已有人使用", f"The name {name} is taken")) from None
    return get_user(conn, name)


_ADMINS = select(col(UserRow.name)).where(
    col(UserRow.role) == "admin", ~col(UserRow.disabled), col(UserRow.password_hash).is_not(None)
)


def has_admin(conn: Connection) -> bool:
    return conn.scalar(_ADMINS) is not None


def acting_admins(conn: Connection) -> list[str]:
    """The admins who can sign in. Their rows stay locked, so two cannot demote each other at once."""
    return list(conn.scalars(_ADMINS.order_by(col(UserRow.name)).with_for_update()))


def change_user(
    conn: Connection,
    name: str,
    *,
    display_name: str | None = None,
    role: Role | None = None,
    disabled: bool | None = None,
) -> User:
    before = get_user(conn, name)
    name, role = before.name, None if role == before.role else role
    if (disabled or role not in (None, "admin")) and acting_admins(conn) == [name]:
        raise WrongState(
            "last_admin",
            t(
                f"{name} 是唯一能登录的管理员。请先设立另一位有密码的管理员",
                f"{name} is the only admin who can sign in. First make another admin, with a password",
            ),
        )
    shown = None if display_name is None else _line(display_name)
    wanted = {"display_name": shown, "role": role, "disabled": disabled}
    if changes := {column: value for column, value in wanted.items() if value is not None}:
        conn.execute(update(UserRow).where(col(UserRow.name) == name).values(changes))
    if disabled:
        conn.execute(delete(TokenRow).where(col(TokenRow.name) == name))
    if disabled or role:  # A code was given for the account as it then was.
        conn.execute(delete(CodeRow).where(col(CodeRow.name) == name))
    return get_user(conn, name)


def password_hash(conn: Connection, name: str) -> str | None:
    return conn.scalar(select(col(UserRow.password_hash)).where(col(UserRow.name) == name))


def store_password(conn: Connection, name: str, password: str) -> None:
    conn.execute(
        update(UserRow).where(col(UserRow.name) == name).values(password_hash=hash_password(password))
    )
