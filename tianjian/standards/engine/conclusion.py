"""What a report on a trial would speak of, what it would say, and whether there is enough for one."""

from collections.abc import Sequence
from dataclasses import dataclass

from tianjian.standards.engine import terms
from tianjian.standards.engine.items import JudgedItem
from tianjian.standards.engine.lot import Lot
from tianjian.standards.engine.problems import problem
from tianjian.standards.engine.record import Record
from tianjian.standards.engine.working import Trial
from tianjian.standards.evaluation import LOT_CONCLUSIONS, Basis, Problem
from tianjian.text import Text, join, t


@dataclass
class Conclusion:
    basis: Basis
    text: Text
    issuable: bool
    unfinished: Problem | None = None


def _names(items: Sequence[JudgedItem], status: str) -> dict[str, Text]:
    return {item.rule.id: item.rule.name for item in items if item.status == status}


def _on_items(items: Sequence[JudgedItem]) -> Text:
    """Counts items, not item-times: one that fails on any machine has failed."""
    failed = _names(items, "fail")
    open = _names(items, "undetermined").keys() - failed.keys()
    decided = len((_names(items, "pass") | failed).keys() - open)
    if failed:
        names = join(failed.values(), "、", "; ")
        found = t(
            f"所检 {decided} 个项目中，{len(failed)} 项不符合要求：{names['zh']}。",
            f"Of the {decided} items tested, {len(failed)} did not conform: {names['en']}.",
        )
    elif not decided:
        found = t("没有在每台样机上都检完的项目。", "No item was finished on every machine.")
    else:
        found = t(f"所检 {decided} 个项目均符合要求。", f"Items tested: {decided}. All conform.")
    if not open:
        return found
    rest = t(
        f"有 {len(open)} 个项目未检或未检完，不作判定。",
        f"Items untested or unfinished, with no finding: {len(open)}.",
    )
    return join((found, rest), "", " ")


def _on_chosen(lot: Lot, items: Sequence[JudgedItem]) -> Text:
    if lot.verdict == "undetermined":
        return t("所检项目的结论尚未确定。", "The findings on the items tested are undetermined.")
    if not any(tally["ac"] for tally in lot.classes.values()):
        return _on_items(items)
    zh, en = ("合格", "pass") if lot.verdict == "pass" else ("不合格", "fail")
    rule = t(f"按约定的判定规则，所检项目判定为{zh}。", f"By the rule agreed, the items tested {en}.")
    return join((_on_items(items), rule), "", " ")


def asked_for(record: Record) -> Basis:
    """What the report is to speak of, if the inspection is finished."""
    if not record.choosing:
        return "lot"
    return "results" if record.values.get(terms.FINDINGS) == "no" else "items"


def conclude(lot: Lot, items: Sequence[JudgedItem], trial: Trial) -> Conclusion:
    """`items` are those that the verdict rests on."""
    record, parts = trial.record, [part for item in items for part in item.parts]
    open = [part for part in parts if part.finding["status"] == "undetermined"]
    planned = lot.planned and any(item.status in ("pass", "fail") for item in items)
    if asked_for(record) == "results":
        text = t(
            "按委托要求只报告检验结果，不作判定。",
            "As the client asked, the results are reported with no findings.",
        )
        open = [part for part in open if not part.measured]
        planned = lot.planned and any(
            part.measured or part.finding["status"] in ("pass", "fail") for part in parts
        )
        whole = Conclusion("results", text, planned and not open and not lot.working.problems)
    elif record.choosing:
        whole = Conclusion("items", _on_chosen(lot, items), lot.verdict != "undetermined")
    else:
        whole = Conclusion("lot", LOT_CONCLUSIONS[lot.verdict], lot.verdict != "undetermined")
    if whole.issuable or not planned:
        return whole
    left = [f"{part.working.scope}/{part.finding['key']}" for part in open] + list(lot.working.problems)
    cause = t(
        "检验未完成。可只就已检项目出具报告，不作总体判定",
        "The inspection is unfinished. A report can be issued on the items tested, with no overall verdict",
    )
    unfinished = problem("unfinished", cause, "", facts=left)
    untested = all(part.waiver and part.waiver["accepted"] for part in open) and not lot.working.problems
    if not (untested or unfinished["id"] in trial.options.deviations):
        whole.unfinished = unfinished
        return whole
    if whole.basis == "results":
        return Conclusion("results", whole.text, True, None if untested else unfinished)
    none = t(
        "检验未全部完成，不作总体判定。", "The inspection was not completed, so there is no overall verdict."
    )
    return Conclusion(
        "tested", join((_on_items(items), none), "", " "), True, None if untested else unfinished
    )
