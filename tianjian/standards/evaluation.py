"""What an evaluation takes besides readings, and what it gives back: plain data, ready for JSON."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from typing_extensions import TypedDict

from tianjian.text import Text, t

Verdict = Literal["pass", "fail", "undetermined"]
Status = Literal["pass", "fail", "undetermined", "not_applicable"]
ProblemCode = Literal[
    "missing", "conflict", "unreadable", "impossible", "too_few", "repeat", "condition", "hold"
]

STATUS_NAMES = {
    "pass": t("合格", "pass"),
    "fail": t("不合格", "fail"),
    "undetermined": t("待定", "undetermined"),
    "not_applicable": t("不适用", "not applicable"),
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
    #: The lead's reason for each accepted problem, by the problem's id.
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


class Deviation(TypedDict):
    problem: Problem
    reason: str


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
