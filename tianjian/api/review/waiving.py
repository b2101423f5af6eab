"""A lead marks requirements not applicable or not tested and accepts the marks, in one step."""

from collections.abc import Sequence

from pydantic import BaseModel, Field
from sqlalchemy import Connection

from tianjian.api.accounts.auth import Principal
from tianjian.api.reports.subject import WAIVED
from tianjian.api.review import audit
from tianjian.api.review.audit import AuditDetail
from tianjian.api.review.corrections import overwrite
from tianjian.api.review.deviations import record_acceptance, record_withdrawal
from tianjian.api.review.dossier import Dossier, load
from tianjian.api.review.standing import OPEN
from tianjian.api.review.steps import announce, stated, take
from tianjian.errors import Unreadable, WrongState
from tianjian.standards import cells
from tianjian.standards.evaluation import Evaluation, Mark
from tianjian.sync.ops import Origin
from tianjian.text import Text, join, t

_PARTS = ("what", "mark", "reason")


class Waived(BaseModel):
    what: str = Field(max_length=100, description="A finding's key, or an item's id", examples=["B4"])
    machine: str | None = Field(max_length=60, description="Null for a reliability item", examples=["m1"])

    @property
    def row(self) -> str:
        return f"{self.machine or 'life'}/waiver/{self.what}"


def _name(dossier: Dossier, waived: Waived) -> Text:
    cell = cells.locate(dossier.layout, f"{waived.row}/what")
    if cell and cell.scope in cells.scopes(cell.table.scope, dossier.readings):
        for choice in cell.field.choices:
            if choice.key == waived.what:
                return join((cells.scope_name(cell.scope), choice.label), " · ", " · ")
    raise Unreadable(
        "unknown_item",
        t(
            f"该试验没有项目或要求 {waived.what!r}（样机 {waived.machine!r}）。",
            f"The trial has no item or requirement {waived.what!r} on the machine {waived.machine!r}.",
        ),
    )


def _rows(dossier: Dossier, waived: Waived) -> list[str]:
    """Where it is marked now. A row that came in a sheet may have any id."""
    start = waived.row.removesuffix(waived.what)
    return [
        path.removesuffix("/what")
        for path, live in dossier.merged.live.items()
        if path.startswith(start) and path.endswith("/what") and any(op.value == waived.what for op in live)
    ]


def _failures(evaluation: Evaluation, waived: Waived) -> int:
    return sum(
        finding["status"] == "fail" and waived.what in (item["id"], finding["key"])
        for item in (*evaluation["items"], *evaluation["unclassified"])
        if item["machine"] == waived.machine
        for finding in item["trace"]
    )


def waive(
    conn: Connection, trial_id: str, who: Principal, chosen: Sequence[Waived], mark: Mark | None, reason: str
) -> None:
    """All or none. With no `mark`, it takes off the marks that are there, whoever made them."""
    before, reason = take(conn, trial_id, *OPEN), stated(reason)
    names = {each.row: _name(before, each) for each in chosen}
    values: dict[str, str | None] = {}
    for each in chosen:
        values |= {f"{row}/{part}": None for row in _rows(before, each) for part in _PARTS}
        if mark:
            values |= {f"{each.row}/what": each.what, f"{each.row}/mark": mark, f"{each.row}/reason": reason}
    paths = overwrite(conn, before, values, Origin(who.name, who.device, WAIVED), reason)
    for waiver in before.evaluation["waivers"]:
        if waiver["accepted"] and not set(paths).isdisjoint(waiver["problem"]["paths"]):
            record_withdrawal(conn, before, who.name, waiver["problem"]["id"])
    if paths:
        detail = AuditDetail(about=join(names.values()), reason=reason, paths=paths)
        audit.record(conn, before.id, who.name, "waived" if mark else "waiver_removed", detail)
    after = load(conn, before.id).evaluation
    for each in {each.row: each for each in chosen if mark}.values():
        own = [waiver for waiver in after["waivers"] if f"{each.row}/mark" in waiver["problem"]["paths"]]
        # A device that every machine must have fails for not being fitted, and leaves nothing to accept.
        if not own and _failures(after, each) <= _failures(before.evaluation, each):
            raise WrongState(
                "not_waivable",
                t(
                    f"{names[each.row]['zh']}：已有结果，或本来就不检验，不能这样标记。",
                    f"{names[each.row]['en']} has its result, or is not asked for, so it cannot be marked.",
                ),
            )
        for waiver in own:
            if not waiver["accepted"]:
                record_acceptance(conn, before.id, who.name, waiver["problem"], reason)
    announce(conn, before.id)
