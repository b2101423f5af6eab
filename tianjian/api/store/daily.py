"""The daily backups that a running server makes of a SQLite store. The files are the only record of them."""

import logging
import re
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import NamedTuple

from tianjian.api.settings import Settings
from tianjian.api.store.database import BACKUPS, Store
from tianjian.api.store.snapshot import PARTIAL, snapshot, stamp
from tianjian.errors import Unavailable, WrongState
from tianjian.text import t

DAY = timedelta(days=1)
#: Less than a day, so that a computer switched on at about the same time each morning never skips one.
_DUE_AFTER = timedelta(hours=20)
_NAME = re.compile(r"daily-(\d{8}T\d{6}Z)\.sqlite")

log = logging.getLogger(__name__)


class Backup(NamedTuple):
    at: datetime
    file: Path


def folder_of(settings: Settings) -> Path:
    return settings.backup_dir or settings.data / BACKUPS


def backups(settings: Settings) -> list[Backup]:
    """The newest first. Other files in the folder are somebody else's, and are left alone."""
    named = ((_NAME.fullmatch(file.name), file) for file in folder_of(settings).glob("daily-*.sqlite"))
    return sorted((Backup(datetime.fromisoformat(name[1]), f) for name, f in named if name), reverse=True)


def latest(settings: Settings, now: datetime) -> Backup | None:
    # One dated in the future was made under a wrong clock, and must not put off the real ones.
    return next((backup for backup in backups(settings) if backup.at <= now), None)


def use_pg_dump() -> WrongState:
    return WrongState(
        "use_pg_dump",
        t(
            "PostgreSQL 数据库请用 pg_dump 备份、用 pg_restore 恢复，例如："
            "pg_dump --format=custom --file=tianjian.dump URL",
            "A PostgreSQL store is backed up with pg_dump and restored with pg_restore, for example: "
            "pg_dump --format=custom --file=tianjian.dump URL",
        ),
    )


def back_up(store: Store, settings: Settings, now: datetime) -> None:
    """Keeps the last backup of each of the newest days, and drops others only once the new one is whole."""
    if not store.file:
        raise use_pg_dump()
    folder = folder_of(settings)
    made = folder / f"daily-{stamp(now)}.sqlite"
    for leftover in folder.glob(f"daily-*{PARTIAL}*"):
        if now.timestamp() - leftover.stat().st_mtime > 3600:
            leftover.unlink()
    try:
        snapshot(store.file, made)
    except OSError as error:
        raise Unavailable(
            "backup_folder",
            t(
                f"无法写入备份目录 {folder}（{error.strerror}）。请检查磁盘是否接好、有无权限。",
                f"The backup folder {folder} cannot be written ({error.strerror}). Is its disk plugged in?",
            ),
        ) from None
    log.info("Backed up to %s", made)
    if not settings.keep_backups:
        return
    days = {now.date()}
    for at, file in backups(settings):
        if at >= now.replace(microsecond=0):
            continue
        if at.date() in days or len(days) >= settings.keep_backups:
            file.unlink(missing_ok=True)
        else:
            days.add(at.date())


def back_up_if_due(store: Store, settings: Settings, now: datetime | None = None) -> None:
    now = now or datetime.now(UTC)
    last = latest(settings, now)
    if last is None or now - last.at >= _DUE_AFTER:
        back_up(store, settings, now)
