"""Checks that the store holds what was written to it: every chain, photo and issued document."""

from collections.abc import Iterator
from hashlib import sha256
from typing import NamedTuple

from sqlalchemy import Column, Connection, MetaData, Table, column, exc, func, inspect, select, table

from tianjian.api.store import audit_chain
from tianjian.api.store.database import Store
from tianjian.api.store.tables import CARRIED
from tianjian.errors import WrongState
from tianjian.sync import chain
from tianjian.sync.tables import OPS, PHOTOS, TRIAL_PHOTOS, TRIALS
from tianjian.text import Text, join, t

_FAULTS_SHOWN = 50


class Findings(NamedTuple):
    trials: int
    ops: int
    photos: int
    faults: list[Text]

    def summary(self) -> Text:
        counts = t(
            f"{self.trials} 项试验，{self.ops} 条记录，{self.photos} 张照片",
            f"{self.trials} trials, {self.ops} ops, {self.photos} photos",
        )
        if not self.faults:
            return t(f"校验通过：{counts['zh']}。", f"Verified: {counts['en']}.")
        found = len(self.faults)
        heading = t(f"校验不通过，有 {found} 处问题：", f"Verification failed. Faults: {found}")
        return join([heading, *self.faults[:_FAULTS_SHOWN]], "\n  ", "\n  ")

    def refusal(self, advice: Text) -> WrongState:
        return WrongState("not_verified", join([self.summary(), advice], "\n", "\n"))


def verify(store: Store) -> Findings:
    """Reads one moment of the store, so it can run while the store is served."""
    with store.read() as conn:
        try:
            if store.file and (finding := conn.exec_driver_sql("PRAGMA integrity_check(1)").scalar()) != "ok":
                return _damaged(finding)
            faults = list(_faults(conn))
        except exc.DatabaseError as error:
            if not store.file:
                raise
            return _damaged(error.orig)
        trials, ops, photos = (
            conn.execute(select(func.count()).select_from(counted)).scalar_one()
            for counted in (TRIALS, OPS, PHOTOS)
        )
    return Findings(trials, ops, photos, faults)


def _damaged(finding: object) -> Findings:
    return Findings(0, 0, 0, [t(f"数据库文件已损坏：{finding}", f"The store's file is damaged: {finding}")])


def _of_trial(trial_id: str, text: Text) -> Text:
    return t(f"试验 {trial_id}：{text['zh']}", f"Trial {trial_id}: {text['en']}")


def _removals(conn: Connection) -> Iterator[Text]:
    """A log cut short along with its head, or removed whole, is still cited by other tables."""
    schema, gone, shortened = inspect(conn), set[str](), set[str]()
    for name in set(schema.get_table_names()) - {OPS.name}:
        columns = {each["name"] for each in schema.get_columns(name)}
        citing = table(name, column("trial_id"), column("position"), column("number"))
        ids = select(citing.c.trial_id)
        if name == "reports":  # One that was carried over a restore may have come without its trial.
            ids = ids.where(citing.c.number.not_in(select(CARRIED.c.number)))
        if "trial_id" in columns:
            gone.update(conn.scalars(ids.except_(select(TRIALS.c.id))))
        if {"trial_id", "position"} <= columns:
            beyond = (TRIALS.c.id == citing.c.trial_id) & (TRIALS.c.position < citing.c.position)
            shortened.update(conn.scalars(ids.join(TRIALS, beyond)))
    for id in sorted(gone):
        yield _of_trial(id, t("整项试验被删除", "the whole trial was removed"))
    for id in sorted(shortened):
        yield _of_trial(id, t("末尾的记录被删除", "the last ops were removed"))


def _file_faults(
    conn: Connection, kind: Text, content: Column[bytes], *citations: Column[str]
) -> Iterator[Text]:
    """Photos and issued documents are stored under their SHA-256. They are read one at a time."""
    key = content.table.c.sha256
    for digest in conn.scalars(select(key)).all():
        data = conn.scalar(select(content).where(key == digest))
        if not isinstance(data, bytes) or sha256(data).hexdigest() != digest:
            yield t(f"{kind['zh']} {digest} 被改动", f"{kind['en']} {digest} was altered")
    for citation in citations:
        for digest in conn.scalars(select(citation).except_(select(key))).all():
            yield t(f"{kind['zh']} {digest} 被删除", f"{kind['en']} {digest} was removed")


def _faults(conn: Connection) -> Iterator[Text]:
    reports, documents = (
        Table(name, MetaData(), autoload_with=conn).c for name in ("reports", "report_documents")
    )
    for fault in chain.check(conn):
        yield _of_trial(fault.trial_id, fault.text)
    for trial_id, text in audit_chain.faults(conn):
        yield _of_trial(trial_id, text)
    yield from _removals(conn)
    yield from _file_faults(conn, t("照片", "Photo"), PHOTOS.c.data, TRIAL_PHOTOS.c.sha256)
    issued = t("已签发的文件", "Issued document")
    yield from _file_faults(conn, issued, documents.pdf, reports.report_sha256, reports.record_sha256)
