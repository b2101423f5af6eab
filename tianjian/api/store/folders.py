"""The folders that backups and copies of reports go to.

They are noted in a file beside the store, not in it: a path belongs to this computer, and a restore must
find them when the store is ruined.
"""

import os
import tempfile
from contextlib import suppress
from dataclasses import replace
from hashlib import sha256
from pathlib import Path

import psutil
from pydantic import BaseModel, ValidationError
from sqlalchemy import Connection, select

from tianjian.api.settings import Settings
from tianjian.api.store.daily import back_up_if_due, folder_of
from tianjian.api.store.database import BACKUPS, Store
from tianjian.api.store.snapshot import write_whole
from tianjian.errors import Unavailable, Unreadable
from tianjian.sync.tables import SEAL_KEY
from tianjian.text import t

_FILE = "backup-folders.json"


class Noted(BaseModel):
    #: The --backup-dir that the server was last started with.
    first: Path | None = None
    #: The one that an admin chose.
    second: Path | None = None


def noted(data: Path) -> Noted:
    with suppress(FileNotFoundError, ValidationError):
        return Noted.model_validate_json((data / _FILE).read_bytes())
    return Noted()


def _note(data: Path, **folders: Path | None) -> None:
    if (new := noted(data).model_copy(update=folders)) != noted(data):
        write_whole(data / _FILE, new.model_dump_json(indent=2).encode())


def note_first(settings: Settings) -> None:
    if settings.backup_dir:
        with suppress(OSError):  # A full disk must not keep the server from starting.
            _note(settings.data, first=settings.backup_dir.absolute())


def note_second(data: Path, folder: Path | None) -> None:
    _note(data, second=folder)


def lineage(conn: Connection) -> str:
    """The same for a store and all of its backups, and another for every other store."""
    return sha256(b"lineage" + conn.execute(select(SEAL_KEY.c.key)).scalar_one()).hexdigest()[:8]


def _own_part(chosen: Path, store_lineage: str) -> Path:
    # Otherwise a new, empty store that is given the same disk would rotate the old one's backups away.
    return chosen / f"tianjian-{store_lineage}"


def second(store: Store, settings: Settings) -> Path | None:
    """This store's part of the second folder, whether or not its disk is plugged in."""
    if chosen := noted(settings.data).second:
        with store.read() as conn:
            return _own_part(chosen, lineage(conn))
    return None


def plugged_in(part: Path) -> bool:
    """The chosen folder is never made again: with its disk away, that could put it on the store's."""
    return os.path.isdir(part.parent)  # noqa: PTH112  Path.is_dir raises for a share that is gone.


def as_second(store: Store, settings: Settings) -> Settings | None:
    """The settings that make daily backups go to the second folder. Refuses while its disk is away."""
    part = second(store, settings)
    if part and not plugged_in(part):
        raise Unavailable(
            "backup_folder",
            t(
                f"找不到第二备份目录 {part.parent}。请检查磁盘是否接好。",
                f"The second backup folder {part.parent} is not there. Is its disk plugged in?",
            ),
        )
    return replace(settings, backup_dir=part) if part else None


def back_up_to_second_if_due(store: Store, settings: Settings) -> None:
    if there := as_second(store, settings):
        back_up_if_due(store, there)


def disks(data: Path) -> list[Path]:
    """Folders that an admin might choose: one on each writable disk but the store's."""
    mounted = (Path(disk.mountpoint) for disk in psutil.disk_partitions() if "rw" in disk.opts.split(","))
    return [
        root / "tianjian-backups"
        for root in dict.fromkeys(mounted)
        if os.access(root, os.W_OK) and root.is_dir() and not on_same_disk(root, data)
        if root.parts[1:2] not in (("boot",), ("efi",))
    ]


def known(data: Path, store_lineage: str, others: list[Path]) -> list[Path]:
    """Everywhere that a store in `data` may have been backed up to."""
    named = [data / BACKUPS, *(folder for _, folder in noted(data) if folder), *others]
    return [place for folder in named for place in (folder, _own_part(folder, store_lineage))]


def on_same_disk(folder: Path, data: Path) -> bool:
    """Two partitions of one disk count as two disks: the system does not tell them apart."""
    for place in (folder, *folder.absolute().parents):
        with suppress(OSError):
            return place.stat().st_dev == data.stat().st_dev
    return False


def all_on_one_disk(settings: Settings) -> bool:
    folders = folder_of(settings), noted(settings.data).second
    return all(on_same_disk(folder, settings.data) for folder in folders if folder)


def usable(data: Path, typed: str) -> Path:
    """The folder that an admin has typed, made if need be."""
    # Explorer's "Copy as path" adds quotes, and a Chinese keyboard types a full-width colon.
    name = typed.strip().strip('"“”').strip()
    if name[1:2] in (":", "："):
        name = f"{name[0]}:{name[2:] or os.sep}"
    folder = Path(name)
    if not folder.is_absolute() or not name.isprintable():
        example = "E:\\备份" if os.name == "nt" else "/mnt/backup"
        raise Unreadable(
            "folder_not_absolute",
            t(
                f"请填写服务器电脑上的完整路径，例如 {example}。",
                f"Give a full path on the server's computer, such as {example}.",
            ),
        )
    try:
        if folder.resolve().is_relative_to(data.resolve()):
            raise Unreadable(
                "folder_in_data",
                t(
                    "该目录在数据目录之内，会和数据库一起丢失。请选另一块磁盘上的目录。",
                    "That is inside the data folder, and would be lost with it. Choose another disk.",
                ),
            )
        folder.mkdir(mode=0o700, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except (OSError, RuntimeError) as error:
        cause = getattr(error, "strerror", error)
        raise Unreadable(
            "folder_unwritable",
            t(
                f"无法写入 {folder}（{cause}）。请检查路径、磁盘是否接好、有无权限。",
                f"{folder} cannot be written ({cause}). Check the path, the disk and the permissions.",
            ),
        ) from None
    return folder
