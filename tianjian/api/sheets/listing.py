"""One reading a row under a header: the CSV file, and a workbook's sheet of the same shape."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import partial

from tianjian.api.sheets.entries import EMPTY, Beside, Content, Flaw, Found, Row, clip
from tianjian.api.sheets.escaping import NO_VALUE, escape, quoted
from tianjian.standards import cells
from tianjian.standards.layout import Layout
from tianjian.text import Language, Text, join, t

HEADER = ("path", "value", "label", "unit", "standard")
#: How far down the header may be.
HEADER_WITHIN = 50

_NAMES = {name: name for name in HEADER} | {
    "路径": "path",
    "值": "value",
    "数值": "value",
    "读数": "value",
    "名称": "label",
    "单位": "unit",
    "计量单位": "unit",
    "units": "unit",
    "标准": "standard",
}
# As in "值 (mm)" and "value/mm".
_WITH_UNIT = re.compile(r"(value|值|数值|读数) ?(?:[(\[].*[)\]]|/[^,;|\t]+)")
_EVIDENCE = {
    "remark": t("说明", "Remark"),
    "note": t("备注", "Note"),
    "photo": t("照片", "Photo"),
    "instrument": t("仪器", "Instrument"),
    "confirmation": t("已确认无误的值", "Value confirmed"),
}


def _narrow(text: str) -> str:
    return unicodedata.normalize("NFKC", text).replace("\u200b", "").replace("\ufeff", "").strip()


def _names(row: Mapping[int, Content]) -> dict[int, str]:
    words = {column: _narrow(content.text[:40]).lower() for column, content in row.items()}
    words |= {column: match[1] for column, word in words.items() if (match := _WITH_UNIT.fullmatch(word))}
    return {column: _NAMES[word] for column, word in words.items() if word in _NAMES}


def is_header(row: Mapping[int, Content]) -> bool:
    return {"path", "value"} <= set(_names(row).values())


def _spilled(row: Mapping[int, Content], names: Mapping[int, str]) -> bool:
    """Whether digits follow a whole number in a column for words, as 12,4 leaves them."""
    value = next(column for column, name in names.items() if name == "value")
    whole, after = row.get(value, EMPTY).text, row.get(value + 1, EMPTY).text
    return (
        names.get(value + 1) in ("label", "unit")
        and whole.removeprefix("-").isdecimal()
        and after.isdecimal()
    )


def read(rows: Iterable[Row], place: Callable[[int, int], Text], found: Found, *, split: bool) -> bool:
    """Adds the readings below the header, and says whether there is one.

    Where rows were `split` at a separator, a cell beyond the header shows that a value was cut in two.
    """
    names: dict[int, str] = {}
    width = 0
    titles: list[Beside] = []
    above: dict[int, tuple[Beside, ...]] = {}
    for number, row in rows:
        if is_header(row):
            names, width = _names(row), max(row)
            above = {
                column: (Beside(row[column].standing, place(number, column)), *titles) for column in names
            }
        elif not names:
            titles += (Beside(content.standing, place(number, column)) for column, content in row.items())
            del titles[HEADER_WITHIN:]
        elif split and (max(row) > width or _spilled(row, names)):
            cause = t(
                "这一行的列与表头对不上。含有分隔符（如小数逗号）的值须加英文双引号",
                "the row does not fit the header. Put quotes round a value that holds the "
                "separator, such as a decimal comma",
            )
            found.flag(Flaw("ambiguous", place(number, max(row)), None, cause))
        else:
            _take(row, names, above, partial(place, number), found)
    return bool(names)


def _take(
    row: dict[int, Content],
    names: dict[int, str],
    above: dict[int, tuple[Beside, ...]],
    place: Callable[[int], Text],
    found: Found,
) -> None:
    filled = [(names[column], column, row[column]) for column in names if column in row]
    first = {name: content for name, _, content in reversed(filled)}
    path = first.get("path", EMPTY)
    labels = [Beside(x.standing, place(column), own=True) for name, column, x in filled if name == "label"]
    for name, column, content in filled:
        if name == "standard":
            found.standards.setdefault(clip(content.text, 60), place(column))
        elif name == "value" and path is not EMPTY:
            exact = path.text if path.kind == "exact" else _narrow(path.text)
            value = replace(content, struck=True) if path.struck else content
            found.add(
                exact,
                value,
                place(column),
                first.get("unit", EMPTY).standing.strip(),
                (*labels, *above[column]),
            )
        elif name == "value" and not NO_VALUE.fullmatch(content.text):
            cause = t(f"“{clip(content.text)}”没有路径，未读取", f'"{clip(content.text)}" has no path')
            found.flag(Flaw("skipped", place(column), None, cause))


def label(layout: Layout, path: str) -> tuple[Text, str]:
    """What a path names, in words, and its unit. Both are empty for a path that the layout lacks."""
    if cell := cells.locate(layout, path):
        return cells.describe(cell), cell.field.unit
    if evidence := cells.evidence(layout, path):
        about = [evidence.field.label] if evidence.field else []
        parts = (cells.table_name(evidence.table, evidence.scope), *about, _EVIDENCE[evidence.kind])
        return join(parts, " · ", " · "), ""
    return t("", ""), ""


def lines(
    layout: Layout, readings: Mapping[str, str], language: Language
) -> Iterator[tuple[str, str, str, str]]:
    """Each reading's path, ready for its cell, then its value, label and unit."""
    for path, value in readings.items():
        name, unit = label(layout, path)
        plain = _narrow(path) == path and path.lower() not in _NAMES
        yield escape(path) if plain else quoted(path), value, name[language], unit
