"""The result tables: each requirement, its result on each machine, and each item's finding."""

from collections.abc import Iterator, Sequence

from tianjian.api.lab.uncertainty import of_metric
from tianjian.api.reports import frame
from tianjian.api.reports.case import BLANK, Case, aside, phrase, with_unit
from tianjian.api.reports.pdf.content import Cell, Content, Row, Run, Words, left
from tianjian.api.reports.pdf.document import WIDTH_MM, Document
from tianjian.api.reports.report import methods
from tianjian.standards import cells
from tianjian.standards.evaluation import MARK_NAMES, STATUS_NAMES, Finding, Item
from tianjian.text import Text, join, same, t

#: One requirement of an item on each machine; None where it does not apply.
_Line = list[Finding | None]
#: Short enough for a narrow column.
_FINDINGS = STATUS_NAMES | {"undetermined": t("待定", "open"), "not_applicable": t("不适用", "n/a")}
_UNJUDGED = t("未判定", "none")


def _lines(items: Sequence[Item]) -> list[_Line]:
    lines: dict[tuple[str, str, int], _Line] = {}
    for column, item in enumerate(items):
        seen: list[tuple[str, str]] = []
        for finding in item["trace"]:
            name = finding["name"]["zh"], finding["clause"]
            lines.setdefault((*name, seen.count(name)), [None] * len(items))[column] = finding
            seen.append(name)
    return list(lines.values())


def _requirement(item: Item, line: _Line, *, judged: bool) -> Content:
    findings = [finding for finding in line if finding]
    name = findings[0]["name"]
    if not (findings[0]["metric"] and judged):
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


class _Results:
    """The rows of items. A report of results alone has no limits, no findings and no shading."""

    def __init__(self, case: Case) -> None:
        self._case, evaluation = case, case.evaluation
        self.judged = evaluation["basis"] != "results"
        self._methods = {use["id"]: number for number, use in enumerate(methods.used(case), start=1)}
        self._names = _FINDINGS | ({"undetermined": _UNJUDGED} if evaluation["issuable"] else {})

    def _result(self, finding: Finding | None, columns: int) -> Cell:
        if finding is None or not finding["result"]["zh"]:
            return Cell(BLANK, columns)
        runs = [Run(_figure_first(finding)), *_deviations(self._case, finding["deviations"])]
        untested = any(problem["code"] == "not_tested" for problem in finding["problems"])
        if finding["status"] == "undetermined" and self.judged and not untested:
            runs.append(Run(aside(self._names["undetermined"])))
        runs += _uncertainty(self._case, finding["metric"])
        return Cell(runs, columns, role="alert" if finding["status"] == "fail" and self.judged else "text")

    def _finding(self, item: Item, columns: int, rows: int) -> Cell:
        begun = any(found["comparison"] or found["status"] == "pass" for found in item["trace"])
        untested = item["status"] == "undetermined" and self._case.evaluation["issuable"] and not begun
        name = MARK_NAMES["not_tested"] if untested else self._names[item["status"]]
        return Cell(name, columns, rows, role="alert" if item["status"] == "fail" else "text")

    def rows(self, number: str, items: Sequence[Item], columns: int) -> Iterator[Row]:
        """`items` is one item on each machine, or alone if it is judged once; it then spans `columns`."""
        first, lines = items[0], _lines(items)
        height = max(len(lines), 1)
        assumed = {id for item in items for found in item["trace"] for id in found["assumptions"]}
        marks = sorted(self._methods[id] for id in assumed & self._methods.keys())
        name = [Run(first["name"]), *(Run(f"[{mark}]", "raised") for mark in marks)]
        before = [Cell(number, rows=height), Cell(name, rows=height)]
        after = [self._finding(item, columns, height) for item in items if self.judged]
        if not lines:
            yield [*before, first["clause"], left(BLANK), *(Cell(BLANK, columns) for _ in items), *after]
        for line in lines:
            clause = next(finding["clause"] for finding in line if finding)
            results = (self._result(finding, columns) for finding in line)
            yield [*before, clause, left(_requirement(first, line, judged=self.judged)), *results, *after]
            before, after = [], []


def _deviations(case: Case, ids: Sequence[str]) -> list[Run]:
    listed = enumerate(case.evaluation["deviations"], start=1)
    marks = "".join(f"△{number}" for number, each in listed if each["problem"]["id"] in ids)
    return [Run(marks, "raised")] if marks else []


def _uncertainty(case: Case, key: str | None) -> list[Run]:
    stated = of_metric(case.lab.uncertainties.get(case.layout.id, {}), key)
    metric = case.evaluation["metrics"].get(key or "")
    # A bound, such as "≥99.0", is no measured value.
    if stated and metric and metric["value"] and metric["display"].lstrip("-")[:1].isdigit():
        return [Run("\n" + stated.words(metric["unit"]).replace(" ", "\u00a0").replace(",\u00a0", ", "))]
    return []


