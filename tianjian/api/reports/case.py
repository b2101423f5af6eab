"""All that a report or a raw record is made from. Printing it reads no store and no clock."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from typing import Literal, NamedTuple

from tianjian.api.lab.calibration import Use
from tianjian.api.lab.methods import Confirmation
from tianjian.api.lab.profile import Profile
from tianjian.api.reports.pdf.content import Words
from tianjian.api.reports.pdf.pictures import Picture
from tianjian.api.reports.subject import Signature
from tianjian.errors import Unreadable
from tianjian.standards import cells, values
from tianjian.standards.evaluation import AssumptionUse, ClassCount, Evaluation, Item
from tianjian.standards.layout import CHOSEN_KINDS, INSPECTION, Field, Layout, Table, When
from tianjian.sync.ops import LoggedOp
from tianjian.text import Text, join, same, t

#: What a lab writes where there is nothing to write, so that nothing can be added later.
BLANK = "/"
COLON = t("：", ": ")
EVIDENCE = {
    "remark": t("说明", "Remark"),
    "note": t("备注", "Note"),
    "photo": t("照片", "Photo"),
    "instrument": t("仪器", "Instrument"),
    "confirmation": t("确认无误", "Confirmed"),
}


class Change(NamedTuple):
    what: Words
    before: Words
    after: Words


@dataclass(frozen=True)
class Amendment:
    #: The report that it supersedes.
    number: str
    issued_on: str
    reason: str
    changes: Sequence[Change]
    #: False if a restore has lost what that report was printed from.
    compared: bool = True
    withdrawn_on: str | None = None


@dataclass(frozen=True)
class Issue:
    number: str
    #: The address of its verification page.
    address: str
    amends: Amendment | None = None


@dataclass(frozen=True)
class Case:
    layout: Layout
    readings: Mapping[str, str]
    evaluation: Evaluation
    made: datetime
    instruments: Sequence[Use] = ()
    #: Empty for a trial file, which has no history.
    ops: Sequence[LoggedOp] = ()
    trial_id: str = ""
    lab: Profile = field(default_factory=Profile)
    logo: Picture | None = None
    mark: Picture | None = None
    #: By SHA-256: those that have reached the server.
    photos: Mapping[str, Picture] = field(default_factory=dict)
    #: Display names, by login name.
    people: Mapping[str, str] = field(default_factory=dict)
    submitted: Signature | None = None
    reviewed: Signature | None = None
    approved: Signature | None = None
    #: Who accepted each deviation, by its problem's id.
    accepted: Mapping[str, Signature] = field(default_factory=dict)
    #: Whether the reviewer or the approver took readings.
    self_reviewed: bool = False
    #: None for a draft.
    issue: Issue | None = None
    #: Only on a document that is digitally signed.
    seal: Picture | None = None
    signed: bool = False
    #: The lab's confirmations, by the assumption's id.
    methods: Mapping[str, Confirmation] = field(default_factory=dict)
    #: Why each problem was accepted, by its id.
    reasons: Mapping[str, str] = field(default_factory=dict)

    def name(self, login: str) -> str:
        return self.people.get(login, login)

    def local(self, moment: str) -> str:
        """In the lab's zone, to the minute. A time with no zone, or at the calendar's end, stays as it is."""
        at = datetime.fromisoformat(moment)
        if at.tzinfo and datetime.min.year < at.year < datetime.max.year:  # noqa: DTZ901
            at = at.astimezone(self.lab.zone)
        return at.isoformat(" ")[:16]

    def value(self, path: str) -> Text:
        """A reading in words, with its unit."""
        if path in self.evaluation["conflicts"]:
            return t("（有冲突）", "(in conflict)")
        cell, text = cells.locate(self.layout, path), self.readings.get(path, "").strip()
        return with_unit(shown(cell.field, text), cell.field.unit) if cell and text else same(text or BLANK)

    def has(self, path: str) -> bool:
        return bool(self.readings.get(path, "").strip()) or path in self.evaluation["conflicts"]

    def stored(self, path: str) -> str:
        """A reading in its stored form, however a trial file spells it. Empty if it cannot be used."""
        cell = cells.locate(self.layout, path)
        try:
            return values.read(cell.field, self.readings[path]) if cell and path in self.readings else ""
        except Unreadable:
            return ""

    @cached_property
    def _known(self) -> dict[str, str]:
        paths = (*self.readings, *self.evaluation["conflicts"])
        return {path: self.stored(path) for path in paths if self.has(path)}

    def applies(self, when: When) -> bool | None:
        return cells.applies(when, self._known)

    def shows(self, table: Table) -> bool:
        return self.applies(table.when) is not False

    def _tables(self, id: str) -> list[Table]:
        return [table for table in cells.tables(self.layout) if table.id == id and self.shows(table)]

    def rows(self, table_id: str) -> list[str]:
        """How the paths start in each row that has a reading, of a table that is not a machine's."""
        starts = (
            cells.cell_path(table, table.scope, index, "")
            for table in self._tables(table_id)
            for index in cells.rows(table, table.scope, self.readings)
        )
        return [start.rstrip("/") + "/" for start in starts]

    @property
    def choosing(self) -> bool:
        return self.stored(INSPECTION) in CHOSEN_KINDS

    @property
    def delivered(self) -> bool:
        return self.stored("setup/drawn") == "no"

    @property
    def retest_of(self) -> str:
        return self.stored("setup/retest_of") if self.stored(INSPECTION) == "retest" else ""

    def agreed_limits(self) -> list[tuple[Field, str]]:
        """Each bound that the client agreed for an item that was chosen, with its path."""
        bounds = (
            (f, cells.cell_path(x, "setup", (), f.key)) for x in self._tables("limits_agreed") for f in x.once
        )
        return [(bound, path) for bound, path in bounds if self.has(path) and self.applies(bound.when)]

    def items(self, which: Literal["items", "unclassified"]) -> list[Item]:
        return [item for item in self.evaluation[which] if item["chosen"]]

    def item_name(self, item: Item) -> Text:
        """An unclassified requirement's id is ours, and means nothing to a reader."""
        classified = any(item["id"] == each["id"] for each in self.evaluation["items"])
        return phrase(f"{item['id']} " if classified else "", item["name"])

    def counted(self) -> dict[str, ClassCount]:
        """The classes that are counted against an Ac. Chosen items have none, unless one was agreed."""
        basis, classes = self.evaluation["basis"], self.evaluation["classes"]
        if basis == "items" and self.stored("setup/terms/rule") in ("standard", "agreed"):
            return {letter: tally for letter, tally in classes.items() if tally["applicable"]}
        return classes if basis == "lot" else {}

    def confirmation(self, use: AssumptionUse) -> Confirmation | None:
        found = self.methods.get(use["id"])
        return found if found and found.wording == use["followed"]["zh"] else None

    def acceptor(self, problem_id: str) -> str:
        signed = self.accepted.get(problem_id)
        return f"{self.name(signed.by)}\n{self.local(signed.at)[:10]}" if signed else BLANK


