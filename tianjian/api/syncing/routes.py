import threading
from contextlib import nullcontext
from typing import Annotated

from fastapi import APIRouter, Query, Response
from pydantic_core import to_json

from tianjian.api.accounts.auth import Tester
from tianjian.api.bodies import body_up_to
from tianjian.api.context import TheStore
from tianjian.api.refusals import refusals
from tianjian.api.syncing import joining
from tianjian.api.syncing.exchange import exchange
from tianjian.api.syncing.messages import SyncReply, read_request, request_schema
from tianjian.api.syncing.overview import layouts
from tianjian.errors import NotFound, Unreadable, WrongState
from tianjian.standards import standard_ids
from tianjian.standards.layout import Layout
from tianjian.sync import limits, photos, trials
from tianjian.text import t

router = APIRouter(tags=["sync"])

#: Large pushes wait here. More at once would finish no sooner, since they share one interpreter, and
#: everybody else would queue behind them all for it and for the store.
_LARGE_PUSHES = threading.Semaphore(2)
_LARGE_BYTES = 20_000

_OP = {"id": "5b0c1f0e-8d0a-4a53-9d3b-0c6f3f1f7a10", "path": "setup/model", "value": "SYN-100"}
_TRIAL = {"id": "0e6f6a52-3c1d-4f0b-8a57-2f9d1c4b7e21", "standard": standard_ids()[0], "cursor": None}
_EXAMPLE = {"trials": [_TRIAL | {"ops": [_OP | {"replaces": [], "at": "2026-05-01T08:30:00+08:00"}]}]}
_SYNC_BODY = {"application/json": {"schema": request_schema(), "example": _EXAMPLE}}
_IMAGE = {
    f"image/{kind}": {"schema": {"type": "string", "format": "binary"}} for kind in ("jpeg", "png", "webp")
}


@router.post(
    "/api/v1/sync",
    response_model=SyncReply,
    responses=refusals(413, 422),
    openapi_extra={"requestBody": {"required": True, "content": _SYNC_BODY}},
)
def sync(caller: Tester, body: Annotated[bytes, body_up_to(limits.BODY_BYTES)], store: TheStore) -> Response:
    """Stores the ops sent, and answers with those after each cursor. The body may be gzipped."""
    with _LARGE_PUSHES if len(body) > _LARGE_BYTES else nullcontext():
        return Response(to_json(exchange(store, caller, read_request(body))), media_type="application/json")


@router.get("/api/v1/layouts")
def list_layouts(_caller: Tester) -> list[Layout]:
    """The forms of every standard."""
    return layouts()


@router.get("/api/v1/open-trials")
def open_trials(
    caller: Tester, store: TheStore, search: Annotated[str, Query(max_length=200)] = ""
) -> list[joining.OpenTrial]:
    """Up to 50 trials that a tester may join, the most recently changed first."""
    with store.read() as conn:
        return joining.open_trials(conn, caller.name, search)


@router.post("/api/v1/trials/{trial_id}/join", responses=refusals(404, 409))
def join(trial_id: str, caller: Tester, store: TheStore) -> joining.OpenTrial:
    """From now on the caller's devices carry the trial."""
    with store.write() as conn:
        trial = trials.lock(conn, trial_id)
        if not trial.open:
            raise WrongState(
                "trial_closed", t("该试验已结束，不能再加入。", "The trial is closed to new members.")
            )
        trials.add_member(conn, trial.id, caller.name)
        return joining.describe(conn, trial, caller.name)


@router.put(
    "/api/v1/trials/{trial_id}/photos/{sha256}",
    status_code=201,
    responses=refusals(404, 413, 422),
    openapi_extra={"requestBody": {"required": True, "content": _IMAGE}},
)
def put_photo(
    trial_id: str,
    sha256: str,
    _caller: Tester,
    body: Annotated[bytes, body_up_to(limits.PHOTO_BYTES)],
    store: TheStore,
) -> dict[str, str]:
    """Stores a JPEG, PNG or WebP under its SHA-256, and answers with that. A repeat does no harm."""
    photo = photos.check(body)
    if photo.sha256 != sha256:
        raise Unreadable(
            "wrong_digest",
            t("照片内容与地址中的 SHA-256 不符。", "The photo does not have the SHA-256 in its address."),
        )
    with store.write() as conn:
        photos.put(conn, trial_id, photo)
    return {"sha256": photo.sha256}


@router.get(
    "/api/v1/trials/{trial_id}/photos/{sha256}",
    response_class=Response,
    responses={200: {"content": _IMAGE}, **refusals(404)},
)
def get_photo(trial_id: str, sha256: str, _caller: Tester, store: TheStore) -> Response:
    """A photo that has arrived for this trial. Another trial's is not found here."""
    with store.read() as conn:
        photo = photos.get(conn, sha256, trials.get(conn, trial_id).id)
    if photo is None:
        raise NotFound("no_photo", t("这张照片还没有传到服务器。", "This photo has not reached the server."))
    return Response(photo.data, media_type=photo.media_type)
