"""What a standard's folder declares: measures, requirements, items and the rule for the lot."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from tianjian.standards.engine.limits import Limit
from tianjian.standards.engine.working import Assumption, Working
from tianjian.standards.evaluation import Series
from tianjian.standards.layout import Field, Layout, ScopeKind, Table, When
from tianjian.text import Text


@dataclass(frozen=True)
class MoreThan:
    """A time between failures when nothing failed: all that is known is how long the run was."""

    value: Fraction


@dataclass(frozen=True)
class Bound:
    """What is sure of a result, whatever the readings that are missing would be."""

    sign: Literal["≥", "≤"]
    value: Fraction


Formula = Callable[[Working], Fraction | MoreThan]
#: A table, some of a table's fields by their keys, or the path of a cell of the set-up.
Source = Table | tuple[Table, tuple[str, ...]] | str
#: A table whose checks are test conditions, or a function for one that a check cannot express.
Condition = Table | Callable[[Working], None]


@dataclass(frozen=True, eq=False)
class Measure:
    """How a metric is got. Its key in an evaluation is the scope, a slash and `id`."""

    id: str
    name: Text
    unit: str
    places: int
    clause: str
    formula: Formula
    #: What must be met for the result to count.
    conditions: tuple[Condition, ...] = ()
    #: True where the metric is one reading, taken as it is.
    direct: bool = False
    #: What the formula takes, so that a form can leave out the rest. Left empty, it may take anything.
    reads: tuple[Source, ...] = ()
    #: Asked when the formula has no sure result. A bound beyond the limit fails the requirement.
    so_far: Callable[[Working], Iterable[Bound]] | None = None
    #: A table of which each row has a result of its own, which the phone shows: the formula on that row alone.
    by_row: Table | None = None


@dataclass(frozen=True, eq=False)
class Limited:
    """A requirement that a measure keeps to a limit, which may depend on the set-up."""

    measure: Measure
    limit: Limit | Callable[[Working], Limit]
    clause: str
    when: When = ()
    #: A limit that depends on the set-up, in words.
    wording: Text | None = None
    #: For such a limit: the set-up cells that it takes, its one side if it has but one, and the most lenient
    #: that it can be.
    reads: tuple[str, ...] = ()
    side: Literal["low", "high"] | None = None
    loosest: Limit | None = None
    #: A checklist line on the same part. Where that is marked not applicable, nothing need be measured.
    line: "Answered | None" = None
    #: For an exemption that `when` cannot express.
    exempt: Callable[[Working], bool] | None = None


@dataclass(frozen=True, eq=False)
class Answered:
    """A requirement that the tester judges: a checklist line.

    If its table has checks, they are the conditions of the test that the answer is about.
    """

    table: Table
    field: Field

    @property
    def when(self) -> When:
        return (*self.table.when, *self.field.when)

    @property
    def clause(self) -> str:
        return self.field.clause


Requirement = Limited | Answered


@dataclass(frozen=True, eq=False)
class ItemRule:
    """A row of the class table, whose id is its class letter and number; or an unclassified requirement."""

    id: str
    name: Text
    clause: str
    requirements: tuple[Requirement, ...]
    when: When = ()
    scope: Literal["machine", "life"] = "machine"
    assumptions: tuple[Assumption, ...] = ()

    def key(self, rule: Requirement) -> str:
        """What a waiver calls one of the requirements."""
        if len(self.requirements) == 1:
            return self.id
        return f"{self.id}.{rule.field.key if isinstance(rule, Answered) else rule.measure.id}"


@dataclass(frozen=True, eq=False)
class Reported:
    """A measure that is reported and held against no limit."""

    measure: Measure
    scope: ScopeKind
    when: When = ()


@dataclass(frozen=True, eq=False)
class LotRule:
    clause: str
    #: Ac for a class, given how many of its items apply over all machines.
    acceptance: Callable[[str, int], int]
    #: Checks the sampling rules, leaving its doubts in the working.
    sampling: Callable[[Working], None]
    #: If given, its alternative is that each machine is judged alone.
    together: Assumption | None = None
    #: The greatest sample for which Ac holds.
    size: int | None = None
    #: A table whose checks bound the machines that the standard covers.
    scope: Table | None = None
    #: Ids of unclassified requirements without which no machine leaves the factory.
    before_leaving: tuple[str, ...] = ()
    #: If given, its alternative is that a factory inspection is judged by Ac too.
    factory: Assumption | None = None


@dataclass(frozen=True)
class Drawing:
    series: list[Series]
    limit: Limit | None = None


@dataclass(frozen=True, eq=False)
class PlotRule:
    id: str
    title: Text
    items: tuple[str, ...]
    kind: Literal["line", "points", "bars"]
    x_label: Text
    y_label: Text
    draw: Callable[[Working], Drawing]
    when: When = ()


@dataclass(frozen=True, eq=False)
class Rules:
    """One standard. A folder under `standards/` is one if it has a `RULES` of this class."""

    layout: Layout
    items: tuple[ItemRule, ...]
    lot: LotRule
    #: A complete, passing, synthetic type inspection of two machines.
    example: Callable[[], dict[str, str]]
    #: Every numbered clause of the requirements, methods and inspection rules, separated by spaces.
    clauses: str
    #: How the clauses that no item, measure, table or check cites are handled; or more about one that is.
    remarks: Mapping[str, str] = field(default_factory=dict)
    unclassified: tuple[ItemRule, ...] = ()
    reported: tuple[Reported, ...] = ()
    assumptions: tuple[Assumption, ...] = ()
    plots: tuple[PlotRule, ...] = ()


def conforms(table: Table, *clauses: str) -> tuple[Answered, ...]:
    """A checklist's lines for these clauses, or all of them."""
    lines = [line for line in table.once if line.kind == "check" and (not clauses or line.clause in clauses)]
    assert {line.clause for line in lines} >= set(clauses), f"{table.id} lacks a line for one of {clauses}"
    return tuple(Answered(table, line) for line in lines)


def reading(table: Table, key: str, *, id: str = "", conditions: tuple[Table, ...] = ()) -> Measure:
    """One of a table's `once` fields, as a measure."""
    cell = next(field for field in table.once if field.key == key)
    places = 0 if cell.integer else 1

    def formula(w: Working) -> Fraction:
        row = w.once(table, key)
        w.step(cell.label, f"{row.texts[key]} {cell.unit}".strip())
        return row[key]

    clause = cell.clause or table.clause
    reads = ((table, (key,)),)
    return Measure(id or key, cell.label, cell.unit, places, clause, formula, conditions, True, reads)


def measured(
    table: Table,
    key: str,
    limit: Limit,
    *,
    clause: str = "",
    conditions: tuple[Table, ...] = (),
    line: Answered | None = None,
) -> Limited:
    """A requirement on one reading, which applies wherever its cell does."""
    cell = next(field for field in table.once if field.key == key)
    measure = reading(table, key, conditions=conditions)
    return Limited(measure, limit, clause or measure.clause, (*table.when, *cell.when), line=line)
