"""Short ways to write a layout, so that a standard's folder reads like its tables."""

from typing import Literal, TypedDict, Unpack

from tianjian.standards.layout import Axis, Check, Choice, Field, Match, Table, When
from tianjian.text import Text, t


class _Common(TypedDict, total=False):
    clause: str
    hint: Text
    optional: bool
    carry: bool
    method: str
    when: When
    clerical: bool


class _Numeric(_Common, total=False):
    most: str
    integer: bool
    stopwatch: bool
    between: bool


def where(path: str, *among: str) -> When:
    return (Match(path, among),)


def unless_denied(path: str) -> When:
    """A yes-or-no cell that a trial need not have, and that counts as "yes" while it is absent."""
    return (Match(path, ("yes",), absent="yes"),)


def above(path: str, number: str) -> When:
    return (Match(path, above=number),)


def options(*choices: tuple[str, str, str]) -> tuple[Choice, ...]:
    return tuple(Choice(key, t(zh, en)) for key, zh, en in choices)


def _range(plausible: str) -> tuple[str, str] | None:
    low, _, high = plausible.partition("..")
    return (low, high) if plausible else None


def amount(key: str, zh: str, en: str, unit: str, plausible: str = "", **more: Unpack[_Numeric]) -> Field:
    """A number that may be zero but not less. `plausible` is written "low..high"."""
    return Field(key, t(zh, en), unit=unit, least="0", plausible=_range(plausible), **more)


def size(key: str, zh: str, en: str, unit: str, plausible: str = "", **more: Unpack[_Numeric]) -> Field:
    """A number above zero."""
    return Field(key, t(zh, en), unit=unit, positive=True, plausible=_range(plausible), **more)


def signed(key: str, zh: str, en: str, unit: str, plausible: str = "", **more: Unpack[_Numeric]) -> Field:
    """A number that may be below zero."""
    return Field(key, t(zh, en), unit=unit, plausible=_range(plausible), **more)


def temperature(key: str, zh: str, en: str, plausible: str, **more: Unpack[_Common]) -> Field:
    return Field(key, t(zh, en), unit="℃", least="-60", most="400", plausible=_range(plausible), **more)


def choice(key: str, zh: str, en: str, *choices: tuple[str, str, str], **more: Unpack[_Common]) -> Field:
    return Field(key, t(zh, en), "choice", choices=options(*choices), **more)


def yes_no(key: str, zh: str, en: str, **more: Unpack[_Common]) -> Field:
    return choice(key, zh, en, ("yes", "是", "yes"), ("no", "否", "no"), **more)


def feature(key: str, zh: str, en: str, when: When = ()) -> Field:
    """A part that most machines have. Use it with `unless_denied`."""
    return yes_no(key, zh, en, optional=True, hint=t("不填即为“是”", 'Left empty, "yes"'), when=when)


def words(key: str, zh: str, en: str, **more: Unpack[_Common]) -> Field:
    return Field(key, t(zh, en), "text", **more)


def day(key: str, zh: str, en: str, **more: Unpack[_Common]) -> Field:
    return Field(key, t(zh, en), "date", **more)


def clause(
    key: str, zh: str, en: str, when: When = (), *, conditional: bool = False, device: bool = False
) -> Field:
    """A checklist line. Its key is the clause's number, with a letter where a clause has several lines."""
    number = key.rstrip("abcdefghij")
    return Field(key, t(zh, en), "check", clause=number, when=when, conditional=conditional, device=device)


def checklist(id: str, title: Text, clauses: str, *lines: Field, when: When = ()) -> Table:
    return Table(id, "machine", id, title, clauses, once=lines, when=when)


def numbered(
    id: str, zh: str, en: str, count: int, *, required: int = 0, most: int = 0, usual: bool = False
) -> Axis:
    """A count that a text gives is the least or the usual one, so more may be added unless `most` forbids it."""
    most = most or max(30, 4 * count)
    return Axis(id, t(zh, en), "numbered", count=count, required=required or count, most=most, usual=usual)


def counted(id: str, zh: str, en: str, path: str, most: int) -> Axis:
    """An axis that is as long as a set-up cell says."""
    return Axis(id, t(zh, en), "numbered", count=1, required=1, most=most, count_from=path)


def named(id: str, zh: str, en: str, *keys: tuple[str, str, str]) -> Axis:
    return Axis(id, t(zh, en), "named", keys=options(*keys), count=len(keys), required=len(keys))


def listed(id: str, zh: str, en: str, required: int) -> Axis:
    return Axis(id, t(zh, en), "open", required=required)


def within(
    field: Field,
    clause: str,
    low: str | None,
    high: str | None,
    *,
    strict: bool = False,
    when: When = (),
    harsher: Literal["above", "below"] | None = None,
    exact: bool = False,
) -> Check:
    """A test condition on every value of a field."""
    sign = ">" if strict else "≥"
    bounds = f"{low}～{high}" if low and high else f"{sign} {low}" if low else f"≤ {high}"
    zh, en = (f"{label} {bounds} {field.unit}".strip() for label in (field.label["zh"], field.label["en"]))
    id = f"{field.key}:{low or ''}..{high or ''}"
    return Check(
        id,
        "each",
        field.key,
        clause,
        t(zh, en.replace("～", "–")),
        low,
        high,
        strict,
        when=when,
        harsher=harsher,
        exact=exact,
    )


def confirmed(field: Field, when: When = ()) -> Check:
    """A test condition that the tester confirms with "yes"."""
    return Check(field.key, "among", field.key, field.clause, field.label, keys=("yes",), when=when)


def parts_of(whole: Field, clause: str, *parts: Field) -> Check:
    zh, en = " + ".join(p.label["zh"] for p in parts), " + ".join(p.label["en"] for p in parts)
    rule = t(f"{zh} ≤ {whole.label['zh']}", f"{en} ≤ {whole.label['en']}")
    keys = tuple(part.key for part in parts)
    return Check(f"{'+'.join(keys)}<={whole.key}", "parts", whole.key, clause, rule, keys=keys)
