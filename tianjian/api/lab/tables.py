"""The lab's tables. Times are ISO 8601 text in UTC."""

from datetime import date

from sqlmodel import Field, SQLModel


class LabRow(SQLModel, table=True):
    """At most one row. Changes to the lab and the issue of reports queue on it."""

    __tablename__ = "lab"

    id: int = Field(primary_key=True, sa_column_kwargs={"autoincrement": False})
    #: Goes up with each change that can alter an evaluation, or make a review lapse.
    revision: int
    #: A `Profile` as JSON. A member that it lacks has its default.
    profile: str


class EmblemRow(SQLModel, table=True):
    __tablename__ = "lab_emblems"

    kind: str = Field(primary_key=True)
    png: bytes


class InstrumentRow(SQLModel, table=True):
    __tablename__ = "instruments"

    id: str = Field(primary_key=True)
    name: str
    number: str
    model: str
    serial: str
    range: str
    accuracy: str
    retired: bool
    version: int


class CalibrationRow(SQLModel, table=True):
    __tablename__ = "calibrations"

    instrument_id: str = Field(primary_key=True, foreign_key="instruments.id")
    position: int = Field(primary_key=True)
    start: date
    end: date
    certificate: str


class LabChangeRow(SQLModel, table=True):
    """Append-only: who changed the profile, an emblem or an instrument, and from what to what."""

    __tablename__ = "lab_changes"

    position: int = Field(primary_key=True, sa_column_kwargs={"autoincrement": False})
    at: str
    actor: str
    #: A `changes.Subject`.
    subject: str
    #: The name of the instrument, font or method.
    name: str
    #: JSON: each member that changed, with its value before and after.
    members: str


class MethodRow(SQLModel, table=True):
    """A lead has checked an assumption against the lab's own copy of the standard."""

    __tablename__ = "lab_methods"

    id: str = Field(primary_key=True)
    #: The method as it was confirmed, in Chinese. Any other reading or wording is unconfirmed.
    wording: str
    by: str
    at: str


class FontRow(SQLModel, table=True):
    __tablename__ = "lab_fonts"

    sha256: str = Field(primary_key=True)
    #: Its family.
    name: str
    font: bytes


class CertificateRow(SQLModel, table=True):
    """At most one row. The private key is never in the database, and so in no backup."""

    __tablename__ = "lab_certificate"

    sha256: str = Field(primary_key=True)
    #: PEM: the lab's certificate, then those of its issuers.
    chain: bytes
