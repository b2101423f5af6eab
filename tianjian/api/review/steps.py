"""What every step at the desk shares: the lock, the check of the state, and the record of it."""

from sqlalchemy import Connection

from tianjian.api.review import audit, board, forwarding, summaries
from tianjian.api.review.audit import Action, AuditDetail
from tianjian.api.review.dossier import Dossier, load
from tianjian.api.review.standing import STATE_NAMES, State
from tianjian.api.store.database import Store
from tianjian.errors import Unreadable, WrongState
from tianjian.sync import trials
from tianjian.text import t


def catch_up(store: Store, trial_id: str) -> None:
    """Before a trial is shown: fetches what phones have since sent to trials that it absorbed."""
    with store.read() as conn:
        late = forwarding.behind(conn, trials.get(conn, trial_id).id)
    if late:
        with store.write() as conn:
            forwarding.lock_whole(conn, trial_id)


def take(conn: Connection, trial_id: str, *states: State) -> Dossier:
    """Locks and loads a trial that is in one of `states`."""
    forwarding.lock_whole(conn, trial_id)
    dossier = load(conn, trial_id)
    if dossier.state not in states:
        name = STATE_NAMES[dossier.state]
        raise WrongState(
            f"trial_{dossier.state}",
            t(
                f"该试验现在的状态是“{name['zh']}”，不能这样操作。",
                f'The trial is now "{name["en"]}", which does not allow this.',
            ),
        )
    return dossier


def announce(conn: Connection, trial_id: str) -> Dossier:
    """Lets phones and the inbox know how the trial stands now."""
    dossier = load(conn, trial_id)
    board.publish(conn, dossier.id, dossier.standing)
    summaries.save(conn, dossier)
    return dossier


def conclude(
    conn: Connection, trial_id: str, actor: str, action: Action, detail: AuditDetail | None = None
) -> Dossier:
    audit.record(conn, trial_id, actor, action, detail)
    return announce(conn, trial_id)


def stated(reason: str) -> str:
    """A reason as it is kept and printed: one line, and not a blank one."""
    if line := " ".join("".join(char if char.isprintable() else " " for char in reason).split()):
        return line
    raise Unreadable("no_reason", t("请写明理由或意见。", "Give a reason or a comment."))
