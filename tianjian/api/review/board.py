"""What phones are told about a trial's review."""

from pydantic import BaseModel, Field
from sqlalchemy import Connection

from tianjian.api.accounts.users import display_names
from tianjian.api.review.audit import Comment
from tianjian.api.review.standing import Standing, State
from tianjian.sync import trials


class Board(BaseModel):
    """Phones keep the board that they last saw: add to it, and never change what a member means."""

    state: State
    comments: list[Comment] = Field(description="Those of the last return, until the trial is reviewed")
    returned_by: str | None = Field(description="A display name")
    returned_at: str | None
    report: str | None = Field(description="The number of the current report")
    merged_into: str | None = Field(description="The trial in which recording goes on")
    accepted: dict[str, str] = Field(
        default={}, description="The reason for each accepted problem, by its id"
    )


def board(conn: Connection, stands: Standing) -> Board:
    returned = stands.returned
    return Board(
        # To a phone it is a closed trial with no report, for which the oldest have this word.
        state="cancelled" if stands.state == "withdrawn" else stands.state,
        comments=returned.detail.comments if returned else [],
        returned_by=display_names(conn, [returned.actor])[returned.actor] if returned else None,
        returned_at=returned.at if returned else None,
        report=None if stands.withdrawn else stands.report,
        merged_into=stands.merged_into,
        accepted=stands.reasons,
    )


def publish(conn: Connection, trial_id: str, stands: Standing) -> None:
    trials.publish(conn, trial_id, open=stands.open, board=board(conn, stands).model_dump())
