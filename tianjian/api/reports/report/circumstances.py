"""What was tested, under what conditions, and with which instruments."""

from collections.abc import Iterable, Iterator

from tianjian.api.lab.calibration import Use
from tianjian.api.reports import frame
from tianjian.api.reports.case import BLANK, COLON, Case, phrase, with_unit
from tianjian.api.reports.pdf.content import Row, Words, label, left
from tianjian.api.reports.pdf.document import Document
from tianjian.api.reports.report.front import SUMMARISED
from tianjian.standards import cells
from tianjian.standards.layout import Field, ScopeKind, Table
from tianjian.text import Text, same, t

_SHARES = (52, 33, 52, 33)
_TOLD_ELSEWHERE = ("items", "terms", "limits_agreed", "commission")


def _forms(case: Case, kind: ScopeKind) -> Iterator[tuple[Table, list[Field]]]:
    """Each table's cells that are recorded once and apply, apart from checklist lines."""
    for table in cells.tables(case.layout):
        if table.scope == kind and table.id not in _TOLD_ELSEWHERE and case.shows(table):
            fields = (f for f in table.once if case.applies(f.when) is not False)
            yield table, [field for field in fields if field.kind != "check"]


def _facts(case: Case, kind: ScopeKind) -> list[tuple[Words, Text]]:
    paths = (
        (f, cells.cell_path(table, kind, (), f.key)) for table, fields in _forms(case, kind) for f in fields
    )
    return [(f.label, case.value(path)) for f, path in paths if case.has(path) and path not in SUMMARISED]


def _by_machine(
    doc: Document, case: Case, title: Text, entries: Iterable[tuple[Words, Table, Field]]
) -> None:
    entries = list(entries)
    for group in frame.abreast(frame.machines(case)):
        rows: list[Row] = []
        for name, table, field in entries:
            paths = [cells.cell_path(table, machine, (), field.key) for machine in group]
            if any(map(case.has, paths)):
                rows.append([left(name), *map(case.value, paths)])
        if rows:
            doc.table(
                (170 - 33 * len(group), *[33] * len(group)), [[title, *map(cells.scope_name, group)]], rows
            )


def _identifies(table: Table) -> bool:
    return any(field.key == "serial" for field in table.once) and not table.prefix


def samples(doc: Document, case: Case) -> None:
    doc.chapter(
        t("样品", "Samples") if case.choosing or case.delivered else t("样品与抽样", "Samples and sampling")
    )
    if facts := _facts(case, "setup"):
        doc.table(_SHARES, [], frame.paired(facts))
    forms = [(table, fields) for table, fields in _forms(case, "machine") if _identifies(table)]
    _by_machine(
        doc, case, t("样机", "Machine"), ((f.label, table, f) for table, fields in forms for f in fields)
    )


def _surveyed(case: Case) -> Iterator[tuple[Words, Text]]:
    """The site's computed figures, but for those of single points."""
    for key, metric in case.evaluation["metrics"].items():
        if key.startswith("site/") and key.count("/") < 3 and metric["display"]:
            yield metric["name"], with_unit(same(metric["display"]), metric["unit"])


def conditions(doc: Document, case: Case) -> None:
    doc.chapter(t("试验条件", "Test conditions"))
    place = (t("检验地点", "Place of test"), case.value("site/place"))
    recorded = [place, (t("试验日期", "Date of test"), frame.site_dates(case)), *_facts(case, "site")]
    names = {doc.say(name) for name, _ in recorded}
    computed = [(name, value) for name, value in _surveyed(case) if doc.say(name) not in names]
    if days := frame.run_days(case):
        computed.append((t("可靠性试验日期", "Dates of the reliability run"), frame.spanned(days)))
    doc.table(_SHARES, [], frame.paired([*recorded, *computed]))
    # A machine's cell is a test condition if a field check bounds it.
    bounded = (
        (phrase(table.title, COLON, field.label), table, field)
        for table, fields in _forms(case, "machine")
        for field in fields
        if not _identifies(table) and any(field.key in (check.key, check.other) for check in table.checks)
    )
    _by_machine(doc, case, t("各样机的测定条件", "Conditions for each machine"), bounded)


def _calibration(use: Use) -> Words:
    if use.instrument is None:
        return t("未与仪器台账核对", "not checked against a register")
    lines = [f"{each.start} ~ {each.end}\n{each.certificate}".strip() for each in use.periods()]
    parts: list[Words] = ["\n".join(lines)]
    if not use.in_calibration():
        parts += [
            "\n" if lines else "",
            t("未能确认检验期间在有效期内", "not shown to be valid throughout the test"),
        ]
    return phrase(*parts)


def instruments(doc: Document, case: Case) -> None:
    doc.chapter(t("主要仪器设备", "Instruments"))
    uses = [use for use in case.instruments if any(case.shows(table) for _, table in use.tables)]
    if not uses:
        doc.paragraph(t("未记录所用仪器。", "No instrument was named."))
        return
    head = [
        t("名称", "Name"),
        t("型号", "Model"),
        t("管理编号\n出厂编号", "Asset and serial no."),
        t("测量范围\n准确度", "Range and accuracy"),
        t("校准有效期\n证书编号", "Calibration period and certificate"),
        t("用于", "Used for"),
    ]
    rows: list[Row] = []
    for use in uses:
        each, used = use.instrument, {table for _, table in use.tables if case.shows(table)}
        columns = (
            [(each.model,), (each.number, each.serial), (each.range, each.accuracy)] if each else [()] * 3
        )
        rows.append(
            [
                label(each.name if each else use.name),
                *("\n".join(filter(None, lines)) or BLANK for lines in columns),
                _calibration(use),
                left(frame.listed(table.title for table in cells.tables(case.layout) if table in used)),
            ]
        )
    doc.table((20, 19, 25, 24, 39, 43), [head], rows, 8.5)
