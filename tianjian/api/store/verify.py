"""Checks that the store holds what was written to it: every chain of ops, and every photo."""

from collections.abc import Iterator
from hashlib import sha256
from typing import NamedTuple

from sqlalchemy import Connection, column, exc, func, inspect, select, table

from tianjian.api.store.database import Store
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
            faults = [*_chain_faults(conn), *_removed_trials(conn), *_photo_faults(conn)]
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


def _chain_faults(conn: Connection) -> Iterator[Text]:
    return (_of_trial(fault.trial_id, fault.text) for fault in chain.check(conn))


def _removed_trials(conn: Connection) -> Iterator[Text]:
    """A trial that was removed with its whole log is still named by its members, its review or its report."""
    schema, named = inspect(conn), set[str]()
    for name in set(schema.get_table_names()) - {OPS.name}:
        if any(each["name"] == "trial_id" for each in schema.get_columns(name)):
            ids = select(column("trial_id")).select_from(table(name)).except_(select(TRIALS.c.id))
            named.update(filter(None, conn.scalars(ids)))
    return (_of_trial(id, t("整项试验被删除", "the whole trial was removed")) for id in sorted(named))


def _photo_faults(conn: Connection) -> Iterator[Text]:
    for digest in conn.scalars(select(PHOTOS.c.sha256)).all():
        data = conn.scalar(select(PHOTOS.c.data).where(PHOTOS.c.sha256 == digest))
        if not isinstance(data, bytes) or sha256(data).hexdigest() != digest:
            yield t(f"照片 {digest} 被改动", f"Photo {digest} was altered")
    for digest in conn.scalars(select(TRIAL_PHOTOS.c.sha256).except_(select(PHOTOS.c.sha256))).all():
        yield t(f"照片 {digest} 被删除", f"Photo {digest} was removed")
