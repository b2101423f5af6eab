"""From a file's entries to a trial's readings: each value in its stored form, or a flaw that says why not."""

import re
import unicodedata
from dataclasses import dataclass, field
from decimal import Decimal

from tianjian.api.sheets import units
from tianjian.api.sheets.entries import Beside, Content, Entry, Flaw, FlawKind, Found, clip
from tianjian.api.sheets.escaping import NO_VALUE, NUMBER
from tianjian.api.sheets.garbling import garbled
from tianjian.errors import Unreadable
from tianjian.standards import cells, values
from tianjian.standards.layout import Field, Layout
from tianjian.text import Text, t

#: Stands in a file for a cell that is in conflict, followed by its values. No field can read it.
CONFLICT = "#冲突 conflict: "

_THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}(?![0-9.,])")
_DECIMAL = re.compile(r"[-+]?[0-9]+([.,])[0-9]+(?![0-9.,])")
# What Excel makes of a long serial number when it saves a CSV file.
_SHORTENED = re.compile(r"[1-9](?:\.[0-9]{1,5})?E\+(?:1[1-9]|[2-9][0-9])")
_FAULTS = {
    "error": t("单元格是错误值 {}", "the cell holds the error {}"),
    "uncomputed": t(
        "公式 {} 没有保存计算结果。请用 Excel、WPS 或 LibreOffice 打开后重新保存",
        "the formula {} was saved without its result. Open the file in a spreadsheet and save it again",
    ),
    "date": t(
        "单元格被表格软件当成了日期或时间（{}）。请把格式改为“常规”或“文本”后重新输入",
        "the spreadsheet has made this a date or a time ({}). "
        "Format the cell as General or as text, and type it again",
    ),
    "amended": t(
        "“{}”有一部分被划掉了，未读取。请删去划掉的字，只留下更正后的值",
        'a part of "{}" is struck through, so it is not read. Delete that part, and leave the right value',
    ),
    "hollow": t(
        "公式 {} 引用的单元格都是空的，它的 0 不是读数，未读取",
        "the formula {} draws on empty cells alone, so its 0 is no reading and is left out",
    ),
    "rounded": t(
        "数字太长，已被表格软件舍入（{}）。请把格式设为“文本”后重新输入",
        "the spreadsheet has rounded this long number ({}). Format the cell as text and type it again",
    ),
    "total": t(
        "公式 {} 是对其他读数的合计或平均，不是读数，未读取",
        "the formula {} sums up other readings, so it is no reading and is left out",
    ),
    "percent": t(
        "单元格是百分比格式（{}），而这一项不是百分数",
        "the cell is formatted as a percentage ({}), and this reading is not one",
    ),
}
_CLOCK = re.compile(r"(?:[0-9]+ days?, )?[0-9]{1,3}:[0-9]{2}(?::[0-9]{2}(?:\.[0-9]+)?)?")


@dataclass(frozen=True)
class TrialFile:
    standard: str
    #: Values that can be read are in their stored form. Others, and unknown paths, are as the file has them.
    readings: dict[str, str]
    places: dict[str, Text] = field(default_factory=dict)
    flaws: list[Flaw] = field(default_factory=list)


def agree(kind: Field | None, one: str, other: str) -> bool:
    """Whether two stored values are one reading: 12.4 and 12.40 are, but serial numbers 1.0 and 1 are not."""
    if kind and kind.kind == "number" and NUMBER.fullmatch(one) and NUMBER.fullmatch(other):
        return Decimal(one) == Decimal(other)
    return one == other


def _narrow(content: Content) -> str:
    return unicodedata.normalize("NFKC", content.text[:100]) if content.kind == "text" else ""


def _has_decimal_commas(numbers: list[Content]) -> bool:
    """Whether the numbers that leave no doubt all have a comma, which then settles what 1,234 is."""
    texts = (text for text in map(_narrow, numbers) if not _THOUSANDS.match(text))
    return {match[1] for text in texts if (match := _DECIMAL.match(text))} == {","}