def shown(of: Field, text: str) -> Text:
    """A choice by its label. What cannot be read is shown as it was entered."""
    try:
        value = values.read(of, text)
    except Unreadable:
        return same(text)
    if of.kind == "position":
        latitude, longitude, *accuracy = value.split(",")
        return same(f"{latitude}°, {longitude}°" + "".join(f" (±{metres} m)" for metres in accuracy))
    return values.show(of, value)


def with_unit(words: Text, unit: str) -> Text:
    return phrase(words, "" if unit == "°" else " ", unit) if unit else words


def phrase(*parts: Words) -> Text:
    return join((same(part) if isinstance(part, str) else part for part in parts), "", "")


def aside(words: Words) -> Text:
    return phrase(t("（", " ("), words, t("）", ")"))


def pathless(message: Text, paths: Sequence[str]) -> Text:
    """A message for the client. The lab's has a cell's path after its name."""
    # "*" stands for the row that an empty log lacks.
    zh, en = message["zh"].replace(" * · ", " · "), message["en"].replace(" * · ", " · ")
    for path in paths[:1]:
        zh, en = zh.replace(f"（{path}）", ""), en.replace(f" ({path})", "")
    return t(zh, en)


def subject(found: cells.Evidence) -> Text:
    """The table or the cell that a piece of evidence is about."""
    table = cells.table_name(found.table, found.scope)
    return phrase(table, " · ", found.field.label) if found.field else table


def place_name(layout: Layout, path: str) -> Text:
    """What a path names, in words."""
    if cell := cells.locate(layout, path):
        return cells.describe(cell)
    found = cells.evidence(layout, path)
    return phrase(subject(found), " · ", EVIDENCE[found.kind]) if found else same(path)


def photo_paths(layout: Layout, readings: Mapping[str, str]) -> dict[str, cells.Evidence]:
    """In the order of the layout's tables."""
    order = cells.tables(layout)
    named = ((path, cells.evidence(layout, path)) for path in sorted(readings) if "/photo/" in path)
    photos = [(path, found) for path, found in named if found and found.kind == "photo"]
    return dict(sorted(photos, key=lambda photo: order.index(photo[1].table)))
