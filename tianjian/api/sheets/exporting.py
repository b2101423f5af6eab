"""Stored trials as files, under names by which people can tell them apart."""

import math
import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Literal

from tianjian.api.review import inbox, steps
from tianjian.api.review.dossier import load
from tianjian.api.review.summaries import heading
from tianjian.api.sheets import analysis, results, summary
from tianjian.api.sheets.readings import CONFLICT
from tianjian.api.sheets.trial_file import Format, render
from tianjian.api.store.database import Store
from tianjian.standards import standard_ids
from tianjian.sync import copies, log, trials
from tianjian.sync.merge import Merged, merge
from tianjian.sync.ops import LoggedOp
from tianjian.text import Language, Text, t

Kind = Literal["record.xlsx", "results.xlsx", "readings.csv", "trial.json"]
#: The kind that holds a trial's readings, by its extension.
READINGS: dict[str, Kind] = {"xlsx": "record.xlsx", "csv": "readings.csv", "json": "trial.json"}

_KINDS: dict[Kind, tuple[Format, Text]] = {
    "record.xlsx": ("xlsx", t("记录表", "record")),
    "results.xlsx": ("xlsx", t("结果表", "results")),
    "readings.csv": ("csv", t("读数", "readings")),
    "trial.json": ("json", t("试验", "trial")),
}


def _readings(readings: dict[str, str], merged: Merged[LoggedOp], conflicts: Iterable[str]) -> dict[str, str]:
    """A conflict goes out as text that no field can read. Left out, it could turn a doubt into a pass."""
    return readings | {
        path: CONFLICT + " | ".join(sorted({op.value or "∅" for op in merged.live[path]}))[:2000].rstrip()
        for path in conflicts
    }


def file_name(*parts: str, extension: str) -> str:
    words = (re.sub(r"[^\w.()（）-]+", "_", part).strip("._")[:40] for part in parts)
    return f"{'-'.join(filter(None, words))}.{extension}"


def export(store: Store, trial_id: str, kind: Kind, language: Language) -> tuple[str, bytes]:
    """The file's name and its content."""
    with store.read() as conn:
        trial = trials.get(conn, trial_id)
        # Its standard's package has been removed. The trial file alone needs no layout.
        if kind == "trial.json" and trial.standard not in standard_ids():
            merged = merge(copies.count(log.read(conn, trial.id)).ops)
            name = file_name(trial.standard, trial.id[:8], _KINDS[kind][1][language], extension="json")
            return name, render("json", trial.standard, _readings(merged.readings, merged, merged.conflicts))
    steps.catch_up(store, trial_id)
    with store.read() as conn:
        dossier = load(conn, trial_id)
    format, word = _KINDS[kind]
    model, date = heading(dossier, "setup/model") or dossier.standard, heading(dossier, "site/date")
    name = file_name(model, date, dossier.id[:8], word[language], extension=format)
    if kind == "results.xlsx":
        return name, results.write(dossier, language)
    return name, render(
        format, dossier.standard, _readings(dossier.readings, dossier.merged, dossier.conflicts), language
    )


def export_many(
    store: Store,
    wanted: inbox.Filter,
    target: Path,
    language: Language,
    warn: Callable[[Text], None] | None = None,
) -> int:
    """Writes a summary to a workbook, or else tables for analysis. Returns how many trials."""
    summary.judge_waiting(store, math.inf)
    with store.read() as conn:
        if target.suffix.lower() == ".xlsx":
            with target.open("wb") as file:
                return summary.write(conn, wanted, language, file)
        found = {trial.id: trial.standard for trial in inbox.matching(conn, wanted)}
    ids = [id for id, standard in found.items() if standard in standard_ids()]
    left = ", ".join(f"{id} ({standard})" for id, standard in found.items() if standard not in standard_ids())
    if left and warn:
        warn(
            t(
                f"这些试验的标准未安装，未导出：{left}",
                f"Left out, since their standards are not installed: {left}",
            )
        )
    analysis.write(store, ids, target)
    return len(ids)
