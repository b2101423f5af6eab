"""The instrument register. An instrument is retired and never deleted, because trials name it."""

import secrets
from collections.abc import Collection
from datetime import date

from pydantic import BaseModel, ConfigDict, Field
from sqlalchemy import Connection, delete, insert, select, update
from sqlmodel import col

from tianjian.api.lab import changes
from tianjian.api.lab.lines import Line
from tianjian.api.lab.tables import CalibrationRow, InstrumentRow, LabChangeRow
from tianjian.errors import NotFound, Unreadable, WrongState
from tianjian.text import t


class Calibration(BaseModel):
    """A period of validity. Both days are within it."""

    model_config = ConfigDict(json_schema_serialization_defaults_required=True)

    start: date = Field(examples=["2026-01-10"])
    end: date = Field(examples=["2027-01-09"])
    certificate: Line = ""


class InstrumentEntry(BaseModel):
    model_config = ConfigDict(json_schema_serialization_defaults_required=True)

    name: Line = Field(examples=["声级计"])
    number: Line = Field(default="", description="The lab's own asset number", examples=["YQ-012"])
    model: Line = Field(default="", examples=["SYN-2"])
    serial: Line = Field(default="", examples=["SYN-0012"])
    range: Line = Field(default="", examples=["30～130 dB(A)"])
    accuracy: Line = ""
    retired: bool = Field(False, description="No longer offered in the field")
    calibrations: list[Calibration] = Field([], max_length=200)

    @property
    def label(self) -> str:
        return f"{self.name} {self.number or self.serial}".strip()


class InstrumentEdit(InstrumentEntry):
    version: int = Field(description="Goes up with each edit. An edit of an older one is refused.")


class Instrument(InstrumentEdit):
    id: str


def register(conn: Connection, ids: Collection[str] | None = None) -> list[Instrument]:
    """Every instrument, retired ones too, or those with these ids."""
    instruments, calibrations = select(InstrumentRow), select(CalibrationRow)
    if ids is not None:
        instruments = instruments.where(col(InstrumentRow.id).in_(ids))
        calibrations = calibrations.where(col(CalibrationRow.instrument_id).in_(ids))
    found = {row["id"]: Instrument.model_validate(row) for row in conn.execute(instruments).mappings()}
    for row in conn.execute(calibrations.order_by(col(CalibrationRow.position))).mappings():
        if row["instrument_id"] in found:
            found[row["instrument_id"]].calibrations.append(Calibration.model_validate(row))
    return sorted(found.values(), key=lambda each: (each.number, each.name, each.id))


def _check(conn: Connection, id: str, entry: InstrumentEntry) -> None:
    if not entry.name:
        raise Unreadable("instrument_name", t("请填写仪器名称。", "An instrument needs a name."))
    for period in entry.calibrations:
        if period.end < period.start:
            raise Unreadable(
                "calibration_period",
                t(
                    f"校准有效期的截止日 {period.end} 早于起始日 {period.start}。",
                    f"A calibration period ends on {period.end}, before it starts on {period.start}.",
                ),
            )
    namesake = select(col(InstrumentRow.name)).where(
        col(InstrumentRow.number) == entry.number, col(InstrumentRow.id) != id
    )
    if entry.number and (name := conn.scalar(namesake)):
        raise WrongState(
            "instrument_number",
            t(f"管理编号 {entry.number} 已属于“{name}”。", f'The number {entry.number} belongs to "{name}".'),
        )


def _store(
    conn: Connection, id: str, old: Instrument | None, entry: InstrumentEntry, actor: str
) -> Instrument:
    _check(conn, id, entry)
    columns = entry.model_dump(exclude={"calibrations", "version", "id"})
    if old:
        changed = update(InstrumentRow).where(col(InstrumentRow.id) == id)
        conn.execute(changed.values(**columns, version=old.version + 1))
        conn.execute(delete(CalibrationRow).where(col(CalibrationRow.instrument_id) == id))
    else:
        conn.execute(insert(InstrumentRow).values(**columns, id=id, version=1))
    for position, period in enumerate(sorted(entry.calibrations, key=lambda each: (each.start, each.end))):
        conn.execute(
            insert(CalibrationRow).values(**period.model_dump(), instrument_id=id, position=position)
        )
    [new] = register(conn, [id])
    # No trial can have named a new instrument, and a hold speaks only of its label and its periods.
    if old and (old.label, old.calibrations) != (new.label, new.calibrations):
        changes.revise(conn)
    before, after = (
        each.model_dump(mode="json", exclude={"id", "version"}) if each else {} for each in (old, new)
    )
    changes.note(conn, actor, "instrument", before, after, new.label)
    return new


def add(conn: Connection, entry: InstrumentEntry, actor: str) -> Instrument:
    changes.lock(conn)
    return _store(conn, secrets.token_hex(6), None, entry, actor)


def edit(conn: Connection, id: str, entry: InstrumentEdit, actor: str) -> Instrument:
    changes.lock(conn)
    old = next(iter(register(conn, [id])), None)
    if old is None:
        raise NotFound("no_instrument", t("台账中没有这台仪器。", "The register has no such instrument."))
    if entry.version != old.version:
        raise WrongState(
            "stale",
            t(
                "这台仪器刚被别人修改过。请重新打开后再改。",
                "Somebody else has just changed this instrument. Open it again before you edit it.",
            ),
        )
    return _store(conn, id, old, entry, actor)


def stamp(conn: Connection) -> str:
    """Differs between any two registers that differ, even after a restore, so a phone knows when to fetch."""
    last = select(col(LabChangeRow.position), col(LabChangeRow.at)).where(
        col(LabChangeRow.subject) == "instrument"
    )
    row = conn.execute(last.order_by(col(LabChangeRow.position).desc()).limit(1)).first()
    return f"{row.position}@{row.at}" if row else ""
