"""Reading one value as people type it. The app has a twin of this; tests/vectors/values.json binds both."""

import re
from contextlib import suppress
from datetime import date
from decimal import Decimal

from tianjian.errors import Unreadable
from tianjian.standards import typed_dates, typed_words
from tianjian.standards.layout import Choice, Field
from tianjian.text import Text, join, same, t

MOST_DIGITS = 20
ANSWERS = (
    Choice("pass", t("符合", "conforms")),
    Choice("fail", t("不符合", "does not conform")),
    Choice("na", t("不适用", "not applicable")),
)

# Only width is folded. NFKC would also turn "12²" into "122".
_NARROW: dict[int, int | str | None] = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_NARROW |= {0x3002: ".", 0xFF61: ".", 0x2212: "-", 0x2013: "-", 0x3000: " ", 0xA0: " ", 0x202F: " "}
_NARROW |= dict.fromkeys((0x200B, 0x200E, 0x200F, 0xFEFF, 0xFE0F))

_STORED = re.compile(r"(?:0|[1-9][0-9]{0,9})(?:\.[0-9]{1,10})?")
_NUMBER = re.compile(r"([+-]?) ?([0-9.,]*[0-9][.,]?) *([^0-9.,].*)?", re.DOTALL)
_POSITION = re.compile(
    r"(-?[0-9]{1,2}(?:\.[0-9]+)?), ?(-?[0-9]{1,3}(?:\.[0-9]+)?)(?:, ?([0-9]+(?:\.[0-9]+)?))?"
)

_UNIT_NAMES = {
    "毫米": "mm",
    "厘米": "cm",
    "公分": "cm",
    "米": "m",
    "平方米": "m2",
    "公顷": "hm2",
    "ha": "hm2",
    "毫克": "mg",
    "克": "g",
    "千克": "kg",
    "公斤": "kg",
    "秒": "s",
    "分": "min",
    "分钟": "min",
    "小时": "h",
    "分贝": "db(a)",
    "db": "db(a)",
    "dba": "db(a)",
    "°c": "℃",
    "度": "°",
    "牛": "n",
    "千瓦": "kw",
    "um": "μm",
    "µm": "μm",
    "微米": "μm",
    "rpm": "r/min",
    "㎝": "cm",
    "㎜": "mm",
    "㎏": "kg",
    "㎡": "m2",
    "个月": "月",
    "年": "a",
    "转": "r",
    "瓦": "w",
    "牛米": "nm",
    "兆帕": "mpa",
    "摄氏度": "℃",
    "转/分": "r/min",
    "米/秒": "m/s",
    "公里/小时": "km/h",
}


def _refuse(code: str, text: str, zh: str, en: str) -> Unreadable:
    shown = text if len(text) <= 40 else text[:40] + "…"
    return Unreadable(code, t(f"“{shown}”{zh}", f'"{shown}" {en}'))


def _unit(text: str) -> str:
    plain = re.sub(r"[ ·•*.]", "", text.lower()).replace("²", "2")
    return _UNIT_NAMES.get(plain, plain)


def _plain_digits(text: str, digits: str) -> str:
    if re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", digits):
        point, whole = digits.replace(",", "."), digits.replace(",", "")
        raise _refuse(
            "ambiguous", text, f"有歧义：请写成 {point} 或 {whole}", f"is ambiguous: write {point} or {whole}"
        )
    if re.fullmatch(r"[0-9]*[.,]?[0-9]*", digits):
        return digits.replace(",", ".")
    if re.fullmatch(r"[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]+)?", digits):
        return digits.replace(",", "")
    if re.fullmatch(r"[1-9][0-9]{0,2}(\.[0-9]{3})+,[0-9]+", digits):
        return digits.replace(".", "").replace(",", ".")
    raise _refuse("points", text, "有不止一个小数点", "has more than one decimal point")