def _worded(fault: str, text: str) -> Text:
    return t(_FAULTS[fault]["zh"].format(clip(text)), _FAULTS[fault]["en"].format(clip(text)))


def _fault(content: Content, kind: Field | None) -> Text | None:
    if content.kind == "text" and _SHORTENED.fullmatch(content.text):
        content = Content(content.text, "rounded")
    shown = clip(content.text)
    if kind and kind.unit in ("s", "min", "h") and _CLOCK.fullmatch(_narrow(content) or content.text):
        return t(
            f"“{shown}”可能是时:分，也可能是分:秒。请把格式设为“常规”，写成以 {kind.unit} 计的数",
            f'"{shown}" may be hours and minutes, or minutes and seconds. Format the cell as General, and '
            f"write a number of {kind.unit}",
        )
    if kind and kind.kind == "number" and content.kind == "text" and content.text.startswith("="):
        return t(
            f"公式 {shown} 被当成了文本，没有计算。请把格式设为“常规”后重新输入",
            f"the formula {shown} is kept as text. Format the cell as General and type it again",
        )
    if kind and (content.kind == kind.kind == "date" or (content.kind, kind.unit) == ("percent", "%")):
        return None
    if content.kind == "percent" and (kind is None or kind.kind == "text"):
        return None
    return _worded(content.kind, content.text) if content.kind in _FAULTS else None


