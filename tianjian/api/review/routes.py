"""Reading trials at the desk. The steps that change them are in step_routes.py and mending_routes.py."""

from contextlib import suppress
from typing import Annotated

from fastapi import APIRouter, Query, Response
from pydantic_core import to_json

from tianjian.api.accounts.auth import Lead, Tester
from tianjian.api.context import TheStore
from tianjian.api.refusals import refusals
from tianjian.api.review import dossier, inbox, mending_routes, merging, step_routes, steps, summaries
from tianjian.api.review.page import TrialPage, trial_page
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


@router.get("/api/v1/trials/{trial_id}/desk", response_model=TrialPage, responses=refusals(404))
def desk(trial_id: str, who: Lead, store: TheStore, data: step_routes.DataFolder = None) -> Response:
    """The evaluation, every op, the audit trail and the reports, all as of one moment."""
    steps.catch_up(store, trial_id)
    with store.read() as conn:
        return Response(to_json(trial_page(conn, trial_id, who.name, data)), media_type="application/json")


@router.get("/api/v1/trials/{trial_id}/merge/{absorbed_id}", responses=refusals(404, 409))
def preview_merge(trial_id: str, absorbed_id: str, _who: Lead, store: TheStore) -> merging.MergePreview:
    """What merging would do. Nothing is written."""
    with store.read() as conn:
        return merging.preview(conn, trial_id, absorbed_id)


router.include_router(step_routes.router)
router.include_router(mending_routes.router)
