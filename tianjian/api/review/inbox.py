"""Finding trials: the inbox's filter and its pages. No stale verdict is shown or matched."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import Annotated, Literal, get_args

from fastapi import Depends, Query
from pydantic import BaseModel, ConfigDict, Field
from sqlalchemy import ColumnElement, Connection, func, select, true

from tianjian.api.accounts.users import fold
from tianjian.api.review.standing import ISSUED, SHELVED, State
from tianjian.api.review.summaries import stale
from tianjian.api.review.tables import SUMMARIES
from tianjian.standards.evaluation import STATUS_NAMES, Basis, Verdict
from tianjian.sync.ops import UNSTORABLE
from tianjian.sync.tables import TRIALS
from tianjian.text import Text, t

_S = SUMMARIES.c
_NEWEST_FIRST = (_S.changed_at.desc(), _S.trial_id.desc())
_MOST_WORDS = 8
_NO_VERDICT = {
    "results": t("只报告结果", "results only"),
    "tested": t("未完成，不作总判定", "unfinished, no verdict"),
}


@dataclass(frozen=True)
class Filter:
    state: Annotated[
        State | Literal["held"] | None,
        Query(description="`held`: with held ops to deal with. Left out: all but `merged` and `cancelled`."),
    ] = None
    standard: Annotated[str | None, Query(max_length=60)] = None
    verdict: Verdict | None = None
    since: Annotated[date | None, Query(description="The first test date")] = None
    until: Annotated[date | None, Query(description="The last test date")] = None
    search: Annotated[
        str,
        Query(
            max_length=200, description="Words of a product, model, maker, client, place, serial or report"
        ),
    ] = ""


TheFilter = Annotated[Filter, Depends()]


class InboxRow(BaseModel):
    model_config = ConfigDict(json_schema_serialization_defaults_required=True)

    id: str
    standard: str
    state: State
    verdict: Verdict | None = Field(description="Null while `stale`, and if the trial has or can have none")
    stale: bool = Field(description="Something changed and the trial has not been judged again yet")
    product: str
    model: str
    maker: str
    client: str
    place: str
    date: str
    changed_at: str
    report: str | None
    conflicts: int
    failed: int = Field(description="Items")
    undetermined: int = Field(description="Items")
    held: int = Field(description="Held ops that no lead has dealt with")
    basis: Basis = Field(
        default="lot", description="What the verdict is on. `results` and `tested` have none."
    )
    doubts: int = Field(default=0, description="Those that nobody has confirmed")

    @property
    def verdict_name(self) -> Text | None:
        """The verdict in words that claim no more than it does. None while there is nothing to say."""
        if self.state in (*SHELVED, "withdrawn") or (self.stale and self.state != "approved"):
            return None
        if self.basis in _NO_VERDICT:
            return _NO_VERDICT[self.basis]
        name = STATUS_NAMES[self.verdict] if self.verdict else None
        if name and self.basis == "items":
            return t(f"所检项目{name['zh']}", f"items tested: {name['en']}")
        return name


class Inbox(BaseModel):
    trials: list[InboxRow]
    total: int
    states: dict[str, int] = Field(description="How many match the rest of the filter, by `state`")
    pending: int = Field(description="Trials waiting to be judged, which a filter may miss. Ask again.")


def _storable(text: str) -> str:
    return UNSTORABLE.sub("\ufffd", text)


def _conditions(wanted: Filter, is_stale: ColumnElement[bool]) -> Iterator[ColumnElement[bool]]:
    if wanted.standard:
        yield _S.standard == _storable(wanted.standard)
    if wanted.verdict:
        yield (_S.verdict == wanted.verdict) & ((_S.state == "approved") | ~is_stale)
    if wanted.since:
        yield _S.date >= wanted.since.isoformat()
    if wanted.until:
        yield _S.date <= wanted.until.isoformat()
    for word in fold(_storable(wanted.search)).split()[:_MOST_WORDS]:
        yield _S.words.contains(word, autoescape=True)


def _in_state(wanted: Filter) -> ColumnElement[bool]:
    if wanted.state == "held":
        return _S.state.in_((*ISSUED, "cancelled")) & (_S.held > 0)
    return _S.state == wanted.state if wanted.state else _S.state.not_in(SHELVED)


def matching(
    conn: Connection, wanted: Filter, offset: int = 0, limit: int | None = None
) -> Iterator[InboxRow]:
    """Streams the matching trials, the most recently changed first."""
    is_stale = stale(conn)
    query = (
        select(SUMMARIES, _S.trial_id.label("id"), is_stale.label("stale"))
        .where(_in_state(wanted), *_conditions(wanted, is_stale))
        .order_by(*_NEWEST_FIRST)
        .offset(offset)
        .limit(limit)
    )
    for found in conn.execute(query.execution_options(yield_per=500)).mappings():
        row = InboxRow.model_validate(
            {**found, "basis": found["speaks_of"] or "lot", "doubts": found["doubts"] or 0}
        )
        if row.stale and row.state != "approved":
            row.verdict = None
        yield row


def pending(conn: Connection) -> int:
    unlisted = select(func.count()).where(
        TRIALS.c.fresh == true(), ~select(_S.trial_id).where(_S.trial_id == TRIALS.c.id).exists()
    )
    listed = select(func.count()).select_from(SUMMARIES).where(stale(conn))
    return conn.execute(unlisted).scalar_one() + conn.execute(listed).scalar_one()


def page(conn: Connection, wanted: Filter, offset: int, limit: int) -> Inbox:
    # One pass in the table's own order. GROUP BY would follow the index of states, and jump about the file.
    counts = (func.count().filter(_S.state == state) for state in get_args(State))
    tally = select(func.count().filter(_S.held > 0), *counts).where(*_conditions(wanted, stale(conn)))
    held, *found = conn.execute(tally).one()
    states = {state: count for state, count in zip(get_args(State), found, strict=True) if count}
    total = sum(count for state, count in states.items() if state not in SHELVED)
    states["held"] = held
    return Inbox(
        trials=list(matching(conn, wanted, offset, limit)),
        total=states.get(wanted.state, 0) if wanted.state else total,
        states=states,
        pending=pending(conn),
    )