class _Reader:
    def __init__(self, layout: Layout, found: Found) -> None:
        self.layout = layout
        self.trial = TrialFile(layout.id, {}, {}, list(found.flaws))
        located = ((entry, cells.locate(layout, entry.path)) for entry in found.entries)
        self.entries = [(entry, cell.field if cell else None) for entry, cell in located]
        self.commas = _has_decimal_commas(
            [entry.content for entry, kind in self.entries if kind and kind.kind == "number"]
        )

    def _value(self, entry: Entry, kind: Field | None) -> tuple[str | None, Flaw | None]:
        content, text = entry.content, entry.content.text
        free = kind is None or kind.kind == "text"
        if not text.strip() or (NO_VALUE.fullmatch(text.strip()) and not (free and content.kind == "exact")):
            return None, None
        if content.struck:
            cause = t(
                f"“{clip(text)}”已被划掉，未读取", f'"{clip(text)}" is struck through, so it is left out'
            )
            return None, _flaw("skipped", entry, cause)
        if text.startswith(CONFLICT):
            cause = t(
                "导出时这里有冲突，请在田检中裁定", "this was in conflict when it was exported. Settle it"
            )
            return text, _flaw("unreadable", entry, cause)
        if fault := _fault(content, kind):
            # Any text would pass for a name or a note, so there the cell is left out instead.
            if free or content.kind in ("total", "hollow"):
                return None, _flaw("skipped", entry, fault)
            return text, _flaw("unreadable", entry, fault)
        if why := garbled(text):
            return text, _flaw("unreadable", entry, why)
        if kind is None and not cells.evidence(self.layout, entry.path):
            cause = t(f"{self.layout.code} 没有这个路径", f"{self.layout.code} has no such path")
            return text, _flaw("unknown", entry, cause)
        if kind is None or free:
            return text, None
        return self._typed(entry, kind)

    def _other_unit(self, entry: Entry) -> tuple[str, Text] | None:
        """A unit that the words around a number give it, and that is not its own."""
        cell = cells.locate(self.layout, entry.path)
        if not (cell and cell.field.kind == "number" and cell.field.unit):
            return None
        own = cell.field.unit
        for words in (Beside(entry.content.words, entry.place, own=True), *entry.beside):
            if words.text and (unit := units.foreign(cell.table, cell.field, words.text, words.own)):
                return unit, t(
                    f"{words.place['zh']} 写的单位是 {unit}，而这一项以 {own} 计。请换算并改回单位",
                    f"{words.place['en']} gives the unit as {unit}, and this reading is in {own}. "
                    f"Convert it to {own}, and put the unit back",
                )
        return None

    def _typed(self, entry: Entry, kind: Field) -> tuple[str | None, Flaw | None]:
        content = entry.content
        # An apostrophe is how people keep a spreadsheet from changing a number.
        text = content.text.removeprefix("'") if content.kind == "text" else content.text
        if kind.kind == "number" and self.commas and _THOUSANDS.match(narrow := _narrow(content)):
            if "," not in narrow:
                cause = t(
                    f"“{clip(text)}”有歧义：文件中的其他数字以逗号作小数点",
                    f'"{clip(text)}" is ambiguous: the other numbers in the file have a decimal comma',
                )
                return None, _flaw("ambiguous", entry, cause)
            text = narrow.replace(",", ".", 1)
        if content.kind == "date" and text.startswith(("1899-", "1900-", "1904-")):
            return None, _flaw(
                "skipped", entry, _worded("date", text)
            )  # As when 5.6 is typed into a date cell.
        if kind.month and content.month:
            text = text[:7]
        if kind.month and content.kind == "number" and re.fullmatch(r"[0-9]{4}\.1", text):
            cause = t(
                f"“{text}”可能是 1 月，也可能是被去掉了 0 的 10 月。请写成 {text[:4]}-01 或 {text[:4]}-10",
                f'"{text}" may be January, or October without its 0. Write {text[:4]}-01 or {text[:4]}-10',
            )
            return None, _flaw("skipped", entry, cause)
        try:
            value = values.read(kind, text)
        except Unreadable as refusal:
            return content.text, _flaw("unreadable", entry, refusal.text)
        if kind.kind == "number" and kind.unit and entry.unit and not NO_VALUE.fullmatch(entry.unit):
            try:
                values.read(kind, f"{value} {entry.unit}")
            except Unreadable as refusal:
                # A unit that lost a letter to a narrow encoding says nothing against the value.
                if not re.search("[?\ufffd]", entry.unit):
                    return f"{value} {entry.unit}", _flaw("unreadable", entry, refusal.text)
        if other := self._other_unit(entry):
            return f"{value} {other[0]}", _flaw("unreadable", entry, other[1])
        if why := values.impossible(kind, value):
            return value, _flaw("unreadable", entry, why)
        if content.month and not kind.month:
            cause = t(f"单元格只显示年月，读作 {value}", f"the cell shows no day, and is read as {value}")
            return value, _flaw("remark", entry, cause)
        if content.kind == "percent":
            cause = t(f"百分比格式，按显示读作 {value} %", f"a percentage, read as it is shown: {value} %")
            return value, _flaw("remark", entry, cause)
        return value, None

    def read(self) -> TrialFile:
        trial = self.trial
        doubted: set[str] = set()
        for entry, kind in self.entries:
            value, flaw = self._value(entry, kind)
            if flaw:
                trial.flaws.append(flaw)
            if value is None:
                continue
            first = trial.readings.setdefault(entry.path, value)
            place = trial.places.setdefault(entry.path, entry.place)
            if not agree(kind, first, value):
                doubted.add(entry.path)
                cause = t(
                    f"重复：这里是“{clip(value)}”，而{place['zh']}是“{clip(first)}”。请只保留一个",
                    f'given twice: "{clip(value)}" here, "{clip(first)}" at {place["en"]}. Keep one',
                )
                trial.flaws.append(_flaw("ambiguous", entry, cause))
        for path in doubted:
            del trial.readings[path]
        return trial


def _flaw(kind: FlawKind, entry: Entry, cause: Text) -> Flaw:
    return Flaw(kind, entry.place, entry.path, cause)


def understand(layout: Layout, found: Found) -> TrialFile:
    return _Reader(layout, found).read()
