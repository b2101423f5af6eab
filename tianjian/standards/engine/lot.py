"""From items to the verdict on the lot."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations

from tianjian.standards.cells import scope_name
from tianjian.standards.engine import checks, terms
from tianjian.standards.engine.assumptions import LIFE_ONCE, SUMMED, UNROUNDED
from tianjian.standards.engine.exact import number
from tianjian.standards.engine.items import JudgedItem
from tianjian.standards.engine.rules import LotRule
from tianjian.standards.engine.working import Stopped, Trial, Working
from tianjian.standards.evaluation import ClassCount, Verdict
from tianjian.standards.layout import INSPECTION, MACHINES, Table
from tianjian.text import Text, join, t

_ORDER: tuple[Verdict, ...] = ("fail", "undetermined", "pass")


@dataclass
class Lot:
    verdict: Verdict
    classes: dict[str, ClassCount]
    decision: Text
    working: Working
    #: Whether the kind of inspection and the number of machines are known.
    planned: bool = True


def _count(
    acceptance: Callable[[str, int], int], items: Sequence[JudgedItem], life_weight: int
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
        tally["ac"] = acceptance(letter, tally["applicable"])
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


def _worst_sample(
    acceptance: Callable[[str, int], int], items: Sequence[JudgedItem], w: Working, size: int, each_life: bool
) -> dict[str, ClassCount]:
    """The counts of the least favourable `size` of the machines."""
    statuses: dict[str, list[str]] = {machine: [] for machine in w.machines}
    for item in items:
        statuses.get(item.scope, []).append(item.rule.id[0] + item.status)
    # Machines with the same counts can stand for each other, which leaves few samples to try.
    alike: dict[tuple[str, ...], list[str]] = {}
    for machine, found in statuses.items():
        alike.setdefault(tuple(sorted(found)), []).append(machine)
    samples = [
        _count(acceptance, [item for item in items if item.scope in scopes], size if each_life else 1)
        for some in combinations((machine for each in alike.values() for machine in each[:size]), size)
        for scopes in [{*some, "life"}]
    ]
    return min(samples, key=lambda c: (_ORDER.index(_verdict(c)), -sum(x["failed"] for x in c.values())))


def _by_table(rule: LotRule, items: Sequence[JudgedItem], w: Working) -> tuple[dict[str, ClassCount], Text]:
    w.alternative(SUMMED)
    each_life = any(item.rule.scope == "life" and item.parts for item in items) and w.alternative(LIFE_ONCE)
    alone = rule.together is not None and w.alternative(rule.together)
    size = 1 if alone else min(len(w.machines), rule.size or len(w.machines))
    decision = _decision(rule.clause, factory=False, alone=alone)
    if not alone and size < len(w.machines):
        worst = t(
            f"所列计数取自最不利的 {size} 台。",
            f"The counts are those of the least favourable {size} machines.",
        )
        decision = join((decision, worst), "", " ")
    return _worst_sample(rule.acceptance, items, w, size, each_life), decision


def _type_inspection(rule: LotRule, items: Sequence[JudgedItem], w: Working) -> Lot:
    with suppress(Stopped):
        rule.sampling(w)
    classes, decision = _by_table(rule, items, w)
    verdict = _verdict(classes)
    oversize = len(w.machines) > (rule.size or len(w.machines))
    if oversize and any(found["paths"] == [MACHINES] for found in w.problems.values()):
        # Ac and Re are for the table's sample size, but no sample may hold a class A failure.
        verdict = "fail" if any(i.status == "fail" and i.rule.id[0] == "A" for i in items) else "undetermined"
    return Lot(verdict, classes, decision, w)


def _factory_inspection(
    rule: LotRule, items: Sequence[JudgedItem], others: Sequence[JudgedItem], w: Working
) -> Lot:
    for item in others:
        if item.rule.id in rule.before_leaving and item.status in ("fail", "undetermined"):
            name = join((scope_name(item.scope), item.rule.name), " · ", " · ")
            zh, en = ("不合格", "has failed") if item.status == "fail" else ("尚未完成", "is not complete")
            cause = t(
                f"{name['zh']}{zh}；出厂前须通过该项", f"{name['en']} {en}, and no machine leaves without it"
            )
            # Those that a lead may accept are left out, or accepting one would change this problem's id.
            found = (
                each for part in item.parts for each in part.finding["problems"] if not each["acceptable"]
            )
            w.doubt(
                "condition",
                cause,
                item.rule.clause,
                dict.fromkeys(p for each in found for p in each["paths"]),
            )
    if rule.factory and w.alternative(rule.factory):
        classes, decision = _by_table(rule, items, w)
    else:
        classes, decision = _count(lambda *_: 0, items, 1), _decision(rule.clause, factory=True, alone=False)
    return Lot(_verdict(classes), classes, decision, w)


def _chosen_items(
    rule: LotRule, items: Sequence[JudgedItem], others: Sequence[JudgedItem], w: Working
) -> Lot:
    """No sampling rule applies, and every item must pass unless an Ac was agreed."""
    classes = _count(lambda *_: 0, items, 1)
    decision = t(
        "所检项目逐项判定，每台样机的每个项目均应合格。",
        "Item by item: every item tested must pass on every machine.",
    )
    unknown = False
    try:
        agreed = w.given(terms.RULE) if w.applies(terms.WITH_FINDINGS) else None
        if agreed == "standard":
            classes, _ = _by_table(rule, items, w)
            source = t(f"按标准 {rule.clause}", f"By the standard's {rule.clause}")
        elif agreed == "agreed":
            classes = _count(lambda letter, _: int(number(w.given(terms.ac_path(letter)) or "0")), items, 1)
            cited = w.text(terms.SOURCE)
            source = t(f"按约定（{cited}）", f"As agreed ({cited})")
        if agreed in ("standard", "agreed"):
            decision = t(
                f"{source['zh']}：所检项目的不合格项次按类相加，各类均不大于 Ac 时判为合格。",
                f"{source['en']}: the failures among the items tested are summed by class, and none may exceed its Ac.",
            )
    except Stopped:
        unknown = True
    # An unclassified requirement that was chosen has no Ac to be counted against.
    statuses = {_verdict(classes), *(item.status for item in others)}
    verdict = "undetermined" if unknown else next(each for each in _ORDER if each in statuses)
    return Lot(verdict, classes, decision, w)


def judge_lot(
    rule: LotRule, items: Sequence[JudgedItem], trial: Trial, others: Sequence[JudgedItem] = ()
) -> Lot:
    """`others` are the unclassified requirements."""
    w = Working(trial, "setup")
    planned = all([w.look(INSPECTION), w.look(MACHINES)])  # Both are looked at, so that both are reported.
    w.alternative(UNROUNDED)
    if rule.scope:
        _scope(rule.scope, trial, w)
    if trial.record.choosing:
        lot = _chosen_items(rule, items, others, w)
    elif trial.record.values.get(INSPECTION) == "factory":
        lot = _factory_inspection(rule, items, others, w)
    else:
        lot = _type_inspection(rule, items, w)
    if all(item.status == "not_applicable" for item in (*items, *(others if trial.record.choosing else ()))):
        cause = t(
            "没有任何适用的检验项目：请选择项目，或撤销“不适用”",
            "No item applies: choose some, or take back a waiver",
        )
        w.doubt(
            "missing", cause, "", [terms.item_path(items[0].rule.id) if trial.record.choosing else INSPECTION]
        )
    lot.planned = planned
    if not planned or (lot.verdict == "pass" and w.problems):
        lot.verdict = "undetermined"
    return lot


def _scope(table: Table, trial: Trial, w: Working) -> None:
    """No lot passes by a standard that does not cover it, but a client may still ask for items by its methods."""
    if not trial.record.choosing:
        w.conditions(table)
    sheet = trial.record.sheet(table, "setup")
    for check in table.checks:
        for paths, figure in checks.breaches(trial.record, sheet, check):
            found = checks.in_units(sheet, check, figure)
            message = t(
                f"样机不在本标准的适用范围内（{check.rule['zh']}；实际为 {found['zh']}）。",
                f"The machine is outside the standard's scope ({check.rule['en']}; found: {found['en']}).",
            )
            w.notice("scope", message, paths, "warning")
