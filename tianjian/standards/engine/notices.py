"""What a lead should know about a trial, though it changes no verdict."""

from collections.abc import Iterator, Sequence, Set
from typing import Literal

from tianjian.standards import cells
from tianjian.standards.engine import counts
from tianjian.standards.engine.exact import number
from tianjian.standards.engine.hidden import paths as hidden_paths
from tianjian.standards.engine.items import JudgedItem
from tianjian.standards.engine.problems import about, absent
from tianjian.standards.engine.record import Record
from tianjian.standards.engine.working import Working
from tianjian.standards.evaluation import Doubt, Notice
from tianjian.standards.prefill import MODEL, prefill
from tianjian.standards.values import show
from tianjian.text import Text, join, t

MOST_NAMED = 50


def _notice(code: str, level: Literal["info", "warning"], message: Text, paths: Sequence[str] = ()) -> Notice:
    return {"code": code, "level": level, "message": message, "paths": list(paths)}


def on_values(record: Record) -> Iterator[Notice]:
    unknown = sorted(record.unknown)
    for path in unknown[:MOST_NAMED]:
        message = t(
            f"{path}：本标准没有这个位置。数据已保留，但不参与判定。",
            f"{path}: unknown path, not a cell of this standard. The value is kept and not judged.",
        )
        yield _notice("unknown_path", "warning", message, [path])
    if rest := unknown[MOST_NAMED:]:
        message = t(f"另有 {len(rest)} 个未知位置。", f"There are {len(rest)} more unknown paths.")
        yield _notice("unknown_path", "warning", message, rest)
    for path, fault in sorted(record.faults.items()):
        if fault["code"] != "conflict":
            yield _notice(fault["code"], "warning", fault["message"], [path])


def on_tables(record: Record, explained: Set[str], hidden: Sequence[str] | None = None) -> Iterator[Notice]:
    """`explained` are the paths that an item's or the lot's problems name already."""
    instruments = {(e.scope, e.table) for e in record.evidence.values() if e.kind == "instrument"}
    bare: list[Text] = []
    for sheet in record.in_use():
        if lacking := [cell for cell in counts.missing(record, sheet) if cell.path not in explained]:
            found = absent(lacking)
            yield _notice("incomplete", "warning", found["message"], found["paths"])
        if sheet.table.measured and not sheet.empty and (sheet.scope, sheet.table) not in instruments:
            bare.append(sheet.table.title)
    if bare:
        names = join({title["en"]: title for title in bare}.values(), "、", "; ")
        yield _notice(
            "no_instrument", "info", about(t("未记录所用仪器", "No instrument is named for"), names)
        )
    if hidden := hidden_paths(record) if hidden is None else hidden:
        message = t(
            f"有 {len(hidden)} 个数据按当前的基本信息不适用：已保留，不参与判定。",
            f"{len(hidden)} readings do not apply under the present set-up. They are kept and not judged.",
        )
        yield _notice("hidden", "info", message, hidden)


def on_faults(record: Record) -> Iterator[Notice]:
    """A fatal fault counts as one among others in most standards' figures, and must not pass unseen."""
    for sheet in record.in_use():
        if sheet.table.study and (log := record.tables.get(sheet.table.study.faults or "")):
            for row in record.sheet(log, sheet.scope).rows.values():
                if row.texts.get("severity") == "fatal":
                    what = " ".join(row.texts[key] for key in ("date", "what") if key in row.texts)
                    message = t(
                        f"考核期间发生了致命故障：{what}", f"A fatal fault occurred during the run: {what}"
                    )
                    yield _notice("fatal_fault", "warning", message, [row.start + "severity"])


def on_doubts(doubts: Sequence[Doubt]) -> Iterator[Notice]:
    for doubt in doubts:
        if not doubt["confirmed"]:
            yield _notice(doubt["kind"], "warning", doubt["problem"]["message"], doubt["problem"]["paths"])


def on_model(record: Record) -> Iterator[Notice]:
    model, layout = record.values.get(MODEL), record.layout
    if not model or not layout.prefills:
        return
    implied = prefill(layout.prefills, model)
    if not implied:
        message = t(
            f"型号“{model}”不是本标准的写法（如 {layout.model_example}）。",
            f'The model code "{model}" is not written as this standard has it (such as {layout.model_example}).',
        )
        yield _notice("model", "info", message, [MODEL])
    for path, value in implied.items():
        cell, given = cells.locate(layout, path), record.values.get(path)
        if (
            cell
            and given
            and (number(given) != number(value) if cell.field.kind == "number" else given != value)
        ):
            name, coded, entered = cell.field.label, show(cell.field, value), show(cell.field, given)
            message = t(
                f"型号“{model}”表示{name['zh']}为 {coded['zh']}，记录的却是 {entered['zh']}。",
                f'{name["en"]}: the model code "{model}" says {coded["en"]}, but {entered["en"]} is recorded.',
            )
            yield _notice("model", "warning", message, [MODEL, path])


def on_checklists(record: Record) -> Iterator[Notice]:
    photos = {(e.scope, e.table, e.field) for e in record.evidence.values() if e.kind == "photo"}
    for sheet in record.in_use():
        for field in record.shown(sheet.table.once):
            answer = sheet.once.texts.get(field.key) if field.kind == "check" else None
            if answer not in ("na", "fail"):
                continue
            cell = sheet.cell((), field.key)
            remark = record.remarks.get(f"{cell.path}/note")
            if answer == "na" and remark:
                what = t(f"记为不适用（{remark}）", f"marked not applicable ({remark})")
                yield _notice("not_applicable", "info", about(cells.describe(cell), what), [cell.path])
            elif answer == "fail" and not (remark and (sheet.scope, sheet.table, field) in photos):
                what = t("记为不符合，应附说明和照片", "does not conform, which calls for a note and a photo")
                yield _notice("no_evidence", "info", about(cells.describe(cell), what), [cell.path])


def on_unclassified(items: Sequence[JudgedItem]) -> Iterator[Notice]:
    words = {
        "fail": t(
            "不合格。该要求未列入项目分类表，不计入判定。",
            "fails. It has no class, so it is outside the count.",
        ),
        "undetermined": t("尚不能判定。该要求不计入整批判定。", "is undetermined. It is outside the count."),
    }
    for item in items:
        if item.status in words:
            name = join((cells.scope_name(item.scope), item.rule.name), " · ", " · ")
            paths = [
                path for part in item.parts for found in part.finding["problems"] for path in found["paths"]
            ]
            yield _notice(f"unclassified_{item.status}", "warning", about(name, words[item.status]), paths)


def on_reported(record: Record, workings: Sequence[Working], explained: Set[str]) -> Iterator[Notice]:
    """Doubts about metrics that no item judges. Gaps and unusable cells have their own notices."""
    for w in workings:
        for problem in w.problems.values():
            told = problem["paths"] and all(
                p in explained or p not in record.values for p in problem["paths"]
            )
            if not told and problem["code"] != "missing":
                yield _notice(problem["code"], "warning", problem["message"], problem["paths"])
