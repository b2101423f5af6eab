"""The trial file: {"format": 1, "standard": "...", "readings": {"<path>": "<text>"}}."""

import json
import re
from collections.abc import Mapping
from decimal import Decimal

from typing_extensions import TypedDict

from tianjian.api.sheets.entries import Content, Found, clip
from tianjian.api.sheets.garbling import garbled
from tianjian.errors import Unreadable
from tianjian.text import same, t

FORMAT = 1
_SURROGATE = re.compile("[\ud800-\udfff]")
_EXPONENT = re.compile(r"-?[0-9.]{1,30}[eE][-+]?[0-9]{1,2}")
_SHAPE = '{"format": 1, "standard": "…", "readings": {"…": "…"}}'
_SYNTAX = {
    "Expecting value": "此处应有一个值",
    "Expecting ',' delimiter": "缺少逗号或右括号",
    "Expecting ':' delimiter": "缺少冒号",
    "Expecting property name": "此处应有用英文双引号括起的名称",
    "Unterminated string": "引号没有闭合",
    "Extra data": "结束之后还有多余的内容",
    "Illegal trailing comma": "多了一个逗号",
    "Invalid \\": "反斜杠应写成 \\\\",
}


class TrialJson(TypedDict):
    format: int
    standard: str
    readings: dict[str, str]


class _Members(list[tuple[str, object]]):
    """An object's members in order. A dict would silently keep the last of two with one name."""


def _refuse(zh: str, en: str) -> Unreadable:
    return Unreadable("broken_file", t(zh, en))


def _number(digits: str) -> str:
    return format(Decimal(digits), "f") if _EXPONENT.fullmatch(digits) else digits


def _parse(text: str) -> object:
    try:
        return json.loads(
            text,
            object_pairs_hook=_Members,
            parse_float=_number,
            parse_int=str,
            parse_constant=str,
            strict=False,
        )
    except json.JSONDecodeError as failure:
        cause = next((zh for en, zh in _SYNTAX.items() if failure.msg.startswith(en)), failure.msg)
        english = failure.msg.removesuffix(" at").removesuffix(" starting")
        if failure.pos >= len(text.rstrip()):
            cause, english = "文件不完整，在此中断", "the file breaks off here"
        # A garbled character can swallow the quote that follows it.
        near = text[max(0, failure.pos - 300) : failure.pos]
        if why := next(filter(None, map(garbled, re.split('["\n]', near))), None):
            cause, english = why["zh"], why["en"]
        raise _refuse(
            f"第 {failure.lineno} 行第 {failure.colno} 列不是有效的 JSON：{cause}。",
            f"Line {failure.lineno}, column {failure.colno} is not valid JSON: {english}.",
        ) from None
    except RecursionError:
        raise _refuse("JSON 嵌套太深。", "The JSON is nested too deeply.") from None


def _member(members: _Members, name: str) -> object:
    values = [value for key, value in members if key.strip().lower() == name]
    if any(value != values[0] for value in values):
        raise _refuse(f"“{name}”出现了多次，且内容不同。", f'"{name}" is given more than once, differently.')
    return values[0] if values else None


def _content(path: str, value: object) -> Content:
    if isinstance(value, list):
        raise _refuse(
            f"readings 中“{clip(path, 120)}”的值应为文本或数字，而不是列表或对象。",
            f'In "readings", "{clip(path, 120)}" must be text or a number, not a list or an object.',
        )
    text = str(value).lower() if isinstance(value, bool) else str(value)
    if _SURROGATE.search(path + text):
        raise _refuse(
            f"readings 中“{clip(path, 120)}”含有不完整的 Unicode 字符。",
            f'In "readings", "{clip(path, 120)}" holds half a Unicode character.',
        )
    return Content(text, "exact")


def read(text: str) -> Found:
    members = _parse(text)
    if not isinstance(members, _Members):
        raise _refuse(f"这不是试验文件，应形如 {_SHAPE}", f"This is not a trial file, which is {_SHAPE}")
    version, named, readings = (_member(members, name) for name in ("format", "standard", "readings"))
    if version not in (None, f"{FORMAT}", f"{FORMAT}.0"):
        raise _refuse(
            f"format 为“{clip(str(version))}”，本版本只能读取 format {FORMAT}。文件可能来自更新的田检。",
            f'"format" is {clip(str(version))}, and this version reads format {FORMAT}. '
            "The file may come from a newer Tianjian.",
        )
    if not isinstance(readings, _Members):
        raise _refuse(
            f"缺少 readings 对象。试验文件应形如 {_SHAPE}",
            f'There is no "readings" object. A trial file is {_SHAPE}',
        )
    found = Found()
    if named is not None:
        found.standards[clip(str(named), 60)] = same('"standard"')
    for number, (path, value) in enumerate(readings, 1):
        if value is not None:
            found.add(path, _content(path, value), t(f"readings 第 {number} 项", f"reading {number}"))
    return found


def write(standard_id: str, readings: Mapping[str, str]) -> bytes:
    trial = TrialJson(format=FORMAT, standard=standard_id, readings=dict(readings))
    return json.dumps(trial, ensure_ascii=False, indent=1).encode() + b"\n"
