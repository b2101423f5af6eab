"""A standard's layout: the data from which forms, workbooks and raw records are drawn.

The app holds no code for any one standard, so whatever it must know offline is here. Phones keep the
layout they last saw: add to these classes, and never change what a member means.

A cell's path is ``scope[/prefix][/index...]/key``, such as ``m1/depth/2/7/left_cm``. Besides its cells,
every table takes evidence, which no formula reads::

    <cell of a "check" field>/note            why the clause is not met, or does not apply
    <any cell>/sure                           the value of which a tester has said that it is no slip
    <scope>/note/<table id>/<any id>          a note
    <scope>/photo/<table id>[/<key>]/<any id> a photo's SHA-256, on the table or on one of its fields
    <scope>/instrument/<table id>/<its id>    an instrument of the lab's register; the value is its name

Numbers in a layout are decimal text, like readings.
"""

from dataclasses import dataclass
from typing import Literal

from tianjian.text import Text

ScopeKind = Literal["setup", "site", "machine", "life"]
FieldKind = Literal["number", "choice", "check", "text", "date", "position"]

#: The path that says how many machines there are, and so which of m1, m2... exist.
MACHINES = "setup/machines"
MOST_MACHINES = 20
INSPECTION = "setup/inspection"
#: The kinds of inspection that take only the items chosen, each by "yes" at ``setup/item/<its id>``.
CHOSEN_KINDS = ("commissioned", "supervision", "retest")


@dataclass(frozen=True, eq=False)
class Choice:
    key: str
    label: Text


@dataclass(frozen=True, eq=False)
class Match:
    """A condition on one reading: it is one of `among`, or it is a number greater than `above`.

    A tuple of them, named `when`, holds if all do. It is false if one is false. Otherwise, while a
    reading is missing or in conflict, it is unknown: forms show the cells and items are undetermined.
    """

    path: str
    among: tuple[str, ...] = ()
    above: str | None = None
    #: What the reading counts as while it is absent, for a cell that a trial need not have.
    absent: str | None = None
    #: Where the reading is one of `CHOSEN_KINDS`, one of these paths must also hold "yes".
    chosen: tuple[str, ...] | None = None


When = tuple[Match, ...]


@dataclass(frozen=True, eq=False)
class Field:
    """One column of a table.

    Stored values, by kind. number: decimal text. choice: a key of `choices`. check: ``pass``, ``fail``
    or ``na``. date: ``2026-05-01``. position: ``latitude,longitude,accuracy in metres``.
    """

    key: str
    label: Text
    kind: FieldKind = "number"
    unit: str = ""
    clause: str = ""
    hint: Text | None = None
    choices: tuple[Choice, ...] = ()
    integer: bool = False
    #: Outside `least`..`most` a value is impossible. With `positive`, so is zero.
    least: str | None = None
    most: str | None = None
    positive: bool = False
    #: Outside this range a value is possible, but the app asks once whether it is a slip.
    plausible: tuple[str, str] | None = None
    #: An optional cell is never listed as missing.
    optional: bool = False
    #: A time that the app's stopwatch can fill, in the field's unit: s, min or h.
    stopwatch: bool = False
    #: A new row of a log offers the value of the row before.
    carry: bool = False
    #: The key of one of the table's `methods`, for a field that only this method uses.
    method: str | None = None
    when: When = ()
    #: A checklist line that the text makes conditional, so that "not applicable" is the tester's word.
    conditional: bool = False
    #: A checklist line on a safety device that must be there: a machine without it has failed.
    device: bool = False
    #: A date that may be a month alone, stored as ``2026-03``.
    month: bool = False
    #: A pattern of further values of a choice, matched in upper case, without spaces, with "×" for "X" or "*".
    also: str | None = None
    #: Measured between neighbours on the last axis, so a pass may do without the first of them or the last.
    between: bool = False
    #: A name or a detail of the commission: no measurement, so a lead may correct it and still sign.
    clerical: bool = False


@dataclass(frozen=True, eq=False)
class Counts:
    """How many indexes an axis offers and requires while a condition holds."""

    when: When
    count: int
    required: int


@dataclass(frozen=True, eq=False)
class Axis:
    """One index of a table's paths.

    named: the keys of `keys`, all required; those of `more` may be added.
    numbered: 1 to `count` are offered and more may be added up to `most`; `required` of them must be
    recorded. With `count_from`, all three are the number at that path (1 while it is unknown), and
    rows beyond it are hidden. With `own_count` too, the number at that path goes first; while it is
    absent, the indexes that hold readings are required, and no fewer are offered than `count_from` says.
    open: any id, at least `required` rows. It is always a table's last axis.
    """

    id: str
    label: Text
    kind: Literal["named", "numbered", "open"]
    keys: tuple[Choice, ...] = ()
    count: int = 0
    required: int = 0
    most: int = 0
    count_from: str | None = None
    own_count: str | None = None
    more: tuple[Choice, ...] = ()
    #: The text gives no number, so fewer than `required` will do: as many as the fullest set has, with no gap.
    usual: bool = False
    #: The first of these that holds takes the place of `count` and `required`, on a named axis too.
    unless: tuple[Counts, ...] = ()


@dataclass(frozen=True, eq=False)
class Derived:
    """How a row gets the field `key` from another method's fields: scale·(a − b)/(c − d), or a − b."""

    key: str
    top: tuple[str, str]
    bottom: tuple[str, str] | None = None
    scale: str = "1"


