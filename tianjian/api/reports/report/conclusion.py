"""The summary sheet's conclusion, all that must stand beside it, and its remarks."""

from collections.abc import Iterator, Sequence

from tianjian.api.reports import frame
from tianjian.api.reports.case import COLON, Case, aside, phrase
from tianjian.api.reports.pdf import fitting
from tianjian.api.reports.pdf.content import Run, Words
from tianjian.api.reports.report import faults, methods
from tianjian.api.reports.subject import TYPED
from tianjian.standards import cells
from tianjian.standards.evaluation import Item, Status
from tianjian.text import Text, join, same, t

_VERDICTS = {
    "pass": t("综合判定：合格。", "Verdict: pass."),
    "fail": t("综合判定：不合格。", "Verdict: fail."),
    "undetermined": t(
        "综合判定：待定，尚不能作出结论。", "Verdict: undetermined. No conclusion can be drawn yet."
    ),
}
_WAIVED = {
    "not_applicable": t("经认可不适用的要求", "Accepted as not applicable"),
    "not_tested": t("经认可未检的要求", "Accepted as not tested"),
}
_STOP = t("。", ".")
_MOST_NAMED, _MOST_QUOTED = 8, 3


def _few(names: Sequence[Words], most: int = _MOST_NAMED) -> Text | None:
    if len(names) > most:
        return phrase(frame.listed(names[:most]), t(f"等 {len(names)} 项", f" and {len(names) - most} more"))
    return frame.listed(names) if names else None


def _once_each(found: Sequence[tuple[Text, str | None]]) -> Text | None:
    """Each name once, with its machines."""
    machines: dict[str, tuple[Text, dict[str, Text]]] = {}
    for name, machine in found:
        where = machines.setdefault(name["zh"], (name, {}))[1]
        where |= {machine: cells.scope_name(machine)} if machine else {}
    return _few([phrase(name, aside(frame.listed(x.values())) if x else "") for name, x in machines.values()])


def _named(case: Case, items: Sequence[Item], status: Status) -> Text | None:
    return _once_each([(case.item_name(x), x["machine"]) for x in items if x["status"] == status])


def _opening(case: Case) -> Text:
    basis, count = frame.basis(case), len(frame.machines(case))
    what = t("的所选项目", ", for the items chosen") if case.choosing else same("")
    opening = t(
        f"依据 {basis['zh']}对 {count} 台样机{what['zh']}进行检验",
        f"Tested by {basis['en']}, sample size {count}{what['en']}",
    )
    tallies = [
        t(
            f"{letter} 类不合格 {tally['failed']} 项次（Ac={tally['ac']}）",
            f"class {letter}, {tally['failed']} failed (Ac={tally['ac']})",
        )
        for letter, tally in case.counted().items()
    ]
    return phrase(opening, *((COLON, join(tallies, "，")) if tallies else ()), _STOP)


def _faults(case: Case) -> Text | None:
    kinds: dict[str, list[faults.Fault]] = {}
    for fault in faults.grave(case):
        kinds.setdefault(fault.severity["zh"], []).append(fault)
    told = []
    for alike in kinds.values():
        whats = dict.fromkeys(fitting.clipped(fault.what["zh"], 24) for fault in alike)
        quoted = _few(list(whats), _MOST_QUOTED)
        times = t(f" {len(alike)} 次", f" × {len(alike)}")
        told.append(phrase(alike[0].severity, times, aside(quoted) if quoted else ""))
    return join(told) if told else None


def _caveats(case: Case) -> Iterator[tuple[Text, Text | None]]:
    """What a reader of the verdict alone would be misled without."""
    evaluation = case.evaluation
    counted, outside = case.items("items"), case.items("unclassified")
    if case.choosing:
        counted, outside = counted + outside, []
    if evaluation["basis"] != "results":
        yield t("不合格项目", "Failed items"), _named(case, counted, "fail")
        unjudged = t("未作判定的项目", "Items with no finding")
        title = unjudged if evaluation["issuable"] else t("待定项目", "Undetermined items")
        yield title, _named(case, counted, "undetermined")
        yield (
            t("不计入判定的不合格要求", "Failed requirements outside the count"),
            _named(case, outside, "fail"),
        )
    for mark, title in _WAIVED.items():
        waived = (x for x in evaluation["waivers"] if x["accepted"] and x["mark"] == mark)
        yield title, _once_each([(each["name"], each["machine"]) for each in waived])


