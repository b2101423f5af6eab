"""Who has a SQLite store open. Every user shares a claim; `restore` and `move` need it alone.

The claim is SQLite's own lock on an empty file beside the store: that works on every system, ends with the
process however it dies, and can be had when the store itself is damaged.
"""

import sqlite3
from pathlib import Path

from tianjian.api.store.faults import primary_code
from tianjian.errors import WrongState
from tianjian.text import t

_SHARED = t(
    "{data} 中的数据库正在恢复或迁移，请等它完成。",
    "The store in {data} is being restored or moved. Wait until that is done.",
)
_ALONE = t(
    "{data} 中的数据库正被服务器或其他命令使用，请先停止它。",
    "The store in {data} is in use by a running server or another command. Stop it first.",
)


def claim(data: Path, *, alone: bool = False) -> sqlite3.Connection:
    """The claim lasts until the returned connection is closed."""
    lock = sqlite3.connect(data / "tianjian.lock", timeout=1, isolation_level=None, check_same_thread=False)
    try:
        lock.execute("BEGIN EXCLUSIVE" if alone else "BEGIN")
        lock.execute("SELECT count(*) FROM sqlite_master").fetchall()
    except sqlite3.Error as error:
        lock.close()
        if primary_code(error) != sqlite3.SQLITE_BUSY:
            raise
        text = _ALONE if alone else _SHARED
        raise WrongState(
            "store_in_use", t(text["zh"].format(data=data), text["en"].format(data=data))
        ) from None
    return lock
