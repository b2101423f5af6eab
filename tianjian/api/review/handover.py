"""A trial's way between the field and the desk: assigned, submitted, returned, or given up."""

from pydantic import BaseModel, Field
from sqlalchemy import Connection

from tianjian.api.accounts.users import get_user
from tianjian.api.reports.archive import reports_of
from tianjian.api.review import audit
from tianjian.api.review.audit import AuditDetail, Comment
from tianjian.api.review.dossier import Dossier
from tianjian.api.review.standing import OPEN
from tianjian.api.review.steps import conclude, stated, take
from tianjian.errors import Unreadable, WrongState
from tianjian.standards import cells
from tianjian.sync import limits, trials
from tianjian.text import join, same, t


class NewComment(BaseModel):
    """Names a cell, an item, or neither for the whole trial."""

    text: str = Field(max_length=limits.REASON_LENGTH, examples=["Measure this point again"])
    path: str | None = Field(default=None, max_length=limits.PATH_LENGTH)
    item: str | None = Field(default=None, max_length=60)
    machine: str | None = Field(default=None, max_length=60)


def assign(conn: Connection, trial_id: str, actor: str, name: str) -> None:
    dossier, user = take(conn, trial_id, *OPEN), get_user(conn, name)
    if user.disabled:
        raise WrongState(
            "user_disabled", t(f"账号 {user.name} 已停用。", f"The account {user.name} is disabled.")
        )
    if user.name not in trials.members(conn, dossier.id):
        trials.add_member(conn, dossier.id, user.name)
        audit.record(conn, dossier.id, actor, "assigned", AuditDetail(subject=user.name))


def submit(conn: Connection, trial_id: str, actor: str) -> Dossier:
    """A repeat changes nothing, so a phone may send it again when the answer is lost."""
    dossier = take(conn, trial_id, *OPEN)
    if dossier.state in ("recording", "returned"):
        return conclude(conn, dossier.id, actor, "submitted")
    return dossier


def send_back(conn: Connection, trial_id: str, actor: str, comments: list[NewComment]) -> None:
    dossier = take(conn, trial_id, "submitted", "reviewed")
    placed = [_placed(dossier, comment) for comment in comments]
    conclude(conn, dossier.id, actor, "returned", AuditDetail(comments=placed))


def cancel(conn: Connection, trial_id: str, actor: str, reason: str) -> None:
    """Nothing is deleted, and ops that come later are held."""
    dossier = take(conn, trial_id, *OPEN)
    if reports_of(conn, dossier.id):
        raise WrongState(
            "has_report", t("已出具报告的试验不能作废。", "A trial that has a report cannot be cancelled.")
        )
    conclude(conn, dossier.id, actor, "cancelled", AuditDetail(reason=stated(reason)))


def restore(conn: Connection, trial_id: str, actor: str, reason: str) -> None:
    dossier = take(conn, trial_id, "cancelled")
    conclude(conn, dossier.id, actor, "restored", AuditDetail(reason=stated(reason)))


def _placed(dossier: Dossier, comment: NewComment) -> Comment:
    """Phones hold no evaluation, so the comment itself says what it is about and where to go."""
    text, path = stated(comment.text), comment.path
    if path is not None:
        if cell := cells.locate(dossier.layout, path):
            return Comment(text=text, about=cells.describe(cell), path=path)
        if path in dossier.merged.live:
            return Comment(text=text, about=same(path), path=path)
        raise Unreadable("unknown_path", t(f"该试验没有位置 {path!r}。", f"The trial has no cell {path!r}."))
    if comment.item is None:
        return Comment(text=text)
    for item in (*dossier.evaluation["items"], *dossier.evaluation["unclassified"]):
        if (item["id"], item["machine"]) == (comment.item, comment.machine):
            paths = [path for reason in item["reasons"] for path in reason["paths"]]
            read = [path for finding in item["trace"] for path in finding["readings"]]
            paths += sorted(read, key=lambda path: not path.startswith(f"{item['machine'] or 'life'}/"))
            where = [cells.scope_name(item["machine"])] if item["machine"] else []
            return Comment(
                text=text,
                about=join([*where, item["name"]], " · ", " · "),
                path=next(iter(paths), None),
                item=item["id"],
                machine=item["machine"],
            )
    raise Unreadable(
        "unknown_item",
        t(
            f"该试验没有项目 {comment.item!r}（样机 {comment.machine!r}）。",
            f"The trial has no item {comment.item!r} on the machine {comment.machine!r}.",
        ),
    )
