"""A trial's ops, sorted into the layout's tables, and how one cell's history is written down."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field

from tianjian.api.reports.case import COLON, Case, aside, phrase
from tianjian.api.reports.pdf.content import Cell, Run, Words
from tianjian.api.reports.subject import CLERICAL, RETESTED, SETTLED, TYPED, WAIVED
from tianjian.standards import cells
from tianjian.standards.layout import Table
from tianjian.sync.merge import meaning, merge
from tianjian.sync.ops import LoggedOp
from tianjian.text import Text, join, t

_CLEARED = t("（清除）", "(cleared)")
_SETTLING = t("裁定冲突", "settling a conflict")
#: What a lead did at the desk, by the op's source. None of it is taking a reading.
_DESK_WORK = {
    SETTLED: _SETTLING,
    TYPED: _SETTLING,
    CLERICAL: t("更正委托信息", "correcting a particular"),
    WAIVED: t("记为不适用或未检", "marking a waiver"),
    RETESTED: t("抄自原检验", "copied from the first test"),
}
#: The app ends an op's reason with this, the instrument and what it sent, when no one typed the value.
_DIRECT = "仪器直读："
_DIRECT_MARK = "◎"
_IMPORTED = t("含导入的数据，导入人", "Includes imports by")
_BROUGHT = t(
    "含经同事手机带回的数据（记录人签名已核对），带回人",
    "Includes readings, signed by their recorder, that were brought by",
)


@dataclass
class Sheet:
    """The paths that have an op, in one table for one scope."""

    places: dict[str, cells.Cell] = field(default_factory=dict)
    evidence: dict[str, cells.Evidence] = field(default_factory=dict)


@dataclass
class Entries:
    #: By path, in the log's order.
    history: dict[str, list[LoggedOp]]
    live: dict[str, list[LoggedOp]]
    sheets: dict[tuple[str, Table], Sheet] = field(default_factory=dict)
    #: Paths that the layout does not have.
    strays: list[str] = field(default_factory=list)


def sort_out(case: Case) -> Entries:
    # A trial file's readings stand as ops of nobody's.
    ops = case.ops or [
        LoggedOp(path, path, value, (), "", None, "", None, "", None, 0, "")
        for path, value in case.readings.items()
    ]
    entries = Entries({}, merge(ops).live)
    for op in ops:
        entries.history.setdefault(op.path, []).append(op)
    for path in entries.history:
        if cell := cells.locate(case.layout, path):
            entries.sheets.setdefault((cell.scope, cell.table), Sheet()).places[path] = cell
        elif found := cells.evidence(case.layout, path):
            entries.sheets.setdefault((found.scope, found.table), Sheet()).evidence[path] = found
        else:
            entries.strays.append(path)
    return entries


def recorder(case: Case, op: LoggedOp) -> Text:
    """An importer who did not say who filled in the sheet is not thereby its recorder."""
    if op.source == "sheet" and op.author == op.imported_by:
        return t("未注明", "not stated")
    return phrase(case.name(op.author), aside(t("负责人", "lead")) if op.source in _DESK_WORK else "")


def _instrument(op: LoggedOp) -> str | None:
    _, marked, sent = (op.reason or "").partition(_DIRECT)
    return sent.partition(",")[0] if marked else None


class Scribe:
    """Writes the cells of one table. What they all share, a sole author or day, goes under it once."""

    def __init__(self, case: Case, entries: Entries, paths: Iterable[str]) -> None:
        self._case, self._entries = case, entries
        self._ops = [op for path in paths for op in entries.history[path] if op.author]
        self._names = {name["zh"]: name for op in self._ops for name in [recorder(case, op)]}
        self._authors = list(self._names)
        self._days = sorted({case.local(op.at)[:10] for op in self._ops})
        self._notes: list[list[Run]] = []

    def _stamp(self, op: LoggedOp) -> str:
        who = (
            f"[{self._authors.index(recorder(self._case, op)['zh']) + 1}] " if len(self._authors) > 1 else ""
        )
        start = 11 if len(self._days) == 1 else 5 if self._days[0][:4] == self._days[-1][:4] else 0
        return who + self._case.local(op.at)[start:]

    def cell(self, path: str, place: Words, show: Callable[[str], Words], *, inline: bool = False) -> Cell:
        history, live = self._entries.history[path], self._entries.live[path]
        gone = [op for op in history if op not in live and op.value is not None]
        standing = {meaning(op.value): op for op in live}.values()
        runs = [run for op in gone for run in (Run(show(op.value or ""), "struck"), Run(" "))]
        values = (_CLEARED if op.value is None else phrase(show(op.value)) for op in standing)
        runs.append(Run(join(values, " ≠ ", " ≠ ")))
        if _instrument(live[-1]) is not None:
            runs.append(Run(_DIRECT_MARK, "raised"))
        if len(history) > 1 or (
            history[0].reason and not history[0].reason.startswith(_DIRECT) and history[0].source != RETESTED
        ):
            self._notes.append(list(self._note(len(self._notes) + 1, path, place, show)))
            runs.append(Run(f"*{len(self._notes)}", "raised"))
        if live[-1].author:
            runs.append(Run(("　" if inline and not gone else "\n") + self._stamp(live[-1]), "small"))
        return Cell(runs, role="alert" if len(standing) > 1 else "text")

    def _note(self, number: int, path: str, place: Words, show: Callable[[str], Words]) -> Iterator[Run]:
        live = self._entries.live[path]
        # What follows a clearing corrects nothing: the clearing has the reason.
        cleared = {op.id for op in self._entries.history[path] if op.value is None}
        yield Run(phrase(f"*{number} ", place, COLON))
        for count, op in enumerate(self._entries.history[path]):
            if count:
                yield Run(" → " if op.replaces else t("；", "; "))
            yield Run(_CLEARED if op.value is None else show(op.value), "plain" if op in live else "struck")
            why = [phrase(t("原因：", "reason: "), op.reason)] if op.reason else []
            if op.source in _DESK_WORK:
                why.insert(0, _DESK_WORK[op.source])
            elif not op.reason and not cleared.issuperset(op.replaces):
                why = [t("未注明原因", "no reason given")]
            yield Run(
                aside(
                    join([phrase(recorder(self._case, op), " ", self._case.local(op.at)), *why], "，", ", ")
                )
            )
        if path in self._case.evaluation["conflicts"]:
            yield Run(t("有冲突，尚未裁定", " in conflict, not settled"), "strong")

    def _credits(self) -> Iterator[Text]:
        case, several = self._case, len(self._authors) > 1
        names = (phrase(f"[{n}] " if several else "", x) for n, x in enumerate(self._names.values(), start=1))
        yield phrase(t("记录人", "Recorded by"), COLON, join(names, "、", ", "))
        yield phrase(t("记录日期", "On"), COLON, _span(self._days))
        # A device's clock may be wrong. The server's bounds it.
        yield phrase(
            t("服务器收到", "Received"), COLON, _span(sorted(case.local(op.received_at) for op in self._ops))
        )
        for title, exchanged in ((_IMPORTED, False), (_BROUGHT, True)):
            carriers = (op.imported_by for op in self._ops if (op.source == "exchange") == exchanged)
            if people := [phrase(case.name(name)) for name in dict.fromkeys(carriers) if name]:
                yield phrase(title, COLON, join(people, "、", ", "))
        if devices := dict.fromkeys(x for x in map(_instrument, self._ops) if x is not None):
            direct = t(f"{_DIRECT_MARK} 仪器直读", f"{_DIRECT_MARK} Read from the instrument")
            yield phrase(direct, COLON, join(map(phrase, devices), "、", ", "))
        if any(op.source == RETESTED for op in self._ops):
            yield t("含抄自原检验的基本信息", "Includes set-up copied from the first test")
        # A phone may bring a colleague's op whose author the server cannot vouch for.
        relayed = (op.source.removeprefix("relay:") for op in self._ops if op.source.startswith("relay:"))
        if claimed := [phrase(case.name(name)) for name in dict.fromkeys(relayed)]:
            yield phrase(
                t("含转交的数据，记录人未能核实，据称为", "Includes relayed readings, not proved to be by"),
                COLON,
                join(claimed, "、", ", "),
            )

    def footnotes(self) -> list[list[Run]]:
        return [[Run(join(self._credits(), "　　", ".  "))], *self._notes] if self._ops else []


def _span(times: list[str]) -> str:
    return times[0] if times[0] == times[-1] else f"{times[0]} ~ {times[-1]}"
