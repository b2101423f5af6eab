"""What would stop a signature once a file is imported: doubtful readings, and lapsed calibrations."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from pydantic import BaseModel, Field
from sqlalchemy import Connection

from tianjian.api.review import audit
from tianjian.api.review.dossier import judge
from tianjian.api.review.standing import standing
from tianjian.api.sheets.readings import TrialFile
from tianjian.standards.evaluation import Problem, acceptable
from tianjian.sync.merge import Merged
from tianjian.sync.ops import LoggedOp
from tianjian.text import Text, join, same

_MOST_PLACES = 3


class SheetDoubt(BaseModel):
    message: Text
    paths: list[str]
    place: Text = Field(description="Where the first few of them are in the file. Empty if none is.")


def _doubt(problem: Problem, file: TrialFile) -> SheetDoubt:
    places = [file.places[path] for path in problem["paths"] if path in file.places]
    shown = [*places[:_MOST_PLACES], *([same("…")] if places[_MOST_PLACES:] else [])]
    return SheetDoubt(message=problem["message"], paths=problem["paths"], place=join(shown, "、", "; "))


def after_import(
    conn: Connection,
    trial_id: str,
    merged: Merged[LoggedOp],
    file: TrialFile,
    added: Mapping[str, str],
    differing: Collection[str],
) -> list[SheetDoubt]:
    """The trial is judged as it would then stand, with what its lead has accepted so far."""
    readings = {path: value for path, value in merged.readings.items() if path not in differing} | dict(added)
    then = replace(merged, readings=readings, conflicts=sorted({*merged.conflicts, *differing}))
    evaluation = judge(conn, file.standard, then, standing(audit.trail(conn, trial_id)))
    doubts = [doubt["problem"] for doubt in evaluation["doubts"] if not doubt["confirmed"]]
    holds = [problem for problem in acceptable(evaluation).values() if problem["code"] == "hold"]
    return [_doubt(problem, file) for problem in (*doubts, *holds)]
