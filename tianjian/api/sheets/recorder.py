"""Who took an imported file's readings."""

import re

from sqlalchemy import Connection

from tianjian.api.accounts.users import LONGEST_NAME, User, find_user, fold, list_users
from tianjian.errors import Unreadable
from tianjian.text import t


def _refuse(zh: str, en: str) -> Unreadable:
    return Unreadable("bad_recorder", t(zh, en))


def _accounts(conn: Connection, name: str) -> list[User]:
    if user := find_user(conn, name):
        return [user]
    return [user for user in list_users(conn) if fold(user.display_name) == fold(name)]


def author(conn: Connection, typed: str | None) -> str | None:
    """The login of the account with this login or name, or else the name itself. None if none is given."""
    name = " ".join((typed or "").split())
    if not name:
        return None
    if len(name) > LONGEST_NAME or not name.isprintable():
        raise _refuse(
            f"记录人须为 1 至 {LONGEST_NAME} 个可见字符。",
            f"A recorder's name has 1 to {LONGEST_NAME} visible characters.",
        )
    accounts = _accounts(conn, name)
    if len(accounts) > 1:
        logins = ", ".join(user.name for user in accounts)
        raise _refuse(
            f"有多个账号叫“{name}”。请填登录名：{logins}",
            f'Several accounts are named "{name}". Give a login: {logins}',
        )
    if accounts:
        return accounts[0].name
    # Hidden in a list of names, a lead could go on to review their own readings.
    for part in re.split("[、,，;；/&和 ]", name):
        if any(user.role != "tester" for user in _accounts(conn, part)):
            raise _refuse(
                f"“{part}”是负责人，不能与他人并列为记录人。请只填一人。",
                f'"{part}" is a lead, and cannot be listed with other recorders. Name one person.',
            )
    return name
