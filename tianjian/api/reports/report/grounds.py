"""What the verdict rests on: the count, the decision rule, deviations and assumptions."""

from tianjian.api.reports import frame
from tianjian.api.reports.case import BLANK, COLON, Case, aside, phrase
from tianjian.api.reports.pdf.content import Cell, Row, Words, left
from tianjian.api.reports.pdf.document import Document
from tianjian.standards.evaluation import STATUS_NAMES, AssumptionUse
from tianjian.text import Text, t

_NUMBER = t("序号", "No.")
_MOST_LISTED = 60


def _rest(doc: Document, count: int) -> None:
    if count > _MOST_LISTED:
        rest = count - _MOST_LISTED
        doc.paragraph(t(f"另有 {rest} 条未列出。", f"{rest} more are not listed."), 9)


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
    else:
        doc.paragraph(t("检验数据和结果没有变化。", "No reading and no result has changed."))


def lot(doc: Document, case: Case) -> None:
    evaluation = case.evaluation
    doc.chapter(t("综合判定", "Verdict on the lot"))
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
    for letter, tally in evaluation["classes"].items():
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
        doc.table([1] * 7, [head], [*rows, [t("综合判定", "Verdict"), verdict]])
    simple = t(
        "单项结果与限值比较时，不考虑测量不确定度。",
        " Each result is compared with its limit with no allowance for measurement uncertainty.",
    )
    doc.paragraph(phrase(t("判定规则", "Decision rule"), COLON, evaluation["decision"], simple), 9)
    doc.paragraph(phrase(t("判定程序版本", "Version of the rules"), COLON, evaluation["rules"]), 9)


def open_points(doc: Document, case: Case) -> None:
    evaluation = case.evaluation
    causes: dict[str, tuple[Text, list[Words]]] = {
        problem["id"]: (problem["message"], [t("整批", "the lot")]) for problem in evaluation["problems"]
    }
    for items, classified in ((evaluation["items"], True), (evaluation["unclassified"], False)):
        for item, problem in ((each, reason) for each in items for reason in each["reasons"]):
            held = causes.setdefault(problem["id"], (problem["message"], []))[1]
            if (name := item["id"] if classified else item["name"]) not in held:
                held.append(name)
    if causes:
        doc.chapter(t("待定的原因", "What is undetermined, and why"))
        rows = [[left(cause), left(frame.listed(held))] for cause, held in causes.values()]
        doc.table((125, 45), [[t("原因", "Cause"), t("涉及", "Bears on")]], rows[:_MOST_LISTED], 8.5, 1.3)
        _rest(doc, len(rows))


def _acceptor(case: Case, problem_id: str) -> str:
    signed = case.accepted[problem_id]
    return f"{case.name(signed.by)}\n{case.local(signed.at)[:10]}"


def deviations(doc: Document, case: Case) -> None:
    doc.chapter(t("偏离", "Deviations"))
    rows: list[Row] = [
        [
            str(number),
            left(each["problem"]["message"]),
            each["problem"]["clause"] or BLANK,
            left(each["reason"]),
            _acceptor(case, each["problem"]["id"]),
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


def assumptions(doc: Document, case: Case) -> None:
    doc.chapter(t("对标准文本的假定", "Assumptions"))
    why = t(
        "下列各点未能从已发布的标准文本得到确认，本报告按表中所列的解释计算和判定。",
        "These points could not be confirmed from a published text. This report follows the readings shown.",
    )
    doc.paragraph(why, 8.5, with_next=True)
    chosen = aside(t("本机构选用的备选解释", "the alternative, chosen by the lab"))
    rows: list[Row] = [
        [
            f"[{number}]",
            left(use["title"]),
            left(phrase(use["followed"], chosen if use["alternative"] else "")),
            _other(use),
        ]
        for number, use in enumerate(case.evaluation["assumptions"], start=1)
    ]
    head = [
        _NUMBER,
        t("事项", "Point"),
        t("采用的解释", "Reading followed"),
        t("另一种解释", "Other reading"),
    ]
    doc.table((10, 42, 62, 56), [head], rows, 8.5, 1.3)


def notices(doc: Document, case: Case) -> None:
    if found := sorted(case.evaluation["notices"], key=lambda notice: notice["level"] != "warning"):
        doc.chapter(t("其他说明", "Notices"))
        doc.numbered([notice["message"] for notice in found[:_MOST_LISTED]], 9)
        _rest(doc, len(found))
