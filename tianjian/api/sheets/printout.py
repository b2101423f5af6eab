"""An evaluation as text for a terminal: the verdict, the items, what is missing, and an item's trace."""

from collections.abc import Iterable, Iterator

from tianjian.api.sheets.entries import clip
from tianjian.api.sheets.terminal import plain, table
from tianjian.errors import NotFound
from tianjian.standards import standard
from tianjian.standards.evaluation import MARK_NAMES, STATUS_NAMES, Evaluation, Finding, Item, Notice, Problem
from tianjian.text import Language, Text, join, same, t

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
DOUBTS = t("存疑（更正或确认后才能签字）", "Doubts, to correct or confirm before signing")
WAIVERS = t("不适用或未检", "Not applicable or not tested")

_VERDICT_ON = {"lot": VERDICT, "items": t("所检项目判定", "Verdict on the items tested")}
#: The columns of `ITEM_HEADINGS` that say nothing of a finding.
_RESULTS_ALONE = (0, 1, 2, 3, 5)
_MOST_PATHS = 3
_CELL = 90


def item_cells(item: Item, language: Language) -> list[str]:
    texts = (item["name"], t(item["clause"], item["clause"]), item["limit"], item["result"])
    words = [text[language] for text in (*texts, STATUS_NAMES[item["status"]])]
    return [item["id"], item["machine"] or "", *words]


def listed(evaluation: Evaluation) -> tuple[list[Item], list[Item]]:
    """The items that count, and the requirements outside the count. Any that is chosen counts."""
    items, others = ([x for x in evaluation[part] if x["chosen"]] for part in ("items", "unclassified"))
    return (items + others, []) if evaluation["basis"] in ("items", "results") else (items, others)


def verdict(evaluation: Evaluation) -> Text | None:
    """What to call the verdict. Results alone and an unfinished inspection have none."""
    return _VERDICT_ON.get(evaluation["basis"])


def has_classes(evaluation: Evaluation) -> bool:
    agreed = evaluation["basis"] == "items" and any(count["ac"] for count in evaluation["classes"].values())
    return agreed or evaluation["basis"] == "lot"


def notices(evaluation: Evaluation) -> list[Notice]:
    """But for those that only repeat a doubt."""
    doubts = [doubt["problem"]["message"] for doubt in evaluation["doubts"]]
    return [notice for notice in evaluation["notices"] if notice["message"] not in doubts]


def waivers(evaluation: Evaluation) -> Iterator[Text]:
    for each in evaluation["waivers"]:
        name = join((same(each["machine"]), each["name"]), " ", " ") if each["machine"] else each["name"]
        state = (
            t("负责人已认可", "accepted by a lead")
            if each["accepted"]
            else t("待负责人认可", "for a lead to accept")
        )
        said = join(
            (MARK_NAMES[each["mark"]], *([same(each["reason"])] if each["reason"] else []), state), "；", "; "
        )
        yield join((name, said), "：", ": ")


def class_cells(evaluation: Evaluation) -> list[tuple[str, int, int, int, int, int]]:
    return [
        (name, count["applicable"], count["failed"], count["undetermined"], count["ac"], count["re"])
        for name, count in evaluation["classes"].items()
    ]


def problems(evaluation: Evaluation) -> list[Problem]:
    """Every reason why something is undetermined, once, but for the waivers."""
    items = (*evaluation["items"], *evaluation["unclassified"])
    every = (*evaluation["problems"], *(reason for item in items for reason in item["reasons"]))
    waiting = {waiver["problem"]["id"] for waiver in evaluation["waivers"]}
    return list({problem["id"]: problem for problem in every if problem["id"] not in waiting}.values())


def _bullet(message: str, paths: list[str]) -> str:
    unsaid = [clip(path, 120) for path in paths[:_MOST_PATHS] if path not in message]
    more = ", …" if len(paths) > _MOST_PATHS else ""
    return plain(f"- {message} [{', '.join(unsaid)}{more}]" if unsaid else f"- {message}")


def _items(items: Iterable[Item], evaluation: Evaluation, language: Language, columns: int) -> Iterator[str]:
    shown = _RESULTS_ALONE if evaluation["basis"] == "results" else range(len(ITEM_HEADINGS))
    rows = [[clip(item_cells(item, language)[n], _CELL) for n in shown] for item in items]
    return table([ITEM_HEADINGS[n][language] for n in shown], rows, columns)


def overview(evaluation: Evaluation, language: Language, columns: int) -> Iterator[str]:
    layout = standard(evaluation["standard"]).layout
    yield f"{layout.code} {layout.title[language]}  ({evaluation['rules']})"
    if layout.draft:
        yield layout.draft[language]
    yield ""
    items, others = listed(evaluation)
    yield from _items(items, evaluation, language, columns)
    if others:
        yield from ("", UNCLASSIFIED[language], *_items(others, evaluation, language, columns))
    doubts = [doubt["problem"] for doubt in evaluation["doubts"] if not doubt["confirmed"]]
    for title, entries in (
        (UNSETTLED, problems(evaluation)),
        (NOTICES, notices(evaluation)),
        (DOUBTS, doubts),
    ):
        if entries:
            yield from ("", title[language])
            yield from (_bullet(entry["message"][language], entry["paths"]) for entry in entries)
    if evaluation["waivers"]:
        yield from ("", WAIVERS[language], *(_bullet(each[language], []) for each in waivers(evaluation)))
    yield ""
    if has_classes(evaluation):
        counts = [[str(cell) for cell in row] for row in class_cells(evaluation)]
        yield from (*table([heading[language] for heading in CLASS_HEADINGS], counts, columns), "")
    if name := verdict(evaluation):
        yield plain(evaluation["decision"][language])
    if evaluation["basis"] != "lot":
        yield evaluation["conclusion"][language]
    if name:
        yield _pair(name, STATUS_NAMES[evaluation["verdict"]][language], language)


def _pair(label: Text, value: str, language: Language) -> str:
    return plain(label[language] + ("：" if language == "zh" else ": ") + value)


def _finding(finding: Finding, evaluation: Evaluation, language: Language) -> Iterator[str]:
    followed = {each["id"]: each for each in evaluation["assumptions"]}
    judged = evaluation["basis"] != "results"
    facts = [
        (t("要求", "Limit"), finding["limit"][language] if judged else ""),
        *((step["label"], step["formula"]) for step in finding["steps"]),
        (t("结果", "Result"), finding["result"][language]),
        (t("比较", "Comparison"), finding["comparison"] if judged else ""),
        (t("裕量", "Margin"), finding["margin"] if judged else ""),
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
    every = [item for part in listed(evaluation) for item in part]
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

    def judged(name: str, status: str) -> str:
        alone = evaluation["basis"] == "results"
        return plain(name) if alone else _pair(same(name), STATUS_NAMES[status][language], language)

    for item in items:
        yield judged(
            " ".join(filter(None, (item["id"], item["machine"], item["name"][language]))), item["status"]
        )
        for finding in item["trace"]:
            yield f"  {finding['clause']} {judged(finding['name'][language], finding['status'])}"
            yield from (f"    {line}" for line in _finding(finding, evaluation, language))
        yield ""
