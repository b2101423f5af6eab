"""Which machine a sheet's name or title speaks of. Dates, plots and bolts are numbered too."""

import re
import unicodedata

from tianjian.standards.layout import MOST_MACHINES
from tianjian.standards.typed_words import numeral

_NUMBER = r"([0-9]{1,2}|[一二三四五六七八九十]{1,3})"
_PLAINLY = re.compile(
    rf"(?<![0-9月./-]){_NUMBER} ?[号#] ?(?:样?机|样品)|第 ?{_NUMBER} ?台"
    rf"|(?:样机|machine) ?#?{_NUMBER}(?![0-9十]|[./-][0-9]| ?[年月日台]| ?号 ?(?:试验)?[地田])"
)
_SHORTLY = re.compile(rf"(?:{_NUMBER} ?[号#]|m ?([0-9]{{1,2}})(?![0-9]))([ _·:、(-]*)(.*)", re.DOTALL)
#: What else people give a number.
OTHER_THINGS = re.compile(r"(?:试验)?[地田区]|小区|[茶果]园|大?棚|螺|[上下]午|field|plot|bolt")


def _plain(words: str) -> str:
    return unicodedata.normalize("NFKC", words[:100]).lower().strip()


def machine(words: str, others: str, machines: int | None) -> str | None:
    """`others` are the sheet's other words, and `machines` is how many the workbook says there are.

    "2号样机" is a machine anywhere. "2号" is one only as the form writes it, at the start and before the
    sheet's subject, and only if the trial has such a machine: it may be the day of the month.
    """
    text, most = _plain(words), MOST_MACHINES
    if plainly := _PLAINLY.search(text):
        figure = plainly[1] or plainly[2] or plainly[3]
    elif (shortly := _SHORTLY.fullmatch(text)) and not OTHER_THINGS.match(rest := shortly[4]):
        if not (shortly[3] or rest[:2] in _plain(others)):
            return None
        figure, most = shortly[1] or shortly[2], machines or most
    else:
        return None
    number = int(figure) if figure.isdecimal() else numeral(figure)
    return f"m{number}" if number and number <= most else None
