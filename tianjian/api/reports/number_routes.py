"""The numbers that reports take: a preview, and a lead's statement after a restore."""

from typing import Annotated

from fastapi import APIRouter, Query
from pydantic import BaseModel, Field
from sqlalchemy import Connection, select
from sqlmodel import col

from tianjian.api.accounts.auth import Lead
from tianjian.api.context import TheSettings, TheStore
from tianjian.api.lab.profile import Profile, amended, profile
from tianjian.api.reports.numbering import next_number, state_last
from tianjian.api.reports.tables import ReportRow
from tianjian.api.store import last_numbers
from tianjian.api.store.report_copies import copy_out

router = APIRouter()

_Words = Annotated[str | None, Query(max_length=200)]


class Numbers(BaseModel):
    next: str = Field(description="What a report approved now would get", examples=["TJ-2026-0013"])
    highest: str | None = Field(description="The highest number in the store")
    year: int = Field(description="In the lab's time zone", examples=[2026])
    in_doubt_since: str | None = Field(
        description="The restore after which a lead must state the last number"
    )


class LastNumber(BaseModel):
    year: int = Field(ge=2000, le=9999, examples=[2026])
    serial: int = Field(ge=0, lt=10**9, description="0 if none was used in that year", examples=[12])


def _numbers(conn: Connection, lab: Profile) -> Numbers:
    issued = select(col(ReportRow.number)).order_by(col(ReportRow.year).desc(), col(ReportRow.serial).desc())
    return Numbers(
        next=next_number(conn, lab, lab.today()).text,
        highest=conn.scalar(issued.limit(1)),
        year=lab.today().year,
        in_doubt_since=last_numbers.doubted(conn),
    )


@router.get("/api/v1/lab/numbers")
def preview_numbers(
    _: Lead,
    store: TheStore,
    report_pattern: _Words = None,
    report_prefix: _Words = None,
    first_serial: Annotated[int | None, Query(ge=1, lt=10**9)] = None,
) -> Numbers:
    """The next number, by the lab's settings or with these in their place. Nothing is changed."""
    tried = {"report_pattern": report_pattern, "report_prefix": report_prefix, "first_serial": first_serial}
    changed = Profile.model_validate({key: value for key, value in tried.items() if value is not None})
    with store.read() as conn:
        return _numbers(conn, amended(conn, profile(conn), changed))


@router.post("/api/v1/lab/numbers/last")
def state_last_number(who: Lead, store: TheStore, settings: TheSettings, last: LastNumber) -> Numbers:
    """Says which serial was the last used in a year. After a restore, approval may wait for this."""
    with store.write() as conn:
        state_last(conn, last.year, last.serial, who.name)
        numbers = _numbers(conn, profile(conn))
    copy_out(store, settings)
    return numbers
