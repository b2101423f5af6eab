"""Opens a SQLite file that came from outside: read-only, checked, and with nothing in it allowed to run."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from urllib.parse import quote

from sqlite_utils import Database

from tianjian.errors import Unreadable
from tianjian.text import t

MAGIC = b"SQLite format 3\0"
#: What one phone hands to another. Shared through a chat app, it is named just like a device file.
PARCEL_MAGIC = b"TIANJIAN\x01"


def damaged(name: str, cause: object) -> Unreadable:
    cause = str(cause).encode(errors="replace").decode()[:200]
    return Unreadable(
        "damaged_file",
        t(
            f"{name} 已损坏或不完整（{cause}）。请重新保存或复制一份。",
            f"{name} is damaged or cut short ({cause}). Save or copy it again.",
        ),
    )


@contextmanager
def open_untrusted(file: Path, name: str | None = None) -> Iterator[Database]:
    """A fault that SQLite meets inside the block is refused too. `name` is what messages call the file."""
    name = name or file.name
    with file.open("rb") as stream:
        header = stream.read(len(MAGIC))
    if not header:
        raise Unreadable("not_sqlite", t(f"{name} 是空文件。", f"{name} is empty."))
    if header.startswith(PARCEL_MAGIC):
        raise Unreadable(
            "not_sqlite",
            t(
                f"{name} 是手机之间互传的文件。"
                "请在田检里点“加入试验”→“扫码加入”→“打开收到的文件”，同步后即到服务器。",
                f"{name} is a file from phone to phone. In the app, choose “Join a trial”, "
                "“Join by scanning” and “Open a file that you were sent”. It then syncs to the server.",
            ),
        )
    if header != MAGIC:
        raise Unreadable("not_sqlite", t(f"{name} 不是 SQLite 文件。", f"{name} is not a SQLite file."))
    # As immutable, it is read with no lock or journal beside it, so it may lie on a read-only disk.
    uri = f"file:{quote(str(file.absolute()))}?mode=ro&immutable=1"
    try:
        with closing(sqlite3.connect(uri, uri=True)) as connection:
            connection.execute("PRAGMA trusted_schema=OFF")
            connection.execute("PRAGMA cell_size_check=ON")
            # Text that is not UTF-8 then spoils its own row, which is rejected, and not the whole file.
            connection.text_factory = lambda raw: raw.decode(errors="surrogateescape")
            # SQLite reads the missing end of a last page as zeros, and finds nothing wrong.
            if file.stat().st_size % connection.execute("PRAGMA page_size").fetchone()[0]:
                raise damaged(name, "incomplete page")
            if (finding := connection.execute("PRAGMA quick_check(1)").fetchone()[0]) != "ok":
                raise damaged(name, " ".join(finding.split()))
            yield Database(connection, execute_plugins=False)
    except (sqlite3.Error, UnicodeDecodeError) as error:
        raise damaged(name, error) from None
