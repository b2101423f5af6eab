"""检验报告, the inspection report. Its contents follow ISO/IEC 17025, 7.8."""

from tianjian.api.reports import frame
from tianjian.api.reports.case import Case
from tianjian.api.reports.pdf.document import Document
from tianjian.api.reports.pdf.typeset import Press, typeset
from tianjian.api.reports.report import annexes, circumstances, faults, front, grounds, methods, results
from tianjian.text import Language


def inspection_report(case: Case, language: Language = "zh", press: Press = typeset) -> bytes:
    doc = Document(language, press, case.seal)
    for part in (
        front.cover,
        front.notes,
        front.summary,
        grounds.amendment,
        circumstances.samples,
        circumstances.conditions,
        circumstances.instruments,
        results.classified,
        results.unclassified,
        results.unjudged,
        faults.chapter,
        grounds.lot,
        grounds.waivers,
        grounds.open_points,
        grounds.deviations,
        methods.chapter,
        grounds.notices,
        annexes.charts,
        annexes.photos,
    ):
        part(doc, case)
    return frame.finish(doc, case, front.TITLE)
