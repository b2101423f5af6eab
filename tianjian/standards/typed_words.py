"""Counts, grades and choices in everyday words. The app's twin is layout/typedWords.ts.

A word is taken only where it can mean one thing in the field at hand.
"""

import re
import unicodedata

from tianjian.standards.layout import Field

_DIGITS = {digit: number for number, digit in enumerate("〇一二三四五六七八九")} | {"零": 0, "○": 0, "两": 2}
_ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII")
_COUNTERS = "台个只株丛条次处挡垄行把根件片点"
_SAME_COUNTER = {"档": "挡", "棵": "株", "盏": "只"}

_YES = ("yes", "y", "true", "是", "是的", "对", "√", "✓", "✔", "☑", "✅")
_NO = ("no", "n", "false", "否", "不是", "×", "x", "✗", "✘", "✕", "❌")
_BY_KEY = {
    "yes": _YES,
    "no": _NO,
    "pass": (*_YES, "合格", "ok", "通过", "满足", "符合要求", "满足要求", "passed"),
    "fail": (*_NO, "不合格", "不通过", "未通过", "不满足", "不符合要求", "不满足要求", "failed"),
    "na": ("n/a", "na", "not_applicable", "不涉及"),
}
#: By a label's stem.
_BY_STEM = {
    "晴": ("晴朗",),
    "雨": ("小雨", "中雨", "大雨", "阵雨", "雷阵雨", "下雨", "有雨"),
    "雾": ("大雾", "有雾"),
    "单人手提": ("单人", "手提"),
    "双人抬": ("双人",),
    "乘用": ("乘坐",),
    "拖拉机悬挂": ("悬挂",),
    "自走轮": ("轮", "轮式自走"),
    "自走履带": ("履带", "履带自走", "履带式自走"),
    "手扶步行": ("步行",),
    "电动": ("电",),
    "生产企业": ("企业", "厂家", "生产厂家", "工厂"),
    "用户或销售部门": ("用户", "销售部门", "经销商"),
    "监督抽查": ("监督", "抽查"),
    "复检": ("复验",),
}
# What says only the kind of thing, and not which: 晴天 is 晴, and 汽油 is 汽油机.
_ENDING = re.compile(r"(?<=.)(?:发动机|故障|检验|检测|试验|传动|作业|[天式型形机地茶季])\Z")
_FIGURE = "([0-9]{1,4}|[^0-9]{1,3}?)"
_SERIAL = re.compile(rf"(?:第|#|no\.?|m|样机|工况)? ?{_FIGURE} ?(#|号(?:样?机|工况)?|(?:台|个)?)")
_COUNT = re.compile(f"{_FIGURE} ?(.?)")


def numeral(text: str) -> int | None:
    """A Chinese number below a hundred, or a year that is written digit by digit."""
    if match := re.fullmatch("([二三四五六七八九]?)十([一二三四五六七八九]?)", text):
        return _DIGITS.get(match[1], 1) * 10 + _DIGITS.get(match[2], 0)
    # Two digits, as in 两三, mean "two or three".
    if len(text) in (1, 4) and all(digit in _DIGITS for digit in text):
        return int("".join(str(_DIGITS[digit]) for digit in text))
    return None


def _grade(text: str) -> str | None:
    letters = unicodedata.normalize("NFKC", text.removesuffix("级").strip()).upper()
    # Alone, these are also a cross and a tick.
    return str(_ROMAN.index(letters) + 1) if letters in _ROMAN and text not in ("X", "x", "v") else None


def _counts(field: Field, word: str) -> bool:
    """Whether the field counts in this word: 台 for 样机台数, but not for 挡位数."""
    word, label = _SAME_COUNTER.get(word, word), field.label["zh"]
    if not word or word == field.unit:
        return True
    if not field.integer or word not in _COUNTERS or (field.unit and field.unit not in _COUNTERS):
        return False
    return word == "个" or f"{word}数" in label or f"{word}位数" in label


def count(field: Field, text: str) -> str | None:
    """The number in 2台, 两台, Ⅱ级 or 1号, where the field is such a count, grade or serial."""
    if field.unit == "级" and (grade := _grade(text)):
        return grade
    # 一 is also typed for a dash.
    if text == "一" or not (field.integer or field.unit == "级"):
        return None
    serial = not field.unit and field.label["zh"].endswith("号")
    match = (_SERIAL if serial else _COUNT).fullmatch(text.lower())
    if not match:
        return None
    figure, word = match.groups() if numeral(text) is None else (text, "")
    if serial and word in ("台", "个") and not text.startswith("第"):
        return None
    number = int(figure) if re.fullmatch("[0-9]+", figure) else numeral(figure)
    return str(number) if number is not None and (serial or _counts(field, word)) else None


def _plain(text: str) -> str:
    return re.sub(r"[ ,、-]|\.\Z", "", text.lower()).replace("黏", "粘").replace("其它", "其他")


def _stem(text: str) -> str:
    return _ENDING.sub("", text)


def _presence(field: Field, text: str) -> str | None:
    """有 and 无. Of "新梢无表面水" they could mean either, and of a checklist's line too."""
    match, label = re.fullmatch("(有|无|没有)(.*)", text), _plain(field.label["zh"])
    if not match or re.search("[无没未不]", label):
        return None
    if match[2] and not (label.endswith(match[2]) and re.search("^具?有|是否", label)):
        return None
    return "yes" if match[1] == "有" else "no"


def chosen(field: Field, names: list[tuple[str, str, str]], text: str) -> str | None:
    """The key of the one choice that the text names. `names` are each one's key and labels, at half width."""
    for each in names:
        if text.lower() in map(str.lower, each):
            return each[0]
    wanted, keys = _plain(text), []
    for key, zh, en in names:
        stem = _stem(_plain(zh))
        forms = (key, zh, en, f"{zh}({key})", *_BY_KEY.get(key, ()))
        stems = () if key in _BY_KEY else (stem, *_BY_STEM.get(stem, ()))
        stemmed = wanted in stems or _stem(wanted) in stems
        if wanted in map(_plain, forms) or stemmed or key == _presence(field, wanted):
            keys.append(key)
    return keys[0] if len(keys) == 1 else None
