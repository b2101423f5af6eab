"""A retest (复检): a new trial that begins with an issued one's set-up, and leaves its report valid."""

from collections.abc import Collection
from uuid import uuid4

from sqlalchemy import Connection

from tianjian.api.accounts.auth import Principal
from tianjian.api.reports.subject import RETESTED
from tianjian.api.review.audit import AuditDetail
from tianjian.api.review.dossier import Dossier
from tianjian.api.review.steps import conclude, stated, take
from tianjian.errors import Unreadable
from tianjian.standards import cells
from tianjian.standards.cells import Cell
from tianjian.standards.layout import INSPECTION
from tianjian.sync import log, trials
from tianjian.sync.ops import Origin, new_op
from tianjian.text import same, t

#: Of the commission, only how to reach the client holds for another test. An Ac was agreed for other items.
_KEPT = {
    "commission": ("address", "contact"),
    "terms": ("findings", "source"),
    "items": (),
    "subcontract": (),
}
_SAMPLE = ("serial", "made_on", "sample_no")


def failed_items(dossier: Dossier) -> list[str]:
    found = dossier.evaluation
    items = () if found["basis"] == "results" else (*found["items"], *found["unclassified"])
    return list(dict.fromkeys(item["id"] for item in items if item["status"] == "fail"))


def _carried(cell: Cell, *, same_machines: bool) -> bool:
    if cell.table.id == "sampling" or cell.path == "setup/drawn":
        return same_machines
    if cell.table.id == "identity":
        return same_machines and cell.field.key in _SAMPLE
    return cell.scope == "setup" and cell.field.key in _KEPT.get(cell.table.id, (cell.field.key,))


def _set_up(first: Dossier, items: Collection[str], *, same_machines: bool) -> dict[str, str]:
    if not items:
        raise Unreadable(
            "no_items",
            t("该试验没有不合格项目。请选择要复检的项目。", "No item failed. Choose the items to retest."),
        )
    chosen = {f"setup/item/{id}": id for id in items}
    for path, id in chosen.items():
        if cells.locate(first.layout, path) is None:
            raise Unreadable(
                "unknown_item", t(f"该标准没有项目 {id!r}。", f"The standard has no item {id!r}.")
            )
    kept = {
        path: value
        for path, value in first.readings.items()
        if (cell := cells.locate(first.layout, path)) and _carried(cell, same_machines=same_machines)
    }
    # A value that a tester has said is right is not doubted again.
    sure = {path: first.readings[path] for each in kept if (path := each + cells.SURE) in first.readings}
    own = {INSPECTION: "retest", "setup/retest_of": first.standing.report or ""}
    return kept | sure | own | dict.fromkeys(chosen, "yes")


def begin(
    conn: Connection,
    trial_id: str,
    who: Principal,
    reason: str,
    items: Collection[str] | None = None,
    *,
    same_machines: bool = True,
) -> str:
    """Returns the retest's id. The first trial's testers get it at their next sync."""
    first, reason = take(conn, trial_id, "approved"), stated(reason)
    readings = _set_up(first, failed_items(first) if items is None else items, same_machines=same_machines)
    id = trials.ensure(conn, str(uuid4()), first.standard, who.name).id
    ops = [new_op(path, value, (), reason) for path, value in readings.items()]
    log.append(conn, id, ops, Origin(who.name, who.device, RETESTED))
    for person in trials.members(conn, first.id):
        trials.add_member(conn, id, person)
    report = same(readings["setup/retest_of"])
    conclude(conn, id, who.name, "retest_of", AuditDetail(subject=first.id, about=report, reason=reason))
    conclude(conn, first.id, who.name, "retest_begun", AuditDetail(subject=id, reason=reason))
    return id
