"""What an evaluation takes besides readings, and what it gives back: plain data, ready for JSON."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, cast

from typing_extensions import TypedDict

from tianjian.text import Text, t

Verdict = Literal["pass", "fail", "undetermined"]
Status = Literal["pass", "fail", "undetermined", "not_applicable"]
ProblemCode = Literal[
    "missing", "conflict", "unreadable", "impossible", "too_few", "repeat", "condition", "hold",
    "doubt", "waiver", "not_tested", "unfinished",
]  # fmt: skip
#: Ways out of a problem: record what is missing, settle the conflict, correct the value, measure again, have a
#: lead accept it, waive the requirement, or issue a report of the items that were tested.
Way = Literal["record", "settle", "correct", "repeat", "accept", "waive", "unfinished"]
Mark = Literal["not_applicable", "not_tested"]
#: What a report speaks of: the lot; the items chosen; their results with no findings; or, where an inspection
#: was left unfinished, the items that were tested.
Basis = Literal["lot", "items", "results", "tested"]

STATUS_NAMES = {
    "pass": t("合格", "pass"),
    "fail": t("不合格", "fail"),
    "undetermined": t("待定", "undetermined"),
    "not_applicable": t("不适用", "not applicable"),
}
MARK_NAMES: dict[Mark, Text] = {
    "not_applicable": STATUS_NAMES["not_applicable"],
    "not_tested": t("未检", "not tested"),
}
LOT_CONCLUSIONS: dict[Verdict, Text] = {
    "pass": t("该批产品判定为合格。", "The lot passes."),
    "fail": t("该批产品判定为不合格。", "The lot fails."),
    "undetermined": t("整批结论尚未确定。", "The verdict on the lot is undetermined."),
}


@dataclass(frozen=True)
class Hold:
    """A doubt from outside the readings, such as a lapsed calibration, about one table in one scope.

    Whatever reads that table is undetermined until the hold's id is among the accepted deviations.
    """

    id: str
    scope: str
    table: str
    message: Text


@dataclass(frozen=True)
class Options:
    #: Ids of the assumptions for which the lab has chosen the alternative.
    alternatives: frozenset[str] = frozenset()
    #: The lead's reason for each accepted problem, by its id: deviations, waivers and confirmed doubts alike.
    deviations: Mapping[str, str] = field(default_factory=dict)
    holds: tuple[Hold, ...] = ()


class Problem(TypedDict):
    """Why something is undetermined."""

    #: Changes with the facts in `message`, so that an accepted deviation does not cover a later, other one.
    id: str
    code: ProblemCode
    message: Text
    clause: str
    paths: list[str]
    #: Whether a lead may accept it as a deviation.
    acceptable: bool
    ways: list[Way]


class Deviation(TypedDict):
    problem: Problem
    reason: str


class Doubt(TypedDict):
    """Readings that are judged as they stand, but that someone must correct or confirm before a signature."""

    kind: str
    problem: Problem
    confirmed: Literal["tester", "lead"] | None


class Waiver(TypedDict):
    """A requirement, or a whole item, that someone has marked. The mark counts once a lead accepts `problem`."""

    key: str
    item: str
    machine: str | None
    name: Text
    mark: Mark
    reason: str
    accepted: bool
    problem: Problem


class Notice(TypedDict):
    code: str
    #: A warning is to be shown prominently.
    level: Literal["info", "warning"]
    message: Text
    paths: list[str]


class Step(TypedDict):
    """One line of a calculation, with the numbers put in."""

    label: Text
    formula: str


class Metric(TypedDict):
    #: Exact, or to 15 significant digits. Null if it cannot be computed.
    value: str | None
    display: str
    unit: str
    name: Text
    clause: str
    #: False for a figure that is reported and held against no limit.
    judged: bool
    steps: list[Step]
    #: Ids of the accepted deviations that it rests on.
    deviations: list[str]


class Finding(TypedDict):
    """One requirement of an item, judged on one machine: its trace."""

    name: Text
    clause: str
    limit: Text
    status: Status
    #: The result with its unit, or the checklist answer with its note. Empty if there is none.
    result: Text
    #: The key of the result in the evaluation's metrics.
    metric: str | None
    #: The distance to the nearest limit, with its unit; negative outside it.
    margin: str | None
    #: Such as "82.6991 ≥ 78". Empty for a checklist clause.
    comparison: str
    steps: list[Step]
    readings: dict[str, str]
    #: Ids of the assumptions that it rests on.
    assumptions: list[str]
    problems: list[Problem]
    #: What a waiver calls it.
    key: str
    #: Ids of the accepted deviations that it rests on.
    deviations: list[str]


class Item(TypedDict):
    id: str
    #: Null for an item that is judged once for the lot.
    machine: str | None
    status: Status
    name: Text
    clause: str
    limit: Text
    result: Text
    #: Why it is undetermined.
    reasons: list[Problem]
    trace: list[Finding]
    #: False for one that an inspection of chosen items leaves out.
    chosen: bool


class ClassCount(TypedDict):
    failed: int
    undetermined: int
    ac: int
    re: int
    #: How many items apply, over all machines.
    applicable: int


class AssumptionUse(TypedDict):
    id: str
    title: Text
    #: The reading that this evaluation follows.
    followed: Text
    #: The reading that it does not follow, if there is one.
    other: Text | None
    #: Whether the lab has chosen the alternative.
    alternative: bool
    #: Whether the other reading would change an item or the lot.
    decisive: bool
    #: The metrics that the other reading would change, as they would then be displayed.
    other_metrics: dict[str, str]
    #: Why it could not be confirmed: for the lab, not for its client.
    why: Text | None


class Evaluation(TypedDict):
    standard: str
    #: The version of the rules that made this evaluation.
    rules: str
    verdict: Verdict
    #: The decision rule that was applied, in words.
    decision: Text
    classes: dict[str, ClassCount]
    items: list[Item]
    #: Requirements with no row in the class table: judged, but outside the count.
    unclassified: list[Item]
    metrics: dict[str, Metric]
    conflicts: list[str]
    #: What keeps the lot from passing apart from its items: the set-up and the sampling rules.
    problems: list[Problem]
    deviations: list[Deviation]
    assumptions: list[AssumptionUse]
    notices: list[Notice]
    basis: Basis
    #: What the readings come to, in a sentence.
    conclusion: Text
    #: Whether the readings allow a report. Conflicts and unconfirmed doubts stop a signature all the same.
    issuable: bool
    #: While there is no verdict: what a lead accepts in order to issue a report of the items tested.
    unfinished: Problem | None
    doubts: list[Doubt]
    waivers: list[Waiver]
    #: What a lead may accept in order to have the figures that no item judges.
    unjudged: list[Problem]


_WAYS: dict[ProblemCode, tuple[Way, ...]] = {
    "missing": ("record", "waive", "unfinished"),
    "conflict": ("settle",),
    "unreadable": ("correct", "waive", "unfinished"),
    "impossible": ("correct", "waive", "unfinished"),
    "too_few": ("record",),
    "repeat": ("repeat", "waive", "unfinished"),
    "condition": ("repeat",),
    "hold": ("repeat",),
    "doubt": ("correct",),
    "waiver": ("record",),
    "not_tested": ("record", "unfinished"),
    "unfinished": ("record",),
}


def ways_out(code: ProblemCode, acceptable: bool) -> list[Way]:
    return [*_WAYS[code], *(("accept",) if acceptable else ())]


def acceptable(evaluation: Evaluation) -> dict[str, Problem]:
    """Every problem of an evaluation, by its id. A lead may accept those that say so."""
    items = (*evaluation["items"], *evaluation["unclassified"])
    found = (
        *evaluation["problems"],
        *(problem for item in items for finding in item["trace"] for problem in finding["problems"]),
        *(each["problem"] for each in evaluation["doubts"]),
        *(each["problem"] for each in evaluation["waivers"]),
        *evaluation["unjudged"],
        *filter(None, [evaluation["unfinished"]]),
    )
    return {problem["id"]: problem for problem in found}


def completed(stored: Mapping[str, Any]) -> Evaluation:
    """An evaluation that an earlier version stored, with the keys that have been added since."""

    def problems(found: list[dict[str, Any]]) -> list[dict[str, Any]]:
        return [{"ways": ways_out(each["code"], each["acceptable"])} | each for each in found]

    def item(old: dict[str, Any]) -> dict[str, Any]:
        trace = [
            {"key": old["id"], "deviations": []} | each | {"problems": problems(each["problems"])}
            for each in old["trace"]
        ]
        return {"chosen": True} | old | {"trace": trace, "reasons": problems(old["reasons"])}

    added = {
        "basis": "lot",
        "conclusion": LOT_CONCLUSIONS[stored["verdict"]],
        "issuable": stored["verdict"] != "undetermined",
        "unfinished": None,
        "doubts": [],
        "waivers": [],
        "unjudged": [],
    }
    filled = {
        "items": [item(each) for each in stored["items"]],
        "unclassified": [item(each) for each in stored["unclassified"]],
        "metrics": {key: {"deviations": []} | each for key, each in stored["metrics"].items()},
        "problems": problems(stored["problems"]),
        "deviations": [each | {"problem": problems([each["problem"]])[0]} for each in stored["deviations"]],
        "assumptions": [{"why": None} | each for each in stored["assumptions"]],
    }
    return cast(Evaluation, {**added, **stored, **filled})


class Series(TypedDict):
    name: Text
    points: list[tuple[float, float]]


class Plot(TypedDict):
    """Readings to look at. Floats are good enough here: no verdict comes from a plot."""

    id: str
    machine: str
    title: Text
    #: The items that it illustrates; may be none.
    items: list[str]
    kind: Literal["line", "points", "bars"]
    x_label: Text
    y_label: Text
    series: list[Series]
    #: The limits to mark on the y axis.
    low: float | None
    high: float | None
