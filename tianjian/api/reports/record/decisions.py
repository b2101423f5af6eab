"""What people vouched for, and what the program pointed out."""

from tianjian.api.reports import frame
from tianjian.api.reports.case import BLANK, Case
from tianjian.api.reports.pdf.content import Row, left
from tianjian.api.reports.pdf.document import Document
from tianjian.standards import cells
from tianjian.standards.evaluation import Doubt, Problem
from tianjian.text import Text, t

_DOUBT = t("存疑数据", "Doubt")


def _by_lead(case: Case, what: Text, problem: Problem) -> Row:
    reason = case.reasons.get(problem["id"]) or BLANK
    return [what, left(problem["message"]), left(reason), case.acceptor(problem["id"])]


def _by_tester(case: Case, doubt: Doubt) -> Row:
    paths = {path + cells.SURE for path in doubt["problem"]["paths"]}
    last = {op.path: op for op in case.ops if op.path in paths}.values()
    signed = dict.fromkeys(f"{case.name(op.author)}\n{case.local(op.at)[:10]}" for op in last if op.value)
    reason = t("试验员在现场确认无误", "The tester confirmed it in the field")
    return [_DOUBT, left(doubt["problem"]["message"]), left(reason), "\n".join(signed) or BLANK]


def confirmations(doc: Document, case: Case) -> None:
    evaluation = case.evaluation
    rows = [_by_lead(case, t("偏离", "Deviation"), each["problem"]) for each in evaluation["deviations"]]
    waived = (each["problem"] for each in evaluation["waivers"] if each["accepted"])
    rows += (_by_lead(case, t("不适用或未检", "Waiver"), problem) for problem in waived)
    for doubt in evaluation["doubts"]:
        if doubt["confirmed"]:
            by_lead = doubt["confirmed"] == "lead"
            rows.append(_by_lead(case, _DOUBT, doubt["problem"]) if by_lead else _by_tester(case, doubt))
    if evaluation["unfinished"] and evaluation["issuable"]:
        rows.append(_by_lead(case, t("未完成", "Unfinished"), evaluation["unfinished"]))
    if rows:
        doc.chapter(t("确认与认可", "Confirmations and acceptances"))
        head = [t("类别", "Kind"), t("情况", "What"), t("理由", "Reason"), t("确认人", "By")]
        doc.table((24, 76, 46, 24), [head], rows, 8.5, 1.2)


def notices(doc: Document, case: Case) -> None:
    if found := case.evaluation["notices"]:
        doc.chapter(t("程序的提示", "The program's notices"))
        frame.some_of(doc, [notice["message"] for notice in found], 8.5)
