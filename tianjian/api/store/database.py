"""Connections to the store, each within one transaction."""

import logging
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from sqlalchemy import Connection, Engine, inspect

from tianjian.api.store import schema
from tianjian.api.store.claim import claim
from tianjian.api.store.engines import PATIENCE_S, postgres_engine, sqlite_engine
from tianjian.api.store.faults import busy, refusing_faults
from tianjian.api.store.snapshot import snapshot, stamp
from tianjian.api.store.turns import Turns
from tianjian.errors import NotFound, Unreadable, WrongState
from tianjian.text import t

STORE_FILE = "tianjian.sqlite"
BACKUPS = "backups"

log = logging.getLogger(__name__)


class Store:
    """A full disk, a lost connection or too long a wait raises `Unavailable` from either kind of block."""

    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        #: None on PostgreSQL.
        self.file = Path(str(engine.url.database)) if engine.dialect.name == "sqlite" else None
        self._turns = Turns()
        self._held = ExitStack()

    @contextmanager
    def read(self) -> Iterator[Connection]:
        """Sees one moment of the store throughout, and never waits for a writer."""
        with refusing_faults(), self.engine.connect() as connection:
            if self.file:
                connection.exec_driver_sql("BEGIN")
            else:
                connection.execution_options(isolation_level="REPEATABLE READ")
            yield connection

    @contextmanager
    def write(self) -> Iterator[Connection]:
        """Commits when the block ends, and rolls back if it raises.

        On SQLite one block runs at a time. On PostgreSQL they run side by side, each statement seeing what
        has been committed: lock the row that a decision rests on.
        """
        with refusing_faults(), self._turn(), self.engine.begin() as connection:
            if self.file:
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            yield connection

    def _turn(self) -> ExitStack:
        turn = ExitStack()
        if self.file:
            try:
                turn.enter_context(self._turns.take(PATIENCE_S))
            except TimeoutError:
                raise busy() from None
        return turn

    def close(self) -> None:
        self.engine.dispose()
        self._held.close()


def existing_file(data: Path) -> Path:
    if not (data / STORE_FILE).is_file():
        raise NotFound(
            "no_store",
            t(
                f"{data} 中没有田检数据库。请用 --data 指定数据目录。",
                f"There is no Tianjian store in {data}. Name its folder with --data.",
            ),
        )
    return data / STORE_FILE


def open_store(
    data: Path, database: str | None = None, *, create: bool = True, backed_up: bool = False
) -> Store:
    """Opens the store in the folder `data`, or at the URL `database`, and brings its schema up to date.

    An older SQLite store is copied first. An older PostgreSQL one is refused unless it is `backed_up`.
    """
    if database:
        store = Store(postgres_engine(database))
    else:
        if not create:
            existing_file(data)
        data.mkdir(mode=0o700, parents=True, exist_ok=True)
        store = Store(sqlite_engine(data / STORE_FILE))
        with refusing_faults():
            store._held.callback(claim(data).close)
    try:
        bring_up_to_date(store, backed_up=backed_up)
    except BaseException:
        store.close()
        raise
    return store


def bring_up_to_date(store: Store, *, backed_up: bool) -> None:
    with store.read() as connection:
        if schema.revision_of(connection) == schema.HEAD:
            return
    with store.write() as connection:
        schema.lock(connection)
        # Another process may have migrated while this one waited.
        revision = schema.revision_of(connection)
        if revision == schema.HEAD:
            return
        if revision and not backed_up:
            _back_up(store, revision)
        elif not revision and store.file and inspect(connection).get_table_names():
            raise Unreadable(
                "foreign_store",
                t(f"{store.file} 不是田检的数据库。", f"{store.file} is not a Tianjian store."),
            )
        schema.migrate(connection)


def _back_up(store: Store, revision: str) -> None:
    if not store.file:
        raise WrongState(
            "upgrade_needs_backup",
            t(
                "该 PostgreSQL 数据库来自旧版本。请停止所有服务器，用 pg_dump 备份，再运行 "
                "tianjian upgrade --backed-up。",
                "This PostgreSQL store comes from an older version. Stop its servers, back it up with "
                "pg_dump, then run `tianjian upgrade --backed-up`.",
            ),
        )
    target = store.file.parent / BACKUPS / f"before-upgrade-{revision}-{stamp()}.sqlite"
    snapshot(store.file, target)
    log.warning("Upgrading the store from schema %s to %s; the old one is %s", revision, schema.HEAD, target)
