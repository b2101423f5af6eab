"""What the verdict rests on: the count, the decision rule, waivers and deviations."""

from tianjian.api.reports import frame
from tianjian.api.reports.case import BLANK, COLON, Case, aside, pathless, phrase
from tianjian.api.reports.pdf.content import Cell, Row, Words, left
from tianjian.api.reports.pdf.document import Document
from tianjian.standards import cells
from tianjian.standards.evaluation import MARK_NAMES, STATUS_NAMES, AssumptionUse, Notice, Problem
from tianjian.text import Text, join, t

_NUMBER = t("序号", "No.")
_SIMPLE = t(
    "单项结果按简单接受规则与限值比较，不考虑测量不确定度。",
    "Each result is compared with its limit by simple acceptance, with no allowance for uncertainty.",
)
#: Notices that are for the lab alone, or whose matter has its own place in the report.
_NOT_NOTICED = {
    *("unknown_path", "hidden", "no_evidence", "no_instrument", "incomplete", "assumption"),
    *("fatal_fault", "scope", "not_applicable", "unclassified_fail", "unclassified_undetermined"),
}


def _cause(case: Case, found: Problem | Notice) -> Text:
    """Why a number cannot be used helps whoever corrects it. In a report that can be issued, nobody will."""
    cell = cells.locate(case.layout, found["paths"][0]) if len(found["paths"]) == 1 else None
    if found["code"] == "impossible" and case.evaluation["issuable"] and cell and cell.field.unit:
        value = case.value(cell.path)
        unused = t(f"记录值 {value['zh']} 不可能，未采用", f"{value['en']} is impossible, and was not used")
        return phrase(cells.describe(cell), COLON, unused)
    return pathless(found["message"], found["paths"])


def amendment(doc: Document, case: Case) -> None:
    """ISO/IEC 17025, 7.8.8: an amendment names the original, the reason and what has changed."""
    if not (case.issue and (old := case.issue.amends)):
        return
    doc.chapter(t("更改说明", "What this amendment changes"))
    doc.paragraph(phrase(t("被代替的报告", "Superseded report"), COLON, old.number, aside(old.issued_on)))
    doc.paragraph(phrase(t("更改原因", "Reason"), COLON, old.reason))
    if old.changes:
        head = [t("更改内容", "What"), t("更改前", "Before"), t("更改后", "After")]
        doc.table(
            (80, 45, 45), [head], [[left(what), before, after] for what, before, after in old.changes], 8.5
        )
    elif old.compared:
        doc.paragraph(t("检验数据和结果没有变化。", "No reading and no result has changed."))


def _counts(doc: Document, case: Case) -> None:
    evaluation = case.evaluation
    head = [
        t("类别", "Class"),
        t("检验项次", "Items judged"),
        t("不合格项次", "Failed"),
        t("待定项次", "Undetermined"),
        t("接收数 Ac", "Ac"),
        t("拒收数 Re", "Re"),
        t("判定", "Finding"),
    ]
    rows: list[Row] = []
    for letter, tally in case.counted().items():
        status = (
            "fail" if tally["failed"] > tally["ac"] else "undetermined" if tally["undetermined"] else "pass"
        )
        counts = (tally["applicable"], tally["failed"], tally["undetermined"], tally["ac"], tally["re"])
        rows.append(
            [
                letter,
                *map(str, counts),
                Cell(STATUS_NAMES[status], role="alert" if status == "fail" else "text"),
            ]
        )
    verdict = Cell(STATUS_NAMES[evaluation["verdict"]], 6, role="alert")
    with doc.together():
        doc.table(
            [1] * 7,
            [head],
            [*rows, [t("所检项目", "Items tested") if case.choosing else t("综合判定", "Verdict"), verdict]],
        )


def _agreed(doc: Document, case: Case) -> None:
    if limits := case.agreed_limits():
        source = phrase(
            t("约定的指标，出处", "Limits agreed, and their source"), COLON, case.value("setup/terms/source")
        )
        doc.paragraph(source, 9, with_next=True)
        doc.table((120, 50), [], [[left(bound.label), case.value(path)] for bound, path in limits], 8.5, 1.3)


def lot(doc: Document, case: Case) -> None:
    evaluation, basis = case.evaluation, case.evaluation["basis"]
    if basis == "results":
        return
    doc.chapter(t("综合判定", "Verdict on the lot") if basis == "lot" else t("判定", "Findings"))
    if case.counted():
        _counts(doc, case)
    if basis != "lot":
        doc.paragraph(evaluation["conclusion"])
    rule = _SIMPLE if basis == "tested" else join((evaluation["decision"], _SIMPLE), "", " ")
    doc.paragraph(phrase(t("判定规则", "Decision rule"), COLON, rule), 9)
    _agreed(doc, case)
    doc.paragraph(phrase(t("判定程序版本", "Version of the rules"), COLON, evaluation["rules"]), 9)


