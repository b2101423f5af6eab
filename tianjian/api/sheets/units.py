"""Whether the words around a reading give it a unit that is not its own."""

import re
import unicodedata
from functools import cache, lru_cache

from tianjian.standards import values
from tianjian.standards.layout import Field, Table

#: Each quantity's units, and each unit's spellings.
_QUANTITIES = (
    "μm=um=微米 丝 mm=毫米 cm=厘米=公分 dm=分米 m=米 km=千米=公里 寸 尺 in=inch=inches=英寸 ft=英尺 mil",
    "mm2=平方毫米 cm2=平方厘米 m2=平方米=平米 hm2=ha=公顷 km2 亩=mu acre",
    "mg=毫克 g=克 kg=千克=公斤 t=吨 斤=市斤 两 lb=磅 oz ml=毫升 l=升",
    "ms=毫秒 s=sec=秒 min=分=分钟=minutes h=hr=时=小时=hours 天=days 月=个月=months 年=years",
    "w=瓦 kw=千瓦 hp ps=马力",
    "n=牛=牛顿 kn=千牛 dan kgf=公斤力=千克力 lbf",
    "n·m=nm=n.m=牛米=牛·米 kn·m n·cm n·mm kgf·m kgf·cm kg·m lbf·ft",
    "m/s=米/秒 km/h=公里/小时=千米/小时 m/min cm/s mm/s mph",
    "m/s2 cm/s2 mm/s2",
    "r/min=rpm=转/分=转/分钟 r/s=转/秒 rad/s hz",
    "pa=帕 kpa=千帕 mpa=兆帕=n/mm2 bar psi kg/cm2=kgf/cm2 n/cm2",
    "°c=度=摄氏度 °f=华氏度",
    "°=度 rad=弧度 %=百分比 ‰ ppm 小数",
    "kg/hm2=kg/ha=千克/公顷 kg/亩=公斤/亩=千克/亩 斤/亩 t/hm2 g/m2 l/hm2",
    "g/(kw·h)=g/kwh=g/kw·h kg/(kw·h) g/(hp·h)=g/(ps·h) kg/h l/h",
    "db(a)=db=dba=分贝 db(c)=dbc db(z)=db(lin)",
    "hrc hrb hra hb=hbw hv hl",
)
_UNITS = [
    (quantity, frozenset(unit.split("=")))
    for quantity, units in enumerate(_QUANTITIES)
    for unit in units.split()
]
_SPELLINGS = sorted({spelling for _, unit in _UNITS for spelling in unit}, key=lambda x: (-len(x), x))
# What follows a figure is the unit of that figure: 每隔 2 m.
_MENTION = re.compile(rf"(?:([0-9]) ?|(?<![a-z]))({'|'.join(map(re.escape, _SPELLINGS))})(?![a-z0-9])")
# 米, m and "in" are also parts of words, so they count only where they are set off.
_WORDS = (
    "in",
    "dan",
    "bar",
    "mu",
    "hours",
    "minutes",
    "days",
    "months",
    "years",
    "小时",
    "分钟",
    "小数",
    "百分比",
)
_BEFORE = re.compile(r"(?:^|(?<![0-9])[(\[【]|[/:,]|单位[为是]?|units?|[以按]) ?\Z")
_AFTER = re.compile(r" ?(?:\Z|[)\]】,;.。(]|计)")


def _plain(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).lower().replace("•", "·").replace("*", "·").split())


def _mentions(text: str) -> list[re.Match[str]]:
    def set_off(match: re.Match[str]) -> bool:
        before = text[: match.start()]
        last = match[2] in "mgsh%" and match.end() == len(text)
        return last or bool(_BEFORE.search(before[-12:]) and _AFTER.match(text, match.end()))

    found = (match for match in _MENTION.finditer(text) if not match[1])
    return [x for x in found if (len(x[2]) > 1 and x[2] not in _WORDS) or set_off(x)]


def _same(spelling: str, unit: str) -> bool:
    return values.same_unit(spelling, unit) or any({spelling, _plain(unit)} <= each for _, each in _UNITS)


def _alike(spelling: str, unit: str) -> bool:
    one, other = ({n for n, each in _UNITS if name in each} for name in (spelling, _plain(unit)))
    return bool(one & other)


@cache
def _printed(table: Table) -> list[str]:
    """The table's own words that mention a unit, which say nothing new of any reading."""
    fields = (*table.once, *table.fields)
    choices = (*table.methods, *(key for axis in table.axes for key in axis.keys))
    texts = [table.title, table.guide, *(text for x in fields for text in (x.label, x.hint))]
    texts += [*(x.label for x in choices), *(x.label for x in table.axes), *(x.rule for x in table.checks)]
    plain = {_plain(text[language]).rstrip("。.") for text in texts if text for language in ("zh", "en")}
    return sorted(filter(_mentions, plain), key=len, reverse=True)


@lru_cache(maxsize=4096)
def foreign(table: Table, field: Field, words: str, own: bool) -> str | None:
    """The unit in the words that is not the field's, if there is one.

    In the cell's `own` heading or label, any unit counts. In words about a whole table, only another unit
    of the same quantity does, unless it is that of a neighbouring field.
    """
    text = _plain(words[:2000])
    for printed in _printed(table):
        text = text.replace(printed, "…")
    text = re.sub(r"(^|\()0\.0*1 ?", r"\1", text)  # A heading of (0.1 mm) gives a unit, not a figure.
    # A compound unit that is not listed would be taken for its parts.
    whole = _plain(field.unit)
    unlisted = whole not in _SPELLINGS and re.search(rf"(?<![a-z]){re.escape(whole)}(?![a-z0-9])", text)
    mentions = _mentions(text.replace(whole, "…" * len(whole)) if unlisted else text)
    kept = unlisted or any(_same(match[2], field.unit) for match in mentions)
    labels = tuple(_plain(field.label[language]) for language in ("zh", "en"))
    for match in mentions:
        unit, after_label = match[2], text[: match.start()].rstrip(" :(").endswith(labels)
        if _same(unit, field.unit):
            continue
        neighbours = any(_same(unit, other.unit) for other in (*table.once, *table.fields))
        near, alike = own or after_label, _alike(unit, field.unit)
        if (alike or not kept) if near else (alike and not neighbours):
            as_typed = re.search(re.escape(unit), words, re.IGNORECASE)
            return as_typed[0] if as_typed else unit
    return None
