"""A lead's corrections of the names and the commission, which are not readings that anyone took."""

from collections.abc import Mapping

from sqlalchemy import Connection

from tianjian.api.accounts.auth import Principal
from tianjian.api.reports.subject import CLERICAL
from tianjian.api.review.audit import AuditDetail
from tianjian.api.review.dossier import Dossier
from tianjian.api.review.settling import read_typed
from tianjian.api.review.standing import OPEN
from tianjian.api.review.steps import conclude, stated, take
from tianjian.errors import Unreadable
from tianjian.standards import cells
from tianjian.sync import log
from tianjian.sync.ops import Origin, new_op
from tianjian.text import same, t


def overwrite(
    conn: Connection,
    dossier: Dossier,
    values: Mapping[str, str | None],
    origin: Origin,
    reason: str,
    seen: int | None = None,
) -> list[str]:
    """Writes the values that differ, and returns their paths.

    An op beyond the log position `seen` is not replaced, so it comes into conflict instead of being lost.
    """
    ops = []
    for path, value in values.items():
        live = dossier.merged.live.get(path, ())
        if ({op.value for op in live} or {None}) != {value}:
            replaced = tuple(op.id for op in live if seen is None or op.position <= seen)
            ops.append(new_op(path, value, replaced, reason))
    log.append(conn, dossier.id, ops, origin)
    return [op.path for op in ops]


def correct(
    conn: Connection,
    trial_id: str,
    who: Principal,
    typed: Mapping[str, str | None],
    reason: str,
    seen: int | None = None,
) -> None:
    """All or none. A blank clears its cell."""
    dossier, reason = take(conn, trial_id, *OPEN), stated(reason)
    values = {}
    for path, text in typed.items():
        cell = cells.locate(dossier.layout, path)
        if not (cell and cell.field.clerical):
            name = cells.describe(cell) if cell else same(repr(path))
            raise Unreadable(
                "not_clerical",
                t(
                    f"{name['zh']}不是名称或委托信息，不能在审核台更正。请退回给试验员。",
                    f"{name['en']} is neither a name nor part of the commission. Return it to the testers.",
                ),
            )
        values[path] = read_typed(dossier, path, text) if text and text.strip() else None
    if paths := overwrite(conn, dossier, values, Origin(who.name, who.device, CLERICAL), reason, seen):
        conclude(conn, dossier.id, who.name, "corrected", AuditDetail(reason=reason, paths=paths))
