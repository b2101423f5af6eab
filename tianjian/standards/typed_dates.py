"""Dates as people write them. The app's twin is layout/typedDates.ts."""

import re

from tianjian.standards.typed_words import numeral

#: A year, a month, and a day unless the month stands alone. It need not be on the calendar.
Day = tuple[int, int, int | None]

_MONTHS = "january february march april may june july august september october november december"
_WEEKDAY = re.compile(
    r"\(?(?:(?:星期|周)[一二三四五六日天]|(?<![a-z])(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*)\)?,?"
)
_TIME = re.compile(r"[t ][0-9]{1,2}:[0-9]{2}(?::[0-9]{2}(?:\.[0-9]+)?)?(?: ?[ap]m|[+-][0-9]{2}:[0-9]{2})?\Z")
_GAP = r"(?: ?[-/.,] ?| )"
_YEAR, _SMALL, _NAME = "([0-9]{4})", "([0-9]{1,2})", "([a-z]{3,9})"
#: Each shape, with the orders in which its groups can be the year, the month and the day.
_SHAPES = (
    (rf"{_YEAR}(?:{_GAP}| ?年 ?){_SMALL}(?:{_GAP}| ?月 ?){_SMALL} ?[日号]?", ("ymd",)),
    (rf"([0-9]{{2}}) ?年 ?{_SMALL} ?月 ?{_SMALL} ?[日号]?", ("ymd",)),
    (rf"{_YEAR}([0-9]{{2}})([0-9]{{2}})", ("ymd",)),
    (rf"{_SMALL}{_GAP}{_SMALL}{_GAP}{_YEAR}", ("dmy", "mdy")),
    (rf"{_SMALL}{_GAP}?{_NAME}\.?{_GAP}?{_YEAR}", ("dmy",)),
    (rf"{_NAME}\.?{_GAP}?{_SMALL}{_GAP}{_YEAR}", ("mdy",)),
    (rf"{_YEAR}{_GAP}{_NAME}\.?{_GAP}{_SMALL}", ("ymd",)),
    (rf"{_YEAR}(?:{_GAP}| ?年 ?){_SMALL} ?(?:月份?)?", ("ym",)),
    (rf"([0-9]{{2}}) ?年 ?{_SMALL} ?月份?", ("ym",)),
    # 201203 is also 2020-12-03.
    (r"(20(?:1[3-9]|[2-9][0-9]))([0-9]{2})", ("ym",)),
    (rf"([0-9]{{1,2}}|[a-z]{{3,9}})\.?{_GAP}{_YEAR}", ("my",)),
)


def _part(text: str) -> int:
    named = (number for number, name in enumerate(_MONTHS.split(), 1) if name.startswith(text))
    return int(text) if text.isdecimal() else next(named, 0)


def _digits(match: re.Match[str]) -> str:
    number = numeral(match[0])
    return match[0] if number is None else str(number)


def meanings(text: str) -> list[Day]:
    """All that the text can mean. `text` is at half width."""
    plain = _TIME.sub("", re.sub(" +", " ", _WEEKDAY.sub("", text[:80].lower())).strip())
    plain = re.sub("[〇○零一二三四五六七八九十]+", _digits, plain)
    plain = re.sub(r"(?<=[0-9])(?:st|nd|rd|th)(?![a-z])", "", plain).strip(" ,.")
    for shape, orders in _SHAPES:
        if match := re.fullmatch(shape, plain):
            found: list[Day] = []
            for order in orders:
                parts = dict(zip(order, match.groups(), strict=True))
                year = int(parts["y"]) + (2000 if len(parts["y"]) == 2 else 0)
                found.append((year, _part(parts["m"]), int(parts["d"]) if "d" in parts else None))
            return found
    return []
