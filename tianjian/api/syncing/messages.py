"""The sync request and its reply."""

import json
from typing import Any, NotRequired
from uuid import UUID

from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel, Field, SkipValidation, ValidationError
from typing_extensions import TypedDict

from tianjian.api.lab.instruments import Instrument
from tianjian.api.phone_engine.offer import EnginePart
from tianjian.errors import TooLarge, Unreadable
from tianjian.standards.layout import Layout
from tianjian.sync import limits
from tianjian.text import Text, t


class SentOp(BaseModel):
    """An op that breaks these rules is rejected alone."""

    id: UUID
    path: str = Field(min_length=1, max_length=limits.PATH_LENGTH)
    value: str | None = Field(max_length=limits.VALUE_LENGTH, description="Null clears the cell.")
    replaces: list[UUID] = Field([], max_length=limits.REPLACES)
    at: str = Field(description="The author's clock, in ISO 8601.")
    reason: str | None = Field(None, max_length=limits.REASON_LENGTH)
    seal: str | None = Field(None, description="Only with an op that came from the server or another phone.")
    author: str | None = Field(None, description="Read only beside a seal. Otherwise the token says who.")


class SentTrial(BaseModel):
    id: str = Field(description="A UUID. An unknown one creates the trial.")
    standard: str
    cursor: str | None = Field(None, description="From the last reply; null reads from the start.")
    ops: SkipValidation[list[SentOp]] = []


class Tags(BaseModel):
    """The tags of the last overview. Each part comes again only if its tag has changed."""

    open: str | None = None
    closed: str | None = None
    layouts: str | None = None
    instruments: str | None = None
    lab: str | None = Field(None, description="Sent only to a client that names it.")
    engine: str | None = Field(None, description="Sent only to a client that names it.")


class SyncRequest(BaseModel):
    trials: list[SentTrial]
    limit: int = Field(limits.OPS_PER_REPLY, ge=1, description="The most ops that the reply may hold.")
    overview: Tags | None = None


class PulledOp(TypedDict):
    id: str
    path: str
    value: str | None
    replaces: tuple[str, ...]
    at: str
    reason: str | None
    author: str
    seal: str
    #: The name on an op that `author` only relayed, with no proof.
    claimed: NotRequired[str]
    #: It takes the place of an earlier copy with this id, which may have said something else.
    supersedes: NotRequired[bool]


class Cause(TypedDict):
    code: str
    message: str
    text: Text


class RejectedOp(Cause):
    id: str


class TrialState(TypedDict):
    stamp: int
    open: bool
    board: Any
    #: The SHA-256 of each photo that has arrived.
    photos: list[str]
    #: Ops beyond the cursor.
    left: int


class TrialReply(TypedDict):
    """It has `state`, or else `error`: the whole entry was refused, and nothing of it was stored."""

    id: str
    cursor: str
    more: bool
    reset: bool
    accepted: list[str]
    rejected: list[RejectedOp]
    ops: list[PulledOp]
    state: NotRequired[TrialState]
    error: NotRequired[Cause]


class Heads(TypedDict):
    tag: str
    #: The standard and the stamp, by trial id.
    trials: dict[str, tuple[str, int]]


class Layouts(TypedDict):
    tag: str
    items: list[Layout]


class Instruments(TypedDict):
    tag: str
    items: list[Instrument]


class LabId(TypedDict):
    tag: str


class Overview(TypedDict, total=False):
    """The parts that have changed: the caller's open and closed trials, and what a device keeps offline."""

    open: Heads
    closed: Heads
    layouts: Layouts
    instruments: Instruments
    lab: LabId
    engine: EnginePart


class SyncReply(TypedDict):
    trials: list[TrialReply]
    #: The display names of the ops' authors.
    people: NotRequired[dict[str, str]]
    overview: NotRequired[Overview]


def read_request(body: bytes) -> SyncRequest:
    # pydantic's own parser would refuse the whole body for half a surrogate pair in one op.
    try:
        raw = json.loads(body)
    except (ValueError, RecursionError) as error:
        raise Unreadable(
            "bad_json", t(f"请求不是有效的 JSON：{error}", f"The body is not valid JSON: {error}")
        ) from None
    if isinstance(raw, dict) and isinstance(raw.get("trials"), list):
        _at_most(limits.TRIALS_PER_REQUEST, len(raw["trials"]), "trials", "个试验")
    try:
        request = SyncRequest.model_validate(raw)
    except ValidationError as error:
        raise RequestValidationError([e | {"loc": ("body", *e["loc"])} for e in error.errors()]) from None
    if not all(isinstance(trial.ops, list) for trial in request.trials):
        raise Unreadable("invalid_request", t("试验的 ops 必须是列表。", "A trial's ops must be a list."))
    _at_most(limits.OPS_PER_REQUEST, sum(len(trial.ops) for trial in request.trials), "ops", "条记录")
    return request


def _at_most(most: int, count: int, things: str, zh: str) -> None:
    if count > most:
        raise TooLarge(
            f"too_many_{things}",
            t(
                f"一次请求最多 {most} {zh}，本次有 {count} {zh}。请分批发送。",
                f"A request may hold {most} {things}, and this one has {count}. Send them in parts.",
            ),
        )


def request_schema() -> Any:
    """With its references written out: FastAPI collects only the models of bodies that it parses itself."""
    schema = SyncRequest.model_json_schema()
    models = schema.pop("$defs")

    def expand(part: Any) -> Any:
        if isinstance(part, list):
            return [expand(each) for each in part]
        if not isinstance(part, dict):
            return part
        if "$ref" in part:
            return expand(models[part["$ref"].rpartition("/")[2]])
        return {key: expand(each) for key, each in part.items()}

    return expand(schema)
