"""Deviations: problems with conditions, point counts or calibration that a lead accepts with a reason."""

from sqlalchemy import Connection

from tianjian.api.review.audit import AuditDetail
from tianjian.api.review.standing import OPEN
from tianjian.api.review.steps import conclude, stated, take
from tianjian.errors import NotFound, WrongState
from tianjian.standards.evaluation import Evaluation, Problem
from tianjian.text import t


def problems(evaluation: Evaluation) -> dict[str, Problem]:
    items = (*evaluation["items"], *evaluation["unclassified"])
    found = [problem for item in items for finding in item["trace"] for problem in finding["problems"]]
    found += [problem for item in items for problem in item["reasons"]]
    return {problem["id"]: problem for problem in (*evaluation["problems"], *found)}


def accept(conn: Connection, trial_id: str, actor: str, problem_id: str, reason: str) -> None:
    dossier = take(conn, trial_id, *OPEN)
    problem = problems(dossier.evaluation).get(problem_id)
    if problem is None:
        raise NotFound(
            "unknown_problem",
            t(
                "该试验现在没有这个问题：它已被处理，或数据已有变化。请刷新后再看。",
                "The trial has no such problem now: it was dealt with, or the readings changed. Reload it.",
            ),
        )
    if not problem["acceptable"]:
        raise WrongState(
            "not_acceptable",
            t(
                "只有试验条件、测点数量和仪器校准方面的问题可以作为偏离接受。",
                "Only a problem with conditions, point counts or calibration can be accepted as a deviation.",
            ),
        )
    detail = AuditDetail(subject=problem["id"], about=problem["message"], reason=stated(reason))
    conclude(conn, dossier.id, actor, "deviation_accepted", detail)


def withdraw(conn: Connection, trial_id: str, actor: str, problem_id: str) -> None:
    dossier = take(conn, trial_id, *OPEN)
    accepted = dossier.standing.deviations.get(problem_id)
    if accepted is None:
        raise NotFound(
            "unknown_deviation", t("没有这项已接受的偏离。", "No such deviation has been accepted.")
        )
    detail = AuditDetail(subject=problem_id, about=accepted.detail.about)
    conclude(conn, dossier.id, actor, "deviation_withdrawn", detail)