def waivers(doc: Document, case: Case) -> None:
    rows: list[Row] = [
        [
            left(phrase(each["name"], aside(cells.scope_name(each["machine"])) if each["machine"] else "")),
            MARK_NAMES[each["mark"]],
            left(each["reason"] or BLANK),
            case.acceptor(each["problem"]["id"]),
        ]
        for each in case.evaluation["waivers"]
        if each["accepted"]
    ]
    if rows:
        doc.chapter(t("不适用或未检的要求", "Not applicable or not tested"))
        head = [
            t("要求", "Requirement"),
            t("记为", "Marked"),
            t("理由", "Reason"),
            t("认可人", "Accepted by"),
        ]
        doc.table((70, 20, 56, 24), [head], rows, 8.5, 1.3)


def open_points(doc: Document, case: Case) -> None:
    evaluation = case.evaluation
    held: list[tuple[Problem, Words]] = [(x, t("基本信息", "the set-up")) for x in evaluation["problems"]]
    for item in case.items("items"):
        held += [(problem, item["id"]) for problem in item["reasons"]]
    for item in case.items("unclassified"):
        held += [(problem, item["name"]) for problem in item["reasons"]]
    causes: dict[str, tuple[Text, list[Words]]] = {}
    for problem, name in held:
        # An accepted waiver has its own chapter.
        if problem["code"] != "not_tested":
            names = causes.setdefault(problem["id"], (_cause(case, problem), []))[1]
            names += [] if name in names else [name]
    if causes:
        doc.chapter(frame.open_title(case))
        rows = [[left(cause), left(frame.listed(names))] for cause, names in causes.values()]
        head = [t("原因", "Cause"), t("涉及", "Bears on")]
        doc.table((125, 45), [head], rows[: frame.MOST_LISTED], 8.5, 1.3)
        frame.rest(doc, len(rows))


def deviations(doc: Document, case: Case) -> None:
    doc.chapter(t("偏离", "Deviations"))
    rows: list[Row] = [
        [
            f"△{number}",
            left(pathless(each["problem"]["message"], each["problem"]["paths"])),
            each["problem"]["clause"] or BLANK,
            left(each["reason"]),
            case.acceptor(each["problem"]["id"]),
        ]
        for number, each in enumerate(case.evaluation["deviations"], start=1)
    ]
    if rows:
        head = [
            _NUMBER,
            t("偏离情况", "Deviation"),
            t("条款", "Clause"),
            t("认可理由", "Why it was accepted"),
            t("认可人", "Accepted by"),
        ]
        doc.table((10, 68, 16, 52, 24), [head], rows, 8.5)
    else:
        doc.paragraph(t("没有经认可的偏离。", "No deviation was accepted."))


def _other(use: AssumptionUse) -> Cell:
    if use["other"] is None:
        return Cell(BLANK)
    effect = (
        t("会改变判定", "changes a finding") if use["decisive"] else t("不改变判定", "changes no finding")
    )
    return Cell(phrase(use["other"], aside(effect)), left=True, role="alert" if use["decisive"] else "text")


def _standing(case: Case, use: AssumptionUse) -> Words:
    if found := case.confirmation(use):
        return f"{found.by_name}\n{case.local(found.at)[:10]}"
    return t("未确认", "unconfirmed")


def assumptions(doc: Document, case: Case) -> None:
    """For the raw record. The report gives the methods alone."""
    doc.chapter(t("采用的方法与另一种解释", "Methods and their alternatives"))
    chosen = aside(t("本机构选用的备选解释", "the alternative, chosen by the lab"))
    rows: list[Row] = [
        [
            left(phrase(use["title"], aside(use["why"]) if use["why"] else "")),
            left(phrase(use["followed"], chosen if use["alternative"] else "")),
            _other(use),
            _standing(case, use),
        ]
        for use in case.evaluation["assumptions"]
    ]
    head = [
        t("事项", "Point"),
        t("采用的方法", "Method used"),
        t("另一种解释", "Other reading"),
        t("确认人", "Confirmed by"),
    ]
    doc.table((46, 52, 50, 22), [head], rows, 8, 1.2)


def notices(doc: Document, case: Case) -> None:
    told = (notice for notice in case.evaluation["notices"] if notice["code"] not in _NOT_NOTICED)
    if found := sorted(told, key=lambda notice: notice["level"] != "warning"):
        doc.chapter(t("其他说明", "Notices"))
        frame.some_of(doc, [_cause(case, notice) for notice in found], 9)
