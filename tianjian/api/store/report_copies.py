"""Each issued report is copied to the backup folders at once. `intake` reads them back.

    reports-<lineage>/
        TJ-2026-0001_<token>/   report.pdf, record.pdf, what the approval froze, and a JSON file for each row
        last-numbers.json       written once the folder holds every report

A report's files are never changed, so a store that has gone back in time cannot undo a withdrawal here.
"""

import json
import logging
import os
import re
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from sqlalchemy import Connection, exc, inspect, select

from tianjian.api.settings import Settings
from tianjian.api.store import folders
from tianjian.api.store.carried import REPORTS, Parcel, Row, Shelf, cited
from tianjian.api.store.daily import folder_of
from tianjian.api.store.database import Store
from tianjian.api.store.snapshot import check_room, write_whole
from tianjian.api.store.tables import LAST_NUMBERS
from tianjian.errors import Refusal, Unreadable
from tianjian.sync.ops import read_id

_FROZEN = "approval.json.zlib"
_NUMBERS = "last-numbers.json"
#: All that a damaged copy, or a damaged store, can raise as it is read.
DAMAGE = (Unreadable, OSError, ValueError, LookupError, TypeError, AttributeError, exc.SQLAlchemyError)

log = logging.getLogger(__name__)


class Offer(NamedTuple):
    tables: set[str]
    pack: Callable[[], Parcel]


class Source(NamedTuple):
    """A folder of copies, or another store."""

    place: Path
    #: By `name_of`.
    offers: dict[str, Offer]
    #: The rows of `last_numbers`.
    numbers: list[Row]
    #: Whether each report came to it as it was issued.
    live: bool


def name_of(number: str, token: str) -> str:
    """Fit for any file system, whatever the lab's pattern puts into a number."""
    return re.sub(r"[^\w〔〕()-]", "_", number)[:60] + f"_{token[:8]}"


def within(folder: Path, lineage: str) -> Path:
    return folder if folder.name == (name := f"reports-{lineage}") else folder / name


def numbers_of(conn: Connection) -> list[Row]:
    if not inspect(conn).has_table(LAST_NUMBERS.name):
        return []
    return [dict(row) for row in conn.execute(select(LAST_NUMBERS).order_by(LAST_NUMBERS.c.at)).mappings()]


def in_store(conn: Connection, place: Path, trial_id: str | None = None) -> Source:
    """Its reports can be packed for as long as `conn` is open."""
    shelf = Shelf(conn)
    offers = {
        name_of(number, token): Offer(tables, partial(shelf.pack, conn, number))
        for (number, token), tables in shelf.index(conn, trial_id).items()
    }
    return Source(place, offers, numbers_of(conn), live=True)


def _tables_in(copy: Path) -> set[str]:
    return {file.stem for file in copy.glob("[a-z]*.json")}


def _read(copy: Path) -> Parcel:
    rows = {table: json.loads((copy / f"{table}.json").read_bytes()) for table in _tables_in(copy)}
    documents = {kind: (copy / f"{kind}.pdf").read_bytes() for kind in cited(rows)}
    try:
        zlib.decompress(frozen := (copy / _FROZEN).read_bytes())
    except (OSError, zlib.error):
        return Parcel(rows, documents, None)
    return Parcel(rows, documents, frozen)


def _whereabouts(copies: Path) -> str:
    """Without the drive's letter, which depends on the computer that it is plugged into."""
    return os.path.splitdrive(copies.resolve())[1]


def in_folder(copies: Path) -> Source:
    """A folder that is not where it was written was copied away on some day, and knows of none after it."""
    offers: dict[str, Offer] = {}
    with suppress(*DAMAGE):
        for copy in sorted(copies.glob("*_" + "[0-9a-f]" * 8)):
            offers[copy.name] = Offer(_tables_in(copy) | {REPORTS}, partial(_read, copy))
        marker = json.loads((copies / _NUMBERS).read_bytes())
        numbers = [{column.name: row[column.name] for column in LAST_NUMBERS.c} for row in marker["numbers"]]
        return Source(copies, offers, numbers, live=marker["folder"] == _whereabouts(copies))
    return Source(copies, offers, [], live=False)


def _json(content: object) -> bytes:
    return json.dumps(content, ensure_ascii=False, indent=2).encode(errors="backslashreplace")


def _write(parcel: Parcel, copy: Path) -> None:
    files = {f"{kind}.pdf": pdf for kind, pdf in parcel.documents.items()}
    files |= {_FROZEN: parcel.frozen} if parcel.frozen else {}
    # The report's own row comes last, so that a copy which has it is whole.
    files |= {f"{table}.json": _json(parcel.rows[table]) for table in sorted(parcel.rows, key=REPORTS.__eq__)}
    check_room(sum(map(len, files.values())), copy.parent)
    copy.mkdir(exist_ok=True)
    for name, content in files.items():
        if not (copy / name).exists():
            write_whole(copy / name, content)


def _lacking(source: Source, copies: Path) -> list[str]:
    return [name for name, offer in source.offers.items() if offer.tables - _tables_in(copies / name)]


def uncopied(store: Store, folder: Path) -> int:
    """How many of the store's reports a backup folder lacks, or lacks the withdrawal of."""
    with store.read() as conn:
        return len(_lacking(in_store(conn, folder), within(folder, folders.lineage(conn))))


def _copy(source: Source, copies: Path, *, whole: bool) -> None:
    copies.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    copies.mkdir(mode=0o700, exist_ok=True)
    for name in _lacking(source, copies):
        try:
            _write(source.offers[name].pack(), copies / name)
        except Unreadable as damage:
            log.error("%s", damage)
            whole = False
    marker, content = copies / _NUMBERS, _json({"folder": _whereabouts(copies), "numbers": source.numbers})
    if whole and not (marker.exists() and marker.read_bytes() == content):
        write_whole(marker, content)


def folders_of(store: Store, settings: Settings) -> Iterator[Path]:
    with store.read() as conn:
        lineage = folders.lineage(conn)
    yield within(folder_of(settings), lineage)
    if (second := folders.second(store, settings)) and folders.plugged_in(second):
        yield within(second, lineage)


def copy_out(store: Store, settings: Settings, trial_id: str | None = None) -> None:
    """Copies what the folders lack, of one trial or of all.

    A failure is logged and not raised: the report is issued all the same, and the next call copies it.
    """
    try:
        for copies in [] if settings.demo else folders_of(store, settings):
            try:
                only = read_id(trial_id) if (copies / _NUMBERS).exists() else None
                with store.read() as conn:
                    _copy(in_store(conn, settings.data, only), copies, whole=only is None)
            except (OSError, Refusal) as error:
                log.error("Issued reports were not copied to %s: %s", copies, error)
    except Exception:
        log.exception("Issued reports were not copied")
