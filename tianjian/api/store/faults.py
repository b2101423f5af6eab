"""Turns the database's troubles into refusals. A mistake in our own SQL is not one, and stays an error."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy import exc

from tianjian.errors import Unavailable
from tianjian.text import t

_FULL = (
    "store_full",
    t(
        "服务器磁盘已满或无法写入，本次内容未保存。请腾出空间后重试。",
        "The server's disk is full or cannot be written, so this was not saved. Free some space and retry.",
    ),
)
_BUSY = ("store_busy", t("数据库正忙，请稍后重试。", "The store is busy. Try again shortly."))
_DAMAGED = (
    "store_damaged",
    t(
        "数据库文件已损坏。请用 tianjian restore 从备份恢复。",
        "The store's file is damaged. Restore a backup with `tianjian restore`.",
    ),
)
_CLOSED = (
    "store_unwritable",
    t(
        "无法打开或写入数据库文件，请检查数据目录的权限。",
        "The store's file cannot be opened or written. Check the permissions of the data folder.",
    ),
)
_SQLITE = {
    sqlite3.SQLITE_FULL: _FULL,
    sqlite3.SQLITE_IOERR: _FULL,
    sqlite3.SQLITE_BUSY: _BUSY,
    sqlite3.SQLITE_CORRUPT: _DAMAGED,
    sqlite3.SQLITE_NOTADB: _DAMAGED,
    sqlite3.SQLITE_CANTOPEN: _CLOSED,
    sqlite3.SQLITE_READONLY: _CLOSED,
}


def full() -> Unavailable:
    return Unavailable(*_FULL)


def busy() -> Unavailable:
    return Unavailable(*_BUSY)


def primary_code(error: sqlite3.Error) -> int:
    """SQLite's result code, without the detail that its extended codes add."""
    return getattr(error, "sqlite_errorcode", 0) & 0xFF


def _refusal(error: Exception) -> Unavailable | None:
    if isinstance(error, exc.TimeoutError):
        return busy()
    cause = getattr(error, "orig", error)
    if isinstance(cause, sqlite3.Error):
        known = _SQLITE.get(primary_code(cause))
        return Unavailable(*known) if known else None
    if isinstance(error, exc.OperationalError):
        # The driver's words name hosts and users, so they go to the log and the terminal, as the cause.
        return Unavailable(
            "database_unavailable",
            t("PostgreSQL 暂时无法使用，请稍后重试。", "PostgreSQL cannot be used just now. Try again."),
        )
    return None


@contextmanager
def refusing_faults() -> Iterator[None]:
    try:
        yield
    except (exc.DBAPIError, exc.TimeoutError, sqlite3.Error) as error:
        if refusal := _refusal(error):
            raise refusal from getattr(error, "orig", error)
        raise