@dataclass(frozen=True, eq=False)
class Check:
    """A field check, run offline by the app and again by the evaluation, on the values present.

    each: every value of `key` lies in `low`..`high` (above `low`, if `strict`).
    mean: so does scale·mean/(the number at the path `per`), once the table has all its required rows.
    spread: under each index of the first axis, the values of `key` differ by at most `high`.
    margin: every value of `key` exceeds the `once` field `other` by at least `low`.
    parts: in each row, the fields `keys` add up to at most `key`.
    among: the choice `key` is one of `keys`.
    age: the date `key` is not after the date at the path `other`, nor over `high` months before it.
    """

    id: str
    kind: Literal["each", "mean", "spread", "margin", "parts", "among", "age"]
    key: str
    clause: str
    #: What is asked for, in words, with its numbers.
    rule: Text
    low: str | None = None
    high: str | None = None
    strict: bool = False
    scale: str = "1"
    per: str | None = None
    other: str | None = None
    keys: tuple[str, ...] = ()
    when: When = ()
    #: For an "each" condition that runs from mild to harsh: the side on which the machine has it harder.
    #: A harsher test than asked can pass and cannot fail. Beyond the other bound it can fail and cannot pass.
    harsher: Literal["above", "below"] | None = None
    #: The text asks for `low` itself, not for "at least": more is harsher, though the crew need not repeat it.
    exact: bool = False
    #: That of a "mean" with `per`, which is not its readings'.
    unit: str = ""


@dataclass(frozen=True, eq=False)
class Plan:
    """The sampling diagram, drawn from the table's axes.

    passes: the first axis is lanes, driven out and back in turn; the second is stations, numbered in
    the direction of travel; further axes and the fields lie across the lane.
    diagonal: the first axis is points on a plot's diagonals (five make an X, others lie on one).
    segments: the first axis is bands; the second is adjoining segments along each.
    strips: the first axis is crop rows; the second is separate strips along each.
    microphones: the first axis is the sides of the machine; the second is repeats.
    """

    kind: Literal["passes", "diagonal", "segments", "strips", "microphones"]
    #: The dimension to write on the drawing, such as the distance between stations.
    caption: Text | None = None


@dataclass(frozen=True, eq=False)
class Goal:
    """What a run asks of each machine: Σ`keys` / `divisor` / (the number at the path `per`) ≥ `least`."""

    label: Text
    keys: tuple[str, ...]
    least: str
    unit: str
    divisor: str = "60"
    per: str | None = None
    #: A field's key and a value: only the rows that have it count.
    only: tuple[str, str] | None = None


@dataclass(frozen=True, eq=False)
class Study:
    """Marks a log of shifts. Its classes of time are its `stopwatch` fields, of which one runs at a time."""

    #: The key of the time spent on repairs.
    repair: str | None = None
    #: The id of the table in which faults are logged.
    faults: str | None = None
    goals: tuple[Goal, ...] = ()


@dataclass(frozen=True, eq=False)
class Table:
    """Cells that are recorded together: the `once` fields, then `fields` for each row of `axes`.

    A table without axes is a plain form. A row that has been begun must be finished.
    """

    id: str
    scope: ScopeKind
    prefix: str
    title: Text
    clause: str
    once: tuple[Field, ...] = ()
    axes: tuple[Axis, ...] = ()
    fields: tuple[Field, ...] = ()
    #: Where to stand and what to measure.
    guide: Text | None = None
    plan: Plan | None = None
    #: The walking order after the `once` fields: row by row, or one field through all rows and then the next.
    walk: Literal["rows", "fields"] = "rows"
    #: Ways to record a row, of which one is enough. The first is the default.
    methods: tuple[Choice, ...] = ()
    derived: Derived | None = None
    checks: tuple[Check, ...] = ()
    #: Whether the table is measured with an instrument, which the record should then name.
    measured: bool = False
    #: An optional table is never listed as missing while it is empty.
    optional: bool = False
    when: When = ()
    #: Nor is any table, once the table with one of these ids has been begun in its place.
    instead: tuple[str, ...] = ()
    study: Study | None = None


@dataclass(frozen=True, eq=False)
class Section:
    """Tables of one scope. A section of scope "machine" is repeated for each machine."""

    id: str
    scope: ScopeKind
    title: Text
    tables: tuple[Table, ...]


@dataclass(frozen=True, eq=False)
class Prefill:
    """What a model code says about one set-up cell. Of several for one path, the first that matches wins.

    `pattern` is searched in ``setup/model`` after NFKC, upper-casing, dropping spaces and turning dashes
    into "-". It keeps to what Python and JavaScript read alike. ``$1`` in `value` is its first group.
    """

    pattern: str
    path: str
    value: str


@dataclass(frozen=True, eq=False)
class Need:
    """A requirement, as far as a form must know it. A cell is not missing once all that need it are waived."""

    #: Its item's id, followed by a dot and more where the item has several.
    key: str
    item: str
    scope: Literal["machine", "life"]
    #: Where its results are recorded: tables' ids, each alone or followed by a slash and a field's key.
    cells: tuple[str, ...]
    #: A checklist line, written alike, with which it does not apply either.
    line: str | None = None
    #: The cells, written alike, that its figure is worked out from: no test conditions, and none for a checklist line.
    figured_from: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Layout:
    id: str
    #: The designation, such as "JB/T 10266—2013".
    code: str
    title: Text
    #: Set if the text followed is a draft: says which. The app and the report must show it.
    draft: Text | None
    sections: tuple[Section, ...]
    prefills: tuple[Prefill, ...] = ()
    model_example: str = ""
    requirements: tuple[Need, ...] = ()
