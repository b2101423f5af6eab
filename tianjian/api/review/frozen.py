"""What an approval keeps, so that no later op, setting or rule can change it."""

import zlib
from typing import TypedDict

from pydantic_core import from_json, to_json
from sqlalchemy import Connection, select

from tianjian.api.review.tables import APPROVALS
from tianjian.standards.evaluation import Evaluation, completed

FORMAT = 1


class Frozen(TypedDict):
    format: int
    readings: dict[str, str]
    #: It names its rule version, assumptions and deviations.
    evaluation: Evaluation


def freeze(
    conn: Connection, trial_id: str, step: int, readings: dict[str, str], evaluation: Evaluation
) -> None:
    frozen: Frozen = {"format": FORMAT, "readings": readings, "evaluation": evaluation}
    conn.execute(
        APPROVALS.insert().values(trial_id=trial_id, step=step, frozen=zlib.compress(to_json(frozen)))
    )


def thaw(conn: Connection, trial_id: str, step: int) -> Frozen:
    query = select(APPROVALS.c.frozen).where(APPROVALS.c.trial_id == trial_id, APPROVALS.c.step == step)
    return unpack(conn.execute(query).scalar_one())


def unpack(packed: bytes) -> Frozen:
    frozen: Frozen = from_json(zlib.decompress(packed))
    frozen["evaluation"] = completed(frozen["evaluation"])
    return frozen
