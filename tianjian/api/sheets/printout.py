"""An evaluation as text for a terminal: the verdict, the items, what is missing, and an item's trace."""

from collections.abc import Iterable, Iterator

from tianjian.api.sheets.entries import clip
from tianjian.api.sheets.terminal import plain, table
from tianjian.errors import NotFound
from tianjian.standards import standard
from tianjian.standards.evaluation import STATUS_NAMES, Evaluation, Finding, Item, Problem
from tianjian.text import Language, Text, t

ITEM_HEADINGS = (
    t("项目", "Item"),
    t("样机", "Machine"),
    t("名称", "Name"),
    t("条款", "Clause"),
    t("要求", "Limit"),
    t("结果", "Result"),
    t("判定", "Status"),
)
CLASS_HEADINGS = (
    t("类别", "Class"),
    t("适用项数", "Applicable"),
    t("不合格", "Failed"),
    t("待定", "Undetermined"),
    t("Ac", "Ac"),
    t("Re", "Re"),
)
UNCLASSIFIED = t("未分类的要求（不计入判定）", "Unclassified requirements (outside the count)")
UNSETTLED = t("缺少或待解决", "Missing or unsettled")
NOTICES = t("提示", "Notices")
VERDICT = t("判定结论", "Verdict")

_MOST_PATHS = 3
_CELL = 90


def item_cells(item: Item, language: Language) -> list[str]:
    texts = (item["name"], t(item["clause"], item["clause"]), item["limit"], item["result"])
    words = [text[language] for text in (*texts, STATUS_NAMES[item["status"]])]
    return [item["id"], item["machine"] or "", *words]


def class_cells(evaluation: Evaluation) -> list[tuple[str, int, int, int, int, int]]:
    return [
        (name, count["applicable"], count["failed"], count["undetermined"], count["ac"], count["re"])
        for name, count in evaluation["classes"].items()
    ]


def problems(evaluation: Evaluation) -> list[Problem]:
    """Every reason why something is undetermined, once."""
    items = (*evaluation["items"], *evaluation["unclassified"])
    every = (*evaluation["problems"], *(reason for item in items for reason in item["reasons"]))
    return list({problem["id"]: problem for problem in every}.values())


def _bullet(message: str, paths: list[str]) -> str:
    unsaid = [clip(path, 120) for path in paths[:_MOST_PATHS] if path not in message]
    more = ", …" if len(paths) > _MOST_PATHS else ""
    return plain(f"- {message} [{', '.join(unsaid)}{more}]" if unsaid else f"- {message}")


def _items(items: Iterable[Item], language: Language, columns: int) -> Iterator[str]:
    rows = [[clip(cell, _CELL) for cell in item_cells(item, language)] for item in items]
    return table([heading[language] for heading in ITEM_HEADINGS], rows, columns)


def overview(evaluation: Evaluation, language: Language, columns: int) -> Iterator[str]:
    layout = standard(evaluation["standard"]).layout
    yield f"{layout.code} {layout.title[language]}  ({evaluation['rules']})"
    if layout.draft:
        yield layout.draft[language]
    yield ""
    yield from _items(evaluation["items"], language, columns)
    if evaluation["unclassified"]:
        yield from ("", UNCLASSIFIED[language], *_items(evaluation["unclassified"], language, columns))
    for title, entries in ((UNSETTLED, problems(evaluation)), (NOTICES, evaluation["notices"])):
        if entries:
            yield from ("", title[language])
            yield from (_bullet(entry["message"][language], entry["paths"]) for entry in entries)
    counts = [[str(cell) for cell in row] for row in class_cells(evaluation)]
    yield from ("", *table([heading[language] for heading in CLASS_HEADINGS], counts, columns), "")
    yield evaluation["decision"][language]
    yield _pair(VERDICT, STATUS_NAMES[evaluation["verdict"]][language], language)


def _pair(label: Text, value: str, language: Language) -> str:
    return plain(label[language] + ("：" if language == "zh" else ": ") + value)


def _finding(finding: Finding, evaluation: Evaluation, language: Language) -> Iterator[str]:
    followed = {each["id"]: each for each in evaluation["assumptions"]}
    facts = [
        (t("要求", "Limit"), finding["limit"][language]),
        *((step["label"], step["formula"]) for step in finding["steps"]),
        (t("结果", "Result"), finding["result"][language]),
        (t("比较", "Comparison"), finding["comparison"]),
        (t("裕量", "Margin"), finding["margin"] or ""),
        *(
            (t("假定", "Assumption"), _pair(each["title"], each["followed"][language], language))
            for id in finding["assumptions"]
            if (each := followed.get(id))
        ),
        *((t("原因", "Cause"), problem["message"][language]) for problem in finding["problems"]),
    ]
    yield from (_pair(label, value, language) for label, value in facts if value)
    if finding["readings"]:
        yield t("所用读数", "Readings used")[language]
        yield from (plain(f"  {path} = {value}") for path, value in finding["readings"].items())


def trace(evaluation: Evaluation, wanted: str, language: Language) -> Iterator[str]:
    """`wanted` is an item's id, such as A2, for every machine, or m1/A2 for one."""
    every = (*evaluation["items"], *evaluation["unclassified"])
    items = [x for x in every if wanted.lower() in (x["id"].lower(), f"{x['machine']}/{x['id']}".lower())]
    if not items:
        ids = ", ".join(dict.fromkeys(item["id"] for item in every))
        raise NotFound(
            "unknown_item",
            t(
                f"没有项目“{clip(wanted)}”。这次试验的项目：{ids}",
                f'There is no item "{clip(wanted)}". This trial has: {ids}',
            ),
        )
    for item in items:
        name = " ".join(filter(None, (item["id"], item["machine"], item["name"][language])))
        yield _pair(t(name, name), STATUS_NAMES[item["status"]][language], language)
        for finding in item["trace"]:
            status = STATUS_NAMES[finding["status"]][language]
            yield f"  {finding['clause']} {_pair(finding['name'], status, language)}"
            yield from (f"    {line}" for line in _finding(finding, evaluation, language))
        yield ""
