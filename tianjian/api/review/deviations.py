"""Problems that a lead accepts with a reason: deviations, doubts, waivers, and an unfinished inspection."""

from collections.abc import Iterable

from sqlalchemy import Connection

from tianjian.api.review import audit
from tianjian.api.review.audit import AuditDetail
from tianjian.api.review.dossier import Dossier
from tianjian.api.review.standing import OPEN
from tianjian.api.review.steps import announce, stated, take
from tianjian.errors import NotFound, WrongState
from tianjian.standards.evaluation import Evaluation, Problem, acceptable
from tianjian.text import t


def problems(evaluation: Evaluation) -> dict[str, Problem]:
    return acceptable(evaluation)


def record_acceptance(conn: Connection, trial_id: str, actor: str, problem: Problem, reason: str) -> None:
    detail = AuditDetail(subject=problem["id"], about=problem["message"], reason=reason, code=problem["code"])
    audit.record(conn, trial_id, actor, "deviation_accepted", detail)


def record_withdrawal(conn: Connection, dossier: Dossier, actor: str, problem_id: str) -> None:
    accepted = dossier.standing.deviations.get(problem_id)
    if accepted is None:
        raise NotFound(
            "unknown_deviation", t("没有这项已接受的偏离。", "No such deviation has been accepted.")
        )
    detail = AuditDetail(subject=problem_id, about=accepted.detail.about, code=accepted.detail.code)
    audit.record(conn, dossier.id, actor, "deviation_withdrawn", detail)


def accept_all(conn: Connection, trial_id: str, actor: str, problem_ids: Iterable[str], reason: str) -> None:
    """All or none, each as a step of its own."""
    dossier = take(conn, trial_id, *OPEN)
    found = problems(dossier.evaluation)
    for id in dict.fromkeys(problem_ids):
        if id not in found:
            raise NotFound(
                "unknown_problem",
                t(
                    "该试验现在没有这个问题：它已被处理，或数据已有变化。请刷新后再看。",
                    "The trial has no such problem now: it was dealt with, or the readings changed. "
                    "Reload it.",
                ),
            )
        if not found[id]["acceptable"]:
            raise WrongState(
                "not_acceptable",
                t(
                    "缺少或有误的结果不能作为偏离接受。请补测、更正，或把该要求记为不适用或未检。",
                    "A missing or wrong result cannot be accepted as a deviation. Have it recorded or "
                    "corrected, or mark the requirement not applicable or not tested.",
                ),
            )
        record_acceptance(conn, dossier.id, actor, found[id], stated(reason))
    announce(conn, dossier.id)


def accept(conn: Connection, trial_id: str, actor: str, problem_id: str, reason: str) -> None:
    accept_all(conn, trial_id, actor, [problem_id], reason)


def withdraw(conn: Connection, trial_id: str, actor: str, problem_id: str) -> None:
    dossier = take(conn, trial_id, *OPEN)
    record_withdrawal(conn, dossier, actor, problem_id)
    announce(conn, dossier.id)
