"""From a layout to its paths and back: which cells a trial has, and what a path names."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cache, lru_cache
from typing import Literal

from tianjian.standards.layout import (
    CHOSEN_KINDS,
    MACHINES,
    MOST_MACHINES,
    Axis,
    Field,
    Layout,
    Match,
    ScopeKind,
    Table,
    When,
)
from tianjian.text import Text, join, same, t

Index = tuple[str, ...]
SURE = "/sure"

_KINDS: dict[str, ScopeKind] = {"setup": "setup", "site": "site", "life": "life"}
_KINDS |= {f"m{number}": "machine" for number in range(1, MOST_MACHINES + 1)}
_COUNT = re.compile(r"([1-9][0-9]{0,3})(?:\.0+)?")
_DECIMAL = re.compile(r"-?[0-9]+(?:\.[0-9]+)?")


@dataclass(frozen=True)
class Cell:
    scope: str
    table: Table
    #: Empty for one of the table's `once` fields.
    index: Index
    field: Field

    @property
    def path(self) -> str:
        return cell_path(self.table, self.scope, self.index, self.field.key)


@dataclass(frozen=True)
class Evidence:
    #: A remark is the note beside a checklist answer. A confirmation says that an odd value is no slip.
    kind: Literal["remark", "note", "photo", "instrument", "confirmation"]
    scope: str
    table: Table
    #: The field that a remark or a photo is about, if it is about one.
    field: Field | None
    #: The path's last part: an instrument's id in the register, or any id.
    id: str


def tables(layout: Layout) -> list[Table]:
    return [table for section in layout.sections for table in section.tables]


def count(text: str | None, most: int) -> int | None:
    """A reading as a count from 1 to `most`, or None if it is none."""
    match = _COUNT.fullmatch(text or "")
    return int(match[1]) if match and int(match[1]) <= most else None


def scopes(kind: ScopeKind, readings: Mapping[str, str]) -> list[str]:
    """The scopes of a kind. While the number of machines is unknown: all up to the last with a reading."""
    if kind != "machine":
        return [kind]
    machines = count(readings.get(MACHINES), MOST_MACHINES)
    if machines is None:
        seen = {path.partition("/")[0] for path in readings}
        machines = max((int(scope[1:]) for scope in seen if _KINDS.get(scope) == "machine"), default=1)
    return [f"m{number}" for number in range(1, machines + 1)]


def _matches(match: Match, readings: Mapping[str, str]) -> bool | None:
    value = readings.get(match.path, match.absent)
    if not value:
        return None
    if match.above is not None:
        return Decimal(value) > Decimal(match.above) if _DECIMAL.fullmatch(value) else None
    if value not in match.among or match.chosen is None or value not in CHOSEN_KINDS:
        return value in match.among
    answers = {readings.get(path) for path in match.chosen}
    return "yes" in answers or (None if "" in answers else False)


def applies(when: When, readings: Mapping[str, str]) -> bool | None:
    """Whether a condition holds; None while a reading that would decide it is absent.

    Empty text stands for a cell whose value cannot be used, which must not count as absent.
    """
    found = [_matches(match, readings) for match in when]
    return False if False in found else None if None in found else True


def cell_path(table: Table, scope: str, index: Index, key: str) -> str:
    return "/".join((scope, table.prefix, *index, key) if table.prefix else (scope, key))


def natural(key: str) -> tuple[int, str]:
    """A sort key that puts 2 before 10, and the app's time-ordered row ids in their order."""
    return len(key), key


def fixed_count(axis: Axis, readings: Mapping[str, str]) -> int | None:
    """The number in the set-up beyond which an axis's rows are hidden."""
    path = axis.own_count or axis.count_from
    return count(readings.get(path), axis.most) if path else None


def counts(axis: Axis, readings: Mapping[str, str]) -> tuple[int, int]:
    """How many indexes a named or numbered axis offers, and how many of them it requires."""
    if axis.count_from:
        last = fixed_count(axis, readings) or count(readings.get(axis.count_from), axis.most) or 1
        return last, last
    if other := next((each for each in axis.unless if applies(each.when, readings)), None):
        return other.count, other.required
    return (len(axis.keys), len(axis.keys)) if axis.kind == "named" else (axis.count, axis.required)


def _bounded(axis: Axis, readings: Mapping[str, str]) -> bool:
    return bool(axis.count_from) and not (axis.own_count and fixed_count(axis, readings) is None)


def axis_keys(axis: Axis, recorded: Iterable[str], readings: Mapping[str, str]) -> list[str]:
    """The indexes to show on an axis, given those that hold a reading."""
    if axis.kind == "open":
        return sorted(set(recorded), key=natural)
    offered, _ = counts(axis, readings)
    if axis.kind == "named":
        keys = [choice.key for choice in axis.keys + axis.more]
        return keys[: max([offered, *(keys.index(key) + 1 for key in set(recorded) if key in keys)])]
    last = offered if _bounded(axis, readings) else max([offered, *map(int, recorded)])
    return [str(number) for number in range(1, last + 1)]


