"""Keeps the inbox's summaries current, off the path of sync requests and a little at a time.

A summary is stale once its trial's log has grown, or the rules or the lab have changed under an open trial.
"""

import logging
import time
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta

from sqlalchemy import ColumnElement, Connection, select, true

from tianjian.api.accounts.users import fold
from tianjian.api.lab import changes
from tianjian.api.lab.profile import profile
from tianjian.api.review import audit, forwarding
from tianjian.api.review.dossier import Dossier, load
from tianjian.api.review.standing import SHELVED, Standing, standing
from tianjian.api.review.tables import SUMMARIES
from tianjian.api.store.database import Store
from tianjian.errors import Refusal, Unavailable
from tianjian.standards import standard, standard_ids
from tianjian.standards.evaluation import Evaluation, Status
from tianjian.sync import log, trials
from tianjian.sync.merge import Merged
from tianjian.sync.ops import LoggedOp
from tianjian.sync.tables import TRIALS

HEADING = {
    "product": "setup/product",
    "model": "setup/model",
    "maker": "setup/maker",
    "client": "setup/client",
    "place": "site/place",
}
#: How often `keep_up` should be called.
PERIOD_S = 1.0

_LONGEST = 120
_BATCH = 50
_MISSING = ""
_GROWN = TRIALS.c.fresh == true()

Row = dict[str, object]

logger = logging.getLogger(__name__)


def _bases(conn: Connection) -> dict[str, str]:
    """By standard. A trial whose standard is not installed is tried again when the installed ones change."""
    revision, ids = changes.revision(conn), standard_ids()
    return {id: f"{standard(id).rules}#{revision}" for id in ids} | {_MISSING: f"missing#{','.join(ids)}"}


def _outdated(conn: Connection) -> ColumnElement[bool]:
    # There are mostly none. Asked this way, the index alone says so, and no row is read.
    basis = SUMMARIES.alias().c.basis
    old = select(basis).where(basis.not_in(_bases(conn).values()))
    return SUMMARIES.c.basis.is_not(None) & SUMMARIES.c.basis.in_(old)


def stale(conn: Connection) -> ColumnElement[bool]:
    """Whether a summary may be out of date."""
    found = _outdated(conn) | SUMMARIES.c.trial_id.in_(select(TRIALS.c.id).where(_GROWN))
    survivors = forwarding.behind(conn)
    return found | SUMMARIES.c.trial_id.in_(survivors) if survivors else found


def _blank(conn: Connection, trial: trials.Trial) -> Row:
    arrived = datetime.fromisoformat(trial.created_at).astimezone(profile(conn).zone)
    return (
        dict.fromkeys(HEADING, "")
        | dict.fromkeys(("conflicts", "failed", "undetermined", "held", "doubts"), 0)
        | {
            "trial_id": trial.id,
            "standard": trial.standard,
            "date": arrived.date().isoformat(),
            "changed_at": trial.changed_at,
            "words": trial.id,
            "verdict": None,
            "speaks_of": None,
            "report": None,
            "position": trial.position,
        }
    )


def heading(dossier: Dossier, path: str) -> str:
    """A reading to know the trial by. While it is in conflict, each of its values."""
    return dossier.readings[path][:_LONGEST] if path in dossier.readings else _live(dossier.merged, path)


def _live(merged: Merged[LoggedOp], path: str) -> str:
    return " / ".join(sorted({op.value for op in merged.live.get(path, ()) if op.value}))[:_LONGEST]


def _statuses(found: Evaluation) -> list[Status]:
    """Those of the items that count. Where no findings are wanted, only what is still to be done."""
    chosen = found["unclassified"] if found["basis"] in ("items", "results") else []
    statuses = [item["status"] for item in (*found["items"], *chosen)]
    if found["basis"] == "results":
        return [each for each in statuses if each == "undetermined" and not found["issuable"]]
    return statuses


