"""Cursors, and the pages of a log that follow them.

A cursor says how far a device has read, and names the head of the log at that time, by position and hash.
The head is at or beyond every op that was acknowledged, so a restore that lost one is noticed even by a
device that has not read that far.
"""

import re
from typing import NamedTuple

from sqlalchemy import Connection

from tianjian.sync import limits, log
from tianjian.sync.ops import LoggedOp
from tianjian.sync.trials import Trial

_CURSOR = re.compile(r"([0-9]{1,9})\.([0-9]{1,9})\.([0-9a-f]{32})")


class Page(NamedTuple):
    ops: list[LoggedOp]
    cursor: str
    #: Ops beyond the new cursor.
    left: int
    reset: bool


class Allowance:
    """What one reply may still hold, over all its trials."""

    def __init__(self, ops: int) -> None:
        self.ops = ops
        self.characters = limits.REPLY_CHARACTERS

    def take(self, ops: list[LoggedOp]) -> list[LoggedOp]:
        for count, op in enumerate(ops, 1):
            self.characters -= len(op.value or "") + len(op.reason or "") + 40 * len(op.replaces)
            if self.characters <= 0:
                self.ops = 0
                return ops[:count]
        self.ops -= len(ops)
        return ops


def page(conn: Connection, trial: Trial, cursor: str | None, sent: range, allowance: Allowance) -> Page:
    """The ops after `cursor`, but for those at the positions `sent`, which the device has just added."""
    known = 0 if cursor is None else _position(conn, trial, cursor)
    position, ops = known or 0, []
    for stop, resume in ((sent.start - 1, sent.stop - 1), (trial.position, trial.position)):
        if upto := min(max(stop - position, 0), allowance.ops):
            taken = allowance.take(log.read(conn, trial.id, after=position, upto=position + upto))
            ops += taken
            # A log with a gap, which `verify` reports, must not hold every device up for ever.
            position = position + upto if allowance.characters > 0 else taken[-1].position
        if position < stop:
            break
        position = max(position, resume)
    cursor = f"{position}.{trial.position}.{_short(trial.hash)}"
    return Page(ops, cursor, trial.position - position, reset=known is None)


def _position(conn: Connection, trial: Trial, cursor: str) -> int | None:
    """None unless this log holds all that the cursor's log held."""
    if parts := _CURSOR.fullmatch(cursor):
        position, head = int(parts[1]), int(parts[2])
        if position <= head and _short(log.hash_at(conn, trial, head) or b"") == parts[3]:
            return position
    return None


def _short(hash: bytes) -> str:
    return hash[:16].hex()
