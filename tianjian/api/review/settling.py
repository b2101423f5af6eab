"""Settling conflicts, with ordinary ops that replace exactly the ops that the lead saw."""

from pydantic import BaseModel, Field
from sqlalchemy import Connection

from tianjian.api.accounts.auth import Principal
from tianjian.api.review.audit import AuditDetail
from tianjian.api.review.dossier import SETTLED, TYPED, Dossier
from tianjian.api.review.standing import OPEN
from tianjian.api.review.steps import conclude, stated, take
from tianjian.errors import Unreadable, WrongState
from tianjian.standards import cells, values
from tianjian.sync import limits, log
from tianjian.sync.merge import meaning
from tianjian.sync.ops import LoggedOp, Origin, new_op
from tianjian.text import same, t


class Settlement(BaseModel):
    path: str = Field(max_length=limits.PATH_LENGTH, examples=["setup/model"])
    value: str | None = Field(
        max_length=limits.VALUE_LENGTH,
        description="One of the values in conflict, null to clear the cell, or a value of the lead's own",
    )
    replaces: list[str] = Field(max_length=limits.REPLACES, description="The ops that the lead saw there")


def settle(conn: Connection, trial_id: str, who: Principal, chosen: list[Settlement], reason: str) -> None:
    """An op that came since the lead looked is not replaced, so it stays in conflict with the choice."""
    dossier, reason = take(conn, trial_id, *OPEN), stated(reason)
    logged = {op.id: op for op in dossier.ops}
    ops, origins = [], []
    for choice in {each.path: each for each in chosen}.values():
        seen = _seen(dossier, logged, choice)
        recorded = {meaning(op.value): op.value for op in seen} | {None: None}
        value = choice.value
        if value is not None and value not in (op.value for op in seen):
            value = read_typed(dossier, choice.path, value)
            value = recorded.get(meaning(value), value)
        ops.append(new_op(choice.path, value, tuple(op.id for op in seen), reason))
        origins.append(Origin(who.name, who.device, SETTLED if meaning(value) in recorded else TYPED))
    log.append(conn, dossier.id, ops, origins)
    conclude(conn, dossier.id, who.name, "settled", AuditDetail(reason=reason, paths=[op.path for op in ops]))


def _seen(dossier: Dossier, logged: dict[str, LoggedOp], choice: Settlement) -> list[LoggedOp]:
    ids, path = dict.fromkeys(choice.replaces), choice.path
    seen = [logged[id] for id in ids if id in logged and logged[id].path == path]
    if len(seen) < len(ids) or len({meaning(op.value) for op in seen}) < 2:
        raise Unreadable(
            "not_a_conflict",
            t(
                f"{path!r}：replaces 应列出该位置上互相冲突的记录。",
                f"{path!r}: replaces must name the ops that are in conflict there.",
            ),
        )
    if path not in dossier.conflicts:
        raise WrongState(
            "settled_already",
            t(
                f"{path} 的冲突已由他人解决，请刷新后再看。",
                f"Someone has settled {path} already. Load the trial again.",
            ),
        )
    return seen


def read_typed(dossier: Dossier, path: str, text: str) -> str:
    """The value to store for what a lead typed. A refusal names the cell."""
    cell = cells.locate(dossier.layout, path)
    place = cells.describe(cell) if cell else same(path)
    try:
        value = values.read(cell.field, text) if cell else text.strip()
        cause = values.impossible(cell.field, value) if cell else None
    except Unreadable as refusal:
        value, cause = "", refusal.text
    if cause is None and value:
        return value
    cause = cause or t("没有填写数值", "no value was given")
    raise Unreadable("bad_value", t(f"{place['zh']}：{cause['zh']}", f"{place['en']}: {cause['en']}"))
