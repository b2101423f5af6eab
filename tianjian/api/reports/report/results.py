"""The result tables: each requirement, its result on each machine, and each item's finding."""

from collections.abc import Iterator, Sequence

from tianjian.api.reports import frame
from tianjian.api.reports.case import BLANK, Case, aside, phrase, with_unit
from tianjian.api.reports.pdf.content import Cell, Content, Row, Run, Words, left
from tianjian.api.reports.pdf.document import WIDTH_MM, Document
from tianjian.standards import cells
from tianjian.standards.evaluation import STATUS_NAMES, Finding, Item, Metric
from tianjian.text import join, same, t

#: One requirement of an item on each machine; None where it does not apply.
_Line = list[Finding | None]
#: Short enough for a narrow column.
_FINDINGS = STATUS_NAMES | {"undetermined": t("待定", "open"), "not_applicable": t("不适用", "n/a")}


def _lines(items: Sequence[Item]) -> list[_Line]:
    lines: dict[tuple[str, str, int], _Line] = {}
    for column, item in enumerate(items):
        seen: list[tuple[str, str]] = []
        for finding in item["trace"]:
            name = finding["name"]["zh"], finding["clause"]
            lines.setdefault((*name, seen.count(name)), [None] * len(items))[column] = finding
            seen.append(name)
    return list(lines.values())


def _requirement(item: Item, line: _Line) -> Content:
    findings = [finding for finding in line if finding]
    name = findings[0]["name"]
    if not findings[0]["metric"]:
        return name
    # A limit may follow from a machine's own readings, and so differ between machines.
    limits = [finding["limit"] for finding in findings]
    limit = limits[0] if limits.count(limits[0]) == len(limits) else join(limits, " / ", " / ")
    if name == item["name"]:
        return limit if limit["zh"] else same(BLANK)
    return [Run(phrase(name, " ")), Run(limit, "whole")]


def _figure_first(finding: Finding) -> Words:
    """A long unit goes whole on the next line, where it would otherwise break at its slash."""
    figure, _, unit = finding["result"]["zh"].partition(" ")
    return f"{figure}\n{unit}" if finding["comparison"] and len(unit) > 5 else finding["result"]


def _result(finding: Finding | None, columns: int) -> Cell:
    if finding is None or not finding["result"]["zh"]:
        return Cell(BLANK, columns)
    if finding["status"] == "undetermined":
        return Cell(phrase(finding["result"], aside(_FINDINGS["undetermined"])), columns)
    return Cell(_figure_first(finding), columns, role="alert" if finding["status"] == "fail" else "text")


def _rows(number: str, items: Sequence[Item], columns: int, marks: dict[str, int]) -> Iterator[Row]:
    """`items` is one item on each machine, or alone if it is judged once; its cells then span `columns`."""
    first, lines = items[0], _lines(items)
    height = max(len(lines), 1)
    assumed = {
        marks[id] for item in items for found in item["trace"] for id in found["assumptions"] if id in marks
    }
    name = [Run(first["name"]), *(Run(f"[{mark}]", "raised") for mark in sorted(assumed))]
    before = [Cell(number, rows=height), Cell(name, rows=height)]
    after = [
        Cell(
            _FINDINGS[item["status"]],
            columns,
            height,
            role="alert" if item["status"] == "fail" else "text",
        )
        for item in items
    ]
    if not lines:
        yield [*before, first["clause"], left(BLANK), *(_result(None, columns) for _ in items), *after]
    for line in lines:
        clause = next(finding["clause"] for finding in line if finding)
        yield [*before, clause, left(_requirement(first, line)), *(_result(f, columns) for f in line), *after]
        before, after = [], []


def _tables(doc: Document, case: Case, items: Sequence[Item], *, by_id: bool) -> None:
    marks = {use["id"]: number for number, use in enumerate(case.evaluation["assumptions"], start=1)}
    ids = list(dict.fromkeys(item["id"] for item in items))
    for place, group in enumerate(frame.abreast(frame.machines(case))):
        rows: list[Row] = []
        for number, id in enumerate(ids, start=1):
            found = [item for item in items if item["id"] == id and item["machine"] in (*group, None)]
            once = found[0]["machine"] is None
            if not (once and place):
                rows += _rows(id if by_id else str(number), found, len(group) if once else 1, marks)
        titles = (t("序号", "No."), t("检验项目", "Item"), t("条款", "Clause"), t("技术要求", "Requirement"))
        head: list[Row] = [
            [
                *(Cell(title, rows=2) for title in titles),
                Cell(t("检验结果", "Result"), len(group)),
                Cell(t("单项判定", "Finding"), len(group)),
            ],
            [*map(cells.scope_name, group), *(t(f"{m[1:]} 号", f"M{m[1:]}") for m in group)],
        ]
        result, finding = {1: (32, 20), 2: (23, 13), 3: (18.5, 12.5)}[len(group)]
        requirement = WIDTH_MM - 50 - (result + finding) * len(group)
        if rows:
            shares = (10, 26, 14, requirement, *[result] * len(group), *[finding] * len(group))
            doc.table(shares, head, rows, 8.5, 1.3)


def classified(doc: Document, case: Case) -> None:
    doc.chapter(t("检验结果", "Results"))
    key = t(
        "序号为标准分类表中的类别与项次。不符合要求的结果加底纹并加粗；[n] 指“对标准文本的假定”第 n 条。",
        "An item's number is its class and its place in the standard's class table. A result that fails is "
        'bold and shaded; [n] refers to entry n of "Assumptions".',
    )
    doc.paragraph(key, 8.5, with_next=True)
    _tables(doc, case, case.evaluation["items"], by_id=True)


def unclassified(doc: Document, case: Case) -> None:
    if items := case.evaluation["unclassified"]:
        doc.chapter(t("未分类的要求", "Unclassified requirements"))
        key = t(
            "标准提出了下列要求，但未列入项目分类表。逐项判定，不计入综合判定。",
            "The standard sets these but gives them no class. Each is judged; none counts in the verdict.",
        )
        doc.paragraph(key, 8.5, with_next=True)
        _tables(doc, case, items, by_id=False)


def _figure(metric: Metric | None) -> Words:
    return with_unit(same(metric["display"]), metric["unit"]) if metric else BLANK


def unjudged(doc: Document, case: Case) -> None:
    by_id: dict[str, dict[str, Metric]] = {}
    for key, metric in case.evaluation["metrics"].items():
        scope, _, id = key.partition("/")
        if scope != "site" and metric["display"] and not metric["judged"]:
            by_id.setdefault(id if scope.startswith("m") else key, {})[scope] = metric
    if by_id:
        doc.chapter(t("其他测定结果（不作判定）", "Other results, not judged"))
    for place, group in enumerate(frame.abreast(frame.machines(case))):
        rows: list[Row] = []
        for found in by_id.values():
            scope, first = next(iter(found.items()))
            if any(machine in found for machine in group):
                rows.append([left(first["name"]), first["clause"], *(_figure(found.get(m)) for m in group)])
            elif not scope.startswith("m") and not place:
                rows.append([left(first["name"]), first["clause"], Cell(_figure(first), len(group))])
        if rows:
            head = [t("项目", "Quantity"), t("条款", "Clause"), *map(cells.scope_name, group)]
            doc.table((140 - 30 * len(group), 30, *[30] * len(group)), [head], rows, 8.5, 1.3)