def conclusion(case: Case) -> list[Run]:
    evaluation = case.evaluation
    lines = [
        _opening(case),
        *(phrase(title, COLON, names, _STOP) for title, names in _caveats(case) if names),
    ]
    lines += (notice["message"] for notice in evaluation["notices"] if notice["code"] == "scope")
    if evaluation["problems"]:
        chapter = frame.open_title(case)
        lines.append(
            t(
                f"基本信息或抽样尚有问题，见“{chapter['zh']}”。",
                f'The set-up or the sampling is in doubt. See "{chapter["en"]}".',
            )
        )
    verdict = _VERDICTS[evaluation["verdict"]] if evaluation["basis"] == "lot" else evaluation["conclusion"]
    grave = _faults(case)
    warning = phrase("\n", t("可靠性试验中发生", "Faults in the run"), COLON, grave, _STOP) if grave else ""
    return [Run(join(lines, "\n", "\n")), Run(phrase(warning, "\n", verdict), "strong")]


def _on_other_reports(case: Case) -> Iterator[Text]:
    if case.issue and (old := case.issue.amends):
        day = old.withdrawn_on
        fate = t(f"已于 {day} 撤回", f"was withdrawn on {day}") if day else t("作废", "is void")
        yield t(
            f"本报告代替 {old.issued_on} 签发的报告 {old.number}，原报告{fate['zh']}。",
            f"This report supersedes report {old.number} of {old.issued_on}, which {fate['en']}.",
        )
    if first := case.retest_of:
        yield t(
            f"本报告是对报告 {first} 的复检，不代替该报告，也不影响其效力。",
            f"This is a retest after report {first}, which it neither supersedes nor voids.",
        )


def _on_commission(case: Case) -> Iterator[Text]:
    if case.delivered:
        yield t(
            "样品由委托方送检，本机构未参与抽样。",
            "The client delivered the sample; the lab did not draw it.",
        )
    if case.agreed_limits():
        source = case.value("setup/terms/source")
        yield t(
            f"部分指标按约定，不同于标准；出处：{source['zh']}。",
            f"Some limits were agreed in place of the standard's. Source: {source['en']}.",
        )
    for row in case.rows("subcontract"):
        item, by = case.value(f"{row}item"), case.value(f"{row}by")
        yield t(f"分包项目：{item['zh']}，由{by['zh']}检验。", f"Subcontracted: {item['en']}, to {by['en']}.")
    if case.has(path := "setup/commission/remarks"):
        yield case.value(path)


def _on_conduct(case: Case) -> Iterator[Text]:
    if case.layout.draft:
        yield t(
            "检验依据是标准草案，不是已发布的标准。", "The standard followed is a draft, not a published one."
        )
    if count := len(case.evaluation["deviations"]):
        yield t(
            f"有 {count} 项经认可的偏离，见“偏离”一章。", f'Accepted deviations: {count}. See "Deviations".'
        )
    for use in methods.used(case):
        if use["decisive"] and not case.confirmation(use) and case.evaluation["basis"] != "results":
            bears = t(
                "：所用方法影响判定，且尚未经确认。", ": the method bears on a finding, and is unconfirmed."
            )
            yield phrase(use["title"], bears)
    if not case.choosing and (unsure := _named(case, case.items("unclassified"), "undetermined")):
        yield phrase(t("未能判定的未分类要求", "Unclassified and undetermined"), COLON, unsure, _STOP)
    if count := len({op.path for op in case.ops if op.source == TYPED}):
        yield t(
            f"有 {count} 处冲突由负责人另填数值裁定，见原始记录。",
            f"Conflicts that a lead settled with a value of their own: {count}. See the raw record.",
        )
    if case.self_reviewed:
        yield t(
            "审核人或批准人参与了本次检验的记录；本机构的设置允许这样做。",
            "The reviewer or the approver took readings in this trial, which the lab's settings allow.",
        )


def remarks(case: Case) -> Text:
    last = t("检验结果仅对所检样品负责。", "The results apply only to the samples tested.")
    found = [*_on_other_reports(case), *_on_commission(case), *_on_conduct(case), last]
    numbered = (phrase(f"{number}. ", remark) for number, remark in enumerate(found, start=1))
    return join(numbered, "\n", "\n") if len(found) > 1 else last
