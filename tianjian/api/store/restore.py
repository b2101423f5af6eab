"""Puts a backup in place of a stopped SQLite store, keeping the store that it replaces."""

import os
import shutil
import sqlite3
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path
from urllib.parse import quote

from sqlalchemy import NullPool, create_engine

from tianjian.api.store import folders, last_numbers, report_copies, schema
from tianjian.api.store.claim import claim
from tianjian.api.store.database import STORE_FILE, Store, open_store
from tianjian.api.store.intake import Intake, take_in
from tianjian.api.store.report_copies import Source
from tianjian.api.store.snapshot import stamp
from tianjian.api.store.verify import Findings, verify
from tianjian.errors import Refusal, Unreadable, WrongState
from tianjian.sync.sqlite_file import open_untrusted
from tianjian.text import Text, t

REPLACED = "replaced"


def check_backup(file: Path, name: str) -> None:
    """Refuses a file that is damaged, is no store, or comes from a newer version."""
    with open_untrusted(file, name) as database:
        if "alembic_version" not in database.table_names() or "ops" not in database.table_names():
            raise Unreadable(
                "not_a_backup",
                t(
                    f"{name} 不是田检服务器的备份。手机保存的数据文件请用 tianjian import 导入。",
                    f"{name} is not a backup of a Tianjian server. "
                    "A file saved by a phone goes in with `tianjian import`.",
                ),
            )
        revisions = [row["version_num"] for row in database.table("alembic_version").rows]
    schema.check_known(str(revisions[0]) if revisions else "?")


@contextmanager
def staged(file: Path, within: Path | None = None) -> Iterator[tuple[Path, Findings]]:
    """A copy of the backup at today's schema, and what verifying it found. `file` is not changed."""
    with tempfile.TemporaryDirectory(prefix="restoring-", dir=within) as folder:
        copy = Path(folder) / STORE_FILE
        shutil.copyfile(file, copy)
        # A store that was copied with its folder, or replaced, may have its last commits in this log.
        if (log := Path(f"{file}-wal")).exists():
            shutil.copyfile(log, f"{copy}-wal")
            with suppress(sqlite3.Error), closing(sqlite3.connect(copy)) as database:
                database.execute("PRAGMA journal_mode=DELETE")
        check_backup(copy, file.name)
        with closing(open_store(copy.parent, backed_up=True)) as store:
            findings = verify(store)
        yield copy, findings


def put_in_place(copy: Path, data: Path) -> Path | None:
    """Returns where the store that was there has gone."""
    with copy.open("r+b") as stream:
        os.fsync(stream.fileno())
    old = [file for suffix in ("", "-wal", "-shm") if (file := data / f"{STORE_FILE}{suffix}").exists()]
    kept = None
    if old:
        (data / REPLACED).mkdir(exist_ok=True)
        kept = Path(tempfile.mkdtemp(prefix=f"{stamp()}-", dir=data / REPLACED)) / STORE_FILE
        # The files are moved, never written: the store may be damaged, and somebody may yet mend it.
        for part in old:
            part.rename(kept.with_name(part.name))
    copy.rename(data / STORE_FILE)
    return kept


def _replaced_reports(file: Path, lineage: str, held: ExitStack) -> list[Source]:
    """Those of the store that is being replaced, unless it is missing or ruined. It is only read."""
    # Without a log, not even an index for one is made beside it.
    mode = "mode=ro" if Path(f"{file}-wal").exists() else "mode=ro&immutable=1"
    uri = f"file:{quote(str(file.absolute()))}?{mode}"
    engine = create_engine("sqlite://", creator=lambda: sqlite3.connect(uri, uri=True), poolclass=NullPool)
    with suppress(*report_copies.DAMAGE):
        conn = held.enter_context(engine.connect())
        source = report_copies.in_store(conn, file.parent / REPLACED)
        # Another store's reports are kept too, but say nothing of the numbers that this one has used.
        with suppress(*report_copies.DAMAGE):
            sound = conn.exec_driver_sql("PRAGMA quick_check(1)").scalar() == "ok"
            if sound and folders.lineage(conn) == lineage:
                return [source]
        return [source._replace(numbers=[], live=False)]
    return []


def _carry_reports(store: Store, data: Path, others: list[Path]) -> Intake:
    with store.read() as conn:
        lineage = folders.lineage(conn)
    places = (report_copies.within(folder, lineage) for folder in folders.known(data, lineage, others))
    copies = [report_copies.in_folder(place) for place in dict.fromkeys(places)]
    with ExitStack() as held:
        # This store's own reports first, should another's have the same number.
        intake = take_in(store, copies + _replaced_reports(data / STORE_FILE, lineage, held))
    with store.write() as conn:
        last_numbers.set_doubt(conn, in_doubt=not intake.complete)
    return intake


def restore(
    file: Path,
    data: Path,
    *,
    despite_faults: bool = False,
    backup_folders: Sequence[Path] = (),
    tell: Callable[[Text], None] = lambda _: None,
) -> tuple[Findings, Path | None]:
    """Reports issued since the backup are carried over, and `tell` hears which, once it is all done.

    Their copies are looked for beside `file`, in the folders noted in `data`, and in `backup_folders`.
    """
    data.mkdir(mode=0o700, parents=True, exist_ok=True)
    with closing(claim(data, alone=True)), staged(file, data) as (copy, findings):
        if findings.faults and not despite_faults:
            raise findings.refusal(
                t(
                    "没有恢复。若没有更好的备份，可加 --force。",
                    "Nothing was restored. If there is no better backup, add --force.",
                )
            )
        with closing(open_store(copy.parent)) as store:
            intake = _carry_reports(store, data, [file.absolute().parent, *backup_folders])
        kept = put_in_place(copy, data)
    tell(intake.summary())
    return findings, kept


def verify_backup(file: Path) -> Findings:
    with staged(file) as (_, findings):
        return findings


def check_replaceable(file: Path, live: Path) -> None:
    """A backup may take the place of an earlier backup, and of nothing else."""
    if not file.exists() or (file.is_file() and not file.stat().st_size):
        return None
    try:
        if file.name != STORE_FILE and not file.samefile(live):
            return check_backup(file, file.name)
    except (Refusal, OSError):
        pass
    raise WrongState(
        "file_in_the_way",
        t(
            f"{file} 已存在，而且不是以前的备份，不会覆盖它。请给出一个新的文件名。",
            f"{file} exists and is not an earlier backup, so it is left alone. Give a new file name.",
        ),
    )
