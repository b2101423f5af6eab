"""Reading trials at the desk. The steps that change them are in step_routes.py."""

from contextlib import suppress
from typing import Annotated

from fastapi import APIRouter, Query, Response
from pydantic_core import to_json

from tianjian.api.accounts.auth import Lead, Tester
from tianjian.api.context import TheStore
from tianjian.api.refusals import refusals
from tianjian.api.review import dossier, handover, inbox, steps, summaries
from tianjian.api.review.board import Board, board
from tianjian.errors import Unavailable
from tianjian.standards.evaluation import Evaluation

router = APIRouter(tags=["review"])

_INBOX_BUDGET_S = 0.015


@router.get("/api/v1/trials")
def list_trials(
    _who: Lead,
    store: TheStore,
    wanted: inbox.TheFilter,
    offset: Annotated[int, Query(ge=0, le=10**9)] = 0,
    limit: Annotated[int, Query(ge=1, le=200)] = 50,
) -> inbox.Inbox:
    """The inbox, the most recently changed trial first."""
    with suppress(Unavailable):
        summaries.refresh(store, _INBOX_BUDGET_S)
    with store.read() as conn:
        return inbox.page(conn, wanted, offset, limit)


@router.get("/api/v1/trials/{trial_id}/evaluation", response_model=Evaluation, responses=refusals(404))
def evaluation(trial_id: str, _who: Tester, store: TheStore) -> Response:
    """The judgement of the merged readings. For an approved trial, the one that was frozen."""
    steps.catch_up(store, trial_id)
    with store.read() as conn:
        return Response(to_json(dossier.load(conn, trial_id).evaluation), media_type="application/json")


@router.post("/api/v1/trials/{trial_id}/submit", responses=refusals(404, 409))
def submit(trial_id: str, who: Tester, store: TheStore) -> Board:
    """Hands the trial to the leads. Sync first. A repeat does no harm."""
    with store.write() as conn:
        return board(conn, handover.submit(conn, trial_id, who.name).standing)
