"""The steps that people take with a trial. Each is one transaction, with its entry in the audit trail."""

from pathlib import Path
from typing import Annotated

from fastapi import APIRouter, Depends
from pydantic import BaseModel, Field

from tianjian.api.accounts.auth import Lead, Tester
from tianjian.api.context import BaseUrl, CopiesReports, TheSettings, TheStore
from tianjian.api.refusals import refusals
from tianjian.api.review import deviations, handover, merging, settling, signoff
from tianjian.api.review.board import Board, board
from tianjian.sync import limits

router = APIRouter(prefix="/api/v1/trials/{trial_id}", responses=refusals(404, 409))

Reason = Annotated[str, Field(max_length=limits.REASON_LENGTH, examples=["Checked against the paper slip"])]
Name = Annotated[str, Field(max_length=200)]


async def _data(settings: TheSettings) -> Path:
    return settings.data


DataFolder = Annotated[Path | None, Depends(_data)]


class Reasoned(BaseModel):
    reason: Reason


class Seen(BaseModel):
    version: Name = Field(description="From the trial page that the lead is looking at")


class Approval(Seen):
    mark: bool = Field(default=True, description="False leaves the accreditation mark off this report")


class HeldNote(Seen, Reasoned):
    pass


class Assignment(BaseModel):
    name: Name = Field(description="A login name", examples=["tester1"])


class Return(BaseModel):
    comments: list[handover.NewComment] = Field(min_length=1, max_length=200)


class Settlements(Reasoned):
    cells: list[settling.Settlement] = Field(min_length=1, max_length=limits.OPS_PER_REQUEST)


class Acceptance(Reasoned):
    problem: Name | Annotated[list[Name], Field(min_length=1, max_length=1000)] = Field(
        description="The id of an acceptable problem in the evaluation, or several"
    )


class Absorption(Reasoned):
    absorb: Name = Field(description="The id of the trial that is to be closed")


@router.post("/submit")
def submit(trial_id: str, who: Tester, store: TheStore) -> Board:
    """Hands the trial to the leads. Sync first. A repeat does no harm."""
    with store.write() as conn:
        return board(conn, handover.submit(conn, trial_id, who.name).standing)


@router.post("/members", status_code=204)
def assign(trial_id: str, body: Assignment, who: Lead, store: TheStore) -> None:
    """Assigns a tester, whose devices carry the trial from their next sync."""
    with store.write() as conn:
        handover.assign(conn, trial_id, who.name, body.name)


@router.post("/return", status_code=204)
def send_back(trial_id: str, body: Return, who: Lead, store: TheStore) -> None:
    """Returns the trial to its testers, whose phones show the comments."""
    with store.write() as conn:
        handover.send_back(conn, trial_id, who.name, body.comments)


@router.post("/cancel", status_code=204)
def cancel(trial_id: str, body: Reasoned, who: Lead, store: TheStore) -> None:
    """Closes a trial that will get no report. Its readings are kept."""
    with store.write() as conn:
        handover.cancel(conn, trial_id, who.name, body.reason)


@router.post("/restore", status_code=204)
def restore(trial_id: str, body: Reasoned, who: Lead, store: TheStore) -> None:
    """Reopens a cancelled trial, with its held ops."""
    with store.write() as conn:
        handover.restore(conn, trial_id, who.name, body.reason)


@router.post("/settle", status_code=204)
def settle(trial_id: str, body: Settlements, who: Lead, store: TheStore) -> None:
    """Settles conflicts, all or none."""
    with store.write() as conn:
        settling.settle(conn, trial_id, who, body.cells, body.reason)


@router.post("/deviations", status_code=204)
def accept_deviation(trial_id: str, body: Acceptance, who: Lead, store: TheStore) -> None:
    """Accepts a deviation, a waiver or an unfinished inspection, or confirms doubted readings."""
    ids = [body.problem] if isinstance(body.problem, str) else body.problem
    with store.write() as conn:
        deviations.accept_all(conn, trial_id, who.name, ids, body.reason)


@router.delete("/deviations/{problem_id}", status_code=204)
def withdraw_deviation(trial_id: str, problem_id: str, who: Lead, store: TheStore) -> None:
    """Takes an acceptance back, so that the problem counts again."""
    with store.write() as conn:
        deviations.withdraw(conn, trial_id, who.name, problem_id)


@router.post("/merge", status_code=204)
def merge_trials(trial_id: str, body: Absorption, who: Lead, store: TheStore) -> None:
    """Takes another trial's ops into this one, with their authors. It cannot be undone."""
    with store.write() as conn:
        merging.absorb(conn, trial_id, body.absorb, who.name, body.reason)


@router.post("/review", status_code=204)
def review(trial_id: str, body: Seen, who: Lead, store: TheStore) -> None:
    """Vouches for the trial as the page with this version showed it."""
    with store.write() as conn:
        signoff.review(conn, trial_id, who.name, body.version)


@router.post("/approve", status_code=204, dependencies=[CopiesReports])
def approve(
    trial_id: str, body: Approval, who: Lead, store: TheStore, base_url: BaseUrl, data: DataFolder = None
) -> None:
    """Freezes the trial and issues its report, or its amendment."""
    mark = not isinstance(body, Approval) or body.mark  # A caller in Python may hand in a plain `Seen`.
    with store.write() as conn:
        signoff.approve(conn, trial_id, who.name, body.version, base_url, mark=mark, data=data)


@router.post("/withdraw", status_code=204, dependencies=[CopiesReports])
def withdraw_report(trial_id: str, body: Reasoned, who: Lead, store: TheStore) -> None:
    """Withdraws the trial's current report, for good. An amendment can issue a new one."""
    with store.write() as conn:
        signoff.withdraw_report(conn, trial_id, who.name, body.reason)


@router.post("/open-amendment", status_code=204)
def open_amendment(trial_id: str, body: Reasoned, who: Lead, store: TheStore) -> None:
    """Reopens an approved trial with its held ops. It must be reviewed and approved again."""
    with store.write() as conn:
        signoff.open_amendment(conn, trial_id, who.name, body.reason)


@router.post("/drop-amendment", status_code=204)
def drop_amendment(trial_id: str, body: Reasoned, who: Lead, store: TheStore) -> None:
    """Goes back to the trial as it was approved. Later ops are held again."""
    with store.write() as conn:
        signoff.drop_amendment(conn, trial_id, who.name, body.reason)


@router.post("/note-held", status_code=204)
def note_held(trial_id: str, body: HeldNote, who: Lead, store: TheStore) -> None:
    """Records that the held ops are to be left out."""
    with store.write() as conn:
        signoff.note_held(conn, trial_id, who.name, body.version, body.reason)