def _number(field: Field, text: str) -> str:
    if len(text) <= 20 and (count := typed_words.count(field, text)):
        return count
    match = _NUMBER.fullmatch(text) if len(text) <= 100 else None
    if not match:
        raise _refuse("not_a_number", text, "不是数字", "is not a number")
    sign, digits, unit = match.groups()
    whole, _, decimals = _plain_digits(text, digits).partition(".")
    if unit and _unit(unit) != _unit(field.unit):
        if not field.unit or re.search(r"[013-9]|^[-+]", unit):
            raise _refuse("not_a_number", text, "不是数字", "is not a number")
        raise _refuse("unit", text, f"的单位不是 {field.unit}", f"is not in {field.unit}")
    whole = whole.lstrip("0") or "0"
    if len(whole + decimals) > MOST_DIGITS:
        raise _refuse("digits", text, f"超过 {MOST_DIGITS} 位数字", f"has more than {MOST_DIGITS} digits")
    negative = sign == "-" and (whole + decimals).strip("0")
    return ("-" if negative else "") + whole + (f".{decimals}" if decimals else "")


def _choice(field: Field, text: str) -> str:
    names = [(c.key, c.label["zh"].translate(_NARROW), c.label["en"]) for c in choices(field)]
    if key := typed_words.chosen(field, names, text):
        return key
    further = re.sub("[X*]", "×", text.upper().replace(" ", ""))
    if field.also and len(further) <= 40 and re.fullmatch(field.also, further):
        return further
    offered = join((t(f"{c.label['zh']}（{c.key}）", c.key) for c in choices(field)), "、", ", ")
    raise _refuse("choice", text, f"不是可选值：{offered['zh']}", f"is not one of: {offered['en']}")


def _date(field: Field, text: str) -> str:
    meant, days = typed_dates.meanings(text), set()
    for year, month, day in meant:
        with suppress(ValueError):
            days.add(date(year, month, 1 if day is None else day).isoformat()[: 7 if day is None else 10])
    if not meant:
        raise _refuse(
            "date", text, "不是日期：请按年月日书写，如 2026-05-01", "is not a date: write it as 2026-05-01"
        )
    if not days:
        raise _refuse("date", text, "不是存在的日期", "is not a day of the calendar")
    first, *others = sorted(days)
    if others:
        raise _refuse(
            "date",
            text,
            f"有歧义：请写成 {first} 或 {others[0]}",
            f"is ambiguous: write {first} or {others[0]}",
        )
    if meant[0][2] is None and not field.month:
        raise _refuse("date", text, "只有年月：请写明哪一天", "is a month: say which day")
    return first


def _position(text: str) -> str:
    match = _POSITION.fullmatch(text)
    if not match or abs(Decimal(match[1])) > 90 or abs(Decimal(match[2])) > 180:
        raise _refuse("position", text, "不是“纬度,经度,精度”", "is not latitude,longitude,accuracy")
    return ",".join(part for part in match.groups() if part)


def same_unit(one: str, other: str) -> bool:
    """Whether two spellings are of one unit, as 厘米 and cm are."""
    return _unit(one.translate(_NARROW)) == _unit(other.translate(_NARROW))


def choices(field: Field) -> tuple[Choice, ...]:
    return ANSWERS if field.kind == "check" else field.choices


def read(field: Field, text: str) -> str:
    """The text to store for what was typed, with its trailing zeros. Raises `Unreadable` with the cause."""
    if field.kind == "number" and _STORED.fullmatch(text):
        return text
    narrow = text.translate(_NARROW).strip()
    if not narrow:
        raise Unreadable("empty", t("没有填写内容", "Nothing was entered"))
    match field.kind:
        case "number":
            return _number(field, narrow)
        case "choice" | "check":
            return _choice(field, narrow)
        case "date":
            return _date(field, narrow)
        case "position":
            return _position(narrow)
        case "text":
            return text.strip()


def impossible(field: Field, value: str) -> Text | None:
    """Why a number that `read` gave cannot be true of this field, if it cannot."""
    if field.kind != "number":
        return None
    number = Decimal(value)
    if field.positive and number <= 0:
        return t(f"{value} 不可能：应大于 0", f"{value} is impossible: it must be above 0")
    if field.least is not None and number < Decimal(field.least):
        return t(
            f"{value} 不可能：最小为 {field.least}", f"{value} is impossible: the least is {field.least}"
        )
    if field.most is not None and number > Decimal(field.most):
        return t(f"{value} 不可能：最大为 {field.most}", f"{value} is impossible: the most is {field.most}")
    if field.integer and number != number.to_integral_value():
        return t(f"{value} 不可能：应为整数", f"{value} is impossible: it must be a whole number")
    return None


def show(field: Field, value: str) -> Text:
    """A stored value in words: a choice's label, and anything else as it is."""
    return next((choice.label for choice in choices(field) if choice.key == value), same(value))
