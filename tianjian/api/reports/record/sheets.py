"""One of the layout's tables as it was filled in."""

from dataclasses import replace
from functools import partial

from tianjian.api.reports.case import BLANK, EVIDENCE, Case, aside, phrase, shown
from tianjian.api.reports.pdf.content import Cell, Row, Words, left
from tianjian.api.reports.pdf.document import Document
from tianjian.api.reports.record.entries import Entries, Scribe, Sheet
from tianjian.api.reports.record.grid import PADDING, SIZE, Grid, heading
from tianjian.standards import cells
from tianjian.standards.layout import Table
from tianjian.text import join, same, t


def _form(doc: Document, case: Case, scribe: Scribe, sheet: Sheet, scope: str, table: Table) -> None:
    """The cells that are recorded once, two abreast."""
    entries: list[list[Cell]] = []
    for field in table.once:
        path = cells.cell_path(table, scope, (), field.key)
        name = phrase(field.clause, " ", field.label) if field.kind == "check" else heading(field)
        if path in sheet.places:
            entries.append([left(name), scribe.cell(path, field.label, partial(shown, field), inline=True)])
        elif not field.optional and case.applies(field.when):
            entries.append([left(name), Cell(BLANK)])
    if entries:
        if len(entries) % 2:
            entries[-1][1] = replace(entries[-1][1], columns=3)
        rows = [
            [cell for entry in entries[start : start + 2] for cell in entry]
            for start in range(0, len(entries), 2)
        ]
        checklist = any(field.kind == "check" for field in table.once)
        doc.table((59, 26, 59, 26) if checklist else (45, 40, 45, 40), [], rows, SIZE, PADDING)


def _shown_evidence(case: Case, found: cells.Evidence, value: str) -> Words:
    if found.kind == "photo" and len(value) == 64:
        return f"SHA-256 {value[:16]}…"
    # Two tapes share a name: only the register's number says which was used.
    named = (use.instrument for use in case.instruments if found.kind == "instrument" and use.id == found.id)
    instrument = next(named, None)
    number = instrument and (instrument.number or instrument.serial)
    return phrase(value, aside(number)) if number and number not in value else value


def _evidence(doc: Document, case: Case, scribe: Scribe, sheet: Sheet) -> None:
    rows: list[Row] = []
    for path, found in sorted(sheet.evidence.items(), key=lambda each: (each[1].kind, each[0])):
        about = found.field and found.field.label
        if found.kind == "confirmation" and (
            cell := cells.locate(case.layout, path.removesuffix(cells.SURE))
        ):
            about = join(
                (*map(cells.index_name, cell.table.axes, cell.index), cell.field.label), " · ", " · "
            )
        name = phrase(EVIDENCE[found.kind], aside(about) if about else "")
        written = scribe.cell(path, name, partial(_shown_evidence, case, found), inline=True)
        rows.append([left(name), replace(written, left=True)])
    if rows:
        doc.table((45, 125), [], rows, SIZE, PADDING)


def _footnotes(doc: Document, scribe: Scribe) -> None:
    for note in scribe.footnotes():
        doc.paragraph(note, 7.5)


def sheet(doc: Document, case: Case, entries: Entries, scope: str, table: Table) -> None:
    doc.heading(phrase(table.title, aside(table.clause) if table.clause else ""))
    found = entries.sheets.get((scope, table))
    if found is None:
        doc.paragraph(t("未记录。", "Not recorded."), SIZE)
        return
    scribe = Scribe(case, entries, [*found.places, *found.evidence])
    _form(doc, case, scribe, found, scope, table)
    Grid(doc, scribe, found, scope, table).write()
    _evidence(doc, case, scribe, found)
    _footnotes(doc, scribe)
    hidden = {
        path for each in case.evaluation["notices"] if each["code"] == "hidden" for path in each["paths"]
    }
    if count := len(hidden & found.places.keys()):
        unused = t(
            f"其中 {count} 个数据按最终的基本信息不适用，未参与判定。",
            f"{count} of these do not apply under the final set-up, and were not judged.",
        )
        doc.paragraph(unused, 7.5)


def strays(doc: Document, case: Case, entries: Entries) -> None:
    if entries.strays:
        doc.chapter(t("不属于本标准表格的数据", "Readings that the layout has no place for"))
        scribe = Scribe(case, entries, entries.strays)
        rows = [[left(path), scribe.cell(path, path, same, inline=True)] for path in sorted(entries.strays)]
        doc.table((85, 85), [[t("位置", "Path"), t("数据", "Value")]], rows, SIZE, PADDING)
        _footnotes(doc, scribe)
