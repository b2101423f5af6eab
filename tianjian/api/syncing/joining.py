"""Finding an open trial to join."""

import unicodedata

from pydantic import BaseModel, Field
from sqlalchemy import Connection, select

from tianjian.api.accounts.users import display_names
from tianjian.sync import log, trials
from tianjian.sync.tables import TRIALS

HEADING = (
    *("setup/product", "setup/model", "setup/maker", "setup/client", "setup/inspection"),
    *("site/place", "site/date"),
)
MOST_SHOWN = 50
#: Open trials that have lain untouched behind this many others are reached by assignment or by id.
MOST_SEARCHED = 500


class OpenTrial(BaseModel):
    id: str
    standard: str
    heading: dict[str, str] = Field(examples=[{"setup/model": "4CS-100A", "site/date": "2026-05-01"}])
    crew: list[str] = Field(description="The members' display names.")
    joined: bool
    changed_at: str


def describe(conn: Connection, trial: trials.Trial, person: str) -> OpenTrial:
    members = trials.members(conn, trial.id)
    return OpenTrial(
        id=trial.id,
        standard=trial.standard,
        heading=log.readings_at(conn, trial.id, HEADING),
        crew=list(display_names(conn, members).values()),
        joined=person in members,
        changed_at=trial.changed_at,
    )


def open_trials(conn: Connection, person: str, search: str) -> list[OpenTrial]:
    if (named := trials.find(conn, search.strip())) and named.open:
        return [describe(conn, named, person)]
    words, found = _fold(search).split(), []
    newest = select(TRIALS.c.id).where(TRIALS.c.open == True).order_by(TRIALS.c.changed_at.desc())  # noqa: E712
    for id in conn.scalars(newest.limit(MOST_SEARCHED)).all():
        trial = describe(conn, trials.get(conn, id), person)
        text = _fold(" ".join([trial.id, trial.standard, *trial.heading.values(), *trial.crew]))
        if all(word in text for word in words):
            found.append(trial)
        if len(found) == MOST_SHOWN:
            break
    return found


def _fold(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold()
