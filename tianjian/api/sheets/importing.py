"""A file's readings into a trial's log. Nothing is replaced: a value that differs becomes a conflict."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import date
from typing import Literal
from uuid import UUID, uuid5

from pydantic import BaseModel, ConfigDict, Field
from sqlalchemy import Connection

from tianjian.api.lab.instruments import register
from tianjian.api.review import audit, forwarding, inbox, summaries
from tianjian.api.review.dossier import load
from tianjian.api.review.standing import standing
from tianjian.api.sheets import instruments
from tianjian.api.sheets.doubts import SheetDoubt, after_import
from tianjian.api.sheets.entries import Flaw, FlawKind, clip
from tianjian.api.sheets.listing import label
from tianjian.api.sheets.readings import TrialFile
from tianjian.api.sheets.recorder import author
from tianjian.api.store.database import Store
from tianjian.errors import Unreadable, WrongState
from tianjian.standards import cells, standard, values
from tianjian.standards.layout import Layout
from tianjian.sync import copies, log, trials
from tianjian.sync.merge import meaning, merge
from tianjian.sync.ops import LoggedOp, Op, Origin, new_op
from tianjian.text import Text, same, t

SOURCE = "sheet"
_NEW_TRIALS = UUID("8d0c6a52-3f4e-4b0b-9c55-6f1f0a7e2d19")
_MOST_SIMILAR = 3
_TITLE = ("setup/product", "setup/model")


class SheetReading(BaseModel):
    path: str = Field(examples=["m1/serial"])
    label: Text
    place: Text = Field(description="Where it is in the file")
    value: Text = Field(description="The file's value in words, with its unit")
    current: list[Text] = Field(description="What the trial holds there. Several values are a conflict.")


class SheetFlaw(BaseModel):
    kind: FlawKind = Field(description="Only a `remark` is about a value that is imported")
    place: Text
    path: str | None
    label: Text = Field(description="The cell in words, or else its path")
    cause: Text


class SheetImport(BaseModel):
    model_config = ConfigDict(json_schema_serialization_defaults_required=True)

    trial: str = Field(examples=["3b9d2c1e-7a40-4f6b-8e21-5c0d9a7f1b34"])
    target: Literal["new", "open", "closed"] = Field(
        description="Ops into an approved or cancelled one are held"
    )
    standard: str
    title: str = Field(description="The product and the model")
    added: list[SheetReading] = []
    differing: list[SheetReading] = Field(default=[], description="Each becomes a conflict")
    outdated: list[SheetReading] = Field(
        default=[], description="Values since corrected in the trial. Left out."
    )
    same: int = Field(default=0, description="How many readings the trial has already")
    flaws: list[SheetFlaw] = []
    similar: list[inbox.InboxRow] = Field(
        default=[], description="For a new trial: those of the same model and day, which may be the one meant"
    )
    digest: str = Field(
        default="", description="Of what would be written. Send it as `expect` to write just that."
    )
    written: bool = False
    doubts: list[SheetDoubt] = Field(
        default=[], description="What would then stop a signature until it is corrected or confirmed"
    )


def standard_of(store: Store, trial_id: str | None) -> str | None:
    """A file for a trial that exists is read under that trial's standard."""
    with store.read() as conn:
        return None if trial_id is None else trials.get(conn, trial_id).standard


def _surviving(conn: Connection, trial_id: str) -> trials.Trial:
    """The trial, or the one that it has been merged into."""
    trial = trials.get(conn, trial_id)
    into = standing(audit.trail(conn, trial.id)).merged_into
    return _surviving(conn, into) if into else trial


def _target(conn: Connection, file: TrialFile, trial_id: str | None) -> str:
    """A new trial's id follows from its readings, so a second import finds it and makes no twin."""
    if trial_id is None:
        content = sorted((path, meaning(value)) for path, value in file.readings.items())
        trial_id = str(uuid5(_NEW_TRIALS, json.dumps([file.standard, content])))
        if trials.find(conn, trial_id) is None:
            return trial_id
    return _surviving(conn, trial_id).id


def _meanings(layout: Layout, ops: Iterable[LoggedOp]) -> set[str | None]:
    """The log holds what clients sent, which need not be in the form that a file's values are put into."""
    found: set[str | None] = set()
    for op in ops:
        found.add(meaning(op.value))
        if op.value and (cell := cells.locate(layout, op.path)):
            with suppress(Unreadable):
                found.add(meaning(values.read(cell.field, op.value)))
    return found


def _reading(layout: Layout, file: TrialFile, path: str, live: list[LoggedOp]) -> SheetReading:
    cell, (name, unit) = cells.locate(layout, path), label(layout, path)

    def words(value: str | None) -> Text:
        if value is None:
            return t("（已清除）", "(cleared)")
        return values.show(cell.field, value) if cell and not unit else same(f"{value} {unit}".rstrip())

    current = [words(value) for value in dict.fromkeys(op.value for op in live)]
    return SheetReading(
        path=path, label=name, place=file.places[path], value=words(file.readings[path]), current=current
    )


def _flaw(layout: Layout, flaw: Flaw) -> SheetFlaw:
    path = flaw.path and clip(flaw.path, 200)
    name = label(layout, path or "")[0]
    named = name if name["zh"] else same(path or "")
    return SheetFlaw(kind=flaw.kind, place=flaw.place, path=path, label=named, cause=flaw.cause)


