"""An import's preview as text for a terminal."""

from collections.abc import Iterator, Sequence

from tianjian.api.sheets.importing import SheetImport, SheetReading
from tianjian.api.sheets.terminal import table
from tianjian.text import Language, Text, join, t

_TARGETS = {
    "new": t("新建试验", "Into a new trial"),
    "open": t("导入到已有试验", "Into the trial"),
    "closed": t("试验已结束，新读数将暂存待处理", "To be held, since this trial is closed"),
}
_READING = (t("位置", "Place"), t("名称", "Name"), t("文件中", "In the file"), t("试验中", "In the trial"))
_FLAW = (t("位置", "Place"), t("路径", "Path"), t("原因", "Cause"))


def _cells(reading: SheetReading) -> tuple[Text, ...]:
    return reading.place, reading.label, reading.value, join(reading.current, " | ", " | ")


def lines(plan: SheetImport, language: Language, columns: int) -> Iterator[str]:
    """What needs a look comes last, where it stays on the screen."""
    flaws = {
        remark: [
            (flaw.place, t(flaw.path or "", flaw.path or ""), flaw.cause)
            for flaw in plan.flaws
            if (flaw.kind == "remark") == remark
        ]
        for remark in (True, False)
    }
    doubts = [(doubt.place, doubt.message) for doubt in plan.doubts]
    groups: list[tuple[Text, tuple[Text, ...], Sequence[tuple[Text, ...]]]] = [
        (t("新增", "To add"), _READING[:3], [_cells(each)[:3] for each in plan.added]),
        (t("提示", "Remarks"), _FLAW, flaws[True]),
        (t("已更正过，不导入", "Since corrected, left out"), _READING, [*map(_cells, plan.outdated)]),
        (t("不同，将成为冲突", "Differing, to become conflicts"), _READING, [*map(_cells, plan.differing)]),
        (
            t("存疑，须更正或确认后才能签字", "Doubts, to correct or confirm before signing"),
            _FLAW[::2],
            doubts,
        ),
        (t("无法读取，不导入", "Unreadable, left out"), _FLAW, flaws[False]),
    ]
    for title, header, rows in groups:
        if rows:
            yield f"{title[language]} ({len(rows)})"
            words = [[cell[language] for cell in row] for row in (header, *rows)]
            yield from (*table(words[0], words[1:], columns), "")
    yield f"{_TARGETS[plan.target][language]}: {plan.trial} {plan.title}".rstrip()
    for trial in plan.similar:
        yield t(
            f"注意：已有同型号、同日期的试验。要导入到其中，请加 --trial {trial.id}",
            f"Note: a trial of this model and day exists. To import into it, add --trial {trial.id}",
        )[language]
    added, differing, unread = len(plan.added), len(plan.differing), len(flaws[False])
    yield t(
        f"新增 {added}，不同 {differing}，相同 {plan.same}，无法读取 {unread}，存疑 {len(doubts)}。",
        f"To add: {added}. Differing: {differing}. The same: {plan.same}. Unreadable: {unread}. "
        f"Doubts: {len(doubts)}.",
    )[language]