def _summary(conn: Connection, dossier: Dossier) -> Row:
    found, stands = dossier.evaluation, dossier.standing
    names = {name: heading(dossier, path) for name, path in HEADING.items()}
    basis, statuses = found["basis"], _statuses(found)
    judged = basis in ("lot", "items") and dossier.state not in (*SHELVED, "withdrawn")
    serials = [
        heading(dossier, path) for path in dossier.merged.live if path.endswith(("/serial", "/sample_no"))
    ][:40]
    reports = [entry.detail.subject or "" for entry in dossier.trail if entry.action == "approved"]
    reports += [heading(dossier, path) for path in ("setup/retest_of", "setup/commission/number")]
    row = _blank(conn, dossier.trial) | names
    with suppress(ValueError):
        row["date"] = date.fromisoformat(dossier.readings.get("site/date", "")).isoformat()
    return row | {
        "state": dossier.state,
        "changed_at": max([dossier.trial.changed_at, *(entry.at for entry in dossier.trail[-1:])]),
        "words": fold(" ".join((*names.values(), *serials, *reports, dossier.id))),
        "verdict": found["verdict"] if judged else None,
        "speaks_of": basis,
        "doubts": sum(not each["confirmed"] for each in found["doubts"]),
        "report": None if stands.withdrawn and stands.open else stands.report,
        "basis": f"{found['rules']}#{dossier.lab_revision}" if stands.open else None,
        "conflicts": len(dossier.conflicts),
        "failed": statuses.count("fail"),
        "undetermined": statuses.count("undetermined"),
        "held": sum(op.position > stands.noted for op in dossier.held),
    }


def _unjudged(conn: Connection, trial: trials.Trial, stands: Standing) -> Row:
    merged, bases = log.state(conn, trial.id), _bases(conn)
    names = {name: _live(merged, path) for name, path in HEADING.items()}
    return (
        _blank(conn, trial)
        | names
        | {
            "state": stands.state,
            "words": fold(" ".join((*names.values(), stands.report or "", trial.id))),
            "basis": bases.get(trial.standard, bases[_MISSING]),
        }
    )


def _put(conn: Connection, trial_id: str, position: int, row: Row) -> None:
    mine = SUMMARIES.c.trial_id == trial_id
    kept = conn.scalar(select(SUMMARIES.c.position).where(mine))
    if kept is None:
        conn.execute(SUMMARIES.insert(), row)
    elif kept <= position:
        conn.execute(SUMMARIES.update().where(mine), row)
    trials.mark_seen(conn, trial_id, position)


def save(conn: Connection, dossier: Dossier) -> None:
    """The caller holds the trial's lock, and loaded the dossier under it."""
    _put(conn, dossier.id, dossier.trial.position, _summary(conn, dossier))


def _prepare(store: Store, trial_id: str) -> tuple[trials.Trial, int, Row]:
    with store.read() as conn:
        trial, trail = trials.get(conn, trial_id), audit.trail(conn, trial_id)
        try:
            return trial, len(trail), _summary(conn, load(conn, trial_id))
        except Exception as error:
            # One trial that cannot be judged, say for want of its standard, must not hold up the rest.
            unforeseen = not isinstance(error, Refusal)
            logger.warning("Trial %s cannot be judged: %s", trial_id, error, exc_info=unforeseen)
            return trial, len(trail), _unjudged(conn, trial, standing(trail))


def _due(conn: Connection, changed_before: str) -> list[str]:
    """The most recently changed first: those are the ones that people are looking at."""
    grown = select(TRIALS.c.id).where(_GROWN, TRIALS.c.changed_at <= changed_before)
    ids = list(conn.scalars(grown.order_by(TRIALS.c.changed_at.desc()).limit(_BATCH)))
    outdated = select(SUMMARIES.c.trial_id).where(_outdated(conn)).order_by(SUMMARIES.c.changed_at.desc())
    return list(dict.fromkeys([*ids, *conn.scalars(outdated.limit(_BATCH - len(ids)))]))


def refresh(store: Store, budget_s: float, quiet_s: float = 0) -> int:
    """Renews summaries until the budget is spent, and at least one. Returns how many.

    Trials are judged outside the write lock. One that got an op in the last `quiet_s` is left for later.
    """
    deadline = time.monotonic() + budget_s
    quiet = (datetime.now(UTC) - timedelta(seconds=quiet_s)).isoformat() if quiet_s else "9999"
    with store.read() as conn:
        survivors = forwarding.behind(conn)[:_BATCH]
    for survivor in survivors:
        with store.write() as conn:
            forwarding.lock_whole(conn, survivor)
    with store.read() as conn:
        due = _due(conn, quiet)
    prepared = []
    for trial_id in due:
        prepared.append(_prepare(store, trial_id))
        if time.monotonic() > deadline:
            break
    if prepared:
        with store.write() as conn:
            for trial, step, row in sorted(prepared, key=lambda each: each[0].id):
                trials.lock(conn, trial.id)
                if audit.last_step(conn, trial.id) == step:
                    _put(conn, trial.id, trial.position, row)
    return len(prepared)


def keep_up(store: Store) -> None:
    """The server's chore. It leaves most of each period to the phones, and waits for a push to end."""
    with suppress(Unavailable):
        refresh(store, PERIOD_S / 4, quiet_s=3)
