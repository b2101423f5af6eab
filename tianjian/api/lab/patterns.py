"""The pattern of a lab's report numbers, such as `桂农机检〔{year}〕{serial:03}号`."""

import re
import unicodedata
from datetime import date

from tianjian.errors import Unreadable
from tianjian.text import t

DEFAULT = "{prefix}-{year}-{serial:04}"
LONGEST = 48

_FIELD = re.compile(r"\{(prefix|year|yy|month|serial)\}|\{serial:0([1-9])d?\}")
_BRACED = re.compile(r"[{｛][^{}｛｝]*[}｝]")
_SIGNS = "-_./()（）[]［］〔〕【】·—－／:：# "


def tidy(pattern: str) -> str:
    """A Chinese keyboard gives full-width braces and colons. What is outside the braces stays as typed."""
    return _BRACED.sub(lambda x: unicodedata.normalize("NFKC", x[0]).lower().replace(" ", ""), pattern)


def yearly(pattern: str) -> bool:
    """Whether the serial may start again each year."""
    return "{year}" in pattern or "{yy}" in pattern


def written(pattern: str, prefix: str, day: date, serial: int) -> str:
    known = {"prefix": prefix, "year": day.year, "yy": f"{day:%y}", "month": f"{day:%m}", "serial": serial}
    if not prefix:
        pattern = pattern.replace("{prefix}-", "")
    return _FIELD.sub(lambda x: str(known[x[1]]) if x[1] else f"{serial:0{x[2]}}", pattern).strip()


def check(pattern: str, prefix: str) -> None:
    rest, sample = _FIELD.sub("", pattern), written(pattern, prefix, date(2026, 1, 1), 1)
    stray = next((char for char in rest if not (char.isalnum() or char in _SIGNS)), None)
    if "{" in rest or "}" in rest:
        fault = t(
            "花括号里只能写 {year}、{yy}、{month}、{prefix}、{serial}，或 {serial:03} 这样补零的流水号",
            "braces may hold only {year}, {yy}, {month}, {prefix}, {serial}, or a padded {serial:03}",
        )
    elif pattern.count("{serial") != 1:
        fault = t("须含一个流水号 {serial}", "it needs {serial}, once")
    elif stray:
        fault = t(f"不能含“{stray}”", f'it cannot hold "{stray}"')
    elif not all(part.strip(" .") for part in sample.split("/")):  # A number is a part of addresses.
        fault = t("“/”的两边都要有文字或数字", 'each "/" needs letters or digits on both sides')
    elif len(sample) > LONGEST:
        fault = t(f"编号最多 {LONGEST} 个字", f"a number has at most {LONGEST} characters")
    else:
        return
    raise Unreadable("report_pattern", t(f"编号格式：{fault['zh']}。", f"Number pattern: {fault['en']}."))
