"""Which of the methods that Tianjian assumes a lead has checked against the lab's own copy of a standard."""

from datetime import UTC, datetime

from pydantic import BaseModel, Field
from sqlalchemy import Connection, delete, insert, select
from sqlmodel import col

from tianjian.api.accounts.users import display_names
from tianjian.api.lab import changes
from tianjian.api.lab.profile import profile
from tianjian.api.lab.tables import MethodRow
from tianjian.errors import NotFound, WrongState
from tianjian.standards import assumptions
from tianjian.text import t


class Confirmation(BaseModel):
    wording: str = Field(description="The method as it was confirmed, in Chinese")
    by: str
    by_name: str
    at: str


def _followed(conn: Connection) -> dict[str, str]:
    chosen = profile(conn).alternatives
    return {
        x.id: (x.alternative if x.alternative and x.id in chosen else x.default)["zh"] for x in assumptions()
    }


def confirmed(conn: Connection) -> dict[str, Confirmation]:
    """By the assumption's id. A confirmation holds while the lab follows the words that were confirmed."""
    rows, followed = conn.execute(select(MethodRow)).mappings().all(), _followed(conn)
    names = display_names(conn, {row["by"] for row in rows})
    return {
        row["id"]: Confirmation(**row, by_name=names[row["by"]])
        for row in rows
        if followed.get(row["id"]) == row["wording"]
    }


def confirm(conn: Connection, id: str, wording: str | None, actor: str) -> None:
    """`wording` is what the lead read. None takes a confirmation back."""
    changes.lock(conn)
    entry = next((each for each in assumptions() if each.id == id), None)
    if entry is None:
        raise NotFound("no_method", t("没有这项方法。", "There is no such method."))
    if wording not in (None, _followed(conn)[id]):
        raise WrongState(
            "stale",
            t(
                "本机构采用的方法已经变了。请重新打开本页再确认。",
                "The lab now follows another method. Open the page again before you confirm it.",
            ),
        )
    before = confirmed(conn).get(id)
    if bool(before) != bool(wording):
        conn.execute(delete(MethodRow).where(col(MethodRow.id) == id))
        if wording:
            at = datetime.now(UTC).isoformat(timespec="seconds")
            conn.execute(insert(MethodRow).values(id=id, wording=wording, by=actor, at=at))
        was = {"confirmed": before and before.wording}
        changes.note(conn, actor, "method", was, {"confirmed": wording}, entry.title["zh"])
