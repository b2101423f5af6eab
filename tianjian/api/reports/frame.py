"""What the report and the raw record share: number, watermark, basis, signatures and end mark."""

from collections.abc import Iterable, Sequence

from tianjian.api.reports.case import BLANK, COLON, Case, aside, phrase
from tianjian.api.reports.pdf.content import Cell, Content, Row, Words, label
from tianjian.api.reports.pdf.document import Document
from tianjian.standards import cells
from tianjian.text import Text, join, same, t

MOST_LISTED = 60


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


def spanned(days: Sequence[str]) -> Text:
    first, last = min(days), max(days)
    return same(first) if first == last else t(f"{first} 至 {last}", f"{first} to {last}")


def run_days(case: Case) -> list[str]:
    """The reliability run lasts for weeks, and only its logs date it."""
    located = (cells.locate(case.layout, path) for path in case.readings if path.startswith("life/"))
    dated = (cell for cell in located if cell and cell.field.kind == "date" and case.shows(cell.table))
    return [day for cell in dated if (day := case.stored(cell.path))]


def trial_dates(case: Case) -> Text:
    """From the first day of any test to the last."""
    run, days = run_days(case), [day for day in map(case.stored, ("site/date", "site/end_date")) if day]
    return spanned(run + days) if run else site_dates(case)


def site_dates(case: Case) -> Text:
    first, last = case.value("site/date"), case.value("site/end_date")
    return phrase(first, t(" 至 ", " to "), last) if case.has("site/end_date") and last != first else first


def serials(case: Case) -> Text:
    return listed(case.value(f"{machine}/serial") for machine in machines(case))


def open_title(case: Case) -> Text:
    if case.evaluation["issuable"]:
        return t("未作判定的原因", "What has no finding, and why")
    return t("待定的原因", "What is undetermined, and why")


def rest(doc: Document, count: int) -> None:
    if count > MOST_LISTED:
        doc.paragraph(
            t(f"另有 {count - MOST_LISTED} 条未列出。", f"{count - MOST_LISTED} more are not listed."), 9
        )


def some_of(doc: Document, entries: Sequence[Words], size: float) -> None:
    doc.numbered(entries[:MOST_LISTED], size)
    rest(doc, len(entries))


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
