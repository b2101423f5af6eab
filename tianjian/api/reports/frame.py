"""What the report and the raw record share: number, watermark, basis, signatures and end mark."""

from collections.abc import Iterable, Sequence

from tianjian.api.reports.case import BLANK, COLON, Case, aside, phrase
from tianjian.api.reports.pdf.content import Cell, Content, Row, Words, label
from tianjian.api.reports.pdf.document import Document
from tianjian.standards import cells
from tianjian.text import Text, join, same, t


def paired(facts: Sequence[tuple[Words, Content]]) -> list[Row]:
    """Two facts a row."""
    rows: list[Row] = []
    for start in range(0, len(facts), 2):
        pair = facts[start : start + 2]
        rows.append(
            [cell for name, value in pair for cell in (label(name), Cell(value, 1 if len(pair) == 2 else 3))]
        )
    return rows


def machines(case: Case) -> list[str]:
    judged = (item["machine"] for item in case.evaluation["items"])
    return list(dict.fromkeys(filter(None, judged))) or cells.scopes("machine", case.readings)


def abreast(scopes: Sequence[str]) -> list[Sequence[str]]:
    """Machines in groups that fit side by side."""
    size = 2 if len(scopes) == 4 else 3
    return [scopes[start : start + size] for start in range(0, len(scopes), size)]


def listed(parts: Iterable[Words]) -> Text:
    texts = [phrase(part) for part in parts]
    return join(texts, "、", ", ") if texts else same(BLANK)


def basis(case: Case) -> Text:
    layout = case.layout
    name = t(f"{layout.code}《{layout.title['zh']}》", f"{layout.code} {layout.title['en']}")
    return phrase(name, aside(layout.draft)) if layout.draft else name


def trial_dates(case: Case) -> Text:
    first, last = case.value("site/date"), case.value("site/end_date")
    return phrase(first, t(" 至 ", " to "), last) if case.has("site/end_date") and last != first else first


def serials(case: Case) -> Text:
    return listed(case.value(f"{machine}/serial") for machine in machines(case))


def sign(doc: Document, case: Case, submitting: Text, reviewing: Text) -> None:
    steps = ((submitting, case.submitted), (reviewing, case.reviewed), (t("批准", "Approved"), case.approved))
    doc.signatures(
        *((role, case.name(x.by), case.local(x.at)[:10]) if x else (role, "", "") for role, x in steps)
    )


def finish(doc: Document, case: Case, title: Text) -> bytes:
    doc.end(t("以下空白", "End of document"))
    number = case.issue.number if case.issue else t("草稿，未编号", "none (draft)")
    return doc.pdf(
        title=phrase(title, " ", case.issue.number if case.issue else t("草稿", "(draft)")),
        lab=case.lab.name,
        number=phrase(title, "　", t("报告编号", "Report no."), COLON, number),
        watermark=None if case.issue else t("草稿　未经批准", "DRAFT, not approved"),
        made=case.made,
    )
