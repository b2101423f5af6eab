"""One sync request: store what came, commit, and only then say what the log holds."""

import json
from dataclasses import dataclass, field
from typing import Any, cast

from sqlalchemy import Connection

from tianjian.api.accounts.auth import Principal
from tianjian.api.accounts.signers import signers
from tianjian.api.accounts.users import display_names
from tianjian.api.store.database import Store
from tianjian.api.syncing.messages import (
    Cause,
    PulledOp,
    SentTrial,
    SyncReply,
    SyncRequest,
    TrialReply,
)
from tianjian.api.syncing.overview import overview
from tianjian.errors import Refusal, Unreadable, WrongState
from tianjian.standards import standard
from tianjian.sync import copies, cursors, limits, log, photos, trials
from tianjian.sync.ops import LoggedOp, Op, Origin, Rejection, echo, read_op
from tianjian.sync.seals import EXCHANGE, Sealer, is_second_hand
from tianjian.text import Text


@dataclass
class _Entry:
    """One trial of the request, on its way to its reply."""

    sent: SentTrial
    id: str = ""
    error: Refusal | None = None
    #: Each op that could be read, with the JSON that it was read from.
    ops: list[tuple[Op, dict[str, object]]] = field(default_factory=list)
    accepted: list[str] = field(default_factory=list)
    rejected: list[Rejection] = field(default_factory=list)
    added: range = range(1, 1)


def exchange(store: Store, caller: Principal, request: SyncRequest) -> SyncReply:
    entries = [_read(sent) for sent in request.trials]
    good = [entry for entry in entries if not entry.error]
    if to_write := _to_write(store, caller, good):
        with store.write() as conn:
            # In order of id, so that two requests cannot each wait for the other's trial.
            for entry in sorted(to_write, key=lambda entry: entry.id):
                _store(conn, caller, entry)
    with store.read() as conn:
        found = trials.find_all(conn, [entry.id for entry in good]) if good else {}
        allowance = cursors.Allowance(min(request.limit, limits.OPS_PER_REPLY))
        reply: SyncReply = {"trials": [_answer(conn, entry, found, allowance) for entry in entries]}
        pulled = [op for trial in reply["trials"] for op in trial["ops"]]
        if authors := {op["author"] for op in pulled} | {op["claimed"] for op in pulled if "claimed" in op}:
            reply["people"] = display_names(conn, authors)
        if request.overview:
            reply["overview"] = overview(conn, caller.name, request.overview)
    return reply


def _read(sent: SentTrial) -> _Entry:
    entry = _Entry(sent)
    try:
        entry.id = trials.checked_id(sent.id)
    except Unreadable as refusal:
        entry.error = refusal
    # The model describes ops and leaves them unread, so that a bad one is rejected alone.
    for raw in cast(list[Any], sent.ops):
        op = read_op(raw)
        if isinstance(op, Rejection):
            entry.rejected.append(op)
        else:
            entry.ops.append((op, raw))
    return entry


def _to_write(store: Store, caller: Principal, entries: list[_Entry]) -> list[_Entry]:
    """A member who only reads takes no lock, and is served even when the disk is full."""
    ids = [entry.id for entry in entries if not entry.ops]
    if not ids:
        return entries
    with store.read() as conn:
        mine = trials.joined(conn, caller.name, ids)
    return [e for e in entries if e.ops or e.id not in mine or mine[e.id].standard != e.sent.standard]


def _store(conn: Connection, caller: Principal, entry: _Entry) -> None:
    try:
        # A trial stays whole when the package of its standard has been removed.
        if not trials.find(conn, entry.id):
            standard(echo(entry.sent.standard))
        trial = trials.ensure(conn, entry.id, entry.sent.standard, caller.name)
    except (Unreadable, WrongState) as refusal:
        entry.error = refusal
        return
    trials.add_member(conn, trial.id, caller.name)
    sender = Origin(caller.name, caller.device)
    seals = [raw["seal"] for _, raw in entry.ops if raw.get("seal")]
    second_hand = any(map(is_second_hand, seals))
    sealer = Sealer(conn, trial.id, signers(conn) if second_hand else ()) if seals else None
    origins = [
        sealer.origin(op, raw.get("author"), raw["seal"], sender) if sealer and raw.get("seal") else sender
        for op, raw in entry.ops
    ]
    appended = log.append(conn, trial.id, [op for op, _ in entry.ops], origins)
    # The answer gives each id as it was written, which need not be in lower case.
    written = {op.id: str(raw["id"]) for op, raw in entry.ops}
    entry.accepted = [written[id] for id in appended.accepted]
    entry.rejected += [each._replace(id=written[each.id]) for each in appended.rejected]
    if second_hand:
        # These come back in the reply: a seal outlasts the sign-in that a signature rests on.
        for author in sorted({origin.author for origin in origins if origin.source == EXCHANGE}):
            trials.add_member(conn, trial.id, author)
    else:
        entry.added = range(appended.head - appended.added + 1, appended.head + 1)


def _answer(
    conn: Connection, entry: _Entry, found: dict[str, trials.Trial], allowance: cursors.Allowance
) -> TrialReply:
    reply: TrialReply = {
        "id": echo(entry.sent.id),
        "cursor": echo(entry.sent.cursor),
        "more": False,
        "reset": False,
        "accepted": entry.accepted,
        "rejected": [{"id": each.id, **_cause(each.code, each.text)} for each in entry.rejected],
        "ops": [],
    }
    if entry.error:
        reply["error"] = cause = _cause(entry.error.code, entry.error.text)
        reply["rejected"] += [{"id": str(raw["id"]), **cause} for _, raw in entry.ops]
        return reply
    trial = found[entry.id]
    page = cursors.page(conn, trial, entry.sent.cursor or None, entry.added, allowance)
    reply["cursor"], reply["more"], reply["reset"] = page.cursor, page.left > 0, page.reset
    reply["ops"] = _pulled(conn, trial.id, page.ops) if page.ops else []
    reply["state"] = {
        "stamp": trial.stamp,
        "open": trial.open,
        "board": json.loads(trial.board or "null"),
        "photos": photos.held(conn, trial.id),
        "left": page.left,
    }
    return reply


def _pulled(conn: Connection, trial_id: str, ops: list[LoggedOp]) -> list[PulledOp]:
    sealer, better = Sealer(conn, trial_id), log.better_copies(conn, trial_id, ops[0].position)
    pulled = []
    for op in ops:
        if op.position < better.get(op.id, 0):
            continue
        each: PulledOp = {
            "id": op.id,
            "path": op.path,
            "value": op.value,
            "replaces": op.replaces,
            "at": op.at,
            "reason": op.reason,
            "author": op.author,
            "seal": sealer.seal(op),
        }
        if op.source.startswith(copies.RELAY):
            each["claimed"] = copies.claimed(op)
        if op.id in better:
            each["supersedes"] = True
        pulled.append(each)
    return pulled


def _cause(code: str, text: Text) -> Cause:
    return {"code": code, "message": text["en"], "text": text}
