"""Takes a device file into the log. Its ops are appended as a sync would, so repeating either is harmless."""

import logging
from collections.abc import Iterable
from itertools import groupby, islice
from pathlib import Path

from tianjian.api.accounts import users
from tianjian.api.accounts.signers import signers
from tianjian.api.review import audit
from tianjian.api.store.database import Store
from tianjian.errors import Refusal, Unavailable
from tianjian.standards import standard
from tianjian.sync import log, photos, trials
from tianjian.sync.device_file import DeviceFile, FileOp, open_device_file
from tianjian.sync.import_summary import REJECTIONS_SHOWN, ImportedTrial, ImportRejection, ImportSummary
from tianjian.sync.ops import Op, Origin, Rejection, echo, read_id, read_op
from tianjian.sync.seals import EXCHANGE, Sealer
from tianjian.text import Text, t

SOURCE = "file"
#: Phones that sync during a large import get their turn between batches.
_BATCH = 2_000
_LONGEST_AUTHOR = 2 * users.LONGEST_NAME

_NO_AUTHOR = t("记录没有可用的记录人。", "The op has no usable author.")
_NO_TRIAL = t("文件里没有这项试验的信息。", "The file does not list this trial.")
_WRONG_DIGEST = t("照片内容与它的摘要不符。", "The photo does not match its digest.")

logger = logging.getLogger(__name__)


def import_device_file(store: Store, file: Path, by: str, name: str | None = None) -> ImportSummary:
    """One bad trial, op or photo is left out alone. `name` is what messages call the file."""
    with open_device_file(file, name) as device:
        summary = _Import(store, by, echo(name or file.name)).take(device)
    added = sum(trial.added for trial in summary.trials)
    logger.info("%s imported a device file: %d new ops, %d left out", by, added, summary.rejected)
    return summary


class _Import:
    def __init__(self, store: Store, by: str, name: str) -> None:
        self._store, self._by, self._name = store, by, name
        self._trials: dict[str, ImportedTrial] = {}
        self._authors: set[str] = set()
        self._summary = ImportSummary(imported_by=by, trials=[], strangers=[], rejected=0, rejections=[])

    def take(self, device: DeviceFile) -> ImportSummary:
        listed = dict(device.trials())
        for id, standard_id in listed.items():
            self._open_trial(id, standard_id)
        for id, ops in groupby(device.ops(), lambda each: each.trial):
            if trial := self._trials.get(read_id(id) or ""):
                while batch := list(islice(ops, _BATCH)):
                    self._append(trial, batch)
            elif id not in listed:
                self._reject(id, "", "unlisted_trial", _NO_TRIAL)
        for id, digest, data in device.photos():
            if trial := self._trials.get(read_id(id) or ""):
                self._put_photo(trial, digest, data)
        return self._sum_up()

    def _reject(self, trial: object, what: object, code: str, text: Text) -> None:
        self._summary.rejected += 1
        if self._summary.rejected <= REJECTIONS_SHOWN:
            rejection = ImportRejection(trial=echo(trial), what=echo(what), code=code, text=text)
            self._summary.rejections.append(rejection)

    def _open_trial(self, id: object, standard_id: object) -> None:
        try:
            with self._store.write() as conn:
                # A trial that is here takes its readings, even while its standard is not installed.
                if not trials.find(conn, trials.checked_id(id)):
                    standard(echo(standard_id))
                trial = trials.ensure(conn, trials.checked_id(id), str(standard_id), self._by)
        except Unavailable:
            raise
        except Refusal as refusal:
            self._reject(id, "", refusal.code, refusal.text)
        else:
            self._trials[trial.id] = ImportedTrial(id=trial.id, standard=trial.standard, held=not trial.open)

    def _append(self, trial: ImportedTrial, batch: Iterable[FileOp]) -> None:
        ops: list[Op] = []
        origins: list[Origin] = []
        with self._store.read() as conn:
            sealer = Sealer(conn, trial.id, signers(conn))
        for _, author, seal, raw in batch:
            if isinstance(op := read_op(raw), Rejection):
                self._reject(trial.id, raw["path"], op.code, op.text)
            elif isinstance(author, str) and 0 < len(author) <= _LONGEST_AUTHOR and author.isprintable():
                # A sealed op was here before a restore. If it settled a conflict then, it is no reading now.
                origin = sealer.origin(op, author, seal, Origin(author, None, SOURCE))
                if origin.source == EXCHANGE:  # Its importer is not the colleague who carried it.
                    origin = origin._replace(source=SOURCE)
                ops.append(op)
                origins.append(origin._replace(imported_by=self._by))
            else:
                self._reject(trial.id, op.path, "bad_author", _NO_AUTHOR)
        with self._store.write() as conn:
            done = log.append(conn, trial.id, ops, origins)
            if done.added and not trial.added:
                audit.record(conn, trial.id, self._by, "imported", audit.AuditDetail(subject=self._name))
            authors = {op.author for op in log.read(conn, trial.id, after=done.head - done.added)}
            # The phone that replaces a lost one then gets the trial without anybody looking for it.
            for author in sorted(authors):
                trials.add_member(conn, trial.id, author)
        self._authors |= authors
        trial.added += done.added
        trial.repeated += len(done.accepted) - done.added
        paths = {op.id: op.path for op in ops}
        for id, code, text in done.rejected:
            self._reject(trial.id, paths[id], code, text)

    def _put_photo(self, trial: ImportedTrial, digest: object, data: object) -> None:
        try:
            photo = photos.check(data if isinstance(data, bytes) else b"")
        except Refusal as refusal:
            self._reject(trial.id, digest, refusal.code, refusal.text)
            return
        if photo.sha256 != digest:
            self._reject(trial.id, digest, "wrong_digest", _WRONG_DIGEST)
            return
        with self._store.write() as conn:
            trial.photos += photos.put(conn, trial.id, photo)

    def _sum_up(self) -> ImportSummary:
        with self._store.read() as conn:
            for trial in self._trials.values():
                merged = log.state(conn, trial.id)
                names = (merged.readings.get(path) for path in ("setup/product", "setup/model"))
                trial.title, trial.conflicts = " ".join(filter(None, names)), len(merged.conflicts)
            self._summary.strangers = sorted(
                name for name in self._authors if not users.find_user(conn, name)
            )
        self._summary.trials = list(self._trials.values())
        return self._summary
