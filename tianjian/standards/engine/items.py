"""From findings to an item's status, limit and result."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from tianjian.standards.engine import terms, waivers
from tianjian.standards.engine.findings import Judged, judge
from tianjian.standards.engine.rules import ItemRule
from tianjian.standards.engine.working import Trial
from tianjian.standards.evaluation import Finding, Item, Status
from tianjian.standards.layout import Match
from tianjian.text import Text, join, same, t


@dataclass
class JudgedItem:
    rule: ItemRule
    scope: str
    parts: list[Judged]
    status: Status
    chosen: bool = True

    def rests_on(self, assumption_id: str) -> bool:
        return any(assumption_id in part.working.assumptions for part in self.parts)


def _status(statuses: Iterable[Status]) -> Status:
    """One sure failure decides an item, whatever is still open in it."""
    found = set(statuses)
    order: tuple[Status, ...] = ("fail", "undetermined", "pass")
    return next((status for status in order if status in found), "not_applicable")


def judge_item(rule: ItemRule, trial: Trial, scope: str) -> JudgedItem:
    when, parts = rule.when, []
    if trial.record.choosing:
        when = (Match(terms.item_path(rule.id), ("yes",), absent="no"), *when)
        if trial.record.applies(when[:1]) is False:
            return JudgedItem(rule, scope, [], "not_applicable", chosen=False)
    for each in rule.requirements:
        if part := judge(each, when, trial, scope):
            for assumption in rule.assumptions:
                part.working.alternative(assumption)
            part.finding["assumptions"], part.finding["key"] = list(part.working.assumptions), rule.key(each)
            waivers.apply(rule, each, part, trial)
            parts.append(part)
    return JudgedItem(rule, scope, parts, _status(part.finding["status"] for part in parts))


def judge_items(rules: Sequence[ItemRule], trial: Trial) -> list[JudgedItem]:
    return [
        judge_item(rule, trial, scope)
        for rule in rules
        for scope in (trial.record.machines if rule.scope == "machine" else ["life"])
    ]


def _named(finding: Finding, what: Text) -> Text:
    return t(f"{finding['name']['zh']} {what['zh']}", f"{finding['name']['en']} {what['en']}")


def _clauses(findings: list[Finding]) -> Text:
    return join(map(same, dict.fromkeys(finding["clause"] for finding in findings)), "、", ", ")


def _summary(trace: list[Finding], marked: set[str]) -> tuple[Text, Text]:
    """An item's limit and result in a line each. Checklist lines that conform are not spelled out."""
    numeric = [finding for finding in trace if finding["metric"]]
    if len(trace) == len(numeric) == 1:
        return trace[0]["limit"], trace[0]["result"]
    limits = [_named(finding, finding["limit"]) for finding in numeric]
    results = [_named(finding, finding["result"]) for finding in numeric if finding["result"]["zh"]]
    if lines := [finding for finding in trace if not finding["metric"]]:
        clauses = _clauses(lines)
        limits.insert(0, t(f"符合 {clauses['zh']}", f"conforms to {clauses['en']}"))
        others = [
            line for line in lines if line["status"] in ("fail", "not_applicable") or line["key"] in marked
        ]
        results[:0] = [join((same(line["clause"]), line["result"]), " ", " ") for line in others]
        if not others and all(line["status"] == "pass" for line in lines):
            results.insert(0, t("符合", "conforms"))
    return join(limits), join(results)


def present(judged: JudgedItem) -> Item:
    trace = [part.finding for part in judged.parts]
    limit, result = _summary(trace, {part.finding["key"] for part in judged.parts if part.waiver})
    reasons = {problem["id"]: problem for finding in trace for problem in finding["problems"]}
    return {
        "id": judged.rule.id,
        "machine": judged.scope if judged.rule.scope == "machine" else None,
        "status": judged.status,
        "name": judged.rule.name,
        "clause": judged.rule.clause,
        "limit": limit,
        "result": result,
        "reasons": list(reasons.values()) if judged.status == "undetermined" else [],
        "trace": trace,
        "chosen": judged.chosen,
    }
