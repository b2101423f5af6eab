"""Each issued report is copied to the backup folders at once, and a store that lacks one takes it in.

    reports-<lineage>/
        TJ-2026-0001_<token>/   report.pdf, record.pdf, what the approval froze, and a JSON file for each row
        last-numbers.json       written once the folder holds every report

Files are added and never changed, so a store that has gone back in time cannot undo a withdrawal here.
"""

import json
import logging
import re
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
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
from tianjian.errors import Refusal, Unreadable, WrongState
from tianjian.sync.ops import read_id
from tianjian.sync.tables import insert_if_absent
from tianjian.text import Text, join, t

_FROZEN = "approval.json.zlib"
_NUMBERS = "last-numbers.json"
#: All that a damaged copy, or a damaged store, can raise as it is read.
DAMAGE = (Unreadable, OSError, ValueError, LookupError, TypeError, AttributeError, exc.SQLAlchemyError)
_CERTAIN = t("报告编号接着已签发的最后一份排。", "Report numbers go on from the last that was issued.")
_IN_DOUBT = t(
    "无法确定备份之后还签发过哪些报告。下次批准前，须由负责人填写最后用过的报告编号。\n"
    "若别处还有备份目录，可加 --backup-dir 再恢复一次。",
    "Which reports were issued since the backup cannot be told. Before the next approval, a lead must state "
    "the last number used.\nIf there is a backup folder elsewhere, restore again with --backup-dir.",
)

log = logging.getLogger(__name__)


class Offer(NamedTuple):
    tables: set[str]
    pack: Callable[[], Parcel]


class Source(NamedTuple):
    """A folder of copies, or another store."""

    place: Path
    #: By `_name`.
    offers: dict[str, Offer]
    #: The rows of `last_numbers`. None if the source is not known to have followed this store's reports.
    numbers: list[Row] | None


@dataclass
class Intake:
    #: The numbers of the reports that were added, or added to.
    taken: list[str] = field(default_factory=list)
    #: Why each was left out, by its name.
    left: dict[str, Text] = field(default_factory=dict)
    #: Whether a source has shown that no other report was issued.
    complete: bool = False

    def news(self) -> list[Text]:
        numbers = sorted(self.taken)
        taken = t(
            f"已找回备份之后签发或撤回的报告：{'、'.join(numbers)}。",
            f"Reports issued or withdrawn since the backup were carried over: {', '.join(numbers)}.",
        )
        return [taken] * bool(numbers) + list(self.left.values())

    def summary(self) -> Text:
        return join([*self.news(), _CERTAIN if self.complete else _IN_DOUBT], "\n", "\n")


def _name(number: str, token: str) -> str:
    """Fit for any file system, whatever the lab's pattern puts into a number."""
    return re.sub(r"[^\w〔〕()-]", "_", number)[:60] + f"_{token[:8]}"


def within(folder: Path, lineage: str) -> Path:
    return folder if folder.name == (name := f"reports-{lineage}") else folder / name


def _numbers(conn: Connection) -> list[Row]:
    if not inspect(conn).has_table(LAST_NUMBERS.name):
        return []
    return [dict(row) for row in conn.execute(select(LAST_NUMBERS).order_by(LAST_NUMBERS.c.at)).mappings()]


def in_store(conn: Connection, place: Path, trial_id: str | None = None) -> Source:
    """Its reports can be packed for as long as `conn` is open."""
    shelf = Shelf(conn)
    offers = {
        _name(number, token): Offer(tables, partial(shelf.pack, conn, number))
        for (number, token), tables in shelf.index(conn, trial_id).items()
    }
    return Source(place, offers, _numbers(conn))


def _tables_in(copy: Path) -> set[str]:
    return {file.stem for file in copy.glob("*.json")}


def _read(copy: Path) -> Parcel:
    rows = {table: json.loads((copy / f"{table}.json").read_bytes()) for table in _tables_in(copy)}
    documents = {kind: (copy / f"{kind}.pdf").read_bytes() for kind in cited(rows)}
    try:
        zlib.decompress(frozen := (copy / _FROZEN).read_bytes())
    except (OSError, zlib.error):
        return Parcel(rows, documents, None)
    return Parcel(rows, documents, frozen)


def in_folder(copies: Path) -> Source:
    offers, numbers = {}, None
    with suppress(*DAMAGE):
        for copy in sorted(filter(Path.is_dir, copies.iterdir())):
            offers[copy.name] = Offer(_tables_in(copy) | {REPORTS}, partial(_read, copy))
        numbers = [
            {name: row[name] for name in LAST_NUMBERS.c.keys()}  # noqa: SIM118
            for row in json.loads((copies / _NUMBERS).read_bytes())
        ]
    return Source(copies, offers, numbers)


def _json(content: object) -> bytes:
    return json.dumps(content, ensure_ascii=False, indent=2).encode()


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
    marker = copies / _NUMBERS
    if whole and not (marker.exists() and marker.read_bytes() == _json(source.numbers)):
        write_whole(marker, _json(source.numbers))


def _folders(store: Store, settings: Settings) -> Iterator[Path]:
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
        for copies in [] if settings.demo else _folders(store, settings):
            try:
                only = read_id(trial_id) if (copies / _NUMBERS).exists() else None
                with store.read() as conn:
                    _copy(in_store(conn, settings.data, only), copies, whole=only is None)
            except (OSError, Refusal) as error:
                log.error("Issued reports were not copied to %s: %s", copies, error)
    except Exception:
        log.exception("Issued reports were not copied")


def take_in(store: Store, sources: Iterable[Source]) -> Intake:
    """Adds every report, withdrawal and statement that the store lacks, from the first source to have it."""
    intake, damaged = Intake(), set[str]()
    with store.read() as conn:
        shelf, numbers = Shelf(conn), _numbers(conn)
        held = {_name(*key): tables for key, tables in shelf.index(conn).items()}
    before = set(held)
    for source in sources:
        for name, offer in source.offers.items():
            if not offer.tables - held.get(name, set()):
                continue
            try:
                parcel = offer.pack()
                with store.write() as conn:
                    shelf.take_in(conn, parcel)
            except WrongState as clash:
                where = t(f"它仍在 {source.place}", f" It stays in {source.place}")
                intake.left[name] = t(clash.text["zh"] + where["zh"], clash.text["en"] + where["en"])
            except DAMAGE:
                damaged.add(name)
                intake.left[name] = t(
                    f"{source.place} 中的 {name} 已损坏。", f"{name} in {source.place} is damaged."
                )
            else:
                held[name] = held.get(name, set()) | offer.tables
                intake.taken += [] if parcel.number in intake.taken else [parcel.number]
                intake.left.pop(name, None)
        for row in source.numbers or ():
            if row["stated_by"] and row not in numbers:
                with store.write() as conn:
                    insert_if_absent(conn, LAST_NUMBERS, row)
        # A source that lacks one of the store's own reports had stopped following it.
        if source.numbers is not None and before <= source.offers.keys():
            intake.complete |= all(row["stated_by"] for row in source.numbers)
    intake.complete &= not damaged & intake.left.keys()
    return intake


def catch_up(store: Store, settings: Settings) -> Intake:
    """For a store that went back in time without `tianjian restore`: by pg_restore, or a copied file."""
    sources = [
        source for source in map(in_folder, _folders(store, settings)) if source.offers or source.numbers
    ]
    return take_in(store, sources) if sources else Intake()
