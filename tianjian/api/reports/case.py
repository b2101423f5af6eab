"""All that a report or a raw record is made from. Printing it reads no store and no clock."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from tianjian.api.lab.calibration import Use
from tianjian.api.lab.methods import Confirmation
from tianjian.api.lab.profile import Profile
from tianjian.api.reports.pdf.content import Words
from tianjian.api.reports.pdf.pictures import Picture
from tianjian.api.reports.subject import Signature
from tianjian.errors import Unreadable
from tianjian.standards import cells, values
from tianjian.standards.evaluation import Evaluation
from tianjian.standards.layout import Field, Layout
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