def _tables(doc: Document, case: Case, items: Sequence[Item], *, by_id: bool) -> None:
    results, ids = _Results(case), list(dict.fromkeys(item["id"] for item in items))
    for place, group in enumerate(frame.abreast(frame.machines(case))):
        rows: list[Row] = []
        for number, id in enumerate(ids, start=1):
            found = [item for item in items if item["id"] == id and item["machine"] in (*group, None)]
            once = found[0]["machine"] is None
            if not (once and place):
                rows += results.rows(id if by_id else str(number), found, len(group) if once else 1)
        asked = t("技术要求", "Requirement") if results.judged else t("检验内容", "What was tested")
        titles = (t("序号", "No."), t("检验项目", "Item"), t("条款", "Clause"), asked)
        judged = group if results.judged else ()
        head: list[Row] = [
            [
                *(Cell(title, rows=2) for title in titles),
                Cell(t("检验结果", "Result"), len(group)),
                *[Cell(t("单项判定", "Finding"), len(group))] * results.judged,
            ],
            [*map(cells.scope_name, group), *(t(f"{m[1:]} 号", f"M{m[1:]}") for m in judged)],
        ]
        result, finding = {1: (32, 20), 2: (23, 13), 3: (18.5, 12.5)}[len(group)]
        columns = [result if judged else result + finding / 2] * len(group) + [finding] * len(judged)
        if rows:
            doc.table((10, 26, 14, WIDTH_MM - 50 - sum(columns), *columns), head, rows, 8.5, 1.3)


def _key(case: Case) -> Iterator[Text]:
    """The signs that this report's tables use."""
    if case.items("items"):
        yield t(
            "序号为标准分类表中的类别与项次。",
            "An item's number is its class and its place in the class table.",
        )
    if case.evaluation["basis"] != "results":
        yield t("不符合要求的结果加底纹并加粗。", "A result that fails is bold and shaded.")
    if methods.used(case):
        title = methods.TITLE
        yield t(f"[n] 指“{title['zh']}”第 n 条。", f'[n] refers to entry n of "{title["en"]}".')
    if case.evaluation["deviations"]:
        yield t("带 △n 的结果是在“偏离”第 n 条的情况下得到的。", "A result marked △n rests on deviation n.")
    if any(_uncertainty(case, key) for key in case.evaluation["metrics"]):
        yield t(
            "U 为扩展不确定度，Urel 为相对扩展不确定度，k 为包含因子。",
            "U is the expanded uncertainty, Urel the same relative to the result, and k the coverage factor.",
        )


def classified(doc: Document, case: Case) -> None:
    doc.chapter(t("检验结果", "Results"))
    doc.paragraph(join(_key(case), "", " "), 8.5, with_next=True)
    _tables(doc, case, case.items("items"), by_id=True)


def unclassified(doc: Document, case: Case) -> None:
    """Those that a client chose are items like the others, so they need no chapter of their own."""
    items = case.items("unclassified")
    if items and not case.choosing:
        doc.chapter(t("未分类的要求", "Unclassified requirements"))
        key = t(
            "标准提出了下列要求，但未列入项目分类表。逐项判定，不计入综合判定。",
            "The standard sets these but gives them no class. Each is judged; none counts in the verdict.",
        )
        doc.paragraph(key, 8.5, with_next=True)
    _tables(doc, case, items, by_id=False)


def _figure(case: Case, key: str | None, columns: int = 1) -> Cell:
    if key is None:
        return Cell(BLANK)
    metric = case.evaluation["metrics"][key]
    figure = Run(with_unit(same(metric["display"]), metric["unit"]))
    return Cell([figure, *_deviations(case, metric["deviations"]), *_uncertainty(case, key)], columns)


def unjudged(doc: Document, case: Case) -> None:
    by_id: dict[str, dict[str, str]] = {}
    for key, metric in case.evaluation["metrics"].items():
        scope, _, id = key.partition("/")
        if scope != "site" and metric["display"] and not metric["judged"]:
            by_id.setdefault(id if scope.startswith("m") else key, {})[scope] = key
    if by_id:
        doc.chapter(t("其他测定结果（不作判定）", "Other results, not judged"))
    for place, group in enumerate(frame.abreast(frame.machines(case))):
        rows: list[Row] = []
        for found in by_id.values():
            scope, key = next(iter(found.items()))
            first = case.evaluation["metrics"][key]
            if any(machine in found for machine in group):
                rows.append(
                    [left(first["name"]), first["clause"], *(_figure(case, found.get(m)) for m in group)]
                )
            elif not scope.startswith("m") and not place:
                rows.append([left(first["name"]), first["clause"], _figure(case, key, len(group))])
        if rows:
            head = [t("项目", "Quantity"), t("条款", "Clause"), *map(cells.scope_name, group)]
            doc.table((140 - 30 * len(group), 30, *[30] * len(group)), [head], rows, 8.5, 1.3)