def _with_instruments(
    conn: Connection, layout: Layout, file: TrialFile, known: Mapping[str, str]
) -> TrialFile:
    """Adds each instrument that a new note on a measured table names, as a phone would have recorded it."""
    whole = replace(file, readings=dict(file.readings), places=dict(file.places), flaws=list(file.flaws))
    notes = {
        path: text for path, text in file.readings.items() if "/note/" in path and known.get(path) != text
    }
    listed = register(conn) if notes else []
    for path, text in notes.items():
        note = cells.evidence(layout, path)
        if note and note.kind == "note" and note.table.measured:
            found, unmatched = instruments.named(text, listed)
            whole.flaws.extend(Flaw("remark", file.places[path], path, cause) for cause in unmatched)
            for instrument in found:
                used = f"{note.scope}/instrument/{note.table.id}/{instrument.id}"
                whole.readings.setdefault(used, known.get(used, instrument.label))
                whole.places.setdefault(used, file.places[path])
    return whole


def _plan(conn: Connection, file: TrialFile, trial_id: str) -> tuple[SheetImport, list[Op]]:
    layout, trial = standard(file.standard).layout, trials.find(conn, trial_id)
    history: dict[str, list[LoggedOp]] = {}
    for op in copies.count(log.read(conn, trial_id)).ops:
        history.setdefault(op.path, []).append(op)
    merged = merge(op for ops in history.values() for op in ops)
    file = _with_instruments(conn, layout, file, merged.readings)
    named = file.readings | merged.readings
    plan = SheetImport(
        trial=trial_id,
        target="new" if trial is None else "open" if trial.open else "closed",
        standard=file.standard,
        title=clip(" ".join(named[path] for path in _TITLE if path in named), 120),
    )
    unusable = {flaw.path for flaw in file.flaws if flaw.kind in ("unreadable", "unknown")}
    flaws, ops, unchanged = list(file.flaws), [], set[str | None]()
    for path, value in file.readings.items():
        live = merged.live.get(path, [])
        if meaning(value) in _meanings(layout, live):
            unchanged.add(path)
        elif meaning(value) in _meanings(layout, history.get(path, ())):
            plan.outdated.append(_reading(layout, file, path, live))
        elif path not in unusable:
            try:
                ops.append(new_op(path, value))
            except Unreadable as refusal:
                flaws.append(Flaw("unreadable", file.places[path], path, refusal.text))
            else:
                (plan.differing if live else plan.added).append(_reading(layout, file, path, live))
    plan.same = len(unchanged)
    plan.flaws = [
        _flaw(layout, flaw) for flaw in flaws if flaw.path not in unchanged or flaw.kind == "skipped"
    ]
    if ops and plan.target != "closed":
        added = {each.path: file.readings[each.path] for each in plan.added}
        plan.doubts = after_import(
            conn, trial_id, merged, file, added, {each.path for each in plan.differing}
        )
    facts = [trial_id, plan.target, [(op.path, op.value) for op in ops], [x.path for x in plan.differing]]
    plan.digest = hashlib.sha256(json.dumps(facts).encode()).hexdigest()[:16]
    return plan, ops


def _similar(conn: Connection, file: TrialFile) -> list[inbox.InboxRow]:
    """A file that was exported, or mended since its import, would otherwise make a twin unnoticed."""
    try:
        day, model = date.fromisoformat(file.readings["site/date"]), file.readings["setup/model"]
    except (KeyError, ValueError):
        return []
    wanted = inbox.Filter(standard=file.standard, since=day, until=day, search=model)
    return list(inbox.matching(conn, wanted, limit=_MOST_SIMILAR))


def preview(conn: Connection, file: TrialFile, trial_id: str | None) -> SheetImport:
    """With no `trial_id`, the import is into a new trial."""
    plan = _plan(conn, file, _target(conn, file, trial_id))[0]
    if plan.target == "new":
        plan.similar = _similar(conn, file)
    return plan


def apply(
    conn: Connection,
    file: TrialFile,
    trial_id: str | None,
    *,
    name: str,
    by: str,
    expect: str | None,
    recorder: str | None = None,
) -> SheetImport:
    """Writes what `preview` shows, as ops that the person `by` imports from the file `name`.

    Their author is the `recorder`. If none is named, `by` is both author and importer, which says so.
    """
    taker = author(conn, recorder)
    id = _target(conn, file, trial_id)
    if trials.find(conn, id):
        forwarding.lock_whole(conn, id)
    plan, ops = _plan(conn, file, id)
    if not ops:
        return plan
    # Two imports may make one trial at once. The second to get its lock then finds the first one's ops.
    if plan.target == "new" and trials.ensure(conn, id, file.standard, by).position:
        return _plan(conn, file, id)[0]
    if expect not in (None, plan.digest):
        raise WrongState(
            "preview_outdated",
            t(
                "预览之后试验或文件有了变化，未导入任何内容。请重新预览。",
                "The trial or the file has changed since the preview, so nothing was imported. Look again.",
            ),
        )
    log.append(conn, id, ops, Origin(taker or by, clip(name, 80), SOURCE, None if taker == by else by))
    audit.record(conn, id, by, "imported", audit.AuditDetail(subject=clip(name, 200)))
    summaries.save(conn, load(conn, id))
    plan.written = True
    return plan
