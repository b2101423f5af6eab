"""The methods used where a standard's text leaves room. The client is not shown their alternatives."""

from tianjian.api.reports.case import Case
from tianjian.api.reports.pdf.content import Row, left
from tianjian.api.reports.pdf.document import Document
from tianjian.standards.engine.assumptions import LIFE_ONCE, SUMMED, UNROUNDED
from tianjian.standards.evaluation import AssumptionUse
from tianjian.text import t

TITLE = t("检验与计算方法", "Methods")


def used(case: Case) -> list[AssumptionUse]:
    """In the order of their numbers: the confirmed ones first."""
    idle = {SUMMED.id, LIFE_ONCE.id} if not case.counted() else set()
    idle |= {UNROUNDED.id} if case.evaluation["basis"] == "results" else set()
    uses = (use for use in case.evaluation["assumptions"] if use["id"] not in idle)
    return sorted(uses, key=lambda use: not case.confirmation(use))


def chapter(doc: Document, case: Case) -> None:
    uses = used(case)
    if uses:
        doc.chapter(TITLE)
    for confirmed in (True, False):
        rows: list[Row] = [
            [f"[{number}]", left(use["title"]), left(use["followed"])]
            for number, use in enumerate(uses, start=1)
            if bool(case.confirmation(use)) == confirmed
        ]
        if rows and not confirmed:
            unconfirmed = t(
                "下列方法尚未经本机构对照标准文本确认。",
                "The lab has not yet confirmed these against its copy of the standard.",
            )
            doc.paragraph(unconfirmed, 8.5, with_next=True)
        if rows:
            head = [t("序号", "No."), t("事项", "Point"), t("采用的方法", "Method used")]
            doc.table((10, 55, 105), [head], rows, 8.5, 1.3)
