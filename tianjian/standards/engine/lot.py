"""From items to the verdict on the lot."""

from collections.abc import Sequence
from dataclasses import dataclass

from tianjian.standards.engine.assumptions import LIFE_ONCE, SUMMED, UNROUNDED
from tianjian.standards.engine.items import JudgedItem
from tianjian.standards.engine.rules import LotRule
from tianjian.standards.engine.working import Stopped, Trial, Working
from tianjian.standards.evaluation import ClassCount, Verdict
from tianjian.standards.layout import INSPECTION, MACHINES
from tianjian.text import Text, t

_ORDER: tuple[Verdict, ...] = ("fail", "undetermined", "pass")


@dataclass
class Lot:
    verdict: Verdict
    classes: dict[str, ClassCount]
    decision: Text
    working: Working


def _count(
    rule: LotRule, items: Sequence[JudgedItem], life_weight: int, factory: bool
) -> dict[str, ClassCount]:
    classes: dict[str, ClassCount] = {}
    for item in items:
        if (letter := item.rule.id[0]) not in classes:
            classes[letter] = {"failed": 0, "undetermined": 0, "ac": 0, "re": 1, "applicable": 0}
        tally, weight = classes[letter], life_weight if item.rule.scope == "life" else 1
        if item.status != "not_applicable":
            tally["applicable"] += weight
        if item.status == "fail":
            tally["failed"] += weight
        elif item.status == "undetermined":
            tally["undetermined"] += weight
    for letter, tally in classes.items():
        # An undetermined item counts as applicable, so Ac is the greatest that it can turn out to be.
        tally["ac"] = 0 if factory else rule.acceptance(letter, tally["applicable"])
        tally["re"] = tally["ac"] + 1
    return classes


def _verdict(classes: dict[str, ClassCount]) -> Verdict:
    if any(tally["failed"] > tally["ac"] for tally in classes.values()):
        return "fail"
    return "undetermined" if any(tally["undetermined"] for tally in classes.values()) else "pass"


def _decision(clause: str, *, factory: bool, alone: bool) -> Text:
    if factory:
        return t(
            "出厂检验：每台样机的每个检验项目均应合格。",
            "Factory inspection: every item must pass on every machine.",
        )
    if alone:
        return t(
            f"按 {clause} 逐台判定：每台样机各类不合格项次均不大于 Ac 时判为合格。所列计数取自最不利的一台。",
            f"By {clause}, each machine alone: no class may have more failed items than its Ac. "
            "The counts shown are those of the least favourable machine.",
        )
    return t(
        f"按 {clause} 逐项考核、按类判定：各样机的不合格项次按类相加，各类均不大于 Ac 时判为合格，任一类达到 Re 即判为不合格。",
        f"By {clause}, class by class: failed items are summed over the machines. "
        "The lot passes if no class exceeds its Ac, and fails once a class reaches its Re.",
    )


def judge_lot(rule: LotRule, items: Sequence[JudgedItem], trial: Trial) -> Lot:
    w, machines = Working(trial, "setup"), trial.record.machines
    planned = all([w.look(INSPECTION), w.look(MACHINES)])  # Both are looked at, so that both are reported.
    factory = trial.record.values.get(INSPECTION) == "factory"
    w.alternative(UNROUNDED)
    life_weight, alone = 1, False
    if not factory:
        try:
            rule.sampling(w)
        except Stopped:
            assert w.problems
        w.alternative(SUMMED)
        if any(item.rule.scope == "life" and item.parts for item in items) and w.alternative(LIFE_ONCE):
            life_weight = len(machines)
        alone = rule.together is not None and w.alternative(rule.together)
    if alone:
        each = [_count(rule, [i for i in items if i.scope in (m, "life")], 1, factory) for m in machines]
        classes = min(each, key=lambda c: (_ORDER.index(_verdict(c)), -sum(x["failed"] for x in c.values())))
    else:
        classes = _count(rule, items, life_weight, factory)
    verdict = _verdict(classes)
    if not planned or (verdict == "pass" and w.problems):
        verdict = "undetermined"
    return Lot(verdict, classes, _decision(rule.clause, factory=factory, alone=alone), w)
