"""Checking and replacing a person's password."""

import logging

from sqlalchemy import Connection

from tianjian.api.accounts import codes, passwords, throttle, tokens, users
from tianjian.api.accounts.users import User
from tianjian.api.store.database import Store
from tianjian.errors import Forbidden
from tianjian.text import t

log = logging.getLogger(__name__)


def check_password(store: Store, name: str, password: str, address: str) -> User:
    subject = throttle.password_of(name)
    throttle.attempt(store, subject, address)
    with store.read() as conn:
        user = users.find_user(conn, name)
        stored = users.password_hash(conn, user.name) if user else None
    if not passwords.matches(stored, password) or user is None:
        log.info("A wrong name or password from %s", address)
        raise Forbidden("bad_password", t("登录名或密码不对", "The name or the password is wrong"))
    with store.write() as conn:
        throttle.refund(conn, subject, address)
    return users.enabled(user)


def set_password(conn: Connection, name: str, password: str) -> None:
    users.store_password(conn, name, password)
    tokens.end_sittings(conn, name)
    codes.cancel_codes(conn, "password", name)
    throttle.forgive(conn, throttle.password_of(name))
    log.info("The password of %s was set", name)
