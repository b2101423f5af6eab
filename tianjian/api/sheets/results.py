"""The results workbook of one trial: the verdict, every requirement and every metric."""

import io

from tianjian.api.review.dossier import Dossier
from tianjian.api.review.standing import STATE_NAMES
from tianjian.api.review.summaries import HEADING, heading
from tianjian.api.sheets import printout
from tianjian.api.sheets.escaping import NUMBER
from tianjian.api.sheets.xlsx_lists import Alarm, Figure, ListSheet, Number, Value
from tianjian.api.sheets.xlsx_styles import new_workbook
from tianjian.standards import cells
from tianjian.standards.evaluation import STATUS_NAMES, Evaluation, Finding, Item
from tianjian.text import Language, Text, join, same, t

_ITEMS = (
    (t("项目", "Item"), 9),
    (t("样机", "Machine"), 9),
    (t("名称", "Name"), 20),
    (t("项目判定", "Item's status"), 13),
    (t("检验内容", "Requirement"), 34),
    (t("条款", "Clause"), 10),
    (t("要求", "Limit"), 22),
    (t("结果", "Result"), 14),
    (t("单位", "Unit"), 10),
    (t("判定", "Status"), 13),
    (t("待定原因", "Why undetermined"), 30),
)
_METRICS = (
    (t("指标", "Metric"), 26),
    (t("名称", "Name"), 30),
    (t("条款", "Clause"), 11),
    (t("结果", "Result"), 11),
    (t("单位", "Unit"), 11),
    (t("未修约值", "Unrounded"), 18),
)
#: The columns of `_ITEMS` that say nothing of a finding.
_RESULTS_ALONE = (0, 1, 2, 4, 5, 7, 8)
_CONFIRMED = {
    "tester": t("存疑，试验员已确认", "Doubt, confirmed by a tester"),
    "lead": t("存疑，负责人已确认", "Doubt, confirmed by a lead"),
    None: printout.DOUBTS,
}
_LONGEST = 1000


def status(word: str, language: Language) -> Value:
    name = STATUS_NAMES[word][language]
    return Alarm(name) if word == "fail" else name


def verdict_on(dossier: Dossier) -> Text | None:
    """What to call the trial's verdict, if it has one. A withdrawn report's no longer stands."""
    return None if dossier.state == "withdrawn" else printout.verdict(dossier.evaluation)


def _facts(dossier: Dossier) -> list[tuple[Text, Text]]:
    layout, evaluation = dossier.layout, dossier.evaluation
    named = [
        (cells.locate(layout, path), heading(dossier, path)) for path in (*HEADING.values(), "site/date")
    ]
    return [
        (t("依据标准", "Standard"), join((same(layout.code), layout.title), " ", " ")),
        *([(t("标准状态", "Edition"), layout.draft)] if layout.draft else []),
        *((cell.field.label, same(value)) for cell, value in named if cell),
        (t("状态", "State"), STATE_NAMES[dossier.state]),
        (t("报告编号", "Report"), same(dossier.standing.report or "")),
        (t("试验编号", "Trial"), same(dossier.id)),
        (t("规则版本", "Rules"), same(evaluation["rules"])),
        *([(t("判定规则", "Decision rule"), evaluation["decision"])] if verdict_on(dossier) else []),
        *((_CONFIRMED[each["confirmed"]], each["problem"]["message"]) for each in evaluation["doubts"]),
        *((printout.WAIVERS, waiver) for waiver in printout.waivers(evaluation)),
        *((printout.UNSETTLED, problem["message"]) for problem in printout.problems(evaluation)),
        *(
            (t("接受的偏离", "Accepted deviation"), join((each["problem"]["message"], same(each["reason"]))))
            for each in evaluation["deviations"]
        ),
        *((printout.NOTICES, notice["message"]) for notice in printout.notices(evaluation)),
        *(
            (t("假定", "Assumption"), join((each["title"], each["followed"]), "：", ": "))
            for each in evaluation["assumptions"]
        ),
    ]


def _requirement(item: Item, finding: Finding, evaluation: Evaluation, language: Language) -> list[Value]:
    metric = evaluation["metrics"].get(finding["metric"] or "")
    result = finding["result"][language]
    figure, _, unit = result.partition(" ")
    is_figure = NUMBER.fullmatch(figure) and (metric is None or unit == metric["unit"])
    return [
        item["id"],
        item["machine"],
        item["name"][language],
        status(item["status"], language),
        finding["name"][language],
        finding["clause"],
        finding["limit"][language],
        Number(figure) if is_figure else result,
        unit if is_figure else None,
        status(finding["status"], language),
        join(problem["message"] for problem in finding["problems"])[language][:_LONGEST],
    ]


def write(dossier: Dossier, language: Language) -> bytes:
    workbook, evaluation = new_workbook(streamed=True), dossier.evaluation
    verdict = ListSheet(workbook, t("结论", "Verdict"), (18, 78), language)
    if called := verdict_on(dossier):
        verdict.add([called[language], status(evaluation["verdict"], language)], "header")
    if dossier.state == "withdrawn":
        verdict.add([printout.VERDICT[language], Alarm(STATE_NAMES[dossier.state][language])], "header")
    elif evaluation["basis"] != "lot":
        verdict.add([t("检验结论", "Conclusion")[language], evaluation["conclusion"][language]], "header")
    for fact in dict.fromkeys(
        (name[language], words[language][:_LONGEST]) for name, words in _facts(dossier)
    ):
        verdict.add(fact)

    if printout.has_classes(evaluation):
        columns = tuple((title, 14) for title in printout.CLASS_HEADINGS)
        classes = ListSheet.table(workbook, t("分类统计", "Classes"), columns, language)
        for row in printout.class_cells(evaluation):
            classes.add(row)

    shown = _RESULTS_ALONE if evaluation["basis"] == "results" else range(len(_ITEMS))
    counted, others = printout.listed(evaluation)
    parts = [(t("检验项目", "Items"), counted)]
    if others or evaluation["basis"] == "lot":
        parts.append((t("未分类要求", "Unclassified"), others))
    for name, items in parts:
        sheet = ListSheet.table(workbook, name, [_ITEMS[n] for n in shown], language)
        for item in items:
            lines = [_requirement(item, finding, evaluation, language) for finding in item["trace"]]
            alone = [item["id"], item["machine"], item["name"][language], status(item["status"], language)]
            for line in lines or [alone + [None] * (len(_ITEMS) - len(alone))]:
                sheet.add([line[n] for n in shown])

    metrics = ListSheet.table(workbook, t("指标", "Metrics"), _METRICS, language)
    for key, metric in evaluation["metrics"].items():
        exact = Figure(metric["value"]) if metric["value"] else None
        metrics.add(
            [
                key,
                metric["name"][language],
                metric["clause"],
                Number(metric["display"]),
                metric["unit"],
                exact,
            ]
        )
    out = io.BytesIO()
    workbook.save(out)
    return out.getvalue()
