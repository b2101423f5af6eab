"""Reads the SQLite file that the app saves of all it holds: trials, ops with their authors, and photos."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from sqlite_utils import Database

from tianjian.errors import TooLarge, Unreadable
from tianjian.sync.sqlite_file import MAGIC, PARCEL_MAGIC, damaged, open_untrusted
from tianjian.text import t

APPLICATION_ID = 0x544A4446  # "TJDF"
VERSION = 1
MAX_BYTES = 512 * 2**20

_OP_COLUMNS = ("id", "path", "value", "replaces", "at", "reason")
_TABLES = {
    "trials": {"id", "standard"},
    "ops": {"seq", "trial", "author", "seal", *_OP_COLUMNS},
    "photos": {"sha256", "data"},
    "trial_photos": {"trial", "sha256"},
}


class FileOp(NamedTuple):
    """As the file has it. Nothing in it has been checked."""

    trial: object
    author: object
    #: The server's, on an op that the device had pulled.
    seal: object
    #: In the form that a sync request has.
    op: dict[str, Any]


class DeviceFile:
    def __init__(self, database: Database) -> None:
        self._database = database

    def trials(self) -> list[tuple[object, object]]:
        """Each trial's id and standard."""
        return [(row["id"], row["standard"]) for row in self._database.table("trials").rows]

    def ops(self) -> Iterator[FileOp]:
        """Trial by trial, in the order that the device had them."""
        for row in self._database.table("ops").rows_where(order_by="trial, seq"):
            op = {column: row[column] for column in _OP_COLUMNS}
            try:
                op["replaces"] = json.loads(op["replaces"])
            except (TypeError, ValueError, RecursionError):
                op["replaces"] = "unreadable"
            yield FileOp(row["trial"], row["author"], row["seal"], op)

    def photos(self) -> Iterator[tuple[object, object, object]]:
        """Trial, digest and content, one photo at a time."""
        yield from self._database.execute(
            "SELECT trial, sha256, data FROM trial_photos JOIN photos USING (sha256)"
        )


@contextmanager
def open_device_file(file: Path, name: str | None = None) -> Iterator[DeviceFile]:
    """Refuses a file that is too large, damaged, foreign or newer. `name` is what messages call it."""
    name = name or file.name
    if file.stat().st_size > MAX_BYTES:
        limit = MAX_BYTES // 2**20
        raise TooLarge(
            "too_large", t(f"{name} 超过了 {limit} MB 的上限。", f"{name} is over the limit of {limit} MB.")
        )
    with open_untrusted(file, name) as database:
        _check_kind(database, name)
        for table, columns in _TABLES.items():
            if not columns <= _stored_columns(database, table):
                raise damaged(name, f"table {table}")
        yield DeviceFile(database)


def is_device_file(file: Path) -> bool:
    """Whether it is meant as one, or taken for one. Chat apps rename files, and damage can take a header."""
    with file.open("rb") as stream:
        return stream.read(len(MAGIC)).startswith((MAGIC, PARCEL_MAGIC)) or bool(
            {".sqlite", ".db"} & set(map(str.lower, file.suffixes))
        )


def check_device_file(file: Path) -> None:
    with open_device_file(file):
        pass


def _stored_columns(database: Database, table: str) -> set[str]:
    """None for a view or a table with computed columns: those run the file's own SQL, which need not end."""
    if not database.execute(
        "SELECT 1 FROM sqlite_master WHERE name = ? AND rootpage > 0", [table]
    ).fetchone():
        return set()
    columns = dict(database.execute("SELECT name, hidden FROM pragma_table_xinfo(?)", [table]).fetchall())
    return set() if any(columns.values()) else set(columns)


def _check_kind(database: Database, name: str) -> None:
    if database.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
        if "alembic_version" in database.table_names() and "ops" in database.table_names():
            text = t(
                f"{name} 是服务器的备份，不是手机保存的数据文件。备份请用 tianjian restore 恢复。",
                f"{name} is a server's backup, not a device file. Use `tianjian restore` for it.",
            )
        else:
            text = t(
                f"{name} 是 SQLite 文件，但不是田检保存的数据文件。",
                f"{name} is a SQLite file, but not one that the Tianjian app saved.",
            )
        raise Unreadable("foreign_file", text)
    if (version := database.execute("PRAGMA user_version").fetchone()[0]) > VERSION:
        raise Unreadable(
            "newer_file",
            t(
                f"{name} 来自更新版本的田检（格式 {version}，本程序支持到 {VERSION}）。请先升级。",
                f"{name} comes from a newer Tianjian (format {version}; this one reads {VERSION}). Upgrade.",
            ),
        )