def next_key(axis: Axis, shown: Sequence[str], readings: Mapping[str, str]) -> str | None:
    """The index that may be added to a named or numbered axis after those shown."""
    if axis.kind == "named":
        return next((choice.key for choice in (axis.keys + axis.more)[len(shown) :]), None)
    if axis.kind == "open" or _bounded(axis, readings) or len(shown) >= axis.most:
        return None
    return str(len(shown) + 1)


@cache
def _possible(table: Table) -> list[frozenset[str]]:
    """Each axis's indexes. Empty for an open one, which takes any."""
    return [
        frozenset(choice.key for choice in axis.keys + axis.more) | {str(n) for n in range(1, axis.most + 1)}
        for axis in table.axes
    ]


def fits(table: Table, index: Index) -> bool:
    """Whether the table can have a row with this index."""
    return all(key in keys if keys else key for keys, key in zip(_possible(table), index, strict=True))


def rows(table: Table, scope: str, readings: Mapping[str, str]) -> list[Index]:
    """The rows to show, in order: those offered, and any further ones that hold a reading."""
    if not table.axes:
        return []
    start, keys = f"{scope}/{table.prefix}/", {field.key for field in table.fields}
    tails = (path[len(start) :].split("/") for path in readings if path.startswith(start))
    recorded = {tuple(tail[:-1]) for tail in tails if len(tail) == len(table.axes) + 1 and tail[-1] in keys}
    recorded = {index for index in recorded if fits(table, index)}
    found: list[Index] = [()]
    for depth, axis in enumerate(table.axes):
        below: dict[Index, list[str]] = {}
        for index in recorded:
            below.setdefault(() if axis.own_count else index[:depth], []).append(index[depth])
        found = [
            (*above, key)
            for above in found
            for key in axis_keys(axis, below.get(() if axis.own_count else above, ()), readings)
        ]
    return found


@cache
def _shapes(layout: Layout) -> dict[tuple[ScopeKind | None, str | None, int, str], tuple[Table, Field]]:
    return {
        (table.scope, table.prefix or None, depth, field.key): (table, field)
        for table in tables(layout)
        for depth, fields in ((0, table.once), (len(table.axes), table.fields))
        for field in fields
    }


# Every trial under a standard has much the same paths.
@lru_cache(maxsize=16_384)
def locate(layout: Layout, path: str) -> Cell | None:
    """The cell that a path names, whether or not it applies to the trial at hand."""
    parts = path.split("/")
    prefix, index = parts[1] if len(parts) > 2 else None, tuple(parts[2:-1])
    found = _shapes(layout).get((_KINDS.get(parts[0]), prefix, len(index), parts[-1]))
    if found is None or len(parts) < 2 or (index and not fits(found[0], index)):
        return None
    return Cell(parts[0], found[0], index, found[1])


def evidence(layout: Layout, path: str) -> Evidence | None:
    """The remark, note, photo, instrument or confirmation that a path names."""
    if path.endswith(SURE) and (cell := locate(layout, path.removesuffix(SURE))):
        return Evidence("confirmation", cell.scope, cell.table, cell.field, "")
    if path.endswith("/note") and (cell := locate(layout, path.removesuffix("/note"))):
        return (
            Evidence("remark", cell.scope, cell.table, cell.field, "") if cell.field.kind == "check" else None
        )
    parts = path.split("/")
    if len(parts) not in (4, 5) or not parts[-1]:
        return None
    table = next((x for x in tables(layout) if x.id == parts[2] and x.scope == _KINDS.get(parts[0])), None)
    if table is None:
        return None
    field = next((x for x in (*table.once, *table.fields) if len(parts) == 5 and x.key == parts[3]), None)
    match parts[1], len(parts):
        case "note", 4:
            return Evidence("note", parts[0], table, None, parts[-1])
        case "instrument", 4:
            return Evidence("instrument", parts[0], table, None, parts[-1])
        case "photo", _ if len(parts) == 4 or field:
            return Evidence("photo", parts[0], table, field, parts[-1])
    return None


def scope_name(scope: str) -> Text:
    names = {
        "setup": t("基本信息", "Set-up"),
        "site": t("试验地", "Site"),
        "life": t("可靠性", "Reliability"),
    }
    return names.get(scope) or t(f"{scope[1:]} 号样机", f"Machine {scope[1:]}")


def index_name(axis: Axis, key: str) -> Text:
    if axis.kind == "named":
        return next((choice.label for choice in axis.keys + axis.more if choice.key == key), same(key))
    return t(f"{axis.label['zh']} {key}", f"{axis.label['en']} {key}")


def table_name(table: Table, scope: str) -> Text:
    return join((scope_name(scope), table.title), " · ", " · ") if table.scope == "machine" else table.title


def describe(cell: Cell) -> Text:
    """Where a cell is, in words: machine, table, row and field."""
    indexes = (index_name(axis, key) for axis, key in zip(cell.table.axes, cell.index, strict=False))
    return join((table_name(cell.table, cell.scope), *indexes, cell.field.label), " · ", " · ")
