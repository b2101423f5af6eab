"""The summary workbook: one row for each trial that a filter of the inbox matches."""

import time
from collections import Counter
from datetime import date
from typing import IO

from sqlalchemy import Connection

from tianjian.api.review import inbox, summaries
from tianjian.api.review.standing import SHELVED, STATE_NAMES
from tianjian.api.sheets.xlsx_lists import Alarm, ListSheet, Value
from tianjian.api.sheets.xlsx_styles import new_workbook
from tianjian.api.store.database import Store
from tianjian.standards import standard, standard_ids
from tianjian.standards.evaluation import STATUS_NAMES
from tianjian.text import Language, t

_STANDARD = t("依据标准", "Standard")
_UNJUDGED = t("尚未判定", "not judged yet")
_COLUMNS = (
    (t("试验日期", "Date"), 12),
    (_STANDARD, 19),
    (t("产品名称", "Product"), 20),
    (t("型号", "Model"), 18),
    (t("生产单位", "Maker"), 24),
    (t("委托单位", "Client"), 24),
    (t("试验地点", "Place"), 22),
    (t("状态", "State"), 11),
    (t("判定结论", "Verdict"), 13),
    (t("不合格项次", "Failed items"), 13),
    (t("待定项次", "Undetermined items"), 13),
    (t("冲突", "Conflicts"), 10),
    (t("报告编号", "Report"), 16),
    (t("试验编号", "Trial"), 38),
)
_VERDICTS = ("pass", "fail", "undetermined")
#: The totals' further columns: only verdicts on a lot are counted as passes and failures.
_OTHERS = {
    None: _UNJUDGED,
    "items": t("选定项目的检验", "Of chosen items"),
    "none": t("不作判定", "With no verdict"),
}


def _counted_as(trial: inbox.InboxRow) -> str | None:
    if trial.verdict_name is None:
        return "none" if trial.state in (*SHELVED, "withdrawn") else None
    return trial.verdict if trial.basis == "lot" else "none" if trial.basis == "tested" else "items"


def _row(trial: inbox.InboxRow, code: str, language: Language) -> list[Value]:
    name = trial.verdict_name or (_UNJUDGED if _counted_as(trial) is None else _OTHERS["none"])
    counts = (trial.failed, trial.undetermined, trial.conflicts)
    return [
        date.fromisoformat(trial.date),
        *(code, trial.product, trial.model, trial.maker, trial.client, trial.place),
        STATE_NAMES[trial.state][language],
        Alarm(name[language]) if trial.verdict_name and trial.verdict == "fail" else name[language],
        *(count if trial.verdict else None for count in counts),
        trial.report,
        trial.id,
    ]


def judge_waiting(store: Store, budget_s: float) -> None:
    """The inbox is judged a little at a time, and only while a server runs."""
    deadline = time.monotonic() + budget_s
    while time.monotonic() < deadline and summaries.refresh(store, min(budget_s, 1)):
        pass


def write(conn: Connection, wanted: inbox.Filter, language: Language, out: IO[bytes]) -> int:
    """Returns how many trials it lists."""
    workbook = new_workbook(streamed=True)
    codes = {id: standard(id).layout.code for id in standard_ids()}
    trials = ListSheet.table(workbook, t("试验汇总", "Trials"), _COLUMNS, language)
    tally: dict[str, Counter[str | None]] = {}
    for trial in inbox.matching(conn, wanted):
        code = codes.get(trial.standard, trial.standard)
        tally.setdefault(code, Counter())[_counted_as(trial)] += 1
        trials.add(_row(trial, code, language))

    titles = (t("试验数", "Trials"), *(STATUS_NAMES[verdict] for verdict in _VERDICTS), *_OTHERS.values())
    columns = ((_STANDARD, 22), *((title, 14) for title in titles))
    totals = ListSheet.table(workbook, t("按标准统计", "By standard"), columns, language)
    for code, counts in sorted(tally.items()):
        totals.add([code, counts.total(), *(counts[verdict] for verdict in (*_VERDICTS, *_OTHERS))])
    if waiting := inbox.pending(conn):
        note = t(
            f"有 {waiting} 项试验尚在判定中，可能未列入。请稍后重新导出。",
            f"Trials that are still being judged, and may be missing: {waiting}. Export again later.",
        )
        trials.add([None, None, Alarm(note[language])])
    workbook.save(out)
    return sum(counts.total() for counts in tally.values())
