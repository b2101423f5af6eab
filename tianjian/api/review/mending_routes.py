"""The steps in which a lead writes into a trial, or begins one, without taking a reading."""

from typing import Annotated

from fastapi import APIRouter
from pydantic import BaseModel, Field

from tianjian.api.accounts.auth import Lead
from tianjian.api.context import TheStore
from tianjian.api.refusals import refusals
from tianjian.api.review import corrections, retests, waiving
from tianjian.api.review.step_routes import Name, Reasoned
from tianjian.standards.evaluation import Mark
from tianjian.sync import limits

router = APIRouter(prefix="/api/v1/trials/{trial_id}", responses=refusals(404, 409))

Value = Annotated[str, Field(max_length=limits.VALUE_LENGTH)]


class Corrections(Reasoned):
    readings: dict[Name, Value | None] = Field(
        min_length=1,
        max_length=limits.OPS_PER_REQUEST,
        description="By path. Null or a blank clears the cell.",
        examples=[{"setup/client": "示例委托单位"}],
    )
    seen: int | None = Field(
        default=None,
        description="The last log position that the lead saw. A later one is not replaced, but disputed.",
    )


class Waivers(Reasoned):
    requirements: list[waiving.Waived] = Field(min_length=1, max_length=300)
    mark: Mark | None = Field(description="Null takes the marks off")


class Retest(Reasoned):
    items: list[Name] | None = Field(default=None, max_length=300, description="Left out: those that failed")
    same_machines: bool = Field(default=True, description="Whether to copy the sampling and the serials")


class Begun(BaseModel):
    id: str


@router.post("/correct", status_code=204)
def correct(trial_id: str, body: Corrections, who: Lead, store: TheStore) -> None:
    """Corrects names and the commission: the fields that the layout calls clerical."""
    with store.write() as conn:
        corrections.correct(conn, trial_id, who, body.readings, body.reason, body.seen)


@router.post("/waive", status_code=204)
def waive(trial_id: str, body: Waivers, who: Lead, store: TheStore) -> None:
    """Marks requirements not applicable or not tested, and accepts the marks."""
    with store.write() as conn:
        waiving.waive(conn, trial_id, who, body.requirements, body.mark, body.reason)


@router.post("/retest", status_code=201)
def retest(trial_id: str, body: Retest, who: Lead, store: TheStore) -> Begun:
    """Begins a retest of an approved trial, as a new trial. The first report stays valid."""
    with store.write() as conn:
        return Begun(
            id=retests.begin(conn, trial_id, who, body.reason, body.items, same_machines=body.same_machines)
        )
