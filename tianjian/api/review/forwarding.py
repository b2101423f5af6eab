"""Carries an absorbed trial's ops, photos and members to its survivor, at the merge and ever after.

A phone that was offline at the merge goes on writing to the absorbed trial. Its ops keep their ids in
the survivor, so a correction made there still replaces the op that it corrected.
"""

from uuid import UUID, uuid5

from sqlalchemy import Connection, exists, select

from tianjian.api.review.tables import MERGES
from tianjian.sync import log, trials
from tianjian.sync.tables import TRIAL_PHOTOS, TRIALS, insert_if_absent

_THERE, _HERE = TRIAL_PHOTOS.alias(), TRIAL_PHOTOS.alias()
_NEW_OPS = exists().where(TRIALS.c.id == MERGES.c.absorbed, TRIALS.c.position > MERGES.c.forwarded)
_NEW_PHOTOS = exists().where(
    _THERE.c.trial_id == MERGES.c.absorbed,
    ~exists()
    .where(_HERE.c.trial_id == MERGES.c.survivor, _HERE.c.sha256 == _THERE.c.sha256)
    .correlate(MERGES, _THERE),
)
_BEHIND = select(MERGES.c.survivor).where(_NEW_OPS | _NEW_PHOTOS).distinct()


def behind(conn: Connection, survivor: str | None = None) -> list[str]:
    """The survivors that lack something which has reached a trial they absorbed."""
    return list(conn.scalars(_BEHIND.where(MERGES.c.survivor == survivor) if survivor else _BEHIND))


def absorbed_by(conn: Connection, *survivors: str) -> list[str]:
    return sorted(conn.scalars(select(MERGES.c.absorbed).where(MERGES.c.survivor.in_(survivors))))


def lock_whole(conn: Connection, *trial_ids: str) -> None:
    """Locks the trials with all that they absorbed, and brings them up to date."""
    ids = [trials.get(conn, id).id for id in trial_ids]
    for id in sorted({*ids, *absorbed_by(conn, *ids)}):
        trials.lock(conn, id)
    for merge in conn.execute(select(MERGES).where(MERGES.c.survivor.in_(ids))).all():
        forward(conn, merge.absorbed, merge.survivor, merge.forwarded)


def forward(conn: Connection, absorbed: str, survivor: str, after: int) -> None:
    trials.lock(conn, absorbed)
    if ops := log.read(conn, absorbed, after=after):
        done = log.append(conn, survivor, [op.op for op in ops], [op.origin for op in ops])
        # The survivor may have another op under the same id. Both are readings, so both are kept.
        taken = {rejection.id for rejection in done.rejected}
        if twins := [op for op in ops if op.id in taken]:
            renamed = [op.op._replace(id=str(uuid5(UUID(absorbed), op.id))) for op in twins]
            log.append(conn, survivor, renamed, [op.origin for op in twins])
        conn.execute(MERGES.update().where(MERGES.c.absorbed == absorbed).values(forwarded=ops[-1].position))
    digests = conn.scalars(select(TRIAL_PHOTOS.c.sha256).where(TRIAL_PHOTOS.c.trial_id == absorbed)).all()
    if sum(insert_if_absent(conn, TRIAL_PHOTOS, {"trial_id": survivor, "sha256": each}) for each in digests):
        trials.restamp(conn, trials.lock(conn, survivor))
    for person in trials.members(conn, absorbed):
        trials.add_member(conn, survivor, person)
