"""A consistent copy of a SQLite store as one file, taken while others read and write it."""

import os
import shutil
import sqlite3
import tempfile
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path

from tianjian.api.store.faults import refusing_faults
from tianjian.errors import Unavailable
from tianjian.text import t

STAMP = "%Y%m%dT%H%M%SZ"
PARTIAL = ".partial"

#: A backup must not take the space that the next readings need.
_SPARE_BYTES = 50_000_000


def stamp(moment: datetime | None = None) -> str:
    return (moment or datetime.now(UTC)).strftime(STAMP)


def size_of(store_file: Path) -> int:
    """With its write-ahead log."""
    return sum(file.stat().st_size for file in (store_file, Path(f"{store_file}-wal")) if file.exists())


def write_whole(file: Path, content: bytes) -> None:
    """`file` appears, or changes, only when it is whole and on the disk. Only its owner may read it."""
    handle, name = tempfile.mkstemp(PARTIAL, f"{file.name}.", file.parent)
    try:
        with os.fdopen(handle, "wb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(handle)
        Path(name).replace(file)
    finally:
        Path(name).unlink(missing_ok=True)


def check_room(size: int, folder: Path) -> None:
    needed, free = (size + _SPARE_BYTES) // 10**6, shutil.disk_usage(folder).free // 10**6
    if free < needed:
        raise Unavailable(
            "no_room",
            t(
                f"{folder} 空间不足：需要 {needed} MB，只剩 {free} MB。",
                f"There is too little room in {folder}: {needed} MB are needed and {free} MB are free.",
            ),
        )


def snapshot(source: Path, target: Path) -> None:
    """`target` appears only when it is whole, checked and on the disk. Only its owner may read it."""
    target.parent.mkdir(parents=True, exist_ok=True)
    check_room(size_of(source), target.parent)
    handle, name = tempfile.mkstemp(PARTIAL, f"{target.name}.", target.parent)
    try:
        with (
            os.fdopen(handle, "r+b") as file,
            refusing_faults(),
            closing(sqlite3.connect(source, timeout=60)) as live,
            closing(sqlite3.connect(name)) as copy,
        ):
            live.backup(copy)
            copy.execute("PRAGMA journal_mode=DELETE")
            if (finding := copy.execute("PRAGMA quick_check(1)").fetchone()[0]) != "ok":
                raise Unavailable(
                    "store_damaged",
                    t(
                        f"{source} 已损坏，没有生成副本：{finding}",
                        f"{source} is damaged, so no copy was made: {finding}",
                    ),
                )
            os.fsync(file.fileno())
        Path(name).replace(target)
    finally:
        for leftover in ("", "-journal", "-wal", "-shm"):
            Path(name + leftover).unlink(missing_ok=True)
